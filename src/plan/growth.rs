//! Recursive rigidification: start a cluster, extend it object by object, and put it in place of what it absorbed.

use super::{Action, Cluster, ClusterId, Plan, Sharing, Step, Tie};
use crate::equations::{Node, Relation, by_constraint, nodes_of};
use crate::law::Law;
use crate::sketch::{ConstraintId, UnlistedIds};
use crate::witness::{Witness, patterns};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;
use std::collections::VecDeque;

/// A cluster that nothing has absorbed yet, and that has every displacement.
pub struct Body {
    /// Its objects that have a relation to something outside it. Sorted.
    pub interface: Vec<Node>,
    /// Interface constraints that rigidify those, once a merge has needed them.
    pub boundary: Option<Vec<Tie>>,
}

pub struct Planner<'a> {
    pub witness: &'a dyn Witness,
    pub relations: &'a [Relation],
    pub sharing: Sharing,
    pub plan: &'a mut Plan,
    pub bodies: std::collections::BTreeMap<ClusterId, Body>,
    /// Rigid sets that are too slight to be bodies: a bar, or points along one line in space.
    pub slight: Vec<Cluster>,
    pub ids: UnlistedIds,
    relations_on: FxHashMap<Node, SmallVec<[u32; 6]>>,
    bodies_of: FxHashMap<Node, SmallVec<[ClusterId; 2]>>,
    slight_of: FxHashMap<Node, SmallVec<[u32; 4]>>,
}

/// The cluster being built.
#[derive(Default)]
pub struct Growth {
    pub steps: Vec<Step>,
    pub inside: FxHashSet<Node>,
    /// A few of its objects with the dor of them all.
    pub frame: Vec<Node>,
    /// What it has in common with each body that it has not absorbed.
    shared: FxHashMap<ClusterId, Vec<Node>>,
    absorbed: FxHashSet<ClusterId>,
    absorbable: Vec<ClusterId>,
    candidates: VecDeque<Node>,
}

impl<'a> Planner<'a> {
    pub fn new(witness: &'a dyn Witness, relations: &'a [Relation], sharing: Sharing, plan: &'a mut Plan) -> Self {
        let mut relations_on: FxHashMap<Node, SmallVec<[u32; 6]>> = FxHashMap::default();
        for (index, relation) in relations.iter().enumerate() {
            nodes_of(&[*relation]).iter().for_each(|&id| relations_on.entry(id).or_default().push(index as u32));
        }
        let (bodies, bodies_of, slight_of) = Default::default();
        Self {
            witness,
            relations,
            sharing,
            plan,
            bodies,
            slight: Vec::new(),
            ids: UnlistedIds::default(),
            relations_on,
            bodies_of,
            slight_of,
        }
    }

    pub fn run(mut self) {
        let ground = self.witness.system().ground();
        if self.relations_on.contains_key(&ground) {
            let growth = self.seeded(ground);
            self.finish(growth);
        }
        for group in by_constraint(self.relations).take_while(|_| !crate::cancel::requested()) {
            let nodes = nodes_of(group);
            let is_taken = self.sharing == Sharing::Disjoint && nodes.iter().any(|&id| !self.bodies_of(id).is_empty());
            if nodes.len() == 2 && !nodes.contains(&ground) && !is_taken && !self.is_known(&nodes) {
                let mut growth = self.seeded(nodes[0]);
                if self.extend(&mut growth, nodes[1]) {
                    self.finish(growth);
                }
            }
        }
        while let Some(growth) = self.merge().filter(|_| !crate::cancel::requested()) {
            self.finish(growth);
        }
        self.plan.roots.extend(self.bodies.keys());
        for (index, node) in self.slight.iter().enumerate() {
            if !self.is_in_body(&node.objects) && self.slight_holding(&node.objects).all(|other| other <= index) {
                self.plan.roots.push(ClusterId(self.plan.clusters.len()));
                self.plan.clusters.push(node.clone());
            }
        }
    }

