//! A set of relations over numbered objects, and the ways to take one apart.

use super::{Node, Relation};
use crate::model::geometry::{Chart, Dimension, ObjectKind, Pose};
use crate::model::law::{Law, Role};
use crate::model::sketch::{ConstraintId, ObjectId, Sketch};
use crate::numeric::{Field, SparseRows, UnionFind, empty_lists};
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;
use std::hash::BuildHasher;

/// An axis is reversed only if that gains more than rounding could.
const LEAST_GAIN: f64 = 1e-9;

#[derive(Clone, Debug)]
pub struct System {
    pub dimension: Dimension,
    /// By node, in the order of their ids. The last is the ground, whether or not anything is bound to it.
    members: Vec<Member>,
    pub relations: Vec<Relation>,
    /// Incidences that follow from the relations at their values. The witness meets them, but they are no equations.
    pub assumed: Vec<Relation>,
}

#[derive(Clone, Copy, Debug)]
struct Member {
    id: ObjectId,
    kind: ObjectKind,
    seed: u64,
}

/// The relations of each constraint in turn.
pub fn by_constraint(relations: &[Relation]) -> impl DoubleEndedIterator<Item = &[Relation]> {
    relations.chunk_by(|a, b| a.constraint == b.constraint)
}

/// The operands of the relations, sorted, each once.
pub fn nodes_of(relations: &[Relation]) -> SmallVec<[Node; 4]> {
    let mut nodes = SmallVec::new();
    relations.iter().flat_map(Relation::operands).for_each(|&node| nodes.push(node));
    nodes.sort_unstable();
    nodes.dedup();
    nodes
}

/// `larger` is sorted.
pub fn is_within(set: &[Node], larger: &[Node]) -> bool {
    set.iter().all(|node| larger.binary_search(node).is_ok())
}

impl System {
    /// Some sorted objects of the sketch, with no relations yet.
    pub fn of_objects(sketch: &Sketch, objects: &[ObjectId]) -> Self {
        let ids = objects.iter().copied().chain([ObjectId::GROUND]);
        let member = |id| Member { id, kind: sketch.kind(id), seed: FxBuildHasher.hash_one(sketch.name(id)) };
        let members = ids.map(member).collect();
        Self { dimension: sketch.dimension, members, relations: Vec::new(), assumed: Vec::new() }
    }

