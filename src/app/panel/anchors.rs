//! Stepping through the search for maximal rigid subsystems by anchors.

use super::Workbench;
use super::matrix::{Matrix, Row};
use crate::api::steps::matrices::{self, PHASES, Phase};
use crate::app::stepper::stepper;
use crate::app::theme::palette;
use crate::app::widgets::{awaited, sentence};
use crate::editor::Derived;
use crate::engine::witness::anchors::{self, Anchoring, Variant};
use crate::numeric::Watch;
use eframe::egui::Ui;

const VARIANTS: [(Variant, &str, &str); 3] = [
    (Variant::Afresh, "Afresh", "Algorithm 1: a whole elimination for each anchor"),
    (Variant::Switching, "Switching", "Algorithm 2: only the anchor's new columns are switched"),
    (Variant::OpenChain, "Open chain", "What hangs by one joint is read off the matrix as it stands"),
];

#[derive(Default)]
pub struct Anchors {
    position: usize,
    search: Derived<Variant, anchors::Anchors>,
}

/// The anchor's parameters come first.
fn show_slopes(ui: &mut Ui, matrix: &Matrix, step: &Anchoring) {
    let palette = palette(ui);
    let mut rows = Vec::new();
    for (is_anchor, tint) in [(true, palette.accent), (false, palette.faint)] {
        let group = step.slopes.iter().filter(|(parameter, _)| step.reference.contains(parameter) == is_anchor);
        rows.extend(group.enumerate().map(|(index, (parameter, slopes))| Row {
            label: matrix.column_name(*parameter),
            starts_group: index == 0 && !is_anchor,
            ..Row::new(slopes, tint)
        }));
    }
    matrix.show(ui, &rows);
    ui.weak("Each row is a parameter, and shows which coordinates move with it.");
}

impl Anchors {
    pub fn show(&mut self, ui: &mut Ui, bench: &mut Workbench, variant: &mut Variant) {
        let analysis = bench.analysis.clone();
        let sketch = &bench.analysis.sketch;
        if let Some(refusal) = matrices::refusal(sketch) {
            ui.weak(refusal);
            return;
        }
        ui.horizontal(|ui| {
            for (choice, label, hint) in VARIANTS {
                ui.radio_value(variant, choice, label).on_hover_text(hint);
            }
        });
        let variant = *variant;
        let work =
            || move |watch: &Watch| anchors::anchors(&analysis.solved.system, &analysis.sketch.poses(), variant, watch);
        let Some(search @ anchors::Anchors { columns, steps }) =
            awaited(ui, self.search.get(variant, work), "Recording…")
        else {
            return;
        };
        if steps.is_empty() {
            ui.weak("No constraint lies in a rigid set yet.");
            return;
        }
        stepper(ui, "step", &mut self.position, PHASES.len() * steps.len() - 1);
        sentence(ui, matrices::show_anchor(sketch, search, self.position, bench.overlay));
        let (number, phase) = matrices::anchor_at(self.position);
        let framed = if phase == Phase::Anchor { &[] } else { &steps[number].objects[..] };
        show_slopes(ui, &Matrix { sketch, columns, framed }, &steps[number]);
    }
}
