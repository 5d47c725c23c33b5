//! Parts a curve in two, which stay on one line or circle.

use super::curve::Curve;
use super::cuts::{Cut, SAME_PLACE, cuts, give_ends, part_off};
use crate::editor::Refusal;
use crate::model::sketch::{Constraint, ConstraintId, ObjectId, PointsOn, Sketch};
use crate::numeric::Vec3;
use std::f64::consts::PI;

pub struct Split {
    id: ObjectId,
    curve: Curve,
    ends: Option<[ObjectId; 2]>,
    cut: Cut,
    /// The end that a typed length is counted from.
    counted_from: Option<ObjectId>,
}

impl Split {
    /// At a point or a crossing within `reach` of the click, or at the click itself. A `length` is counted from the
    /// nearer end instead.
    pub fn at(
        sketch: &Sketch,
        points_on: &PointsOn,
        id: ObjectId,
        (click, reach): (Vec3, f64),
        length: Option<f64>,
    ) -> Result<Self, Refusal> {
        let curve = Curve::of(sketch, points_on, id)
            .filter(|curve| curve.length().is_finite())
            .ok_or("Click a segment, an arc or a circle.")?;
        let (ends, slot) = (sketch.drawn_ends(points_on, id), curve.nearer_end(click));
        let cut = match (length, ends) {
            (Some(_), None) => return Err("A circle has no end to count a length from.".into()),
            (Some(length), Some(_)) => Cut::free(curve.set_back(slot, length).unwrap_or(curve.range[1])),
            (None, _) => {
                let at_point =
                    |&point: &ObjectId| Cut { point: Some(point), ..Cut::free(curve.number_of(sketch.anchor(point))) };
                let known = points_on[id].iter().map(at_point).chain(cuts(sketch, points_on, id, curve));
                let free = Cut::free(curve.number_of(click));
                let gap = |cut: &Cut| (curve.at(cut.number) - curve.at(free.number)).length();
                known.filter(|cut| gap(cut) < reach).min_by(|a, b| gap(a).total_cmp(&gap(b))).unwrap_or(free)
            }
        };
        let share = cut.number / curve.range[1];
        if ends.is_some() && !(SAME_PLACE..1.0 - SAME_PLACE).contains(&share) {
            return Err("That is not between its ends.".into());
        }
        Ok(Self { id, curve, ends, cut, counted_from: length.and(ends).map(|ends| ends[slot]) })
    }

    /// The shorter of the two. A circle is parted into halves.
    pub fn piece(&self) -> Curve {
        let (number, [start, end]) = (self.cut.number, self.curve.range);
        self.curve.between(match self.ends {
            None => [number, number + PI],
            Some(_) if number - start < end - number => [start, number],
            Some(_) => [number, end],
        })
    }

    /// Gives the dimension for a typed length.
    pub fn apply(&self, sketch: &mut Sketch) -> Option<ConstraintId> {
        let id = self.id;
        let point = self.cut.point(sketch, self.curve);
        let [start, end] = self.ends.unwrap_or_else(|| [Cut::free(self.cut.number + PI).point(sketch, self.curve); 2]);
        if let Some(ends) = self.ends {
            give_ends(sketch, id, ends);
        }
        let pair = [part_off(sketch, id, [start, point], [point, end]), id];
        // The points that the pieces share do the rest.
        sketch.constrain(match (self.curve.is_round(), self.ends) {
            (false, _) => Constraint::Parallel(pair),
            (true, Some(_)) => Constraint::Concentric(pair),
            (true, None) => Constraint::Tangent(pair),
        });
        self.counted_from.map(|end| sketch.add_bar(end, point))
    }
}
