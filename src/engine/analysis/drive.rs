//! A dimension or a parameter as a motor.

use super::Analysis;
use super::driven::{Driven, value_of};
use crate::engine::equations::System;
use crate::engine::solve::{Motor, MotorSweep, Part, Path, Still, sweep};
use crate::model::formula::Definition;
use crate::model::geometry::{Dimension, Pose};
use crate::model::sketch::{Constraint, ConstraintId, Driver, ObjectId, Quantity, Relabelling, Sketch, round_step};
use crate::numeric::Watch;
use std::cell::RefCell;

/// In degrees.
const ANGLE_STEP: f64 = 2.0;
const TURN: f64 = 360.0;
/// Anything else is run this many times its own value or the sketch's size each way, in about so many steps.
const REACH: f64 = 2.0;
const STEPS: f64 = 200.0;

fn is_angle(sketch: &Sketch, id: ConstraintId) -> bool {
    sketch.constraint(id).signature().quantity == Some(Quantity::Angle)
}

/// A motor's values as its label has them, which for an angle may be half a turn from the stored ones.
pub struct Dial {
    pub relabelling: Relabelling,
    /// If it goes round.
    pub period: Option<f64>,
    pub suffix: &'static str,
}

impl Dial {
    /// For a motion whose stored values run from `low` to `high`.
    pub fn new(sketch: &Sketch, [low, high]: [f64; 2], is_closed: bool) -> Self {
        let gauge = if let Some(Driver::Dimension(id)) = sketch.driver { sketch.constraint(id).gauge() } else { None };
        Self {
            relabelling: gauge.map_or(Relabelling::NONE, |gauge| sketch.relabelling(gauge)),
            period: is_closed.then_some(high - low),
            suffix: sketch.driver.as_ref().map_or("", |driver| suffix(sketch, driver)),
        }
    }

    fn wrapped(&self, value: f64) -> f64 {
        self.period.filter(|&period| value != period).map_or(value, |period| value.rem_euclid(period))
    }

    pub fn shown(&self, stored: f64) -> f64 {
        self.wrapped(self.relabelling.shown(stored))
    }

    pub fn stored(&self, shown: f64) -> f64 {
        self.wrapped(self.relabelling.stored(shown))
    }

    /// The least first.
    pub fn range(&self, stored: [f64; 2]) -> [f64; 2] {
        let [from, to] = stored.map(|value| self.shown(value));
        self.period.map_or([from.min(to), from.max(to)], |period| [0.0, period])
    }
}

/// -1 if the motor's label counts against its stored value, and otherwise 1.
pub fn motor_sense(sketch: &Sketch) -> f64 {
    Dial::new(sketch, [0.0; 2], false).relabelling.sense
}

pub fn driver_value(sketch: &Sketch, driver: &Driver) -> f64 {
    match driver {
        Driver::Dimension(id) => value_of(sketch, *id),
        Driver::Parameter(name) => sketch.parameters.number(name).unwrap_or(0.0),
    }
}

/// Gives the driver a value in place of any formula, and says whether it can have that one.
pub fn set_driver_value(sketch: &mut Sketch, driver: &Driver, value: f64) -> bool {
    match driver {
        Driver::Dimension(id) => {
            sketch.set_number(*id, value);
            sketch.check_constraint(sketch.constraint(*id)).is_ok()
        }
        Driver::Parameter(name) => sketch.define_parameters([(name.clone(), Definition::Number(value))]).is_ok(),
    }
}

/// Makes a frame of a motion the drawing, with the motor at its `value` there.
pub fn set_frame(sketch: &mut Sketch, poses: &[Pose<f64>], value: Option<f64>) {
    sketch.set_poses(poses);
    if let (Some(driver), Some(value)) = (sketch.driver.clone(), value) {
        set_driver_value(sketch, &driver, value);
    }
}

/// The sketch at a moment of its motion, with the motor at its `value` there.
pub fn posed(sketch: &Sketch, poses: &[Pose<f64>], value: Option<f64>) -> Sketch {
    let mut posed = sketch.clone();
    let sense = if let Some(Driver::Dimension(id)) = sketch.driver { posed.direct_angle(id) } else { 1.0 };
    set_frame(&mut posed, poses, value.map(|value| value * sense));
    posed
}

