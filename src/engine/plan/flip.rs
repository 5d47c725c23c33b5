//! Flips a point or a cluster to the other side of the objects that hold it.
//!
//! Every two or three of its neighbours are tried as a hinge. Whatever hangs on the chosen objects without passing
//! through the hinge is mirrored with them, and the result is kept if it still meets every constraint.

use crate::engine::equations::{Node, Relation, System, nodes_of};
use crate::engine::solve::Part;
use crate::engine::witness::whole_model;
use crate::model::geometry::{Dimension, ObjectKind};
use crate::model::sketch::{Constraint, ObjectId, Sketch};
use crate::numeric::Vec3;
use crate::numeric::Watch;

/// Each hinge costs a pass over the sketch, so they are looked for among this many neighbours.
const MOST_NEIGHBOURS: usize = 12;
/// An object that moves by less than this share of the sketch lies in the mirror.
const UNMOVED: f64 = 1e-6;
/// Mirroring adds only rounding to what the solver left, at a scale of one.
const STILL_MET: f64 = 1e-6;

struct Mirror {
    through: Vec3,
    /// Of length one.
    normal: Vec3,
}

struct Flipped {
    sketch: Sketch,
    moved: usize,
}

impl Mirror {
    /// The one that leaves all these objects where they are. They are in order of kind.
    fn holding(sketch: &Sketch, hinge: &[ObjectId]) -> Option<Self> {
        use ObjectKind::{Line, Plane, Point};
        let through = sketch.anchor(hinge[0]);
        let span = |index: usize| sketch.anchor(hinge[index]) - through;
        let axis = |index: usize| sketch.shape(hinge[index]).axis();
        // A circle is held as its centre is.
        let kind = |&id: &ObjectId| if sketch.kind(id).has_axis() { sketch.kind(id) } else { Point };
        let normal = match (sketch.dimension, &hinge.iter().map(kind).collect::<Vec<_>>()[..]) {
            (Dimension::Two, [Point, Point]) => span(1).left(),
            (_, [Point, Line]) => axis(1),
            (Dimension::Three, [Point, Point, Point]) => span(1).cross(span(2)),
            (Dimension::Three, [Point, Point, Plane]) => span(1).cross(axis(2)),
            _ => return None,
        };
        (normal != Vec3::ZERO).then(|| Self { through, normal: normal.unit() })
    }

    fn reflect(&self, vector: Vec3) -> Vec3 {
        vector - self.normal * (2.0 * vector.dot(self.normal))
    }
}

/// The chosen objects, and all that can be reached from them without passing through the hinge or the ground.
fn hanging(system: &System, chosen: &[ObjectId], hinge: &[ObjectId]) -> Vec<ObjectId> {
    let hinge = system.nodes_for(hinge);
    let is_free = |node: &Node| !hinge.contains(node) && *node != system.ground();
    let passable = system.relations.iter().filter(|relation| relation.operands().iter().all(is_free));
    let starts = system.nodes_for(chosen).into_iter().filter(is_free);
    system.ids(&system.with_relations(passable.copied().collect()).breadth_first(starts))
}

/// `None` unless that moves something chosen, and keeps every constraint.
fn mirrored(
    sketch: &Sketch,
    system: &System,
    chosen: &[ObjectId],
    hinge: &[ObjectId],
    watch: &Watch,
) -> Option<Flipped> {
    let mirror = Mirror::holding(sketch, hinge)?;
    let moved = hanging(system, chosen, hinge);
    let mut flipped = sketch.clone();
    for &id in &moved {
        let shape = sketch.shape(id);
        let anchor = mirror.through + mirror.reflect(shape.anchor() - mirror.through);
        flipped.objects[id].shape = shape.placed(anchor, mirror.reflect(shape.written_axis()));
    }
    let has_moved = |&id: &ObjectId| (flipped.anchor(id) - sketch.anchor(id)).length() > UNMOVED * sketch.size();
    // A pin holds wherever its object is drawn, so the residuals would not tell.
    let is_pinned = |&id: &ObjectId| sketch.constraints.items().contains(&Constraint::Fixed(id));
    if !chosen.iter().any(has_moved) || moved.iter().any(is_pinned) {
        return None;
    }
    let error = Part::whole(&whole_model(&mut flipped, watch), &flipped.poses(), watch).drawn_error();
    (error < STILL_MET).then_some(Flipped { sketch: flipped, moved: moved.len() })
}

/// The objects of the relations that join the chosen objects to the rest.
fn neighbours(system: &System, chosen: &[ObjectId]) -> Vec<ObjectId> {
    let is_chosen = |node: &Node| chosen.contains(&system.id(*node));
    let crosses =
        |relation: &&Relation| relation.operands().iter().any(is_chosen) && !relation.operands().iter().all(is_chosen);
    let crossing: Vec<Relation> = system.relations.iter().filter(crosses).copied().collect();
    let mut neighbours = system.ids(&nodes_of(&crossing));
    neighbours.retain(|&id| id != ObjectId::GROUND);
    neighbours
}

/// The sketch with `chosen` on its other side, moving as little else as possible; or why there is none.
pub fn flip(sketch: &Sketch, system: &System, chosen: &[ObjectId], watch: &Watch) -> Result<Sketch, String> {
    let mut near = neighbours(system, chosen);
    let why_not = match near.len() {
        ..=MOST_NEIGHBOURS => "No mirror image of that keeps the constraints.".into(),
        all => format!("No mirror was found among the first {MOST_NEIGHBOURS} of its {all} neighbours."),
    };
    near.truncate(MOST_NEIGHBOURS);
    near.sort_by_key(|&id| sketch.kind(id));
    let mut hinges = Vec::new();
    for (third, &c) in near.iter().enumerate() {
        for (second, &b) in near[..third].iter().enumerate() {
            hinges.push(vec![b, c]);
            hinges.extend(near[..second].iter().map(|&a| vec![a, b, c]));
        }
    }
    let flips = hinges.iter().filter_map(|hinge| mirrored(sketch, system, chosen, hinge, watch));
    flips.min_by_key(|flipped| flipped.moved).map(|flipped| flipped.sketch).ok_or(why_not)
}
