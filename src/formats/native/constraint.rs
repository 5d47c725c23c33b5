//! How each kind of constraint is written in the file.

use super::schema::{List, Pair};
use crate::sketch::{ConstraintKind, Quantity, Takes};
use smallvec::SmallVec;

#[derive(serde::Deserialize)]
#[serde(deny_unknown_fields)]
pub enum Constraint {
    Distance { between: Pair, value: Option<f64>, reference: Option<bool>, label: Option<List<f64>> },
    Angle { between: Pair, degrees: Option<f64>, reference: Option<bool>, label: Option<List<f64>> },
    On(String, String),
    Parallel(String, String),
    Perpendicular(String, String),
    Tangent(String, String),
    Concentric(String, String),
    EqualLength(Pair, Pair),
    Midpoint(String, Pair),
    Fixed(String),
    Horizontal(String),
    Vertical(String),
}

/// What any written constraint comes to.
pub struct Fields<'a> {
    pub kind: ConstraintKind,
    pub names: SmallVec<[&'a str; 4]>,
    pub value: Option<f64>,
    pub reference: bool,
    pub label: Option<&'a List<f64>>,
}

impl<'a> Fields<'a> {
    fn new(kind: ConstraintKind, names: &[&'a str]) -> Self {
        Self { kind, names: names.into(), value: None, reference: false, label: None }
    }

    fn valued(self, value: Option<f64>, reference: Option<bool>, label: &'a Option<List<f64>>) -> Self {
        Self { value, reference: reference.unwrap_or(false), label: label.as_ref(), ..self }
    }
}

impl Constraint {
    pub fn fields(&self) -> Fields<'_> {
        use ConstraintKind as Kind;
        match self {
            Self::Distance { between: Pair([a, b]), value, reference, label } => {
                Fields::new(Kind::Distance, &[a, b]).valued(*value, *reference, label)
            }
            Self::Angle { between: Pair([a, b]), degrees, reference, label } => {
                Fields::new(Kind::Angle, &[a, b]).valued(*degrees, *reference, label)
            }
            Self::On(a, b) => Fields::new(Kind::On, &[a, b]),
            Self::Parallel(a, b) => Fields::new(Kind::Parallel, &[a, b]),
            Self::Perpendicular(a, b) => Fields::new(Kind::Perpendicular, &[a, b]),
            Self::Tangent(a, b) => Fields::new(Kind::Tangent, &[a, b]),
            Self::Concentric(a, b) => Fields::new(Kind::Concentric, &[a, b]),
            Self::EqualLength(Pair([a, b]), Pair([c, e])) => Fields::new(Kind::EqualLength, &[a, b, c, e]),
            Self::Midpoint(middle, Pair([a, b])) => Fields::new(Kind::Midpoint, &[middle, a, b]),
            Self::Fixed(a) => Fields::new(Kind::Fixed, &[a]),
            Self::Horizontal(a) => Fields::new(Kind::Horizontal, &[a]),
            Self::Vertical(a) => Fields::new(Kind::Vertical, &[a]),
        }
    }
}

/// The quoted names, with each span in brackets.
pub fn written_operands(takes: Takes, names: &[String]) -> String {
    match takes {
        Takes::One(_) | Takes::Two(..) => names.join(", "),
        Takes::PointAndSpan => format!("{}, ({})", names[0], names[1..].join(", ")),
        Takes::TwoSpans => format!("({}), ({})", names[..2].join(", "), names[2..].join(", ")),
    }
}

pub fn value_field(quantity: Quantity) -> &'static str {
    match quantity {
        Quantity::Length => "value",
        Quantity::Angle => "degrees",
    }
}
