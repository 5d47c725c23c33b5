//! Follows one complex root of a square system of quadrics while its lower terms change.
//!
//! The root's Taylor series needs only one factorisation, since the equations have degree two. How fast its terms shrink
//! tells how far off the nearest singularity is, and a step goes a fixed share of that way (Telen, Van Barel and
//! Verschelde, 2020), which keeps a path from jumping to its neighbour.

use nalgebra::{Complex, DMatrix, DVector};

pub type Number = Complex<f64>;
pub type Point = DVector<Number>;

const ORDER: usize = 5;
/// Of the radius of convergence.
const STRIDE: f64 = 0.3;
/// A prediction that is off by more than this share of its own length is not trusted.
const LARGEST_CORRECTION: f64 = 0.03;
const CORRECTIONS: usize = 4;
/// A correction of this share of the step is the last, since it leaves about its square.
const CORRECTED: f64 = 1e-3;
const ROUNDING: f64 = 1e-10;
const LEAST_STEP: f64 = 1e-12;
const LARGEST_INVERSE: f64 = 1e8;
const MOST_STEPS: usize = 400;
/// Squares of larger coordinates leave too few digits to go on with.
const BEYOND: f64 = 1e7;

/// The terms of degree two: equation, unknown, unknown and factor, with both orders of a product listed.
pub struct Bends {
    pub terms: Vec<(usize, usize, usize, f64)>,
    pub size: usize,
}

/// The terms of lower degree.
#[derive(Clone)]
pub struct Lower {
    pub slopes: DMatrix<Number>,
    pub constants: Point,
}

pub enum End {
    Reached(Point),
    /// The path is singular here, or on its way to infinity.
    Stalled {
        at: Point,
        left: f64,
    },
}

pub fn real(value: f64) -> Number {
    Number::new(value, 0.0)
}

impl Bends {
    /// The matrix that takes y to the bilinear form of x and y.
    fn along(&self, x: &Point) -> DMatrix<Number> {
        let mut matrix = DMatrix::zeros(self.size, self.size);
        let (entries, x) = (matrix.as_mut_slice(), x.as_slice());
        for &(equation, i, j, factor) in &self.terms {
            entries[j * self.size + equation] += x[i] * factor;
        }
        matrix
    }

    /// The values and the Jacobian.
    pub fn linearise(&self, lower: &Lower, x: &Point) -> (Point, DMatrix<Number>) {
        let bent = self.along(x);
        let half = &bent + &lower.slopes;
        (&half * x + &lower.constants, half + bent)
    }

    /// Newton's method, to the last digits.
    pub fn polished(&self, lower: &Lower, mut x: Point) -> Option<Point> {
        for _ in 0..2 {
            let (values, jacobian) = self.linearise(lower, &x);
            x -= jacobian.lu().solve(&values)?;
        }
        Some(x)
    }

    /// A path can end smoothly on a curve of roots, where the Jacobian is singular.
    pub fn is_simple(&self, lower: &Lower, x: &Point) -> bool {
        self.linearise(lower, x).1.try_inverse().is_some_and(|inverse| inverse.camax() < LARGEST_INVERSE)
    }

    /// The first terms of the root's series, as `change` is added to the lower terms.
    pub fn series(&self, lower: &Lower, change: &Lower, x: &Point) -> Option<Vec<Point>> {
        let factors = self.linearise(lower, x).1.lu();
        let mut terms = vec![x.clone()];
        let mut bent = Vec::new();
        for order in 1..=ORDER {
            let mut load = &change.slopes * &terms[order - 1];
            if order == 1 {
                load += &change.constants;
            }
            if order % 2 == 0 {
                bent.push(self.along(&terms[order / 2]));
            }
            for low in 1..=order / 2 {
                let times = if 2 * low == order { 1.0 } else { 2.0 };
                load.gemv(real(times), &bent[low - 1], &terms[order - low], real(1.0));
            }
            factors.solve_mut(&mut load).then_some(())?;
            terms.push(-load);
        }
        Some(terms)
    }

    fn corrected(&self, lower: &Lower, mut x: Point, moved: f64) -> Option<Point> {
        let (mut values, jacobian) = self.linearise(lower, &x);
        let factors = jacobian.lu();
        let enough = CORRECTED * moved + ROUNDING * (1.0 + x.norm());
        let mut allowed = LARGEST_CORRECTION * moved + enough;
        for _ in 0..CORRECTIONS {
            factors.solve_mut(&mut values).then_some(())?;
            let correction = values.norm();
            (correction <= allowed).then_some(())?;
            x -= values;
            if correction <= enough {
                return Some(x);
            }
            allowed = correction / 2.0;
            values = (self.along(&x) + &lower.slopes) * &x + &lower.constants;
        }
        None
    }

    /// Takes its steps off `steps_left`.
    pub fn track(&self, from: &Lower, to: &Lower, mut x: Point, steps_left: &mut usize) -> End {
        // Counting down to the end keeps every digit there.
        let change = Lower { slopes: &to.slopes - &from.slopes, constants: &to.constants - &from.constants };
        let at = |left: f64| Lower {
            slopes: &to.slopes - change.slopes.map(|slope| slope * left),
            constants: &to.constants - change.constants.map(|constant| constant * left),
        };
        let mut left = 1.0;
        let mut here = from.clone();
        for _ in 0..MOST_STEPS.min(*steps_left) {
            *steps_left -= 1;
            let Some(terms) = self.series(&here, &change, &x) else { break };
            let radius = (terms[ORDER - 2].norm() / terms[ORDER].norm()).sqrt();
            let shorter = |step: &f64| Some(step / 3.0).filter(|&step| step > LEAST_STEP && step > left * 1e-9);
            let longest = (STRIDE * radius).min(left);
            let next = std::iter::successors(Some(longest), shorter).take(6).find_map(|step| {
                let guess = terms.iter().rev().fold(Point::zeros(self.size), |sum, term| sum * real(step) + term);
                let there = at(left - step);
                let moved = (&guess - &x).norm();
                Some((self.corrected(&there, guess, moved)?, there, step))
            });
            let Some((next, there, step)) = next else { break };
            (x, here, left) = (next, there, left - step);
            if left == 0.0 {
                return self.polished(to, x.clone()).map_or(End::Stalled { at: x, left }, End::Reached);
            }
            if step < LEAST_STEP || x.camax() > BEYOND {
                break;
            }
        }
        End::Stalled { at: x, left }
    }
}
