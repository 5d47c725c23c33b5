//! Slides a solution along the constraints to where it is nearest to the drawing.
//!
//! Newton's steps end at some solution, and which one depends on how the constraints are worded: a redundant one can
//! send them far along a freedom. The cost here is stated in the objects alone, so its least is the same for any
//! wording. Each step is Gauss-Newton's for that cost among the first-order motions, and is then projected back.

use super::Part;
use super::newton::{CONVERGED, Newton, squares};
use super::part::{apart, extent};
use super::step::{MOST_STRAIN, Step, stepped};
use crate::engine::equations::{Node, Relation};
use crate::model::geometry::{Freedom, Pose};
use crate::numeric::{Field, Vec3};

/// The cost's weight against the constraints': small enough for a step to keep to them, and well above rounding.
const SOFTNESS: f64 = 1e-8;
/// Turning a segment a quarter turn changes its length by about one part in this, for each point that goes with it.
const LENGTH_STIFFNESS: f64 = 400.0;
/// In radians. A slighter turn is the tidying of a rough drawing, and shortens a segment by a hundredth at most. One
/// that is clearly larger stays large wherever the solution slides to.
const SLIGHT_TURN: f64 = 0.15;
const CLEAR_TURN: f64 = 0.6;
/// A line or plane costs this much to move, against one for a point.
const HOST_WEIGHT: f64 = 0.1;
/// A line that its points determine costs nothing. This only keeps the matrix regular.
const FOLLOWER_WEIGHT: f64 = 1e-4;
/// A segment drawn shorter than this has no length to keep.
const SHORTEST_KEPT: f64 = 1e-6;
/// A step that promises less than this share of the cost is lost in its rounding.
const LEAST_PROMISE: f64 = 1e-14;
/// So many failed steps in a row mean that the motion exists only to first order.
const MOST_FAILURES: usize = 4;
/// The steps allowed, and their number times the objects. Wherever they end is a solution.
const MOST_STEPS: usize = 80;
const MOST_WORK: usize = 30_000;

struct Cost<'a> {
    part: &'a Part,
    /// The segments that keep their lengths.
    kept: &'a [[Node; 2]],
    /// By node.
    is_follower: Vec<bool>,
    /// The squared distance at which a turn is felt. It does not depend on the part's unit, as that does on the wording.
    lever: f64,
}

impl<'a> Cost<'a> {
    fn new(part: &'a Part, kept: &'a [[Node; 2]]) -> Self {
        let mut is_follower = vec![false; part.drawn.len()];
        for line in &part.lines_of_segments {
            is_follower[line] = true;
        }
        Self { part, kept, is_follower, lever: extent(&part.drawn).powi(2) / part.drawn.len() as f64 }
    }

    /// For a shift or a change of radius, and for a turn.
    fn weights(&self, node: Node) -> [f64; 2] {
        match self.part.system.kind(node).has_axis() {
            false => [1.0, 1.0],
            true if self.is_follower[node] => [FOLLOWER_WEIGHT; 2],
            true => [HOST_WEIGHT, HOST_WEIGHT * self.lever],
        }
    }

    /// The move that would take each object back to the drawing.
    fn way_back(&self, poses: &[Pose<f64>]) -> Step {
        let mut step = vec![[0.0; 4]; poses.len()];
        for node in self.part.system.objects().filter(|node| !self.is_follower[node]) {
            step[node] = self.part.system.chart(node, poses).step_between(&poses[node], &self.part.drawn[node]);
        }
        step
    }

    /// How far the segment is stretched, and how fast that grows with its length. By the logarithm, no segment
    /// collapses, and one that must grow a thousandfold does not outweigh all else.
    fn stretch(&self, poses: &[Pose<f64>], segment: [Node; 2]) -> (f64, f64) {
        let drawn = apart(&self.part.drawn, segment);
        let ratio = (apart(poses, segment) / drawn).max(SHORTEST_KEPT);
        (drawn * ratio.ln(), ratio.recip())
    }

    fn at(&self, poses: &[Pose<f64>]) -> f64 {
        let mut cost = 0.0;
        for node in self.part.system.objects().filter(|node| !self.is_follower[node]) {
            let [of_shift, of_turn] = self.weights(node);
            cost += of_shift * (poses[node].anchor - self.part.drawn[node].anchor).squared();
            cost += of_shift * (poses[node].radius - self.part.drawn[node].radius).powi(2);
            cost += of_turn * (poses[node].axis - self.part.drawn[node].axis).squared();
        }
        cost + self.kept.iter().map(|&segment| LENGTH_STIFFNESS * self.stretch(poses, segment).0.powi(2)).sum::<f64>()
    }

    /// Slides each anchor within its line or plane to where it is nearest to the drawn one.
    fn reanchor(&self, poses: &mut [Pose<f64>]) {
        let way_back = self.way_back(poses);
        for node in self.part.system.objects() {
            if self.part.system.kind(node).has_axis() && !self.is_follower[node] {
                let across: Vec3 = self.part.system.chart(node, poses).velocity(&way_back[node]).anchor;
                poses[node].anchor = self.part.drawn[node].anchor - across;
            }
        }
    }

