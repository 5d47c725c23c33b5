//! What holds between objects: every kind of constraint, and its signature.

use super::{Across, Badge, Gauge, Kinds, Measure, ObjectId, Pairing, Quantity, Seat, Signature, Subject, Takes};
use crate::model::geometry::{Axis, ObjectKind};
use smallvec::{SmallVec, smallvec};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Constraint {
    Distance([ObjectId; 2], Measure),
    Angle([ObjectId; 2], Measure),
    On([ObjectId; 2]),
    Parallel([ObjectId; 2]),
    Perpendicular([ObjectId; 2]),
    Tangent([ObjectId; 2]),
    Concentric([ObjectId; 2]),
    /// The first two points are as far apart as the last two.
    EqualLength([ObjectId; 4]),
    /// The first point is midway between the others.
    Midpoint([ObjectId; 3]),
    Radius(ObjectId, Measure),
    Diameter(ObjectId, Measure),
    EqualRadius([ObjectId; 2]),
    Same(Axis, [ObjectId; 2]),
    AxisDistance(Across, Measure),
    RimDistance([ObjectId; 2], Measure),
    /// The first two are mirrored in the last.
    Symmetric([ObjectId; 3]),
    EqualAngle([ObjectId; 4]),
    LengthRatio([ObjectId; 4], Measure),
    /// The second is the first, shifted so many times by the way from the third to the fourth.
    Shifted([ObjectId; 4], u32),
    /// The second is the first, turned about the third by so many degrees.
    Turned([ObjectId; 3], f64),
    /// The first is as far from the second as the third is from the fourth.
    EqualOffset([ObjectId; 4]),
    Fixed(ObjectId),
    Horizontal(ObjectId),
    Vertical(ObjectId),
}

impl Constraint {
    pub fn objects_mut(&mut self) -> &mut [ObjectId] {
        match self {
            Self::Distance(pair, _) | Self::Angle(pair, _) => pair,
            Self::On(pair) | Self::Parallel(pair) | Self::Perpendicular(pair) => pair,
            Self::Tangent(pair) | Self::Concentric(pair) | Self::EqualRadius(pair) => pair,
            Self::Radius(circle, _) | Self::Diameter(circle, _) => std::slice::from_mut(circle),
            Self::Same(_, pair) | Self::AxisDistance(Across { pair, .. }, _) | Self::RimDistance(pair, _) => pair,
            Self::EqualLength(four) | Self::EqualAngle(four) | Self::LengthRatio(four, _) => four,
            Self::Shifted(four, _) | Self::EqualOffset(four) => four,
            Self::Midpoint(three) | Self::Symmetric(three) | Self::Turned(three, _) => three,
            Self::Fixed(one) | Self::Horizontal(one) | Self::Vertical(one) => std::slice::from_mut(one),
        }
    }

    pub fn objects(&self) -> SmallVec<[ObjectId; 4]> {
        let mut objects = smallvec![];
        objects.extend_from_slice({ *self }.objects_mut());
        objects
    }

    /// The same constraint on the objects that `replace` gives, if it gives one for each.
    pub fn carried_over(mut self, mut replace: impl FnMut(ObjectId) -> Option<ObjectId>) -> Option<Self> {
        for id in self.objects_mut() {
            *id = replace(*id)?;
        }
        Some(self)
    }

    pub fn measure_mut(&mut self) -> Option<&mut Measure> {
        match self {
            Self::Distance(_, measure) | Self::Angle(_, measure) => Some(measure),
            Self::Radius(_, measure) | Self::Diameter(_, measure) => Some(measure),
            Self::AxisDistance(_, measure) | Self::RimDistance(_, measure) | Self::LengthRatio(_, measure) => {
                Some(measure)
            }
            Self::EqualRadius(_) | Self::Same(..) | Self::Symmetric(_) | Self::EqualAngle(_) => None,
            Self::Shifted(..) | Self::Turned(..) | Self::EqualOffset(_) => None,
            Self::On(_) | Self::Parallel(_) | Self::Perpendicular(_) | Self::Tangent(_) | Self::Concentric(_) => None,
            Self::EqualLength(_) | Self::Midpoint(_) | Self::Fixed(_) | Self::Horizontal(_) | Self::Vertical(_) => None,
        }
    }

