//! A witness over one field.

use super::Study;
use super::laman::MOST_PINS;
use crate::engine::equations::{Node, Relation, System, by_constraint};
use crate::model::geometry::{Dimension, ObjectKind, Pose};
use crate::model::law::Law;
use crate::numeric::{Bodies, Displacements, Echelon, Factorable, Kernels, SparseRows};
use std::sync::OnceLock;

/// Any smaller framework is factorised in a few milliseconds.
const FEWEST_COUNTED: usize = 200;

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

fn kernels<F: Factorable>(
    system: &System,
    poses: &[Pose<F>],
    most_work: u64,
    stresses: impl FnMut(usize) -> usize,
) -> Option<Kernels<F>> {
    let of_block = &|block| system.speeds(Node::at(block), &poses[block]);
    let displacements = Displacements { count: system.dimension.displacements(), of_block };
    F::kernels_of_jacobian(&system.jacobian(poses), &displacements, most_work, stresses)
}

impl<F: Factorable> Local<F> {
    /// The rigid bodies of the Jacobian `rows`.
    pub fn bodies(&self, rows: &SparseRows<F>) -> Option<Bodies> {
        let of_block = &|block| self.system.speeds(Node::at(block), &self.poses[block]);
        Bodies::grow(rows, &Displacements { count: self.system.dimension.displacements(), of_block }, F::ONE)
    }

    /// Also gives a random flex.
    pub fn study(&self) -> (Study, Vec<[F; 4]>) {
        self.study_within(u64::MAX).expect("no limit on the work")
    }

    /// `None` rather than spend more than `most_work` multiplications.
    pub fn study_within(&self, most_work: u64) -> Option<(Study, Vec<[F; 4]>)> {
        let relations = &self.system.relations;
        // A constraint's redundant equations are the rank of the stresses on its rows.
        let widest = by_constraint(relations).map(|group| self.system.equations(group)).max().unwrap_or(0);
        let Kernels { rank, flex, stresses } =
            kernels(&self.system, &self.poses, most_work, |redundancy| redundancy.min(widest))?;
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
        Some((Study { equations: self.system.equations(relations), rank, dependent }, flex))
    }
}

impl<F: Factorable> Sample<F> {
    pub fn new(system: System, poses: Vec<Pose<F>>, is_exact: bool) -> Self {
        Self { system, poses, is_exact, flex: OnceLock::new() }
    }

    /// A random flex of the whole system.
    pub fn flex(&self) -> &[[F; 4]] {
        let find = || kernels(&self.system, &self.poses, u64::MAX, |_| 0).expect("no limit on the work").flex;
        self.flex.get_or_init(|| crate::numeric::cancel::shielded(find))
    }

    /// The work that algebra may take, before the pebble game would be quicker. That needs plane bars in general position.
    pub fn patience(&self, Local { system, ids, .. }: &Local<F>) -> u64 {
        let pins = system.relations.iter().filter(|relation| relation.law == Law::Fixed).count();
        let is_framework = || {
            let mut incidences = self.system.incidences().into_iter();
            system.relations.iter().all(|relation| matches!(relation.law, Law::PointDistance(_) | Law::Fixed))
                && system.objects().all(|node| system.kind(node) == ObjectKind::Point)
                && !incidences.any(|relation| {
                    relation.operands().iter().any(|node| ids[..ids.len() - 1].binary_search(node).is_ok())
                })
        };
        let searches = (system.size() * (system.relations.len() + pins * pins)) as u64;
        let may_count = system.dimension == Dimension::Two && system.size() >= FEWEST_COUNTED && pins <= MOST_PINS;
        if may_count && is_framework() { searches } else { u64::MAX }
    }

    pub fn local(&self, relations: &[Relation]) -> Local<F> {
        let (system, ids) = self.system.restricted(relations);
        Local { system, poses: ids.iter().map(|id| self.poses[id]).collect(), ids }
    }
}
