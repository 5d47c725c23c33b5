//! Maxwell's count of bars and reactions against joints.

use super::Analysis;
use super::words::count;
use crate::engine::witness::global::bars_needed;
use crate::model::geometry::{Dimension, ObjectKind};
use crate::model::sketch::{Constraint, ObjectId, Sketch};
use std::fmt;

#[derive(Clone, Copy)]
pub struct BarCount {
    dimension: Dimension,
    joints: usize,
    bars: usize,
    /// A pin has one for each axis, and a roller one for each that its track lacks.
    reactions: usize,
}

impl BarCount {
    /// `None` unless the sorted `joints` are two points or more, and nothing else.
    pub fn among(sketch: &Sketch, joints: &[ObjectId]) -> Option<Self> {
        if joints.len() < 2 || joints.iter().any(|&id| sketch.kind(id) != ObjectKind::Point) {
            return None;
        }
        let is_joint = |id: &ObjectId| joints.binary_search(id).is_ok();
        let axes = sketch.dimension.coordinates();
        let mut is_fixed = sketch.objects.table(false);
        sketch.pins().for_each(|id| is_fixed[id] = true);
        let of_roller = |joint, track| match sketch.kind(track) {
            _ if !is_joint(&joint) || !is_fixed[track] => 0,
            ObjectKind::Line => axes - 1,
            ObjectKind::Plane => 1,
            ObjectKind::Point | ObjectKind::Circle | ObjectKind::FreeCircle | ObjectKind::Ground => 0,
        };
        let on_rollers = sketch.constraints.iter().map(|constraint| {
            if let Constraint::On([a, b]) = *constraint { of_roller(a, b) + of_roller(b, a) } else { 0 }
        });
        Some(Self {
            dimension: sketch.dimension,
            joints: joints.len(),
            bars: sketch.bars().filter(|(_, ends)| ends.iter().all(is_joint)).count(),
            reactions: axes * sketch.pins().filter(is_joint).count() + on_rollers.sum::<usize>(),
        })
    }

    /// `None` if the sketch has no bars, or if other constraints take freedoms that this would not count.
    pub fn of_whole(Analysis { sketch, rigidity, solved, .. }: &Analysis) -> Option<Self> {
        let joints: Vec<ObjectId> = sketch.object_ids().filter(|&id| sketch.kind(id) == ObjectKind::Point).collect();
        let whole = Self::among(sketch, &joints)?;
        let ground = if whole.is_supported() { sketch.dimension.displacements() } else { 0 };
        let dof =
            (sketch.dimension.coordinates() * whole.joints + ground) as i64 - (whole.bars + whole.reactions) as i64;
        (whole.bars > 0 && whole.is_supported() == solved.system.is_anchored() && dof == rigidity.dof).then_some(whole)
    }

    pub fn is_supported(self) -> bool {
        self.reactions > 0
    }
}

impl fmt::Display for BarCount {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let Self { dimension, joints, bars, reactions } = *self;
        let (axes, total) = (dimension.coordinates(), bars + reactions);
        let needed = if self.is_supported() { axes * joints } else { bars_needed(dimension, joints) };
        let balance = match total.abs_diff(needed) {
            0 => "just enough".into(),
            gap if total < needed => format!("{gap} too few"),
            gap => format!("{gap} too many"),
        };
        let bars = count(bars, "bar");
        if self.is_supported() {
            let reactions = count(reactions, "reaction");
            let sums = format!("b + r = {total} and {axes}j = {needed}");
            return write!(formatter, "{bars} and {reactions} on {joints} joints; {sums}: {balance}.");
        }
        let rule = match axes {
            2 => format!("2n − 3 = {needed}"),
            _ if joints == 2 => "two points need 1".into(),
            _ => format!("3n − 6 = {needed}"),
        };
        write!(formatter, "{bars} on {joints} points; {rule}: {balance}.")
    }
}
