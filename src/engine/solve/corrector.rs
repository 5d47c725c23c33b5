//! Meets a part's relations to the last digits, at double roots too, and tells whether a flex leads anywhere.
//!
//! A flex is real if there are solutions all the way out along it. So a step is taken, and the residuals are made
//! least among the drawings that are as far from the start. On a real motion they fall to rounding. A flex that is only
//! infinitesimal cannot slip back to the start, and leaves a residual of the order of the step's square.

use super::Part;
use super::budget::Budget;
use super::newton::{Block, Coordinate, Effort, MOST_STEPS, Newton};
use super::proportions::{MOST_STRAIN, VANISHED};
use super::step::{Step, add_scaled, dot, largest, scaled, step_between, stepped};
use crate::model::geometry::Pose;
use crate::model::law::{Degree, Law};
use crate::numeric::{Field, Float, SparseRows};

/// The strain of a trial self-stress. It must stiffen every flex by `VANISHED` times this, which is well above the
/// error of a stress at a double root.
const PRESTRESS: f64 = 1e-4;

pub struct Corrected {
    pub poses: Vec<Pose<f64>>,
    /// The largest residual.
    pub error: f64,
}

pub struct Corrector<'a> {
    part: &'a Part,
    newton: Newton,
    whole: Block,
    /// These keep the values that they have at the start.
    pub frozen: Vec<Coordinate>,
    /// Without this, steps are bolder: they find a motion that is far from the direction tried, or fly about.
    pub feels_tension: bool,
}

impl<'a> Corrector<'a> {
    pub fn new(part: &'a Part) -> Self {
        let newton = Newton::new(part, Vec::new());
        Self { part, whole: newton.whole(), newton, frozen: Vec::new(), feels_tension: true }
    }

    /// It gives up after factorising so many rows, though never before one slow landing is done.
    pub fn within(mut self, rows: usize) -> Self {
        let rows = rows.max(MOST_STEPS / 2 * self.part.system.relations.len()) as u64;
        self.newton.budget = Budget::of_rows(rows);
        self
    }

    /// The rows that have been factorised so far.
    pub fn work(&self) -> usize {
        self.newton.budget.spent().rows as usize
    }

    pub fn is_spent(&self) -> bool {
        self.newton.budget.is_spent() || self.part.watch.has_stopped()
    }

    fn freeze_at(&mut self, start: &[Pose<f64>]) {
        self.newton.frozen = self.frozen.iter().map(|&coordinate| (coordinate, start[coordinate.node])).collect();
    }

    /// With a `stride`, the steps keep about that far from `start`.
    fn converge(&mut self, start: &[Pose<f64>], mut poses: Vec<Pose<f64>>, stride: Option<f64>) -> Corrected {
        let part = self.part;
        let mut steer = |newton: &mut Newton, poses: &[Pose<f64>], step: &mut Step| {
            if let Some(stride) = stride {
                let outward = step_between(&part.system, start, poses);
                let reached = part.stride(poses, &outward);
                let growth = if (0.5..2.0).contains(&(reached / stride)) { 0.0 } else { stride / reached - 1.0 };
                let yielding = newton.response(&outward);
                let lack = growth * dot(&outward, &outward) - dot(&outward, step);
                add_scaled(step, &yielding, lack / dot(&outward, &yielding));
            }
            (stride.map_or(MOST_STRAIN, |stride| stride / 2.0) / part.stride(poses, step)).min(1.0)
        };
        self.freeze_at(start);
        let effort = Effort { feels_tension: self.feels_tension, ..Effort::PATIENT };
        let error = self.newton.correct(part, &self.whole, &mut poses, effort, &mut steer).error;
        Corrected { poses, error }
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

    /// With the frozen coordinates. They are left lightly damped and factorised.
    fn equations(&mut self, poses: &[Pose<f64>]) -> SparseRows<f64> {
        self.freeze_at(poses);
        self.newton.linearise(self.part, &self.whole, poses);
        self.newton.factorise(f64::DAMPING);
        self.newton.rows.clone()
    }

    /// The part of a push that is a first-order motion, scaled so that its largest entry is one.
    pub fn allowed(&mut self, poses: &[Pose<f64>], mut push: Step) -> Option<Step> {
        let rows = self.equations(poses);
        let pushed = dot(&push, &push);
        self.newton.ldl().keep_flex(&rows, &mut push);
        let fastest = largest(push.as_flattened());
        (dot(&push, &push) > VANISHED * VANISHED * pushed).then(|| scaled(push, fastest.recip()))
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
        let mut stress = Vec::new();
        self.freeze_at(start);
        for poses in stopped {
            self.newton.rows_of(self.part, &self.whole, poses);
            let residuals = &self.newton.residuals;
            let scale = largest(residuals).inverse();
            stress.resize(residuals.len(), 0.0);
            for (force, residual) in stress.iter_mut().zip(residuals) {
                *force += scale * residual;
            }
        }
        let equations = self.equations(start);
        self.newton.ldl().keep_stress(&equations, &mut stress);
        let scale = largest(&stress).inverse();
        for (owner, force) in system.row_owners(&system.relations).into_iter().zip(&stress) {
            let relation = &system.relations[owner];
            let is_flat = relation.law.degree() == Degree::Linear
                && relation.operands().iter().all(|&node| node == system.ground() || !system.kind(node).has_axis());
            let is_bar = matches!(relation.law, Law::PointDistance(_));
            if !is_flat && !is_bar && (force * scale).abs() > VANISHED / 10.0 {
                return false;
            }
        }
        self.newton.add_tensions(self.part, &self.whole, |newton, index, row| {
            newton.of_bar(index, PRESTRESS * stress[row] * scale)
        });
        self.newton.factorise(-PRESTRESS * VANISHED).pivots().iter().all(|&pivot| pivot > 0.0)
    }
}
