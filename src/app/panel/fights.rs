//! Conflicts and dependencies, one minimal set at a time, with a way out of each.

use super::{Workbench, glossary};
use crate::app::stepper::stepper;
use crate::app::widgets::{and_more, awaited, section, small_button, wrapped_row};
use crate::editor::Derived;
use crate::engine::analysis::{Analysis, Headline, Miss, words};
use crate::engine::equations::Relation;
use crate::engine::solve::bar_forces;
use crate::formats::printable;
use crate::model::sketch::{ConstraintId, Goal, Item, Relabelling, Sketch};
use crate::numeric::Watch;
use crate::scene::labels::is_plain_bar;
use eframe::egui::{self, Ui};
use lucide_icons::Icon;

const MOST_SETS: usize = 200;
const FIRST_LISTED: usize = 6;
const MOST_LISTED: usize = 200;
const MOST_MISSES: usize = 3;

#[derive(Default)]
pub struct Fights {
    position: usize,
    /// The geometric constraints of a set that has dimensions too.
    is_unfolded: bool,
    lists_all: bool,
    dependencies: Derived<(), Vec<Vec<ConstraintId>>>,
    forces: Derived<Vec<ConstraintId>, Vec<(ConstraintId, f64)>>,
}

/// The set that the panel is at.
struct Shown {
    set: Vec<ConstraintId>,
    is_one_of_several: bool,
}

fn dimensions_among(sketch: &Sketch, set: &[ConstraintId]) -> Vec<ConstraintId> {
    set.iter().copied().filter(|&id| sketch.constraint(id).measure().is_some()).collect()
}

impl Fights {
    fn step_through(&mut self, ui: &mut Ui, sets: usize) {
        if sets > 1 {
            stepper(ui, "set", &mut self.position, sets - 1);
        }
    }

    /// `None` if the sketch was changed.
    fn conflict(&mut self, ui: &mut Ui, bench: &mut Workbench, of_bars: bool) -> Option<Shown> {
        let Analysis { sketch, solved, .. } = &**bench.analysis;
        if solved.conflicts.len() > 1 {
            section(ui, &words::count(solved.conflicts.len(), "conflict")).on_hover_text(glossary::CONFLICT);
        }
        self.step_through(ui, solved.conflicts.len());
        let conflict = solved.conflicts.get(self.position)?;
        let advice = if conflict.members.len() > 1 { "Change or delete one of them." } else { "Change or delete it." };
        let summary = match dimensions_among(sketch, &conflict.members).len() {
            0 => conflict.summary(),
            1 if conflict.is_certain && conflict.members.len() > 1 => {
                format!("The {} rule out this value.", if of_bars { "supports" } else { "geometric constraints" })
            }
            dimensions => conflict.summary_of(dimensions, if of_bars { "bar" } else { "dimension" }),
        };
        ui.label(if conflict.has_other_shape() { summary } else { format!("{summary} {advice}") });
        let relabelling = |miss: &Miss| {
            sketch.constraint(miss.constraint).gauge().map_or(Relabelling::NONE, |gauge| sketch.relabelling(gauge))
        };
        let limit = conflict.misses.first().and_then(|miss| conflict.relabelled_limit(sketch, relabelling(miss)));
        if let Some(limit) = &limit {
            ui.strong(printable(limit) + ".");
        }
        if let Some(reason) = conflict.captioned_reason(sketch, |curve| bench.editor.captions().name(curve).into()) {
            ui.label(printable(&reason) + ".");
        }
        for miss in conflict.misses.iter().take(MOST_MISSES) {
            let description = bench.editor.captions().listed(miss.constraint);
            let ending = if miss.fits.is_some() { ", which would fit." } else { "." };
            let sentence = printable(&miss.sentence_about(sketch, &description, relabelling(miss))) + ending;
            if limit.is_some() {
                ui.weak(sentence)
            } else {
                ui.strong(sentence)
            };
        }
        and_more(ui, conflict.misses.len(), MOST_MISSES);
        if conflict.has_other_shape() && ui.button("Use the other shape").clicked() {
            bench.editor.take_other_shape(conflict);
            return None;
        }
        let offers = conflict.misses.iter().filter(|miss| miss.fits.is_some()).count();
        if offers > 0
            && ui
                .button(if offers == 1 || conflict.fitting_parameter.is_some() {
                    "Use the value that fits"
                } else {
                    "Use the values that fit"
                })
                .clicked()
        {
            bench.editor.take_fitting_values(conflict);
            return None;
        }
        Some(Shown { set: conflict.members.clone(), is_one_of_several: solved.conflicts.len() > 1 })
    }

