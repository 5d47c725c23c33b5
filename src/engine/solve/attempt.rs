//! One try at meeting some relations: solve from the drawing, and refuse a solution that got there by collapsing.

use super::Part;
use super::newton::Newton;
use super::part::{apart, extent};
use crate::engine::equations::{Node, Relation};
use crate::model::geometry::Pose;
use crate::model::law::{Link, Role};
use crate::model::sketch::LARGEST_NUMBER;
use crate::numeric::Stream;

/// A drawing exactly in line, or exactly square, is a stationary point that a small perturbation gets away from. The last
/// perturbation is hard enough to reach a neighbouring solution.
const PERTURBATIONS: [f64; 3] = [0.0, 0.02, 0.25];
/// With this many relations the hard perturbation is left out, since each try is slow.
const MANY_RELATIONS: usize = 200;
/// A segment at this share of its drawn length is a point, which meets any angle and so solves nothing.
const DEGENERATE: f64 = 1e-5;
/// A segment at this share of its drawn length is suspect, and a more cautious solve is tried.
const NEARLY_DEGENERATE: f64 = 0.3;
/// A length that the drawing misses by this share was changed on purpose.
const RESIZED: f64 = 0.5;
/// A drawing that stalls at this many times its size is started again in new units, up to so many times.
const OUTGROWN: f64 = 4.0;
const MOST_FRESH_STARTS: usize = 4;

pub struct Attempt {
    pub poses: Vec<Pose<f64>>,
    pub met: bool,
}

impl Part {
    /// Solves from the drawing. If that fails, the poses are those of the least squares.
    pub fn attempt(&self, relations: &[Relation]) -> Attempt {
        if self.meets(relations, &self.drawn) {
            return Attempt { poses: self.drawn.clone(), met: true };
        }
        let attempt = self.attempt_nearby(relations);
        let onward = if attempt.met { None } else { self.press_on(relations, &attempt.poses) };
        onward.map_or(attempt, |poses| Attempt { poses, met: true })
    }

    pub(super) fn must_turn(&self, relations: &[Relation]) -> bool {
        relations.iter().any(|relation| relation.law.is_angular() && self.violation(relation, &self.drawn) > 1.0)
    }

    /// A drawing that grows out of its own units, as a thin taper does, stalls on the way. It then starts again from
    /// where it got to, in new units, for as long as that makes it grow further.
    fn press_on(&self, relations: &[Relation], stalled: &[Pose<f64>]) -> Option<Vec<Pose<f64>>> {
        let mut poses = stalled.to_vec();
        let mut size = extent(&self.drawn);
        for _ in 0..MOST_FRESH_STARTS {
            if extent(&poses) < OUTGROWN * size {
                break;
            }
            size = extent(&poses);
            self.restore_pinned(relations, &mut poses);
            let fresh = Self::new(&self.system, relations, &poses, size, &self.watch);
            let mut reached = fresh.drawn.clone();
            let mut newton = Newton::new(&fresh, &fresh.system.relations, &[], &reached);
            newton.continuation(&mut reached);
            newton.levenberg_marquardt(&mut reached, 0.0);
            fresh.write_back(&reached, &mut poses);
            let is_degenerate = self.sides.iter().any(|pair| self.shrank(pair, &poses, DEGENERATE));
            if self.is_in_range(relations, &poses) && self.meets(relations, &poses) && !is_degenerate {
                return Some(poses);
            }
        }
        None
    }

    /// Puts each object that these relations pin back where it is drawn.
    pub(super) fn restore_pinned(&self, relations: &[Relation], poses: &mut [Pose<f64>]) {
        for pin in relations.iter().filter(|relation| relation.law.role() == Role::Pin) {
            poses[pin.operands()[0]] = self.drawn[pin.operands()[0]];
        }
    }

    /// Whether a sketch can hold the poses, and no circle has shrunk to a point, which would touch anything.
    pub(super) fn is_in_range(&self, relations: &[Relation], poses: &[Pose<f64>]) -> bool {
        let asked = relations.iter().filter_map(|relation| self.length(relation)).filter(|&length| length > 0.0);
        let shortest = std::cell::LazyCell::new(|| asked.fold(f64::INFINITY, f64::min));
        poses.iter().zip(&self.drawn).all(|(pose, drawn)| {
            let is_open = pose.radius >= DEGENERATE * drawn.radius || pose.radius >= DEGENERATE * *shortest;
            is_open && (pose.anchor * self.unit + self.center).largest().max(pose.radius * self.unit) < LARGEST_NUMBER
        })
    }

    fn attempt_nearby(&self, relations: &[Relation]) -> Attempt {
        let turning = self.must_turn(relations);
        let mut newton = Newton::new(self, relations, if turning { &self.sides } else { &[] }, &self.drawn);
        let without_turning = std::cell::LazyCell::new(|| {
            self.attempt(
                &relations.iter().filter(|relation| !self.must_turn(&[**relation])).copied().collect::<Vec<_>>(),
            )
        });

        let mut rng = Stream::Restart.rng();
        let mut first = None;
        let perturbations = if relations.len() < MANY_RELATIONS { &PERTURBATIONS[..] } else { &PERTURBATIONS[..2] };
        for &perturbation in perturbations {
            let mut poses = if perturbation == 0.0 {
                self.drawn.clone()
            } else {
                self.perturbed(&self.drawn, perturbation, &mut rng)
            };
            newton.linearise(&poses);
            newton.continuation(&mut poses);
            newton.levenberg_marquardt(&mut poses, 0.0);
            self.regularise_by_tension(relations, &mut poses);
            if self.is_nearly_degenerate(relations, &poses) && !self.is_resized(relations) {
                let mut cautious = self.drawn.clone();
                if self.project(relations, &mut cautious) && !self.is_nearly_degenerate(relations, &cautious) {
                    poses = cautious;
                }
            }
            let degenerate = |pair: &[Node; 2]| {
                self.shrank(pair, &poses, DEGENERATE) && !self.shrank(pair, &without_turning.poses, DEGENERATE)
            };
            if self.is_in_range(relations, &poses)
                && self.meets(relations, &poses)
                && !(turning && self.sides.iter().any(degenerate))
            {
                return Attempt { poses, met: true };
            }
            first.get_or_insert(poses);
        }
        Attempt { poses: first.unwrap_or_default(), met: false }
    }

    /// After a large change of a length, short segments are what was asked for.
    fn is_resized(&self, relations: &[Relation]) -> bool {
        let error = |relation| self.system.error(relation, &self.drawn, &self.drawn);
        relations.iter().any(|relation| self.length(relation).is_some_and(|length| error(relation) > RESIZED * length))
    }

    pub(super) fn is_nearly_degenerate(&self, relations: &[Relation], poses: &[Pose<f64>]) -> bool {
        let equalities = relations.iter().filter(|relation| relation.law.link() == Link::Lengths);
        let mut pairs = equalities.flat_map(|relation| relation.operands().as_chunks().0).chain(&self.sides);
        pairs.any(|pair| self.shrank(pair, poses, NEARLY_DEGENERATE))
    }

    fn shrank(&self, &ends: &[Node; 2], poses: &[Pose<f64>], share: f64) -> bool {
        apart(poses, ends) < share * apart(&self.drawn, ends).min(1.0)
    }
}
