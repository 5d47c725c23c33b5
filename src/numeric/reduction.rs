//! Sparse Gaussian elimination, for as long as it is cheap and well conditioned. What is left goes to a factorisation.
//!
//! The next pivot is in the column with the fewest rows, and in the shortest of those, after Markowitz. That takes a
//! chain or a ring apart with far less fill than its normal equations have.

use super::sparse::scattered;
use super::{Elimination, Entry, Field, Kernels, SparseRows, empty_lists};
use smallvec::SmallVec;
use std::collections::VecDeque;

/// A column with more rows, or with more entries in those, is left to the factorisation's dense panels.
const MOST_ROWS: usize = 16;
const MOST_ENTRIES: usize = 100;
/// In floats, the square of the most by which the eliminations may magnify a flex, and likewise a stress.
const MOST_GROWTH: f64 = 1e4;

/// Column j of block b is 4b + j.
type Column = usize;

struct Row<F> {
    /// A pivot's row stays as it was at its turn, but for the pivot itself.
    entries: Vec<(Column, F)>,
    is_pivot: bool,
    /// Squared, by how much a force in it is magnified in the pivots' rows.
    growth: f64,
}

struct Pivot<F> {
    row: usize,
    column: Column,
    value: F,
    /// Zero if it was not needed.
    inverse: F,
}

/// `factor` times the row `taken` was added to the row `target`.
struct Update<F> {
    target: u32,
    taken: u32,
    factor: F,
}

struct Reduction<F> {
    rows: Vec<Row<F>>,
    /// By column: how many rows have it and are no pivot's, and a list with those among others.
    counts: Vec<usize>,
    rows_of: Vec<SmallVec<[u32; 6]>>,
    /// Squared, by how much a speed in each column is magnified in the pivots' columns.
    growths: Vec<f64>,
    /// By column, its index in the last pivot's row that had it.
    places: Vec<usize>,
    pivots: Vec<Pivot<F>>,
    updates: Vec<Update<F>>,
}

impl<F: Field> Row<F> {
    #[inline(always)]
    fn find(&self, column: Column) -> Option<usize> {
        self.entries.iter().position(|entry| entry.0 == column)
    }

    fn size_at(&self, column: Column) -> f64 {
        self.find(column).map_or(0.0, |index| self.entries[index].1.magnitude())
    }
}

impl<F: Field> Reduction<F> {
    fn new(matrix: &SparseRows<F>) -> Self {
        let mut rows_of: Vec<SmallVec<[u32; 6]>> = empty_lists(4 * matrix.widths.len());
        let scalars = |row: usize| {
            let mut entries = Vec::with_capacity(3 * matrix.row(row).len());
            for Entry { block, values } in matrix.row(row) {
                for (column, &value) in (4 * block..).zip(values).filter(|&(_, &value)| value != F::ZERO) {
                    entries.push((column, value));
                    rows_of[column].push(row as u32);
                }
            }
            Row { entries, is_pivot: false, growth: 1.0 }
        };
        let rows = (0..matrix.count()).map(scalars).collect();
        let (counts, growths) = (rows_of.iter().map(SmallVec::len).collect(), vec![1.0; rows_of.len()]);
        Self { rows, counts, places: vec![0; rows_of.len()], rows_of, growths, pivots: Vec::new(), updates: Vec::new() }
    }

    fn run(&mut self) {
        // By their number of rows. A column is listed again whenever a pivot's row has had it.
        let mut waiting: [VecDeque<Column>; MOST_ROWS + 1] = Default::default();
        let mut listed_at = vec![0; self.counts.len()];
        let mut changed: Vec<Column> = (0..self.counts.len()).collect();
        loop {
            for column in changed.drain(..) {
                let count = self.counts[column];
                if std::mem::replace(&mut listed_at[column], count) != count && count <= MOST_ROWS {
                    waiting[count].push_back(column);
                }
            }
            let next = |count: usize| Some((count, waiting[count].pop_front()?));
            let Some((count, column)) = (1..=MOST_ROWS).find_map(next) else { return };
            if listed_at[column] == count {
                listed_at[column] = 0;
                if let Some(row) = self.pivot_row(column) {
                    self.eliminate(row, column);
                    changed.extend(self.rows[row].entries.iter().map(|entry| entry.0));
                }
            }
        }
    }

