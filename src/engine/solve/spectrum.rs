//! The singular values of a drawing's Jacobian.

use super::Part;
use crate::engine::equations::System;
use crate::model::geometry::Pose;
use crate::numeric::Watch;

/// The Jacobian's singular values in units of the drawing, smallest first. It is dense work, for small sketches.
pub fn singular_values(system: &System, poses: &[Pose<f64>], watch: &Watch) -> Vec<f64> {
    let part = Part::whole(system, poses, watch);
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
