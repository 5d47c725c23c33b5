//! Newton's method for equations that may be too few or too many: each step is the shortest that meets them to first
//! order, so what is free stays near the drawing.
//!
//! [`Newton::continuation`] covers the distance in steps so short that nothing flips. [`Newton::levenberg_marquardt`] then converges.

use super::Part;
use super::step::{MOST_STRAIN, Step, stepped};
use crate::engine::equations::{Node, Relation};
use crate::model::geometry::Pose;
use crate::model::law::Law;
use crate::model::sketch::ConstraintId;
use crate::numeric::{Ldl, SparseRows};

// Errors are sums of squared residuals, in a part's own unit.

/// An error that leaves nothing to gain.
pub const CONVERGED: f64 = 1e-24;
/// An error that is only the rounding of floats.
const ROUNDING_ERROR: f64 = 1e-29;
/// Above this error no relation can count as met, so that is not asked.
const NEARLY_MET: f64 = 1e-14;
/// Lines and planes cost this much to move, against one for a point, so that they follow their points.
pub const AXIS_WEIGHT: f64 = 0.1;
/// A guarded segment of unit length is this many times as stiff as a point is heavy.
const GUARD_STIFFNESS: f64 = 10.0;
/// A guard grows no stiffer below this squared length, which keeps the matrix in range.
const SHORTEST_GUARD: f64 = 1e-5;

/// Enough to factor redundant equations, and too little to bend the path.
const PATH_DAMPING: f64 = 1e-9;
/// At the most strain, this many steps turn a bar round nine times.
const MOST_PATH_STEPS: usize = 400;
/// A path that stalls or drifts this often has met a fold, and is left to `levenberg_marquardt`.
const MOST_SETBACKS: usize = 12;
/// A step that covers less than this share of the way has stalled.
const STALLED_SHARE: f64 = 1e-9;

const MOST_DAMPED_STEPS: usize = 300;
/// Damping runs from where a step is Newton's own to where it is too short to matter.
const LEAST_DAMPING: f64 = 1e-11;
const MOST_DAMPING: f64 = 1e4;
const DAMPING_FACTOR: f64 = 30.0;
/// Less damping than this changes a failed step too little to be worth a try.
const DAMPING_AFTER_FAILURE: f64 = 1e-7;
/// Caution stops growing at this error, or a rough drawing would hardly move.
const MOST_CAUTIOUS_ERROR: f64 = 1e-2;
/// After `MOST_SLOW_STEPS` in a row that each gain less than this share, the least squares are reached.
const SLOW_GAIN: f64 = 1e-5;
const MOST_SLOW_STEPS: usize = 4;
/// Only keeps the matrix regular; the tension does the damping.
const TAUT_DAMPING: f64 = 1e-14;

pub struct Newton<'a> {
    part: &'a Part,
    relations: &'a [Relation],
    /// Segments whose lengths resist change, the more so the shorter they get.
    guarded: &'a [[Node; 2]],
    rows: SparseRows<f64>,
    values: Vec<f64>,
    equations: usize,
    ldl: Ldl<f64>,
}

pub fn squares(values: &[f64]) -> f64 {
    values.iter().map(|value| value * value).sum()
}

impl<'a> Newton<'a> {
    pub fn new(part: &'a Part, relations: &'a [Relation], guarded: &'a [[Node; 2]], poses: &[Pose<f64>]) -> Self {
        let rows = part.system.empty_rows();
        let equations = part.system.equations(relations);
        let ldl = Ldl::new(Default::default(), &part.watch);
        let mut newton = Self { part, relations, guarded, rows, values: Vec::new(), equations, ldl };
        newton.linearise(poses);
        newton.ldl = part.ldl(&newton.rows);
        newton
    }

