//! The numbers that dimensions and circles show, and what typing over one does.

use super::Refusal;
use super::shapes::refit_fillet;
use crate::model::formula::{Definition, Fault, Formula, Sort};
use crate::model::sketch::{
    Constraint, ConstraintId, Gauge, Item, ObjectId, PointsOn, Quantity, Sketch, Subject, short,
};
use crate::numeric::Vec3;

/// A scaling beyond this would lose the drawing to rounding.
const FACTORS: std::ops::Range<f64> = 1e-12..1e12;

#[derive(Clone, Copy)]
pub struct Scaling {
    pub center: Vec3,
    pub factor: f64,
}

pub fn sorry(cause: impl std::fmt::Display) -> Refusal {
    format!("Sorry, {cause}.")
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

/// How an angle's stored value follows from the one on its label: `offset + sense * shown`.
#[derive(Clone, Copy)]
pub struct Relabelling {
    pub offset: f64,
    pub sense: f64,
}

impl Relabelling {
    pub const NONE: Self = Self { offset: 0.0, sense: 1.0 };

    pub fn of(sketch: &Sketch, points_on: &PointsOn, gauge: Gauge) -> Self {
        let Subject::Angle(pair) = gauge.subject else { return Self::NONE };
        let corner = sketch.corner(pair, gauge.measure, points_on);
        let half_turns = ((sketch.current_value(gauge) - corner.sense * corner.degrees) / 180.0).round();
        Self { offset: 180.0 * half_turns + 0.0, sense: corner.sense }
    }

    /// What goes before a typed formula, in brackets, to give the stored value.
    fn lead(&self) -> Option<String> {
        (self.offset != 0.0 || self.sense < 0.0)
            .then(|| format!("{} {} (", self.offset, if self.sense < 0.0 { '-' } else { '+' }))
    }
}

/// What the field for an item's value starts with: its formula, or its number.
pub fn text(sketch: &Sketch, points_on: &PointsOn, item: Item) -> Option<String> {
    if let Item::Constraint(id) = item
        && let Some(formula) = sketch.formulas.get(&id)
    {
        let Some(lead) = Relabelling::of(sketch, points_on, sketch.constraint(id).gauge()?).lead() else {
            return Some(formula.text().into());
        };
        if let Some(typed) = formula.text().strip_prefix(&lead).and_then(|rest| rest.strip_suffix(')')) {
            return Some(typed.into());
        }
    }
    shown(sketch, points_on, item).map(short)
}

/// Reads what was typed for a value. "w = 40" also defines the parameter.
pub fn typed_value(sketch: &mut Sketch, text: &str, sort: Sort) -> Result<(f64, Option<Formula>), Fault> {
    let mut text = text.trim().trim_start_matches('=');
    if let Some((name, value)) = text.split_once('=') {
        text = name.trim();
        sketch.define_parameters([(text.into(), Definition::parse(value)?)])?;
    }
    let definition = Definition::parse(text)?;
    let number = sketch.parameters.evaluate(&definition)?.as_sort(sort)?;
    Ok((number, definition.formula().filter(|formula| !formula.names().is_empty()).cloned()))
}

/// Gives the item the value that was typed, and says how the sketch was scaled for that, if it was.
pub fn retype(sketch: &mut Sketch, points_on: &PointsOn, item: Item, text: &str) -> Result<Option<Scaling>, Fault> {
    let id = match item {
        Item::Object(circle) => {
            let shape = sketch.shape(circle).with_radius(typed_value(sketch, text, Sort::Length)?.0);
            sketch.check_shape(shape)?;
            sketch.objects[circle].shape = shape;
            return Ok(None);
        }
        Item::Constraint(id) => id,
    };
    let Some(gauge) = sketch.constraint(id).gauge().filter(|gauge| !gauge.measure.reference) else {
        return Err(Fault::Other("a reference only measures; make it a driving dimension first".into()));
    };
    let (typed, formula) = typed_value(sketch, text, gauge.quantity.sort())?;
    // The smaller corner would be counted from its other side after this, and the next value would go the wrong way.
    if typed <= 0.0 || typed >= 180.0 {
        sketch.direct_angle(id, points_on);
    }
    let relabelling = Relabelling::of(sketch, points_on, sketch.constraint(id).gauge().unwrap_or(gauge));
    let mut scaling = None;
    match gauge.subject {
        Subject::Angle(_) | Subject::Ratio(_) => {}
        // A fillet's radius must not set the size of the part that it rounds.
        Subject::Radius(arc) => _ = refit_fillet(sketch, points_on, arc, typed),
        Subject::Gap(_) | Subject::Rims(_) | Subject::Across(_) | Subject::Diameter(_) => {
            if let Some((scaled, how)) = scaled_to_only_length(sketch, id, typed) {
                *sketch = scaled;
                scaling = Some(how);
            }
        }
    }
    let definition = match (formula, relabelling.lead()) {
        (None, _) => Definition::Number(relabelling.offset + relabelling.sense * typed),
        (Some(formula), None) => Definition::Formula(formula),
        (Some(formula), Some(lead)) => Definition::parse(&format!("{lead}{})", formula.text()))?,
    };
    sketch.define_value(id, definition)?;
    Ok(scaling)
}

/// A sketch's only length sets its size, unless two pins or a fixed circle do.
fn scaled_to_only_length(sketch: &Sketch, id: ConstraintId, length: f64) -> Option<(Sketch, Scaling)> {
    let gauges = sketch.constraints.iter().filter_map(Constraint::gauge);
    let lengths = gauges.filter(|gauge| gauge.quantity == Quantity::Length && !gauge.measure.reference).count();
    let pins: Vec<ObjectId> = sketch.pins().collect();
    let factor = length / sketch.reading(sketch.constraint(id).gauge()?);
    let holds_a_size = pins.len() > 1 || pins.iter().any(|&pin| sketch.kind(pin).is_circle());
    if lengths != 1 || holds_a_size || !FACTORS.contains(&factor) {
        return None;
    }
    let center = sketch.anchor(pins.first().copied().unwrap_or(sketch.constraint(id).objects()[0]));
    let mut scaled = sketch.clone();
    scaled.scale(center, factor);
    let is_in_range = scaled.objects.iter().all(|object| scaled.check_shape(object.shape).is_ok());
    is_in_range.then_some((scaled, Scaling { center, factor }))
}
