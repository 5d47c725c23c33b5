//! One object or constraint a line, with numbers that read back to the same bits.

use super::constraint::{value_field, written_operands};
use super::curves::{written_curve, written_pattern};
use super::text::{definition_text, flag, names, quoted};
use crate::model::formula::Parameter;
use crate::model::sketch::{
    Constraint, ConstraintId, Driver, Gauge, Goal, Object, ObjectId, Picture, PointsOn, Shape, Sketch, View,
};
use crate::numeric::Vec3;

/// The fields of a goal that differ from their defaults, each after a comma.
fn rules(sketch: &Sketch, Goal { kept_objects, kept_constraints, tools, hides_verdict, .. }: &Goal) -> String {
    let indices = Vec::from_iter(kept_constraints.iter().map(|&id| sketch.constraints.position(id)));
    let fields = [
        (!kept_objects.is_empty()).then(|| format!(", keep_objects: [{}]", names(sketch, kept_objects))),
        (!indices.is_empty()).then(|| format!(", keep_constraints: {indices:?}")),
        (*tools != Goal::default().tools).then(|| format!(", tools: {:?}", Vec::from_iter(tools))),
        Some(flag("hide_verdict", *hides_verdict)),
    ];
    fields.into_iter().flatten().collect()
}

/// The oldest that holds the sketch, so that an older Gusset can open it if that is possible.
fn version(sketch: &Sketch) -> u64 {
    let is_newer = |constraint: &Constraint| {
        matches!(constraint, Constraint::Shifted(..) | Constraint::Turned(..) | Constraint::EqualOffset(_))
            || constraint.measure().is_some_and(|measure| measure.tolerance > 0.0 || measure.stiffness.is_some())
    };
    let fits_the_second = sketch.patch_sizes.is_empty()
        && sketch.object_sources.is_empty()
        && sketch.picture.is_none()
        && sketch.loads.is_empty()
        && sketch.goal.as_ref().is_none_or(|goal| rules(sketch, goal).is_empty())
        && sketch.curves.is_empty()
        && sketch.patterns.is_empty()
        && !sketch.view.is_some_and(|view| view.has_perspective)
        && !sketch.constraints.iter().any(is_newer);
    if fits_the_second { 2 } else { 3 }
}

pub fn write(sketch: &Sketch) -> String {
    let mut lines = vec![
        "Sketch(".to_owned(),
        format!("    version: {},", version(sketch)),
        format!("    dimension: {},", sketch.dimension.coordinates()),
    ];
    for (field, text) in [("title", &sketch.title), ("notes", &sketch.notes)] {
        if !text.is_empty() {
            lines.push(format!("    {field}: {},", quoted(text)));
        }
    }
    if let Some(goal @ Goal { text, checks, .. }) = &sketch.goal {
        lines.push(format!("    goal: (text: {}, checks: {checks:?}{}),", quoted(text), rules(sketch, goal)));
    }
    if let Some(View { center, span, yaw, pitch, has_perspective }) = sketch.view {
        let (center, perspective) = (vector(sketch, center), flag("perspective", has_perspective));
        lines.push(format!(
            "    view: (center: {center}, span: {span:?}, yaw: {yaw:?}, pitch: {pitch:?}{perspective}),"
        ));
    }
    if let Some(Picture { path, corners }) = &sketch.picture {
        let [from, to] = corners.map(|corner| vector(sketch, corner));
        lines.push(format!("    picture: (path: {}, from: {from}, to: {to}),", quoted(path)));
    }
    lines.extend(sketch.parameters.unit().map(|unit| format!("    unit: \"{unit}\",")));
    let parameter =
        |Parameter { name, definition, .. }: &Parameter| format!("{}: {}", quoted(name), definition_text(definition));
    lines.extend(section("parameters", "{}", sketch.parameters.list().iter().map(parameter)));
    lines.extend(sketch.driver.as_ref().map(|driver| match driver {
        Driver::Dimension(id) => format!("    drive: {},", sketch.constraints.position(*id)),
        Driver::Parameter(name) => format!("    drive: {},", quoted(name)),
    }));
    if !sketch.traces.is_empty() {
        lines.push(format!("    traces: [{}],", names(sketch, &sketch.traces)));
    }
    lines.push("    objects: [".into());
    lines.extend(sketch.object_ids().map(|id| format!("        {},", object(sketch, id))));
    lines.push("    ],\n    constraints: [".into());
    let points_on = sketch.points_on();
    lines.extend(sketch.constraints.ids().iter().map(|&id| format!("        {},", constraint(sketch, &points_on, id))));
    lines.push("    ],".into());
    let load = |(&at, &force)| format!("Load(at: {}, force: {})", quoted(sketch.name(at)), vector(sketch, force));
    lines.extend(section("loads", "[]", sketch.loads.iter().map(load)));
    lines.extend(section("curves", "[]", sketch.curves.iter().map(|curve| written_curve(sketch, curve))));
    lines.extend(section("patterns", "[]", sketch.patterns.iter().map(|pattern| written_pattern(sketch, pattern))));
    lines.extend(section(
        "sources",
        "{}",
        sketch.by_index(&sketch.sources).map(|(index, source)| format!("{index}: {}", quoted(source))),
    ));
    let named = |id| Some(format!("{}: {}", quoted(sketch.name(id)), quoted(sketch.source_of(id)?)));
    lines.extend(section("object_sources", "{}", sketch.object_sources.keys().copied().filter_map(named)));
    let helpers = Vec::from_iter(sketch.import_helpers());
    lines.extend((!helpers.is_empty()).then(|| format!("    helpers: [{}],", names(sketch, &helpers))));
    lines.push(")\n".into());
    lines.join("\n")
}

