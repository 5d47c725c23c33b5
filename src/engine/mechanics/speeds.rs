//! Velocities and accelerations, while the motor runs steadily at one unit of its value in a unit of time. Angles are
//! counted in radians.

use super::linearised::{Linearised, state_ordinarily};
use super::motor::Motor;
use crate::engine::analysis::Analysis;
use crate::engine::analysis::drive::{driven_by, mount, released, set_frame};
use crate::engine::analysis::driven::Driven;
use crate::engine::analysis::motion::Motion;
use crate::engine::equations::System;
use crate::engine::solve::{End, Step, Still, dot};
use crate::model::geometry::Dimension;
use crate::model::sketch::{ConstraintId, ObjectId, Quantity, Sketch};
use crate::numeric::{Vec3, Watch};
use nalgebra::{Matrix3, Vector3};
use std::collections::BTreeMap;

/// A smaller share of the motor's rate, or of the fastest speed, is rounding.
const NOTHING: f64 = 1e-7;

/// How fast something changes.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Rates<T> {
    /// The first derivative by the motor's value.
    pub velocity: T,
    /// The second.
    pub acceleration: T,
}

/// What a body is turning about.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct InstantCentre {
    /// Its points and centres.
    pub body: Vec<ObjectId>,
    /// The place that is at rest. In 3D, it is the place on the screw axis that is nearest to the body.
    pub at: [f64; 3],
    /// The angular velocity, which in 2D is along z.
    pub spin: [f64; 3],
}

/// The rates at one moment of a driven motion, by the motor's value. Angles are counted in radians.
///
/// What the motor does not determine is left out. At a dead point that is everything.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Speeds {
    /// Of points and centres. In 2D, z is 0.
    pub points: BTreeMap<ObjectId, Rates<[f64; 3]>>,
    /// Of the reference dimensions.
    pub measures: BTreeMap<ConstraintId, Rates<f64>>,
    /// Of each body that turns. In 3D a lone bar has none, since it could spin about itself.
    pub centres: Vec<InstantCentre>,
    /// The torque or force with which the motor holds the loads, if there are any and it can.
    pub effort: Option<f64>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Measured {
    Point(ObjectId),
    Dimension(ConstraintId),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Order {
    Speed,
    Acceleration,
    /// The force or torque there, divided by the motor's.
    Advantage,
}

/// One number for each moment of a motion.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Curve {
    Rate(Measured, Order),
    Effort,
}

impl Order {
    pub const ALL: [Self; 3] = [Self::Speed, Self::Acceleration, Self::Advantage];
}

impl Speeds {
    /// A point's rates are their sizes. What is at rest has no advantage, since that would be infinite.
    pub(crate) fn read(&self, curve: Curve) -> Option<f64> {
        let Curve::Rate(measured, order) = curve else { return self.effort };
        let size = |vector: [f64; 3]| Vec3::from(vector).length();
        let [speed, acceleration] = match measured {
            Measured::Point(id) => self.points.get(&id).map(|rates| [rates.velocity, rates.acceleration].map(size))?,
            Measured::Dimension(id) => self.measures.get(&id).map(|rates| [rates.velocity, rates.acceleration])?,
        };
        match order {
            Order::Speed => Some(speed),
            Order::Acceleration => Some(acceleration),
            Order::Advantage => Some(speed.abs().recip()).filter(|advantage| advantage.is_finite()),
        }
    }

    /// With each angle counted the way that its label is in this drawing, and the motor's by `motor_sense`.
    pub(crate) fn labelled(mut self, sketch: &Sketch, motor_sense: f64) -> Self {
        let turned = |vector: &mut [f64; 3]| *vector = vector.map(|part| part * motor_sense + 0.0);
        self.points.values_mut().for_each(|rates| turned(&mut rates.velocity));
        self.centres.iter_mut().for_each(|centre| turned(&mut centre.spin));
        for (&id, Rates { velocity, acceleration }) in &mut self.measures {
            let sense = sketch.label_sense(id);
            (*velocity, *acceleration) = (*velocity * sense * motor_sense + 0.0, *acceleration * sense + 0.0);
        }
        Self { effort: self.effort.map(|effort| effort * motor_sense + 0.0), ..self }
    }
}

