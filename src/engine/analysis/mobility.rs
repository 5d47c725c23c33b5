//! What one line or plane can still do, to first order: the directions that it slides in, and the lines that it turns about.

use super::Analysis;
use super::motion::backdrop;
use crate::engine::position::null_space::{NullSpaceSamples, SPARE_SAMPLES};
use crate::engine::solve::Still;
use crate::model::geometry::{ObjectKind, Pose};
use crate::model::sketch::{ObjectId, Shape};
use crate::numeric::{Vec3, Watch};

/// In flexes of size one, a smaller speed is what damping has left.
const AT_REST: f64 = 1e-5;

#[derive(Default)]
pub struct Mobility {
    /// Unit vectors, square to each other.
    pub slides: Vec<Vec3>,
    pub turns: Vec<Turn>,
    /// The cluster that is taken to stand still, where there is no ground.
    pub against: Vec<ObjectId>,
}

#[derive(Clone, Copy)]
pub struct Turn {
    pub about: Shape,
    /// A line advances along that as it turns, like a screw.
    pub is_screw: bool,
}

/// An orthonormal basis of the velocities' `part`, each with the velocity that has it. What is left of them has none.
fn take_basis(velocities: &mut [Pose<f64>], part: fn(&Pose<f64>) -> Vec3) -> Vec<Pose<f64>> {
    let combined = |base: Pose<f64>, other: Pose<f64>, share: f64| Pose {
        anchor: base.anchor + other.anchor * share,
        axis: base.axis + other.axis * share,
        ..base
    };
    let mut basis = Vec::new();
    while let Some(&largest) = velocities.iter().max_by(|a, b| part(a).length().total_cmp(&part(b).length()))
        && part(&largest).length() > AT_REST
        && basis.len() < 2
    {
        let unit = combined(Pose::ZERO, largest, part(&largest).length().recip());
        velocities.iter_mut().for_each(|one| *one = combined(*one, unit, -part(one).dot(part(&unit))));
        basis.push(unit);
    }
    basis
}

impl Mobility {
    /// Of a sketch whose values are met.
    pub fn of(analysis: &Analysis, id: ObjectId, watch: &Watch) -> Self {
        let (sketch, system) = (&analysis.sketch, &analysis.solved.system);
        let against = backdrop(analysis, system, &[id]);
        let pins = Vec::from_iter(Still(&system.nodes_for(against)).pins(system));
        let held = system.with_relations([&system.relations[..], &pins].concat());
        let samples = NullSpaceSamples::new(&held, &sketch.poses(), SPARE_SAMPLES, watch);
        let (Pose { anchor, axis, .. }, mut velocities) = samples.velocities(system.node(id));
        let spins = take_basis(&mut velocities, |velocity| velocity.axis);
        let slides = Vec::from_iter(
            take_basis(&mut velocities, |velocity| velocity.anchor).into_iter().map(|slide| slide.anchor),
        );
        let turn = |Pose { anchor: mut shift, axis: tilt, .. }: Pose<f64>| {
            let direction = axis.cross(tilt).unit();
            // Its slides take up what they can: first any advance along the line that it turns about.
            match slides[..] {
                [slide] if slide.dot(direction).abs() > AT_REST.sqrt() => {
                    shift += slide * -(shift.dot(direction) / slide.dot(direction))
                }
                _ => slides.iter().for_each(|&slide| shift += slide * -shift.dot(slide)),
            }
            let at_rest =
                if sketch.kind(id) == ObjectKind::Plane { tilt * shift.dot(axis) } else { axis * -shift.dot(tilt) };
            let is_screw = shift.dot(direction).abs() > AT_REST.sqrt();
            Turn { about: Shape::Line { through: anchor + at_rest * samples.unit(), direction }, is_screw }
        };
        Self { turns: spins.into_iter().map(turn).collect(), slides, against: against.to_vec() }
    }

    /// The place that it turns about, if it does so both ways.
    pub fn pivot(&self, size: f64) -> Option<Vec3> {
        let [first, second] = self.turns[..] else { return None };
        let place = first.about.nearest_to(second.about);
        let do_meet = (second.about.foot(place) - place).length() < AT_REST.sqrt() * size;
        (do_meet && !first.is_screw && !second.is_screw).then_some(place)
    }
}