    pub fn bodies_of(&self, id: Node) -> &[ClusterId] {
        self.bodies_of.get(&id).map_or(&[], |bodies| bodies)
    }

    pub fn relations_of(&self, id: Node) -> impl Iterator<Item = &'a Relation> {
        let relations = self.relations;
        self.relations_on.get(&id).into_iter().flatten().map(move |&index| &relations[index as usize])
    }

    pub fn is_in_body(&self, objects: &[Node]) -> bool {
        self.bodies_of(objects[0]).iter().any(|body| objects.iter().all(|&id| self.bodies_of(id).contains(body)))
    }

    fn slight_holding(&self, objects: &[Node]) -> impl Iterator<Item = usize> {
        let holders = self.slight_of.get(&objects[0]).into_iter().flatten().map(|&index| index as usize);
        holders.filter(move |&index| objects.iter().all(|&id| self.slight[index].holds(id)))
    }

    pub fn is_known(&self, objects: &[Node]) -> bool {
        self.is_in_body(objects) || self.slight_holding(objects).next().is_some()
    }

    fn is_full(&self, objects: &[Node]) -> bool {
        self.witness.dor(objects) == self.witness.system().dimension.displacements()
    }

    pub fn seeded(&self, first: Node) -> Growth {
        let mut growth = Growth::default();
        self.place(&mut growth, vec![first], Action::Solve { ties: Vec::new(), size: 0 });
        growth
    }

    /// Records a step, and works out what it makes possible.
    pub fn place(&self, growth: &mut Growth, objects: Vec<Node>, action: Action) {
        let (has_symmetry, mut checks) = (!self.is_full(&growth.frame), Vec::new());
        let is_done = |relation: &Relation| match &action {
            Action::Solve { ties, .. } => ties.iter().any(|tie| tie.relation == *relation),
            Action::Absorb(_) => false,
        };
        let mut is_full = !has_symmetry;
        for &id in &objects {
            growth.inside.insert(id);
            if !is_full && self.witness.dor(&[&growth.frame[..], &[id]].concat()) > self.witness.dor(&growth.frame) {
                growth.frame.push(id);
                is_full = self.is_full(&growth.frame);
            }
            if matches!(action, Action::Absorb(body) if self.bodies[&body].interface.binary_search(&id).is_err()) {
                continue;
            }
            for relation in self.relations_of(id) {
                let missing = growth.candidates.len();
                growth.candidates.extend(relation.operands().iter().filter(|other| !growth.inside.contains(other)));
                if growth.candidates.len() == missing && !is_done(relation) && !self.is_in_body(relation.operands()) {
                    checks.push(*relation);
                }
            }
            for &body in self.bodies_of(id).iter().filter(|body| !growth.absorbed.contains(body)) {
                let shared = growth.shared.entry(body).or_default();
                shared.push(id);
                if self.is_full(shared) {
                    growth.absorbable.push(body);
                } else if shared.len() <= 3 {
                    growth.candidates.extend(&self.bodies[&body].interface);
                }
            }
        }
        growth.steps.push(Step { objects, action, has_symmetry, checks });
    }

    pub fn absorb(&self, growth: &mut Growth, body: ClusterId) {
        if growth.absorbed.insert(body) {
            let new =
                self.plan.clusters[body.0].objects.iter().copied().filter(|id| !growth.inside.contains(id)).collect();
            self.place(growth, new, Action::Absorb(body));
        }
    }

    /// The ground is never moved, so its cluster absorbs others and not the other way round.
    fn is_grounded(&self, body: ClusterId) -> bool {
        self.plan.clusters[body.0].holds(self.witness.system().ground())
    }

    /// Adds one object if the count of s_rig2 allows it and the witness agrees.
    pub fn extend(&self, growth: &mut Growth, id: Node) -> bool {
        let system = self.witness.system();
        let is_taken = self.sharing == Sharing::Disjoint && !self.bodies_of(id).is_empty();
        if growth.inside.contains(&id) || id == system.ground() || is_taken {
            return false;
        }
        let is_ready = |relation: &&Relation| {
            relation.operands().iter().all(|other| *other == id || growth.inside.contains(other))
        };
        let mut ties: Vec<Tie> =
            self.relations_of(id).filter(is_ready).map(|&relation| Tie { relation, measured_in: None }).collect();
        // Incidences first: they are linear, and have fewer roots.
        ties.sort_by_key(|tie| (tie.relation.law != Law::Fixed, !tie.relation.law.is_incidence()));
        for &body in self.bodies_of(id) {
            for &other in growth.shared.get(&body).into_iter().flatten().take(3) {
                let pattern = patterns::pair(self.witness, [id, other], ConstraintId::UNLISTED);
                ties.extend(pattern.into_iter().map(|relation| Tie { relation, measured_in: Some(body) }));
            }
        }
        let relations: Vec<Relation> = ties.iter().map(|tie| tie.relation).collect();
        let needed =
            system.dof(id) + self.witness.dor(&growth.frame) - self.witness.dor(&[&growth.frame[..], &[id]].concat());
        if relations.is_empty() || system.equations(&relations) < needed {
            return false;
        }
        let gains = self.witness.gains_on(id, &relations);
        if gains.iter().sum::<usize>() < needed {
            return false;
        }
        let ties = ties.into_iter().zip(gains).filter(|(_, gain)| *gain > 0).map(|(tie, _)| tie).collect();
        self.place(growth, vec![id], Action::Solve { ties, size: needed });
        true
    }

    fn grow(&self, growth: &mut Growth) {
        loop {
            if let Some(body) = growth.absorbable.pop() {
                if !self.is_grounded(body) {
                    self.absorb(growth, body);
                }
            } else if let Some(id) = growth.candidates.pop_front() {
                // What the ground's cluster holds is left to it, once enough is shared for it to take this one in.
                let is_settled = |body: &ClusterId| {
                    self.is_grounded(*body) && growth.shared.get(body).is_some_and(|shared| self.is_full(shared))
                };
                if !self.bodies_of(id).iter().any(is_settled) {
                    self.extend(growth, id);
                }
            } else {
                return;
            }
        }
    }

    /// The update step.
    fn finish(&mut self, mut growth: Growth) {
        self.grow(&mut growth);
        let mut node = Cluster { objects: growth.inside.iter().copied().collect(), steps: growth.steps };
        node.objects.sort_unstable();
        let is_bare_pair =
            node.objects.len() == 2 && self.sharing == Sharing::Shared && !node.holds(self.witness.system().ground());
        if is_bare_pair || !self.is_full(&growth.frame) {
            node.objects.iter().for_each(|&id| self.slight_of.entry(id).or_default().push(self.slight.len() as u32));
            return self.slight.push(node);
        }
        let body = ClusterId(self.plan.clusters.len());
        node.children().for_each(|child| _ = self.bodies.remove(&child));
        for &id in &node.objects {
            let bodies = self.bodies_of.entry(id).or_default();
            bodies.retain(|other| !growth.absorbed.contains(other));
            bodies.push(body);
        }
        let leaves =
            |id: &Node| self.relations_of(*id).flat_map(Relation::operands).any(|other| !growth.inside.contains(other));
        let interface: Vec<Node> =
            node.objects.iter().copied().filter(|id| self.bodies_of(*id).len() > 1 || leaves(id)).collect();
        let near =
            interface.iter().flat_map(|&id| self.relations_of(id)).flat_map(Relation::operands).chain(&interface);
        let grounded =
            near.flat_map(|&id| self.bodies_of(id)).copied().find(|&other| other != body && self.is_grounded(other));
        self.plan.clusters.push(node);
        self.bodies.insert(body, Body { interface, boundary: None });
        if let Some(grounded) = grounded {
            let mut growth = Growth::default();
            self.absorb(&mut growth, grounded);
            self.grow(&mut growth);
            if growth.steps.len() > 1 {
                self.finish(growth);
            }
        }
    }
}
