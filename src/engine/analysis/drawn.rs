//! What one component does at its own values.

use super::bodies::Bodies;
use super::moving::{Assembly, Walked};
use super::solved::Component;
use super::trembling::Trembling;
use super::typical::{AtWitness, Typical};
use crate::engine::equations::System;
use crate::engine::position::{Nearness, Screening, Special};
use crate::model::geometry::Pose;
use crate::model::sketch::{ConstraintId, ObjectId};
use crate::numeric::{Vec3, Watch};

/// Up to this many objects, even an ordinary position is searched for clusters that only its values unite.
const MOST_SEARCHED: usize = 200;

pub struct Drawn {
    /// If the position is special.
    pub walked: Option<Walked>,
    /// The constraints whose values make it so.
    pub conspirators: Vec<ConstraintId>,
    pub nearness: Option<Nearness>,
    pub is_cursory: bool,
    pub is_unmade: bool,
    pub clusters: DrawnClusters,
}

/// The clusters under the real motions, of one component or of several that the ground joins.
#[derive(Default)]
pub struct DrawnClusters {
    /// `None` where they are the witness's.
    pub bodies: Option<Bodies>,
    /// False if clusters that only these values unite were not looked for.
    pub was_searched: bool,
    /// The objects that give a little within their cluster.
    pub shaky: Vec<ObjectId>,
    /// How they give, the fastest at speed one.
    pub tremor: Vec<(ObjectId, Vec3)>,
}

impl Drawn {
    pub fn new(component: &Component, typical: &Typical, screening: Screening, watch: &Watch) -> Self {
        let Screening { special, nearness, is_cursory, is_unmade } = screening;
        let is_dependent = |id| typical.at_witness.study.redundant_equations(id) > 0;
        let conspirators = special.as_ref().map(|special| special.conspirators(is_dependent)).unwrap_or_default();
        let walked = special.map(|special| Walked { branches: special.branches(), special });
        let clusters = DrawnClusters::new(
            &typical.at_witness,
            &component.system,
            &component.poses,
            &Vec::from_iter(&walked),
            watch,
        );
        Self { walked, conspirators, nearness, is_cursory, is_unmade, clusters }
    }
}

impl DrawnClusters {
    /// `poses` meet the relations of `system`, which has the structure of the witness's.
    pub fn new(typical: &AtWitness, system: &System, poses: &[Pose<f64>], walked: &[&Walked], watch: &Watch) -> Self {
        let is_rigid = typical.bodies.flexible_parts.is_empty();
        let mut found = Self { was_searched: is_rigid || system.size() <= MOST_SEARCHED, ..Self::default() };
        if walked.is_empty() && (!found.was_searched || typical.bodies.clusters.len() == 1) {
            return found;
        }
        let poses = &settled(system, poses, walked);
        let typical_sets = typical.bodies.nodes(system);
        let mut assembly = Assembly::new(system, poses, walked, watch);
        let mut is_complete = typical.bodies.is_complete;
        let sets = if walked.is_empty() {
            let Some(united) = assembly.united(system, &typical_sets) else { return found };
            united
        } else {
            let first_order = assembly.at_first_order();
            let real = assembly.in_motion(system);
            is_complete &= real.is_some();
            if let Some(real) = real.as_ref().filter(|_| !walked.iter().all(|one| one.are_all_flexes_real())) {
                let trembling = Trembling::new(system, poses, real, &first_order);
                found.shaky = system.ids(&trembling.loose);
                found.tremor = trembling.arrows(system, poses, watch);
            }
            real.unwrap_or(first_order)
        };
        is_complete &= assembly.is_complete;
        let differs = sets != typical_sets || is_complete != typical.bodies.is_complete;
        found.bodies = differs.then(|| typical.bodies_of(sets, is_complete, watch));
        found
    }
}

/// The drawing, with each special component at the double root that it stands for.
pub fn settled(system: &System, poses: &[Pose<f64>], walked: &[&Walked]) -> Vec<Pose<f64>> {
    let mut poses = poses.to_vec();
    for Special { part, poses: root, .. } in walked.iter().map(|one| &one.special) {
        for node in part.system.objects().filter(|node| root[node] != part.drawn[node]) {
            poses[system.node(part.system.id(node))] = root[node].out_of_frame(part.center, part.unit);
        }
    }
    poses
}
