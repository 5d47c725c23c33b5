//! The forces of a self-stress in the drawing.

use super::Part;
use super::part::extent;
use super::proportions::NEGLIGIBLE;
use crate::engine::equations::{Relation, System};
use crate::model::geometry::Pose;
use crate::model::law::Law;
use crate::model::sketch::ConstraintId;
use crate::numeric::Stream;
use crate::numeric::Watch;

/// The force in each bar among `relations`, tension positive and the largest of size one. Empty if they hold no
/// self-stress as drawn.
pub fn bar_forces(
    system: &System,
    relations: &[Relation],
    poses: &[Pose<f64>],
    watch: &Watch,
) -> Vec<(ConstraintId, f64)> {
    let part = Part::new(system, relations, poses, extent(poses), watch);
    let rows = part.system.jacobian(&part.drawn);
    let stress = part.damped(&rows).random_stress(&rows, &mut Stream::Load.rng());
    let owners = system.row_owners(relations).into_iter().map(|owner| relations[owner]);
    let bars = owners.zip(stress).filter(|(relation, _)| matches!(relation.law, Law::PointDistance(_)));
    let forces: Vec<(ConstraintId, f64)> = bars.map(|(relation, force)| (relation.constraint, force)).collect();
    let largest = forces.iter().map(|(_, force)| force.abs()).fold(0.0, f64::max);
    // A self-stress has no sign of its own: put the last bar in tension, as if it had been tightened.
    let scale = largest.copysign(forces.last().map_or(1.0, |&(_, force)| force));
    if largest < NEGLIGIBLE { Vec::new() } else { forces.into_iter().map(|(id, force)| (id, force / scale)).collect() }
}
