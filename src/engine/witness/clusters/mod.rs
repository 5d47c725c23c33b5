//! Maximal rigid subsystems, read from one random flex: a set is rigid exactly when the flex is one displacement on it.
//!
//! Each constraint's objects seed a search. A member of a cluster may be any number of constraints away from the rest,
//! as across a chain of parallelograms, so every object is tried. That is quadratic, and so can the answer be: each
//! sliding rectangle's level sides are rigid with each other one's upright sides. Past a budget, clusters are only
//! grown through their neighbours, and the result says so.

mod blocks;
mod flex;
mod found;
mod reach;

use super::sample::Sample;
use crate::engine::equations::{Node, System, by_constraint, nodes_of};
use crate::model::geometry::{Dimension, ObjectKind, Pose};
use crate::model::law::{Law, Role};
use crate::numeric::{Factorable, Field, Stream, Watch};
use flex::{Flex, Motion};
use found::{Cluster, Found};
use reach::Neighbourhood;
use rustc_hash::{FxHashMap, FxHashSet};
use std::cmp::Reverse;

/// The work allowed for a connected part, in tests of an object against a displacement: a second or two.
const BUDGET: usize = 400_000_000;
/// The search gives up early if it is ahead of its progress through the seeds by this share of the budget, and by so
/// many tests for each object.
const HEAD_START: f64 = 0.005;
const HEAD_START_AN_OBJECT: usize = 150;
/// What other work costs, in such tests.
const BETWEEN_COST: usize = 4;
const JOIN_COST: usize = 30;
const WIDE_FLOAT_COST: usize = 10;
/// When growing through neighbours, this many of the largest clusters are still tried against every object.
const LARGEST: usize = 16;

pub struct Clusters {
    /// Each sorted.
    pub members: Vec<Vec<Node>>,
    pub is_complete: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Reach {
    Everything,
    Neighbours,
}

struct Finder<'a, F> {
    system: &'a System,
    flex: &'a Flex<F>,
    reach: Reach,
    neighbourhood: Neighbourhood,
    everything: Vec<Node>,
    /// By node: a point with no incidence, which is in no special place at the witness.
    is_generic: Vec<bool>,
    found: Found<F>,
    explored: FxHashSet<Vec<Node>>,
    work: usize,
    watch: &'a Watch,
}

fn is_of_bars(system: &System) -> bool {
    system.relations.iter().all(|relation| matches!(relation.law, Law::PointDistance(_) | Law::Fixed))
}

/// The clusters of a connected part, given the speed of each freedom in a random flex.
pub fn find<F: Factorable>(sample: &Sample<F>, speeds: &[[F; 4]], watch: &Watch) -> Clusters {
    let system = &sample.system;
    let flex = Flex::new(system, &sample.poses, speeds);
    if let Some(whole) = as_one_body(system, &flex) {
        return whole;
    }
    if system.dimension == Dimension::Two || !is_of_bars(system) {
        return search(system, &flex, watch);
    }
    let mut all = Clusters { members: Vec::new(), is_complete: true };
    for relations in blocks::blocks(system) {
        let (block, nodes) = sample.restricted(&relations);
        let speeds: Vec<[F; 4]> = nodes.iter().map(|node| speeds[node]).collect();
        let flex = Flex::new(&block.system, &block.poses, &speeds);
        let Clusters { members, is_complete } =
            as_one_body(&block.system, &flex).unwrap_or_else(|| search(&block.system, &flex, watch));
        all.members.extend(members.iter().map(|members| members.iter().map(|node| nodes[node]).collect()));
        all.is_complete &= is_complete;
    }
    all
}

