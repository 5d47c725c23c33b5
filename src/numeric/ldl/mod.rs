//! Supernodal LDLᵀ of JᵀWJ in a fill-reducing order, over any field. Zero pivots are skipped.
//!
//! No crate factorises over a prime field, and the solver's floats use the same code.

mod lanes;
mod order;

pub use lanes::{LANES, Lanes};

use super::{Field, SparseRows};
use crate::numeric::watch::{self, Meter};
use order::{block_supernodes, ordered_graph};
use std::ops::Range;

const UNUSED: u32 = u32::MAX;
/// Panels that are wider than this take long enough to report on, and to give up half way.
const WIDE: usize = 16;

/// Consecutive columns with one pattern below them, stored as a dense panel, row by row.
struct Supernode {
    columns: Range<usize>,
    /// In `Ldl::indices`: the panel's rows, its own columns first.
    rows: Range<usize>,
    panel: usize,
}

impl Supernode {
    fn multiplications(&self) -> u64 {
        let [width, below] = [self.columns.len(), self.rows.len() - self.columns.len()].map(|count| count as u64);
        width.pow(3) / 6 + width * below * (width + below) / 2
    }
}

pub struct Ldl<F> {
    /// Each block's first column in elimination order; `UNUSED` for a block that no row touches.
    first_column: Vec<u32>,
    widths: Vec<u8>,
    supernodes: Vec<Supernode>,
    supernode_of: Vec<u32>,
    indices: Vec<u32>,
    values: Vec<F>,
    /// L times D, for the panel in hand.
    scaled: Vec<F>,
    pivots: Vec<F>,
    inverses: Vec<F>,
}

impl<F: Field> Ldl<F> {
    /// Works out the order and the pattern, which serve every matrix shaped like `rows`.
    pub fn for_pattern(rows: &SparseRows<F>) -> Self {
        Self::within(rows, u64::MAX).expect("no limit on the work")
    }

    /// The same, unless a factorisation would take over `most_work` multiplications.
    pub fn within(rows: &SparseRows<F>, most_work: u64) -> Option<Self> {
        let (order, later) = ordered_graph(rows, most_work)?;
        let mut first_column = vec![UNUSED; rows.widths.len()];
        let mut offsets = vec![0];
        for &block in &order {
            let start = offsets[offsets.len() - 1];
            first_column[block] = start;
            offsets.push(start + u32::from(rows.widths[block]));
        }
        let mut supernodes = Vec::new();
        let mut supernode_of = Vec::new();
        let mut indices = Vec::new();
        let mut size = 0;
        for (run, below) in block_supernodes(&later) {
            let columns = offsets[run.start] as usize..offsets[run.end] as usize;
            let start = indices.len();
            indices.extend(offsets[run.start]..offsets[run.end]);
            indices.extend(below.iter().flat_map(|&row| offsets[row as usize]..offsets[row as usize + 1]));
            supernode_of.resize(columns.end, supernodes.len() as u32);
            let panel = size;
            size += columns.len() * (indices.len() - start);
            supernodes.push(Supernode { columns, rows: start..indices.len(), panel });
        }
        if supernodes.iter().map(Supernode::multiplications).sum::<u64>() > most_work {
            return None;
        }
        let zeros = vec![F::ZERO; supernode_of.len()];
        let widths = rows.widths.clone();
        let largest = supernodes.iter().map(|node| node.columns.len() * node.rows.len()).max().unwrap_or(0);
        let bytes = ((size + largest) * size_of::<F>()) as u64;
        watch::permit(bytes);
        let mut values = watch::reserve(size, bytes);
        let scaled = watch::reserve(largest, bytes);
        values.resize(size, F::ZERO);
        let [pivots, inverses] = [zeros.clone(), zeros];
        Some(Self { first_column, widths, supernodes, supernode_of, indices, values, scaled, pivots, inverses })
    }

    /// Factorises the sum of `weight(row)` times each row's square, plus `diagonal(block, column)`.
    pub fn factor(&mut self, rows: &SparseRows<F>, weight: impl Fn(usize) -> F, diagonal: impl Fn(usize, usize) -> F) {
        self.values.fill(F::ZERO);
        let mut floors = vec![F::ZERO; self.pivots.len()];
        for (block, &first) in self.first_column.iter().enumerate().filter(|(_, first)| **first != UNUSED) {
            for offset in 0..self.widths[block] as usize {
                let column = first as usize + offset;
                floors[column] = diagonal(block, offset);
                let (slot, _) = self.slot(column, column);
                self.values[slot] = floors[column];
            }
        }
        for row in 0..rows.count() {
            self.add_square(rows, row, weight(row));
        }
        let wide = self.supernodes.iter().filter(|node| node.columns.len() > WIDE);
        let mut meter = Meter::new(wide.map(Supernode::multiplications).sum());
        let mut places = Vec::new();
        for index in 0..self.supernodes.len() {
            if index % 64 == 0 && crate::numeric::cancel::requested() {
                return;
            }
            // A width known when compiling unrolls the dot products of the many narrow panels.
            match self.supernodes[index].columns.len() {
                2 => self.eliminate(index, 2, &floors, &mut meter, &mut places),
                3 => self.eliminate(index, 3, &floors, &mut meter, &mut places),
                4 => self.eliminate(index, 4, &floors, &mut meter, &mut places),
                6 => self.eliminate(index, 6, &floors, &mut meter, &mut places),
                width => self.eliminate(index, width, &floors, &mut meter, &mut places),
            }
        }
    }

