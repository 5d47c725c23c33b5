//! Classes of axes that the incidences tie together: parallel ones, and in 2D perpendicular ones too.
//!
//! One random axis serves a whole class, so those incidences hold by construction. In 3D a class must also be square
//! to some others, which is linear in its axis once they have theirs.

use crate::algebra::{Echelon, Field, Fp, Ring, UnionFind, Vec3, Vector};
use crate::equations::{Node, System};
use crate::geometry::{Dimension, Pose};
use crate::law::Law;
use std::collections::BinaryHeap;

/// Half of all random vectors can be scaled to length one, so this many draws as good as never all fail.
const DRAWS: usize = 64;

#[derive(Clone, Copy)]
struct Membership {
    /// A class is named by its first member.
    class: Node,
    /// From that member's axis to this one's, as drawn.
    quarter_turns: u8,
}

pub struct Classes {
    dimension: Dimension,
    memberships: Vec<Membership>,
    /// In 3D, the classes that are square to each class.
    square: Vec<Vec<Node>>,
    /// By class.
    axes: Vec<Option<Vector<Fp>>>,
}

/// Scaled to length one, if the field has the root.
fn unit(vector: Vector<Fp>) -> Option<Vector<Fp>> {
    vector.squared().sqrt().filter(|&length| length != Fp::ZERO).map(|length| vector * length.inverse())
}

fn quarter_turns(from: Vec3, to: Vec3, dimension: Dimension) -> u8 {
    let along = from.dot(to);
    let across = if dimension == Dimension::Two { from.turn(to) } else { 0.0 };
    match (along.abs() >= across.abs(), along < 0.0, across < 0.0) {
        (true, false, _) => 0,
        (false, _, false) => 1,
        (true, true, _) => 2,
        (false, _, true) => 3,
    }
}

fn turned(axis: Vector<Fp>, quarter_turns: u8) -> Vector<Fp> {
    let axis = if quarter_turns % 2 == 1 { axis.left() } else { axis };
    if quarter_turns % 4 >= 2 { -axis } else { axis }
}

impl Classes {
    pub fn new(system: &System, drawing: &[Pose<f64>]) -> Self {
        let dimension = system.dimension;
        let mut sets = UnionFind::new(system.size());
        let mut square_pairs = Vec::new();
        for relation in &system.relations {
            let [a, b] = [relation.operands()[0], relation.operands()[1]];
            let is_perpendicular = matches!(relation.law, Law::Perpendicular { .. });
            if matches!(relation.law, Law::Parallel { .. }) || is_perpendicular && dimension == Dimension::Two {
                sets.join(a.index(), b.index());
            } else if is_perpendicular {
                square_pairs.push([a, b]);
            }
        }
        let membership = |index: usize| {
            let class = Node::at(sets.find(index));
            Membership { class, quarter_turns: quarter_turns(drawing[class].axis, drawing[index].axis, dimension) }
        };
        let memberships: Vec<Membership> = (0..system.size()).map(membership).collect();
        let mut square = vec![Vec::new(); if square_pairs.is_empty() { 0 } else { system.size() }];
        for pair in square_pairs {
            let [a, b] = pair.map(|node| memberships[node].class);
            square[a].push(b);
            square[b].push(a);
        }
        let mut classes = Self { dimension, memberships, square, axes: vec![None; system.size()] };
        classes.set(system.ground(), Pose::ground(dimension).axis);
        classes
    }

    /// Between classes, which only happens in 3D.
    pub fn has_right_angles(&self) -> bool {
        !self.square.is_empty()
    }

    pub fn class(&self, node: Node) -> Node {
        self.memberships[node].class
    }

    pub fn axis(&self, node: Node) -> Option<Vector<Fp>> {
        let Membership { class, quarter_turns } = self.memberships[node];
        self.axes[class].map(|axis| turned(axis, quarter_turns))
    }

    fn set(&mut self, node: Node, axis: Vector<Fp>) {
        let Membership { class, quarter_turns } = self.memberships[node];
        self.axes[class] = Some(turned(axis, 4 - quarter_turns));
    }

    fn square_classes(&self, node: Node) -> &[Node] {
        self.square.get(self.class(node).index()).map_or(&[], Vec::as_slice)
    }

    /// What the classes that have their axes ask of this object's.
    pub fn conditions(&self, node: Node) -> Echelon<Fp> {
        let mut conditions = Echelon::new(self.dimension.coordinates());
        for axis in self.square_classes(node).iter().filter_map(|class| self.axes[class]) {
            conditions.insert(Echelon::row(&axis.array(), Fp::ZERO));
        }
        conditions
    }

    /// Gives the class a random axis that meets the conditions, of length one if it can be.
    pub fn choose(&mut self, node: Node, conditions: &Echelon<Fp>, rng: &mut fastrand::Rng) -> Option<Vector<Fp>> {
        let axis = match conditions.freedom() {
            0 => return None,
            // Drawing again would only scale it.
            1 => {
                let axis = conditions.random_vector(rng);
                unit(axis).unwrap_or(axis)
            }
            _ => (0..DRAWS).find_map(|_| unit(conditions.random_vector(rng)))?,
        };
        self.set(node, axis);
        Some(axis)
    }

    /// The class with the most conditions goes first, before further choices leave it none. Ties go at random.
    fn priority(&self, class: Node, rng: &mut fastrand::Rng) -> (usize, u32, Node) {
        (self.conditions(class).rank(), rng.u32(..), class)
    }

    /// Gives every one of these objects an axis.
    pub fn choose_all(&mut self, objects: &[Node], rng: &mut fastrand::Rng) -> Option<()> {
        let mut is_wanted = vec![false; self.memberships.len()];
        for &node in objects {
            is_wanted[self.class(node)] = true;
        }
        let wanted = (0..is_wanted.len()).map(Node::at).filter(|class| is_wanted[class]);
        let mut waiting: BinaryHeap<_> = wanted.map(|class| self.priority(class, rng)).collect();
        while let Some((_, _, class)) = waiting.pop() {
            if self.axes[class].is_some() {
                continue;
            }
            self.choose(class, &self.conditions(class), rng)?;
            for &other in self.square_classes(class) {
                if is_wanted[other] && self.axes[other].is_none() {
                    waiting.push(self.priority(other, rng));
                }
            }
        }
        Some(())
    }
}
