//! Sparse rows over blocks of at most four columns, and the peeling that precedes a factorisation.

use super::{Field, empty_lists};
use smallvec::SmallVec;

#[derive(Clone, Copy, Debug)]
pub struct Entry<F> {
    pub block: usize,
    /// Zero beyond the block's width.
    pub values: [F; 4],
}

impl<F: Field> Entry<F> {
    #[inline]
    pub fn add_to(&self, sum: &mut [F; 4], factor: F) {
        for (total, &value) in sum.iter_mut().zip(&self.values) {
            *total = *total + value * factor;
        }
    }
}

#[derive(Clone)]
pub struct SparseRows<F> {
    pub widths: Vec<u8>,
    starts: Vec<u32>,
    entries: Vec<Entry<F>>,
}

/// Which blocks each row of a matrix touches.
#[derive(PartialEq, Eq, Hash)]
pub struct Structure {
    widths: Vec<u8>,
    starts: Vec<u32>,
    blocks: Vec<u32>,
}

/// Blocks whose rows are independent on that block alone, taken away one after another. Each such row adds one to
/// the rank and is in no dependency, so only the core that remains needs factorising.
pub struct Peeling {
    pub steps: Vec<(usize, SmallVec<[u32; 4]>)>,
    pub core: Vec<usize>,
}

/// The values of some rows, among zeros for all the others.
pub fn scattered<F: Field>(values: &[F], places: &[usize], length: usize) -> Vec<F> {
    let mut all = vec![F::ZERO; length];
    for (&value, &place) in values.iter().zip(places) {
        all[place] = value;
    }
    all
}

impl<F: Field> SparseRows<F> {
    pub fn new(widths: Vec<u8>) -> Self {
        Self { widths, starts: vec![0], entries: Vec::new() }
    }

    pub fn structure(&self) -> Structure {
        let blocks = self.entries.iter().map(|entry| entry.block as u32).collect();
        Structure { widths: self.widths.clone(), starts: self.starts.clone(), blocks }
    }

    /// Room for so many more rows of two entries.
    pub fn reserve(&mut self, rows: usize) {
        self.starts.reserve(rows);
        self.entries.reserve(2 * rows);
    }

    pub fn clear(&mut self) {
        self.starts.truncate(1);
        self.entries.clear();
    }

    /// Adds a row. Entries of one block are summed, and blocks without columns are left out.
    #[inline(always)]
    pub fn push(&mut self, entries: impl IntoIterator<Item = Entry<F>>) {
        for entry in entries {
            self.add_entry(entry);
        }
        self.end_row();
    }

    /// The same, an entry at a time.
    #[inline(always)]
    pub fn add_entry(&mut self, entry: Entry<F>) {
        let start = self.starts[self.count()] as usize;
        match self.entries[start..].iter_mut().find(|other| other.block == entry.block) {
            Some(other) => entry.add_to(&mut other.values, F::ONE),
            None if self.widths[entry.block] > 0 => self.entries.push(entry),
            None => {}
        }
    }

    #[inline(always)]
    pub fn end_row(&mut self) {
        self.starts.push(self.entries.len() as u32);
    }

    pub fn columns(&self) -> usize {
        self.widths.iter().map(|&width| usize::from(width)).sum()
    }

    pub fn count(&self) -> usize {
        self.starts.len() - 1
    }

    #[inline]
    pub fn row(&self, row: usize) -> &[Entry<F>] {
        &self.entries[self.starts[row] as usize..self.starts[row + 1] as usize]
    }

    pub fn select(&self, rows: &[usize]) -> Self {
        let mut selected = Self::new(self.widths.clone());
        selected.reserve(rows.len());
        for &row in rows {
            self.row(row).iter().for_each(|&entry| selected.entries.push(entry));
            selected.starts.push(selected.entries.len() as u32);
        }
        selected
    }

    pub fn map<G>(&self, convert: impl Fn(F) -> G) -> SparseRows<G> {
        let entry = |entry: &Entry<F>| Entry { block: entry.block, values: entry.values.map(&convert) };
        SparseRows {
            widths: self.widths.clone(),
            starts: self.starts.clone(),
            entries: self.entries.iter().map(entry).collect(),
        }
    }

    /// Adds the row that holds one column still.
    pub fn push_unit(&mut self, block: usize, column: usize) {
        self.push([Entry {
            block,
            values: std::array::from_fn(|index| if index == column { F::ONE } else { F::ZERO }),
        }]);
    }

    /// A vector with a random entry in each column.
    pub fn random_vector(&self, rng: &mut fastrand::Rng) -> Vec<[F; 4]> {
        let block =
            |&width: &u8| std::array::from_fn(|column| if column < width as usize { F::random(rng) } else { F::ZERO });
        self.widths.iter().map(block).collect()
    }

    pub fn zero_vector(&self) -> Vec<[F; 4]> {
        vec![[F::ZERO; 4]; self.widths.len()]
    }

    #[inline]
    pub fn row_times(&self, row: usize, x: &[[F; 4]]) -> F {
        self.row(row).iter().fold(F::ZERO, |sum, entry| sum + F::dot(&entry.values, &x[entry.block]))
    }

    #[inline]
    pub fn largest(&self, row: usize) -> f64 {
        // A plain comparison is several times as fast as `max`, which looks out for NaN.
        let larger = |a: f64, b: f64| if b > a { b } else { a };
        let largest_of = |[a, b, c, d]: [f64; 4]| larger(larger(a, b), larger(c, d));
        self.row(row).iter().map(|entry| largest_of(entry.values.map(F::magnitude))).fold(0.0, larger)
    }