/// What stays the same through a driven motion.
pub struct Kinematics {
    /// The relations that are met.
    system: System,
    /// What is held still where nothing is pinned.
    mount: Vec<ObjectId>,
    /// The points and centres of each.
    bodies: Vec<Vec<ObjectId>>,
}

/// From the angular momentum of its points about their middle.
fn instant_centre(sketch: &Sketch, body: &[ObjectId], speeds: &Speeds, fastest: f64) -> Option<InstantCentre> {
    let velocities: Vec<Vec3> =
        body.iter().map(|id| Some(speeds.points.get(id)?.velocity.into())).collect::<Option<_>>()?;
    let middle = Vec3::mean(body.iter().map(|&id| sketch.anchor(id)))?;
    let reach = body.iter().map(|&id| (sketch.anchor(id) - middle).length()).fold(0.0, f64::max);
    let (mut inertia, mut momentum) = (Matrix3::zeros(), Vector3::zeros());
    for (&id, velocity) in body.iter().zip(&velocities).filter(|_| reach > 0.0) {
        let arm = Vector3::from(((sketch.anchor(id) - middle) / reach).array());
        inertia += Matrix3::identity() * arm.norm_squared() - arm * arm.transpose();
        momentum += arm.cross(&Vector3::from(velocity.array()));
    }
    if sketch.dimension == Dimension::Two {
        inertia += Matrix3::from_diagonal(&Vector3::new(1.0, 1.0, 0.0));
    }
    let rim_speed = Some(inertia).filter(|inertia| inertia.determinant() > NOTHING)?.try_inverse()? * momentum;
    let spin = Vec3::from(<[f64; 3]>::from(rim_speed)) / reach;
    let at = middle + spin.cross(Vec3::mean(velocities)?) / spin.squared();
    (rim_speed.norm() > NOTHING * fastest).then(|| InstantCentre {
        body: body.into(),
        at: at.array(),
        spin: spin.array(),
    })
}

impl Kinematics {
    /// `None` if there is no motor.
    pub fn new(analysis: &Analysis, watch: &Watch) -> Option<Self> {
        let Analysis { sketch, solved, .. } = analysis;
        let driven = driven_by(sketch, sketch.driver.as_ref()?);
        let released = released(analysis, &driven, watch);
        let is_a_place = |id: &ObjectId| !sketch.kind(*id).has_axis();
        let bodies =
            released.bodies().clusters.iter().map(|set| set.objects.iter().copied().filter(is_a_place).collect());
        Some(Self {
            system: solved.system.with_relations(solved.outcome.met(&solved.system.relations)),
            mount: mount(analysis, &driven, watch),
            bodies: bodies.collect(),
        })
    }

    /// `sketch` is the analysed one, or another drawing of it.
    pub fn at(&self, analysis: &Analysis, sketch: &Sketch, watch: &Watch) -> Speeds {
        self.unless_dead(analysis, sketch, watch).unwrap_or_default()
    }