    pub fn linearise(&mut self, poses: &[Pose<f64>]) {
        self.rows.clear();
        self.values.clear();
        let guards =
            self.guarded.iter().map(|pair| Relation::new(Law::PointDistance(0.0), pair, ConstraintId::UNLISTED));
        for relation in self.relations.iter().copied().chain(guards) {
            self.part.system.linearise(&relation, (poses, &self.part.drawn), &mut self.rows, &mut self.values);
        }
    }

    fn factor(&mut self, damping: f64) {
        let values = &self.values;
        let equations = self.equations;
        let system = &self.part.system;
        let weight = |row: usize| {
            if row < equations { 1.0 } else { damping * GUARD_STIFFNESS / values[row].powi(2).max(SHORTEST_GUARD) }
        };
        self.ldl.factor(&self.rows, weight, |block, _| {
            damping * if system.kind(Node::at(block)).has_axis() { AXIS_WEIGHT } else { 1.0 }
        });
    }

    /// Factorises with a weight for each guarded segment, and one for each freedom of each object.
    pub fn factor_with(&mut self, guard: impl Fn(usize) -> f64, freedom: impl Fn(usize, usize) -> f64) {
        let equations = self.equations;
        self.ldl.factor(&self.rows, |row| row.checked_sub(equations).map_or(1.0, &guard), freedom);
    }

    /// What these tensions in the guarded segments come to at the objects.
    pub fn guard_forces(&self, tensions: impl Iterator<Item = f64>) -> Step {
        self.rows.combine(std::iter::repeat_n(0.0, self.equations).chain(tensions))
    }

    /// The sum of squares by which a step changes the residuals, to first order.
    pub fn leak(&self, step: &Step) -> f64 {
        (0..self.equations).map(|row| self.rows.row_times(row, step).powi(2)).sum()
    }

    /// The step by which the last factorisation answers a force.
    pub fn response(&self, mut force: Step) -> Step {
        self.ldl.solve(&mut force, || 0.0);
        force
    }

    /// The shortest step that takes `excess` away from the residuals.
    fn step(&self, excess: impl Iterator<Item = f64>) -> Step {
        self.response(self.rows.combine(excess.take(self.equations).map(|value| -value)))
    }

    /// Shrinks all residuals together, which is the path that many small edits would take.
    pub fn continuation(&mut self, poses: &mut Vec<Pose<f64>>) {
        let mut allowed = self.values[..self.equations].to_vec();
        let mut setbacks = 0;
        for _ in 0..MOST_PATH_STEPS {
            self.factor(PATH_DAMPING);
            let correction = self.step(self.values.iter().zip(&allowed).map(|(value, allowed)| value - allowed));
            let advance = self.step(allowed.iter().copied());
            let drift = self.part.strain(self.relations, poses, &correction);
            let strain = self.part.strain(self.relations, poses, &advance);
            let share = if drift > MOST_STRAIN / 2.0 { 0.0 } else { (MOST_STRAIN / strain).min(1.0) };
            setbacks += usize::from(share < STALLED_SHARE || drift > MOST_STRAIN / 4.0);
            if setbacks > MOST_SETBACKS || !(drift + strain).is_finite() || self.part.watch.has_stopped() {
                return;
            }
            let calm = (MOST_STRAIN / drift).min(1.0);
            let step: Step = correction
                .iter()
                .zip(&advance)
                .map(|(back, on)| std::array::from_fn(|i| back[i] * calm + on[i] * share))
                .collect();
            *poses = stepped(&self.part.system, poses, &step, 1.0);
            self.linearise(poses);
            if share == 1.0 {
                return;
            }
            for value in &mut allowed {
                *value *= 1.0 - share;
            }
        }
    }

