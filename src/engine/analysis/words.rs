//! The verdicts in plain sentences, shared by the window and the command line.

use super::{Analysis, Bodies, Rigidity};
use crate::engine::solve::End;
use crate::engine::structural::Verdict;
use crate::model::geometry::ObjectKind;
use crate::model::sketch::{ObjectId, Sketch, short};
use std::cmp::Ordering;
use std::collections::BTreeSet;

pub const NUMERIC: &str = "These counts are numeric: they were calculated to high precision, but not proved.";

/// The ends of a range are found to about this share of it.
const SHOWN_AS_ZERO: f64 = 1e-7;

/// "1 bar", "3 bars".
pub fn count(number: usize, noun: &str) -> String {
    let ending = if noun.ends_with(['x', 's']) { "es" } else { "s" };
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

/// The warning about a tangled outline, if these edges are any.
pub fn tangle(edges: &[impl AsRef<str>]) -> Option<String> {
    let names = list_names(edges.iter().map(AsRef::as_ref), 8);
    (!edges.is_empty()).then(|| format!("An outline is tangled: it crosses itself or runs backwards, at {names}."))
}

/// What the drawing does, in a sentence.
pub fn summary(analysis: &Analysis) -> String {
    let moves = format!("It moves in {}", count(analysis.motions(), "way"));
    match (analysis.motions(), analysis.motions().cmp(&analysis.rigidity.flexes)) {
        (_, Ordering::Greater) => format!("{moves}, because of these values."),
        (0, Ordering::Less) if analysis.has_double_root() => "It is held, though it gives a little.".into(),
        (_, Ordering::Less) if analysis.has_double_root() => format!("{moves}, and part of it only gives a little."),
        (0, Ordering::Less) => "Held taut: it gives a little, but cannot move.".into(),
        (_, Ordering::Less) => format!("{moves}, and part of it is held taut."),
        (_, Ordering::Equal) if analysis.shaky().is_empty() => typical_summary(&analysis.rigidity),
        (0, Ordering::Equal) => "Shaky: it gives a little, but cannot move.".into(),
        (_, Ordering::Equal) => format!("{moves}, and part of it is shaky."),
    }
}

/// Why the drawing does not do what typical values would, if it does not.
pub fn difference(analysis: &Analysis) -> Option<String> {
    let position = analysis.position.as_ref()?;
    if position.has_double_root {
        let held = list(&analysis.sketch, &position.shaky, 4);
        let cause = format!(
            "The constraints hold {held} only because two things just touch there. The counts take that for one freedom and one redundancy."
        );
        let proper: Vec<String> = analysis.restatements().iter().map(|one| analysis.sketch.describe(one)).collect();
        let remedy = list_names(proper.iter().map(String::as_str), 4);
        return Some(if proper.is_empty() { cause } else { format!("{cause} To hold it firmly, add: {remedy}.") });
    }
    if position.lost_rank == 0 {
        let united = "These values make some parts move as one, which typical values would not.";
        // That a slider keeps its distance from one more parallel line is not worth a remark.
        let is_point = |id: &&ObjectId| analysis.sketch.kind(**id) == ObjectKind::Point;
        let points = |bodies: &Bodies| {
            let sets = bodies.clusters.iter().map(|set| set.objects.iter().filter(is_point).copied().collect());
            sets.filter(|points: &Vec<ObjectId>| points.len() > 1).collect::<BTreeSet<_>>()
        };
        let bodies = position.bodies.as_ref()?;
        return (points(bodies) != points(&analysis.rigidity.bodies)).then(|| united.into());
    }
    let typical = match analysis.rigidity.flexes {
        0 => "be rigid".into(),
        flexes => format!("move in {}", count(flexes, "way")),
    };
    let conspiring = count(position.conspiring.len(), "constraint");
    let shaky = list(&analysis.sketch, &position.shaky, 4);
    let cause = match position.motions.cmp(&analysis.rigidity.flexes) {
        Ordering::Greater if !shaky.is_empty() => {
            format!("Here {conspiring} happen to agree: some all along the motion, and some only at its start.")
        }
        Ordering::Greater => format!("Here {conspiring} agree all along the motion, so they do not stop it."),
        Ordering::Less => format!("Here {conspiring} pull against each other with no slack."),
        Ordering::Equal if position.shaky.is_empty() && !position.is_certain => {
            return Some("Special position: it can start a motion that typical values do not allow.".into());
        }
        Ordering::Equal if position.shaky.is_empty() => {
            return Some("Special position: the motion can go on in more than one way from here.".into());
        }
        Ordering::Equal => format!("Here {conspiring} line up, and cannot resist the start of a motion."),
    };
    let gives = if shaky.is_empty() { shaky } else { format!(" It gives at {shaky}.") };
    Some(format!("With typical values it would {typical}. {cause}{gives}"))
}

/// The milder warnings about the position.
pub fn cautions(Analysis { sketch, position, .. }: &Analysis) -> Vec<String> {
    let Some(position) = position else { return Vec::new() };
    let near = position.nearness.map(|near| {
        format!("Nearly special: a very small move of {} would let something give.", sketch.name(near.object))
    });
    let doubt = if position.is_skipped {
        "Checking these particular values would take too long, so this is the verdict for typical ones."
    } else {
        "Not every motion could be followed, so their number may be wrong."
    };
    near.into_iter().chain((!position.is_certain).then(|| doubt.into())).collect()
}

/// The searches that were cut short.
pub fn limits(analysis: &Analysis) -> impl Iterator<Item = &'static str> {
    let is_typical_complete = analysis.rigidity.bodies.is_complete;
    let limits = [
        (
            !is_typical_complete,
            "The search for clusters was cut short, so a small one may lack an object that is far from it.",
        ),
        (
            is_typical_complete && !analysis.bodies().is_complete,
            "The real motion could not be followed all the way, so some clusters may really be one.",
        ),
        (
            analysis.position.as_ref().is_some_and(|position| !position.was_searched && position.lost_rank == 0),
            "In a sketch this large, clusters are found for typical values. Equal lengths may make some move as one.",
        ),
        (
            analysis.position.as_ref().is_some_and(|position| position.is_partial && !position.is_skipped),
            "A sketch this large is only screened for special values, and gets no warning if it is nearly shaky.",
        ),
        (
            !analysis.rigidity.was_counted,
            "The counting test was skipped where the rank shows that it would find nothing.",
        ),
    ];
    limits.into_iter().filter(|(applies, _)| *applies).map(|(_, text)| text)
}