    pub fn measure(&self) -> Option<Measure> {
        { *self }.measure_mut().copied()
    }

    pub fn is_reference(&self) -> bool {
        self.measure().is_some_and(|measure| measure.reference)
    }

    pub fn is_stated_angle(&self) -> bool {
        matches!(self, Self::Angle(_, Measure { reference: false, .. }))
    }

    /// The axis of the ground that it goes by.
    pub fn axis(&self) -> Option<Axis> {
        let (Self::Same(axis, _) | Self::AxisDistance(Across { axis, .. }, _)) = *self else { return None };
        Some(axis)
    }

    /// What it measures and between what, if it is a dimension.
    pub fn gauge(&self) -> Option<Gauge> {
        let subject = match *self {
            Self::Distance(pair, _) => Subject::Gap(pair),
            Self::Angle(pair, _) => Subject::Angle(pair),
            Self::Radius(circle, _) => Subject::Radius(circle),
            Self::Diameter(circle, _) => Subject::Diameter(circle),
            Self::AxisDistance(across, _) => Subject::Across(across),
            Self::RimDistance(pair, _) => Subject::Rims(pair),
            Self::LengthRatio(ends, _) => Subject::Ratio(ends),
            Self::Same(..)
            | Self::Symmetric(_)
            | Self::EqualAngle(_)
            | Self::Shifted(..)
            | Self::Turned(..)
            | Self::EqualOffset(_)
            | Self::On(_)
            | Self::Parallel(_)
            | Self::Perpendicular(_)
            | Self::Tangent(_)
            | Self::Concentric(_)
            | Self::EqualRadius(_)
            | Self::EqualLength(_)
            | Self::Midpoint(_)
            | Self::Fixed(_)
            | Self::Horizontal(_)
            | Self::Vertical(_) => return None,
        };
        Some(Gauge { quantity: self.signature().quantity?, subject, measure: self.measure()? })
    }

    pub fn kind(&self) -> ConstraintKind {
        match self {
            Self::Distance(..) => ConstraintKind::Distance,
            Self::Angle(..) => ConstraintKind::Angle,
            Self::On(_) => ConstraintKind::On,
            Self::Parallel(_) => ConstraintKind::Parallel,
            Self::Perpendicular(_) => ConstraintKind::Perpendicular,
            Self::Tangent(_) => ConstraintKind::Tangent,
            Self::Concentric(_) => ConstraintKind::Concentric,
            Self::EqualLength(_) => ConstraintKind::EqualLength,
            Self::Midpoint(_) => ConstraintKind::Midpoint,
            Self::Radius(..) => ConstraintKind::Radius,
            Self::Diameter(..) => ConstraintKind::Diameter,
            Self::EqualRadius(_) => ConstraintKind::EqualRadius,
            Self::Same(axis, _) => ConstraintKind::same(*axis),
            Self::AxisDistance(across, _) => ConstraintKind::distance_along(across.axis),
            Self::RimDistance(..) => ConstraintKind::RimDistance,
            Self::Symmetric(_) => ConstraintKind::Symmetric,
            Self::EqualAngle(_) => ConstraintKind::EqualAngle,
            Self::LengthRatio(..) => ConstraintKind::LengthRatio,
            Self::Shifted(..) => ConstraintKind::Shifted,
            Self::Turned(..) => ConstraintKind::Turned,
            Self::EqualOffset(_) => ConstraintKind::EqualOffset,
            Self::Fixed(_) => ConstraintKind::Fixed,
            Self::Horizontal(_) => ConstraintKind::Horizontal,
            Self::Vertical(_) => ConstraintKind::Vertical,
        }
    }

    pub fn signature(&self) -> &'static Signature {
        self.kind().signature()
    }
}

