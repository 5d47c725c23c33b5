//! Conflicts and dependencies, one minimal set at a time, with a way out of each.

use super::Workbench;
use crate::analysis::words;
use crate::app::widgets::{awaited, row, section, small_button, stepper};
use crate::editor::Derived;
use crate::equations::Relation;
use crate::formats::printable;
use crate::sketch::{ConstraintId, Item};
use crate::solve::bar_forces;
use eframe::egui::{self, Ui};
use lucide_icons::Icon;

const MOST_SETS: usize = 200;
const MOST_LISTED: usize = 200;

#[derive(Default)]
pub struct Fights {
    position: usize,
    dependencies: Derived<(), Vec<Vec<ConstraintId>>>,
    forces: Derived<usize, Vec<(ConstraintId, f64)>>,
}

impl Fights {
    pub fn show(&mut self, ui: &mut Ui, bench: &mut Workbench, shows_stress: &mut bool) {
        let analysis = bench.analysis.clone();
        let conflicts = &bench.analysis.solved.outcome.conflicts;
        if conflicts.is_empty() && analysis.rigidity.study.redundancy() == 0 {
            return;
        }
        let top = ui.cursor().top();
        section(ui, if conflicts.is_empty() { "Redundancy" } else { "Conflict" });
        let sets = match conflicts.is_empty() {
            true => self.dependencies.get((), || move || analysis.rigidity.dependencies(MOST_SETS)),
            false => Ok(conflicts),
        };
        let Some(sets) = awaited(ui, sets, "Finding the minimal sets…") else { return };
        if sets.is_empty() {
            ui.weak("No minimal set could be singled out.");
            return;
        }
        if sets.len() > 1 {
            stepper(ui, "set", &mut self.position, sets.len() - 1);
        }
        if conflicts.is_empty() && sets.len() == MOST_SETS {
            ui.weak("There may be more, which the command line can list.");
        }
        let set = &sets[self.position];
        let analysis = bench.analysis;
        ui.label(match (conflicts.is_empty(), set.iter().all(|&id| analysis.rigidity.is_partly_redundant(id))) {
            (false, _) => {
                format!("These {} cannot hold together. Change or drop any one.", words::count(set.len(), "constraint"))
            }
            (true, false) => format!(
                "These {} agree, but say something twice. Dropping any one ends that.",
                words::count(set.len(), "constraint")
            ),
            (true, true) => format!(
                "These {} overlap in part: each says something new as well.",
                words::count(set.len(), "constraint")
            ),
        });
        if conflicts.is_empty()
            && set.iter().any(|&id| analysis.sketch.as_bar(analysis.sketch.constraint(id)).is_some())
        {
            ui.checkbox(shows_stress, "Show the self-stress: + tension, − compression");
            let relations =
                || set.iter().flat_map(|&id| analysis.rigidity.relations_of(id)).copied().collect::<Vec<Relation>>();
            let prepare = || {
                let analysis = analysis.clone();
                let relations = relations();
                move || bar_forces(&analysis.solved.system, &relations, &analysis.sketch.poses())
            };
            if *shows_stress
                && !bench.editor.is_dragging()
                && let Some(forces) = awaited(ui, self.forces.get(self.position, prepare), "Finding the forces…")
            {
                bench.overlay.forces.clone_from(forces);
            }
        }
        let pointed = egui::ScrollArea::vertical()
            .id_salt("members")
            .max_height(190.0)
            .show(ui, |ui| members(ui, bench, set))
            .inner;
        // One set among several must stand out. A lone set is all that is red, and is lit only when looked at.
        let is_looked_at =
            ui.rect_contains_pointer(egui::Rect::from_x_y_ranges(ui.max_rect().x_range(), top..=ui.cursor().top()));
        if let Some(id) = pointed {
            bench.overlay.light_constraints(&[id]);
        } else if (sets.len() > 1 || is_looked_at || !conflicts.is_empty()) && bench.overlay.forces.is_empty() {
            bench.overlay.light_constraints(set);
        }
    }
}

/// Gives the member under the pointer.
fn members(ui: &mut Ui, bench: &mut Workbench, set: &[ConstraintId]) -> Option<ConstraintId> {
    let sketch = &bench.analysis.sketch;
    let mut pointed = None;
    for &id in set.iter().rev().take(MOST_LISTED) {
        let name = printable(&sketch.describe(sketch.constraint(id)));
        let note = if bench.analysis.rigidity.is_partly_redundant(id) { " (partly redundant)" } else { "" };
        let line = ui.horizontal(|ui| {
            ui.spacing_mut().item_spacing.x = 1.0;
            let deletes = small_button(ui, Icon::Trash2, &format!("Delete {name}")).clicked();
            let can_measure = sketch.constraint(id).measure().is_some();
            let measures = ui
                .add_visible(can_measure, |ui: &mut Ui| {
                    small_button(ui, Icon::Ruler, &format!("Make a reference: {name}"))
                })
                .clicked();
            if row(ui, bench.editor.selection.contains(Item::Constraint(id)), name + note).clicked() {
                bench.editor.selection.replace([Item::Constraint(id)]);
            }
            (deletes, measures)
        });
        match line.inner {
            (true, _) => bench.editor.delete(Vec::new(), &[id]),
            (_, true) => bench.editor.toggle_reference(&[id]),
            _ => {
                pointed = pointed.or(line.response.contains_pointer().then_some(id));
                continue;
            }
        }
        return None;
    }
    pointed
}
