//! Rank and kernels in floating point, for matrices whose entries are of order one.

use super::{Factorable, Field, Kernels, Ldl, SparseRows};

/// Singular values below about the square root of this count as zero.
const DAMPING: f64 = 1e-11;
/// Each pass shrinks what should not be in a kernel by the damping over the squared singular value.
const PASSES: usize = 5;

impl Factorable for f64 {
    fn kernels_by(
        mut rng: fastrand::Rng,
        rows: &SparseRows<Self>,
        stresses: impl FnOnce(usize) -> usize,
    ) -> Kernels<Self> {
        let mut ldl = Ldl::for_pattern(rows);
        // Each zero singular value, and no other, makes the determinant grow with the damping.
        ldl.factor(rows, |_| 1.0, |_, _| DAMPING * 10.0);
        let stiffer = ldl.log_determinant();
        ldl.factor(rows, |_| 1.0, |_, _| DAMPING);
        let nullity = ((stiffer - ldl.log_determinant()) / std::f64::consts::LN_10).round() as usize;
        let rank = ldl.pivots().len().saturating_sub(nullity).min(rows.count());

        let mut flex = rows.zero_vector();
        for (values, &width) in flex.iter_mut().zip(&rows.widths) {
            values[..width as usize].fill_with(|| Self::random(&mut rng));
        }
        ldl.keep_flex(rows, &mut flex);
        let stress = |_| {
            let mut stress: Vec<Self> = (0..rows.count()).map(|_| Self::random(&mut rng)).collect();
            ldl.keep_stress(rows, &mut stress);
            stress
        };
        let stresses = (0..stresses(rows.count() - rank)).map(stress).collect();
        Kernels { rank, flex, stresses }
    }
}

/// Orthogonal projections, given a lightly damped factorisation of `rows`.
impl Ldl<f64> {
    #[cfg(any(test, feature = "gui"))]
    pub fn damped(rows: &SparseRows<f64>) -> Self {
        let mut ldl = Self::for_pattern(rows);
        ldl.factor(rows, |_| 1.0, |_, _| DAMPING);
        ldl
    }

    /// Keeps the part of `motion` that the rows allow.
    pub fn keep_flex(&self, rows: &SparseRows<f64>, motion: &mut [[f64; 4]]) {
        for _ in 0..PASSES {
            let mut excess = rows.combine((0..rows.count()).map(|row| rows.row_times(row, motion)));
            self.solve(&mut excess, || 0.0);
            for (value, excess) in motion.as_flattened_mut().iter_mut().zip(excess.as_flattened()) {
                *value -= excess;
            }
        }
    }

    /// Keeps the part of `load` that is in equilibrium.
    pub fn keep_stress(&self, rows: &SparseRows<f64>, load: &mut [f64]) {
        for _ in 0..PASSES {
            let mut response = rows.combine(load.iter().copied());
            self.solve(&mut response, || 0.0);
            for (row, value) in load.iter_mut().enumerate() {
                *value -= rows.row_times(row, &response);
            }
        }
    }
}
