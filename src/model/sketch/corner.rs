//! An angle as people see it: between two segments at their corner, whichever way their lines happen to point.
//!
//! The points on the two sides say which corner is meant when the label is made. After that the label keeps to that
//! corner, whatever becomes of the points.

use super::{Constraint, ConstraintId, Gauge, Measure, ObjectId, PointsOn, Quantity, Sketch, Subject};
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
}

/// How an angle's stored value follows from the one on its label: `offset + sense * shown`.
#[derive(Clone, Copy, PartialEq)]
pub struct Relabelling {
    pub offset: f64,
    /// 1 or -1.
    pub sense: f64,
}

impl Relabelling {
    pub const NONE: Self = Self { offset: 0.0, sense: 1.0 };

    pub fn shown(self, stored: f64) -> f64 {
        self.sense * (stored - self.offset) + 0.0
    }

    pub fn stored(self, shown: f64) -> f64 {
        self.offset + self.sense * shown
    }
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
        let meeting = match pair.map(|id| self.kind(id) == ObjectKind::Line) {
            [true, true] => (a.axis().cross(b.axis()).length() > LEAST_SINE).then(|| a.nearest_to(b)),
            [true, false] => b.meeting(a, LEAST_SINE),
            [false, _] => a.meeting(b, LEAST_SINE),
        };
        meeting.unwrap_or((a.anchor() + b.anchor()) / 2.0)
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

    fn is_supplement(&self, [a, b]: [ObjectId; 2], measure: Measure) -> bool {
        // A line has only the one angle to a plane.
        measure.is_supplement && measure.label.is_some() && self.kind(a) == self.kind(b)
    }

    /// -1 if the dimension's label counts against its stored value, and otherwise 1.
    pub(crate) fn label_sense(&self, id: ConstraintId) -> f64 {
        self.constraint(id).gauge().map_or(1.0, |gauge| self.relabelling(gauge).sense)
    }

    /// An angle with no label of its own is shown exactly as the file states it.
    pub(crate) fn relabelling(&self, gauge @ Gauge { subject, measure, .. }: Gauge) -> Relabelling {
        let Subject::Angle(pair) = subject else { return Relabelling::NONE };
        let value = self.current_value(gauge);
        let turned = (value + if self.is_supplement(pair, measure) { 180.0 } else { 0.0 }).rem_euclid(360.0);
        let is_folded = measure.label.is_some() && !measure.is_directed || self.dimension == Dimension::Three;
        let (degrees, sense) = if turned > 180.0 && is_folded { (360.0 - turned, -1.0) } else { (turned, 1.0) };
        Relabelling { offset: 180.0 * ((value - sense * degrees) / 180.0).round() + 0.0, sense }
    }

    /// The number on a dimension's label, which is the one that people type, chart and export.
    pub(crate) fn label_value(&self, gauge: Gauge) -> f64 {
        self.relabelling(gauge).shown(self.current_value(gauge))
    }

    /// Makes a 2D angle's label count on through a whole turn, in the sense that it has now. Gives the factor by which
    /// that changed the stored value.
    pub(crate) fn direct_angle(&mut self, id: ConstraintId) -> f64 {
        let constraint = self.constraints[id];
        let (Constraint::Angle(mut pair, mut measure), Some(gauge)) = (constraint, constraint.gauge()) else {
            return 1.0;
        };
        if self.dimension == Dimension::Three || measure.label.is_none() {
            return 1.0;
        }
        let sense = self.relabelling(gauge).sense;
        if sense < 0.0 {
            pair.reverse();
            measure.value = (-measure.value).rem_euclid(360.0);
        }
        self.constraints[id] = Constraint::Angle(pair, Measure { is_directed: true, ..measure });
        sense
    }

    /// The vertex, and for each side whether its points lie behind that.
    fn arms(&self, pair: [ObjectId; 2], points_on: &PointsOn) -> (Vec3, [bool; 2]) {
        let sides = self.sides(pair);
        let are_lines = pair.iter().all(|&id| self.kind(id) == ObjectKind::Line);
        // Lines that are all but in line have no crossing to go by, as a crank has at 0 and 180 degrees.
        let pivot = shared_point(points_on, pair).filter(|_| are_lines);
        let vertex = pivot.map_or_else(|| self.vertex(pair), |point| self.anchor(point));
        let is_behind = [0, 1].map(|slot| {
            let middle = Vec3::mean(points_on[pair[slot]].iter().map(|&point| self.anchor(point) - vertex));
            let noise = || AT_THE_VERTEX * self.gap(pair)[0].largest();
            middle.is_some_and(|middle| middle.dot(sides[slot]) < -noise())
        });
        (vertex, is_behind)
    }

    /// Whether the corner that the points of a labelled angle make is half a turn from its value.
    pub(crate) fn is_corner_a_supplement(&self, constraint: &Constraint, points_on: &PointsOn) -> bool {
        let &Constraint::Angle(pair, Measure { label: Some(_), .. }) = constraint else { return false };
        let [first, second] = self.arms(pair, points_on).1;
        first != second && self.kind(pair[0]) == self.kind(pair[1])
    }

    /// An angle gets a label in the corner that its points make. Anything else stays as it is.
    pub(crate) fn as_corner(&self, constraint: Constraint, points_on: &PointsOn) -> Constraint {
        let Constraint::Angle(pair, measure) = constraint else { return constraint };
        let measure = Measure { label: Some(measure.label.unwrap_or_default()), ..measure };
        let is_supplement = self.is_corner_a_supplement(&Constraint::Angle(pair, measure), points_on);
        Constraint::Angle(pair, Measure { is_supplement, ..measure })
    }

    /// For a sketch that has just been read. A file says which angle is shown against the corner that its points make.
    pub(crate) fn label_angles_by_corners(&mut self) {
        if !self.constraints.iter().any(|constraint| matches!(constraint, Constraint::Angle(..))) {
            return;
        }
        let points_on = self.points_on();
        for index in 0..self.constraints.len() {
            let is_opposed = self.is_corner_a_supplement(&self.constraints.items()[index], &points_on);
            if let Constraint::Angle(_, measure) = &mut self.constraints.items_mut()[index] {
                measure.is_supplement ^= is_opposed;
            }
        }
    }

    pub(crate) fn corner(&self, pair: [ObjectId; 2], measure: Measure, points_on: &PointsOn) -> Corner {
        let gauge = Gauge { quantity: Quantity::Angle, subject: Subject::Angle(pair), measure };
        let sides = self.sides(pair);
        let (vertex, is_behind) = self.arms(pair, points_on);
        // The arc ends on the second side's points, or on the line's if the other is a plane.
        let guide = usize::from(self.kind(pair[0]) == self.kind(pair[1]) || self.kind(pair[1]) == ObjectKind::Line);
        let is_reversed = (measure.label.is_some() && is_behind[guide]) != self.is_supplement(pair, measure);
        let start = if is_reversed { -sides[0] } else { sides[0] };
        let normal = if self.dimension == Dimension::Two { Vec3::Z } else { sides[0].cross(sides[1]).unit() };
        let normal = normal * self.relabelling(gauge).sense;
        let corner = Corner { vertex, start, normal, degrees: self.label_value(gauge) };
        // The corner across the vertex is the same angle.
        let is_across = !measure.is_directed && measure.label.is_some_and(|label| label.dot(corner.ray(0.5)) < 0.0);
        Corner { start: if is_across { -start } else { start }, ..corner }
    }
}
