//! A proposed change, shown on the canvas before it is applied as one step.

use super::Workbench;
use crate::app::paint::color;
use crate::app::theme::palette;
use crate::app::widgets::{and_more, awaited, card};
use crate::editor::Derived;
use crate::engine::analysis::proposal::{Change, Proposal};
use crate::engine::analysis::words;
use crate::formats::printable;
use crate::numeric::Watch;
use eframe::egui::{self, Ui};

const MOST_LISTED: usize = 6;

#[derive(Default)]
pub struct Previews {
    change: Derived<Proposal, Change>,
    pub is_accepted: bool,
}

impl Previews {
    /// Says whether the proposal is done with.
    pub fn show(&mut self, ui: &mut Ui, bench: &mut Workbench, proposal: Proposal) -> bool {
        let analysis = bench.analysis.clone();
        let sketch = &bench.analysis.sketch;
        let change = self.change.get(proposal, || move |watch: &Watch| proposal.work_out(&analysis, watch));
        card(ui, Some(color(palette(ui).accent)), |ui| {
            let Some(change) = awaited(ui, change, "Working it out…") else {
                return ui.button("Cancel").clicked();
            };
            let (number, verb) =
                if change.removed.is_empty() { (change.added.len(), "Add") } else { (change.removed.len(), "Delete") };
            if number > 0 {
                ui.strong(format!("{verb} {}", words::count(number, "constraint")));
            }
            for constraint in
                change.added.iter().chain(change.removed.iter().map(|&id| sketch.constraint(id))).take(MOST_LISTED)
            {
                ui.weak(printable(&bench.editor.captions().constraint(constraint)));
            }
            and_more(ui, number, MOST_LISTED);
            ui.label(printable(&change.result));
            bench.overlay.proposed.clone_from(&change.added);
            bench.overlay.light_constraints(&change.removed);
            let button = |ui: &mut Ui, label, key| {
                ui.add(egui::Button::new(label).shortcut_text(key)).accessible_name(label).clicked()
            };
            let (applies, cancels) =
                ui.horizontal(|ui| (number > 0 && button(ui, "Apply", "Enter"), button(ui, "Cancel", "Esc"))).inner;
            let applies = applies || self.is_accepted && number > 0;
            match applies {
                true if change.removed.is_empty() => bench.editor.add_constraints(&change.added),
                true => bench.editor.delete(Vec::new(), &change.removed),
                false => {}
            }
            applies || cancels
        })
    }
}
