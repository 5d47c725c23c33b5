//! The rules that every sketch keeps.

use super::{Constraint, GROUND, Shape, Sketch};
use crate::algebra::Vec3;
use crate::geometry::{Dimension, ObjectKind};

/// Squares of products of coordinates must stay finite.
pub const LARGEST_NUMBER: f64 = 1e50;

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{0}")]
pub struct Invalid(pub String);

fn require(holds: bool, cause: impl FnOnce() -> String) -> Result<(), Invalid> {
    if holds { Ok(()) } else { Err(Invalid(cause())) }
}

fn check_number(what: &str, value: f64) -> Result<(), Invalid> {
    require(value.is_finite(), || format!("{what} is {value}; it must be a finite number"))?;
    require(value.abs() <= LARGEST_NUMBER, || format!("{what} is {value:e}; the limit is {LARGEST_NUMBER:e}"))
}

fn check_vector(what: &str, vector: Vec3) -> Result<(), Invalid> {
    vector.array().into_iter().try_for_each(|value| check_number(what, value))
}

pub fn check_name(name: &str) -> Result<(), Invalid> {
    require(!name.is_empty(), || "a name cannot be empty".into())?;
    require(name != GROUND, || format!("the name \"{GROUND}\" is reserved"))
}

impl Sketch {
    pub(crate) fn check_shape(&self, shape: Shape) -> Result<(), Invalid> {
        check_vector("a coordinate", shape.anchor())?;
        check_vector("a coordinate", shape.written_axis())?;
        let flat = self.dimension == Dimension::Two;
        match shape {
            Shape::Point { .. } => Ok(()),
            Shape::Line { direction, .. } => require(direction != Vec3::ZERO, || "the direction is zero".into()),
            Shape::Plane { normal, .. } => {
                require(!flat, || "a plane needs a 3D sketch".into())?;
                require(normal != Vec3::ZERO, || "the normal is zero".into())
            }
            Shape::Circle { radius, .. } => {
                require(flat, || "a circle needs a 2D sketch".into())?;
                check_number("the radius", radius)?;
                require(radius > 0.0, || format!("the radius is {radius}; it must be above zero"))
            }
        }
    }

    pub(crate) fn check_constraint(&self, constraint: &Constraint) -> Result<(), Invalid> {
        self.check_operands(constraint)?;
        let Some(measure) = constraint.measure() else { return Ok(()) };
        let value = measure.value;
        check_number("the value", value)?;
        check_vector("the label's offset", measure.label.unwrap_or_default())?;
        match *constraint {
            Constraint::Angle([a, b], _) if self.dimension == Dimension::Three => {
                let (largest, between) =
                    if self.kind(a) == self.kind(b) { (180.0, "in 3D") } else { (90.0, "between a line and a plane") };
                require((0.0..=largest).contains(&value), || {
                    format!("an angle {between} lies in 0–{largest}, not {value}")
                })
            }
            Constraint::Angle(..) => Ok(()),
            _ => require(value >= 0.0, || format!("the distance is {value}; it cannot be negative")),
        }
    }

    fn check_operands(&self, constraint: &Constraint) -> Result<(), Invalid> {
        use ObjectKind::{Circle, Line, Plane, Point};
        let (ids, keyword) = (constraint.objects(), constraint.keyword());
        let (allowed, wanted): (&[ObjectKind], _) = match constraint {
            Constraint::Distance(..) | Constraint::On(_) | Constraint::Fixed(_) => (&[Point, Circle, Line, Plane], ""),
            Constraint::EqualLength(_) | Constraint::Midpoint(_) => (&[Point], "points"),
            Constraint::Tangent(_) => (&[Circle, Line], "a circle and a line, or two circles"),
            Constraint::Concentric(_) => (&[Circle, Point], "a circle and a point, or two circles"),
            _ => (&[Line, Plane], "lines or planes"),
        };
        for &id in &ids {
            require(allowed.contains(&self.kind(id)), || {
                format!("{keyword} needs {wanted}, but \"{}\" is a {}", self.name(id), self.kind(id).noun())
            })?;
        }
        let count = |kind| ids.iter().filter(|&&id| self.kind(id) == kind).count();
        let twice = |a: usize, b: usize| {
            require(ids[a] != ids[b], || {
                format!("{keyword} names \"{}\" twice; it needs different objects", self.name(ids[a]))
            })
        };
        match *constraint {
            Constraint::EqualLength([a, b, c, e]) => {
                twice(0, 1).and(twice(2, 3))?;
                require([a, b] != [c, e] && [a, b] != [e, c], || "EqualLength names the same pair twice".into())
            }
            Constraint::Midpoint(_) => twice(0, 1).and(twice(0, 2)).and(twice(1, 2)),
            Constraint::Tangent(_) | Constraint::Concentric(_) => {
                twice(0, 1).and(require(count(Circle) > 0, || format!("{keyword} needs {wanted}")))
            }
            Constraint::On(_) => twice(0, 1).and(require(count(Circle) == 0 || count(Point) == 1, || {
                "only a point can be On a circle; use Tangent, Concentric, or a Distance from the centre".into()
            })),
            _ if ids.len() == 2 => twice(0, 1),
            _ => Ok(()),
        }
    }
}
