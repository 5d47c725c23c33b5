//! The numbers that dimensions and circles show, and what typing over one does.

use super::Refusal;
use super::shapes::{refit_chamfers, refit_fillets};
use crate::model::formula::{Definition, Fault, Formula, Sort};
use crate::model::sketch::{
    Constraint, ConstraintId, Item, Layout, ObjectId, Pattern, PointsOn, Quantity, Relabelling, Sketch, Subject, short,
};
use crate::numeric::Vec3;

/// A scaling beyond this would lose the drawing to rounding.
const FACTORS: std::ops::Range<f64> = 1e-12..1e12;
pub const FULL_TURN: Definition = Definition::Number(360.0);

#[derive(Clone, Copy)]
pub struct Scaling {
    pub center: Vec3,
    pub factor: f64,
}

pub fn sorry(cause: impl std::fmt::Display) -> Refusal {
    format!("Sorry, {cause}.")
}

/// The commas inside brackets belong to a function.
pub fn between_commas(text: &str) -> Vec<&str> {
    let mut depth = 0;
    Vec::from_iter(text.split(|letter| {
        depth += i32::from(letter == '(') - i32::from(letter == ')');
        letter == ',' && depth == 0
    }))
}

/// What goes before a typed formula, in brackets, to give the stored value.
fn lead(Relabelling { offset, sense }: Relabelling) -> Option<String> {
    (offset != 0.0 || sense < 0.0).then(|| format!("{offset} {} (", if sense < 0.0 { '-' } else { '+' }))
}

/// What the field for an item's value starts with: its formula, the number on its label, or a circle's radius.
pub fn text(sketch: &Sketch, item: Item) -> Option<String> {
    let id = match item {
        Item::Curve(_) | Item::Load(_) => return None,
        Item::Object(id) | Item::Centre(id) => {
            return (sketch.kind(id).is_circle() && sketch.ends(id).is_none())
                .then(|| short(sketch.shape(id).radius()));
        }
        Item::Constraint(id) => id,
    };
    if let Some(index) = sketch.pattern_of(id) {
        return Some(pattern_text(&sketch.patterns[index]));
    }
    let gauge = sketch.constraint(id).gauge()?;
    let typed = sketch.formulas.get(&id).and_then(|formula| match lead(sketch.relabelling(gauge)) {
        Some(lead) => formula.text().strip_prefix(&lead)?.strip_suffix(')'),
        None => Some(formula.text()),
    });
    let value = typed.map_or_else(|| short(sketch.label_value(gauge)), String::from);
    Some(if gauge.measure.tolerance > 0.0 { format!("{value} ± {}", short(gauge.measure.tolerance)) } else { value })
}

/// What was typed for a dimension's value, and for its tolerance if anything was.
pub fn split_tolerance(text: &str) -> (&str, Option<&str>) {
    let parts = ["±", "+/-", "+-"].into_iter().find_map(|sign| text.split_once(sign));
    parts.map_or((text, None), |(value, tolerance)| (value, Some(tolerance)))
}

/// Anywhere else, "40 +- 1" must not be taken for 39.
pub fn refuse_tolerance(text: &str) -> Result<(), Fault> {
    split_tolerance(text)
        .1
        .map_or(Ok(()), |_| Err(Fault::Other("only a dimension can take a tolerance, and just one".into())))
}

fn type_tolerance(sketch: &mut Sketch, id: ConstraintId, text: &str, sort: Sort) -> Result<(), Fault> {
    match typed_value(sketch, text, sort)? {
        (_, Some(_)) => Err(Fault::Other("a tolerance is a number, and cannot follow a parameter".into())),
        (tolerance, None) => Ok(sketch.give_tolerance(id, tolerance)?),
    }
}

