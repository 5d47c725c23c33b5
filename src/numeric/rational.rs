//! Whole numbers and fractions of a turn, which mean the same in every ring.

use super::Ring;

/// The fraction `above` / `below`, from 0 up to but not including 1.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rational {
    pub above: u32,
    pub below: u32,
}

impl Default for Rational {
    fn default() -> Self {
        Self { above: 0, below: 1 }
    }
}

impl Rational {
    /// The simplest that is the value's fractional part but for rounding, by continued fractions.
    pub fn near(value: f64) -> Self {
        let value = value.rem_euclid(1.0);
        let (mut before, mut best) = ([1.0, 0.0], [0.0, 1.0]);
        let mut rest = value;
        while (value - best[0] / best[1]).abs() > 8.0 * f64::EPSILON {
            let whole = rest.recip().floor();
            let next = [0, 1].map(|part| whole * best[part] + before[part]);
            if next[1] > f64::from(u32::MAX) {
                break;
            }
            (before, best, rest) = (best, next, rest.recip() - whole);
        }
        Self { above: (best[0] % best[1]) as u32, below: best[1] as u32 }
    }

    /// Of that share of a full turn.
    pub fn cos_sin(self) -> [f64; 2] {
        let (sine, cosine) = (std::f64::consts::TAU * f64::from(self.above) / f64::from(self.below)).sin_cos();
        [cosine, sine]
    }
}

/// By doubling, since an exact field has no floats.
pub fn whole<R: Ring>(number: u32) -> R {
    let bits = (0..u32::BITS - number.leading_zeros()).rev();
    bits.fold(R::ZERO, |sum, bit| sum + sum + if number >> bit & 1 == 1 { R::ONE } else { R::ZERO })
}

/// Of two complex numbers.
pub fn product<R: Ring>([a, b]: [R; 2], [c, d]: [R; 2]) -> [R; 2] {
    [a * c - b * d, a * d + b * c]
}

/// Of a complex number.
pub fn power<R: Ring>(base: [R; 2], exponent: u32) -> [R; 2] {
    (0..u32::BITS - exponent.leading_zeros()).rev().fold([R::ONE, R::ZERO], |sofar, bit| {
        let square = product(sofar, sofar);
        if exponent >> bit & 1 == 1 { product(square, base) } else { square }
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numeric::{Field, Fp, Wide};

    #[test]
    fn the_turns_of_a_pattern_are_found_again_from_their_degrees() {
        for (above, below) in [(1, 6), (5, 7), (33, 100), (998, 999), (173, 3600), (0, 1)] {
            let degrees = 360.0 / f64::from(below) * f64::from(above);
            assert_eq!(Rational::near(degrees / 360.0), Rational { above, below });
        }
        assert_eq!(Rational::near(-0.25), Rational { above: 3, below: 4 });
        assert_eq!([1.0 - 1e-16, -1e-300, 1e-12].map(Rational::near), [Rational::default(); 3]);
        let Rational { above, below } = Rational::near(0.5_f64.sqrt());
        assert!((f64::from(above) / f64::from(below) - 0.5_f64.sqrt()).abs() < 1e-14);
    }

    #[test]
    fn so_many_turns_make_a_whole_one_in_every_ring() {
        for below in [2, 6, 19, 100, 1_000_003] {
            let turns = Rational { above: below - 1, below };
            let [cosine, sine] = power(Wide::cos_sin(turns), below);
            assert!((cosine - Wide::ONE).magnitude() + sine.magnitude() < 1e-65, "{below}");
            let [cosine, sine] = Fp::cos_sin(turns);
            assert_eq!(cosine * cosine + sine * sine, Fp::ONE);
            assert_eq!(power([cosine, sine], below) == [Fp::ONE, Fp::ZERO], below <= 6, "{below}");
        }
        assert_eq!(whole::<f64>(1000), 1000.0);
    }
}
