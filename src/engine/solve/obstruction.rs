//! What ended an edit's path, and a quick test of whether some of the constraints would end it there by themselves.
//!
//! A test by the whole path is dear when it fails, and where it leaves the sketch loose it may fail for no good reason.
//! This one only asks the corrector to take the values a little further. It starts out of any special position, so it
//! also finds a way round that opens only to second order, as when an edge tilts to span less.

use super::Part;
use super::budget::Budget;
use super::form::{Form, Size};
use super::newton::{Effort, Newton};
use super::proportions::{SMALL_TURN, THIN};
use super::step::largest;
use crate::engine::equations::{Node, Relation};
use crate::model::geometry::Pose;
use crate::model::sketch::{ConstraintId, ObjectId, Sketch};
use crate::numeric::Stream;

/// How much further the values are to go. A thin tilt makes this much room.
const ONWARD: f64 = THIN * THIN;

#[derive(Clone)]
pub struct Obstruction {
    /// Where the path ended.
    pub poses: Vec<Pose<f64>>,
    /// An angle has over half a turn left to go, so its residual must first grow.
    pub is_beyond_half_turn: bool,
    /// The sizes that are lost there, in the order of their curves' names. At a dead point there are none.
    pub vanished: Vec<(Size, ObjectId)>,
}

impl Obstruction {
    /// The first of the curves that vanish.
    pub fn curve(&self) -> Option<ObjectId> {
        self.vanished.first().map(|&(_, curve)| curve)
    }
}

pub struct ObstructionTest<'a> {
    sketch: &'a Sketch,
    /// Drawn where the test is made.
    part: Part,
    vanished: Vec<(Size, ObjectId)>,
    /// The curve that has lost those sizes, with its ends, if it has ends.
    curve: Option<[Node; 3]>,
    /// The share of each residual that is to be left.
    left: f64,
}

impl<'a> ObstructionTest<'a> {
    pub fn new(whole: &Part, sketch: &'a Sketch, obstruction: &Obstruction) -> Self {
        let vanished = Vec::from_iter(
            obstruction.vanished.iter().copied().filter(|&(_, curve)| Some(curve) == obstruction.curve()),
        );
        // What ties a size to the values does so all along the path, and is best conditioned in the drawing.
        let poses = if vanished.is_empty() { &obstruction.poses } else { &whole.drawn };
        let part = whole.narrowed_at(&whole.system.relations, poses);
        let onward = ONWARD / largest(&part.residuals(&part.system.relations, &part.drawn));
        let left = if obstruction.is_beyond_half_turn { 1.0 + onward } else { (1.0 - onward).max(0.0) };
        let curve = obstruction.curve().and_then(|curve| part.with_its_ends(curve));
        Self { sketch, part, vanished, curve, left }
    }

    /// Whether these constraints are seen to keep the values from going on.
    pub fn stops(&self, constraints: impl Iterator<Item = ConstraintId>, budget: &Budget) -> bool {
        let relations = Vec::from_iter(constraints.flat_map(|id| self.part.system.relations_of(id)).copied());
        let part = self.part.alone(&relations, &self.part.curves_held_by(&relations, self.curve.as_slice()));
        let form = Form::new(&part, Some(self.sketch));
        let stops_with = |held: Option<Relation>| {
            let mut part = part.within(budget);
            part.system.relations.extend(held);
            self.cannot_go_on(&part, &form)
        };
        let mut held = self.vanished.iter().filter_map(|&size| form.holding(&part, size));
        if self.vanished.is_empty() { stops_with(None) } else { held.any(|held| stops_with(Some(held))) }
    }

    fn cannot_go_on(&self, part: &Part, form: &Form) -> bool {
        let mut newton = Newton::new(part, form.weights(part));
        let mut poses = part.perturbed(&part.drawn, THIN, &mut Stream::Restart.rng());
        part.restore_pinned(&mut poses);
        let (whole, offsets) = (newton.whole(), part.offsets(&part.drawn));
        let effort = Effort { tolerance: THIN * ONWARD, ..Effort::FREE };
        // A slight tilt asks for a huge step, from which the way back would outlast the corrector's patience.
        let mut steer = part.limiting_strain(SMALL_TURN);
        let mut reaches = |left: f64| {
            newton.offsets = offsets.iter().map(|offsets| offsets.map(|offset| offset * left)).collect();
            newton.correct(part, &whole, &mut poses, effort, &mut steer).is_met
        };
        // A failure means nothing unless the corrector can find its way back to the values that it started with.
        reaches(1.0) && !reaches(self.left) && !part.is_over_budget()
    }
}