/// Reads what was typed for a value. "w = 40" also defines the parameter.
pub fn typed_value(sketch: &mut Sketch, text: &str, sort: Sort) -> Result<(f64, Option<Formula>), Fault> {
    refuse_tolerance(text)?;
    let mut text = text.trim().trim_start_matches('=');
    if let Some((name, value)) = text.split_once('=') {
        text = name.trim();
        sketch.define_parameters([(text.into(), Definition::parse(value)?)])?;
    }
    let definition = Definition::parse(text)?;
    let number = sketch.parameters.evaluate(&definition)?.as_sort(sort)?;
    Ok((number, definition.formula().filter(|formula| !formula.names().is_empty()).cloned()))
}

/// The same, as it is to be kept.
pub fn typed_definition(sketch: &mut Sketch, text: &str, sort: Sort) -> Result<Definition, Fault> {
    let (number, formula) = typed_value(sketch, text, sort)?;
    Ok(formula.map_or(Definition::Number(number), Definition::Formula))
}

/// Gives a new length, which is drawn at its value already, the number or the formula that was typed for it.
pub fn define(sketch: &mut Sketch, id: ConstraintId, text: &str) -> Result<(), Fault> {
    let (text, tolerance) = split_tolerance(text);
    tolerance.map_or(Ok(()), |tolerance| type_tolerance(sketch, id, tolerance, Sort::Length))?;
    let definition = typed_definition(sketch, text, Sort::Length)?;
    sketch.define_value(id, definition)
}

/// What comes to the opposite of a text that has been read once, so that any parameter which it defines exists.
pub fn negated(text: &str) -> String {
    let (text, tolerance) = split_tolerance(text.trim().trim_start_matches('='));
    let tolerance = tolerance.map(|tolerance| format!("±{tolerance}")).unwrap_or_default();
    format!("-({}){tolerance}", text.split_once('=').map_or(text, |(name, _)| name.trim()))
}

/// A count that is typed as a number must be a whole one. A formula's is rounded, so that a slider can vary it.
pub fn typed_count(sketch: &mut Sketch, text: &str) -> Result<Definition, Fault> {
    match typed_definition(sketch, text, Sort::Plain)? {
        Definition::Number(count) if count.fract() != 0.0 => Err(Fault::Other("a count is a whole number".into())),
        count => Ok(count),
    }
}

/// Its count, and after that its angle unless it has a full turn.
fn pattern_text(Pattern { layout, count, .. }: &Pattern) -> String {
    let text = |definition: &Definition| match definition {
        Definition::Number(number) => short(*number),
        Definition::Formula(formula) => formula.text().into(),
    };
    match layout {
        Layout::Circular { degrees, .. } if *degrees != FULL_TURN => format!("{}, {}", text(count), text(degrees)),
        _ => text(count),
    }
}

fn retype_pattern(sketch: &mut Sketch, index: usize, text: &str) -> Result<(), Fault> {
    let count_text = between_commas(text)[0];
    let count = typed_count(sketch, count_text)?;
    let angle = text[count_text.len()..].strip_prefix(',').map(|angle| typed_definition(sketch, angle, Sort::Angle));
    let mut patterns = sketch.patterns.clone();
    let pattern =
        patterns.get_mut(index).ok_or_else(|| Fault::Other("that would leave nothing of the pattern".into()))?;
    pattern.count = count;
    match (&mut pattern.layout, angle.transpose()?) {
        (Layout::Circular { degrees, .. }, angle) => *degrees = angle.unwrap_or(FULL_TURN),
        (Layout::Linear { .. }, Some(_)) => {
            return Err(Fault::Other("a linear pattern takes only its count here".into()));
        }
        (Layout::Linear { .. }, None) => {}
    }
    sketch.set_patterns(patterns)
}

