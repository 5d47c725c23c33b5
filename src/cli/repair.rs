//! `gusset complete`, `gusset infer` and `gusset prune`.

use super::destination::Destination;
use super::listing::{constraint_lines, constraints, names};
use super::output::{Failure, Output};
use super::solve::objects_json;
use gusset::{Analysis, ConstraintId, ConstraintRef, Inference, Sketch, words};
use serde_json::{Value, json};

fn described(sketch: &Sketch, ids: &[ConstraintId]) -> Value {
    let describe = |constraint: ConstraintRef| {
        json!({
            "index": constraint.index(),
            "kind": format!("{:?}", constraint.kind()),
            "objects": names(sketch, &constraint.objects()),
            "value": constraint.value(),
            "source": constraint.source(),
        })
    };
    constraints(sketch, ids).map(describe).collect()
}

/// Adds what the repaired sketch is, and writes it.
fn with_result(mut output: Output, sketch: Sketch, destination: Option<&Destination>) -> Result<Output, Failure> {
    let analysis = Analysis::new(sketch);
    let (sketch, report) = (analysis.sketch(), analysis.report());
    output.json["witness"] = json!(report.witness);
    output.json["position"] = json!(report.position);
    output.json["objects"] = objects_json(sketch);
    output.json["sources"] = json!(report.sources);
    output.json["object_sources"] = json!(report.object_sources);
    output.lines.push(format!("Afterwards: {}", analysis.summary()));
    output.lines.extend(analysis.remarks());
    if let Some(destination) = destination {
        output.notices.extend(destination.write(sketch)?);
    }
    Ok(output)
}

pub fn complete(mut sketch: Sketch, tidies: bool, destination: Option<&Destination>) -> Result<Output, Failure> {
    let mut notices = sketch.solve().notices;
    let drawn = sketch.clone();
    let added = if tidies { sketch.tidy() } else { sketch.complete() };
    notices.extend(words::movement(&drawn, &sketch));
    let mut lines = vec![format!("Added {}.", words::count(added.len(), "constraint"))];
    lines.extend(constraint_lines(&sketch, &added));
    with_result(
        Output { notices, ..Output::new(json!({ "added": described(&sketch, &added) }), lines) },
        sketch,
        destination,
    )
}

pub fn inferred(sketch: Sketch, inference: &Inference, destination: Option<&Destination>) -> Result<Output, Failure> {
    let Inference { added, counts, tolerance, moved, open_ends, gaps, overlaps, untried, .. } = inference;
    let json = json!({
        "added": described(&sketch, &Vec::from_iter(added.iter().map(|&(_, id)| id))),
        "counts": Value::from_iter(counts.iter().map(|(kind, &count)| (kind.word(), count))),
        "tolerance": tolerance,
        "moved": moved,
        "open_ends": open_ends,
        "gaps": gaps,
        "overlaps": overlaps,
        "untried": untried,
    });
    with_result(Output::new(json, inference.sentences()), sketch, destination)
}

pub fn prune(mut sketch: Sketch, destination: Option<&Destination>) -> Result<Output, Failure> {
    let has_conflict = !sketch.solve().conflicts.is_empty();
    let removed = sketch.redundant_constraints();
    let mut lines = vec![format!("Removed {}.", words::count(removed.len(), "constraint"))];
    lines.extend(constraint_lines(&sketch, &removed));
    let mut output = Output::new(json!({ "removed": described(&sketch, &removed) }), lines);
    output
        .notices
        .extend(has_conflict.then(|| "Some values conflict, so what is removed may not agree with what stays.".into()));
    removed.into_iter().try_for_each(|id| sketch.remove_constraint(id))?;
    with_result(output, sketch, destination)
}
