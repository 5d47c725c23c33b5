//! A sketch, its verdicts and a camera as a list of flat marks. The canvas and the figure writers all draw that list.

mod areas;
mod badges;
mod board;
mod camera;
mod clip;
mod crop;
mod depth;
mod derived;
mod dimensions;
mod faces;
mod forces;
mod geometry;
mod inferred;
pub mod labels;
mod legend;
mod marks;
mod motion;
mod names;
#[cfg(feature = "gui")]
mod navigation;
mod numbers;
mod occlusion;
pub mod outline;
mod overlay;
mod page;
mod palette;
mod patch;
#[cfg_attr(
    not(feature = "gui"),
    expect(dead_code, reason = "a figure is drawn with its targets, but only the window points at them")
)]
mod pick;
mod plane;
#[cfg(feature = "gui")]
mod polygon;
mod regions;
mod room;
mod seat;
#[cfg(feature = "gui")]
mod sector;
mod speeds;
mod styling;
mod supports;
#[cfg(test)]
mod tests;
mod unfolding;
mod wrapping;
mod zone;

pub use camera::Camera;
#[cfg(feature = "gui")]
pub use camera::USUAL_LOAD;
pub use inferred::Inferred;
pub use marks::{Layer, Mark, Pen, Scene, Spot};
pub use overlay::{Overlay, with_inner_constraints};
pub use page::{Figure, Page};
pub use palette::{Color, Palette};
#[cfg(feature = "gui")]
pub use patch::Patch;
pub use patch::Patches;
pub use pick::Rank;
#[cfg(feature = "gui")]
pub use pick::{Hit, nearest_on};
#[cfg(feature = "gui")]
pub use regions::Region;
pub use styling::{Styling, Tint};

use crate::engine::mechanics::{Forces, Speeds, Variation, Zone};
use crate::model::sketch::{Item, ObjectId, Sketch, Table};
use crate::numeric::Vec3;

/// Marks need this many pixels between neighbouring objects. Names need twice that, and points half.
const ROOMY: f64 = 26.0;
/// Marks this far outside the screen are kept, since their edges may reach into it.
const MARGIN: f64 = 40.0;
/// In pixels: the least page that holds a small part with its labels.
const ROOM_FOR_LABELS: f64 = 1000.0;

/// One drawing in progress.
struct Artist<'a> {
    sketch: &'a Sketch,
    styling: &'a Styling,
    camera: &'a Camera,
    scene: Scene,
    results: Results<'a>,
    /// Where each object's anchor is on the screen.
    spots: Table<ObjectId, Spot>,
    patches: Patches,
    occluders: occlusion::Occluders,
    /// By occluder.
    surfaces: Vec<depth::Surface>,
    /// The pixels between neighbouring objects.
    room: f64,
    depths: [f64; 2],
    /// Of all the spots.
    middle: Spot,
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
    /// Of the clusters.
    pub numbers: bool,
    /// That show how it moves or gives, which hold only where it is drawn.
    pub arrows: bool,
}

