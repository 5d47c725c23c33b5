//! Presentation mode: the title and the verdict above the canvas, the topic beside it, and the topics below.

use super::paint::color;
use super::{App, theme, widgets};
use crate::engine::analysis::BarCount;
use crate::formats::printable;
use eframe::egui::{self, Margin, RichText, Ui};

/// Text is at its usual size in a window this wide, and grows with the window within `GROWTH`.
const USUAL_WIDTH: f32 = 760.0;
const GROWTH: [f32; 2] = [1.0, 2.4];
/// Of the window's height. A longer text scrolls.
const MOST_TEXT: f32 = 0.28;
const KEYS: &str = "F6 topic · F7 text · F8 guess · Space plays · Esc leaves";

/// What a teacher has chosen. It lasts from one lesson to the next.
#[derive(Default)]
pub struct Lecture {
    pub shows_text: bool,
    /// The verdict and the colours are hidden.
    pub is_guessing: bool,
    pub is_full_screen: bool,
}

impl App {
    pub(super) fn fill_the_screen(&mut self, context: &egui::Context) {
        if std::mem::replace(&mut self.lecture.is_full_screen, self.is_presenting) != self.is_presenting {
            context.send_viewport_cmd(egui::ViewportCommand::Fullscreen(self.is_presenting));
        }
    }

    pub(super) fn present(&mut self, ui: &mut Ui) {
        let factor = (ui.available_width() / USUAL_WIDTH).clamp(GROWTH[0], GROWTH[1]);
        let paper = egui::Frame::new().fill(color(theme::palette(ui).paper)).inner_margin(Margin::symmetric(14, 6));
        egui::Panel::bottom("topics").frame(paper).show_separator_line(false).show(ui, |ui| {
            widgets::enlarge(ui, factor.sqrt());
            ui.horizontal(|ui| {
                self.panel.choose_projected(ui);
                ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
                    let hint = self.editor.message.as_deref().map_or(KEYS.into(), printable);
                    ui.add(egui::Label::new(RichText::new(hint).small().weak()).truncate());
                });
            });
        });
        self.projected_panel(ui, factor);
        self.follow_edits();
        egui::Panel::top("caption").frame(paper).show_separator_line(false).show(ui, |ui| {
            widgets::enlarge(ui, factor);
            self.caption(ui);
            if self.lecture.shows_text && !self.lecture.is_guessing {
                let (height, size) = (MOST_TEXT * ui.ctx().content_rect().height(), 11.5 * factor);
                let scroll = egui::ScrollArea::vertical()
                    .min_scrolled_height(height)
                    .max_height(height)
                    .auto_shrink([false, true]);
                scroll.show(ui, |ui| {
                    self.editor
                        .sketch()
                        .notes
                        .split("\n\n")
                        .for_each(|paragraph| _ = ui.label(RichText::new(paragraph).size(size)))
                });
            }
        });
    }

    fn caption(&mut self, ui: &mut Ui) {
        let scale = widgets::scale(ui);
        let sketch = self.editor.sketch();
        let title = if sketch.title.is_empty() { self.editor.document.name() } else { &sketch.title };
        ui.label(RichText::new(printable(title)).size(22.0 * scale));
        if self.hides_verdict() {
            ui.label(RichText::new("Is it rigid? F8 shows the verdict.").size(15.0 * scale).weak());
            return;
        }
        let Some(analysis) = self.editor.live.result().ok().cloned() else { return };
        let Some(headline) = self.editor.live.headline() else { return };
        if let Some(Ok(forces)) = self.mechanics.forces() {
            let sentences = [vec![forces.summary(sketch)], forces.remarks(sketch), forces.warnings(sketch)].concat();
            ui.label(RichText::new(printable(&sentences.join(" "))).size(15.0 * scale));
            return;
        }
        let text = RichText::new(headline.sentences()).size(15.0 * scale);
        ui.label(text.color(widgets::finding_color(ui, headline.finding)));
        let of_selection = BarCount::among(sketch, &self.editor.selection.involved(sketch));
        let count = of_selection.map(|count| format!("Selected: {count}"));
        // The lesson's text takes the room of these.
        if !self.lecture.shows_text || sketch.notes.is_empty() {
            if let Some(count) = count.or(headline.bar_count.map(|count| count.to_string())) {
                ui.label(count);
            }
            ui.label(format!("Counting says {}.", analysis.rigidity.structural()));
        }
        self.show_beneath_caption(ui, &analysis);
    }
}
