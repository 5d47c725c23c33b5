//! The merge step: where no cluster extends, find a small rigid set of clusters and objects to solve at once.
//!
//! Each cluster stands in by its interface constraints. The witness picks the set, because counting takes two
//! bodies on a hinge for rigid.

use super::planner::{Growth, Planner};
use super::{Action, ClusterId, Sharing, Tie};
use crate::equations::{Node, Relation, nodes_of};
use crate::geometry::ObjectKind;
use crate::witness::patterns;
use rustc_hash::FxHashSet;

/// Each try is a survey, so making a set smaller stops after this many objects in a row could not be spared.
const PATIENCE: usize = 64;
/// Most merges are small, so the search starts among this many objects, and doubles them.
const FIRST_NEIGHBOURHOOD: usize = 12;

fn relations(ties: &[Tie]) -> Vec<Relation> {
    ties.iter().map(|tie| tie.relation).collect()
}

fn among(ties: &[Tie], keeps: impl Fn(&Node) -> bool) -> Vec<Tie> {
    ties.iter().filter(|tie| tie.relation.operands().iter().all(&keeps)).copied().collect()
}

impl Planner<'_> {
    /// Interface constraints for the body, or its own relations if no pattern of those makes its interface rigid.
    fn boundary(&mut self, body: ClusterId) -> Vec<Tie> {
        if let Some(known) = &self.bodies[&body].boundary {
            return known.clone();
        }
        let cluster = self.plan.cluster(body);
        let pattern = patterns::boundary(self.witness, &cluster.objects, &self.bodies[&body].interface, &mut self.ids);
        let ties: Vec<Tie> = match pattern {
            Some(pattern) => pattern.into_iter().map(|relation| Tie::interface(relation, body)).collect(),
            None => {
                let is_own = |relation: &&Relation| relation.operands().iter().all(|&node| cluster.holds(node));
                let renamed = |relation: &Relation| Relation::new(relation.law, relation.operands(), self.ids.fresh());
                self.relations.iter().filter(is_own).map(renamed).map(Tie::stated).collect()
            }
        };
        self.bodies.entry(body).and_modify(|known| known.boundary = Some(ties.clone()));
        ties
    }

    /// The relations outside every body, and each body's boundary.
    fn open_ties(&mut self) -> Vec<Tie> {
        let loose = self.relations.iter().filter(|relation| !self.is_in_body(relation.operands()));
        let mut ties: Vec<Tie> = loose.copied().map(Tie::stated).collect();
        for body in self.bodies.keys().copied().collect::<Vec<_>>() {
            ties.extend(self.boundary(body));
        }
        ties
    }

    /// The ties of a set that is rigid by them alone, and is not a cluster yet.
    fn rigid_within(&self, ties: &[Tie]) -> Option<Vec<Tie>> {
        let clusters = self.witness.survey(&relations(ties)).clusters;
        clusters.iter().filter(|cluster| cluster.len() > 2 && !self.is_known(cluster)).find_map(|cluster| {
            let holds = |node: &Node| cluster.binary_search(node).is_ok();
            // Without sharing, a body is taken whole or not at all, and one on a hinge cannot be.
            let may_take = |body: &ClusterId| {
                let interface = &self.bodies[body].interface;
                self.sharing == Sharing::Shared || interface.iter().all(holds) && self.is_full(interface)
            };
            let inner = among(ties, |node| holds(node) && self.bodies_of(*node).iter().all(may_take));
            if inner.len() == ties.len() { Some(inner) } else { self.rigid_within(&inner) }
        })
    }

    /// The ties' objects, breadth first from the newest body, around which something new is likeliest.
    fn nearest_first(&self, ties: &[Tie]) -> Vec<Node> {
        let (local, nodes) = self.system.restricted(&relations(ties));
        let newest = self.bodies.values().next_back().and_then(|body| body.interface.first());
        let start = newest.and_then(|node| nodes.binary_search(node).ok()).map(Node::at);
        local.breadth_first(start.into_iter().chain(local.objects())).iter().map(|local| nodes[local]).collect()
    }

    fn rigid_nearby(&self, ties: &[Tie], order: &[Node]) -> Option<Vec<Tie>> {
        let mut size = FIRST_NEIGHBOURHOOD;
        loop {
            let near: FxHashSet<Node> = order.iter().take(size).copied().collect();
            let found = self.rigid_within(&among(ties, |node| near.contains(node)));
            if found.is_some() || size >= order.len() {
                return found;
            }
            size *= 2;
        }
    }

    /// Drops each object that a rigid set is left without, the farthest first.
    fn shrunk(&mut self, mut ties: Vec<Tie>, order: &[Node]) -> Vec<Tie> {
        let mut failures = 0;
        for spare in order.iter().rev() {
            if failures == PATIENCE {
                self.plan.may_have_smaller_blocks = true;
                break;
            }
            if !ties.iter().any(|tie| tie.relation.operands().contains(spare)) {
                continue;
            }
            match self.rigid_within(&among(&ties, |node| node != spare)) {
                Some(smaller) => {
                    ties = smaller;
                    failures = 0;
                }
                None => failures += 1,
            }
        }
        ties
    }

    /// What the rest is placed against: the ground's body, or the body with most of the objects, or else a pair.
    fn base(&self, ties: &[Tie], objects: &[Node]) -> Growth {
        let shared_with = |body: ClusterId| -> Vec<Node> {
            objects.iter().copied().filter(|&node| self.plan.cluster(body).holds(node)).collect()
        };
        let merit = |&body: &ClusterId| {
            let shared = shared_with(body);
            // Nothing can absorb the ground's body, so placed against another it would be left overlapping that.
            let is_unshareable = self.sharing == Sharing::Disjoint && self.is_grounded(body);
            (is_unshareable || shared.contains(&self.system.ground()), shared.len(), body)
        };
        let bodies = objects.iter().flat_map(|&node| self.bodies_of(node)).copied();
        if let Some(body) = bodies.filter(|&body| self.is_full(&shared_with(body))).max_by_key(merit) {
            let mut growth = Growth::default();
            self.absorb(&mut growth, body);
            return growth;
        }
        if let Some(pair) =
            ties.iter().find_map(|tie| self.started_on(tie.relation.operands()[0], tie.relation.operands()[1]))
        {
            return pair;
        }
        let whole = objects.iter().find(|&&node| self.system.kind(node) != ObjectKind::FreeCircle);
        self.started_at(*whole.unwrap_or(&objects[0]))
    }

    pub fn merge(&mut self) -> Option<Growth> {
        let open = self.open_ties();
        let order = self.nearest_first(&open);
        let rigid = self.rigid_nearby(&open, &order)?;
        let mut ties = self.shrunk(rigid, &order);
        let objects = nodes_of(&relations(&ties));
        let mut growth = self.base(&ties, &objects);

        // The basis prefers what the base meets already, and then the bodies' shapes, so that a stated constraint is
        // what is left over to be checked.
        let is_unknown = |node: &Node| !growth.inside.contains(node);
        ties.sort_by_key(|tie| (tie.relation.operands().iter().any(is_unknown), tie.measured_in.is_none()));
        let mut solved = Vec::new();
        let mut size = 0;
        for (tie, kept) in ties.iter().zip(self.witness.basis(&relations(&ties))) {
            if kept > 0 && tie.relation.operands().iter().any(is_unknown) {
                let only_keeps_shape = tie.measured_in.is_some() && tie.relation.operands().iter().all(is_unknown);
                size += if only_keeps_shape { 0 } else { kept };
                solved.push(*tie);
            }
        }
        let unknown = objects.iter().copied().filter(is_unknown).collect();
        self.place(&mut growth, unknown, Action::Solve { ties: solved, size });
        Some(growth)
    }
}
