//! The key to the colours and line styles that are in use.

use super::{Layer, Pen, Scene, Spot, Styling, Tint};
use crate::numeric::Vec3;

#[derive(Clone, Copy)]
enum Sample {
    Region(Tint),
    Dependent(Tint),
    Hinge,
    Joint,
    /// An edge with its end.
    Determined(bool),
}

const SAMPLES: [(Sample, &str, &str); 10] = [
    (Sample::Region(Tint::Well(0)), "Well-rigid", "A cluster: it keeps its shape, with nothing to spare."),
    (Sample::Region(Tint::Over), "Over-rigid", "These bars brace each other: it is rigid with one of them less."),
    (Sample::Region(Tint::Under), "Under-rigid", "A connected part that can still change its shape or its place."),
    (Sample::Region(Tint::Shaky), "Shaky", "It can start to move, and is stopped at once."),
    (Sample::Dependent(Tint::Over), "Dependent", "Others fix this already, so its value must agree with theirs."),
    (
        Sample::Dependent(Tint::Spare),
        "Takes part",
        "A geometric constraint in a redundancy. It has no value to disagree.",
    ),
    (Sample::Joint, "Shared joint", "A point that two clusters have in common."),
    (Sample::Hinge, "Implied hinge", "Two clusters share both ends, and can only turn about this line."),
    (Sample::Determined(true), "Determined", "It cannot move against the ground."),
    (Sample::Determined(false), "Still moves", "It needs more dimensions or constraints."),
];

/// Where an entry was drawn, for its tooltip.
#[cfg_attr(not(feature = "gui"), expect(dead_code, reason = "a figure has no tooltips"))]
pub struct Entry {
    pub center: Spot,
    pub extent: Spot,
    pub meaning: &'static str,
}

impl Sample {
    fn is_used(self, styling: &Styling) -> bool {
        match self {
            Self::Region(Tint::Well(_)) => styling.regions.iter().any(|region| matches!(region.tint, Tint::Well(_))),
            Self::Region(tint) => styling.regions.iter().any(|region| region.tint == tint),
            Self::Dependent(tint) => styling.constraints.values().any(|&other| other == tint),
            Self::Hinge => !styling.hinges.is_empty(),
            Self::Joint => styling.is_joint.values().any(|&is_joint| is_joint),
            Self::Determined(_) => styling.is_determined.is_some(),
        }
    }
}

impl Scene {
    fn sample(&mut self, sample: Sample, middle: Spot, half: Spot) {
        let palette = self.palette;
        let ends = [-half.x, half.x].map(|side| middle + Vec3::X * side);
        match sample {
            Sample::Region(tint) => self.swatch(tint, Self::rectangle(middle, half)),
            Sample::Dependent(tint) => {
                self.line(Layer::Labels, ends, Pen::solid(palette.of(tint), 2.0));
                self.ticks(Layer::Labels, ends, palette.of(tint));
            }
            Sample::Hinge => _ = self.line(Layer::Labels, ends, Pen::dashed(palette.ink, 1.4)),
            Sample::Joint => self.point(Layer::Labels, middle, 4.0, true, false),
            Sample::Determined(is_determined) => {
                self.line(
                    Layer::Labels,
                    ends,
                    Pen::solid(if is_determined { palette.ink } else { palette.under }, 1.9),
                );
                self.point(Layer::Labels, middle, 4.0, false, !is_determined);
            }
        }
    }

    /// Draws rows from `start`, downwards or upwards as `downward` is 1 or -1.
    pub fn legend(&mut self, styling: &Styling, start: Spot, downward: f64) -> Vec<Entry> {
        let mut entries = Vec::new();
        let mut at = start;
        let half = Vec3::new(10.0, 6.0, 0.0) * self.magnify;
        for (sample, text, meaning) in SAMPLES.into_iter().filter(|entry| entry.0.is_used(styling)) {
            let width = 2.0 * (half.x + self.extent(text, 12.0).x) + 18.0 * self.magnify;
            if at.x + width > self.size[0] && at.x > start.x {
                at = Vec3::new(start.x, at.y + downward * 22.0 * self.magnify, 0.0);
            }
            let center = at + Vec3::X * (width / 2.0 - 5.0);
            let extent = Vec3::new(width / 2.0, 11.0 * self.magnify, 0.0);
            self.fill(Layer::Labels, Self::rectangle(center, extent), self.palette.paper.faded(0.96));
            self.sample(sample, at + Vec3::X * half.x, half);
            self.caption(at + Vec3::X * (2.0 * half.x + 6.0 * self.magnify), text, 12.0);
            entries.push(Entry { center, extent, meaning });
            at.x += width;
        }
        entries
    }
}
