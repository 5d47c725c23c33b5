//! Merges that counting cannot see, such as one that uses a body on a hinge as a bar. The witness finds them.

use super::block::{among, relations};
use super::planner::Planner;
use super::{ClusterId, Sharing, Tie};
use crate::engine::equations::Node;
use rustc_hash::FxHashSet;

/// Each try is a decomposition, so making a set smaller stops after this many objects in a row could not be spared.
const PATIENCE: usize = 64;
/// Most merges are small, so the search starts among this many objects, and doubles them.
const FIRST_NEIGHBOURHOOD: usize = 12;

impl Planner<'_> {
    fn whole_boundary(&mut self, body: ClusterId) -> Vec<Tie> {
        if let Some(known) = &self.bodies[&body].boundary {
            return known.clone();
        }
        let ties = self.boundary(body, &self.bodies[&body].interface.clone());
        self.bodies.entry(body).and_modify(|known| known.boundary = Some(ties.clone()));
        ties
    }

    /// The relations outside every body, and each body's boundary.
    fn open_ties(&mut self) -> Vec<Tie> {
        let loose = self.relations.iter().filter(|relation| !self.is_in_body(relation.operands()));
        let mut ties: Vec<Tie> = loose.copied().map(Tie::stated).collect();
        for body in self.bodies.keys().copied().collect::<Vec<_>>() {
            ties.extend(self.whole_boundary(body));
        }
        ties
    }

    /// The ties of a set that is rigid by them alone, and is not a cluster yet.
    fn rigid_within(&self, ties: &[Tie]) -> Option<Vec<Tie>> {
        let clusters = self.witness.decompose(&relations(ties), self.watch).clusters;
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

    /// The ties of a smaller rigid set within a rigid one, if it has one that is no cluster yet.
    pub fn trimmed(&mut self, ties: &[Tie]) -> Option<Vec<Tie>> {
        let order = self.nearest_first(ties);
        Some(self.shrunk(ties.to_vec(), &order)).filter(|fewer| fewer.len() < ties.len())
    }

    /// The ties of a small rigid set that is no cluster yet.
    pub fn unseen_merge(&mut self) -> Option<Vec<Tie>> {
        let open = self.open_ties();
        let order = self.nearest_first(&open);
        let rigid = self.rigid_nearby(&open, &order)?;
        Some(self.shrunk(rigid, &order))
    }
}
