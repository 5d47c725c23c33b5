//! The planners compared, the cluster tree, and a replay of the assembly.

use super::Workbench;
use crate::analysis::words;
use crate::api::{Plan, PlannedCluster};
use crate::app::overlay::with_inner_constraints;
use crate::app::widgets::{and_more, awaited, row, section, stepper};
use crate::editor::{Derived, Missing};
use crate::formats::printable;
use crate::plan::{Piece, Sharing, pieces, pinned};
use crate::sketch::{ConstraintId, ObjectId};
use eframe::egui::{self, Ui};

const MOST_LISTED: usize = 60;

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Method {
    #[default]
    Shared,
    Disjoint,
    Witness,
}

/// A plan, spelt out once rather than in every frame.
struct Tree {
    clusters: Vec<PlannedCluster>,
    roots: Vec<usize>,
    set_aside: Vec<ConstraintId>,
    largest_block: usize,
    remarks: Vec<String>,
}

impl Tree {
    fn of(plan: &Plan) -> Self {
        Self {
            clusters: plan.clusters(),
            roots: plan.roots(),
            set_aside: plan.set_aside(),
            largest_block: plan.largest_block(),
            remarks: plan.remarks(),
        }
    }
}

#[derive(Default)]
pub struct Assembly {
    /// How many steps from the end the replay is.
    rewound: usize,
    plans: [Derived<(), Tree>; 2],
    pieces: Derived<(), Vec<Piece>>,
}

impl Assembly {
    pub fn show(&mut self, ui: &mut Ui, bench: &mut Workbench, method: &mut Method) {
        let planner = |sharing| {
            let analysis = bench.analysis.clone();
            move || Tree::of(&Plan::new(&analysis, sharing))
        };
        let [shared, disjoint] = &mut self.plans;
        let plans = [shared.get((), || planner(Sharing::Shared)), disjoint.get((), || planner(Sharing::Disjoint))];
        let analysis = bench.analysis.clone();
        let pieces = self.pieces.get((), || move || pieces(&pinned(&analysis).rigidity));
        let [first, second] = plans.clone().map(|plan| plan.map(|tree| tree.largest_block));
        let third = pieces.clone().map(|pieces| pieces.iter().map(|piece| piece.equations).max().unwrap_or(0));
        egui::Grid::new("methods").show(ui, |ui| {
            ui.weak("Method");
            ui.weak("Largest block");
            ui.end_row();
            for (choice, label, largest) in [
                (Method::Shared, "Shared objects", first),
                (Method::Disjoint, "Disjoint clusters", second),
                (Method::Witness, "W-decomposition", third),
            ] {
                ui.radio_value(method, choice, label);
                match largest {
                    Ok(equations) => ui.label(words::count(equations, "equation")),
                    Err(Missing::Working) => ui.spinner(),
                    Err(Missing::Failed(_)) => ui.colored_label(ui.visuals().error_fg_color, "failed"),
                };
                ui.end_row();
            }
        });
        let [shared, disjoint] = plans;
        let plan = match *method {
            Method::Shared => shared,
            Method::Disjoint => disjoint,
            Method::Witness => return list_pieces(ui, bench, pieces),
        };
        if let Some(plan) = awaited(ui, plan, "Planning…") {
            for remark in &plan.remarks {
                ui.weak(remark);
            }
            tree(ui, bench, plan, &mut self.rewound);
        }
    }
}

fn list_pieces(ui: &mut Ui, bench: &mut Workbench, pieces: Result<&Vec<Piece>, Missing>) {
    let Some(pieces) = awaited(ui, pieces, "Planning…") else { return };
    section(ui, "Indecomposable pieces");
    for piece in pieces.iter().take(MOST_LISTED) {
        entry(ui, bench, format!("{}: ", words::count(piece.equations, "equation")), &piece.objects);
    }
    and_more(ui, pieces.len(), MOST_LISTED);
}

fn entry(ui: &mut Ui, bench: &mut Workbench, lead: String, objects: &[ObjectId]) {
    let text = printable(&(lead + &words::list(&bench.analysis.sketch, objects, 16)));
    bench.link(&row(ui, false, text), objects);
}

fn tree(ui: &mut Ui, bench: &mut Workbench, plan: &Tree, rewound: &mut usize) {
    let sketch = &bench.analysis.sketch;
    let steps: Vec<(usize, usize)> = plan
        .clusters
        .iter()
        .enumerate()
        .flat_map(|(index, node)| (0..node.steps.len()).map(move |step| (index, step)))
        .collect();
    let Some(last) = steps.len().checked_sub(1) else {
        ui.weak("Nothing is rigid yet, so there is nothing to assemble.");
        return;
    };
    section(ui, "Cluster tree");
    ui.weak("With the most equations that each solves at once.");
    let mut waiting: Vec<_> = plan.roots.iter().rev().map(|&root| (root, 0)).collect();
    for _ in 0..MOST_LISTED {
        let Some((id, depth)) = waiting.pop() else { break };
        let node = &plan.clusters[id];
        entry(
            ui,
            bench,
            format!("{}Cluster {} ({} at once): ", "     ".repeat(depth.min(6)), id, node.largest_block()),
            &node.objects,
        );
        waiting.extend(node.children().map(|child| (child, depth + 1)));
    }
    if !waiting.is_empty() {
        ui.weak("and more");
    }
    let aside = &plan.set_aside;
    if !aside.is_empty()
        && ui
            .weak(format!(
                "{} set aside, and checked against each solution.",
                words::count(aside.len(), "redundant constraint")
            ))
            .hovered()
    {
        bench.overlay.light_constraints(aside);
    }
    section(ui, "Replay");
    let mut position = last.saturating_sub(*rewound);
    stepper(ui, "step", &mut position, last);
    *rewound = last - position;
    let (index, step) = steps[position];
    let node = &plan.clusters[index];
    ui.label(printable(&format!("Cluster {index}: {}", node.steps[step].description)));
    if position < last {
        let placed: Vec<ObjectId> = node.steps[..=step].iter().flat_map(|step| step.objects.iter().copied()).collect();
        bench.overlay.only = Some(with_inner_constraints(sketch, &placed));
        bench.overlay.light_objects(sketch, &node.steps[step].objects);
    }
}
