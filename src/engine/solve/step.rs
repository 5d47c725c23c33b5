//! A move of every object, and how much it strains the drawing.

use super::Part;
use super::part::extent;
use crate::engine::equations::{Node, Relation, System};
use crate::model::geometry::Pose;
use crate::model::law::Link;
use crate::model::sketch::ObjectId;
use crate::numeric::Field;

/// For each object, an amount of each freedom of its chart.
pub type Step = Vec<[f64; 4]>;

/// No step turns anything by more than this many radians, or shortens it by more than this share.
pub const MOST_STRAIN: f64 = 0.15;
/// Growing flips nothing, so this share of it is not counted, and it may go faster.
const FREE_GROWTH: f64 = 0.95;
/// A bar drawn shorter than this share of its length counts as that long, or one drawn as a point could never open.
const SHORTEST_SHARE: f64 = 0.05;
/// These keep a division by a length, and by its square, finite.
const LEAST_LENGTH: f64 = 1e-30;
const LEAST_SQUARE: f64 = 1e-200;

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
    values.iter().fold(0.0, |most, value| if value.is_nan() { f64::INFINITY } else { value.abs().max(most) })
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
    /// The line and the ends of each of these segments that is in the part.
    pub fn directed(&self, segments: &[(ObjectId, [ObjectId; 2])]) -> Vec<[Node; 3]> {
        let node = |id| self.system.find_node(id);
        segments.iter().filter_map(|&(line, [from, to])| Some([node(line)?, node(from)?, node(to)?])).collect()
    }

    /// Whether every circle, and each `directed` segment in its own direction, keeps this share of its drawn size.
    pub fn keeps_its_form(&self, poses: &[Pose<f64>], directed: &[[Node; 3]], share: f64) -> bool {
        let length = |poses: &[Pose<f64>], [line, from, to]: [Node; 3]| {
            (poses[to].anchor - poses[from].anchor).dot(poses[line].axis)
        };
        poses.iter().zip(&self.drawn).all(|(pose, drawn)| pose.radius >= share * drawn.radius)
            && directed.iter().all(|&segment| length(poses, segment) >= share * length(&self.drawn, segment))
    }

    /// The step's strain, or if it is more, the share of the drawing's size by which it moves something.
    pub fn stride(&self, poses: &[Pose<f64>], step: &[[f64; 4]]) -> f64 {
        self.strain(&self.system.relations, poses, step).max(largest(step.as_flattened()) / extent(poses).max(1.0))
    }

    /// The largest turn, or relative shortening, that the step causes.
    pub fn strain(&self, relations: &[Relation], poses: &[Pose<f64>], step: &[[f64; 4]]) -> f64 {
        if !step.as_flattened().iter().all(|value| value.is_finite()) {
            return f64::INFINITY;
        }
        let velocity = |index: usize| self.system.chart(Node::at(index), poses).velocity(&step[index]);
        let velocities: Vec<Pose<f64>> = (0..poses.len()).map(velocity).collect();
        let mut most = velocities.iter().map(|velocity| velocity.axis.squared()).fold(0.0, f64::max);
        for (velocity, pose) in velocities.iter().zip(poses).filter(|(velocity, _)| velocity.radius != 0.0) {
            let counted = if velocity.radius > 0.0 { 1.0 - FREE_GROWTH } else { 1.0 };
            most = most.max(counted * (velocity.radius / pose.radius.max(LEAST_LENGTH)).powi(2));
        }
        let mut pair = |ends: &[Node], least: f64| {
            let a = ends[0].index();
            let b = ends[1].index();
            let span = poses[a].anchor - poses[b].anchor;
            let change = velocities[a].anchor - velocities[b].anchor;
            let growth = change.dot(span).max(0.0).powi(2) / span.squared().max(LEAST_SQUARE);
            most = most.max((change.squared() - FREE_GROWTH * growth) / span.squared().max(least * least));
        };
        for relation in relations {
            match relation.law.link() {
                Link::Strut => {
                    pair(relation.operands(), (SHORTEST_SHARE * self.length(relation).unwrap_or(0.0)).max(LEAST_LENGTH))
                }
                Link::Lengths => {
                    for ends in relation.operands().chunks(2) {
                        pair(ends, SHORTEST_SHARE);
                    }
                }
                Link::Joint | Link::LiesIn | Link::StandsOff | Link::Between => {}
                Link::Touching | Link::Passing | Link::Gap | Link::Mirror | Link::Radii | Link::Axes | Link::Ground => {
                }
            }
        }
        most.sqrt()
    }
}
