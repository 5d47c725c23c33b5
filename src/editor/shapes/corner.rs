//! Rounds or chamfers corners between segments and arcs. A corner stays as a construction point if anything refers to
//! it, so its dimensions hold as before.

use super::curve::{Curve, crossings};
use super::cuts::{give_ends, retire};
use crate::editor::Refusal;
use crate::model::geometry::ObjectKind;
use crate::model::sketch::profile::joints;
use crate::model::sketch::{Constraint, ConstraintId, Measure, ObjectId, PointsOn, Shape, Sketch, Table, round_step};
use crate::numeric::Vec3;
use rustc_hash::{FxHashMap, FxHashSet};

/// Curves that meet at a smaller sine have no corner.
const LEAST_SINE: f64 = 1e-3;
/// Unless the last size fits, a cut's is the first round number above this share of the shortest side.
const USUAL_SHARE: f64 = 0.1;
/// A size that does not fit is halved up to this many times.
const MOST_HALVINGS: i32 = 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    /// Its size is its radius.
    Fillet,
    /// Its size is how far it starts from the corner, on both sides.
    Chamfer,
}

/// One of the two curves at a corner.
#[derive(Clone, Copy)]
pub(super) struct Leg {
    pub id: ObjectId,
    pub curve: Curve,
    pub ends: [ObjectId; 2],
    /// Which of its ends is at the corner.
    pub slot: usize,
}

pub struct CornerCut {
    legs: [Leg; 2],
    /// Of a fillet.
    center: Option<Vec3>,
    contacts: [Vec3; 2],
    size: f64,
}

impl Leg {
    pub fn new(
        sketch: &Sketch,
        points_on: &PointsOn,
        id: ObjectId,
        is_corner: impl Fn(&ObjectId) -> bool,
    ) -> Option<Self> {
        let ends = sketch.drawn_ends(points_on, id)?;
        Some(Self { id, ends, slot: ends.iter().position(is_corner)?, curve: Curve::of(sketch, points_on, id)? })
    }

    pub fn corner(self) -> ObjectId {
        self.ends[self.slot]
    }

    /// 1 if its numbers rise away from the corner, and else -1.
    fn sense(self) -> f64 {
        if self.slot == 0 { 1.0 } else { -1.0 }
    }

    pub fn away(self) -> Vec3 {
        self.curve.heading(self.curve.range[self.slot]) * self.sense()
    }
}

/// The centre that is nearest to `near` and this far to the left of each curve, and where its circle touches them.
pub(super) fn touching(curves: [Curve; 2], lefts: [f64; 2], near: Vec3) -> Option<(Vec3, [Vec3; 2])> {
    let paths = [0, 1].map(|index| curves[index].beside(lefts[index]));
    paths.iter().all(|path| !path.kind().is_circle() || path.radius() > 0.0).then_some(())?;
    let center = crossings(paths[0], paths[1])
        .into_iter()
        .min_by(|&a, &b| (a - near).length().total_cmp(&(b - near).length()))?;
    Some((center, curves.map(|curve| curve.at(curve.number_of(center)))))
}

/// `joints` tells which points are joined.
fn legs_at(
    sketch: &Sketch,
    points_on: &PointsOn,
    joints: &Table<ObjectId, usize>,
    corner: ObjectId,
) -> Result<[Leg; 2], Refusal> {
    let leg = |id| Leg::new(sketch, points_on, id, |end| joints[end] == joints[corner]);
    let mut legs: Vec<Leg> = sketch.object_ids().filter_map(leg).collect();
    if legs.len() > 2 {
        legs.retain(|leg| !sketch.is_construction(leg.id));
    }
    let legs: [Leg; 2] = legs.try_into().map_err(|_| "That needs a corner where just two segments or arcs end.")?;
    if legs[0].away().turn(legs[1].away()).abs() < LEAST_SINE {
        return Err("Those meet smoothly, so there is no corner to cut.".into());
    }
    Ok(legs)
}

/// The corners of outlines that are among the chosen points, or where two of the chosen curves meet.
pub fn corners_among(sketch: &Sketch, points_on: &PointsOn, chosen: &[ObjectId]) -> Vec<ObjectId> {
    let joints = joints(sketch);
    let mut candidates = Vec::from_iter(chosen.iter().copied().filter(|&id| sketch.kind(id) == ObjectKind::Point));
    let mut ends_at: FxHashMap<usize, usize> = FxHashMap::default();
    for end in chosen.iter().filter_map(|&id| sketch.drawn_ends(points_on, id)).flatten() {
        let count = ends_at.entry(joints[end]).or_default();
        *count += 1;
        candidates.extend((*count == 2).then_some(end));
    }
    let mut seen = FxHashSet::default();
    let is_of_an_outline = |legs: [Leg; 2]| !legs.iter().any(|leg| sketch.is_construction(leg.id));
    candidates.retain(|&point| {
        seen.insert(joints[point]) && legs_at(sketch, points_on, &joints, point).is_ok_and(is_of_an_outline)
    });
    candidates
}