/// The same at a drawing, where any point may be in a special place.
pub fn find_at(system: &System, poses: &[Pose<f64>], speeds: &[[f64; 4]], watch: &Watch) -> Clusters {
    let flex = Flex::new(system, poses, speeds);
    let run =
        |reach| Finder { is_generic: vec![false; system.size()], ..Finder::new(system, &flex, reach, watch) }.run();
    let complete = |members| Clusters { members, is_complete: true };
    let cut_short = || Clusters { members: run(Reach::Neighbours).unwrap_or_default(), is_complete: false };
    let mut found =
        as_one_body(system, &flex).or_else(|| run(Reach::Everything).map(complete)).unwrap_or_else(cut_short);
    // Objects that are in line only just within the tolerance can lead the search in a circle, and be left out.
    let mut is_held = vec![false; system.size()];
    for node in found.members.iter().flatten() {
        is_held[node] = true;
    }
    let seeds = by_constraint(&system.relations).map(nodes_of);
    let left_out = seeds.filter(|seed| !seed.iter().any(|node| is_held[node]) && flex.motion_of(seed).is_some());
    found.members.extend(left_out.map(|seed| seed.into_vec()));
    found
}

fn as_one_body<F: Field>(system: &System, flex: &Flex<F>) -> Option<Clusters> {
    let nodes = system.nodes();
    flex.motion_of(&nodes).map(|_| Clusters { members: vec![nodes], is_complete: true })
}

fn search<F: Field>(system: &System, flex: &Flex<F>, watch: &Watch) -> Clusters {
    // By Laman's theorem, bars in the plane hold each cluster together by its own bars. Pins only add the ground's.
    let are_plane_bars = system.dimension == Dimension::Two && is_of_bars(system);
    let run = |reach| Finder::new(system, flex, reach, watch).run();
    match if are_plane_bars { None } else { run(Reach::Everything) } {
        Some(members) => Clusters { members, is_complete: true },
        None => Clusters { members: run(Reach::Neighbours).unwrap_or_default(), is_complete: are_plane_bars },
    }
}

impl<'a, F: Field> Finder<'a, F> {
    fn new(system: &'a System, flex: &'a Flex<F>, reach: Reach, watch: &'a Watch) -> Self {
        let mut is_generic: Vec<bool> = system.kinds().map(|kind| kind == ObjectKind::Point).collect();
        for relation in system.relations.iter().filter(|relation| relation.law.role() == Role::Incidence) {
            for node in relation.operands() {
                is_generic[node] = false;
            }
        }
        Self {
            system,
            flex,
            reach,
            neighbourhood: Neighbourhood::new(system),
            everything: system.nodes(),
            is_generic,
            found: Found::new(system.size()),
            explored: FxHashSet::default(),
            work: 0,
            watch,
        }
    }

    /// `None` if the budget runs out.
    fn run(mut self) -> Option<Vec<Vec<Node>>> {
        let seeds: Vec<_> = by_constraint(&self.system.relations).map(nodes_of).collect();
        let budget = if F::EXACT { BUDGET } else { BUDGET / WIDE_FLOAT_COST };
        for (index, seed) in seeds.iter().enumerate() {
            let allowed = budget as f64 * (HEAD_START + index as f64 / seeds.len() as f64)
                + (HEAD_START_AN_OBJECT * self.everything.len()) as f64;
            if self.watch.has_stopped() || self.reach == Reach::Everything && self.work as f64 > allowed {
                return None;
            }
            if let Some(motion) = self.flex.motion_of(seed) {
                self.explore(seed, motion);
            }
        }
        let found = if self.reach == Reach::Neighbours { self.united() } else { self.found };
        Some(found.clusters.into_iter().map(|cluster| cluster.members).collect())
    }

    /// The seed, and the objects in reach that `accept` takes.
    fn gather(&mut self, seed: &[Node], steps: u8, mut accept: impl FnMut(Node) -> bool) -> Vec<Node> {
        if self.reach == Reach::Neighbours {
            return self.neighbourhood.grow(seed, steps, accept);
        }
        self.work += self.everything.len();
        let mut members: Vec<Node> = self.everything.iter().copied().filter(|&node| accept(node)).collect();
        members.extend(seed);
        members.sort_unstable();
        members.dedup();
        members
    }

