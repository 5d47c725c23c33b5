//! The forces on a joint, laid tip to tail.

use super::{Camera, Pen, Scene};
use crate::engine::mechanics::{Forces, Source, figures};
use crate::model::sketch::{Captions, ObjectId};
use crate::numeric::Vec3;

/// In pixels, for the labels.
const BORDER: [f64; 2] = [84.0, 24.0];
/// Forces along one line are drawn this many pixels apart.
const APART: f64 = 5.0;

impl Scene {
    /// Fills the scene with it, seen from where the camera stands. Says whether any force acts on the joint.
    pub fn force_polygon(&mut self, forces: &Forces, captions: Captions, joint: ObjectId, camera: &Camera) -> bool {
        let (sketch, palette) = (captions.sketch, self.palette);
        let acting = forces.on_joint(sketch, joint).into_iter().map(|(source, force)| (source, Vec3::from(force)));
        let mut acting = Vec::from_iter(acting);
        let largest = acting.iter().map(|(_, force)| force.largest()).fold(0.0, f64::max);
        let shown = |force: Vec3| camera.to_screen(force / largest).flat() / camera.scale;
        // In this order it is convex, so the labels can go round it.
        let heading = |force: Vec3| shown(force).y.atan2(shown(force).x);
        acting.sort_by(|a, b| heading(a.1).total_cmp(&heading(b.1)));
        let mut corners = vec![Vec3::ZERO];
        acting.iter().for_each(|&(_, force)| corners.push(corners[corners.len() - 1] + shown(force)));
        let (low, high) = Vec3::bounds(corners.iter().copied()).unwrap_or_default();
        let room = |axis: usize| (self.size[axis] - 2.0 * BORDER[axis] * self.magnify) / (high - low)[axis].max(0.01);
        let (scale, middle) = (room(0).min(room(1)), Vec3::new(self.size[0], self.size[1], 0.0) / 2.0);
        for (&(source, force), ends) in acting.iter().zip(corners.array_windows::<2>()) {
            let (name, color) = match source {
                Source::Load => ("Load".into(), palette.of_load()),
                Source::Reaction => ("Reaction".into(), palette.well),
                Source::Constraint(id) => {
                    match (sketch.as_member(sketch.constraint(id)), forces.bars.iter().find(|one| one.bar == id)) {
                        (Some([from, to]), Some(bar)) => {
                            (format!("{}–{}", captions.name(from), captions.name(to)), palette.of_tension(bar.tension))
                        }
                        _ => (format!("{:?}", sketch.constraint(id).kind()), palette.ink),
                    }
                }
            };
            let outward = -shown(force).unit().left();
            let aside = if acting.len() == 2 { outward * APART } else { Vec3::ZERO };
            let [from, to] = ends.map(|end| middle + (end - (low + high) / 2.0) * scale + aside);
            self.arrow([from, to], Pen::solid(color, 2.2));
            let text = format!("{name} {}", figures(force.dot(force.unit())));
            let extent = self.extent(&text, 12.0);
            let beside = Vec3::new(outward.x * (extent.x + 6.0), outward.y * (extent.y + 6.0), 0.0);
            let places = [0.5, 0.25, 0.75].map(|share| from + (to - from) * share + beside);
            let place = self.find_room(extent, places).unwrap_or(places[0]);
            self.text(place, &text, 12.0, color);
        }
        !acting.is_empty()
    }
}
