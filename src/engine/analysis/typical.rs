//! What one component is at typical values. That depends on which constraints it has, and not on their values.

use super::bodies::Bodies;
use crate::engine::equations::{Node, Relation, System, by_constraint};
use crate::engine::structural::{self, Earlier, Flow};
use crate::engine::witness::{Family, RankInfo, RigidDecomposition, Witness};
use crate::model::sketch::ConstraintId;
use crate::numeric::Watch;
use std::sync::Arc;

/// What the witness says of a connected system.
pub struct AtWitness {
    pub witness: Witness,
    pub rank_info: RankInfo,
    pub bodies: Bodies,
}

pub struct Typical {
    pub family: Arc<Family>,
    pub at_witness: AtWitness,
    /// The rank information and the clusters were found or borne out in exact arithmetic.
    pub is_exact: bool,
    pub dor: usize,
    pub flexes: usize,
    /// `None` if it was skipped, since it could find nothing.
    pub flow: Option<Flow>,
}

/// Where the flow of s_rig2 is run.
#[derive(Clone, Copy, PartialEq)]
pub enum Counting {
    /// In every component, so that an edit only has to update it.
    Everywhere,
    /// A set with less dof than dor holds a dependency, so the flow can find nothing where there is none.
    WhereRedundant,
}

impl AtWitness {
    pub fn new(witness: Witness, decomposition: RigidDecomposition, watch: &Watch) -> Self {
        let RigidDecomposition { mut rank_info, clusters, may_lack_members } = decomposition;
        if rank_info.redundancy() > 0 {
            let is_dependent = |id| rank_info.redundant_equations(id) > 0;
            let touches = witness.system().touches().into_iter();
            let carrying =
                touches.filter(|touch| !is_dependent(touch.tangency) && touch.carries_dependency(is_dependent));
            let tangencies: Vec<_> = carrying.map(|touch| (touch.tangency, 1)).collect();
            rank_info.dependent.extend(tangencies);
            rank_info.dependent.sort_unstable();
        }
        let mut found = Self { witness, rank_info, bodies: Bodies::default() };
        found.bodies = found.bodies_of(clusters, !may_lack_members, watch);
        found
    }

    pub fn system(&self) -> &System {
        self.witness.system()
    }

    /// Gives sorted clusters their verdicts.
    pub fn bodies_of(&self, clusters: Vec<Vec<Node>>, is_complete: bool, watch: &Watch) -> Bodies {
        let is_over = |objects: &[Node], inside: &[Relation]| {
            let suspects = self.dependent_among(inside);
            !suspects.is_empty()
                && (by_constraint(&suspects).count() == self.rank_info.dependent.len()
                    || structural::dof(self.system(), objects, inside) < self.witness.dor(objects) as i64
                    || self.witness.rank_info(&suspects, watch).redundancy() > 0)
        };
        Bodies::new(self.system(), clusters, is_complete, is_over)
    }

    fn dependent_among(&self, relations: &[Relation]) -> Vec<Relation> {
        relations
            .iter()
            .filter(|relation| self.rank_info.redundant_equations(relation.constraint) > 0)
            .copied()
            .collect()
    }

    /// Up to `most` independent dependencies, each a minimal set of constraints.
    pub fn dependencies(&self, most: usize, watch: &Watch) -> Vec<Vec<ConstraintId>> {
        let mut sets = self.witness.dependencies(&self.dependent_among(&self.system().relations), most, watch);
        let touches = self.system().touches();
        for set in &mut sets {
            let carrying = touches.iter().filter(|touch| touch.carries_dependency(|id| set.binary_search(&id).is_ok()));
            let tangencies: Vec<ConstraintId> = carrying.map(|touch| touch.tangency).collect();
            set.extend(tangencies);
            set.retain(|id| id.is_listed());
            set.sort_unstable();
            set.dedup();
        }
        sets.dedup();
        sets
    }
}

impl Typical {
    pub fn new(family: Arc<Family>, witness: Witness, counting: Counting, flows: &[Earlier], watch: &Watch) -> Self {
        let decomposition = witness.decompose_connected(watch);
        let is_exact = family.confirms(&witness, &decomposition, watch);
        let at_witness = AtWitness::new(witness, decomposition, watch);
        let AtWitness { witness, rank_info, .. } = &at_witness;
        let system = witness.system();
        let nodes = system.nodes();
        let dor = witness.dor(&nodes);
        let flexes = system.total_dof(&nodes).saturating_sub(rank_info.rank + dor);
        let flow =
            (counting == Counting::Everywhere || rank_info.redundancy() > 0).then(|| Flow::new(witness, flows, watch));
        Self { family, is_exact, dor, flexes, flow, at_witness }
    }

    /// A minimal over-rigid subsystem, or nothing.
    pub fn over_rigid(&self) -> &[Node] {
        self.flow.as_ref().map_or(&[], |flow| &flow.over_rigid)
    }

    pub fn system(&self) -> &System {
        self.at_witness.system()
    }
}

/// The components' witnesses side by side, for a system that holds them all.
pub fn joined_witness(system: &Arc<System>, components: &[Arc<Typical>], watch: &Watch) -> Witness {
    let witnesses: Vec<_> = components.iter().map(|one| (&one.at_witness.witness, &*one.family)).collect();
    Witness::joined(system, &witnesses, watch)
}
