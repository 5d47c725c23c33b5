//! Geometry from outside the sketch, which cannot move.
//!
//! A pin is generic in the witness, but what is level or in line outside is so for good. So a point that shares a
//! coordinate with another is held by saying that, and the witness then sees what a constraint to both repeats.

use super::draft::Draft;
use crate::model::geometry::{Axis, Dimension, ObjectKind};
use crate::model::sketch::{Across, Constraint, Datum, Measure, ObjectId, Shape};
use crate::numeric::Vec3;
use rustc_hash::FxHashSet;

/// In millimetres, or radians. Both tools solve to well within this.
const SAME: f64 = 1e-7;
/// Beyond this many steps, floats are coarser than the steps.
const MOST_STEPS: f64 = 1e18;

fn key(place: Vec3) -> [i64; 3] {
    place.array().map(|value| {
        if value.abs() < SAME * MOST_STEPS { (value / SAME).round() as i64 } else { value.to_bits() as i64 }
    })
}

impl Draft {
    /// For what the importer has no better name for.
    pub(super) fn name_outside_geometry(&mut self) {
        let points: FxHashSet<ObjectId> = self.outside.points.values().copied().collect();
        let edges = self.sketch.curves_with_ends().filter(|(_, ends)| ends.iter().all(|end| points.contains(end)));
        let all = edges.map(|(id, _)| id).chain(self.outside.curves.values().chain(&points).copied());
        for id in Vec::from_iter(all) {
            self.name(id, format!("outside {} {}", self.sketch.noun(id), self.sketch.name(id)));
        }
    }

    pub fn fixed_point(&mut self, mut at: Vec3) -> Option<ObjectId> {
        let rounded = key(at);
        let origin = self.sketch.datum(Datum::Origin);
        if let Some(known) = if rounded == [0; 3] { Some(origin) } else { self.outside.points.get(&rounded).copied() } {
            return Some(known);
        }
        let axes = &Axis::ALL[..self.sketch.dimension.coordinates()];
        let in_line = |axis: &Axis| match rounded[axis.index()] {
            0 => Some(origin),
            steps => self.outside.aligned.get(&(axis.index(), steps)).copied(),
        };
        let partners: Vec<Option<ObjectId>> = axes.iter().map(in_line).collect();
        for (index, partner) in partners.iter().enumerate() {
            at[index] = partner.map_or(at[index], |partner| self.sketch.anchor(partner)[index]);
        }
        let point = self.point(at, true)?;
        if partners.iter().all(Option::is_none) {
            self.sketch.constrain(Constraint::Fixed(point));
        } else {
            for (&axis, partner) in axes.iter().zip(partners) {
                let gap = Constraint::AxisDistance(
                    Across { pair: [origin, point], axis, to_rim: false },
                    Measure::driving(at[axis.index()].abs()),
                );
                self.sketch.constrain(partner.map_or(gap, |partner| Constraint::Same(axis, [partner, point])));
            }
        }
        self.outside.points.insert(rounded, point);
        for (index, steps) in rounded.into_iter().enumerate() {
            self.outside.aligned.entry((index, steps)).or_insert(point);
        }
        Some(point)
    }

    /// An infinite line or a plane. It may point the other way.
    pub fn fixed_host(&mut self, shape: Shape) -> Option<ObjectId> {
        let nearest = shape.foot(Vec3::ZERO);
        let rounded = (shape.kind(), key(nearest), key(shape.axis()).max(key(-shape.axis())));
        if let Some(&known) = self.outside.curves.get(&rounded) {
            return Some(known);
        }
        let is_flat = self.sketch.dimension == Dimension::Two;
        let datum = Datum::AXES.into_iter().find(|datum| is_flat && key(datum.shape().axis()) == rounded.2);
        let host = match datum {
            Some(datum) if rounded.1 == [0; 3] => self.sketch.datum(datum),
            Some(datum) => {
                let through = self.fixed_point(nearest)?;
                let level = if datum == Datum::XAxis { Constraint::Horizontal } else { Constraint::Vertical };
                self.helper(datum.shape().placed(self.sketch.anchor(through), datum.shape().axis()), |line| {
                    [level(line), Constraint::On([through, line])]
                })?
            }
            None => self.helper(shape, |host| [Constraint::Fixed(host)])?,
        };
        self.outside.curves.insert(rounded, host);
        Some(host)
    }

    pub fn fixed_circle(&mut self, center: Vec3, radius: f64) -> Option<ObjectId> {
        let rounded = (ObjectKind::Circle, key(center), key(Vec3::X * radius));
        if let Some(&known) = self.outside.curves.get(&rounded) {
            return Some(known);
        }
        let center = self.fixed_point(center)?;
        let shape = Shape::Circle { center: self.sketch.anchor(center), radius, is_free: false };
        let circle = self.helper(shape, |circle| [Constraint::Concentric([center, circle])])?;
        self.note_center(circle, center);
        self.outside.curves.insert(rounded, circle);
        Some(circle)
    }
}
