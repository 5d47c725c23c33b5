//! The side panel. Each part keeps its choices across edits, and drops what it derived from the sketch.

mod anchors;
mod assembly;
mod charts;
mod clusters;
mod curve;
mod elimination;
mod fights;
mod forces;
mod frame;
mod framework;
mod glossary;
mod goal;
mod headline;
mod inference;
mod items;
mod matrix;
mod motion;
mod pebbles;
mod proposal;
mod selection;
mod solutions;
mod spiral;
mod table;
mod theory;
mod tolerances;
mod topic;
mod unfolding;
mod values;
mod warnings;

use super::commands::Command;
use super::mechanics::Mechanics;
use super::player::Player;
use crate::api::steps::Subject;
use crate::editor::Editor;
use crate::engine::analysis::proposal::Proposal;
use crate::engine::analysis::{Analysis, Headline};
use crate::engine::witness::anchors::Variant;
use crate::model::sketch::{Item, ObjectId, Sketch};
use crate::scene::Overlay;
use eframe::egui::{self, Ui};
use std::sync::Arc;
use topic::Topic;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
enum Tab {
    #[default]
    Verdict,
    Items,
    Values,
    Explain,
    Assemble,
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
    mechanics: &'a mut Mechanics,
    /// The teacher's file, if this is an answer to it.
    exercise: Option<Arc<Sketch>>,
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

/// A change that is previewed, and waits for its answer.
#[derive(Clone, Copy)]
pub enum Offer {
    Constraints(Proposal),
    Inference,
}

/// What is derived from one revision of the sketch.
#[derive(Default)]
struct Derivations {
    theory: theory::Theory,
    fights: fights::Fights,
    proposal: proposal::Previews,
    inference: inference::Preview,
    framework: framework::Framework,
    exercise: goal::Exercise,
    pebbles: pebbles::Pebbles,
    anchors: anchors::Anchors,
    elimination: elimination::Rows,
    spiral: spiral::Spiral,
    unfolding: unfolding::Unfolder,
    assembly: assembly::Assembly,
}

#[derive(Default)]
pub struct Panel {
    tab: Tab,
    topic: Topic,
    pub proposal: Option<Offer>,
    derived: Derivations,
    items: items::Items,
    values: values::Values,
    table: table::Table,
    charts: charts::Charts,
    solutions: solutions::Browser,
    shows_stress: bool,
    lists_all_clusters: bool,
    lights_causes: bool,
    /// `None` until the user folds or opens it.
    shows_theory: Option<bool>,
    chart: curve::Chart,
    stiffness: forces::Stiffness,
    method: assembly::Method,
    variant: Variant,
    hides_searches: bool,
}

impl Panel {
    pub fn forget(&mut self, serial: u64) {
        (self.derived, self.proposal) = Default::default();
        self.items.forget();
        self.table.forget();
        self.charts.forget();
        self.chart.forget();
        self.solutions.forget(serial);
    }

    /// For another document. A lecture stays on its topic.
    pub fn reset(&mut self, is_presenting: bool) {
        let Self { tab, topic, hides_searches, .. } = *self;
        *self = if is_presenting { Self { tab, topic, hides_searches, ..Self::default() } } else { Self::default() };
    }

    pub fn show_verdict(&mut self) {
        self.tab = Tab::Verdict;
    }

    pub fn show_values(&mut self) {
        self.tab = Tab::Values;
    }

    pub fn propose(&mut self, proposal: Proposal) {
        self.proposal = Some(Offer::Constraints(proposal));
        self.derived.proposal = Default::default();
    }

    pub fn propose_inference(&mut self, reach: f64) {
        self.proposal = Some(Offer::Inference);
        self.derived.inference = inference::Preview::within(reach);
    }

    /// Applies it as soon as it has been worked out.
    pub fn accept_proposal(&mut self) {
        (self.derived.proposal.is_accepted, self.derived.inference.is_accepted) = (true, true);
    }

    /// Each topic of Explain in turn, then Assemble, and then the verdict.
    pub fn next_topic(&mut self) {
        match (self.tab, Topic::ALL.get(self.topic as usize + 1)) {
            (Tab::Explain, Some(&next)) => self.topic = next,
            (Tab::Explain, None) => self.tab = Tab::Assemble,
            (Tab::Assemble, _) => self.tab = Tab::Verdict,
            _ => (self.tab, self.topic) = (Tab::Explain, Topic::ALL[0]),
        }
    }

    /// Whether it draws on the canvas, where forces or speeds would be in the way.
    pub fn needs_the_canvas(&self) -> bool {
        self.has_topic() || self.proposal.is_some()
    }

    /// The algorithm that is being stepped through, with the choices that were made for it.
    pub fn subject(&self) -> Option<Subject> {
        Some(match (self.tab, self.topic) {
            (Tab::Assemble, _) => Subject::Assembly(self.method.planner()),
            (Tab::Explain, Topic::Pebbles) => self.derived.pebbles.subject(self.hides_searches),
            (Tab::Explain, Topic::Rows) => Subject::Rows,
            (Tab::Explain, Topic::Anchors) => Subject::Anchors(self.variant),
            (Tab::Explain, Topic::Spiral) => Subject::Spiral,
            (Tab::Explain, Topic::Unfold) => Subject::Unfolding,
            _ => return None,
        })
    }

