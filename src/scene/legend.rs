//! The key to the colours and line styles.

use super::{Layer, Pen, Scene, Spot, Styling, Tint};
use crate::algebra::Vec3;

#[derive(Clone, Copy)]
enum Sample {
    Region(Tint),
    Dependent,
    Hinge,
    Point { is_joint: bool, is_loose: bool },
}

impl Scene {
    /// Draws rows from `start`, downwards or upwards as `downward` is 1 or -1, and gives the last row's height.
    pub fn legend(&mut self, styling: &Styling, start: Spot, downward: f64) -> f64 {
        let is_anchored = styling.is_determined.is_some();
        let entries = [
            (Sample::Region(Tint::Well(0)), "Well-rigid", true),
            (Sample::Region(Tint::Over), "Over-rigid", true),
            (Sample::Region(Tint::Under), "Under-rigid", true),
            (Sample::Region(Tint::Shaky), "Shaky", styling.regions.iter().any(|region| region.tint == Tint::Shaky)),
            (Sample::Dependent, "Dependent", true),
            (
                Sample::Point { is_joint: true, is_loose: false },
                "Shared joint",
                styling.is_joint.values().any(|&is_joint| is_joint),
            ),
            (Sample::Hinge, "Implied hinge", !styling.hinges.is_empty()),
            (Sample::Point { is_joint: false, is_loose: false }, "Determined", is_anchored),
            (Sample::Point { is_joint: false, is_loose: true }, "Still moves", is_anchored),
        ];
        let mut at = start;
        let half = Vec3::new(10.0, 6.0, 0.0) * self.magnify;
        for (sample, text, _) in entries.into_iter().filter(|entry| entry.2) {
            let width = 2.0 * (half.x + self.extent(text, 12.0).x) + 17.0 * self.magnify;
            if at.x + width > self.size[0] && at.x > start.x {
                at = Vec3::new(start.x, at.y + downward * 22.0 * self.magnify, 0.0);
            }
            let backing =
                Self::rectangle(at + Vec3::X * (width / 2.0 - 5.0), Vec3::new(width / 2.0, 11.0 * self.magnify, 0.0));
            self.fill(Layer::Labels, backing, self.palette.paper.faded(0.96));
            let middle = at + Vec3::X * half.x;
            let ends = [at, at + Vec3::X * (2.0 * half.x)];
            match sample {
                Sample::Region(tint) => self.swatch(tint, Self::rectangle(middle, half)),
                Sample::Dependent => {
                    self.line(Layer::Labels, ends, Pen::solid(self.palette.over, 2.4));
                    self.ticks(Layer::Labels, ends);
                }
                Sample::Hinge => _ = self.line(Layer::Labels, ends, Pen::dashed(self.palette.ink, 1.4)),
                Sample::Point { is_joint, is_loose } => self.point(Layer::Labels, middle, 4.0, is_joint, is_loose),
            }
            self.caption(ends[1] + Vec3::X * (6.0 * self.magnify), text, 12.0);
            at.x += width;
        }
        at.y
    }
}
