//! For points and bars: whether they are redundantly and globally rigid.

use super::{Workbench, glossary};
use crate::editor::Derived;
use crate::engine::analysis::GlobalRigidity;
use crate::formats::printable;
use crate::model::sketch::{ConstraintId, Sketch};
use crate::numeric::Watch;
use eframe::egui::Ui;

/// The sentences take a pass over every bar, so they are not made in every frame.
#[derive(Default)]
pub struct Framework {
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
    /// Nothing is said of what moves, since that is neither.
    pub fn beyond_counting(&mut self, ui: &mut Ui, bench: &mut Workbench) {
        if bench.analysis.rigidity.flexes > 0
            || !bench.analysis.solved.conflicts.is_empty()
            || bench.analysis.sketch.bars().next().is_none()
        {
            return;
        }
        let analysis = bench.analysis.clone();
        if let Ok(Some(findings)) = self.findings.get((), || move |watch: &Watch| Findings::of(&analysis.sketch, watch))
        {
            ui.add_space(4.0);
            if ui.label(&findings.redundancy).on_hover_text(glossary::REDUNDANTLY_RIGID).hovered() {
                bench.overlay.light_constraints(&findings.essential);
            }
            ui.label(&findings.global).on_hover_text(glossary::GLOBALLY_RIGID);
        }
    }
}
