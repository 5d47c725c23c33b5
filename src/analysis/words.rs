//! The verdicts in plain sentences, shared by the window and the command line.

use super::Rigidity;
use crate::geometry::ObjectKind;
use crate::sketch::{ObjectId, Sketch};
use crate::structural::Verdict;
use std::collections::BTreeSet;

pub const SINGULAR: &str = "Special position: at these values it can start a motion that typical values do not allow.";
#[cfg(feature = "gui")]
pub const NUMERIC: &str = "Numeric result: exact arithmetic could not bear it out, so it rests on floats of 71 digits.";
pub const CLUSTERS_CUT_SHORT: &str =
    "There are too many clusters to try each against every object, so a small one may lack a distant member.";

/// "1 bar", "3 bars".
pub fn count(number: usize, noun: &str) -> String {
    let ending = if noun.ends_with('x') { "es" } else { "s" };
    format!("{number} {noun}{}", if number == 1 { "" } else { ending })
}

pub fn list(sketch: &Sketch, objects: &[ObjectId], most: usize) -> String {
    list_names(objects.iter().map(|&id| sketch.name(id)), most)
}

/// "A, B and 3 more": the first `most` names, and how many others there are.
pub fn list_names<'a>(names: impl ExactSizeIterator<Item = &'a str>, most: usize) -> String {
    let others = names.len().saturating_sub(most);
    let listed = names.take(most).collect::<Vec<_>>().join(", ");
    if others > 0 { format!("{listed} and {others} more") } else { listed }
}

pub fn summary(rigidity: &Rigidity) -> String {
    let moves = format!("moves in {}", count(rigidity.flexes, "way"));
    let spare = count(rigidity.study.redundancy(), "redundant equation");
    match (rigidity.flexes, rigidity.study.redundancy()) {
        _ if rigidity.system().size() == 1 => "Nothing is drawn yet.".into(),
        (0, 0) => "Rigid, with nothing to spare.".into(),
        (0, _) => format!("Rigid, with {spare}."),
        (_, 0) => format!("It {moves}."),
        _ => format!("It {moves}, with {spare}."),
    }
}

#[cfg(feature = "gui")]
pub fn freedoms(rigidity: &Rigidity) -> String {
    match rigidity.freedoms() {
        0 => "Fully constrained.".into(),
        freedoms => format!("{} left.", count(freedoms, "freedom")),
    }
}

pub fn disagreement(rigidity: &Rigidity) -> Option<&'static str> {
    let hides_motion = rigidity.structural() == Verdict::Well;
    (rigidity.structural() != rigidity.verdict()).then_some(if hides_motion {
        "Counting and the witness disagree. The count looks right, but some constraints imply others, so a motion \
         is left. Trust the witness."
    } else {
        "Counting and the witness disagree. Some constraints imply others in a way that no count can see. Trust \
         the witness."
    })
}

/// The count that makes the minimal over-rigid subsystem over-rigid.
pub fn arithmetic(sketch: &Sketch, rigidity: &Rigidity) -> Option<String> {
    let system = rigidity.system();
    let objects = &rigidity.system().nodes_for(&rigidity.over_rigid);
    let term = |kind: ObjectKind| {
        let number = objects.iter().filter(|&&id| system.kind(id) == kind).count();
        (number > 0).then(|| format!("{} × {}", count(number, kind.noun()), kind.dof(system.dimension)))
    };
    let kinds: BTreeSet<ObjectKind> = objects.iter().map(|&node| system.kind(node)).collect();
    (!objects.is_empty()).then(|| {
        let relations = system.among(objects);
        format!(
            "{}: {} − {} = {}, which is less than their dor of {}.",
            list(sketch, &rigidity.over_rigid, 12),
            kinds.into_iter().filter_map(term).collect::<Vec<_>>().join(" + "),
            count(system.equations(&relations), "equation"),
            crate::structural::dof(system, objects, &relations),
            rigidity.witness.dor(objects)
        )
    })
}
