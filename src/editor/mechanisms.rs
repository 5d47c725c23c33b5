//! The commands for linkages and trusses: supports, motors and traces.

use super::{Editor, Refusal, figures, picks, values};
use crate::api::watched;
use crate::engine::analysis::advice::{Effect, effect_as_drawn};
use crate::engine::analysis::drive::posed;
use crate::engine::analysis::{Analysis, Solved};
use crate::model::formula::{Fault, Sort};
use crate::model::geometry::{Dimension, ObjectKind, Pose};
use crate::model::sketch::{
    Constraint, ConstraintId, ConstraintKind, Driver, Item, Measure, ObjectId, Shape, Sketch, Subject,
};
use crate::numeric::Vec3;
use crate::scene::labels::{is_plain_bar, labelled};

/// The two pinned points that a length is measured between, if it is.
pub fn pinned_ends(sketch: &Sketch, constraint: &Constraint) -> Option<[ObjectId; 2]> {
    let pair = match constraint.gauge()?.subject {
        Subject::Gap(pair) => pair,
        Subject::Across(across) => across.pair,
        _ => return None,
    };
    pair.iter().all(|&end| sketch.kind(end) == ObjectKind::Point && sketch.pins().any(|pin| pin == end)).then_some(pair)
}

/// Adds a level line through the pivot of a bar with one pinned end, and gives the bar's angle from that.
fn crank_angle(sketch: &mut Sketch, bar: ConstraintId) -> Option<Constraint> {
    let ends = sketch.as_bar(sketch.constraint(bar)).filter(|_| sketch.dimension == Dimension::Two)?;
    let [hub, tip] = match ends.map(|end| sketch.pins().any(|pin| pin == end)) {
        [true, false] => ends,
        [false, true] => [ends[1], ends[0]],
        _ => return None,
    };
    let level = figures::baseline(sketch, hub);
    let crank = sketch.join([hub, tip]);
    sketch.set_name(crank, &sketch.free_name("crank"));
    sketch.objects[crank].is_construction = true;
    Some(sketch.as_drawn(Constraint::Angle([level, crank], Measure::driving(0.0))))
}

/// A moment of its motion, with its constraints met. A moment between two frames is a little off them.
pub fn settled(sketch: &Sketch, poses: &[Pose<f64>], value: Option<f64>) -> Sketch {
    settle(posed(sketch, poses, value))
}

/// Meets the constraints of a posed sketch, with its motor held.
pub fn settle(mut posed: Sketch) -> Sketch {
    let mut driven = posed.clone();
    if let Some(Driver::Dimension(id)) = posed.driver
        && let Some(measure) = driven.constraints[id].measure_mut()
    {
        measure.reference = false;
    }
    if watched(|watch| Solved::new(&mut driven, watch)).outcome.is_satisfied() {
        posed.set_poses(&driven.poses());
    }
    posed.update_references();
    posed
}

impl Editor {
    /// The selected points, and circles for their centres.
    pub fn selected_places(&self) -> Vec<ObjectId> {
        self.selection.objects().into_iter().filter(|&id| !self.sketch().kind(id).has_axis()).collect()
    }

    /// The point or the centre that is all of the selection, or whose load is.
    pub fn selected_joint(&self) -> Option<ObjectId> {
        match *self.selection.items() {
            [Item::Object(id) | Item::Centre(id) | Item::Load(id)] => {
                (!self.sketch().kind(id).has_axis()).then_some(id)
            }
            _ => None,
        }
    }

    /// Puts each selected point on a roller: level, or along a line that is selected too. One that has a roller
    /// already has it turned by a right angle.
    pub fn add_rollers(&mut self) -> Result<(), Refusal> {
        let sketch = self.sketch();
        let points: Vec<ObjectId> =
            self.selected_places().into_iter().filter(|&id| sketch.kind(id) == ObjectKind::Point).collect();
        if points.is_empty() {
            return Err("Select the points that are to roll first.".into());
        }
        let guide = self.selection.items().iter().find_map(|&item| picks::direction_of(sketch, item));
        let rollers = sketch.rollers(self.document.points_on());
        self.edit(|sketch| {
            for point in points {
                let through = sketch.anchor(point);
                let pins =
                    sketch.constraints.with_ids().filter(|(_, constraint)| **constraint == Constraint::Fixed(point));
                sketch.remove(&[], &pins.map(|(id, _)| id).collect::<Vec<_>>());
                if let Some(roller) = rollers.iter().find(|roller| roller.point == point) {
                    let old = sketch.shape(roller.track);
                    let Vec3 { x, y, z } = old.axis();
                    let turned =
                        if sketch.dimension == Dimension::Two { old.axis().left() } else { Vec3::new(z, x, y) };
                    sketch.objects[roller.track].shape = old.placed(through, turned);
                    continue;
                }
                let shape = match (guide, sketch.dimension) {
                    (None, Dimension::Three) => Shape::Plane { through, normal: Vec3::Z },
                    _ => Shape::Line { through, direction: guide.unwrap_or(Vec3::X) },
                };
                let track = sketch.add_construction(&format!("roller of {}", sketch.name(point)), shape);
                sketch.constraints.extend([Constraint::Fixed(track), Constraint::On([point, track])]);
            }
        });
        Ok(())
    }

