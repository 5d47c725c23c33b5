//! The path from a drawing to its values, on which all residuals shrink together.

use super::Part;
use super::budget::{Budget, SECOND};
use super::continuation::{AIM, Ending, MOST_TRIES, Trial, follow};
use super::form::Form;
use super::newton::{Block, MOST_STEPS};
use super::obstruction::Obstruction;
use super::proportions::{MOST_TURN, NEGLIGIBLE, SLIGHT, SLIVER, THIN, VANISHED};
use super::schedule::Schedule;
use super::step::{add_scaled, largest};
use super::tracker::{Advance, Keeping, Obstacle, Tracker};
use crate::engine::equations::Relation;
use crate::model::geometry::Pose;
use crate::model::sketch::{ConstraintId, Sketch};
use std::f64::consts::{PI, TAU};

/// How the values are turned.
#[derive(Clone, Copy, Default)]
pub(super) struct Way<'a> {
    /// The sketch, if this is an edit of it.
    pub edited: Option<&'a Sketch>,
    /// The arcs that can keep their sweeps exactly must do so.
    pub holds_sweeps: bool,
    /// The angles that take the long way, by their relations' indices.
    pub goes_round: &'a [usize],
    /// Without one, all go evenly.
    pub schedule: Option<&'a Schedule<'a>>,
}

/// How the drawing got to where it is, from the mildest up.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Moved {
    #[default]
    NotAtAll,
    /// By an edit that passed no singular position, moved no loose block, and changed no block's determinant much.
    KeepingDeterminants,
    /// By an edit that passed no singular position.
    AlongRegularPath,
    Freely,
}

#[derive(Clone)]
pub struct Stop {
    /// Of the way, that was left.
    pub share: f64,
    /// It was cut short, or is a loose edit, so another path might have gone on.
    pub is_doubtful: bool,
    /// Of an edit that stopped short.
    pub obstruction: Option<Obstruction>,
}

impl Stop {
    /// Whether it is at the place of that one, and nothing vanishes that does not vanish there.
    pub fn repeats(&self, known: &Self) -> bool {
        let [own, others] = [self, known].map(|stop| stop.obstruction.iter().flat_map(|one| &one.vanished));
        let mut curves = own.map(|&(_, curve)| curve);
        (known.share - self.share).abs() <= THIN * (1.0 - known.share) + NEGLIGIBLE
            && curves.all(|curve| others.clone().any(|&(_, other)| other == curve))
    }
}

/// Where a path stopped.
#[derive(Clone)]
pub struct Attempt {
    pub poses: Vec<Pose<f64>>,
    pub is_met: bool,
    pub moved: Moved,
    /// Of an edit, the last drawing that met its values, and the share of the way that was left there.
    pub end: Vec<Pose<f64>>,
    pub remaining: f64,
    pub is_long_way: bool,
    /// It ran out of tries or of its budget, or was given up while it crawled, so it may go further.
    pub is_cut_short: bool,
    /// If it stopped at a block: the constraints that this rests on. Sorted.
    pub upstream: Option<Vec<ConstraintId>>,
    /// Where it stopped, each way round.
    pub stops: Vec<Stop>,
    /// The relations that held sweeps. The blocks number them after the part's own.
    pub(super) held: Vec<Relation>,
    /// The blocks that moved and are loose, and whether all are rigid and afloat instead.
    pub(super) loose: Vec<Block>,
    pub(super) is_rigid_afloat: bool,
    /// A free run of the corrector from here may still succeed, and flips nothing if it stays near.
    pub(super) may_finish: bool,
    /// It stopped at a singular position, or in a loose block, where one looks like values that disagree.
    pub(super) may_be_singular: bool,
}

impl Attempt {
    pub(super) fn obstructions(&self) -> impl Iterator<Item = &Obstruction> {
        self.stops.iter().filter_map(|stop| stop.obstruction.as_ref())
    }
}

impl Part {
    pub(super) fn unmet(&self) -> impl Iterator<Item = &Relation> {
        self.system.relations.iter().filter(|relation| self.violation(relation, &self.drawn) > 1.0)
    }

