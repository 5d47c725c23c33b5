//! The key to the colours and marks that are in use.

use super::forces::exaggeration;
use super::{Layer, Pen, Results, Scene, Spot, Styling, Tint};
use crate::model::sketch::short;
use crate::numeric::Vec3;

#[derive(Clone, Copy)]
enum Sample {
    Region(Tint),
    /// An edge with its end.
    Held,
    Loose,
    Arrow,
    Dependent(Tint),
    Joint,
    Hinge,
    /// A bar with a tension of this sign.
    Stressed(f64),
    Idle,
    Load,
    Reaction,
    Fall,
    Deflected,
    Velocity,
    InstantCentre,
}

const SAMPLES: [Sample; 20] = [
    Sample::Region(Tint::Well),
    Sample::Region(Tint::Moving(0)),
    Sample::Region(Tint::Over),
    Sample::Region(Tint::Shaky),
    Sample::Held,
    Sample::Loose,
    Sample::Arrow,
    Sample::Dependent(Tint::Over),
    Sample::Dependent(Tint::Spare),
    Sample::Joint,
    Sample::Hinge,
    Sample::Stressed(1.0),
    Sample::Stressed(-1.0),
    Sample::Idle,
    Sample::Load,
    Sample::Reaction,
    Sample::Fall,
    Sample::Deflected,
    Sample::Velocity,
    Sample::InstantCentre,
];

/// Where an entry was drawn, for its tooltip.
#[cfg_attr(not(feature = "gui"), expect(dead_code, reason = "a figure has no tooltips"))]
pub struct Entry {
    pub center: Spot,
    pub extent: Spot,
    pub meaning: &'static str,
}

impl Sample {
    fn is_used(self, styling: &Styling, Results { forces, speeds, .. }: Results) -> bool {
        let mut bars = forces.iter().flat_map(|forces| &forces.bars);
        let has_object =
            |is_wanted: bool| styling.is_held.iter().flat_map(|table| table.values()).any(|&is| is == Some(is_wanted));
        match self {
            Self::Region(tint) => styling.regions.iter().any(|region| region.tint.meaning() == tint.meaning()),
            Self::Held => styling.is_anchored && has_object(true),
            Self::Loose => has_object(false),
            Self::Arrow => !styling.velocities.is_empty() && speeds.is_none(),
            Self::Dependent(tint) => styling.constraints.values().any(|&other| other == tint),
            Self::Joint => styling.is_joint.values().any(|&is_joint| is_joint),
            Self::Hinge => !styling.hinges.is_empty(),
            Self::Stressed(sign) => bars.any(|bar| !bar.carries_nothing && bar.tension * sign > 0.0),
            Self::Idle => bars.any(|bar| bar.carries_nothing),
            Self::Load => forces.is_some(),
            Self::Reaction => forces.is_some_and(|forces| forces.reactions.iter().any(|one| one.force != [0.0; 3])),
            Self::Fall => forces.is_some_and(|forces| !forces.is_carried),
            Self::Deflected => forces.is_some_and(|forces| exaggeration(forces, styling.size).is_some()),
            Self::Velocity => speeds.is_some(),
            Self::InstantCentre => speeds.is_some_and(|(speeds, _)| !speeds.centres.is_empty()),
        }
    }

