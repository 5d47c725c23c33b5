//! Several flexes at once. Walking the factor costs more than the arithmetic, so they share one walk.

use super::Ldl;
use crate::numeric::{Entry, Field, Float, SparseRows};

pub const LANES: usize = 8;
/// A pass that changes samples of size one by less than this is the last, since it leaves about its square.
const CONVERGED: f64 = 3e-4;

/// One number of each sample.
#[derive(Clone, Copy, Default)]
pub struct Lanes(pub [f64; LANES]);

impl Lanes {
    #[inline(always)]
    fn add(&mut self, other: Self, factor: f64) {
        for (own, other) in self.0.iter_mut().zip(other.0) {
            *own += other * factor;
        }
    }

    /// A row times each sample.
    #[inline]
    pub fn strain(row: &[Entry<f64>], samples: &[[Self; 4]]) -> Self {
        let mut sum = Self::default();
        for entry in row {
            for (speeds, &value) in samples[entry.block].iter().zip(&entry.values).filter(|(_, value)| **value != 0.0) {
                sum.add(*speeds, value);
            }
        }
        sum
    }
}

impl Ldl<f64> {
    /// `x` is in the order of elimination.
    fn solve_lanes(&self, x: &mut [Lanes]) {
        for node in &self.symbolic.supernodes {
            let panel = self.values[node.panel..].chunks_exact(node.columns.len());
            for (i, (&row, values)) in self.symbolic.indices[node.rows.clone()].iter().zip(panel).enumerate() {
                let mut rest = x[row as usize];
                for (&known, &value) in x[node.columns.clone()].iter().zip(values).take(i) {
                    rest.add(known, -value);
                }
                x[row as usize] = rest;
            }
        }
        for (lanes, inverse) in x.iter_mut().zip(&self.inverses) {
            lanes.0 = lanes.0.map(|value| value * inverse);
        }
        for node in self.symbolic.supernodes.iter().rev() {
            for (i, &row) in self.symbolic.indices[node.rows.clone()].iter().enumerate().rev() {
                let known = x[row as usize];
                let values = &self.values[node.panel + i * node.columns.len()..];
                for (rest, &value) in x[node.columns.clone()].iter_mut().zip(values).take(i) {
                    rest.add(known, -value);
                }
            }
        }
    }

    /// As [`keep_flex`](Self::keep_flex) would leave random vectors.
    pub fn random_flexes(&self, rows: &SparseRows<f64>, rng: &mut fastrand::Rng) -> Vec<[Lanes; 4]> {
        let mut flexes = vec![[Lanes::default(); 4]; rows.widths.len()];
        for (speeds, &width) in flexes.iter_mut().zip(&rows.widths) {
            speeds[..width as usize].fill_with(|| Lanes(std::array::from_fn(|_| f64::random(rng))));
        }
        let mut columns = vec![0..0; rows.widths.len()];
        for (block, own) in self.symbolic.order.iter().map(|placed| (placed.block as usize, placed.columns())) {
            columns[block] = own;
        }
        let columns = |block: usize| columns[block].clone();
        let mut excess = vec![Lanes::default(); self.pivots.len()];
        for _ in 0..f64::PASSES {
            excess.fill(Lanes::default());
            for row in (0..rows.count()).map(|row| rows.row(row)) {
                let strain = Lanes::strain(row, &flexes);
                for entry in row {
                    for (load, &value) in excess[columns(entry.block)].iter_mut().zip(&entry.values) {
                        load.add(strain, value);
                    }
                }
            }
            self.solve_lanes(&mut excess);
            for (block, speeds) in flexes.iter_mut().enumerate() {
                for (speeds, &excess) in speeds.iter_mut().zip(&excess[columns(block)]) {
                    speeds.add(excess, -1.0);
                }
            }
            if excess.iter().flat_map(|lanes| lanes.0).all(|change| change.abs() < CONVERGED) {
                break;
            }
        }
        flexes
    }
}
