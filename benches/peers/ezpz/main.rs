//! Times ezpz on a 2D sketch that compare.py has turned into JSON: `ezpz-peer analysis|drag FILE`.

use ezpz::datatypes::AngleKind;
use ezpz::datatypes::inputs::{DatumCircularArc, DatumLineSegment, DatumPoint};
use ezpz::{Config, Constraint, ConstraintRequest};
use serde_json::{Value, from_value, json};
use std::time::Instant;

/// As in Gusset's own benchmark.
const DRAG_STEP: f64 = 0.05;
const DRAG_STEPS: usize = 21;

fn point(index: u32) -> DatumPoint {
    DatumPoint::new_xy(2 * index, 2 * index + 1)
}

fn constraints(sketch: &Value) -> Vec<Constraint> {
    let bars: Vec<(u32, u32, f64)> = from_value(sketch["bars"].clone()).unwrap();
    let [lines, on, square]: [Vec<[u32; 2]>; 3] =
        ["lines", "on", "square"].map(|key| from_value(sketch[key].clone()).unwrap());
    let line = |index: u32| DatumLineSegment::new(point(lines[index as usize][0]), point(lines[index as usize][1]));
    let bars = bars.into_iter().map(|(a, b, length)| Constraint::Distance(point(a), point(b), length));
    let on = on.iter().map(|&[inner, host]| Constraint::PointLineDistance(point(inner), line(host), 0.0));
    let square = square.iter().map(|&[a, b]| Constraint::LinesAtAngle(line(a), line(b), AngleKind::Perpendicular));
    let arcs: Vec<(u32, u32, u32, f64)> = from_value(sketch["arcs"].clone()).unwrap();
    let radii = arcs.iter().map(|&(center, start, end, radius)| {
        Constraint::ArcRadius(DatumCircularArc { center: point(center), start: point(start), end: point(end) }, radius)
    });
    // Its own tangency is for whole circles, so a fillet's is a right angle at the end that the two share.
    let tangent: Vec<[u32; 2]> = from_value(sketch["tangent"].clone()).unwrap();
    let tangent = tangent.iter().map(|&[arc, edge]| {
        let (center, start, end, _) = arcs[arc as usize];
        let contact = if lines[edge as usize].contains(&start) { start } else { end };
        Constraint::LinesAtAngle(DatumLineSegment::new(point(center), point(contact)), line(edge), AngleKind::Perpendicular)
    });
    let [level, upright]: [Vec<u32>; 2] = ["level", "upright"].map(|key| from_value(sketch[key].clone()).unwrap());
    let level = level.into_iter().map(|edge| Constraint::Horizontal(line(edge)));
    let upright = upright.into_iter().map(|edge| Constraint::Vertical(line(edge)));
    bars.chain(on).chain(square).chain(radii).chain(tangent).chain(level).chain(upright).collect()
}

fn main() {
    let arguments: Vec<String> = std::env::args().collect();
    let sketch: Value = serde_json::from_slice(&std::fs::read(&arguments[2]).unwrap()).unwrap();
    let points: Vec<[f64; 2]> = from_value(sketch["points"].clone()).unwrap();
    let requests: Vec<_> = constraints(&sketch).into_iter().map(ConstraintRequest::highest_priority).collect();
    let mut guesses: Vec<(u32, f64)> = (0..).zip(points.concat()).collect();
    if arguments[1] == "analysis" {
        let start = Instant::now();
        let is_done = ezpz::solve_analysis(&requests, guesses, Config::default()).is_ok();
        return println!("{}", json!({ "ms": start.elapsed().as_secs_f64() * 1e3, "ok": is_done }));
    }
    let (last, [x, y]) = (point(points.len() as u32 - 1), points[points.len() - 1]);
    let (mut times, mut all_met) = (Vec::new(), true);
    for step in 1..=DRAG_STEPS {
        let pointer = [Constraint::Fixed(last.id_x(), x + DRAG_STEP * step as f64), Constraint::Fixed(last.id_y(), y)];
        let requests = [&requests[..], &pointer.map(ConstraintRequest::highest_priority)].concat();
        let start = Instant::now();
        let solved = ezpz::solve(&requests, guesses, Config::default()).unwrap();
        times.push(start.elapsed().as_secs_f64() * 1e3);
        all_met &= solved.is_satisfied();
        guesses = (0..).zip(solved.final_values().iter().copied()).collect();
    }
    times.sort_by(f64::total_cmp);
    println!("{}", json!({ "ms": times[DRAG_STEPS / 2], "ok": all_met }));
}
