//! Arcs, slots and regular polygons, from their clicks.

use super::curve::Curve;
use crate::editor::Snap;
use crate::editor::figures::{centre_on, existing_point, point};
use crate::model::sketch::{Constraint, ObjectId, PointsOn, Shape, Sketch};
use crate::numeric::Vec3;
use std::f64::consts::TAU;

/// An arc that leaves its chord at a smaller sine is as good as straight.
const LEAST_BEND: f64 = 1e-3;

/// An arc from one click to another.
#[derive(Clone, Copy)]
pub struct Bow {
    center: Vec3,
    ends: [Vec3; 2],
    is_clockwise: bool,
}

impl Bow {
    /// The one that sets off in this direction.
    pub fn leaving(heading: Vec3, [from, to]: [Vec3; 2]) -> Option<Self> {
        let chord = to - from;
        let aside = heading.turn(chord);
        (aside.abs() > LEAST_BEND * chord.length()).then(|| Self {
            center: from + heading.left() * (chord.squared() / (2.0 * aside)),
            ends: [from, to],
            is_clockwise: aside < 0.0,
        })
    }

    pub fn through(middle: Vec3, [from, to]: [Vec3; 2]) -> Option<Self> {
        let [first, second] = [middle - from, to - from];
        // Inverted about its start, a circle is a line, parallel to its tangent there.
        Self::leaving((first * second.squared() - second * first.squared()).unit(), [from, to])
    }

    /// The segment or arc that ends at a point, and the direction in which it would go on.
    pub fn lead_in(sketch: &Sketch, points_on: &PointsOn, end: ObjectId) -> Option<(ObjectId, Vec3)> {
        sketch.object_ids().rev().find_map(|id| {
            let slot = sketch.drawn_ends(points_on, id)?.iter().position(|&own| own == end)?;
            let curve = Curve::of(sketch, points_on, id)?;
            Some((id, curve.heading(curve.range[slot]) * if slot == 0 { -1.0 } else { 1.0 }))
        })
    }

    fn ordered<T>(self, [from, to]: [T; 2]) -> [T; 2] {
        if self.is_clockwise { [to, from] } else { [from, to] }
    }

    pub fn curve(self) -> Curve {
        Curve::arc(self.center, self.ordered(self.ends))
    }

    pub fn add(self, sketch: &mut Sketch, ends: [ObjectId; 2]) -> ObjectId {
        sketch.add_arc_about(self.center, self.ordered(ends))
    }

    /// Through what each of the three clicks was on.
    pub fn add_clicked(self, sketch: &mut Sketch, [from, to, middle]: [&Snap; 3]) {
        let ends = [from, to].map(|snap| point(sketch, snap));
        let arc = self.add(sketch, ends);
        let held = existing_point(sketch, middle);
        sketch.constraints.extend(held.map(|point| Constraint::On([point, arc])));
        sketch.constraints.extend(middle.on_curve.as_ref().and_then(|inferred| inferred.on(arc)));
    }
}

/// Counter-clockwise between the ends.
pub fn centred_arc(sketch: &mut Sketch, center: &Snap, ends: [&Snap; 2]) {
    let ends = ends.map(|end| point(sketch, end));
    let arc = sketch.add_arc_about(center.at, ends);
    centre_on(sketch, arc, center);
}

pub struct Slot {
    centers: [Vec3; 2],
    /// From the middle line to the left side.
    aside: Vec3,
}

impl Slot {
    pub fn new(centers: [Vec3; 2], on_side: Vec3) -> Self {
        let left = (centers[1] - centers[0]).unit().left();
        Self { centers, aside: left * left.dot(on_side - centers[0]).abs() }
    }

    pub fn half_width(&self) -> Vec3 {
        self.aside
    }

    /// Counter-clockwise, from the start of the right side.
    fn corners(&self) -> [Vec3; 4] {
        let [first, second] = self.centers;
        [first - self.aside, second - self.aside, second + self.aside, first + self.aside]
    }

    pub fn curves(&self) -> [Curve; 4] {
        let [a, b, c, d] = self.corners();
        [
            Curve::segment([a, b]),
            Curve::arc(self.centers[1], [b, c]),
            Curve::segment([c, d]),
            Curve::arc(self.centers[0], [d, a]),
        ]
    }

    pub fn add(&self, sketch: &mut Sketch, clicks: [&Snap; 2]) {
        let [a, b, c, d] = self.corners().map(|at| sketch.add(Shape::Point { at }));
        let sides = [[a, b], [c, d]].map(|ends| sketch.join(ends));
        let arcs = [sketch.add_arc_about(self.centers[0], [d, a]), sketch.add_arc_about(self.centers[1], [b, c])];
        for (arc, click) in arcs.into_iter().zip(clicks) {
            sketch.constraints.extend(sides.map(|side| Constraint::Tangent([arc, side])));
            centre_on(sketch, arc, click);
        }
        sketch.constrain(Constraint::EqualRadius(arcs));
        sketch.constraints.extend(clicks[1].on_curve.as_ref().and_then(|inferred| inferred.on(sides[0])));
    }
}

pub fn polygon_corners(center: Vec3, first: Vec3, sides: usize) -> Vec<Vec3> {
    (0..sides).map(|index| center + (first - center).rotated(Vec3::Z, TAU * index as f64 / sides as f64)).collect()
}

/// Equal sides on a construction circle.
pub fn polygon(sketch: &mut Sketch, center: &Snap, first: &Snap, sides: usize) {
    let circle = sketch.add(Shape::arc_about(center.at).with_radius((first.at - center.at).length()));
    sketch.objects[circle].is_construction = true;
    centre_on(sketch, circle, center);
    let mut corners = vec![point(sketch, first)];
    corners.extend(
        sketch.add_all(polygon_corners(center.at, first.at, sides).into_iter().skip(1).map(|at| Shape::Point { at })),
    );
    for index in 0..sides {
        let side = [corners[index], corners[(index + 1) % sides]];
        sketch.join(side);
        sketch.constrain(Constraint::On([side[0], circle]));
        if index > 0 {
            sketch.constrain(Constraint::EqualLength([corners[0], corners[1], side[0], side[1]]));
        }
    }
}
