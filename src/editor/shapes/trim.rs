//! Takes away the piece of a curve between the nearest crossings on either side of a click.

use super::curve::Curve;
use super::cuts::{Cut, cuts, give_ends, part_off, retire};
use crate::editor::Refusal;
use crate::model::sketch::{Constraint, ObjectId, PointsOn, Sketch};
use crate::numeric::Vec3;

pub struct Trim {
    id: ObjectId,
    curve: Curve,
    ends: Option<[ObjectId; 2]>,
    /// Before the click, and after it.
    cuts: [Option<Cut>; 2],
}

impl Trim {
    pub fn at(sketch: &Sketch, points_on: &PointsOn, id: ObjectId, click: Vec3) -> Result<Self, Refusal> {
        let curve = Curve::of(sketch, points_on, id)
            .filter(|curve| curve.length().is_finite())
            .ok_or("Click a piece of a segment, an arc or a circle.")?;
        let ends = sketch.drawn_ends(points_on, id);
        let mut all = cuts(sketch, points_on, id, curve);
        all.retain(|cut| (curve.range[0]..=curve.range[1]).contains(&cut.number));
        let (before, after) = all.split_at(all.partition_point(|cut| cut.number < curve.number_of(click)));
        let cuts = match (ends, all.len()) {
            (Some(_), _) => [before.last(), after.first()],
            (None, 0 | 1) => [None; 2],
            (None, _) => [before.last().or(after.last()), after.first().or(before.first())],
        };
        Ok(Self { id, curve, ends, cuts: cuts.map(Option::<&Cut>::copied) })
    }

    /// What would go.
    pub fn piece(&self) -> Curve {
        self.curve.between([0, 1].map(|side| self.cuts[side].map_or(self.curve.range[side], |cut| cut.number)))
    }

    /// If all of the curve goes, so do its constraints. Otherwise nothing is loosened.
    pub fn apply(&self, sketch: &mut Sketch) {
        let id = self.id;
        if let Some(ends) = self.ends {
            give_ends(sketch, id, ends);
        }
        let [before, after] = self.cuts.map(|cut| cut.map(|cut| cut.point(sketch, self.curve)));
        match (self.ends, before, after) {
            (None, Some(before), Some(after)) => give_ends(sketch, id, [after, before]),
            (Some([start, end]), Some(before), Some(after)) => {
                let pair = [part_off(sketch, id, [start, before], [after, end]), id];
                match self.curve.is_round() {
                    true => sketch.constraints.extend([Constraint::Concentric(pair), Constraint::EqualRadius(pair)]),
                    false => _ = sketch.constrain(Constraint::On(pair)),
                }
            }
            (Some([start, end]), Some(before), None) => {
                give_ends(sketch, id, [start, before]);
                retire(sketch, end, &[id]);
            }
            (Some([start, end]), None, Some(after)) => {
                give_ends(sketch, id, [after, end]);
                retire(sketch, start, &[id]);
            }
            (ends, _, _) => {
                let mut left = std::mem::take(&mut sketch.points_on()[id]);
                left.retain(|&point| sketch.is_construction(point) || ends.is_some_and(|ends| ends.contains(&point)));
                sketch.remove(&[id], &[]);
                for point in left {
                    if sketch.objects.contains(point) {
                        retire(sketch, point, &[]);
                    }
                }
            }
        }
    }
}
