//! Every law: what it says, and what the algorithms may assume of it. No match here has a wildcard.

use super::AngleMatch;
use super::reading::{Reading, Turn};
use crate::model::geometry::{Axis, Dimension, ObjectKind, Pose};
use crate::numeric::{Rational, Ring, whole};

/// What a relation says of its operands, which are listed in brackets. A "point" is any object's anchor, and a
/// "flat" is a 2D line or a plane.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(test, derive(strum::EnumIter))]
pub enum Law {
    /// (point, point)
    Coincide,
    /// (middle, end, end)
    Midpoint,
    /// (point, 3D line)
    OnLine,
    /// (point, flat)
    OnFlat,
    /// (point, circle)
    OnCircle,
    /// Two axes, pointing the same way or opposed.
    Parallel { opposed: bool },
    /// Two axes; in 2D the second is to the first's left or right.
    Perpendicular { clockwise: bool },
    /// Two 3D lines that cross.
    LinesMeet,
    /// (point, point, point, point)
    EqualLength,
    /// (circle, 2D line), with the centre to the line's left or right.
    TangentToLine { on_left: bool },
    /// (circle, circle)
    TangentCircles(Contact),
    /// (point, circle, 2D line): tangency at a point that is on both, where `TangentToLine` would be a double root.
    TangentToLineAt,
    /// (point, circle, circle), likewise.
    TangentCirclesAt,
    /// (circle, circle)
    EqualRadius,
    /// (point, point, ground): there is no gap along an axis.
    Flush(Offset),
    /// (point, point, flat)
    Mirrored,
    /// (axis, axis, axis, axis): the first two are at the angle of the last two.
    EqualAngle(AngleMatch),
    /// (point, point, point, point): the second is the first, shifted so many times by the way from the third to the fourth.
    Shifted(u32),
    /// (point, point, point): the second is the first, turned about the third by this share of a full turn.
    Turned(Rational),
    /// Two pairs with equal gaps, on the same side or opposed. Each is (point, 2D line), or if it is round
    /// (circle, circle), whose gap is the difference of their radii.
    EqualOffset { are_round: [bool; 2], opposed: bool },
    /// (circle, the same circle), since every relation has at least two operands.
    Radius(f64),
    /// (point, point)
    PointDistance(f64),
    /// (point, flat), signed.
    FlatDistance(f64),
    /// (point, 3D line)
    LineDistance(f64),
    /// Two skew lines, signed.
    SkewDistance(f64),
    /// Two axes, in radians.
    Angle(f64),
    /// (circle, point, point): the angle at the centre, counter-clockwise from the first point to the second.
    Sweep(f64),
    /// (point, point, ground), signed.
    AxisDistance(Offset, f64),
    /// (circle, circle), where either may be a point: how much further apart the centres are than if the rims touched.
    RimDistance(Contact, f64),
    /// (circle, 2D line): likewise, how much further the centre is to the line's left or right.
    RimToLine { on_left: bool, gap: f64 },
    /// (point, point, point, point): the first length over the second.
    LengthRatio(f64),
    /// (object, ground): the object stays where it is.
    Fixed,
}

/// How two circles touch.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Contact {
    #[default]
    Outside,
    FirstInside,
    SecondInside,
}

/// How far the first of two centres is past the second, along an axis of the ground.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Offset {
    pub axis: Axis,
    pub is_backwards: bool,
    /// If it is between rims, how they would touch along that axis.
    pub rims: Option<Contact>,
}

impl Contact {
    /// How far apart the centres are when circles of these radii touch in this way.
    pub fn span<R: Ring>(self, first: R, second: R) -> R {
        match self {
            Self::Outside => first + second,
            Self::FirstInside => second - first,
            Self::SecondInside => first - second,
        }
    }
}

/// What the witness does about a law.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// It has no value of its own, and the witness must meet it.
    Incidence,
    /// It takes whatever value the witness has.
    Dimension,
    /// It holds an object wherever the witness has it.
    Pin,
}

