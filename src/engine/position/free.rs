//! The freedoms of a part that need no search.

use super::scaled_rows;
use crate::engine::solve::{Coordinate, Part};
use crate::model::geometry::Pose;
use crate::numeric::{Echelon, Field, MARGIN};

/// Peeling takes first the joints that are about 20 degrees clear of flat. With the free coordinates frozen, a flatter
/// one is a lever, by which a flex that is stopped seems to go a long way.
const WELL_BENT: f64 = 3e-7;

/// Coordinates that are free whatever else holds: those that peeling leaves an object, and as many of the others as
/// keep a floating part from being displaced.
pub fn surely_free(part: &Part, poses: &[Pose<f64>]) -> Vec<Coordinate> {
    let system = &part.system;
    let mut rows = scaled_rows(part, poses);
    let mut spans: Vec<_> = system.objects().map(|node| Some(Echelon::new(system.dof(node)))).collect();
    for margin in [WELL_BENT, MARGIN] {
        let peeling = rows.peel(margin);
        for (block, peeled) in &peeling.steps {
            let Some(span) = &mut spans[*block] else { continue };
            for &row in peeled {
                span.insert(Echelon::row(&rows.on_block(row as usize, *block), 0.0));
            }
        }
        rows = rows.select(&peeling.core);
    }
    for entry in (0..rows.count()).flat_map(|row| rows.row(row)) {
        spans[entry.block] = None;
    }
    let mut free = Vec::new();
    let mut fields = Vec::new();
    let is_anchored = system.is_anchored();
    for (node, span) in system.objects().zip(&spans) {
        let chart = system.chart(node, poses);
        let field = |freedom| {
            (Coordinate { node, freedom }, chart.displacement_row(system.dimension, &poses[node], freedom, 0.0))
        };
        match span {
            Some(span) => free.extend(span.free_unknowns().map(|freedom| Coordinate { node, freedom })),
            None if is_anchored => {}
            None => fields.extend((0..chart.dof).map(field)),
        }
    }
    // Gram-Schmidt, taking the coordinate that the remaining displacements move most.
    let size = |field: &[f64; 7]| f64::dot(field, field).sqrt();
    while let Some(&(coordinate, taken)) = fields.iter().max_by(|a, b| size(&a.1).total_cmp(&size(&b.1))) {
        if size(&taken) < MARGIN {
            break;
        }
        free.push(coordinate);
        for (_, field) in &mut fields {
            let along = f64::dot(field, &taken) / size(&taken).powi(2);
            *field = std::array::from_fn(|index| field[index] - along * taken[index]);
        }
    }
    free
}
