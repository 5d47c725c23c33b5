//! What the drawing tools add to a sketch.

use super::{Refusal, Snap};
use crate::model::geometry::{Axis, Dimension, ObjectKind};
use crate::model::sketch::{Constraint, ConstraintKind, Datum, Item, ObjectId, Shape, Sketch};
use crate::numeric::Vec3;

/// Three points whose sides turn by less than this are in line.
const IN_LINE_SINE: f64 = 1e-6;
/// An apex's height, against how far its base's corners are from their middle. It looks about equilateral.
const APEX_HEIGHT: f64 = 1.5;
/// An apex goes downwards only if there is clearly more room there.
const CLEARLY_MORE: f64 = 1.01;

/// The point that a click was on. The origin is added when it is first wanted.
pub fn existing_point(sketch: &mut Sketch, snap: &Snap) -> Option<ObjectId> {
    snap.point.or_else(|| (snap.datum == Some(Datum::Origin)).then(|| sketch.datum(Datum::Origin)))
}

/// The point at a snap, which is added if none is there.
pub fn point(sketch: &mut Sketch, snap: &Snap) -> ObjectId {
    if let Some(point) = existing_point(sketch, snap) {
        return point;
    }
    let axis = snap.datum.map(|axis| sketch.datum(axis));
    let point = sketch.add(Shape::Point { at: snap.at });
    sketch.constraints.extend(axis.map(|axis| Constraint::On([point, axis])));
    sketch.constraints.extend(snap.on_point.iter().filter_map(|inferred| inferred.on(point)));
    if let Some(bar) = snap.on_bar {
        let track = super::picks::object_for(sketch, Item::Constraint(bar));
        sketch.constrain(Constraint::On([point, track]));
    }
    point
}

/// The same for a point that is only a means to an end, such as a centre. A new one is construction geometry.
pub fn helper_point(sketch: &mut Sketch, snap: &Snap) -> ObjectId {
    let point = point(sketch, snap);
    sketch.objects[point].is_construction |= snap.point.is_none();
    point
}

/// Gives its end.
pub fn bar(sketch: &mut Sketch, from: &Snap, to: &Snap) -> ObjectId {
    let [from, end] = [from, to].map(|snap| point(sketch, snap));
    sketch.add_bar(from, end);
    end
}

pub fn has_bar(sketch: &Sketch, ends: [ObjectId; 2]) -> bool {
    sketch.bars().any(|(_, bar)| ends.iter().all(|end| bar.contains(end)))
}

/// Gives its end. Ends that were in line become a level or an upright segment, which says the same more plainly.
pub fn segment(sketch: &mut Sketch, from: &Snap, to: &Snap) -> ObjectId {
    let touching = to.start.as_deref();
    let [from, end] = [touching.unwrap_or(from), to].map(|snap| point(sketch, snap));
    let line = sketch.join([from, end]);
    sketch.constraints.extend(touching.into_iter().chain([to]).filter_map(|snap| snap.on_curve.as_ref()?.on(line)));
    let restated = sketch.constraints.with_ids().find_map(|(id, constraint)| match *constraint {
        Constraint::Same(axis, pair)
            if sketch.dimension == Dimension::Two && pair.contains(&from) && pair.contains(&end) =>
        {
            Some((id, if axis == Axis::X { Constraint::Vertical(line) } else { Constraint::Horizontal(line) }))
        }
        _ => None,
    });
    if let Some((id, constraint)) = restated {
        sketch.constraints[id] = constraint;
    }
    end
}

/// A level construction line through the point, for an angle to be counted from.
pub fn baseline(sketch: &mut Sketch, point: ObjectId) -> ObjectId {
    let level = sketch.add_construction("level", Shape::Line { through: sketch.anchor(point), direction: Vec3::X });
    sketch.constraints.extend([Constraint::On([point, level]), Constraint::Horizontal(level)]);
    level
}

/// Holds a line or circle to the existing point that it was drawn through, if there is one.
fn pass_through(sketch: &mut Sketch, host: ObjectId, snap: &Snap) {
    let point = existing_point(sketch, snap);
    sketch.constraints.extend(point.map(|point| Constraint::On([point, host])));
}

/// Holds a circle's centre to whatever was clicked for it.
pub fn centre_on(sketch: &mut Sketch, circle: ObjectId, snap: &Snap) {
    let needs_a_point = |kind| matches!(kind, ConstraintKind::On | ConstraintKind::Midpoint);
    if snap.point.is_none()
        && snap.datum.is_none()
        && !snap.on_point.iter().any(|inferred| needs_a_point(inferred.kind))
    {
        return sketch.constraints.extend(snap.on_point.iter().filter_map(|inferred| inferred.on(circle)));
    }
    let center = helper_point(sketch, snap);
    sketch.constrain(Constraint::Concentric([center, circle]));
}

