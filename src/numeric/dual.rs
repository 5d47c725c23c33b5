//! Numbers that carry their own gradient, by reverse-mode automatic differentiation.
//!
//! Each operation is noted on a tape, and one pass back along the tape gives the slopes along all inputs.

use super::{Field, Ring};
use std::cell::Cell;
use std::ops::{Add, Mul, Neg, Sub};

/// An input of a tape, or the result of one of its operations.
type Place = u8;

/// The inputs come first. Place 0 takes the slopes along constants.
const FIRST_RESULT: Place = 32;
/// The longest law, equal angles in space, takes under a hundred.
const PLACES: usize = 128;

/// A result's slopes along its two operands.
#[derive(Clone, Copy, Debug)]
struct Operation<F> {
    operands: [Place; 2],
    weights: [F; 2],
}

/// It serves one formula after another.
#[derive(Debug)]
pub struct Tape<F: Copy> {
    operations: [Cell<Operation<F>>; PLACES],
    end: Cell<Place>,
    /// All zero between passes.
    slopes: [Cell<F>; PLACES],
}

/// How a number depends on the inputs. `()` keeps no track of that.
pub trait Slopes<F: Ring>: Copy + std::fmt::Debug {
    const CONSTANT: Self;
    fn sum(self, other: Self) -> Self;
    fn weighted(self, other: Self, weights: [F; 2]) -> Self;
}

/// `None` for a constant.
pub type OnTape<'a, F> = Option<(&'a Tape<F>, Place)>;

#[derive(Clone, Copy, Debug)]
pub struct Dual<F, S> {
    pub value: F,
    slopes: S,
}

impl<F: Field> Default for Tape<F> {
    fn default() -> Self {
        let operations = [const { Cell::new(Operation { operands: [0; 2], weights: [F::ZERO; 2] }) }; PLACES];
        Self { operations, end: Cell::new(FIRST_RESULT), slopes: [const { Cell::new(F::ZERO) }; PLACES] }
    }
}

impl<F: Field> Tape<F> {
    pub fn rewind(&self) {
        self.end.set(FIRST_RESULT);
    }

    #[inline(always)]
    pub fn input(&self, index: usize, value: F) -> Dual<F, OnTape<'_, F>> {
        Dual { value, slopes: Some((self, index as Place + 1)) }
    }

    /// Along an input, during [`Self::pass_back`].
    #[inline(always)]
    pub fn slope(&self, index: usize) -> F {
        self.slopes[index + 1].get()
    }

    /// Finds the slopes of `number`, for `read` to take.
    #[inline(always)]
    pub fn pass_back(&self, number: Dual<F, OnTape<F>>, read: impl FnOnce()) {
        let slope_at = |place: Place| &self.slopes[usize::from(place) % PLACES];
        let last = number.slopes.map_or(0, |(_, place)| place);
        slope_at(last).set(F::ONE);
        for place in (FIRST_RESULT..last + 1).rev() {
            let slope = slope_at(place).replace(F::ZERO);
            if slope != F::ZERO {
                let Operation { operands: [a, b], weights } = self.operations[usize::from(place) % PLACES].get();
                slope_at(a).update(|sum| sum + slope * weights[0]);
                slope_at(b).update(|sum| sum + slope * weights[1]);
            }
        }
        read();
        self.slopes[..FIRST_RESULT.into()].iter().for_each(|slope| slope.set(F::ZERO));
    }
}

impl<F: Ring> Slopes<F> for () {
    const CONSTANT: Self = ();
    fn sum(self, (): Self) {}
    fn weighted(self, (): Self, _: [F; 2]) {}
}

impl<F: Field> Slopes<F> for OnTape<'_, F> {
    const CONSTANT: Self = None;

    #[inline(always)]
    fn sum(self, other: Self) -> Self {
        if self.is_some() && other.is_some() { self.weighted(other, [F::ONE; 2]) } else { self.or(other) }
    }

    #[inline(always)]
    fn weighted(self, other: Self, weights: [F; 2]) -> Self {
        let (tape, _) = self.or(other)?;
        let operands = [self.map_or(0, |own| own.1), other.map_or(0, |own| own.1)];
        let place = tape.end.replace(tape.end.get() + 1);
        tape.operations[usize::from(place)].set(Operation { operands, weights });
        Some((tape, place))
    }
}

impl<F: Field, S: Slopes<F>> Dual<F, S> {
    #[inline(always)]
    pub const fn constant(value: F) -> Self {
        Self { value, slopes: S::CONSTANT }
    }

    #[inline(always)]
    fn chain(self, (value, slope): (F, F)) -> Self {
        Self { value, slopes: self.slopes.weighted(S::CONSTANT, [slope, F::ZERO]) }
    }

    #[inline(always)]
    pub fn root(self) -> Self {
        self.chain(self.value.root())
    }

    pub fn inverse(self) -> Self {
        let inverse = self.value.inverse();
        self.chain((inverse, -inverse * inverse))
    }

    /// How far the angle of (x, y) is past `target`.
    pub fn angle(y: Self, x: Self, target: f64) -> Self {
        let (value, by_y, by_x) = F::angle(y.value, x.value, target);
        Self { value, slopes: y.slopes.weighted(x.slopes, [by_y, by_x]) }
    }
}

impl<F: Field, S: Slopes<F>> Ring for Dual<F, S> {
    const ZERO: Self = Self::constant(F::ZERO);
    const ONE: Self = Self::constant(F::ONE);

    #[inline(always)]
    fn given(value: f64) -> Self {
        Self::constant(F::given(value))
    }

    fn cos_sin(turns: super::Rational) -> [Self; 2] {
        F::cos_sin(turns).map(Self::constant)
    }
}

impl<F: Field, S: Slopes<F>> Add for Dual<F, S> {
    type Output = Self;
    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self { value: self.value + other.value, slopes: self.slopes.sum(other.slopes) }
    }
}

impl<F: Field, S: Slopes<F>> Sub for Dual<F, S> {
    type Output = Self;
    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self { value: self.value - other.value, slopes: self.slopes.weighted(other.slopes, [F::ONE, -F::ONE]) }
    }
}

impl<F: Field, S: Slopes<F>> Neg for Dual<F, S> {
    type Output = Self;
    #[inline(always)]
    fn neg(self) -> Self {
        Self::ZERO - self
    }
}

impl<F: Field, S: Slopes<F>> Mul for Dual<F, S> {
    type Output = Self;
    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        Self { value: self.value * other.value, slopes: self.slopes.weighted(other.slopes, [other.value, self.value]) }
    }
}
