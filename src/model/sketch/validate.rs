//! The rules that every sketch keeps.

use super::{
    Constraint, ConstraintKind, GROUND, Gauge, Kinds, Measure, ObjectId, Pairing, Picture, Shape, Signature, Sketch,
    Subject, Takes,
};
use crate::model::geometry::{Axis, Dimension, ObjectKind};
use crate::numeric::Vec3;
use smallvec::SmallVec;

/// Squares of products of coordinates must stay finite.
pub const LARGEST_NUMBER: f64 = 1e50;

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{0}")]
pub struct Invalid(pub String);

/// What a file or a program says of a constraint besides its kind and its objects.
#[derive(Clone, Copy, Default)]
pub struct Stated {
    pub value: Option<f64>,
    pub reference: bool,
    pub label: Option<Vec3>,
    /// Of a distance along an axis.
    pub to_rim: bool,
    pub is_directed: bool,
    pub is_exterior: bool,
}

pub(super) fn require(holds: bool, cause: impl FnOnce() -> String) -> Result<(), Invalid> {
    if holds { Ok(()) } else { Err(Invalid(cause())) }
}

#[inline]
pub(super) fn check_number(what: &str, value: f64) -> Result<(), Invalid> {
    require(value.is_finite(), || format!("{what} is {value}; it must be a finite number"))?;
    require(value.abs() <= LARGEST_NUMBER, || format!("{what} is {value:e}; the limit is {LARGEST_NUMBER:e}"))
}

#[inline]
pub(super) fn check_vector(what: &str, vector: Vec3) -> Result<(), Invalid> {
    vector.array().into_iter().try_for_each(|value| check_number(what, value))
}

#[inline]
pub fn check_coordinates(vector: Vec3) -> Result<(), Invalid> {
    check_vector("a coordinate", vector)
}

pub fn check_name(name: &str) -> Result<(), Invalid> {
    require(!name.is_empty(), || "a name cannot be empty".into())?;
    require(name != GROUND, || format!("the name \"{GROUND}\" is reserved"))
}

impl Sketch {
    pub(crate) fn check_picture(&self, Picture { corners: [low, high], .. }: &Picture) -> Result<(), Invalid> {
        let is_in_range =
            [low, high].iter().flat_map(|corner| corner.array()).all(|value| value.abs() <= LARGEST_NUMBER);
        match self.dimension {
            Dimension::Three => Err(Invalid("a picture needs a 2D sketch".into())),
            Dimension::Two if is_in_range && low.x < high.x && low.y < high.y => Ok(()),
            Dimension::Two => {
                Err(Invalid("a picture needs finite corners, the second above the first and to its right".into()))
            }
        }
    }

    /// The vector of a field that must have one coordinate for each dimension.
    pub(crate) fn vector(&self, field: &str, values: &[f64]) -> Result<Vec3, Invalid> {
        let wanted = self.dimension.coordinates();
        require(values.len() == wanted, || {
            format!("a {wanted}D sketch needs {wanted} coordinates in \"{field}\", not {}", values.len())
        })?;
        Ok(Vec3::new(values[0], values[1], values.get(2).copied().unwrap_or(0.0)))
    }

    /// A constraint that may be added. A dimension with no value takes the one that is drawn.
    pub(crate) fn checked_constraint(
        &self,
        kind: ConstraintKind,
        objects: &[ObjectId],
        stated: Stated,
    ) -> Result<Constraint, Invalid> {
        let Signature { keyword, takes, .. } = *kind.signature();
        let Stated { value, reference, label, to_rim, is_directed, is_exterior } = stated;
        let miscounted = || Invalid(format!("{keyword} takes {} objects, not {}", takes.count(), objects.len()));
        let mut constraint = kind
            .on(
                objects,
                Measure {
                    reference,
                    label,
                    is_directed,
                    is_supplement: is_exterior,
                    ..Measure::driving(value.unwrap_or(0.0))
                },
            )
            .ok_or_else(miscounted)?;
        if let Constraint::AxisDistance(across, _) = &mut constraint {
            across.to_rim = to_rim && objects.iter().any(|&id| self.kind(id).is_circle());
        }
        self.check_operands(&constraint)?;
        let constraint = if value.is_some() { constraint } else { self.as_drawn(constraint) };
        self.check_value(&constraint)?;
        Ok(constraint)
    }

    pub(crate) fn check_shape(&self, shape: Shape) -> Result<(), Invalid> {
        check_coordinates(shape.anchor())?;
        check_coordinates(shape.written_axis())?;
        let flat = self.dimension == Dimension::Two;
        match shape {
            Shape::Point { .. } => Ok(()),
            Shape::Line { direction, .. } => require(direction != Vec3::ZERO, || "the direction is zero".into()),
            Shape::Plane { normal, .. } => {
                require(!flat, || "a plane needs a 3D sketch".into())?;
                require(normal != Vec3::ZERO, || "the normal is zero".into())
            }
            Shape::Circle { radius, .. } => {
                require(flat, || "a circle or an arc needs a 2D sketch".into())?;
                check_number("the radius", radius)?;
                require(radius > 0.0, || format!("the radius is {radius}; it must be above zero"))
            }
        }
    }

