//! The spiral walk, and the carpenter's rule.

use super::Caption;
use crate::engine::analysis::words;
use crate::engine::pointed::{Alignment, Move, Outcome, RecordedWalk, Unfolding};
use crate::model::sketch::{Item, ObjectId, Sketch};
use crate::scene::{Overlay, with_inner_constraints};
use std::sync::Arc;

/// After so many of its moves.
pub fn show_walk(sketch: &Sketch, walk: &RecordedWalk, position: usize, overlay: &mut Overlay) -> Caption {
    let text = match position.checked_sub(1).map(|last| &walk.moves[last]) {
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

    let mut cut = rustc_hash::FxHashSet::<Item>::default();
    for (index, step) in walk.moves[..position].iter().enumerate() {
        match step {
            Move::Along(bar) => overlay.walked.push(*bar),
            Move::Cut { bars, region } => {
                overlay.walked.truncate(overlay.walked.len() - bars);
                if index + 1 == position {
                    overlay.light_objects(sketch, region);
                } else if sketch.objects.len() <= 500 {
                    cut.extend(with_inner_constraints(sketch, region));
                }
            }
            Move::Join { .. } => {}
        }
    }
    if (1..walk.moves.len()).contains(&position) {
        overlay.only =
            Some(sketch.bars().map(|bar| Item::Constraint(bar.0)).filter(|bar| !cut.contains(bar)).collect());
    }
    Caption { heading: "Spiral walk".into(), text }
}

/// What it is once it is unfolded.
pub fn unfolded(unfolding: &Unfolding) -> &'static str {
    if unfolding.chain.is_closed { "The polygon is convex" } else { "The chain is straight" }
}

/// What happens at the end of a phase, and what is done about it.
pub fn alignment(sketch: &Sketch, Alignment { joint, between: [a, b], outcome }: Alignment) -> String {
    let [joint, a, b] = [joint, a, b].map(|id| sketch.name(id));
    let remedy = match outcome {
        Outcome::Frozen => "Both bars are the chain's own, so that joint is frozen straight.".into(),
        Outcome::Flipped([from, to]) => {
            format!("The helper {}–{} is flipped, to keep it pointed.", sketch.name(from), sketch.name(to))
        }
        Outcome::NewGap => "That changes the hull, so another edge becomes the gap.".into(),
    };
    format!("{joint} comes into line between {a} and {b}. {remedy}")
}

pub fn show_unfolding(sketch: &Sketch, unfolding: &Arc<Unfolding>, frame: usize, overlay: &mut Overlay) -> Caption {
    overlay.unfolding = Some((unfolding.clone(), frame));
    let Some(phase) = unfolding.phase_at(frame) else {
        return Caption { heading: unfolded(unfolding).into(), text: "There is nothing to unfold.".into() };
    };
    let gap = |[a, b]: [ObjectId; 2]| format!("{}–{}", sketch.name(a), sketch.name(b));
    let number = unfolding.phases.partition_point(|earlier| earlier.frames.end <= frame) + 1;
    let heading = format!("Phase {number} of {}", unfolding.phases.len());
    match frame {
        0 => {
            let text = format!(
                "Helpers complete it to a pseudo-triangulation. Without its hull edge {}, that has one motion.",
                gap(phase.gap)
            );
            Caption { heading: "The start".into(), text }
        }
        _ if frame + 1 == unfolding.frames.len() => {
            let text = format!(
                "That took {}. Every bar kept its length, and no two points came closer.",
                words::count(number, "phase")
            );
            Caption { heading: unfolded(unfolding).into(), text }
        }
        _ if frame + 1 == phase.frames.end => Caption { heading, text: alignment(sketch, phase.end) },
        _ => Caption { heading, text: format!("The gap {} widens, and no two points come closer.", gap(phase.gap)) },
    }
}
