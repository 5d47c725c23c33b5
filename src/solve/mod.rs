//! Moves the drawing to meet the values, drags it, and follows its motions.

mod attempt;
mod conflict;
mod drag;
#[cfg(any(test, feature = "gui"))]
mod motion;
mod nearest;
mod newton;
mod part;
mod singular;
mod step;
#[cfg(any(test, feature = "gui"))]
mod stress;
#[cfg(test)]
mod tests;

pub use drag::Drag;
#[cfg(any(test, feature = "gui"))]
pub use motion::{Flexes, Path, Still};
pub use part::{Part, extent};
pub use singular::is_singular;
#[cfg(feature = "gui")]
pub use singular::singular_values;
#[cfg(any(test, feature = "gui"))]
pub use stress::bar_forces;

use crate::equations::{Relation, System};
use crate::geometry::Pose;
use crate::sketch::ConstraintId;

/// Past this many conflicts in one connected part, the part is left as drawn.
const MOST_CONFLICTS: usize = 24;

#[derive(Clone, Debug, Default)]
pub struct Outcome {
    /// Each is a set of constraints that cannot hold together.
    pub conflicts: Vec<Vec<ConstraintId>>,
    /// The members of conflicts that were let go so that the rest could be met. Sorted.
    pub unmet: Vec<ConstraintId>,
}

impl Outcome {
    pub fn is_satisfied(&self) -> bool {
        self.unmet.is_empty()
    }

    /// The relations that the drawing meets.
    pub fn met(&self, relations: &[Relation]) -> Vec<Relation> {
        relations.iter().filter(|relation| self.unmet.binary_search(&relation.constraint).is_err()).copied().collect()
    }
}

/// Moves `poses` as little as will meet the relations. Each connected part is solved by itself, and one that is
/// met already is not touched.
pub fn solve(system: &System, relations: &[Relation], poses: &mut [Pose<f64>]) -> Outcome {
    let mut outcome = Outcome::default();
    let size = part::extent(poses);
    for relations in system.connected_parts(relations, false) {
        let part = Part::new(system, &relations, poses, size);
        let mut active = part.system.relations.clone();
        for round in 0.. {
            if part.meets(&active, &part.drawn) || crate::cancel::requested() {
                break;
            }
            let mut attempt = part.attempt(&active);
            if attempt.met {
                part.slide_to_nearest(&active, &mut attempt.poses);
                part.write_back(&attempt.poses, poses);
                break;
            }
            let conflict = if round < MOST_CONFLICTS {
                conflict::find(&part, &active, &attempt.poses)
            } else {
                conflict::everything_violated(&part, &active)
            };
            active.retain(|relation| !conflict.let_go.contains(&relation.constraint));
            outcome.unmet.extend(conflict.let_go);
            outcome.conflicts.push(conflict.members);
        }
    }
    outcome.unmet.sort_unstable();
    outcome
}