/// How a law ties its operands together. The solver's scales and the searches' bounds go by this.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Link {
    /// Two points are in one place.
    Joint,
    /// Two points are a set length apart.
    Strut,
    /// A point lies in a line or plane.
    LiesIn,
    /// A point is a set length away from a line or plane.
    StandsOff,
    /// A point lies between two others.
    Between,
    /// The operands are pairs of points, whose lengths are compared.
    Lengths,
    /// Two curves share a direction at the first operand.
    Touching,
    /// Two lines in space pass each other.
    Passing,
    /// Two points or rims have a gap, which need not keep them near each other.
    Gap,
    /// Two points are each other's image in the last operand.
    Mirror,
    /// The second point is the image of the first under a displacement.
    Image,
    /// Only radii matter.
    Radii,
    /// Only directions matter.
    Axes,
    /// An object is tied to the ground.
    Ground,
}

/// The shape of a law's polynomials in the anchors and radii, once the axes are known.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Degree {
    /// Linear in all of them together.
    Linear,
    /// Linear in each object's, but not in all together.
    Multilinear,
    /// A sphere in each object's anchor.
    Spherical,
}

impl Law {
    /// Says the law to `reading`. `operand` gives the pose in each slot.
    #[inline(always)]
    pub(super) fn state<R: Ring>(
        self,
        dimension: Dimension,
        operand: impl Fn(usize) -> Pose<R>,
        reading: &mut impl Reading<R>,
    ) {
        let first = operand(0);
        let second = operand(1);
        let apart = first.anchor - second.anchor;
        let height = || match dimension {
            Dimension::Two => second.axis.turn(apart),
            Dimension::Three => second.axis.dot(apart),
        };
        let along =
            |Offset { axis, is_backwards, .. }| if is_backwards { -apart[axis.index()] } else { apart[axis.index()] };
        let touching = |contact: Contact| contact.span(first.radius, second.radius);
        let common_normal = || first.axis.cross(second.axis);
        match self {
            Self::Coincide => reading.zero_vector(apart),
            Self::Midpoint => reading.zero_vector(apart + (first.anchor - operand(2).anchor)),
            Self::OnLine => reading.along(apart, second.axis),
            Self::OnFlat => reading.zero(height()),
            Self::OnCircle => reading.length(apart, second.radius),
            Self::Parallel { opposed } => reading.turn(first.axis, second.axis, Turn::Parallel { opposed }),
            Self::Perpendicular { clockwise } => reading.turn(first.axis, second.axis, Turn::Square { clockwise }),
            Self::LinesMeet => reading.length_along(apart, common_normal(), None),
            Self::EqualLength => reading.same_length(apart, operand(2).anchor - operand(3).anchor),
            Self::TangentToLine { on_left: true } => reading.signed_length(height(), first.radius),
            Self::TangentToLine { on_left: false } => reading.signed_length(height(), -first.radius),
            Self::TangentCircles(contact) => reading.length(apart, touching(contact)),
            Self::TangentToLineAt => reading.zero(apart.dot(operand(2).axis)),
            Self::TangentCirclesAt => reading.zero(apart.turn(first.anchor - operand(2).anchor)),
            Self::EqualRadius => reading.zero(first.radius - second.radius),
            Self::Flush(offset) => reading.zero(along(offset) - offset.rims.map_or(R::ZERO, touching)),
            Self::Mirrored => {
                let mirror = operand(2);
                let middle_twice = first.anchor - mirror.anchor + (second.anchor - mirror.anchor);
                match dimension {
                    Dimension::Two => {
                        reading.zero(mirror.axis.turn(middle_twice));
                        reading.zero(mirror.axis.dot(apart));
                    }
                    Dimension::Three => {
                        reading.zero(mirror.axis.dot(middle_twice));
                        reading.along(apart, mirror.axis);
                    }
                }
            }
            Self::EqualAngle(angle_match) => {
                reading.same_turn([first.axis, second.axis], [operand(2).axis, operand(3).axis], angle_match)
            }
            Self::Shifted(times) => reading.zero_vector(apart + (operand(3).anchor - operand(2).anchor) * whole(times)),
            Self::Turned(turns) => {
                let (center, [cosine, sine]) = (operand(2).anchor, R::cos_sin(turns));
                let spoke = first.anchor - center;
                reading.zero_vector(spoke * cosine + spoke.left() * sine - (second.anchor - center));
            }
            Self::EqualOffset { are_round, opposed } => {
                let [gap, other] = [0, 1].map(|pair| {
                    let [near, far] = [operand(2 * pair), operand(2 * pair + 1)];
                    if are_round[pair] { near.radius - far.radius } else { far.axis.turn(near.anchor - far.anchor) }
                });
                reading.zero(if opposed { gap + other } else { gap - other });
            }
            Self::Radius(value) => reading.size(first.radius, R::given(value)),
            Self::PointDistance(value) => reading.length(apart, R::given(value)),
            Self::FlatDistance(value) => reading.signed_length(height(), R::given(value)),
            Self::LineDistance(value) => reading.length_across(apart, second.axis, R::given(value)),
            Self::SkewDistance(value) => reading.length_along(apart, common_normal(), Some(R::given(value))),
            Self::Angle(value) => reading.turn(first.axis, second.axis, Turn::Radians(value)),
            Self::Sweep(value) => reading.turn(apart, first.anchor - operand(2).anchor, Turn::Radians(value)),
            Self::AxisDistance(offset, gap) => match offset.rims {
                None => reading.signed_length(along(offset), R::given(gap)),
                Some(contact) => reading.signed_clearance(along(offset), touching(contact), R::given(gap)),
            },
            Self::RimDistance(contact, gap) => reading.clearance(apart, touching(contact), R::given(gap)),
            Self::RimToLine { on_left, gap } => {
                reading.signed_clearance(if on_left { height() } else { -height() }, first.radius, R::given(gap))
            }
            Self::LengthRatio(ratio) => reading.ratio(apart, operand(2).anchor - operand(3).anchor, R::given(ratio)),
            Self::Fixed => reading.at_home(first),
        }
    }

