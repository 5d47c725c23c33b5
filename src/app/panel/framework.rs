//! For points and bars: the count of bars, and whether they are redundantly and globally rigid.

use super::{Workbench, glossary};
use crate::editor::Derived;
use crate::engine::analysis::{GlobalRigidity, words};
use crate::formats::printable;
use crate::model::sketch::{ConstraintId, Sketch};
use crate::numeric::Watch;
use eframe::egui::Ui;

/// The sentences take a pass over every bar, so they are not made in every frame.
#[derive(Default)]
pub struct Framework {
    count: Option<Option<String>>,
    findings: Derived<(), Option<Findings>>,
}

struct Findings {
    redundancy: String,
    essential: Vec<ConstraintId>,
    global: String,
}

impl Findings {
    fn of(sketch: &Sketch, watch: &Watch) -> Option<Self> {
        let found = GlobalRigidity::new(sketch, watch).ok()?;
        let redundancy = printable(&found.redundancy_summary(sketch));
        Some(Self { redundancy, global: found.summary(), essential: found.essential })
    }
}

impl Framework {
    pub fn count(&mut self, sketch: &Sketch) -> Option<&str> {
        self.count.get_or_insert_with(|| words::whole_bar_count(sketch)).as_deref()
    }

    pub fn show(&mut self, ui: &mut Ui, bench: &mut Workbench) {
        if let Some(count) = self.count(&bench.analysis.sketch) {
            ui.label(count).on_hover_text(glossary::BAR_COUNT);
            self.beyond_counting(ui, bench);
        }
    }

    /// Nothing is said of what moves, since that is neither.
    pub fn beyond_counting(&mut self, ui: &mut Ui, bench: &mut Workbench) {
        if bench.analysis.rigidity.flexes > 0 || bench.analysis.sketch.bars().next().is_none() {
            return;
        }
        let analysis = bench.analysis.clone();
        if let Ok(Some(findings)) = self.findings.get((), || move |watch: &Watch| Findings::of(&analysis.sketch, watch))
        {
            if ui.label(&findings.redundancy).on_hover_text(glossary::REDUNDANTLY_RIGID).hovered() {
                bench.overlay.light_constraints(&findings.essential);
            }
            ui.label(&findings.global).on_hover_text(glossary::GLOBALLY_RIGID);
        }
    }
}