    /// Those that it misses by more than the rounding of a saved drawing would.
    pub(super) fn changed(&self) -> impl Iterator<Item = &Relation> {
        self.system.relations.iter().filter(|relation| self.violation(relation, &self.drawn) > SLIGHT)
    }

    pub(super) fn must_turn(&self) -> bool {
        self.changed().any(|relation| relation.law.is_angular())
    }

    /// Each relation's residuals at these poses.
    pub(super) fn offsets(&self, poses: &[Pose<f64>]) -> Vec<[f64; 4]> {
        let mut offsets = vec![[0.0; 4]; self.system.relations.len()];
        for (relation, offsets) in self.system.relations.iter().zip(&mut offsets) {
            let mut slots = offsets.iter_mut();
            self.system.residuals(relation, poses, &self.drawn, |value| {
                if let Some(slot) = slots.next() {
                    *slot = value;
                }
            });
        }
        offsets
    }

    /// Takes out of a disturbed start's offsets what the disturbance added. An angle near a half turn may have jumped
    /// instead, and keeps its offset.
    fn take_disturbances(&self, offsets: &mut [[f64; 4]]) -> Vec<[f64; 4]> {
        let mut added = offsets.to_vec();
        add_scaled(&mut added, &self.offsets(&self.drawn), -1.0);
        added.iter_mut().filter(|added| largest(*added) > MOST_TURN).for_each(|added| *added = [0.0; 4]);
        add_scaled(offsets, &added, -1.0);
        added
    }