    /// Where (row, column) is stored, and the distance to the row below it.
    #[inline]
    fn slot(&self, row: usize, column: usize) -> (usize, usize) {
        let node = &self.supernodes[self.supernode_of[column] as usize];
        let place = if row < node.columns.end {
            row - node.columns.start
        } else {
            self.indices[node.rows.clone()].partition_point(|&index| (index as usize) < row)
        };
        (node.panel + place * node.columns.len() + column - node.columns.start, node.columns.len())
    }

    fn add_square(&mut self, rows: &SparseRows<F>, row: usize, weight: F) {
        for a in rows.row(row) {
            let weighted = a.values.map(|value| value * weight);
            for b in rows.row(row) {
                let first_a = self.first_column[a.block] as usize;
                let first_b = self.first_column[b.block] as usize;
                if first_a < first_b {
                    continue;
                }
                let (slot, stride) = self.slot(first_a, first_b);
                for (i, &left) in weighted[..self.widths[a.block] as usize].iter().enumerate() {
                    let target = &mut self.values[slot + i * stride..][..self.widths[b.block] as usize];
                    for (value, &right) in target.iter_mut().zip(&b.values) {
                        *value = *value + left * right;
                    }
                }
            }
        }
    }

    /// Factorises one panel and subtracts its square from the panels that follow.
    #[inline(always)]
    fn eliminate(&mut self, index: usize, width: usize, floors: &[F], meter: &mut Meter, places: &mut Vec<usize>) {
        let node = &self.supernodes[index];
        let rows = &self.indices[node.rows.clone()];
        let (done, rest) = self.values.split_at_mut(node.panel + rows.len() * width);
        let rest_start = done.len();
        let panel = &mut done[node.panel..];
        let first = node.columns.start;
        let scaled = &mut self.scaled;
        scaled.clear();
        scaled.extend_from_slice(panel);
        for i in 0..rows.len() {
            if width > WIDE {
                if crate::numeric::cancel::requested() {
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
                let pivot = (own[i] - F::dot(&own[..i], &panel[i * width..][..i])).at_least(floors[first + i]);
                self.pivots[first + i] = pivot;
                self.inverses[first + i] = pivot.inverse();
            }
        }
        let mut start = width;
        while start < rows.len() {
            let target = &self.supernodes[self.supernode_of[rows[start] as usize] as usize];
            let end = start + rows[start..].iter().take_while(|&&row| (row as usize) < target.columns.end).count();
            let target_rows = &self.indices[target.rows.clone()];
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
        self.values.len() / self.pivots.len().max(1)
    }

    pub fn pivots(&self) -> &[F] {
        &self.pivots
    }

    /// Solves in place. At a zero pivot the solution takes `free()`; blocks that no row touches are left alone.
    pub fn solve(&self, vector: &mut [[F; 4]], mut free: impl FnMut() -> F) {
        let mut x = vec![F::ZERO; self.pivots.len()];
        let used =
            || self.first_column.iter().zip(&self.widths).enumerate().filter(|(_, (first, _))| **first != UNUSED);
        for (block, (&first, &width)) in used() {
            for offset in 0..width as usize {
                x[first as usize + offset] = vector[block][offset];
            }
        }
        for node in &self.supernodes {
            let first = node.columns.start;
            let width = node.columns.len();
            let panel = self.values[node.panel..].chunks_exact(width);
            for (i, (&row, values)) in self.indices[node.rows.clone()].iter().zip(panel).enumerate() {
                let known = width.min(i);
                x[row as usize] = x[row as usize] - F::dot(&values[..known], &x[first..first + known]);
            }
        }
        for (value, &inverse) in x.iter_mut().zip(&self.inverses) {
            *value = if inverse == F::ZERO { free() } else { *value * inverse };
        }
        for node in self.supernodes.iter().rev() {
            let first = node.columns.start;
            let width = node.columns.len();
            for (i, &row) in self.indices[node.rows.clone()].iter().enumerate().rev() {
                let known = width.min(i);
                let factor = x[row as usize];
                for (value, &below) in x[first..first + known].iter_mut().zip(&self.values[node.panel + i * width..]) {
                    *value = *value - below * factor;
                }
            }
        }
        for (block, (&first, &width)) in used() {
            for offset in 0..width as usize {
                vector[block][offset] = x[first as usize + offset];
            }
        }
    }
}

impl<F: Field> Ldl<F> {
    pub fn log_determinant(&self) -> f64 {
        self.pivots.iter().map(|pivot| pivot.magnitude().ln()).sum()
    }
}
