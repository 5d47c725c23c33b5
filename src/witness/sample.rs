//! A witness over one field.

use super::{Study, Survey, Witness, clusters, dependencies};
use crate::algebra::{Echelon, Factorable, Insertion, Kernels};
use crate::equations::{Node, Relation, System, by_constraint};
use crate::geometry::Pose;
use crate::sketch::ConstraintId;
use std::sync::OnceLock;

pub struct Sample<F> {
    pub system: System,
    pub poses: Vec<Pose<F>>,
    exact: bool,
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

    fn study(&self) -> (Study, Vec<[F; 4]>) {
        let relations = &self.system.relations;
        // A constraint's redundant equations are the rank of the stresses on its rows.
        let widest = by_constraint(relations).map(|group| self.system.equations(group)).max().unwrap_or(0);
        let Kernels { rank, flex, stresses } = self.kernels(|redundancy| redundancy.min(widest));
        let (mut dependent, mut first) = (Vec::new(), 0);
        for group in by_constraint(relations).take_while(|_| !stresses.is_empty()) {
            let count = self.system.equations(group).min(6);
            let mut span = Echelon::new(count);
            stresses.iter().for_each(|stress| _ = span.insert(Echelon::row(&stress[first..first + count], F::ZERO)));
            if span.rank() > 0 {
                dependent.push((group[0].constraint, span.rank()));
            }
            first += self.system.equations(group);
        }
        (Study { equations: self.system.equations(relations), rank, dependent }, flex)
    }
}

impl<F: Factorable> Sample<F> {
    pub fn new(system: System, poses: Vec<Pose<F>>, exact: bool) -> Self {
        Self { system, poses, exact, flex: OnceLock::new() }
    }

    pub fn local(&self, relations: &[Relation]) -> Local<F> {
        let (system, ids) = self.system.restricted(relations);
        Local { system, poses: ids.iter().map(|id| self.poses[id]).collect(), ids }
    }
}

impl<F: Factorable> Witness for Sample<F> {
    fn is_exact(&self) -> bool {
        self.exact
    }

    fn system(&self) -> &System {
        &self.system
    }

    fn dor(&self, objects: &[Node]) -> usize {
        let mut fields = Echelon::new(self.system.dimension.displacements());
        for &id in objects {
            if id == self.system.ground() || fields.freedom() == 0 {
                return self.system.dimension.displacements();
            }
            let chart = self.system.chart(id, &self.poses);
            for freedom in 0..chart.dof {
                fields.insert(chart.displacement_row(self.system.dimension, &self.poses[id], freedom, F::ZERO));
            }
        }
        fields.rank()
    }

    fn study(&self, relations: &[Relation]) -> Study {
        self.local(relations).study().0
    }

    fn survey(&self, relations: &[Relation]) -> Survey {
        let mut survey = Survey { study: Study::default(), clusters: Vec::new() };
        for part in self.system.connected_parts(relations, true) {
            let local = self.local(&part);
            let (study, flex) = local.study();
            survey.study.equations += study.equations;
            survey.study.rank += study.rank;
            survey.study.dependent.extend(study.dependent);
            let in_whole = |cluster: Vec<Node>| cluster.into_iter().map(|id| local.ids[id]).collect();
            survey.clusters.extend(clusters::find(&local, &flex).into_iter().map(in_whole));
        }
        survey.study.dependent.sort_unstable();
        survey.clusters.sort_unstable();
        survey
    }

    fn dependencies(&self, relations: &[Relation], most: usize) -> Vec<Vec<ConstraintId>> {
        dependencies::list(self, relations, most)
    }

    fn basis(&self, relations: &[Relation]) -> Vec<usize> {
        dependencies::basis(self, relations)
    }

    fn gains_on(&self, object: Node, relations: &[Relation]) -> Vec<usize> {
        let local = self.local(relations);
        let (rows, block) = (local.system.jacobian(&local.poses), local.ids.binary_search(&object).unwrap_or(0));
        let (mut span, mut gains) = (Echelon::new(self.system.width(object)), vec![0; relations.len()]);
        for (row, owner) in self.system.row_owners(relations).into_iter().enumerate() {
            gains[owner] +=
                usize::from(span.insert(Echelon::row(&rows.on_block(row, block), F::ZERO)) == Insertion::Independent);
        }
        gains
    }

    fn holds(&self, relation: &Relation) -> bool {
        self.system.forms(relation, &self.poses).iter().all(|value| value.negligible())
    }

    fn restricts(&self, relations: &[Relation]) -> bool {
        let flex = self.flex.get_or_init(|| F::kernels(&self.system.jacobian(&self.poses), |_| 0).flex);
        let local = self.local(relations);
        let (rows, flex): (_, Vec<_>) =
            (local.system.jacobian(&local.poses), local.ids.iter().map(|id| flex[id]).collect());
        (0..rows.count()).any(|row| !rows.row_times(row, &flex).negligible())
    }
}
