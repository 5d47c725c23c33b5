//! Moves, turns and scales some objects, and deletes no constraint to do so.
//!
//! What holds among the objects goes with them, restated where it goes by the axes or has a length. What ties them to the
//! rest stays as it is, and the rest follows. If it cannot, nothing is changed.

use super::is_endless_helper;
use crate::editor::{Refusal, figures, sorry};
use crate::engine::analysis::Solved;
use crate::engine::analysis::words::list_names;
use crate::engine::solve::Drag;
use crate::model::formula::Definition;
use crate::model::geometry::{Axis, ObjectKind, Pose};
use crate::model::sketch::{Across, Captions, Constraint, ConstraintId, Datum, Measure, ObjectId, Quantity, Sketch};
use crate::numeric::{Vec3, Watch};
use rustc_hash::FxHashSet;

/// What moves by less than this share of the sketch's size stays in its place.
const UNMOVED: f64 = 1e-9;
/// In which the rest is brought along.
const STEPS: u32 = 16;
/// Of the constraints that are in the way.
const MOST_NAMED: usize = 3;

/// A turn and a scaling about a centre, and then a shift.
#[derive(Clone, Copy)]
pub struct Similarity {
    pub center: Vec3,
    pub degrees: f64,
    pub factor: f64,
    pub shift: Vec3,
}

impl Similarity {
    pub const NONE: Self = Self { center: Vec3::ZERO, degrees: 0.0, factor: 1.0, shift: Vec3::ZERO };

    /// A multiple of a right angle is made exactly.
    fn turned(self, vector: Vec3) -> Vec3 {
        match self.degrees.rem_euclid(360.0) / 90.0 {
            quarters if quarters.fract() == 0.0 => (0..quarters as u8).fold(vector, |turned, _| turned.left()),
            _ => vector.rotated(Vec3::Z, self.degrees.to_radians()),
        }
    }

    fn place(self, place: Vec3) -> Vec3 {
        self.center + self.turned(place - self.center) * self.factor + self.shift
    }

    /// So much of the way there.
    fn share(self, share: f64) -> Self {
        Self { degrees: self.degrees * share, factor: self.factor.powf(share), shift: self.shift * share, ..self }
    }

    fn pose(self, pose: Pose<f64>) -> Pose<f64> {
        Pose { anchor: self.place(pose.anchor), axis: self.turned(pose.axis), radius: pose.radius * self.factor }
    }

    fn leaves(self, sketch: &Sketch, id: ObjectId, size: f64) -> bool {
        let (shape, image) = (sketch.shape(id), self.place(sketch.anchor(id)));
        (shape.foot(image) - image).length() < UNMOVED * size
            && (!shape.kind().has_axis() || self.degrees % 180.0 == 0.0)
            && (!shape.kind().is_circle() || self.factor == 1.0)
    }

    /// Only the drawing, for a preview.
    pub fn redraw(self, sketch: &mut Sketch, objects: &[ObjectId]) -> Result<(), Refusal> {
        for &id in objects {
            let shape = sketch.objects[id].shape;
            let image = shape.placed(self.place(shape.anchor()), self.turned(shape.written_axis()));
            sketch.objects[id].shape = image.with_radius(shape.radius() * self.factor);
            sketch.check_shape(sketch.objects[id].shape).map_err(sorry)?;
        }
        Ok(())
    }

    /// Gives the angle that it had to add, if a turn has taken level lines off the axes. That has no label yet.
    pub fn apply(
        self,
        sketch: &mut Sketch,
        objects: &[ObjectId],
        watch: &Watch,
    ) -> Result<Option<ConstraintId>, Refusal> {
        let solved = Solved::new(sketch, watch);
        let (moved, size): (FxHashSet<ObjectId>, _) = (objects.iter().copied().collect(), sketch.size());
        let goes_along = |constraint: &Constraint| {
            let is_a_baseline = |id| matches!(constraint, Constraint::Angle(..)) && is_endless_helper(sketch, id);
            let own = constraint.objects();
            own.iter().any(|id| moved.contains(id))
                && own.iter().all(|&id| moved.contains(&id) || self.leaves(sketch, id, size) || is_a_baseline(id))
        };
        let inner = Vec::from_iter(sketch.constraints.with_ids().filter(|(_, one)| goes_along(one)).map(|(id, _)| id));
        let mut image = sketch.clone();
        self.redraw(&mut image, objects)?;
        let mut ties = solved.outcome.met(&solved.system.relations);
        ties.retain(|relation| inner.binary_search(&relation.constraint).is_err());
        // As in a drag, the rest gives way no further than it must.
        let mut drag = Drag::new(sketch, &solved.system, &ties, objects, watch);
        for step in 1..=STEPS {
            let so_far = self.share(f64::from(step) / f64::from(STEPS));
            drag.bring_to(|pose| so_far.pose(pose)).iter().for_each(|&(id, pose)| sketch.set_pose(id, pose));
        }
        objects.iter().for_each(|&id| sketch.objects[id].shape = image.objects[id].shape);
        let mut first_slanted = None;
        for id in inner {
            self.restate(sketch, id, &moved, &mut first_slanted)?;
        }
        solve_around(sketch, objects, &solved.outcome.unmet, watch)?;
        Ok(first_slanted.map(|(id, _)| id))
    }

