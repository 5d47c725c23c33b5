//! Shrinks a box without losing a root. Each equation is written as a sum of squares of linear forms, which bounds
//! a distance far more tightly than its expanded monomials do.

use super::{Interval, Quadric, TINY};
use microlp::{ComparisonOp, OptimizationDirection, Variable};
use nalgebra::{DMatrix, DVector};

/// Every bound is widened by this much, which covers rounding in problems scaled to size one.
const SLACK: f64 = 1e-10;
/// A smaller factor of a linear form is rounding.
const LEAST_FACTOR: f64 = 1e-14;
/// Dividing by a smaller factor gives a bound too wide to help.
const LEAST_USEFUL_FACTOR: f64 = 1e-4;
/// What is left when the squares are complete is below this.
const LEAST_SQUARE: f64 = TINY * 1e-3;
/// A Jacobian whose inverse has a larger entry is too near singular for Newton's bound.
const LARGEST_INVERSE: f64 = 1e6;
/// These keep the simplex method's own tolerance from cutting off a root: in an equation, and in a share of the box.
const EQUATION_SLACK: f64 = 1e-6;
const BOUND_SLACK: f64 = 1e-4;

impl Interval {
    pub fn middle(self) -> f64 {
        self.low.midpoint(self.high)
    }

    pub fn radius(self) -> f64 {
        (self.high - self.low) / 2.0
    }

    fn around(middle: f64, radius: f64) -> Self {
        Self { low: middle - radius, high: middle + radius }
    }

    fn scaled(self, factor: f64) -> Self {
        Self::around(self.middle() * factor, self.radius() * factor.abs())
    }

    fn squared(self) -> Self {
        Self { low: self.low.max(-self.high).max(0.0).powi(2), high: self.high.max(-self.low).powi(2) }
    }

    fn meet(self, other: Self) -> Option<Self> {
        Some(Self { low: self.low.max(other.low - SLACK), high: self.high.min(other.high + SLACK) })
            .filter(|met| met.low <= met.high)
    }

    /// What one term of a sum can be, if the terms add up to `total` and the sum must lie in `wanted`.
    fn share(self, total: Self, wanted: Self) -> Self {
        Self { low: wanted.low - (total.high - self.high), high: wanted.high - (total.low - self.low) }
    }
}

#[derive(Default)]
struct Affine {
    constant: f64,
    terms: Vec<(usize, f64)>,
}

impl Affine {
    /// From coefficients of x, with x₀ = 1.
    fn new(coefficients: &[f64]) -> Self {
        let terms = coefficients[1..].iter().copied().enumerate().filter(|(_, factor)| factor.abs() > LEAST_FACTOR);
        Self { constant: coefficients[0], terms: terms.collect() }
    }

    fn range(&self, cell: &[Interval]) -> Interval {
        let add = |(middle, radius): (f64, f64), &(i, factor): &(usize, f64)| {
            (middle + factor * cell[i].middle(), radius + factor.abs() * cell[i].radius())
        };
        let (middle, radius) = self.terms.iter().fold((self.constant, 0.0), add);
        Interval::around(middle, radius)
    }

    fn confine(&self, cell: &mut [Interval], wanted: Interval) -> Option<()> {
        let total = self.range(cell);
        for &(i, factor) in &self.terms {
            if factor.abs() > LEAST_USEFUL_FACTOR {
                cell[i] = cell[i].meet(cell[i].scaled(factor).share(total, wanted).scaled(factor.recip()))?;
            }
        }
        Some(())
    }
}

/// Σ weight·form² + rest = 0.
pub struct Squares {
    squares: Vec<(f64, Affine)>,
    rest: Affine,
}

impl Squares {
    /// Completes one square after another.
    pub fn new(quadric: &Quadric) -> Self {
        let mut left = quadric.clone();
        let size = quadric.nrows();
        let mut squares = Vec::new();
        for _ in 0..2 * size {
            let (row, column) = left.view((1, 1), (size - 1, size - 1)).iamax_full();
            let i = row + 1;
            let j = column + 1;
            let largest = left[(i, j)].abs();
            if largest < LEAST_SQUARE {
                break;
            }
            let mut direction = DVector::zeros(size);
            match (1..size).find(|&k| left[(k, k)].abs() > 0.4 * largest) {
                Some(k) => direction[k] = 1.0,
                None => (direction[i], direction[j]) = (1.0, 1.0),
            }
            let form = &left * &direction;
            let weight = form.dot(&direction).recip();
            left -= &form * form.transpose() * weight;
            squares.push((weight, Affine::new(form.as_slice())));
        }
        let rest: Vec<f64> = (0..size).map(|i| left[(0, i)] * if i == 0 { 1.0 } else { 2.0 }).collect();
        Self { squares, rest: Affine::new(&rest) }
    }

