//! The value of a formula. Angles are in degrees.

use super::spelling::suggestion;
use super::syntax::{Expression, Operator, Suffix};
use super::{Fault, Formula, Unit};

/// What units say of a number. This only catches a length that is given for an angle, and the like.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Sort {
    #[default]
    Plain,
    Length,
    Angle,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Value {
    pub number: f64,
    pub sort: Sort,
}

struct Scope<'a> {
    unit: Option<Unit>,
    named: &'a dyn Fn(&str) -> Result<Value, Fault>,
}

type Function = fn(f64) -> f64;

/// A sine is rounded to this many parts, so that sin(30) is a half and cos(90) is nothing.
const SINE_STEPS: f64 = 1e15;
/// An angle likewise, so that acos(0.5) is 60.
const DEGREE_STEPS: f64 = 1e12;

const FUNCTIONS: [(&str, Function); 11] = [
    ("sqrt", f64::sqrt),
    ("abs", f64::abs),
    ("round", f64::round),
    ("floor", f64::floor),
    ("ceil", f64::ceil),
    ("sin", sine),
    ("cos", |degrees| sine(90.0 - degrees)),
    ("tan", |degrees| sine(degrees) / sine(90.0 - degrees)),
    ("asin", |value| in_degrees(value.asin())),
    ("acos", |value| in_degrees(value.acos())),
    ("atan", |value| in_degrees(value.atan())),
];

fn sine(degrees: f64) -> f64 {
    ((degrees % 360.0).to_radians().sin() * SINE_STEPS).round() / SINE_STEPS
}

fn in_degrees(radians: f64) -> f64 {
    (radians.to_degrees() * DEGREE_STEPS).round() / DEGREE_STEPS
}

impl Value {
    pub fn plain(number: f64) -> Self {
        Self { number, sort: Sort::Plain }
    }

    /// The number, if it may stand for something of this sort.
    pub fn as_sort(self, wanted: Sort) -> Result<f64, Fault> {
        let noun = |sort| match sort {
            Sort::Plain => "a plain number",
            Sort::Length => "a length",
            Sort::Angle => "an angle",
        };
        match self.sort == Sort::Plain || self.sort == wanted {
            true => Ok(self.number),
            false => Err(Fault::Other(format!("{} is given where {} is needed", noun(self.sort), noun(wanted)))),
        }
    }

    fn combined(self, operator: Operator, other: Self) -> Result<Self, Fault> {
        let either = if self.sort == Sort::Plain { other.sort } else { self.sort };
        let has_plain = self.sort == Sort::Plain || other.sort == Sort::Plain;
        let (number, sort) = match operator {
            Operator::Add => (self.number + other.as_sort(either)?, either),
            Operator::Subtract => (self.number - other.as_sort(either)?, either),
            Operator::Multiply => (self.number * other.number, if has_plain { either } else { Sort::Plain }),
            Operator::Divide => {
                (self.number / other.number, if other.sort == Sort::Plain { self.sort } else { Sort::Plain })
            }
            Operator::Power => (self.number.powf(other.number), Sort::Plain),
        };
        Ok(Self { number, sort })
    }
}

fn call(name: &str, arguments: &[f64]) -> Result<f64, Fault> {
    let lower = name.to_lowercase();
    let function = FUNCTIONS.iter().find(|(known, _)| *known == lower).map(|(_, function)| function);
    let cause = match (function, &*lower, arguments) {
        (Some(function), _, &[only]) => return Ok(function(only)),
        (Some(_), _, _) => format!("{name} takes one value, not {}", arguments.len()),
        (None, "min" | "max", [_]) => format!("{name} takes two values or more; put a space after each comma"),
        (None, "min", _) => return Ok(arguments.iter().copied().fold(f64::INFINITY, f64::min)),
        (None, "max", _) => return Ok(arguments.iter().copied().fold(f64::NEG_INFINITY, f64::max)),
        (None, _, _) => format!(
            "no function is named \"{name}\"{}",
            suggestion(name, FUNCTIONS.iter().map(|(known, _)| *known).chain(["min", "max"]))
        ),
    };
    Err(Fault::Other(cause))
}

impl Scope<'_> {
    fn measured(&self, number: f64, suffix: Suffix) -> Result<Value, Fault> {
        Ok(match suffix {
            Suffix::Length(unit) => {
                Value { number: unit.convert(number, self.unit.ok_or(Fault::NoUnit(unit))?), sort: Sort::Length }
            }
            Suffix::Degrees => Value { number, sort: Sort::Angle },
            Suffix::Radians => Value { number: in_degrees(number), sort: Sort::Angle },
        })
    }

    fn value(&self, expression: &Expression) -> Result<Value, Fault> {
        let value = match expression {
            Expression::Number(number) => Value::plain(*number),
            Expression::Name(name) => (self.named)(name)?,
            Expression::Negated(inner) => Value::plain(0.0).combined(Operator::Subtract, self.value(inner)?)?,
            Expression::Measured(inner, suffix) => self.measured(self.value(inner)?.as_sort(Sort::Plain)?, *suffix)?,
            Expression::Binary(operator, sides) => {
                self.value(&sides[0])?.combined(*operator, self.value(&sides[1])?)?
            }
            Expression::Call(name, arguments) => {
                let numbers = arguments.iter().map(|argument| Ok(self.value(argument)?.number));
                Value::plain(call(name, &numbers.collect::<Result<Vec<f64>, Fault>>()?)?)
            }
        };
        // Checked at every step, since min or a division could hide it.
        if value.number.is_finite() { Ok(value) } else { Err(Fault::Other("it has no finite value".into())) }
    }
}

impl Formula {
    pub(super) fn value(
        &self,
        unit: Option<Unit>,
        named: &dyn Fn(&str) -> Result<Value, Fault>,
    ) -> Result<Value, Fault> {
        Scope { unit, named }.value(&self.expression)
    }
}
