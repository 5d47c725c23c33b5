//! `gusset analyze`.

use super::listing::{self, constraint_line, first_lines, first_names};
use super::output::{Failure, Output};
use gusset::{Analysis, GoalReport, ObjectId, Report, Sketch, Status, Verdict, Witnessed, words};
use serde_json::json;

/// A name in `--subset` may hold commas itself, up to one fewer than this.
const MOST_PIECES_OF_A_NAME: usize = 8;

/// What is wanted besides the report.
pub struct Extras {
    pub subset: Option<String>,
    pub dependencies: bool,
    pub global: bool,
}

fn find_object(sketch: &Sketch, name: &str) -> Result<ObjectId, gusset::Error> {
    if sketch.name_of(ObjectId::GROUND) == Some(name) {
        return Ok(ObjectId::GROUND);
    }
    sketch.object_named(name).map(|object| object.id())
}

/// The longest run of pieces that names an object wins.
fn find_objects(sketch: &Sketch, list: &str) -> Result<Vec<ObjectId>, Failure> {
    let pieces: Vec<&str> = list.split(',').collect();
    // The library's error for a name it lacks looks through them all, so only the last resort is left to it.
    let is_name = |name: &str| sketch.position(name).is_some() || sketch.name_of(ObjectId::GROUND) == Some(name);
    let mut objects = Vec::new();
    let mut rest = &pieces[..];
    while let Some(&first) = rest.first() {
        let run = |length: usize| {
            let text = rest[..length].join(",");
            [text.as_str(), text.trim()].into_iter().find(|name| is_name(name)).map(|name| (length, name.to_owned()))
        };
        let (length, name) =
            (1..=rest.len().min(MOST_PIECES_OF_A_NAME)).rev().find_map(run).unwrap_or((1, first.into()));
        objects.push(find_object(sketch, &name).map_err(|error| Failure(format!("--subset: {error}")))?);
        rest = &rest[length..];
    }
    Ok(objects)
}

fn verdict_lines(
    analysis: &Analysis,
    Report { structural, witness, dimensions, position, .. }: &Report,
) -> Vec<String> {
    let Witnessed { verdict, rank, flexes, freedoms, redundancy, .. } = witness;
    let exactness = if witness.exact { "exact" } else { "numeric" };
    let status = if dimensions.status == Status::Satisfied { "satisfied" } else { "unsatisfied" };
    let mut lines = vec![
        analysis.summary(),
        format!("Witness:   {verdict:12} rank {rank}, flexes {flexes}, redundancy {redundancy} ({exactness})"),
        format!("Counting:  {:12} dof {}, dor {}", structural.verdict, structural.dof, structural.dor),
        format!("Freedoms:  {freedoms}"),
        format!("Values:    {status}"),
    ];
    lines.extend(position.iter().map(|drawn| format!("As drawn:  flexes {}, motions {}", drawn.flexes, drawn.motions)));
    lines.extend(analysis.remarks());
    lines
}

fn cluster_lines(analysis: &Analysis) -> Vec<String> {
    let shown: Vec<_> = analysis.clusters_as_drawn().iter().filter(|cluster| !cluster.is_trivial).collect();
    let trivial = analysis.clusters_as_drawn().len() - shown.len();
    let mut lines = vec![format!("{}, and {trivial} trivial", words::count(shown.len(), "cluster"))];
    let each = shown.iter().map(|set| format!("  {:11} {}", set.verdict, first_names(analysis.sketch(), &set.objects)));
    lines.extend(first_lines(each, shown.len()));
    lines
}

fn dependent_lines(sketch: &Sketch, Witnessed { dependent, partly_redundant, .. }: &Witnessed) -> Vec<String> {
    if dependent.is_empty() {
        return Vec::new();
    }
    let count = words::count(dependent.len(), "dependent constraint");
    let mut lines = vec![format!("{count} (--dependencies sorts them into minimal sets)")];
    let each = dependent.iter().filter_map(|index| {
        let note = if partly_redundant.contains(index) { " (partly redundant)" } else { "" };
        Some(constraint_line(sketch.constraint_at(*index)?) + note)
    });
    lines.extend(first_lines(each, dependent.len()));
    lines
}

