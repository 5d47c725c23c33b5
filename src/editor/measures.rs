//! What a selection measures: its lengths, radii, angles, distances and coordinates.

use super::picks;
use crate::model::geometry::{Dimension, ObjectKind};
use crate::model::sketch::{Constraint, Gauge, Item, Measure, ObjectId, PointsOn, Shape, Sketch, Subject, short};
use crate::numeric::Vec3;

/// A number below this share of the sketch's size, or an angle below it in radians, is what solving left of zero.
const ROUNDING: f64 = 1e-9;
/// Solving can move the anchor of a line or a plane by this share, or turn it so far, where nothing holds it.
const DRIFT: f64 = 1e-5;

/// A name, and a value with its unit.
pub type Reading = (&'static str, String);

struct Ruler<'a> {
    sketch: &'a Sketch,
    points_on: &'a PointsOn,
    size: f64,
}

fn number(value: f64, scale: f64) -> String {
    short(if value.abs() < ROUNDING * scale { 0.0 } else { value })
}

/// Its anchor, without what solving has left of a zero.
pub fn tidied(shape: Shape, size: f64) -> Vec3 {
    let least = size * if shape.kind().has_axis() { DRIFT } else { ROUNDING };
    shape.anchor().map(|part| if part.abs() < least { 0.0 } else { part })
}

fn degrees(radians: f64) -> String {
    number(radians.to_degrees(), 1_f64.to_degrees()) + "°"
}

