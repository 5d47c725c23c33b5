//! Turns in the plane modulo the prime: its unit vectors, multiplied as complex numbers.

use super::prime::{Fp, PRIME};
use super::{Field, Rational, Ring, Vector, seeded};
use std::ops::Mul;
use std::sync::LazyLock;

/// The part of the circle's size that has only small factors.
const STEPS: u64 = 64 * 9 * 5 * 7 * 11 * 13 * 17 * 29;
const PRIMES_OF_STEPS: [u64; 8] = [2, 3, 5, 7, 11, 13, 17, 29];

/// A full turn is [`STEPS`] of these and no fewer, and a quarter of that many takes x to y. So whatever holds of such
/// fractions of a turn in real numbers holds of its powers.
static STEP: LazyLock<Turn> = LazyLock::new(|| {
    let mut rng = seeded(0);
    loop {
        let step = Turn::random(&mut rng).times(((PRIME + 1) / STEPS) as i64);
        let part = |parts: u64| step.times((STEPS / parts) as i64).direction();
        if part(4) == Vector::Y && PRIMES_OF_STEPS.iter().all(|&parts| part(parts) != Vector::X) {
            return step;
        }
    }
});

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Turn(Vector<Fp>);

/// A fraction of a full turn that the circle has, in steps.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Fraction(u64);

impl Fraction {
    pub fn new(above: u64, below: u64) -> Option<Self> {
        STEPS.is_multiple_of(below).then(|| Self(STEPS / below * (above % below)))
    }

    pub fn turn(self) -> Turn {
        STEP.times(self.0 as i64)
    }
}

impl Turn {
    const NONE: Self = Self(Vector::X);

    /// By the tangent of the half angle, which needs no root. Modulo this prime, 1 + t² is never zero.
    pub fn random(rng: &mut fastrand::Rng) -> Self {
        let t = Fp::random(rng);
        Self(Vector::new(Fp::ONE - t * t, t + t, Fp::ZERO) * (Fp::ONE + t * t).inverse())
    }

    /// A fraction that the circle lacks is given a typical turn, as any angle's value is.
    pub fn of(Rational { above, below }: Rational) -> Self {
        let typical = || Self::random(&mut seeded(below.into())).times(above.into());
        Fraction::new(above.into(), below.into()).map_or_else(typical, Fraction::turn)
    }

    pub fn times(self, count: i64) -> Self {
        let mut doubled = if count < 0 { Self(Vector { y: -self.0.y, ..self.0 }) } else { self };
        let mut whole = Self::NONE;
        let mut left = count.unsigned_abs();
        while left > 0 {
            if left % 2 == 1 {
                whole = whole * doubled;
            }
            doubled = doubled * doubled;
            left /= 2;
        }
        whole
    }

    /// Where it takes the x axis.
    pub fn direction(self) -> Vector<Fp> {
        self.0
    }
}

/// One turn after the other.
impl Mul for Turn {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        Self(other.0 * self.0.x + other.0.left() * self.0.y)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn fractions_of_a_turn_have_their_real_sines_and_cosines() {
        assert!((PRIME + 1).is_multiple_of(STEPS));
        assert_eq!(Fraction::new(1, 6).unwrap().turn().direction().x, Fp::ONE.half());
        assert_eq!(Fraction::new(1, 12).unwrap().turn().direction().y, Fp::ONE.half());
        assert_eq!(Fraction::new(3, 4).unwrap().turn().direction(), -Vector::Y);
        for sides in 3..=18 {
            let corners = (0..sides).map(|corner| Fraction::new(corner, sides).unwrap().turn().direction());
            assert_eq!(corners.fold(Vector::ZERO, |sum, corner| sum + corner), Vector::ZERO);
        }
        assert_eq!(Fraction::new(1, 19), None);
        let turn = Turn::random(&mut seeded(1));
        assert_eq!(turn.times(5) * turn.times(-4), turn);
    }
}
