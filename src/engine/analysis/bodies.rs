//! The clusters as they are reported and coloured, at typical values or at the drawing's own.

use crate::engine::equations::{Node, Relation, System, by_constraint, nodes_of};
use crate::engine::structural::Verdict;
use crate::model::sketch::ObjectId;
use crate::numeric::empty_lists;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

/// A cluster by ids: a maximal set of objects that keep their relative positions.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct RigidSet {
    /// In file order, with [`ObjectId::GROUND`] last if it belongs.
    pub objects: Vec<ObjectId>,
    /// Over if the constraints inside are dependent among themselves, else well.
    pub verdict: Verdict,
    /// It says no more than one constraint does, as a bar or a point on a line, and so gets no colour.
    pub is_trivial: bool,
}

impl RigidSet {
    fn has_ground(&self) -> bool {
        self.objects.last() == Some(&ObjectId::GROUND)
    }
}

#[derive(Clone, Default)]
pub struct Bodies {
    pub clusters: Vec<RigidSet>,
    /// False if a small cluster may lack members that are far from the rest.
    pub is_complete: bool,
    /// The components that can still flex.
    pub flexible_parts: Vec<Vec<ObjectId>>,
    is_anchored: bool,
}

/// For each of the sorted `sets`, the relations that lie inside it.
pub fn relations_inside(system: &System, sets: &[Vec<Node>]) -> Vec<Vec<Relation>> {
    let mut sets_of: Vec<SmallVec<[u32; 4]>> = empty_lists(system.size());
    for (index, set) in sets.iter().enumerate() {
        for id in set {
            sets_of[id].push(index as u32);
        }
    }
    let mut inside = vec![Vec::new(); sets.len()];
    for relation in &system.relations {
        let holders = || relation.operands().iter().map(|id| &sets_of[id]);
        for set in holders().min_by_key(|sets| sets.len()).into_iter().flatten() {
            if holders().all(|sets| sets.binary_search(set).is_ok()) {
                inside[*set as usize].push(*relation);
            }
        }
    }
    inside
}

/// Whether a cluster is just a pair with one constraint. The segment between them, or the end that they share, may come too.
fn is_one_pair(objects: &[Node], inside: &[Relation]) -> bool {
    let of_ends = inside.iter().filter(|relation| relation.constraint.is_of_end()).count();
    objects.len() <= 2 + of_ends.min(1)
        && by_constraint(inside).count() <= of_ends + 1
        && nodes_of(inside).len() == objects.len()
}

impl Bodies {
    /// Of a connected system. `is_over` says whether the relations inside a cluster are dependent among themselves.
    pub(super) fn new(
        system: &System,
        clusters: Vec<Vec<Node>>,
        is_complete: bool,
        is_over: impl Fn(&[Node], &[Relation]) -> bool,
    ) -> Self {
        let inside = relations_inside(system, &clusters);
        let nodes = system.nodes();
        let is_flexible = !clusters.iter().any(|objects| objects.len() == nodes.len());
        let flexible_parts = Vec::from_iter(is_flexible.then(|| system.ids(&nodes)));
        let mut sets = Vec::new();
        for (objects, inside) in clusters.into_iter().zip(inside) {
            let verdict = Verdict::new(is_over(&objects, &inside), true);
            let is_trivial = verdict == Verdict::Well && is_one_pair(&objects, &inside);
            sets.push(RigidSet { objects: system.ids(&objects), verdict, is_trivial });
        }
        Self { clusters: sets, is_complete, flexible_parts, is_anchored: system.is_anchored() }
    }

    /// Of a whole sketch, from those of its components, and from a `joint` search of the ones that the ground joins.
    pub(super) fn united<'a>(system: &System, own: impl Iterator<Item = &'a Self>, joint: Option<&Self>) -> Self {
        let is_complete = joint.is_none_or(|joint| joint.is_complete);
        let mut all = Self { is_complete, is_anchored: system.is_anchored(), ..Self::default() };
        for bodies in own {
            all.clusters.extend_from_slice(&bodies.clusters);
            all.flexible_parts.extend_from_slice(&bodies.flexible_parts);
            all.is_complete &= bodies.is_complete;
        }
        if let Some(joint) = joint {
            all.add_shared(system, joint);
        }
        let mut grounded: Vec<RigidSet> = all.clusters.extract_if(.., |set| set.has_ground()).collect();
        if grounded.len() > 1 {
            let mut objects: Vec<ObjectId> = grounded.iter().flat_map(|set| &set.objects).copied().collect();
            objects.sort_unstable();
            objects.dedup();
            let verdict = Verdict::new(grounded.iter().any(|set| set.verdict == Verdict::Over), true);
            grounded = vec![RigidSet { objects, verdict, is_trivial: false }];
        }
        all.clusters.extend(grounded);
        all.clusters.sort_unstable_by(|a, b| a.objects.cmp(&b.objects));
        all
    }

    /// Takes the clusters of `joint` that reach from one component to another, in place of those inside them.
    fn add_shared(&mut self, system: &System, joint: &Self) {
        let mut components = system.connected_nodes(&system.relations, false);
        let mut shared_by: FxHashMap<ObjectId, Vec<&RigidSet>> = FxHashMap::default();
        let mut shared = Vec::new();
        for set in &joint.clusters {
            let nodes = system.nodes_for(&set.objects);
            let first = components.find(nodes[0].index());
            if nodes.iter().any(|&node| node != system.ground() && components.find(node.index()) != first) {
                shared.push(set.clone());
                set.objects.iter().for_each(|&id| shared_by.entry(id).or_default().push(set));
            }
        }
        self.clusters.retain(|set| {
            let holds = |larger: &&RigidSet| set.objects.iter().all(|id| larger.objects.binary_search(id).is_ok());
            !shared_by.get(&set.objects[0]).is_some_and(|larger| larger.iter().any(holds))
        });
        self.clusters.extend(shared);
    }

    pub fn nodes(&self, system: &System) -> Vec<Vec<Node>> {
        self.clusters.iter().map(|cluster| system.nodes_for(&cluster.objects)).collect()
    }

    /// The objects that cannot move against the ground, sorted; `None` if nothing is bound to it.
    pub fn determined(&self) -> Option<&[ObjectId]> {
        let grounded = self.clusters.iter().find(|cluster| cluster.has_ground());
        self.is_anchored.then(|| grounded.map_or(&[][..], |cluster| &cluster.objects))
    }
}
