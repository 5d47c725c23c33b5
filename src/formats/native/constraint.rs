//! How each kind of constraint is written in the file.

use super::schema::{List, Pair, Value};
use crate::model::geometry::Axis;
use crate::model::sketch;
use crate::model::sketch::{Across, ConstraintKind, Quantity, Subject, Takes};
use smallvec::SmallVec;

#[derive(serde::Deserialize)]
#[serde(deny_unknown_fields)]
pub enum Constraint {
    Distance {
        between: Pair,
        along: Option<Axis>,
        rim: Option<bool>,
        stiffness: Option<f64>,
        value: Option<Value>,
        reference: Option<bool>,
        tolerance: Option<f64>,
        label: Option<List<f64>>,
    },
    Angle {
        between: Pair,
        degrees: Option<Value>,
        reference: Option<bool>,
        directed: Option<bool>,
        exterior: Option<bool>,
        tolerance: Option<f64>,
        label: Option<List<f64>>,
    },
    On(String, String),
    Parallel(String, String),
    Perpendicular(String, String),
    Tangent(String, String),
    Concentric(String, String),
    EqualLength(Pair, Pair),
    Midpoint(String, Pair),
    Radius {
        of: String,
        value: Option<Value>,
        reference: Option<bool>,
        tolerance: Option<f64>,
        label: Option<List<f64>>,
    },
    Diameter {
        of: String,
        value: Option<Value>,
        reference: Option<bool>,
        tolerance: Option<f64>,
        label: Option<List<f64>>,
    },
    EqualRadius(String, String),
    SameX(String, String),
    SameY(String, String),
    SameZ(String, String),
    Symmetric {
        pair: Pair,
        about: String,
    },
    EqualAngle(Pair, Pair),
    LengthRatio {
        of: Pair,
        to: Pair,
        value: Option<Value>,
        reference: Option<bool>,
        tolerance: Option<f64>,
        label: Option<List<f64>>,
    },
    Shifted {
        pair: Pair,
        along: Pair,
        times: Option<u32>,
    },
    Turned {
        pair: Pair,
        about: String,
        degrees: Option<f64>,
    },
    EqualOffset(Pair, Pair),
    Fixed(String),
    Horizontal(String),
    Vertical(String),
}

/// What any written constraint comes to.
pub struct Fields<'a> {
    pub kind: ConstraintKind,
    pub names: SmallVec<[&'a str; 4]>,
    pub value: Option<&'a Value>,
    /// The steps or the degrees from an original to its copy. They are no dimension, so they take no formula.
    pub amount: Option<f64>,
    pub reference: bool,
    pub to_rim: bool,
    pub is_directed: bool,
    pub is_exterior: bool,
    pub label: Option<&'a List<f64>>,
    pub tolerance: Option<f64>,
    pub stiffness: Option<f64>,
}

