//! A lesson's title and notes, above the canvas, where they leave the panel to the verdict.

use super::App;
use super::paint::color;
use super::theme::palette;
use crate::formats::printable;
use eframe::egui::{self, Margin, RichText, Ui};

/// Of the canvas's height. Longer notes scroll.
const MOST_HEIGHT: f32 = 0.25;

impl App {
    pub(super) fn show_lesson_text(&self, ui: &mut Ui) {
        let sketch = self.editor.sketch();
        // They start with the verdict.
        if sketch.notes.is_empty() || self.lecture.is_guessing {
            return;
        }
        let height = MOST_HEIGHT * ui.available_height();
        let title = if sketch.title.is_empty() { "Notes".into() } else { printable(&sketch.title) };
        let frame = egui::Frame::new().fill(color(palette(ui).paper)).inner_margin(Margin::symmetric(12, 6));
        frame.show(ui, |ui| {
            ui.set_width(ui.available_width());
            ui.spacing_mut().item_spacing.y = 3.0;
            let fold = egui::CollapsingHeader::new(RichText::new(title).size(15.0)).id_salt("notes").default_open(true);
            fold.show_unindented(ui, |ui| {
                egui::ScrollArea::vertical().max_height(height).auto_shrink([false, true]).show(ui, |ui| {
                    sketch.notes.split("\n\n").for_each(|paragraph| _ = ui.label(paragraph));
                });
            });
        });
        ui.add(egui::Separator::default().spacing(1.0));
    }
}
