//! Dual numbers: a value that carries its own gradient.

use super::{Field, Ring};

use std::ops::{Add, Mul, Neg, Sub};

#[derive(Clone, Copy, Debug)]
pub struct Dual<F, const N: usize> {
    pub value: F,
    pub slopes: [F; N],
}

/// As `std::array::from_fn`, which is not always inlined, and then keeps the slopes out of the registers.
#[inline(always)]
fn from_fn<F: Field, const N: usize>(slope: impl Fn(usize) -> F) -> [F; N] {
    let mut slopes = [F::ZERO; N];
    for (index, own) in slopes.iter_mut().enumerate() {
        *own = slope(index);
    }
    slopes
}

impl<F: Field, const N: usize> Dual<F, N> {
    #[inline(always)]
    pub fn constant(value: F) -> Self {
        Self { value, slopes: [F::ZERO; N] }
    }

    #[inline(always)]
    fn chain(self, value: F, slope: F) -> Self {
        Self { value, slopes: from_fn(|i| self.slopes[i] * slope) }
    }

    #[inline(always)]
    pub fn root(self) -> Self {
        let (value, slope) = self.value.root();
        self.chain(value, slope)
    }

    pub fn inverse(self) -> Self {
        let inverse = self.value.inverse();
        self.chain(inverse, -inverse * inverse)
    }

    /// How far the angle of (x, y) is past `target`.
    pub fn angle(y: Self, x: Self, target: f64) -> Self {
        let (value, by_y, by_x) = F::angle(y.value, x.value, target);
        Self { value, slopes: from_fn(|i| y.slopes[i] * by_y + x.slopes[i] * by_x) }
    }
}

impl<F: Field, const N: usize> Ring for Dual<F, N> {
    const ZERO: Self = Self { value: F::ZERO, slopes: [F::ZERO; N] };
    const ONE: Self = Self { value: F::ONE, slopes: [F::ZERO; N] };

    #[inline(always)]
    fn given(value: f64) -> Self {
        Self::constant(F::given(value))
    }
}

impl<F: Field, const N: usize> Add for Dual<F, N> {
    type Output = Self;
    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self { value: self.value + other.value, slopes: from_fn(|i| self.slopes[i] + other.slopes[i]) }
    }
}

impl<F: Field, const N: usize> Sub for Dual<F, N> {
    type Output = Self;
    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self { value: self.value - other.value, slopes: from_fn(|i| self.slopes[i] - other.slopes[i]) }
    }
}

impl<F: Field, const N: usize> Neg for Dual<F, N> {
    type Output = Self;
    #[inline(always)]
    fn neg(self) -> Self {
        Self::ZERO - self
    }
}

impl<F: Field, const N: usize> Mul for Dual<F, N> {
    type Output = Self;
    #[inline(always)]
    #[expect(clippy::suspicious_arithmetic_impl, reason = "the product rule")]
    fn mul(self, other: Self) -> Self {
        let slopes = from_fn(|i| self.slopes[i] * other.value + other.slopes[i] * self.value);
        Self { value: self.value * other.value, slopes }
    }
}
