//! The constraints that a drawing shows, by kind, with its gaps and doubled curves, before they are applied as one step.

use super::Workbench;
use crate::app::paint::color;
use crate::app::theme::palette;
use crate::app::widgets::{awaited, card};
use crate::editor::{Derived, sorry};
use crate::engine::analysis::repair::{InferenceKind, check_reach, infer};
use crate::formats::printable;
use crate::model::formula::{Definition, Sort};
use crate::model::sketch::{Item, Sketch};
use crate::numeric::Watch;
use crate::scene::Inferred;
use eframe::egui::{self, Ui};
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

#[derive(Default)]
pub struct Preview {
    /// The tolerance, as it is typed.
    text: String,
    declined: BTreeSet<InferenceKind>,
    /// Each kind that has been offered, with its last count, so that one that is declined keeps its box.
    counts: BTreeMap<InferenceKind, usize>,
    /// By the bits of the tolerance, and what is declined.
    result: Derived<(u64, BTreeSet<InferenceKind>), Arc<Inferred>>,
    pub is_accepted: bool,
}

fn label(kind: InferenceKind) -> String {
    match kind {
        InferenceKind::Doubled => "Doubles removed".into(),
        InferenceKind::Joined => "Ends joined".into(),
        InferenceKind::Incident => "On a curve".into(),
        InferenceKind::Aligned => "Centres in line".into(),
        other => other.word()[..1].to_uppercase() + &other.word()[1..],
    }
}

impl Preview {
    pub fn within(reach: f64) -> Self {
        Self { text: reach.to_string(), ..Self::default() }
    }

    fn tolerance(&mut self, ui: &mut Ui, sketch: &Sketch) -> Option<f64> {
        ui.horizontal(|ui| {
            let label = ui.label("Move at most");
            let field = egui::TextEdit::singleline(&mut self.text).background_color(ui.visuals().panel_fill);
            ui.add(field.desired_width(80.0)).labelled_by(label.id);
            ui.label(sketch.unit().map_or("", |unit| unit.symbol()));
        });
        let reach =
            Definition::parse(&self.text).and_then(|length| sketch.parameters.evaluate(&length)?.as_sort(Sort::Length));
        let reach = reach.and_then(|reach| Ok(check_reach(reach).map(|()| reach)?));
        reach.inspect_err(|fault| _ = ui.colored_label(ui.visuals().error_fg_color, printable(&sorry(fault)))).ok()
    }

    /// A check box for each kind. Pointing at one shows only those.
    fn kinds(
        &mut self,
        ui: &mut Ui,
        bench: &mut Workbench,
        Inferred { sketch, inference }: &Inferred,
    ) -> Option<InferenceKind> {
        self.counts.retain(|kind, _| self.declined.contains(kind));
        self.counts.extend(&inference.counts);
        let mut pointed_at = None;
        ui.columns(2, |columns| {
            for (index, (&kind, count)) in self.counts.iter().enumerate() {
                let mut is_wanted = !self.declined.contains(&kind);
                let column = &mut columns[index / self.counts.len().div_ceil(2)];
                pointed_at = pointed_at.or(column
                    .checkbox(&mut is_wanted, format!("{} ({count})", label(kind)))
                    .hovered()
                    .then_some(kind));
                _ = if is_wanted { self.declined.remove(&kind) } else { self.declined.insert(kind) };
            }
        });
        let of_that_kind = inference.added.iter().filter(|&&(kind, _)| Some(kind) == pointed_at);
        bench.overlay.lit.extend(of_that_kind.flat_map(|&(_, id)| sketch.constraint(id).objects()).map(Item::Object));
        pointed_at
    }

    /// Says whether it is done with.
    pub fn show(&mut self, ui: &mut Ui, bench: &mut Workbench) -> bool {
        card(ui, Some(color(palette(ui).accent)), |ui| {
            ui.strong("Infer constraints");
            let (analysis, declined) = (bench.analysis.clone(), Vec::from_iter(self.declined.iter().copied()));
            let result = self.tolerance(ui, &analysis.sketch).and_then(|reach| {
                let work = move |watch: &Watch| {
                    let mut sketch = analysis.sketch.clone();
                    let inference = infer(&mut sketch, reach, &declined, watch);
                    Arc::new(Inferred { sketch, inference })
                };
                awaited(ui, self.result.get((reach.to_bits(), self.declined.clone()), || work), "Working it out…")
                    .cloned()
            });
            if let Some(inferred) = &result {
                bench.overlay.inferred = Some((inferred.clone(), self.kinds(ui, bench, inferred)));
                let inference = &inferred.inference;
                ui.label(if inference.counts.is_empty() {
                    "There is nothing to add.".into()
                } else {
                    inference.movement()
                });
                for flaw in inference.flaws() {
                    ui.colored_label(color(palette(ui).over), flaw);
                }
            }
            let result = result.filter(|inferred| !inferred.inference.counts.is_empty());
            let button = |ui: &mut Ui, label, key| {
                ui.add(egui::Button::new(label).shortcut_text(key)).accessible_name(label).clicked()
            };
            let [applies, cancels] = ui
                .horizontal(|ui| [result.is_some() && button(ui, "Apply", "Enter"), button(ui, "Cancel", "Esc")])
                .inner;
            let Some(inferred) = result.filter(|_| applies || std::mem::take(&mut self.is_accepted)) else {
                return cancels;
            };
            bench.overlay.inferred = None;
            bench.editor.replace(inferred.sketch.clone());
            bench.editor.message = Some("Make rigid can now add the dimensions.".into());
            true
        })
    }
}
