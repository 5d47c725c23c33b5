//! A sketch, its verdicts and a camera as a list of flat marks. The canvas and the figure writers all draw that list.

mod areas;
mod badges;
mod camera;
mod clip;
mod dimensions;
mod geometry;
pub mod labels;
mod legend;
mod marks;
mod motion;
mod names;
#[cfg(feature = "gui")]
mod navigation;
pub mod outline;
mod palette;
#[cfg_attr(
    not(feature = "gui"),
    expect(dead_code, reason = "a figure is drawn with its targets, but only the window points at them")
)]
mod pick;
mod plane;
mod profile;
mod regions;
mod room;
#[cfg(feature = "gui")]
mod sector;
mod styling;
mod supports;
#[cfg(test)]
mod tests;

pub use camera::Camera;
pub use marks::{Layer, Mark, Pen, Scene, Spot};
pub use palette::{Color, Palette};
#[cfg(feature = "gui")]
pub use pick::Hit;
pub use pick::Rank;
pub use styling::{Styling, Tint};

use crate::algebra::Vec3;
use crate::analysis::motion::Motion;
use crate::analysis::{Analysis, words};
use crate::sketch::{Item, ObjectId, Sketch, Table};

/// Dimensions and marks need this many pixels between neighbouring objects. Names need twice that, and points half.
const ROOMY: f64 = 26.0;

/// In pixels, below the drawing of a figure.
const LEGEND_ROOM: f64 = 200.0;

/// One drawing in progress.
struct Artist<'a> {
    sketch: &'a Sketch,
    styling: &'a Styling,
    camera: &'a Camera,
    scene: Scene,
    /// Where each object's anchor is on the screen.
    spots: Table<ObjectId, Spot>,
    /// The pixels between neighbouring objects.
    room: f64,
    depths: [f64; 2],
}

/// What is written on the drawing.
#[derive(Clone, Copy, Default)]
pub struct Lettering {
    /// With the symbols of supports.
    pub dimensions: bool,
    /// Of the plain bars.
    pub lengths: bool,
    /// Those in a fight, or asked about, are shown anyway.
    pub badges: bool,
    pub names: bool,
}

/// What to draw besides the geometry.
#[derive(Clone, Copy)]
pub struct Look<'a> {
    pub palette: &'static Palette,
    /// Enlarges marks and text.
    pub magnify: f64,
    pub lettering: Lettering,
    /// Constraints that are usually left unmarked, such as a point on a line, are marked if they are here.
    pub revealed: &'a dyn Fn(Item) -> bool,
    pub hovered: Option<Item>,
}

fn spots_of(sketch: &Sketch, camera: &Camera) -> Table<ObjectId, Spot> {
    let mut spots = sketch.objects.table(Vec3::ZERO);
    for (id, shape) in sketch.object_ids().zip(sketch.shapes()) {
        spots[id] = camera.project(shape.anchor());
    }
    spots
}

impl Scene {
    /// Adds one of the sketch's dimensions, in the colour of a preview.
    #[cfg(feature = "gui")]
    pub fn with_dimension(self, sketch: &Sketch, id: crate::sketch::ConstraintId, camera: &Camera) -> Self {
        let accent = self.palette.accent;
        let styling = &Styling::plain(sketch);
        let spots = spots_of(sketch, camera);
        let mut artist = Artist { sketch, styling, camera, scene: self, spots, room: f64::INFINITY, depths: [0.0; 2] };
        artist.dimension(id, accent);
        artist.scene
    }

    pub fn draw(sketch: &Sketch, styling: &Styling, camera: &Camera, look: Look) -> Self {
        let spots = spots_of(sketch, camera);
        let (low, high) = Vec3::bounds(sketch.object_ids().map(|id| spots[id])).unwrap_or_default();
        let scene = Self::new(camera.size, look.palette, look.magnify);
        let room = if sketch.objects.len() < 40 {
            f64::INFINITY
        } else {
            // Seen through, a solid is more crowded than its bars are short.
            let shown = sketch.object_ids().filter(|&id| scene.shows(spots[id])).count() as f64;
            (styling.typical_length * camera.scale).min(1.3 * (camera.size[0] * camera.size[1] / shown).sqrt())
                / look.magnify
        };
        let mut artist = Artist { sketch, styling, camera, scene, spots, room, depths: [low.z, high.z] };
        artist.regions();
        artist.geometry();
        if look.lettering.dimensions && artist.room >= ROOMY {
            artist.dimensions();
            artist.supports();
            if look.lettering.lengths {
                artist.bar_lengths();
            }
            artist.badges(&look);
            if look.lettering.names && artist.room >= 2.0 * ROOMY {
                artist.names(&look);
            }
        }
        artist.scene
    }

    /// A page for export: the title, the coloured sketch, the legend and the notes.
    pub fn figure(analysis: &Analysis) -> Self {
        let sketch = &analysis.sketch;
        let width = 720.0;
        let styling = Styling::new(analysis);
        let mut camera = Camera::opening(sketch, [width, 540.0]);
        let traces = if sketch.traces.is_empty() { Vec::new() } else { Motion::of_traces(analysis).traces(sketch) };
        if sketch.view.is_none() {
            camera.fit_with(sketch, &traces);
        }
        let mut scene = Self::draw(
            sketch,
            &styling,
            &camera,
            Look {
                palette: &Palette::LIGHT,
                magnify: 1.0,
                lettering: Lettering { dimensions: true, lengths: false, badges: true, names: true },
                hovered: None,
                revealed: &|_| false,
            },
        );
        scene.traces(&traces, &camera);
        scene.tremor(&styling.tremor, sketch, &camera);
        // An endless line runs on through the margin.
        let mut y = camera.size[1] + marks::MARGIN + 14.0;
        // Marks are cut to the page, whose height is not known until the notes are set.
        scene.size[1] += LEGEND_ROOM;
        y = scene.legend(&styling, Vec3::new(16.0, y, 0.0), 1.0).last().map_or(y, |entry| entry.center.y + 26.0);
        let verdict = format!(
            "Witness: {}. Counting: {}. {}",
            analysis.rigidity.verdict(),
            analysis.rigidity.structural(),
            words::summary(analysis)
        );
        for (text, size) in [(&sketch.title, 17.0), (&verdict, 13.0), (&sketch.notes, 13.0)] {
            for line in text
                .lines()
                .flat_map(|line| wrapped(line, ((width - 32.0) / marks::LETTER_WIDTH / size) as usize))
                .take(200)
            {
                scene.caption(Vec3::new(16.0, y, 0.0), &line, size);
                y += size * 1.5;
            }
        }
        scene.size[1] = y.ceil();
        scene
    }
}

fn wrapped(line: &str, columns: usize) -> Vec<String> {
    let mut rows: Vec<String> = Vec::new();
    for word in line.split_whitespace() {
        match rows.last_mut() {
            Some(row) if row.chars().count() + word.chars().count() < columns => *row += &format!(" {word}"),
            _ => rows.push(word.to_owned()),
        }
    }
    rows
}
