//! A basis of sparse rows that prefers the early ones, by Gaussian elimination of one row at a time in floats.
//!
//! Each row comes with its residual, so that it also says how long a step it adds to a correction.

use super::{Entry, SparseRows};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// Against a row's largest entry: what is dropped, so that rounding causes no fill.
const NEGLIGIBLE: f64 = 1e-8;
/// What must be left of an independent row, against the largest entry that it started with: this much of the share that must
/// survive cancelling.
const LEAST_REMAINDER: f64 = 0.1;
/// Against the largest entry that is left: what a pivot must reach.
const LEAST_PIVOT: f64 = 0.3;

/// Column j of block b is 4b + j.
type Column = usize;

/// Divided by its pivot, which it does not list. It has no entry in the column of an earlier pivot.
struct Reduced {
    pivot: Column,
    entries: Vec<(Column, f64)>,
    residual: f64,
}

#[derive(Clone, Copy, Default)]
struct Sum {
    value: f64,
    /// Of the terms' sizes, which tells how much has cancelled. It is zero for a column that is not in use.
    sizes: f64,
}

pub struct RowBasis {
    rows: Vec<Reduced>,
    row_of: Vec<Option<usize>>,
    /// For each column, about how many of the rows to come will meet it. The pivot is where that is least, after Markowitz.
    demand: Vec<usize>,
    sums: Vec<Sum>,
}

fn columns(row: &[Entry<f64>]) -> impl Iterator<Item = (Column, f64)> {
    let all = row.iter().flat_map(|entry| (4 * entry.block..).zip(entry.values));
    all.filter(|&(_, value)| value != 0.0)
}

impl RowBasis {
    /// An empty one, for some or all of these rows.
    pub fn for_rows(rows: &SparseRows<f64>) -> Self {
        let width = 4 * rows.widths.len();
        let mut demand = vec![0; width];
        (0..rows.count()).flat_map(|row| columns(rows.row(row))).for_each(|(column, _)| demand[column] += 1);
        Self { rows: Vec::new(), row_of: vec![None; width], demand, sums: vec![Sum::default(); width] }
    }

    pub fn rank(&self) -> usize {
        self.rows.len()
    }

    /// Takes back the latest rows.
    pub fn truncate(&mut self, rank: usize) {
        self.rows.drain(rank..).for_each(|row| self.row_of[row.pivot] = None);
    }

    /// What is left of a row and of its residual, less their parts along the basis.
    fn reduce(&mut self, row: &[Entry<f64>], mut residual: f64, size: f64) -> (Vec<(Column, Sum)>, f64) {
        let Self { rows, row_of, sums, .. } = self;
        let (mut free, mut waiting) = (Vec::new(), BinaryHeap::new());
        let mut add = |sums: &mut [Sum], waiting: &mut BinaryHeap<_>, (column, term): (Column, f64)| {
            if term.abs() <= NEGLIGIBLE * NEGLIGIBLE * size {
                return;
            }
            match row_of[column] {
                _ if sums[column].sizes > 0.0 => {}
                Some(index) => waiting.push(Reverse(index)),
                None => free.push(column),
            }
            sums[column].value += term;
            sums[column].sizes += term.abs();
        };
        columns(row).for_each(|entry| add(sums, &mut waiting, entry));
        while let Some(Reverse(index)) = waiting.pop() {
            let Sum { value, sizes } = std::mem::take(&mut sums[rows[index].pivot]);
            if value.abs() > NEGLIGIBLE * sizes.max(size * NEGLIGIBLE.sqrt()) {
                residual -= value * rows[index].residual;
                rows[index].entries.iter().for_each(|&(column, own)| add(sums, &mut waiting, (column, -value * own)));
            }
        }
        (free.into_iter().map(|column| (column, std::mem::take(&mut sums[column]))).collect(), residual)
    }

    /// Takes the row in if it is independent, and then gives the step that its residual needs. An entry of which less than
    /// `least_share` survives cancelling does not count. With `home`, the pivot is sought in that block first.
    pub fn insert(&mut self, row: &[Entry<f64>], residual: f64, least_share: f64, home: Option<usize>) -> Option<f64> {
        let size = columns(row).fold(0.0, |most, (_, value)| value.abs().max(most));
        let (left, residual) = self.reduce(row, residual, size);
        left.iter().for_each(|&(column, _)| self.demand[column] = self.demand[column].saturating_sub(1));
        let counts = |(_, sum): &&(Column, Sum)| sum.value.abs() > least_share * sum.sizes.max(LEAST_REMAINDER * size);
        let sound = || left.iter().filter(counts).map(|&(column, sum)| (column, sum.value));
        let by_size = |a: &(Column, f64), b: &(Column, f64)| a.1.abs().total_cmp(&b.1.abs());
        let largest = sound().max_by(by_size)?.1.abs();
        let at_home = sound().filter(|(column, _)| Some(column / 4) == home).max_by(by_size);
        let strong = sound().filter(|(_, value)| value.abs() >= LEAST_PIVOT * largest);
        let (pivot, divisor) = at_home.or_else(|| strong.min_by_key(|&(column, _)| self.demand[column]))?;
        let others = left
            .iter()
            .filter(|(column, sum)| *column != pivot && sum.value.abs() > NEGLIGIBLE * largest.max(sum.sizes));
        let entries = Vec::from_iter(others.map(|&(column, sum)| (column, sum.value / divisor)));
        entries
            .iter()
            .for_each(|&(column, _)| self.demand[column] = self.demand[column].saturating_add(self.demand[pivot]));
        self.row_of[pivot] = Some(self.rows.len());
        self.rows.push(Reduced { pivot, entries, residual: residual / divisor });
        Some(residual.abs() / sound().map(|(_, value)| value * value).sum::<f64>().sqrt())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use nalgebra::DMatrix;

    #[test]
    fn a_row_is_taken_if_it_raises_the_rank_of_those_before_it() {
        for seed in 0..300 {
            let mut rng = crate::numeric::seeded(seed);
            let blocks = rng.usize(1..12);
            let mut rows = SparseRows::new(vec![2; blocks]);
            for _ in 0..3 * blocks {
                let mut entry = || Entry {
                    block: rng.usize(..blocks),
                    values: [rng.i8(-2..=2), rng.i8(-1..=1), 0, 0].map(f64::from),
                };
                rows.push([entry(), entry()]);
            }
            let mut basis = RowBasis::for_rows(&rows);
            for row in 0..rows.count() {
                basis.insert(rows.row(row), 0.0, 1e-7, None);
                let dense =
                    DMatrix::from_fn(row + 1, 2 * blocks, |row, column| rows.on_block(row, column / 2)[column % 2]);
                assert_eq!(basis.rank(), dense.rank(1e-9), "seed {seed}, row {row}");
            }
        }
    }

    #[test]
    fn the_step_is_the_distance_to_where_the_row_holds_too() {
        let mut rows = SparseRows::new(vec![2]);
        [[1.0, 0.0, 0.0, 0.0], [1.0, 0.1, 0.0, 0.0]]
            .into_iter()
            .for_each(|values| rows.push([Entry { block: 0, values }]));
        let mut basis = RowBasis::for_rows(&rows);
        assert_eq!(basis.insert(rows.row(0), 1.0, 1e-7, None), Some(1.0));
        assert_eq!(basis.insert(rows.row(1), 1.5, 1e-7, None), Some(5.0));
    }
}
