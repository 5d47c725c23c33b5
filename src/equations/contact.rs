//! Tangency at a point that is on both curves.
//!
//! There "the centre is at its radius from the line" is a double root: it adds nothing to first order, and would show
//! as a false flex and a false redundancy. "The radius to that point is square to the line" says the same, regularly.

use super::{Node, Relation, System};
use crate::law::Law;
use rustc_hash::FxHashMap;

impl Relation {
    /// The same tangency, stated at a point of contact. `None` for any other relation.
    pub fn at_contact(&self, point: Node) -> Option<Self> {
        let law = if matches!(self.law, Law::TangentToLine { .. }) {
            Law::TangentToLineAt
        } else if matches!(self.law, Law::TangentCircles(_)) {
            Law::TangentCirclesAt
        } else {
            return None;
        };
        Some(Self::new(law, &[point, self.operands()[0], self.operands()[1]], self.constraint))
    }

    /// Whether it is a tangency with no point of contact.
    pub fn is_bare_tangency(&self) -> bool {
        self.at_contact(self.operands()[0]).is_some()
    }
}

impl System {
    /// Restates each tangency whose curves are said to hold one point, or points that are joined.
    pub(super) fn state_plain_contacts(&mut self) {
        if !self.relations.iter().any(Relation::is_bare_tangency) {
            return;
        }
        let joints = self.joints();
        let mut points_on: FxHashMap<Node, Vec<Node>> = FxHashMap::default();
        for relation in self.relations.iter().filter(|relation| [Law::OnFlat, Law::OnCircle].contains(&relation.law)) {
            let [point, curve] = [relation.operands()[0], relation.operands()[1]];
            if !self.kind(point).has_axis() {
                points_on.entry(curve).or_default().push(point);
            }
        }
        for relation in self.relations.iter_mut().filter(|relation| relation.is_bare_tangency()) {
            let [first, second] =
                [0, 1].map(|slot| points_on.get(&relation.operands()[slot]).map_or(&[][..], Vec::as_slice));
            let contact = first.iter().find(|&point| second.iter().any(|other| joints[other] == joints[point]));
            *relation = contact.and_then(|&point| relation.at_contact(point)).unwrap_or(*relation);
        }
    }
}
