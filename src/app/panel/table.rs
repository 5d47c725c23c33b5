//! The notions of rigidity compared on chosen subsets.

use super::Workbench;
use crate::app::widgets::{awaited, scale, section, verdict_word};
use crate::editor::Derived;
use crate::engine::analysis::{Subset, words};
use crate::formats::printable;
use crate::model::sketch::{ObjectId, Sketch};
use crate::numeric::Watch;
use eframe::egui::{self, RichText, Ui};

#[derive(Default)]
pub struct Table {
    /// By name, so that they outlast edits.
    kept: Vec<Vec<String>>,
    /// Those that the notes named when they were last looked at.
    named: Vec<Vec<String>>,
    rows: Derived<Vec<Vec<ObjectId>>, Vec<Subset>>,
}

/// A lesson names its subsets in its notes, as {A, C, D}.
fn named_in_notes(sketch: &Sketch) -> Vec<Vec<String>> {
    let sets = sketch.notes.split('{').skip(1).filter_map(|rest| rest.split_once('}')).take(20);
    sets.map(|(names, _)| names.split(',').map(|name| name.trim().to_owned()).collect()).collect()
}

impl Table {
    pub fn forget(&mut self) {
        self.rows = Derived::default();
    }

    pub fn show(&mut self, ui: &mut Ui, bench: &mut Workbench) {
        let analysis = bench.analysis.clone();
        let sketch = &bench.analysis.sketch;
        let named = named_in_notes(sketch);
        if named != self.named {
            self.kept.retain(|set| !self.named.contains(set));
            self.kept.extend(named.iter().cloned());
            self.named = named;
        }
        let kept = &mut self.kept;
        let chosen = bench.editor.selection.involved(sketch);
        let mut sets: Vec<Vec<ObjectId>> = Vec::new();
        let found = kept.iter().filter_map(|names| names.iter().map(|name| sketch.find(name)).collect());
        for mut set in found.chain([
            sketch.object_ids().chain(bench.analysis.solved.system.is_anchored().then_some(ObjectId::GROUND)).collect(),
            chosen.clone(),
        ]) {
            set.sort_unstable();
            set.dedup();
            sets.extend(Some(set).filter(|set| set.len() > 1 && !sets.contains(set)));
        }
        let key = sets.clone();
        let work = || {
            move |watch: &Watch| {
                key.iter().map(|set| Subset::new(&analysis.sketch, &analysis.rigidity, set, watch)).collect()
            }
        };
        if let Some(rows) = awaited(ui, self.rows.get(sets.clone(), work), "Counting…") {
            egui::ScrollArea::horizontal().show(ui, |ui| grid(ui, bench, rows, &sets));
            if let Some(limit) = rows.iter().find_map(Subset::limit_message) {
                ui.weak(limit);
            }
        }
        ui.horizontal(|ui| {
            if ui
                .add_enabled(chosen.len() > 1, egui::Button::new("Keep the selection"))
                .on_disabled_hover_text("Select two objects or more.")
                .clicked()
            {
                kept.push(sketch.names_of(&chosen));
            }
            if !kept.is_empty() && ui.button("Clear").clicked() {
                kept.clear();
            }
        });
        if let Some(count) = words::arithmetic(sketch, &bench.analysis.rigidity) {
            section(ui, "Smallest over-rigid part");
            if ui.label(printable(&count)).hovered() || bench.overlay.lit.is_empty() {
                bench.overlay.light_objects(sketch, &bench.analysis.rigidity.over_rigid);
            }
        }
    }
}

fn grid(ui: &mut Ui, bench: &mut Workbench, rows: &[Subset], sets: &[Vec<ObjectId>]) {
    ui.style_mut().override_font_id = Some(egui::FontId::proportional(12.5 * scale(ui)));
    egui::Grid::new("comparison").striped(true).min_col_width(8.0).spacing([9.0, 3.0]).show(ui, |ui| {
        let heuristic = "s_rig1 over subsets of more objects than the dimension";
        for (title, meaning) in [
            ("Set", ""),
            ("dof", "Freedoms less equations"),
            ("dor", "Independent displacements"),
            ("s_rig1", "Counting against a whole body's freedom"),
            ("+h", heuristic),
            ("s_rig2", "Counting against the dor"),
            ("witness", "The rank"),
        ] {
            ui.label(RichText::new(title).weak()).on_hover_text(meaning);
        }
        ui.end_row();
        for (subset, set) in rows.iter().zip(sets) {
            let name =
                subset.objects.join(if subset.objects.iter().all(|name| name.chars().count() == 1) { "" } else { " " });
            let name = if name.chars().count() > 8 { words::count(set.len(), "object") } else { printable(&name) };
            let response = ui.add(egui::Label::new(name).sense(egui::Sense::click()));
            bench.link(&response, set);
            ui.label(subset.dof.to_string());
            ui.label(subset.dor.to_string());
            for verdict in [subset.s_rig1, subset.s_rig1_h, Some(subset.s_rig2), Some(subset.rigidity)] {
                ui.label(verdict.map_or("–".into(), |verdict| verdict_word(ui, verdict)));
            }
            ui.end_row();
        }
    });
}
