//! Lengthens a segment or an arc at one end, up to the next curve or by a given length.

use super::curve::Curve;
use super::cuts::{Cut, SAME_PLACE, cuts, give_ends, retire};
use crate::editor::Refusal;
use crate::model::sketch::{Constraint, ConstraintId, ObjectId, PointsOn, Sketch};
use crate::numeric::Vec3;
use std::f64::consts::TAU;

pub struct Extension {
    id: ObjectId,
    curve: Curve,
    ends: [ObjectId; 2],
    /// Which end moves.
    slot: usize,
    /// Its number lies beyond that end.
    to: Cut,
}

impl Extension {
    /// At the end that is nearer to the click.
    pub fn at(
        sketch: &Sketch,
        points_on: &PointsOn,
        id: ObjectId,
        click: Vec3,
        length: Option<f64>,
    ) -> Result<Self, Refusal> {
        let (curve, ends) = Curve::of(sketch, points_on, id)
            .zip(sketch.drawn_ends(points_on, id))
            .ok_or("Click a segment or an arc, near the end that is to grow.")?;
        let slot = curve.nearer_end(click);
        let to = match length {
            Some(length) => {
                let fits = |number: &f64| !curve.is_round() || (number - curve.range[1 - slot]).abs() < TAU;
                Cut::free(curve.set_back(slot, -length).filter(fits).ok_or("The arc cannot grow by that much.")?)
            }
            None => {
                let mut beyond = cuts(sketch, points_on, id, curve);
                beyond.retain(|cut| !(curve.range[0]..=curve.range[1]).contains(&cut.number));
                // Going backwards, an arc comes to its highest numbers first.
                beyond.iter_mut().filter(|_| curve.is_round() && slot == 0).for_each(|cut| cut.number -= TAU);
                let next = if slot == 0 {
                    beyond.iter().rfind(|cut| cut.number < 0.0)
                } else {
                    beyond.iter().find(|cut| cut.number > 0.0)
                };
                let mut next = *next.ok_or("Nothing lies ahead of that end. Type a length to extend it by.")?;
                // An outline closes where it comes to another curve's end.
                let is_there = |end: &ObjectId| {
                    (sketch.anchor(*end) - curve.at(next.number)).length() < SAME_PLACE * curve.length()
                };
                next.point = next.point.or(next.by.and_then(|by| sketch.ends(by)?.into_iter().find(is_there)));
                next
            }
        };
        sketch.check_shape(curve.shape.placed(curve.at(to.number), Vec3::X)).map_err(crate::editor::sorry)?;
        Ok(Self { id, curve, ends, slot, to })
    }

    /// What would be added.
    pub fn piece(&self) -> Curve {
        let old = self.curve.range[self.slot];
        self.curve.between([old.min(self.to.number), old.max(self.to.number)])
    }

    /// The old end keeps its constraints. Gives the dimension from there, if it grew by a length.
    pub fn apply(&self, sketch: &mut Sketch) -> Option<ConstraintId> {
        give_ends(sketch, self.id, self.ends);
        let mut ends = self.ends;
        let [old, new] = [ends[self.slot], self.to.point(sketch, self.curve)];
        ends[self.slot] = new;
        give_ends(sketch, self.id, ends);
        let is_typed = self.to.by.is_none() && self.to.point.is_none();
        let length = is_typed.then(|| sketch.add_bar(old, new));
        retire(sketch, old, &[self.id]);
        restate_rejoined(sketch, self.id, new);
        length
    }
}

/// Where two pieces of a trimmed curve meet again, their joint says a part of what kept them on one line or circle.
fn restate_rejoined(sketch: &mut Sketch, id: ObjectId, joint: ObjectId) {
    let are_joined = |pair: [ObjectId; 2]| {
        pair.contains(&id) && pair.iter().all(|&piece| sketch.ends(piece).is_some_and(|ends| ends.contains(&joint)))
    };
    let (mut in_line, mut equal) = (Vec::new(), Vec::new());
    for (own, constraint) in sketch.constraints.with_ids() {
        match *constraint {
            Constraint::On(pair) if are_joined(pair) => in_line.push((own, pair)),
            Constraint::EqualRadius(pair) if are_joined(pair) => {
                equal.extend(sketch.constraints.items().contains(&Constraint::Concentric(pair)).then_some(own));
            }
            _ => {}
        }
    }
    in_line.into_iter().for_each(|(own, pair)| sketch.constraints[own] = Constraint::Parallel(pair));
    sketch.remove(&[], &equal);
}