/// What typical values would do.
fn typical_summary(rigidity: &Rigidity) -> String {
    let moves = format!("moves in {}", count(rigidity.flexes, "way"));
    let spare = count(rigidity.rank_info.redundancy(), "redundant equation");
    match (rigidity.flexes, rigidity.rank_info.redundancy()) {
        _ if rigidity.system().size() == 1 => "Nothing is drawn yet.".into(),
        (0, 0) => "Rigid, with nothing to spare.".into(),
        (0, _) => format!("Rigid, with {spare}."),
        (_, 0) => format!("It {moves}."),
        _ => format!("It {moves}, with {spare}."),
    }
}

pub fn disagreement(analysis @ Analysis { rigidity, .. }: &Analysis) -> Option<&'static str> {
    let hides_motion = rigidity.structural() == Verdict::Well;
    // At a double root, what the witness takes for a motion is none.
    (rigidity.structural() != rigidity.verdict() && !analysis.has_double_root()).then_some(if hides_motion {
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
            crate::engine::structural::dof(system, objects, &relations),
            rigidity.over_rigid_dor
        )
    })
}

/// How far a motor can go, with the values as they are shown.
pub fn reach([low, high]: [f64; 2], ends: [End; 2], suffix: &str) -> String {
    let value = |value: f64| short(if value.abs() < SHOWN_AS_ZERO * (high - low) { 0.0 } else { value }) + suffix;
    let end = |end| match end {
        End::DeadPoint => " (a dead point)",
        End::Open => " (or further)",
        End::Limit | End::Round => "",
    };
    match ends {
        [End::Round, _] => format!("It goes round, through {}.", value(high - low)),
        _ if high == 0.0 && low == 0.0 && suffix.is_empty() => {
            "It cannot be driven from 0. Give it a value first.".into()
        }
        _ if high - low <= SHOWN_AS_ZERO * high.abs() => format!("The other constraints hold it at {}.", value(low)),
        _ => format!("It reaches from {}{} to {}{}.", value(low), end(ends[0]), value(high), end(ends[1])),
    }
}
