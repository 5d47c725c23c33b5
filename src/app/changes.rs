//! What has changed since an import, ready to be copied.

use crate::formats::printable;
use eframe::egui::{self, Ui};

/// In pixels. A longer list scrolls.
const MOST_HEIGHT: f32 = 340.0;

pub fn show(ui: &mut Ui, lines: &[String]) {
    ui.set_width(560.0);
    ui.heading("Changes since the import");
    ui.label(if lines.is_empty() {
        "Nothing has changed."
    } else {
        "Make them in this order in the program that the file came from."
    });
    let row = ui.text_style_height(&egui::TextStyle::Body);
    egui::ScrollArea::both().max_height(MOST_HEIGHT).auto_shrink([false, true]).show_rows(
        ui,
        row,
        lines.len(),
        |ui, rows| {
            lines[rows].iter().for_each(|line| _ = ui.add(egui::Label::new(printable(line)).extend()));
        },
    );
}
