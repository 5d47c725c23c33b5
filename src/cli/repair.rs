//! `gusset complete`.

use super::destination::Destination;
use super::listing::{constraint_lines, constraints, names};
use super::output::{Failure, Output};
use gusset::{Analysis, ConstraintRef, Sketch, words};
use serde_json::json;

pub fn run(mut sketch: Sketch, tidies: bool, destination: Option<&Destination>) -> Result<Output, Failure> {
    let mut notices = sketch.solve().notices;
    let drawn = sketch.clone();
    let added = if tidies { sketch.tidy() } else { sketch.complete() };
    notices.extend(words::movement(&drawn, &sketch));
    let analysis = Analysis::new(sketch);
    let (sketch, report) = (analysis.sketch(), analysis.report());
    let describe = |constraint: ConstraintRef| {
        json!({
            "index": constraint.index(),
            "kind": format!("{:?}", constraint.kind()),
            "objects": names(sketch, &constraint.objects()),
            "value": constraint.value(),
        })
    };
    let json = json!({
        "added": constraints(sketch, &added).map(describe).collect::<Vec<_>>(),
        "witness": report.witness,
        "position": report.position,
    });
    let mut lines = vec![format!("Added {}.", words::count(added.len(), "constraint"))];
    lines.extend(constraint_lines(sketch, &added));
    lines.push(format!("Afterwards: {}", analysis.summary()));
    lines.extend(analysis.remarks());
    if let Some(destination) = destination {
        notices.extend(destination.write(sketch)?);
    }
    Ok(Output { notices, ..Output::new(json, lines) })
}