    pub fn is_unfolding(&self) -> bool {
        (self.tab, self.topic) == (Tab::Explain, Topic::Unfold)
    }

    pub fn toggle_unfolding(&mut self) {
        self.derived.unfolding.toggle();
    }

    fn has_topic(&self) -> bool {
        matches!(self.tab, Tab::Explain | Tab::Assemble)
    }

    fn choose_topic(&mut self, ui: &mut Ui) {
        for topic in Topic::ALL {
            if ui.selectable_label(self.tab == Tab::Explain && self.topic == topic, format!("{topic:?}")).clicked() {
                (self.tab, self.topic) = (Tab::Explain, topic);
            }
        }
    }

    /// What a presentation shows beside the sketch.
    pub fn choose_projected(&mut self, ui: &mut Ui) {
        ui.spacing_mut().item_spacing.x = 1.0;
        if ui.selectable_label(!self.has_topic(), "Sketch only").clicked() {
            self.tab = Tab::Verdict;
        }
        self.choose_topic(ui);
        ui.selectable_value(&mut self.tab, Tab::Assemble, "Assemble");
    }

    fn explain(&mut self, ui: &mut Ui, bench: &mut Workbench) {
        ui.label(self.topic.sentence());
        match self.topic {
            Topic::Table => self.table.show(ui, bench),
            Topic::Pebbles => self.derived.pebbles.show(ui, bench, &mut self.hides_searches),
            Topic::Rows => self.derived.elimination.show(ui, bench),
            Topic::Anchors => self.derived.anchors.show(ui, bench, &mut self.variant),
            Topic::Charts => self.charts.show(ui, bench),
            Topic::Spiral => self.derived.spiral.show(ui, bench),
            Topic::Unfold => self.derived.unfolding.show(ui, bench),
        }
    }

    /// What it is, what is wrong, and what it is made of. Each step may edit the sketch, which ends the others.
    fn verdict(&mut self, ui: &mut Ui, bench: &mut Workbench, headline: &Headline, player: &mut Player) {
        let analysis = bench.analysis;
        let revision = bench.editor.live.revision();
        let is_current = |bench: &Workbench| bench.editor.live.revision() == revision;
        forces::choose_view(ui, bench);
        if bench.mechanics.forces().is_some() {
            forces::headline(ui, bench);
            // The details change as the motor runs, and must not push its slider about.
            if analysis.sketch.driver.is_some() {
                motion::show(ui, bench, player, &mut self.chart);
            }
            if is_current(bench) {
                forces::details(ui, bench, player);
                self.stiffness.show(ui, bench);
            }
            if is_current(bench) {
                self.derived.exercise.show(ui, bench);
            }
            return;
        }
        headline::show(ui, bench, headline);
        warnings::tangle(ui, bench);
        warnings::special_values(ui, bench, &mut self.lights_causes);
        warnings::doubts(ui, bench);
        if is_current(bench) {
            self.derived.fights.show(ui, bench, headline, &mut self.shows_stress);
        }
        if !is_current(bench) {
            return;
        }
        // A motor's controls are in use all the time, so they come first.
        let has_motor = analysis.sketch.driver.is_some();
        if has_motor {
            motion::show(ui, bench, player, &mut self.chart);
        }
        if is_current(bench) {
            tolerances::show(ui, bench, player.shown());
            clusters::show(ui, bench, &mut self.lists_all_clusters);
            warnings::limits(ui, bench);
            self.derived.exercise.show(ui, bench);
        }
        if !has_motor {
            motion::show(ui, bench, player, &mut self.chart);
        }
        if is_current(bench) && self.is_theory_open(bench, headline) {
            self.derived.framework.beyond_counting(ui, bench);
        }
    }

    fn is_theory_open(&self, bench: &Workbench, headline: &Headline) -> bool {
        self.shows_theory.unwrap_or(headline.wants_theory && bench.mechanics.forces().is_none())
    }

    /// It stays in sight while the rest of the panel scrolls.
    fn footer(&mut self, ui: &mut Ui, bench: &mut Workbench, headline: &Headline, player: &Player) {
        if !bench.editor.selection.is_empty() {
            ui.scope(|ui| selection::show(ui, bench, player.shown()));
        }
        if self.tab == Tab::Verdict {
            let is_open = self.is_theory_open(bench, headline);
            let fold = egui::CollapsingHeader::new("Rigidity theory").open(Some(is_open));
            ui.spacing_mut().item_spacing.y = 2.0;
            let fold = fold.show_unindented(ui, |ui| self.derived.theory.show(ui, bench, headline));
            if fold.header_response.on_hover_text(glossary::THEORY).clicked() {
                self.shows_theory = Some(!is_open);
            }
        }
    }
}
