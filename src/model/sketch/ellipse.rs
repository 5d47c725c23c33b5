//! What keeps an ellipse's axes square, and points on it.
//!
//! A point is held by a trammel: a rod from the point through a slider on each axis, at the length of the other axis.
//! The rod's instant centre lies on the ellipse's normal at the point.

use super::{Constraint, CurveId, DerivedCurve, Form, ObjectId, Sketch};
use crate::numeric::Vec3;

impl Sketch {
    /// `frame` is the centre and an end of each axis. The ends of an arc must be drawn on it, and are not held there yet.
    pub(crate) fn add_ellipse(&mut self, frame: [ObjectId; 3], ends: Option<[ObjectId; 2]>) -> CurveId {
        let axes = [1, 2].map(|tip| self.span([frame[0], frame[tip]]));
        self.constrain(Constraint::Perpendicular(axes));
        let form = if ends.is_some() { Form::EllipticalArc } else { Form::Ellipse };
        self.curves.push(DerivedCurve::new(form, frame.into_iter().chain(ends.into_iter().flatten()).collect()))
    }

    /// Adds a trammel, and gives the constraints that it needs.
    pub(crate) fn hold_on_ellipse(&mut self, curve: CurveId, point: ObjectId) -> Vec<Constraint> {
        let [center, first, second] = [0, 1, 2].map(|slot| self.curves[curve].points[slot]);
        let middle = self.anchor(center);
        let [own, other, offset] = [first, second, point].map(|id| self.anchor(id) - middle);
        let slider = |own: Vec3, other: Vec3| {
            middle + own * (offset.dot(own) / own.squared() * (1.0 - other.length() / own.length()))
        };
        let [on_first, on_second] = [slider(own, other), slider(other, own)].map(|at| self.add_helper_point(at));
        let rod = self.span([point, on_second]);
        self.curves[curve].hidden.extend([on_first, on_second, rod]);
        vec![
            Constraint::On([on_first, self.span([center, first])]),
            Constraint::On([on_second, self.span([center, second])]),
            Constraint::On([on_first, rod]),
            Constraint::EqualLength([point, on_second, center, first]),
            Constraint::EqualLength([point, on_first, center, second]),
        ]
    }

    /// The normal at a point that a trammel holds. It is added when it is first wanted.
    pub(crate) fn normal_of_ellipse(&mut self, curve: CurveId, point: ObjectId) -> Option<ObjectId> {
        let DerivedCurve { points, hidden, .. } = &self.curves[curve];
        let mut from_point = hidden.iter().filter_map(|&id| Some((id, self.ends(id).filter(|ends| ends[0] == point)?)));
        let (rod, [_, on_second]) = from_point.next()?;
        if let Some((normal, _)) = from_point.next() {
            return Some(normal);
        }
        let center = points[0];
        let on_first = *hidden.iter().find(|&&id| self.constraints.items().contains(&Constraint::On([id, rod])))?;
        let instant_centre =
            self.add_helper_point(self.anchor(on_first) + self.anchor(on_second) - self.anchor(center));
        self.constrain(Constraint::Shifted([on_first, instant_centre, center, on_second], 1));
        let normal = self.span([point, instant_centre]);
        self.curves[curve].hidden.extend([instant_centre, normal]);
        Some(normal)
    }
}
