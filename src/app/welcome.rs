//! The three ways to begin, which a first start offers over the opening lesson.

use super::commands::Command;
use super::{App, widgets};
use crate::editor::Tool;
use crate::geometry::Dimension;
use eframe::egui::{self, Align2, Rect, Ui};
use lucide_icons::Icon;

const WIDTH: f32 = 230.0;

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

pub fn choices(ui: &mut Ui) -> Option<Choice> {
    let mut chosen = None;
    for (choice, label, hint) in [
        (Choice::Part, "Draw a part", "Segments, arcs and holes, which dimensions then define"),
        (Choice::Linkage, "Draw a linkage", "Bars that keep their lengths, on pins and rollers"),
        (Choice::Lessons, "Lessons", "From Laman's theorem to the double banana"),
    ] {
        ui.add_space(3.0);
        if ui.add_sized([ui.available_width().min(WIDTH), 28.0], egui::Button::new(label)).clicked() {
            chosen = Some(choice);
        }
        ui.label(egui::RichText::new(hint).small().weak());
    }
    chosen
}

impl App {
    /// It does not stand in the way of anything: whatever is done next puts it away for good.
    pub(super) fn show_welcome(&mut self, ui: &Ui, canvas: Rect) {
        if !self.is_welcoming {
            return;
        }
        let area = egui::Area::new(ui.scope_id().with("welcome"))
            .pivot(Align2::LEFT_TOP)
            .fixed_pos(canvas.min + egui::vec2(14.0, 14.0));
        let contents = |ui: &mut Ui| {
            ui.set_width(WIDTH);
            let title = |ui: &mut Ui| _ = ui.heading("Welcome to Gusset");
            let close = |ui: &mut Ui| widgets::small_button(ui, Icon::X, "Close the welcome").clicked();
            (egui::Sides::new().show(ui, title, close).1, choices(ui))
        };
        let (closes, choice) =
            area.show(ui.ctx(), |ui| egui::Frame::popup(ui.style()).inner_margin(12.0).show(ui, contents).inner).inner;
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