    /// The shortest that is stable, if the column is cheap. It leaves the column's list with its own rows alone.
    fn pivot_row(&mut self, column: Column) -> Option<usize> {
        let (rows, list) = (&self.rows, &mut self.rows_of[column]);
        list.retain(|row| !rows[*row as usize].is_pivot && rows[*row as usize].find(column).is_some());
        list.sort_unstable_by_key(|&row| (rows[row as usize].entries.len(), row));
        list.dedup();
        let own = || list.iter().map(|&row| (row as usize, &rows[row as usize]));
        let largest = if F::EXACT { 0.0 } else { own().map(|(_, row)| row.size_at(column)).fold(0.0, f64::max) };
        let is_stable = |row: &Row<F>| {
            let pivot = row.size_at(column);
            let is_modest = |growth: f64, size: f64| growth * (size / pivot).powi(2) <= MOST_GROWTH;
            !F::given(pivot).negligible()
                && is_modest(row.growth, largest)
                && row.entries.iter().all(|entry| is_modest(self.growths[column], entry.1.magnitude()))
        };
        let is_cheap = list.len() == 1 || own().map(|(_, row)| row.entries.len()).sum::<usize>() <= MOST_ENTRIES;
        own().take_while(|_| is_cheap).find(|(_, row)| F::EXACT || is_stable(row)).map(|(index, _)| index)
    }

    fn eliminate(&mut self, row: usize, column: Column) {
        let Self { rows, counts, rows_of, growths, places, .. } = self;
        let take_out = |row: &mut Row<F>| row.find(column).map_or(F::ZERO, |index| row.entries.swap_remove(index).1);
        let value = take_out(&mut rows[row]);
        let (own, growth) = (std::mem::take(&mut rows[row].entries), rows[row].growth);
        for (index, &(other, beside)) in own.iter().enumerate() {
            places[other] = index;
            counts[other] -= 1;
            if !F::EXACT {
                growths[other] += growths[column] * (beside.magnitude() / value.magnitude()).powi(2);
            }
        }
        let targets = std::mem::take(&mut rows_of[column]);
        let inverse = if targets.len() > 1 { value.inverse() } else { F::ZERO };
        // For each of the pivot row's columns, the last target that had it too.
        let mut shared_with = SmallVec::<[u32; 32]>::from_elem(u32::MAX, own.len());
        for &index in targets.iter().filter(|&&target| target as usize != row) {
            let target = &mut rows[index as usize];
            let factor = -take_out(target) * inverse;
            target.entries.retain_mut(|(other, sum)| {
                let Some(&(_, value)) = own.get(places[*other]).filter(|entry| entry.0 == *other) else { return true };
                (shared_with[places[*other]], *sum) = (index, *sum + factor * value);
                counts[*other] -= usize::from(*sum == F::ZERO);
                *sum != F::ZERO
            });
            for (&(other, value), _) in own.iter().zip(&shared_with).filter(|&(_, &last)| last != index) {
                target.entries.push((other, factor * value));
                rows_of[other].push(index);
                counts[other] += 1;
            }
            target.growth += if F::EXACT { 0.0 } else { growth * factor.magnitude().powi(2) };
            self.updates.push(Update { target: index, taken: row as u32, factor });
        }
        rows[row] = Row { entries: own, is_pivot: true, growth };
        self.pivots.push(Pivot { row, column, value, inverse });
    }

    /// Completes a flex of the rows that are left.
    fn spread(&self, speeds: &mut [F]) {
        for &Pivot { row, column, value, inverse } in self.pivots.iter().rev() {
            let strain =
                self.rows[row].entries.iter().fold(F::ZERO, |sum, &(other, slope)| sum + slope * speeds[other]);
            speeds[column] = -strain * if inverse == F::ZERO && strain != F::ZERO { value.inverse() } else { inverse };
        }
    }

    /// Likewise a stress.
    fn bear(&self, stress: &mut [F]) {
        for &Update { target, taken, factor } in self.updates.iter().rev() {
            stress[taken as usize] = stress[taken as usize] + factor * stress[target as usize];
        }
    }
}

