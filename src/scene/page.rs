//! A page for export: the coloured sketch, the legend, the title and the notes.

use super::{Camera, Layer, Lettering, Look, MARGIN, Overlay, Palette, Results, Scene, Styling, wrapping};
use crate::engine::analysis::drive::motor_sense;
use crate::engine::analysis::motion::Motion;
use crate::engine::analysis::{Analysis, Headline, words};
use crate::engine::mechanics::{Forces, Sensitivities, Statics};
use crate::model::geometry::Pose;
use crate::model::sketch::Sketch;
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

/// What stays the same in every figure of one sketch, as in the frames of an animation.
pub struct Figure<'a> {
    analysis: &'a Analysis,
    page: Page,
    styling: Styling,
    camera: Camera,
    traces: Vec<Vec<Vec3>>,
    /// For text that is cut short.
    pub notices: Vec<String>,
    watch: &'a Watch,
}

impl<'a> Figure<'a> {
    /// The view takes in these frames of a motion too. The sketch's own is kept, unless something would move out of it.
    pub fn new(analysis: &'a Analysis, page: Page, frames: &[Vec<Pose<f64>>], watch: &'a Watch) -> Self {
        let sketch = &analysis.sketch;
        let styling = if page.forces { Styling::plain(sketch) } else { Styling::new(analysis) };
        let mut camera = Camera::opening(sketch, [720.0, 540.0]);
        let traces =
            if sketch.traces.is_empty() { Vec::new() } else { Motion::of_traces(analysis, watch).traces(sketch) };
        let posed =
            frames.iter().flat_map(|frame| sketch.shapes().zip(frame)).filter(|(shape, _)| !shape.kind().has_axis());
        let (drawn, reached): (Vec<_>, Vec<_>) = posed.map(|(shape, pose)| (shape.anchor(), pose.anchor)).unzip();
        if sketch.view.is_none()
            || drawn.iter().zip(&reached).any(|(&from, &to)| camera.shows(from) && !camera.shows(to))
        {
            camera.fit_with(sketch, &[&traces[..], &[reached]].concat());
        }
        Self { analysis, page, styling, camera, traces, notices: Vec::new(), watch }
    }

    fn blank(&self) -> Scene {
        Scene::new(self.camera.size, &Palette::LIGHT, 1.0)
    }

    fn drawing(&self, sketch: &Sketch, results: Results, [has_arrows, has_numbers]: [bool; 2]) -> Scene {
        let lettering = Lettering {
            dimensions: true,
            lengths: false,
            badges: !self.page.forces,
            names: true,
            numbers: has_numbers,
            arrows: has_arrows,
        };
        let look =
            Look { palette: &Palette::LIGHT, magnify: 1.0, lettering, hovered: None, revealed: &|_| false, results };
        Scene::draw(sketch, &self.styling, &self.camera, look)
    }

    fn verdict(&self, sketch: &Sketch, forces: Option<&Forces>) -> String {
        let (headline, rigidity) = (Headline::of_kind(self.analysis, self.styling.kind), &self.analysis.rigidity);
        match forces {
            Some(forces) => {
                let sentences =
                    [vec![forces.summary(sketch)], forces.remarks(sketch), forces.warnings(sketch)].concat();
                Vec::from_iter(sentences.into_iter().chain(forces.motor_sentence(sketch, motor_sense(sketch))))
                    .join(" ")
            }
            None if headline.wants_theory => {
                format!(
                    "{}\nWitness: {}. Counting: {}.",
                    headline.sentences(),
                    rigidity.verdict(),
                    rigidity.structural()
                )
            }
            None => headline.sentences(),
        }
    }

    /// Of a moment of the sketch's motion, which needs no arrows.
    pub fn of_moment(&mut self, moment: &Sketch) -> Scene {
        self.styling.velocities.clear();
        let forces = self.page.forces.then(|| Statics::new(self.analysis, moment, self.watch).forces());
        self.of(moment, forces, None, false)
    }

    /// With a `ghost` at other poses.
    fn of(&mut self, sketch: &Sketch, forces: Option<Forces>, ghost: Option<&[Pose<f64>]>, has_arrows: bool) -> Scene {
        let Self { analysis, page, watch, .. } = *self;
        let variations = match Vec::from_iter(sketch.references().filter(|_| sketch.has_tolerances())) {
            references if references.is_empty() => Vec::new(),
            references => Sensitivities::new(analysis, sketch, watch).variations(&references),
        };
        let results = Results { forces: forces.as_ref(), variations: &variations, ..Results::default() };
        let mut scene = self.drawing(sketch, results, [has_arrows, true]);
        scene.traces(&self.traces, &self.camera);
        if let Some(poses) = ghost {
            scene.ghost(sketch, poses, &self.styling.points_on, &self.camera);
        }
        let verdict = self.verdict(sketch, forces.as_ref());
        let texts = [
            ("title", &*sketch.title, 17.0, page.notes),
            ("verdict", &verdict, 13.0, page.verdict),
            ("notes", &sketch.notes, 13.0, page.notes),
        ];
        self.with_text(scene, page.legend.then_some(results), &texts)
    }

    /// Of a step of an algorithm, with what that does in place of the verdict.
    pub fn of_step(&mut self, overlay: &Overlay, heading: &str, text: &str) -> Scene {
        let sketch = &self.analysis.sketch;
        let mut scene = self.blank();
        if let Some((unfolding, frame)) = &overlay.unfolding {
            scene = scene.unfolding(sketch, unfolding, *frame, &self.camera);
        } else {
            let (base, mut over) =
                (self.drawing(sketch, Results::default(), [false, overlay.only.is_none()]), self.blank());
            overlay.draw(&mut over, &base, sketch, &self.styling.points_on, &self.camera);
            scene.layers[Layer::Regions as usize] = overlay.stack(&base, &over).flatten().cloned().collect();
        }
        self.with_text(
            scene,
            None,
            &[("heading", heading, 17.0, self.page.verdict), ("text", text, 14.0, self.page.verdict)],
        )
    }

    /// Each text comes with what it is, its size, and whether it is wanted.
    fn with_text(&mut self, mut scene: Scene, legend: Option<Results>, texts: &[(&str, &str, f64, bool)]) -> Scene {
        let page = self.page;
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
        let legend = legend
            .map(|results| scene.legend(&self.styling, results, Vec3::new(16.0, top, 0.0), 1.0))
            .unwrap_or_default();
        let mut y = legend.last().map_or(top, |entry| entry.center.y + 26.0);
        for &(what, text, size, _) in texts.iter().filter(|&&(.., is_wanted)| is_wanted) {
            let mut rows: Vec<String> =
                text.lines().flat_map(|line| wrapping::rows(line, (width - 32.0) / size)).collect();
            if rows.len() > MOST_ROWS {
                self.notices.push(format!("The figure shows {MOST_ROWS} of the {} rows of the {what}.", rows.len()));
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
        scene
    }
}

impl Scene {
    /// Also gives a notice for text that is cut short.
    pub fn figure(analysis: &Analysis, page: Page, watch: &Watch) -> (Self, Vec<String>) {
        let statics = page.forces.then(|| Statics::new(analysis, &analysis.sketch, watch));
        let fall = statics.as_ref().and_then(Statics::fall);
        let falling = fall.map(|mut fall| fall.frames.swap_remove(fall.frames.len() / 2));
        let mut figure = Figure::new(analysis, page, falling.as_slice(), watch);
        (figure.of(&analysis.sketch, statics.as_ref().map(Statics::forces), falling.as_deref(), true), figure.notices)
    }
}