    pub fn multiply(&mut self, row: usize, factor: F) {
        for entry in &mut self.entries[self.starts[row] as usize..self.starts[row + 1] as usize] {
            entry.values = entry.values.map(|value| value * factor);
        }
    }

    /// The sum of the rows, each times its factor.
    pub fn combine(&self, factors: impl IntoIterator<Item = F>) -> Vec<[F; 4]> {
        self.combine_in(Vec::new(), factors)
    }

    /// The same, in the room of a vector that is no longer needed.
    #[inline]
    pub fn combine_in(&self, mut sum: Vec<[F; 4]>, factors: impl IntoIterator<Item = F>) -> Vec<[F; 4]> {
        sum.clear();
        sum.resize(self.widths.len(), [F::ZERO; 4]);
        for (bounds, factor) in self.starts.array_windows().zip(factors) {
            let [start, end] = bounds.map(|bound| bound as usize);
            for entry in &self.entries[start..end] {
                entry.add_to(&mut sum[entry.block], factor);
            }
        }
        sum
    }

    /// The part of a row on one block.
    #[inline]
    pub fn on_block(&self, row: usize, block: usize) -> [F; 4] {
        self.row(row).iter().find(|entry| entry.block == block).map_or([F::ZERO; 4], |entry| entry.values)
    }

    pub fn rows_of_blocks(&self) -> Vec<SmallVec<[u32; 6]>> {
        let mut rows_of: Vec<SmallVec<[u32; 6]>> = empty_lists(self.widths.len());
        for row in 0..self.count() {
            for entry in self.row(row) {
                rows_of[entry.block].push(row as u32);
            }
        }
        rows_of
    }

    /// `scale` multiplies each row before the test of independence: below one, it asks floats for a wider margin.
    pub fn peel(&self, scale: F) -> Peeling {
        let rows_of = self.rows_of_blocks();
        let mut remaining: Vec<usize> = rows_of.iter().map(SmallVec::len).collect();
        let mut taken = vec![false; self.count()];
        let mut waiting: Vec<usize> = (0..self.widths.len()).collect();
        let mut steps = Vec::with_capacity(self.widths.len());
        while let Some(block) = waiting.pop() {
            let width = self.widths[block] as usize;
            if remaining[block] == 0 || remaining[block] > width {
                continue;
            }
            let mut rows = SmallVec::<[u32; 4]>::new();
            rows_of[block].iter().filter(|&&row| !taken[row as usize]).for_each(|&row| rows.push(row));
            if !self.independent_on(block, &rows, scale) {
                continue;
            }
            for &row in &rows {
                taken[row as usize] = true;
                for entry in self.row(row as usize) {
                    remaining[entry.block] -= 1;
                    if entry.block != block && remaining[entry.block] <= self.widths[entry.block] as usize {
                        waiting.push(entry.block);
                    }
                }
            }
            steps.push((block, rows));
        }
        Peeling { steps, core: (0..self.count()).filter(|&row| !taken[row]).collect() }
    }

    /// Adds the row to a block's `ties`, if it is independent of them there.
    pub fn tie(&self, block: usize, ties: &mut SmallVec<[u32; 4]>, row: u32, scale: F) -> bool {
        if ties.len() == self.widths[block] as usize {
            return false;
        }
        ties.push(row);
        let is_independent = self.independent_on(block, ties, scale);
        ties.truncate(ties.len() - usize::from(!is_independent));
        is_independent
    }

    pub fn independent_on(&self, block: usize, rows: &[u32], scale: F) -> bool {
        let mut earlier = [(0, [F::ZERO; 4]); 4];
        for (index, &row) in rows.iter().enumerate() {
            let mut values = self.on_block(row as usize, block);
            // Cross-multiplying spares the exact field its costly inverse.
            for &(pivot, other) in &earlier[..index.min(4)] {
                let [keep, take] = if F::EXACT {
                    [other[pivot], values[pivot]]
                } else {
                    [F::ONE, values[pivot] * other[pivot].inverse()]
                };
                values = [0, 1, 2, 3].map(|column| values[column] * keep - other[column] * take);
            }
            let larger = |a: usize, b: usize| if values[b].magnitude() >= values[a].magnitude() { b } else { a };
            let pivot = larger(larger(0, 1), larger(2, 3));
            if index >= self.widths[block] as usize || (values[pivot] * scale).negligible() {
                return false;
            }
            earlier[index] = (pivot, values);
        }
        true
    }
}

impl SparseRows<f64> {
    /// Scales down each row that has an entry above one, as a long lever gives it.
    pub fn scale_rows(&mut self) {
        for row in 0..self.count() {
            self.divide(row, self.largest(row).max(1.0));
        }
    }

    #[inline]
    pub fn length(&self, row: usize) -> f64 {
        self.row(row).iter().map(|entry| f64::dot(&entry.values, &entry.values)).sum::<f64>().sqrt()
    }

    #[inline]
    pub fn divide(&mut self, row: usize, divisor: f64) {
        let row = &mut self.entries[self.starts[row] as usize..self.starts[row + 1] as usize];
        for entry in row.iter_mut().take_while(|_| divisor != 1.0) {
            entry.values = entry.values.map(|value| value / divisor);
        }
    }

    /// The matrix times a vector.
    pub fn times(&self, vector: &[[f64; 4]]) -> Vec<f64> {
        (0..self.count()).map(|row| self.row_times(row, vector)).collect()
    }
}
