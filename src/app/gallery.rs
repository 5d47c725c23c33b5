//! The lessons as thumbnails.

use super::{lessons, widgets};
use crate::analysis::Analysis;
use crate::scene::{Camera, Styling};
use eframe::egui::{self, Ui, vec2};

const TILE: egui::Vec2 = vec2(156.0, 108.0);

#[derive(Default)]
pub struct Gallery(Vec<(Analysis, Styling)>);

impl Gallery {
    /// Gives the lesson that was clicked.
    pub fn show(&mut self, ui: &mut Ui) -> Option<usize> {
        if self.0.is_empty() {
            let analyses = lessons::ALL.iter().cloned().map(Analysis::new);
            self.0.extend(
                analyses
                    .map(|analysis| (Styling::new(&analysis), analysis))
                    .map(|(styling, analysis)| (analysis, styling)),
            );
        }
        let room = ui.ctx().content_rect().size() - vec2(90.0, 160.0);
        let columns = ((room.x / (TILE.x + 10.0)) as usize).clamp(2, 7);
        let mut clicked = None;
        ui.set_width(columns as f32 * (TILE.x + 10.0));
        ui.heading("Lessons");
        egui::ScrollArea::vertical().min_scrolled_height(room.y).max_height(room.y).show(ui, |ui| {
            for (row, lessons) in self.0.chunks(columns).enumerate() {
                ui.horizontal_top(|ui| {
                    for (column, (Analysis { sketch, .. }, styling)) in lessons.iter().enumerate() {
                        ui.vertical(|ui| {
                            ui.set_width(TILE.x);
                            let picture = widgets::thumbnail(
                                ui,
                                TILE,
                                &format!("Open {}", sketch.title),
                                sketch,
                                styling,
                                Camera::opening(sketch, [1.0; 2]),
                            );
                            if picture.on_hover_text(&sketch.notes).clicked() {
                                clicked = Some(row * columns + column);
                            }
                            ui.small(&sketch.title);
                        });
                    }
                });
            }
        });
        clicked
    }
}
