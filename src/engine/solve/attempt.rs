//! One try at meeting a part's relations: shrink all residuals together, which turns each value slowly to its own.
//!
//! For an edit, that path is the meaning, and where it ends the values are not met. A rough drawing has no such path,
//! so any solution that can be found near it will do.

use super::Part;
use super::continuation::{Ending, Trial, follow};
use super::form::{Form, VANISHED, attach, is_stated_angle};
use super::newton::{Block, Effort, LOOSE_DAMPING, Newton};
use super::part::{JOINED, apart};
use super::schedule::Schedule;
use super::step::{MOST_STRAIN, step_between};
use super::tracker::{Advance, Obstacle, Tracker};
use crate::engine::equations::{Node, Relation};
use crate::model::geometry::{Dimension, Pose};
use crate::model::law::Role;
use crate::model::sketch::{ConstraintId, Sketch};
use crate::numeric::Stream;
use std::cell::{Cell, RefCell};
use std::f64::consts::TAU;

/// In radians, in one step. The tries are enough to turn a bar round a dozen times.
const MOST_TURN: f64 = 2.0 * MOST_STRAIN;
const MOST_TRIES: usize = 500;
/// On the way, a step is corrected to this share of its error.
const ON_THE_WAY: f64 = 1e-4;
/// In tolerances, a miss that is only the rounding of a file.
const SLIGHT: f64 = 500.0;
/// As shares of the local size. A drawing that is exactly in line is a stationary point, which the first gets away from.
/// The second can reach a neighbouring solution, so it is only for a rough drawing.
const PERTURBATIONS: [f64; 2] = [1e-3, 0.25];

/// How the values are turned.
#[derive(Clone, Copy, Default)]
pub(super) struct Way<'a> {
    is_edit: bool,
    /// The angles that take the long way, by their relations' indices.
    goes_round: &'a [usize],
    /// Without one, all go evenly.
    schedule: Option<&'a Schedule<'a>>,
}

#[derive(Clone, Copy)]
pub struct Stop {
    /// Of the way, that was left.
    pub share: f64,
    /// It is a loose edit, so another path might have gone on.
    pub is_doubtful: bool,
}

/// Where a path stopped.
#[derive(Clone)]
pub struct Attempt {
    pub poses: Vec<Pose<f64>>,
    pub is_met: bool,
    /// It is an edit that went from the drawing to its end, and passed no singular position.
    pub is_regular: bool,
    /// Of an edit, the last drawing that met its values, and the share of the way that was left there.
    pub end: Vec<Pose<f64>>,
    pub remaining: f64,
    pub is_long_way: bool,
    /// It ran out of tries, so nothing is known to stand in its way.
    pub is_cut_short: bool,
    /// If it stopped at a block: the constraints that this rests on. Sorted.
    pub upstream: Option<Vec<ConstraintId>>,
    /// Where each path that was tried stopped.
    pub stops: Vec<Stop>,
    /// The rows that were factorised on the way.
    pub work: usize,
    /// The blocks that moved and are loose, and whether all are rigid and afloat instead.
    pub(super) loose: Vec<Block>,
    pub(super) is_rigid_afloat: bool,
    /// A free run of the corrector from here may still succeed, and flips nothing if it stays near.
    may_finish: bool,
    is_at_dead_point: bool,
}

impl Part {
    pub(super) fn unmet(&self) -> impl Iterator<Item = &Relation> {
        self.system.relations.iter().filter(|relation| self.violation(relation, &self.drawn) > 1.0)
    }

    /// Those that it misses by more than the rounding of a saved drawing would.
    pub(super) fn changed(&self) -> impl Iterator<Item = &Relation> {
        self.system.relations.iter().filter(|relation| self.violation(relation, &self.drawn) > SLIGHT)
    }

    /// Whether the drawing misses only one dimension, or only dimensions that follow parameters.
    pub(super) fn is_edit(&self, sketch: Option<&Sketch>) -> bool {
        let Some(sketch) = sketch else { return false };
        let unmet: Vec<&Relation> = self.changed().collect();
        let is_value = |relation| is_stated_angle(Some(sketch), relation) || relation.law.role() == Role::Dimension;
        !unmet.is_empty()
            && unmet.iter().copied().all(is_value)
            && (unmet.len() == 1 || unmet.iter().all(|relation| sketch.formulas.contains_key(&relation.constraint)))
    }

    pub(super) fn must_turn(&self) -> bool {
        self.changed().any(|relation| relation.law.is_angular())
    }

