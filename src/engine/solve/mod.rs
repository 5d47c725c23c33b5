//! Moves the drawing to meet the values, drags it, and follows its motions.

mod attempt;
mod conflict;
mod corrector;
mod drag;
mod evidence;
mod motion;
mod nearest;
mod newton;
mod part;
mod spectrum;
mod step;
mod stress;
mod sweep;
#[cfg(test)]
mod tests;

pub use conflict::ConflictSet;
pub use corrector::{Coordinate, Corrector};
pub use drag::Drag;
pub use motion::{Flexes, Path, Still};
pub use part::{Part, apart, extent};
pub use spectrum::singular_values;
pub use step::{Step, add_scaled, dot, largest, scaled, step_between, stepped};
pub use stress::bar_forces;
pub use sweep::{End, Motor, MotorSweep, sweep};

use crate::engine::equations::{Relation, System};
use crate::model::geometry::Pose;
use crate::model::sketch::ConstraintId;
use crate::numeric::Watch;
use rustc_hash::FxHashSet;

/// After this many conflicts in one part, the small ones among the rest are sought all at once.
const CONFLICTS_BEFORE_LOCAL_SEARCH: usize = 3;
/// Each nearest length is checked by a solve of its part, so they are sought while conflicts times objects are below this.
const MOST_WORK_ON_LENGTHS: usize = 20_000;

#[derive(Clone, Debug, Default)]
pub struct Outcome {
    pub conflict_sets: Vec<ConflictSet>,
    /// The members of conflicts that were relaxed so that the rest could be met. Sorted.
    pub unmet: Vec<ConstraintId>,
}

impl Outcome {
    pub fn is_satisfied(&self) -> bool {
        self.unmet.is_empty()
    }

    /// Notes that each of these is not met after all.
    pub fn relax(&mut self, mut constraints: Vec<ConstraintId>) {
        constraints.retain(|id| self.unmet.binary_search(id).is_err());
        self.conflict_sets.extend(constraints.iter().map(|&id| ConflictSet::unexplained(id)));
        self.unmet.extend(constraints);
        self.unmet.sort_unstable();
    }

    /// The relations that the drawing meets.
    pub fn met(&self, relations: &[Relation]) -> Vec<Relation> {
        relations.iter().filter(|relation| self.unmet.binary_search(&relation.constraint).is_err()).copied().collect()
    }
}

/// How much is found out about each conflict.
#[derive(Clone, Copy, PartialEq)]
pub enum Detail {
    Members,
    /// Also whether it is certain, and the nearest length. Both take further solves, and only people need them.
    Evidence,
}

/// Meets as many of the part's relations as it can. Gives the poses, and what had to be relaxed.
fn solve_part(part: &Part, detail: Detail) -> (Vec<Pose<f64>>, Vec<ConflictSet>) {
    let mut active = part.system.relations.clone();
    let mut conflict_sets: Vec<ConflictSet> = Vec::new();
    let poses = loop {
        if part.meets(&active, &part.drawn) || part.watch.has_stopped() {
            break part.drawn.clone();
        }
        let mut attempt = part.attempt(&active);
        if attempt.met {
            part.slide_to_nearest(&active, &mut attempt.poses);
            // A pin that crept by a rounding would give a taut chain some slack.
            let mut pinned = attempt.poses.clone();
            part.restore_pinned(&active, &mut pinned);
            if part.meets(&active, &pinned) {
                break pinned;
            }
            break attempt.poses;
        }
        // Ends alone can always be met, so this is a drawing beyond the solver's range, with nothing to relax.
        if active.iter().all(|relation| relation.constraint.is_of_end()) {
            break part.drawn.clone();
        }
        let mut found = if conflict_sets.len() == CONFLICTS_BEFORE_LOCAL_SEARCH {
            conflict::find_local(part, &active)
        } else {
            Vec::new()
        };
        if found.is_empty() {
            found.push(conflict::find(part, &active, &attempt.poses));
        }
        let relaxed: FxHashSet<ConstraintId> = found.iter().flat_map(|conflict| &conflict.relaxed).copied().collect();
        active.retain(|relation| !relaxed.contains(&relation.constraint));
        conflict_sets.extend(found);
    };
    if detail == Detail::Evidence && !part.watch.has_stopped() {
        for (index, conflict) in conflict_sets.iter_mut().enumerate() {
            conflict.is_certain = part.narrowed(&conflict.relations).fails_from_everywhere();
            if index < MOST_WORK_ON_LENGTHS / poses.len() {
                conflict.nearest_length = part.nearest_length(conflict, &active, &poses);
            }
        }
    }
    (poses, conflict_sets)
}

impl Part {
    /// Moves the part's objects among `poses` as little as will meet its relations, and says whether it had to try.
    pub fn solve(&self, poses: &mut [Pose<f64>], detail: Detail, outcome: &mut Outcome) -> bool {
        if self.meets(&self.system.relations, &self.drawn) {
            return false;
        }
        let (solved, conflict_sets) = solve_part(self, detail);
        self.write_back(&solved, poses);
        outcome.unmet.extend(conflict_sets.iter().flat_map(|conflict| &conflict.relaxed));
        outcome.unmet.sort_unstable();
        outcome.conflict_sets.extend(conflict_sets);
        true
    }
}

/// Moves `poses` as little as will meet the relations. Each connected part is solved by itself.
pub fn solve(system: &System, relations: &[Relation], poses: &mut [Pose<f64>], watch: &Watch) -> Outcome {
    let mut outcome = Outcome::default();
    let size = extent(poses);
    for relations in system.connected_parts(relations, false) {
        Part::new(system, &relations, poses, size, watch).solve(poses, Detail::Members, &mut outcome);
    }
    outcome
}
