//! Playing and stepping the carpenter's rule.

use super::Workbench;
use crate::api::steps::pointed::show_unfolding;
use crate::api::unfold;
use crate::app::stepper::stepper;
use crate::app::widgets::{awaited, sentence};
use crate::editor::Derived;
use crate::engine::pointed::{NoChain, Unfolding};
use crate::formats::printable;
use crate::numeric::Watch;
use eframe::egui::Ui;
use std::sync::Arc;

const FRAMES_A_SECOND: f64 = 28.0;

#[derive(Default)]
pub struct Unfolder {
    /// How many phases are over, or will be once the frame has caught up.
    position: usize,
    frame: f64,
    is_playing: bool,
    unfolding: Derived<(), Result<Arc<Unfolding>, NoChain>>,
}

impl Unfolder {
    pub fn toggle(&mut self) {
        self.is_playing ^= true;
    }

    pub fn show(&mut self, ui: &mut Ui, bench: &mut Workbench) {
        let (analysis, sketch) = (bench.analysis.clone(), &bench.analysis.sketch);
        let work = || move |watch: &Watch| unfold(&analysis, watch).map(Arc::new);
        let unfolding = match awaited(ui, self.unfolding.get((), work), "Unfolding…") {
            None => return,
            Some(Ok(unfolding)) => unfolding.clone(),
            Some(Err(why)) => {
                ui.label(printable(&format!("This cannot be unfolded: {}.", why.explain(sketch))));
                return bench.overlay.lit.extend(why.items());
            }
        };
        let (phases, before) = (&unfolding.phases, self.position);
        let end_of = |position: usize| position.checked_sub(1).map_or(0.0, |last| (phases[last].frames.end - 1) as f64);
        if !phases.is_empty() {
            stepper(ui, "step", &mut self.position, phases.len());
            self.is_playing ^=
                ui.button(if self.is_playing { "Pause" } else { "Play" }).on_hover_text("Or press Space.").clicked();
        }
        // One step forwards is played, and any other is a jump.
        if self.position != before {
            (self.frame, self.is_playing) =
                (end_of(if self.position == before + 1 { before } else { self.position }), false);
        }
        if self.is_playing && self.frame == end_of(self.position) {
            // At the end it starts again.
            self.position = self.position % phases.len().max(1) + usize::from(!phases.is_empty());
            self.frame = end_of(self.position.saturating_sub(1));
        }
        if self.frame < end_of(self.position) {
            let seconds = f64::from(ui.input(|input| input.stable_dt.min(0.1)));
            self.frame = end_of(self.position).min(self.frame + seconds * FRAMES_A_SECOND);
            ui.ctx().request_repaint();
        }
        self.is_playing &= self.frame < end_of(phases.len());
        sentence(ui, show_unfolding(sketch, &unfolding, self.frame as usize, bench.overlay));
        if sketch.pins().next().is_some() {
            ui.weak("The pins are ignored.");
        }
    }
}
