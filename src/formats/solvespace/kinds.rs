//! The numbers that stand for kinds of entity and of constraint.

#[derive(Clone, Copy, PartialEq)]
pub enum Entity {
    Point,
    Normal,
    Radius,
    Face,
    Workplane,
    Segment,
    Cubic,
    ClosedCubic,
    Circle,
    Arc,
    TextOrImage,
    Unknown,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Coincident,
    PointDistance,
    LineDistance,
    /// To a workplane or a face.
    PlaneDistance,
    /// Between two points, along a direction.
    ProjectedDistance,
    InPlane,
    OnLine,
    OnCircle,
    EqualLength,
    LengthRatio,
    /// A segment is as long as a point is far from a line.
    LengthAsDistance,
    EqualDistances,
    EqualAngle,
    LengthDifference,
    SymmetricInPlane,
    /// Mirrored in an axis of the workplane: left to right, or else top to bottom.
    SymmetricInAxis {
        is_level: bool,
    },
    SymmetricInLine,
    Midpoint,
    Aligned {
        is_level: bool,
    },
    Diameter,
    EqualRadius,
    Angle,
    Parallel,
    Perpendicular,
    /// At an end of an arc or a cubic.
    Tangent,
    Locked,
    Comment,
    Unsupported,
}

impl Entity {
    pub fn of(code: u32) -> Self {
        match code {
            2000..3000 => Self::Point,
            3000..4000 => Self::Normal,
            4000..5000 => Self::Radius,
            5000..6000 => Self::Face,
            10000 => Self::Workplane,
            11000 => Self::Segment,
            12000 => Self::Cubic,
            12001 => Self::ClosedCubic,
            13000 => Self::Circle,
            14000 => Self::Arc,
            15000 | 16000 => Self::TextOrImage,
            _ => Self::Unknown,
        }
    }
}

impl Kind {
    /// Also gives a few words for it.
    pub fn of(code: u32) -> (Self, &'static str) {
        match code {
            20 => (Self::Coincident, "coincident points"),
            30 => (Self::PointDistance, "distance"),
            31 | 33 => (Self::PlaneDistance, "distance to a plane or face"),
            32 => (Self::LineDistance, "distance to a line"),
            34 => (Self::ProjectedDistance, "projected distance"),
            41 | 43 => (Self::InPlane, "point on a plane or face"),
            42 => (Self::OnLine, "point on a line"),
            50 => (Self::EqualLength, "equal length"),
            51 => (Self::LengthRatio, "length ratio"),
            52 => (Self::LengthAsDistance, "length equal to a distance"),
            53 => (Self::EqualDistances, "equal distances"),
            54 => (Self::EqualAngle, "equal angle"),
            55 | 210..=213 => (Self::Unsupported, "length of an arc"),
            56 => (Self::LengthDifference, "length difference"),
            60 => (Self::SymmetricInPlane, "symmetry"),
            61 | 62 => (Self::SymmetricInAxis { is_level: code == 61 }, "symmetry"),
            63 => (Self::SymmetricInLine, "symmetry"),
            70 => (Self::Midpoint, "midpoint"),
            80 | 81 => (Self::Aligned { is_level: code == 80 }, "horizontal or vertical"),
            90 => (Self::Diameter, "diameter"),
            100 => (Self::OnCircle, "point on a circle"),
            110 => (Self::Unsupported, "same orientation"),
            120 => (Self::Angle, "angle"),
            121 => (Self::Parallel, "parallel"),
            122 => (Self::Perpendicular, "perpendicular"),
            123..=125 => (Self::Tangent, "tangency"),
            130 => (Self::EqualRadius, "equal radius"),
            200 => (Self::Locked, "locked point"),
            1000 => (Self::Comment, "comment"),
            _ => (Self::Unsupported, "constraint of an unknown type"),
        }
    }

    pub fn has_value(self) -> bool {
        use Kind::*;
        matches!(
            self,
            PointDistance
                | LineDistance
                | PlaneDistance
                | ProjectedDistance
                | LengthRatio
                | LengthDifference
                | Diameter
                | Angle
        )
    }

    /// Whether it says the same whichever workplane it is in.
    pub fn is_never_projected(self) -> bool {
        use Kind::*;
        matches!(self, PlaneDistance | InPlane | ProjectedDistance | OnCircle | Diameter | EqualRadius | Tangent)
    }

    /// Whether moving one of its entities bodily leaves it as it is.
    pub fn is_blind_to_shifts(self) -> bool {
        use Kind::*;
        matches!(self, EqualLength | LengthRatio | LengthDifference | EqualAngle | Angle | Parallel | Perpendicular)
    }
}
