//! A proposed change, shown on the canvas before it is applied as one step. Each of its items can be declined.

use super::Workbench;
use crate::app::paint::color;
use crate::app::theme::palette;
use crate::app::widgets::{awaited, card};
use crate::editor::Derived;
use crate::engine::analysis::proposal::{Change, Proposal};
use crate::engine::analysis::words;
use crate::formats::printable;
use crate::model::sketch::{Captions, Constraint, Item, PointsOn};
use crate::numeric::Watch;
use eframe::egui::{self, Ui};
use std::collections::BTreeSet;
use std::sync::Arc;

/// In pixels.
const ROW: f32 = 20.0;
/// The list scrolls once it would take more than this share of the panel's height.
const MOST_OF_THE_PANEL: f32 = 0.55;

type Worked = Result<Arc<(Change, PointsOn)>, String>;

struct Wanted {
    whole: Arc<(Change, PointsOn)>,
    declined: BTreeSet<usize>,
    rest: Arc<Change>,
}

#[derive(Default)]
pub struct Previews {
    /// By the proposal, and the number of constraints that it is to do without.
    change: Derived<(Proposal, usize), Worked>,
    /// By the same, and the items that are declined.
    outcome: Derived<((Proposal, usize), BTreeSet<usize>), String>,
    /// Indices of its items.
    declined: BTreeSet<usize>,
    /// The change without those. It holds a copy of the sketch, so it is not made anew in each frame.
    wanted: Option<Wanted>,
    /// What was declined in earlier rounds.
    excluded: Vec<Constraint>,
    pub is_accepted: bool,
}

/// A check box for each item. Pointing at one lights its objects.
fn list(ui: &mut Ui, bench: &mut Workbench, (change, points_on): &(Change, PointsOn), declined: &mut BTreeSet<usize>) {
    let captions = Captions { sketch: &change.sketch, points_on };
    let height = (MOST_OF_THE_PANEL * ui.available_height()).max(3.0 * ROW);
    ui.scope(|ui| {
        (ui.spacing_mut().item_spacing.y, ui.spacing_mut().interact_size.y) = (0.0, ROW);
        ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Truncate);
        egui::ScrollArea::vertical().max_height(height).auto_shrink([false, true]).show_rows(
            ui,
            ROW,
            change.len(),
            |ui, rows| {
                for index in rows {
                    let constraint = change.item(index);
                    let mut is_wanted = !declined.contains(&index);
                    let listed =
                        index.checked_sub(change.added.len()).map(|index| captions.listed(change.removed[index]));
                    let response = ui.checkbox(
                        &mut is_wanted,
                        printable(&listed.unwrap_or_else(|| captions.constraint(constraint))),
                    );
                    if response.hovered() {
                        bench.overlay.lit.extend(constraint.objects().into_iter().map(Item::Object));
                    }
                    if is_wanted {
                        declined.remove(&index)
                    } else {
                        declined.insert(index)
                    };
                }
            },
        );
    });
}

impl Previews {
    /// Says whether the proposal is done with.
    pub fn show(&mut self, ui: &mut Ui, bench: &mut Workbench, proposal: Proposal) -> bool {
        card(ui, Some(color(palette(ui).accent)), |ui| {
            let (analysis, excluded) = (bench.analysis.clone(), self.excluded.clone());
            let work = move |watch: &Watch| {
                let change = proposal.work_out(&analysis, &excluded, watch)?;
                let points_on = change.sketch.points_on();
                Ok(Arc::new((change, points_on)))
            };
            match awaited(ui, self.change.get((proposal, self.excluded.len()), || work), "Working it out…").cloned() {
                Some(Ok(worked)) => return self.offer(ui, bench, proposal, &worked),
                Some(Err(why_not)) => _ = ui.label(printable(&why_not)),
                None => {}
            }
            ui.button("Cancel").clicked()
        })
    }

    fn wanted(&mut self, whole: &Arc<(Change, PointsOn)>) -> Arc<Change> {
        let declined = &self.declined;
        self.wanted.take_if(|kept| !Arc::ptr_eq(&kept.whole, whole) || kept.declined != *declined);
        let make =
            || Wanted { whole: whole.clone(), declined: declined.clone(), rest: whole.0.without(declined).into() };
        self.wanted.get_or_insert_with(make).rest.clone()
    }

    fn offer(
        &mut self,
        ui: &mut Ui,
        bench: &mut Workbench,
        proposal: Proposal,
        worked: &Arc<(Change, PointsOn)>,
    ) -> bool {
        let change = &worked.0;
        let number = change.len() - self.declined.len();
        let verb = if change.removed.is_empty() { "Add" } else { "Delete" };
        ui.strong(format!("{verb} {}", words::count(number, "constraint")));
        list(ui, bench, worked, &mut self.declined);
        let wanted = self.wanted(worked);
        let (analysis, own) = (bench.analysis.clone(), wanted.clone());
        let key = ((proposal, self.excluded.len()), self.declined.clone());
        let outcome = self.outcome.get(key, || move |watch: &Watch| own.outcome(&analysis, watch));
        if let Some(outcome) = awaited(ui, outcome, "Afterwards…") {
            ui.label(printable(outcome));
        }
        bench.overlay.light_constraints(&wanted.removed);
        bench.overlay.proposed = Some(wanted.clone());
        let button = |ui: &mut Ui, label, key| {
            ui.add(egui::Button::new(label).shortcut_text(key)).accessible_name(label).clicked()
        };
        let has_others = proposal == Proposal::MakeRigid && !self.declined.is_empty();
        let buttons = |ui: &mut Ui| {
            let [applies, cancels] = [number > 0 && button(ui, "Apply", "Enter"), button(ui, "Cancel", "Esc")];
            let hint = "Propose other constraints in place of those that are declined.";
            [applies, cancels, has_others && ui.button("Find others").on_hover_text(hint).clicked()]
        };
        let [applies, cancels, finds_others] = ui.horizontal_wrapped(buttons).inner;
        if finds_others {
            self.excluded.extend(std::mem::take(&mut self.declined).into_iter().map(|index| *change.item(index)));
        }
        let applies = applies || std::mem::take(&mut self.is_accepted) && number > 0;
        if applies {
            bench.overlay.proposed = None;
            bench.editor.apply(&wanted);
        }
        applies || cancels
    }
}
