//! A picture under the canvas, for tracing, and scaling it by two points.

use super::App;
use super::dialog::Dialog;
use super::paint::vector;
use crate::editor::{Refusal, sorry};
use crate::formats::{self, Error};
use crate::model::formula::{Definition, Sort};
use crate::model::sketch::Picture;
use crate::numeric::Vec3;
use crate::scene::{Layer, Pen, Scene, Spot};
use eframe::egui::{self, Color32, ColorImage, Painter, Rect, TextureHandle, TextureOptions, pos2};
use std::path::Path;

/// A new picture takes this share of the view.
const SHARE_OF_THE_VIEW: f64 = 0.9;
/// The sketch must stand out against it.
const OPACITY: f32 = 0.55;
const PROMPTS: [&str; 2] = [
    "To scale the picture, click one end of a length that you know. Esc leaves it as it is.",
    "Click the other end of that length.",
];

#[derive(Default)]
pub struct Underlay {
    /// By the path that the sketch has. `None` if it could not be read.
    texture: Option<(String, Option<TextureHandle>)>,
    /// The places clicked so far, while it is being scaled.
    pub clicks: Option<Vec<Vec3>>,
}

impl Underlay {
    pub fn prompt(&self) -> Option<&'static str> {
        PROMPTS.get(self.clicks.as_ref()?.len()).copied()
    }
}

fn load(context: &egui::Context, path: &Path) -> Result<TextureHandle, Error> {
    let image = formats::picture::read(path, context.input(|input| input.max_texture_side) as u32)?;
    let size = [image.width(), image.height()].map(|side| side as usize);
    Ok(context.load_texture("picture", ColorImage::from_rgba_unmultiplied(size, &image), TextureOptions::LINEAR))
}

impl App {
    /// In the middle of the view. Scaling it comes next.
    pub(super) fn lay_picture(&mut self, path: &Path) -> Result<(), Error> {
        let texture = load(&self.context, path)?;
        let (camera, [width, height]) = (self.editor.view.camera, texture.size().map(|side| side as f64));
        let half = Vec3::new(width, height, 0.0)
            * (SHARE_OF_THE_VIEW / 2.0 * (camera.size[0] / width).min(camera.size[1] / height) / camera.scale);
        let path = std::path::absolute(path).unwrap_or(path.into()).to_string_lossy().into_owned();
        let picture = Picture { path: path.clone(), corners: [camera.center - half, camera.center + half] };
        self.editor.sketch().check_picture(&picture).map_err(|invalid| Error::new(invalid.0))?;
        self.editor.touch_up(|sketch| sketch.picture = Some(picture));
        (self.underlay, self.start_page) =
            (Underlay { texture: Some((path, Some(texture))), clicks: Some(Vec::new()) }, None);
        Ok(())
    }

    pub(super) fn click_on_picture(&mut self, pointer: Spot) {
        let Some(clicks) = &mut self.underlay.clicks else { return };
        let place = self.editor.view.camera.unproject(pointer).flat();
        clicks.extend((clicks.first() != Some(&place)).then_some(place));
        if let [from, to] = clicks[..] {
            self.underlay.clicks = None;
            self.dialog = Some(Dialog::PictureScale {
                ends: [from, to],
                text: String::new(),
                goes_to_origin: true,
                refusal: None,
            });
        }
    }

    /// Scales it about the first of the ends, so that they are as far apart as the text says.
    pub(super) fn scale_picture(
        &mut self,
        [from, to]: [Vec3; 2],
        text: &str,
        goes_to_origin: bool,
    ) -> Result<(), Refusal> {
        let sketch = self.editor.sketch();
        let length = Definition::parse(text)
            .and_then(|length| sketch.parameters.evaluate(&length)?.as_sort(Sort::Length))
            .map_err(sorry)?;
        (length > 0.0).then_some(()).ok_or_else(|| sorry("the length must be above zero"))?;
        let mut picture = sketch.picture.clone().ok_or("There is no picture.")?;
        let home = if goes_to_origin { Vec3::ZERO } else { from };
        picture.corners = picture.corners.map(|corner| home + (corner - from) * (length / (to - from).length()));
        sketch.check_picture(&picture).map_err(sorry)?;
        self.editor.touch_up(|sketch| sketch.picture = Some(picture));
        self.fit();
        Ok(())
    }

    /// Shows the whole sketch, with its traces and its picture.
    pub(super) fn fit(&mut self) {
        let sketch = self.editor.document.sketch();
        let corners = sketch.picture.iter().map(|picture| picture.corners.into());
        self.editor.view.camera.fit_with(sketch, &Vec::from_iter(self.player.traces().iter().cloned().chain(corners)));
    }

    /// A picture that has moved together with its sketch is found beside that.
    pub(super) fn load_picture(&mut self) {
        let Some(Picture { path, .. }) = &self.editor.sketch().picture else { return };
        if self.underlay.texture.as_ref().is_some_and(|(loaded, _)| loaded == path) {
            return;
        }
        let (path, folder) =
            (path.clone(), self.editor.document.path().and_then(Path::parent).unwrap_or(Path::new("")));
        let places = [folder.join(&path), folder.join(path.rsplit(['/', '\\']).next().unwrap_or_default())];
        let found = places.iter().find(|place| place.is_file());
        let texture = found
            .map_or_else(|| Err(Error::new("it is not there").in_file(&places[0])), |place| load(&self.context, place));
        let texture = texture
            .inspect_err(|error| self.editor.message = Some(format!("The picture cannot be shown. {error}")))
            .ok();
        self.underlay.texture = Some((path, texture));
    }

    pub(super) fn paint_picture(&self, painter: &Painter, canvas: Rect) {
        if let (Some(picture), Some((_, Some(texture)))) = (&self.editor.sketch().picture, &self.underlay.texture) {
            let [low, high] =
                picture.corners.map(|corner| canvas.min + vector(self.editor.view.camera.project(corner)));
            let whole = Rect::from_min_max(pos2(0.0, 0.0), pos2(1.0, 1.0));
            painter.image(texture.id(), Rect::from_two_pos(low, high), whole, Color32::WHITE.gamma_multiply(OPACITY));
        }
    }

    /// The length that is being clicked.
    pub(super) fn draw_picture_scale(&self, scene: &mut Scene, pointer: Spot) {
        let (pen, camera) = (Pen::solid(scene.palette.accent, 2.0), &self.editor.view.camera);
        let spots =
            Vec::from_iter(self.underlay.clicks.iter().flatten().map(|&place| camera.project(place)).chain([pointer]));
        scene.path(Layer::Lines, &spots, pen);
        spots.into_iter().for_each(|spot| scene.disc(Layer::Labels, spot, 5.0, pen.color.faded(0.2), Some(pen)));
    }
}
