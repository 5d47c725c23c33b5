//! Changes that Gusset works out, shown on the canvas before they are applied as one step.

use super::Workbench;
use crate::analysis::{Analysis, advice, completion, words};
use crate::app::paint::color;
use crate::app::theme::palette;
use crate::app::widgets::{awaited, card};
use crate::editor::Derived;
use crate::formats::printable;
use crate::pointed::{self, Framework};
use crate::sketch::{Constraint, ConstraintId, Measure};
use eframe::egui::Ui;

const MOST_LISTED: usize = 6;

#[derive(Clone, Copy, PartialEq)]
pub enum Proposal {
    MakeRigid,
    RemoveRedundancy,
    Triangulate,
}

#[derive(Default)]
struct Change {
    added: Vec<Constraint>,
    removed: Vec<ConstraintId>,
    /// What the sketch will be afterwards, or why nothing can be done.
    result: String,
}

#[derive(Default)]
pub struct Previews(Derived<Proposal, Change>);

fn bars_to_triangulate(Analysis { sketch, .. }: &Analysis) -> Result<Vec<Constraint>, String> {
    let framework =
        Framework::new(sketch).map_err(|obstacle| format!("It cannot be completed: {}.", obstacle.explain(sketch)))?;
    Ok(pointed::completion(&framework)?
        .into_iter()
        .map(|ends| sketch.as_drawn(Constraint::Distance(ends, Measure::driving(0.0))))
        .collect())
}

fn work_out(analysis: &Analysis, proposal: Proposal) -> Change {
    let (sketch, mut change) = (&analysis.sketch, Change::default());
    match proposal {
        Proposal::MakeRigid => change.added = completion::complete(sketch, &analysis.rigidity),
        Proposal::RemoveRedundancy => change.removed = advice::surplus(sketch, &analysis.rigidity),
        Proposal::Triangulate => match bars_to_triangulate(analysis) {
            Ok(bars) => change.added = bars,
            Err(result) => return Change { result, ..change },
        },
    }
    let mut after = sketch.clone();
    after.remove(&[], &change.removed);
    after.constraints.extend(change.added.iter().copied());
    change.result = match proposal {
        _ if !change.added.is_empty() || !change.removed.is_empty() => {
            format!("Afterwards: {}", words::summary(&advice::rigidity_of(&after)))
        }
        Proposal::RemoveRedundancy => "No constraint is wholly redundant: each one also removes a freedom.".into(),
        _ => "There is nothing to add.".into(),
    };
    change
}

impl Previews {
    /// Says whether the proposal is done with.
    pub fn show(&mut self, ui: &mut Ui, bench: &mut Workbench, proposal: Proposal) -> bool {
        let (analysis, sketch) = (bench.analysis.clone(), &bench.analysis.sketch);
        let change = self.0.get(proposal, || move || work_out(&analysis, proposal));
        card(ui, Some(color(palette(ui).accent)), |ui| {
            let Some(change) = awaited(ui, change, "Working it out…") else {
                return ui.button("Cancel").clicked();
            };
            let (number, verb) =
                if change.removed.is_empty() { (change.added.len(), "Add") } else { (change.removed.len(), "Delete") };
            if number > 0 {
                ui.strong(format!("{verb} {}", words::count(number, "constraint")));
            }
            for constraint in
                change.added.iter().chain(change.removed.iter().map(|&id| sketch.constraint(id))).take(MOST_LISTED)
            {
                ui.weak(printable(&sketch.describe(constraint)));
            }
            if number > MOST_LISTED {
                ui.weak(format!("and {} more", number - MOST_LISTED));
            }
            ui.label(printable(&change.result));
            bench.overlay.proposed.clone_from(&change.added);
            bench.overlay.light_constraints(&change.removed);
            let (applies, cancels) =
                ui.horizontal(|ui| (number > 0 && ui.button("Apply").clicked(), ui.button("Cancel").clicked())).inner;
            match applies {
                true if change.removed.is_empty() => bench.editor.add_constraints(&change.added),
                true => bench.editor.delete(Vec::new(), &change.removed),
                false => {}
            }
            applies || cancels
        })
    }
}
