//! For points and bars: the count of bars, and whether they are redundantly and globally rigid.

use super::{Workbench, glossary};
use crate::analysis::{GlobalRigidity, words};
use crate::editor::Derived;
use crate::formats::printable;
use eframe::egui::Ui;

#[derive(Default)]
pub struct Framework {
    global: Derived<(), Option<GlobalRigidity>>,
}

impl Framework {
    pub fn show(&mut self, ui: &mut Ui, bench: &mut Workbench) {
        if let Some(count) = words::whole_bar_count(&bench.analysis.sketch) {
            ui.label(count).on_hover_text(glossary::BAR_COUNT);
            self.beyond_counting(ui, bench);
        }
    }

    /// Nothing is said of what moves, since that is neither.
    pub fn beyond_counting(&mut self, ui: &mut Ui, bench: &mut Workbench) {
        let sketch = &bench.analysis.sketch;
        if bench.analysis.rigidity.flexes > 0 || sketch.bars().next().is_none() {
            return;
        }
        let analysis = bench.analysis.clone();
        if let Ok(Some(global)) = self.global.get((), || move || GlobalRigidity::new(&analysis.sketch).ok()) {
            if ui
                .label(printable(&global.redundancy_summary(sketch)))
                .on_hover_text(glossary::REDUNDANTLY_RIGID)
                .hovered()
            {
                bench.overlay.light_constraints(&global.essential);
            }
            ui.label(global.summary()).on_hover_text(glossary::GLOBALLY_RIGID);
        }
    }
}
