//! Maximal rigid subsystems, read from one random flex: a set is rigid exactly when the flex is one displacement on it.

use super::sample::Local;
use crate::algebra::{Echelon, Field, Insertion, SmallRow, Stream};
use crate::equations::{Node, by_constraint, nodes_of};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

/// In a connected part up to this size every object is tried against every cluster. In a larger one that would be
/// quadratic, so a cluster is grown through its neighbours and theirs.
const TRY_EVERYTHING: usize = 300;
/// A second step is not taken through an object with more relations than this, such as a long wall or the ground.
const HUB: usize = 12;
/// Thousands of clusters on one object would each look at all its neighbours, so that work is capped. Those
/// neighbours seed clusters of their own, and clusters that move alike are united in the end.
const GIANT: usize = 256;
const MOST_GIANT_STEPS: usize = 3_000_000;
/// Even in a large part, this many of the largest clusters are tried against every object.
const LARGEST: usize = 16;

/// The displacements that agree with the flex on a set of objects.
type Motion<F> = Echelon<F>;

struct Cluster<F> {
    /// Sorted.
    members: Vec<Node>,
    motion: Motion<F>,
}

/// When growth last came to an object, and how many more steps it could take from there.
#[derive(Clone, Copy, Default)]
struct Visit {
    growth: u32,
    steps_left: u8,
}

struct Finder<'a, F> {
    local: &'a Local<F>,
    /// For each object, the equations that say a displacement moves it as the flex does.
    rows: Vec<SmallRow<F>>,
    starts: Vec<usize>,
    neighbours: Vec<SmallVec<[Node; 6]>>,
    everything: Vec<Node>,
    clusters: Vec<Cluster<F>>,
    clusters_of: Vec<SmallVec<[u32; 4]>>,
    explored: FxHashSet<Vec<Node>>,
    visits: Vec<Visit>,
    growth: u32,
    giant_steps: usize,
}

pub fn find<F: Field>(local: &Local<F>, flex: &[[F; 4]]) -> Vec<Vec<Node>> {
    let mut finder = Finder::new(local, flex);
    let free = Motion::new(local.system.dimension.displacements());
    if finder.joined(free, &finder.everything).is_some() {
        return vec![finder.everything];
    }
    for seed in by_constraint(&local.system.relations).map(nodes_of) {
        if crate::cancel::requested() {
            break;
        }
        match finder.joined(free, &seed) {
            Some(motion) if motion.freedom() > 0 || !finder.is_covered(&seed) => finder.explore(&seed, motion),
            _ => {}
        }
    }
    finder.finish()
}

impl<'a, F: Field> Finder<'a, F> {
    fn new(local: &'a Local<F>, flex: &[[F; 4]]) -> Self {
        let system = &local.system;
        let count = local.poses.len();
        let mut rows = Vec::new();
        let mut starts = vec![0];
        for id in system.objects() {
            let chart = system.chart(id, &local.poses);
            let pose = &local.poses[id];
            rows.extend((0..chart.dof).map(|i| chart.displacement_row(system.dimension, pose, i, flex[id][i])));
            starts.push(rows.len());
        }
        let at_rest = |axis| std::array::from_fn(|column| if column == axis { F::ONE } else { F::ZERO });
        rows.extend((0..system.dimension.displacements()).map(at_rest));
        starts.push(rows.len());
        let mut neighbours: Vec<SmallVec<[Node; 6]>> = vec![SmallVec::new(); count];
        for operands in system.relations.iter().map(|relation| relation.operands()) {
            for &id in operands {
                neighbours[id].extend(operands.iter().copied().filter(|&other| other != id));
            }
        }
        let clusters_of = vec![SmallVec::new(); count];
        let visits = vec![Visit::default(); count];
        let everything = system.nodes();
        let clusters = Vec::new();
        let explored = FxHashSet::default();
        Self {
            local,
            rows,
            starts,
            neighbours,
            everything,
            clusters,
            clusters_of,
            explored,
            visits,
            growth: 0,
            giant_steps: 0,
        }
    }

    fn rows_of(&self, id: Node) -> &[SmallRow<F>] {
        &self.rows[self.starts[id]..self.starts[id.index() + 1]]
    }

    fn joined(&self, mut motion: Motion<F>, objects: &[Node]) -> Option<Motion<F>> {
        let mut rows = objects.iter().flat_map(|&id| self.rows_of(id));
        rows.all(|&row| motion.insert(row) != Insertion::Contradictory).then_some(motion)
    }

    fn follows(&self, displacement: &[F; 6], id: Node) -> bool {
        let count = self.local.system.dimension.displacements();
        self.rows_of(id).iter().all(|row| (F::dot(&row[..count], &displacement[..count]) - row[6]).negligible())
    }

