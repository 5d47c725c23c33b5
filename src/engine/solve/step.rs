//! A move of every object, and how much it strains the drawing.

use super::Part;
use super::part::extent;
use super::proportions::{MOST_STRAIN, MOST_TURN, SLIVER, SMALLEST, VANISHED};
use crate::engine::equations::{Node, Relation, System};
use crate::model::geometry::Pose;
use crate::model::geometry::displacement::Displacement;
use crate::model::law::Link;
use crate::numeric::{Field, Vec3};

/// For each object, an amount of each freedom of its chart.
pub type Step = Vec<[f64; 4]>;

/// The most that any length or axis has changed in a step.
#[derive(Clone, Copy, Default)]
pub(super) struct Strain {
    /// In radians.
    pub turn: f64,
    /// As a share of the length.
    pub shortening: f64,
    /// The same, of the distance between the ends of a spring.
    pub squeeze: f64,
    /// The mean of the turns.
    pub spin: Vec3,
    /// Some length that had not vanished now points the other way.
    pub has_reversed: bool,
}

impl Strain {
    pub fn max(self, other: Self) -> Self {
        let [turn, shortening, squeeze] =
            [self.turn.max(other.turn), self.shortening.max(other.shortening), self.squeeze.max(other.squeeze)];
        Self { turn, shortening, squeeze, ..self }
    }

    /// Shortening flips nothing until the length is gone. But a spring does not push back, so what it loses to the
    /// errors of long steps adds up.
    pub fn difficulty(self, most_turn: f64) -> f64 {
        (self.turn / most_turn).max(self.shortening / (1.0 - MOST_STRAIN)).max(self.squeeze / MOST_TURN)
    }
}

pub fn dot(a: &[[f64; 4]], b: &[[f64; 4]]) -> f64 {
    f64::dot(a.as_flattened(), b.as_flattened())
}

pub fn scaled(mut step: Step, factor: f64) -> Step {
    for value in step.as_flattened_mut() {
        *value *= factor;
    }
    step
}

pub fn add_scaled(sum: &mut [[f64; 4]], step: &[[f64; 4]], factor: f64) {
    for (value, added) in sum.as_flattened_mut().iter_mut().zip(step.as_flattened()) {
        *value += factor * added;
    }
}

/// The largest size among the values, or infinity if one is not a number.
pub fn largest(values: &[f64]) -> f64 {
    // Without their signs, the bits of floats are in the order of their sizes, and those of a NaN come last.
    let most = f64::from_bits(values.iter().map(|value| value.abs().to_bits()).max().unwrap_or(0));
    if most.is_nan() { f64::INFINITY } else { most }
}

/// The furthest that any object moves, which does not depend on the directions of the axes.
pub fn longest(step: &[[f64; 4]]) -> f64 {
    let squares = step.iter().map(|amounts| f64::dot(amounts, amounts));
    squares.fold(0.0, |most, square| if square > most || square.is_nan() { square } else { most }).sqrt()
}

/// The step from one drawing to another, in the charts of the second.
pub fn step_between(system: &System, from: &[Pose<f64>], to: &[Pose<f64>]) -> Step {
    (0..to.len()).map(Node::at).map(|node| system.chart(node, to).step_between(&from[node], &to[node])).collect()
}

pub fn stepped(system: &System, poses: &[Pose<f64>], step: &[[f64; 4]], share: f64) -> Vec<Pose<f64>> {
    let moved = |(index, pose): (usize, &Pose<f64>)| {
        pose.moved(&system.chart(Node::at(index), poses), &step[index].map(|value| value * share))
    };
    poses.iter().enumerate().map(moved).collect()
}

