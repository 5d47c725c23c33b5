//! A witness over one field.

use super::Study;
use crate::algebra::{Echelon, Factorable, Kernels};
use crate::equations::{Node, Relation, System, by_constraint};
use crate::geometry::Pose;
use std::sync::OnceLock;

pub struct Sample<F> {
    pub system: System,
    pub poses: Vec<Pose<F>>,
    /// It is modulo the prime, and meets every incidence.
    pub is_exact: bool,
    flex: OnceLock<Vec<[F; 4]>>,
}

/// Some relations by themselves: their system, its poses, and each object's id in the whole.
pub struct Local<F> {
    pub system: System,
    pub poses: Vec<Pose<F>>,
    pub ids: Vec<Node>,
}

impl<F: Factorable> Local<F> {
    pub fn kernels(&self, stresses: impl FnOnce(usize) -> usize) -> Kernels<F> {
        F::kernels(&self.system.jacobian(&self.poses), stresses)
    }

    /// Also gives a random flex.
    pub fn study(&self) -> (Study, Vec<[F; 4]>) {
        let relations = &self.system.relations;
        // A constraint's redundant equations are the rank of the stresses on its rows.
        let widest = by_constraint(relations).map(|group| self.system.equations(group)).max().unwrap_or(0);
        let Kernels { rank, flex, stresses } = self.kernels(|redundancy| redundancy.min(widest));
        let mut dependent = Vec::new();
        let mut first = 0;
        for group in by_constraint(relations).take_while(|_| !stresses.is_empty()) {
            let count = self.system.equations(group).min(6);
            let mut span = Echelon::new(count);
            for stress in &stresses {
                span.insert(Echelon::row(&stress[first..first + count], F::ZERO));
            }
            if span.rank() > 0 {
                dependent.push((group[0].constraint, span.rank()));
            }
            first += self.system.equations(group);
        }
        (Study { equations: self.system.equations(relations), rank, dependent }, flex)
    }
}

impl<F: Factorable> Sample<F> {
    pub fn new(system: System, poses: Vec<Pose<F>>, is_exact: bool) -> Self {
        Self { system, poses, is_exact, flex: OnceLock::new() }
    }

    /// A random flex of the whole system.
    pub fn flex(&self) -> &[[F; 4]] {
        self.flex.get_or_init(|| F::kernels(&self.system.jacobian(&self.poses), |_| 0).flex)
    }

    pub fn local(&self, relations: &[Relation]) -> Local<F> {
        let (system, ids) = self.system.restricted(relations);
        Local { system, poses: ids.iter().map(|id| self.poses[id]).collect(), ids }
    }
}
