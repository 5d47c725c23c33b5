//! How a sample answers what is asked of a witness.

use super::sample::Sample;
use super::{Study, Survey, Witness, clusters, dependencies, laman};
use crate::engine::equations::{Node, Relation, System};
use crate::model::sketch::ConstraintId;
use crate::numeric::{Echelon, Factorable, Insertion};

impl<F: Factorable> Witness for Sample<F> {
    fn confirms(&self, _: &Survey) -> bool {
        self.is_exact
    }

    fn quickest(&self) -> &dyn Witness {
        self
    }

    fn system(&self) -> &System {
        &self.system
    }

    fn dor(&self, objects: &[Node]) -> usize {
        self.system.dor(objects, &self.poses)
    }

    fn study(&self, relations: &[Relation]) -> Study {
        let local = self.local(relations);
        local
            .study_within(self.patience(&local))
            .map_or_else(|| laman::survey(&local.system, false).study, |found| found.0)
    }

    fn survey(&self, relations: &[Relation]) -> Survey {
        let mut survey = Survey::default();
        for part in self.system.connected_parts(relations, true) {
            let local = self.local(&part);
            let by_algebra = |(study, flex): (Study, Vec<_>)| {
                let clusters = clusters::find(&local, &flex);
                Survey { study, clusters: clusters.members, may_lack_members: !clusters.is_complete }
            };
            let found = local.study_within(self.patience(&local));
            let mut found = found.map_or_else(|| laman::survey(&local.system, true), by_algebra);
            for node in found.clusters.iter_mut().flatten() {
                *node = local.ids[*node];
            }
            survey.absorb(found);
        }
        survey.sorted()
    }

    fn dependencies(&self, relations: &[Relation], most: usize) -> Vec<Vec<ConstraintId>> {
        dependencies::list(self, relations, most)
    }

    fn basis(&self, relations: &[Relation]) -> Vec<usize> {
        dependencies::basis(self, relations)
    }

    fn gains_on(&self, object: Node, relations: &[Relation]) -> Vec<usize> {
        let local = self.local(relations);
        let rows = local.system.jacobian(&local.poses);
        let block = local.ids.binary_search(&object).unwrap_or(0);
        let mut span = Echelon::new(self.system.width(object));
        let mut gains = vec![0; relations.len()];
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
        let flex = self.flex();
        let local = self.local(relations);
        let rows = local.system.jacobian(&local.poses);
        let flex: Vec<_> = local.ids.iter().map(|node| flex[node]).collect();
        (0..rows.count()).any(|row| !rows.row_times(row, &flex).negligible())
    }
}
