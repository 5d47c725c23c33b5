//! The clusters under the motions that the drawing really has.

use super::bodies::relations_inside;

use crate::engine::equations::{Node, System, is_within};
use crate::engine::position::{Branches, Special, VelocitySample};
use crate::engine::solve::{Part, extent};
use crate::engine::witness::clusters_at;
use crate::model::geometry::Pose;
use crate::numeric::Watch;
use crate::numeric::{Stream, Vec3};

/// Measured in a larger unit, points that a double root leaves 1e-7 out of line are in line to the search.
const COARSENING: f64 = 10.0;
/// A random motion can leave a part all but at rest, so clusters are read until two readings agree.
const MOST_READINGS: usize = 5;

/// Each sorted, in the assembly's nodes.
pub type Sets = Vec<Vec<Node>>;

/// A special part, and its real motions.
#[derive(Clone)]
pub struct Explored {
    pub special: Special,
    pub branches: Branches,
}

impl Explored {
    pub fn are_all_flexes_real(&self) -> bool {
        self.branches.freedoms == self.special.typical_freedoms + self.special.extra
    }

    /// Whether it can at most be displaced as a whole.
    fn is_held(&self) -> bool {
        let system = &self.special.part.system;
        let displacements = if system.is_anchored() { 0 } else { system.dimension.displacements() };
        self.branches.places.is_empty() && self.branches.freedoms <= displacements
    }

    /// `None` if the motion cannot be followed.
    fn sample(&self, branch: usize, rng: &mut fastrand::Rng) -> Option<VelocitySample> {
        let Special { part, poses, .. } = &self.special;
        match self.branches.places.iter().cycle().nth(branch) {
            _ if self.branches.is_cut_short => None,
            _ if self.is_held() => Some(VelocitySample::at_rest(part, poses)),
            place => VelocitySample::of_branch(part, place.unwrap_or(poses), rng),
        }
    }
}

/// One component, or several that the ground joins.
pub struct Assembly {
    whole: Part,
    ordinary: Vec<Part>,
    special: Vec<Explored>,
    rng: fastrand::Rng,
    /// False once a search for clusters has fallen short.
    pub is_complete: bool,
}

/// The sets that are rigid under both motions.
fn common(system: &System, first: &Sets, second: &Sets) -> Sets {
    let shared =
        |a: &Vec<Node>, b: &Vec<Node>| a.iter().copied().filter(|node| b.binary_search(node).is_ok()).collect();
    let mut sets: Sets = first.iter().flat_map(|a| second.iter().map(move |b| shared(a, b))).collect();
    sets.sort_unstable();
    sets.dedup();
    let inside = relations_inside(system, &sets);
    let is_maximal = |set: &Vec<Node>| !sets.iter().any(|other| other.len() > set.len() && is_within(set, other));
    sets.iter()
        .zip(inside)
        .filter(|(set, inside)| !inside.is_empty() && is_maximal(set))
        .map(|(set, _)| set.clone())
        .collect()
}

/// `None` if the readings fail more often than not.
fn confirmed(mut read: impl FnMut() -> Option<Sets>) -> Option<Sets> {
    let mut readings = Vec::new();
    let mut failures = 0;
    while failures <= readings.len() + 1 {
        match read() {
            Some(sets) if readings.contains(&sets) || readings.len() + 1 == MOST_READINGS => return Some(sets),
            Some(sets) => readings.push(sets),
            None => failures += 1,
        }
    }
    None
}

impl Assembly {
    pub fn new(system: &System, poses: &[Pose<f64>], explored: &[&Explored], watch: &Watch) -> Self {
        let whole = Part::whole(system, poses, watch);
        let mut special: Vec<Explored> = explored.iter().copied().cloned().collect();
        for one in &mut special {
            // It may have been kept from work that has since been cancelled.
            one.special.part.watch = watch.clone();
        }
        let mut parts = system.connected_parts(&system.relations, false);
        let is_in = |one: &Explored, node: Node| one.special.part.system.find_node(system.id(node)).is_some();
        parts.retain(|part| !special.iter().any(|one| is_in(one, part[0].operands()[0])));
        let ordinary = parts.iter().map(|part| Part::new(system, part, poses, extent(poses), watch)).collect();
        Self { whole, ordinary, special, rng: Stream::Push.rng(), is_complete: true }
    }

    /// The clusters when each ordinary part and each special one moves as these say.
    fn clusters(
        &mut self,
        of_ordinary: impl Fn(&Part, &mut fastrand::Rng) -> VelocitySample,
        of_special: impl Fn(&Explored, &mut fastrand::Rng) -> Option<VelocitySample>,
    ) -> Option<Sets> {
        let mut samples: Vec<VelocitySample> =
            self.ordinary.iter().map(|part| of_ordinary(part, &mut self.rng)).collect();
        for explored in &self.special {
            samples.push(of_special(explored, &mut self.rng)?);
        }
        let Part { system, center, .. } = &self.whole;
        let unit = self.whole.unit * COARSENING;
        let mut poses = self.whole.drawn.clone();
        let mut speeds = vec![[0.0; 4]; poses.len()];
        for sample in samples {
            for ((&id, pose), velocity) in sample.objects.iter().zip(sample.poses).zip(sample.velocities) {
                let local = system.node(id);
                poses[local] = pose.in_frame(*center, unit);
                speeds[local] =
                    system.chart(local, &poses).step_between(&Pose::ZERO, &velocity.in_frame(Vec3::ZERO, unit));
                speeds[local] = speeds[local].map(|speed| speed * COARSENING);
            }
        }
        let mut found = clusters_at(system, &poses, &speeds, &self.whole.watch);
        self.is_complete &= found.is_complete;
        found.members.sort_unstable();
        Some(found.members)
    }

    /// The clusters under every flex, real or not.
    pub fn at_first_order(&mut self) -> Sets {
        self.clusters(
            |part, rng| VelocitySample::of_first_order(part, &part.drawn, rng),
            |Explored { special, .. }, rng| Some(VelocitySample::of_first_order(&special.part, &special.poses, rng)),
        )
        .unwrap_or_default()
    }

    /// The clusters under the real motions, along every branch. `None` if those cannot be followed.
    pub fn in_motion(&mut self, system: &System) -> Option<Sets> {
        let branches = self.special.iter().map(|explored| explored.branches.places.len()).max().unwrap_or(0);
        let ordinary = |part: &Part, rng: &mut _| VelocitySample::of_ordinary(part, &part.drawn, rng);
        let on_branch =
            |branch: usize| confirmed(|| self.clusters(ordinary, |explored, rng| explored.sample(branch, rng)));
        let readings = (0..branches.max(1)).filter_map(on_branch);
        readings.reduce(|sets, others| if others == sets { sets } else { common(system, &sets, &others) })
    }

    /// For ordinary parts alone: the clusters, if the values unite some of the `typical` ones, as two parallelograms
    /// that carry their couplers alike do. Floats overrule the witness only where they agree with it after a perturbation.
    pub fn united(&mut self, system: &System, typical: &Sets) -> Option<Sets> {
        if self.at_first_order() == *typical {
            return None;
        }
        let sets = self.in_motion(system)?;
        let is_coarser = typical.iter().all(|set| sets.iter().any(|larger| is_within(set, larger)));
        (is_coarser && sets != *typical && self.clusters(VelocitySample::of_perturbed, |_, _| None)? == *typical)
            .then_some(sets)
    }
}
