//! Where the panel stands: beside the canvas with its tabs, or enlarged in a presentation.

use super::{Offer, Tab, Workbench, goal};
use crate::app::{App, widgets};
use crate::engine::analysis::Analysis;
use eframe::egui::{self, Ui};
use std::sync::Arc;

/// In pixels.
const WIDTH: f32 = 336.0;

fn tabs(ui: &mut Ui, contents: impl FnOnce(&mut Ui)) {
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().item_spacing.x = 1.0;
        ui.spacing_mut().button_padding.x = 5.0;
        contents(ui);
    });
}

impl App {
    pub(in crate::app) fn side_panel(&mut self, ui: &mut Ui) {
        egui::Panel::right("side").default_size(WIDTH).size_range(300.0..=640.0).show(ui, |ui| {
            ui.add_space(6.0);
            if self.hides_verdict() {
                let command = goal::hidden(ui, self.editor.sketch().goal.as_ref(), self.awaits_a_check());
                return command.into_iter().for_each(|command| self.execute(command, &ui.ctx().clone()));
            }
            tabs(ui, |ui| {
                for tab in [Tab::Verdict, Tab::Items, Tab::Values, Tab::Explain, Tab::Assemble] {
                    ui.selectable_value(&mut self.panel.tab, tab, egui::RichText::new(format!("{tab:?}")).size(14.0))
                        .on_hover_text(tab.hint());
                }
            });
            ui.separator();
            if self.panel.tab == Tab::Explain {
                tabs(ui, |ui| self.panel.choose_topic(ui));
            }
            self.panel_contents(ui);
        });
    }

    /// The topic, or a preview that waits for its answer, `factor` times as large.
    pub(in crate::app) fn projected_panel(&mut self, ui: &mut Ui, factor: f32) {
        if !self.panel.needs_the_canvas() || self.hides_verdict() {
            return;
        }
        egui::Panel::right("projected").resizable(false).exact_size(WIDTH * factor).show(ui, |ui| {
            widgets::enlarge(ui, factor);
            ui.add_space(10.0);
            match self.panel.tab {
                Tab::Explain => _ = ui.heading(self.panel.topic.title()),
                Tab::Assemble => {
                    ui.heading("Assembly");
                    ui.label("Each step places a few objects against what is placed already.");
                }
                Tab::Verdict | Tab::Items | Tab::Values => {}
            }
            self.panel_contents(ui);
        });
    }

    /// What a presentation says under its verdict, where no topic needs the room.
    pub(in crate::app) fn show_beneath_caption(&mut self, ui: &mut Ui, analysis: &Arc<Analysis>) {
        if !self.panel.has_topic() {
            let (exercise, overlay) = (self.marked_by().cloned(), &mut self.overlay);
            let mut bench = Workbench {
                editor: &mut self.editor,
                analysis,
                overlay,
                mechanics: &mut self.mechanics,
                exercise,
                hovered: None,
                command: None,
            };
            self.panel.derived.framework.beyond_counting(ui, &mut bench);
            self.panel.derived.exercise.show(ui, &bench);
        }
    }

    fn panel_contents(&mut self, ui: &mut Ui) {
        let scroll = egui::ScrollArea::vertical().id_salt(self.panel.tab as u8).auto_shrink(false);
        if self.panel.tab == Tab::Values && self.panel.proposal.is_none() {
            let before = self.editor.sketch().unit();
            scroll.show(ui, |ui| self.panel.values.show(ui, &mut self.editor, &mut self.overlay));
            let unit = self.editor.sketch().unit();
            if unit != before {
                let symbol = unit.map_or("", |unit| unit.symbol());
                self.settings.change(&self.host.folder, |settings| settings.unit = Some(symbol.into()));
            }
            return;
        }
        let analysis = self.editor.live.result().cloned();
        let Some(analysis) = widgets::awaited(ui, analysis, "Analysing the sketch…") else { return };
        let Some(headline) = self.editor.live.headline().cloned() else { return };
        let (exercise, panel) = (self.marked_by().cloned(), &mut self.panel);
        let revision = self.editor.live.revision();
        let mut bench = Workbench {
            editor: &mut self.editor,
            analysis: &analysis,
            overlay: &mut self.overlay,
            mechanics: &mut self.mechanics,
            exercise,
            hovered: self.canvas.hovered,
            command: None,
        };
        let has_footer = match panel.tab {
            _ if self.is_presenting || analysis.sketch.objects.is_empty() => false,
            Tab::Verdict => true,
            Tab::Items => !bench.editor.selection.is_empty(),
            Tab::Values | Tab::Explain | Tab::Assemble => false,
        };
        if has_footer {
            let frame = egui::Frame::new().inner_margin(egui::Margin::symmetric(0, 5));
            let footer = egui::Panel::bottom("footer").frame(frame).resizable(false);
            footer.show(ui, |ui| panel.footer(ui, &mut bench, &headline, &self.player));
        }
        panel.proposal.take_if(|offer| match *offer {
            Offer::Constraints(proposal) => panel.derived.proposal.show(ui, &mut bench, proposal),
            Offer::Inference => panel.derived.inference.show(ui, &mut bench),
        });

        match panel.tab {
            _ if bench.editor.live.revision() != revision || self.is_presenting && !panel.has_topic() => {}
            Tab::Values => {}
            Tab::Items => panel.items.show(ui, &mut bench),
            Tab::Explain => scroll.show(ui, |ui| panel.explain(ui, &mut bench)).inner,
            Tab::Verdict => scroll.show(ui, |ui| panel.verdict(ui, &mut bench, &headline, &mut self.player)).inner,
            Tab::Assemble => {
                scroll.show(ui, |ui| {
                    panel.derived.assembly.show(ui, &mut bench, &mut panel.method, self.is_presenting);
                    panel.solutions.show(ui, &mut bench, panel.method);
                });
            }
        }
        if let Some(command) = bench.command {
            self.execute(command, &ui.ctx().clone());
        }
    }
}
