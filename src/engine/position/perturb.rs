//! A drawing next to the given one, with the same incidences and none of its coincidences.

use crate::engine::equations::Relation;
use crate::engine::solve::Part;
use crate::model::geometry::Pose;

/// As a share of the local size, for up to `QUIET_ROWS` rows. Every row adds a little noise to what is compared, so
/// a larger part gets less.
const PERTURBATION: f64 = 3e-3;
const QUIET_ROWS: f64 = 1000.0;

/// `None` if the incidences could not be met again.
pub fn perturbed(
    part: &Part,
    poses: &[Pose<f64>],
    incidences: &[Relation],
    rows: usize,
    rng: &mut fastrand::Rng,
) -> Option<Vec<Pose<f64>>> {
    // A fixed radius is a value like any other.
    let mut loosened = std::borrow::Cow::Borrowed(part);
    if part.system.kinds().any(|kind| kind.is_circle()) {
        loosened.to_mut().system.free_every_radius();
    }
    let mut perturbed = loosened.perturbed(poses, PERTURBATION * (QUIET_ROWS / rows as f64).sqrt().min(1.0), rng);
    loosened.project(incidences, &mut perturbed).then_some(perturbed)
}
