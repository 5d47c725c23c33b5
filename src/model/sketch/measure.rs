//! Reading distances and angles from the drawing.

use super::{Constraint, Gauge, LARGEST_NUMBER, ObjectId, Sketch, Subject, Table, turn_between};
use crate::model::geometry::{Dimension, ObjectKind};
use crate::model::law::Law;
use crate::numeric::{Field, Vec3};
use rustc_hash::FxHashSet;
use std::collections::BTreeMap;

/// Lines that are more nearly parallel than this have no common normal worth the name.
const PARALLEL_SINE: f64 = 1e-7;
/// What a solved axis can be off by, in radians.
const AXIS_ROUNDING: f64 = 1e-11;
/// A few units in a coordinate's last place, as a share of it.
const COORDINATE_ROUNDING: f64 = 2e-15;
/// What an angle between solved axes can be off by, in degrees.
const ANGLE_ROUNDING: f64 = 1e-8;

/// From a segment to its label, as a share of the drawing's size.
const LABEL_GAP: f64 = 0.07;

pub type PointsOn = Table<ObjectId, Vec<ObjectId>>;

/// The pairs of points that are neighbours on a curve.
pub fn segments(points_on: &PointsOn) -> FxHashSet<[ObjectId; 2]> {
    points_on.values().flat_map(|points| points.array_windows()).copied().collect()
}

impl Sketch {
    fn simpler_first(&self, [a, b]: [ObjectId; 2]) -> [ObjectId; 2] {
        if self.kind(a) > self.kind(b) { [b, a] } else { [a, b] }
    }

    fn are_drawn_skew(&self, pair: [ObjectId; 2]) -> bool {
        let sine = || self.shape(pair[0]).axis().cross(self.shape(pair[1]).axis()).length();
        self.may_be_skew(pair) && sine() > PARALLEL_SINE
    }

    /// The ends of the shortest segment between two objects, which is where a distance between them is drawn.
    pub(crate) fn gap(&self, pair: [ObjectId; 2]) -> [Vec3; 2] {
        let ordered = self.simpler_first(pair);
        let [first, second] = ordered.map(|id| self.shape(id));
        let from = if self.are_drawn_skew(pair) { first.nearest_to(second) } else { first.anchor() };
        let to = second.foot(from);
        if ordered == pair { [from, to] } else { [to, from] }
    }

    /// A value that is only rounding away from zero is zero, so that it is recognised as special.
    pub(crate) fn distance(&self, pair: [ObjectId; 2]) -> f64 {
        let pair = self.simpler_first(pair);
        let law = match self.are_drawn_skew(pair) {
            true => Law::SkewDistance(0.0),
            false => Law::point_off(self.kind(pair[1]), self.dimension),
        };
        let length = law.measure(self.dimension, &pair.map(|id| self.pose(id))).abs();
        if self.is_rounding(length, pair) { 0.0 } else { length }
    }

    pub(super) fn is_rounding(&self, length: f64, pair: [ObjectId; 2]) -> bool {
        let [a, b] = pair.map(|id| self.anchor(id));
        length <= AXIS_ROUNDING * (a - b).length() + COORDINATE_ROUNDING * a.largest().max(b.largest())
    }

    /// The two places that a length is measured between, unless it is a radius or a diameter.
    pub(crate) fn measured_ends(&self, subject: Subject) -> Option<[Vec3; 2]> {
        match subject {
            Subject::Gap(pair) => Some(self.gap(pair)),
            Subject::Rims(pair) => Some(self.rim_gap(pair)),
            Subject::Across(across) => Some(self.axis_gap(across)),
            Subject::Angle(_) | Subject::Radius(_) | Subject::Diameter(_) | Subject::Ratio(_) => None,
        }
    }

    /// Gives each distance along a segment a label on its outer side, without which it would be drawn as a bar.
    pub(crate) fn with_lengths_labelled(&self, mut constraints: Vec<Constraint>) -> Vec<Constraint> {
        let segments = segments(&self.points_on());
        let middle = Vec3::mean(self.object_ids().map(|id| self.anchor(id))).unwrap_or_default();
        let gap = LABEL_GAP * self.size();
        for constraint in &mut constraints {
            let Some(ends) = self.as_bar(constraint).filter(|ends| segments.contains(ends)) else { continue };
            let [from, to] = ends.map(|end| self.anchor(end));
            let along = (to - from).unit();
            let aside = if self.dimension == Dimension::Two { along.left() } else { along.across()[0] };
            if let Some(measure) = constraint.measure_mut() {
                measure.label = Some(aside * gap.copysign(aside.dot(from - middle)));
            }
        }
        constraints
    }

