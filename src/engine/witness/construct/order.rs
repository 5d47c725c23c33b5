//! Orders in which objects can be placed one by one.
//!
//! Peeling works backwards: an object with no more equations than freedoms can be placed last, and taking it away may
//! leave others so. What cannot be peeled is placed forwards: what is determined first, and otherwise at random.

use super::Placement;
use crate::engine::equations::{Node, Relation};
use crate::model::law::{Degree, Law};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// A hub's equations are counted from this many of its relations, since they are counted again for each neighbour.
const MOST_COUNTED: usize = 64;

#[derive(Clone, Copy, PartialEq)]
pub enum Peel {
    /// Only those whose placing keeps a proof.
    Rootless,
    All,
}

/// What placing an object after its neighbours takes, from the safest up.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Risk {
    None,
    /// Its equations are dependent in the drawing, as for a plane through three points in a row. No proof is left.
    Irregular,
    /// A square root must exist.
    Root,
}

impl Placement<'_> {
    /// Whether the relation puts the object on a sphere. A line at a radius from a centre needs an axis of length one,
    /// which is a sphere too. An apex of two equal lengths lies in a plane instead.
    fn is_curved_for(&self, relation: &Relation, node: Node) -> bool {
        let is_apex = relation.operands().iter().filter(|&&other| other == node).count() > 1;
        let needs_unit_axis = relation.law.has_sided_axis() && self.system.kind(node).has_axis();
        needs_unit_axis || relation.law.degree() == Degree::Spherical && !is_apex
    }

    /// Of placing the object after all that are still present. `None` if it is asked too much, or is not to be peeled.
    fn risk(&self, node: Node, is_present: &[bool], peel: Peel) -> Option<Risk> {
        let dof = self.system.dof(node);
        let mut equations = 0;
        let mut on_axis = 0;
        let mut is_curved = false;

        for relation in self.relations_of(node) {
            if !relation.operands().iter().all(|other| is_present[other]) {
                continue;
            }
            // Only a class of axes keeps track of which way they point.
            if matches!(relation.law, Law::EqualAngle(_)) {
                return None;
            }
            equations += relation.equations(self.system);
            if equations > dof {
                return None;
            }
            if relation.law.is_angular() {
                on_axis += relation.equations(self.system);
            }
            is_curved |= self.is_curved_for(relation, node);
        }
        let risk = if is_curved && equations == dof { Risk::Root } else { Risk::None };
        let is_wanted =
            peel == Peel::All || risk == Risk::None && self.is_regular_as_drawn(node, |other| is_present[other]);
        (is_wanted && on_axis < self.system.dimension.coordinates()).then_some(risk)
    }

    /// Takes away objects that can be placed last. Gives those that remain, and those taken in the order taken.
    pub(super) fn peel(&mut self, peel: Peel) -> (Vec<Node>, Vec<Node>) {
        let mut is_present = vec![true; self.poses.len()];
        let mut rng = self.rng.fork();
        let mut entry = |placement: &Self, node: Node, is_present: &[bool]| {
            Some((Reverse(placement.risk(node, is_present, peel)?), rng.u32(..), node))
        };
        let mut waiting: BinaryHeap<_> =
            self.system.objects().filter_map(|node| entry(self, node, &is_present)).collect();
        let mut taken = Vec::new();
        while let Some((Reverse(risk), tie, node)) = waiting.pop() {
            if !is_present[node] || self.risk(node, &is_present, peel).is_none() {
                continue;
            }
            // This test is the dearest, so it waits until the object's turn.
            if self.is_proved && !self.is_regular_as_drawn(node, |other| is_present[other]) {
                if risk < Risk::Irregular {
                    waiting.push((Reverse(Risk::Irregular), tie, node));
                    continue;
                }
                self.is_proved = false;
            }
            is_present[node] = false;
            taken.push(node);
            for &other in self.relations_of(node).flat_map(Relation::operands) {
                if is_present[other] && other != self.system.ground() {
                    waiting.extend(entry(self, other, &is_present));
                }
            }
        }
        (self.system.objects().filter(|node| is_present[node]).collect(), taken)
    }

    /// Whether the placed objects leave this one no freedom.
    fn is_determined(&self, node: Node) -> bool {
        let has_direction = self.classes.axis(node).is_some() && self.system.kind(node).has_axis();
        let mut bound = if has_direction { self.system.dimension.coordinates() - 1 } else { 0 };
        for relation in self.relations_of(node).take(MOST_COUNTED) {
            let is_ready = relation.operands().iter().all(|&other| other == node || self.placed[other]);
            if is_ready && !(has_direction && relation.law.is_angular()) {
                bound += relation.equations(self.system);
            }
        }
        bound >= self.system.dof(node)
    }

    /// Placing what is determined before making any new choice leaves theorems, such as Pappus's, to close the figure.
    pub(super) fn place_determined_first(&mut self, objects: &[Node]) -> Option<()> {
        let mut rng = self.rng.fork();
        let mut is_wanted = vec![false; self.poses.len()];
        let mut class_members = vec![Vec::new(); self.poses.len()];
        for &node in objects {
            is_wanted[node] = true;
            class_members[self.classes.class(node)].push(node);
        }
        let mut entry = |placement: &Self, node: Node| (placement.is_determined(node), rng.u32(..), node);
        let mut waiting: BinaryHeap<_> = objects.iter().map(|&node| entry(self, node)).collect();
        while let Some((_, _, node)) = waiting.pop() {
            if self.placed[node] {
                continue;
            }
            self.place(node)?;
            let classmates = std::mem::take(&mut class_members[self.classes.class(node)]);
            for other in self.relations_of(node).flat_map(Relation::operands).copied().chain(classmates) {
                if is_wanted[other] && !self.placed[other] {
                    waiting.push(entry(self, other));
                }
            }
        }
        Some(())
    }
}
