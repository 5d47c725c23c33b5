//! Tries a seed only against the objects within a step or two of its members.

use super::finder::{Reach, Seed};
use super::flex::Flex;
use super::found::{Cluster, Found};
use crate::engine::equations::{Node, System};
use crate::numeric::Field;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use std::cmp::Reverse;

/// A second step is not taken through an object with more relations than this, such as a long wall or the ground.
const HUB: usize = 12;
/// Thousands of clusters on one object would each look at all its neighbours, so that work is capped. Those
/// neighbours seed clusters of their own, and clusters that move alike are united in the end.
const GIANT: usize = 256;
const MOST_GIANT_STEPS: usize = 3_000_000;
/// This many of the largest clusters are still tried against every object.
const LARGEST: usize = 16;

/// When growth last came to an object, and how many more steps it could take from there.
#[derive(Clone, Copy, Default)]
struct Visit {
    growth: u32,
    steps_left: u8,
}

pub struct Nearby {
    neighbours: Vec<SmallVec<[Node; 6]>>,
    visits: Vec<Visit>,
    growth: u32,
    giant_steps: usize,
}

impl Nearby {
    pub fn new(system: &System) -> Self {
        let mut neighbours: Vec<SmallVec<[Node; 6]>> = vec![SmallVec::new(); system.size()];
        for operands in system.relations.iter().map(|relation| relation.operands()) {
            for &node in operands {
                neighbours[node].extend(operands.iter().copied().filter(|&other| other != node));
            }
        }
        Self { neighbours, visits: vec![Visit::default(); system.size()], growth: 0, giant_steps: 0 }
    }
}

impl<F: Field> Reach<F> for Nearby {
    fn gather(&mut self, seed: &Seed<F>, _: &Found<F>, mut accept: impl FnMut(Node) -> bool) -> Option<Vec<Node>> {
        let (steps, seed) = (if seed.motion.freedom() == 0 { 2 } else { 1 }, seed.members);
        self.growth += 1;
        let mut members = seed.to_vec();
        let mut waiting: Vec<(Node, u8)> = seed.iter().map(|&node| (node, steps)).collect();
        for node in seed {
            self.visits[node] = Visit { growth: self.growth, steps_left: steps };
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
            for &node in &self.neighbours[from] {
                let last = self.visits[node];
                let is_new = last.growth != self.growth;
                let is_member = is_new && accept(node);
                let left = if is_member { steps } else { left - 1 };
                if is_member {
                    members.push(node);
                }
                if is_new || left > last.steps_left {
                    self.visits[node] = Visit { growth: self.growth, steps_left: left };
                    waiting.push((node, left));
                }
            }
        }
        members.sort_unstable();
        Some(members)
    }
}

/// Makes up for local growth: unites clusters with one displacement, and drops what a larger one now holds.
pub fn united<F: Field>(flex: &Flex<F>, mut clusters: Vec<Cluster<F>>) -> Found<F> {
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
            let follows = |node: &Node| flex.follows(&displacement, *node);
            clusters[index].members = flex.system.nodes().into_iter().filter(follows).collect();
        }
    }
    clusters.sort_by_key(|cluster| (cluster.motion.freedom(), Reverse(cluster.members.len())));
    let mut united = Found::new(flex.system.size());
    for mut cluster in clusters.into_iter().filter(|cluster| !cluster.members.is_empty()) {
        cluster.members.sort_unstable();
        cluster.members.dedup();
        if !united.covers(&cluster.members) {
            united.record(cluster);
        }
    }
    united
}
