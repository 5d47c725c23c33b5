//! What shows how a sketch moves: traces, and arrows.

use super::{Artist, Camera, Layer, Pen, Scene};
use crate::model::sketch::{ObjectId, Sketch};
use crate::numeric::Vec3;
use rustc_hash::FxHashSet;

const MOST_ARROWS: usize = 60;
/// In pixels, for a velocity of length one.
const ARROW: f64 = 54.0;
const TREMOR: f64 = 34.0;
const HINT: f64 = 42.0;
/// Of the arrows that only hint at a motion: how many there are, and in pixels, the shortest and their gap from a point.
const MOST_HINTS: usize = 8;
const SHORTEST_HINT: f64 = 20.0;
const GAP: f64 = 9.0;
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

    pub fn arrows(&mut self, velocities: &[(ObjectId, Vec3)], sketch: &Sketch, camera: &Camera) {
        self.velocities(velocities, (sketch, camera), ARROW, Pen::solid(self.palette.accent, 2.0));
    }
}

impl Artist<'_> {
    /// What only gives has them both ways, since it goes nowhere.
    pub(super) fn arrows(&mut self) {
        let Self { sketch, camera, styling, scene, .. } = self;
        for length in [TREMOR, -TREMOR] {
            scene.velocities(&styling.shaky_velocities, (sketch, camera), length, Pen::solid(scene.palette.ink, 1.6));
        }
        let shown =
            styling.velocities.iter().map(|&(id, velocity)| (self.spots[id], camera.to_screen(velocity).flat()));
        let shown = Vec::from_iter(shown.filter(|&(at, _)| scene.shows(at)));
        let fastest = shown.iter().map(|(_, velocity)| velocity.length()).fold(0.0, f64::max);
        // One that is seen end on would point nowhere.
        for (at, velocity) in
            shown.into_iter().filter(|(_, velocity)| velocity.length() > 0.1 * fastest).take(MOST_HINTS)
        {
            let length = (HINT * velocity.length() / fastest).max(SHORTEST_HINT);
            let [from, to] = [GAP, GAP + length].map(|reach| at + velocity.unit() * (reach * scene.magnify));
            // It may lie along a bar of its own colour.
            scene.line(Layer::Labels, [from, to], Pen::solid(scene.palette.paper.faded(0.85), 7.0));
            scene.arrow([from, to], Pen::solid(scene.palette.under, 2.2));
            for share in [0.15, 0.5, 0.85] {
                scene.take(from + (to - from) * share, Vec3::new(4.0, 4.0, 0.0) * scene.magnify);
            }
        }
    }
}
