//! Solving a sketch, one connected component at a time.

use super::Conflict;
use rustc_hash::FxBuildHasher;
use std::hash::BuildHasher;

use crate::engine::equations::{Scope, System};
use crate::engine::position::Screening;
use crate::engine::solve::{Detail, Outcome, Part};
use crate::engine::witness::{Family, Model, model};
use crate::model::geometry::Pose;
use crate::model::sketch::{Constraint, ConstraintId, Sketch};
use crate::numeric::{SymbolicFactors, Watch};
use std::sync::Arc;

/// One component's equations, and what solving them found.
pub struct Component {
    pub system: Arc<System>,
    pub poses: Vec<Pose<f64>>,
    pub outcome: Outcome,
    conflicts: Vec<Conflict>,
    pub symbolic: SymbolicFactors,
}

/// The same of a whole sketch.
#[derive(Clone)]
pub struct Solved {
    pub system: Arc<System>,
    pub outcome: Outcome,
    pub conflicts: Vec<Conflict>,
    pub notices: Vec<String>,
    components: Vec<Arc<Component>>,
}

/// The angles that the solver met with one segment's ends the wrong way round, and that are half a turn off.
fn angles_turned_round(sketch: &Sketch, scope: &Scope) -> Vec<ConstraintId> {
    let is_turned_round = |constraint: &Constraint| {
        let lines = constraint.objects();
        // An angle to a plane's face is blind to direction.
        constraint.is_stated_angle()
            && sketch.kind(lines[0]) == sketch.kind(lines[1])
            && sketch.is_reversed(lines[0]) != sketch.is_reversed(lines[1])
            && constraint.gauge().is_some_and(|gauge| sketch.reading(gauge) != gauge.measure.value)
    };
    scope.stated(sketch).filter(|(_, constraint)| is_turned_round(constraint)).map(|(id, _)| id).collect()
}

impl Component {
    /// Moves the scope's objects to meet their values, after appending any `Parallel` that a distance needs. Also
    /// gives the solved drawing in the solver's units.
    pub fn solve(
        sketch: &mut Sketch,
        scope: &mut Scope,
        symbolic: SymbolicFactors,
        all_notices: &mut Vec<String>,
        watch: &Watch,
    ) -> (Self, Part) {
        let Model { mut system, notices } = model(sketch, scope, watch);
        all_notices.extend(notices);
        let part_of = |system: &System, poses: &[Pose<f64>]| Part {
            symbolic: symbolic.clone(),
            ..Part::whole(system, poses, watch)
        };
        let mut poses = scope.poses(sketch);
        let mut part = part_of(&system, &poses);
        let mut outcome = Outcome::default();
        let has_moved = part.solve(&mut poses, Detail::Evidence, &mut outcome);
        scope.set_poses(sketch, &poses);
        if has_moved {
            if scope.objects.iter().any(|&id| sketch.is_reversed(id)) {
                // Sides and orientations were read from directions that no longer hold.
                outcome.relax(angles_turned_round(sketch, scope));
                system = model(sketch, scope, watch).system;
                scope.set_poses(sketch, &scope.poses(sketch));
            }
            poses = scope.poses(sketch);
            part = part_of(&system, &poses);
        }
        let conflicts =
            outcome.conflict_sets.iter().map(|conflict| Conflict::new(sketch, &system, &poses, conflict)).collect();
        (Self { system: Arc::new(system), poses, outcome, conflicts, symbolic }, part)
    }

    /// The least of its names, so that no other component has a say in its random numbers, and none has the same.
    pub fn seed(&self, sketch: &Sketch) -> u64 {
        FxBuildHasher.hash_one(self.system.objects().map(|node| sketch.name(self.system.id(node))).min())
    }

    pub fn family(&self, sketch: &Sketch, watch: &Watch) -> Family {
        match self.outcome.is_satisfied() {
            true => Family::of_solved(&self.system, self.poses.clone(), self.seed(sketch)),
            false => Family::nearest(&self.system, self.poses.clone(), self.seed(sketch), watch),
        }
    }

    /// `None` if the values are not met. `typical` gives the redundancy at the witness.
    pub fn screening(&self, part: Part, typical: impl FnOnce() -> usize) -> Option<Screening> {
        let Self { system, poses, .. } = self;
        let is_exact = || system.relations.iter().all(|relation| system.error(relation, poses, poses) == 0.0);
        self.outcome.is_satisfied().then(|| Screening::of(part, typical, is_exact))
    }
}

impl Solved {
    pub fn new(sketch: &mut Sketch, watch: &Watch) -> Self {
        watch.stage("Solving");
        let mut notices = Vec::new();
        let scopes = Scope::components(sketch);
        let solve = |mut scope| Component::solve(sketch, &mut scope, Default::default(), &mut notices, watch).0.into();
        let components = scopes.into_iter().map(solve).collect();
        Self::of_components(sketch, components, notices)
    }

    pub(super) fn of_components(sketch: &mut Sketch, components: Vec<Arc<Component>>, notices: Vec<String>) -> Self {
        sketch.update_references();
        let mut outcome = Outcome::default();
        let mut conflicts = Vec::new();
        for component in &components {
            outcome.unmet.extend(&component.outcome.unmet);
            conflicts.extend_from_slice(&component.conflicts);
        }
        outcome.unmet.sort_unstable();
        let system = System::of_components(sketch, components.iter().map(|component| &*component.system));
        Self { system: Arc::new(system), outcome, conflicts, notices, components }
    }

    /// Whether these values lose rank against typical ones.
    pub fn is_singular(&self, sketch: &Sketch, watch: &Watch) -> bool {
        let is_special = |component: &Arc<Component>| {
            let Component { system, poses, .. } = &**component;
            let witness = || component.family(sketch, watch).witness(system, watch);
            let typical = || witness().rank_info(&system.relations, watch).redundancy();
            let screening = component.screening(Part::whole(system, poses, watch), typical);
            screening.is_some_and(|screening| screening.special.is_some())
        };
        self.outcome.is_satisfied() && self.components.iter().any(is_special)
    }
}
