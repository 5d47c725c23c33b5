//! The solved outline as DXF R12, which every CAD program reads. Bars and traces have layers of their own.

use crate::engine::analysis::Analysis;
use crate::engine::analysis::motion::Motion;
use crate::engine::analysis::words::count;
use crate::formats::outline::{Outline, bars};
use crate::model::formula::Unit;
use crate::model::geometry::Dimension;
use crate::model::sketch::{ObjectId, PointsOn, Shape, Sketch, extent, round_step, short};
use crate::numeric::Vec3;
use crate::numeric::Watch;

/// R12 has no ellipses or splines. Their polylines keep about this share of the largest one's size from them.
const FLATNESS: f64 = 1e-5;

fn entity(kind: &str, layer: &str, points: &[Vec3], rest: &str) -> String {
    let point =
        |(i, at): (usize, &Vec3)| format!("{}\n{:?}\n{}\n{:?}\n{}\n{:?}\n", 10 + i, at.x, 20 + i, at.y, 30 + i, at.z);
    format!("0\n{kind}\n8\n{layer}\n{}{rest}", points.iter().enumerate().map(point).collect::<String>())
}

fn polyline(layer: &str, places: &[Vec3], is_closed: bool, dimension: Dimension) -> String {
    let (flags, vertex_flags) = if dimension == Dimension::Three { (8, 32) } else { (0, 0) };
    let (flags, places) = if is_closed { (flags + 1, &places[1..]) } else { (flags, places) };
    let vertex = |&place: &Vec3| entity("VERTEX", layer, &[place], &format!("70\n{vertex_flags}\n"));
    entity("POLYLINE", layer, &[Vec3::ZERO], &format!("66\n1\n70\n{flags}\n"))
        + &places.iter().map(vertex).collect::<String>()
        + &entity("SEQEND", layer, &[], "")
}

/// For $INSUNITS, and whether it is metric.
fn unit_codes(unit: Unit) -> (u8, bool) {
    match unit {
        Unit::Inch => (1, false),
        Unit::Foot => (2, false),
        Unit::Millimetre => (4, true),
        Unit::Centimetre => (5, true),
        Unit::Metre => (6, true),
    }
}

fn header(unit: Option<Unit>) -> String {
    let units = unit
        .map(unit_codes)
        .map(|(code, is_metric)| format!("9\n$INSUNITS\n70\n{code}\n9\n$MEASUREMENT\n70\n{}\n", u8::from(is_metric)));
    format!("0\nSECTION\n2\nHEADER\n9\n$ACADVER\n1\nAC1009\n{}0\nENDSEC\n", units.unwrap_or_default())
}

/// `None` for what has no end or no extent.
fn curve(sketch: &Sketch, points_on: &PointsOn, id: ObjectId) -> Option<String> {
    let ends = sketch.drawn_ends(points_on, id).map(|ends| ends.map(|end| sketch.anchor(end)));
    match (sketch.shape(id), ends) {
        (Shape::Line { .. }, Some(ends)) => Some(entity("LINE", "OUTLINE", &ends, "")),
        (Shape::Circle { center, radius, .. }, Some(ends)) if ends[0] != ends[1] => {
            let [from, to] = ends.map(|end| (end.y - center.y).atan2(end.x - center.x).to_degrees().rem_euclid(360.0));
            Some(entity("ARC", "OUTLINE", &[center], &format!("40\n{radius:?}\n50\n{from:?}\n51\n{to:?}\n")))
        }
        (Shape::Circle { center, radius, .. }, _) => {
            Some(entity("CIRCLE", "OUTLINE", &[center], &format!("40\n{radius:?}\n")))
        }
        (Shape::Point { .. } | Shape::Line { .. } | Shape::Plane { .. }, _) => None,
    }
}

pub fn write(drawn: &Sketch, watch: &Watch) -> (Vec<u8>, Vec<String>) {
    let Outline { sketch, points_on, mut notices } = Outline::of(drawn, watch);
    let mut entities = String::new();
    for id in sketch.object_ids().filter(|&id| !sketch.is_construction(id)) {
        entities.extend(curve(&sketch, &points_on, id));
    }
    let derived = Vec::from_iter(sketch.curves.iter().filter(|curve| !curve.is_construction));
    let tolerance = round_step(
        FLATNESS * derived.iter().map(|curve| extent(&curve.places(&sketch))).fold(f64::MIN_POSITIVE, f64::max),
    );
    for curve in &derived {
        entities += &polyline("OUTLINE", &curve.polyline(&sketch, tolerance), curve.ends().is_none(), sketch.dimension);
    }
    if !derived.is_empty() {
        let within = short(tolerance) + &sketch.unit().map(|unit| format!(" {unit}")).unwrap_or_default();
        let times = count(derived.len(), "time");
        notices
            .push(format!("Changed: an ellipse or a spline is written as a polyline within {within} of it ({times})."));
    }
    for ends in bars(&sketch, &points_on) {
        entities += &entity("LINE", "BARS", &ends.map(|end| sketch.anchor(end)), "");
    }
    if !sketch.traces.is_empty() {
        for trace in Motion::of_traces(&Analysis::new(sketch.clone(), watch), watch).traces(&sketch) {
            entities += &polyline("TRACES", &trace, false, sketch.dimension);
        }
    }
    if entities.is_empty() {
        notices.push("The sketch has no curves or bars, so the file is empty.".into());
    }
    let file = header(sketch.unit()) + "0\nSECTION\n2\nENTITIES\n" + &entities + "0\nENDSEC\n0\nEOF\n";
    (file.into_bytes(), notices)
}
