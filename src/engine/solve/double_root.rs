//! Tells a double root from a motion. To first order, both are flexes.
//!
//! A block is pushed a little along a random flex, and corrected. What is a motion stays. At a double root the corrector
//! takes the push back, and each of its steps is half as long as the last.

use super::Part;
use super::newton::{Block, Effort, LOOSE_DAMPING, Newton};
use super::proportions::{SLIVER, SMALL_TURN, THIN, VANISHED};
use super::step::{Step, largest, longest};
use crate::model::geometry::Pose;
use crate::model::geometry::displacement::{Displacement, Placed};
use crate::numeric::{Field, seeded};

/// A double root halves at least so many steps that are shorter than `VANISHED`. Near two roots that are only close,
/// the halving ends before the steps are that short.
const HALVINGS: usize = 3;

pub struct Finding {
    pub has_double_root: bool,
    /// It has no motion at all, but for displacements of the whole part.
    pub is_isolated: bool,
}

pub struct FlexTest<'a> {
    part: &'a Part,
    start: &'a [Pose<f64>],
    /// The same, but for the block in hand.
    poses: Vec<Pose<f64>>,
    /// With the first, the values are those that the start has. With the second, the changed ones are turned a little.
    offsets: [Vec<[f64; 4]>; 2],
}

impl<'a> FlexTest<'a> {
    pub fn new(part: &'a Part, start: &'a [Pose<f64>]) -> Self {
        Self { part, start, poses: Vec::new(), offsets: Default::default() }
    }

    /// This waits for the first test, since most parts have none.
    fn prepare(&mut self) {
        self.poses = self.start.to_vec();
        let offsets = self.part.offsets(self.start);
        let left = 1.0 - THIN / largest(offsets.as_flattened()).max(THIN);
        // Even a slight miss would split a double root.
        let scaled = |own: &[f64; 4], share: f64| {
            own.map(|offset| offset * if largest(own) > self.part.tolerance { share } else { 0.0 })
        };
        self.offsets = [1.0, left].map(|share| offsets.iter().map(|own| scaled(own, share)).collect());
    }

    /// How far the block is from its start, but for a displacement that the whole part is free to make.
    fn distance(&self, block: &Block) -> f64 {
        let Self { part, start, poses, .. } = self;
        let fit = if part.system.is_pinned() { Displacement::NONE } else { part.best_fit(&block.nodes, poses, start) };
        let miss = |&node| Placed { kind: part.system.kind(node), pose: start[node] }.mismatch(fit.of(poses[node]));
        block.nodes.iter().map(miss).fold(0.0, f64::max)
    }

    pub fn of(&mut self, newton: &mut Newton, block: &Block) -> Finding {
        if self.poses.is_empty() {
            self.prepare();
        }
        // An edit may split a double root, or lead to a crossing of branches, which looks like one.
        let under_way = self.push(newton, block, true);
        Finding {
            has_double_root: under_way.has_double_root && self.push(newton, block, false).has_double_root,
            ..under_way
        }
    }

    fn push(&mut self, newton: &mut Newton, block: &Block, is_under_way: bool) -> Finding {
        let part = self.part;
        newton.linearise(part, block, self.start);
        newton.factorise(LOOSE_DAMPING);
        let push = |&node| {
            let mut rng = seeded(part.system.seed(node));
            std::array::from_fn(|freedom| if freedom < part.system.width(node) { f64::random(&mut rng) } else { 0.0 })
        };
        let flex = newton.response(&Vec::from_iter(block.nodes.iter().map(push)));
        block.apply(part, &mut self.poses, &flex, SMALL_TURN / largest(flex.as_flattened()));
        let pushed = self.distance(block);

        let (mut halvings, mut last_length) = (0, 0.0);
        let mut count = |_: &mut Newton, _: &[Pose<f64>], step: &mut Step| {
            let length = longest(step);
            halvings += usize::from(length < VANISHED && (length / last_length - 0.5).abs() < SLIVER);
            last_length = length;
            1.0
        };
        std::mem::swap(&mut newton.offsets, &mut self.offsets[usize::from(is_under_way)]);
        let error = newton.correct(part, block, &mut self.poses, Effort::PATIENT, &mut count).error;
        std::mem::swap(&mut newton.offsets, &mut self.offsets[usize::from(is_under_way)]);
        let is_isolated = self.distance(block) < SLIVER * pushed;
        block.nodes.iter().for_each(|node| self.poses[node] = self.start[node]);
        Finding { has_double_root: halvings >= HALVINGS && error <= part.tolerance, is_isolated }
    }
}
