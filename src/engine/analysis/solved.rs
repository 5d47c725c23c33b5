//! Solving a sketch, one connected component at a time.

use super::Conflict;
use rustc_hash::FxBuildHasher;
use std::hash::BuildHasher;

use crate::engine::equations::{Scope, System};
use crate::engine::position::Screening;
use crate::engine::solve::{Outcome, Part};
use crate::engine::witness::{Family, Model, model};
use crate::model::geometry::Pose;
use crate::model::sketch::{ObjectId, Sketch};
use crate::numeric::{SymbolicFactors, Watch};
use std::sync::Arc;

/// One component's equations, and what solving them found.
pub struct Component {
    pub system: Arc<System>,
    pub poses: Vec<Pose<f64>>,
    pub outcome: Outcome,
    conflicts: Vec<Conflict>,
    /// The segments whose ends have passed each other.
    reversed: Vec<ObjectId>,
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
        let drawn = poses.clone();
        let mut part = part_of(&system, &poses);
        let mut outcome = Outcome::default();
        let has_moved = part.solve(&mut poses, Some(sketch), &mut outcome);
        scope.set_poses(sketch, &poses);
        let mut reversed: Vec<ObjectId> =
            scope.objects.iter().copied().filter(|&id| has_moved && sketch.is_reversed(id)).collect();
        if has_moved {
            if !reversed.is_empty() {
                // An edge of an outline that crossed itself may be coming back.
                let mut before = sketch.clone();
                scope.set_poses(&mut before, &drawn);
                if before.tangled_edges(&[]).iter().any(|id| scope.objects.binary_search(id).is_ok()) {
                    reversed.clear();
                }
                // Sides and orientations were read from directions that no longer hold.

                system = model(sketch, scope, watch).system;
                scope.set_poses(sketch, &scope.poses(sketch));
            }
            poses = scope.poses(sketch);
            part = part_of(&system, &poses);
        }
        let conflicts =
            outcome.conflict_sets.iter().map(|conflict| Conflict::new(sketch, &system, &poses, conflict)).collect();
        (Self { system: Arc::new(system), poses, outcome, conflicts, reversed, symbolic }, part)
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

    /// Whether a later state of the sketch can meet all its constraints, but for those that were unmet here.
    pub(super) fn can_go_on_to(&self, mut later: Sketch, watch: &Watch) -> bool {
        Scope::components(&later).into_iter().all(|mut scope| {
            let system = model(&mut later, &mut scope, watch).system;
            let system = system.with_relations(self.outcome.met(&system.relations));
            Part::whole(&system, &scope.poses(&later), watch).can_be_met(&later)
        })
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

    /// The edges of outlines that cross themselves, and those that solving reversed. Sorted.
    pub fn tangled_edges(&self, sketch: &Sketch) -> Vec<ObjectId> {
        let mut reversed: Vec<ObjectId> = self.components.iter().flat_map(|one| &one.reversed).copied().collect();
        reversed.sort_unstable();
        sketch.tangled_edges(&reversed)
    }

    /// The warning about them, if there are any.
    pub fn tangle(&self, sketch: &Sketch) -> Option<String> {
        super::words::tangle(&self.tangled_edges(sketch).iter().map(|&id| sketch.name(id)).collect::<Vec<_>>())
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
