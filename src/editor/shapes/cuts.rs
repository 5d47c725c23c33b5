//! Where a curve can be cut, and what becomes of its ends and its constraints when it is.

use super::curve::{Curve, crossings};
use crate::model::geometry::ObjectKind;
use crate::model::sketch::profile::joints;
use crate::model::sketch::{Constraint, ConstraintId, Measure, ObjectId, PointsOn, Shape, Sketch};
use crate::numeric::Vec3;
use rustc_hash::FxHashSet;

/// Places nearer than this share of the curve's length are the same.
pub const SAME_PLACE: f64 = 1e-6;

#[derive(Clone, Copy)]
pub struct Cut {
    pub number: f64,
    /// The curve that crosses there.
    pub by: Option<ObjectId>,
    /// One that is there already.
    pub point: Option<ObjectId>,
}

impl Cut {
    pub fn free(number: f64) -> Self {
        Self { number, by: None, point: None }
    }

    /// The point there, which is added if there is none.
    pub fn point(self, sketch: &mut Sketch, curve: Curve) -> ObjectId {
        self.point.unwrap_or_else(|| {
            let point = sketch.add(Shape::Point { at: curve.at(self.number) });
            sketch.constraints.extend(self.by.map(|by| Constraint::On([point, by])));
            point
        })
    }
}

/// An infinite construction line or plane, such as an axis.
pub fn is_endless_helper(sketch: &Sketch, id: ObjectId) -> bool {
    sketch.is_construction(id) && sketch.kind(id).has_axis() && sketch.ends(id).is_none()
}

/// Where other curves meet the whole line or circle of this one, but for at its ends, in rising order. The axes and
/// other endless helpers cut nothing.
pub fn cuts(sketch: &Sketch, points_on: &PointsOn, id: ObjectId, curve: Curve) -> Vec<Cut> {
    let slack = SAME_PLACE * curve.length();
    let is_same = |a: Vec3, b: Vec3| (a - b).length() < slack;
    let hidden: FxHashSet<ObjectId> = sketch.hidden().collect();
    let others = sketch.object_ids().filter(|&by| by != id && !hidden.contains(&by) && !is_endless_helper(sketch, by));
    let mut cuts = Vec::new();
    for (by, other) in others.filter_map(|by| Some((by, Curve::of(sketch, points_on, by)?))) {
        let shared = points_on[by].iter().copied().filter(|point| points_on[id].contains(point));
        let mut places = Vec::from_iter(shared.map(|point| (sketch.anchor(point), Some(point))));
        for at in crossings(curve.shape, other.shape) {
            if !places.iter().any(|&(known, _)| is_same(known, at)) {
                places.push((at, None));
            }
        }
        places.retain(|&(at, _)| other.reaches(at, slack));
        cuts.extend(places.into_iter().map(|(at, point)| Cut { number: curve.number_of(at), by: Some(by), point }));
    }
    let derived_ends = sketch.curves.iter().filter_map(|derived| derived.ends()).flatten();
    cuts.extend(
        derived_ends
            .filter(|end| points_on[id].contains(end))
            .map(|end| Cut { point: Some(end), ..Cut::free(curve.number_of(sketch.anchor(end))) }),
    );
    let ends = sketch.drawn_ends(points_on, id);
    cuts.retain(|cut| !ends.into_iter().flatten().any(|end| is_same(sketch.anchor(end), curve.at(cut.number))));
    // Of several in one place, one with a point is kept.
    cuts.sort_by_key(|cut| cut.point.is_none());
    let mut distinct: Vec<Cut> = Vec::new();
    for cut in cuts {
        if !distinct.iter().any(|known| is_same(curve.at(known.number), curve.at(cut.number))) {
            distinct.push(cut);
        }
    }
    distinct.sort_by(|a, b| a.number.total_cmp(&b.number));
    distinct
}

fn constraints_where(sketch: &Sketch, is_wanted: impl Fn(&Constraint) -> bool) -> Vec<ConstraintId> {
    sketch.constraints.with_ids().filter(|(_, constraint)| is_wanted(constraint)).map(|(id, _)| id).collect()
}

