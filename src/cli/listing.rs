//! Ids as the commands show them: objects by name, and constraints by their index in the file.

use gusset::{Conflict, ConstraintId, ConstraintRef, ObjectId, Sketch, words};
use std::collections::BTreeMap;

/// For people, lists stop here.
pub const MOST_LISTED: usize = 20;

pub fn names<'a>(sketch: &'a Sketch, objects: &[ObjectId]) -> Vec<&'a str> {
    objects.iter().filter_map(|&id| sketch.name_of(id)).collect()
}

pub fn first_names(sketch: &Sketch, objects: &[ObjectId]) -> String {
    words::list_names(names(sketch, objects).into_iter(), MOST_LISTED)
}

pub fn constraints<'a>(sketch: &'a Sketch, ids: &[ConstraintId]) -> impl Iterator<Item = ConstraintRef<'a>> {
    ids.iter().filter_map(|&id| sketch.get_constraint(id))
}

pub fn indices(sketch: &Sketch, ids: &[ConstraintId]) -> Vec<usize> {
    constraints(sketch, ids).map(ConstraintRef::index).collect()
}

pub fn constraint_line(constraint: ConstraintRef) -> String {
    format!("  #{} {constraint}", constraint.index())
}

/// The first lines of `total`, and how many more there are.
pub fn first_lines(lines: impl Iterator<Item = String>, total: usize) -> Vec<String> {
    let mut lines: Vec<String> = lines.take(MOST_LISTED).collect();
    if total > MOST_LISTED {
        lines.push(format!("  and {} more", total - MOST_LISTED));
    }
    lines
}

pub fn constraint_lines(sketch: &Sketch, ids: &[ConstraintId]) -> Vec<String> {
    first_lines(constraints(sketch, ids).map(constraint_line), ids.len())
}

pub fn measure_lines(sketch: &Sketch, measures: &BTreeMap<usize, f64>) -> Vec<String> {
    let mut lines = Vec::new();
    if !measures.is_empty() {
        lines.push("Reference dimensions:".into());
        lines.extend(measures.keys().filter_map(|&index| sketch.constraint_at(index)).map(constraint_line));
    }
    lines
}

pub fn conflict_lines(sketch: &Sketch, conflicts: &[Conflict]) -> Vec<String> {
    let mut lines = Vec::new();
    for conflict in conflicts {
        lines.push(conflict.summary());
        lines.extend(constraint_lines(sketch, &conflict.members));
        let misses = conflict.misses.iter().filter_map(|miss| {
            let index = sketch.get_constraint(miss.constraint)?.index();
            let offer = miss.fits.map(|fits| format!("; {fits} would fit")).unwrap_or_default();
            Some(format!("  In #{index}, {}{offer}.", miss.sentence(sketch)))
        });
        lines.extend(first_lines(misses, conflict.misses.len()));
        let limit = [conflict.limit(sketch), conflict.reason_for_limit(sketch)];
        lines.extend(limit.into_iter().flatten().map(|sentence| format!("  {sentence}.")));
        lines.extend(conflict.has_other_shape().then(|| "  `gusset solve --other-shape` goes to that shape.".into()));
    }
    lines
}
