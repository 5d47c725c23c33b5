//! Flips a point or a cluster to the other side of the objects that hold it.

use crate::algebra::Vec3;
use crate::equations::{Node, System};
use crate::geometry::{Dimension, ObjectKind};
use crate::sketch::{Constraint, ObjectId, Sketch};
use crate::solve::Part;
use crate::witness::model;

/// Mirrors are looked for among this many neighbours.
const MOST_NEIGHBOURS: usize = 12;

/// A point and the unit normal of the mirror that leaves all these objects where they are.
fn mirror(sketch: &Sketch, hinge: &[ObjectId]) -> Option<(Vec3, Vec3)> {
    let through = sketch.anchor(hinge[0]);
    let span = |index: usize| sketch.anchor(hinge[index]) - through;
    let kinds: Vec<ObjectKind> = hinge.iter().map(|&id| sketch.kind(id).max(ObjectKind::Circle)).collect();
    let normal = match (sketch.dimension, &kinds[..]) {
        (Dimension::Two, [ObjectKind::Circle, ObjectKind::Circle]) => span(1).left(),
        (_, [ObjectKind::Circle, ObjectKind::Line]) => sketch.shape(hinge[1]).axis(),
        (Dimension::Three, [ObjectKind::Circle, ObjectKind::Circle, ObjectKind::Circle]) => span(1).cross(span(2)),
        (Dimension::Three, [ObjectKind::Circle, ObjectKind::Circle, ObjectKind::Plane]) => {
            span(1).cross(sketch.shape(hinge[2]).axis())
        }
        _ => Vec3::ZERO,
    };
    (normal != Vec3::ZERO).then(|| (through, normal.unit()))
}

/// `chosen` and whatever hangs on it, mirrored about `hinge`, if that moves it and keeps every constraint.
fn mirrored(sketch: &Sketch, system: &System, chosen: &[ObjectId], hinge: &[ObjectId]) -> Option<(usize, Sketch)> {
    let (through, normal) = mirror(sketch, hinge)?;
    let hinge = system.nodes_for(hinge);
    let is_free = |node: &Node| !hinge.contains(node) && *node != system.ground();
    let cut = system.relations.iter().filter(|relation| relation.operands().iter().all(is_free));
    let moved = system
        .with_relations(cut.copied().collect())
        .breadth_first(system.nodes_for(chosen).into_iter().filter(is_free));
    let moved = system.ids(&moved);
    let (mut flipped, reflect) = (sketch.clone(), |vector: Vec3| vector - normal * (2.0 * vector.dot(normal)));
    for &id in &moved {
        let shape = sketch.shape(id);
        flipped.objects[id].shape =
            shape.placed(through + reflect(shape.anchor() - through), reflect(shape.written_axis()));
    }
    let has_moved = chosen.iter().any(|&id| (flipped.anchor(id) - sketch.anchor(id)).length() > 1e-6 * sketch.size());
    let whole = Part::whole(&model(&mut flipped).0, &flipped.poses());
    let is_pinned = |id: &ObjectId| sketch.constraints.items().contains(&Constraint::Fixed(*id));
    let holds =
        whole.system.relations.iter().all(|relation| whole.system.error(relation, &whole.drawn, &whole.drawn) < 1e-6);
    (has_moved && holds && !moved.iter().any(is_pinned)).then_some((moved.len(), flipped))
}

/// The sketch with `chosen` on its other side, moving as little else as possible.
pub fn flip(sketch: &Sketch, system: &System, chosen: &[ObjectId]) -> Option<Sketch> {
    let is_chosen = |node: &Node| chosen.contains(&system.id(*node));
    let crossing =
        system.relations.iter().filter(|r| r.operands().iter().any(is_chosen) && !r.operands().iter().all(is_chosen));
    let mut near = system.ids(&crate::equations::nodes_of(&crossing.copied().collect::<Vec<_>>()));
    near.retain(|&id| id != ObjectId::GROUND);
    near.truncate(MOST_NEIGHBOURS);
    near.sort_by_key(|&id| sketch.kind(id));
    let subsets = (0..1_u32 << near.len()).filter(|mask| (2..=3).contains(&mask.count_ones()));
    let hinge = |mask: u32| {
        near.iter().enumerate().filter(|(bit, _)| mask >> bit & 1 == 1).map(|(_, &id)| id).collect::<Vec<_>>()
    };
    subsets
        .filter_map(|mask| mirrored(sketch, system, chosen, &hinge(mask)))
        .min_by_key(|option| option.0)
        .map(|option| option.1)
}