/// What has been worked out for this very drawing.
#[derive(Clone, Copy, Default)]
pub struct Results<'a> {
    /// They colour the bars, so they go with a plain styling.
    pub forces: Option<&'a Forces>,
    /// With the way that the motor runs, as 1 or -1.
    pub speeds: Option<(&'a Speeds, f64)>,
    /// For the labels of reference dimensions.
    pub variations: &'a [Variation],
    pub zone: Option<(ObjectId, &'a Zone)>,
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
    pub results: Results<'a>,
}

impl<'a> Artist<'a> {
    /// With room for everything, and nothing hidden.
    fn new(sketch: &'a Sketch, styling: &'a Styling, camera: &'a Camera, scene: Scene) -> Self {
        let mut spots = sketch.objects.table(Vec3::ZERO);
        for (id, shape) in sketch.object_ids().zip(sketch.shapes()) {
            spots[id] = camera.project(shape.anchor());
        }
        let (low, high) = Vec3::bounds(sketch.object_ids().map(|id| spots[id])).unwrap_or_default();
        Self {
            sketch,
            styling,
            camera,
            scene,
            results: Results::default(),
            spots,
            patches: Patches::of(sketch, &styling.points_on),
            occluders: Default::default(),
            surfaces: Vec::new(),
            room: f64::INFINITY,
            depths: [low.z, high.z],
            middle: (low + high) / 2.0,
        }
    }
}

impl Scene {
    /// Adds one of the sketch's dimensions, in the colour of a preview.
    #[cfg(feature = "gui")]
    pub fn with_dimension(self, sketch: &Sketch, id: crate::model::sketch::ConstraintId, camera: &Camera) -> Self {
        let accent = self.palette.accent;
        let styling = &Styling::plain(sketch);
        let mut artist = Artist::new(sketch, styling, camera, self);
        artist.dimension(id, accent);
        artist.scene
    }

    /// A 2D sketch's dimensions alone, at so many pixels for a unit, with the sketch's origin at the screen's.
    pub fn dimensions(sketch: &Sketch, scale: f64) -> Self {
        let mut camera = Camera::opening(sketch, [1.0; 2]);
        let side = (2.0 * scale / camera.scale).max(ROOM_FOR_LABELS);
        (camera.size, camera.scale) = ([side; 2], scale);
        let styling = &Styling::plain(sketch);
        let mut artist = Artist::new(sketch, styling, &camera, Self::new(camera.size, &Palette::LIGHT, 1.0));
        // The labels keep clear of the geometry.
        artist.geometry();
        artist.scene.room.edges = artist.scene.layers[Layer::Lines as usize].len();
        let known = artist.scene.layers.each_ref().map(Vec::len);
        artist.dimensions();
        let mut scene = artist.scene;
        scene.layers.iter_mut().zip(known).for_each(|(layer, known)| _ = layer.drain(..known));
        scene.shift(-camera.project(Vec3::ZERO).flat());
        scene
    }

    pub fn draw(sketch: &Sketch, styling: &Styling, camera: &Camera, look: Look) -> Self {
        Self::draw_over(&mut None, sketch, styling, camera, look)
    }

    /// `regions` holds the coloured areas of an earlier drawing of the same view, or is given those of this one.
    /// Uniting them is most of a drawing's work, and the pointer has no effect on them.
    pub fn draw_over(
        regions: &mut Option<Vec<Mark>>,
        sketch: &Sketch,
        styling: &Styling,
        camera: &Camera,
        look: Look,
    ) -> Self {
        let mut artist = Artist::new(sketch, styling, camera, Self::new(camera.size, look.palette, look.magnify));
        artist.results = look.results;
        if sketch.objects.len() >= 40 {
            // Seen through, a solid is more crowded than its bars are short.
            let shown = sketch.object_ids().filter(|&id| artist.scene.shows(artist.spots[id])).count() as f64;
            let spacing = 1.3 * (camera.size[0] * camera.size[1] / shown).sqrt();
            artist.room = (styling.typical_length * camera.scale).min(spacing) / look.magnify;
        }
        artist.find_surfaces();
        let regions = regions.get_or_insert_with(|| {
            artist.regions();
            artist.shading();
            std::mem::take(&mut artist.scene.layers[Layer::Regions as usize])
        });
        artist.scene.layers[Layer::Regions as usize].clone_from(regions);
        artist.drop_lines();
        artist.folds();
        artist.geometry();
        artist.scene.room.edges = artist.scene.layers[Layer::Lines as usize].len();
        if look.lettering.dimensions {
            artist.supports(&look);
            artist.loads();
            artist.forces();
            artist.dimensions();
            artist.speeds();
            artist.zone();
        }
        if look.lettering.arrows && look.results.speeds.is_none() {
            artist.arrows();
        }
        if look.lettering.numbers {
            artist.numbers();
        }
        if look.lettering.dimensions && artist.room >= ROOMY {
            if look.results.forces.is_none() {
                artist.bar_lengths(look.lettering.lengths);
            }
            artist.badges(&look);
            if look.lettering.names && artist.room >= 2.0 * ROOMY {
                artist.names(&look);
            }
        }
        artist.scene
    }
}
