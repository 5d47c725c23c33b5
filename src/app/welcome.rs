//! The three ways to begin, which a first start offers over the opening lesson.

use super::commands::Command;
use super::{App, widgets};
use crate::editor::Tool;
use crate::model::geometry::Dimension;
use eframe::egui::{self, Rect, Ui};
use lucide_icons::Icon;

const BUTTON: egui::Vec2 = egui::vec2(0.0, 26.0);

#[derive(Clone, Copy, PartialEq)]
pub enum Choice {
    Part,
    Linkage,
    Lessons,
}

impl Choice {
    pub fn command(self) -> Command {
        match self {
            Self::Part => Command::Use(Tool::Segment),
            Self::Linkage => Command::Use(Tool::Bar),
            Self::Lessons => Command::Gallery,
        }
    }
}

const CHOICES: [(Choice, &str, &str); 3] = [
    (Choice::Part, "Draw a part", "Segments, arcs and holes, which dimensions then define"),
    (Choice::Linkage, "Draw a linkage", "Bars that keep their lengths, on pins and rollers"),
    (Choice::Lessons, "Lessons", "From Laman's theorem to the double banana"),
];

/// In a column each has its hint under it, and in a row as a tooltip.
pub fn choices(ui: &mut Ui) -> Option<Choice> {
    let mut chosen = None;
    for (choice, label, hint) in CHOICES {
        let button = egui::Button::new(label).min_size(BUTTON).fill(ui.visuals().selection.bg_fill);
        if ui.add(button).on_hover_text(hint).clicked() {
            chosen = Some(choice);
        }
        if ui.layout().is_vertical() {
            ui.label(egui::RichText::new(hint).small().weak());
            ui.add_space(3.0);
        }
    }
    chosen
}

impl App {
    /// It does not stand in the way of anything: whatever is done next puts it away for good.
    pub(super) fn show_welcome(&mut self, ui: &Ui, canvas: Rect) {
        if !self.is_welcoming {
            return;
        }
        let area = egui::Area::new(ui.scope_id().with("welcome")).fixed_pos(canvas.min + egui::vec2(12.0, 10.0));
        let row = |ui: &mut Ui| {
            ui.set_min_height(BUTTON.y);
            ui.label(egui::RichText::new("Welcome").size(16.0));
            let choice = choices(ui);
            (widgets::small_button(ui, Icon::X, "Close the welcome").clicked(), choice)
        };
        let contents = |ui: &mut Ui| ui.horizontal(row).inner;
        let (closes, choice) =
            area.show(ui.ctx(), |ui| egui::Frame::popup(ui.style()).inner_margin(8.0).show(ui, contents).inner).inner;
        let has_begun = self.editor.document.can_undo() || self.editor.tool() != Tool::Select || self.is_presenting;
        if closes || has_begun || choice.is_some() {
            self.end_welcome();
        }
        if let Some(choice) = choice {
            if choice != Choice::Lessons {
                self.execute(Command::New(Dimension::Two), ui.ctx());
            }
            self.execute(choice.command(), ui.ctx());
            ui.ctx().request_repaint();
        }
    }

    pub(super) fn end_welcome(&mut self) {
        if std::mem::take(&mut self.is_welcoming) {
            self.settings.change(&self.host.folder, |settings| settings.was_welcomed = true);
        }
    }
}