    #[inline]
    fn traits(self) -> (Role, Link, Degree) {
        match self {
            Self::Coincide => (Role::Incidence, Link::Joint, Degree::Linear),
            Self::Midpoint => (Role::Incidence, Link::Between, Degree::Linear),
            Self::OnLine | Self::OnFlat => (Role::Incidence, Link::LiesIn, Degree::Linear),
            Self::OnCircle | Self::TangentCircles(_) => (Role::Incidence, Link::Strut, Degree::Spherical),
            Self::Parallel { .. } | Self::Perpendicular { .. } => (Role::Incidence, Link::Axes, Degree::Linear),
            Self::LinesMeet => (Role::Incidence, Link::Passing, Degree::Linear),
            Self::EqualLength => (Role::Incidence, Link::Lengths, Degree::Spherical),
            Self::TangentToLine { .. } => (Role::Incidence, Link::StandsOff, Degree::Linear),
            Self::TangentToLineAt => (Role::Incidence, Link::Touching, Degree::Linear),
            Self::TangentCirclesAt => (Role::Incidence, Link::Touching, Degree::Multilinear),
            Self::EqualRadius => (Role::Incidence, Link::Radii, Degree::Linear),
            Self::Flush(_) => (Role::Incidence, Link::Gap, Degree::Linear),
            Self::Mirrored => (Role::Incidence, Link::Mirror, Degree::Linear),
            Self::EqualAngle(_) => (Role::Incidence, Link::Axes, Degree::Linear),
            Self::Shifted(_) | Self::Turned(_) => (Role::Incidence, Link::Image, Degree::Linear),
            Self::EqualOffset { .. } => (Role::Incidence, Link::Gap, Degree::Linear),
            Self::AxisDistance(..) => (Role::Dimension, Link::Gap, Degree::Linear),
            Self::RimDistance(..) => (Role::Dimension, Link::Gap, Degree::Spherical),
            Self::RimToLine { .. } => (Role::Dimension, Link::StandsOff, Degree::Linear),
            Self::LengthRatio(_) => (Role::Dimension, Link::Lengths, Degree::Spherical),
            Self::Radius(_) => (Role::Dimension, Link::Radii, Degree::Linear),
            Self::PointDistance(_) => (Role::Dimension, Link::Strut, Degree::Spherical),
            Self::FlatDistance(_) => (Role::Dimension, Link::StandsOff, Degree::Linear),
            Self::LineDistance(_) => (Role::Dimension, Link::StandsOff, Degree::Spherical),
            Self::SkewDistance(_) => (Role::Dimension, Link::Passing, Degree::Linear),
            Self::Angle(_) | Self::Sweep(_) => (Role::Dimension, Link::Axes, Degree::Linear),
            Self::Fixed => (Role::Pin, Link::Ground, Degree::Linear),
        }
    }

