//! Moves the drawing to meet the values, drags it, and follows its motions.

mod attempt;
mod conflict;
mod drag;
mod grounds;
mod motion;
mod nearest;
mod newton;
mod part;
mod pursuit;
mod spectrum;
mod step;
mod stress;
mod sweep;
#[cfg(test)]
mod tests;

pub use conflict::Clash;
pub use drag::Drag;
pub use motion::{Flexes, Path, Still};
pub use part::{Part, apart, extent};
pub use pursuit::{Coordinate, Pursuit};
pub use spectrum::singular_values;
pub use step::{Step, add_scaled, dot, largest, scaled, step_between, stepped};
pub use stress::bar_forces;
pub use sweep::{End, Motor, Sweep, sweep};

use crate::engine::equations::{Relation, System};
use crate::model::geometry::Pose;
use crate::model::sketch::ConstraintId;
use crate::numeric::Watch;
use rustc_hash::FxHashSet;

/// After this many conflicts in one part, the small ones among the rest are sought all at once.
const CONFLICTS_BEFORE_A_SWEEP: usize = 3;
/// Each nearest length is checked by a solve of its part, so they are sought while conflicts times objects are below this.
const MOST_WORK_ON_LENGTHS: usize = 20_000;

#[derive(Clone, Debug, Default)]
pub struct Outcome {
    pub clashes: Vec<Clash>,
    /// The members of conflicts that were let go so that the rest could be met. Sorted.
    pub unmet: Vec<ConstraintId>,
}

impl Outcome {
    pub fn is_satisfied(&self) -> bool {
        self.unmet.is_empty()
    }

    /// Notes that each of these is not met after all.
    pub fn let_go(&mut self, mut constraints: Vec<ConstraintId>) {
        constraints.retain(|id| self.unmet.binary_search(id).is_err());
        self.clashes.extend(constraints.iter().map(|&id| Clash::unexplained(id)));
        self.unmet.extend(constraints);
        self.unmet.sort_unstable();
    }

    /// The relations that the drawing meets.
    pub fn met(&self, relations: &[Relation]) -> Vec<Relation> {
        relations.iter().filter(|relation| self.unmet.binary_search(&relation.constraint).is_err()).copied().collect()
    }
}

/// How much is found out about each clash.
#[derive(Clone, Copy, PartialEq)]
pub enum Detail {
    Members,
    /// Also whether it is certain, and the nearest length. Both take further solves, and only people need them.
    Grounds,
}

/// Meets as many of the part's relations as it can. Gives the poses, and what had to be let go.
fn solve_part(part: &Part, detail: Detail) -> (Vec<Pose<f64>>, Vec<Clash>) {
    let mut active = part.system.relations.clone();
    let mut clashes: Vec<Clash> = Vec::new();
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
        // Ends alone can always be met, so this is a drawing beyond the solver's range, with nothing to let go.
        if active.iter().all(|relation| relation.constraint.is_of_end()) {
            break part.drawn.clone();
        }
        let mut found =
            if clashes.len() == CONFLICTS_BEFORE_A_SWEEP { conflict::sweep(part, &active) } else { Vec::new() };
        if found.is_empty() {
            found.push(conflict::find(part, &active, &attempt.poses));
        }
        let let_go: FxHashSet<ConstraintId> = found.iter().flat_map(|clash| &clash.let_go).copied().collect();
        active.retain(|relation| !let_go.contains(&relation.constraint));
        clashes.extend(found);
    };
    if detail == Detail::Grounds && !part.watch.has_stopped() {
        for (index, clash) in clashes.iter_mut().enumerate() {
            clash.is_certain = part.narrowed(&clash.relations).fails_from_everywhere();
            if index < MOST_WORK_ON_LENGTHS / poses.len() {
                clash.nearest_length = part.nearest_length(clash, &active, &poses);
            }
        }
    }
    (poses, clashes)
}

impl Part {
    /// Moves the part's objects among `poses` as little as will meet its relations, and says whether it had to try.
    pub fn solve(&self, poses: &mut [Pose<f64>], detail: Detail, outcome: &mut Outcome) -> bool {
        if self.meets(&self.system.relations, &self.drawn) {
            return false;
        }
        let (solved, clashes) = solve_part(self, detail);
        self.write_back(&solved, poses);
        outcome.unmet.extend(clashes.iter().flat_map(|clash| &clash.let_go));
        outcome.unmet.sort_unstable();
        outcome.clashes.extend(clashes);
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
