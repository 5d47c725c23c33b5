//! The extension step: a cluster takes in each object that it determines, and each body that it shares enough with.
//!
//! An object may also be held through a body that it belongs to, by interface constraints to what that body and the
//! cluster share. That is how sharing objects lets extension go further.

use super::planner::{Growth, Planner};
use super::{Action, ClusterId, Step, Tie};
use crate::engine::equations::{Node, Relation};
use crate::engine::witness::patterns;
use crate::model::geometry::ObjectKind;
use crate::model::law::Role;
use crate::model::sketch::ConstraintId;

/// No set needs more than three of its objects to have its dor, so later ones seldom hold anything further.
const ENOUGH_SHARED: usize = 3;

impl Planner<'_> {
    /// A free circle is not rigid by itself, so without a radius it leaves the cluster empty.
    pub fn started_at(&self, first: Node) -> Growth {
        let mut growth = Growth::default();
        if self.system.kind(first) == ObjectKind::FreeCircle {
            self.extend(&mut growth, first);
        } else {
            self.place(&mut growth, vec![first], Action::extension(Vec::new(), 0));
        }
        growth
    }

    /// A cluster of the two, if they are rigid together.
    pub fn started_on(&self, first: Node, second: Node) -> Option<Growth> {
        let mut growth = self.started_at(first);
        (growth.inside.contains(&first) && self.extend(&mut growth, second)).then_some(growth)
    }

    /// How many displacements the object would add to the cluster's.
    fn dor_gain(&self, growth: &Growth, node: Node) -> usize {
        self.witness.dor(&[&growth.frame[..], &[node]].concat()) - self.witness.dor(&growth.frame)
    }

    /// Records a step, and works out what it makes possible.
    pub fn place(&self, growth: &mut Growth, objects: Vec<Node>, action: Action) {
        let mut is_full = self.is_full(&growth.frame);
        let mut step = Step { objects, action, has_symmetry: !is_full, checks: Vec::new() };
        for index in 0..step.objects.len() {
            let node = step.objects[index];
            growth.inside.insert(node);
            if !is_full && self.dor_gain(growth, node) > 0 {
                growth.frame.push(node);
                is_full = self.is_full(&growth.frame);
            }
            let is_inner = matches!(step.action, Action::Absorb(body) if self.bodies[&body].interface.binary_search(&node).is_err());
            if !is_inner {
                self.follow_relations(growth, &mut step, node);
                self.note_shared(growth, node);
            }
        }
        growth.steps.push(step);
    }

    /// A new object's neighbours become candidates. A relation that it closes and that placed nothing is a check.
    fn follow_relations(&self, growth: &mut Growth, step: &mut Step, node: Node) {
        for relation in self.relations_of(node) {
            let mut outside = relation.operands().iter().filter(|other| !growth.inside.contains(other)).peekable();
            if outside.peek().is_some() {
                growth.candidates.extend(outside);
            } else if !step.ties().iter().any(|tie| tie.relation == *relation) && !self.is_in_body(relation.operands())
            {
                step.checks.push(*relation);
            }
        }
    }

    fn note_shared(&self, growth: &mut Growth, node: Node) {
        for &body in self.bodies_of(node).iter().filter(|body| !growth.absorbed.contains(body)) {
            let shared = growth.shared.entry(body).or_default();
            shared.push(node);
            if self.is_full(shared) {
                growth.absorbable.push(body);
            } else if shared.len() <= ENOUGH_SHARED {
                growth.candidates.extend(&self.bodies[&body].interface);
            }
        }
    }

    pub fn absorb(&self, growth: &mut Growth, body: ClusterId) {
        if growth.absorbed.insert(body) {
            let objects = self.plan.cluster(body).objects.iter().copied();
            let new = objects.filter(|node| !growth.inside.contains(node)).collect();
            self.place(growth, new, Action::Absorb(body));
        }
    }

    /// All that holds an object to the cluster, in the order in which it is best used.
    fn ties_to(&self, growth: &Growth, node: Node) -> Vec<Tie> {
        let is_ready = |relation: &&Relation| {
            relation.operands().iter().all(|other| *other == node || growth.inside.contains(other))
        };
        let mut ties: Vec<Tie> = self.relations_of(node).filter(is_ready).copied().map(Tie::stated).collect();
        // A pin leaves nothing to solve, and incidences have fewer roots than dimensions.
        ties.sort_by_key(|tie| match tie.relation.law.role() {
            Role::Pin => 0,
            Role::Incidence => 1,
            Role::Dimension => 2,
        });
        for &body in self.bodies_of(node) {
            ties.extend(
                patterns::size(self.system, node, ConstraintId::UNLISTED).map(|radius| Tie::interface(radius, body)),
            );
            for &other in growth.shared.get(&body).into_iter().flatten().take(ENOUGH_SHARED) {
                let pattern = patterns::pair(self.witness, [node, other], ConstraintId::UNLISTED);
                ties.extend(pattern.into_iter().map(|relation| Tie::interface(relation, body)));
            }
        }
        ties
    }

    /// Adds one object if the count of s_rig2 allows it and the witness agrees.
    pub fn extend(&self, growth: &mut Growth, node: Node) -> bool {
        if growth.inside.contains(&node) || node == self.system.ground() || self.is_taken(node) {
            return false;
        }
        let ties = self.ties_to(growth, node);
        let relations: Vec<Relation> = ties.iter().map(|tie| tie.relation).collect();
        let needed = self.system.dof(node) - self.dor_gain(growth, node);
        if relations.is_empty() || self.system.equations(&relations) < needed {
            return false;
        }
        let gains = self.witness.gains_on(node, &relations);
        if gains.iter().sum::<usize>() < needed {
            return false;
        }
        let useful = ties.into_iter().zip(gains).filter(|(_, gain)| *gain > 0).map(|(tie, _)| tie).collect();
        self.place(growth, vec![node], Action::extension(useful, needed));
        true
    }

    /// What the ground's cluster holds is left to it, once enough is shared for it to take this cluster in.
    fn is_left_to_the_ground(&self, growth: &Growth, node: Node) -> bool {
        let shares_enough = |body: &ClusterId| growth.shared.get(body).is_some_and(|shared| self.is_full(shared));
        self.bodies_of(node).iter().any(|body| self.is_grounded(*body) && shares_enough(body))
    }

    /// Absorbing solves nothing, so it goes before extending.
    pub fn grow(&self, growth: &mut Growth) {
        loop {
            if let Some(body) = growth.absorbable.pop() {
                if !self.is_grounded(body) {
                    self.absorb(growth, body);
                }
            } else if let Some(node) = growth.candidates.pop_front() {
                if self.extends && !self.is_left_to_the_ground(growth, node) {
                    self.extend(growth, node);
                }
            } else {
                return;
            }
        }
    }
}
