//! Reading distances and angles from the drawing.

use super::{Constraint, Dimension, ObjectId, ObjectKind, Shape, Sketch, Table};
use crate::algebra::Vec3;

pub type PointsOn = Table<ObjectId, Vec<ObjectId>>;

/// A number to about five figures, for people.
pub fn short(value: f64) -> String {
    if value != 0.0 && !(1e-3..1e7).contains(&value.abs()) {
        let text = format!("{value:.4e}");
        let (digits, exponent) = text.split_once('e').unwrap_or((&text, "0"));
        return format!("{}e{exponent}", digits.trim_end_matches('0').trim_end_matches('.'));
    }
    let decimals = if value.abs() < 1.0 { 5 } else { 3 };
    format!("{value:.decimals$}").trim_end_matches('0').trim_end_matches('.').to_owned()
}

impl Sketch {
    /// The ends of the shortest segment between two objects, as a distance between them is measured.
    pub(crate) fn gap(&self, [a, b]: [ObjectId; 2]) -> [Vec3; 2] {
        let (first, second) = (self.shape(a), self.shape(b));
        if first.kind() > second.kind() {
            let [from, to] = self.gap([b, a]);
            return [to, from];
        }
        let mut from = first.anchor();
        if let (Shape::Line { .. }, Shape::Line { .. }, Dimension::Three) = (first, second, self.dimension) {
            let common = first.axis().cross(second.axis());
            if common.length() > 1e-7 {
                from += first.axis() * ((second.anchor() - from).cross(second.axis()).dot(common) / common.squared());
            }
        }
        [from, second.foot(from)]
    }

    /// A value that is only rounding away from zero is zero, so that it is recognised as special.
    pub(crate) fn distance(&self, pair: [ObjectId; 2]) -> f64 {
        let [from, to] = self.gap(pair);
        let (a, b) = (self.anchor(pair[0]), self.anchor(pair[1]));
        let rounding = 1e-11 * (a - b).length() + 2e-15 * a.largest().max(b.largest());
        Some((to - from).length()).filter(|&length| length > rounding).unwrap_or(0.0)
    }

    /// In degrees; likewise rounded to a multiple of 90.
    pub(crate) fn angle(&self, [a, b]: [ObjectId; 2]) -> f64 {
        let (u, v) = (self.shape(a).axis(), self.shape(b).axis());
        let degrees = match self.dimension {
            Dimension::Two => u.turn(v).atan2(u.dot(v)).to_degrees().rem_euclid(360.0),
            _ if self.kind(a) == self.kind(b) => u.cross(v).length().atan2(u.dot(v)).to_degrees(),
            _ => u.dot(v).abs().atan2(u.cross(v).length()).to_degrees(),
        };
        let square = (degrees / 90.0).round() * 90.0;
        if (degrees - square).abs() < 1e-8 { square % 360.0 } else { degrees }
    }

    /// The constraint with the value that the drawing has now.
    pub(crate) fn as_drawn(&self, mut constraint: Constraint) -> Constraint {
        match &mut constraint {
            Constraint::Distance(pair, measure) => measure.value = self.distance(*pair),
            Constraint::Angle(pair, measure) => measure.value = self.angle(*pair),
            _ => {}
        }
        constraint
    }

    /// The points on each object, by `On`. Those of a line are in order along it.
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
            if on.len() < 2 {
                continue;
            }
            let axis = object.shape.axis();
            on.sort_by(|&a, &b| self.anchor(a).dot(axis).total_cmp(&self.anchor(b).dot(axis)).then(a.cmp(&b)));
            on.dedup();
        }
        points
    }
}
