//! Playing the pebble game, with Hoffmann's Dense beside it.

use super::Workbench;
use crate::app::stepper::stepper;
use crate::app::widgets::{awaited, card, sentence};
use crate::editor::Derived;
use crate::engine::analysis::words::{self, count};
use crate::engine::structural::MOST_COMPARED;
use crate::engine::structural::game::DenseError;
use crate::engine::structural::game::{Board, Game, Move, Trial, play};
use crate::formats::printable;
use crate::model::sketch::{Captions, ConstraintId, Item, ObjectId, Sketch};
use crate::numeric::Watch;
use eframe::egui::Ui;

const MOST_CONSTRAINTS: usize = 200;
const MOST_NAMED: usize = 10;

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

fn names(sketch: &Sketch, objects: &[ObjectId]) -> String {
    match *objects {
        [a, b] => format!("{} and {}", sketch.name(a), sketch.name(b)),
        _ => words::list(sketch, objects, MOST_NAMED),
    }
}

fn heading(captions: Captions, board: &Board) -> String {
    let Some(trial) = &board.trial else {
        return if board.last_move == Move::Start { "The start" } else { "The end" }.into();
    };
    let verb = match board.last_move {
        Move::Accept { .. } => "Accept",
        Move::Reject { .. } => "Reject",
        _ => "Try",
    };
    let sketch = captions.sketch;
    match sketch.constraints.get(trial.constraint).and_then(|constraint| sketch.as_bar(constraint)) {
        Some([a, b]) => format!("{verb} the bar {}–{}", sketch.name(a), sketch.name(b)),
        None => format!("{verb} an equation of {}", captions.listed(trial.constraint)),
    }
}

fn of_trial(sketch: &Sketch, last_move: &Move, Trial { objects, needed, gathered, .. }: &Trial) -> String {
    let own = names(sketch, objects);
    let route = |path: &[ObjectId]| sketch.names_of(path).join(" to ");
    let stock = if gathered < needed { format!("They have {gathered}.") } else { "They have enough.".into() };
    match last_move {
        Move::Widen => format!("Those two cannot show every displacement, so {own} need {needed} pebbles too. {stock}"),
        Move::Find { path, .. } => format!("A search along the arrows finds a free pebble: {}.", route(path)),
        Move::Reverse { path } => {
            format!("The path is reversed, which brings the pebble to {}. {stock}", sketch.name(path[0]))
        }
        Move::Accept { payer, component } => {
            let payer = sketch.name(*payer);
            let formed = (component.len() > 2).then(|| format!(" {} are now one component.", names(sketch, component)));
            format!("A pebble of {payer} covers it, so it points away from {payer}.{}", formed.unwrap_or_default())
        }
        Move::Reject { reached } => format!(
            "No search finds a pebble, so {own} keep {gathered} of the {needed} that it needs. {} are rigid already.",
            names(sketch, reached)
        ),
        Move::Try | Move::Start | Move::End => format!("It needs {} on {own}. {stock}", count(*needed, "pebble")),
    }
}

fn ending(board: &Board, bench: &Workbench) -> String {
    let rigidity = &bench.analysis.rigidity;
    let free: usize = board.pebbles.iter().map(|&(_, free)| usize::from(free)).sum();
    let finding = match free.saturating_sub(rigidity.dor) {
        0 => "by the count it is rigid".into(),
        flexes => format!("by the count it moves in {}", count(flexes, "way")),
    };
    let left = format!("{} left for a dor of {}, so {finding}.", count(free, "pebble"), rigidity.dor);
    match board.arrows.len().saturating_sub(rigidity.rank_info.rank) {
        0 => left,
        missed => {
            format!("{left} But the witness finds {missed} more redundant, and {}.", count(rigidity.flexes, "motion"))
        }
    }
}

fn is_outcome(board: &Board) -> bool {
    matches!(board.last_move, Move::Start | Move::Accept { .. } | Move::Reject { .. } | Move::End)
}

/// The constraints that these boards have begun on, in order.
fn played(boards: &[Board]) -> Vec<ConstraintId> {
    let mut ids: Vec<ConstraintId> = boards.iter().filter_map(|board| Some(board.trial.as_ref()?.constraint)).collect();
    ids.dedup();
    ids
}

fn describe(ui: &mut Ui, bench: &Workbench, game: &Game, position: usize) {
    let sketch = &bench.analysis.sketch;
    let board = &game.boards[position];
    let text = match &board.trial {
        Some(trial) => of_trial(sketch, &board.last_move, trial),
        None if board.last_move == Move::End => ending(board, bench),
        None => "Each object has a pebble for each of its freedoms.".into(),
    };
    sentence(ui, &heading(bench.editor.captions(), board), &text);
    let on_ground = board.pebbles.last().filter(|(id, _)| *id == ObjectId::GROUND);
    let on_ground = on_ground.map_or(String::new(), |(_, free)| format!(" The ground has {free} free."));
    ui.label(format!("{} accepted, {} rejected.{on_ground}", board.arrows.len(), board.rejected.len()));
    if let Some(DenseError { objects, dor, .. }) = game.dense_error.as_ref().filter(|error| error.board == position) {
        let body = sketch.dimension.displacements();
        let text = format!(
            "The Dense algorithm goes wrong here, and stops. It wants {body} pebbles left on {}, whose dor is {dor}.",
            names(sketch, objects)
        );
        card(ui, None, |ui| ui.label(printable(&text)));
    }
}

fn lay_out(bench: &mut Workbench, board: &Board) {
    let sketch = &bench.analysis.sketch;
    let accepted = board.arrows.iter().map(|arrow| Item::Constraint(arrow.constraint));
    bench.overlay.only = Some(accepted.chain(sketch.object_ids().map(Item::Object)).collect());
    bench.overlay.bands = board.components.iter().filter(|set| set.len() > 2).cloned().collect();
    bench.overlay.lit.extend(board.trial.iter().map(|trial| Item::Constraint(trial.constraint)));
    bench.overlay.board = Some(board.clone());
}

impl Pebbles {
    pub fn show(&mut self, ui: &mut Ui, bench: &mut Workbench, hides_searches: &mut bool) {
        let analysis = bench.analysis.clone();
        let sketch = &bench.analysis.sketch;
        if sketch.objects.len() > MOST_COMPARED || sketch.constraints.len() > MOST_CONSTRAINTS {
            ui.weak(format!("It is played for up to {MOST_COMPARED} objects and {MOST_CONSTRAINTS} constraints."));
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
        let shown: Vec<usize> =
            (0..game.boards.len()).filter(|&at| !*hides_searches || is_outcome(&game.boards[at])).collect();
        let mut step = shown.partition_point(|&at| at < self.position);
        stepper(ui, "step", &mut step, shown.len() - 1);
        self.position = shown[step];
        describe(ui, bench, game, self.position);
        ui.checkbox(hides_searches, "Skip the searches");
        ui.weak("Click a faint bar to play it next.");
        lay_out(bench, &game.boards[self.position]);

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
