//! Which points keep their distance from each other in a flex. Only those can share a cluster.
//!
//! A pair is tested at most once, and not at all if a body is known to hold both. The centre of a circle is a point.

use crate::engine::equations::{Node, System};
use crate::model::geometry::{Dimension, Pose};
use crate::numeric::{Field, empty_lists};
use smallvec::SmallVec;

/// In floats, places are scaled to this size, so that the test passes every pair that one displacement seems to move.
const SIZE: f64 = 0.01;

#[derive(Clone, Copy)]
struct Point<F> {
    node: Node,
    /// Its place and its velocity, a coordinate at a time.
    state: [[F; 2]; 3],
}

impl<F: Field> Point<F> {
    /// Whether (p − q)·(u − v) is zero, where there are `N` coordinates.
    #[inline(always)]
    fn keeps_distance<const N: usize>(&self, other: &Self) -> bool {
        F::are_differences_square(&self.state[..N], &other.state[..N])
    }

    #[inline(never)]
    fn partners<const N: usize>(self, others: &[Self], mut each: impl FnMut(Node)) {
        for other in others {
            if self.keeps_distance::<N>(other) {
                std::hint::cold_path();
                each(other.node);
            }
        }
    }
}

pub struct Partners<F> {
    dimension: Dimension,
    /// By node.
    points: Vec<Option<Point<F>>>,
    untested: Vec<Point<F>>,
    /// By node, its index among those.
    slots: Vec<Option<usize>>,
    lists: Vec<SmallVec<[Node; 6]>>,
    /// The objects that are not points, and the ground if anything is bound to it.
    pub others: Vec<Node>,
}

impl<F: Field> Partners<F> {
    pub fn new(system: &System, poses: &[Pose<F>], speeds: &[[F; 4]]) -> Self {
        let (others, nodes): (Vec<Node>, Vec<Node>) =
            system.nodes().into_iter().partition(|&node| node == system.ground() || system.kind(node).has_axis());
        let size = nodes.iter().flat_map(|node| poses[node].anchor.array()).map(F::magnitude).fold(1.0, f64::max);
        let scale = if F::EXACT { F::ONE } else { F::given(SIZE / size) };
        let (mut points, mut slots) = (vec![None; system.size()], vec![None; system.size()]);
        for (slot, &node) in nodes.iter().enumerate() {
            let (place, velocity) =
                (poses[node].anchor * scale, system.chart(node, poses).velocity(&speeds[node]).anchor);
            points[node] = Some(Point { node, state: [0, 1, 2].map(|axis| [place[axis], velocity[axis]]) });
            slots[node] = Some(slot);
        }
        let untested = points.iter().flatten().copied().collect();
        Self { dimension: system.dimension, points, untested, slots, lists: empty_lists(system.size()), others }
    }

    pub fn is_point(&self, node: Node) -> bool {
        self.points[node].is_some()
    }

    pub fn is_untested(&self, node: Node) -> bool {
        self.slots[node].is_some()
    }

    pub fn untested(&self) -> usize {
        self.untested.len()
    }

    /// Takes a point out of all further tests. Says whether it was still in them.
    pub fn withdraw(&mut self, node: Node) -> bool {
        let Some(slot) = self.slots[node].take() else { return false };
        self.untested.swap_remove(slot);
        if let Some(moved) = self.untested.get(slot) {
            self.slots[moved.node] = Some(slot);
        }
        true
    }

    pub fn restore(&mut self, node: Node) {
        self.slots[node] = Some(self.untested.len());
        self.untested.extend(self.points[node]);
    }

    /// Tests a point that has just been withdrawn against those that have not.
    pub fn test(&mut self, node: Node) {
        let Some(point) = self.points[node] else { return };
        let note = |other: Node| {
            self.lists[node].push(other);
            self.lists[other].push(node);
        };
        match self.dimension {
            Dimension::Two => point.partners::<2>(&self.untested, note),
            Dimension::Three => point.partners::<3>(&self.untested, note),
        }
    }

    /// The partners that tests have found for it.
    pub fn of(&self, node: Node) -> &[Node] {
        &self.lists[node]
    }

    /// False only of two points that do not keep their distance.
    #[inline]
    pub fn may_be(&self, first: Node, second: Node) -> bool {
        self.points[first].as_ref().zip(self.points[second].as_ref()).is_none_or(|(a, b)| a.keeps_distance::<3>(b))
    }
}
