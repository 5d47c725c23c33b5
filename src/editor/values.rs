//! The numbers that dimensions and circles show, and what typing over one does.

use super::Refusal;
use crate::algebra::Vec3;
use crate::sketch::{Constraint, ConstraintId, Gauge, Invalid, Item, ObjectId, PointsOn, Quantity, Sketch, Subject};

/// A typed angle is rounded to one part in this, so that 90 stays special through the sums of a corner.
const ANGLE_STEPS: f64 = 1e10;
/// A scaling beyond this would lose the drawing to rounding.
const FACTORS: std::ops::Range<f64> = 1e-12..1e12;

#[derive(Clone, Copy)]
pub struct Scaling {
    pub center: Vec3,
    pub factor: f64,
}

pub fn sorry(invalid: Invalid) -> Refusal {
    format!("Sorry, {invalid}.")
}

/// A dimension's value as its label has it, or a circle's radius.
pub fn shown(sketch: &Sketch, points_on: &PointsOn, item: Item) -> Option<f64> {
    let gauge = match item {
        Item::Object(id) => {
            return (sketch.kind(id).is_circle() && sketch.ends(id).is_none()).then(|| sketch.shape(id).radius());
        }
        Item::Constraint(id) => sketch.constraint(id).gauge()?,
    };
    Some(match gauge.subject {
        Subject::Angle(pair) => sketch.corner(pair, gauge.measure, points_on).degrees,
        _ => sketch.current_value(gauge),
    })
}

/// The sketch with another number shown for the item, and how it was scaled for that, if it was.
pub fn retyped(
    sketch: &Sketch,
    points_on: &PointsOn,
    item: Item,
    typed: f64,
) -> Result<(Sketch, Option<Scaling>), Refusal> {
    let id = match item {
        Item::Object(circle) => return Ok((with_radius(sketch, circle, typed)?, None)),
        Item::Constraint(id) => id,
    };
    let Gauge { subject, measure, .. } = sketch.constraint(id).gauge().ok_or("That constraint has no value.")?;
    if measure.reference {
        return Err("A reference only measures. Make it a driving dimension first.".into());
    }
    let (value, scaled) = match subject {
        // A fillet's radius must not set the size of the part that it rounds.
        Subject::Ratio(_) | Subject::Radius(_) => (typed, None),
        Subject::Gap(_) | Subject::Rims(_) | Subject::Across(_) | Subject::Diameter(_) => {
            (typed, scaled_to_only_length(sketch, id, typed))
        }
        Subject::Angle(pair) => {
            let corner = sketch.corner(pair, measure, points_on);
            let value = measure.value + (typed - corner.degrees) * corner.sense;
            ((value * ANGLE_STEPS).round() / ANGLE_STEPS, None)
        }
    };
    let (scaled, scaling) = scaled.unzip();
    Ok((with_value(scaled.unwrap_or_else(|| sketch.clone()), id, value)?, scaling))
}

fn with_radius(sketch: &Sketch, circle: ObjectId, radius: f64) -> Result<Sketch, Refusal> {
    let shape = sketch.shape(circle).with_radius(radius);
    sketch.check_shape(shape).map_err(sorry)?;
    let mut changed = sketch.clone();
    changed.objects[circle].shape = shape;
    Ok(changed)
}

fn with_value(mut sketch: Sketch, id: ConstraintId, value: f64) -> Result<Sketch, Refusal> {
    if let Some(measure) = sketch.constraints[id].measure_mut() {
        measure.value = value;
    }
    sketch.check_constraint(sketch.constraint(id)).map_err(sorry)?;
    Ok(sketch)
}

/// A sketch's only length sets its size, unless two pins do.
fn scaled_to_only_length(sketch: &Sketch, id: ConstraintId, length: f64) -> Option<(Sketch, Scaling)> {
    let gauges = sketch.constraints.iter().filter_map(Constraint::gauge);
    let lengths = gauges.filter(|gauge| gauge.quantity == Quantity::Length && !gauge.measure.reference).count();
    let pin = |constraint: &Constraint| if let Constraint::Fixed(id) = *constraint { Some(id) } else { None };
    let pins: Vec<ObjectId> = sketch.constraints.iter().filter_map(pin).collect();
    let factor = length / sketch.reading(sketch.constraint(id).gauge()?);
    if lengths != 1 || pins.len() > 1 || !FACTORS.contains(&factor) {
        return None;
    }
    let center = sketch.anchor(pins.first().copied().unwrap_or(sketch.constraint(id).objects()[0]));
    let mut scaled = sketch.clone();
    scaled.scale(center, factor);
    let is_in_range = scaled.objects.iter().all(|object| scaled.check_shape(object.shape).is_ok());
    is_in_range.then_some((scaled, Scaling { center, factor }))
}
