//! From a sketch to its verdicts, and advice on what to change.

pub mod advice;
mod bodies;
mod changes;
mod conflict;
pub mod curves;
pub mod drive;
mod framework;
mod goal;
pub mod motion;
mod moving;
mod position;
pub mod proposal;
pub mod repair;
mod report;
mod revision;
mod rigidity;
mod subset;
#[cfg(test)]
mod tests;
mod trembling;
pub mod words;

pub use bodies::{Bodies, RigidSet, relations_inside};
pub use conflict::{Conflict, Miss};
pub use framework::GlobalRigidity;
pub use goal::{CheckReport, GoalReport};
pub use position::Position;
pub use report::{
    Cluster, ConflictReport, Dimensions, MissReport, NearlySpecial, PositionReport, Report, Status, Structural,
    Witnessed,
};
pub use rigidity::Rigidity;
pub use subset::Subset;

use crate::engine::equations::{Relation, System};
use crate::engine::position::Screening;
use crate::engine::position::leeway::{Leeway, SPARE_SAMPLES};
use crate::engine::solve::Outcome;
use crate::engine::witness::{Model, model};
use crate::model::geometry::Pose;
use crate::model::sketch::{Constraint, ConstraintId, ObjectId, Sketch};
use crate::numeric::{cancel, watch};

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
        watch::stage("Solving");
        let model = model(sketch);
        Self::of_model(sketch, model, None)
    }

    /// `unsolved` are the relations of the parts that may not be met, if that is known.
    fn of_model(sketch: &mut Sketch, Model { mut system, notices }: Model, unsolved: Option<&[Relation]>) -> Self {
        let mut poses = sketch.poses();
        let mut outcome =
            crate::engine::solve::solve_with_grounds(&system, unsolved.unwrap_or(&system.relations), &mut poses);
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

    /// Whether these values lose rank against typical ones. Most drawings need no witness to tell.
    pub fn is_singular(&self, sketch: &Sketch) -> bool {
        let poses = sketch.poses();
        let witness = std::cell::LazyCell::new(|| crate::engine::witness::find(&self.system, &poses));
        let typical = |part: &[Relation]| witness.study(part).redundancy();
        self.screening(&poses)
            .is_some_and(|screening| screening.special_parts(&self.system, &poses, typical).next().is_some())
    }

    fn screening(&self, poses: &[Pose<f64>]) -> Option<Screening> {
        self.outcome.is_satisfied().then(|| Screening::of(&self.system, &self.system.relations, poses))
    }
}

/// A solved sketch and everything that is said about it.
#[derive(Clone)]
pub struct Analysis {
    pub sketch: Sketch,
    pub solved: Solved,
    pub rigidity: Rigidity,
    /// `None` if the values are not met.
    pub position: Option<Position>,
}

impl Analysis {
    pub fn new(mut sketch: Sketch) -> Self {
        let solved = Solved::new(&mut sketch);
        Self::of_solved(sketch, solved)
    }

    fn of_solved(sketch: Sketch, solved: Solved) -> Self {
        let poses = sketch.poses();
        watch::stage("Finding the rank and the clusters");
        let verdicts = || Rigidity::new(&solved.system, &poses);
        let screen = || solved.screening(&poses);
        let (rigidity, screening) = if sketch.objects.len() < WORTH_A_THREAD {
            (verdicts(), screen())
        } else {
            cancel::beside(verdicts, screen)
        };
        watch::stage("Checking the position");
        let position = screening.map(|screening| Position::new(&rigidity, &solved.system, &poses, screening));
        watch::stage("Working out the answer");
        Self { sketch, solved, rigidity, position }
    }

    /// With the position found anew, for a drawing that was moved without a change to its constraints.
    pub fn repositioned(&self) -> Self {
        let poses = self.sketch.poses();
        let find = |screening| Position::new(&self.rigidity, &self.solved.system, &poses, screening);
        Self { position: self.solved.screening(&poses).map(find), ..self.clone() }
    }

    /// Against typical values.
    pub fn lost_rank(&self) -> usize {
        self.position.as_ref().map_or(0, |position| position.lost_rank)
    }

    fn leeway(&self) -> Option<&Leeway> {
        let find = || Leeway::new(&self.solved.system, &self.sketch.poses(), SPARE_SAMPLES).into();
        Some(self.position.as_ref()?.leeway.get_or_init(|| cancel::shielded(find)))
    }

    /// The clusters that are true of the drawing.
    pub fn bodies(&self) -> &Bodies {
        self.position.as_ref().and_then(|position| position.bodies.as_ref()).unwrap_or(&self.rigidity.bodies)
    }

    /// The first-order motions of the drawing.
    pub fn flexes(&self) -> usize {
        self.position.as_ref().map_or(self.rigidity.flexes, |position| position.flexes)
    }

    /// Its real motions.
    pub fn motions(&self) -> usize {
        self.position.as_ref().map_or(self.rigidity.flexes, |position| position.motions)
    }

    /// The objects that give a little within their cluster.
    pub fn shaky(&self) -> &[ObjectId] {
        self.position.as_ref().map_or(&[], |position| &position.shaky)
    }
}
