//! The planners compared, the cluster tree, and a replay of the assembly.

use super::Workbench;
use crate::analysis::words;
use crate::app::overlay::with_inner_constraints;
use crate::app::widgets::{row, section, stepper, working};
use crate::editor::Derived;
use crate::formats::printable;
use crate::plan::{Piece, Plan, Sharing, pieces, pinned};
use crate::sketch::ObjectId;
use eframe::egui::{self, Ui};

const MOST_LISTED: usize = 60;

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Method {
    #[default]
    Shared,
    Disjoint,
    Witness,
}

#[derive(Default)]
pub struct Assembly {
    /// How many steps from the end the replay is.
    rewound: usize,
    plans: [Derived<(), Plan>; 2],
    pieces: Derived<(), Vec<Piece>>,
}

impl Assembly {
    pub fn show(&mut self, ui: &mut Ui, bench: &mut Workbench, method: &mut Method) {
        let planner = |sharing| {
            let analysis = bench.analysis.clone();
            move || Plan::new(&pinned(&analysis), sharing)
        };
        let [shared, disjoint] = &mut self.plans;
        let plans = [shared.get((), || planner(Sharing::Shared)), disjoint.get((), || planner(Sharing::Disjoint))];
        let analysis = bench.analysis.clone();
        let pieces = self.pieces.get((), || move || pieces(&pinned(&analysis).rigidity));
        let [first, second] = plans.map(|plan| plan.map(Plan::largest_block));
        let third = pieces.map(|pieces| pieces.iter().map(|piece| piece.equations).max().unwrap_or(0));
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
                    Some(equations) => ui.label(words::count(equations, "equation")),
                    None => ui.spinner(),
                };
                ui.end_row();
            }
        });
        match (plans.get(*method as usize), pieces) {
            (Some(Some(plan)), _) => tree(ui, bench, plan, &mut self.rewound),
            (None, Some(pieces)) => {
                section(ui, "Indecomposable pieces");
                for piece in pieces.iter().take(MOST_LISTED) {
                    entry(ui, bench, format!("{}: ", words::count(piece.equations, "equation")), &piece.objects);
                }
            }
            _ => working(ui, "Planning…"),
        }
    }
}

fn entry(ui: &mut Ui, bench: &mut Workbench, lead: String, objects: &[ObjectId]) {
    let text = printable(&(lead + &words::list(&bench.analysis.sketch, objects, 16)));
    bench.link(&row(ui, false, text), objects);
}

fn tree(ui: &mut Ui, bench: &mut Workbench, plan: &Plan, rewound: &mut usize) {
    let (sketch, system) = (&bench.analysis.sketch, &bench.analysis.solved.system);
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
        let node = &plan.clusters[id.0];
        entry(
            ui,
            bench,
            format!("{}Cluster {} ({} at once): ", "     ".repeat(depth.min(6)), id.0, node.largest_block()),
            &system.ids(&node.objects),
        );
        waiting.extend(node.children().map(|child| (child, depth + 1)));
    }
    if !waiting.is_empty() {
        ui.weak("and more");
    }
    let aside = plan.set_aside();
    if !aside.is_empty()
        && ui
            .weak(format!(
                "{} set aside, and checked against each solution.",
                words::count(aside.len(), "redundant constraint")
            ))
            .hovered()
    {
        bench.overlay.light_constraints(&aside);
    }
    section(ui, "Replay");
    let mut position = last.saturating_sub(*rewound);
    stepper(ui, "step", &mut position, last);
    *rewound = last - position;
    let (index, step) = steps[position];
    let node = &plan.clusters[index];
    ui.label(printable(&format!("Cluster {index}: {}", node.steps[step].describe(bench.analysis))));
    if position < last {
        let placed: Vec<ObjectId> = node.steps[..=step].iter().flat_map(|step| system.ids(&step.objects)).collect();
        bench.overlay.only = Some(with_inner_constraints(sketch, &placed));
        bench.overlay.light_objects(sketch, &system.ids(&node.steps[step].objects));
    }
}
