//! Integers modulo a 61-bit prime, in which zero needs no tolerance.

use super::{Field, Rational, Ring, Turn};
use std::ops::{Add, Mul, Neg, Sub};

/// The prime is 3 modulo 4, which makes square roots one power. Its circle has one more point than that, a number
/// with many small factors, so that regular polygons exist; modulo 2^61 - 1 not even a hexagon does.
pub(super) const PRIME: u64 = (1 << 61) - SHORTFALL;
/// `reduce` needs 64 times its square to be below 2^61.
const SHORTFALL: u64 = 155_945_793;
const LOW_BITS: u64 = (1 << 61) - 1;
/// The prime's inverse modulo 2^64, where an odd number to the power 2^62 is one.
const RECIPROCAL: u64 =
    PRIME.wrapping_pow(1 << 31).wrapping_pow((1 << 31) - 1).wrapping_mul(PRIME.wrapping_pow((1 << 31) - 1));

/// The powers of one half.
static HALVES: [Fp; 123] = {
    let mut powers = [Fp(1); 123];
    let mut index = 1;
    while index < powers.len() {
        let last = powers[index - 1].0;
        powers[index] = Fp((last + (last & 1) * PRIME) / 2);
        index += 1;
    }
    powers
};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Fp(u64);

impl Fp {
    #[inline(always)]
    fn reduce(wide: u128) -> Self {
        let once = (wide >> 64) * u128::from(SHORTFALL << 3) + u128::from(wide as u64);
        Self::trim((once >> 61) as u64 * SHORTFALL + (once as u64 & LOW_BITS))
    }

    #[inline(always)]
    fn trim(below_twice: u64) -> Self {
        Self(below_twice.min(below_twice.wrapping_sub(PRIME)))
    }

    fn power(self, mut exponent: u64) -> Self {
        let mut result = Self::ONE;
        let mut square = self;
        while exponent > 0 {
            if exponent & 1 == 1 {
                result = result * square;
            }
            square = square * square;
            exponent >>= 1;
        }
        result
    }

    pub fn half(self) -> Self {
        self * Self(PRIME.div_ceil(2))
    }

    /// A square root. Half of all numbers have one.
    pub fn sqrt(self) -> Option<Self> {
        Some(self.power((PRIME + 1) / 4)).filter(|&root| root * root == self)
    }
}

impl Add for Fp {
    type Output = Self;
    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self::trim(self.0 + other.0)
    }
}

impl Sub for Fp {
    type Output = Self;
    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self::trim(self.0 + PRIME - other.0)
    }
}

impl Neg for Fp {
    type Output = Self;
    #[inline(always)]
    fn neg(self) -> Self {
        Self::ZERO - self
    }
}

impl Mul for Fp {
    type Output = Self;
    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        Self::reduce(u128::from(self.0) * u128::from(other.0))
    }
}

impl Ring for Fp {
    const ZERO: Self = Self(0);
    const ONE: Self = Self(1);

    fn given(_: f64) -> Self {
        Self::ZERO
    }

    fn cos_sin(turns: Rational) -> [Self; 2] {
        let direction = Turn::of(turns).direction();
        [direction.x, direction.y]
    }
}

impl Field for Fp {
    const EXACT: bool = true;
    const MEASURES: bool = false;
    const LEAST_PIVOT: f64 = 0.0;

    /// By the binary GCD, whose halvings are all made up for at the end.
    fn inverse(self) -> Self {
        if self.0 <= 1 {
            return self;
        }
        // Up to one sign, `own` times self is `value`, and `spare` times self is minus `other`, both doubled `shifts` times.
        let mut value = self.0;
        let mut other = PRIME;
        let mut own = 1_u64;
        let mut spare = 0_u64;
        let mut shifts = 0;
        let mut is_negated = false;
        while value != 0 {
            let zeros = value.trailing_zeros();
            value >>= zeros;
            spare <<= zeros;
            shifts += zeros;
            let swaps = other > value;
            (value, other) = (value.abs_diff(other), value.min(other));
            (own, spare) = (own + spare, if swaps { own } else { spare });
            is_negated ^= swaps;
        }
        Self(if is_negated { spare } else { PRIME - spare }) * HALVES[shifts as usize]
    }

    fn magnitude(self) -> f64 {
        f64::from(self.0 != 0)
    }

