//! `gusset solve` and `gusset solutions`.

use super::arguments::Method;
use super::decompose::plan_by;
use super::destination::Destination;
use super::listing::{conflict_lines, measure_lines};
use super::output::{Failure, Output};
use gusset::{Analysis, Sketch, Status, words};
use serde_json::{Value, json};
use std::num::NonZeroUsize;

/// For people, only so many solutions are spelt out.
const MOST_SHOWN: usize = 4;
/// A coordinate below this share of the drawing's size is the solver's rounding, and is shown as 0.
const NOISE: f64 = 1e-12;
const UNSATISFIED: u8 = 3;

pub fn objects_json(sketch: &Sketch) -> Value {
    sketch.objects().map(|object| (object.name(), json!(object))).collect()
}

/// The same fields as in the JSON.
fn object_lines(sketch: &Sketch) -> Vec<String> {
    let noise = NOISE * sketch.extent().min(1.0);
    let number = |value: f64| words::short(if value.abs() < noise { 0.0 } else { value });
    let mut lines = Vec::new();
    for object in sketch.objects() {
        let mut line = format!("  {}", object.name());
        for (field, value) in json!(object).as_object().into_iter().flatten() {
            let values = value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice);
            let numbers: Vec<String> = values.iter().filter_map(Value::as_f64).map(number).collect();
            line += &match value.as_str() {
                Some(name) => format!(" {field} {name}"),
                None if numbers.is_empty() => format!(" {field}"),
                None => format!(" {field} ({})", numbers.join(", ")),
            };
        }
        lines.push(line);
    }
    lines
}

pub fn run(mut sketch: Sketch, takes_other_shape: bool, destination: Option<&Destination>) -> Result<Output, Failure> {
    let mut outcome = sketch.solve();
    // Each shape was found with the other conflicts left as they are, so they are taken one at a time.
    for _ in 0..if takes_other_shape { outcome.conflicts.len() } else { 0 } {
        let Some(conflict) = outcome.conflicts.iter().find(|conflict| conflict.has_other_shape()) else { break };
        sketch.take_other_shape(conflict)?;
        let notices = outcome.notices;
        outcome = sketch.solve();
        outcome.notices.splice(..0, notices);
    }
    let is_satisfied = outcome.dimensions.status == Status::Satisfied;
    let mut json = json!(outcome.dimensions);
    json["objects"] = objects_json(&sketch);
    json["measures"] = json!(outcome.measures);
    let status = if is_satisfied { "Every constraint is satisfied." } else { "Some constraints are unsatisfied." };
    let mut lines = vec![status.to_owned()];
    lines.extend(words::tangle(&outcome.dimensions.tangled_edges));
    lines.extend(object_lines(&sketch));
    lines.extend(measure_lines(&sketch, &outcome.measures));
    lines.extend(conflict_lines(&sketch, &outcome.conflicts));
    let mut output = Output { notices: outcome.notices, ..Output::new(json, lines) };
    if !is_satisfied {
        output.exit = UNSATISFIED.into();
    }
    if let Some(destination) = destination {
        output.notices.extend(destination.write(&sketch)?);
    }
    Ok(output)
}

pub fn all(sketch: Sketch, method: Method, limit: Option<NonZeroUsize>) -> Output {
    let analysis = Analysis::new(sketch);
    let limit = limit.map(NonZeroUsize::get);
    let solutions = match method {
        Method::Shared => analysis.solutions(limit),
        _ => plan_by(&analysis, method).solutions(limit),
    };
    let count = words::count(solutions.count(), "solution");
    let mut lines = vec![match solutions.shortfall() {
        Some(why) => format!("{count} so far: {why}."),
        None => format!("{count}, and there are no more."),
    }];
    let mut listed = Vec::new();
    for (index, sketch) in solutions.sketches().enumerate() {
        listed.push(json!({ "objects": objects_json(&sketch) }));
        if index < MOST_SHOWN {
            lines.push(format!("Solution {}:", index + 1));
            lines.extend(object_lines(&sketch));
        }
    }
    if listed.len() > MOST_SHOWN {
        lines.push("--json lists them all.".into());
    }
    let json = json!({
        "count": listed.len(),
        "complete": solutions.shortfall().is_none(),
        "shortfall": solutions.shortfall(),
        "solutions": listed,
    });
    Output { notices: analysis.notices().to_vec(), ..Output::new(json, lines) }
}
