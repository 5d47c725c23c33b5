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
use symbolic::{Placed, Supernode};

/// Panels that are wider than this take long enough to report on, and to give up half way.
const WIDE: usize = 16;

/// A width that is known when compiling unrolls the dot products of the many narrow panels.
macro_rules! with_width {
    ($node:expr, $width:ident => $work:expr) => {
        with_width!($node, $width => $work, 2 3 4 5 6 8)
    };
    ($node:expr, $width:ident => $work:expr, $($known:literal)*) => {
        match $node.columns.len() {
            $($known => {
                let $width = $known;
                $work
            })*
            $width => $work,
        }
    };
}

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

/// Adds each of `left` times `right` to rows that start `stride` apart.
#[inline(always)]
fn add_product<F: Field>(target: &mut [F], stride: usize, left: &[F], right: &[F]) {
    for (row, &left) in left.iter().enumerate() {
        for (value, &right) in target[row * stride..][..right.len()].iter_mut().zip(right) {
            *value = *value + left * right;
        }
    }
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

        for placed in &symbolic.order {
            let (corner, stride) = symbolic.slot(placed.columns().start, placed.columns().start);
            for (offset, floor) in self.floors[placed.columns()].iter_mut().enumerate() {
                *floor = diagonal(placed.block as usize, offset);
                self.values[corner + offset * (stride + 1)] = *floor;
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
            with_width!(node, width => self.eliminate(index, width, &mut meter, &mut places));
        }
    }

    fn add_square(&mut self, rows: &SparseRows<F>, row: usize, weight: F) {
        let Symbolic { first_column, widths, .. } = &*self.symbolic;
        for a in rows.row(row) {
            let weighted = if weight == F::ONE { a.values } else { a.values.map(|value| value * weight) };
            for b in rows.row(row).iter().filter(|b| first_column[b.block] <= first_column[a.block]) {
                let (slot, stride) = self.symbolic.slot(first_column[a.block] as usize, first_column[b.block] as usize);
                let target = &mut self.values[slot..];
                match [a, b].map(|entry| widths[entry.block] as usize) {
                    [2, 2] => add_product(target, stride, &weighted[..2], &b.values[..2]),
                    [2, 3] => add_product(target, stride, &weighted[..2], &b.values[..3]),
                    [3, 2] => add_product(target, stride, &weighted[..3], &b.values[..2]),
                    [3, 3] => add_product(target, stride, &weighted[..3], &b.values[..3]),
                    [height, width] => add_product(target, stride, &weighted[..height], &b.values[..width]),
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
            let target_rows = &self.symbolic.indices[target.rows.clone()];
            // Where each of the remaining rows starts in the target's panel.
            let mut place = rows[start] as usize - target.columns.start;
            places.clear();
            places.extend(rows[start..].iter().map(|&row| {
                while target_rows[place] < row {
                    place += 1;
                }
                place * target.columns.len()
            }));
            let mut places = &places[..];
            while let Some(&column) = rows.get(start).filter(|&&row| (row as usize) < target.columns.end) {
                let out = &mut rest[target.panel - rest_start + column as usize - target.columns.start..];
                let own = &scaled[start * width..][..width];
                let (mut others, mut left) = (&panel[start * width..], places);
                while width > 8 && left.len() >= 4 {
                    let sums = F::dots(own, [0, 1, 2, 3].map(|next| &others[next * width..][..width]));
                    for (sum, &place) in sums.into_iter().zip(left) {
                        out[place] = out[place] - sum;
                    }
                    (others, left) = (&others[4 * width..], &left[4..]);
                }
                for (other, &place) in others.chunks_exact(width).zip(left) {
                    out[place] = out[place] - F::dot(own, other);
                }
                if width > WIDE {
                    meter.advance(places.len() * width);
                }
                (start, places) = (start + 1, &places[1..]);
            }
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
        // A block is copied with its padding, which the next one overwrites. That spares a branch for each width.
        let mut x = SmallVec::<[F; 16]>::from_elem(F::ZERO, self.pivots.len() + 4);
        let x = &mut x[..];
        for &Placed { block, first_column, .. } in &self.symbolic.order {
            x[first_column as usize..][..4].copy_from_slice(&vector[block as usize]);
        }
        for node in &self.symbolic.supernodes {
            with_width!(node, width => self.forwards(node, width, x));
        }
        for (value, &inverse) in x.iter_mut().zip(&self.inverses) {
            *value = if inverse == F::ZERO { free() } else { *value * inverse };
        }
        for node in self.symbolic.supernodes.iter().rev() {
            with_width!(node, width => self.backwards(node, width, x));
        }
        for &Placed { block, first_column, width } in &self.symbolic.order {
            let (solved, own) = (&x[first_column as usize..][..4], &mut vector[block as usize]);
            *own = std::array::from_fn(|offset| if offset < width.into() { solved[offset] } else { own[offset] });
        }
    }

    /// A panel's triangle, and each of the rows below that with its index among the later columns.
    #[inline(always)]
    fn panel<'a>(&'a self, node: &'a Supernode, width: usize) -> (&'a [F], impl Iterator<Item = (usize, &'a [F])>) {
        let (triangle, below) = self.values[node.panel..].split_at(width * width);
        let rows = self.symbolic.indices[node.rows.start + width..node.rows.end].iter();
        (triangle, rows.map(|&row| row as usize - node.columns.end).zip(below.chunks_exact(width)))
    }

    #[inline(always)]
    fn forwards(&self, node: &Supernode, width: usize, x: &mut [F]) {
        let (own, later) = x[node.columns.start..].split_at_mut(width);
        let (triangle, below) = self.panel(node, width);
        for i in 1..width {
            own[i] = own[i] - F::dot(&triangle[i * width..][..i], &own[..i]);
        }
        for (row, values) in below {
            later[row] = later[row] - F::dot(&values[..width], own);
        }
    }

    #[inline(always)]
    fn backwards(&self, node: &Supernode, width: usize, x: &mut [F]) {
        let (own, later) = x[node.columns.start..].split_at_mut(width);
        let (triangle, below) = self.panel(node, width);
        for (row, values) in below {
            let known = later[row];
            for (own, &value) in own.iter_mut().zip(&values[..width]) {
                *own = *own - value * known;
            }
        }
        for i in (1..width).rev() {
            for j in 0..i {
                own[j] = own[j] - triangle[i * width + j] * own[i];
            }
        }
    }

    pub fn log_determinant(&self) -> f64 {
        self.pivots.iter().map(|pivot| pivot.magnitude().ln()).sum()
    }
}
