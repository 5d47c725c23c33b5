//! How a sample answers what is asked of a witness.

use super::sample::Sample;
use super::{Study, Survey, Witness, clusters, dependencies};
use crate::algebra::{Echelon, Factorable, Insertion};
use crate::equations::{Node, Relation, System};
use crate::sketch::ConstraintId;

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
        self.local(relations).study().0
    }

    fn survey(&self, relations: &[Relation]) -> Survey {
        let mut survey = Survey::default();
        for part in self.system.connected_parts(relations, true) {
            let local = self.local(&part);
            let (study, flex) = local.study();
            let clusters = clusters::find(&local, &flex);
            let in_whole = |cluster: Vec<Node>| cluster.into_iter().map(|id| local.ids[id]).collect();
            let members = clusters.members.into_iter().map(in_whole).collect();
            survey.absorb(Survey { study, clusters: members, may_lack_members: !clusters.is_complete });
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
