//! Pointed frameworks: what this one is, and the spiral walk step by step.

use super::Workbench;
use crate::api::steps::pointed;
use crate::app::commands::Command;
use crate::app::stepper::stepper;
use crate::app::widgets::{awaited, sentence};
use crate::editor::Derived;
use crate::engine::pointed::{Obstacle, RecordedWalk};
use crate::formats::printable;
use crate::model::sketch::Means;
use crate::numeric::Watch;
use eframe::egui::Ui;

#[derive(Default)]
pub struct Spiral {
    position: usize,
    walk: Derived<(), Result<RecordedWalk, Obstacle>>,
}

impl Spiral {
    pub fn show(&mut self, ui: &mut Ui, bench: &mut Workbench) {
        let analysis = bench.analysis.clone();
        let sketch = &bench.analysis.sketch;
        let walk =
            match awaited(ui, self.walk.get((), || move |_: &Watch| RecordedWalk::of(&analysis.sketch)), "Walking…") {
                None => return,
                Some(Ok(walk)) => walk,
                Some(Err(obstacle)) => {
                    ui.label(printable(&format!(
                        "This is not a pointed, non-crossing framework: {}.",
                        obstacle.explain(sketch)
                    )));
                    return bench.overlay.lit.extend(obstacle.items());
                }
            };
        ui.label(printable(&match walk.missing_hull_edge {
            _ if walk.is_complete => "A pointed pseudo-triangulation. Delete a hull bar to make it a mechanism.".into(),
            Some([a, b]) => {
                format!("A pseudo-triangulation without its hull bar {}–{}.", sketch.name(a), sketch.name(b))
            }
            None => "A pointed, non-crossing framework.".into(),
        }));
        if !walk.is_complete {
            let completing =
                bench.editor.forbids(Means::Repairs).is_none().then_some(("Complete it", Command::Triangulate));
            ui.horizontal(|ui| {
                for (label, command) in completing.into_iter().chain([("Play the motion", Command::Play)]) {
                    bench.command = bench.command.or(ui.button(label).clicked().then_some(command));
                }
            });
        }
        stepper(ui, "step", &mut self.position, walk.moves.len());
        sentence(ui, pointed::show_walk(sketch, walk, self.position, bench.overlay));
    }
}
