//! From a sketch to its verdicts, and advice on what to change.

pub mod advice;
mod bodies;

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
use crate::engine::solve::{Detail, Outcome, Part, extent};
use crate::engine::witness::{Model, model};
use crate::model::geometry::Pose;
use crate::model::sketch::{Constraint, ConstraintId, ObjectId, Sketch};
use crate::numeric::Watch;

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
    pub fn new(sketch: &mut Sketch, watch: &Watch) -> Self {
        watch.stage("Solving");
        let Model { mut system, notices } = model(sketch, watch);
        let mut poses = sketch.poses();
        let mut outcome = Outcome::default();
        for relations in system.connected_parts(&system.relations, false) {
            Part::new(&system, &relations, &poses, extent(&poses), watch).solve(
                &mut poses,
                Detail::Grounds,
                &mut outcome,
            );
        }
        sketch.set_poses(&poses);
        if sketch.has_reversed_segment() {
            // Sides and senses were read from directions that no longer hold.
            outcome.let_go(angles_turned_round(sketch));
            system = model(sketch, watch).system;
            poses = sketch.poses();
            sketch.set_poses(&poses);
        }
        sketch.update_references();
        let conflicts = outcome.clashes.iter().map(|clash| Conflict::new(sketch, &system, &poses, clash)).collect();
        Self { system, outcome, conflicts, notices }
    }

    /// Whether these values lose rank against typical ones. Most drawings need no witness to tell.
    pub fn is_singular(&self, sketch: &Sketch, watch: &Watch) -> bool {
        let poses = sketch.poses();
        let witness =
            std::cell::LazyCell::new(|| crate::engine::witness::find(self.system.clone(), poses.clone(), watch));
        let typical = |part: &[Relation]| witness.study(part, watch).redundancy();
        self.screening(&poses, watch)
            .is_some_and(|screening| screening.special_parts(&self.system, &poses, typical).next().is_some())
    }

    fn screening(&self, poses: &[Pose<f64>], watch: &Watch) -> Option<Screening> {
        self.outcome.is_satisfied().then(|| Screening::of(&self.system, &self.system.relations, poses, watch))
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
    pub fn new(mut sketch: Sketch, watch: &Watch) -> Self {
        let solved = Solved::new(&mut sketch, watch);
        let poses = sketch.poses();
        watch.stage("Finding the rank and the clusters");
        let rigidity = Rigidity::new(&solved.system, &poses, watch);
        watch.stage("Checking the position");
        let find = |screening| Position::new(&rigidity, &solved.system, &poses, screening, watch);
        let position = solved.screening(&poses, watch).map(find);
        watch.stage("Working out the answer");
        Self { sketch, solved, rigidity, position }
    }

    /// With the position found anew, for a drawing that was moved without a change to its constraints.
    pub fn repositioned(&self, watch: &Watch) -> Self {
        let poses = self.sketch.poses();
        let find = |screening| Position::new(&self.rigidity, &self.solved.system, &poses, screening, watch);
        Self { position: self.solved.screening(&poses, watch).map(find), ..self.clone() }
    }

    /// Against typical values.
    pub fn lost_rank(&self) -> usize {
        self.position.as_ref().map_or(0, |position| position.lost_rank)
    }

    fn leeway(&self, watch: &Watch) -> Option<std::sync::Arc<Leeway>> {
        let find = || Leeway::new(&self.solved.system, &self.sketch.poses(), SPARE_SAMPLES, watch).into();
        Some(watch.kept(&self.position.as_ref()?.leeway, find))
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
