//! Supernodal LDLᵀ of JᵀWJ in a fill-reducing order, over any field. Zero pivots are skipped.
//!
//! No crate factorises over a prime field, and the solver's floats use the same code.

mod lanes;
mod order;
mod symbolic;

pub use lanes::{LANES, Lanes};

pub use symbolic::{Symbolic, SymbolicFactors};

use super::watch::Meter;
use super::{Field, SparseRows, Watch};
use smallvec::SmallVec;
use std::sync::Arc;
use symbolic::Supernode;

/// Panels that are wider than this take long enough to report on, and to give up half way.
const WIDE: usize = 16;

pub struct Ldl<F> {
    symbolic: Arc<Symbolic>,
    watch: Watch,
    values: Vec<F>,
    /// L times D, for the panel in hand.
    scaled: Vec<F>,
    pivots: Vec<F>,
    inverses: Vec<F>,
    /// What the last factorisation added to the diagonal.
    floors: Vec<F>,
}

impl<F: Field> Ldl<F> {
    /// Room for the factor of any matrix shaped like `rows`.
    pub fn for_pattern(rows: &SparseRows<F>, watch: &Watch) -> Self {
        Self::new(Symbolic::within(rows, u64::MAX, watch).unwrap_or_default(), watch)
    }

    /// If the watch refuses the memory, the factor has no columns.
    pub fn new(symbolic: Arc<Symbolic>, watch: &Watch) -> Self {
        let largest = symbolic.supernodes.iter().map(Supernode::size).max().unwrap_or(0);
        let bytes = ((symbolic.size() + largest) * size_of::<F>()) as u64;
        let room = watch.reserve(symbolic.size(), bytes).zip(watch.reserve(largest, bytes));
        let symbolic = if room.is_some() { symbolic } else { Arc::default() };
        let (mut values, scaled) = room.unwrap_or_default();
        values.resize(symbolic.size(), F::ZERO);
        let zeros = vec![F::ZERO; symbolic.supernode_of.len()];
        Self {
            symbolic,
            watch: watch.clone(),
            values,
            scaled,
            pivots: zeros.clone(),
            inverses: zeros.clone(),
            floors: zeros,
        }
    }

    pub fn multiplications(&self) -> u64 {
        self.symbolic.multiplications
    }

    /// Factorises the sum of `weight(row)` times each row's square, plus `diagonal(block, column)`.
    pub fn factor(&mut self, rows: &SparseRows<F>, weight: impl Fn(usize) -> F, diagonal: impl Fn(usize, usize) -> F) {
        let (symbolic, watch) = (self.symbolic.clone(), self.watch.clone());
        self.values.fill(F::ZERO);
        if watch.has_stopped() {
            return;
        }

        for (block, columns) in symbolic.blocks() {
            for (offset, column) in columns.enumerate() {
                self.floors[column] = diagonal(block, offset);
                self.values[symbolic.slot(column, column).0] = self.floors[column];
            }
        }
        for row in 0..rows.count() {
            self.add_square(rows, row, weight(row));
        }
        let wide = symbolic.supernodes.iter().filter(|node| node.columns.len() > WIDE);
        let mut meter = Meter::new(wide.map(Supernode::multiplications).sum(), &watch);
        let mut places = Vec::new();
        for (index, node) in symbolic.supernodes.iter().enumerate() {
            if index % 64 == 0 && watch.has_stopped() {
                return;
            }
            // A width known when compiling unrolls the dot products of the many narrow panels.
            match node.columns.len() {
                2 => self.eliminate(index, 2, &mut meter, &mut places),
                3 => self.eliminate(index, 3, &mut meter, &mut places),
                4 => self.eliminate(index, 4, &mut meter, &mut places),
                6 => self.eliminate(index, 6, &mut meter, &mut places),
                width => self.eliminate(index, width, &mut meter, &mut places),
            }
        }
    }

    fn add_square(&mut self, rows: &SparseRows<F>, row: usize, weight: F) {
        for a in rows.row(row) {
            let weighted = a.values.map(|value| value * weight);
            for b in rows.row(row) {
                let first_a = self.symbolic.first_column[a.block] as usize;
                let first_b = self.symbolic.first_column[b.block] as usize;
                if first_a < first_b {
                    continue;
                }
                let (slot, stride) = self.symbolic.slot(first_a, first_b);
                for (i, &left) in weighted[..self.symbolic.widths[a.block] as usize].iter().enumerate() {
                    let target = &mut self.values[slot + i * stride..][..self.symbolic.widths[b.block] as usize];
                    for (value, &right) in target.iter_mut().zip(&b.values) {
                        *value = *value + left * right;
                    }
                }
            }
        }
    }

