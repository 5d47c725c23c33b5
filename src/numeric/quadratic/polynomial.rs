//! Polynomials of degree at most two.

use super::{Interval, Quadric};
use std::ops::{Add, Mul, Sub};

/// Terms c·xᵢ·xⱼ with i ≥ j, where x₀ is 1 and unknown k is xₖ₊₁.
#[derive(Clone, Debug, Default)]
pub struct Polynomial(Vec<(usize, usize, f64)>);

impl Polynomial {
    pub fn constant(value: f64) -> Self {
        Self(if value == 0.0 { Vec::new() } else { vec![(0, 0, value)] })
    }

    pub fn unknown(index: usize) -> Self {
        Self(vec![(index + 1, 0, 1.0)])
    }

    pub fn degree(&self) -> usize {
        self.0.iter().map(|&(i, j, _)| usize::from(i > 0) + usize::from(j > 0)).max().unwrap_or(0)
    }

    /// The two degrees must add up to at most two.
    pub fn times(&self, other: &Self) -> Self {
        debug_assert!(self.degree() + other.degree() <= 2);
        let product = |&(i, j, a): &(usize, usize, f64), &(k, l, b): &(usize, usize, f64)| {
            (i.max(k), i.min(k).max(j).max(l), a * b)
        };
        Self(self.0.iter().flat_map(|left| other.0.iter().map(move |right| product(left, right))).collect())
    }

    /// Leaves out the terms of `zero`, if it has every one of them with the opposite sign.
    pub fn simplify(&mut self, zero: &Self) {
        let opposite = |&(i, j, factor): &(usize, usize, f64)| (i, j, -factor);
        if zero.0.iter().all(|term| self.0.contains(&opposite(term))) {
            self.0.retain(|term| !zero.0.contains(&opposite(term)));
        }
    }

    pub fn at(&self, unknowns: &[f64]) -> f64 {
        let x = |index: usize| if index == 0 { 1.0 } else { unknowns[index - 1] };
        self.0.iter().map(|&(i, j, factor)| factor * x(i) * x(j)).sum()
    }

    /// An interval that holds every value within `bounds`.
    pub fn range(&self, bounds: &[Interval]) -> Interval {
        let largest: Vec<f64> = bounds.iter().map(|bound| bound.high.max(-bound.low)).collect();
        let high = Self(self.0.iter().map(|&(i, j, factor)| (i, j, factor.abs())).collect()).at(&largest);
        Interval { low: -high, high }
    }

    pub(super) fn matrix(&self, size: usize) -> Quadric {
        let mut matrix = Quadric::zeros(size, size);
        for &(i, j, factor) in &self.0 {
            matrix[(i, j)] += factor / 2.0;
            matrix[(j, i)] += factor / 2.0;
        }
        matrix
    }
}

impl Add for Polynomial {
    type Output = Self;
    fn add(mut self, other: Self) -> Self {
        self.0.extend(other.0);
        self
    }
}

impl Sub for Polynomial {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self::add(self, other * -1.0)
    }
}

impl Mul<f64> for Polynomial {
    type Output = Self;
    fn mul(mut self, factor: f64) -> Self {
        for term in &mut self.0 {
            term.2 *= factor;
        }
        self
    }
}
