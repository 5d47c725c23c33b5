//! Which way round a `Parallel`, `Perpendicular`, `Horizontal` or `Vertical` is met.
//!
//! Each may be met either way, and is lowered by the smaller turn from the drawing. But a stated angle can ask for the
//! other way, and then the one that merely agrees with it must follow.

use super::{Relation, System};
use crate::model::geometry::Dimension;
use crate::model::law::Law;
use std::f64::consts::{FRAC_PI_2, PI};

/// Sums of angles agree to this, in radians.
const SAME_ANGLE: f64 = 1e-9;

/// Axes whose angles to each other are known, as trees.
struct Bearings {
    parents: Vec<usize>,
    /// The turn from the parent's axis to this one's.
    turns: Vec<f64>,
    sizes: Vec<usize>,
}

impl Bearings {
    /// The root, and the turn from its axis.
    fn find(&self, mut index: usize) -> (usize, f64) {
        let mut turn = 0.0;
        while self.parents[index] != index {
            turn += self.turns[index];
            index = self.parents[index];
        }
        (index, turn)
    }

    /// Notes the turn from one axis to another. If that was known already, gives how far the known one is past it.
    fn join(&mut self, from: usize, to: usize, turn: f64) -> Option<f64> {
        let (first, to_first) = self.find(from);
        let (second, to_second) = self.find(to);
        let between_roots = to_first + turn - to_second;
        if first == second {
            return Some(-between_roots);
        }
        let (root, child, turn) = if self.sizes[first] >= self.sizes[second] {
            (first, second, between_roots)
        } else {
            (second, first, -between_roots)
        };
        self.parents[child] = root;
        self.turns[child] = turn;
        self.sizes[root] += self.sizes[child];
        None
    }
}

/// The turn from the first axis to the second, if the law sets one, and the same law the other way round.
fn turn_of(law: Law, dimension: Dimension) -> Option<(f64, Law)> {
    if let Law::Parallel { opposed } = law {
        return Some((if opposed { PI } else { 0.0 }, Law::Parallel { opposed: !opposed }));
    }
    // In space, other angles do not add up.
    if dimension == Dimension::Three {
        return None;
    }
    if let Law::Perpendicular { clockwise } = law {
        return Some((if clockwise { -FRAC_PI_2 } else { FRAC_PI_2 }, Law::Perpendicular { clockwise: !clockwise }));
    }
    if let Law::Angle(radians) = law { Some((radians, law)) } else { None }
}

impl System {
    /// Reverses each relation that is not `stated` and is exactly half a turn from what those before it come to.
    pub(super) fn follow_stated_angles(&mut self, is_stated: impl Fn(&Relation) -> bool) {
        let size = self.size();
        let mut bearings = Bearings { parents: (0..size).collect(), turns: vec![0.0; size], sizes: vec![1; size] };
        for stated_now in [true, false] {
            for relation in self.relations.iter_mut().filter(|relation| is_stated(relation) == stated_now) {
                let Some((turn, reversed)) = turn_of(relation.law, self.dimension) else { continue };
                let past = bearings.join(relation.operands()[0].index(), relation.operands()[1].index(), turn);
                if !stated_now && past.is_some_and(|past| (past.rem_euclid(2.0 * PI) - PI).abs() < SAME_ANGLE) {
                    relation.law = reversed;
                }
            }
        }
    }
}
