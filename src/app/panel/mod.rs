//! The side panel. Each part keeps its choices across edits, and drops what it derived from the sketch.

mod assembly;
mod charts;
mod elimination;
mod fights;
mod flow;
mod glossary;
mod headline;
mod items;
mod motion;
mod proposal;
mod solutions;
mod spiral;
mod table;
mod values;
mod verdict;

use super::commands::Command;
use super::overlay::Overlay;
use super::{App, widgets};
use crate::analysis::Analysis;
use crate::analysis::proposal::Proposal;
use crate::editor::Editor;
use crate::sketch::{Item, ObjectId};
use eframe::egui::{self, Ui};
use std::sync::Arc;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
enum Tab {
    #[default]
    Verdict,
    Items,
    Values,
    Explain,
    Assemble,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
enum Topic {
    #[default]
    Table,
    Flow,
    Rows,
    Charts,
    Spiral,
}

impl Tab {
    fn hint(self) -> &'static str {
        match self {
            Self::Verdict => "What still moves, and what fights",
            Self::Items => "Every object and constraint",
            Self::Values => "Named numbers, and the unit",
            Self::Explain => "The algorithms, step by step",
            Self::Assemble => "How it comes apart, and every shape that fits",
        }
    }
}

/// What a part of the panel works with. A part that edits the sketch must return at once, as `analysis` is then old.
pub struct Workbench<'a> {
    editor: &'a mut Editor,
    analysis: &'a Arc<Analysis>,
    overlay: &'a mut Overlay,
    hovered: Option<Item>,
    command: Option<Command>,
}

impl Workbench<'_> {
    /// Lights the objects while the control is pointed at, and selects them when it is clicked.
    fn link(&mut self, control: &egui::Response, objects: &[ObjectId]) {
        let sketch = &self.analysis.sketch;
        if control.hovered() {
            self.overlay.light_objects(sketch, objects);
        }
        if control.clicked() {
            self.editor
                .selection
                .replace(objects.iter().filter(|&&id| id != ObjectId::GROUND).map(|&id| Item::Object(id)));
        }
    }
}

/// What is derived from one revision of the sketch.
#[derive(Default)]
struct Derivations {
    verdict: verdict::Verdicts,
    fights: fights::Fights,
    proposal: proposal::Previews,
    flow: flow::Flow,
    elimination: elimination::Rows,
    spiral: spiral::Spiral,
    assembly: assembly::Assembly,
}

#[derive(Default)]
pub struct Panel {
    tab: Tab,
    topic: Topic,
    pub proposal: Option<Proposal>,
    derived: Derivations,
    items: items::Items,
    values: values::Values,
    table: table::Table,
    charts: charts::Charts,
    solutions: solutions::Browser,
    shows_stress: bool,
    lists_all_clusters: bool,
    lights_conspirators: bool,
    chart: motion::Chart,
    method: assembly::Method,
}

impl Panel {
    pub fn forget(&mut self) {
        (self.derived, self.proposal) = Default::default();
        self.items.forget();
        self.table.forget();
        self.charts.forget();
        self.chart.forget();
        self.solutions.forget();
    }

    /// For another document.
    pub fn reset(&mut self) {
        *self = Self::default();
    }

    pub fn show_verdict(&mut self) {
        self.tab = Tab::Verdict;
    }

    pub fn show_values(&mut self) {
        self.tab = Tab::Values;
    }

    pub fn propose(&mut self, proposal: Proposal) {
        self.proposal = Some(proposal);
        self.derived.proposal.is_accepted = false;
    }

    /// Applies it as soon as it has been worked out.
    pub fn accept_proposal(&mut self) {
        self.derived.proposal.is_accepted = true;
    }

    fn explain(&mut self, ui: &mut Ui, bench: &mut Workbench) {
        ui.horizontal(|ui| {
            for topic in [Topic::Table, Topic::Flow, Topic::Rows, Topic::Charts, Topic::Spiral] {
                ui.selectable_value(&mut self.topic, topic, format!("{topic:?}"));
            }
        });
        match self.topic {
            Topic::Table => self.table.show(ui, bench),
            Topic::Flow => self.derived.flow.show(ui, bench),
            Topic::Rows => self.derived.elimination.show(ui, bench),
            Topic::Charts => self.charts.show(ui, bench),
            Topic::Spiral => self.derived.spiral.show(ui, bench),
        }
    }
}

impl App {
    pub(super) fn side_panel(&mut self, ui: &mut Ui) {
        egui::Panel::right("side").default_size(336.0).size_range(300.0..=640.0).show(ui, |ui| {
            ui.add_space(6.0);
            ui.horizontal(|ui| {
                ui.spacing_mut().item_spacing.x = 1.0;
                ui.spacing_mut().button_padding.x = 5.0;
                for tab in [Tab::Verdict, Tab::Items, Tab::Values, Tab::Explain, Tab::Assemble] {
                    ui.selectable_value(&mut self.panel.tab, tab, egui::RichText::new(format!("{tab:?}")).size(14.0))
                        .on_hover_text(tab.hint());
                }
            });
            ui.separator();
            let scroll = egui::ScrollArea::vertical().id_salt(self.panel.tab as u8).auto_shrink(false);
            if self.panel.tab == Tab::Values && self.panel.proposal.is_none() {
                return scroll.show(ui, |ui| self.panel.values.show(ui, &mut self.editor, &mut self.overlay)).inner;
            }
            let analysis = self.editor.live.result().cloned();
            let Some(analysis) = widgets::awaited(ui, analysis, "Analysing the sketch…") else { return };
            let panel = &mut self.panel;
            let revision = self.editor.live.revision();
            let mut bench = Workbench {
                editor: &mut self.editor,
                analysis: &analysis,
                overlay: &mut self.overlay,
                hovered: self.canvas.hovered,
                command: None,
            };
            if panel.proposal.is_some_and(|proposal| panel.derived.proposal.show(ui, &mut bench, proposal)) {
                panel.proposal = None;
            }

            match panel.tab {
                _ if bench.editor.live.revision() != revision => {}
                Tab::Values => {}
                Tab::Items => panel.items.show(ui, &mut bench),
                Tab::Explain => scroll.show(ui, |ui| panel.explain(ui, &mut bench)).inner,
                Tab::Verdict => {
                    scroll.show(ui, |ui| {
                        headline::show(ui, &mut bench);
                        if analysis.sketch.objects.is_empty() {
                            return;
                        }
                        verdict::both(ui, &mut bench, &mut panel.lights_conspirators);
                        // A conflict comes before all else, and redundancy that agrees comes last.
                        let is_urgent = !analysis.solved.conflicts.is_empty();
                        if is_urgent {
                            panel.derived.fights.show(ui, &mut bench, &mut panel.shows_stress);
                        }
                        if bench.editor.live.revision() == revision {
                            verdict::notes(ui, &analysis.sketch);
                            motion::show(ui, &mut bench, &mut self.player, &mut panel.chart);
                        }
                        if bench.editor.live.revision() == revision {
                            panel.derived.verdict.selection(ui, &bench);
                            verdict::clusters(ui, &mut bench, &mut panel.lists_all_clusters);
                        }
                        if !is_urgent {
                            panel.derived.fights.show(ui, &mut bench, &mut panel.shows_stress);
                        }
                    });
                }
                Tab::Assemble => {
                    scroll.show(ui, |ui| {
                        panel.derived.assembly.show(ui, &mut bench, &mut panel.method);
                        panel.solutions.show(ui, &mut bench);
                    });
                }
            }
            if let Some(command) = bench.command {
                self.execute(command, &ui.ctx().clone());
            }
        });
    }
}
