//! Stepping through the incremental Gauss-Jordan elimination of the Jacobian.

use super::Workbench;
use super::matrix::{Matrix, Row};
use crate::api::steps::matrices;
use crate::app::stepper::stepper;
use crate::app::theme::palette;
use crate::app::widgets::{awaited, sentence};
use crate::editor::Derived;
use crate::engine::witness::elimination::{Elimination, EliminationStep, eliminate};
use crate::model::sketch::Sketch;
use crate::numeric::Watch;
use eframe::egui::Ui;

#[derive(Default)]
pub struct Rows {
    position: usize,
    elimination: Derived<(), Elimination>,
}

impl Rows {
    pub fn show(&mut self, ui: &mut Ui, bench: &mut Workbench) {
        let analysis = bench.analysis.clone();
        let sketch = &bench.analysis.sketch;
        if let Some(refusal) = matrices::refusal(sketch) {
            ui.weak(refusal);
            return;
        }
        let work = || move |watch: &Watch| eliminate(&analysis.solved.system, &analysis.sketch.poses(), watch);
        let Some(elimination) = awaited(ui, self.elimination.get((), work), "Recording…") else { return };
        let Some(last) = elimination.steps.len().checked_sub(1) else {
            ui.weak("There are no constraints yet.");
            return;
        };
        stepper(ui, "row", &mut self.position, last);
        sentence(ui, matrices::show_row(bench.editor.captions(), elimination, self.position, bench.overlay));
        matrix(ui, sketch, elimination, &elimination.steps[self.position]);
        ui.weak("The new row is on top, the reduced rows below. Point at a cell for its value.");
    }
}

fn matrix(ui: &mut Ui, sketch: &Sketch, elimination: &Elimination, step: &EliminationStep) {
    let palette = palette(ui);
    let mut rows = vec![Row::new(&step.given, palette.accent)];
    for (index, (pivot, row)) in step.rows.iter().enumerate() {
        rows.push(Row { pivot: Some(*pivot), starts_group: index == 0, ..Row::new(row, palette.faint) });
    }
    let nothing = vec![0.0; elimination.columns.len()];
    rows.extend(step.vanished.then(|| Row { is_outlined: true, ..Row::new(&nothing, palette.over) }));
    Matrix { sketch, columns: &elimination.columns, framed: &[] }.show(ui, &rows);
}
