//! From a sketch to its verdicts, and advice on what to change.

pub mod advice;
mod conflict;
#[cfg(any(test, feature = "gui"))]
pub mod curves;
#[cfg(feature = "gui")]
pub mod motion;
#[cfg(feature = "gui")]
pub mod proposal;
#[cfg(any(test, feature = "gui"))]
pub mod repair;
mod report;
mod rigidity;
mod subset;
#[cfg(test)]
mod tests;
pub mod words;

pub use conflict::{Conflict, Miss};
pub use report::{Cluster, ConflictReport, Dimensions, MissReport, Report, Status, Structural, Witnessed};
pub use rigidity::{RigidSet, Rigidity, relations_inside};
pub use subset::Subset;

use crate::cancel;
use crate::equations::System;
use crate::sketch::{Constraint, ConstraintId, Sketch};
use crate::solve::Outcome;
use crate::witness::{Model, model};

const WORTH_A_THREAD: usize = 200;

/// What solving a sketch found.
#[derive(Clone)]
pub struct Solved {
    pub system: System,
    pub outcome: Outcome,
    pub conflicts: Vec<Conflict>,
    pub notices: Vec<String>,
}

/// The angles that the solver met with one segment's ends the wrong way round, and that are half a turn off.
fn angles_turned_round(sketch: &Sketch) -> Vec<ConstraintId> {
    let is_turned_round = |constraint: &Constraint| {
        let lines = constraint.objects();
        // An angle to a plane's face is blind to direction.
        constraint.is_stated_angle()
            && sketch.kind(lines[0]) == sketch.kind(lines[1])
            && sketch.is_reversed(lines[0]) != sketch.is_reversed(lines[1])
            && constraint.gauge().is_some_and(|gauge| sketch.reading(gauge) != gauge.measure.value)
    };
    sketch.constraints.with_ids().filter(|(_, constraint)| is_turned_round(constraint)).map(|(id, _)| id).collect()
}

impl Solved {
    /// Moves the drawing to meet its values, after appending any `Parallel` that a distance needs.
    pub fn new(sketch: &mut Sketch) -> Self {
        let Model { mut system, notices } = model(sketch);
        let mut poses = sketch.poses();
        let mut outcome = crate::solve::solve_with_grounds(&system, &system.relations, &mut poses);
        sketch.set_poses(&poses);
        if sketch.has_reversed_segment() {
            // Sides and senses were read from directions that no longer hold.
            outcome.let_go(angles_turned_round(sketch));
            system = model(sketch).system;
            poses = sketch.poses();
            sketch.set_poses(&poses);
        }
        sketch.update_references();
        let conflicts = outcome.clashes.iter().map(|clash| Conflict::new(sketch, &system, &poses, clash)).collect();
        Self { system, outcome, conflicts, notices }
    }

    pub fn is_singular(&self, sketch: &Sketch) -> bool {
        self.outcome.is_satisfied() && crate::solve::is_singular(&self.system, &self.system.relations, &sketch.poses())
    }
}

/// A solved sketch and everything that is said about it.
#[derive(Clone)]
pub struct Analysis {
    pub sketch: Sketch,
    pub solved: Solved,
    pub rigidity: Rigidity,
    pub singular: bool,
}

impl Analysis {
    pub fn new(mut sketch: Sketch) -> Self {
        let solved = Solved::new(&mut sketch);
        let verdicts = || Rigidity::new(&solved.system, &sketch.poses());
        let position = || solved.is_singular(&sketch);
        let (rigidity, singular) = if sketch.objects.len() < WORTH_A_THREAD {
            (verdicts(), position())
        } else {
            cancel::beside(verdicts, position)
        };
        Self { sketch, solved, rigidity, singular }
    }
}
