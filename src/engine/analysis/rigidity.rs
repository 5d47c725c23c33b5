//! Both verdicts and the clusters of a whole sketch, summed from its components.

use super::bodies::Bodies;
use super::typical::{AtWitness, Typical, joined_witness};
use crate::engine::equations::{Node, System};
use crate::engine::structural::Verdict;
use crate::engine::witness::{RankInfo, Witness};
use crate::model::sketch::{ConstraintId, ObjectId};
use crate::numeric::Watch;
use std::sync::{Arc, OnceLock};

#[derive(Clone)]
pub struct Rigidity {
    system: Arc<System>,
    components: Vec<Arc<Typical>>,
    /// Of the whole, for questions that reach from one component to another.
    witness: OnceLock<Arc<Witness>>,
    /// The rank information and the clusters were found or borne out in exact arithmetic.
    pub is_exact: bool,
    pub dof: i64,
    pub dor: usize,
    /// A minimal over-rigid subsystem, or nothing.
    pub over_rigid: Vec<ObjectId>,
    pub over_rigid_dor: usize,
    /// The flow was run in every component. It is left out only where the witness finds no redundancy.
    pub was_counted: bool,
    pub rank_info: RankInfo,
    pub flexes: usize,
    pub bodies: Bodies,
}

impl Rigidity {
    /// `grounded` is of the components that the ground joins, if they may share a cluster besides the ground's.
    pub(super) fn new(
        system: &Arc<System>,
        components: Vec<Arc<Typical>>,
        grounded: Option<&AtWitness>,
        watch: &Watch,
    ) -> Self {
        let mut rank_info = RankInfo::default();
        for component in &components {
            rank_info.absorb(component.at_witness.rank_info.clone());
        }
        rank_info.dependent.sort_unstable();
        let over =
            components.iter().filter(|one| !one.over_rigid().is_empty()).min_by_key(|one| one.over_rigid().len());
        let own_bodies = components.iter().map(|one| &one.at_witness.bodies);
        let nodes = system.nodes();
        let mut rigidity = Self {
            system: system.clone(),
            witness: OnceLock::new(),
            is_exact: components.iter().all(|one| one.is_exact),
            dof: system.total_dof(&nodes) as i64 - rank_info.equations as i64,
            dor: components.iter().map(|one| one.dor).max().unwrap_or(0),
            over_rigid: over.map(|one| one.system().ids(one.over_rigid())).unwrap_or_default(),
            over_rigid_dor: over.map_or(0, |one| one.at_witness.witness.dor(one.over_rigid())),
            was_counted: components.iter().all(|one| one.flow.is_some()),
            rank_info,
            flexes: 0,
            bodies: Bodies::united(system, own_bodies, grounded.map(|joint| &joint.bodies)),
            components,
        };
        if rigidity.dor < system.dimension.displacements() {
            rigidity.dor = rigidity.witness(watch).dor(&nodes);
        }
        rigidity.flexes = system.total_dof(&nodes).saturating_sub(rigidity.rank_info.rank + rigidity.dor);
        rigidity
    }

    pub fn system(&self) -> &System {
        &self.system
    }

    pub fn witness(&self, watch: &Watch) -> Arc<Witness> {
        watch.kept(&self.witness, || Arc::new(joined_witness(&self.system, &self.components, watch)))
    }

    /// The clusters in the terms of the system.
    pub fn cluster_nodes(&self) -> Vec<Vec<Node>> {
        self.bodies.nodes(&self.system)
    }

    /// The flexes, and the displacements of the whole unless it is bound to the ground.
    pub fn freedoms(&self) -> usize {
        self.system.objects().map(|node| self.system.dof(node)).sum::<usize>() - self.rank_info.rank
    }

    pub fn structural(&self) -> Verdict {
        Verdict::new(!self.over_rigid.is_empty(), self.dof == self.dor as i64)
    }

    pub fn verdict(&self) -> Verdict {
        Verdict::new(self.rank_info.redundancy() > 0, self.flexes == 0)
    }

    /// How many of the constraint's equations the other constraints imply.
    pub fn redundant_equations(&self, id: ConstraintId) -> usize {
        self.rank_info.redundant_equations(id)
    }

    pub fn is_partly_redundant(&self, id: ConstraintId) -> bool {
        (1..self.system.equations(self.system.relations_of(id))).contains(&self.redundant_equations(id))
    }

    /// The redundancy of the components that lie among these sorted objects.
    pub fn redundancy_among(&self, objects: &[ObjectId]) -> usize {
        let is_among = |one: &&Arc<Typical>| objects.binary_search(&one.system().id(Node::at(0))).is_ok();
        self.components.iter().filter(is_among).map(|one| one.at_witness.rank_info.redundancy()).sum()
    }

    /// Up to `most` independent dependencies, each a minimal set of constraints.
    pub fn dependencies(&self, most: usize, watch: &Watch) -> Vec<Vec<ConstraintId>> {
        let mut sets = Vec::new();
        for component in self.components.iter().filter(|one| one.at_witness.rank_info.redundancy() > 0) {
            sets.extend(component.at_witness.dependencies(most - sets.len(), watch));
        }
        sets
    }
}