    /// `shape` is the segment's line, or the arc's circle.
    pub(crate) fn check_ends(&self, shape: Shape, ends: [ObjectId; 2]) -> Result<(), Invalid> {
        for end in ends {
            require(self.kind(end) == ObjectKind::Point, || format!("its end \"{}\" is not a point", self.name(end)))?;
        }
        require(ends[0] != ends[1], || format!("both its ends are \"{}\"; it needs two points", self.name(ends[0])))?;
        let is_open =
            !shape.kind().is_circle() || ends.iter().any(|&end| (self.anchor(end) - shape.anchor()).length() > 0.0);
        require(is_open, || "its ends are at its centre, so it has no radius".into())
    }

    pub(crate) fn check_constraint(&self, constraint: &Constraint) -> Result<(), Invalid> {
        self.check_operands(constraint)?;
        self.check_value(constraint)
    }

    fn check_value(&self, constraint: &Constraint) -> Result<(), Invalid> {
        if let Constraint::Turned(_, degrees) = *constraint {
            return check_number("the angle", degrees);
        }
        if let Constraint::Shifted(_, times) = *constraint {
            return require(times > 0, || "a copy lies at least one whole step on".into());
        }
        let Some(Gauge { subject, measure, .. }) = constraint.gauge() else { return Ok(()) };
        let value = measure.value;
        check_number("the value", value)?;
        check_vector("the label's offset", measure.label.unwrap_or_default())?;
        // A reference reads whatever is drawn.
        let above_zero = |what: &str| {
            require(value > 0.0 || measure.reference, || format!("the {what} is {value}; it must be above zero"))
        };
        match subject {
            Subject::Ratio(_) => above_zero("ratio"),
            Subject::Gap(_) | Subject::Rims(_) | Subject::Across(_) => {
                require(value >= 0.0, || format!("the distance is {value}; it cannot be negative"))
            }
            Subject::Angle(pair) => self.check_angle(pair, value),
            Subject::Radius(_) => above_zero("radius"),
            Subject::Diameter(_) => above_zero("diameter"),
        }
    }

    fn check_angle(&self, [a, b]: [ObjectId; 2], value: f64) -> Result<(), Invalid> {
        let (largest, between) = match self.dimension {
            Dimension::Two => return Ok(()),
            Dimension::Three if self.kind(a) == self.kind(b) => (180.0, "in 3D"),
            Dimension::Three => (90.0, "between a line and a plane"),
        };
        require((0.0..=largest).contains(&value), || format!("an angle {between} lies in 0–{largest}, not {value}"))
    }

    fn check_operands(&self, constraint: &Constraint) -> Result<(), Invalid> {
        let Signature { keyword, takes, .. } = *constraint.signature();

        let ids = constraint.objects();
        for (slot, &id) in ids.iter().enumerate() {
            let Kinds { allowed, wanted } = takes.kinds(slot);
            require(allowed.contains(&self.kind(id)), || {
                let is_fixed = self.kind(id) == ObjectKind::Circle && allowed.contains(&ObjectKind::FreeCircle);
                let what = if is_fixed { "circle of fixed radius; give it free: true" } else { self.noun(id) };
                let article = if what == "arc" { "an" } else { "a" };
                format!("{keyword} needs {wanted}, but \"{}\" is {article} {what}", self.name(id))
            })?;
        }
        for &[a, b] in takes.distinct_slots() {
            require(ids[a] != ids[b], || {
                format!("{keyword} names \"{}\" twice; it needs different objects", self.name(ids[a]))
            })?;
        }
        let is_flat = self.dimension == Dimension::Two;
        require(!is_flat || constraint.axis() != Some(Axis::Z), || "a 2D sketch has no z axis".into())?;
        let is_of_the_plane = matches!(takes, Takes::PairAndCentre | Takes::TwoGaps);
        require(is_flat || !is_of_the_plane, || format!("{keyword} needs a 2D sketch"))?;
        if let Takes::PairAndMirror = takes {
            require(is_flat || self.kind(ids[2]) == ObjectKind::Plane, || {
                format!("in 3D the mirror is a plane, but \"{}\" is a line", self.name(ids[2]))
            })?;
        }
        if let (Takes::TwoSpans | Takes::TwoCorners | Takes::TwoGaps | Takes::PairAndStep, &[a, b, c, e]) =
            (takes, &ids[..])
        {
            require([a, b] != [c, e] && [a, b] != [e, c], || format!("{keyword} names the same pair twice"))?;
        }
        let kinds: SmallVec<[ObjectKind; 4]> = ids.iter().map(|&id| self.kind(id)).collect();
        require(takes.fits(&kinds), || match takes.pairing() {
            Pairing::Any | Pairing::WithCircle => format!("{keyword} needs {}", takes.kinds(0).wanted),
            Pairing::Gap => format!("{keyword} needs {}", constraint.signature().needs),
            Pairing::CircleOnlyWithPoint => {
                format!(
                    "only a point can be {keyword} a circle; use Tangent, Concentric, or a Distance from the centre"
                )
            }
        })
    }
}
