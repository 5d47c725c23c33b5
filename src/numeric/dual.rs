//! Numbers that carry their own gradient, by reverse-mode automatic differentiation.
//!
//! Each operation is noted on a tape, and one pass back along the tape gives the slopes along all inputs.

use super::{Field, Ring};
use smallvec::SmallVec;
use std::cell::RefCell;
use std::ops::{Add, Mul, Neg, Sub};

/// An input of a tape, or the result of one of its operations. The inputs come first.
type Place = u16;

#[derive(Clone, Copy, Debug)]
enum Operation<F> {
    Sum(Place, Place),
    Difference(Place, Place),
    Scaled(Place, F),
    Weighted([Place; 2], [F; 2]),
}

#[derive(Debug)]
pub struct Tape<F> {
    inputs: usize,
    operations: RefCell<SmallVec<[Operation<F>; 32]>>,
}

/// How a number depends on the inputs. `()` keeps no track of that.
pub trait Slopes<F>: Copy + std::fmt::Debug {
    const CONSTANT: Self;
    fn sum(self, other: Self) -> Self;
    fn difference(self, other: Self) -> Self;
    fn weighted(self, other: Self, weights: [F; 2]) -> Self;
}

/// `None` for a constant.
pub type OnTape<'a, F> = Option<(&'a Tape<F>, Place)>;

#[derive(Clone, Copy, Debug)]
pub struct Dual<F, S> {
    pub value: F,
    slopes: S,
}

impl<F: Field> Tape<F> {
    #[inline(always)]
    pub fn new(inputs: usize) -> Self {
        Self { inputs, operations: RefCell::default() }
    }

    #[inline(always)]
    pub fn input(&self, index: usize, value: F) -> Dual<F, OnTape<'_, F>> {
        Dual { value, slopes: Some((self, index as Place)) }
    }

    #[inline(always)]
    fn note(&self, operation: Operation<F>) -> OnTape<'_, F> {
        let mut operations = self.operations.borrow_mut();
        operations.push(operation);
        Some((self, (self.inputs + operations.len() - 1) as Place))
    }

    /// Gives `each` the slopes of `number` along the inputs, which more numbers may follow.
    #[inline(always)]
    pub fn gradient(&self, number: Dual<F, OnTape<F>>, each: impl FnOnce(&[F])) {
        let operations = self.operations.borrow();
        let end = number.slopes.map_or(0, |(_, place)| usize::from(place) + 1).max(self.inputs);
        let (mut few, mut many) = ([F::ZERO; 48], Vec::new());
        let slopes = few.get_mut(..end).unwrap_or_else(|| {
            many.resize(end, F::ZERO);
            &mut many
        });
        if let Some((_, place)) = number.slopes {
            slopes[usize::from(place)] = F::ONE;
        }
        for (index, operation) in operations[..end - self.inputs].iter().enumerate().rev() {
            let slope = slopes[self.inputs + index];
            let mut pass = |place: Place, part: F| slopes[usize::from(place)] = slopes[usize::from(place)] + part;
            match *operation {
                _ if slope == F::ZERO => {}
                Operation::Sum(a, b) => (pass(a, slope), pass(b, slope)).0,
                Operation::Difference(a, b) => (pass(a, slope), pass(b, -slope)).0,
                Operation::Scaled(a, weight) => pass(a, slope * weight),
                Operation::Weighted([a, b], [of_a, of_b]) => (pass(a, slope * of_a), pass(b, slope * of_b)).0,
            }
        }
        each(slopes);
    }
}

impl<F> Slopes<F> for () {
    const CONSTANT: Self = ();
    fn sum(self, (): Self) {}
    fn difference(self, (): Self) {}
    fn weighted(self, (): Self, _: [F; 2]) {}
}

impl<F: Field> Slopes<F> for OnTape<'_, F> {
    const CONSTANT: Self = None;

    #[inline(always)]
    fn sum(self, other: Self) -> Self {
        self.zip(other).map_or(self.or(other), |((tape, a), (_, b))| tape.note(Operation::Sum(a, b)))
    }

    #[inline(always)]
    fn difference(self, other: Self) -> Self {
        let Some((tape, b)) = other else { return self };
        tape.note(self.map_or(Operation::Scaled(b, -F::ONE), |(_, a)| Operation::Difference(a, b)))
    }

    #[inline(always)]
    fn weighted(self, other: Self, weights: [F; 2]) -> Self {
        match (self, other) {
            (Some((tape, a)), Some((_, b))) => tape.note(Operation::Weighted([a, b], weights)),
            (Some((tape, a)), None) => tape.note(Operation::Scaled(a, weights[0])),
            (None, Some((tape, b))) => tape.note(Operation::Scaled(b, weights[1])),
            (None, None) => None,
        }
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
        Self { value: self.value - other.value, slopes: self.slopes.difference(other.slopes) }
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