/// The dimensions that follow the driver, sorted.
pub fn driven_by(sketch: &Sketch, driver: &Driver) -> Vec<ConstraintId> {
    let mut names = match driver {
        Driver::Dimension(id) => return vec![*id],
        Driver::Parameter(name) => vec![name.as_str()],
    };
    let mut next = 0;
    while let Some(&name) = names.get(next) {
        for parameter in sketch.parameters.list() {
            let follows = parameter.definition.formula().is_some_and(|formula| formula.names().contains(&name));
            if follows && !names.contains(&parameter.name.as_str()) {
                names.push(&parameter.name);
            }
        }
        next += 1;
    }
    let users = sketch.formulas.iter().filter(|(_, formula)| formula.names().iter().any(|name| names.contains(name)));
    users.map(|(&id, _)| id).collect()
}

/// Whether its values are in degrees.
pub fn drives_angles(sketch: &Sketch, driver: &Driver) -> bool {
    let driven = driven_by(sketch, driver);
    !driven.is_empty() && driven.iter().all(|&id| is_angle(sketch, id))
}

/// What follows its values.
pub fn suffix(sketch: &Sketch, driver: &Driver) -> &'static str {
    if drives_angles(sketch, driver) { Quantity::Angle.suffix() } else { "" }
}

/// With these dimensions as references, so that its clusters are the bodies that the motor moves.
pub fn released(analysis: &Analysis, driven: &[ConstraintId], watch: &Watch) -> Analysis {
    let mut released = analysis.sketch.clone();
    for &id in driven {
        if let Some(measure) = released.constraints[id].measure_mut() {
            measure.reference = true;
        }
    }
    analysis.revised(released, watch)
}

/// With nothing pinned, the body that the motor is mounted on stays still.
pub fn mount(analysis: &Analysis, driven: &[ConstraintId], watch: &Watch) -> Vec<ObjectId> {
    let Analysis { sketch, solved, .. } = analysis;
    let Some(&first) = driven.first().filter(|_| !solved.system.is_pinned()) else { return Vec::new() };
    let operands = sketch.constraint(first).objects();
    if solved.system.is_anchored() {
        return operands
            .into_iter()
            .chain(sketch.object_ids())
            .filter(|&id| !sketch.kind(id).has_axis())
            .take(1)
            .collect();
    }
    let released = released(analysis, driven, watch);
    let bodies = released.bodies().clusters.iter().map(|cluster| &cluster.objects);
    let largest = bodies.filter(|objects| objects.contains(&operands[0])).rev().max_by_key(|objects| objects.len());
    largest.cloned().unwrap_or_default()
}

fn may_be(sketch: &Sketch, constraint: &Constraint, value: f64) -> bool {
    matches!(constraint, Constraint::Angle(..)) && sketch.dimension == Dimension::Two || value > 0.0
}

/// The drawing at each value that the driver can reach from the one it has. `system` holds the relations that are met.
pub fn run(analysis: &Analysis, system: &System, driver: &Driver, watch: &Watch) -> (Path, MotorSweep) {
    let sketch = &analysis.sketch;
    let ids = driven_by(sketch, driver);
    let driven = Driven::all(analysis, sketch, &ids, watch);
    let mut relations = system.relations.clone();
    relations.retain(|relation| ids.binary_search(&relation.constraint).is_err());
    relations.extend(Still(&system.nodes_for(&mount(analysis, &ids, watch))).pins(system));
    relations.extend(driven.iter().map(|one| one.now(sketch)));
    let poses = sketch.poses();
    let part = Part::whole(&system.with_relations(relations), &poses, watch);

    let trial = RefCell::new(sketch.clone());
    let relations_at = |value: f64| {
        let trial = &mut *trial.borrow_mut();
        set_driver_value(trial, driver, value).then_some(())?;
        let relation = |one: &Driven| {
            let constraint = trial.constraint(one.id);
            constraint
                .measure()
                .filter(|measure| may_be(trial, constraint, measure.value))
                .map(|measure| one.at(measure.value))
        };
        driven.iter().map(relation).collect()
    };
    let start = driver_value(sketch, driver);
    let is_angular = drives_angles(sketch, driver);
    let is_ratio = ids.iter().all(|&id| sketch.constraint(id).signature().quantity == Some(Quantity::Ratio));
    let reach =
        if is_angular { 3.0 * TURN } else { REACH * start.abs().max(if is_ratio { 1.0 } else { sketch.size() }) };
    let motor = Motor {
        start,
        step: if is_angular { ANGLE_STEP } else { round_step(reach / STEPS) },
        reach,
        period: (is_angular && sketch.dimension == Dimension::Two).then_some(TURN),
        relations_at: &relations_at,
        relations: driven.len(),
    };
    sweep(sketch, &part, &motor)
}