    fn value_mut(&mut self) -> Option<&mut f64> {
        match self {
            Self::Radius(value)
            | Self::PointDistance(value)
            | Self::FlatDistance(value)
            | Self::LineDistance(value)
            | Self::SkewDistance(value)
            | Self::AxisDistance(_, value)
            | Self::RimDistance(_, value)
            | Self::RimToLine { gap: value, .. }
            | Self::LengthRatio(value)
            | Self::Angle(value)
            | Self::Sweep(value) => Some(value),
            Self::Coincide
            | Self::Midpoint
            | Self::OnLine
            | Self::OnFlat
            | Self::OnCircle
            | Self::Parallel { .. }
            | Self::Perpendicular { .. }
            | Self::LinesMeet
            | Self::EqualLength
            | Self::TangentToLine { .. }
            | Self::TangentCircles(_)
            | Self::TangentToLineAt
            | Self::TangentCirclesAt
            | Self::EqualRadius
            | Self::Flush(_)
            | Self::Mirrored
            | Self::EqualAngle(_)
            | Self::Shifted(_)
            | Self::Turned(_)
            | Self::EqualOffset { .. }
            | Self::Fixed => None,
        }
    }

    pub fn role(self) -> Role {
        self.traits().0
    }

    pub fn link(self) -> Link {
        self.traits().1
    }

    pub fn degree(self) -> Degree {
        self.traits().2
    }

    pub fn is_incidence(self) -> bool {
        self.role() == Role::Incidence
    }

    pub fn is_angular(self) -> bool {
        self.link() == Link::Axes
    }

    /// Whether it is a dimension whose value is a length, and not an angle or a ratio.
    pub fn is_length(self) -> bool {
        self.role() == Role::Dimension && !matches!(self.link(), Link::Axes | Link::Lengths)
    }

    /// Whether negating a radius would change what it says, to the other side of a curve.
    pub fn has_sided_radius(self) -> bool {
        matches!(self, Self::TangentToLine { .. } | Self::TangentCircles(_) | Self::Flush(Offset { rims: Some(_), .. }))
            || matches!(self, Self::EqualOffset { are_round: [true, _] | [_, true], .. })
    }

    /// Whether it is an incidence that measures from a line, so that the line's axis must have length one, and reversing
    /// that would change what it says.
    pub fn has_sided_axis(self) -> bool {
        matches!(self, Self::TangentToLine { .. } | Self::EqualOffset { are_round: [false, _] | [_, false], .. })
    }

    pub fn value(mut self) -> Option<f64> {
        self.value_mut().copied()
    }

    /// The same law at another value, if it has one.
    pub fn with_value(mut self, value: f64) -> Self {
        if let Some(own) = self.value_mut() {
            *own = value;
        }
        self
    }

    /// The same law, for lengths that are measured in this unit.
    pub fn in_units_of(mut self, unit: f64) -> Self {
        if self.is_length()
            && let Some(length) = self.value_mut()
        {
            *length /= unit;
        }
        self
    }

    /// The law that puts a point in an object of this kind, or at a circle's centre.
    pub fn point_in(host: ObjectKind, dimension: Dimension) -> Self {
        match (host, dimension) {
            (ObjectKind::Point | ObjectKind::Circle | ObjectKind::FreeCircle | ObjectKind::Ground, _) => Self::Coincide,
            (ObjectKind::Line, Dimension::Two) | (ObjectKind::Plane, _) => Self::OnFlat,
            (ObjectKind::Line, Dimension::Three) => Self::OnLine,
        }
    }

    /// The law that keeps a point away from such an object, at a value that is yet to be given.
    pub fn point_off(host: ObjectKind, dimension: Dimension) -> Self {
        match (host, dimension) {
            (ObjectKind::Point | ObjectKind::Circle | ObjectKind::FreeCircle | ObjectKind::Ground, _) => {
                Self::PointDistance(0.0)
            }
            (ObjectKind::Line, Dimension::Two) | (ObjectKind::Plane, _) => Self::FlatDistance(0.0),
            (ObjectKind::Line, Dimension::Three) => Self::LineDistance(0.0),
        }
    }
}
