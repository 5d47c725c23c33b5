//! The boards of the pebble game.

use super::Caption;
use crate::engine::analysis::Analysis;
use crate::engine::analysis::words::{self, count};
use crate::engine::structural::MOST_COMPARED;
use crate::engine::structural::game::{Board, DenseError, Game, Move, Trial};
use crate::model::sketch::{Captions, Item, ObjectId, Sketch};
use crate::scene::Overlay;

const MOST_CONSTRAINTS: usize = 200;
const MOST_NAMED: usize = 10;

/// Why it is not played, if the sketch is too large.
pub fn refusal(sketch: &Sketch) -> Option<String> {
    (sketch.objects.len() > MOST_COMPARED || sketch.constraints.len() > MOST_CONSTRAINTS)
        .then(|| format!("It is played for up to {MOST_COMPARED} objects and {MOST_CONSTRAINTS} constraints."))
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

fn ending(board: &Board, analysis: &Analysis) -> String {
    let rigidity = &analysis.rigidity;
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

/// The indices of the boards that are stepped through.
pub fn shown(game: &Game, hides_searches: bool) -> Vec<usize> {
    let is_outcome =
        |board: &Board| matches!(board.last_move, Move::Start | Move::Accept { .. } | Move::Reject { .. } | Move::End);
    (0..game.boards.len()).filter(|&at| !hides_searches || is_outcome(&game.boards[at])).collect()
}

/// If the Dense algorithm goes wrong at this board.
pub fn dense_error(sketch: &Sketch, game: &Game, position: usize) -> Option<String> {
    let DenseError { objects, dor, .. } = game.dense_error.as_ref().filter(|error| error.board == position)?;
    let (body, own) = (sketch.dimension.displacements(), names(sketch, objects));
    Some(format!(
        "The Dense algorithm goes wrong here, and stops. It wants {body} pebbles left on {own}, whose dor is {dor}."
    ))
}

pub fn show(analysis: &Analysis, captions: Captions, board: &Board, overlay: &mut Overlay) -> Caption {
    let sketch = &analysis.sketch;
    let accepted = board.arrows.iter().map(|arrow| Item::Constraint(arrow.constraint));
    overlay.only = Some(accepted.chain(sketch.object_ids().map(Item::Object)).collect());
    overlay.bands = board.components.iter().filter(|set| set.len() > 2).cloned().collect();
    overlay.lit.extend(board.trial.iter().map(|trial| Item::Constraint(trial.constraint)));
    overlay.board = Some(board.clone());
    let text = match &board.trial {
        Some(trial) => of_trial(sketch, &board.last_move, trial),
        None if board.last_move == Move::End => ending(board, analysis),
        None => "Each object has a pebble for each of its freedoms.".into(),
    };
    Caption { heading: heading(captions, board), text }
}
