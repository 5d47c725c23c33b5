//! Meets as many of a part's relations as it can, and says which had to be given up.

use super::conflict::{ConflictSet, Search};
use super::form::Form;
use super::part::{Part, extent};
use super::path::{Attempt, Moved};
use super::schedule::Schedule;
use crate::engine::equations::{Relation, System};
use crate::model::geometry::Pose;
use crate::model::sketch::{ConstraintId, Sketch};
use crate::numeric::Watch;
use rustc_hash::FxHashSet;

/// A conflict takes solves of the whole part. Once conflicts times objects exceed this, the small ones among the rest are
/// sought all at once, and no more limits or other shapes are.
const MOST_WORK: usize = 2_000;

#[derive(Clone, Debug, Default)]
pub struct Outcome {
    pub moved: Moved,
    pub conflict_sets: Vec<ConflictSet>,
    /// The constraints that were relaxed so that the rest could be met. Sorted.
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

impl Part {
    fn keeping(&self, is_kept: impl Fn(ConstraintId) -> bool) -> Vec<Relation> {
        self.system.relations.iter().copied().filter(|relation| is_kept(relation.constraint)).collect()
    }

    /// Given a failed attempt at all, gives the poses that meet the rest, and what had to be relaxed.
    fn relax_conflicts(&self, sketch: Option<&Sketch>, attempt: &Attempt) -> (Vec<Pose<f64>>, Vec<ConflictSet>) {
        let mut poses = self.drawn.clone();
        let mut conflict_sets: Vec<ConflictSet> = Vec::new();
        let mut relaxed: FxHashSet<ConstraintId> = FxHashSet::default();
        let (mut rest, mut failed) = (self.clone(), attempt.clone());
        // Ends alone can always be met, so a drawing that fails with no more is beyond the solver's range.
        while rest.system.relations.iter().any(|one| !one.constraint.is_of_end()) && !self.watch.has_stopped() {
            let mut search = Search::new(&rest, sketch, &failed);
            let is_local = conflict_sets.len() == MOST_WORK / poses.len() + 1;
            let found = is_local.then(|| search.find_small()).filter(|found| !found.is_empty());
            for conflict in found.unwrap_or_else(|| vec![search.find()]) {
                relaxed.extend(&conflict.relaxed);
                conflict_sets.push(conflict);
            }
            rest = self.narrowed(&self.keeping(|id| !relaxed.contains(&id)));
            if rest.unmet().next().is_none() {
                break;
            }
            failed = rest.attempt(sketch);
            if failed.is_met {
                rest.write_back(&rest.slide_to_nearest(sketch, failed), &mut poses);
                break;
            }
        }
        (poses, conflict_sets)
    }

    /// Finds how far each conflict's values can go from `poses`, whether another shape meets them, and whether any can.
    fn explain(&self, sketch: &Sketch, poses: &[Pose<f64>], conflict_sets: &mut [ConflictSet], first: Attempt) {
        let relaxed: FxHashSet<ConstraintId> = conflict_sets.iter().flat_map(|one| &one.relaxed).copied().collect();
        let mut first = Some(first).filter(|_| conflict_sets.len() == 1 && poses == self.drawn);
        for (index, conflict) in conflict_sets.iter_mut().enumerate().take_while(|_| !self.watch.has_stopped()) {
            let is_member = |id: ConstraintId| conflict.members.binary_search(&id).is_ok();
            let alone = self.alone(&self.keeping(is_member), &[]);
            conflict.is_certain = alone.fails_from_everywhere(sketch);
            if index * poses.len() > MOST_WORK {
                continue;
            }
            let own =
                self.narrowed_at(&self.keeping(|id| conflict.relaxed.contains(&id) || !relaxed.contains(&id)), poses);
            let attempt = first.take().unwrap_or_else(|| own.attempt(Some(sketch)));
            let schedule = own.is_edit(Some(sketch)).then(|| Schedule::new(&own, sketch)).flatten();
            let shares = schedule.as_ref().map(|schedule| schedule.shares(attempt.remaining));
            let remaining = |&id: &ConstraintId| (id, shares.as_ref().map_or(attempt.remaining, |shares| shares(id)));
            conflict.remaining =
                conflict.members.iter().filter(|id| conflict.relaxed.contains(id)).map(remaining).collect();
            (conflict.is_long_way, conflict.is_cut_short) = (attempt.is_long_way, attempt.is_cut_short);
            conflict.vanished = Form::new(&own, Some(sketch)).vanished(&own, sketch, &attempt.end).first().copied();
            conflict.parameter = schedule.as_ref().map(|schedule| schedule.parameter.to_owned());
            let members = own.system.with_ends(&own.keeping(is_member));
            if let Some(shape) = own.other_shape(sketch, &members) {
                conflict.is_certain = false;
                let mut moved = poses.to_vec();
                own.write_back(&shape, &mut moved);
                conflict.other_shape =
                    Some(moved.iter().map(|pose| pose.out_of_frame(self.center, self.unit)).collect());
            }
        }
    }

    /// Whether solving would meet all its relations. That is far quicker to find than why not.
    pub fn can_be_met(&self, sketch: &Sketch) -> bool {
        self.unmet().next().is_none() || self.attempt(Some(sketch)).is_met
    }

    /// Moves the part's objects among `poses` as little as will meet its relations, and says whether it had to try.
    ///
    /// With the sketch, a changed value is followed as an edit, and conflicts are explained for people.
    pub fn solve(&self, poses: &mut [Pose<f64>], sketch: Option<&Sketch>, outcome: &mut Outcome) -> bool {
        if self.unmet().next().is_none() {
            return false;
        }
        let attempt = self.attempt(sketch);
        if attempt.is_met {
            outcome.moved = outcome.moved.max(attempt.moved);
            self.write_back(&self.slide_to_nearest(sketch, attempt), poses);
            return true;
        }
        let (solved, mut conflict_sets) = self.relax_conflicts(sketch, &attempt);
        if let Some(sketch) = sketch {
            self.explain(sketch, &solved, &mut conflict_sets, attempt);
        }
        if solved != self.drawn {
            outcome.moved = Moved::Freely;
        }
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
        Part::new(system, &relations, poses, size, watch).solve(poses, None, &mut outcome);
    }
    outcome
}
