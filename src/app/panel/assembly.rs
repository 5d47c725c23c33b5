//! The planners compared, the cluster tree, and a replay of the assembly.

use super::{Workbench, glossary};
use crate::api::Plan;
use crate::api::steps::{Planner, Replay};
use crate::app::stepper::stepper;
use crate::app::widgets::{and_more, awaited, row, section, sentence};
use crate::editor::{Derived, Missing};
use crate::engine::analysis::{Analysis, words};
use crate::engine::plan::{Piece, Sharing, pieces, pinned};
use crate::formats::printable;
use crate::model::sketch::{ConstraintId, ObjectId};
use crate::numeric::Watch;
use eframe::egui::{self, Ui};
use std::sync::Arc;

const MOST_LISTED: usize = 60;
const METHODS: [(Method, &str); 3] =
    [(Method::Shared, "Shared objects"), (Method::Disjoint, "Disjoint clusters"), (Method::Witness, "W-decomposition")];

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Method {
    #[default]
    Shared,
    Disjoint,
    Witness,
}

impl Method {
    pub fn planner(self) -> Planner {
        match self {
            Self::Shared => |analysis, watch| Plan::new(analysis, Sharing::Shared, watch),
            Self::Disjoint => |analysis, watch| Plan::new(analysis, Sharing::Disjoint, watch),
            Self::Witness => Plan::by_pieces,
        }
    }

    pub fn plan(self, analysis: &Arc<Analysis>, watch: &Watch) -> Plan {
        self.planner()(analysis, watch)
    }
}

/// A plan, spelt out once rather than in every frame.
struct Tree {
    replay: Replay,
    roots: Vec<usize>,

    set_aside: Vec<ConstraintId>,
    most_at_once: usize,
    largest_block: usize,
    remarks: Vec<String>,
}

impl Tree {
    fn of(plan: &Plan) -> Self {
        Self {
            replay: Replay::of(plan),
            roots: plan.roots(),

            set_aside: plan.set_aside(),
            most_at_once: plan.most_at_once(),
            largest_block: plan.largest_block(),
            remarks: plan.remarks(),
        }
    }
}

#[derive(Default)]
pub struct Assembly {
    /// Of the replay. `None` until it is moved.
    position: Option<usize>,
    /// By method.
    plans: [Derived<(), Tree>; 3],
    pieces: Derived<(), Vec<Piece>>,
}

fn compare(ui: &mut Ui, plans: &[Result<&Tree, Missing>], method: &mut Method) {
    egui::Grid::new("methods").show(ui, |ui| {
        ui.weak("Equations to solve");
        ui.weak("At once").on_hover_text(glossary::AT_ONCE);
        ui.weak("Largest block").on_hover_text(glossary::BLOCK);
        ui.end_row();
        for ((choice, label), plan) in METHODS.into_iter().zip(plans) {
            ui.radio_value(method, choice, label);
            match plan {
                Ok(tree) => ui.label(tree.most_at_once.to_string()) | ui.label(tree.largest_block.to_string()),
                Err(Missing::Working) => ui.spinner(),
                Err(Missing::Failed(_)) => ui.colored_label(ui.visuals().error_fg_color, "failed"),
            };
            ui.end_row();
        }
    });
}

impl Assembly {
    /// A class sees the replay from its start. Otherwise it is at its end, which veils nothing.
    pub fn show(&mut self, ui: &mut Ui, bench: &mut Workbench, method: &mut Method, is_projected: bool) {
        let mut plans = Vec::new();
        for ((choice, _), plan) in METHODS.into_iter().zip(&mut self.plans) {
            let analysis = bench.analysis.clone();
            plans.push(plan.get((), || move |watch: &Watch| Tree::of(&choice.plan(&analysis, watch))));
        }
        let before = *method;
        compare(ui, &plans, method);
        self.position = self.position.filter(|_| before == *method);
        let Some(plan) = awaited(ui, plans[*method as usize].clone(), "Planning…") else { return };
        for remark in &plan.remarks {
            ui.weak(remark);
        }
        if plan.replay.clusters.is_empty() {
            ui.weak("Nothing is rigid yet, so there is nothing to assemble.");
            return;
        }
        let position = self.position.get_or_insert(if is_projected { 0 } else { usize::MAX });
        stepper(ui, "step", position, plan.replay.count() - 1);
        sentence(ui, plan.replay.show(&bench.analysis.sketch, *position, bench.overlay));
        if *method == Method::Witness {
            let analysis = bench.analysis.clone();
            list_pieces(
                ui,
                bench,
                self.pieces.get((), || move |watch: &Watch| pieces(&pinned(&analysis, watch).rigidity, watch)),
            );
        } else {
            tree(ui, bench, plan);
        }
        set_aside(ui, bench, &plan.set_aside);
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

fn tree(ui: &mut Ui, bench: &mut Workbench, plan: &Tree) {
    section(ui, "Cluster tree");
    let mut waiting: Vec<_> = plan.roots.iter().rev().map(|&root| (root, 0)).collect();
    for _ in 0..MOST_LISTED {
        let Some((id, depth)) = waiting.pop() else { break };
        let node = &plan.replay.clusters[id];
        let indent = "     ".repeat(depth.min(6));
        entry(ui, bench, format!("{indent}Cluster {id} ({} at once): ", node.most_at_once()), &node.objects);
        waiting.extend(node.children().map(|child| (child, depth + 1)));
    }
    if !waiting.is_empty() {
        ui.weak("and more");
    }
}

fn set_aside(ui: &mut Ui, bench: &mut Workbench, aside: &[ConstraintId]) {
    let count = words::count(aside.len(), "redundant constraint");
    if !aside.is_empty() && ui.weak(format!("{count} set aside, and checked against each solution.")).hovered() {
        bench.overlay.light_constraints(aside);
    }
}
