//! The witness and s_rig2, of the whole and of the selection, in a section that folds.

use super::{Workbench, glossary};
use crate::app::widgets::awaited;
use crate::editor::Derived;
use crate::engine::analysis::{Analysis, BarCount, Headline, Subset, words};
use crate::engine::structural::Verdict;
use crate::model::sketch::ObjectId;
use crate::numeric::Watch;
use eframe::egui::{self, Ui};

#[derive(Default)]
pub struct Theory {
    selection: Derived<Vec<ObjectId>, (Subset, Option<BarCount>)>,
}

/// Each text comes with what it means.
fn row(ui: &mut Ui, [title, meaning]: [&str; 2], verdict: Verdict, numbers: (String, &str)) {
    ui.weak(title).on_hover_text(meaning);
    let word = ui.label(verdict.to_string()).on_hover_text(glossary::of(verdict));
    // A screen reader gets the title with it.
    word.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Label, true, format!("{title}: {verdict}")));
    ui.label(numbers.0).on_hover_text(numbers.1);
    ui.end_row();
}

fn bar_count(ui: &mut Ui, count: BarCount) {
    // With reactions it takes two lines, and the sums should stay together.
    let text = if count.is_supported() { count.to_string().replace("; ", ";\n") } else { count.to_string() };
    ui.label(text).on_hover_text(glossary::BAR_COUNT);
}

fn of_whole(ui: &mut Ui, analysis: &Analysis, headline: &Headline) {
    let rigidity = &analysis.rigidity;
    if analysis.is_special() || !analysis.solved.conflicts.is_empty() {
        ui.weak("For typical values, not this sketch's own:").on_hover_text(glossary::TYPICAL);
    }
    egui::Grid::new("verdicts").min_row_height(0.0).spacing([10.0, 1.0]).show(ui, |ui| {
        let numbers = format!("flexes {}, redundancy {}", rigidity.flexes, rigidity.rank_info.redundancy());
        row(ui, ["Witness", glossary::WITNESS], rigidity.verdict(), (numbers, glossary::FLEXES_AND_REDUNDANCY));
        let numbers = format!("s_rig2: dof {}, dor {}", rigidity.dof, rigidity.dor);
        row(ui, ["Counting", glossary::COUNTING], rigidity.structural(), (numbers, glossary::DOF_AND_DOR));
    });
    if let Some(count) = headline.bar_count {
        bar_count(ui, count);
    }
    if let Some(disagreement) = words::disagreement(analysis) {
        ui.label(disagreement);
    }
    if let Some(position) = analysis.position.as_ref().filter(|_| analysis.is_special()) {
        ui.label(format!("As drawn: flexes {}, motions {}", position.flexes, position.motions))
            .on_hover_text(glossary::FLEXES_AND_MOTIONS);
    }
}

impl Theory {
    pub fn show(&mut self, ui: &mut Ui, bench: &Workbench, headline: &Headline) {
        ui.style_mut().override_font_id = Some(egui::FontId::proportional(12.0));
        ui.spacing_mut().item_spacing.y = 2.0;
        of_whole(ui, bench.analysis, headline);
        let chosen = bench.editor.selection.involved(&bench.analysis.sketch);
        // Of two objects there is little to say, and Explain has a table for any set.
        if chosen.len() > 2 {
            self.of_selection(ui, bench, chosen, headline.bar_count.is_some());
        }
    }

    fn of_selection(&mut self, ui: &mut Ui, bench: &Workbench, mut chosen: Vec<ObjectId>, counts_bars: bool) {
        let analysis = bench.analysis.clone();
        let found = self.selection.get(chosen.clone(), || {
            move |watch: &Watch| {
                let Analysis { sketch, rigidity, .. } = &*analysis;
                let count = counts_bars.then(|| BarCount::among(sketch, &chosen)).flatten();
                // Without what they stand on, pinned points would be called loose.
                let is_chosen = |id: &ObjectId| chosen.binary_search(id).is_ok();
                let rollers = sketch.rollers(&sketch.points_on()).into_iter().filter(|roller| is_chosen(&roller.point));
                let tracks: Vec<ObjectId> = rollers.map(|roller| roller.track).collect();
                let is_supported = !tracks.is_empty() || sketch.pins().any(|pin| is_chosen(&pin));
                chosen.extend(tracks.into_iter().chain(is_supported.then_some(ObjectId::GROUND)));
                chosen.sort_unstable();
                chosen.dedup();
                (Subset::new(sketch, rigidity, &chosen, watch), count)
            }
        });
        let Some((subset, count)) = awaited(ui, found, "Counting…") else { return };
        ui.add_space(3.0);
        ui.weak("The selection, cut out from the rest:").on_hover_text(glossary::SELECTION);
        let Subset { rigidity, s_rig2, dof, dor, .. } = subset;
        ui.label(format!("It is {rigidity}. Counting says {s_rig2}, with dof {dof} and dor {dor}."));
        if let Some(count) = count {
            bar_count(ui, *count);
        }
    }
}
