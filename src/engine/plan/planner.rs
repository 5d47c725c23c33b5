//! Recursive rigidification, after Jermann, Trombettoni, Neveu and Rueher.
//!
//! A cluster is started on a constrained pair and extended as far as it goes (`growth.rs`). It then takes the place of
//! the clusters that it absorbed, which is the update step here. When no pair is left to start on, clusters are merged
//! (`merge.rs`) and the result is extended in turn.

use super::refusal::{Parts, Refusal};
use super::{Cluster, ClusterId, Plan, Sharing, Step, Tie};
use crate::engine::equations::{Node, Relation, System, by_constraint, nodes_of};
use crate::engine::witness::Witness;
use crate::model::geometry::ObjectKind;
use crate::model::sketch::UnlistedIds;
use crate::numeric::Watch;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;
use std::collections::{BTreeMap, VecDeque};

/// Each once.
pub fn sorted(nodes: impl IntoIterator<Item = Node>) -> Vec<Node> {
    let mut nodes = Vec::from_iter(nodes);
    nodes.sort_unstable();
    nodes.dedup();
    nodes
}

/// A cluster that nothing has absorbed yet, and that has every displacement.
pub struct Body {
    /// Its objects that have a relation to something outside it. Sorted.
    pub interface: Vec<Node>,
    /// Interface constraints that rigidify those, once a merge has needed them.
    pub boundary: Option<Vec<Tie>>,
}

/// The cluster being built.
#[derive(Default)]
pub struct Growth {
    pub steps: Vec<Step>,
    pub inside: FxHashSet<Node>,
    /// A few of its objects with the dor of them all.
    pub frame: Vec<Node>,
    /// What it has in common with each body that it has not absorbed.
    pub shared: FxHashMap<ClusterId, Vec<Node>>,
    pub absorbed: FxHashSet<ClusterId>,
    pub absorbable: Vec<ClusterId>,
    pub candidates: VecDeque<Node>,
}

impl Growth {
    pub fn into_cluster(self) -> Cluster {
        Cluster { objects: sorted(self.inside), steps: self.steps }
    }
}

pub struct Planner<'a> {
    pub witness: &'a Witness,
    pub watch: &'a Watch,
    pub system: &'a System,
    pub relations: &'a [Relation],
    pub sharing: Sharing,
    /// Whether a cluster takes in the objects that it determines, without being told to.
    pub extends: bool,
    pub plan: &'a mut Plan,
    pub bodies: BTreeMap<ClusterId, Body>,
    pub refusals: BTreeMap<Parts, Refusal>,
    pub ids: UnlistedIds,
    /// Rigid sets that are too slight to be bodies: a bar, or points along one line in space.
    slight: Vec<Cluster>,
    relations_on: FxHashMap<Node, SmallVec<[u32; 6]>>,
    bodies_of: FxHashMap<Node, SmallVec<[ClusterId; 2]>>,
    slight_of: FxHashMap<Node, SmallVec<[u32; 4]>>,
}

impl<'a> Planner<'a> {
    pub fn new(
        witness: &'a Witness,
        relations: &'a [Relation],
        sharing: Sharing,
        plan: &'a mut Plan,
        watch: &'a Watch,
    ) -> Self {
        let mut relations_on: FxHashMap<Node, SmallVec<[u32; 6]>> = FxHashMap::default();
        for (index, relation) in relations.iter().enumerate() {
            for node in relation.nodes() {
                relations_on.entry(node).or_default().push(index as u32);
            }
        }
        Self {
            witness,
            watch,
            system: witness.system(),
            relations,
            sharing,
            extends: true,
            plan,
            bodies: BTreeMap::new(),
            refusals: BTreeMap::new(),
            ids: UnlistedIds::default(),
            slight: Vec::new(),
            relations_on,
            bodies_of: FxHashMap::default(),
            slight_of: FxHashMap::default(),
        }
    }

    pub fn run(mut self) {
        let ground = self.system.ground();
        self.start_at_ground();
        for constraint in by_constraint(self.relations).take_while(|_| !self.watch.has_stopped()) {
            let pair @ [first, second] = match nodes_of(constraint)[..] {
                [first, second] if self.system.kind(first) == ObjectKind::FreeCircle && second != ground => {
                    [second, first]
                }
                [first, second] if second != ground => [first, second],
                _ => continue,
            };
            if !self.is_taken(first)
                && !self.is_taken(second)
                && !self.is_known(&pair)
                && let Some(growth) = self.started_on(first, second)
            {
                self.finish(growth);
            }
        }
        while let Some(growth) = self.merge().filter(|_| !self.watch.has_stopped()) {
            self.finish(growth);
        }
        self.list_refusals();
        self.list_roots();
    }

    pub fn start_at_ground(&mut self) {
        if self.relations_on.contains_key(&self.system.ground()) {
            self.finish(self.started_at(self.system.ground()));
        }
    }

