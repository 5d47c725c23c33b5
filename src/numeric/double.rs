//! Floats of 31 digits, as sums of two plain ones. JᵀJ squares each singular value, so telling 1e-9 from zero takes
//! more than 18 digits. [`Wide`](super::Wide) has them too, but is far slower.

use super::{Field, Ring};
use twofloat::TwoFloat;

pub type Double = TwoFloat;

impl Ring for Double {
    const ZERO: Self = Self::from_f64(0.0);
    const ONE: Self = Self::from_f64(1.0);

    fn given(value: f64) -> Self {
        Self::from_f64(value)
    }
}

/// Only matrices that were made in plain floats are held in these, so all but the arithmetic goes by the leading part.
impl Field for Double {
    const EXACT: bool = false;
    const MEASURES: bool = false;
    const LEAST_PIVOT: f64 = f64::LEAST_PIVOT;

    /// One step of Newton's method doubles the digits of the plain inverse.
    fn inverse(self) -> Self {
        let rough = Self::given(self.hi().inverse());
        rough + rough * (Self::ONE - self * rough)
    }

    fn magnitude(self) -> f64 {
        self.hi().abs()
    }

    fn negligible(self) -> bool {
        self.hi().negligible()
    }

    fn at_least(self, floor: Self) -> Self {
        if floor.hi() >= 0.0 && self.hi() < floor.hi() { floor } else { self }
    }

    fn fingerprint(self) -> u64 {
        self.hi().fingerprint()
    }

    fn random(rng: &mut fastrand::Rng) -> Self {
        Self::given(f64::random(rng))
    }

    fn root(self) -> (Self, Self) {
        let (root, slope) = self.hi().root();
        (Self::given(root), Self::given(slope))
    }

    fn angle(y: Self, x: Self, target: f64) -> (Self, Self, Self) {
        let (past, by_y, by_x) = f64::angle(y.hi(), x.hi(), target);
        (Self::given(past), Self::given(by_y), Self::given(by_x))
    }

    fn dot(a: &[Self], b: &[Self]) -> Self {
        a.iter().zip(b).fold(Self::ZERO, |sum, (&x, &y)| sum + x * y)
    }
}
