//! What one component does at its own values.

use super::bodies::Bodies;
use super::moving::{Assembly, Explored};
use super::shaky::InfinitesimalFlex;
use super::solved::Component;
use super::typical::{AtWitness, Typical};
use crate::engine::equations::{Relation, System};
use crate::engine::position::{Nearness, Screening, Special};
use crate::engine::solve::Part;
use crate::model::geometry::Pose;
use crate::model::law::Degree;
use crate::model::sketch::{ConstraintId, ObjectId};
use crate::numeric::{Vec3, Watch};

/// Up to this many objects, even an ordinary position is searched for clusters that only its values unite.
const MOST_SEARCHED: usize = 200;

pub struct Drawn {
    /// If the position is special.
    pub explored: Option<Explored>,
    /// The constraints whose values make it so.
    pub conspiring: Vec<ConstraintId>,
    pub nearness: Option<Nearness>,
    pub is_partial: bool,
    pub is_skipped: bool,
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
    pub shaky_velocities: Vec<(ObjectId, Vec3)>,
}

impl Drawn {
    pub fn new(component: &Component, typical: &Typical, screening: Screening, watch: &Watch) -> Self {
        let Screening { special, nearness, is_partial, is_skipped } = screening;
        let is_dependent = |id| typical.at_witness.rank_info.redundant_equations(id) > 0;
        let conspiring = special.as_ref().map(|special| special.conspiring(is_dependent)).unwrap_or_default();
        let explore = |special: Special| Explored { branches: special.branches(), special };
        // Only curved incidences can have a double root, and it would count as a flex and a redundancy.
        let may_be_double = |relation: &Relation| {
            let is_curved = relation.law.is_incidence() && relation.law.degree() != Degree::Linear;
            is_curved && (relation.constraint.is_of_end() || is_dependent(relation.constraint))
        };
        let redundancy = typical.at_witness.rank_info.redundancy();
        let double_root = || {
            (!is_skipped && typical.flexes > 0 && redundancy > 0).then_some(())?;
            component.system.relations.iter().any(may_be_double).then_some(())?;
            let part = Part::whole(&component.system, &component.poses, watch);
            let explored = explore(Special::at_double_root(part, redundancy)?);
            (!explored.are_all_flexes_real() || !explored.branches.is_complete).then_some(explored)
        };
        let explored = special.map(explore).or_else(double_root);
        let clusters = DrawnClusters::new(
            &typical.at_witness,
            &component.system,
            &component.poses,
            &Vec::from_iter(&explored),
            watch,
        );
        Self { explored, conspiring, nearness, is_partial, is_skipped, clusters }
    }

    /// The screening of a position that is not special. `None` for a small part, whose nearness changes with any move.
    pub fn partial_screening(&self) -> Option<Screening> {
        self.is_partial.then(|| Screening { is_partial: true, is_skipped: self.is_skipped, ..Screening::default() })
    }
}

impl DrawnClusters {
    /// `poses` meet the relations of `system`, which has the structure of the witness's.
    pub fn new(
        typical: &AtWitness,
        system: &System,
        poses: &[Pose<f64>],
        explored: &[&Explored],
        watch: &Watch,
    ) -> Self {
        let is_rigid = typical.bodies.flexible_parts.is_empty();
        let mut found = Self { was_searched: is_rigid || system.size() <= MOST_SEARCHED, ..Self::default() };
        if explored.is_empty() && (!found.was_searched || typical.bodies.clusters.len() == 1) {
            return found;
        }
        let poses = &at_double_roots(system, poses, explored);
        let typical_sets = typical.bodies.nodes(system);
        let mut assembly = Assembly::new(system, poses, explored, watch);
        let mut is_complete = typical.bodies.is_complete;
        let sets = if explored.is_empty() {
            let Some(united) = assembly.united(system, &typical_sets) else { return found };
            united
        } else {
            let first_order = assembly.at_first_order();
            let real = assembly.in_motion(system);
            is_complete &= real.is_some();
            if let Some(real) = real.as_ref().filter(|_| !explored.iter().all(|one| one.are_all_flexes_real())) {
                let shaky = InfinitesimalFlex::new(system, poses, real, &first_order);
                found.shaky = system.ids(&shaky.loose);
                found.shaky_velocities = shaky.arrows(system, poses, watch);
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
pub fn at_double_roots(system: &System, poses: &[Pose<f64>], explored: &[&Explored]) -> Vec<Pose<f64>> {
    let mut poses = poses.to_vec();
    for Special { part, poses: root, .. } in explored.iter().map(|one| &one.special) {
        for node in part.system.objects().filter(|node| root[node] != part.drawn[node]) {
            poses[system.node(part.system.id(node))] = root[node].out_of_frame(part.center, part.unit);
        }
    }
    poses
}
