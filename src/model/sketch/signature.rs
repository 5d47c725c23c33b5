//! What a kind of constraint takes, and how it reads and looks. The validator, the tools and the files all go by it.

use crate::model::geometry::ObjectKind;

pub struct Signature {
    /// Its name in the file.
    pub keyword: &'static str,
    pub takes: Takes,
    /// What its value is, if it has one.
    pub quantity: Option<Quantity>,
    /// What its tool asks to be picked.
    pub needs: &'static str,
    /// A few words for people, from the operands' names.
    pub phrase: fn(&[&str]) -> String,
    pub badge: Badge,
}

#[derive(Clone, Copy)]
pub enum Takes {
    One(Kinds),
    /// Two different objects.
    Two(Kinds, Pairing),
    /// A point, then the ends of a span.
    PointAndSpan,
    /// The ends of two different spans.
    TwoSpans,
    /// Two points or centres, then a line or plane.
    PairAndMirror,
    /// Two different pairs of lines or planes.
    TwoCorners,
    /// A point or centre and its copy, then the ends of a step.
    PairAndStep,
    /// A point or centre and its copy, then what that is turned about.
    PairAndCentre,
    /// Two different pairs, each a point and a line or two circles.
    TwoGaps,
}

/// The kinds of object that an operand may be.
#[derive(Clone, Copy)]
pub struct Kinds {
    pub allowed: &'static [ObjectKind],
    /// Goes on from "needs".
    pub wanted: &'static str,
}

/// What two operands must be together.
#[derive(Clone, Copy, PartialEq)]
pub enum Pairing {
    Any,
    WithCircle,
    CircleOnlyWithPoint,
    /// A point and a line, or two circles.
    Gap,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quantity {
    Length,
    /// In degrees.
    Angle,
    Ratio,
}

/// The small mark of a constraint that has no value to show.
#[derive(Clone, Copy)]
pub struct Badge {
    /// From (x, y) to (x, y), within 5 of the middle, since fonts lack most of these signs.
    pub strokes: &'static [[i8; 4]],
    pub seat: Seat,
}

/// What a badge stands beside.
#[derive(Clone, Copy)]
pub enum Seat {
    FirstOperand,
    /// The second operand.
    Copy,
    SimplestOperand,
    /// A point that is on both operands, or else each of them.
    Meeting,
    /// Where the two touch.
    Contact,
    EachSpan,
    EachOperand,
}

impl Kinds {
    pub const ANY: Self = Self {
        allowed: &[ObjectKind::Point, ObjectKind::Circle, ObjectKind::FreeCircle, ObjectKind::Line, ObjectKind::Plane],
        wanted: "objects",
    };
    pub const CIRCLES: Self =
        Self { allowed: &[ObjectKind::Circle, ObjectKind::FreeCircle], wanted: "circles or arcs" };
    pub const FREE_CIRCLES: Self = Self { allowed: &[ObjectKind::FreeCircle], wanted: "an arc or a free circle" };
    pub const PLACES: Self =
        Self { allowed: &[ObjectKind::Point, ObjectKind::Circle, ObjectKind::FreeCircle], wanted: "points or centres" };
    pub const POINTS: Self = Self { allowed: &[ObjectKind::Point], wanted: "points" };
    pub const LINES_OR_PLANES: Self =
        Self { allowed: &[ObjectKind::Line, ObjectKind::Plane], wanted: "lines or planes" };
}

impl Badge {
    /// For a dimension, which shows its value instead.
    pub const NONE: Self = Self { strokes: &[], seat: Seat::FirstOperand };
}

impl Pairing {
    pub fn allows(self, kinds: &[ObjectKind]) -> bool {
        let has_circle = kinds.iter().any(|kind| kind.is_circle());
        match self {
            Self::Any => true,
            Self::WithCircle => has_circle,
            Self::CircleOnlyWithPoint => !has_circle || kinds.contains(&ObjectKind::Point),
            Self::Gap => kinds
                .chunks(2)
                .all(|pair| pair == [ObjectKind::Point, ObjectKind::Line] || pair.iter().all(|kind| kind.is_circle())),
        }
    }
}

impl Quantity {
    /// What follows the number.
    pub fn suffix(self) -> &'static str {
        match self {
            Self::Length | Self::Ratio => "",
            Self::Angle => "°",
        }
    }
}

impl Takes {
    pub fn count(self) -> usize {
        match self {
            Self::One(_) => 1,
            Self::Two(..) => 2,
            Self::PointAndSpan | Self::PairAndMirror | Self::PairAndCentre => 3,
            Self::TwoSpans | Self::TwoCorners | Self::PairAndStep | Self::TwoGaps => 4,
        }
    }

    pub fn kinds(self, slot: usize) -> Kinds {
        match self {
            Self::One(kinds) | Self::Two(kinds, _) => kinds,
            Self::PointAndSpan | Self::TwoSpans => Kinds::POINTS,
            Self::PairAndMirror if slot < 2 => Kinds::PLACES,
            Self::PairAndMirror => Kinds { wanted: "a line or plane for its mirror", ..Kinds::LINES_OR_PLANES },
            Self::TwoCorners => Kinds::LINES_OR_PLANES,
            Self::PairAndStep | Self::PairAndCentre => Kinds::PLACES,
            Self::TwoGaps => Kinds::ANY,
        }
    }

    pub fn pairing(self) -> Pairing {
        match self {
            Self::Two(_, pairing) => pairing,
            Self::One(_) | Self::PointAndSpan | Self::TwoSpans | Self::PairAndMirror | Self::TwoCorners => Pairing::Any,
            Self::PairAndStep | Self::PairAndCentre => Pairing::Any,
            Self::TwoGaps => Pairing::Gap,
        }
    }

    /// Whether objects of these kinds can be its operands.
    pub fn fits(self, kinds: &[ObjectKind]) -> bool {
        kinds.len() == self.count()
            && kinds.iter().enumerate().all(|(slot, kind)| self.kinds(slot).allowed.contains(kind))
            && self.pairing().allows(kinds)
    }

    pub fn needs_a_circle(self) -> bool {
        self.pairing() == Pairing::WithCircle || self.kinds(0).allowed.iter().all(|kind| kind.is_circle())
    }

    /// The slots that must name different objects.
    pub fn distinct_slots(self) -> &'static [[usize; 2]] {
        match self {
            Self::One(_) => &[],
            Self::Two(..) | Self::PairAndMirror => &[[0, 1]],
            Self::PointAndSpan | Self::PairAndCentre => &[[0, 1], [0, 2], [1, 2]],
            Self::TwoSpans | Self::TwoCorners | Self::PairAndStep | Self::TwoGaps => &[[0, 1], [2, 3]],
        }
    }
}
