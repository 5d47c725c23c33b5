//! The clusters as they are reported and coloured, at typical values or at the drawing's own.

use crate::engine::equations::{Node, Relation, System, by_constraint, nodes_of};
use crate::engine::structural::Verdict;
use crate::model::geometry::ObjectKind;
use crate::model::sketch::ObjectId;
use smallvec::SmallVec;

/// A cluster by ids: a maximal set of objects that keep their relative positions.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct RigidSet {
    /// In file order, with [`ObjectId::GROUND`] last if it belongs.
    pub objects: Vec<ObjectId>,
    /// Over if the constraints inside are dependent among themselves, else well.
    pub verdict: Verdict,
    /// One bar, a point on a line, a corner: true, but not worth a colour.
    pub is_trivial: bool,
}

#[derive(Clone, Default)]
pub struct Bodies {
    pub clusters: Vec<RigidSet>,
    /// False if a small cluster may lack members that are far from the rest.
    pub is_complete: bool,
    /// The connected parts that can still flex.
    pub flexible_parts: Vec<Vec<ObjectId>>,
    is_anchored: bool,
}

/// For each of the sorted `sets`, the relations that lie inside it.
pub fn relations_inside(system: &System, sets: &[Vec<Node>]) -> Vec<Vec<Relation>> {
    let mut sets_of: Vec<SmallVec<[u32; 4]>> = vec![SmallVec::new(); system.size()];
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

impl Bodies {
    /// `is_over` says whether the relations inside a cluster are dependent among themselves.
    pub(super) fn new(
        system: &System,
        clusters: Vec<Vec<Node>>,
        is_complete: bool,
        is_over: impl Fn(&[Node], &[Relation]) -> bool,
    ) -> Self {
        let parts = system.connected_parts(&system.relations, true);
        let mut parts: Vec<Vec<Node>> = parts.iter().map(|part| nodes_of(part).into_vec()).collect();
        parts.sort_unstable();
        let inside = relations_inside(system, &clusters);
        let is_cluster = |part: &&Vec<Node>| clusters.binary_search(part).is_ok();
        let flexible_parts = parts.iter().filter(|part| !is_cluster(part)).map(|part| system.ids(part)).collect();
        let mut part_of = vec![0; system.size()];
        if system.is_anchored() {
            for (index, part) in system.connected_parts(&system.relations, false).iter().enumerate() {
                for node in part.iter().flat_map(Relation::operands) {
                    part_of[node] = index;
                }
            }
        }
        // Level lines of one part and upright ones of another slide as one, which says nothing of either.
        let is_by_chance = |objects: &[Node]| {
            objects.iter().all(|&node| system.kind(node).has_axis() && node != system.ground())
                && objects.iter().any(|node| part_of[node] != part_of[objects[0]])
        };
        let mut sets = Vec::new();
        for (objects, inside) in clusters.into_iter().zip(inside) {
            let verdict = Verdict::new(is_over(&objects, &inside), true);
            let is_slight = objects.len() <= 3
                && objects.iter().any(|&id| system.kind(id) != ObjectKind::Point)
                && parts.binary_search(&objects).is_err();
            let is_trivial = verdict == Verdict::Well
                && (by_constraint(&inside).count() == 1 || is_slight || is_by_chance(&objects));
            sets.push(RigidSet { objects: system.ids(&objects), verdict, is_trivial });
        }
        Self { clusters: sets, is_complete, flexible_parts, is_anchored: system.is_anchored() }
    }

    /// The objects that cannot move against the ground, sorted; `None` if nothing is bound to it.
    pub fn determined(&self) -> Option<&[ObjectId]> {
        let grounded = self.clusters.iter().find(|cluster| cluster.objects.last() == Some(&ObjectId::GROUND));
        self.is_anchored.then(|| grounded.map_or(&[][..], |cluster| &cluster.objects))
    }
}
