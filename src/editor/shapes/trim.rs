//! Takes away the piece of a curve between the nearest crossings on either side of a click.

use super::curve::{Curve, crossings, give_ends, retire};
use crate::editor::Refusal;
use crate::model::geometry::ObjectKind;
use crate::model::sketch::{Constraint, Measure, ObjectId, PointsOn, Shape, Sketch};
use crate::numeric::Vec3;
use std::f64::consts::TAU;

/// Places nearer than this share of the curve's length are the same.
const SAME_PLACE: f64 = 1e-6;

#[derive(Clone, Copy)]
struct Cut {
    number: f64,
    by: ObjectId,
    /// One that is on both curves already.
    point: Option<ObjectId>,
}

pub struct Trim {
    id: ObjectId,
    curve: Curve,
    ends: Option<[ObjectId; 2]>,
    /// Before the click, and after it.
    cuts: [Option<Cut>; 2],
}

fn cuts(sketch: &Sketch, points_on: &PointsOn, id: ObjectId, curve: Curve) -> Vec<Cut> {
    let slack = SAME_PLACE * curve.length();
    let is_same = |a: Vec3, b: Vec3| (a - b).length() < slack;
    let mut cuts = Vec::new();
    for (by, other) in
        sketch.object_ids().filter(|&by| by != id).filter_map(|by| Some((by, Curve::of(sketch, points_on, by)?)))
    {
        let shared = points_on[by]
            .iter()
            .copied()
            .filter(|point| points_on[id].contains(point))
            .map(|point| (sketch.anchor(point), Some(point)));
        let mut places: Vec<(Vec3, Option<ObjectId>)> = shared.collect();
        for at in crossings(curve.shape, other.shape) {
            if !places.iter().any(|&(known, _)| is_same(known, at)) {
                places.push((at, None));
            }
        }
        places.retain(|&(at, _)| curve.reaches(at, slack) && other.reaches(at, slack));
        cuts.extend(places.into_iter().map(|(at, point)| Cut { number: curve.number_of(at), by, point }));
    }
    let ends = sketch.drawn_ends(points_on, id);
    cuts.retain(|cut| !ends.into_iter().flatten().any(|end| is_same(sketch.anchor(end), curve.at(cut.number))));
    // Of several in one place, one with a point is kept.
    cuts.sort_by_key(|cut| cut.point.is_none());
    let mut distinct: Vec<Cut> = Vec::new();
    for cut in cuts {
        if !distinct.iter().any(|known| is_same(curve.at(known.number), curve.at(cut.number))) {
            distinct.push(cut);
        }
    }
    distinct.sort_by(|a, b| a.number.total_cmp(&b.number));
    distinct
}

impl Trim {
    pub fn at(sketch: &Sketch, points_on: &PointsOn, id: ObjectId, click: Vec3) -> Result<Self, Refusal> {
        let curve = Curve::of(sketch, points_on, id)
            .filter(|curve| curve.length().is_finite())
            .ok_or("Click a piece of a segment, an arc or a circle.")?;
        let ends = sketch.drawn_ends(points_on, id);
        let all = cuts(sketch, points_on, id, curve);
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
        let [from, to] = [0, 1].map(|side| self.cuts[side].map_or(self.curve.range[side], |cut| cut.number));
        let mut piece = self.curve;
        piece.range = [from, if to < from { to + TAU } else { to }];
        piece
    }

    fn point_for(&self, sketch: &mut Sketch, cut: Cut) -> ObjectId {
        cut.point.unwrap_or_else(|| {
            let point = sketch.add(Shape::Point { at: self.curve.at(cut.number) });
            sketch.constrain(Constraint::On([point, cut.by]));
            point
        })
    }

    /// The part that is left beyond the gap is a new curve, on the same line or circle.
    fn add_remainder(&self, sketch: &mut Sketch, ends: [ObjectId; 2]) {
        // This drops what held those ends to the old curve, which would now be said twice.
        give_ends(sketch, self.id, ends);
        let remainder =
            if self.curve.is_round() { sketch.add_arc_about(sketch.anchor(self.id), ends) } else { sketch.join(ends) };
        sketch.objects[remainder].is_construction = sketch.is_construction(self.id);
        let pair = [remainder, self.id];
        if self.curve.is_round() {
            sketch.constraints.extend([Constraint::Concentric(pair), Constraint::EqualRadius(pair)]);
        } else {
            sketch.constrain(Constraint::On(pair));
        }
    }

    pub fn apply(&self, sketch: &mut Sketch) {
        let id = self.id;
        if let Some(ends) = self.ends {
            give_ends(sketch, id, ends);
        }
        let [before, after] = self.cuts.map(|cut| cut.map(|cut| self.point_for(sketch, cut)));
        match (self.ends, before, after) {
            (None, Some(before), Some(after)) => {
                if sketch.kind(id) == ObjectKind::Circle {
                    let radius = sketch.shape(id).radius();
                    sketch.objects[id].shape = Shape::arc_about(sketch.anchor(id));
                    sketch.constrain(Constraint::Radius(id, Measure::driving(radius)));
                }
                give_ends(sketch, id, [after, before]);
            }
            (Some([start, end]), Some(before), Some(after)) => {
                self.add_remainder(sketch, [after, end]);
                give_ends(sketch, id, [start, before]);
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
                sketch.remove(&[id], &[]);
                for end in ends.into_iter().flatten() {
                    retire(sketch, end, &[]);
                }
            }
        }
    }
}
