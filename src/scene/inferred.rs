//! What inference would do, on the canvas: its constraints as badges, and the drawing's flaws in the colour of a conflict.

use super::{Camera, Layer, Pen, Scene};
use crate::engine::analysis::repair::Inference;
use crate::model::sketch::Sketch;
use crate::numeric::Vec3;

/// The sketch afterwards, and how it came to be so.
pub struct Inferred {
    pub sketch: Sketch,
    pub inference: Inference,
}

/// In pixels.
const RING: f64 = 9.0;
const BAND: f64 = 7.0;

impl Inferred {
    pub fn draw_flaws(&self, scene: &mut Scene, camera: &Camera) {
        let (Inference { open_ends, gaps, doubled, overlaps, .. }, over) = (&self.inference, scene.palette.over);
        let spot = |place: &[f64; 3]| camera.project(Vec3::from(*place));
        for path in doubled.iter().map(Vec::as_slice).chain(overlaps.iter().map(<[_; 2]>::as_slice)) {
            scene.path(Layer::Halos, &Vec::from_iter(path.iter().map(spot)), Pen::solid(over.faded(0.4), BAND));
        }
        for ends in gaps {
            scene.line(Layer::Lines, ends.each_ref().map(spot), Pen::solid(over, 2.5));
        }
        for end in open_ends {
            scene.disc(Layer::Labels, spot(end), RING, over.faded(0.12), Some(Pen::solid(over, 2.0)));
        }
    }
}
