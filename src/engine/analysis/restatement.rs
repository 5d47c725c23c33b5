//! The constraints that would state a double root properly.

use super::Analysis;
use crate::model::geometry::ObjectKind;
use crate::model::sketch::{Constraint, ObjectId};

/// The sine, or the share of the drawing's size, within which a solved double root lies.
const NEAR: f64 = 1e-4;

impl Analysis {
    /// Whether the constraints hold something only as a tangent holds its point of contact, at any values.
    pub fn has_double_root(&self) -> bool {
        self.position.as_ref().is_some_and(|position| position.has_double_root)
    }

    /// For each point that is held so: the tangency of two curves through it, or else its joint with a firm point.
    pub fn restatements(&self) -> Vec<Constraint> {
        if !self.has_double_root() {
            return Vec::new();
        }
        let sketch = &self.sketch;
        let points_on = sketch.points_on();
        let size = sketch.size();
        let is_point = |&id: &ObjectId| sketch.kind(id) == ObjectKind::Point;
        let restatement = |point: ObjectId| {
            let is_there = |other: &ObjectId| sketch.distance([point, *other]) < NEAR * size;
            let curves: Vec<ObjectId> = sketch.object_ids().filter(|id| points_on[id].iter().any(is_there)).collect();
            let mut pairs = curves.iter().flat_map(|&a| curves.iter().map(move |&b| [a, b]));
            let is_unstated_tangency = |&[a, b]: &[ObjectId; 2]| {
                let is_stated = |pair| sketch.constraints.iter().any(|stated| *stated == Constraint::Tangent(pair));
                sketch.kind(a).is_circle()
                    && (a < b || !sketch.kind(b).is_circle())
                    && sketch
                        .normal_at(a, sketch.anchor(point))
                        .cross(sketch.normal_at(b, sketch.anchor(point)))
                        .length()
                        < NEAR
                    && !is_stated([a, b])
                    && !is_stated([b, a])
            };
            let mut firm = sketch.object_ids().filter(is_point).filter(|id| self.shaky().binary_search(id).is_err());
            let joint = || firm.find(is_there).map(|other| Constraint::On([other, point]));
            pairs.find(is_unstated_tangency).map(Constraint::Tangent).or_else(joint)
        };
        let mut found: Vec<Constraint> = Vec::new();
        for constraint in self.shaky().iter().copied().filter(is_point).filter_map(restatement) {
            if !found.contains(&constraint) {
                found.push(constraint);
            }
        }
        found
    }
}