    /// Where a dimension's label has no offset. For an angle, that is the vertex of its corner.
    pub(crate) fn label_origin(&self, subject: Subject) -> Vec3 {
        match subject {
            Subject::Gap(_) | Subject::Rims(_) | Subject::Across(_) => {
                Vec3::mean(self.measured_ends(subject).into_iter().flatten()).unwrap_or_default()
            }
            Subject::Angle(pair) => self.vertex(pair),
            Subject::Radius(circle) | Subject::Diameter(circle) => self.anchor(circle),
            Subject::Ratio([from, to, ..]) => (self.anchor(from) + self.anchor(to)) / 2.0,
        }
    }

    /// Two lines in space have a distance even if they are not parallel.
    pub(crate) fn may_be_skew(&self, pair: [ObjectId; 2]) -> bool {
        self.dimension == Dimension::Three && pair.iter().all(|&id| self.kind(id) == ObjectKind::Line)
    }

    /// In degrees. One that misses a multiple of 90 only by rounding is that multiple.
    pub(crate) fn angle(&self, pair: [ObjectId; 2]) -> f64 {
        let between_axes = Law::Angle(0.0).measure(self.dimension, &pair.map(|id| self.pose(id))).to_degrees();
        let degrees = match self.dimension {
            Dimension::Two => between_axes.rem_euclid(360.0),
            Dimension::Three if self.kind(pair[0]) == self.kind(pair[1]) => between_axes.abs(),
            // A plane's axis is its normal.
            Dimension::Three => (90.0 - between_axes.abs()).abs(),
        };
        let square = (degrees / 90.0).round() * 90.0;
        if (degrees - square).abs() < ANGLE_ROUNDING { square % 360.0 } else { degrees }
    }

    /// What a dimension reads in the drawing.
    pub(crate) fn reading(&self, gauge: Gauge) -> f64 {
        match gauge.subject {
            Subject::Gap(pair) => self.distance(pair),
            Subject::Rims(pair) => self.clearance(self.simpler_first(pair)).1.abs(),
            Subject::Across(across) => self.offset(across).1.abs(),
            Subject::Ratio([a, b, c, d]) => {
                (self.distance([a, b]) * self.distance([c, d]).inverse()).min(LARGEST_NUMBER)
            }
            Subject::Angle(pair) => self.angle(pair),
            Subject::Radius(circle) => self.shape(circle).radius(),
            Subject::Diameter(circle) => 2.0 * self.shape(circle).radius(),
        }
    }

    /// What a dimension asks for, or what it reads if it is a reference.
    pub(crate) fn current_value(&self, gauge: Gauge) -> f64 {
        if gauge.measure.reference { self.reading(gauge) } else { gauge.measure.value }
    }

    /// What each reference dimension reads, by its index in the file.
    pub(crate) fn measures(&self) -> BTreeMap<usize, f64> {
        let references = self.constraints.iter().enumerate().filter(|(_, constraint)| constraint.is_reference());
        references.filter_map(|(index, constraint)| Some((index, self.reading(constraint.gauge()?)))).collect()
    }

    pub(crate) fn update_references(&mut self) {
        for index in self.measures().into_keys() {
            self.constraints.items_mut()[index] = self.as_drawn(self.constraints.items()[index]);
        }
    }

    /// The constraint with the value that the drawing has now.
    pub(crate) fn as_drawn(&self, mut constraint: Constraint) -> Constraint {
        if let (Some(gauge), Some(measure)) = (constraint.gauge(), constraint.measure_mut()) {
            measure.value = self.reading(gauge);
        }
        let way = |from, to| self.anchor(to) - self.anchor(from);
        if let Constraint::Shifted([original, copy, from, to], times) = &mut constraint {
            let step = way(*from, *to);
            *times = (way(*original, *copy).dot(step) * step.squared().inverse()).round() as u32;
        } else if let Constraint::Turned([original, copy, center], degrees) = &mut constraint {
            *degrees = turn_between(way(*center, *original), way(*center, *copy)).to_degrees();
        }
        constraint
    }

    /// The points on each object, as its ends or by `On`. Those of a line are in order along it.
    pub(crate) fn points_on(&self) -> PointsOn {
        let mut points = self.objects.table(Vec::new());
        for constraint in self.constraints.iter() {
            if let Constraint::On([a, b]) = *constraint {
                for (point, host) in [(a, b), (b, a)] {
                    if self.kind(point) == ObjectKind::Point && self.kind(host) != ObjectKind::Point {
                        points[host].push(point);
                    }
                }
            }
        }
        for (host, object) in self.objects.with_ids() {
            let on = &mut points[host];
            on.extend(object.ends.into_iter().flatten());
            if on.len() < 2 {
                continue;
            }
            let axis = self.shape(host).axis();
            on.sort_by(|&a, &b| self.anchor(a).dot(axis).total_cmp(&self.anchor(b).dot(axis)).then(a.cmp(&b)));
            on.dedup();
        }
        points
    }
}