    /// Its label, and what that means.
    fn words(self, styling: &Styling) -> [&'static str; 2] {
        match self {
            Self::Region(tint @ Tint::Moving(_)) => {
                [tint.meaning(), "A well-rigid cluster that can move. The shades tell such clusters apart."]
            }
            Self::Region(Tint::Over) => [
                Tint::Over.meaning(),
                "An over-rigid cluster, with constraints to spare, or one whose values conflict.",
            ],
            Self::Region(Tint::Shaky) => [Tint::Shaky.meaning(), "It can start to move, and is stopped at once."],
            Self::Region(tint) => [tint.meaning(), "A well-rigid cluster: it keeps its shape, and stays where it is."],
            Self::Held => ["Cannot move", "Its constraints hold it to the ground."],
            Self::Loose => [Tint::Under.meaning(), "Under-rigid: it needs more dimensions or constraints."],
            Self::Arrow => ["One way it moves", "Space plays the motion."],
            Self::Dependent(Tint::Over) if styling.has_conflict => {
                ["In conflict or redundant", "Its value cannot be met with the others, or follows from them."]
            }
            Self::Dependent(Tint::Over) => {
                ["Redundant", "Others fix this already, so its value must agree with theirs."]
            }
            Self::Dependent(_) if styling.has_conflict => {
                ["Links the conflict", "It has no value of its own, but connects the dimensions that conflict."]
            }
            Self::Dependent(_) => ["Part of a redundancy", "It has no value of its own that could disagree."],
            Self::Joint => ["Shared joint", "A point that two clusters have in common."],
            Self::Hinge => ["Implied hinge", "Two clusters share both ends, and can only turn about this line."],
            Self::Stressed(0.0..) => ["Tension (+)", "The bar is pulled. A wider one carries more."],
            Self::Stressed(_) => ["Compression (−)", "The bar is pushed. A wider one carries more."],
            Self::Idle => ["Carries nothing", "These loads put no force in the bar."],
            Self::Load => ["Load", "Drag its arrow, or double-click it, to change it."],
            Self::Reaction => ["Reaction", "What a support puts on its joint, along each axis."],
            Self::Fall => ["How it falls", "The loads start it moving this way."],
            Self::Deflected => ["Deflection", "The shape under the loads, with each displacement times this factor."],
            Self::Velocity => ["Velocity", "While the motor runs steadily."],
            Self::InstantCentre => ["Instant centre", "The place that a body is turning about at this moment."],
        }
    }
}

impl Scene {
    fn sample(&mut self, sample: Sample, middle: Spot, half: Spot) {
        let palette = self.palette;
        let ends = [-half.x, half.x].map(|side| middle + Vec3::X * side);
        match sample {
            Sample::Region(tint) => self.swatch(tint, middle, half),
            Sample::Loose => self.swatch(Tint::Under, middle, half),
            Sample::Held => {
                self.line(Layer::Labels, ends, Pen::solid(palette.ink, 2.3));
                self.point(Layer::Labels, middle, 4.0, false, false);
            }
            Sample::Arrow => self.arrow(ends, Pen::solid(palette.under, 1.9)),
            Sample::Dependent(tint) => {
                self.line(Layer::Labels, ends, Pen::solid(palette.of(tint), 2.0));
                self.ticks(Layer::Labels, ends, palette.of(tint));
            }
            Sample::Stressed(sign) => _ = self.line(Layer::Labels, ends, Pen::solid(palette.of_tension(sign), 4.0)),
            Sample::Idle => self.nought(middle),
            Sample::Load => self.arrow(ends, Pen::solid(palette.of_load(), 1.9)),
            Sample::Reaction => self.arrow(ends, Pen::solid(palette.well, 1.9)),
            Sample::Fall => self.arrow(ends, Pen::solid(palette.accent, 1.9)),
            Sample::Deflected => _ = self.line(Layer::Labels, ends, Pen::solid(palette.faint.faded(0.7), 1.0)),
            Sample::Velocity => self.arrow(ends, self.velocity_pen()),
            Sample::InstantCentre => self.instant_centre(middle),
            Sample::Joint => self.point(Layer::Labels, middle, 3.6, true, true),
            Sample::Hinge => {
                let ends = [ends[0] - Vec3::X * (2.0 * self.magnify), ends[1] + Vec3::X * (2.0 * self.magnify)];
                self.centre_line(Layer::Labels, ends, Pen::solid(palette.ink, 1.2));
            }
        }
    }

    /// Draws rows from `start`, downwards or upwards as `downward` is 1 or -1.
    pub fn legend(&mut self, styling: &Styling, results: Results, start: Spot, downward: f64) -> Vec<Entry> {
        let mut entries = Vec::new();
        let mut at = start;
        let half = Vec3::new(10.0, 6.0, 0.0) * self.magnify;
        for sample in SAMPLES.into_iter().filter(|sample| sample.is_used(styling, results)) {
            let [text, meaning] = sample.words(styling);
            let factor = results
                .forces
                .filter(|_| matches!(sample, Sample::Deflected))
                .and_then(|forces| exaggeration(forces, styling.size));
            let text = &factor.map_or(text.into(), |factor| format!("{text} ×{}", short(factor)));
            let width = 2.0 * (half.x + self.extent(text, 12.0).x) + 14.0 * self.magnify;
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
