//! The merge step: where no cluster extends, counting proposes a small rigid set, and the witness confirms it.

use super::counting::{Count, Proposal};
use super::planner::{Growth, Planner};
use super::refusal::{Parts, Refusal};
use super::{Origin, Tie};
use crate::equations::Node;

impl Planner<'_> {
    pub fn merge(&mut self) -> Option<Growth> {
        let mut count = Count::new(self);
        while let Some(proposal) = count.propose(self) {
            if let Some(ties) = self.confirmed(&proposal) {
                self.plan.may_have_smaller_blocks |= !proposal.is_minimal;
                return Some(self.solved_at_once(ties, Origin::Counting));
            }
        }
        let ties = self.unseen_merge()?;
        Some(self.solved_at_once(ties, Origin::Witness))
    }

    /// The ties that make the set rigid. If the witness finds that they do not, the plan notes the refusal.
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
            // With one more constraint, a set that was refused may be rigid after all.
            self.plan.refusals.remove(&parts);
            return Some(ties);
        }
        let freedoms = whole * bodies.len() + self.system.total_dof(&parts.objects);
        self.plan.refusals.insert(parts, Refusal { freedoms, dor, flexes });
        None
    }
}
