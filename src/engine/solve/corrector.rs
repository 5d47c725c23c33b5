//! Meets a part's relations to the last digits, at double roots too, and tells whether a flex leads anywhere.
//!
//! A flex is real if there are solutions all the way out along it. So a step is taken, and the residuals are made
//! least among the drawings that are as far from the start. On a real motion they fall to rounding. A flex that is only
//! infinitesimal cannot slip back to the start, and leaves a residual of the order of the step's square.

use super::Part;
use super::step::{MOST_STRAIN, Step, add_scaled, dot, largest, scaled, step_between, stepped};
use crate::engine::equations::{Node, Relation};
use crate::model::geometry::Pose;
use crate::model::law::{Degree, Law};
use crate::numeric::Field;
use crate::numeric::{Float, Ldl, SparseRows};

/// Just above the rounding of JᵀJ. With it a double root is found to about 3e-8.
const LEAST_DAMPING: f64 = 1e-14;
/// A residual that is only rounding, and one from which two idle steps are enough to give up.
const ROUNDING: f64 = 1e-15;
const NEARLY_ROUNDING: f64 = 1e-12;
/// A double root takes about forty steps.
const MOST_STEPS: usize = 90;
/// A step is idle unless it brings the residual below this share of the least so far.
const PROGRESS: f64 = 0.8;
const MOST_IDLE_STEPS: usize = 7;
/// A push that keeps less than this share of its squared size found no flex.
const LEAST_FLEX: f64 = 1e-9;

/// The strain of a trial self-stress, and the share of that by which every flex must be stiffened. The share is well
/// above the error of a stress at a double root.
const PRESTRESS: f64 = 1e-4;
const LEAST_STIFFENING: f64 = 1e-5;

/// One freedom of one object's chart.
#[derive(Clone, Copy, PartialEq)]
pub struct Coordinate {
    pub node: Node,
    pub freedom: usize,
}

pub struct Corrected {
    pub poses: Vec<Pose<f64>>,
    /// The largest residual.
    pub error: f64,
}

pub struct Corrector<'a> {
    part: &'a Part,
    /// The part's own, unless a motor has changed their values.
    pub relations: Vec<Relation>,
    /// These keep the values that they have at the start.
    pub frozen: Vec<Coordinate>,
    /// Without this, steps are bolder: they find a motion that is far from the direction tried, or fly about.
    pub feels_tension: bool,
    /// The rows that have been factorised so far.
    pub work: usize,
    budget: usize,
    ldl: Ldl<f64>,
}

/// The relations' rows, then the frozen coordinates', then the turns of the bars.
struct Linearised {
    rows: SparseRows<f64>,
    /// Of all rows but the turns.
    residuals: Vec<f64>,
    /// Of the turns. A bar resists turning by its tension, which keeps a chain from whipping as it is pulled straight.
    stiffnesses: Vec<f64>,
}

impl<'a> Corrector<'a> {
    pub fn new(part: &'a Part) -> Self {
        let ldl = part.ldl(&part.system.jacobian(&part.drawn));
        Self {
            part,
            relations: part.system.relations.clone(),
            frozen: Vec::new(),
            feels_tension: true,
            work: 0,
            budget: usize::MAX,
            ldl,
        }
    }

    /// It gives up after factorising so many rows, though never before one slow landing is done.
    pub fn within(self, budget: usize) -> Self {
        Self { budget: budget.max(MOST_STEPS / 2 * self.relations.len()), ..self }
    }

    pub fn is_spent(&self) -> bool {
        self.work > self.budget || self.part.watch.has_stopped()
    }

    fn linearised(&self, start: &[Pose<f64>], poses: &[Pose<f64>], with_turns: bool) -> Linearised {
        let system = &self.part.system;
        let mut rows = system.empty_rows();
        let mut residuals = Vec::new();
        let mut tensions = Vec::new();
        for relation in &self.relations {
            system.linearise(relation, (poses, &self.part.drawn), &mut rows, &mut residuals);
            if let (Law::PointDistance(length), true) = (relation.law, with_turns) {
                tensions.push((relation, residuals[residuals.len() - 1].abs() / length));
            }
        }
        for (residual, factor) in residuals.iter_mut().zip(rows.scale_rows()) {
            *residual *= factor;
        }
        for &Coordinate { node, freedom } in &self.frozen {
            rows.push_unit(node.index(), freedom);
            residuals.push(system.chart(node, poses).step_between(&start[node], &poses[node])[freedom]);
        }
        let mut stiffnesses = Vec::new();
        let mut gaps = Vec::new();
        for (bar, tension) in tensions {
            let turn = Relation::new(Law::Coincide, bar.operands(), bar.constraint);
            system.linearise(&turn, (poses, poses), &mut rows, &mut gaps);
            stiffnesses.resize(gaps.len(), tension.min(1.0));
        }
        Linearised { rows, residuals, stiffnesses }
    }

    fn factor(&mut self, Linearised { rows, residuals, stiffnesses }: &Linearised) {
        let damping = largest(residuals).powi(2).max(LEAST_DAMPING);
        let weight = |row: usize| row.checked_sub(residuals.len()).map_or(1.0, |turn| stiffnesses[turn]);
        self.ldl.factor(rows, weight, |_, _| damping);
        self.work += residuals.len();
    }

    fn response(&self, mut force: Step) -> Step {
        self.ldl.solve(&mut force, || 0.0);
        force
    }

