//! A constraint that is not in a sketch yet.

use super::{CircleId, LineId, LineOrPlane, PointId, existing_object, refused};
use crate::formats::Error;
use crate::model::geometry::Axis;
use crate::model::sketch::{self, ConstraintKind, ObjectId, Sketch, Stated};

/// A constraint to give to [`Sketch::add_constraint`], or to ask [`Analysis::effect`](super::Analysis::effect) about.
///
/// A dimension takes the value that is drawn, unless it is given one.
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct Constraint {
    kind: ConstraintKind,
    objects: Vec<ObjectId>,
    value: Option<f64>,
    is_reference: bool,
}

impl Constraint {
    /// Any kind on any objects, in the order that [`ConstraintKind`] gives. The sketch checks that they fit.
    pub fn new(kind: ConstraintKind, objects: &[ObjectId]) -> Self {
        Self { kind, objects: objects.to_vec(), value: None, is_reference: false }
    }

    /// The distance between two objects, on the side that is drawn. A circle stands for its centre.
    pub fn distance(a: impl Into<ObjectId>, b: impl Into<ObjectId>) -> Self {
        Self::new(ConstraintKind::Distance, &[a.into(), b.into()])
    }

    /// In degrees. In 2D it runs counter-clockwise from the first direction to the second.
    pub fn angle(from: impl LineOrPlane, to: impl LineOrPlane) -> Self {
        Self::new(ConstraintKind::Angle, &[from.into(), to.into()])
    }

    /// One object lies in the other, or a point on a circle.
    pub fn on(a: impl Into<ObjectId>, b: impl Into<ObjectId>) -> Self {
        Self::new(ConstraintKind::On, &[a.into(), b.into()])
    }

    /// Two lines or planes are parallel.
    pub fn parallel(a: impl LineOrPlane, b: impl LineOrPlane) -> Self {
        Self::new(ConstraintKind::Parallel, &[a.into(), b.into()])
    }

    /// Two lines or planes are perpendicular.
    pub fn perpendicular(a: impl LineOrPlane, b: impl LineOrPlane) -> Self {
        Self::new(ConstraintKind::Perpendicular, &[a.into(), b.into()])
    }

    /// A circle touches a line or another circle.
    pub fn tangent(circle: CircleId, other: impl Into<ObjectId>) -> Self {
        Self::new(ConstraintKind::Tangent, &[circle.into(), other.into()])
    }

    /// A circle is centred on a point or on another circle.
    pub fn concentric(circle: CircleId, other: impl Into<ObjectId>) -> Self {
        Self::new(ConstraintKind::Concentric, &[circle.into(), other.into()])
    }

    /// Two pairs of points are equally far apart. They may share a point.
    pub fn equal_length([a, b]: [PointId; 2], [c, d]: [PointId; 2]) -> Self {
        Self::new(ConstraintKind::EqualLength, &[a, b, c, d].map(ObjectId::from))
    }

    /// A point is midway between two others.
    pub fn midpoint(middle: PointId, [a, b]: [PointId; 2]) -> Self {
        Self::new(ConstraintKind::Midpoint, &[middle, a, b].map(ObjectId::from))
    }

    /// The radius of a free circle or an arc.
    pub fn radius(circle: CircleId) -> Self {
        Self::new(ConstraintKind::Radius, &[circle.into()])
    }

    /// The diameter of a free circle or an arc.
    pub fn diameter(circle: CircleId) -> Self {
        Self::new(ConstraintKind::Diameter, &[circle.into()])
    }

    /// Two circles or arcs have the same radius.
    pub fn equal_radius(a: CircleId, b: CircleId) -> Self {
        Self::new(ConstraintKind::EqualRadius, &[a.into(), b.into()])
    }

    /// Two points or centres share a coordinate.
    pub fn same(axis: Axis, a: impl Into<ObjectId>, b: impl Into<ObjectId>) -> Self {
        Self::new(ConstraintKind::same(axis), &[a.into(), b.into()])
    }

    /// The gap between two points or centres along an axis, on the side that is drawn.
    pub fn distance_along(axis: Axis, a: impl Into<ObjectId>, b: impl Into<ObjectId>) -> Self {
        Self::new(ConstraintKind::distance_along(axis), &[a.into(), b.into()])
    }

    /// The distance from a circle's rim to a point, a line or another rim, on the side that is drawn.
    pub fn rim_distance(circle: CircleId, other: impl Into<ObjectId>) -> Self {
        Self::new(ConstraintKind::RimDistance, &[circle.into(), other.into()])
    }

    /// Two points or centres are mirrored in a line (2D) or a plane (3D).
    pub fn symmetric(a: impl Into<ObjectId>, b: impl Into<ObjectId>, about: impl LineOrPlane) -> Self {
        Self::new(ConstraintKind::Symmetric, &[a.into(), b.into(), about.into()])
    }

    /// The angle from the first line to the second equals that from the third to the fourth.
    pub fn equal_angle([a, b]: [LineId; 2], [c, d]: [LineId; 2]) -> Self {
        Self::new(ConstraintKind::EqualAngle, &[a, b, c, d].map(ObjectId::from))
    }

    /// The first length over the second.
    pub fn length_ratio([a, b]: [PointId; 2], [c, d]: [PointId; 2]) -> Self {
        Self::new(ConstraintKind::LengthRatio, &[a, b, c, d].map(ObjectId::from))
    }

    /// An object is held where it is drawn.
    pub fn fixed(object: impl Into<ObjectId>) -> Self {
        Self::new(ConstraintKind::Fixed, &[object.into()])
    }

    /// Parallel to the x axis in 2D, or to the xy plane in 3D.
    pub fn horizontal(object: impl LineOrPlane) -> Self {
        Self::new(ConstraintKind::Horizontal, &[object.into()])
    }

    /// Perpendicular to the x axis in 2D, or to the xy plane in 3D.
    pub fn vertical(object: impl LineOrPlane) -> Self {
        Self::new(ConstraintKind::Vertical, &[object.into()])
    }

    /// The dimension with this value.
    pub fn with_value(self, value: f64) -> Self {
        Self { value: Some(value), ..self }
    }

    /// The dimension as one that only measures, and counts for nothing.
    pub fn into_reference(self) -> Self {
        Self { is_reference: true, ..self }
    }

    pub(super) fn checked(&self, sketch: &Sketch) -> Result<sketch::Constraint, Error> {
        for &id in &self.objects {
            existing_object(sketch, id)?;
        }
        let signature = self.kind.signature();
        if signature.quantity.is_none() && (self.value.is_some() || self.is_reference) {
            return Err(Error::new(format!("{} has no value", signature.keyword)));
        }
        let stated = Stated { value: self.value, reference: self.is_reference, ..Stated::default() };
        sketch.checked_constraint(self.kind, &self.objects, stated).map_err(refused)
    }
}
