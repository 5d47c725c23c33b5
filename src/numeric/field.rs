//! What the equations need of a number, and the floating-point instance.

use super::Rational;
use std::f64::consts::{PI, TAU};
use std::fmt::Debug;
use std::ops::{Add, Mul, Neg, Sub};

/// Among floats of size one, this is zero: about the root of their precision, as at a double root.
const NEGLIGIBLE: f64 = 1e-7;
/// The direction of a length that is only rounding error means nothing.
const LEAST_ROOT: f64 = 1e-12;

pub trait Ring:
    Copy + Debug + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> + Neg<Output = Self>
{
    const ZERO: Self;
    const ONE: Self;

    /// A dimension's value. It never affects a gradient, so an exact field ignores it.
    fn given(value: f64) -> Self;

    /// Of a share of a full turn. Unlike a dimension's value, they are in gradients.
    fn cos_sin(turns: Rational) -> [Self; 2] {
        turns.cos_sin().map(Self::given)
    }
}

/// An exact field has no square roots or arc tangents, but a rank only needs each gradient up to a factor. So
/// there `root` and `angle` give slopes that are right up to a factor, and values that mean nothing.
pub trait Field: Ring + PartialEq + Send + Sync + 'static {
    const EXACT: bool;
    /// Whether residuals are true lengths and angles, as the solver needs. A witness needs only their gradients.
    const MEASURES: bool;
    /// Among numbers of order one, a smaller pivot would magnify rounding more than it tells.
    const LEAST_PIVOT: f64;

    /// The inverse, or zero for zero.
    fn inverse(self) -> Self;
    /// A size by which to choose pivots.
    fn magnitude(self) -> f64;
    /// Whether this is zero, among numbers of order one.
    fn negligible(self) -> bool;
    /// Guards a pivot against rounding. An exact field needs no guard, and a negative floor is none.
    fn at_least(self, _floor: Self) -> Self {
        self
    }
    /// A hash key that equal numbers share; floats only if they round alike.
    fn fingerprint(self) -> u64;
    fn random(rng: &mut fastrand::Rng) -> Self;
    /// The square root and its slope.
    fn root(self) -> (Self, Self);
    /// How far the angle of (x, y) is past `target`, within half a turn, and its slopes in y and x.
    fn angle(y: Self, x: Self, target: f64) -> (Self, Self, Self);
    fn dot(a: &[Self], b: &[Self]) -> Self;
    /// Whether the differences of the pairs' firsts are square to the differences of their seconds.
    #[inline(always)]
    fn are_differences_square(a: &[[Self; 2]], b: &[[Self; 2]]) -> bool {
        a.iter().zip(b).fold(Self::ZERO, |sum, (a, b)| sum + (a[0] - b[0]) * (a[1] - b[1])).negligible()
    }
    /// Four at once, which loads `a` only once and keeps the processor's pipes full. All are equally long.
    fn dots(a: &[Self], others: [&[Self]; 4]) -> [Self; 4] {
        others.map(|b| Self::dot(a, b))
    }
}

impl Ring for f64 {
    const ZERO: Self = 0.0;
    const ONE: Self = 1.0;

    fn given(value: f64) -> Self {
        value
    }
}

impl Field for f64 {
    const EXACT: bool = false;
    const MEASURES: bool = true;
    const LEAST_PIVOT: f64 = 1e-5;

    fn inverse(self) -> Self {
        if self == 0.0 { 0.0 } else { 1.0 / self }
    }

    fn magnitude(self) -> f64 {
        self.abs()
    }

    fn negligible(self) -> bool {
        self.abs() < NEGLIGIBLE
    }

    fn random(rng: &mut fastrand::Rng) -> Self {
        // Bounded away from zero, so that a random weight never hides a row.
        (0.25 + 0.75 * rng.f64()) * if rng.bool() { 1.0 } else { -1.0 }
    }

    fn at_least(self, floor: Self) -> Self {
        if floor < 0.0 { self } else { self.max(floor) }
    }

    fn fingerprint(self) -> u64 {
        (self / NEGLIGIBLE).round() as i64 as u64
    }

    fn root(self) -> (Self, Self) {
        let root = self.sqrt();
        (root, if root < LEAST_ROOT { 0.0 } else { 0.5 / root })
    }

    fn angle(y: Self, x: Self, target: f64) -> (Self, Self, Self) {
        let past = y.atan2(x) - target;
        let scale = (x * x + y * y).inverse();
        // Rounding is a slow call on processors with no instruction for it.
        (if past.abs() < PI { past } else { past - (past / TAU).round() * TAU }, x * scale, -y * scale)
    }

    #[inline(always)]
    fn dot(a: &[Self], b: &[Self]) -> Self {
        let (a4, a_rest) = a.as_chunks::<4>();
        let (b4, b_rest) = b.as_chunks::<4>();
        // Adding to minus zero changes nothing, so a short product compiles to no more than its terms.
        let mut lanes = [-0.0; 4];
        for (x, y) in a4.iter().zip(b4) {
            lanes = [lanes[0] + x[0] * y[0], lanes[1] + x[1] * y[1], lanes[2] + x[2] * y[2], lanes[3] + x[3] * y[3]];
        }
        a_rest.iter().zip(b_rest).fold((lanes[0] + lanes[2]) + (lanes[1] + lanes[3]), |sum, (x, y)| sum + x * y)
    }

    #[inline(always)]
    fn dots(a: &[Self], others: [&[Self]; 4]) -> [Self; 4] {
        let (own, rest) = a.as_chunks::<4>();
        let chunks = others.map(|b| &b.as_chunks::<4>().0[..own.len()]);
        let mut lanes = [[0.0; 4]; 4];
        for (index, x) in own.iter().enumerate() {
            for (lanes, chunks) in lanes.iter_mut().zip(chunks) {
                for lane in 0..4 {
                    lanes[lane] += x[lane] * chunks[index][lane];
                }
            }
        }
        let mut sums = lanes.map(|lanes| (lanes[0] + lanes[2]) + (lanes[1] + lanes[3]));
        for (index, x) in (4 * own.len()..).zip(rest) {
            for (sum, b) in sums.iter_mut().zip(others) {
                *sum += x * b[index];
            }
        }
        sums
    }
}