    /// Gauss-Newton steps, none of which is refused: in a curved valley the residual rises before it falls. With a
    /// `stride`, they keep about that far from `start`.
    fn converge(&mut self, start: &[Pose<f64>], mut poses: Vec<Pose<f64>>, stride: Option<f64>) -> Corrected {
        let part = self.part;
        let mut best = Corrected { poses: poses.clone(), error: f64::INFINITY };
        let mut idle_steps = 0;
        for _ in 0..MOST_STEPS {
            let here = self.linearised(start, &poses, self.feels_tension);
            let error = largest(&here.residuals);
            idle_steps = if error < PROGRESS * best.error { 0 } else { idle_steps + 1 };
            if error < best.error {
                best = Corrected { poses: poses.clone(), error };
            }
            let patience = if best.error < NEARLY_ROUNDING { 2 } else { MOST_IDLE_STEPS };
            if error < ROUNDING || idle_steps >= patience || self.is_spent() {
                break;
            }
            self.factor(&here);
            let mut step = self.response(here.rows.combine(here.residuals.iter().map(|residual| -residual)));
            if let Some(stride) = stride {
                let outward = step_between(&part.system, start, &poses);
                let reached = part.stride(&poses, &outward);
                let growth = if (0.5..2.0).contains(&(reached / stride)) { 0.0 } else { stride / reached - 1.0 };
                let yielding = self.response(outward.clone());
                let lack = growth * dot(&outward, &outward) - dot(&outward, &step);
                add_scaled(&mut step, &yielding, lack / dot(&outward, &yielding));
            }
            let share = stride.map_or(MOST_STRAIN, |stride| stride / 2.0) / part.stride(&poses, &step);
            if share == 0.0 {
                break;
            }
            poses = stepped(&part.system, &poses, &step, share.min(1.0));
        }
        best
    }

    /// The solution next to `poses`, or the least squares.
    pub fn polish(&mut self, poses: &[Pose<f64>]) -> Corrected {
        self.converge(poses, poses.to_vec(), None)
    }

    /// Sets out from `start` along `direction`, and comes as near to a solution as it can at about that `stride`.
    pub fn step_along(&mut self, start: &[Pose<f64>], direction: &Step, stride: f64) -> Corrected {
        let first = stepped(&self.part.system, start, direction, stride / self.part.stride(start, direction));
        self.converge(start, first, Some(stride))
    }

    fn equations(&self, poses: &[Pose<f64>]) -> SparseRows<f64> {
        self.linearised(poses, poses, false).rows
    }

    /// The part of a push that is a first-order motion, scaled so that its largest entry is one.
    pub fn allowed(&mut self, poses: &[Pose<f64>], mut push: Step) -> Option<Step> {
        let rows = self.equations(poses);
        self.ldl.factor(&rows, |_| 1.0, |_, _| f64::DAMPING);
        self.work += rows.count();
        let pushed = dot(&push, &push);
        self.ldl.keep_flex(&rows, &mut push);
        let fastest = largest(push.as_flattened());
        (dot(&push, &push) > LEAST_FLEX * pushed).then(|| scaled(push, fastest.recip()))
    }

    /// A random one, if there is any.
    pub fn flex(&mut self, poses: &[Pose<f64>], rng: &mut fastrand::Rng) -> Option<Step> {
        self.allowed(poses, self.part.system.empty_rows().random_vector(rng))
    }

    /// Whether the forces that stopped these drawings are a self-stress at `start` that stiffens every flex. That
    /// proves that nothing moves, as it does for a tensegrity (Connelly and Whiteley). Only bars' turns are weighed,
    /// so it says no if any other curved equation bears force.
    pub fn is_prestressed(&mut self, start: &[Pose<f64>], stopped: &[Vec<Pose<f64>>]) -> bool {
        let system = &self.part.system;
        let equations = self.equations(start);
        let mut stress = vec![0.0; equations.count()];
        for residuals in stopped.iter().map(|poses| self.linearised(start, poses, false).residuals) {
            let scale = largest(&residuals).inverse();
            for (force, residual) in stress.iter_mut().zip(residuals) {
                *force += scale * residual;
            }
        }
        self.ldl.factor(&equations, |_| 1.0, |_, _| f64::DAMPING);
        self.ldl.keep_stress(&equations, &mut stress);
        let scale = largest(&stress).inverse();
        let mut rows = equations;
        let mut weights = vec![1.0; rows.count()];
        let mut gaps = Vec::new();
        for (owner, force) in system.row_owners(&self.relations).into_iter().zip(stress) {
            let relation = &self.relations[owner];
            let is_flat = relation.law.degree() == Degree::Linear
                && relation.operands().iter().all(|&node| node == system.ground() || !system.kind(node).has_axis());
            if let Law::PointDistance(length) = relation.law {
                let turn = Relation::new(Law::Coincide, relation.operands(), relation.constraint);
                system.linearise(&turn, (start, start), &mut rows, &mut gaps);
                weights.resize(rows.count(), PRESTRESS * force * scale / length);
            } else if !is_flat && (force * scale).abs() > LEAST_STIFFENING / 10.0 {
                return false;
            }
        }
        self.ldl.factor(&rows, |row| weights[row], |_, _| -PRESTRESS * LEAST_STIFFENING);
        self.work += 2 * rows.count();
        self.ldl.pivots().iter().all(|&pivot| pivot > 0.0)
    }

    /// Of JᵀJ. It falls without bound on the way to a dead point, or to where branches cross.
    pub fn log_determinant(&mut self, poses: &[Pose<f64>]) -> f64 {
        self.ldl.factor(&self.equations(poses), |_| 1.0, |_, _| 100.0 * LEAST_DAMPING);
        self.ldl.log_determinant()
    }
}
