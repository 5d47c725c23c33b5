//! Rounds a corner between two segments or arcs. The corner stays as a construction point if anything refers to it,
//! so its dimensions hold as before.

use super::curve::{Curve, crossings, give_ends, retire};
use crate::editor::Refusal;
use crate::model::sketch::{Constraint, ConstraintId, Measure, ObjectId, PointsOn, Shape, Sketch, round_step};
use crate::numeric::Vec3;

/// Curves that meet at a smaller sine have no corner.
const LEAST_SINE: f64 = 1e-3;
/// Unless the last radius fits, a fillet's is the first round number above this share of the shorter side.
const USUAL_SHARE: f64 = 0.1;
/// A radius that does not fit is halved up to this many times.
const MOST_HALVINGS: i32 = 20;

/// One of the two curves at a corner.
#[derive(Clone, Copy)]
struct Leg {
    id: ObjectId,
    curve: Curve,
    ends: [ObjectId; 2],
    /// Which of its ends is at the corner.
    slot: usize,
}

pub struct Fillet {
    legs: [Leg; 2],
    center: Vec3,
    contacts: [Vec3; 2],
    pub radius: f64,
}

impl Leg {
    fn new(sketch: &Sketch, points_on: &PointsOn, id: ObjectId, is_corner: impl Fn(&ObjectId) -> bool) -> Option<Self> {
        let ends = sketch.drawn_ends(points_on, id)?;
        Some(Self { id, ends, slot: ends.iter().position(is_corner)?, curve: Curve::of(sketch, points_on, id)? })
    }

    fn corner(self) -> ObjectId {
        self.ends[self.slot]
    }

    /// 1 if its numbers rise away from the corner, and else -1.
    fn sense(self) -> f64 {
        if self.slot == 0 { 1.0 } else { -1.0 }
    }

    fn away(self) -> Vec3 {
        self.curve.heading(self.curve.range[self.slot]) * self.sense()
    }
}

/// The centre that is nearest to `near` and this far to the left of each curve, and where its circle touches them.
fn touching(curves: [Curve; 2], lefts: [f64; 2], near: Vec3) -> Option<(Vec3, [Vec3; 2])> {
    let paths = [0, 1].map(|index| curves[index].beside(lefts[index]));
    paths.iter().all(|path| !path.kind().is_circle() || path.radius() > 0.0).then_some(())?;
    let center = crossings(paths[0], paths[1])
        .into_iter()
        .min_by(|&a, &b| (a - near).length().total_cmp(&(b - near).length()))?;
    Some((center, curves.map(|curve| curve.at(curve.number_of(center)))))
}

/// The points that are joined to this one, and itself.
fn twins(sketch: &Sketch, point: ObjectId) -> Vec<ObjectId> {
    let joined = sketch.constraints.iter().filter_map(|constraint| {
        let Constraint::On([a, b]) = *constraint else { return None };
        (sketch.kind(a) == sketch.kind(b) && (a == point || b == point)).then_some(if a == point { b } else { a })
    });
    joined.chain([point]).collect()
}

impl Fillet {
    fn of_radius(legs: [Leg; 2], radius: f64) -> Option<Self> {
        let inward = legs[0].away().turn(legs[1].away()).signum() * radius;
        let corner = legs[0].curve.at(legs[0].curve.range[legs[0].slot]);
        let (center, contacts) =
            touching(legs.map(|leg| leg.curve), [inward * legs[0].sense(), -inward * legs[1].sense()], corner)?;
        let leaves_some = |(leg, contact): (Leg, Vec3)| {
            leg.curve.number_of(contact) > 0.0 && leg.curve.number_of(contact) < leg.curve.range[1] * (1.0 - LEAST_SINE)
        };
        legs.into_iter().zip(contacts).all(leaves_some).then_some(Self { legs, center, contacts, radius })
    }

    /// With the `last` radius if that fits.
    pub fn at(sketch: &Sketch, points_on: &PointsOn, corner: ObjectId, last: Option<f64>) -> Result<Self, Refusal> {
        let twins = twins(sketch, corner);
        let mut legs: Vec<Leg> =
            sketch.object_ids().filter_map(|id| Leg::new(sketch, points_on, id, |end| twins.contains(end))).collect();
        if legs.len() > 2 {
            legs.retain(|leg| !sketch.is_construction(leg.id));
        }
        let legs: [Leg; 2] =
            legs.try_into().map_err(|_| "A fillet needs a corner where just two segments or arcs end.")?;
        if legs[0].away().turn(legs[1].away()).abs() < LEAST_SINE {
            return Err("Those meet smoothly, so there is no corner to round.".into());
        }
        let usual = round_step(USUAL_SHARE * legs[0].curve.length().min(legs[1].curve.length()));
        let mut radii = last.into_iter().chain((0..MOST_HALVINGS).map(|halvings| usual / 2_f64.powi(halvings)));
        radii.find_map(|radius| Self::of_radius(legs, radius)).ok_or_else(|| "No fillet fits in that corner.".into())
    }

