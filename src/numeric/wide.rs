//! Floats of 71 digits, in which a true zero stands far below any small number that a drawing can give rise to.

use super::{Field, Float, Ring};
use f256::f256;
use std::ops::{Add, Mul, Neg, Sub};

/// Among numbers of size one, this is zero. A double root is found to about 1e-32. A feature 1e-9 of the drawing's
/// size, shaken by a thousandth of itself, still shows in second order at 1e-24.
const NEGLIGIBLE: f64 = 1e-27;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Wide(f256);

impl Wide {
    /// The leading 53 bits.
    pub fn narrow(self) -> f64 {
        const EXPONENT_BITS: u32 = 19;
        const FRACTION_BITS: u32 = 108;
        let (high, _) = self.0.abs().to_bits();
        let exponent = (high >> FRACTION_BITS) as i64 - ((1 << (EXPONENT_BITS - 1)) - 1);
        let fraction = (high >> (FRACTION_BITS - 52)) as u64 & ((1 << 52) - 1);
        let size = match exponent {
            ..-1022 => 0.0,
            1024.. => f64::INFINITY,
            _ => f64::from_bits(((exponent + 1023) as u64) << 52 | fraction),
        };
        if self.0.is_sign_negative() { -size } else { size }
    }
}

impl Add for Wide {
    type Output = Self;
    #[inline]
    fn add(self, other: Self) -> Self {
        // Most slopes of a dual number are zero.
        if other.0.eq_zero() { self } else { Self(self.0 + other.0) }
    }
}

impl Sub for Wide {
    type Output = Self;
    #[inline]
    fn sub(self, other: Self) -> Self {
        if other.0.eq_zero() { self } else { Self(self.0 - other.0) }
    }
}

impl Neg for Wide {
    type Output = Self;
    #[inline]
    fn neg(self) -> Self {
        Self(-self.0)
    }
}

impl Mul for Wide {
    type Output = Self;
    #[inline]
    fn mul(self, other: Self) -> Self {
        if self.0.eq_zero() || other.0.eq_zero() { Self::ZERO } else { Self(self.0 * other.0) }
    }
}

impl Ring for Wide {
    const ZERO: Self = Self(f256::ZERO);
    const ONE: Self = Self(f256::ONE);

    fn given(value: f64) -> Self {
        Self(value.into())
    }
}

impl Field for Wide {
    const EXACT: bool = false;
    const MEASURES: bool = false;
    const LEAST_PIVOT: f64 = 1e3 * NEGLIGIBLE;

    fn inverse(self) -> Self {
        if self.0.eq_zero() { self } else { Self(self.0.recip()) }
    }

    fn magnitude(self) -> f64 {
        self.narrow().abs()
    }

    fn negligible(self) -> bool {
        self.magnitude() < NEGLIGIBLE
    }

    fn at_least(self, floor: Self) -> Self {
        Self(self.0.max(floor.0))
    }

    fn fingerprint(self) -> u64 {
        if self.negligible() { 0 } else { self.narrow().to_bits() }
    }

    fn random(rng: &mut fastrand::Rng) -> Self {
        Self::given(f64::random(rng))
    }

    /// By Newton's method on the inverse root, which needs no division. Each step doubles the 16 digits it starts with.
    fn root(self) -> (Self, Self) {
        if self.narrow() < NEGLIGIBLE * NEGLIGIBLE {
            return (Self::ZERO, Self::ZERO);
        }
        let half = Self::given(0.5);
        let mut inverse = Self::given(self.narrow().sqrt().recip());
        for _ in 0..3 {
            inverse = inverse + inverse * half * (Self::ONE - self * inverse * inverse);
        }
        (self * inverse, half * inverse)
    }

    fn angle(y: Self, x: Self, _target: f64) -> (Self, Self, Self) {
        let scale = (x * x + y * y).inverse();
        (Self::ZERO, x * scale, -y * scale)
    }

    fn dot(a: &[Self], b: &[Self]) -> Self {
        a.iter().zip(b).fold(Self::ZERO, |sum, (&x, &y)| sum + x * y)
    }
}

impl Float for Wide {
    const DAMPING: f64 = NEGLIGIBLE * NEGLIGIBLE;
    const PASSES: usize = 3;
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn floats_come_back_as_they_went_and_roots_have_all_their_digits() {
        for value in [0.0, 1.0, -0.1, 3.0e-40, 7.25e250, -1e-300] {
            assert_eq!(Wide::given(value).narrow(), value);
        }
        for square in [2.0, 1e-50, 3e17].map(Wide::given) {
            let (root, slope) = square.root();
            assert!((root * root * square.inverse() - Wide::ONE).magnitude() < 1e-69);
            assert!((root * (slope + slope) - Wide::ONE).magnitude() < 1e-69);
        }
    }
}