pub fn line(sketch: &mut Sketch, from: &Snap, to: &Snap) {
    let span = to.at - from.at;
    let line = sketch.add(Shape::Line { through: from.at + span / 2.0, direction: span.unit() });
    pass_through(sketch, line, from);
    pass_through(sketch, line, to);
}

pub fn circle(sketch: &mut Sketch, center: &Snap, rim: &Snap) {
    let circle = sketch.add(Shape::Circle { center: center.at, radius: (rim.at - center.at).length(), is_free: true });
    centre_on(sketch, circle, center);
    pass_through(sketch, circle, rim);
    sketch.constraints.extend(rim.on_curve.as_ref().and_then(|inferred| inferred.on(circle)));
}

/// From one corner round to the last, with the first side along the unit vector `along`.
pub fn rectangle_corners(from: Vec3, opposite: Vec3, along: Vec3) -> [Vec3; 4] {
    let side = along * (opposite - from).dot(along);
    [from, from + side, opposite, opposite - side]
}

/// Gives its corners.
pub fn rectangle(
    sketch: &mut Sketch,
    first: &Snap,
    opposite: &Snap,
    [_, second, _, fourth]: [Vec3; 4],
) -> [ObjectId; 4] {
    let corners = [
        point(sketch, first),
        sketch.add(Shape::Point { at: second }),
        point(sketch, opposite),
        sketch.add(Shape::Point { at: fourth }),
    ];
    let [a, b, c, d] = [0, 1, 2, 3].map(|side| sketch.join([corners[side], corners[(side + 1) % 4]]));
    match sketch.dimension {
        Dimension::Two => {
            sketch.constraints.extend([a, c].map(Constraint::Horizontal));
            sketch.constraints.extend([b, d].map(Constraint::Vertical));
        }
        // A second Parallel would say twice that the corners lie in one plane.
        Dimension::Three => {
            sketch.constrain(Constraint::Parallel([a, c]));
            sketch.constraints.extend([[a, b], [c, d]].map(Constraint::Perpendicular));
        }
    }
    corners
}

/// The third of the `corners` is the one that was clicked.
pub fn centred_rectangle(sketch: &mut Sketch, center: &Snap, corner: &Snap, corners: [Vec3; 4]) {
    let center = helper_point(sketch, center);
    let [first, _, opposite, _] = rectangle(sketch, &Snap { at: corners[0], ..Snap::default() }, corner, corners);
    sketch.constrain(Constraint::Midpoint([center, first, opposite]));
}

/// The plane that three points fix, or a point and a line. The point must come first.
pub fn plane_through(shapes: &[Shape]) -> Option<Shape> {
    let span = |index: usize| (shapes[index].anchor() - shapes[0].anchor()).unit();
    let (normal, places) = match *shapes {
        [Shape::Point { at: a }, Shape::Point { at: b }, Shape::Point { at: c }] => {
            (span(1).cross(span(2)), vec![a, b, c])
        }
        [Shape::Point { at }, line @ Shape::Line { .. }] => (span(1).cross(line.axis()), vec![at, line.foot(at)]),
        _ => return None,
    };
    (normal.length() > IN_LINE_SINE).then_some(Shape::Plane { through: Vec3::mean(places)?, normal: normal.unit() })
}

/// An apex is raised on two points in the plane, or on three in space.
pub fn check_apex_base(sketch: &Sketch, base: &[ObjectId]) -> Result<(), Refusal> {
    let wanted = sketch.dimension.coordinates();
    let is_base = base.len() == wanted && base.iter().all(|&id| sketch.kind(id) == ObjectKind::Point);
    if is_base { Ok(()) } else { Err(format!("Select {wanted} points first.")) }
}

/// The tip of a triangle or a tetrahedron on the base: on the side with more room, or else towards `up`.
pub fn apex(sketch: &Sketch, base: &[ObjectId], up: Vec3) -> Result<Shape, Refusal> {
    check_apex_base(sketch, base)?;
    let corners: Vec<Vec3> = base.iter().map(|&id| sketch.anchor(id)).collect();
    let middle = Vec3::mean(corners.iter().copied()).unwrap_or_default();
    let side = corners[1] - corners[0];
    let normal = corners.get(2).map_or(side.left(), |&third| side.cross(third - corners[0])).unit();
    let height =
        APEX_HEIGHT * corners.iter().map(|&corner| (corner - middle).length()).sum::<f64>() / corners.len() as f64;
    let rise = normal * if normal.dot(up) < 0.0 { -height } else { height };
    let room =
        |at: Vec3| sketch.objects.iter().map(|object| (object.shape.anchor() - at).length()).fold(height, f64::min);
    let at = if room(middle - rise) > CLEARLY_MORE * room(middle + rise) { middle - rise } else { middle + rise };
    if normal == Vec3::ZERO || sketch.check_shape(Shape::Point { at }).is_err() {
        return Err("Those points are in line, or too far out, to raise an apex on.".into());
    }
    Ok(Shape::Point { at })
}
