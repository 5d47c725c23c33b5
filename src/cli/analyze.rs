//! `gusset analyze`.

use super::Output;
use crate::analysis::{Analysis, Subset, words};
use crate::formats::{Error, suggestion};
use crate::sketch::{ConstraintId, GROUND, ObjectId, Sketch};
use crate::structural::Verdict;
use serde_json::json;

/// For people, lists stop here.
const MOST_LISTED: usize = 20;

/// A name may hold commas itself, so the longest run of pieces that names an object wins.
fn find_objects(sketch: &Sketch, list: &str) -> Result<Vec<ObjectId>, Error> {
    let find = |name: &str| if name == GROUND { Some(ObjectId::GROUND) } else { sketch.find(name) };
    let (pieces, mut objects): (Vec<&str>, _) = (list.split(',').collect(), Vec::new());
    let mut rest = &pieces[..];
    while let Some(first) = rest.first() {
        let run = |length: usize| {
            find(&rest[..length].join(",")).or_else(|| find(rest[..length].join(",").trim())).map(|id| (length, id))
        };
        let unknown =
            || Error::new(format!("--subset: no object is named \"{first}\"{}", suggestion(first, sketch.names())));
        let (length, id) = (1..=rest.len().min(8)).rev().find_map(run).ok_or_else(unknown)?;
        objects.push(id);
        rest = &rest[length..];
    }
    objects.sort_unstable();
    objects.dedup();
    Ok(objects)
}

pub fn constraint_lines(
    sketch: &Sketch,
    ids: &[ConstraintId],
    note: impl Fn(ConstraintId) -> &'static str,
) -> Vec<String> {
    let line = |&id: &ConstraintId| {
        format!("  #{} {}{}", sketch.constraints.position(id), sketch.describe(sketch.constraint(id)), note(id))
    };
    let more = (ids.len() > MOST_LISTED).then(|| format!("  and {} more", ids.len() - MOST_LISTED));
    ids.iter().take(MOST_LISTED).map(line).chain(more).collect()
}

pub fn conflict_lines(sketch: &Sketch, conflicts: &[Vec<ConstraintId>]) -> Vec<String> {
    let each = |ids: &Vec<ConstraintId>| {
        [vec!["These cannot hold together:".to_owned()], constraint_lines(sketch, ids, |_| "")].concat()
    };
    conflicts.iter().flat_map(each).collect()
}

fn verdict_lines(analysis: &Analysis) -> Vec<String> {
    let Analysis { sketch, rigidity, solved, singular } = analysis;
    let (study, exactness) = (&rigidity.study, if rigidity.witness.is_exact() { "exact" } else { "numeric" });
    let mut lines = vec![
        words::summary(rigidity),
        format!(
            "Witness:   {:12} rank {}, flexes {}, redundancy {} ({exactness})",
            rigidity.verdict(),
            study.rank,
            rigidity.flexes,
            study.redundancy()
        ),
        format!("Counting:  {:12} dof {}, dor {}", rigidity.structural(), rigidity.dof, rigidity.dor),
        format!("Values:    {}", if solved.outcome.is_satisfied() { "satisfied" } else { "unsatisfied" }),
    ];
    lines.extend(
        words::disagreement(rigidity).into_iter().chain(singular.then_some(words::SINGULAR)).map(str::to_owned),
    );
    lines.extend(words::arithmetic(sketch, rigidity).map(|count| format!("Smallest over-rigid part: {count}")));
    let shown: Vec<_> = rigidity.clusters.iter().filter(|cluster| !cluster.is_trivial).collect();
    lines.push(format!(
        "{}, and {} trivial",
        words::count(shown.len(), "cluster"),
        rigidity.clusters.len() - shown.len()
    ));
    lines.extend(
        shown
            .iter()
            .take(MOST_LISTED)
            .map(|cluster| format!("  {:11} {}", cluster.verdict, words::list(sketch, &cluster.objects, MOST_LISTED))),
    );
    lines.extend((shown.len() > MOST_LISTED).then(|| format!("  and {} more", shown.len() - MOST_LISTED)));
    let dependent: Vec<ConstraintId> = study.dependent.iter().map(|entry| entry.0).collect();
    lines.extend((!dependent.is_empty()).then(|| {
        format!(
            "{} (--dependencies sorts them into minimal sets)",
            words::count(dependent.len(), "dependent constraint")
        )
    }));
    lines.extend(constraint_lines(sketch, &dependent, |id| {
        if rigidity.is_partly_redundant(id) { " (partly redundant)" } else { "" }
    }));
    lines.extend(conflict_lines(sketch, &solved.outcome.conflicts));
    lines
}

pub fn run(sketch: Sketch, subset: Option<&str>, list_dependencies: bool) -> Result<Output, Error> {
    let chosen = subset.map(|list| find_objects(&sketch, list)).transpose()?;
    let analysis = Analysis::new(sketch);
    let mut output = Output::new(json!(analysis.report()), verdict_lines(&analysis));
    output.notices.clone_from(&analysis.solved.notices);
    if list_dependencies {
        let sets = analysis.rigidity.dependencies(usize::MAX);
        output.json["witness"]["dependencies"] = sets
            .iter()
            .map(|set| set.iter().map(|&id| analysis.sketch.constraints.position(id)).collect::<Vec<_>>())
            .collect();
        for (index, set) in sets.iter().enumerate() {
            output.lines.push(format!("Dependency {}:", index + 1));
            output.lines.extend(set.chunks(1).flat_map(|one| constraint_lines(&analysis.sketch, one, |_| "")));
        }
    }
    if let Some(objects) = chosen {
        let subset = Subset::new(&analysis.sketch, &analysis.rigidity, &objects);
        let [s_rig1, heuristic] =
            [subset.s_rig1, subset.s_rig1_h].map(|verdict| verdict.map_or("not worked out", Verdict::word));
        output.lines.push(format!(
            "Subset {}: dof {}, dor {}",
            words::list(&analysis.sketch, &objects, MOST_LISTED),
            subset.dof,
            subset.dor
        ));
        output.lines.push(format!(
            "  s_rig1 {s_rig1}, its heuristic {heuristic}, s_rig2 {}, witness {}",
            subset.s_rig2.word(),
            subset.rigidity.word()
        ));
        output.notices.extend(subset.limit_message());
        output.json["subset"] = json!(subset);
    }
    Ok(output)
}
