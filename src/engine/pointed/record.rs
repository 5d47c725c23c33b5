//! The spiral walk, kept move by move so that it can be stepped through.

use super::expansion::hull_gap;
use super::spiral::WalkStep;
use super::{Framework, Obstacle};
use crate::model::sketch::{ConstraintId, ObjectId, Sketch};

pub enum Move {
    Along(ConstraintId),
    /// The last `bars` that were walked bound this region.
    Cut {
        bars: usize,
        region: Vec<ObjectId>,
    },
    /// Regions had to be joined to get the components.
    Join {
        components: usize,
    },
}

pub struct RecordedWalk {
    pub moves: Vec<Move>,
    /// Whether the framework is a pseudo-triangulation.
    pub is_complete: bool,
    /// The one bar that it lacks to be one, if that is on its hull.
    pub missing_hull_edge: Option<[ObjectId; 2]>,
}

impl RecordedWalk {
    pub fn of(sketch: &Sketch) -> Result<Self, Obstacle> {
        let framework = Framework::new(sketch)?;
        let mut moves = Vec::new();
        let components = framework.rigid_components(&mut |step| {
            moves.push(match step {
                WalkStep::Along(bar) => Move::Along(bar),
                WalkStep::Cut { bars, region } => Move::Cut { bars, region: framework.ids_of(region) },
            });
        });
        if moves.iter().filter(|step| matches!(step, Move::Cut { .. })).count() > components.len() {
            moves.push(Move::Join { components: components.len() });
        }
        let missing_hull_edge = hull_gap(&framework).map(|ends| ends.map(|end| framework.ids[end]));
        Ok(Self { moves, is_complete: framework.is_pseudo_triangulation(), missing_hull_edge })
    }
}
