//! What one line or plane can still do: the directions that it slides in, and the lines that it turns about.
//!
//! Its velocities alone do not tell the axis of a turn, since it could also spin or slide within itself. So it is moved a
//! little, and the twists are sought that it can follow at every place. Where those are not all of its motion, as for the
//! coupler of a linkage, the answer is only how it starts to move.

use super::Analysis;
use super::motion::backdrop;
use crate::engine::equations::System;
use crate::engine::position::null_space::{NullSpaceSamples, SPARE_SAMPLES};
use crate::engine::solve::{Drag, Still};
use crate::model::geometry::{ObjectKind, Pose};
use crate::model::sketch::{ObjectId, Shape};
use crate::numeric::{Vec3, Watch};
use nalgebra::{Matrix6, Vector6};

/// In flexes of size one, a smaller speed is what damping has left.
const AT_REST: f64 = 1e-5;
/// The object can follow a twist of size one if that misses the velocities it can have by less than this.
const MOST_MISS: f64 = 2e-4;
/// In a twist of size one, a smaller shift or spin counts as zero.
const SLIGHT: f64 = 3e-3;
/// In radians and typical lengths: how far it is moved to each further place.
const STEPS: [f64; 3] = [0.25, -0.35, 0.15];

pub struct Mobility {
    /// Unit vectors, square to each other.
    pub slides: Vec<Vec3>,
    pub turns: Vec<Turn>,
    /// They stay the same as it moves.
    pub is_steady: bool,
    /// The cluster that is taken to stand still, where there is no ground.
    pub against: Vec<ObjectId>,
}

#[derive(Clone, Copy)]
pub struct Turn {
    pub about: Shape,
    /// A line advances along that as it turns, like a screw.
    pub is_screw: bool,
}

/// A velocity is the shift of an anchor, and then the change of an axis. A twist is a shift, and then a spin.
fn joined(first: Vec3, second: Vec3) -> Vector6<f64> {
    Vector6::from_iterator([first, second].into_iter().flat_map(Vec3::array))
}

fn halves(six: &Vector6<f64>) -> [Vec3; 2] {
    [0, 3].map(|from| Vec3::new(six[from], six[from + 1], six[from + 2]))
}

/// Onto the directions in which a Gram matrix's vectors reach further than `least`.
fn projector(gram: Matrix6<f64>, least: f64) -> Matrix6<f64> {
    let Some(eigen) = gram.try_symmetric_eigen(f64::EPSILON, 1000) else { return Matrix6::zeros() };
    let kept = eigen.eigenvalues.map(|value| f64::from(u8::from(value > least * least)));
    eigen.eigenvectors * Matrix6::from_diagonal(&kept) * eigen.eigenvectors.transpose()
}

/// The object at one place of its motion.
struct Place {
    kind: ObjectKind,
    pose: Pose<f64>,
    /// Shifts are measured in this.
    unit: f64,
    /// Projects onto the velocities that it can have.
    allowed: Matrix6<f64>,
}

impl Place {
    fn new(system: &System, poses: &[Pose<f64>], id: ObjectId, watch: &Watch) -> Self {
        let samples = NullSpaceSamples::new(system, poses, SPARE_SAMPLES, watch);
        let (pose, velocities) = samples.velocities(system.node(id));
        let velocities = velocities.iter().map(|velocity| joined(velocity.anchor, velocity.axis));
        let allowed = projector(velocities.map(|velocity| velocity * velocity.transpose()).sum(), AT_REST);
        Self { kind: system.kind(system.node(id)), pose, unit: samples.unit(), allowed }
    }

    /// Takes a twist about the anchor of `first`, and in its unit, to the velocity that it gives here.
    fn effect(&self, first: &Self) -> Matrix6<f64> {
        let Pose { anchor, axis, .. } = self.pose;
        Matrix6::from_columns(&std::array::from_fn::<_, 6, _>(|index| {
            let [shift, spin] = halves(&Vector6::ith(index, 1.0));
            let moved = (shift * first.unit + spin.cross(anchor - first.pose.anchor)) / self.unit;
            let along = axis * moved.dot(axis);
            joined(if self.kind == ObjectKind::Plane { along } else { moved - along }, spin.cross(axis))
        }))
    }

