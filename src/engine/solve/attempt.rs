//! One try at meeting a part's relations, by the paths that may lead there.
//!
//! For an edit, the path is the meaning, and where it ends the values are not met. A rough drawing has no such path,
//! so any solution that can be found near it will do.

use super::Part;
use super::form::{Form, attach, is_stated_angle};
use super::newton::{Effort, LOOSE_DAMPING, Newton};
use super::part::apart;
use super::path::{Attempt, Moved, Way};
use super::proportions::{MOST_STRAIN, MOST_TURN, NEGLIGIBLE, ROUNDING, SLIGHT, THIN, VANISHED};
use super::schedule::Schedule;
use super::step::{Step, step_between};
use crate::engine::equations::{Node, Relation};
use crate::model::geometry::{Dimension, Pose};
use crate::model::law::Role;
use crate::model::sketch::Sketch;
use crate::numeric::Stream;
use std::f64::consts::TAU;

/// A refused value stays in the sketch while the next is typed. A drawing that misses more than these is a rough one.
const MOST_TYPED: usize = 2;

/// What a drawing that misses its relations is taken for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Start {
    Rough,
    Edit,
    /// An edit in a search for a conflict. Only whether it can be met matters, so no sweeps are held.
    TestedEdit,
}

impl Part {
    /// Whether the drawing misses only values, and few besides those that follow parameters.
    pub(super) fn is_edit(&self, sketch: Option<&Sketch>) -> bool {
        let Some(sketch) = sketch else { return false };
        let unmet: Vec<&Relation> = self.changed().collect();
        let is_value = |relation| is_stated_angle(Some(sketch), relation) || relation.law.role() == Role::Dimension;
        let typed = unmet.iter().filter(|relation| !sketch.formulas.contains_key(&relation.constraint)).count();
        !unmet.is_empty() && unmet.iter().copied().all(is_value) && typed <= MOST_TYPED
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

    /// Runs the corrector on the whole part, with no path. Says whether that met the relations. It gives up where it has
    /// gone further than the stride `reach`.
    fn relax(&self, form: &Form, poses: &mut [Pose<f64>], reach: f64) -> bool {
        let mut newton = Newton::new(self, form.weights(self));
        let mut whole = [newton.whole()];
        attach(self, &mut whole, &form.guards(&[]));
        let (start, mut limit) = (poses.to_vec(), self.limiting_strain(MOST_STRAIN));
        let mut steer = |newton: &mut Newton, poses: &[Pose<f64>], step: &mut Step| {
            let is_too_far = reach.is_finite() && self.stride_between(&start, poses) > reach;
            if is_too_far { 0.0 } else { limit(newton, poses, step) }
        };
        // The first brings it near without noise in what is free, and the second finds a double root to the last digits.
        [LOOSE_DAMPING, ROUNDING].into_iter().all(|least_damping| {
            newton.correct(self, &whole[0], poses, Effort { least_damping, ..Effort::FREE }, &mut steer);
            self.meets(&newton.relations, poses)
        }) && form.keeps_sizes(self, poses)
    }

    fn stride_between(&self, from: &[Pose<f64>], to: &[Pose<f64>]) -> f64 {
        self.stride(to, &step_between(&self.system, from, to))
    }

    /// Brings `poses`, which nearly meet the relations, onto them.
    pub fn project(&self, relations: &[Relation], poses: &mut [Pose<f64>]) -> bool {
        if relations.is_empty() {
            return true;
        }
        let mut newton = Newton::new(self, self.weights(relations));
        newton.relations = relations.to_vec();
        let effort = Effort { tolerance: self.tolerance / SLIGHT, ..Effort::FREE };
        newton.correct(self, &newton.whole(), poses, effort, &mut self.limiting_strain(MOST_STRAIN));
        self.meets(relations, poses)
    }

    /// Steers the corrector by cutting each step down to this strain.
    pub(super) fn limiting_strain(&self, most: f64) -> impl FnMut(&mut Newton, &[Pose<f64>], &mut Step) -> f64 {
        move |newton, poses, step| (most / self.strain(&newton.relations, poses, step)).min(1.0)
    }

    /// A segment that is a point meets any angle, and so solves nothing, unless it is one without the angles too.
    fn collapses_to_turn(&self, sketch: Option<&Sketch>, form: &Form, poses: &[Pose<f64>]) -> bool {
        let has_vanished = |poses: &[Pose<f64>], ends: [Node; 2]| {
            apart(poses, ends) < NEGLIGIBLE * apart(&self.drawn, ends).min(form.shortest).min(1.0)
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

    /// The solution that the corrector finds by itself, where a path has stopped short.
    fn finish(&self, form: &Form, attempt: &Attempt, is_edit: bool) -> Option<Vec<Pose<f64>>> {
        if is_edit && !attempt.may_finish || self.is_over_budget() {
            return None;
        }
        // Several values that agree at both ends of the path may have stopped a loose block in between.
        let may_go_far = !is_edit || !attempt.loose.is_empty() && self.changed().nth(1).is_some();
        let mut poses = attempt.poses.clone();
        let is_met = self.relax(form, &mut poses, if may_go_far { f64::INFINITY } else { MOST_TURN });
        let is_near = may_go_far || self.stride_between(&attempt.poses, &poses) < MOST_STRAIN;
        (is_met && is_near && (!is_edit || form.holds(self, &attempt.poses, &poses))).then_some(poses)
    }

    /// Solves from the drawing.
    pub fn attempt(&self, sketch: Option<&Sketch>) -> Attempt {
        self.attempt_as(sketch, if self.is_edit(sketch) { Start::Edit } else { Start::Rough })
    }

    pub(super) fn attempt_as(&self, sketch: Option<&Sketch>, start: Start) -> Attempt {
        let is_edit = start != Start::Rough;
        let form = Form::new(self, sketch);
        let edited = sketch.filter(|_| is_edit);
        let schedule = edited.and_then(|sketch| Schedule::new(self, sketch));
        let way = Way { edited, schedule: schedule.as_ref(), ..Way::default() };
        let try_from = |poses: Vec<Pose<f64>>, way: Way| {
            let mut attempt = self.follow_values(&form, poses, way);
            if !attempt.is_met
                && attempt.held.is_empty()
                && let Some(poses) = self.finish(&form, &attempt, is_edit)
            {
                (attempt.poses, attempt.is_met, attempt.moved) = (poses, true, Moved::Freely);
            }
            attempt.is_met = attempt.is_met && !self.collapses_to_turn(sketch, &form, &attempt.poses);
            attempt
        };
        let mut best = try_from(self.drawn.clone(), Way { holds_sweeps: start == Start::Edit, ..way });
        // Where holding the sweeps ends the path or distorts the rest, they give way on springs.
        if !best.held.is_empty() && (!best.is_met || self.is_out_of_proportion(&best.poses)) {
            best = try_from(self.drawn.clone(), way);
        }
        let is_stuck =
            best.may_be_singular && (best.remaining > 1.0 - VANISHED || !best.loose.is_empty() && !best.is_cut_short);
        // A drawing that is exactly in line is a stationary point, and a loose one stays in line where it could buckle.
        // The first perturbation gets away from that. The second can reach a neighbouring solution, so it is only for a
        // rough drawing.
        for amplitude in &[THIN, MOST_TURN][..if is_edit { usize::from(is_stuck) } else { 2 }] {
            if !best.is_met && !self.is_over_budget() {
                let other = try_from(self.unstuck(*amplitude), way);
                // Next to the drawing, the perturbation alone makes a little room.
                if other.is_met || is_edit && other.remaining < best.remaining - amplitude.sqrt() {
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
            let mut other = try_from(self.drawn.clone(), Way { goes_round: &goes_round, ..way });
            best.stops.append(&mut other.stops);
            let short_way = self.system.error(&relations[first], &self.drawn, &self.drawn);
            if other.is_met || other.remaining * (TAU - short_way) < best.remaining * short_way {
                best = Attempt { stops: best.stops, ..other };
            }
        }
        best
    }
}
