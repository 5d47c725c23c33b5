//! Gauss-Jordan elimination on dense rows.

use super::Field;

/// Brings `rows` to reduced echelon form, drops those that vanish, and gives each one's pivot column.
/// Pivots are taken from the last column backwards.
pub fn reduce_rows<F: Field>(rows: &mut Vec<Vec<F>>) -> Vec<usize> {
    let mut pivots = Vec::new();
    for column in (0..rows.first().map_or(0, Vec::len)).rev() {
        let done = pivots.len();
        let size = |row: usize| rows[row][column].magnitude();
        let best = (done..rows.len()).max_by(|&a, &b| size(a).total_cmp(&size(b)));
        let Some(best) = best.filter(|&row| size(row) > F::LEAST_PIVOT) else { continue };
        rows.swap(done, best);
        let scale = rows[done][column].inverse();
        let pivot: Vec<F> = rows[done].iter().map(|&value| value * scale).collect();
        for row in rows.iter_mut() {
            let factor = row[column];
            if factor != F::ZERO {
                for (value, &take) in row.iter_mut().zip(&pivot) {
                    *value = *value - take * factor;
                }
            }
        }
        rows[done] = pivot;
        pivots.push(column);
    }
    rows.truncate(pivots.len());
    pivots
}
