//! The witness method: a typical configuration, and what its Jacobian says.
//!
//! A witness is exact, modulo a prime, where its construction proves that it is in the drawing's family. Otherwise it
//! is in wide floats, and exact arithmetic only checks what it finds.

pub mod anchors;
mod clusters;
mod construct;
mod contacts;
mod dependencies;
pub mod elimination;
pub mod global;
mod laman;
mod model;
mod numeric;
pub mod patterns;
mod sample;
mod search;
mod settle;
mod study;
#[cfg(test)]
mod tests;

pub use clusters::find_at as clusters_at;
pub use model::{Model, model};
pub use study::{Study, Survey};

use crate::engine::equations::{Node, Relation, System};
use crate::engine::solve::solve;
use crate::model::geometry::Pose;
use crate::model::sketch::{ConstraintId, ObjectId};
use crate::numeric::{Fp, Watch, Wide};
use sample::Sample;
use std::sync::Arc;

/// A typical configuration of one system's objects. Any relations among those objects can be studied at it, whether
/// or not the system holds them.
pub enum Witness {
    Exact(Sample<Fp>),
    Numeric(Sample<Wide>),
}

macro_rules! in_its_field {
    ($witness:expr, $sample:ident => $answer:expr) => {
        match $witness {
            Witness::Exact($sample) => $answer,
            Witness::Numeric($sample) => $answer,
        }
    };
}

/// A family of configurations: some incidences, and one drawing that meets them.
pub struct Family {
    /// Incidences that contradict each other have no witness, so these are the ones that can hold together.
    incidences: Vec<Relation>,
    has_every_incidence: bool,
    drawing: Vec<Pose<f64>>,
    /// Witnesses with different seeds stand to each other in general position.
    pub seed: u64,
}

impl Family {
    /// Of a drawing that meets the system's incidences.
    pub fn of_solved(system: &System, drawing: Vec<Pose<f64>>, seed: u64) -> Self {
        Self { incidences: system.incidences(), has_every_incidence: true, drawing, seed }
    }

    /// Of any drawing, once that is moved to meet them.
    pub fn nearest(system: &System, mut drawing: Vec<Pose<f64>>, seed: u64, watch: &Watch) -> Self {
        let incidences = system.incidences();
        let mut outcome = solve(system, &incidences, &mut drawing, watch);
        if !outcome.is_satisfied() && search::search(system, &outcome, &mut drawing, watch) {
            outcome = solve(system, &incidences, &mut drawing, watch);
        }
        Self { incidences: outcome.met(&incidences), has_every_incidence: outcome.is_satisfied(), drawing, seed }
    }

    pub fn witness(&self, system: &Arc<System>, watch: &Watch) -> Witness {
        let needs_roots = system.relations.iter().any(|relation| relation.law.needs_roots(system.dimension));
        match if needs_roots { None } else { construct::proved(system, self, watch) } {
            Some(poses) => Witness::Exact(Sample::new(system.clone(), poses.into())),
            None => self.numeric_witness(system, watch),
        }
    }

    pub fn numeric_witness(&self, system: &Arc<System>, watch: &Watch) -> Witness {
        let others = system.relations.iter().filter(|relation| !relation.law.is_incidence());
        let relations: Vec<Relation> = self.incidences.iter().chain(others).copied().collect();
        let poses = numeric::typical(system, &relations, &self.drawing, self.seed, watch);
        Witness::Numeric(Sample::new(system.clone(), poses.into()))
    }

    /// Whether exact arithmetic gave the survey of this family's witness, or bears it out.
    ///
    /// Floats err by taking a small number for zero. An exact configuration with the same survey shows that their
    /// zeros are true ones.
    pub fn confirms(&self, witness: &Witness, survey: &Survey, watch: &Watch) -> bool {
        let Witness::Numeric(Sample { system, .. }) = witness else { return self.has_every_incidence };
        let agrees = |poses: Vec<Pose<Fp>>| {
            Sample::new(system.clone(), poses.into()).survey(&system.relations, watch) == *survey
        };
        self.has_every_incidence && construct::unproved(system, self, watch).any(agrees)
    }
}

/// A witness in the family of `drawing`, once that is moved to meet the system's incidences.
pub fn find(system: System, drawing: Vec<Pose<f64>>, watch: &Watch) -> Witness {
    Family::nearest(&system, drawing, 0, watch).witness(&Arc::new(system), watch)
}

impl Witness {
    pub fn system(&self) -> &Arc<System> {
        in_its_field!(self, sample => &sample.system)
    }

    /// The number of independent displacements of the objects.
    pub fn dor(&self, objects: &[Node]) -> usize {
        in_its_field!(self, sample => sample.system.dor(objects, &sample.poses))
    }

    pub fn study(&self, relations: &[Relation], watch: &Watch) -> Study {
        in_its_field!(self, sample => sample.restricted(relations).0.study(watch))
    }

    /// The study, and the maximal rigid subsystems.
    pub fn survey(&self, relations: &[Relation], watch: &Watch) -> Survey {
        in_its_field!(self, sample => sample.survey(relations, watch))
    }

    /// The same of the whole system, which is connected.
    pub fn survey_connected(&self, watch: &Watch) -> Survey {
        in_its_field!(self, sample => sample.survey_connected(watch))
    }

    /// Up to `most` independent dependencies, each a minimal set of constraints.
    pub fn dependencies(&self, relations: &[Relation], most: usize, watch: &Watch) -> Vec<Vec<ConstraintId>> {
        in_its_field!(self, sample => dependencies::list(sample, relations, most, watch))
    }

    /// For each relation, how many of its rows a basis that prefers early relations keeps.
    pub fn basis(&self, relations: &[Relation], watch: &Watch) -> Vec<usize> {
        in_its_field!(self, sample => dependencies::basis(sample, relations, watch))
    }

    /// How much each relation in turn adds to the rank on the columns of `object`.
    pub fn gains_on(&self, object: Node, relations: &[Relation]) -> Vec<usize> {
        in_its_field!(self, sample => sample.gains_on(object, relations))
    }

    /// Whether an incidence holds here.
    pub fn holds(&self, relation: &Relation) -> bool {
        in_its_field!(self, sample => sample.holds(relation))
    }

    /// Whether two lines or planes are parallel here.
    pub fn are_parallel(&self, pair: [ObjectId; 2]) -> bool {
        patterns::are_parallel(self, pair.map(|id| self.system().node(id)))
    }

    /// Whether adding `relations` would raise the system's rank.
    pub fn restricts(&self, relations: &[Relation], watch: &Watch) -> bool {
        in_its_field!(self, sample => sample.restricts(relations, watch))
    }
}
