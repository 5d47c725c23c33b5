//! An angle as people see it: between two segments at their corner, whichever way their lines happen to point.

use super::{Gauge, Measure, ObjectId, PointsOn, Quantity, Sketch, Subject};
use crate::model::geometry::{Dimension, ObjectKind};
use crate::numeric::Vec3;

/// Lines at a smaller sine meet too far away for an arc to be drawn there.
const LEAST_SINE: f64 = 1e-3;
/// Points this near the vertex, as a share of the lines' separation, are on neither side of it.
const AT_THE_VERTEX: f64 = 1e-9;
/// A wall can hold thousands of points, and each of its marks would look through them in every frame.
const MOST_SEARCHED: usize = 16;

pub struct Corner {
    pub vertex: Vec3,
    /// The arc starts along this unit vector and turns about `normal`.
    pub start: Vec3,
    pub normal: Vec3,
    /// What the label says.
    pub degrees: f64,
    /// How the stored value changes with the label's: 1 or -1.
    pub sense: f64,
}

/// A point that is on both objects.
pub fn shared_point(points_on: &PointsOn, pair: [ObjectId; 2]) -> Option<ObjectId> {
    let near = |slot: usize| points_on[pair[slot]].iter().copied().take(MOST_SEARCHED);
    near(0).find(|&point| near(1).any(|other| other == point))
}

impl Corner {
    /// The unit vector this share of the way round its arc.
    pub fn ray(&self, share: f64) -> Vec3 {
        self.start.rotated(self.normal, self.degrees.to_radians() * share)
    }
}

impl Sketch {
    /// Where two lines cross, a line meets a plane, or two planes' fold is nearest to them.
    pub(super) fn vertex(&self, pair: [ObjectId; 2]) -> Vec3 {
        let [a, b] = pair.map(|id| self.shape(id));
        let middle = (a.anchor() + b.anchor()) / 2.0;
        let common = a.axis().cross(b.axis());
        match pair.map(|id| self.kind(id) == ObjectKind::Line) {
            [true, true] if common.length() > LEAST_SINE => a.nearest_to(b),
            [false, false] if common.length() > LEAST_SINE => {
                let [first, second] = [a, b].map(|plane| (plane.anchor() - middle).dot(plane.axis()));
                middle + (b.axis().cross(common) * first + common.cross(a.axis()) * second) / common.squared()
            }
            [is_first, is_second] if is_first != is_second && a.axis().dot(b.axis()).abs() > LEAST_SINE => {
                let [line, plane] = if is_first { [a, b] } else { [b, a] };
                let height = (plane.anchor() - line.anchor()).dot(plane.axis());
                line.anchor() + line.axis() * (height / line.axis().dot(plane.axis()))
            }
            _ => middle,
        }
    }

    /// The directions between which the stored angle lies. A plane's runs in it, square to the fold.
    fn sides(&self, pair: [ObjectId; 2]) -> [Vec3; 2] {
        let axes = pair.map(|id| self.shape(id).axis());
        let in_plane = |direction: Vec3, normal: Vec3| {
            Some((direction - normal * direction.dot(normal)).unit())
                .filter(|&side| side != Vec3::ZERO)
                .unwrap_or(normal.across()[0])
        };
        match pair.map(|id| self.kind(id) == ObjectKind::Line) {
            [true, true] => axes,
            [true, false] => [axes[0], in_plane(axes[0], axes[1])],
            [false, true] => [in_plane(axes[1], axes[0]), axes[1]],
            [false, false] => axes.map(|normal| in_plane(normal.cross(axes[0].cross(axes[1])), normal)),
        }
    }

    /// Makes a 2D angle's label count on through a whole turn, in the sense that it has now.
    pub(crate) fn direct_angle(&mut self, id: super::ConstraintId, points_on: &PointsOn) {
        let super::Constraint::Angle(mut pair, mut measure) = self.constraints[id] else { return };
        if self.dimension == Dimension::Three || measure.label.is_none() {
            return;
        }
        if self.corner(pair, measure, points_on).sense < 0.0 {
            pair.reverse();
            measure.value = (-measure.value).rem_euclid(360.0);
        }
        self.constraints[id] = super::Constraint::Angle(pair, Measure { is_directed: true, ..measure });
    }

    /// An angle with no label of its own is shown exactly as the file states it.
    pub(crate) fn corner(&self, pair: [ObjectId; 2], measure: Measure, points_on: &PointsOn) -> Corner {
        let flat = self.dimension == Dimension::Two;
        let sides = self.sides(pair);
        let are_lines = pair.iter().all(|&id| self.kind(id) == ObjectKind::Line);
        // Lines that are all but in line have no crossing to go by, as a crank has at 0 and 180 degrees.
        let pivot = shared_point(points_on, pair).filter(|_| are_lines);
        let vertex = pivot.map_or_else(|| self.vertex(pair), |point| self.anchor(point));
        let mut is_reversed = [0, 1].map(|slot| {
            let middle = Vec3::mean(points_on[pair[slot]].iter().map(|&point| self.anchor(point) - vertex));
            let noise = || AT_THE_VERTEX * self.gap(pair)[0].largest();
            measure.label.is_some() && middle.is_some_and(|middle| middle.dot(sides[slot]) < -noise())
        });
        if self.kind(pair[0]) == self.kind(pair[1]) {
            is_reversed[0] ^= measure.is_exterior && measure.label.is_some();
        } else {
            // A line has only the one angle to a plane.
            is_reversed = [is_reversed[usize::from(self.kind(pair[1]) == ObjectKind::Line)]; 2];
        }
        let value = self.current_value(Gauge { quantity: Quantity::Angle, subject: Subject::Angle(pair), measure });
        let start = if is_reversed[0] { -sides[0] } else { sides[0] };
        let is_opposed = is_reversed[0] != is_reversed[1];
        let turned = (value + if is_opposed { 180.0 } else { 0.0 }).rem_euclid(360.0);
        let is_backwards = turned > 180.0 && (measure.label.is_some() && !measure.is_directed || !flat);
        let (degrees, sense) = if is_backwards { (360.0 - turned, -1.0) } else { (turned, 1.0) };
        let normal = if flat { Vec3::Z } else { sides[0].cross(sides[1]).unit() } * sense;
        let corner = Corner { vertex, start, normal, degrees, sense };
        // The corner across the vertex is the same angle.
        let is_across = !measure.is_directed && measure.label.is_some_and(|label| label.dot(corner.ray(0.5)) < 0.0);
        Corner { start: if is_across { -start } else { start }, ..corner }
    }
}
