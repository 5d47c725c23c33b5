//! Incremental Gauss-Jordan elimination of the Jacobian, recorded row by row.
//!
//! Residues modulo a prime mean nothing to a reader, so this runs on a floating-point witness.

use crate::engine::equations::System;
use crate::model::geometry::Pose;
use crate::model::sketch::{ConstraintId, ObjectId};
use crate::numeric::{Field, Watch, Wide};

pub struct Elimination {
    /// The object of each column.
    pub columns: Vec<ObjectId>,
    pub steps: Vec<EliminationStep>,
}

pub struct EliminationStep {
    pub constraint: ConstraintId,
    /// The new row as the Jacobian has it.
    pub given: Vec<f64>,
    /// The reduced rows after this step, each with its pivot column.
    pub rows: Vec<(usize, Vec<f64>)>,
    pub vanished: bool,
}

/// A pivot is at least this share of its row's largest entry.
const SAFE_PIVOT: f64 = 0.2;

fn narrowed(row: &[Wide]) -> Vec<f64> {
    row.iter().map(|value| if value.negligible() { 0.0 } else { value.narrow() }).collect()
}

fn subtract(row: &mut [Wide], (pivot, other): &(usize, Vec<Wide>)) {
    let factor = row[*pivot];
    for (value, &take) in row.iter_mut().zip(other) {
        *value = *value - take * factor;
    }
}

pub fn eliminate(system: &System, drawing: &[Pose<f64>], watch: &Watch) -> Elimination {
    let jacobian = system.jacobian(
        &super::numeric::typical(system, &[&system.relations[..], &system.assumed].concat(), drawing, 0, watch).poses,
    );
    let freedoms: Vec<_> =
        system.objects().flat_map(|id| (0..system.width(id)).map(move |freedom| (id, freedom))).collect();
    let mut rows: Vec<(usize, Vec<Wide>)> = Vec::new();
    let step = |(index, owner): (usize, usize)| {
        let given: Vec<Wide> =
            freedoms.iter().map(|&(id, freedom)| jacobian.on_block(index, id.index())[freedom]).collect();
        let mut row = given.clone();
        for other in &rows {
            subtract(&mut row, other);
        }
        let largest = row.iter().map(|value| value.magnitude()).fold(0.0, f64::max);
        // The first column that is a safe pivot keeps the staircase that the textbooks show.
        let pivot = row.iter().position(|value| !value.negligible() && value.magnitude() > SAFE_PIVOT * largest);
        if let Some(pivot) = pivot {
            let reduced = (pivot, row.iter().map(|&value| value * row[pivot].inverse()).collect());
            for (_, other) in &mut rows {
                subtract(other, &reduced);
            }
            rows.push(reduced);
        }
        EliminationStep {
            constraint: system.relations[owner].constraint,
            given: narrowed(&given),
            rows: rows.iter().map(|(pivot, row)| (*pivot, narrowed(row))).collect(),
            vanished: pivot.is_none(),
        }
    };
    let steps = system.row_owners(&system.relations).into_iter().enumerate().map(step).collect();
    Elimination { columns: freedoms.iter().map(|&(node, _)| system.id(node)).collect(), steps }
}
