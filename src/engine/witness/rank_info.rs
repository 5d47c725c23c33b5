//! What the Jacobian at a witness says of some relations.

use crate::engine::equations::Node;
use crate::model::sketch::ConstraintId;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct RankInfo {
    pub equations: usize,
    pub rank: usize,
    /// Each constraint in some dependency, with how many of its equations the others imply.
    pub dependent: Vec<(ConstraintId, usize)>,
}

impl RankInfo {
    pub fn redundancy(&self) -> usize {
        self.equations - self.rank
    }

    /// How many of the constraint's equations the other constraints imply. `dependent` must be sorted.
    pub fn redundant_equations(&self, id: ConstraintId) -> usize {
        self.dependent.binary_search_by_key(&id, |entry| entry.0).map_or(0, |index| self.dependent[index].1)
    }

    /// Adds that of relations on other objects.
    pub fn absorb(&mut self, other: Self) {
        self.equations += other.equations;
        self.rank += other.rank;
        self.dependent.extend(other.dependent);
    }
}

#[derive(Debug, Default, PartialEq)]
pub struct RigidDecomposition {
    pub rank_info: RankInfo,
    /// Each sorted.
    pub clusters: Vec<Vec<Node>>,
    /// The search for clusters ran out of its budget.
    pub may_lack_members: bool,
}

impl RigidDecomposition {
    pub(super) fn absorb(&mut self, other: Self) {
        self.rank_info.absorb(other.rank_info);
        self.clusters.extend(other.clusters);
        self.may_lack_members |= other.may_lack_members;
    }

    pub(super) fn sorted(mut self) -> Self {
        self.rank_info.dependent.sort_unstable();
        self.clusters.sort_unstable();
        self
    }
}