    fn unless_dead(&self, analysis: &Analysis, sketch: &Sketch, watch: &Watch) -> Option<Speeds> {
        let motor = Motor::of(analysis, sketch, watch)?;
        let mut system = self.system.clone();
        let driven = state_ordinarily(&mut system, sketch, &motor.driven);
        system.relations.extend(Still(&self.system.nodes_for(&self.mount)).pins(&self.system));
        let linearised = Linearised::new(&system, sketch, None, &analysis.symbolic, watch);
        let (equilibrium, unit) = (&linearised.equilibrium, linearised.part.unit);
        let [rates, mut changes] = motor.rates(&linearised, &driven)?;
        let (velocity, miss) = equilibrium.motion(&rates);
        (miss < NOTHING.sqrt()).then_some(())?;
        let curvatures = linearised.second_derivatives(&linearised.part.system.relations, &velocity);
        changes.iter_mut().zip(curvatures).for_each(|(change, curvature)| *change -= curvature);
        let (acceleration, _) = equilibrium.motion(&changes);

        let flex = equilibrium.flex();
        let vector = |motion: &Step, node| linearised.vector(node, &motion[node]) * unit;
        let fastest = linearised.places().map(|node| vector(&velocity, node).length()).fold(0.0, f64::max);
        let cleaned = |speed: f64, scale: f64| if speed.abs() > NOTHING * NOTHING.sqrt() * scale { speed } else { 0.0 };
        let mut speeds = Speeds::default();
        for node in linearised.places().filter(|&node| linearised.vector(node, &flex[node]) == Vec3::ZERO) {
            let velocity = vector(&velocity, node).map(|speed| cleaned(speed, fastest)).array();
            let acceleration =
                vector(&acceleration, node).map(|change| cleaned(change, fastest * fastest / unit)).array();
            speeds.points.insert(system.id(node), Rates { velocity, acceleration });
        }
        for measure in Driven::all(analysis, sketch, &Vec::from_iter(sketch.references()), watch) {
            let relation = linearised.measuring(&measure);
            let gradient = linearised.gradient(&relation);
            if dot(&gradient, &flex).abs() < NOTHING.sqrt() * dot(&gradient, &gradient).sqrt() {
                let is_an_angle = sketch.constraint(measure.id).signature().quantity == Some(Quantity::Angle);
                let rate = linearised.rate(&measure) * if is_an_angle { 1_f64.to_degrees() } else { 1.0 };
                let second = dot(&gradient, &acceleration) + linearised.second_derivatives(&[relation], &velocity)[0];
                let first = cleaned(dot(&gradient, &velocity), fastest / unit);
                speeds
                    .measures
                    .insert(measure.id, Rates { velocity: first / rate + 0.0, acceleration: second / rate + 0.0 });
            }
        }
        speeds.centres = self.bodies.iter().filter_map(|body| instant_centre(sketch, body, &speeds, fastest)).collect();
        // By virtual work.
        let load = linearised.load(sketch.loads.iter().map(|(&at, &force)| (at, force)));
        let is_held = !sketch.loads.is_empty() && self.mount.is_empty() && equilibrium.balance(&load).is_carried;
        speeds.effort = is_held.then(|| cleaned(-dot(&load, &velocity) * unit, fastest * sketch.largest_load()));
        Some(speeds)
    }

    /// For each frame of a sweep, after `read`, which is also given the sketch at that frame.
    pub fn along<T>(
        analysis: &Analysis,
        motion: &Motion,
        read: impl Fn(Speeds, &Sketch) -> T,
        watch: &Watch,
    ) -> Vec<T> {
        let (Some(sweep), Some(kinematics)) = (&motion.sweep, Self::new(analysis, watch)) else { return Vec::new() };
        watch.stage("Finding the speeds");
        let mut sketch = analysis.sketch.clone();
        let ends = [0, sweep.values.len() - 1].into_iter().zip(sweep.ends);
        let at_frame = |(index, (poses, &value)): (usize, (&Vec<_>, &f64))| {
            set_frame(&mut sketch, poses, Some(value));
            let is_dead = ends.clone().any(|end| end == (index, End::DeadPoint));
            read(if is_dead { Speeds::default() } else { kinematics.at(analysis, &sketch, watch) }, &sketch)
        };
        motion
            .frames()
            .iter()
            .zip(&sweep.values)
            .enumerate()
            .take_while(|_| !watch.has_stopped())
            .map(at_frame)
            .collect()
    }
}
