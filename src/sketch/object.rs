//! The things that are drawn.

use super::Dimension;
use crate::algebra::Vec3;

#[derive(Clone, Debug, PartialEq)]
pub struct Object {
    pub name: String,
    pub shape: Shape,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Shape {
    Point {
        at: Vec3,
    },
    Line {
        through: Vec3,
        direction: Vec3,
    },
    Plane {
        through: Vec3,
        normal: Vec3,
    },
    /// The radius is fixed, so a circle has the freedom of its centre.
    Circle {
        center: Vec3,
        radius: f64,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum ObjectKind {
    Point,
    Circle,
    Line,
    Plane,
    Ground,
}

impl ObjectKind {
    pub fn dof(self, dimension: Dimension) -> usize {
        match self {
            Self::Point | Self::Circle => dimension.coordinates(),
            Self::Line => 2 * (dimension.coordinates() - 1),
            Self::Plane => 3,
            Self::Ground => dimension.displacements(),
        }
    }

    /// Whether it has a direction or a normal.
    pub fn has_axis(self) -> bool {
        self >= Self::Line
    }

    pub fn noun(self) -> &'static str {
        ["point", "circle", "line", "plane", "ground"][self as usize]
    }
}

impl Shape {
    pub fn kind(self) -> ObjectKind {
        match self {
            Self::Point { .. } => ObjectKind::Point,
            Self::Line { .. } => ObjectKind::Line,
            Self::Plane { .. } => ObjectKind::Plane,
            Self::Circle { .. } => ObjectKind::Circle,
        }
    }

    pub fn anchor(self) -> Vec3 {
        match self {
            Self::Point { at } | Self::Circle { center: at, .. } => at,
            Self::Line { through, .. } | Self::Plane { through, .. } => through,
        }
    }

    /// The direction or normal as written; zero for a point or circle.
    pub fn written_axis(self) -> Vec3 {
        match self {
            Self::Line { direction: axis, .. } | Self::Plane { normal: axis, .. } => axis,
            _ => Vec3::ZERO,
        }
    }

    pub fn axis(self) -> Vec3 {
        self.written_axis().unit()
    }

    pub fn radius(self) -> f64 {
        if let Self::Circle { radius, .. } = self { radius } else { 0.0 }
    }

    pub fn placed(self, anchor: Vec3, axis: Vec3) -> Self {
        match self {
            Self::Point { .. } => Self::Point { at: anchor },
            Self::Line { .. } => Self::Line { through: anchor, direction: axis },
            Self::Plane { .. } => Self::Plane { through: anchor, normal: axis },
            Self::Circle { radius, .. } => Self::Circle { center: anchor, radius },
        }
    }

    pub fn shifted(self, by: Vec3) -> Self {
        self.placed(self.anchor() + by, self.written_axis())
    }

    /// The point of the object nearest to `point`; for a circle, its centre.
    pub fn foot(self, point: Vec3) -> Vec3 {
        let (anchor, axis) = (self.anchor(), self.axis());
        match self {
            Self::Line { .. } => anchor + axis * (point - anchor).dot(axis),
            Self::Plane { .. } => point - axis * (point - anchor).dot(axis),
            _ => anchor,
        }
    }
}
