//! Both verdicts and the clusters. They depend on which constraints exist, not on where the drawing is.

use crate::equations::{Node, Relation, System, by_constraint, nodes_of};
use crate::geometry::{ObjectKind, Pose};
use crate::sketch::{ConstraintId, ObjectId};
use crate::structural::{self, Verdict};
use crate::witness::{self, Study, Witness};
use smallvec::SmallVec;
use std::sync::Arc;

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

#[derive(Clone)]
pub struct Rigidity {
    pub witness: Arc<dyn Witness>,
    /// The study and the clusters were found or borne out in exact arithmetic.
    pub is_exact: bool,
    pub dof: i64,
    pub dor: usize,
    /// A minimal over-rigid subsystem, or nothing.
    pub over_rigid: Vec<ObjectId>,
    pub study: Study,
    pub flexes: usize,
    pub clusters: Vec<RigidSet>,
    /// False if a small cluster may lack members that are far from the rest.
    pub has_all_clusters: bool,
    /// The connected parts that can still flex.
    pub flexible_parts: Vec<Vec<ObjectId>>,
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

impl Rigidity {
    pub fn new(system: &System, drawing: &[Pose<f64>]) -> Self {
        let witness = witness::find(system, drawing);
        let survey = witness.survey(&system.relations);
        let nodes = system.nodes();
        let dor = witness.dor(&nodes);
        let mut rigidity = Self {
            dof: structural::dof(system, &nodes, &system.relations),
            dor,
            is_exact: witness.confirms(&survey),
            over_rigid: Vec::new(),
            flexes: system.total_dof(&nodes).saturating_sub(survey.study.rank + dor),
            study: survey.study,
            clusters: Vec::new(),
            has_all_clusters: !survey.may_lack_members,
            flexible_parts: Vec::new(),
            witness,
        };
        // A count that falls short proves a dependency, so without one there is nothing to look for.
        if rigidity.study.redundancy() > 0 {
            let is_dependent = |id| rigidity.redundant_equations(id) > 0;
            let leaned_on = system
                .touches()
                .into_iter()
                .filter(|touch| !is_dependent(touch.tangency) && touch.is_leaned_on(is_dependent));
            let tangencies: Vec<_> = leaned_on.map(|touch| (touch.tangency, 1)).collect();
            rigidity.study.dependent.extend(tangencies);
            rigidity.study.dependent.sort_unstable();
            let suspects = rigidity.dependent_among(&system.relations);
            let over_rigid = structural::minimal_over_rigid(&*rigidity.witness, &suspects);
            rigidity.over_rigid = system.ids(&over_rigid.unwrap_or_default());
        }
        let parts = system.connected_parts(&system.relations, true);
        let mut parts: Vec<Vec<Node>> = parts.iter().map(|part| nodes_of(part).into_vec()).collect();
        parts.sort_unstable();
        let inside = relations_inside(system, &survey.clusters);
        let is_cluster = |part: &&Vec<Node>| survey.clusters.binary_search(part).is_ok();
        rigidity.flexible_parts = parts.iter().filter(|part| !is_cluster(part)).map(|part| system.ids(part)).collect();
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
        for (objects, inside) in survey.clusters.into_iter().zip(inside) {
            let verdict = Verdict::new(rigidity.holds_dependency(&objects, &inside), true);
            let is_slight = objects.len() <= 3
                && objects.iter().any(|&id| system.kind(id) != ObjectKind::Point)
                && parts.binary_search(&objects).is_err();
            let is_trivial = verdict == Verdict::Well
                && (by_constraint(&inside).count() == 1 || is_slight || is_by_chance(&objects));
            rigidity.clusters.push(RigidSet { objects: system.ids(&objects), verdict, is_trivial });
        }
        rigidity
    }

    fn dependent_among(&self, relations: &[Relation]) -> Vec<Relation> {
        relations.iter().filter(|relation| self.redundant_equations(relation.constraint) > 0).copied().collect()
    }

    fn holds_dependency(&self, objects: &[Node], inside: &[Relation]) -> bool {
        let suspects = self.dependent_among(inside);
        !suspects.is_empty()
            && (by_constraint(&suspects).count() == self.study.dependent.len()
                || structural::dof(self.system(), objects, inside) < self.witness.dor(objects) as i64
                || self.witness.study(&suspects).redundancy() > 0)
    }

    pub fn system(&self) -> &System {
        self.witness.system()
    }

    /// For searches that put thousands of questions.
    pub fn witness_for_searches(&self) -> &dyn Witness {
        if self.is_exact { self.witness.quickest() } else { &*self.witness }
    }

    /// The clusters in the terms of the system.
    pub fn cluster_nodes(&self) -> Vec<Vec<Node>> {
        self.clusters.iter().map(|cluster| self.system().nodes_for(&cluster.objects)).collect()
    }

    #[cfg(any(test, feature = "gui"))]
    pub fn dor_of(&self, objects: &[ObjectId]) -> usize {
        self.witness.dor(&self.system().nodes_for(objects))
    }

    /// Whether two lines or planes are parallel at the witness.
    pub fn are_parallel(&self, pair: [ObjectId; 2]) -> bool {
        witness::patterns::are_parallel(&*self.witness, pair.map(|id| self.system().node(id)))
    }

    /// The flexes, and the displacements of the whole unless it is bound to the ground.
    pub fn freedoms(&self) -> usize {
        let system = self.system();
        system.objects().map(|node| system.dof(node)).sum::<usize>() - self.study.rank
    }

    pub fn structural(&self) -> Verdict {
        Verdict::new(!self.over_rigid.is_empty(), self.dof == self.dor as i64)
    }

    pub fn verdict(&self) -> Verdict {
        Verdict::new(self.study.redundancy() > 0, self.flexes == 0)
    }

    /// How many of the constraint's equations the other constraints imply.
    pub fn redundant_equations(&self, id: ConstraintId) -> usize {
        let dependent = &self.study.dependent;
        dependent.binary_search_by_key(&id, |entry| entry.0).map_or(0, |index| dependent[index].1)
    }

    pub fn is_partly_redundant(&self, id: ConstraintId) -> bool {
        (1..self.system().equations(self.system().relations_of(id))).contains(&self.redundant_equations(id))
    }

    /// Up to `most` independent dependencies, each a minimal set of constraints.
    pub fn dependencies(&self, most: usize) -> Vec<Vec<ConstraintId>> {
        let mut sets = self.witness.dependencies(&self.dependent_among(&self.system().relations), most);
        let touches = self.system().touches();
        for set in &mut sets {
            let leaned_on = touches.iter().filter(|touch| touch.is_leaned_on(|id| set.binary_search(&id).is_ok()));
            let tangencies: Vec<ConstraintId> = leaned_on.map(|touch| touch.tangency).collect();
            set.extend(tangencies);
            set.retain(|id| id.is_listed());
            set.sort_unstable();
            set.dedup();
        }
        sets.dedup();
        sets
    }

    /// The objects that cannot move against the ground, sorted; `None` if nothing is bound to it.
    pub fn determined(&self) -> Option<&[ObjectId]> {
        let grounded = self.clusters.iter().find(|cluster| cluster.objects.last() == Some(&ObjectId::GROUND));
        self.system().is_anchored().then(|| grounded.map_or(&[][..], |cluster| &cluster.objects))
    }
}