impl<'a> Fields<'a> {
    fn new(kind: ConstraintKind, names: &[&'a str]) -> Self {
        Self {
            kind,
            names: names.into(),
            value: None,
            amount: None,
            reference: false,
            to_rim: false,
            is_directed: false,
            is_exterior: false,
            label: None,
            tolerance: None,
            stiffness: None,
        }
    }

    fn valued(
        self,
        value: &'a Option<Value>,
        reference: Option<bool>,
        tolerance: Option<f64>,
        label: &'a Option<List<f64>>,
    ) -> Self {
        Self { value: value.as_ref(), reference: reference.unwrap_or(false), tolerance, label: label.as_ref(), ..self }
    }
}

impl Constraint {
    pub fn fields(&self) -> Fields<'_> {
        use ConstraintKind as Kind;
        match self {
            Self::Distance { between: Pair([a, b]), along, rim, stiffness, value, reference, tolerance, label } => {
                let to_rim = *rim == Some(true);
                let kind = along.map_or(if to_rim { Kind::RimDistance } else { Kind::Distance }, Kind::distance_along);
                Fields {
                    to_rim,
                    stiffness: *stiffness,
                    ..Fields::new(kind, &[a, b]).valued(value, *reference, *tolerance, label)
                }
            }
            Self::Angle { between: Pair([a, b]), degrees, reference, directed, exterior, tolerance, label } => Fields {
                is_directed: *directed == Some(true),
                is_exterior: *exterior == Some(true),
                ..Fields::new(Kind::Angle, &[a, b]).valued(degrees, *reference, *tolerance, label)
            },
            Self::On(a, b) => Fields::new(Kind::On, &[a, b]),
            Self::Parallel(a, b) => Fields::new(Kind::Parallel, &[a, b]),
            Self::Perpendicular(a, b) => Fields::new(Kind::Perpendicular, &[a, b]),
            Self::Tangent(a, b) => Fields::new(Kind::Tangent, &[a, b]),
            Self::Concentric(a, b) => Fields::new(Kind::Concentric, &[a, b]),
            Self::EqualLength(Pair([a, b]), Pair([c, e])) => Fields::new(Kind::EqualLength, &[a, b, c, e]),
            Self::Midpoint(middle, Pair([a, b])) => Fields::new(Kind::Midpoint, &[middle, a, b]),
            Self::Radius { of, value, reference, tolerance, label } => {
                Fields::new(Kind::Radius, &[of]).valued(value, *reference, *tolerance, label)
            }
            Self::Diameter { of, value, reference, tolerance, label } => {
                Fields::new(Kind::Diameter, &[of]).valued(value, *reference, *tolerance, label)
            }
            Self::EqualRadius(a, b) => Fields::new(Kind::EqualRadius, &[a, b]),
            Self::SameX(a, b) => Fields::new(Kind::SameX, &[a, b]),
            Self::SameY(a, b) => Fields::new(Kind::SameY, &[a, b]),
            Self::SameZ(a, b) => Fields::new(Kind::SameZ, &[a, b]),
            Self::Symmetric { pair: Pair([a, b]), about } => Fields::new(Kind::Symmetric, &[a, b, about]),
            Self::EqualAngle(Pair([a, b]), Pair([c, e])) => Fields::new(Kind::EqualAngle, &[a, b, c, e]),
            Self::LengthRatio { of: Pair([a, b]), to: Pair([c, e]), value, reference, tolerance, label } => {
                Fields::new(Kind::LengthRatio, &[a, b, c, e]).valued(value, *reference, *tolerance, label)
            }
            Self::Shifted { pair: Pair([a, b]), along: Pair([from, to]), times } => {
                Fields { amount: times.map(f64::from), ..Fields::new(Kind::Shifted, &[a, b, from, to]) }
            }
            Self::Turned { pair: Pair([a, b]), about, degrees } => {
                Fields { amount: *degrees, ..Fields::new(Kind::Turned, &[a, b, about]) }
            }
            Self::EqualOffset(Pair([a, b]), Pair([c, e])) => Fields::new(Kind::EqualOffset, &[a, b, c, e]),
            Self::Fixed(a) => Fields::new(Kind::Fixed, &[a]),
            Self::Horizontal(a) => Fields::new(Kind::Horizontal, &[a]),
            Self::Vertical(a) => Fields::new(Kind::Vertical, &[a]),
        }
    }
}

/// The fields before a constraint's value, from its operands' quoted names.
pub fn written_operands(constraint: &sketch::Constraint, names: &[String]) -> String {
    let pair = |first: usize| format!("({})", names[first..first + 2].join(", "));
    match (constraint.gauge().map(|gauge| gauge.subject), constraint.signature().takes) {
        (Some(Subject::Gap(_) | Subject::Angle(_)), _) => format!("between: {}", pair(0)),
        (Some(Subject::Radius(_) | Subject::Diameter(_)), _) => format!("of: {}", names[0]),
        (Some(Subject::Rims(_)), _) => format!("between: {}, rim: true", pair(0)),
        (Some(Subject::Across(Across { axis, to_rim, .. })), _) => {
            format!("between: {}, along: {axis:?}{}", pair(0), if to_rim { ", rim: true" } else { "" })
        }
        (Some(Subject::Ratio(_)), _) => format!("of: {}, to: {}", pair(0), pair(2)),
        (None, Takes::PairAndStep) => format!("pair: {}, along: {}", pair(0), pair(2)),
        (None, Takes::PairAndMirror | Takes::PairAndCentre) => format!("pair: {}, about: {}", pair(0), names[2]),
        (None, Takes::One(_) | Takes::Two(..)) => names.join(", "),
        (None, Takes::PointAndSpan) => format!("{}, {}", names[0], pair(1)),
        (None, Takes::TwoSpans | Takes::TwoCorners | Takes::TwoGaps) => format!("{}, {}", pair(0), pair(2)),
    }
}

pub fn value_field(quantity: Quantity) -> &'static str {
    match quantity {
        Quantity::Length | Quantity::Ratio => "value",
        Quantity::Angle => "degrees",
    }
}