    #[inline(always)]
    fn negligible(self) -> bool {
        self.0 == 0
    }

    fn random(rng: &mut fastrand::Rng) -> Self {
        Self(rng.u64(1..PRIME))
    }

    fn fingerprint(self) -> u64 {
        self.0
    }

    fn root(self) -> (Self, Self) {
        (self, Self::ONE.half())
    }

    fn angle(y: Self, x: Self, _: f64) -> (Self, Self, Self) {
        (Self::ZERO, x, -y)
    }

    /// For up to three pairs. Montgomery's reduction tells a multiple of the prime in two multiplications.
    #[inline(always)]
    fn are_differences_square(a: &[[Self; 2]], b: &[[Self; 2]]) -> bool {
        let apart = |a: Self, b: Self| u128::from(PRIME - a.0 + b.0);
        let sum: u128 = a.iter().zip(b).map(|(a, b)| apart(a[0], b[0]) * apart(a[1], b[1])).sum();
        let multiple = u128::from((sum as u64).wrapping_mul(RECIPROCAL)) * u128::from(PRIME);
        let rest = ((sum >> 64) as u64).wrapping_sub((multiple >> 64) as u64);
        rest == 0 || rest == PRIME
    }

    #[inline(always)]
    fn dot(a: &[Self], b: &[Self]) -> Self {
        // 64 products of 122 bits fit in 128, so one reduction serves them all.
        let wide = |a: &[Self], b: &[Self]| a.iter().zip(b).map(|(x, y)| u128::from(x.0) * u128::from(y.0)).sum();
        if a.len() <= 64 {
            return Self::reduce(wide(a, b));
        }
        a.chunks(64).zip(b.chunks(64)).fold(Self::ZERO, |sum, (a, b)| sum + Self::reduce(wide(a, b)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn arithmetic_agrees_with_plain_remainders() {
        let mut rng = crate::numeric::seeded(1);
        let values: Vec<Fp> = [Fp(PRIME - 1); 130].into_iter().chain((0..200).map(|_| Fp::random(&mut rng))).collect();
        let mut squares = 0;
        for pair in values.windows(2) {
            let a = u128::from(pair[0].0);
            let b = u128::from(pair[1].0);
            let prime = u128::from(PRIME);
            assert_eq!(u128::from((pair[0] * pair[1]).0), a * b % prime);
            assert_eq!(u128::from((pair[0] - pair[1]).0), (a + prime - b) % prime);
            assert_eq!(pair[0] * pair[0].inverse(), Fp::ONE);
            squares = (squares + a * b) % prime;
        }
        assert_eq!(Fp::reduce(u128::MAX).0, (u128::MAX % u128::from(PRIME)) as u64);
        assert_eq!(u128::from(Fp::dot(&values[..329], &values[1..]).0), squares);
    }

    #[test]
    fn square_differences_are_told_as_by_plain_arithmetic() {
        let mut rng = crate::numeric::seeded(2);
        for round in 0..2000 {
            let mut value = || if rng.bool() { Fp::random(&mut rng) } else { [Fp(0), Fp(PRIME - 1)][rng.usize(..2)] };
            let [mut a, b] = [(); 2].map(|()| [(); 3].map(|()| [value(), value()]));
            let product = |a: [Fp; 2], b: [Fp; 2]| (a[0] - b[0]) * (a[1] - b[1]);
            if round % 2 == 0 {
                a[2][1] = b[2][1] - (product(a[0], b[0]) + product(a[1], b[1])) * (a[2][0] - b[2][0]).inverse();
            }
            let sum = product(a[0], b[0]) + product(a[1], b[1]) + product(a[2], b[2]);
            assert_eq!(Fp::are_differences_square(&a, &b), sum == Fp::ZERO, "round {round}");
        }
    }

    #[test]
    fn inverses_agree_with_fermats() {
        for value in (0..61).flat_map(|bit| [1 << bit, (1 << bit) + 1, PRIME - (1 << bit)]).map(Fp) {
            assert_eq!(value.inverse(), value.power(PRIME - 2));
        }
    }

    #[test]
    fn small_primes_have_square_roots_and_minus_one_has_none() {
        assert!([2, 3, 5, 7].iter().all(|&n| Fp(n).sqrt().is_some()));
        assert_eq!((-Fp::ONE).sqrt(), None);
    }
}