fn add_dependencies(output: &mut Output, analysis: &Analysis) {
    let sets = analysis.dependencies(usize::MAX);
    output.json["witness"]["dependencies"] = sets.iter().map(|set| listing::indices(analysis.sketch(), set)).collect();
    for (index, set) in sets.iter().enumerate() {
        output.lines.push(format!("Dependency {}:", index + 1));
        output.lines.extend(listing::constraints(analysis.sketch(), set).map(constraint_line));
    }
}

fn add_subset(output: &mut Output, analysis: &Analysis, objects: Vec<ObjectId>) -> Result<(), Failure> {
    let subset = analysis.subset(objects)?;
    let names = words::list_names(subset.objects.iter().map(String::as_str), listing::MOST_LISTED);
    let [s_rig1, heuristic] =
        [subset.s_rig1, subset.s_rig1_h].map(|verdict| verdict.map_or("not worked out", Verdict::word));
    let [s_rig2, witness] = [subset.s_rig2, subset.rigidity].map(Verdict::word);
    output.lines.push(format!("Subset {names}: dof {}, dor {}", subset.dof, subset.dor));
    output.lines.push(format!("  s_rig1 {s_rig1}, its heuristic {heuristic}, s_rig2 {s_rig2}, witness {witness}"));
    output.notices.extend(subset.limit_message());
    output.json["subset"] = json!(subset);
    Ok(())
}

/// The fields are null for a sketch of more than points and bars.
fn add_global(output: &mut Output, analysis: &Analysis) {
    let sketch = analysis.sketch();
    let global = analysis.global_rigidity().inspect_err(|error| output.notices.push(error.to_string())).ok();
    let global = global.as_ref();
    let witness = &mut output.json["witness"];
    witness["globally_rigid"] = json!(global.map(|global| global.is_globally_rigid));
    witness["redundantly_rigid"] = json!(global.map(|global| global.is_redundantly_rigid));
    witness["essential"] = json!(global.map(|global| listing::indices(sketch, &global.essential)));
    witness["stress_rank"] = json!(global.map(|global| global.stress_rank));
    output.lines.extend(global.into_iter().flat_map(|global| [global.redundancy_summary(sketch), global.summary()]));
}

fn goal_lines(goal: &GoalReport) -> Vec<String> {
    let word = |is_met| if is_met { "met" } else { "not met" };
    let checks = goal.checks.iter().map(|check| format!("  {:8} {}", word(check.met), check.text));
    [format!("Goal, {}: {}", word(goal.met), goal.text)].into_iter().chain(checks).collect()
}

pub fn run(sketch: Sketch, extras: Extras) -> Result<Output, Failure> {
    let chosen = extras.subset.map(|list| find_objects(&sketch, &list)).transpose()?;
    let analysis = Analysis::new(sketch);
    let report = analysis.report();
    let mut lines = verdict_lines(&analysis, &report);
    lines.extend(cluster_lines(&analysis));
    lines.extend(dependent_lines(analysis.sketch(), &report.witness));
    if let Some(position) = report.position.as_ref().filter(|position| !position.conspiring.is_empty()) {
        lines.push("The constraints that make this position special:".into());
        let each = position.conspiring.iter().filter_map(|&index| analysis.sketch().constraint_at(index));
        lines.extend(first_lines(each.map(constraint_line), position.conspiring.len()));
    }
    lines.extend(listing::measure_lines(analysis.sketch(), &report.measures));
    lines.extend(listing::conflict_lines(analysis.sketch(), analysis.conflicts()));
    lines.extend(words::tangle(&report.dimensions.tangled_edges));
    lines.extend(report.goal.iter().flat_map(goal_lines));
    let mut output = Output::new(json!(report), lines);
    output.json["summary"] = analysis.summary().into();
    output.notices = report.notices;
    if extras.global {
        add_global(&mut output, &analysis);
    }
    if extras.dependencies {
        add_dependencies(&mut output, &analysis);
    }
    if let Some(objects) = chosen {
        add_subset(&mut output, &analysis, objects)?;
    }
    Ok(output)
}
