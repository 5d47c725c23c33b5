//! `gusset complete`.

use super::listing::{constraint_lines, constraints, names};
use super::output::{Failure, Output};
use gusset::{Analysis, ConstraintRef, Sketch, words};
use serde_json::json;
use std::path::Path;

pub fn run(mut sketch: Sketch, path: Option<&Path>) -> Result<Output, Failure> {
    let mut notices = sketch.solve().notices;
    let added = sketch.complete();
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
    if let Some(path) = path {
        notices.extend(super::solve::write(sketch, path)?);
    }
    Ok(Output { notices, ..Output::new(json, lines) })
}