    /// A generic point whose relations all lie inside a cluster keeps its distance from nothing outside: how the
    /// outside moves does not depend on where that point is. So it is in no other cluster.
    fn is_buried(&self, seed: &[Node]) -> bool {
        let is_inner = |cluster: &Cluster<F>, node: Node| {
            self.is_generic[node] && self.neighbourhood.of(node).iter().all(|&other| cluster.holds(other))
        };
        let mut bodies = self.found.holding(seed).filter(|cluster| cluster.motion.freedom() == 0);
        bodies.any(|cluster| seed.iter().any(|&node| is_inner(cluster, node)))
    }

    /// Finds every cluster that holds `seed`. A seed that leaves a displacement free, such as a 3D bar, can be in several.
    fn explore(&mut self, seed: &[Node], motion: Motion<F>) {
        let flex = self.flex;
        if motion.freedom() == 0 {
            if !self.found.covers(seed) {
                let displacement = motion.solution(|| F::ZERO);
                let members = self.gather(seed, 2, |node| flex.follows(&displacement, node));
                self.found.record(Cluster { members, motion });
            }
            return;
        }
        if self.reach == Reach::Everything && self.is_buried(seed) {
            return;
        }
        // An object that follows a random one of the displacements follows them all.
        let mut rng = Stream::Displacement.rng();
        let samples = [(); 2].map(|()| motion.solution(|| F::random(&mut rng)));
        let mut extensions = Vec::new();
        let members = self.gather(seed, 1, |node| {
            if motion.freedom() == 1 && !flex.may_follow_between(&samples, node) {
                return false;
            }
            let is_implied = flex.follows(&samples[0], node);
            if !is_implied {
                extensions.push(node);
            }
            is_implied
        });
        self.work += BETWEEN_COST * self.everything.len();
        if !self.explored.insert(members.clone()) {
            return;
        }
        let mut is_maximal = true;
        // Whatever a body that holds the members also holds leads only back to that body.
        for body in self.found.holding(&members).filter(|cluster| cluster.motion.freedom() == 0) {
            self.work += BETWEEN_COST * extensions.len();
            extensions.retain(|&node| !body.holds(node));
        }
        for node in extensions {
            self.work += JOIN_COST;
            if let Some(narrower) = flex.joined(motion, &[node]) {
                is_maximal = false;
                self.explore(&[&members[..], &[node]].concat(), narrower);
            }
        }
        if is_maximal && !self.found.covers(&members) {
            self.found.record(Cluster { members, motion });
        }
    }

    /// Makes up for local growth: unites clusters with one displacement, and drops what a larger one now holds.
    fn united(self) -> Found<F> {
        let mut clusters = self.found.clusters;
        clusters.sort_by_key(|cluster| Reverse(cluster.members.len()));
        let mut by_displacement = FxHashMap::default();
        for index in 0..clusters.len() {
            if clusters[index].motion.freedom() > 0 {
                continue;
            }
            let displacement = clusters[index].motion.solution(|| F::ZERO);
            let first = *by_displacement.entry(displacement.map(F::fingerprint)).or_insert(index);
            if first != index {
                let members = std::mem::take(&mut clusters[index].members);
                clusters[first].members.extend(members);
            } else if index < LARGEST {
                let follows = |node: &Node| self.flex.follows(&displacement, *node);
                clusters[index].members = self.everything.iter().copied().filter(follows).collect();
            }
        }
        clusters.sort_by_key(|cluster| (cluster.motion.freedom(), Reverse(cluster.members.len())));
        let mut united = Found::new(self.system.size());
        for mut cluster in clusters.into_iter().filter(|cluster| !cluster.members.is_empty()) {
            cluster.members.sort_unstable();
            cluster.members.dedup();
            if !united.covers(&cluster.members) {
                united.record(cluster);
            }
        }
        united
    }
}
