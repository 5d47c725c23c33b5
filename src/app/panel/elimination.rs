//! Stepping through the incremental Gauss-Jordan elimination of the Jacobian.

use super::Workbench;
use crate::app::paint::color;
use crate::app::theme::palette;
use crate::app::widgets::{awaited, stepper};
use crate::editor::Derived;
use crate::formats::printable;
use crate::scene::Color;
use crate::sketch::{Item, Sketch};
use crate::witness::elimination::{Elimination, EliminationStep, eliminate};
use eframe::egui::{self, Align2, FontId, Rect, Ui, vec2};

const MOST_OBJECTS: usize = 24;
const MOST_CONSTRAINTS: usize = 80;

#[derive(Default)]
pub struct Rows {
    position: usize,
    elimination: Derived<(), Elimination>,
}

impl Rows {
    pub fn show(&mut self, ui: &mut Ui, bench: &mut Workbench) {
        let analysis = bench.analysis.clone();
        let sketch = &bench.analysis.sketch;
        ui.label("Each equation is a row of the Jacobian at a witness. It is reduced by the rows before it; if it vanishes, they imply it.");
        if sketch.objects.len() > MOST_OBJECTS || sketch.constraints.len() > MOST_CONSTRAINTS {
            ui.weak(format!(
                "The steps are recorded for up to {MOST_OBJECTS} objects and {MOST_CONSTRAINTS} constraints."
            ));
            return;
        }
        let work = || move || eliminate(&analysis.solved.system, &analysis.sketch.poses());
        let Some(elimination) = awaited(ui, self.elimination.get((), work), "Recording…") else { return };
        let Some(last) = elimination.steps.len().checked_sub(1) else {
            ui.weak("There are no constraints yet.");
            return;
        };
        stepper(ui, "row", &mut self.position, last);
        let step = &elimination.steps[self.position];
        ui.strong(printable(&format!("Add {}", bench.editor.captions().item(Item::Constraint(step.constraint)))));
        if step.vanished {
            ui.colored_label(
                ui.visuals().error_fg_color,
                format!("The row vanishes, so it is redundant. The rank stays {}.", step.rows.len()),
            );
        } else {
            ui.label(format!("The row gets a pivot. The rank is {}.", step.rows.len()));
        }
        matrix(ui, sketch, elimination, step);
        ui.weak("The new row is on top, the reduced rows below. Point at a cell for its value.");
        let added = elimination.steps[..=self.position].iter().map(|step| Item::Constraint(step.constraint));
        bench.overlay.only = Some(added.chain(sketch.object_ids().map(Item::Object)).collect());
        bench.overlay.light_constraints(&[step.constraint]);
    }
}

fn matrix(ui: &mut Ui, sketch: &Sketch, elimination: &Elimination, step: &EliminationStep) {
    let palette = palette(ui);
    let columns = &elimination.columns;
    let width = (ui.available_width() / columns.len() as f32).min(40.0);
    let cell = vec2(width, width.clamp(7.0, 17.0));
    let (rect, response) = ui.allocate_exact_size(
        vec2(ui.available_width(), cell.y * (step.rows.len() as f32 + 2.6) + 16.0),
        egui::Sense::hover(),
    );
    let painter = ui.painter();
    let mut pointed = None;
    for (column, id) in columns.iter().enumerate().filter(|&(column, id)| column == 0 || columns[column - 1] != *id) {
        let name: String = printable(sketch.name(*id)).chars().take(3).collect();
        painter.text(
            rect.min + vec2(width * column as f32 + 1.0, 0.0),
            Align2::LEFT_TOP,
            name,
            FontId::proportional(11.0),
            color(palette.faint),
        );
    }
    let mut draw = |top: f32, values: &[f64], pivot: Option<usize>, tint: Color| {
        for (column, &value) in values.iter().enumerate() {
            let cell =
                Rect::from_min_size(rect.min + vec2(width * column as f32, 16.0 + top * cell.y), cell).shrink(0.5);
            let is_zero = value.abs() < 1e-7;
            let fill = match pivot {
                Some(pivot) if pivot == column => palette.well[0].faded(0.75),
                _ => tint.faded(if is_zero { 0.07 } else { 0.25 + 0.3 * value.abs().min(1.0) }),
            };
            painter.rect_filled(cell, 1.0, color(fill));
            if width >= 24.0 && !is_zero {
                painter.text(
                    cell.center(),
                    Align2::CENTER_CENTER,
                    format!("{value:.1}"),
                    FontId::proportional(10.5),
                    color(palette.ink),
                );
            }
            pointed = pointed.or(response
                .hover_pos()
                .filter(|&position| cell.contains(position))
                .map(|_| if is_zero { 0.0 } else { value }));
        }
    };
    draw(0.0, &step.given, None, palette.accent);
    for (index, (pivot, row)) in step.rows.iter().enumerate() {
        draw(index as f32 + 1.5, row, Some(*pivot), palette.faint);
    }
    if step.vanished {
        let top = step.rows.len() as f32 + 1.5;
        draw(top, &vec![0.0; columns.len()], None, palette.over);
        let row =
            Rect::from_min_size(rect.min + vec2(0.0, 16.0 + top * cell.y), vec2(width * columns.len() as f32, cell.y));
        painter.rect_stroke(row, 1.0, (1.5, color(palette.over)), egui::StrokeKind::Inside);
    }
    if let Some(value) = pointed {
        response.on_hover_text_at_pointer(format!("{value:.4}"));
    }
}
