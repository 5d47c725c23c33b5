//! The merge step: where no cluster extends, counting proposes a small rigid set, and the witness confirms it.

use super::counting::{Count, Proposal};
use super::planner::{Growth, Planner};
use super::refusal::{Parts, Refusal};
use super::{Origin, Tie};
use crate::engine::equations::Node;

impl Planner<'_> {
    pub fn merge(&mut self) -> Option<Growth> {
        let mut count = Count::new(self);
        let mut has_erred = false;
        while let Some(proposal) = count.propose(self) {
            let Some(ties) = self.confirmed(&proposal) else {
                has_erred = true;
                continue;
            };
            self.plan.may_have_smaller_blocks |= !proposal.is_minimal;
            // A count that was wrong once may pass over a smaller set, and every spare object multiplies the solving.
            return Some(match has_erred.then(|| self.trimmed(&ties)).flatten() {
                Some(fewer) => self.solved_at_once(fewer, Origin::Trimmed),
                None => self.solved_at_once(ties, Origin::Counting),
            });
        }
        let ties = self.unseen_merge()?;
        Some(self.solved_at_once(ties, Origin::Witness))
    }

    /// What a later merge joined after all needs no explaining.
    pub fn list_refusals(&mut self) {
        for (parts, refusal) in std::mem::take(&mut self.refusals) {
            let in_clusters = parts.clusters.iter().flat_map(|&cluster| &self.plan.cluster(cluster).objects);
            if !self.is_in_body(&Vec::from_iter(in_clusters.chain(&parts.objects).copied())) {
                self.plan.refusals.insert(parts, refusal);
            }
        }
    }

    /// The ties that make the set rigid. If the witness finds that they do not, the refusal is noted.
    fn confirmed(&mut self, Proposal { bodies, objects, .. }: &Proposal) -> Option<Vec<Tie>> {
        let ties = self.ties_among(objects);
        let whole = self.system.dimension.displacements();
        let dor = if bodies.is_empty() { self.witness.dor(objects) } else { whole };
        // A body can still turn about what it shares, if that has fewer displacements than it has.
        let spins: usize = bodies.iter().map(|&body| whole - self.witness.dor(&self.shared_with(body, objects))).sum();
        let flexes = (self.flexes_under(&ties, objects) + self.witness.dor(objects) + spins).saturating_sub(dor);

        let is_loose = |node: &Node| !self.bodies_of(*node).iter().any(|body| bodies.contains(body));
        let loose: Vec<Node> = objects.iter().copied().filter(is_loose).collect();
        let parts = Parts { clusters: bodies.clone(), objects: loose };
        if flexes == 0 {
            return Some(ties);
        }
        let freedoms = whole * bodies.len() + self.system.total_dof(&parts.objects);
        self.refusals.insert(parts, Refusal { freedoms, dor, flexes });
        None
    }
}
