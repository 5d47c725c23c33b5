//! The merge step: where no cluster extends, find a small rigid set of clusters and objects to solve at once.
//!
//! Each cluster stands in by its interface constraints. The witness picks the set, because counting takes two
//! bodies on a hinge for rigid.

use super::growth::{Growth, Planner};
use super::{Action, ClusterId, Sharing, Tie};
use crate::equations::{Node, Relation, nodes_of};
use crate::witness::patterns;
use rustc_hash::FxHashSet;

/// Making a set smaller stops after this many objects in a row could not be spared.
const PATIENCE: usize = 64;

fn relations(ties: &[Tie]) -> Vec<Relation> {
    ties.iter().map(|tie| tie.relation).collect()
}

fn among(ties: &[Tie], keep: impl Fn(&Node) -> bool) -> Vec<Tie> {
    ties.iter().filter(|tie| tie.relation.operands().iter().all(&keep)).copied().collect()
}

impl Planner<'_> {
    fn boundary(&mut self, body: ClusterId) -> Vec<Tie> {
        if let Some(known) = &self.bodies[&body].boundary {
            return known.clone();
        }
        let node = &self.plan.clusters[body.0];
        let ties: Vec<Tie> =
            match patterns::boundary(self.witness, &node.objects, &self.bodies[&body].interface, &mut self.ids) {
                Some(pattern) => {
                    pattern.into_iter().map(|relation| Tie { relation, measured_in: Some(body) }).collect()
                }
                None => {
                    let own =
                        self.relations.iter().filter(|relation| relation.operands().iter().all(|&id| node.holds(id)));
                    let renamed =
                        |relation: &Relation| Relation::new(relation.law, relation.operands(), self.ids.fresh());
                    own.map(renamed).map(|relation| Tie { relation, measured_in: None }).collect()
                }
            };
        self.bodies.entry(body).and_modify(|known| known.boundary = Some(ties.clone()));
        ties
    }

    /// The ties of a set that is rigid by them alone, and is not a cluster yet.
    fn rigid_within(&self, ties: &[Tie]) -> Option<Vec<Tie>> {
        let clusters = self.witness.survey(&relations(ties)).clusters;
        clusters.iter().filter(|cluster| cluster.len() > 2 && !self.is_known(cluster)).find_map(|cluster| {
            let holds = |id: &Node| cluster.binary_search(id).is_ok();
            let is_whole =
                |body: &ClusterId| self.sharing == Sharing::Shared || self.bodies[body].interface.iter().all(holds);
            let inner = among(ties, |id| holds(id) && self.bodies_of(*id).iter().all(is_whole));
            if inner.len() == ties.len() { Some(inner) } else { self.rigid_within(&inner) }
        })
    }

    /// Looks near the newest cluster first, then drops what the set can do without.
    fn smallest_rigid(&mut self) -> Option<Vec<Tie>> {
        let loose = self.relations.iter().filter(|relation| !self.is_in_body(relation.operands()));
        let mut ties: Vec<Tie> = loose.map(|&relation| Tie { relation, measured_in: None }).collect();
        for body in self.bodies.keys().copied().collect::<Vec<_>>() {
            ties.extend(self.boundary(body));
        }
        let (local, ids) = self.witness.system().restricted(&relations(&ties));
        let newest = self.bodies.values().next_back().and_then(|body| ids.binary_search(body.interface.first()?).ok());
        let starts = newest.map(Node::at).into_iter().chain(local.objects());
        let order: Vec<Node> = local.breadth_first(starts).iter().map(|id| ids[id]).collect();
        let mut sizes = std::iter::successors(Some(12), |size| (*size < order.len()).then_some(size * 2));
        let mut found = sizes.find_map(|size| {
            let near: FxHashSet<Node> = order.iter().take(size).copied().collect();
            self.rigid_within(&among(&ties, |id| near.contains(id)))
        })?;
        let mut failures = 0;
        for spare in order.iter().rev() {
            if failures < PATIENCE && found.iter().any(|tie| tie.relation.operands().contains(spare)) {
                match self.rigid_within(&among(&found, |id| id != spare)) {
                    Some(smaller) => (found, failures) = (smaller, 0),
                    None => failures += 1,
                }
            }
        }
        Some(found)
    }

    pub fn merge(&mut self) -> Option<Growth> {
        let mut ties = self.smallest_rigid()?;
        let (system, objects) = (self.witness.system(), nodes_of(&relations(&ties)));
        let shared = |body: ClusterId| {
            objects.iter().copied().filter(|&id| self.plan.clusters[body.0].holds(id)).collect::<Vec<_>>()
        };
        let bodies = objects.iter().flat_map(|&id| self.bodies_of(id)).copied();
        let bodies = bodies.filter(|&body| self.witness.dor(&shared(body)) == system.dimension.displacements());
        let mut growth = Growth::default();
        match bodies.max_by_key(|&body| (shared(body).contains(&system.ground()), shared(body).len(), body)) {
            Some(base) => self.absorb(&mut growth, base),
            None => {
                let pair = |tie: &Tie| {
                    let mut seed = self.seeded(tie.relation.operands()[0]);
                    self.extend(&mut seed, tie.relation.operands()[1]).then_some(seed)
                };
                growth = ties.iter().find_map(pair).unwrap_or_else(|| self.seeded(objects[0]));
            }
        }
        let is_unknown = |id: &Node| !growth.inside.contains(id);
        ties.sort_by_key(|tie| (tie.relation.operands().iter().any(is_unknown), tie.measured_in.is_none()));
        let (mut solved, mut size) = (Vec::new(), 0);
        for (tie, kept) in ties.iter().zip(self.witness.basis(&relations(&ties))) {
            if kept > 0 && tie.relation.operands().iter().any(is_unknown) {
                let keeps_shape = tie.measured_in.is_some() && tie.relation.operands().iter().all(is_unknown);
                size += if keeps_shape { 0 } else { kept };
                solved.push(*tie);
            }
        }
        let unknown = objects.iter().copied().filter(is_unknown).collect();
        self.place(&mut growth, unknown, Action::Solve { ties: solved, size });
        Some(growth)
    }
}