    /// `first_slanted` is the first level or upright line that has been given an angle instead, which the others then go by.
    fn restate(
        self,
        sketch: &mut Sketch,
        id: ConstraintId,
        moved: &FxHashSet<ObjectId>,
        first_slanted: &mut Option<(ConstraintId, ObjectId)>,
    ) -> Result<(), Refusal> {
        let old = sketch.constraints[id];
        let (is_slanted, swaps_axes) = (self.degrees % 90.0 != 0.0, self.degrees % 180.0 != 0.0);
        let other = |axis| if axis == Axis::X { Axis::Y } else { Axis::X };
        let unset = Measure::driving(0.0);
        let mut new = match old {
            Constraint::Horizontal(line) | Constraint::Vertical(line) if is_slanted => match *first_slanted {
                Some((_, first)) if sketch.shape(first).axis().dot(sketch.shape(line).axis()).abs() > 0.5 => {
                    Constraint::Parallel([first, line])
                }
                Some((_, first)) => Constraint::Perpendicular([first, line]),
                None => {
                    *first_slanted = Some((id, line));
                    let level = match sketch.ends(line) {
                        Some([start, _]) => figures::baseline(sketch, start),
                        None => sketch.datum(Datum::XAxis),
                    };
                    Constraint::Angle([level, line], unset)
                }
            },
            Constraint::Horizontal(line) if swaps_axes => Constraint::Vertical(line),
            Constraint::Vertical(line) if swaps_axes => Constraint::Horizontal(line),
            Constraint::Same(axis, pair) if is_slanted => {
                Constraint::AxisDistance(Across { pair, axis, to_rim: false }, unset)
            }
            Constraint::Same(axis, pair) if swaps_axes => Constraint::Same(other(axis), pair),
            Constraint::AxisDistance(across, measure) if swaps_axes && !is_slanted => {
                Constraint::AxisDistance(Across { axis: other(across.axis), ..across }, measure)
            }
            _ => old,
        };
        let is_read_anew = match new {
            Constraint::Angle(pair, _) => self.degrees != 0.0 && !pair.iter().all(|line| moved.contains(line)),
            Constraint::AxisDistance(..) => is_slanted,
            _ => false,
        };
        let formula = sketch.formulas.get(&id).cloned();
        if is_read_anew && formula.is_some() {
            let caption = Captions { sketch, points_on: &sketch.points_on() }.listed(id);
            return Err(format!("That would change \"{caption}\", which follows a formula. Edit that instead."));
        }
        let scales = new.signature().quantity == Some(Quantity::Length) && self.factor != 1.0;
        if let Some(measure) = new.measure_mut() {
            measure.value *= if scales { self.factor } else { 1.0 };
            measure.label = measure.label.map(|label| self.turned(label) * self.factor);
        }
        sketch.constraints[id] = if is_read_anew { sketch.as_drawn(new) } else { new };
        sketch.check_constraint(sketch.constraint(id)).map_err(sorry)?;
        if let Some(formula) = formula.filter(|_| scales) {
            let scaled = Definition::parse(&format!("{} * ({})", self.factor, formula.text())).map_err(sorry)?;
            sketch.define_value(id, scaled).map_err(sorry)?;
        }
        Ok(())
    }
}

/// Solves with the objects pinned where they now are.
fn solve_around(
    sketch: &mut Sketch,
    objects: &[ObjectId],
    unmet_before: &[ConstraintId],
    watch: &Watch,
) -> Result<(), Refusal> {
    let drawn = sketch.clone();
    let is_held_by_its_ends = |id| sketch.ends(id).is_some() && sketch.kind(id) == ObjectKind::Line;
    let pinned = Vec::from_iter(objects.iter().copied().filter(|&id| !is_held_by_its_ends(id)));
    let pins = Vec::from_iter(pinned.into_iter().map(|id| sketch.constrain(Constraint::Fixed(id))));
    let solved = Solved::new(sketch, watch);
    sketch.remove(&[], &pins);
    let is_new = |id: &ConstraintId| !unmet_before.contains(id);
    if !solved.outcome.unmet.iter().any(is_new) {
        return Ok(());
    }
    let conflicts =
        solved.conflicts.iter().filter(|conflict| conflict.misses.iter().any(|miss| is_new(&miss.constraint)));
    let datums = drawn.datums();
    let is_a_cause = |&id: &ConstraintId| {
        drawn.constraints.get(id).is_some_and(|one| !one.objects().iter().all(|own| datums.contains(own)))
    };
    let captions = Captions { sketch: &drawn, points_on: &drawn.points_on() };
    let causes = Vec::from_iter(
        conflicts.flat_map(|conflict| conflict.members.clone()).filter(is_a_cause).map(|id| captions.listed(id)),
    );
    Err(format!(
        "It is held by {}. Change or delete that first.",
        list_names(causes.iter().map(String::as_str), MOST_NAMED)
    ))
}