    fn redundancy(
        &mut self,
        ui: &mut Ui,
        bench: &mut Workbench,
        of_bars: bool,
        shows_stress: &mut bool,
    ) -> Option<Shown> {
        let analysis = bench.analysis;
        section(ui, if of_bars { "Spare bars" } else { "Redundancy" }).on_hover_text(glossary::REDUNDANCY);
        let find_sets = || {
            let analysis = analysis.clone();
            move |watch: &Watch| analysis.rigidity.dependencies(MOST_SETS, watch)
        };
        let sets = awaited(ui, self.dependencies.get((), find_sets), "Finding what is redundant…")?;
        let count = sets.len();
        let Some(set) = sets.get(self.position).cloned() else {
            ui.weak("The redundancy could not be traced to a few constraints.");
            return None;
        };
        self.step_through(ui, count);
        if count == MOST_SETS {
            ui.weak("There may be more, which the command line can list.");
        }
        let members = words::count(set.len(), "constraint");
        ui.label(match dimensions_among(&analysis.sketch, &set).len() {
            _ if set.iter().all(|&id| analysis.rigidity.is_partly_redundant(id)) => {
                format!("These {members} partly repeat each other, but each is still needed.")
            }
            0 => format!("These {members} say something twice. That does no harm, since none has a value."),
            number if of_bars && analysis.sketch.goal.as_ref().is_some_and(Goal::wants_redundancy) => {
                format!("These {number} bars brace each other. The goal needs bars to spare, so that is no fault.")
            }
            1 if of_bars => "The supports fix this bar's length already, so it is not needed.".into(),
            number if of_bars => {
                format!("These {number} bars brace each other. Deleting any one of them frees nothing.")
            }
            1 => "The geometric constraints fix this dimension already. Delete it, or make it a reference.".into(),
            number => format!(
                "These {number} dimensions agree, but each follows from the others. Delete one, or make it a reference."
            ),
        });
        if set.iter().any(|&id| is_plain_bar(&analysis.sketch, analysis.sketch.constraint(id))) {
            ui.checkbox(shows_stress, "Show the self-stress: + tension, − compression")
                .on_hover_text(glossary::SELF_STRESS);
            let prepare = || {
                let analysis = analysis.clone();
                let system = &analysis.solved.system;
                let relations: Vec<Relation> = set.iter().flat_map(|&id| system.relations_of(id)).copied().collect();
                let relations = system.with_ends(&relations);
                move |watch: &Watch| bar_forces(&analysis.solved.system, &relations, &analysis.sketch.poses(), watch)
            };
            if *shows_stress
                && !bench.editor.is_dragging()
                && let Some(forces) = awaited(ui, self.forces.get(set.clone(), prepare), "Finding the forces…")
            {
                bench.overlay.forces.clone_from(forces);
            }
        }
        Some(Shown { set, is_one_of_several: count > 1 })
    }

    pub fn show(&mut self, ui: &mut Ui, bench: &mut Workbench, headline: &Headline, shows_stress: &mut bool) {
        let analysis = bench.analysis;
        let conflicts = &analysis.solved.conflicts;
        // At a double root, the redundancy only stands for a tangency.
        let is_restated = analysis.has_double_root() && analysis.rigidity.rank_info.redundancy() == 1;
        if conflicts.is_empty() && (analysis.rigidity.rank_info.redundancy() == 0 || is_restated) {
            return;
        }
        let top = ui.cursor().top();
        let of_bars = headline.bar_count.is_some();
        let shown = if conflicts.is_empty() {
            self.redundancy(ui, bench, of_bars, shows_stress)
        } else {
            self.conflict(ui, bench, of_bars)
        };
        let Some(Shown { set, is_one_of_several }) = shown else { return };
        let revision = bench.editor.live.revision();
        let mut listed = dimensions_among(&analysis.sketch, &set);
        let geometric: Vec<ConstraintId> = set.iter().copied().filter(|id| listed.binary_search(id).is_err()).collect();
        // Spare bars are no fault, and are plain to see on the canvas.
        let at_first = if of_bars && conflicts.is_empty() && listed.len() > 1 { 0 } else { FIRST_LISTED };
        let mut pointed = members(ui, bench, &listed, at_first, &mut self.lists_all);
        if bench.editor.live.revision() != revision {
            return;
        }
        if !listed.is_empty() && !geometric.is_empty() {
            let noun = if of_bars { "support constraint" } else { "geometric constraint" };
            let title = format!("Tied together by {}", words::count(geometric.len(), noun));
            let fold = egui::CollapsingHeader::new(title).open(Some(self.is_unfolded)).show(ui, |_| {});
            self.is_unfolded ^= fold.header_response.on_hover_text(glossary::GEOMETRIC).clicked();
        }
        if listed.is_empty() || self.is_unfolded {
            pointed = pointed.or(members(ui, bench, &geometric, FIRST_LISTED, &mut self.lists_all));
            listed.extend(geometric);
        }
        let set = &listed;
        // One set among several must stand out. A lone set is all that is red, and is lit only when looked at.
        let is_looked_at =
            ui.rect_contains_pointer(egui::Rect::from_x_y_ranges(ui.max_rect().x_range(), top..=ui.cursor().top()));
        if let Some(id) = pointed {
            bench.overlay.light_constraints(&[id]);
        } else if (is_one_of_several || is_looked_at || !conflicts.is_empty()) && bench.overlay.forces.is_empty() {
            bench.overlay.light_constraints(set);
        }
    }
}

/// Gives the member under the pointer.
fn members(
    ui: &mut Ui,
    bench: &mut Workbench,
    set: &[ConstraintId],
    at_first: usize,
    lists_all: &mut bool,
) -> Option<ConstraintId> {
    let listed = if *lists_all { MOST_LISTED } else { at_first };
    let sketch = &bench.analysis.sketch;
    let mut pointed = None;
    for &id in set.iter().rev().take(listed) {
        let name = printable(&bench.editor.captions().listed(id));
        let note = if bench.analysis.rigidity.is_partly_redundant(id) { " (partly redundant)" } else { "" };
        let line = ui.horizontal_top(|ui| {
            ui.spacing_mut().item_spacing.x = 1.0;
            let deletes = small_button(ui, Icon::Trash2, &format!("Delete {name}")).clicked();
            let can_measure = sketch.constraint(id).measure().is_some();
            let measures = ui
                .add_visible(can_measure, |ui: &mut Ui| {
                    small_button(ui, Icon::Ruler, &format!("Make a reference: {name}"))
                })
                .clicked();
            if wrapped_row(ui, bench.editor.selection.contains(Item::Constraint(id)), name + note).clicked() {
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
    if set.len() > at_first {
        if *lists_all {
            and_more(ui, set.len(), MOST_LISTED);
        }
        *lists_all ^=
            ui.small_button(if *lists_all { "List fewer".into() } else { format!("List all {}", set.len()) }).clicked();
    }
    pointed
}
