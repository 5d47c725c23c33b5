//! A ring in which any polynomial can be written, and comes out as equations of degree two.
//!
//! Where a product would have a higher degree, each factor of degree two is first replaced by a new unknown, and an
//! equation is added to say what that unknown is.

use super::{Interval, Polynomial, Problem};
use crate::numeric::Ring;
use std::cell::RefCell;
use std::ops::{Add, Mul, Neg, Sub};

/// A problem that is being written, and the polynomials that its terms stand for.
#[derive(Debug, Default)]
pub struct Workspace(RefCell<Contents>);

#[derive(Debug, Default)]
struct Contents {
    problem: Problem,
    stored: Vec<Stored>,
    /// The equations that factors are simplified by.
    identities: Vec<Polynomial>,
}

#[derive(Debug)]
struct Stored {
    polynomial: Polynomial,
    /// The same value in degree one, once a product has needed it.
    linear: Option<Polynomial>,
}

#[derive(Clone, Copy, Debug)]
pub enum Term<'a> {
    Constant(f64),
    Stored(&'a Workspace, usize),
}

impl Contents {
    fn unknown(&mut self, bounds: Interval) -> Polynomial {
        self.problem.bounds.push(bounds);
        Polynomial::unknown(self.problem.bounds.len() - 1)
    }

    fn linear(&mut self, index: usize) -> Polynomial {
        if let Some(known) = &self.stored[index].linear {
            return known.clone();
        }
        let mut value = self.stored[index].polynomial.clone();
        for identity in &self.identities {
            value.simplify(identity);
        }
        if value.degree() == 2 {
            let unknown = self.unknown(value.range(&self.problem.bounds));
            self.problem.equations.push(unknown.clone() - value);
            value = unknown;
        }
        self.stored[index].linear.insert(value).clone()
    }

    fn product(&mut self, a: usize, b: usize) -> Polynomial {
        let [first, second] = [a, b].map(|index| &self.stored[index].polynomial);
        if first.degree() + second.degree() <= 2 { first.times(second) } else { self.linear(a).times(&self.linear(b)) }
    }
}

impl Workspace {
    fn store(&self, polynomial: Polynomial) -> Term<'_> {
        let stored = &mut self.0.borrow_mut().stored;
        stored.push(Stored { polynomial, linear: None });
        Term::Stored(self, stored.len() - 1)
    }

    pub fn unknown(&self, bounds: Interval) -> Term<'_> {
        let unknown = self.0.borrow_mut().unknown(bounds);
        self.store(unknown)
    }

    pub fn require_zero(&self, term: Term) {
        let equation = term.polynomial();
        self.0.borrow_mut().problem.equations.push(equation);
    }

    /// The same, for a sum that later factors may subtract whole. Leaving it out of them can spare an unknown.
    pub fn require_identity(&self, term: Term) {
        self.require_zero(term);
        let identity = term.polynomial();
        self.0.borrow_mut().identities.push(identity);
    }

    pub fn take_problem(&self) -> Problem {
        std::mem::take(&mut self.0.borrow_mut().problem)
    }
}

impl Term<'_> {
    pub fn polynomial(self) -> Polynomial {
        match self {
            Self::Constant(value) => Polynomial::constant(value),
            Self::Stored(workspace, index) => workspace.0.borrow().stored[index].polynomial.clone(),
        }
    }

    /// Its value at a root of the problem.
    pub fn at(self, root: &[f64]) -> f64 {
        match self {
            Self::Constant(value) => value,
            Self::Stored(workspace, index) => workspace.0.borrow().stored[index].polynomial.at(root),
        }
    }
}

impl Ring for Term<'_> {
    const ZERO: Self = Self::Constant(0.0);
    const ONE: Self = Self::Constant(1.0);

    fn given(value: f64) -> Self {
        Self::Constant(value)
    }
}

impl Add for Term<'_> {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        match (self, other) {
            (Self::Constant(a), Self::Constant(b)) => Self::Constant(a + b),
            (term, Self::Constant(0.0)) | (Self::Constant(0.0), term) => term,
            (Self::Stored(workspace, _), _) | (_, Self::Stored(workspace, _)) => {
                workspace.store(self.polynomial() + other.polynomial())
            }
        }
    }
}

impl Neg for Term<'_> {
    type Output = Self;

    fn neg(self) -> Self {
        self * Self::Constant(-1.0)
    }
}

impl Sub for Term<'_> {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for Term<'_> {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        match (self, other) {
            (Self::Constant(a), Self::Constant(b)) => Self::Constant(a * b),
            (Self::Constant(0.0), _) | (_, Self::Constant(0.0)) => Self::ZERO,
            (term @ Self::Stored(workspace, _), Self::Constant(factor))
            | (Self::Constant(factor), term @ Self::Stored(workspace, _)) => {
                workspace.store(term.polynomial() * factor)
            }
            (Self::Stored(workspace, a), Self::Stored(_, b)) => {
                let product = workspace.0.borrow_mut().product(a, b);
                workspace.store(product)
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numeric::quadratic::Search;

    #[test]
    fn a_quartic_takes_one_more_unknown_and_keeps_its_roots() {
        let workspace = Workspace::default();
        let x = workspace.unknown(Interval { low: -3.1, high: 3.3 });
        let square = x * x;
        workspace.require_zero(square * square - square * Term::given(5.0) + Term::given(4.0));
        let problem = workspace.take_problem();
        assert_eq!(problem.bounds.len(), 2);
        let mut roots: Vec<f64> =
            Search::new(1000, &crate::testing::WATCH).roots(&problem).iter().map(|root| x.at(root)).collect();
        roots.sort_by(f64::total_cmp);
        assert_eq!(roots.iter().map(|root| (root * 1e6).round() / 1e6).collect::<Vec<_>>(), [-2.0, -1.0, 1.0, 2.0]);
    }

    #[test]
    fn an_identity_spares_an_unknown() {
        let workspace = Workspace::default();
        let [x, y] = [(); 2].map(|()| workspace.unknown(Interval { low: -1.0, high: 1.0 }));
        workspace.require_identity(x * y);
        let factor = (Term::given(3.0) - x) * y;
        assert_eq!((factor * factor).at(&[0.0, 2.0]), 36.0);
        assert_eq!(workspace.take_problem().bounds.len(), 2);
    }
}
