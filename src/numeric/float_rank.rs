//! Rank and kernels in floating point, for matrices whose entries are of order one.
//!
//! JᵀJ is factorised with its diagonal shifted a little, so no pivot is judged by its size. With the shift taken
//! away, Sylvester's law of inertia gives a positive pivot for each singular value above its root. With the shift
//! added, each singular value below that, and no other, makes the determinant grow with it.

use super::{Elimination, Factorable, Field, Kernels, Ldl, SparseRows, Watch, Wide};

/// Scaled by this, rows that pass for independent are so by far more than a solved drawing's error.
pub const MARGIN: f64 = 1e-4;

pub trait Float: Field {
    /// Singular values below about the square root of this count as zero.
    const DAMPING: f64;
    /// Each pass shrinks what should not be in a kernel by the damping over the squared singular value.
    const PASSES: usize;
    /// A pass that changes numbers of size one by less than this is the last.
    const CONVERGED: f64;

    fn is_positive(self) -> bool;
}

impl Float for f64 {
    const DAMPING: f64 = 1e-11;
    const PASSES: usize = 5;
    const CONVERGED: f64 = 1e-15;

    fn is_positive(self) -> bool {
        self > 0.0
    }
}

/// The rows less the singular values above `least`. One that is near `least` counts as a fraction.
///
/// `ldl` has the rows' pattern, and is left factorised with a damping of the square of `least`.
pub fn soft_redundancy<F: Field>(ldl: &mut Ldl<F>, rows: &SparseRows<F>, least: f64) -> f64 {
    let [stiffer, softer] = [2.0, 1.0].map(|factor| {
        ldl.factor(rows, |_| F::ONE, |_, _| F::given(factor * least * least));
        ldl.log_determinant()
    });
    rows.count() as f64 - ldl.pivots().len() as f64 + (stiffer - softer) / std::f64::consts::LN_2
}

/// Also gives the factorisation, which projects as a damped one does.
fn rank<F: Float>(rows: &SparseRows<F>, watch: &Watch) -> (usize, Ldl<F>) {
    let mut ldl = Ldl::for_pattern(rows, watch);
    (ldl.rank_above(rows, F::DAMPING), ldl)
}

/// A rank that the rows have at least, even if they are only as accurate as a solved drawing.
pub fn rank_with_margin(rows: &SparseRows<f64>, watch: &Watch) -> usize {
    let core = rows.peel(MARGIN).core;
    let peeled = rows.count() - core.len();
    if core.is_empty() { peeled } else { peeled + rank(&rows.select(&core), watch).0 }
}

impl Factorable for Wide {
    fn kernels(request: &mut Elimination<Self>, rows: &SparseRows<Self>) -> Kernels<Self> {
        request.by_reduction(rows, |request, rows| {
            let Elimination { ref mut rng, stresses, flex_below_rank, watch, .. } = *request;
            let (rank, ldl) = rank(rows, watch);
            let mut flex = rows.random_vector(rng);
            if rank < flex_below_rank {
                ldl.keep_flex(rows, &mut flex);
            }
            let stresses = (0..stresses.min(rows.count() - rank)).map(|_| ldl.random_stress(rows, rng)).collect();
            Kernels { rank, flex, stresses }
        })
    }
}

fn has_converged<F: Float>(change: &[F]) -> bool {
    change.iter().all(|value| value.magnitude() < F::CONVERGED)
}

impl<F: Float> Ldl<F> {
    /// The number of singular values whose squares are above `shift`. The factor has the pattern of `rows`.
    pub fn rank_above(&mut self, rows: &SparseRows<F>, shift: f64) -> usize {
        self.factor(rows, |_| F::ONE, |_, _| F::given(-shift));
        self.pivots().iter().filter(|pivot| pivot.is_positive()).count().min(rows.count())
    }
}

/// Orthogonal projections, given a lightly damped factorisation of `rows`.
impl<F: Float> Ldl<F> {
    pub fn damped(mut self, rows: &SparseRows<F>) -> Self {
        self.factor(rows, |_| F::ONE, |_, _| F::given(F::DAMPING));
        self
    }

    /// Keeps the part of `motion` that the rows allow.
    pub fn keep_flex(&self, rows: &SparseRows<F>, motion: &mut [[F; 4]]) {
        for _ in 0..F::PASSES {
            let mut excess = rows.combine((0..rows.count()).map(|row| rows.row_times(row, motion)));
            self.solve(&mut excess, || F::ZERO);
            for (value, &excess) in motion.as_flattened_mut().iter_mut().zip(excess.as_flattened()) {
                *value = *value - excess;
            }
            if has_converged(excess.as_flattened()) {
                break;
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
            let excess: Vec<F> = (0..rows.count()).map(|row| rows.row_times(row, &response)).collect();
            for (value, &excess) in load.iter_mut().zip(&excess) {
                *value = *value - excess;
            }
            if has_converged(&excess) {
                break;
            }
        }
    }
}