    /// All of a sketch's objects, with the relations of its components.
    pub fn of_components<'a>(sketch: &Sketch, components: impl Iterator<Item = &'a Self>) -> Self {
        let mut whole = Self::of_objects(sketch, sketch.objects.ids());
        let ground = whole.ground();
        for component in components {
            let node = |node| sketch.objects.find_position(component.id(node)).map_or(ground, Node::at);
            whole.relations.extend(component.relations.iter().map(|relation| relation.renumbered(node)));
            whole.assumed.extend(component.assumed.iter().map(|relation| relation.renumbered(node)));
        }
        whole.relations.sort_by_key(|relation| relation.constraint);
        whole
    }

    pub fn has_objects_of(&self, other: &Self) -> bool {
        let [own, others] = [self, other].map(|system| system.members.iter().map(|member| (member.id, member.kind)));
        self.dimension == other.dimension && own.eq(others)
    }

    /// Whether the two differ in nothing but the values of their dimensions.
    pub fn has_structure_of(&self, other: &Self) -> bool {
        let [own, others] = [self, other].map(|system| system.relations.iter().map(Relation::without_value));
        self.has_objects_of(other) && own.eq(others) && self.assumed == other.assumed
    }

    /// The number of nodes, the ground's included.
    pub fn size(&self) -> usize {
        self.members.len()
    }

    pub fn kinds(&self) -> impl Iterator<Item = ObjectKind> {
        self.members.iter().map(|member| member.kind)
    }

    pub fn id(&self, node: Node) -> ObjectId {
        self.members[node].id
    }

    /// For an object's random numbers. It goes by the name, so that the order of the file has no say in them.
    pub fn seed(&self, node: Node) -> u64 {
        self.members[node].seed
    }

    /// Sorted nodes give sorted ids.
    pub fn ids(&self, nodes: &[Node]) -> Vec<ObjectId> {
        nodes.iter().map(|&node| self.id(node)).collect()
    }

    pub fn find_node(&self, id: ObjectId) -> Option<Node> {
        self.members.binary_search_by_key(&id, |member| member.id).ok().map(Node::at)
    }

    /// The node of an object that the system has.
    pub fn node(&self, id: ObjectId) -> Node {
        self.find_node(id).expect("the id of an object in the system")
    }

    pub fn nodes_for(&self, ids: &[ObjectId]) -> Vec<Node> {
        ids.iter().map(|&id| self.node(id)).collect()
    }

    pub fn ground(&self) -> Node {
        Node::at(self.size() - 1)
    }

    pub fn objects(&self) -> impl Iterator<Item = Node> + use<> {
        (0..self.size() - 1).map(Node::at)
    }

    pub fn is_anchored(&self) -> bool {
        self.relations.iter().any(|relation| relation.operands().contains(&self.ground()))
    }

    /// Whether something is fixed in place, and not only in direction.
    pub fn is_pinned(&self) -> bool {
        self.relations.iter().any(|relation| relation.law.role() == Role::Pin)
    }

    /// The objects, and the ground if anything is bound to it.
    pub fn nodes(&self) -> Vec<Node> {
        self.objects().chain(self.is_anchored().then(|| self.ground())).collect()
    }

    #[inline(always)]
    pub fn kind(&self, id: Node) -> ObjectKind {
        self.members[id].kind
    }

    #[inline(always)]
    pub fn dof(&self, id: Node) -> usize {
        self.kind(id).dof(self.dimension)
    }

    pub fn total_dof(&self, ids: &[Node]) -> usize {
        ids.iter().map(|&id| self.dof(id)).sum()
    }

    pub fn equations(&self, relations: &[Relation]) -> usize {
        relations.iter().map(|relation| relation.equations(self)).sum()
    }

    /// The object's columns in the Jacobian. The ground has none.
    #[inline(always)]
    pub fn width(&self, id: Node) -> usize {
        if self.kind(id) == ObjectKind::Ground { 0 } else { self.dof(id) }
    }

    #[inline(always)]
    pub fn chart<F: Field>(&self, id: Node, poses: &[Pose<F>]) -> Chart<F> {
        Chart::at(self.kind(id), self.dimension, &poses[id])
    }

    pub fn empty_rows<F: Field>(&self) -> SparseRows<F> {
        SparseRows::new((0..self.size()).map(|index| self.width(Node::at(index)) as u8).collect())
    }

    /// For each row of the Jacobian, the index of its relation.
    pub fn row_owners(&self, relations: &[Relation]) -> Vec<usize> {
        let rows = |(index, relation): (usize, &Relation)| std::iter::repeat_n(index, relation.equations(self));
        relations.iter().enumerate().flat_map(rows).collect()
    }

    /// The relations whose operands are all among `objects`.
    pub fn among(&self, objects: &[Node]) -> Vec<Relation> {
        let mut inside = vec![false; self.size()];
        for id in objects {
            inside[id] = true;
        }
        self.relations.iter().filter(|relation| relation.operands().iter().all(|id| inside[id])).copied().collect()
    }

    /// In the system of a sketch or a component, where relations are in the order of their constraints.
    pub fn relations_of(&self, id: ConstraintId) -> &[Relation] {
        let start = self.relations.partition_point(|relation| relation.constraint < id);
        let count = self.relations[start..].iter().take_while(|relation| relation.constraint == id).count();
        &self.relations[start..start + count]
    }

    /// `relations`, after the incidences of the ends of every segment and arc that they name. Those come first in a
    /// system, in the order of their curves.
    pub fn with_ends(&self, relations: &[Relation]) -> Vec<Relation> {
        self.with_ends_and(relations, &[])
    }

    /// The same, with the ends of these curves too.
    pub fn with_ends_and(&self, relations: &[Relation], others: &[Node]) -> Vec<Relation> {
        let of_ends = &self.relations[..self.relations.partition_point(|relation| relation.constraint.is_of_end())];
        let mut all = Vec::new();
        let mut curves = if of_ends.is_empty() { SmallVec::new() } else { nodes_of(relations) };
        for &curve in others {
            if let Err(place) = curves.binary_search(&curve) {
                curves.insert(place, curve);
            }
        }
        for curve in curves {
            let first = of_ends.partition_point(|relation| relation.operands()[1] < curve);
            all.extend(of_ends[first..].iter().take_while(|relation| relation.operands()[1] == curve));
        }
        all.extend(relations);
        all
    }

    pub fn incidences(&self) -> Vec<Relation> {
        self.relations.iter().filter(|relation| relation.law.is_incidence()).chain(&self.assumed).copied().collect()
    }

    pub fn free_every_radius(&mut self) {
        for member in self.members.iter_mut().filter(|member| member.kind.is_circle()) {
            member.kind = ObjectKind::FreeCircle;
        }
    }

    pub fn with_relations(&self, relations: Vec<Relation>) -> Self {
        Self { dimension: self.dimension, members: self.members.clone(), relations, assumed: Vec::new() }
    }

    /// A system of only these relations and their objects, renumbered in order, with the id each one has here.
    pub fn restricted(&self, relations: &[Relation]) -> (Self, Vec<Node>) {
        if relations.len() >= self.size() / 4 {
            return self.mostly_kept(relations);
        }
        let mut ids = nodes_of(relations).into_vec();
        if ids.last() != Some(&self.ground()) {
            ids.push(self.ground());
        }
        let local: FxHashMap<Node, Node> = ids.iter().enumerate().map(|(i, &id)| (id, Node::at(i))).collect();
        let relations = relations.iter().map(|relation| relation.renumbered(|id| local[&id])).collect();
        (self.of_nodes(&ids, relations), ids)
    }

    /// `relations` are numbered by their operands' places in the sorted `nodes`.
    fn of_nodes(&self, nodes: &[Node], relations: Vec<Relation>) -> Self {
        let is_inside = |relation: &&Relation| relation.operands().iter().all(|node| nodes.binary_search(node).is_ok());
        let local = |node: Node| Node::at(nodes.partition_point(|&other| other < node));
        Self {
            dimension: self.dimension,
            members: nodes.iter().map(|&node| self.members[node]).collect(),
            relations,
            assumed: self.assumed.iter().filter(is_inside).map(|relation| relation.renumbered(local)).collect(),
        }
    }

    /// The same by a table over all objects, which is quicker when few are left out.
    fn mostly_kept(&self, relations: &[Relation]) -> (Self, Vec<Node>) {
        let mut is_kept = vec![false; self.size()];
        for id in relations.iter().flat_map(Relation::operands) {
            is_kept[id] = true;
        }
        let ids: Vec<Node> = self.objects().filter(|id| is_kept[id]).chain([self.ground()]).collect();
        let mut local = vec![Node::default(); self.size()];
        for (index, id) in ids.iter().enumerate() {
            local[id] = Node::at(index);
        }
        let relations = relations.iter().map(|relation| relation.renumbered(|id| local[id])).collect();
        (self.of_nodes(&ids, relations), ids)
    }

    /// The nodes in the sets that the relations connect. The ground joins sets only if `through_ground`.
    pub fn connected_nodes(&self, relations: &[Relation], through_ground: bool) -> UnionFind {
        let mut sets = UnionFind::new(self.size());
        let joins = |id: &&Node| through_ground || **id != self.ground();
        for relation in relations {
            for id in relation.operands().iter().filter(joins) {
                sets.join(relation.operands()[0].index(), id.index());
            }
        }
        sets
    }

    /// The relations in groups that share no object. The ground joins groups only if `through_ground`.
    pub fn connected_parts(&self, relations: &[Relation], through_ground: bool) -> Vec<Vec<Relation>> {
        let mut sets = self.connected_nodes(relations, through_ground);
        sets.group(relations.iter().map(|&relation| (relation.operands()[0].index(), relation)))
    }

    /// For each node, the first of those that `Coincide` relations put at one place with it.
    pub fn joints(&self) -> Vec<Node> {
        let mut sets = UnionFind::new(self.size());
        for relation in self.relations.iter().filter(|relation| relation.law == Law::Coincide) {
            sets.join(relation.operands()[0].index(), relation.operands()[1].index());
        }
        (0..self.size()).map(|index| Node::at(sets.find(index))).collect()
    }

    /// For each object, the indices of the relations on it.
    pub fn relations_on(&self) -> Vec<SmallVec<[u32; 6]>> {
        let mut lists: Vec<SmallVec<[u32; 6]>> = empty_lists(self.size());
        for (index, relation) in self.relations.iter().enumerate() {
            for id in relation.operands() {
                if lists[id].last() != Some(&(index as u32)) {
                    lists[id].push(index as u32);
                }
            }
        }
        lists
    }

    /// Reverses axes so that the angular relations hold with the orientations they name, where that can be done.
    pub fn orient(&self, relations: &[Relation], poses: &mut [Pose<f64>]) {
        let angular =
            self.with_relations(relations.iter().filter(|relation| relation.law.is_angular()).copied().collect());
        let relations_on = angular.relations_on();
        let mut is_oriented = vec![false; poses.len()];
        for id in angular.breadth_first([self.ground()].into_iter().chain(self.objects())) {
            let own = relations_on[id].iter().map(|&index| &angular.relations[index as usize]);
            let ready: Vec<_> =
                own.filter(|relation| relation.operands().iter().any(|other| is_oriented[other])).collect();
            let error =
                |poses: &[Pose<f64>]| ready.iter().map(|relation| self.sense_error(relation, poses)).sum::<f64>();
            let before = error(poses);
            let axis = poses[id].axis;
            poses[id].axis = -axis;
            if error(poses) >= before - LEAST_GAIN {
                poses[id].axis = axis;
            }
            is_oriented[id] = true;
        }
    }

    fn sense_error(&self, relation: &Relation, poses: &[Pose<f64>]) -> f64 {
        let [a, b] = [0, 1].map(|slot| poses[relation.operands()[slot]].axis);
        // In space the residual of a parallel grows without bound the wrong way round.
        if let Law::Parallel { opposed } = relation.law {
            return f64::from(opposed != (a.dot(b) < 0.0));
        }
        self.error(relation, poses, poses)
    }

    /// The objects in breadth-first order, so that each comes soon after its neighbours.
    pub fn breadth_first(&self, starts: impl IntoIterator<Item = Node>) -> Vec<Node> {
        let relations_on = self.relations_on();
        let mut seen = vec![false; self.size()];
        let mut order = Vec::new();
        let mut next = 0;
        for start in starts {
            if !std::mem::replace(&mut seen[start], true) {
                order.push(start);
            }
            while let Some(id) = order.get(next).map(|id: &Node| id.index()) {
                next += 1;
                for &other in relations_on[id].iter().flat_map(|&index| self.relations[index as usize].operands()) {
                    if !std::mem::replace(&mut seen[other], true) {
                        order.push(other);
                    }
                }
            }
        }
        order
    }
}
