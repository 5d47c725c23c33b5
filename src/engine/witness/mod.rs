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
mod rank_info;
mod refine;
mod sample;
mod search;
#[cfg(test)]
mod tests;

pub use clusters::find_at as clusters_at;
pub use model::{Model, model, whole_model};
pub use rank_info::{RankInfo, RigidDecomposition};

use crate::engine::equations::{Node, Relation, System};
use crate::engine::solve::solve;
use crate::model::geometry::Pose;
use crate::model::sketch::{ConstraintId, ObjectId};
use crate::numeric::{Fp, Stream, Watch, Wide};
use construct::Construction;
use numeric::Configuration;
use sample::Sample;
use std::sync::Arc;

/// A typical configuration of one system's objects. Any relations among those objects can be studied at it, whether
/// or not the system holds them.
pub enum Witness {
    Exact(Sample<Fp>),
    /// With what can confirm it, if it is of one component.
    Numeric(Sample<Wide>, Option<Arc<Checks>>),
}

pub struct Checks {
    /// The witness is a simple root of its incidences.
    is_accurate: bool,
    construction: Construction,
}

type LocalIndependence<'a> = dyn Fn(Node, &[u32]) -> bool + 'a;

macro_rules! in_its_field {
    ($witness:expr, $sample:pat => $answer:expr) => {
        match $witness {
            Witness::Exact($sample) => $answer,
            Witness::Numeric($sample, _) => $answer,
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

fn needs_roots(system: &System) -> bool {
    system.relations.iter().any(|relation| relation.law.needs_roots(system.dimension))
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

    /// Whether `system` has the incidences of this family, which was found for `own`.
    pub fn suits(&self, own: &System, system: &System) -> bool {
        own.has_objects_of(system)
            && needs_roots(own) == needs_roots(system)
            && self.has_every_incidence
            && self.incidences == system.incidences()
    }

    pub fn has_incidences(&self) -> bool {
        !self.incidences.is_empty()
    }

    pub fn witness(&self, system: &Arc<System>, watch: &Watch) -> Witness {
        let construction = Construction::new(system, self, watch);
        if construction.is_proved()
            && !needs_roots(system)
            && let Some(poses) = construction.poses(watch)
        {
            return Witness::Exact(Sample::new(system.clone(), poses));
        }
        let Configuration { poses, is_accurate } = self.numeric(system, watch);
        let checks = Arc::new(Checks { is_accurate, construction });
        Witness::Numeric(Sample::new(system.clone(), poses.into()), Some(checks))
    }

    #[cfg(test)]
    pub fn numeric_witness(&self, system: &Arc<System>, watch: &Watch) -> Witness {
        Witness::Numeric(Sample::new(system.clone(), self.numeric(system, watch).poses.into()), None)
    }

    fn numeric(&self, system: &System, watch: &Watch) -> Configuration {
        let others = system.relations.iter().filter(|relation| !relation.law.is_incidence());
        let relations: Vec<Relation> = self.incidences.iter().chain(others).copied().collect();
        numeric::typical(system, &relations, &self.drawing, self.seed, watch)
    }

    /// Whether exact arithmetic gave the decomposition of this family's witness, or bears it out.
    ///
    /// An accurate witness errs only by taking a small number for zero, and one that is rigid with no redundancy has
    /// taken none. A zero at a random configuration is one at every other, so if that agrees, the witness is right.
    /// Otherwise one that meets the incidences must agree.
    pub fn confirms(&self, witness: &Witness, decomposition: &RigidDecomposition, watch: &Watch) -> bool {
        let Witness::Numeric(Sample { system, .. }, checks) = witness else { return self.has_every_incidence };
        let Some(checks) = checks.as_ref().filter(|_| self.has_every_incidence) else { return false };
        let agrees = |poses| Sample::new(system.clone(), poses).decompose_connected(watch) == *decomposition;
        let (nodes, rank_info) = (system.nodes(), &decomposition.rank_info);
        let has_no_zero = rank_info.redundancy() == 0
            && rank_info.rank + system.dimension.displacements() == system.total_dof(&nodes);
        checks.is_accurate
            && (has_no_zero || agrees(construct::random_poses(system, &mut Stream::Witness.rng()).into()))
            || checks.construction.poses(watch).is_some_and(agrees)
    }
}

/// A witness in the family of `drawing`, once that is moved to meet the system's incidences.
pub fn find(system: System, drawing: Vec<Pose<f64>>, watch: &Watch) -> Witness {
    Family::nearest(&system, drawing, 0, watch).witness(&Arc::new(system), watch)
}

impl Witness {
    /// The witnesses of a system's components side by side. It is numeric if any of them is.
    pub fn joined(system: &Arc<System>, components: &[(&Self, &Family)], watch: &Watch) -> Self {
        let exact = |(witness, _): &(&Self, _)| match witness {
            Self::Exact(sample) => Some(sample.clone()),
            Self::Numeric(..) => None,
        };
        let numeric = |(witness, family): &(&Self, &Family)| match witness {
            Self::Exact(sample) => {
                Sample::new(sample.system.clone(), family.numeric(&sample.system, watch).poses.into())
            }
            Self::Numeric(sample, _) => sample.clone(),
        };
        match components.iter().map(exact).collect() {
            Some(exact) => Self::Exact(Sample::joined(system, exact)),
            None => Self::Numeric(Sample::joined(system, components.iter().map(numeric).collect()), None),
        }
    }

    /// The same configuration, for a system with the same objects and incidences.
    pub fn for_system(&self, system: &Arc<System>) -> Self {
        match self {
            Self::Exact(sample) => Self::Exact(Sample::new(system.clone(), sample.poses.clone())),
            Self::Numeric(sample, checks) => {
                Self::Numeric(Sample::new(system.clone(), sample.poses.clone()), checks.clone())
            }
        }
    }

    pub fn system(&self) -> &Arc<System> {
        in_its_field!(self, sample => &sample.system)
    }

    /// The number of independent displacements of the objects.
    pub fn dor(&self, objects: &[Node]) -> usize {
        in_its_field!(self, sample => sample.system.dor(objects, &sample.poses))
    }

    pub fn rank_info(&self, relations: &[Relation], watch: &Watch) -> RankInfo {
        in_its_field!(self, sample => sample.restricted(relations).0.rank_info(watch))
    }

    /// The rank information, and the maximal rigid subsystems.
    pub fn decompose(&self, relations: &[Relation], watch: &Watch) -> RigidDecomposition {
        in_its_field!(self, sample => sample.decompose(relations, watch))
    }

    /// The same of the whole system, which is connected.
    pub fn decompose_connected(&self, watch: &Watch) -> RigidDecomposition {
        in_its_field!(self, sample => sample.decompose_connected(watch))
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

    /// A test of whether some rows of the system's Jacobian are independent on the columns of one object.
    pub fn local_independence(&self) -> Box<LocalIndependence<'_>> {
        in_its_field!(self, sample => Box::new(sample.local_independence()))
    }

    /// Some relations by themselves.
    pub fn restricted(&self, relations: &[Relation]) -> Self {
        match self {
            Self::Exact(sample) => Self::Exact(sample.restricted(relations).0),
            Self::Numeric(sample, _) => Self::Numeric(sample.restricted(relations).0, None),
        }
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