    /// The bodies that are left, and the slight sets that nothing later took in.
    pub fn list_roots(&mut self) {
        let is_more_than_the_ground = |body: &&ClusterId| self.plan.clusters[body.index()].objects.len() > 1;
        self.plan.roots.extend(self.bodies.keys().filter(is_more_than_the_ground));
        for (index, cluster) in self.slight.iter().enumerate() {
            if !self.is_in_body(&cluster.objects) && self.slight_holding(&cluster.objects).all(|other| other <= index) {
                let root = self.plan.add(cluster.clone());
                self.plan.roots.push(root);
            }
        }
    }

    pub fn bodies_of(&self, node: Node) -> &[ClusterId] {
        self.bodies_of.get(&node).map_or(&[], |bodies| bodies)
    }

    pub fn relations_of(&self, node: Node) -> impl Iterator<Item = &'a Relation> {
        let relations = self.relations;
        self.relations_on.get(&node).into_iter().flatten().map(move |&index| &relations[index as usize])
    }

    /// Whether a body has the object, and may not share it.
    pub fn is_taken(&self, node: Node) -> bool {
        self.sharing == Sharing::Disjoint && !self.bodies_of(node).is_empty()
    }

    pub fn is_in_body(&self, objects: &[Node]) -> bool {
        self.bodies_of(objects[0]).iter().any(|body| objects.iter().all(|&node| self.bodies_of(node).contains(body)))
    }

    fn slight_holding(&self, objects: &[Node]) -> impl Iterator<Item = usize> {
        let holders = self.slight_of.get(&objects[0]).into_iter().flatten().map(|&index| index as usize);
        holders.filter(move |&index| objects.iter().all(|&node| self.slight[index].holds(node)))
    }

    /// The sorted objects, and every slight set that they hold still.
    pub fn with_slight_sets(&self, objects: &[Node]) -> Vec<Node> {
        let near = objects.iter().filter_map(|node| self.slight_of.get(node)).flatten();
        let sets = near.map(|&index| &self.slight[index as usize]);
        let held = sets.filter(|set| {
            let shared: Vec<Node> = objects.iter().copied().filter(|&node| set.holds(node)).collect();
            self.witness.dor(&shared) == self.witness.dor(&set.objects)
        });
        sorted(held.flat_map(|set| &set.objects).chain(objects).copied())
    }

    /// Whether the objects have been found to be rigid together.
    pub fn is_known(&self, objects: &[Node]) -> bool {
        self.is_in_body(objects) || self.slight_holding(objects).next().is_some()
    }

    /// Whether the objects have every displacement, so that placing them places whatever is rigid with them.
    pub fn is_full(&self, objects: &[Node]) -> bool {
        self.witness.dor(objects) == self.system.dimension.displacements()
    }

    /// The ground is never moved, so its cluster absorbs others and not the other way round.
    pub fn is_grounded(&self, body: ClusterId) -> bool {
        self.plan.cluster(body).holds(self.system.ground())
    }

    /// Grows a cluster to its end, and then updates.
    pub fn finish(&mut self, mut growth: Growth) {
        self.grow(&mut growth);
        let is_full = self.is_full(&growth.frame);
        let cluster = growth.into_cluster();
        let is_bare_pair = cluster.objects.len() == 2 && !cluster.holds(self.system.ground());
        if !is_full || is_bare_pair && self.sharing == Sharing::Shared {
            return self.keep_slight(cluster);
        }
        let body = self.keep_body(cluster);
        if let Some(grounded) = self.grounded_neighbour(body) {
            let mut growth = Growth::default();
            self.absorb(&mut growth, grounded);
            self.grow(&mut growth);
            if growth.steps.len() > 1 {
                self.finish(growth);
            }
        }
    }

    fn keep_slight(&mut self, cluster: Cluster) {
        for &node in &cluster.objects {
            self.slight_of.entry(node).or_default().push(self.slight.len() as u32);
        }
        self.slight.push(cluster);
    }

    /// Puts the cluster in place of the bodies that it absorbed.
    fn keep_body(&mut self, cluster: Cluster) -> ClusterId {
        for child in cluster.children() {
            self.bodies.remove(&child);
        }
        let body = self.plan.add(cluster);
        let cluster = self.plan.cluster(body);
        for &node in &cluster.objects {
            let bodies = self.bodies_of.entry(node).or_default();
            bodies.retain(|other| self.bodies.contains_key(other));
            bodies.push(body);
        }
        let is_outside = |node: &Node| self.bodies_of(*node).last() != Some(&body);
        let reaches_out = |node: &Node| {
            self.bodies_of(*node).len() > 1 || self.relations_of(*node).flat_map(Relation::operands).any(is_outside)
        };
        let interface = cluster.objects.iter().copied().filter(reaches_out).collect();
        self.bodies.insert(body, Body { interface, boundary: None });
        body
    }

    /// The ground's cluster, if a new body touches it and so may let it grow further.
    fn grounded_neighbour(&self, body: ClusterId) -> Option<ClusterId> {
        let interface = &self.bodies[&body].interface;
        let near =
            interface.iter().flat_map(|&node| self.relations_of(node)).flat_map(Relation::operands).chain(interface);
        near.flat_map(|&node| self.bodies_of(node)).copied().find(|&other| other != body && self.is_grounded(other))
    }
}