/// The kinds of constraint, named as in the file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(test, derive(strum::EnumIter))]
#[non_exhaustive]
pub enum ConstraintKind {
    /// A length between any two objects. A circle stands for its centre.
    Distance,
    /// Between two lines or planes, in degrees.
    Angle,
    /// One object lies in another, or a point on a circle.
    On,
    /// Of two lines or planes.
    Parallel,
    /// Of two lines or planes.
    Perpendicular,
    /// A circle touches a line or another circle.
    Tangent,
    /// A circle is centred on a point or on another circle.
    Concentric,
    /// Of four points, the first two are as far apart as the last two.
    EqualLength,
    /// Of three points, the first is midway between the others.
    Midpoint,
    /// An object is held where it is drawn.
    Fixed,
    /// A line or plane is parallel to the x axis in 2D, or to the xy plane in 3D.
    Horizontal,
    /// A line or plane is perpendicular to that axis or plane.
    Vertical,
    /// Of a free circle or an arc.
    Radius,
    /// Likewise.
    Diameter,
    /// Of two circles or arcs.
    EqualRadius,
    /// Two points or centres have the same x.
    SameX,
    /// The same y.
    SameY,
    /// The same z.
    SameZ,
    /// A `Distance` between two points or centres, along the x axis.
    DistanceX,
    /// Along the y axis.
    DistanceY,
    /// Along the z axis.
    DistanceZ,
    /// A `Distance` in which a circle stands for its rim.
    RimDistance,
    /// Two points or centres are mirrored in the third object: a line in 2D, or a plane in 3D.
    Symmetric,
    /// Of four lines or planes, the first two are at the angle of the last two.
    EqualAngle,
    /// Of four points, the distance between the first two over that between the last two.
    LengthRatio,
    /// Of four points or centres, the second is the first, shifted by the way from the third to the fourth as many whole
    /// times as it is drawn. A linear pattern holds its copies so.
    Shifted,
    /// Of three points or centres in 2D, the second is the first, turned about the third as it is drawn. A circular
    /// pattern holds its copies so.
    Turned,
    /// Two pairs in 2D have the same gap. Each is a point and a line, or two circles, whose gap is the difference of
    /// their radii.
    EqualOffset,
}

impl ConstraintKind {
    pub(crate) fn same(axis: Axis) -> Self {
        [Self::SameX, Self::SameY, Self::SameZ][axis.index()]
    }

    pub(crate) fn distance_along(axis: Axis) -> Self {
        [Self::DistanceX, Self::DistanceY, Self::DistanceZ][axis.index()]
    }

    /// `None` if it takes another number of objects. A copy's steps or degrees are the `measure`'s value, and
    /// any other kind that is no dimension ignores it.
    pub(crate) fn on(self, objects: &[ObjectId], measure: Measure) -> Option<Constraint> {
        let one = || if let [only] = *objects { Some(only) } else { None };
        let pair = || objects.try_into().ok();
        let across = |axis| Some(Constraint::AxisDistance(Across { pair: pair()?, axis, to_rim: false }, measure));
        Some(match self {
            Self::Distance => Constraint::Distance(pair()?, measure),
            Self::Angle => Constraint::Angle(pair()?, measure),
            Self::On => Constraint::On(pair()?),
            Self::Parallel => Constraint::Parallel(pair()?),
            Self::Perpendicular => Constraint::Perpendicular(pair()?),
            Self::Tangent => Constraint::Tangent(pair()?),
            Self::Concentric => Constraint::Concentric(pair()?),
            Self::EqualLength => Constraint::EqualLength(objects.try_into().ok()?),
            Self::Midpoint => Constraint::Midpoint(objects.try_into().ok()?),
            Self::Radius => Constraint::Radius(one()?, measure),
            Self::Diameter => Constraint::Diameter(one()?, measure),
            Self::EqualRadius => Constraint::EqualRadius(pair()?),
            Self::SameX => Constraint::Same(Axis::X, pair()?),
            Self::SameY => Constraint::Same(Axis::Y, pair()?),
            Self::SameZ => Constraint::Same(Axis::Z, pair()?),
            Self::DistanceX => across(Axis::X)?,
            Self::DistanceY => across(Axis::Y)?,
            Self::DistanceZ => across(Axis::Z)?,
            Self::RimDistance => Constraint::RimDistance(pair()?, measure),
            Self::Symmetric => Constraint::Symmetric(objects.try_into().ok()?),
            Self::EqualAngle => Constraint::EqualAngle(objects.try_into().ok()?),
            Self::LengthRatio => Constraint::LengthRatio(objects.try_into().ok()?, measure),
            Self::Shifted => Constraint::Shifted(objects.try_into().ok()?, measure.value as u32),
            Self::Turned => Constraint::Turned(objects.try_into().ok()?, measure.value),
            Self::EqualOffset => Constraint::EqualOffset(objects.try_into().ok()?),
            Self::Fixed => Constraint::Fixed(one()?),
            Self::Horizontal => Constraint::Horizontal(one()?),
            Self::Vertical => Constraint::Vertical(one()?),
        })
    }