    pub(super) fn follow_values(&self, form: &Form, start: Vec<Pose<f64>>, way: Way) -> Attempt {
        let Way { is_edit, goes_round, schedule } = way;
        let relations = &self.system.relations;
        let mut offsets = vec![[0.0; 4]; relations.len()];
        for (relation, offsets) in relations.iter().zip(&mut offsets) {
            let mut slots = offsets.iter_mut();
            self.system.residuals(relation, &start, &self.drawn, |value| {
                slots.next().into_iter().for_each(|slot| *slot = value)
            });
        }
        for &index in goes_round {
            offsets[index][0] -= TAU.copysign(offsets[index][0]);
        }
        let is_changing: Vec<bool> = relations.iter().map(|relation| self.violation(relation, &start) > 1.0).collect();
        let kept = if self.must_turn() { &self.sides[..] } else { &[] };
        let least_first_step = if start == self.drawn { VANISHED } else { 0.0 };
        let mut tracker = Tracker::new(self, form, start, kept, |index| is_changing[index]);
        tracker.newton.offsets.clone_from(&offsets);
        let (mut share, mut remaining, mut end) = (1.0, 1.0, tracker.poses.clone());
        let (is_single, mut is_refused) = (is_edit && self.changed().nth(1).is_none(), false);
        // No step of the long way may be a whole turn, which would look like none.
        let mut step = if goes_round.is_empty() { 1.0 } else { MOST_TURN / TAU };
        let ending = follow(&mut step, MOST_TRIES, &self.watch, |step| {
            if tracker.newton.work > self.most_work {
                return Trial::Arrived;
            }
            *step = step.min(share);
            let shares = schedule.filter(|_| *step < share).map(|schedule| schedule.shares(share - *step));
            for ((left, whole), relation) in tracker.newton.offsets.iter_mut().zip(&offsets).zip(relations) {
                let share = shares.as_ref().map_or(share - *step, |shares| shares(relation.constraint));
                *left = whole.map(|offset| offset * share);
            }
            let enough = if *step < share { ON_THE_WAY } else { 0.0 };
            let trial = tracker.advance(Advance { length: *step, most_turn: MOST_TURN, enough, most_error: None });
            if matches!(trial, Trial::Taken(_)) {
                // One value that disagrees with the others has no path. Several may agree again at the end.
                if is_single && tracker.disagreement > VANISHED {
                    is_refused = true;
                    return Trial::Arrived;
                }
                share -= *step;
                if tracker.disagreement == 0.0 && share > 0.0 {
                    remaining = share;
                    end.clone_from(&tracker.poses);
                }
            }
            // A loose block that cannot start is redundant, or singular. Then it takes a perturbation, and no shorter step.
            let is_stuck =
                share == 1.0 && *step < least_first_step && tracker.obstacle == Obstacle::DeadPoint { is_loose: true };
            if share > 0.0 && !is_stuck && *step > f64::EPSILON * share { trial } else { Trial::Arrived }
        });
        let loose: Vec<Block> = tracker.loose_blocks().filter(|_| !tracker.is_rigid_afloat).cloned().collect();
        let is_loose = !loose.is_empty() && !is_refused;
        Attempt {
            is_met: self.meets(relations, &tracker.poses),
            remaining,
            is_regular: is_edit && least_first_step > 0.0 && !tracker.has_crossed,
            is_long_way: !goes_round.is_empty(),
            is_cut_short: ending == Ending::OutOfTries || tracker.newton.work > self.most_work,
            upstream: tracker
                .upstream()
                .filter(|_| is_edit && (is_refused || ending == Ending::Blocked) && share > 0.0),
            work: tracker.newton.work,
            stops: vec![Stop { share, is_doubtful: is_edit && is_loose }],
            is_at_dead_point: share > 0.0 && !is_refused && tracker.obstacle != Obstacle::Form,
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

    /// The drawing, a little out of any special position. A segment without length opens along its line.
    pub(super) fn unstuck(&self, amplitude: f64) -> Vec<Pose<f64>> {
        let mut poses = self.perturbed(&self.drawn, amplitude, &mut Stream::Restart.rng());
        for [line, from, to] in self.curves_with_ends() {
            if apart(&self.drawn, [from, to]) < amplitude * VANISHED {
                poses[from].anchor += self.drawn[line].axis * (-2.0 * amplitude);
                poses[to].anchor += self.drawn[line].axis * (2.0 * amplitude);
            }
        }
        self.restore_pinned(&mut poses);
        // An incidence that is a little off would make room that the values do not have.
        let is_kept = |relation: &&Relation| {
            relation.law.role() != Role::Dimension && self.violation(relation, &self.drawn) <= SLIGHT
        };
        self.project(&Vec::from_iter(self.system.relations.iter().filter(is_kept).copied()), &mut poses);
        poses
    }

    /// Runs the corrector on the whole part, with no path. Says whether that met the relations.
    pub(super) fn relax(&self, form: &Form, poses: &mut [Pose<f64>]) -> bool {
        let mut whole = [Block::whole(self)];
        attach(self, &mut whole, &form.guards(&[]));
        self.correct_freely(&mut Newton::new(self, form.weights(self)), &whole[0], poses, 0.0)
            && form.keeps_sizes(self, poses)
    }

    /// Brings `poses`, which nearly meet the relations, onto them.
    pub fn project(&self, relations: &[Relation], poses: &mut [Pose<f64>]) -> bool {
        let mut newton = Newton::new(self, self.weights(relations));
        newton.relations = relations.to_vec();
        let mut whole = Block::whole(self);
        whole.relations = (0..relations.len() as u32).collect();
        relations.is_empty() || self.correct_freely(&mut newton, &whole, poses, self.tolerance / SLIGHT)
    }

    fn correct_freely(&self, newton: &mut Newton, whole: &Block, poses: &mut [Pose<f64>], tolerance: f64) -> bool {
        let effort =
            Effort { progress: 0.95, tolerance, least_damping: LOOSE_DAMPING, feels_tension: true, ..Effort::PATIENT };
        let mut steer = |newton: &mut Newton, poses: &[Pose<f64>], step: &mut Vec<[f64; 4]>| {
            (MOST_STRAIN / self.strain(&newton.relations, poses, step)).min(1.0)
        };
        newton.correct(self, whole, poses, effort, &mut steer);
        self.meets(&newton.relations, poses)
    }

    /// A segment that is a point meets any angle, and so solves nothing, unless it is one without the angles too.
    fn collapses_to_turn(&self, sketch: Option<&Sketch>, form: &Form, poses: &[Pose<f64>]) -> bool {
        let has_vanished = |poses: &[Pose<f64>], ends: [Node; 2]| {
            apart(poses, ends) < JOINED * apart(&self.drawn, ends).min(form.shortest).min(1.0)
        };
        let collapsed: Vec<_> = self.sides.iter().copied().filter(|&ends| has_vanished(poses, ends)).collect();
        if collapsed.is_empty() || !self.must_turn() {
            return false;
        }
        let mut unturned = self.clone();
        unturned.system.relations.retain(|one| !one.law.is_angular() || self.violation(one, &self.drawn) <= SLIGHT);
        let poses = unturned.attempt(sketch).poses;
        !collapsed.into_iter().all(|ends| has_vanished(&poses, ends))
    }

    /// Solves from the drawing.
    pub fn attempt(&self, sketch: Option<&Sketch>) -> Attempt {
        self.attempt_as(sketch, self.is_edit(sketch))
    }

    pub(super) fn attempt_as(&self, sketch: Option<&Sketch>, is_edit: bool) -> Attempt {
        let form = Form::new(self, sketch);
        let schedule = sketch.filter(|_| is_edit).and_then(|sketch| Schedule::new(self, sketch));
        let (work, stops) = (Cell::new(0), RefCell::new(Vec::new()));
        let try_from = |start: Vec<Pose<f64>>, goes_round: &[usize]| {
            let mut attempt =
                self.follow_values(&form, start, Way { is_edit, goes_round, schedule: schedule.as_ref() });
            work.set(work.get() + attempt.work);
            stops.borrow_mut().append(&mut attempt.stops);
            if !attempt.is_met && (attempt.may_finish || !is_edit) && attempt.work <= self.most_work {
                let mut poses = attempt.poses.clone();
                let stays_near = |poses: &[Pose<f64>]| {
                    let stride = self.stride(poses, &step_between(&self.system, &attempt.poses, poses));
                    // Several values that agree at both ends of the path may have stopped a loose block in between.
                    let is_several = !attempt.loose.is_empty() && self.changed().nth(1).is_some();
                    (attempt.is_cut_short || is_several || stride < MOST_STRAIN)
                        && form.holds(self, &attempt.poses, poses)
                };
                if self.relax(&form, &mut poses) && (!is_edit || stays_near(&poses)) {
                    (attempt.poses, attempt.is_met, attempt.is_regular) = (poses, true, false);
                }
            }
            attempt.is_met = attempt.is_met && !self.collapses_to_turn(sketch, &form, &attempt.poses);
            attempt
        };
        let mut best = try_from(self.drawn.clone(), &[]);
        let is_stuck = (best.is_at_dead_point || !best.loose.is_empty()) && best.remaining > 1.0 - VANISHED;
        for amplitude in &PERTURBATIONS[..if is_edit { usize::from(is_stuck) } else { 2 }] {
            if !best.is_met && work.get() <= self.most_work {
                let other = try_from(self.unstuck(*amplitude), &[]);
                // Next to the drawing, the perturbation alone makes a little room.
                if other.is_met || is_edit && other.remaining < 1.0 - amplitude.sqrt() {
                    best = other;
                }
            }
        }
        let relations = &self.system.relations;
        let turns = |&index: &usize| {
            is_stated_angle(sketch, &relations[index]) && self.violation(&relations[index], &self.drawn) > SLIGHT
        };
        let goes_round: Vec<usize> = (0..relations.len()).filter(turns).collect();
        if let Some(&first) = goes_round.first().filter(|_| !best.is_met && self.system.dimension == Dimension::Two) {
            let other = try_from(self.drawn.clone(), &goes_round);
            let short_way = self.system.error(&relations[first], &self.drawn, &self.drawn);
            if other.is_met || other.remaining * (TAU - short_way) < best.remaining * short_way {
                best = other;
            }
        }
        Attempt { work: work.get(), stops: stops.take(), ..best }
    }
}
