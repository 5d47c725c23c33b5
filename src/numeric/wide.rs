//! Floats of 71 digits, in which a true zero stands far below any small number that a drawing can give rise to.
//!
//! The mantissa has 256 bits and is cut off, not rounded, which leaves some digits to spare. There is no infinity and
//! no NaN. That makes them several times as fast as IEEE's octuple floats in software, which the tests hold them to.

use super::rational::{Rational, power, product};
use super::{Field, Float, Ring};

use std::ops::{Add, Mul, Neg, Sub};

/// Each doubles the digits of a root of unity, of which floats leave at least five.
const ROOT_STEPS: u32 = 4;
/// Among numbers of size one, this is zero. A double root is found to about 1e-32. A feature 1e-9 of the drawing's
/// size, perturbed by a thousandth of itself, still shows in second order at 1e-24.
const NEGLIGIBLE: f64 = 1e-27;

const TOP_BIT: u64 = 1 << 63;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Wide {
    /// A fraction from a half up to one, its lowest word first. Zero has nothing but zeros in any field.
    words: [u64; 4],
    exponent: i32,
    is_negative: bool,
}

#[inline(always)]
fn shifted_right((high, low): (u128, u128), by: u32) -> (u128, u128) {
    match by {
        0 => (high, low),
        1..128 => (high >> by, low >> by | high << (128 - by)),
        _ => (0, high.unbounded_shr(by - 128)),
    }
}

impl Wide {
    #[inline(always)]
    fn new((high, low): (u128, u128), exponent: i32, is_negative: bool) -> Self {
        Self { words: [low as u64, (low >> 64) as u64, high as u64, (high >> 64) as u64], exponent, is_negative }
    }

    /// The high half of the mantissa, and the low.
    #[inline(always)]
    fn halves(self) -> (u128, u128) {
        let [a, b, c, d] = self.words;
        (u128::from(d) << 64 | u128::from(c), u128::from(b) << 64 | u128::from(a))
    }

    /// From a mantissa that may have leading zeros.
    #[inline(always)]
    fn normalised((high, low): (u128, u128), exponent: i32, is_negative: bool) -> Self {
        let (halves, zeros) = match high.leading_zeros() {
            128 if low == 0 => return Self::ZERO,
            128 => ((low << low.leading_zeros(), 0), 128 + low.leading_zeros()),
            zeros => ((high << zeros | low.unbounded_shr(128 - zeros), low << zeros), zeros),
        };
        Self::new(halves, exponent - zeros as i32, is_negative)
    }

    #[inline(always)]
    fn is_zero(self) -> bool {
        self.words[3] == 0
    }

    /// The leading 53 bits.
    pub fn narrow(self) -> f64 {
        let size = match self.exponent + 1022 {
            _ if self.is_zero() => 0.0,
            ..1 => 0.0,
            2047.. => f64::INFINITY,
            biased => f64::from_bits((biased as u64) << 52 | (self.words[3] & !TOP_BIT) >> 11),
        };
        if self.is_negative { -size } else { size }
    }

    fn sum(self, other: Self) -> Self {
        let is_larger = (self.exponent, self.halves()) >= (other.exponent, other.halves());
        let (large, small) = if is_larger { (self, other) } else { (other, self) };
        let (high, low) = large.halves();
        let (small_high, small_low) = shifted_right(small.halves(), large.exponent.abs_diff(small.exponent));
        if large.is_negative != small.is_negative {
            let (low, borrow) = low.overflowing_sub(small_low);
            return Self::normalised((high - small_high - u128::from(borrow), low), large.exponent, large.is_negative);
        }
        let (low, carry) = low.overflowing_add(small_low);
        let (high, carry) = high.carrying_add(small_high, carry);
        let (high, low) = if carry { (high >> 1 | 1 << 127, low >> 1 | high << 127) } else { (high, low) };
        Self::new((high, low), large.exponent + i32::from(carry), large.is_negative)
    }

    fn product(self, other: Self) -> Self {
        let is_negative = self.is_negative != other.is_negative;
        // Many slopes and weights are one.
        if other.words == Self::ONE.words {
            return Self { exponent: self.exponent + other.exponent - 1, is_negative, ..self };
        }
        // Products of two words that fall wholly below the mantissa are left out.
        let mut words = [0; 5];
        for (row, &factor) in self.words.iter().enumerate() {
            let mut carry = 0;
            for (word, &theirs) in words.iter_mut().zip(&other.words[3 - row..]) {
                (*word, carry) = factor.carrying_mul_add(theirs, carry, *word);
            }
            words[row + 1] = carry;
        }
        let shift = u32::from(words[4] < TOP_BIT);
        let word = |at: usize| ((u128::from(words[at + 1]) << 64 | u128::from(words[at])) << shift >> 64) as u64;
        let exponent = self.exponent + other.exponent - shift as i32;
        Self { words: [word(0), word(1), word(2), word(3)], exponent, is_negative }
    }
}

