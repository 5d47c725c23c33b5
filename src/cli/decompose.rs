//! `gusset plan`.

use super::arguments::Method;
use super::listing::{constraint_lines, first_lines, first_names, indices, names};
use super::output::Output;
use gusset::{Analysis, Interface, Plan, PlanStep, PlannedCluster, RefusedMerge, Sharing, Sketch, words};
use serde_json::{Value, json};

pub fn plan_by(analysis: &Analysis, method: Method) -> Plan {
    match method {
        Method::Shared => analysis.plan(Sharing::Shared),
        Method::Disjoint => analysis.plan(Sharing::Disjoint),
        Method::Witness => analysis.plan_by_pieces(),
    }
}

pub fn plan(sketch: Sketch, method: Method) -> Output {
    let analysis = Analysis::new(sketch);
    let output = match method {
        Method::Shared | Method::Disjoint => tree(&plan_by(&analysis, method)),
        Method::Witness => w_decomposition(&analysis),
    };
    Output { notices: analysis.notices().to_vec(), ..output }
}

fn w_decomposition(analysis: &Analysis) -> Output {
    let pieces = analysis.pieces();
    let named: Vec<Vec<&str>> = pieces.iter().map(|piece| names(analysis.sketch(), &piece.objects)).collect();
    let largest = pieces.iter().map(|piece| piece.equations).max().unwrap_or(0);
    let count = words::count(pieces.len(), "W-indecomposable piece");
    let mut lines = vec![format!("{count}; the largest has {}.", words::count(largest, "equation"))];
    lines.extend(named.iter().map(|names| format!("  {}", names.join(", "))));
    Output::new(json!({ "pieces": named, "largest_block": largest }), lines)
}

fn step_json(sketch: &Sketch, step: &PlanStep) -> Value {
    if let Some(child) = step.absorbs {
        return json!({ "absorb": child });
    }
    let tie_json = |tie: &Interface| json!({ "between": names(sketch, &tie.between), "cluster": tie.cluster });
    json!({
        "place": names(sketch, &step.objects),
        "equations": step.equations,
        "at_once": step.at_once,
        "merge": step.is_merge,
        "constraints": indices(sketch, &step.constraints),
        "interface": step.interface.iter().map(tie_json).collect::<Value>(),
    })
}

fn cluster_json(sketch: &Sketch, cluster: &PlannedCluster) -> Value {
    json!({
        "objects": names(sketch, &cluster.objects),
        "children": cluster.children().collect::<Value>(),
        "steps": cluster.steps.iter().map(|step| step_json(sketch, step)).collect::<Value>(),
    })
}

fn refusal_json(sketch: &Sketch, refused: &RefusedMerge) -> Value {
    json!({ "clusters": refused.clusters, "objects": names(sketch, &refused.objects), "flexes": refused.flexes })
}

fn tree(plan: &Plan) -> Output {
    let sketch = plan.sketch();
    let clusters = plan.clusters();
    let aside = plan.set_aside();
    let refused = plan.refused_merges();
    let json = json!({
        "largest_block": plan.largest_block(),
        "most_at_once": plan.most_at_once(),
        "merges": clusters.len(),
        "rigid": plan.is_rigid(),
        "roots": plan.roots(),
        "tree": clusters.iter().map(|cluster| cluster_json(sketch, cluster)).collect::<Value>(),
        "refused": refused.iter().map(|refused| refusal_json(sketch, refused)).collect::<Value>(),
        "set_aside": indices(sketch, &aside),
        "remarks": plan.remarks(),
    });
    let merges = words::count(clusters.len(), "merge");
    let mut lines =
        vec![format!("{merges}; the largest block has {}.", words::count(plan.largest_block(), "equation"))];
    if plan.most_at_once() > plan.largest_block() {
        lines.push(format!("With those that keep clusters in shape, {} are solved at once.", plan.most_at_once()));
    }
    lines.extend(plan.remarks());
    for (index, cluster) in clusters.iter().enumerate() {
        lines.push(format!("Cluster {index}: {}", first_names(sketch, &cluster.objects)));
        lines.extend(cluster.steps.iter().map(|step| format!("  {}", step.description)));
    }
    lines.extend(first_lines(refused.iter().map(|refused| refused.description.clone()), refused.len()));
    if !aside.is_empty() {
        lines.push("Set aside, and checked against each solution:".into());
        lines.extend(constraint_lines(sketch, &aside));
    }
    Output::new(json, lines)
}