    /// The slides and turns here that it can also follow at the others.
    fn ways(&self, others: &[Self]) -> (Vec<Vec3>, Vec<Turn>) {
        let misses = others.iter().chain([self]).map(|at| (Matrix6::identity() - at.allowed) * at.effect(self));
        let possible = Matrix6::identity() - projector(misses.map(|miss| miss.tr_mul(&miss)).sum(), MOST_MISS);
        // This leaves out the twists that only move it within itself.
        let twists = possible * self.effect(self).transpose();
        let mut twists = Vec::from_iter(twists.column_iter().map(|twist| twist.into_owned()));
        let spins = take_basis(&mut twists, |twist| halves(twist)[1]);
        let slides = take_basis(&mut twists, |twist| halves(twist)[0]);
        let slides = Vec::from_iter(slides.iter().map(|slide| halves(slide)[0]));
        let turn = |twist: &Vector6<f64>| {
            let [mut shift, direction] = halves(twist);
            // Its slides take up what they can: first any advance along the line that it turns about.
            match slides[..] {
                [slide] if slide.dot(direction).abs() > SLIGHT => {
                    shift += slide * -(shift.dot(direction) / slide.dot(direction))
                }
                _ => slides.iter().for_each(|&slide| shift += slide * -shift.dot(slide)),
            }
            let through = self.pose.anchor + direction.cross(shift) * self.unit;
            Turn { about: Shape::Line { through, direction }, is_screw: shift.dot(direction).abs() > SLIGHT }
        };
        let turns = spins.iter().map(turn).collect();
        (slides, turns)
    }
}

/// An orthonormal basis of the twists' `part`, each with the twist that has it. What is left of them has none.
fn take_basis(twists: &mut [Vector6<f64>], part: fn(&Vector6<f64>) -> Vec3) -> Vec<Vector6<f64>> {
    let mut basis = Vec::new();
    while let Some(&largest) = twists.iter().max_by(|a, b| part(a).length().total_cmp(&part(b).length()))
        && part(&largest).length() > SLIGHT
    {
        let unit = largest / part(&largest).length();
        twists.iter_mut().for_each(|one| *one -= unit * part(one).dot(part(&unit)));
        basis.push(unit);
    }
    basis
}

impl Mobility {
    /// Of a sketch whose values are met.
    pub fn of(analysis: &Analysis, id: ObjectId, watch: &Watch) -> Self {
        let (sketch, system) = (&analysis.sketch, &analysis.solved.system);
        let against = backdrop(analysis, system, &[id]);
        let pins = Vec::from_iter(Still(&system.nodes_for(against)).pins(system));
        let held = system.with_relations([&system.relations[..], &pins].concat());
        let first = Place::new(&held, &sketch.poses(), id, watch);
        let rng = &mut crate::numeric::seeded(0);
        let [one_way, other_way] = [(); 2].map(|()| first.allowed * Vector6::from_fn(|_, _| rng.f64() - 0.5));
        let further = STEPS.into_iter().zip([one_way, one_way, other_way]).filter_map(|(step, way)| {
            let [shift, axis] = halves(&way.try_normalize(AT_REST)?);
            let wanted = first.pose.advanced(&Pose { anchor: shift * first.unit, axis, radius: 0.0 }, step);
            let mut poses = sketch.poses();
            for &(moved, pose) in Drag::new(sketch, &held, &held.relations, &[id], watch).bring_to(|_| wanted) {
                poses[held.node(moved)] = pose;
            }
            Some(Place::new(&held, &poses, id, watch))
        });
        let (steady, at_first) = (first.ways(&Vec::from_iter(further)), first.ways(&[]));
        let is_steady = steady.0.len() + steady.1.len() == at_first.0.len() + at_first.1.len();
        let (slides, turns) = if is_steady { steady } else { at_first };
        Self { slides, turns, is_steady, against: against.to_vec() }
    }

    /// Whether it turns about one line only. With a slide square to that, any parallel line would do as well.
    pub fn has_hinge(&self) -> bool {
        let [turn] = self.turns[..] else { return false };
        self.slides.iter().all(|slide| slide.dot(turn.about.axis()).abs() > SLIGHT)
    }

    /// The place that it turns about, if it does so in several ways.
    pub fn pivot(&self, size: f64) -> Option<Vec3> {
        let [first, second, ..] = self.turns[..] else { return None };
        let place = first.about.nearest_to(second.about);
        let do_meet = (second.about.foot(place) - place).length() < SLIGHT * size;
        (do_meet && !first.is_screw && !second.is_screw).then_some(place)
    }
}