/// Gives the item the value that was typed, and says how the sketch was scaled for that, if it was.
pub fn retype(sketch: &mut Sketch, points_on: &PointsOn, item: Item, text: &str) -> Result<Option<Scaling>, Fault> {
    let id = match item {
        Item::Curve(_) => return Err(Fault::Other("that curve has no value; move its points".into())),
        Item::Load(_) => return Err(Fault::Other("a load is no dimension".into())),
        Item::Object(circle) | Item::Centre(circle) => {
            let shape = sketch.shape(circle).with_radius(typed_value(sketch, text, Sort::Length)?.0);
            sketch.check_shape(shape)?;
            sketch.objects[circle].shape = shape;
            return Ok(None);
        }
        Item::Constraint(id) => id,
    };
    if let Some(index) = sketch.pattern_of(id) {
        return retype_pattern(sketch, index, text).map(|()| None);
    }
    let shown = self::text(sketch, item).unwrap_or_default();
    let [(text, tolerance), (old, old_tolerance)] = [text, &shown].map(split_tolerance);
    // A new value keeps the tolerance. The old value alone is what deleting the tolerance leaves.
    let is_as_before = text.trim() == old.trim();
    let tolerance = tolerance.or((is_as_before && old_tolerance.is_some()).then_some("0"));
    if let (Some(tolerance), Some(gauge)) = (tolerance, sketch.constraint(id).gauge()) {
        type_tolerance(sketch, id, tolerance, gauge.quantity.sort())?;
        if text.trim().is_empty() || is_as_before && gauge.measure.reference {
            return Ok(None);
        }
    }
    let Some(gauge) = sketch.constraint(id).gauge().filter(|gauge| !gauge.measure.reference) else {
        return Err(Fault::Other("a reference only measures; make it a driving dimension first".into()));
    };
    let (typed, formula) = typed_value(sketch, text, gauge.quantity.sort())?;
    // The smaller corner would be counted from its other side after this, and the next value would go the wrong way.
    if typed <= 0.0 || typed >= 180.0 {
        sketch.direct_angle(id);
    }
    let relabelling = sketch.relabelling(sketch.constraint(id).gauge().unwrap_or(gauge));
    let mut scaling = None;
    match gauge.subject {
        Subject::Angle(_) | Subject::Ratio(_) => {}
        // A fillet or a chamfer must not set the size of the part that it cuts.
        Subject::Radius(arc) => refit_fillets(sketch, points_on, arc, typed),
        Subject::Gap(span) if refit_chamfers(sketch, points_on, span, typed) => {}
        Subject::Gap(_) | Subject::Rims(_) | Subject::Across(_) | Subject::Diameter(_) => {
            if let Some((scaled, how)) = scaled_to_only_length(sketch, id, typed) {
                *sketch = scaled;
                scaling = Some(how);
            }
        }
    }
    let definition = match (formula, lead(relabelling)) {
        (None, _) => Definition::Number(relabelling.stored(typed)),
        (Some(formula), None) => Definition::Formula(formula),
        (Some(formula), Some(lead)) => Definition::parse(&format!("{lead}{})", formula.text()))?,
    };
    sketch.define_value(id, definition)?;
    Ok(scaling)
}

/// A sketch's only length sets its size, unless two pins, a fixed circle or the patch of a plane do.
fn scaled_to_only_length(sketch: &Sketch, id: ConstraintId, length: f64) -> Option<(Sketch, Scaling)> {
    let gauges = sketch.constraints.iter().filter_map(Constraint::gauge);
    let lengths = gauges.filter(|gauge| gauge.quantity == Quantity::Length && !gauge.measure.reference).count();
    let pins: Vec<ObjectId> = sketch.pins().collect();
    let factor = length / sketch.reading(sketch.constraint(id).gauge()?);
    let holds_a_size =
        pins.len() > 1 || pins.iter().any(|&pin| sketch.kind(pin).is_circle()) || !sketch.patch_sizes.is_empty();
    if lengths != 1 || holds_a_size || !FACTORS.contains(&factor) {
        return None;
    }
    let center = sketch.anchor(pins.first().copied().unwrap_or(sketch.constraint(id).objects()[0]));
    let mut scaled = sketch.clone();
    scaled.scale(center, factor);
    let is_in_range = scaled.objects.iter().all(|object| scaled.check_shape(object.shape).is_ok());
    is_in_range.then_some((scaled, Scaling { center, factor }))
}
