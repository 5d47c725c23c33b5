//! Which objects are tried against a cluster.

use crate::engine::equations::{Node, System};
use smallvec::SmallVec;

/// A second step is not taken through an object with more relations than this, such as a long wall or the ground.
const HUB: usize = 12;
/// Thousands of clusters on one object would each look at all its neighbours, so that work is capped. Those
/// neighbours seed clusters of their own, and clusters that move alike are united in the end.
const GIANT: usize = 256;
const MOST_GIANT_STEPS: usize = 3_000_000;

/// When growth last came to an object, and how many more steps it could take from there.
#[derive(Clone, Copy, Default)]
struct Visit {
    growth: u32,
    steps_left: u8,
}

pub struct Neighbourhood {
    neighbours: Vec<SmallVec<[Node; 6]>>,
    visits: Vec<Visit>,
    growth: u32,
    giant_steps: usize,
}

impl Neighbourhood {
    pub fn new(system: &System) -> Self {
        let mut neighbours: Vec<SmallVec<[Node; 6]>> = vec![SmallVec::new(); system.size()];
        for operands in system.relations.iter().map(|relation| relation.operands()) {
            for &node in operands {
                neighbours[node].extend(operands.iter().copied().filter(|&other| other != node));
            }
        }
        Self { neighbours, visits: vec![Visit::default(); system.size()], growth: 0, giant_steps: 0 }
    }

    pub fn of(&self, node: Node) -> &[Node] {
        &self.neighbours[node]
    }

    /// Offers `accept` each object within `steps` of the members, once, and takes in those it accepts.
    pub fn grow(&mut self, seed: &[Node], steps: u8, mut accept: impl FnMut(Node) -> bool) -> Vec<Node> {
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
        members
    }
}