    pub(crate) fn signature(self) -> &'static Signature {
        match self {
            Self::Distance => &Signature {
                keyword: "Distance",
                takes: Takes::Two(Kinds::ANY, Pairing::Any),
                quantity: Some(Quantity::Length),
                needs: "a segment or a curve, or two things to measure between",
                phrase: |names| format!("distance {}–{}", names[0], names[1]),
                badge: Badge::NONE,
            },
            Self::Angle => &Signature {
                keyword: "Angle",
                takes: Takes::Two(Kinds::LINES_OR_PLANES, Pairing::Any),
                quantity: Some(Quantity::Angle),
                needs: "two lines, bars or planes",
                phrase: |names| format!("angle {}–{}", names[0], names[1]),
                badge: Badge::NONE,
            },
            Self::On => &Signature {
                keyword: "On",
                takes: Takes::Two(Kinds::ANY, Pairing::CircleOnlyWithPoint),
                quantity: None,
                needs: "a point or line, and what it lies on",
                phrase: |names| format!("{} on {}", names[0], names[1]),
                badge: Badge {
                    strokes: &[[-5, 3, 5, -3], [-2, -2, 2, 2], [-1, -2, 2, 1]],
                    seat: Seat::SimplestOperand,
                },
            },
            Self::Parallel => &Signature {
                keyword: "Parallel",
                takes: Takes::Two(Kinds::LINES_OR_PLANES, Pairing::Any),
                quantity: None,
                needs: "two lines, bars or planes",
                phrase: |names| format!("{} parallel to {}", names[0], names[1]),
                badge: Badge { strokes: &[[-4, 4, 0, -4], [0, 4, 4, -4]], seat: Seat::Meeting },
            },
            Self::Perpendicular => &Signature {
                keyword: "Perpendicular",
                takes: Takes::Two(Kinds::LINES_OR_PLANES, Pairing::Any),
                quantity: None,
                needs: "two lines, bars or planes",
                phrase: |names| format!("{} perpendicular to {}", names[0], names[1]),
                badge: Badge { strokes: &[[0, -4, 0, 4], [-4, 4, 4, 4]], seat: Seat::Meeting },
            },
            Self::Tangent => &Signature {
                keyword: "Tangent",
                takes: Takes::Two(
                    Kinds {
                        allowed: &[ObjectKind::Circle, ObjectKind::FreeCircle, ObjectKind::Line],
                        wanted: "a circle and a line, or two circles",
                    },
                    Pairing::WithCircle,
                ),
                quantity: None,
                needs: "a circle or a curve with ends, and a line or another curve",
                phrase: |names| format!("{} tangent to {}", names[0], names[1]),
                badge: Badge { strokes: &[[-4, -4, 4, -4], [0, -4, 0, 4]], seat: Seat::Contact },
            },
            Self::Concentric => &Signature {
                keyword: "Concentric",
                takes: Takes::Two(
                    Kinds {
                        allowed: &[ObjectKind::Circle, ObjectKind::FreeCircle, ObjectKind::Point],
                        wanted: "a circle and a point, or two circles",
                    },
                    Pairing::WithCircle,
                ),
                quantity: None,
                needs: "a circle, and a point or another circle",
                phrase: |names| format!("{} concentric with {}", names[0], names[1]),
                badge: Badge {
                    strokes: &[[3, -4, -3, -3], [-3, -3, -3, 3], [-3, 3, 3, 4], [0, 0, 2, 0]],
                    seat: Seat::FirstOperand,
                },
            },
            Self::EqualLength => &Signature {
                keyword: "EqualLength",
                takes: Takes::TwoSpans,
                quantity: None,
                needs: "two segments or bars, or four points",
                phrase: |names| format!("{}–{} as long as {}–{}", names[0], names[1], names[2], names[3]),
                badge: Badge { strokes: &[[-4, -2, 4, -2], [-4, 2, 4, 2]], seat: Seat::EachSpan },
            },
            Self::Midpoint => &Signature {
                keyword: "Midpoint",
                takes: Takes::PointAndSpan,
                quantity: None,
                needs: "a point, and a segment or two more points",
                phrase: |names| format!("{} midway along {}–{}", names[0], names[1], names[2]),
                badge: Badge {
                    strokes: &[[-4, 4, -4, -4], [-4, -4, 0, 2], [0, 2, 4, -4], [4, -4, 4, 4]],
                    seat: Seat::FirstOperand,
                },
            },
            Self::Radius => &Signature {
                keyword: "Radius",
                takes: Takes::One(Kinds::FREE_CIRCLES),
                quantity: Some(Quantity::Length),
                needs: "a circle or an arc",
                phrase: |names| format!("radius of {}", names[0]),
                badge: Badge::NONE,
            },
            Self::Diameter => &Signature {
                keyword: "Diameter",
                takes: Takes::One(Kinds::FREE_CIRCLES),
                quantity: Some(Quantity::Length),
                needs: "a circle or an arc",
                phrase: |names| format!("diameter of {}", names[0]),
                badge: Badge::NONE,
            },
            Self::EqualRadius => &Signature {
                keyword: "EqualRadius",
                takes: Takes::Two(Kinds::CIRCLES, Pairing::WithCircle),
                quantity: None,
                needs: "two circles or arcs",
                phrase: |names| format!("{} of the same radius as {}", names[0], names[1]),
                badge: Badge { strokes: &[[-4, -2, 4, -2], [-4, 2, 4, 2]], seat: Seat::EachOperand },
            },
            Self::SameX => &Signature {
                keyword: "SameX",
                takes: Takes::Two(Kinds::PLACES, Pairing::Any),
                quantity: None,
                needs: "two points or centres",
                phrase: |names| format!("{} at the same x as {}", names[0], names[1]),
                badge: Badge { strokes: &[[0, -4, 0, 4], [-2, -4, 2, -4], [-2, 4, 2, 4]], seat: Seat::EachOperand },
            },
            Self::SameY => &Signature {
                keyword: "SameY",
                takes: Takes::Two(Kinds::PLACES, Pairing::Any),
                quantity: None,
                needs: "two points or centres",
                phrase: |names| format!("{} at the same y as {}", names[0], names[1]),
                badge: Badge { strokes: &[[-4, 0, 4, 0], [-4, -2, -4, 2], [4, -2, 4, 2]], seat: Seat::EachOperand },
            },
            Self::SameZ => &Signature {
                keyword: "SameZ",
                takes: Takes::Two(Kinds::PLACES, Pairing::Any),
                quantity: None,
                needs: "two points or centres",
                phrase: |names| format!("{} at the same z as {}", names[0], names[1]),
                badge: Badge { strokes: &[[-3, -4, 3, -4], [3, -4, -3, 4], [-3, 4, 3, 4]], seat: Seat::EachOperand },
            },
            Self::DistanceX => &Signature {
                keyword: "Distance",
                takes: Takes::Two(Kinds::PLACES, Pairing::Any),
                quantity: Some(Quantity::Length),
                needs: "two points or centres, or a segment",
                phrase: |names| format!("distance {}–{} along x", names[0], names[1]),
                badge: Badge::NONE,
            },
            Self::DistanceY => &Signature {
                keyword: "Distance",
                takes: Takes::Two(Kinds::PLACES, Pairing::Any),
                quantity: Some(Quantity::Length),
                needs: "two points or centres, or a segment",
                phrase: |names| format!("distance {}–{} along y", names[0], names[1]),
                badge: Badge::NONE,
            },
            Self::DistanceZ => &Signature {
                keyword: "Distance",
                takes: Takes::Two(Kinds::PLACES, Pairing::Any),
                quantity: Some(Quantity::Length),
                needs: "two points or centres, or a segment",
                phrase: |names| format!("distance {}–{} along z", names[0], names[1]),
                badge: Badge::NONE,
            },
            Self::RimDistance => &Signature {
                keyword: "Distance",
                takes: Takes::Two(
                    Kinds { wanted: "a circle or an arc, for there to be a rim", ..Kinds::ANY },
                    Pairing::WithCircle,
                ),
                quantity: Some(Quantity::Length),
                needs: "a circle or an arc, and another object",
                phrase: |names| format!("distance {}–{} to the rim", names[0], names[1]),
                badge: Badge::NONE,
            },
            Self::Symmetric => &Signature {
                keyword: "Symmetric",
                takes: Takes::PairAndMirror,
                quantity: None,
                needs: "two points or centres, and the mirror",
                phrase: |names| format!("{} and {} symmetric about {}", names[0], names[1], names[2]),
                badge: Badge {
                    strokes: &[[0, -5, 0, 5], [-5, -3, -2, 0], [-2, 0, -5, 3], [5, -3, 2, 0], [2, 0, 5, 3]],
                    seat: Seat::EachSpan,
                },
            },
            Self::EqualAngle => &Signature {
                keyword: "EqualAngle",
                takes: Takes::TwoCorners,
                quantity: None,
                needs: "two pairs of lines or planes",
                phrase: |names| format!("angle {}–{} equal to {}–{}", names[0], names[1], names[2], names[3]),
                badge: Badge {
                    strokes: &[[-4, 4, 5, 4], [-4, 4, 2, -4], [-1, 0, 1, 4], [1, -2, 4, 4]],
                    seat: Seat::Meeting,
                },
            },
            Self::LengthRatio => &Signature {
                keyword: "LengthRatio",
                takes: Takes::TwoSpans,
                quantity: Some(Quantity::Ratio),
                needs: "two segments or bars, or four points",
                phrase: |names| format!("ratio of {}–{} to {}–{}", names[0], names[1], names[2], names[3]),
                badge: Badge::NONE,
            },
            Self::Shifted => &Signature {
                keyword: "Shifted",
                takes: Takes::PairAndStep,
                quantity: None,
                needs: "a point or centre, its copy, and the ends of a step",
                phrase: |names| format!("{} a copy of {} along {}–{}", names[1], names[0], names[2], names[3]),
                badge: Badge { strokes: &[[-4, 0, 4, 0], [4, 0, 1, -3], [4, 0, 1, 3]], seat: Seat::Copy },
            },
            Self::Turned => &Signature {
                keyword: "Turned",
                takes: Takes::PairAndCentre,
                quantity: None,
                needs: "a point or centre, its copy, and what that is turned about",
                phrase: |names| format!("{} a copy of {} about {}", names[1], names[0], names[2]),
                badge: Badge {
                    strokes: &[[3, 4, 2, -1], [2, -1, -4, -3], [-4, -3, -1, -5], [-4, -3, -2, 0]],
                    seat: Seat::Copy,
                },
            },
            Self::EqualOffset => &Signature {
                keyword: "EqualOffset",
                takes: Takes::TwoGaps,
                quantity: None,
                needs: "two pairs, each a point and a line or two circles",
                phrase: |names| format!("{} as far from {} as {} from {}", names[0], names[1], names[2], names[3]),
                badge: Badge {
                    strokes: &[[-4, 4, -4, -4], [-4, -4, 4, -4], [0, 4, 0, 0], [0, 0, 4, 0]],
                    seat: Seat::FirstOperand,
                },
            },
            Self::Fixed => &Signature {
                keyword: "Fixed",
                takes: Takes::One(Kinds::ANY),
                quantity: None,
                needs: "an object to hold in place",
                phrase: |names| format!("{} fixed", names[0]),
                badge: Badge { strokes: &[[-3, -4, -3, 4], [-3, -4, 3, -4], [-3, 0, 2, 0]], seat: Seat::FirstOperand },
            },
            Self::Horizontal => &Signature {
                keyword: "Horizontal",
                takes: Takes::One(Kinds::LINES_OR_PLANES),
                quantity: None,
                needs: "a line, bar or plane, or two points",
                phrase: |names| format!("{} horizontal", names[0]),
                badge: Badge { strokes: &[[-3, -4, -3, 4], [3, -4, 3, 4], [-3, 0, 3, 0]], seat: Seat::FirstOperand },
            },
            Self::Vertical => &Signature {
                keyword: "Vertical",
                takes: Takes::One(Kinds::LINES_OR_PLANES),
                quantity: None,
                needs: "a line, bar or plane, or two points",
                phrase: |names| format!("{} vertical", names[0]),
                badge: Badge { strokes: &[[-3, -4, 0, 4], [0, 4, 3, -4]], seat: Seat::FirstOperand },
            },
        }
    }
}
