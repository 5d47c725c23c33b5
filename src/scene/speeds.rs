//! The velocities of a driven linkage, and its bodies' instant centres.

use super::{Artist, Layer, Pen, ROOMY, Scene, Spot};
use crate::engine::analysis::drive::drives_angles;
use crate::engine::mechanics::InstantCentre;
use crate::model::geometry::Dimension;
use crate::numeric::Vec3;

/// An arrow shows how far its point would go while the motor turns by so many radians, or moves by that share of a bar.
const DURATION: f64 = 0.6;
/// In pixels. Near a dead point all the arrows are shortened alike, to keep the longest at this.
const LONGEST: f64 = 130.0;
/// In pixels: half of what is drawn of a screw axis.
const AXIS: f64 = 70.0;
/// With more centres than this that are no joints, no lines lead to them from their bodies.
const MOST_WITH_RAYS: usize = 5;

impl Scene {
    pub(super) fn velocity_pen(&self) -> Pen {
        Pen::solid(self.palette.traces[1], 1.8)
    }

    /// A ring with a cross, which leaves a joint at that place in sight.
    pub(super) fn instant_centre(&mut self, at: Spot) {
        let pen = Pen::solid(self.palette.shaky, 1.4);
        self.disc(Layer::Labels, at, 8.0, self.palette.paper.faded(0.0), Some(pen));
        for arm in [Vec3::X, Vec3::Y, -Vec3::X, -Vec3::Y].map(|arm| arm * self.magnify) {
            self.line(Layer::Labels, [at + arm * 4.0, at + arm * 11.0], pen);
        }
    }
}

impl Artist<'_> {
    pub(super) fn speeds(&mut self) {
        let Some((speeds, sense)) = self.results.speeds.filter(|_| self.room >= ROOMY) else { return };
        let (sketch, camera) = (self.sketch, self.camera);
        let is_turned = sketch.driver.as_ref().is_some_and(|driver| drives_angles(sketch, driver));
        let duration = sense * DURATION * if is_turned { 1.0 } else { self.styling.typical_length };
        let spans =
            speeds.points.iter().map(|(&id, rates)| (id, camera.to_screen(rates.velocity.into()).flat() * duration));
        let longest = spans.clone().map(|(_, span)| span.length()).fold(0.0, f64::max);
        let share = (LONGEST * self.scene.magnify / longest).min(1.0);
        for (id, span) in spans.filter(|&(id, _)| !self.styling.is_hidden[id]) {
            self.scene.arrow([self.spots[id], self.spots[id] + span * share], self.scene.velocity_pen());
        }
        let color = self.scene.palette.shaky;
        let is_apart = |InstantCentre { body, at, .. }: &InstantCentre| {
            body.iter().all(|&id| (sketch.anchor(id) - Vec3::from(*at)).length() * camera.scale > 1.0)
        };
        let has_rays = speeds.centres.iter().filter(|centre| is_apart(centre)).count() <= MOST_WITH_RAYS;
        for one @ InstantCentre { body, at, spin } in &speeds.centres {
            let place = Vec3::from(*at);
            // One that is behind the eye has no place on the screen.
            let Some([centre, _]) = camera.project_line([place; 2]) else { continue };
            self.scene.instant_centre(centre);
            if sketch.dimension == Dimension::Three {
                let half = Vec3::from(*spin).unit() * (AXIS / camera.scale);
                let ends = [place - half, place + half].map(|end| camera.project(end));
                self.scene.centre_line(Layer::Halos, ends, Pen::solid(color, 1.2));
            }

            for &id in body.iter().take(3).filter(|_| has_rays && is_apart(one)) {
                self.scene.line(Layer::Halos, [self.spots[id], centre], Pen::dashed(color.faded(0.6), 0.9));
            }
        }
    }
}
