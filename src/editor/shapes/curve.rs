//! A line, segment, circle or arc in the plane as it is drawn, with a number for each place along it.

use crate::model::sketch::{Constraint, ObjectId, PointsOn, Shape, Sketch, arc_between, turn_between};
use crate::numeric::Vec3;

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

/// Gives a curve these ends, in place of any constraints that put them on it.
pub fn give_ends(sketch: &mut Sketch, id: ObjectId, ends: [ObjectId; 2]) {
    let repeats = |constraint: &Constraint| matches!(constraint, Constraint::On(pair) if pair.contains(&id) && ends.iter().any(|end| pair.contains(end)));
    let repeated: Vec<_> =
        sketch.constraints.with_ids().filter(|(_, constraint)| repeats(constraint)).map(|(id, _)| id).collect();
    sketch.remove(&[], &repeated);
    sketch.set_ends(id, ends);
}

/// Lets go of a point that was an end of the curves. Whatever still refers to it keeps it, on those curves.
pub fn retire(sketch: &mut Sketch, point: ObjectId, curves: &[ObjectId]) {
    if sketch.curves_with_ends().any(|(_, ends)| ends.contains(&point)) {
        return;
    }
    if sketch.constraints.iter().any(|constraint| constraint.objects().contains(&point)) {
        sketch.objects[point].is_construction = true;
        sketch.constraints.extend(curves.iter().map(|&curve| Constraint::On([point, curve])));
    } else {
        sketch.remove(&[point], &[]);
    }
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