/// Gives a curve these ends, in place of any constraints that put them on it. A circle of fixed radius keeps that by a
/// dimension.
pub fn give_ends(sketch: &mut Sketch, id: ObjectId, ends: [ObjectId; 2]) {
    if sketch.kind(id) == ObjectKind::Circle {
        let radius = sketch.shape(id).radius();
        sketch.objects[id].shape = Shape::arc_about(sketch.anchor(id));
        sketch.constrain(Constraint::Radius(id, Measure::driving(radius)));
    }
    let repeats = |constraint: &Constraint| matches!(constraint, Constraint::On(pair) if pair.contains(&id) && ends.iter().any(|end| pair.contains(end)));
    sketch.remove(&[], &constraints_where(sketch, repeats));
    sketch.set_ends(id, ends);
}

/// Leaves a curve the `kept` ends, and adds a piece of the same line or circle between the `others`. The points and the
/// tangencies on that piece go over to it. Nothing holds it to the rest yet.
pub fn part_off(sketch: &mut Sketch, id: ObjectId, kept: [ObjectId; 2], others: [ObjectId; 2]) -> ObjectId {
    give_ends(sketch, id, others);
    let is_round = sketch.kind(id).is_circle();
    let piece = if is_round { sketch.add_arc_about(sketch.anchor(id), others) } else { sketch.join(others) };
    sketch.objects[piece].is_construction = sketch.is_construction(id);
    give_ends(sketch, id, kept);
    let (points_on, joints) = (sketch.points_on(), joints(sketch));
    let Some(curve) = Curve::of(sketch, &points_on, piece) else { return piece };
    let is_on_piece = |point: &ObjectId| curve.reaches(sketch.anchor(*point), 0.0) && !kept.contains(point);
    let moved = Vec::from_iter(
        points_on[id].iter().copied().filter(is_on_piece).chain(others.into_iter().filter(|end| !kept.contains(end))),
    );
    let goes_over = |constraint: &Constraint| match *constraint {
        Constraint::On(pair) => pair.contains(&id) && moved.iter().any(|point| pair.contains(point)),
        Constraint::Tangent([a, b]) if a == id || b == id => {
            let touches = |point: &ObjectId| {
                points_on[if a == id { b } else { a }].iter().any(|own| joints[own] == joints[point])
            };
            moved.iter().any(touches)
        }
        _ => false,
    };
    for constraint in constraints_where(sketch, goes_over) {
        sketch.constraints[constraint].objects_mut().iter_mut().filter(|own| **own == id).for_each(|own| *own = piece);
    }
    piece
}

/// Lets go of a point that was an end of the curves. It stays on their lines or circles, so that nothing is loosened,
/// unless it holds nothing there: then it goes.
pub fn retire(sketch: &mut Sketch, point: ObjectId, curves: &[ObjectId]) {
    sketch.constraints.extend(curves.iter().map(|&curve| Constraint::On([point, curve])));
    let joints = joints(sketch);
    let twins = Vec::from_iter(sketch.object_ids().filter(|&id| joints[id] == joints[point]));
    let ends = sketch.curves_with_ends().flat_map(|(_, ends)| ends);
    let in_use: FxHashSet<ObjectId> = ends.chain(sketch.curves.iter().flat_map(|curve| curve.points.clone())).collect();
    if !in_use.contains(&point) {
        sketch.objects[point].is_construction = true;
    }
    let on_twins = sketch.constraints.iter().filter(|one| one.objects().iter().any(|id| twins.contains(id)));
    let holds = Vec::from_iter(
        on_twins.filter(|one| !one.objects().iter().all(|id| twins.contains(id)) || !matches!(one, Constraint::On(_))),
    );
    // Two incidences only place a point. A third would say that three curves meet.
    let holds_nothing = holds.len() <= 2 && holds.iter().all(|one| matches!(one, Constraint::On(_)));
    if holds_nothing && twins.iter().all(|&twin| !in_use.contains(&twin) && sketch.is_construction(twin)) {
        sketch.remove(&twins, &[]);
    }
}
