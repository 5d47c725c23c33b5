//! A page for export: the coloured sketch, the legend, the title and the notes.

use super::{Camera, Lettering, Look, MARGIN, Palette, Results, Scene, Styling, wrapping};
use crate::engine::analysis::drive::motor_sense;
use crate::engine::analysis::motion::Motion;
use crate::engine::analysis::{Analysis, Headline, words};
use crate::engine::mechanics::{Sensitivities, Statics};
use crate::numeric::Vec3;
use crate::numeric::Watch;

/// In pixels, below the drawing of a figure.
const LEGEND_ROOM: f64 = 200.0;
/// Of a title or of the notes. More would make a picture too tall for TeX.
const MOST_ROWS: usize = 200;

/// In pixels: the clear border of a cropped figure, and its least width if it has text below.
const BORDER: f64 = 6.0;
const NARROWEST_TEXT: f64 = 440.0;

/// What a figure has besides the drawing.
#[derive(Clone, Copy)]
pub struct Page {
    pub legend: bool,
    pub verdict: bool,
    /// With the title.
    pub notes: bool,
    pub is_cropped: bool,
    /// In place of the clusters.
    pub forces: bool,
}

impl Default for Page {
    fn default() -> Self {
        Self { legend: true, verdict: true, notes: true, is_cropped: false, forces: false }
    }
}

impl Scene {
    /// Also gives a notice for text that is cut short.
    pub fn figure(analysis: &Analysis, page: Page, watch: &Watch) -> (Self, Vec<String>) {
        let sketch = &analysis.sketch;
        let statics = page.forces.then(|| Statics::new(analysis, sketch, watch));
        let forces = statics.as_ref().map(Statics::forces);
        let variations = match Vec::from_iter(sketch.references().filter(|_| sketch.has_tolerances())) {
            references if references.is_empty() => Vec::new(),
            references => Sensitivities::new(analysis, sketch, watch).variations(&references),
        };
        let results = Results { forces: forces.as_ref(), variations: &variations, ..Results::default() };
        let styling = if page.forces { Styling::plain(sketch) } else { Styling::new(analysis) };
        let mut camera = Camera::opening(sketch, [720.0, 540.0]);
        let traces =
            if sketch.traces.is_empty() { Vec::new() } else { Motion::of_traces(analysis, watch).traces(sketch) };
        let fall = statics.and_then(|statics| statics.fall());
        let falling = fall.map(|mut fall| fall.frames.swap_remove(fall.frames.len() / 2));
        if sketch.view.is_none() {
            let reached = falling.iter().flatten().zip(sketch.shapes()).filter(|(_, shape)| !shape.kind().has_axis());
            camera.fit_with(sketch, &[&traces[..], &[reached.map(|(pose, _)| pose.anchor).collect()]].concat());
        }
        let mut scene = Self::draw(
            sketch,
            &styling,
            &camera,
            Look {
                palette: &Palette::LIGHT,
                magnify: 1.0,
                lettering: Lettering {
                    dimensions: true,
                    lengths: false,
                    badges: !page.forces,
                    names: true,
                    numbers: true,
                    arrows: true,
                },
                hovered: None,
                revealed: &|_| false,
                results,
            },
        );
        scene.traces(&traces, &camera);
        if let Some(falling) = falling {
            scene.ghost(sketch, &falling, &styling.points_on, &camera);
        }
        if page.is_cropped {
            scene.crop(BORDER);
            let spare =
                if page.legend || page.verdict || page.notes { (NARROWEST_TEXT - scene.size[0]).max(0.0) } else { 0.0 };
            scene.shift(Vec3::X * (spare / 2.0));
            scene.size[0] += spare;
        }
        let [width, height] = scene.size;
        // An endless line runs on through the margin.
        let top =
            scene.bounds().filter(|_| page.is_cropped).map_or(height + MARGIN, |(_, high)| high.y.max(height)) + 14.0;
        // Marks are cut to the page, whose height is not known until the notes are set.
        scene.size[1] += LEGEND_ROOM;
        let legend =
            if page.legend { scene.legend(&styling, results, Vec3::new(16.0, top, 0.0), 1.0) } else { Vec::new() };
        let mut y = legend.last().map_or(top, |entry| entry.center.y + 26.0);
        let (headline, rigidity) = (Headline::of_kind(analysis, styling.kind), &analysis.rigidity);
        let mut verdict = headline.sentences();
        if let Some(forces) = &forces {
            let sentences = [vec![forces.summary(sketch)], forces.remarks(sketch), forces.warnings(sketch)].concat();
            verdict = Vec::from_iter(sentences.into_iter().chain(forces.motor_sentence(sketch, motor_sense(sketch))))
                .join(" ");
        } else if headline.wants_theory {
            verdict += &format!("\nWitness: {}. Counting: {}.", rigidity.verdict(), rigidity.structural());
        }
        let mut notices = Vec::new();
        let texts = [
            ("title", &sketch.title, 17.0, page.notes),
            ("verdict", &verdict, 13.0, page.verdict),
            ("notes", &sketch.notes, 13.0, page.notes),
        ];
        for (what, text, size, _) in texts.into_iter().filter(|&(.., is_wanted)| is_wanted) {
            let mut rows: Vec<String> =
                text.lines().flat_map(|line| wrapping::rows(line, (width - 32.0) / size)).collect();
            if rows.len() > MOST_ROWS {
                notices.push(format!("The figure shows {MOST_ROWS} of the {} rows of the {what}.", rows.len()));
                let rest = words::count(rows.drain(MOST_ROWS..).count(), "more row");
                rows.push(format!("… and {rest}"));
            }
            for row in rows {
                scene.caption(Vec3::new(16.0, y, 0.0), &row, size);
                y += size * 1.5;
            }
        }
        scene.size[1] = if y > top { y.ceil() } else { height };
        if page.is_cropped {
            scene.crop(BORDER);
        }
        (scene, notices)
    }
}
