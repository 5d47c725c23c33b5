//! What is wrong besides conflicts and redundancy: a tangle, special values, and doubts about the verdict.

use super::Workbench;
use crate::app::paint::color;
use crate::app::theme::palette;
use crate::app::widgets::card;
use crate::engine::analysis::words;
use crate::formats::printable;
use crate::model::sketch::{Constraint, Item};
use eframe::egui::Ui;

pub fn tangle(ui: &mut Ui, bench: &mut Workbench) {
    if bench.editor.is_tangled() {
        let over = color(palette(ui).over);
        card(ui, Some(over), |ui| {
            ui.colored_label(over, "An outline is tangled.");
            ui.label("The lit edges cross each other, or run backwards. Undo, or change the values that led to this.");
        });
        let edges = bench.editor.live.styling().tangled.iter().map(|&id| Item::Object(id));
        bench.overlay.lit.extend(edges);
    }
}

/// What sets the drawing apart from a typical one.
pub fn special_values(ui: &mut Ui, bench: &mut Workbench, lights_causes: &mut bool) {
    let analysis = bench.analysis;
    let (Some(position), Some(difference)) = (&analysis.position, words::difference(analysis)) else { return };
    card(ui, Some(color(palette(ui).shaky)), |ui| {
        ui.label(printable(&difference));
        if !position.conspiring.is_empty() {
            let is_pointed_at = ui.checkbox(lights_causes, "Light those constraints").hovered();
            if *lights_causes || is_pointed_at {
                bench.overlay.light_constraints(&position.conspiring);
            }
        }
        let restatements = if position.has_double_root { analysis.restatements() } else { Vec::new() };
        let are_tangencies = restatements.iter().all(|one| matches!(one, Constraint::Tangent(_)));
        if !restatements.is_empty()
            && ui.button(if are_tangencies { "Add the tangency" } else { "Add those constraints" }).clicked()
        {
            bench.editor.edit(|sketch| sketch.constraints.extend(restatements.iter().copied()));
        }
    });
}

pub fn doubts(ui: &mut Ui, bench: &Workbench) {
    let analysis = bench.analysis;
    for caution in words::cautions(analysis) {
        ui.colored_label(color(palette(ui).shaky), printable(&caution));
    }
    if !analysis.rigidity.is_exact {
        ui.weak(words::NUMERIC);
    }
}

/// The searches that were cut short.
pub fn limits(ui: &mut Ui, bench: &Workbench) {
    words::limits(bench.analysis).for_each(|limit| _ = ui.weak(limit));
}