impl<F: Field> Elimination<'_, F> {
    /// `of_rest` finds the kernels of what the eliminations leave.
    pub(super) fn by_reduction(
        &mut self,
        rows: &SparseRows<F>,
        of_rest: impl FnOnce(&mut Self, &SparseRows<F>) -> Kernels<F>,
    ) -> Kernels<F> {
        if rows.count() == 0 {
            return of_rest(self, rows);
        }
        let mut reduction = Reduction::new(rows);
        reduction.run();
        let left: Vec<usize> = (0..rows.count()).filter(|&row| !reduction.rows[row].is_pivot).collect();
        let mut rest = SparseRows::new(rows.widths.clone());
        for &row in &left {
            rest.push(reduction.rows[row].entries.iter().map(|&(column, value)| Entry {
                block: column / 4,
                values: [0, 1, 2, 3].map(|index| if index == column % 4 { value } else { F::ZERO }),
            }));
        }
        let flex_below_rank = self.flex_below_rank;
        self.flex_below_rank = flex_below_rank.saturating_sub(reduction.pivots.len());
        let mut kernels = of_rest(self, &rest);
        kernels.rank += reduction.pivots.len();
        if kernels.rank < flex_below_rank {
            reduction.spread(kernels.flex.as_flattened_mut());
        }
        for stress in &mut kernels.stresses {
            *stress = scattered(stress, &left, rows.count());
            reduction.bear(stress);
        }
        kernels
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numeric::{Factorable, Fp, Ring, Wide, reduce_rows, seeded};
    use crate::testing::{WATCH, seeds};

    /// Small whole numbers, so that the rank is the same in every field. Rows reach up to `reach` blocks, and some are
    /// sums of two others.
    fn matrix<F: Field>(seed: u64, reach: usize) -> SparseRows<F> {
        let mut rng = seeded(seed);
        let number =
            |count: i8| (0..count.abs()).fold(F::ZERO, |sum, _| if count < 0 { sum - F::ONE } else { sum + F::ONE });
        let widths: Vec<u8> = (0..rng.usize(2..30)).map(|_| rng.u8(1..=4)).collect();
        let mut rows = SparseRows::new(widths.clone());
        for count in 0..rng.usize(1..3 * widths.len()) {
            let entries: Vec<Entry<F>> = if count > 0 && rng.u8(..5) == 0 {
                [rows.row(rng.usize(..count)), rows.row(rng.usize(..count))].concat()
            } else {
                let blocks = Vec::from_iter((0..rng.usize(1..=reach)).map(|_| rng.usize(..widths.len())));
                let mut value = |is_used: bool| if is_used { number(rng.i8(-2..=2)) } else { F::ZERO };
                let entry = |block: usize| Entry { block, values: [0, 1, 2, 3].map(|at| value(at < widths[block])) };
                blocks.into_iter().map(entry).collect()
            };
            rows.push(entries);
        }
        rows
    }

    /// The rank, and which columns move and which rows bear a stress.
    fn checked<F: Factorable>(rows: &SparseRows<F>) -> (usize, Vec<bool>, Vec<bool>) {
        let Kernels { rank, flex, stresses } = Elimination { stresses: 1, ..Elimination::new(&WATCH) }.kernels(rows);
        assert!((0..rows.count()).all(|row| rows.row_times(row, &flex).negligible()));
        let stress = stresses.concat();
        assert!(rows.combine(stress.iter().copied()).as_flattened().iter().all(|load| load.negligible()));
        let support = |values: &[F]| values.iter().map(|value| !value.negligible()).collect();
        (rank, support(flex.as_flattened()), support(&stress))
    }

    #[test]
    fn both_fields_agree_with_dense_elimination_whether_all_or_few_pivots_are_cheap() {
        let mut endings = [0; 2];
        for seed in 0..200 * seeds() {
            let reach = [2, 3, 12][seed as usize % 3];
            let rows = matrix::<Fp>(seed, reach);
            let dense = |row| (0..rows.widths.len()).flat_map(|block| rows.on_block(row, block)).collect();
            let exact = checked(&rows);
            assert_eq!(exact.0, reduce_rows(&mut (0..rows.count()).map(dense).collect()).len(), "seed {seed}");
            assert_eq!(checked(&matrix::<Wide>(seed, reach)), exact, "seed {seed}");
            let mut reduction = Reduction::new(&rows);
            reduction.run();
            endings[usize::from(reduction.pivots.len() < exact.0)] += 1;
        }
        assert!(endings.iter().all(|&count| count > 20), "{endings:?}");
    }

    /// Each speed is three times the last, plus a free one. Solved for the wrong ones, they would grow to 3^300.
    #[test]
    fn a_long_chain_does_not_magnify_its_flex() {
        let mut rows = SparseRows::new(vec![2; 301]);
        let entry = |block, [x, y]: [f64; 2]| Entry { block, values: [x, y, 0.0, 0.0].map(Wide::given) };
        for link in 0..300 {
            rows.push([entry(link, [3.0, 0.0]), entry(link + 1, [-1.0, 1.0])]);
        }
        let kernels = Elimination::new(&WATCH).kernels(&rows);
        assert_eq!(kernels.rank, 300);
        assert!(kernels.flex.iter().all(|speeds| (1e-6..1e4).contains(&speeds[1].magnitude())));
    }
}
