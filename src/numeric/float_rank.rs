//! Rank and kernels in floating point, for matrices whose entries are of order one.
//!
//! JᵀJ is factorised with a little added to its diagonal. That needs no pivoting, and no pivot is judged by itself:
//! each zero singular value, and no other, makes the determinant grow with what is added.

use super::{Factorable, Field, Kernels, Ldl, SparseRows, Wide};

/// Scaled by this, rows that pass for independent are so by far more than a solved drawing's error.
pub const MARGIN: f64 = 1e-4;

pub trait Float: Field {
    /// Singular values below about the square root of this count as zero.
    const DAMPING: f64;
    /// Each pass shrinks what should not be in a kernel by the damping over the squared singular value.
    const PASSES: usize;
}

impl Float for f64 {
    const DAMPING: f64 = 1e-11;
    const PASSES: usize = 5;
}

/// Also gives the damped factorisation.
fn rank<F: Float>(rows: &SparseRows<F>) -> (usize, Ldl<F>) {
    let mut ldl = Ldl::for_pattern(rows);
    ldl.factor(rows, |_| F::ONE, |_, _| F::given(F::DAMPING * 10.0));
    let stiffer = ldl.log_determinant();
    ldl.factor(rows, |_| F::ONE, |_, _| F::given(F::DAMPING));
    let nullity = ((stiffer - ldl.log_determinant()) / std::f64::consts::LN_10).round() as usize;
    (ldl.pivots().len().saturating_sub(nullity).min(rows.count()), ldl)
}

/// The rows less the singular values above `least`. One that is near `least` counts as a fraction.
pub fn soft_redundancy<F: Field>(rows: &SparseRows<F>, least: f64) -> f64 {
    soft_redundancy_by(&mut Ldl::for_pattern(rows), rows, least)
}

/// The same, given the rows' pattern. It leaves `ldl` factorised with a damping of the square of `least`.
pub fn soft_redundancy_by<F: Field>(ldl: &mut Ldl<F>, rows: &SparseRows<F>, least: f64) -> f64 {
    let [stiffer, softer] = [2.0, 1.0].map(|factor| {
        ldl.factor(rows, |_| F::ONE, |_, _| F::given(factor * least * least));
        ldl.log_determinant()
    });
    rows.count() as f64 - ldl.pivots().len() as f64 + (stiffer - softer) / std::f64::consts::LN_2
}

/// A rank that the rows have at least, even if they are only as accurate as a solved drawing.
pub fn rank_with_margin(rows: &SparseRows<f64>) -> usize {
    let core = rows.peel(MARGIN).core;
    let peeled = rows.count() - core.len();
    if core.is_empty() { peeled } else { peeled + rank(&rows.select(&core)).0 }
}

impl Factorable for Wide {
    fn kernels_by(
        mut rng: fastrand::Rng,
        rows: &SparseRows<Self>,
        mut stresses: impl FnMut(usize) -> usize,
    ) -> Kernels<Self> {
        let (rank, ldl) = rank(rows);
        let mut flex = rows.random_vector(&mut rng);
        ldl.keep_flex(rows, &mut flex);
        let stresses = (0..stresses(rows.count() - rank)).map(|_| ldl.random_stress(rows, &mut rng)).collect();
        Kernels { rank, flex, stresses }
    }
}

/// Orthogonal projections, given a lightly damped factorisation of `rows`.
impl<F: Float> Ldl<F> {
    pub fn damped(rows: &SparseRows<F>) -> Self {
        let mut ldl = Self::for_pattern(rows);
        ldl.factor(rows, |_| F::ONE, |_, _| F::given(F::DAMPING));
        ldl
    }

    /// Keeps the part of `motion` that the rows allow.
    pub fn keep_flex(&self, rows: &SparseRows<F>, motion: &mut [[F; 4]]) {
        for _ in 0..F::PASSES {
            let mut excess = rows.combine((0..rows.count()).map(|row| rows.row_times(row, motion)));
            self.solve(&mut excess, || F::ZERO);
            for (value, &excess) in motion.as_flattened_mut().iter_mut().zip(excess.as_flattened()) {
                *value = *value - excess;
            }
        }
    }

    /// What a random load on the rows leaves in equilibrium.
    pub fn random_stress(&self, rows: &SparseRows<F>, rng: &mut fastrand::Rng) -> Vec<F> {
        let mut stress: Vec<F> = (0..rows.count()).map(|_| F::random(rng)).collect();
        self.keep_stress(rows, &mut stress);
        stress
    }

    /// Keeps the part of `load` that is in equilibrium.
    pub fn keep_stress(&self, rows: &SparseRows<F>, load: &mut [F]) {
        for _ in 0..F::PASSES {
            let mut response = rows.combine(load.iter().copied());
            self.solve(&mut response, || F::ZERO);
            for (row, value) in load.iter_mut().enumerate() {
                *value = *value - rows.row_times(row, &response);
            }
        }
    }
}
