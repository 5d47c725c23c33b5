//! The connected components of a sketch, each of which is lowered, solved and analysed by itself.

use super::Node;
use crate::model::geometry::Pose;
use crate::model::sketch::{Constraint, ConstraintId, ObjectId, PointsOn, Sketch, Table};
use crate::numeric::UnionFind;
use std::cell::OnceCell;
use std::rc::Rc;

/// Some objects, with every constraint on them but the references. Both are in file order.
pub struct Scope {
    pub objects: Vec<ObjectId>,
    pub constraints: Vec<ConstraintId>,
    shared: Rc<Shared>,
}

/// Tables over the whole sketch, which would take quadratic time if each component had its own.
struct Shared {
    nodes: Table<ObjectId, Node>,
    points_on: OnceCell<PointsOn>,
}

fn driving(sketch: &Sketch) -> impl Iterator<Item = (ConstraintId, &Constraint)> {
    sketch.constraints.with_ids().filter(|(_, constraint)| !constraint.is_reference())
}

impl Scope {
    fn all(sketch: &Sketch, objects: Vec<Vec<ObjectId>>, constraints: Vec<Vec<ConstraintId>>) -> Vec<Self> {
        let mut nodes = sketch.objects.table(Node::default());
        for (index, id) in objects.iter().flat_map(|ids| ids.iter().enumerate()) {
            nodes[id] = Node::at(index);
        }
        let shared = Rc::new(Shared { nodes, points_on: OnceCell::new() });
        let scope = |(objects, constraints)| Self { objects, constraints, shared: shared.clone() };
        objects.into_iter().zip(constraints).map(scope).collect()
    }

    pub fn whole(sketch: &Sketch) -> Self {
        let constraints = driving(sketch).map(|(id, _)| id).collect();
        Self::all(sketch, vec![sketch.objects.ids().to_vec()], vec![constraints]).remove(0)
    }

    /// In the order of their first objects. The ground connects nothing, and a loose object is in none.
    pub fn components(sketch: &Sketch) -> Vec<Self> {
        let mut sets = UnionFind::new(sketch.objects.len());
        let mut is_held = vec![false; sketch.objects.len()];
        let mut connect = |ids: &[ObjectId]| {
            let first = sketch.objects.position(ids[0]);
            for position in ids.iter().map(|&id| sketch.objects.position(id)) {
                is_held[position] = true;
                sets.join(first, position);
            }
            first
        };
        for (curve, [from, to]) in sketch.curves_with_ends() {
            connect(&[curve, from, to]);
        }
        let firsts: Vec<_> = driving(sketch).map(|(id, constraint)| (connect(&constraint.objects()), id)).collect();
        let objects = sets.group(sketch.object_ids().enumerate().filter(|&(position, _)| is_held[position]));
        let mut index_of_root = vec![0; sketch.objects.len()];
        for (index, ids) in objects.iter().enumerate() {
            index_of_root[sets.find(sketch.objects.position(ids[0]))] = index;
        }
        let mut constraints = vec![Vec::new(); objects.len()];
        for (first, id) in firsts {
            constraints[index_of_root[sets.find(first)]].push(id);
        }
        Self::all(sketch, objects, constraints)
    }

    pub fn node(&self, id: ObjectId) -> Node {
        if id == ObjectId::GROUND { Node::at(self.objects.len()) } else { self.shared.nodes[id] }
    }

    pub fn stated<'a>(&self, sketch: &'a Sketch) -> impl Iterator<Item = (ConstraintId, &'a Constraint)> {
        self.constraints.iter().map(|&id| (id, sketch.constraint(id)))
    }

    pub(super) fn points_on(&self) -> &OnceCell<PointsOn> {
        &self.shared.points_on
    }

    /// By node.
    pub fn poses(&self, sketch: &Sketch) -> Vec<Pose<f64>> {
        self.objects.iter().chain([&ObjectId::GROUND]).map(|&id| sketch.pose(id)).collect()
    }

    pub fn set_poses(&self, sketch: &mut Sketch, poses: &[Pose<f64>]) {
        for (&id, &pose) in self.objects.iter().zip(poses) {
            sketch.set_pose(id, pose);
        }
    }
}