    /// Gives a length between two pins the value that was typed, by moving one of them. It goes on as a reference,
    /// since the pins hold it.
    pub fn move_pin(&mut self, id: ConstraintId, pin: ObjectId, text: &str) -> Result<(), Fault> {
        self.change_values(false, |sketch| {
            let length = values::typed_value(sketch, text, Sort::Length)?.0;
            let mut constraint = sketch.constraints[id];
            let other = constraint.objects().into_iter().find(|&end| end != pin).unwrap_or(pin);
            let span = sketch.anchor(pin) - sketch.anchor(other);
            let span = constraint.axis().map_or(span, |axis| axis.direction() * span[axis.index()]);
            let outward =
                if span == Vec3::ZERO { constraint.axis().unwrap_or_default().direction() } else { span.unit() };
            let moved = Shape::Point { at: sketch.anchor(pin) - span + outward * length };
            if let Some(measure) = constraint.measure_mut() {
                *measure = Measure { value: length, reference: true, ..*measure };
            }
            sketch.check_constraint(&constraint)?;
            sketch.check_shape(moved)?;
            sketch.objects[pin].shape = moved;
            sketch.constraints[id] = constraint;
            sketch.formulas.remove(&id);
            Ok(())
        })
    }

    /// Traces the selected points, or stops if they all are traced.
    pub fn toggle_traces(&mut self) {
        let places = self.selected_places();
        self.touch_up(|sketch| match places.iter().all(|id| sketch.traces.contains(id)) {
            true => sketch.traces.retain(|id| !places.contains(id)),
            false => sketch.traces.extend(places),
        });
    }

    pub fn set_driver(&mut self, driver: Option<Driver>) {
        self.touch_up(|sketch| sketch.driver = driver);
    }

    /// Makes a dimension the motor, or no longer. A bar that can turn about a pin is turned, and not stretched.
    pub fn drive(&mut self, id: ConstraintId) {
        if self.sketch().driver == Some(Driver::Dimension(id)) {
            return self.set_driver(None);
        }
        let mut changed = self.sketch().clone();
        let can_turn = |angle: &Constraint, changed: &Sketch| {
            let analysis = watched(|watch| Analysis::new(changed.clone(), watch));
            matches!(
                watched(|watch| effect_as_drawn(changed, &analysis, &[*angle], watch)),
                Effect::Removes(_) | Effect::Braces(_)
            )
        };
        let angle = is_plain_bar(&changed, changed.constraint(id)).then(|| crank_angle(&mut changed, id)).flatten();
        let motor = match angle.filter(|angle| can_turn(angle, &changed)) {
            Some(Constraint::Angle(pair, measure)) => {
                let angle = Constraint::Angle(pair, Measure { reference: true, is_directed: true, ..measure });
                changed.constrain(labelled(&changed, &self.view.camera, angle, None))
            }
            _ => {
                changed = self.sketch().clone();
                if !changed.formulas.contains_key(&id) {
                    changed.direct_angle(id);
                }
                id
            }
        };
        changed.driver = Some(Driver::Dimension(motor));
        self.selection.clear();
        self.edit(|sketch| *sketch = changed);
    }

    /// What there is to measure between the two things that are selected.
    pub fn chartable(&self) -> Option<ConstraintKind> {
        let items = Some(self.selection.items()).filter(|items| items.len() == 2)?;
        [ConstraintKind::Angle, ConstraintKind::Distance]
            .into_iter()
            .find(|&kind| picks::suit(kind, self.sketch(), items))
    }

    pub fn add_reference(&mut self) -> Result<(), Refusal> {
        let Some(kind) = self.chartable() else { return Ok(()) };
        let mut changed = self.sketch().clone();
        for mut constraint in picks::build(kind, &mut changed, self.selection.items())? {
            if let Some(measure) = constraint.measure_mut() {
                measure.reference = true;
            }
            changed.constrain(labelled(&changed, &self.view.camera, constraint, None));
        }
        self.selection.clear();
        self.edit(|sketch| *sketch = changed);
        Ok(())
    }
}