    pub(super) fn follow_values(&self, form: &Form, start: Vec<Pose<f64>>, way: Way) -> Attempt {
        let Way { edited, holds_sweeps, goes_round, schedule } = way;
        let is_edit = edited.is_some();
        let relations = &self.system.relations;
        let mut offsets = self.offsets(&start);
        let is_disturbed = start != self.drawn;
        let disturbances = if is_edit && is_disturbed { self.take_disturbances(&mut offsets) } else { Vec::new() };
        for &index in goes_round {
            offsets[index][0] -= TAU.copysign(offsets[index][0]);
        }
        let is_changing: Vec<bool> = relations.iter().map(|relation| self.violation(relation, &start) > 1.0).collect();
        let keeping = Keeping { sweeps: holds_sweeps, segments: if self.must_turn() { &self.sides } else { &[] } };
        let least_first_step = if is_disturbed { 0.0 } else { VANISHED };
        let mut tracker = Tracker::new(self, form, start, keeping, |index| is_changing.get(index) == Some(&true));
        // A large loose part can buckle for minutes. However large it is, there is enough for some tens of steps.
        let own_rows = SECOND.rows.max((MOST_STEPS / 2 * relations.len()) as u64);
        tracker.newton.budget = self.budget.clone().unwrap_or_else(|| Budget::of_rows(own_rows));
        let is_tidied = !is_edit && goes_round.is_empty() && tracker.tidy();
        tracker.newton.offsets.clone_from(&offsets);
        let (mut share, mut remaining, mut end) = (if is_tidied { 0.0 } else { 1.0 }, 1.0, tracker.poses.clone());
        let (is_single, mut is_refused) = (is_edit && self.changed().nth(1).is_none(), false);
        // What the other values miss by can add up, or be magnified, in the last block.
        let unchanged = offsets.iter().zip(&is_changing).filter(|(_, is_changing)| !**is_changing);
        let slack = unchanged.map(|(offsets, _)| largest(offsets) / THIN).fold(self.tolerance, f64::max);
        let (mut crawl, mut has_ended, mut renewed_at) = (0, false, share);
        // No step of the long way may be a whole turn, which would look like none.
        let mut step = if goes_round.is_empty() { 1.0 } else { MOST_TURN / TAU };
        let ending = follow(&mut step, MOST_TRIES, &self.watch, |step| {
            if is_tidied || tracker.newton.budget.is_spent() {
                return Trial::Arrived;
            }
            // A step is stretched to the end, if that leaves it half its margin.
            if *step > AIM.sqrt() * share {
                *step = share;
            }
            let shares = schedule.filter(|_| *step < share).map(|schedule| schedule.shares(share - *step));
            for ((left, whole), relation) in tracker.newton.offsets.iter_mut().zip(&offsets).zip(relations) {
                let share = shares.as_ref().map_or(share - *step, |shares| shares(relation.constraint));
                *left = whole.map(|offset| offset * share);
            }
            // What a disturbance added fades out early, so that the other values are met where the path ends.
            let fading = (1.0 - (1.0 - share + *step) / THIN.sqrt()).max(0.0).powi(2);
            add_scaled(&mut tracker.newton.offsets, &disturbances, fading);
            let trial = tracker.advance(Advance { length: *step, most_turn: MOST_TURN, most_error: None });
            if matches!(trial, Trial::Taken(_)) {
                // One value that disagrees with the others has no path. Several may agree again at the end.
                if is_single && (tracker.disagreement > VANISHED || tracker.sure_disagreement > slack) {
                    is_refused = true;
                    return Trial::Arrived;
                }
                share -= *step;
                // After each `SLIVER` of the way, the budget is topped up to half.
                if self.budget.is_none() && share < renewed_at - SLIVER {
                    let rows = tracker.newton.budget.rows_left().max(own_rows / 2);
                    (tracker.newton.budget, renewed_at) = (Budget::of_rows(rows), share);
                }
                if tracker.disagreement == 0.0 && share > 0.0 {
                    remaining = share;
                    end.clone_from(&tracker.poses);
                }
            }
            // A loose block that cannot start is redundant, or singular. Then it takes a perturbation, and no shorter step.
            let is_stuck =
                share == 1.0 && *step < least_first_step && tracker.obstacle == Obstacle::DeadPoint { is_loose: true };
            // Next to a dead point, a loose block can crawl on for ever.
            crawl = if *step < THIN && (crawl > 0 || trial == Trial::Failed) { crawl + 1 } else { 0 };
            has_ended = crawl > MOST_TRIES / 2;
            if share > 0.0 && !is_stuck && !has_ended && *step > f64::EPSILON * share { trial } else { Trial::Arrived }
        });
        let is_cut_short = ending == Ending::OutOfTries || tracker.newton.budget.is_spent();
        let loose: Vec<Block> = tracker.loose_blocks().filter(|_| !tracker.is_rigid_afloat).cloned().collect();
        let is_loose = !loose.is_empty() && !is_refused;
        let is_beyond_half_turn = goes_round.iter().any(|&index| remaining * offsets[index][0].abs() > PI);
        let obstruction = edited.filter(|_| share > 0.0).map(|sketch| Obstruction {
            poses: end.clone(),
            is_beyond_half_turn,
            vanished: form.vanished(self, sketch, &end),
        });
        Attempt {
            is_met: self.meets(relations, &tracker.poses),
            remaining,
            moved: match is_edit && least_first_step > 0.0 && !tracker.has_crossed {
                // A loose block has yet to slide to the nearest solution.
                true if loose.is_empty() && tracker.keeps_determinants() => Moved::KeepingDeterminants,
                true => Moved::AlongRegularPath,
                false => Moved::Freely,
            },
            is_long_way: !goes_round.is_empty(),
            is_cut_short: is_cut_short || has_ended,
            upstream: tracker
                .upstream()
                .filter(|_| is_edit && (is_refused || has_ended || ending == Ending::Blocked) && share > 0.0),
            stops: vec![Stop { share, is_doubtful: is_edit && is_loose || is_cut_short, obstruction }],
            may_be_singular: share > 0.0 && !is_refused && tracker.obstacle != Obstacle::Form || !loose.is_empty(),
            held: tracker.newton.relations[relations.len()..].to_vec(),
            loose,
            is_rigid_afloat: tracker.is_rigid_afloat,
            may_finish: match share == 0.0 {
                // The blocks put the whole of a slight disagreement into the last, where it may be too much.
                true => relations.iter().all(|one| self.violation(one, &tracker.poses) < SLIGHT * SLIGHT),
                false => {
                    !is_refused && (tracker.obstacle == Obstacle::DeadPoint { is_loose: true } || share < VANISHED)
                }
            },
            end: if is_edit { end } else { tracker.poses.clone() },
            poses: tracker.poses,
        }
    }
}
