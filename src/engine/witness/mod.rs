//! The witness method: a typical configuration, and what its Jacobian says.

pub mod anchors;
mod answers;
mod clusters;
mod construct;
mod contacts;
mod deferred;
mod dependencies;
pub mod elimination;
pub mod global;
mod laman;
mod likeness;
mod mixed;
mod model;
mod numeric;
pub mod patterns;
mod sample;
mod search;
mod settle;
#[cfg(test)]
mod tests;

pub use clusters::find_at as clusters_at;
pub use deferred::Deferred;
pub use model::{Model, model};

use crate::engine::equations::{Node, Relation, System};
use crate::model::geometry::Pose;
use crate::model::sketch::ConstraintId;
use std::sync::Arc;

/// A typical configuration of one system's objects, exact or numeric. Any relations among those objects can be
/// studied at it, whether or not the system holds them.
pub trait Witness: Send + Sync {
    /// Whether exact arithmetic bears out this survey of the whole system.
    fn confirms(&self, survey: &Survey) -> bool;
    /// The exact construction if it has the same coincidences as this witness, since it answers far sooner. Else this.
    fn quickest(&self) -> &dyn Witness;
    fn system(&self) -> &System;
    /// The number of independent displacements of the objects.
    fn dor(&self, objects: &[Node]) -> usize;
    fn study(&self, relations: &[Relation]) -> Study;
    /// The study, and the maximal rigid subsystems.
    fn survey(&self, relations: &[Relation]) -> Survey;
    /// Up to `most` independent dependencies, each a minimal set of constraints.
    fn dependencies(&self, relations: &[Relation], most: usize) -> Vec<Vec<ConstraintId>>;
    /// For each relation, how many of its rows a basis that prefers early relations keeps.
    fn basis(&self, relations: &[Relation]) -> Vec<usize>;
    /// How much each relation in turn adds to the rank on the columns of `object`.
    fn gains_on(&self, object: Node, relations: &[Relation]) -> Vec<usize>;
    /// Whether an incidence holds here.
    fn holds(&self, relation: &Relation) -> bool;
    /// Whether adding `relations` would raise the system's rank.
    fn restricts(&self, relations: &[Relation]) -> bool;
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Study {
    pub equations: usize,
    pub rank: usize,
    /// Each constraint in some dependency, with how many of its equations the others imply.
    pub dependent: Vec<(ConstraintId, usize)>,
}

impl Study {
    pub fn redundancy(&self) -> usize {
        self.equations - self.rank
    }

    /// Adds that of relations on other objects.
    fn absorb(&mut self, other: Self) {
        self.equations += other.equations;
        self.rank += other.rank;
        self.dependent.extend(other.dependent);
    }
}

#[derive(Debug, Default, PartialEq)]
pub struct Survey {
    pub study: Study,
    /// Each sorted.
    pub clusters: Vec<Vec<Node>>,
    /// The search for clusters ran out of its budget.
    pub may_lack_members: bool,
}

impl Survey {
    fn absorb(&mut self, other: Self) {
        self.study.absorb(other.study);
        self.clusters.extend(other.clusters);
        self.may_lack_members |= other.may_lack_members;
    }

    fn sorted(mut self) -> Self {
        self.study.dependent.sort_unstable();
        self.clusters.sort_unstable();
        self
    }
}

/// A witness in the family of `drawing`, once that is moved to meet the system's incidences.
pub fn find(system: &System, drawing: &[Pose<f64>]) -> Arc<dyn Witness> {
    let mut drawing = drawing.to_vec();
    let incidences = system.incidences();
    let mut outcome = crate::engine::solve::solve(system, &incidences, &mut drawing);
    if !outcome.is_satisfied() && search::search(system, &outcome, &mut drawing) {
        outcome = crate::engine::solve::solve(system, &incidences, &mut drawing);
    }
    // Incidences that contradict each other have no witness; the nearest thing is one of those that can hold.
    let mut shaping = outcome.met(&incidences);
    let mut built = construct::construct(system, &shaping, &drawing);
    let with_roots = system.relations.iter().filter(|relation| relation.law.needs_roots(system.dimension));
    built.suspects.extend(with_roots.map(|relation| relation.operands()[0]));
    let exact = sample::Sample::new(system.clone(), built.poses, built.is_whole && outcome.is_satisfied());
    if built.suspects.is_empty() {
        return Arc::new(exact);
    }
    shaping.extend(system.relations.iter().filter(|relation| !relation.law.is_incidence()));
    Arc::new(mixed::Mixed::new(exact, &built.suspects, shaping, drawing))
}

/// The numeric witness, even where an exact one exists.
#[cfg(test)]
pub fn find_numeric(system: &System, drawing: &[Pose<f64>]) -> Arc<dyn Witness> {
    Arc::new(sample::Sample::new(system.clone(), numeric::typical(system, &system.relations, drawing), false))
}