    /// Confines each term to what the others leave it.
    pub fn propagate(&self, cell: &mut [Interval]) -> Option<()> {
        let zero = Interval::around(0.0, SLACK);
        let rest = self.rest.range(cell);
        let forms: smallvec::SmallVec<[Interval; 8]> = self.squares.iter().map(|(_, form)| form.range(cell)).collect();
        let terms = || self.squares.iter().zip(&forms).map(|((weight, _), form)| form.squared().scaled(*weight));
        let total = terms().fold(rest, |sum, term| Interval { low: sum.low + term.low, high: sum.high + term.high });
        total.meet(zero)?;
        for (((weight, form), range), term) in self.squares.iter().zip(&forms).zip(terms()) {
            let square = range.squared().meet(term.share(total, zero).scaled(weight.recip()))?;
            let inner = square.low.max(0.0).sqrt();
            let outer = square.high.max(0.0).sqrt();
            let low = if range.low > SLACK - inner { inner } else { -outer };
            let high = if range.high < inner - SLACK { -inner } else { outer };
            form.confine(cell, range.meet(Interval { low, high })?)?;
        }
        self.rest.confine(cell, rest.share(total, zero))
    }

    /// What the terms of degree two can add to the tangent at the box's middle.
    fn curvature(&self, cell: &[Interval]) -> Interval {
        self.squares.iter().fold(Interval::around(0.0, SLACK), |sum, (weight, form)| {
            let most = weight * form.range(cell).radius().powi(2);
            Interval { low: sum.low + most.min(0.0), high: sum.high + most.max(0.0) }
        })
    }
}

/// An interval Newton step, given the values and slopes at the box's middle.
pub fn newton(
    equations: &[Squares],
    values: &DVector<f64>,
    slopes: &DMatrix<f64>,
    cell: &mut [Interval],
) -> Option<()> {
    let inverse = if slopes.is_square() {
        slopes.clone().try_inverse()
    } else {
        slopes.tr_mul(slopes).try_inverse().map(|m| m * slopes.transpose())
    };
    let Some(inverse) = inverse.filter(|inverse| inverse.amax() < LARGEST_INVERSE) else { return Some(()) };
    let nearly_one = &inverse * slopes;
    let before = cell.to_vec();
    let curvatures: Vec<Interval> = equations.iter().map(|equation| equation.curvature(cell)).collect();
    for (i, bound) in cell.iter_mut().enumerate() {
        let mut middle = before[i].middle();
        let mut radius: f64 =
            before.iter().enumerate().map(|(j, b)| (nearly_one[(i, j)] - f64::from(i == j)).abs() * b.radius()).sum();
        for (row, curvature) in curvatures.iter().enumerate() {
            middle -= inverse[(i, row)] * (values[row] + curvature.middle());
            radius += inverse[(i, row)].abs() * curvature.radius();
        }
        *bound = bound.meet(Interval::around(middle, radius))?;
    }
    Some(())
}

