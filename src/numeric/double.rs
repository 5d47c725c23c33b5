//! Floats of 31 digits, as sums of two plain ones. JᵀJ squares each singular value, so telling 1e-9 from zero takes
//! more than 18 digits. [`Wide`](super::Wide) has them too, but is far slower.

use super::{Field, Ring};
use std::ops::{Add, Mul, Neg, Sub};

/// Multiplying by this splits a float into two halves whose products are exact.
const SPLITTER: f64 = (1 << 27) as f64 + 1.0;

/// The arithmetic is Dekker's. It needs no fused multiplication, which is a call where the target does not promise it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Double {
    pub high: f64,
    low: f64,
}

impl Double {
    /// Of two floats, exactly.
    #[inline(always)]
    fn sum(a: f64, b: f64) -> Self {
        let high = a + b;
        let of_b = high - a;
        Self { high, low: (a - (high - of_b)) + (b - of_b) }
    }

    /// Its low part may overlap the high one.
    #[inline(always)]
    fn loose_product(self, other: Self) -> Self {
        let halves = |value: f64| {
            let high = SPLITTER * value - (SPLITTER * value - value);
            (high, value - high)
        };
        let (high, (a, b), (c, d)) = (self.high * other.high, halves(self.high), halves(other.high));
        Self { high, low: (a * c - high + a * d + b * c + b * d) + (self.high * other.low + self.low * other.high) }
    }

    #[inline(always)]
    fn loose_sum(self, other: Self) -> Self {
        let Self { high, low } = Self::sum(self.high, other.high);
        Self { high, low: low + (self.low + other.low) }
    }

    #[inline(always)]
    fn normalised(self) -> Self {
        let high = self.high + self.low;
        Self { high, low: self.low - (high - self.high) }
    }
}

impl Add for Double {
    type Output = Self;
    #[inline(always)]
    fn add(self, other: Self) -> Self {
        self.loose_sum(other).normalised()
    }
}

impl Sub for Double {
    type Output = Self;
    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Neg for Double {
    type Output = Self;
    #[inline(always)]
    fn neg(self) -> Self {
        Self { high: -self.high, low: -self.low }
    }
}

impl Mul for Double {
    type Output = Self;
    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        self.loose_product(other).normalised()
    }
}

impl Ring for Double {
    const ZERO: Self = Self { high: 0.0, low: 0.0 };
    const ONE: Self = Self { high: 1.0, low: 0.0 };

    fn given(high: f64) -> Self {
        Self { high, low: 0.0 }
    }
}

/// Only matrices that were made in plain floats are held in these, so all but the arithmetic goes by the leading part.
impl Field for Double {
    const EXACT: bool = false;
    const MEASURES: bool = false;
    const LEAST_PIVOT: f64 = f64::LEAST_PIVOT;

    /// One step of Newton's method doubles the digits of the plain inverse.
    fn inverse(self) -> Self {
        let rough = Self::given(self.high.inverse());
        rough + rough * (Self::ONE - self * rough)
    }

    fn magnitude(self) -> f64 {
        self.high.abs()
    }

    fn negligible(self) -> bool {
        self.high.negligible()
    }

    fn at_least(self, floor: Self) -> Self {
        if floor.high >= 0.0 && self.high < floor.high { floor } else { self }
    }

    fn fingerprint(self) -> u64 {
        self.high.fingerprint()
    }

    fn random(rng: &mut fastrand::Rng) -> Self {
        Self::given(f64::random(rng))
    }

    fn root(self) -> (Self, Self) {
        let (root, slope) = self.high.root();
        (Self::given(root), Self::given(slope))
    }

    fn angle(y: Self, x: Self, target: f64) -> (Self, Self, Self) {
        let (past, by_y, by_x) = f64::angle(y.high, x.high, target);
        (Self::given(past), Self::given(by_y), Self::given(by_x))
    }

    #[inline(always)]
    fn dot(a: &[Self], b: &[Self]) -> Self {
        let products = a.iter().zip(b).map(|(x, &y)| x.loose_product(y));
        products.reduce(Self::loose_sum).map_or(Self::ZERO, Self::normalised)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numeric::Wide;

    #[test]
    fn arithmetic_agrees_with_wide_floats() {
        let mut rng = crate::numeric::seeded(1);
        let wide = |value: Double| Wide::given(value.high) + Wide::given(value.low);
        for _ in 0..1000 {
            let [a, b] = [(); 2].map(|()| Double::random(&mut rng).inverse());
            let (x, y) = (wide(a), wide(b));
            let dot = Double::dot(&[a, b, a], &[b, -a, a]);
            for (got, wanted) in
                [(a + b, x + y), (a - b, x - y), (a * b, x * y), (a.inverse(), x.inverse()), (dot, x * x)]
            {
                assert!((wide(got) - wanted).magnitude() < 1e-29);
            }
        }
    }
}