impl Ruler<'_> {
    fn length(&self, length: f64) -> String {
        let unit = self.sketch.unit().map(|unit| format!(" {unit}"));
        number(length, self.size) + &unit.unwrap_or_default()
    }

    fn vector(&self, vector: Vec3, scale: f64) -> String {
        let parts = vector.array().map(|part| number(part, scale));
        format!("({})", parts[..self.sketch.dimension.coordinates()].join(", "))
    }

    fn direction(&self, shape: Shape) -> String {
        self.vector(shape.axis().map(|part| if part.abs() < DRIFT { 0.0 } else { part }), 1.0)
    }

    fn ends(&self, item: Item) -> Option<[ObjectId; 2]> {
        match item {
            Item::Object(id) if self.sketch.kind(id) == ObjectKind::Line => self.sketch.drawn_ends(self.points_on, id),
            Item::Object(_) | Item::Centre(_) | Item::Curve(_) | Item::Load(_) => None,
            Item::Constraint(id) => self.sketch.as_bar(self.sketch.constraint(id)),
        }
    }

    fn of_one(&self, item: Item, shape: Shape) -> Vec<Reading> {
        let sketch = self.sketch;
        let place = self.vector(tidied(shape, self.size), self.size);
        match (shape, item) {
            (Shape::Point { .. }, _) => vec![("At", place)],
            (Shape::Plane { .. }, _) => vec![("Through", place), ("Normal", self.direction(shape))],
            (Shape::Circle { radius, .. }, Item::Object(arc)) if sketch.ends(arc).is_some() => {
                let sweep = sketch.sweep(arc).radians;
                let length = self.length(sweep * radius);
                vec![("Radius", self.length(radius)), ("Sweep", degrees(sweep)), ("Length", length), ("Centre", place)]
            }
            (Shape::Circle { radius, .. }, _) => {
                vec![("Diameter", self.length(2.0 * radius)), ("Radius", self.length(radius)), ("Centre", place)]
            }
            (Shape::Line { .. }, _) => {
                let axis = shape.axis();
                let extent = self.ends(item).map(|ends| ("Length", self.length(sketch.distance(ends))));
                let heading = match sketch.dimension {
                    Dimension::Two => {
                        let slope = (axis.y.atan2(axis.x) + ROUNDING).rem_euclid(std::f64::consts::PI) - ROUNDING;
                        ("Angle to x", degrees(slope))
                    }
                    Dimension::Three => ("Direction", self.direction(shape)),
                };
                vec![extent.unwrap_or(("Through", place)), heading]
            }
        }
    }

    /// That of their label if they have one, or of their corner if they end at one point, or else the smaller of two.
    fn angle(&self, items: [Item; 2], [a, b]: [Shape; 2]) -> f64 {
        let is_theirs = |gauge: &Gauge| match gauge.subject {
            Subject::Angle(pair) => pair.iter().all(|&id| items.contains(&Item::Object(id))),
            _ => false,
        };
        if let Some(gauge) = self.sketch.constraints.iter().filter_map(Constraint::gauge).find(is_theirs) {
            // The drawing may not meet its value.
            let measure = Measure { reference: true, ..gauge.measure };
            return self.sketch.label_value(Gauge { measure, ..gauge }).to_radians();
        }
        if let [Some(first), Some(second)] = items.map(|item| self.ends(item))
            && let Some(&corner) = first.iter().find(|end| second.contains(end))
        {
            let arm = |[from, to]: [ObjectId; 2]| {
                self.sketch.anchor(if from == corner { to } else { from }) - self.sketch.anchor(corner)
            };
            return arm(first).angle_to(arm(second));
        }
        let [sine, cosine] = [a.axis().cross(b.axis()).length(), a.axis().dot(b.axis()).abs()];
        // A plane's axis is its normal.
        if a.kind() == b.kind() { sine.atan2(cosine) } else { cosine.atan2(sine) }
    }

    fn of_two(&self, items: [Item; 2], mut shapes: [Shape; 2]) -> Vec<Reading> {
        if let [Item::Object(a), Item::Object(b)] = items
            && shapes.iter().all(|shape| shape.kind().is_circle())
            && self.sketch.are_concentric([a, b])
        {
            return vec![("Between the rims", self.length((shapes[0].radius() - shapes[1].radius()).abs()))];
        }
        let span = shapes[1].anchor() - shapes[0].anchor();
        shapes.sort_by_key(|shape| (shape.kind().has_axis(), shape.kind()));
        let [a, b] = shapes;
        let has_circle = shapes.iter().any(|shape| shape.kind().is_circle());
        let name = if has_circle { "From the centre" } else { "Distance" };
        let distance = (name, self.length((b.foot(a.anchor()) - a.anchor()).length()));
        if !b.kind().has_axis() {
            let along = ["Along x", "Along y", "Along z"].into_iter().zip(span.array());
            let along =
                along.take(self.sketch.dimension.coordinates()).map(|(name, gap)| (name, self.length(gap.abs())));
            return [distance].into_iter().chain(along).collect();
        } else if !a.kind().has_axis() {
            return vec![distance];
        }
        let angle = self.angle(items, shapes);
        let mut readings = vec![("Angle", degrees(angle))];
        if angle.sin().abs() < ROUNDING {
            readings.push(distance);
        } else if self.sketch.dimension == Dimension::Three && b.kind() == ObjectKind::Line {
            readings.push(("Distance", self.length(span.dot(a.axis().cross(b.axis()).unit()).abs())));
        }
        readings
    }
}

/// Of one or two things, or of the angle at the second of three points.
pub fn readings(sketch: &Sketch, points_on: &PointsOn, items: &[Item]) -> Vec<Reading> {
    let ruler = Ruler { sketch, points_on, size: sketch.size() };
    let shapes: Option<Vec<Shape>> = items.iter().take(4).map(|&item| picks::shape_of(sketch, item)).collect();
    match (items, &shapes.unwrap_or_default()[..]) {
        (&[item], &[shape]) => ruler.of_one(item, shape),
        (&[first, second], &[a, b]) => ruler.of_two([first, second], [a, b]),
        (_, &[Shape::Point { at: from }, Shape::Point { at: corner }, Shape::Point { at: to }]) => {
            vec![("Angle at the second", degrees((from - corner).angle_to(to - corner)))]
        }
        _ => Vec::new(),
    }
}
