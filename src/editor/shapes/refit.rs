//! Redraws fillets and chamfers at another size. Left to itself, the solver would share the change with their sides.
//!
//! One that is held by anything more than its tool gave it is left alone, since only the solver can tell where that goes,
//! and whether it can.

use super::corner::{Leg, touching};
use crate::model::sketch::{Constraint, ObjectId, PointsOn, Shape, Sketch};
use crate::numeric::Vec3;

/// New places for objects.
type Moves = Vec<(ObjectId, Vec3)>;

fn apply(sketch: &mut Sketch, moves: Option<Vec<Moves>>) {
    let moves = moves.unwrap_or_default().concat();
    if moves.iter().all(|&(_, at)| sketch.check_shape(Shape::Point { at }).is_ok()) {
        for (id, at) in moves {
            sketch.objects[id].shape = sketch.objects[id].shape.placed(at, Vec3::ZERO);
        }
    }
}

fn fillet_at(sketch: &Sketch, points_on: &PointsOn, arc: ObjectId, radius: f64) -> Option<Moves> {
    let ends = sketch.ends(arc).filter(|_| radius > 0.0)?;
    let moves = |id: &ObjectId| *id == arc || ends.contains(id);
    let sizes = |one: &Constraint| matches!(one, Constraint::Radius(..) | Constraint::EqualRadius(_));
    let holding =
        sketch.constraints.iter().filter(|one| !one.is_reference() && !sizes(one) && one.objects().iter().any(moves));
    let attached = sketch.curves_with_ends().filter(|(_, own)| own.iter().any(moves));
    (holding.count() == 2 && attached.count() == 3).then_some(())?;
    let is_tangent =
        |id| [[arc, id], [id, arc]].iter().any(|&pair| sketch.constraints.items().contains(&Constraint::Tangent(pair)));
    let leg = |end| {
        let mut others = sketch.curves_with_ends().filter(|&(id, _)| id != arc);
        others.find_map(|(id, _)| Leg::new(sketch, points_on, id, |&own| own == end).filter(|_| is_tangent(id)))
    };
    let legs = [leg(ends[0])?, leg(ends[1])?];
    let old_center = sketch.anchor(arc);
    let lefts = legs.map(|leg| radius.copysign(leg.curve.left_of(old_center)));
    let (center, contacts) = touching(legs.map(|leg| leg.curve), lefts, old_center)?;
    Some(vec![(arc, center), (ends[0], contacts[0]), (ends[1], contacts[1])])
}

/// Whether every segment would still run the way that it does.
fn keeps_senses(sketch: &Sketch, moves: &[Moves]) -> bool {
    let place = |id| moves.iter().flatten().find(|(moved, _)| *moved == id).map_or(sketch.anchor(id), |&(_, at)| at);
    let mut segments = sketch.curves_with_ends().filter(|&(id, _)| sketch.kind(id).has_axis());
    segments.all(|(id, [from, to])| {
        sketch.distance([from, to]) == 0.0 || (place(to) - place(from)).dot(sketch.shape(id).axis()) > 0.0
    })
}

/// The arc, and those that are said to equal it.
pub fn refit_fillets(sketch: &mut Sketch, points_on: &PointsOn, arc: ObjectId, radius: f64) {
    let equal = sketch.constraints.iter().filter_map(|constraint| match *constraint {
        Constraint::EqualRadius([a, b]) if a == arc || b == arc => Some(if a == arc { b } else { a }),
        _ => None,
    });
    let moves: Option<Vec<Moves>> = equal.chain([arc]).map(|arc| fillet_at(sketch, points_on, arc, radius)).collect();
    apply(sketch, moves.filter(|moves| keeps_senses(sketch, moves)));
}

/// The end of a chamfer, at this distance from its corner along the side that they are both on.
fn setback_at(sketch: &Sketch, points_on: &PointsOn, [corner, end]: [ObjectId; 2], size: f64) -> Option<Moves> {
    let mut sides =
        sketch.curves_with_ends().filter(|(id, ends)| points_on[id].contains(&corner) && !ends.contains(&corner));
    let leg = sides.find_map(|(id, _)| Leg::new(sketch, points_on, id, |&own| own == end))?;
    let mut whole = leg.curve;
    whole.range[leg.slot] = whole.number_of(sketch.anchor(corner));
    Some(vec![(end, whole.at(whole.set_back(leg.slot, size)?))])
}

/// Says whether the two points are the corner and an end of a chamfer. Those that are said to equal it go with it.
pub fn refit_chamfers(sketch: &mut Sketch, points_on: &PointsOn, span: [ObjectId; 2], size: f64) -> bool {
    let mut spans = vec![span];
    let mut next = 0;
    while let Some(&known) = spans.get(next) {
        for constraint in sketch.constraints.iter() {
            if let Constraint::EqualLength([a, b, c, d]) = *constraint
                && let Some(other) =
                    [([a, b], [c, d]), ([c, d], [a, b])].into_iter().find(|pair| pair.0 == known).map(|pair| pair.1)
                && !spans.contains(&other)
            {
                spans.push(other);
            }
        }
        next += 1;
    }
    let moves: Option<Vec<Moves>> = spans.iter().map(|&span| setback_at(sketch, points_on, span, size)).collect();
    let is_a_chamfer = spans.len() > 1 && moves.is_some();
    let is_held = |one: &Constraint| {
        let is_own = matches!(one, Constraint::EqualLength(_)) || one.is_reference() || one.objects()[..] == span;
        !is_own && spans.iter().any(|[_, end]| one.objects().contains(end))
    };
    if is_a_chamfer && size > 0.0 && !sketch.constraints.iter().any(is_held) {
        apply(sketch, moves.filter(|moves| keeps_senses(sketch, moves)));
    }
    is_a_chamfer
}