/// Nothing, if it has no entries.
fn section(field: &str, brackets: &str, entries: impl Iterator<Item = String>) -> Option<String> {
    let lines: Vec<String> = entries.map(|entry| format!("        {entry},\n")).collect();
    let (open, close) = brackets.split_at(1);
    (!lines.is_empty()).then(|| format!("    {field}: {open}\n{}    {close},", lines.concat()))
}

fn vector(sketch: &Sketch, vector: Vec3) -> String {
    format!("{:?}", &vector.array()[..sketch.dimension.coordinates()])
}

fn object(sketch: &Sketch, id: ObjectId) -> String {
    let Object { name, shape, ends, is_construction } = &sketch.objects[id];
    let size = sketch.patch_sizes.get(&id).map(|size| format!(", size: {size:?}")).unwrap_or_default();
    let anchor = vector(sketch, shape.anchor());
    let axis = || vector(sketch, shape.written_axis());
    let ends = ends.map(|[from, to]| format!("from: {}, to: {}", quoted(sketch.name(from)), quoted(sketch.name(to))));
    let (keyword, fields) = match (shape, ends) {
        (Shape::Point { .. }, _) => ("Point", format!("at: {anchor}")),
        (Shape::Line { .. }, None) => ("Line", format!("through: {anchor}, direction: {}", axis())),
        (Shape::Line { .. }, Some(ends)) => ("Segment", ends),
        (Shape::Plane { .. }, _) => ("Plane", format!("through: {anchor}, normal: {}{size}", axis())),
        (Shape::Circle { radius, is_free, .. }, None) => {
            ("Circle", format!("center: {anchor}, radius: {radius:?}{}", flag("free", *is_free)))
        }
        (Shape::Circle { .. }, Some(ends)) => ("Arc", format!("center: {anchor}, {ends}")),
    };
    format!("{keyword}(name: {}, {fields}{})", quoted(name), flag("construction", *is_construction))
}

fn constraint(sketch: &Sketch, points_on: &PointsOn, id: ConstraintId) -> String {
    let constraint = sketch.constraint(id);
    let signature = constraint.signature();
    let names: Vec<String> = constraint.objects().iter().map(|&id| quoted(sketch.name(id))).collect();
    let mut fields = written_operands(constraint, &names);
    match constraint {
        Constraint::Shifted(_, times) => fields += &format!(", times: {times}"),
        Constraint::Turned(_, degrees) => fields += &format!(", degrees: {degrees:?}"),
        _ => {}
    }
    if let Some(gauge @ Gauge { quantity, measure, .. }) = constraint.gauge() {
        let value = sketch
            .formulas
            .get(&id)
            .map_or_else(|| format!("{:?}", sketch.current_value(gauge)), |formula| quoted(formula.text()));
        fields += &format!(", {}: {value}", value_field(quantity));
        fields.extend((measure.tolerance > 0.0).then(|| format!(", tolerance: {:?}", measure.tolerance)));
        fields.extend(measure.stiffness.map(|stiffness| format!(", stiffness: {stiffness:?}")));
        fields += &flag("reference", measure.reference);
        fields += &flag("directed", measure.is_directed);
        fields += &flag("exterior", measure.is_supplement != sketch.is_corner_a_supplement(constraint, points_on));
        if let Some(offset) = measure.label {
            fields += &format!(", label: {}", vector(sketch, offset));
        }
    }
    format!("{}({fields})", signature.keyword)
}
