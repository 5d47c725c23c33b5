//! Factors of the damped normal matrix JᵀWJ + d, in floats of as many digits as it needs.

use super::ldl::Symbolic;
use super::{Double, Field, Ldl, Ring, SparseRows, Stream, SymbolicFactors, Watch};
use std::sync::Arc;

/// Plain floats will do if their factor gives a random vector back to within this, so that a few passes refine it.
const NEAR_ENOUGH: f64 = 1e-4;
/// They tell whether a singular value is above this, since its square is still far above their rounding.
const LEAST_PLAIN_CUT: f64 = 1e-5;

pub struct Normal {
    pub rows: SparseRows<Double>,
    plain: SparseRows<f64>,
    symbolic: Arc<Symbolic>,
    watch: Watch,
}

/// The second takes ten times as long.
pub enum Factor {
    Plain(Ldl<f64>),
    Double(Ldl<Double>),
}

pub fn widened(columns: &[[f64; 4]]) -> Vec<[Double; 4]> {
    columns.iter().map(|block| block.map(Double::given)).collect()
}

pub fn narrowed(columns: &[[Double; 4]]) -> Vec<[f64; 4]> {
    columns.iter().map(|block| block.map(|value| value.high)).collect()
}

impl Factor {
    pub fn is_plain(&self) -> bool {
        matches!(self, Self::Plain(_))
    }

    pub fn solve(&self, vector: &mut Vec<[Double; 4]>) {
        match self {
            Self::Plain(ldl) => {
                let mut plain = narrowed(vector);
                ldl.solve(&mut plain, || 0.0);
                *vector = widened(&plain);
            }
            Self::Double(ldl) => ldl.solve(vector, || Double::ZERO),
        }
    }
}

impl Normal {
    pub fn new(rows: &SparseRows<f64>, symbolic: &SymbolicFactors, watch: &Watch) -> Self {
        let symbolic = symbolic.within(rows, u64::MAX, watch).unwrap_or_default();
        Self { rows: rows.map(Double::given), plain: rows.clone(), symbolic, watch: watch.clone() }
    }

    fn factor_in<F: Field>(&self, rows: &SparseRows<F>, weight: impl Fn(usize) -> f64, damping: f64) -> Ldl<F> {
        let mut ldl = Ldl::new(self.symbolic.clone(), &self.watch);
        ldl.factor(rows, |row| F::given(weight(row)), |_, _| F::given(damping));
        ldl
    }

    /// Plain floats are tried only if it `may_be_regular`. They never do for a matrix with a null space.
    pub fn factor(&self, weights: &[f64], damping: f64, may_be_regular: bool) -> Factor {
        let inverts = |ldl: &Ldl<f64>| {
            let wanted = self.plain.random_vector(&mut Stream::Push.rng());
            let mut found =
                self.plain.combine(self.plain.times(&wanted).iter().zip(weights).map(|(rate, weight)| rate * weight));
            ldl.solve(&mut found, || 0.0);
            found.as_flattened().iter().zip(wanted.as_flattened()).all(|(a, b)| (a - b).abs() < NEAR_ENOUGH)
        };
        match may_be_regular.then(|| self.factor_in(&self.plain, |row| weights[row], damping)).filter(inverts) {
            Some(ldl) => Factor::Plain(ldl),
            None => Factor::Double(self.factor_in(&self.rows, |row| weights[row], damping)),
        }
    }

    /// How many singular values are above the cut, by Sylvester's law of inertia.
    pub fn rank_above(&self, cut: f64) -> usize {
        if cut >= LEAST_PLAIN_CUT {
            self.factor_in(&self.plain, |_| 1.0, -cut * cut).pivots().iter().filter(|&&pivot| pivot > 0.0).count()
        } else {
            self.factor_in(&self.rows, |_| 1.0, -cut * cut).pivots().iter().filter(|pivot| pivot.high > 0.0).count()
        }
    }
}
