//! Orders in which objects can be placed one by one.

use super::Site;
use crate::equations::{Node, Relation};
use crate::law::{Degree, Law, Link};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

#[derive(Clone, Copy, PartialEq)]
pub enum Peel {
    /// Only objects that a linear solve cannot place.
    Quadratics,
    All,
}

impl Site<'_> {
    fn is_nonlinear(&self, relation: &Relation) -> bool {
        let on_line = |ends: &[Node]| self.segment_direction(ends[0], ends[1]).is_some();
        if relation.law == Law::EqualLength {
            return !relation.operands().chunks(2).all(on_line);
        }
        relation.law.degree() != Degree::Linear
    }

    /// How risky it is to place the object after all that are still `present`: 0 if it always works, 1 if it needs
    /// a square root to exist, and `None` if it is asked too much.
    fn risk(&self, id: Node, present: &[bool], peel: Peel) -> Option<u8> {
        let (mut equations, mut turning, mut curved, mut nonlinear) = (0, 0, false, false);
        for relation in self.relations_of(id).filter(|relation| relation.operands().iter().all(|id| present[id])) {
            equations += relation.equations(self.system);
            if equations > self.system.dof(id) {
                return None;
            }
            turning += if relation.law.is_angular() { relation.equations(self.system) } else { 0 };
            let is_apex = relation.operands().iter().filter(|&&other| other == id).count() > 1;
            curved |= !is_apex && relation.law.degree() == Degree::Spherical;
            curved |= relation.law.link() == Link::StandsOff && self.system.kind(id).has_axis();
            nonlinear |= self.is_nonlinear(relation);
        }
        (turning < self.system.dimension.coordinates() && (nonlinear || peel == Peel::All))
            .then_some(u8::from(curved && equations == self.system.dof(id)))
    }

    /// Takes away objects that can be placed last. Gives those that remain, and those taken in the order taken.
    pub(super) fn peel(&mut self, peel: Peel) -> (Vec<Node>, Vec<Node>) {
        let (mut present, mut rng) = (vec![true; self.poses.len()], self.rng.fork());
        let mut entry = |id: Node, present: &[bool]| Some((Reverse(self.risk(id, present, peel)?), rng.u32(..), id));
        let mut waiting: BinaryHeap<_> = self.system.objects().filter_map(|id| entry(id, &present)).collect();
        let mut taken = Vec::new();
        while let Some((_, _, id)) = waiting.pop() {
            if present[id] && self.risk(id, &present, peel).is_some() {
                present[id] = false;
                taken.push(id);
                let neighbours = self.relations_of(id).flat_map(Relation::operands).copied();
                let open = neighbours.filter(|&other| present[other] && other != self.system.ground());
                waiting.extend(open.filter_map(|other| entry(other, &present)));
            }
        }
        (self.system.objects().filter(|id| present[id]).collect(), taken)
    }

    /// The freedom that the placed objects leave this one.
    fn freedom(&self, id: Node) -> usize {
        let directed = self.classes.axis(id).is_some() && self.system.kind(id).has_axis();
        let is_ready =
            |relation: &&Relation| relation.operands().iter().all(|&other| other == id || self.placed[other]);
        let counted =
            self.relations_of(id).take(64).filter(is_ready).filter(|relation| !(directed && relation.law.is_angular()));
        let known = if directed { self.system.dimension.coordinates() - 1 } else { 0 };
        self.system
            .dof(id)
            .saturating_sub(known + counted.map(|relation| relation.equations(self.system)).sum::<usize>())
    }

    /// Placing what is determined before making any new choice leaves theorems, such as Pappus's, to close the figure.
    pub(super) fn place_most_bound_first(&mut self, objects: &[Node], erratic: bool) -> Option<()> {
        let (mut wanted, mut rng) = (vec![false; self.poses.len()], self.rng.fork());
        let mut members = vec![Vec::new(); self.poses.len()];
        for &id in objects {
            wanted[id] = true;
            members[self.classes.class(id)].push(id);
        }
        let mut entry = |site: &Self, id: Node| {
            let freedom = site.freedom(id);
            (Reverse(if erratic { freedom.min(1) } else { freedom }), rng.u32(..), id)
        };
        let mut waiting: BinaryHeap<_> = objects.iter().map(|&id| entry(self, id)).collect();
        while let Some((_, _, id)) = waiting.pop() {
            if !self.placed[id] {
                self.place(id)?;
                let classmates = std::mem::take(&mut members[self.classes.class(id)]);
                let affected = self.relations_of(id).flat_map(Relation::operands).copied().chain(classmates);
                waiting.extend(affected.filter(|o| wanted[o] && !self.placed[o]).map(|other| entry(self, other)));
            }
        }
        Some(())
    }
}
