//! Moves a block along its relations, towards where some of its objects are wanted.
//!
//! The cost is each such object's weight times its squared distance from there, and the springs. A step is Gauss-Newton's
//! for that cost among the first-order motions, and is then corrected.

use super::Part;
use super::continuation::{AIM, Ending, MOST_TRIES, Trial, follow};
use super::form::Form;
use super::metric::Weight;
use super::newton::{Block, Effort, LOOSE_DAMPING, Newton};
use super::proportions::{MOST_STRAIN, ROUNDING};
use super::step::{Step, add_scaled, dot, largest, scaled};
use crate::engine::equations::Node;
use crate::model::geometry::displacement::Displacement;
use crate::model::geometry::{Freedom, Pose};

/// As objects times tries, about a frame's worth. Wherever the tries end is a solution.
const FRAME_WORK: usize = 10_000;

fn most_tries(block: &Block) -> usize {
    (FRAME_WORK / block.nodes.len()).clamp(2, MOST_TRIES)
}

/// Whether a descent may run out of time.
pub fn is_large(block: &Block) -> bool {
    most_tries(block) < MOST_TRIES / 2
}

/// How closely to go about it.
#[derive(Clone, Copy)]
pub struct Care {
    /// A factorisation serves until something has turned by this many radians.
    pub stale_turn: f64,
    /// A step that moves nothing this far is not taken.
    pub least_move: f64,
    /// Nor is one that a smaller force asks for.
    pub least_force: f64,
    /// It tries shorter steps when one fails.
    pub is_persistent: bool,
    /// It spends factorisations on saving a step.
    pub renews_factor: bool,
    /// The error that a step may leave.
    pub tolerance: f64,
}

impl Care {
    /// To the last digits.
    pub fn exact(tolerance: f64) -> Self {
        Self { stale_turn: 0.0, least_move: 0.0, least_force: 0.0, is_persistent: true, renews_factor: true, tolerance }
    }
}

pub struct Descent {
    pub newton: Newton,
    pub poses: Vec<Pose<f64>>,
    /// The same, but for the block while a step is tried.
    trial: Vec<Pose<f64>>,
    /// Since the last factorisation.
    turned: f64,
    /// The share of Gauss-Newton's step to try next.
    pub pace: f64,
}

/// Where each of a block's objects is wanted, if anywhere.
pub type Wanted<'a> = &'a dyn Fn(Node) -> Option<Pose<f64>>;

impl Descent {
    pub fn new(newton: Newton, poses: Vec<Pose<f64>>) -> Self {
        Self { newton, trial: poses.clone(), poses, turned: f64::INFINITY, pace: 1.0 }
    }

    /// For another block, or after `poses` have been changed.
    pub fn restart(&mut self) {
        (self.turned, self.pace) = (f64::INFINITY, 1.0);
    }

    pub fn change_poses(&mut self, change: impl FnOnce(&mut [Pose<f64>])) {
        change(&mut self.poses);
        self.trial.clone_from(&self.poses);
    }

    /// The cost at `trial`, and half its downhill slope. Each wanted line or plane first has its anchor slid to where
    /// it is nearest to the wanted one.
    fn cost(&mut self, part: &Part, block: &Block, wanted: Wanted) -> (f64, Step) {
        let mut cost = 0.0;
        let mut force = vec![[0.0; 4]; block.nodes.len()];
        for (&node, force) in block.nodes.iter().zip(&mut force) {
            let (Weight::Own { shift, turn }, Some(wanted)) = (self.newton.weights[node], wanted(node)) else {
                continue;
            };
            let chart = part.system.chart(node, &self.trial);
            let pose = &mut self.trial[node];
            let way = chart.step_between(pose, &wanted);
            if part.system.kind(node).has_axis() {
                pose.anchor = wanted.anchor - chart.velocity(&way).anchor;
            }
            cost += shift * ((pose.anchor - wanted.anchor).squared() + (pose.radius - wanted.radius).powi(2));
            cost += turn * (pose.axis - wanted.axis).squared();
            *force = std::array::from_fn(|at| way[at] * if chart.freedom(at) == Freedom::Turn { turn } else { shift });
        }
        for spring in &block.springs {
            let (stretch, slopes) = spring.stretch(&part.drawn, &self.trial);
            cost += stretch * stretch;
            for (&node, slopes) in spring.nodes().iter().zip(slopes) {
                if let Some(place) = self.newton.place(block, node) {
                    add_scaled(&mut force[place..], &[slopes], -stretch);
                }
            }
        }
        (cost, force)
    }