    /// Levenberg-Marquardt, to a solution or to the least squares.
    ///
    /// Equations that a theorem makes redundant are independent just off their solutions, where a bare step would
    /// meet them by shrinking the figure to a point. Damping by `caution` times the squared error prevents that.
    pub fn levenberg_marquardt(&mut self, poses: &mut Vec<Pose<f64>>, caution: f64) {
        let mut damping = LEAST_DAMPING;
        let mut slow = 0;
        for _ in 0..MOST_DAMPED_STEPS {
            let error = squares(&self.values[..self.equations]);
            if error < ROUNDING_ERROR
                || slow >= MOST_SLOW_STEPS
                || damping > MOST_DAMPING
                || self.part.watch.has_stopped()
            {
                return;
            }
            self.factor(damping.max(caution * error.min(MOST_CAUTIOUS_ERROR)));
            let step = self.step(self.values.iter().copied());
            let share = (MOST_STRAIN / self.part.strain(self.relations, poses, &step)).min(1.0);
            let trial = stepped(&self.part.system, poses, &step, share);
            let after = squares(&self.part.residuals(self.relations, &trial));
            let was_met = error < NEARLY_MET && self.part.meets(self.relations, poses);
            if after < error {
                *poses = trial;
                self.linearise(poses);
                slow = if after > error * (1.0 - SLOW_GAIN) { slow + 1 } else { 0 };
                // A step cut short points along a weak direction, and only more damping turns it downhill.
                damping =
                    if share < 0.1 { damping * DAMPING_FACTOR } else { (damping / DAMPING_FACTOR).max(LEAST_DAMPING) };
            } else {
                damping = (damping * DAMPING_FACTOR).max(DAMPING_AFTER_FAILURE);
            }
            // Once the relations are met, go on only while that is quick.
            if was_met && after > 0.3 * error {
                return;
            }
        }
    }
}

impl Part {
    /// Pulls a chain of bars straight. There the solution is a double root, which plain steps approach ever more
    /// slowly. Resisting each bar's turn by the tension, as a string does, keeps the pace steady. It also stops a long
    /// loose chain from buckling as it is shortened.
    pub fn regularise_by_tension(&self, relations: &[Relation], poses: &mut Vec<Pose<f64>>) {
        let length =
            |relation: &Relation| if let Law::PointDistance(length) = relation.law { Some(length) } else { None };
        let bars = || relations.iter().filter_map(|relation| Some((relation, length(relation)?)));
        let mut error = squares(&self.residuals(relations, poses));
        if error < CONVERGED || bars().count() < 3 {
            return;
        }
        let turns = bars().map(|(bar, _)| Relation::new(Law::Coincide, bar.operands(), bar.constraint));
        let all: Vec<Relation> = relations.iter().copied().chain(turns).collect();
        let mut newton = Newton::new(self, &all, &[], poses);
        let equations = self.system.equations(relations);
        let lengths = bars().map(|(_, length)| length).collect::<Vec<_>>();
        let mut trial = poses.clone();
        let mut stalls = 0;
        while error >= CONVERGED && stalls < MOST_SLOW_STEPS && !self.watch.has_stopped() {
            let values = &newton.values[..equations];
            let tension = values.iter().fold(0.0, |most, value| value.abs().max(most));
            let turn = |row: usize| tension / lengths[row / self.system.dimension.coordinates()];
            newton.ldl.factor(&newton.rows, |row| row.checked_sub(equations).map_or(1.0, turn), |_, _| TAUT_DAMPING);
            let step = newton.step(values.iter().copied());
            trial =
                stepped(&self.system, &trial, &step, (MOST_STRAIN / self.strain(relations, &trial, &step)).min(1.0));
            newton.linearise(&trial);
            let after = squares(&newton.values[..equations]);
            stalls = if after < 0.8 * error { 0 } else { stalls + 1 };
            if after < error {
                error = after;
                *poses = trial.clone();
            }
        }
    }

    /// Brings `poses`, which nearly meet the relations, onto them.
    pub fn project(&self, relations: &[Relation], poses: &mut Vec<Pose<f64>>) -> bool {
        if !relations.is_empty() {
            Newton::new(self, relations, &[], poses).levenberg_marquardt(poses, 1.0);
        }
        self.meets(relations, poses)
    }
}