    /// Factorises one panel and subtracts its square from the panels that follow.
    #[inline(always)]
    fn eliminate(&mut self, index: usize, width: usize, meter: &mut Meter, places: &mut Vec<usize>) {
        let node = &self.symbolic.supernodes[index];
        let rows = &self.symbolic.indices[node.rows.clone()];
        let (done, rest) = self.values.split_at_mut(node.panel + rows.len() * width);
        let rest_start = done.len();
        let panel = &mut done[node.panel..];
        let first = node.columns.start;
        let scaled = &mut self.scaled;
        scaled.clear();
        scaled.extend_from_slice(panel);
        for i in 0..rows.len() {
            if width > WIDE {
                if meter.watch.has_stopped() {
                    return;
                }
                meter.advance(width.min(i).pow(2) / 2);
            }
            let own = &mut scaled[i * width..][..width];
            let mut known = 0;
            for j in 0..width.min(i) {
                if width > WIDE && j % 4 == 0 && j + 4 <= width.min(i) {
                    known = j;
                    let sums = F::dots(&own[..j], [0, 1, 2, 3].map(|next| &panel[(j + next) * width..][..j]));
                    for (value, sum) in own[j..].iter_mut().zip(sums) {
                        *value = *value - sum;
                    }
                } else if j % 4 == 0 {
                    known = 0;
                }
                own[j] = own[j] - F::dot(&own[known..j], &panel[j * width..][known..j]);
                panel[i * width + j] = own[j] * self.inverses[first + j];
            }
            if i < width {
                // Without rounding, a pivot is at least what was added to the diagonal.
                let pivot = (own[i] - F::dot(&own[..i], &panel[i * width..][..i])).at_least(self.floors[first + i]);
                self.pivots[first + i] = pivot;
                self.inverses[first + i] = pivot.inverse();
            }
        }
        let mut start = width;
        while start < rows.len() {
            let target = &self.symbolic.supernodes[self.symbolic.supernode_of[rows[start] as usize] as usize];
            let end = start + rows[start..].iter().take_while(|&&row| (row as usize) < target.columns.end).count();
            let target_rows = &self.symbolic.indices[target.rows.clone()];
            places.clear();
            let mut place = rows[start] as usize - target.columns.start;
            for &row in &rows[start..] {
                while target_rows[place] < row {
                    place += 1;
                }
                places.push(place);
            }
            let stride = target.columns.len();
            for (i, &place) in (start..rows.len()).zip(places.iter()) {
                if width > WIDE {
                    meter.advance((end.min(i + 1) - start) * width);
                }
                let out = &mut rest[target.panel - rest_start + place * stride..][..stride];
                let own = &scaled[i * width..][..width];
                let mut others = &panel[start * width..end.min(i + 1) * width];
                let mut columns = &places[..];
                while width > 6 && others.len() >= 4 * width {
                    let sums = F::dots(own, [0, 1, 2, 3].map(|next| &others[next * width..][..width]));
                    for (sum, &column) in sums.into_iter().zip(columns) {
                        out[column] = out[column] - sum;
                    }
                    (others, columns) = (&others[4 * width..], &columns[4..]);
                }
                for (other, &column) in others.chunks_exact(width).zip(columns) {
                    out[column] = out[column] - F::dot(own, other);
                }
            }
            start = end;
        }
    }

    /// The entries that the factor has for each column, on average.
    pub fn fill(&self) -> usize {
        self.symbolic.size() / self.pivots.len().max(1)
    }

    pub fn pivots(&self) -> &[F] {
        &self.pivots
    }

    /// Solves in place. At a zero pivot the solution takes `free()`; blocks that no row touches are left alone.
    pub fn solve(&self, vector: &mut [[F; 4]], mut free: impl FnMut() -> F) {
        let mut x = SmallVec::<[F; 16]>::from_elem(F::ZERO, self.pivots.len());
        let x = &mut x[..];
        for (block, columns) in self.symbolic.blocks() {
            for (offset, column) in columns.enumerate() {
                x[column] = vector[block][offset];
            }
        }
        for node in &self.symbolic.supernodes {
            let first = node.columns.start;
            let width = node.columns.len();
            let panel = self.values[node.panel..].chunks_exact(width);
            for (i, (&row, values)) in self.symbolic.indices[node.rows.clone()].iter().zip(panel).enumerate() {
                let known = width.min(i);
                x[row as usize] = x[row as usize] - F::dot(&values[..known], &x[first..first + known]);
            }
        }
        for (value, &inverse) in x.iter_mut().zip(&self.inverses) {
            *value = if inverse == F::ZERO { free() } else { *value * inverse };
        }
        for node in self.symbolic.supernodes.iter().rev() {
            let first = node.columns.start;
            let width = node.columns.len();
            for (i, &row) in self.symbolic.indices[node.rows.clone()].iter().enumerate().rev() {
                let known = width.min(i);
                let factor = x[row as usize];
                for (value, &below) in x[first..first + known].iter_mut().zip(&self.values[node.panel + i * width..]) {
                    *value = *value - below * factor;
                }
            }
        }
        for (block, columns) in self.symbolic.blocks() {
            for (offset, column) in columns.enumerate() {
                vector[block][offset] = x[column];
            }
        }
    }

    pub fn log_determinant(&self) -> f64 {
        self.pivots.iter().map(|pivot| pivot.magnitude().ln()).sum()
    }
}
