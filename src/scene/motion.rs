//! What shows how a sketch moves: traces, and the arrows of a part that gives.

use super::{Camera, Layer, Pen, Scene};
use crate::model::sketch::{ObjectId, Sketch};
use crate::numeric::Vec3;
use rustc_hash::FxHashSet;

const MOST_ARROWS: usize = 60;
/// In pixels, for a velocity of length one.
const ARROW: f64 = 54.0;
const TREMOR: f64 = 34.0;
/// Many arrows would bury the drawing, so each patch of this many pixels gets only the first in it.
const PATCH: f64 = 64.0;

impl Scene {
    pub fn traces(&mut self, traces: &[Vec<Vec3>], camera: &Camera) {
        for (trace, &color) in traces.iter().zip(self.palette.traces.iter().cycle()) {
            let spots: Vec<_> = trace.iter().map(|&place| camera.project(place)).collect();
            self.path(Layer::Halos, &spots, Pen::solid(color, 1.7));
        }
    }

    fn velocities(
        &mut self,
        velocities: &[(ObjectId, Vec3)],
        (sketch, camera): (&Sketch, &Camera),
        length: f64,
        pen: Pen,
    ) {
        let mut patches = FxHashSet::default();
        for &(id, velocity) in velocities {
            let from = camera.project(sketch.anchor(id));
            let patch = [from.x, from.y].map(|place| (place / PATCH).floor() as i32);
            if velocities.len() <= MOST_ARROWS || self.shows(from) && patches.insert(patch) {
                self.arrow([from, from + camera.to_screen(velocity) * (length * self.magnify / camera.scale)], pen);
            }
        }
    }

    #[cfg_attr(not(feature = "gui"), expect(dead_code, reason = "a figure has no selection"))]
    pub fn arrows(&mut self, velocities: &[(ObjectId, Vec3)], sketch: &Sketch, camera: &Camera) {
        self.velocities(velocities, (sketch, camera), ARROW, Pen::solid(self.palette.accent, 2.0));
    }

    /// Both ways, since it goes nowhere.
    pub fn shaky_velocities(&mut self, velocities: &[(ObjectId, Vec3)], sketch: &Sketch, camera: &Camera) {
        for length in [TREMOR, -TREMOR] {
            self.velocities(velocities, (sketch, camera), length, Pen::solid(self.palette.ink, 1.6));
        }
    }
}