    /// The best first-order step, and the fall in the cost that it promises. `newton` is linearised at `poses`.
    fn descent(&self, newton: &mut Newton, poses: &[Pose<f64>]) -> (Step, f64) {
        let stretches: Vec<(f64, f64)> = self.kept.iter().map(|&segment| self.stretch(poses, segment)).collect();
        let weight = |block: usize, freedom: usize| {
            let turns = self.part.system.chart(Node::at(block), poses).freedom(freedom) == Freedom::Turn;
            SOFTNESS * self.weights(Node::at(block))[usize::from(turns)]
        };
        let stiffness = SOFTNESS * LENGTH_STIFFNESS;
        newton.factor_with(|guard| stiffness * stretches[guard].1.powi(2), weight);
        let mut force = newton.guard_forces(stretches.iter().map(|(stretch, slope)| -stiffness * stretch * slope));
        for (block, (force, back)) in force.iter_mut().zip(self.way_back(poses)).enumerate() {
            for (freedom, (force, back)) in force.iter_mut().zip(back).enumerate() {
                *force += weight(block, freedom) * back;
            }
        }
        let step = newton.response(force.clone());
        // What the step gains by leaving the constraints is lost again on the way back.
        let promise = (f64::dot(force.as_flattened(), step.as_flattened()) - newton.leak(&step)) / SOFTNESS;
        (step, promise)
    }
}

impl Part {
    /// `poses` meet the relations, and still do afterwards. Segments keep their lengths if an angle turned one far.
    pub fn slide_to_nearest(&self, relations: &[Relation], poses: &mut Vec<Pose<f64>>) {
        if relations.len() < self.system.relations.len() {
            // An object that none of these relations holds has not moved, and has no place in their matrix.
            let held = self.narrowed(relations);
            let mut own: Vec<Pose<f64>> = held.ids.iter().map(|node| poses[node]).collect();
            held.slide_to_nearest(&held.system.relations, &mut own);
            poses.clone_from(&self.drawn);
            for (node, pose) in held.ids.iter().zip(own) {
                poses[node] = pose;
            }
            return;
        }
        let mut kept = if self.must_turn(relations) { self.segments.clone() } else { Vec::new() };
        kept.retain(|&segment| apart(&self.drawn, segment) > SHORTEST_KEPT);
        // Whether the turn is slight is read at the nearest solution, where no wording has a say in it.
        if self.largest_turn(&kept, poses) < CLEAR_TURN {
            self.slide(relations, &[], poses);
        }
        if self.largest_turn(&kept, poses) > SLIGHT_TURN {
            self.slide(relations, &kept, poses);
        }
    }

    fn largest_turn(&self, segments: &[[Node; 2]], poses: &[Pose<f64>]) -> f64 {
        let turn = |[from, to]: &[Node; 2]| {
            let [drawn, now] = [&self.drawn[..], poses].map(|poses| poses[to].anchor - poses[from].anchor);
            drawn.cross(now).length().atan2(drawn.dot(now))
        };
        segments.iter().map(turn).fold(0.0, f64::max)
    }

    fn slide(&self, relations: &[Relation], kept: &[[Node; 2]], poses: &mut Vec<Pose<f64>>) {
        let cost = Cost::new(self, kept);
        let mut newton = Newton::new(self, relations, kept, poses);
        // At a double root the tolerance would let the drawing sag towards where it was.
        let most_error = squares(&self.residuals(relations, poses)).max(CONVERGED);
        let was_nearly_degenerate = self.is_nearly_degenerate(relations, poses);
        cost.reanchor(poses);
        let mut pace: f64 = 1.0;
        let mut failures = 0;
        for _ in 0..(MOST_WORK / poses.len()).min(MOST_STEPS) {
            newton.linearise(poses);
            let before = cost.at(poses);
            let (step, promise) = cost.descent(&mut newton, poses);
            if promise.is_nan() || promise <= LEAST_PROMISE * before || self.watch.has_stopped() {
                return;
            }
            let share = pace.min(MOST_STRAIN / self.strain(relations, poses, &step));
            let mut trial = stepped(&self.system, poses, &step, share);
            newton.linearise(&trial);
            newton.levenberg_marquardt(&mut trial, 1.0);
            cost.reanchor(&mut trial);
            let gain = before - cost.at(&trial);
            let is_solution = squares(&self.residuals(relations, &trial)) <= most_error
                && self.meets(relations, &trial)
                && (was_nearly_degenerate || !self.is_nearly_degenerate(relations, &trial));
            if is_solution && gain > 0.0 {
                *poses = trial;
                failures = 0;
                // The least of the parabola through what was promised and what was gained.
                let bend = 2.0 * promise * share - gain;
                pace =
                    if bend > 0.0 { (promise * share * share / bend).min(2.0 * share.max(pace)) } else { 2.0 * pace };
            } else {
                failures += 1;
                pace = share / 4.0;
                if failures == MOST_FAILURES {
                    return;
                }
            }
        }
    }
}
