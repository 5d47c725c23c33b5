//! The kinds of object, where one is, and how it can move. Nothing here knows of constraints.

mod chart;
pub mod displacement;
mod pose;

use crate::numeric::Vec3;

pub use chart::{Chart, Freedom};
pub use pose::Pose;

/// Whether a sketch lies in the plane or in space.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Dimension {
    /// The plane.
    #[default]
    Two,
    /// Space.
    Three,
}

impl Dimension {
    /// 2 or 3.
    pub fn coordinates(self) -> usize {
        self as usize + 2
    }

    /// The degrees of freedom of a rigid body: 3 or 6.
    pub(crate) fn displacements(self) -> usize {
        3 * (self as usize + 1)
    }
}

/// One of the ground's axes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, serde::Deserialize)]
pub enum Axis {
    /// To the right.
    #[default]
    X,
    /// Upwards in 2D.
    Y,
    /// Only in 3D.
    Z,
}

impl Axis {
    pub(crate) const ALL: [Self; 3] = [Self::X, Self::Y, Self::Z];

    pub(crate) fn index(self) -> usize {
        self as usize
    }

    pub(crate) fn direction(self) -> Vec3 {
        Vec3::AXES[self.index()]
    }
}

/// From the simplest up.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum ObjectKind {
    Point,
    /// Of fixed radius.
    Circle,
    /// Its radius is a freedom. An arc is one of these.
    FreeCircle,
    Line,
    Plane,
    Ground,
}

impl ObjectKind {
    pub fn dof(self, dimension: Dimension) -> usize {
        match self {
            Self::Point | Self::Circle => dimension.coordinates(),
            Self::FreeCircle => dimension.coordinates() + 1,
            Self::Line => 2 * (dimension.coordinates() - 1),
            Self::Plane => 3,
            Self::Ground => dimension.displacements(),
        }
    }

    /// Whether it has a direction or a normal.
    pub fn has_axis(self) -> bool {
        match self {
            Self::Point | Self::Circle | Self::FreeCircle => false,
            Self::Line | Self::Plane | Self::Ground => true,
        }
    }

    pub fn is_circle(self) -> bool {
        matches!(self, Self::Circle | Self::FreeCircle)
    }

    pub fn noun(self) -> &'static str {
        match self {
            Self::Point => "point",
            Self::Circle | Self::FreeCircle => "circle",
            Self::Line => "line",
            Self::Plane => "plane",
            Self::Ground => "ground",
        }
    }
}
