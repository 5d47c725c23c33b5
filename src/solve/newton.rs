//! Damped minimum-norm steps, kept short enough that nothing flips.

use super::Part;
use crate::algebra::{Ldl, SparseRows, Stream};
use crate::equations::{Node, Relation, System};
use crate::geometry::Pose;
use crate::law::{Law, Link};
use crate::sketch::{ConstraintId, LARGEST_NUMBER};

pub type Step = Vec<[f64; 4]>;

const LEAST_DAMPING: f64 = 1e-11;
/// A sum of squared residuals that leaves nothing to gain.
const CONVERGED: f64 = 1e-24;

/// No step turns anything by more than this many radians, or shortens it by more than this share.
pub const MOST_STRAIN: f64 = 0.15;

pub struct Attempt {
    pub poses: Vec<Pose<f64>>,
    pub met: bool,
}

struct Newton<'a> {
    part: &'a Part,
    relations: &'a [Relation],
    /// Segments whose lengths resist change, the more so the shorter they get.
    guarded: &'a [[Node; 2]],
    rows: SparseRows<f64>,
    values: Vec<f64>,
    equations: usize,
    ldl: Ldl<f64>,
}

pub fn stepped(system: &System, poses: &[Pose<f64>], step: &[[f64; 4]], share: f64) -> Vec<Pose<f64>> {
    let moved = |(index, pose): (usize, &Pose<f64>)| {
        pose.moved(&system.chart(Node::at(index), poses), &step[index].map(|value| value * share))
    };
    poses.iter().enumerate().map(moved).collect()
}

fn squares(values: &[f64]) -> f64 {
    values.iter().map(|value| value * value).sum()
}

impl<'a> Newton<'a> {
    fn new(part: &'a Part, relations: &'a [Relation], guarded: &'a [[Node; 2]], poses: &[Pose<f64>]) -> Self {
        let (rows, equations) = (part.system.empty_rows(), part.system.equations(relations));
        let ldl = Ldl::for_pattern(&SparseRows::new(Vec::new()));
        let mut newton = Self { part, relations, guarded, rows, values: Vec::new(), equations, ldl };
        newton.linearise(poses);
        newton.ldl = Ldl::for_pattern(&newton.rows);
        newton
    }

    fn linearise(&mut self, poses: &[Pose<f64>]) {
        self.rows.clear();
        self.values.clear();
        let guards =
            self.guarded.iter().map(|pair| Relation::new(Law::PointDistance(0.0), pair, ConstraintId::UNLISTED));
        for relation in self.relations.iter().copied().chain(guards) {
            self.part.system.linearise(&relation, (poses, &self.part.drawn), &mut self.rows, &mut self.values);
        }
    }

    fn factor(&mut self, damping: f64) {
        let (values, equations, system) = (&self.values, self.equations, &self.part.system);
        let weight = |row: usize| if row < equations { 1.0 } else { damping * 10.0 / values[row].powi(2).max(1e-5) };
        // Lines and planes are light, so that they follow their points.
        self.ldl.factor(&self.rows, weight, |block, _| {
            damping * if system.kind(Node::at(block)).has_axis() { 0.1 } else { 1.0 }
        });
    }

    /// The shortest step that takes `excess` away from the residuals.
    fn step(&self, excess: impl Iterator<Item = f64>) -> Step {
        let mut step = self.rows.combine(excess.take(self.equations).map(|value| -value));
        self.ldl.solve(&mut step, || 0.0);
        step
    }

    /// Shrinks all residuals together, which is the path that many small edits would take.
    fn follow(&mut self, poses: &mut Vec<Pose<f64>>) {
        let mut allowed = self.values[..self.equations].to_vec();
        let mut setbacks = 0;
        for _ in 0..400 {
            self.factor(1e-9);
            let correction = self.step(self.values.iter().zip(&allowed).map(|(value, allowed)| value - allowed));
            let advance = self.step(allowed.iter().copied());
            let (drift, strain) = (
                self.part.strain(self.relations, poses, &correction),
                self.part.strain(self.relations, poses, &advance),
            );
            let share = if drift > MOST_STRAIN / 2.0 { 0.0 } else { (MOST_STRAIN / strain).min(1.0) };
            setbacks += usize::from(share < 1e-9 || drift > MOST_STRAIN / 4.0);
            if setbacks > 12 || !(drift + strain).is_finite() || crate::cancel::requested() {
                return;
            }
            let calm = (MOST_STRAIN / drift).min(1.0);
            let step: Step = correction
                .iter()
                .zip(&advance)
                .map(|(c, a)| std::array::from_fn(|i| c[i] * calm + a[i] * share))
                .collect();
            *poses = stepped(&self.part.system, poses, &step, 1.0);
            self.linearise(poses);
            if share == 1.0 {
                return;
            }
            allowed.iter_mut().for_each(|value| *value *= 1.0 - share);
        }
    }