/// Linear-programming reduction. With t in 0..1, the point (t, t²) lies where the three Bernstein polynomials of
/// degree two are not negative, so each square becomes an unknown in a triangle and each equation is linear.
pub fn bernstein(equations: &[Squares], cell: &mut [Interval], unknown: usize) -> Option<()> {
    let mut found = [0.0, 1.0];
    for (end, direction) in found.iter_mut().zip([OptimizationDirection::Minimize, OptimizationDirection::Maximize]) {
        let mut lp = microlp::Problem::new(direction);
        let shares: Vec<Variable> = (0..cell.len()).map(|i| lp.add_var(f64::from(i == unknown), (0.0, 1.0))).collect();
        // A form is its value at the box's lowest corner plus these terms.
        let lowest =
            |form: &Affine| form.terms.iter().fold(form.constant, |sum, &(i, factor)| sum + factor * cell[i].low);
        let add_terms = |row: &mut Vec<f64>, form: &Affine, scale: f64| {
            for &(i, factor) in &form.terms {
                row[i] += scale * factor * 2.0 * cell[i].radius();
            }
        };
        let with = |row: &[f64], more: &[(Variable, f64)]| -> Vec<(Variable, f64)> {
            shares
                .iter()
                .copied()
                .zip(row.iter().copied())
                .filter(|term| term.1 != 0.0)
                .chain(more.iter().copied())
                .collect()
        };
        for equation in equations {
            let mut row = vec![0.0; cell.len()];
            let mut constant = lowest(&equation.rest);
            let mut lifted = Vec::new();
            add_terms(&mut row, &equation.rest, 1.0);
            for (weight, form) in &equation.squares {
                let range = form.range(cell);
                let width = 2.0 * range.radius() + SLACK;
                let square = lp.add_var(0.0, (0.0, 1.0));
                let mut t = vec![0.0; cell.len()];
                let start = (lowest(form) - range.low) / width;
                add_terms(&mut t, form, width.recip());
                lp.add_constraint(with(&t, &[(square, -1.0)]), ComparisonOp::Ge, -start);
                lp.add_constraint(with(&t, &[(square, -0.5)]), ComparisonOp::Le, 0.5 - start);
                add_terms(&mut row, form, 2.0 * weight * range.low);
                constant += weight * range.low * (range.low + 2.0 * width * start);
                lifted.push((square, weight * width * width));
            }
            lifted.push((lp.add_var(0.0, (-EQUATION_SLACK, EQUATION_SLACK)), 1.0));
            lp.add_constraint(with(&row, &lifted), ComparisonOp::Eq, -constant);
        }
        match lp.solve() {
            Err(microlp::Error::Infeasible) => return None,
            outcome => {
                *end =
                    outcome.ok().and_then(|outcome| outcome.into_solution().ok()).map_or(*end, |best| best.objective())
            }
        }
    }
    let at = |share: f64| cell[unknown].low + 2.0 * cell[unknown].radius() * share;
    cell[unknown] =
        cell[unknown].meet(Interval { low: at(found[0] - BOUND_SLACK), high: at(found[1] + BOUND_SLACK) })?;
    Some(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numeric::quadratic::Polynomial;
    use crate::numeric::seeded;

    fn interval(low: f64, high: f64) -> Interval {
        Interval { low, high }
    }

    fn as_squares(equations: &[Polynomial], unknowns: usize) -> Vec<Squares> {
        equations.iter().map(|equation| Squares::new(&equation.matrix(unknowns + 1))).collect()
    }

    /// The unit circle about (`center`, 0).
    fn circle(center: f64) -> Polynomial {
        let x = Polynomial::unknown(0) - Polynomial::constant(center);
        let y = Polynomial::unknown(1);
        x.times(&x) + y.times(&y) - Polynomial::constant(1.0)
    }

    #[test]
    fn bernstein_bounds_a_square_by_its_chord_and_its_tangents() {
        // For x² = 2 on 1..2, the chord 3x − 2 reaches 2 at 4/3, and the tangents at the ends do at 3/2.
        let x = Polynomial::unknown(0);
        let equations = as_squares(&[x.times(&x) - Polynomial::constant(2.0)], 1);
        let mut cell = [interval(1.0, 2.0)];
        bernstein(&equations, &mut cell, 0).unwrap();
        assert!((cell[0].low - 4.0 / 3.0).abs() < 1e-3 && (cell[0].high - 1.5).abs() < 1e-3, "{cell:?}");
    }

    #[test]
    fn bernstein_rejects_a_box_that_each_equation_alone_passes_through() {
        let equations = as_squares(&[circle(0.0), circle(0.2)], 2);
        let cell = [interval(0.6, 0.9), interval(0.6, 0.9)];
        for equation in equations.chunks(1) {
            assert!(bernstein(equation, &mut { cell }, 0).is_some());
        }
        assert!(bernstein(&equations, &mut { cell }, 0).is_none());
    }

    #[test]
    fn bernstein_shrinks_a_box_and_never_loses_its_root() {
        let mut halved = 0;
        for seed in 0..200 {
            let mut rng = seeded(seed);
            let unknowns = rng.usize(1..=5);
            let mut number = || 2.0 * rng.f64() - 1.0;
            let root: Vec<f64> = (0..unknowns).map(|_| number()).collect();
            let mut equations = Vec::new();
            for _ in 0..unknowns {
                let mut equation = Polynomial::default();
                for i in 0..unknowns {
                    equation = equation + Polynomial::unknown(i) * number();
                    for j in 0..=i {
                        equation = equation + Polynomial::unknown(i).times(&Polynomial::unknown(j)) * number();
                    }
                }
                let at_root = equation.at(&root);
                equations.push(equation - Polynomial::constant(at_root));
            }
            let reach = [0.02, 0.2, 2.0][seed as usize % 3];
            let around = |&at: &f64| interval(at - reach * number().abs(), at + reach * number().abs());
            let mut cell: Vec<Interval> = root.iter().map(around).collect();
            let before = cell[0].radius();
            for unknown in 0..unknowns {
                assert!(bernstein(&as_squares(&equations, unknowns), &mut cell, unknown).is_some(), "seed {seed}");
                assert!((cell[unknown].low..=cell[unknown].high).contains(&root[unknown]), "seed {seed}");
            }
            halved += usize::from(cell[0].radius() < before / 2.0);
        }
        assert!(halved > 100, "only {halved} boxes were halved");
    }
}