    fn counter_clockwise<T>(&self, [first, second]: [T; 2]) -> [T; 2] {
        let turn = (self.contacts[0] - self.center).turn(self.contacts[1] - self.center);
        if turn > 0.0 { [first, second] } else { [second, first] }
    }

    pub fn curve(&self) -> Curve {
        Curve::arc(self.center, self.counter_clockwise(self.contacts))
    }

    /// Gives its radius.
    pub fn apply(&self, sketch: &mut Sketch) -> ConstraintId {
        let contacts = self.contacts.map(|at| sketch.add(Shape::Point { at }));
        let arc = sketch.add_arc_about(self.center, self.counter_clockwise(contacts));
        for (leg, contact) in self.legs.iter().zip(contacts) {
            give_ends(sketch, leg.id, leg.ends);
            let mut ends = leg.ends;
            ends[leg.slot] = contact;
            sketch.set_ends(leg.id, ends);
            sketch.constrain(Constraint::Tangent([arc, leg.id]));
        }
        let [first, second] = self.legs;
        if first.corner() == second.corner() {
            hold_or_retire(sketch, first.corner(), &[first.id, second.id]);
        } else {
            for leg in self.legs {
                hold_or_retire(sketch, leg.corner(), &[leg.id]);
            }
        }
        sketch.constrain(Constraint::Radius(arc, Measure::driving(self.radius)))
    }
}

/// A construction line that ends at the corner goes on ending there.
fn hold_or_retire(sketch: &mut Sketch, corner: ObjectId, curves: &[ObjectId]) {
    if sketch.curves_with_ends().any(|(_, ends)| ends.contains(&corner)) {
        sketch.constraints.extend(curves.iter().map(|&curve| Constraint::On([corner, curve])));
    }
    retire(sketch, corner, curves);
}

/// Redraws a fillet at another radius. Left to itself, the solver would share the change with the sides.
pub fn refit_fillet(sketch: &mut Sketch, points_on: &PointsOn, arc: ObjectId, radius: f64) -> Option<()> {
    let ends = sketch.ends(arc).filter(|_| radius > 0.0)?;
    // With any more than its radius and two tangencies, only the solver can tell where it goes, and whether it can.
    let moves = |id: &ObjectId| *id == arc || ends.contains(id);
    let holding =
        sketch.constraints.iter().filter(|one| !one.is_reference() && one.objects().iter().any(moves)).count();
    let attached = sketch.curves_with_ends().filter(|(_, own)| own.iter().any(moves)).count();
    (holding == 3 && attached == 3).then_some(())?;
    let is_tangent =
        |id| [[arc, id], [id, arc]].iter().any(|&pair| sketch.constraints.items().contains(&Constraint::Tangent(pair)));
    let leg = |end| {
        sketch
            .curves_with_ends()
            .filter(|&(id, _)| id != arc)
            .find_map(|(id, _)| Leg::new(sketch, points_on, id, |&own| own == end).filter(|_| is_tangent(id)))
    };
    let legs = [leg(ends[0])?, leg(ends[1])?];
    let old_center = sketch.anchor(arc);
    let lefts = legs.map(|leg| {
        radius.copysign(leg.curve.heading(leg.curve.range[leg.slot]).turn(old_center - sketch.anchor(leg.corner())))
    });
    let (center, contacts) = touching(legs.map(|leg| leg.curve), lefts, old_center)?;
    let keeps_its_sense = |(leg, contact): (Leg, Vec3)| {
        (sketch.anchor(leg.ends[1 - leg.slot]) - contact).dot(leg.away()) > 0.0 || leg.curve.is_round()
    };
    let is_in_range = sketch.check_shape(Shape::arc_about(center)).is_ok();
    (is_in_range && legs.into_iter().zip(contacts).all(keeps_its_sense)).then_some(())?;
    sketch.objects[arc].shape = Shape::arc_about(center);
    for (end, at) in ends.into_iter().zip(contacts) {
        sketch.objects[end].shape = Shape::Point { at };
    }
    Some(())
}
