//! `gusset solve` and `gusset solutions`.

use super::Output;
use super::analyze::conflict_lines;
use crate::algebra::Vec3;
use crate::analysis::{Analysis, Dimensions, Solved, words};
use crate::formats::{self, Error, Format};
use crate::plan::{Budget, Sharing, solutions};
use crate::sketch::{Shape, Sketch, short};
use serde_json::{Value, json};
use std::num::NonZeroUsize;
use std::path::Path;

/// For people, only so many solutions are spelt out.
const MOST_SHOWN: usize = 4;

fn fields(sketch: &Sketch, shape: Shape) -> Vec<(&'static str, Vec<f64>)> {
    let list = |vector: Vec3| vector.array()[..sketch.dimension.coordinates()].to_vec();
    match shape {
        Shape::Point { at } => vec![("at", list(at))],
        Shape::Line { through, direction } => vec![("through", list(through)), ("direction", list(direction))],
        Shape::Plane { through, normal } => vec![("through", list(through)), ("normal", list(normal))],
        Shape::Circle { center, radius } => vec![("center", list(center)), ("radius", vec![radius])],
    }
}

fn objects_json(sketch: &Sketch) -> Value {
    let field = |(key, values): (&str, Vec<f64>)| {
        (key.to_owned(), if values.len() == 1 { json!(values[0]) } else { json!(values) })
    };
    let object = |shape| Value::Object(fields(sketch, shape).into_iter().map(field).collect());
    Value::Object(sketch.objects.iter().map(|one| (one.name.clone(), object(one.shape))).collect())
}

fn object_lines(sketch: &Sketch) -> Vec<String> {
    let noise = 1e-12 * sketch.size().min(1.0);
    let number = |value: &f64| short(if value.abs() < noise { 0.0 } else { *value });
    let field = |(key, values): (&str, Vec<f64>)| {
        format!(" {key} ({})", values.iter().map(number).collect::<Vec<_>>().join(", "))
    };
    sketch
        .objects
        .iter()
        .map(|one| format!("  {}{}", one.name, fields(sketch, one.shape).into_iter().map(field).collect::<String>()))
        .collect()
}

pub fn run(mut sketch: Sketch, path: Option<&Path>) -> Result<Output, Error> {
    let solved = Solved::new(&mut sketch);
    let is_satisfied = solved.outcome.is_satisfied();
    let mut json = json!(Dimensions::new(&sketch, &solved.outcome, solved.is_singular(&sketch)));
    json["objects"] = objects_json(&sketch);
    let status = if is_satisfied { "Every constraint is satisfied." } else { "Some constraints are unsatisfied." };
    let lines =
        [vec![status.to_owned()], object_lines(&sketch), conflict_lines(&sketch, &solved.outcome.conflicts)].concat();
    let mut output =
        Output { notices: solved.notices, exit: if is_satisfied { 0 } else { 3 }.into(), ..Output::new(json, lines) };
    match path {
        Some(path) if Format::of(path).is_some() => output.notices.extend(formats::export(&sketch, path)?),
        Some(path) => formats::save(&sketch, path)?,
        None => {}
    }
    Ok(output)
}

pub fn all(sketch: Sketch, limit: Option<NonZeroUsize>) -> Output {
    let analysis = Analysis::new(sketch);
    let found = solutions(
        &analysis,
        Sharing::Shared,
        Budget::for_sketch(&analysis.sketch, limit.map(NonZeroUsize::get)),
        &Default::default(),
    );
    let heading = words::count(found.found.len(), "solution");
    let mut lines = vec![
        found.shortfall.map_or(format!("{heading}, and there are no more."), |why| format!("{heading} so far: {why}.")),
    ];
    let (mut sketch, mut listed) = (analysis.sketch.clone(), Vec::new());
    for (index, poses) in found.found.iter().enumerate() {
        sketch.set_poses(poses);
        listed.push(json!({ "objects": objects_json(&sketch) }));
        if index < MOST_SHOWN {
            lines.push(format!("Solution {}:", index + 1));
            lines.extend(object_lines(&sketch));
        }
    }
    lines.extend((listed.len() > MOST_SHOWN).then(|| "--json lists them all.".to_owned()));
    let json = json!({ "count": listed.len(), "complete": found.shortfall.is_none(), "shortfall": found.shortfall, "solutions": listed });
    Output { notices: analysis.solved.notices, ..Output::new(json, lines) }
}