    fn copy(block: &Block, from: &[Pose<f64>], to: &mut [Pose<f64>]) {
        block.nodes.iter().for_each(|node| to[node] = from[node]);
    }

    /// Tries `pace` times the step.
    fn step(&mut self, part: &Part, form: &Form, block: &Block, wanted: Wanted, care: Care, pace: &mut f64) -> Trial {
        self.newton.take(block);
        let (before, force) = self.cost(part, block, wanted);
        Self::copy(block, &self.trial, &mut self.poses);
        if largest(force.as_flattened()) <= care.least_force {
            return Trial::Arrived;
        }
        if self.turned > care.stale_turn {
            self.newton.linearise(part, block, &self.poses);
            self.newton.add_noted_tensions(part, block);
            self.newton.factorise(LOOSE_DAMPING);
            self.turned = 0.0;
        }
        // The damping lets a little of the step leave the relations, in proportion to the forces in them.
        let step = scaled(self.newton.response(&force), LOOSE_DAMPING);
        let changes = self.newton.changes(&step);
        self.newton.note_tensions(part, block, &self.poses, &changes);
        let step = if largest(&changes) > care.tolerance { self.newton.allowed(step, changes) } else { step };
        let promise = dot(&force, &step);
        let strain = |descent: &Self| {
            let relations = descent.newton.of(block);
            part.strain_between(relations, &block.nodes, &Displacement::NONE, &descent.poses, &descent.trial)
        };
        let strain = loop {
            let moves = *pace * largest(step.as_flattened()) > care.least_move;
            if !(moves && *pace * promise > ROUNDING * before) {
                return Trial::Arrived;
            }
            block.apply(part, &mut self.trial, &step, *pace);
            let strain = strain(self);
            if strain.difficulty(MOST_STRAIN) <= 1.0 {
                break strain;
            }
            *pace *= (AIM / strain.difficulty(MOST_STRAIN)).max(f64::EPSILON);
            Self::copy(block, &self.poses, &mut self.trial);
        };
        let effort = Effort {
            has_factor: true,
            contraction: Effort::brief(block).progress,
            renews_factor: care.renews_factor,
            tolerance: care.tolerance,
            ..Effort::brief(block)
        };
        let (was_fresh, rows) = (self.turned == 0.0, self.newton.budget.spent().rows);
        let is_met = self.newton.correct(part, block, &mut self.trial, effort, &mut |_, _, _| 1.0).is_met;
        let gain = before - self.cost(part, block, wanted).0;
        // The step as a multiple of the one to the least of the parabola through what was promised and what was gained.
        let overshoot = 2.0 - gain / (promise * *pace);
        if is_met && gain > 0.0 && form.holds(part, &self.poses, &self.trial) {
            Self::copy(block, &self.trial, &mut self.poses);
            self.turned += strain.turn.max(strain.shortening).max(f64::MIN_POSITIVE);
            return Trial::Taken(strain.difficulty(MOST_STRAIN).max(AIM * overshoot));
        }
        Self::copy(block, &self.poses, &mut self.trial);
        if !was_fresh || self.newton.budget.spent().rows > rows {
            self.turned = f64::INFINITY;
        }
        if was_fresh && !care.is_persistent { Trial::Arrived } else { Trial::Refused(AIM * overshoot.max(3.0)) }
    }

    /// Says whether it got as near as it can.
    pub fn descend(&mut self, part: &Part, form: &Form, block: &Block, wanted: Wanted, care: Care) -> bool {
        let mut pace = self.pace;
        let ending =
            follow(&mut pace, most_tries(block), &part.watch, |pace| self.step(part, form, block, wanted, care, pace));
        self.pace = pace;
        ending != Ending::OutOfTries
    }
}
