//! Pointed frameworks: what this one is, and the spiral walk step by step.

use super::Workbench;
use crate::app::commands::Command;
use crate::app::overlay::with_inner_constraints;
use crate::app::stepper::stepper;
use crate::app::widgets::{awaited, sentence};
use crate::editor::Derived;
use crate::engine::analysis::words;
use crate::engine::pointed::{Move, Obstacle, RecordedWalk};
use crate::formats::printable;
use crate::model::sketch::Item;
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
            ui.horizontal(|ui| {
                for (label, command) in [("Complete it", Command::Triangulate), ("Play the motion", Command::Play)] {
                    bench.command = bench.command.or(ui.button(label).clicked().then_some(command));
                }
            });
        }
        stepper(ui, "step", &mut self.position, walk.moves.len());
        let text = match self.position.checked_sub(1).map(|last| &walk.moves[last]) {
            None => "Start on the outside, and keep every large angle on the right.".into(),
            Some(Move::Along(_)) => "Leave by the first bar after the large angle.".into(),
            Some(Move::Cut { region, .. }) => format!(
                "The walk meets itself: {} is a convex region, and rigid. Cut it out.",
                words::list(sketch, region, 10)
            ),
            Some(Move::Join { components: count }) => format!(
                "Some regions brace each other around an open face. Counting joins them into {}.",
                words::count(*count, "component")
            ),
        };
        sentence(ui, "Spiral walk", &text);
        let mut cut = rustc_hash::FxHashSet::<Item>::default();
        for (index, step) in walk.moves[..self.position].iter().enumerate() {
            match step {
                Move::Along(bar) => bench.overlay.walked.push(*bar),
                Move::Cut { bars, region } => {
                    bench.overlay.walked.truncate(bench.overlay.walked.len() - bars);
                    if index + 1 == self.position {
                        bench.overlay.light_objects(sketch, region);
                    } else if sketch.objects.len() <= 500 {
                        cut.extend(with_inner_constraints(sketch, region));
                    }
                }
                Move::Join { .. } => {}
            }
        }
        if (1..walk.moves.len()).contains(&self.position) {
            bench.overlay.only =
                Some(sketch.bars().map(|bar| Item::Constraint(bar.0)).filter(|bar| !cut.contains(bar)).collect());
        }
    }
}