    fn is_covered(&self, objects: &[Node]) -> bool {
        let fewest = objects.iter().map(|id| &self.clusters_of[id]).min_by_key(|clusters| clusters.len());
        let holds_all =
            |&cluster: &u32| objects.iter().all(|id| self.clusters[cluster as usize].members.binary_search(id).is_ok());
        fewest.is_some_and(|clusters| clusters.iter().any(holds_all))
    }

    /// Offers `accept` each object near the members, once, and takes in those it accepts.
    fn grow(&mut self, seed: &[Node], steps: u8, mut accept: impl FnMut(&Self, Node) -> bool) -> Vec<Node> {
        if self.everything.len() <= TRY_EVERYTHING {
            return self.everything.iter().copied().filter(|&id| seed.contains(&id) || accept(self, id)).collect();
        }
        self.growth += 1;
        let mut members = seed.to_vec();
        let mut waiting: Vec<(Node, u8)> = seed.iter().map(|&id| (id, steps)).collect();
        for id in seed {
            self.visits[id] = Visit { growth: self.growth, steps_left: steps };
        }
        while let Some((from, left)) = waiting.pop() {
            let left = match self.neighbours[from].len() {
                ..=HUB => left,
                _ if left < steps => 0,
                degree if degree <= GIANT => 1,
                degree => {
                    self.giant_steps += degree;
                    u8::from(self.giant_steps <= MOST_GIANT_STEPS)
                }
            };
            if left == 0 {
                continue;
            }
            for index in 0..self.neighbours[from].len() {
                let id = self.neighbours[from][index];
                let last = self.visits[id];
                let is_new = last.growth != self.growth;
                let is_member = is_new && accept(self, id);
                let left = if is_member { steps } else { left - 1 };
                if is_member {
                    members.push(id);
                }
                if is_new || left > last.steps_left {
                    self.visits[id] = Visit { growth: self.growth, steps_left: left };
                    waiting.push((id, left));
                }
            }
        }
        members.sort_unstable();
        members
    }

    /// Finds every cluster that holds `seed`. A seed that leaves a displacement free, such as a 3D bar, can be in several.
    fn explore(&mut self, seed: &[Node], motion: Motion<F>) {
        if motion.freedom() == 0 {
            let displacement = motion.solution(|| F::ZERO);
            let members = self.grow(seed, 2, |finder, id| finder.follows(&displacement, id));
            return self.record(members, motion);
        }
        // An object that follows a random one of the displacements follows them all.
        let mut rng = Stream::Displacement.rng();
        let sample = motion.solution(|| F::random(&mut rng));
        let mut extensions = Vec::new();
        let members = self.grow(seed, 1, |finder, id| {
            let implied = finder.follows(&sample, id);
            if !implied {
                extensions.push(id);
            }
            implied
        });
        if !self.explored.insert(members.clone()) {
            return;
        }
        let mut is_maximal = true;
        for id in extensions {
            if let Some(narrower) = self.joined(motion, &[id]) {
                is_maximal = false;
                let larger = [&members[..], &[id]].concat();
                if narrower.freedom() > 0 || !self.is_covered(&larger) {
                    self.explore(&larger, narrower);
                }
            }
        }
        if is_maximal && !self.is_covered(&members) {
            self.record(members, motion);
        }
    }

    fn record(&mut self, members: Vec<Node>, motion: Motion<F>) {
        for id in &members {
            self.clusters_of[id].push(self.clusters.len() as u32);
        }
        self.clusters.push(Cluster { members, motion });
    }

    /// Makes up for local growth: unites clusters with one displacement, and drops what a larger one now holds.
    fn finish(mut self) -> Vec<Vec<Node>> {
        let mut found = std::mem::take(&mut self.clusters);
        if self.everything.len() > TRY_EVERYTHING {
            found.sort_by_key(|cluster| std::cmp::Reverse(cluster.members.len()));
            let mut by_displacement = FxHashMap::default();
            for index in 0..found.len() {
                if found[index].motion.freedom() > 0 {
                    continue;
                }
                let displacement = found[index].motion.solution(|| F::ZERO);
                let first = *by_displacement.entry(displacement.map(F::fingerprint)).or_insert(index);
                if first != index {
                    let members = std::mem::take(&mut found[index].members);
                    found[first].members.extend(members);
                } else if index < LARGEST {
                    found[index].members =
                        self.everything.iter().copied().filter(|&id| self.follows(&displacement, id)).collect();
                }
            }
            for clusters in &mut self.clusters_of {
                clusters.clear();
            }
            found.sort_by_key(|cluster| (cluster.motion.freedom(), std::cmp::Reverse(cluster.members.len())));
            for Cluster { mut members, motion } in found.into_iter().filter(|cluster| !cluster.members.is_empty()) {
                members.sort_unstable();
                members.dedup();
                if !self.is_covered(&members) {
                    self.record(members, motion);
                }
            }
            found = self.clusters;
        }
        found.into_iter().map(|cluster| cluster.members).collect()
    }
}
