//! A line, segment, circle or arc in the plane as it is drawn, with a number for each place along it.

use crate::model::sketch::{ObjectId, PointsOn, Shape, Sketch, arc_between, turn_between};
use crate::numeric::Vec3;
use std::f64::consts::TAU;

/// As a share of a radius, or a sine. Curves that miss or cross each other by less only touch.
const GRAZING: f64 = 1e-7;
/// For a preview.
const STEPS: u32 = 64;

#[derive(Clone, Copy)]
pub struct Curve {
    pub shape: Shape,
    /// Where the number is zero. It counts lengths along a line, and radians round a circle.
    start: Vec3,
    pub range: [f64; 2],
}

/// Where two whole lines or circles meet.
pub fn crossings(first: Shape, second: Shape) -> Vec<Vec3> {
    let either_side = |middle: Vec3, along: Vec3, radius: f64, off: f64| match (radius - off.abs()) / radius {
        depth if depth > GRAZING => {
            [-1.0, 1.0].map(|side| middle + along * (side * (radius * radius - off * off).sqrt())).into()
        }
        depth if depth > -GRAZING => vec![middle],
        _ => Vec::new(),
    };
    let span = second.anchor() - first.anchor();
    match (first.kind().is_circle(), second.kind().is_circle()) {
        (false, false) => {
            let sine = first.axis().turn(second.axis());
            Vec::from_iter(
                (sine.abs() > GRAZING).then(|| first.anchor() + first.axis() * (span.turn(second.axis()) / sine)),
            )
        }
        (false, true) => crossings(second, first),
        (true, false) => {
            let foot = second.foot(first.anchor());
            either_side(foot, second.axis(), first.radius(), (foot - first.anchor()).length())
        }
        (true, true) => {
            let off = (span.squared() + first.radius().powi(2) - second.radius().powi(2)) / (2.0 * span.length());
            either_side(first.anchor() + span.unit() * off, span.unit().left(), first.radius(), off)
        }
    }
}

impl Curve {
    /// Counter-clockwise. Ends in one place make a whole circle.
    pub fn arc(center: Vec3, [start, end]: [Vec3; 2]) -> Self {
        let radians = arc_between(start - center, end - center);
        Self { shape: Shape::arc_about(center).with_radius((start - center).length()), start, range: [0.0, radians] }
    }

    pub fn segment([start, end]: [Vec3; 2]) -> Self {
        Self {
            shape: Shape::Line { through: start, direction: end - start },
            start,
            range: [0.0, (end - start).length()],
        }
    }

    /// `None` for a point or a plane.
    pub fn of(sketch: &Sketch, points_on: &PointsOn, id: ObjectId) -> Option<Self> {
        let shape = sketch.shape(id);
        Some(match (shape, sketch.drawn_ends(points_on, id).map(|ends| ends.map(|end| sketch.anchor(end)))) {
            (Shape::Line { .. }, Some(ends)) => Self::segment(ends),
            (Shape::Line { through, .. }, None) => {
                Self { shape, start: through, range: [f64::NEG_INFINITY, f64::INFINITY] }
            }
            (Shape::Circle { center, radius, .. }, ends) => {
                Self::arc(center, ends.unwrap_or([center + Vec3::X * radius; 2]))
            }
            (Shape::Point { .. } | Shape::Plane { .. }, _) => return None,
        })
    }

    pub fn is_round(self) -> bool {
        self.shape.kind().is_circle()
    }

    pub fn at(self, number: f64) -> Vec3 {
        let center = self.shape.anchor();
        if self.is_round() {
            center + (self.start - center).rotated(Vec3::Z, number)
        } else {
            self.start + self.shape.axis() * number
        }
    }

    /// The number of the nearest place on the whole line or circle.
    pub fn number_of(self, place: Vec3) -> f64 {
        let center = self.shape.anchor();
        if self.is_round() {
            turn_between(self.start - center, place - center)
        } else {
            (place - self.start).dot(self.shape.axis())
        }
    }

    /// The way that the numbers rise.
    pub fn heading(self, number: f64) -> Vec3 {
        if self.is_round() { (self.at(number) - self.shape.anchor()).unit().left() } else { self.shape.axis() }
    }

    pub fn length(self) -> f64 {
        (self.range[1] - self.range[0]) * if self.is_round() { self.shape.radius() } else { 1.0 }
    }

    /// Whether a place on the whole line or circle is on the part that is drawn, or within `slack` of its ends.
    pub fn reaches(self, place: Vec3, slack: f64) -> bool {
        (self.range[0]..=self.range[1]).contains(&self.number_of(place))
            || self.range.iter().any(|&end| (self.at(end) - place).length() < slack)
    }

    /// The same line or circle, between other numbers.
    pub fn between(self, [from, to]: [f64; 2]) -> Self {
        Self { range: [from, if to < from { to + TAU } else { to }], ..self }
    }

    /// The number of the place that is this far in a straight line from an end: along the curve, or beyond the end if
    /// the distance is negative.
    pub fn set_back(self, end: usize, distance: f64) -> Option<f64> {
        let along = if self.is_round() { 2.0 * (distance / (2.0 * self.shape.radius())).asin() } else { distance };
        along.is_finite().then(|| self.range[end] + if end == 0 { along } else { -along })
    }

    /// The end that is nearer to a place, along the curve.
    pub fn nearer_end(self, place: Vec3) -> usize {
        let [first, second] = self.range.map(|end| (self.at(end) - place).length());
        let number = self.number_of(place);
        let is_beside = (self.range[0]..=self.range[1]).contains(&number);
        usize::from(if is_beside { 2.0 * number > self.range[0] + self.range[1] } else { second < first })
    }

    /// How far a place is to the left of the whole line or circle.
    pub fn left_of(self, place: Vec3) -> f64 {
        let offset = place - self.shape.anchor();
        if self.is_round() { self.shape.radius() - offset.length() } else { self.shape.axis().turn(offset) }
    }

    /// From the part that is drawn.
    pub fn distance_to(self, place: Vec3) -> f64 {
        match self.reaches(place, 0.0) {
            true => self.left_of(place).abs(),
            false => (self.at(self.range[self.nearer_end(place)]) - place).length(),
        }
    }

    /// The whole line or circle that runs this far to its left.
    pub fn beside(self, left: f64) -> Shape {
        if self.is_round() {
            self.shape.with_radius(self.shape.radius() - left)
        } else {
            self.shape.shifted(self.shape.axis().left() * left)
        }
    }

    pub fn polyline(self) -> Vec<Vec3> {
        let [from, to] = self.range;
        let steps = if self.is_round() { STEPS } else { 1 };
        (0..=steps).map(|step| self.at(from + (to - from) * f64::from(step) / f64::from(steps))).collect()
    }
}