impl Part {
    /// The pairs of objects whose distance a relation is about, each with the least length that it counts as.
    fn spans(&self, relation: &Relation, poses: &[Pose<f64>], mut each: impl FnMut([Node; 2], f64)) {
        // Without a least length, a bar that is drawn as a point could never open.
        let least = match relation.law.link() {
            Link::Strut => SLIVER * relation.length(&self.system, |node| poses[node].radius).unwrap_or(0.0),
            Link::Lengths => SLIVER,
            Link::Joint | Link::LiesIn | Link::StandsOff | Link::Between | Link::Touching | Link::Passing => return,
            Link::Gap | Link::Mirror | Link::Image | Link::Radii | Link::Axes | Link::Ground => return,
        };
        relation.operands().as_chunks().0.iter().for_each(|&ends| each(ends, least.max(SMALLEST)));
    }

    /// Of some relations and objects, against what `carry` would have made of them.
    pub(super) fn strain_between<'a>(
        &self,
        relations: impl Iterator<Item = &'a Relation>,
        nodes: &[Node],
        carry: &Displacement,
        before: &[Pose<f64>],
        after: &[Pose<f64>],
    ) -> Strain {
        let mut strain = Strain::default();
        let mut count = 0.0;
        let mut compare = |old: Vec3, new: Vec3, least: f64| {
            let [was, is] = [old, new].map(|vector| vector.length().max(SMALLEST));
            let [old, new] = [carry.of_vector(old) * was.recip(), new * is.recip()];
            let felt = (was.min(is) / least).min(1.0);
            strain.turn = strain.turn.max((new - old).length() * felt);
            strain.shortening = strain.shortening.max((was - is) / was.max(least));
            strain.has_reversed |= was > VANISHED && old.dot(new) < 0.0;
            strain.spin += old.cross(new) * felt;
            count += 1.0;
        };
        for relation in relations {
            self.spans(relation, before, |[from, to], least| {
                compare(before[to].anchor - before[from].anchor, after[to].anchor - after[from].anchor, least);
            });
        }
        for node in nodes.iter().filter(|&&node| self.system.kind(node).has_axis()) {
            compare(before[node].axis, after[node].axis, 1.0);
        }
        Strain { spin: strain.spin / f64::max(count, 1.0), ..strain }
    }

    /// The step's strain, or if it is more, the share of the drawing's size by which it moves something.
    pub fn stride(&self, poses: &[Pose<f64>], step: &[[f64; 4]]) -> f64 {
        self.strain(&self.system.relations, poses, step).max(largest(step.as_flattened()) / extent(poses).max(1.0))
    }

    /// The largest turn, or relative shortening, that the step causes. Growing flips nothing, so it counts for little.
    pub fn strain(&self, relations: &[Relation], poses: &[Pose<f64>], step: &[[f64; 4]]) -> f64 {
        if !step.as_flattened().iter().all(|value| value.is_finite()) {
            return f64::INFINITY;
        }
        let velocity = |index: usize| self.system.chart(Node::at(index), poses).velocity(&step[index]);
        let velocities: Vec<Pose<f64>> = (0..poses.len()).map(velocity).collect();
        let mut most = velocities.iter().map(|velocity| velocity.axis.squared()).fold(0.0, f64::max);
        for (velocity, pose) in velocities.iter().zip(poses).filter(|(velocity, _)| velocity.radius != 0.0) {
            let counted = if velocity.radius > 0.0 { SLIVER } else { 1.0 };
            most = most.max(counted * (velocity.radius / pose.radius.max(SMALLEST)).powi(2));
        }
        let mut pair = |[a, b]: [Node; 2], least: f64| {
            let span = poses[a].anchor - poses[b].anchor;
            let change = velocities[a].anchor - velocities[b].anchor;
            let growth = change.dot(span).max(0.0).powi(2) / span.squared().max(SMALLEST.powi(2));
            most = most.max((change.squared() - (1.0 - SLIVER) * growth) / span.squared().max(least * least));
        };
        relations.iter().for_each(|relation| self.spans(relation, poses, &mut pair));
        most.sqrt()
    }
}
