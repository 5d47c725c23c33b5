//! The things that are drawn.

use super::ObjectId;
use crate::model::geometry::{ObjectKind, Pose};
use crate::numeric::Vec3;

/// Between these lengths an axis can be turned any way without vanishing or passing the largest number.
const SHORTEST_AXIS: f64 = 1e-100;
const LONGEST_AXIS: f64 = 1e49;

#[derive(Clone, Debug)]
pub struct Object {
    pub name: String,
    /// Of a segment or an arc, this is only how it was last put: `Sketch::shape` fits it to the ends.
    pub shape: Shape,
    /// Two points, which make a line a segment and a free circle an arc.
    pub ends: Option<[ObjectId; 2]>,
    /// It is drawn dashed, and is no part of an outline.
    pub is_construction: bool,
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
    Circle {
        center: Vec3,
        radius: f64,
        /// The radius is a freedom.
        is_free: bool,
    },
}

impl Shape {
    /// For a segment, until it has its ends.
    pub const ANY_LINE: Self = Self::Line { through: Vec3::ZERO, direction: Vec3::X };

    /// For an arc, likewise.
    pub fn arc_about(center: Vec3) -> Self {
        Self::Circle { center, radius: 1.0, is_free: true }
    }

    pub fn kind(self) -> ObjectKind {
        match self {
            Self::Point { .. } => ObjectKind::Point,
            Self::Line { .. } => ObjectKind::Line,
            Self::Plane { .. } => ObjectKind::Plane,
            Self::Circle { is_free: false, .. } => ObjectKind::Circle,
            Self::Circle { is_free: true, .. } => ObjectKind::FreeCircle,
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
            Self::Point { .. } | Self::Circle { .. } => Vec3::ZERO,
        }
    }

    pub fn axis(self) -> Vec3 {
        self.written_axis().unit()
    }

    pub fn radius(self) -> f64 {
        if let Self::Circle { radius, .. } = self { radius } else { 0.0 }
    }

    pub fn pose(self) -> Pose<f64> {
        Pose { anchor: self.anchor(), axis: self.axis(), radius: self.radius() }
    }

    pub fn placed(self, anchor: Vec3, axis: Vec3) -> Self {
        match self {
            Self::Point { .. } => Self::Point { at: anchor },
            Self::Line { .. } => Self::Line { through: anchor, direction: axis },
            Self::Plane { .. } => Self::Plane { through: anchor, normal: axis },
            Self::Circle { radius, is_free, .. } => Self::Circle { center: anchor, radius, is_free },
        }
    }

    /// Anything but a circle stays as it is.
    pub fn with_radius(self, radius: f64) -> Self {
        if let Self::Circle { center, is_free, .. } = self { Self::Circle { center, radius, is_free } } else { self }
    }

    /// A direction keeps the length it was written with, a fixed radius is left alone, and what did not move keeps its bits.
    pub fn move_to(&mut self, pose: Pose<f64>) {
        let pose = if self.kind() == ObjectKind::Plane { self.without_sliding(pose) } else { pose };
        match self {
            Self::Point { at } | Self::Circle { center: at, is_free: false, .. } => *at = pose.anchor,
            Self::Circle { center, radius, .. } => (*center, *radius) = (pose.anchor, pose.radius),
            Self::Line { through, direction: written } | Self::Plane { through, normal: written } => {
                *through = pose.anchor;
                if pose.axis != written.unit() {
                    *written = pose.axis * written.length().clamp(SHORTEST_AXIS, LONGEST_AXIS);
                }
            }
        }
    }

    /// The same plane as `pose`, with this one's anchor turned onto it about the line where they meet. A plane's patch
    /// is drawn at its anchor, which the solver would leave anywhere.
    fn without_sliding(self, pose: Pose<f64>) -> Pose<f64> {
        let bisector = self.axis() + pose.axis * self.axis().dot(pose.axis).signum();
        let share = (pose.anchor - self.anchor()).dot(pose.axis) / bisector.dot(pose.axis);
        Pose { anchor: if share == 0.0 { self.anchor() } else { self.anchor() + bisector * share }, ..pose }
    }

    pub fn shifted(self, by: Vec3) -> Self {
        self.placed(self.anchor() + by, self.written_axis())
    }

    /// The point of the object nearest to `point`; for a circle, its centre.
    pub fn foot(self, point: Vec3) -> Vec3 {
        let anchor = self.anchor();
        let axis = self.axis();
        match self {
            Self::Line { .. } => anchor + axis * (point - anchor).dot(axis),
            Self::Plane { .. } => point - axis * (point - anchor).dot(axis),
            Self::Point { .. } | Self::Circle { .. } => anchor,
        }
    }

    /// Where a line meets this plane. For another plane, it is the place on their fold that is nearest to the middle of
    /// their anchors. `None` if the sine of their angle is below `least_sine`.
    pub fn meeting(self, other: Self, least_sine: f64) -> Option<Vec3> {
        let height = |plane: Self, place: Vec3| (plane.anchor() - place).dot(plane.axis());
        if other.kind() == ObjectKind::Line {
            let sine = other.axis().dot(self.axis());
            return (sine.abs() > least_sine)
                .then(|| other.anchor() + other.axis() * (height(self, other.anchor()) / sine));
        }
        let (middle, common) = ((self.anchor() + other.anchor()) / 2.0, self.axis().cross(other.axis()));
        let way = other.axis().cross(common) * height(self, middle) + common.cross(self.axis()) * height(other, middle);
        (common.length() > least_sine).then(|| middle + way / common.squared())
    }

    /// The place on this line that is nearest to another, which must not be parallel to it.
    pub fn nearest_to(self, other: Self) -> Vec3 {
        let common = self.axis().cross(other.axis());
        self.anchor()
            + self.axis() * ((other.anchor() - self.anchor()).cross(other.axis()).dot(common) / common.squared())
    }
}
