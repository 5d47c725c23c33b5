//! An exercise's goal, checked as the sketch changes.

use crate::app::paint::color;
use crate::app::theme::palette;
use crate::app::widgets::{awaited, card};
use crate::editor::Derived;
use crate::engine::analysis::{Analysis, GoalReport};
use crate::formats::printable;
use crate::numeric::Watch;
use eframe::egui::{self, RichText, Ui};
use lucide_icons::Icon;
use std::sync::Arc;

#[derive(Default)]
pub struct Exercise {
    report: Derived<(), Option<GoalReport>>,
}

impl Exercise {
    pub fn show(&mut self, ui: &mut Ui, analysis: &Arc<Analysis>) {
        if analysis.sketch.goal.is_none() {
            return;
        }
        let analysis = analysis.clone();
        let report = self.report.get((), || move |watch: &Watch| GoalReport::new(&analysis, watch));
        let Some(Some(GoalReport { text, met, checks })) = awaited(ui, report, "Checking the goal…") else { return };
        let palette = palette(ui);
        let [done, open] = [palette.well, palette.faint].map(color);
        card(ui, met.then_some(done), |ui| {
            ui.spacing_mut().item_spacing.y = 2.0;
            let lead = if *met { "Goal met" } else { "Goal" };
            let line = RichText::new(format!("{lead}: {}", printable(text)));
            ui.label(if *met { line.color(done) } else { line });
            ui.horizontal_wrapped(|ui| {
                ui.spacing_mut().interact_size.y = 0.0;
                for check in checks {
                    let (icon, tint) = if check.met { (Icon::CircleCheck, done) } else { (Icon::Circle, open) };
                    let line = RichText::new(format!("{} {}", icon.unicode(), printable(&check.text))).small();
                    ui.add(egui::Label::new(line.color(tint)).extend());
                }
            });
        });
    }
}