/// The `last` size, and then ever smaller round ones.
fn sizes(legs: impl Iterator<Item = Leg>, last: Option<f64>) -> impl Iterator<Item = f64> {
    let usual = round_step(USUAL_SHARE * legs.map(|leg| leg.curve.length()).fold(f64::INFINITY, f64::min));
    last.into_iter().chain((0..MOST_HALVINGS).map(move |halvings| usual / 2_f64.powi(halvings)))
}

impl CornerCut {
    fn of_size(legs: [Leg; 2], style: Style, size: f64) -> Option<Self> {
        let (center, contacts) = match style {
            Style::Fillet => {
                let inward = legs[0].away().turn(legs[1].away()).signum() * size;
                let corner = legs[0].curve.at(legs[0].curve.range[legs[0].slot]);
                let lefts = [inward * legs[0].sense(), -inward * legs[1].sense()];
                touching(legs.map(|leg| leg.curve), lefts, corner).map(|(center, contacts)| (Some(center), contacts))?
            }
            Style::Chamfer => {
                let [first, second] =
                    legs.map(|leg| leg.curve.set_back(leg.slot, size).map(|number| leg.curve.at(number)));
                (None, [first?, second?])
            }
        };
        let leaves_some = |(leg, contact): (Leg, Vec3)| {
            let share = leg.curve.number_of(contact) / leg.curve.range[1];
            (0.0..1.0 - LEAST_SINE).contains(&if leg.slot == 0 { share } else { 1.0 - share })
        };
        legs.into_iter().zip(contacts).all(leaves_some).then_some(Self { legs, center, contacts, size })
    }

    /// With the `last` size if that fits.
    pub fn at(
        sketch: &Sketch,
        points_on: &PointsOn,
        corner: ObjectId,
        style: Style,
        last: Option<f64>,
    ) -> Option<Self> {
        let legs = legs_at(sketch, points_on, &joints(sketch), corner).ok()?;
        sizes(legs.into_iter(), last).find_map(|size| Self::of_size(legs, style, size))
    }

    fn counter_clockwise<T>(&self, center: Vec3, [first, second]: [T; 2]) -> [T; 2] {
        if (self.contacts[0] - center).turn(self.contacts[1] - center) > 0.0 {
            [first, second]
        } else {
            [second, first]
        }
    }

    pub fn curve(&self) -> Curve {
        let arc = |center| Curve::arc(center, self.counter_clockwise(center, self.contacts));
        self.center.map_or(Curve::segment(self.contacts), arc)
    }

    /// Gives the constraint that sizes it: a dimension, or equality with the `first` cut's.
    fn apply(&self, sketch: &mut Sketch, first: Option<Constraint>) -> ConstraintId {
        let contacts = self.contacts.map(|at| sketch.add(Shape::Point { at }));
        let corners = self.legs.map(Leg::corner);
        let arc = self.center.map(|center| sketch.add_arc_about(center, self.counter_clockwise(center, contacts)));
        for (leg, contact) in self.legs.iter().zip(contacts) {
            give_ends(sketch, leg.id, leg.ends);
            let mut ends = leg.ends;
            ends[leg.slot] = contact;
            sketch.set_ends(leg.id, ends);
            sketch.constraints.extend(arc.map(|arc| Constraint::Tangent([arc, leg.id])));
        }
        if arc.is_none() {
            sketch.join(contacts);
            sketch.constrain(Constraint::EqualLength([corners[0], contacts[0], corners[1], contacts[1]]));
        }
        let sized = match (arc, first.map(|first| first.objects()).as_deref()) {
            (Some(arc), Some(&[first])) => Constraint::EqualRadius([first, arc]),
            (Some(arc), _) => Constraint::Radius(arc, Measure::driving(self.size)),
            (None, Some(&[from, to])) => Constraint::EqualLength([from, to, corners[0], contacts[0]]),
            (None, _) => Constraint::Distance([corners[0], contacts[0]], Measure::driving(self.size)),
        };
        if corners[0] == corners[1] {
            // A chamfer's equality keeps its corner.
            retire(sketch, corners[0], &self.legs.map(|leg| leg.id));
        } else {
            self.legs.iter().for_each(|leg| retire(sketch, leg.corner(), &[leg.id]));
        }
        sketch.constrain(sized)
    }
}

/// Cuts them all to one size, the `last` if that fits. Gives the dimension that sets it.
pub fn cut_corners(
    sketch: &mut Sketch,
    corners: &[ObjectId],
    style: Style,
    last: Option<f64>,
) -> Result<ConstraintId, Refusal> {
    let legs_of = |sketch: &Sketch, corner| legs_at(sketch, &sketch.points_on(), &joints(sketch), corner);
    let all: Vec<[Leg; 2]> = corners.iter().map(|&corner| legs_of(sketch, corner)).collect::<Result<_, _>>()?;
    let cut_at = |size| {
        let mut cut = sketch.clone();
        let mut dimension = None;
        for &corner in corners {
            let first = dimension.map(|id| *cut.constraint(id));
            let sized = CornerCut::of_size(legs_of(&cut, corner).ok()?, style, size)?.apply(&mut cut, first);
            dimension.get_or_insert(sized);
        }
        Some((cut, dimension?))
    };
    let (cut, dimension) =
        sizes(all.into_iter().flatten(), last).find_map(cut_at).ok_or("There is no room for that in the corner.")?;
    *sketch = cut;
    Ok(dimension)
}
