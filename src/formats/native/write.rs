//! One object or constraint a line, with numbers that read back to the same bits.

use super::VERSION;
use super::constraint::{value_field, written_operands};
use crate::algebra::Vec3;
use crate::sketch::{Constraint, Gauge, Object, Shape, Sketch, View};

fn quoted(text: &str) -> String {
    // Rust's escapes are RON's.
    format!("{text:?}")
}

pub fn write(sketch: &Sketch) -> String {
    let mut lines = vec![
        "Sketch(".to_owned(),
        format!("    version: {VERSION},"),
        format!("    dimension: {},", sketch.dimension.coordinates()),
    ];
    for (field, text) in [("title", &sketch.title), ("notes", &sketch.notes)] {
        if !text.is_empty() {
            lines.push(format!("    {field}: {},", quoted(text)));
        }
    }
    if let Some(View { center, span, yaw, pitch }) = sketch.view {
        let center = vector(sketch, center);
        lines.push(format!("    view: (center: {center}, span: {span:?}, yaw: {yaw:?}, pitch: {pitch:?}),"));
    }
    lines.push("    objects: [".into());
    lines.extend(sketch.objects.iter().map(|one| format!("        {},", object(sketch, one))));
    lines.push("    ],\n    constraints: [".into());
    lines.extend(sketch.constraints.iter().map(|one| format!("        {},", constraint(sketch, one))));
    lines.push("    ],\n)\n".into());
    lines.join("\n")
}

fn vector(sketch: &Sketch, vector: Vec3) -> String {
    format!("{:?}", &vector.array()[..sketch.dimension.coordinates()])
}

fn object(sketch: &Sketch, Object { name, shape }: &Object) -> String {
    let name = quoted(name);
    let anchor = vector(sketch, shape.anchor());
    let axis = vector(sketch, shape.written_axis());
    match shape {
        Shape::Point { .. } => format!("Point(name: {name}, at: {anchor})"),
        Shape::Line { .. } => format!("Line(name: {name}, through: {anchor}, direction: {axis})"),
        Shape::Plane { .. } => format!("Plane(name: {name}, through: {anchor}, normal: {axis})"),
        Shape::Circle { radius, is_free, .. } => {
            format!(
                "Circle(name: {name}, center: {anchor}, radius: {radius:?}{})",
                if *is_free { ", free: true" } else { "" }
            )
        }
    }
}

fn constraint(sketch: &Sketch, constraint: &Constraint) -> String {
    let signature = constraint.signature();
    let names: Vec<String> = constraint.objects().iter().map(|&id| quoted(sketch.name(id))).collect();
    let mut fields = written_operands(constraint, &names);
    if let Some(gauge @ Gauge { quantity, measure, .. }) = constraint.gauge() {
        let value = sketch.current_value(gauge);
        fields += &format!(", {}: {value:?}", value_field(quantity));
        if measure.reference {
            fields += ", reference: true";
        }
        if let Some(offset) = measure.label {
            fields += &format!(", label: {}", vector(sketch, offset));
        }
    }
    format!("{}({fields})", signature.keyword)
}
