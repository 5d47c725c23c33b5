//! Whether the solved position has a lower rank than the positions around it.
//!
//! No threshold on singular values can tell a special position from a long truss. But a nudge that keeps the
//! incidences changes an ill-conditioned determinant by little, and a singular one by orders of magnitude.

use super::Part;
use super::part::extent;
use crate::algebra::{Ldl, MARGIN, Stream};
use crate::equations::{Relation, System};
use crate::geometry::Pose;

/// Stands in for the pivots that vanish, so that the determinant has a logarithm.
const DAMPING: f64 = 1e-12;
/// The growth of the determinant's logarithm, under a nudge, that marks a singular position.
const DECISIVE_GAIN: f64 = 7.0;
/// A core of up to this many rows gets every nudge, whatever the first one gained.
const CHEAP_CORE: usize = 200;
const NUDGES: usize = 3;
/// The nudge, as a share of the distance to a neighbour, for a core of up to `QUIET_CORE` rows. Every row adds a
/// little noise to the gain, so a larger core gets less.
const NUDGE: f64 = 3e-3;
const QUIET_CORE: f64 = 1000.0;

pub fn is_singular(system: &System, relations: &[Relation], poses: &[Pose<f64>]) -> bool {
    let size = extent(poses);
    system
        .connected_parts(relations, false)
        .iter()
        .any(|relations| gains_rank(&Part::new(system, relations, poses, size)))
}

fn gains_rank(part: &Part) -> bool {
    let all = part.system.jacobian(&part.drawn);
    let core = all.peel(MARGIN).core;
    if core.is_empty() {
        return false;
    }
    let rows = all.select(&core);
    let mut ldl = Ldl::for_pattern(&rows);
    ldl.factor(&rows, |_| 1.0, |_, _| DAMPING);
    let log_determinant = ldl.log_determinant();
    let incidences = part.system.incidences();
    let mut rng = Stream::Nudge.rng();
    let amplitude = NUDGE * (QUIET_CORE / core.len() as f64).sqrt().min(1.0);
    for _ in 0..NUDGES {
        let mut nudged = part.jolted(&part.drawn, amplitude, &mut rng);
        if !part.project(&incidences, &mut nudged) {
            continue;
        }
        ldl.factor(&part.system.jacobian(&nudged).select(&core), |_| 1.0, |_, _| DAMPING);
        let gain = ldl.log_determinant() - log_determinant;
        // An unlucky nudge runs nearly along the special positions. A large core gets another only after some gain.
        if gain >= DECISIVE_GAIN || gain < 1.0 && core.len() > CHEAP_CORE {
            return gain >= DECISIVE_GAIN;
        }
    }
    false
}

/// The Jacobian's singular values in units of the drawing, smallest first. It is dense work, for small sketches.
#[cfg(feature = "gui")]
pub fn singular_values(system: &System, poses: &[Pose<f64>]) -> Vec<f64> {
    let part = Part::whole(system, poses);
    let rows = part.system.jacobian(&part.drawn);
    let freedoms: Vec<_> =
        system.objects().flat_map(|id| (0..system.width(id)).map(move |freedom| (id, freedom))).collect();
    if rows.count() == 0 {
        return Vec::new();
    }
    let entry = |row, column: usize| rows.on_block(row, freedoms[column].0.index())[freedoms[column].1];
    let precision = 1e-14;
    let most_iterations = 10_000;
    let decomposition = nalgebra::DMatrix::from_fn(rows.count(), freedoms.len(), entry).try_svd(
        false,
        false,
        precision,
        most_iterations,
    );
    decomposition.map_or_else(Vec::new, |svd| svd.singular_values.iter().rev().copied().collect())
}
