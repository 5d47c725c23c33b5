//! PNG: the SVG, rasterised with a built-in font, so that it is the same on every machine as far as that font goes.

use super::fonts::{self, Fonts};
use crate::formats::{Error, printable};
use crate::scene::{Mark, Scene, Spot};
use resvg::tiny_skia::{Pixmap, Transform};
use resvg::usvg::{self, fontdb::Database};

fn rasterise_with(svg: &str, scale: f32, fonts: Database) -> Option<Pixmap> {
    let font = &usvg::FontdbResolver::new(|| fonts);
    let tree =
        usvg::Tree::from_str(svg, &usvg::Options::default(), &usvg::Resolvers { font, ..Default::default() }).ok()?;
    let mut pixmap = Pixmap::new((tree.size().width() * scale) as u32, (tree.size().height() * scale) as u32)?;
    resvg::render(&tree, Transform::from_scale(scale, scale), &mut pixmap.as_mut());
    Some(pixmap)
}

#[cfg(feature = "gui")]
pub fn rasterise(svg: &str, scale: f32) -> Option<Pixmap> {
    rasterise_with(svg, scale, fonts::built_in())
}

/// The rasteriser gives up on a text of several fonts if one of them has a ligature, so each run is set by itself.
fn in_runs(mark: &Mark, fonts: &Fonts) -> Vec<Mark> {
    let &Mark::Text { at, ref text, size, color, centered } = mark else { return vec![mark.clone()] };
    let runs = fonts.runs(&printable(text), true);
    if runs.len() < 2 {
        return vec![mark.clone()];
    }
    let mut offset = if centered { -runs.iter().map(|run| run.width).sum::<f64>() / 2.0 } else { 0.0 };
    let mut marks = Vec::new();
    for run in runs {
        marks.push(Mark::Text { at: at + Spot::X * (offset * size), text: run.text, size, color, centered: false });
        offset += run.width;
    }
    marks
}

/// Those that the scenes need, with a notice if none has some letter.
pub(super) fn fonts_for<'a>(
    scenes: impl Iterator<Item = &'a Scene>,
    others: impl FnOnce() -> Database,
    notices: &mut Vec<String>,
) -> Fonts {
    let text: String = scenes.flat_map(Scene::texts).map(printable).collect();
    let fonts = Fonts::for_letters(text.chars().collect(), others);
    notices.extend(fonts.notice());
    fonts
}

pub(super) fn pixels(scene: &Scene, scale: f32, fonts: &Fonts) -> Result<Pixmap, Error> {
    let marks: Vec<Mark> = scene.marks().flat_map(|mark| in_runs(mark, fonts)).collect();
    let svg = super::svg::page(scene, marks.iter().map(super::svg::element));
    rasterise_with(&svg, scale, fonts.database.clone()).ok_or_else(|| Error::new("the figure could not be drawn"))
}

fn png_with(scene: &Scene, others: impl FnOnce() -> Database, notices: &mut Vec<String>) -> Result<Vec<u8>, Error> {
    let pixmap = pixels(scene, 2.0, &fonts_for([scene].into_iter(), others, notices))?;
    pixmap.encode_png().map_err(|cause| Error::new(cause.to_string()))
}

pub fn png(scene: &Scene, notices: &mut Vec<String>) -> Result<Vec<u8>, Error> {
    png_with(scene, fonts::of_the_system, notices)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scene::Palette;

    fn drawn(text: &str, others: impl FnOnce() -> Database) -> (Vec<u8>, Vec<String>) {
        let mut scene = Scene::new([200.0, 30.0], &Palette::LIGHT, 1.0);
        scene.caption(Spot::new(5.0, 15.0, 0.0), text, 13.0);
        let mut notices = Vec::new();
        (png_with(&scene, others, &mut notices).unwrap(), notices)
    }

    #[test]
    fn letters_that_no_font_has_are_named() {
        assert!(drawn("ą Ж α", || unreachable!("the built-in font has these")).1.is_empty());
        let (_, notices) = drawn("A → ∠ ∥ ℝ", Database::new);
        assert!(notices[0].contains("ℝ, ∠, ∥") && !notices[0].contains('A'), "{notices:?}");
    }

    #[cfg(feature = "gui")]
    #[test]
    fn another_font_fills_in_even_beside_a_ligature() {
        let others = || {
            let mut database = Database::new();
            for font in eframe::egui::FontDefinitions::default().font_data.values() {
                database.load_font_data((*font.font).as_ref().to_vec());
            }
            database
        };
        let (right, notices) = drawn("fit ∈", others);
        assert!(notices.is_empty(), "{notices:?}");
        assert!(right != drawn("fit ∪", others).0);
        assert!(drawn("fit ∈", Database::new).0 == drawn("fit ∪", Database::new).0, "both are boxes");
    }
}
