//! Which layers of a drawing to open.

use crate::formats::{Layer, OpenOptions, printable};
use eframe::egui::{self, Ui};
use std::path::PathBuf;

/// In pixels. A longer list scrolls.
const MOST_HEIGHT: f32 = 300.0;

pub struct LayerForm {
    pub path: PathBuf,
    pub options: OpenOptions,
    pub layers: Vec<Layer>,
}

impl LayerForm {
    /// Says whether any is chosen.
    pub fn show(&mut self, ui: &mut Ui) -> bool {
        ui.heading(format!(
            "Which layers of {}?",
            printable(&self.path.file_name().unwrap_or_default().to_string_lossy())
        ));
        egui::ScrollArea::vertical().max_height(MOST_HEIGHT).auto_shrink([false, true]).show(ui, |ui| {
            for Layer { name, entities, is_read } in &mut self.layers {
                ui.checkbox(is_read, format!("{} ({entities})", printable(name)));
            }
        });
        self.options.layers =
            self.layers.iter().filter(|layer| layer.is_read).map(|layer| layer.name.clone()).collect();
        !self.options.layers.is_empty()
    }
}
