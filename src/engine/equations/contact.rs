//! Tangency at a point that is on both curves.
//!
//! There "the centre is at its radius from the line" is a double root: it adds nothing to first order, and would show
//! as a false flex and a false redundancy. "The radius to that point is square to the line" says the same, regularly.

use super::{Node, Relation, System};
use crate::model::geometry::Pose;
use crate::model::law::{Contact, Law, Link};
use crate::model::sketch::ConstraintId;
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
    /// For some of a sketch's relations by themselves, in which a tangency may have lost what made its contact.
    pub fn restate_contacts(&mut self, poses: &[Pose<f64>]) {
        let is_at_contact = |relation: &&mut Relation| relation.law.link() == Link::Touching;
        for relation in self.relations.iter_mut().filter(is_at_contact) {
            let [point, first, second] = [0, 1, 2].map(|slot| poses[relation.operands()[slot]]);
            let law = if relation.law == Law::TangentToLineAt {
                Law::TangentToLine { on_left: second.axis.turn(first.anchor - second.anchor) >= 0.0 }
            } else if (first.anchor - point.anchor).dot(second.anchor - point.anchor) < 0.0 {
                Law::TangentCircles(Contact::Outside)
            } else {
                Law::TangentCircles(if first.radius < second.radius {
                    Contact::FirstInside
                } else {
                    Contact::SecondInside
                })
            };
            *relation = Relation::new(law, &relation.operands()[1..], relation.constraint);
        }
        self.state_plain_contacts();
    }

    /// Restates each tangency whose curves are said to hold one point, or points that are joined.
    pub(super) fn state_plain_contacts(&mut self) {
        if !self.relations.iter().any(Relation::is_bare_tangency) {
            return;
        }
        let joints = self.joints();
        let mut points_on: FxHashMap<Node, Vec<Node>> = FxHashMap::default();
        for relation in self.points_on_curves() {
            points_on.entry(relation.operands()[1]).or_default().push(relation.operands()[0]);
        }
        let restated = |relation: &Relation| {
            relation.is_bare_tangency().then_some(())?;
            let [first, second] =
                [0, 1].map(|slot| points_on.get(&relation.operands()[slot]).map_or(&[][..], Vec::as_slice));
            // The radius ends at the circle's own point. Through another, a dependency would take in their joint too.
            let contacts = first.iter().filter(|&point| second.iter().any(|other| joints[point] == joints[other]));
            // If there are several, the order of the file must not choose one.
            relation.at_contact(*contacts.min_by_key(|&&point| self.seed(point))?)
        };
        self.relations = self.relations.iter().map(|relation| restated(relation).unwrap_or(*relation)).collect();
    }
}

/// A tangency at a point, with the constraints that put that point on each of its curves.
pub struct ContactPoint {
    pub tangency: ConstraintId,
    sides: [Vec<ConstraintId>; 2],
}

impl ContactPoint {
    /// A dependency can pass from one curve to the other through their contact. It then leaves the tangency's own
    /// equation out, to first order, but would be gone without it.
    pub fn carries_dependency(&self, is_dependent: impl Fn(ConstraintId) -> bool) -> bool {
        self.sides.iter().all(|side| side.iter().any(|&id| is_dependent(id)))
    }
}

impl System {
    pub fn touches(&self) -> Vec<ContactPoint> {
        let at_contacts: Vec<&Relation> =
            self.relations.iter().filter(|relation| relation.law.link() == Link::Touching).collect();
        if at_contacts.is_empty() {
            return Vec::new();
        }
        let joints = self.joints();
        let mut holding: FxHashMap<[Node; 2], Vec<ConstraintId>> = FxHashMap::default();
        for relation in self.points_on_curves() {
            holding
                .entry([joints[relation.operands()[0]], relation.operands()[1]])
                .or_default()
                .push(relation.constraint);
        }
        let touch = |relation: &Relation| {
            let side = |slot: usize| {
                holding.get(&[joints[relation.operands()[0]], relation.operands()[slot]]).cloned().unwrap_or_default()
            };
            ContactPoint { tangency: relation.constraint, sides: [side(1), side(2)] }
        };
        at_contacts.into_iter().map(touch).collect()
    }

    fn points_on_curves(&self) -> impl Iterator<Item = &Relation> {
        let is_on = |relation: &&Relation| [Law::OnFlat, Law::OnCircle].contains(&relation.law);
        self.relations.iter().filter(is_on).filter(|relation| !self.kind(relation.operands()[0]).has_axis())
    }
}
