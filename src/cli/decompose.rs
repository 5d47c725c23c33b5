//! `gusset plan`.

use super::Output;
use super::analyze::constraint_lines;
use super::arguments::Method;
use crate::analysis::{Analysis, words};
use crate::plan::{Action, Cluster, Plan, Sharing, Step, pieces, pinned};
use crate::sketch::Sketch;
use serde_json::{Value, json};

pub fn plan(sketch: Sketch, method: Method) -> Output {
    let analysis = Analysis::new(sketch);
    let output = match method {
        Method::Shared => tree(&pinned(&analysis), Sharing::Shared),
        Method::Disjoint => tree(&pinned(&analysis), Sharing::Disjoint),
        Method::Witness => w_decomposition(&pinned(&analysis)),
    };
    Output { notices: analysis.solved.notices, ..output }
}

fn w_decomposition(Analysis { sketch, rigidity, .. }: &Analysis) -> Output {
    let pieces = pieces(rigidity);
    let names: Vec<Vec<String>> = pieces.iter().map(|piece| sketch.names_of(&piece.objects)).collect();
    let largest = pieces.iter().map(|piece| piece.equations).max().unwrap_or(0);
    let heading = format!(
        "{}; the largest has {}.",
        words::count(pieces.len(), "W-indecomposable piece"),
        words::count(largest, "equation")
    );
    let lines = [heading].into_iter().chain(names.iter().map(|names| format!("  {}", names.join(", ")))).collect();
    Output::new(json!({ "pieces": names, "largest_block": largest }), lines)
}

fn step_json(Analysis { sketch, solved, .. }: &Analysis, step: &Step) -> Value {
    match &step.action {
        Action::Absorb(child) => json!({ "absorb": child.0 }),
        Action::Solve { ties, size } => {
            let mut own: Vec<usize> = ties
                .iter()
                .filter(|tie| tie.is_stated())
                .map(|tie| sketch.constraints.position(tie.relation.constraint))
                .collect();
            own.dedup();
            let interface = ties.iter().filter_map(|tie| {
                Some(json!({ "between": sketch.names_of(&solved.system.ids(tie.relation.operands())), "cluster": tie.measured_in?.0 }))
            });
            json!({ "place": sketch.names_of(&solved.system.ids(&step.objects)), "equations": size, "constraints": own, "interface": interface.collect::<Vec<_>>() })
        }
    }
}

fn tree(analysis: &Analysis, sharing: Sharing) -> Output {
    let (sketch, plan) = (&analysis.sketch, Plan::new(analysis, sharing));
    let node_json = |node: &Cluster| {
        let (children, steps): (Vec<_>, Vec<_>) = (
            node.children().map(|child| child.0).collect(),
            node.steps.iter().map(|step| step_json(analysis, step)).collect(),
        );
        json!({ "objects": sketch.names_of(&analysis.solved.system.ids(&node.objects)), "children": children, "steps": steps })
    };
    let aside = plan.set_aside();
    let json = json!({
        "largest_block": plan.largest_block(),
        "merges": plan.clusters.len(),
        "rigid": plan.roots.len() == 1 && plan.clusters[plan.roots[0].0].objects == analysis.solved.system.nodes(),
        "roots": plan.roots.iter().map(|root| root.0).collect::<Vec<_>>(),
        "tree": plan.clusters.iter().map(node_json).collect::<Vec<_>>(),
        "set_aside": aside.iter().map(|&id| sketch.constraints.position(id)).collect::<Vec<_>>(),
    });
    let mut lines = vec![format!(
        "{}; the largest block has {}.",
        words::count(plan.clusters.len(), "merge"),
        words::count(plan.largest_block(), "equation")
    )];
    for (index, node) in plan.clusters.iter().enumerate() {
        lines.push(format!("Cluster {index}: {}", words::list(sketch, &analysis.solved.system.ids(&node.objects), 20)));
        lines.extend(node.steps.iter().map(|step| format!("  {}", step.describe(analysis))));
    }
    lines.extend((!aside.is_empty()).then(|| "Set aside, and checked against each solution:".to_owned()));
    lines.extend(constraint_lines(sketch, &aside, |_| ""));
    Output::new(json, lines)
}
