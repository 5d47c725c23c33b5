//! Stepping through the flow algorithm, with Hoffmann's Dense beside it.

use super::Workbench;
use crate::analysis::words;
use crate::app::widgets::{awaited, card, stepper};
use crate::editor::Derived;
use crate::formats::printable;
use crate::sketch::{Item, Sketch};
use crate::structural::{FlowStep, MOST_COMPARED, Overload, trace};
use eframe::egui::Ui;

const MOST_CONSTRAINTS: usize = 200;

#[derive(Default)]
pub struct Flow {
    position: usize,
    traces: Derived<(), [Vec<FlowStep>; 2]>,
}

fn outcome(sketch: &Sketch, step: &FlowStep) -> String {
    let objects = words::list(sketch, &step.overloaded, 6);
    let pebbles = words::count(step.overload, "pebble");
    printable(&match step.reached.is_empty() {
        true => format!("{pebbles} can be gathered on {objects}."),
        false => format!(
            "{pebbles} cannot be gathered on {objects}. The search reached {}, and calls that over-rigid.",
            words::list(sketch, &step.reached, 12)
        ),
    })
}

impl Flow {
    pub fn show(&mut self, ui: &mut Ui, bench: &mut Workbench) {
        let witness = bench.analysis.rigidity.witness.clone();
        let sketch = &bench.analysis.sketch;
        ui.label("Each object has a pebble for each freedom, and each equation spends one. Then an overload asks whether enough are left for the part to move as a whole.");
        if sketch.objects.len() > MOST_COMPARED || sketch.constraints.len() > MOST_CONSTRAINTS {
            ui.weak(format!(
                "The steps are recorded for up to {MOST_COMPARED} objects and {MOST_CONSTRAINTS} constraints."
            ));
            return;
        }
        let work = || move || [Overload::Dor, Overload::Body].map(|overload| trace(&*witness, overload));
        let Some([steps, dense]) = awaited(ui, self.traces.get((), work), "Recording…") else { return };
        let Some(last) = steps.len().checked_sub(1) else {
            ui.weak("There are no constraints yet.");
            return;
        };
        stepper(ui, "step", &mut self.position, last);
        let step = &steps[self.position];
        ui.strong(printable(&format!("Add {}", bench.editor.captions().item(Item::Constraint(step.constraint)))));
        card(ui, None, |ui| {
            ui.weak("s_rig2: overload by the dor");
            ui.label(outcome(sketch, step));
        });
        if let Some(own) = dense.iter().rfind(|own| own.payers.len() <= step.payers.len()) {
            card(ui, None, |ui| {
                ui.weak("Dense: overload by a whole body's freedom");
                ui.label(outcome(sketch, own));
                if !own.reached.is_empty()
                    && own.overload > bench.analysis.rigidity.dor_of(&own.reached)
                    && steps[last].reached != own.reached
                {
                    ui.colored_label(
                        ui.visuals().error_fg_color,
                        "Dense errs here, and stops: those objects have fewer displacements than it asks for.",
                    );
                }
            });
        }
        let added = step.payers.iter().map(|payer| Item::Constraint(payer.0));
        bench.overlay.only = Some(added.chain(sketch.object_ids().map(Item::Object)).collect());
        bench.overlay.light_constraints(&[step.constraint]);
        bench.overlay.flow = Some(step.clone());
    }
}
