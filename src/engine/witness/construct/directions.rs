//! Classes of axes that the incidences tie together: parallel ones, and in 2D perpendicular ones too.
//!
//! One random axis serves a whole class, so those incidences hold by construction. In 3D a class must also be square
//! to some others, which is linear in its axis once they have theirs.

use crate::engine::equations::{Node, Relation, System};
use crate::model::geometry::{Dimension, Pose};
use crate::model::law::{AngleMatch, Law};
use crate::numeric::{Echelon, Field, Fp, Ring, Turn, UnionFind, Vec3, Vector};
use smallvec::SmallVec;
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
    /// In 2D, the four axes of each pair of equal angles.
    equal_angles: Vec<([Node; 4], AngleMatch)>,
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
        let equal_angle = |relation: &Relation| {
            let Law::EqualAngle(angle_match) = relation.law else { return None };
            Some((relation.operands().try_into().ok()?, angle_match)).filter(|_| dimension == Dimension::Two)
        };
        let equal_angles = system.relations.iter().filter_map(equal_angle).collect();
        let mut classes = Self { dimension, memberships, square, equal_angles, axes: vec![None; system.size()] };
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

    pub fn set(&mut self, node: Node, axis: Vector<Fp>) {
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
            _ if self.dimension == Dimension::Two => Turn::random(rng).direction(),
            _ => (0..DRAWS).find_map(|_| unit(conditions.random_vector(rng)))?,
        };
        self.set(node, axis);
        Some(axis)
    }

    /// The class with the most conditions goes first, before further choices leave it none. Then comes the one that is
    /// square to most others: two lines that were chosen in one plane would leave a second plane no other normal.
    fn priority(&self, class: Node, rng: &mut fastrand::Rng) -> (usize, usize, u32, Node) {
        (self.conditions(class).rank(), self.square_classes(class).len(), rng.u32(..), class)
    }

    /// The axis that three known ones leave to the fourth, in this slot.
    fn fourth_axis(&self, nodes: [Node; 4], angle_match: AngleMatch, slot: usize) -> Vector<Fp> {
        let [a, b, c, d] = nodes.map(|node| self.axis(node).unwrap_or(Vector::X));
        let miss = angle_match.miss([a, b], [c, d]);
        let adds_to_miss = [false, true, !angle_match.is_mirrored, angle_match.is_mirrored][slot];
        Vector::new(miss.x, if adds_to_miss { -miss.y } else { miss.y }, Fp::ZERO)
    }

    /// Meets each pair of equal angles by turning an axis that it names once, which takes no root. Where none is the
    /// last unknown, another is chosen: the one that is named most, as a bisector is.
    fn meet_equal_angles(&mut self, rng: &mut fastrand::Rng) -> Option<()> {
        loop {
            let unknown_slots = |nodes: [Node; 4]| -> SmallVec<[usize; 4]> {
                (0..4).filter(|&slot| self.axis(nodes[slot]).is_none()).collect()
            };
            let open = self.equal_angles.iter().map(|&(nodes, angle_match)| (unknown_slots(nodes), nodes, angle_match));
            let Some((slots, nodes, angle_match)) =
                open.filter(|(slots, ..)| !slots.is_empty()).min_by_key(|(slots, ..)| slots.len())
            else {
                return Some(());
            };
            if let [slot] = slots[..] {
                self.set(nodes[slot], self.fourth_axis(nodes, angle_match, slot));
            } else {
                let times_named =
                    |&node: &Node| nodes.iter().filter(|&&other| self.class(other) == self.class(node)).count();
                let node = slots.iter().map(|&slot| nodes[slot]).max_by_key(times_named)?;
                self.choose(node, &self.conditions(node), rng)?;
            }
        }
    }

    /// Gives every one of these objects an axis.
    pub fn choose_all(&mut self, objects: &[Node], rng: &mut fastrand::Rng) -> Option<()> {
        self.meet_equal_angles(rng)?;
        let mut is_wanted = vec![false; self.memberships.len()];
        for &node in objects {
            is_wanted[self.class(node)] = true;
        }
        let wanted = (0..is_wanted.len()).map(Node::at).filter(|class| is_wanted[class]);
        let mut waiting: BinaryHeap<_> = wanted.map(|class| self.priority(class, rng)).collect();
        while let Some((.., class)) = waiting.pop() {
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