    /// Levenberg-Marquardt, to a solution or to the least squares.
    ///
    /// Equations that a theorem makes redundant are independent just off their solutions, where a bare step would
    /// meet them by shrinking the figure to a point. Damping by `caution` times the squared error prevents that.
    fn settle(&mut self, poses: &mut Vec<Pose<f64>>, caution: f64) {
        let (mut damping, mut slow) = (LEAST_DAMPING, 0);
        for _ in 0..300 {
            let error = squares(&self.values[..self.equations]);
            if error < 1e-29 || slow >= 4 || damping > 1e4 || crate::cancel::requested() {
                return;
            }
            self.factor(damping.max(caution * error.min(1e-2)));
            let step = self.step(self.values.iter().copied());
            let share = (MOST_STRAIN / self.part.strain(self.relations, poses, &step)).min(1.0);
            let trial = stepped(&self.part.system, poses, &step, share);
            let after = squares(&self.part.residuals(self.relations, &trial));
            let was_met = error < 1e-14 && self.part.meets(self.relations, poses);
            if after < error {
                *poses = trial;
                self.linearise(poses);
                slow = if after > error * (1.0 - 1e-5) { slow + 1 } else { 0 };
                // A step cut short points along a weak direction, and only more damping turns it downhill.
                damping = if share < 0.1 { damping * 30.0 } else { (damping / 30.0).max(LEAST_DAMPING) };
            } else {
                damping = (damping * 30.0).max(1e-7);
            }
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
    fn tauten(&self, relations: &[Relation], poses: &mut Vec<Pose<f64>>) {
        let length =
            |relation: &Relation| if let Law::PointDistance(length) = relation.law { Some(length) } else { None };
        let bars = || relations.iter().filter_map(|relation| Some((relation, length(relation)?)));
        let mut error = squares(&self.residuals(relations, poses));
        if error < CONVERGED || bars().count() < 3 {
            return;
        }
        let turns = bars().map(|(bar, _)| Relation::new(Law::Coincide, bar.operands(), bar.constraint));
        let all: Vec<Relation> = relations.iter().copied().chain(turns).collect();
        let (mut newton, equations) = (Newton::new(self, &all, &[], poses), self.system.equations(relations));
        let (lengths, mut trial, mut stalls) = (bars().map(|bar| bar.1).collect::<Vec<_>>(), poses.clone(), 0);
        while error >= CONVERGED && stalls < 4 && !crate::cancel::requested() {
            let values = &newton.values[..equations];
            let tension = values.iter().fold(0.0, |most, value| value.abs().max(most));
            let turn = |row: usize| tension / lengths[row / self.system.dimension.coordinates()];
            newton.ldl.factor(&newton.rows, |row| row.checked_sub(equations).map_or(1.0, turn), |_, _| 1e-14);
            let step = newton.step(values.iter().copied());
            trial =
                stepped(&self.system, &trial, &step, (MOST_STRAIN / self.strain(relations, &trial, &step)).min(1.0));
            newton.linearise(&trial);
            let after = squares(&newton.values[..equations]);
            stalls = if after < 0.8 * error { 0 } else { stalls + 1 };
            if after < error {
                (error, *poses) = (after, trial.clone());
            }
        }
    }

    pub fn residuals(&self, relations: &[Relation], poses: &[Pose<f64>]) -> Vec<f64> {
        let mut values = Vec::with_capacity(relations.len());
        relations
            .iter()
            .for_each(|relation| self.system.residuals(relation, poses, &self.drawn, |value| values.push(value)));
        values
    }

    /// The largest turn, or relative shortening, that the step causes.
    pub fn strain(&self, relations: &[Relation], poses: &[Pose<f64>], step: &[[f64; 4]]) -> f64 {
        if !step.as_flattened().iter().all(|value| value.is_finite()) {
            return f64::INFINITY;
        }
        let velocity = |index: usize| self.system.chart(Node::at(index), poses).velocity(&step[index]);
        let velocities: Vec<Pose<f64>> = (0..poses.len()).map(velocity).collect();
        let mut most = velocities.iter().map(|velocity| velocity.axis.squared()).fold(0.0, f64::max);
        let mut pair = |ends: &[Node], least: f64| {
            let (a, b) = (ends[0].index(), ends[1].index());
            let (span, change) = (poses[a].anchor - poses[b].anchor, velocities[a].anchor - velocities[b].anchor);
            // Growing flips nothing, so it may go faster.
            let growth = change.dot(span).max(0.0).powi(2) / span.squared().max(1e-200);
            most = most.max((change.squared() - 0.95 * growth) / span.squared().max(least * least));
        };
        for relation in relations {
            match relation.law.link() {
                Link::Strut => pair(relation.operands(), (0.05 * self.length(relation).unwrap_or(0.0)).max(1e-30)),
                Link::Lengths => {
                    for ends in relation.operands().chunks(2) {
                        pair(ends, 0.05);
                    }
                }
                Link::Joint | Link::LiesIn | Link::StandsOff | Link::Between => {}
                Link::Touching | Link::Passing | Link::Axes | Link::Ground => {}
            }
        }
        most.sqrt()
    }

    /// Brings `poses`, which nearly meet the relations, onto them.
    pub fn project(&self, relations: &[Relation], poses: &mut Vec<Pose<f64>>) -> bool {
        if !relations.is_empty() {
            Newton::new(self, relations, &[], poses).settle(poses, 1.0);
        }
        self.meets(relations, poses)
    }

    /// Solves from the drawing. If that fails, the poses are those of the least squares.
    pub fn attempt(&self, relations: &[Relation]) -> Attempt {
        if self.meets(relations, &self.drawn) {
            return Attempt { poses: self.drawn.clone(), met: true };
        }
        let must_turn = |relation: &Relation| relation.law.is_angular() && self.violation(relation, &self.drawn) > 1.0;
        let turning = relations.iter().any(must_turn);
        let mut newton = Newton::new(self, relations, if turning { &self.segments } else { &[] }, &self.drawn);
        let without_turning = std::cell::LazyCell::new(|| {
            self.attempt(&relations.iter().filter(|relation| !must_turn(relation)).copied().collect::<Vec<_>>())
        });

        let (mut rng, mut first) = (Stream::Jolt.rng(), None);
        // A drawing exactly in line, or exactly square, is a stationary point that a small jolt gets away from.
        let jolts: &[f64] = if relations.len() < 200 { &[0.0, 0.02, 0.25] } else { &[0.0, 0.02] };
        for &jolt in jolts {
            let mut poses = if jolt == 0.0 { self.drawn.clone() } else { self.jolted(&self.drawn, jolt, &mut rng) };
            newton.linearise(&poses);
            newton.follow(&mut poses);
            newton.settle(&mut poses, 0.0);
            self.tauten(relations, &mut poses);
            if self.has_shrivelled(relations, &poses) && !self.is_resized(relations) {
                let mut cautious = self.drawn.clone();
                if self.project(relations, &mut cautious) && !self.has_shrivelled(relations, &cautious) {
                    poses = cautious;
                }
            }
            let in_range = poses.iter().all(|pose| (pose.anchor * self.unit + self.center).largest() < LARGEST_NUMBER);
            let crushed =
                |pair: &[Node; 2]| self.shrank(pair, &poses, 1e-5) && !self.shrank(pair, &without_turning.poses, 1e-5);
            if in_range && self.meets(relations, &poses) && !(turning && self.segments.iter().any(crushed)) {
                return Attempt { poses, met: true };
            }
            first.get_or_insert(poses);
        }
        Attempt { poses: first.unwrap_or_default(), met: false }
    }

    /// After a large change of a length, short segments are what was asked for.
    fn is_resized(&self, relations: &[Relation]) -> bool {
        let error = |relation| self.system.error(relation, &self.drawn, &self.drawn);
        relations.iter().any(|relation| self.length(relation).is_some_and(|length| error(relation) > 0.5 * length))
    }

    fn has_shrivelled(&self, relations: &[Relation], poses: &[Pose<f64>]) -> bool {
        let equalities = relations.iter().filter(|relation| relation.law.link() == Link::Lengths);
        let mut pairs = equalities.flat_map(|relation| relation.operands().as_chunks().0).chain(&self.segments);
        pairs.any(|pair| self.shrank(pair, poses, 0.3))
    }

    fn shrank(&self, [a, b]: &[Node; 2], poses: &[Pose<f64>], share: f64) -> bool {
        let length = |poses: &[Pose<f64>]| (poses[a].anchor - poses[b].anchor).length();
        length(poses) < share * length(&self.drawn).min(1.0)
    }
}
