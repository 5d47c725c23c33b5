//! Playing the pebble game, with Hoffmann's Dense beside it.

use super::Workbench;
use crate::api::steps::{Subject, pebbles};
use crate::app::stepper::stepper;
use crate::app::widgets::{awaited, card, sentence};
use crate::editor::Derived;
use crate::engine::structural::game::{Board, Game, play};
use crate::formats::printable;
use crate::model::sketch::{ConstraintId, Item, ObjectId};
use crate::numeric::Watch;
use eframe::egui::Ui;

#[derive(Default)]
pub struct Pebbles {
    /// The index of the board that is shown.
    position: usize,
    /// The constraints that go before the rest.
    first: Vec<ConstraintId>,
    /// The one that was clicked, until its trial is shown.
    wanted: Option<ConstraintId>,
    game: Derived<Vec<ConstraintId>, Game>,
}

/// The constraints that these boards have begun on, in order.
fn played(boards: &[Board]) -> Vec<ConstraintId> {
    let mut ids: Vec<ConstraintId> = boards.iter().filter_map(|board| Some(board.trial.as_ref()?.constraint)).collect();
    ids.dedup();
    ids
}

impl Pebbles {
    pub fn subject(&self, hides_searches: bool) -> Subject {
        Subject::Pebbles { first: self.first.clone(), hides_searches }
    }

    pub fn show(&mut self, ui: &mut Ui, bench: &mut Workbench, hides_searches: &mut bool) {
        let analysis = bench.analysis.clone();
        let sketch = &bench.analysis.sketch;
        if let Some(refusal) = pebbles::refusal(sketch) {
            ui.weak(refusal);
            return;
        }
        let first = self.first.clone();
        let game = self
            .game
            .get(first.clone(), || move |watch: &Watch| play(&analysis.rigidity.witness(watch), &first, watch));
        let Some(game) = awaited(ui, game, "Playing…") else { return };
        if let Some(id) = self.wanted.take() {
            let is_its_trial = |board: &Board| board.trial.as_ref().is_some_and(|trial| trial.constraint == id);
            self.position = game.boards.iter().position(is_its_trial).unwrap_or(self.position);
        }
        let shown = pebbles::shown(game, *hides_searches);
        let mut step = shown.partition_point(|&at| at < self.position);
        stepper(ui, "step", &mut step, shown.len() - 1);
        self.position = shown[step];
        let board = &game.boards[self.position];
        sentence(ui, pebbles::show(bench.analysis, bench.editor.captions(), board, bench.overlay));
        let on_ground = board.pebbles.last().filter(|(id, _)| *id == ObjectId::GROUND);
        let on_ground = on_ground.map_or(String::new(), |(_, free)| format!(" The ground has {free} free."));
        ui.label(format!("{} accepted, {} rejected.{on_ground}", board.arrows.len(), board.rejected.len()));
        if let Some(text) = pebbles::dense_error(sketch, game, self.position) {
            card(ui, None, |ui| ui.label(printable(&text)));
        }
        ui.checkbox(hides_searches, "Skip the searches");
        ui.weak("Click a faint bar to play it next.");

        let played = played(&game.boards[..=self.position]);
        if let &[Item::Constraint(id)] = bench.editor.selection.items()
            && !played.contains(&id)
            && !bench.analysis.solved.system.relations_of(id).is_empty()
        {
            self.first = [played, vec![id]].concat();
            self.wanted = Some(id);
            bench.editor.selection.replace([]);
            ui.ctx().request_repaint();
        }
    }
}