// Many entries of a block are zero, so that is tested where the call is.
impl Add for Wide {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        match (self.is_zero(), other.is_zero()) {
            (_, true) => self,
            (true, false) => other,
            (false, false) => self.sum(other),
        }
    }
}

impl Sub for Wide {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Neg for Wide {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Self { is_negative: !self.is_negative && !self.is_zero(), ..self }
    }
}

impl Mul for Wide {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        if self.is_zero() || other.is_zero() { Self::ZERO } else { self.product(other) }
    }
}

impl Ring for Wide {
    const ZERO: Self = Self { words: [0; 4], exponent: 0, is_negative: false };
    const ONE: Self = Self { words: [0, 0, 0, TOP_BIT], exponent: 1, is_negative: false };

    /// Zero for a float that is not a normal number.
    fn given(value: f64) -> Self {
        let bits = value.abs().to_bits();
        let words = [0, 0, 0, bits << 11 | TOP_BIT];
        let wide = Self { words, exponent: (bits >> 52) as i32 - 1022, is_negative: value < 0.0 };
        if value.is_normal() { wide } else { Self::ZERO }
    }

    /// A root of unity, by Newton's method from the floats.
    fn cos_sin(turns: Rational) -> [Self; 2] {
        let share = Self::given(turns.below.into()).inverse();
        (0..ROOT_STEPS).fold(turns.cos_sin().map(Self::given), |root, _| {
            let [real, imaginary] = power(root, turns.below);
            product(root, [Self::ONE - (real - Self::ONE) * share, -imaginary * share])
        })
    }
}

impl Field for Wide {
    const EXACT: bool = false;
    const MEASURES: bool = false;
    const LEAST_PIVOT: f64 = 1e3 * NEGLIGIBLE;

    /// By Newton's method. Each step doubles the 16 digits that it starts with.
    fn inverse(self) -> Self {
        if self.is_zero() {
            return self;
        }
        let rough = Self::given(Self { exponent: 0, ..self }.narrow().recip());
        let mut inverse = Self { exponent: rough.exponent - self.exponent, ..rough };
        for _ in 0..3 {
            inverse = inverse + inverse * (Self::ONE - self * inverse);
        }
        inverse
    }

    fn magnitude(self) -> f64 {
        self.narrow().abs()
    }

    fn negligible(self) -> bool {
        self.magnitude() < NEGLIGIBLE
    }

    fn at_least(self, floor: Self) -> Self {
        if !floor.is_negative && (self - floor).is_negative { floor } else { self }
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
    const CONVERGED: f64 = 1e-36;

    fn is_positive(self) -> bool {
        !self.is_negative && !self.is_zero()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use f256::f256;

    fn octuple(value: Wide) -> f256 {
        let power = |exponent: i32| f256::from(2.0_f64.powi(exponent));
        let word = |at: usize| f256::from(value.words[at]) * power(64 * at as i32 - 256);
        let size = (word(0) + word(1) + word(2) + word(3)) * power(value.exponent);
        if value.is_negative { -size } else { size }
    }

    #[test]
    fn arithmetic_agrees_with_octuple_floats() {
        let mut rng = crate::numeric::seeded(1);
        let mut random = |spread: i32| Wide {
            words: [rng.u64(..), rng.u64(..), rng.u64(..), rng.u64(..) | TOP_BIT],
            exponent: rng.i32(-spread..=spread),
            is_negative: rng.bool(),
        };
        for spread in (0..4000).map(|step| step % 200) {
            let (a, far) = (random(spread), random(spread));
            // The second all but cancels the first.
            for b in [far, Wide { exponent: a.exponent - spread, ..far } - a] {
                let (x, y) = (octuple(a), octuple(b));
                let is_near =
                    |got: Wide, wanted: f256, size: f256| (octuple(got) - wanted).abs() <= size * f256::from(1e-70);
                assert!(is_near(a + b, x + y, x.abs() + y.abs()) && is_near(a - b, x - y, x.abs() + y.abs()));
                assert!(is_near(a * b, x * y, (x * y).abs()) && is_near(a.inverse(), x.recip(), x.recip().abs()));
                assert_eq!((a + -a, a.at_least(b) == a), (Wide::ZERO, x >= y || b.is_negative));
            }
        }
    }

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
