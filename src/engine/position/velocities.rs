//! One moment of a motion, from which clusters are read: a set is rigid if the velocities are one displacement on it.

use super::branches::follow;
use crate::engine::equations::Node;
use crate::engine::solve::{Corrector, Part, Step, add_scaled, dot, step_between};
use crate::model::geometry::Pose;
use crate::model::sketch::ObjectId;
use crate::numeric::{Stream, Vec3};

/// The search for clusters takes 1e-7 for zero, so velocities are scaled until their errors are below that. These are
/// the fastest speeds for a flex at an ordinary position and at a special one, and for a chord.
const ORDINARY_SPEED: f64 = 100.0;
const SPECIAL_SPEED: f64 = 0.002;
const CHORD_SPEED: f64 = 1e-4;
/// In radians. A chord is off the tangent by the square of this, and by a double root's error over it.
const STRIDE: f64 = 0.005;
/// Far below what a flex that is stopped leaves at that stride, and above what values of nine digits do.
const LANDED: f64 = 1e-8;
/// In rows factorised.
const BUDGET: usize = 300_000;
/// A push that is mostly an infinitesimal flex may lead nowhere, though the branch goes on.
const TRIES: usize = 3;
/// A flex at this cosine to its chord is real as it is.
const SAME_DIRECTION: f64 = 1.0 - 1e-8;

/// Poses and velocities of some objects, in the sketch's units.
pub struct VelocitySample {
    pub objects: Vec<ObjectId>,
    pub poses: Vec<Pose<f64>>,
    pub velocities: Vec<Pose<f64>>,
}

impl VelocitySample {
    /// With no flex, the part is at rest.
    fn of_flex(part: &Part, poses: &[Pose<f64>], flex: Option<Step>, speed: f64) -> Self {
        let velocity = |node: Node| match &flex {
            Some(flex) => part.system.chart(node, poses).velocity(&flex[node].map(|amount| amount * speed)),
            None => Pose::ZERO,
        };
        let objects = || part.system.objects();
        Self {
            objects: objects().map(|node| part.system.id(node)).collect(),
            poses: objects().map(|node| poses[node].out_of_frame(part.center, part.unit)).collect(),
            velocities: objects().map(|node| velocity(node).out_of_frame(Vec3::ZERO, part.unit)).collect(),
        }
    }

    /// A random flex at these poses, whether or not it leads anywhere.
    pub fn of_first_order(part: &Part, poses: &[Pose<f64>], rng: &mut fastrand::Rng) -> Self {
        Self::of_flex(part, poses, Corrector::new(part).flex(poses, rng), SPECIAL_SPEED)
    }

    /// A random flex a step away from an ordinary position, where nothing is at rest only for the moment.
    pub fn of_ordinary(part: &Part, poses: &[Pose<f64>], rng: &mut fastrand::Rng) -> Self {
        let mut corrector = Corrector::new(part);
        let start = corrector.polish(poses).poses;
        let Some(flex) = corrector.flex(&start, rng) else { return Self::at_rest(part, &start) };
        let place = follow(part, &mut corrector, &start, &flex).unwrap_or(start);
        Self::of_flex(part, &place, corrector.flex(&place, rng), ORDINARY_SPEED)
    }

    pub fn at_rest(part: &Part, poses: &[Pose<f64>]) -> Self {
        Self::of_flex(part, poses, None, 0.0)
    }

    /// A random real motion on the branch through `start`, which may have flexes that are only infinitesimal. `None` if it could
    /// not be followed.
    pub fn of_branch(part: &Part, start: &[Pose<f64>], rng: &mut fastrand::Rng) -> Option<Self> {
        let mut corrector = Corrector::new(part).within(BUDGET);
        let mut step_off =
            |_| corrector.flex(start, rng).and_then(|flex| follow(part, &mut corrector, start, &flex).ok());
        let place = (0..TRIES).find_map(&mut step_off)?;
        let flex = corrector.flex(&place, rng)?;
        // The chord through a step each way has none of the infinitesimal part that the flex may have.
        let mut step_along = |direction: &Step, stride: f64| {
            Some(corrector.step_along(&place, direction, stride))
                .filter(|corrected| corrected.error < LANDED)
                .map(|corrected| corrected.poses)
        };
        let back = step_between(&part.system, &step_along(&flex, STRIDE)?, &place);
        let behind = step_along(&back, part.stride(&place, &back))?;
        let mut chord = step_between(&part.system, &behind, &place);
        add_scaled(&mut chord, &back, -1.0);
        let cosine = dot(&chord, &flex) / (dot(&chord, &chord) * dot(&flex, &flex)).sqrt();
        if cosine > SAME_DIRECTION {
            return Some(Self::of_flex(part, &place, Some(flex), SPECIAL_SPEED));
        }
        Some(Self::of_flex(part, &place, Some(corrector.allowed(&place, chord)?), CHORD_SPEED))
    }

    /// The nearby drawing that a perturbation gives, in the place of an ordinary one. What is rigid there is so at typical
    /// values, or else floats cannot see it move.
    pub fn of_perturbed(part: &Part, rng: &mut fastrand::Rng) -> Self {
        let incidences = part.system.incidences();
        let perturbed =
            super::perturb::perturbed(part, &part.drawn, &incidences, part.ids.len(), &mut Stream::Perturbation.rng());
        let poses = perturbed.as_ref().unwrap_or(&part.drawn);
        Self::of_flex(part, poses, Corrector::new(part).flex(poses, rng), ORDINARY_SPEED)
    }
}
