//! All real roots of a small system of equations of degree two.
//!
//! Linear consequences are eliminated and equations in one unknown are solved outright, which is the closed form of
//! every ruler-and-compass step. What is left goes to subdivision, and to continuation if that is slow.

mod contract;
mod homotopy;
mod polynomial;
mod subdivide;
mod term;

pub use polynomial::Polynomial;
pub use term::{Term, Workspace};

use super::{Watch, reduce_rows};
use nalgebra::{DMatrix, DVector};

/// A coefficient below this is zero, in an equation scaled to size one.
const TINY: f64 = 1e-9;
/// An equation with no unknown left is met if its constant is below this, which allows for the substitutions.
const SPENT: f64 = 1e-7;
/// The relative error of a discriminant. A double root is taken for one that is negative by a thousand times as
/// much, since losing a root is worse than offering one that is then checked.
const DISCRIMINANT_ROUNDING: f64 = 1e-12;
const DOUBLE_ROOT_MARGIN: f64 = 1e3;
/// Subdivision has so many boxes, a tenth of a second, before continuation is tried.
const FIRST_BOXES: usize = 15_000;
/// With more unknowns there are too many complex roots to gather.
const MOST_CONTINUED: usize = 18;
const SAME_ROOT: f64 = 1e-4;
const STEPS_FOR_A_PROOF: usize = 20_000;

#[derive(Clone, Copy, Debug)]
pub struct Interval {
    pub low: f64,
    pub high: f64,
}

#[derive(Clone, Debug, Default)]
pub struct Problem {
    pub equations: Vec<Polynomial>,
    /// Where subdivision looks for each unknown. Closed forms need no bounds.
    pub bounds: Vec<Interval>,
    /// Whether every root is known to lie within the bounds.
    pub is_bounded: bool,
}

/// A search for roots, which may examine `boxes` more boxes. One in more than four unknowns counts as several.
pub struct Search {
    pub boxes: usize,
    /// The steps that are left for continuation.
    pub steps: usize,
    /// Whether no root can have been missed so far.
    pub complete: bool,
    /// Some roots were seen not to be isolated.
    pub met_continuum: bool,
    pub watch: Watch,
}

/// A symmetric matrix Q that stands for xᵀQx, with x₀ = 1.
type Quadric = DMatrix<f64>;

fn involves(quadric: &Quadric, unknown: usize) -> bool {
    quadric.column(unknown).amax() > TINY
}

/// A linear equation that follows from the quadrics, as coefficients of x.
fn linear_consequence(quadrics: &[Quadric]) -> Option<Vec<f64>> {
    let size = quadrics.first()?.nrows();
    let linear =
        |quadric: &Quadric| (0..size).map(|i| quadric[(0, i)] * if i == 0 { 1.0 } else { 2.0 }).collect::<Vec<_>>();
    if let Some(plain) = quadrics.iter().find(|quadric| quadric.view((1, 1), (size - 1, size - 1)).amax() <= TINY) {
        return Some(linear(plain));
    }
    let coefficients = |quadric: &Quadric| {
        linear(quadric).into_iter().chain((1..size).flat_map(|i| (1..=i).map(move |j| quadric[(i, j)]))).collect()
    };
    let mut rows: Vec<Vec<f64>> = quadrics.iter().map(coefficients).collect();
    let pivots = reduce_rows(&mut rows);
    let is_linear = |row: &Vec<f64>| row[size..].iter().all(|value| value.abs() <= TINY);
    let mut candidates = pivots.iter().zip(rows).filter(|(pivot, row)| **pivot < size && is_linear(row));
    candidates.next().map(|(_, row)| row[..size].to_vec())
}

/// The equations in the unknowns that are left, and how to get the original unknowns back.
#[derive(Clone)]
struct Reduced {
    quadrics: Vec<Quadric>,
    /// The original x is this times the present one.
    back: DMatrix<f64>,
    bounds: Vec<Interval>,
}

impl Reduced {
    /// Uses the linear equation to remove an unknown. `None` if it is a contradiction.
    fn eliminate(&self, linear: &[f64]) -> Option<Self> {
        let size = linear.len();
        let pivot = (1..size)
            .max_by(|&a, &b| linear[a].abs().total_cmp(&linear[b].abs()))
            .filter(|&i| linear[i].abs() > TINY)?;
        let mut change = DMatrix::identity(size, size);
        for column in 0..size {
            change[(pivot, column)] = -linear[column] / linear[pivot];
        }
        let change = change.remove_column(pivot);
        let mut bounds = self.bounds.clone();
        bounds.remove(pivot - 1);
        let substituted = self.quadrics.iter().map(|quadric| change.tr_mul(&(quadric * &change)));
        let is_spent =
            |quadric: &Quadric| quadric[(0, 0)].abs() < SPENT && !(1..size - 1).any(|i| involves(quadric, i));
        Some(Self {
            quadrics: substituted.filter(|quadric| !is_spent(quadric)).collect(),
            back: &self.back * change,
            bounds,
        })
    }

    fn fix(&self, unknown: usize, value: f64) -> Option<Self> {
        let mut linear = vec![0.0; self.back.ncols()];
        linear[0] = -value;
        linear[unknown] = 1.0;
        self.eliminate(&linear)
    }

    /// An equation in one unknown: its index, that unknown, and its real roots.
    fn univariate(&self) -> Option<(usize, usize, Vec<f64>)> {
        self.quadrics.iter().enumerate().find_map(|(index, quadric)| {
            let mut unknowns = (1..quadric.nrows()).filter(|&i| involves(quadric, i));
            let unknown = unknowns.next().filter(|_| unknowns.next().is_none())?;
            let middle = -quadric[(0, unknown)] / quadric[(unknown, unknown)];
            let product = quadric[(0, 0)] / quadric[(unknown, unknown)];
            let discriminant = middle * middle - product;
            let rounding = DISCRIMINANT_ROUNDING * (1.0 + middle * middle);
            let roots = match discriminant {
                _ if discriminant > rounding => vec![middle - discriminant.sqrt(), middle + discriminant.sqrt()],
                _ if discriminant > -DOUBLE_ROOT_MARGIN * rounding => vec![middle],
                _ => Vec::new(),
            };
            Some((index, unknown, roots))
        })
    }
}

impl Search {
    pub fn new(boxes: usize, watch: &Watch) -> Self {
        Self { boxes, steps: 0, complete: true, met_continuum: false, watch: watch.clone() }
    }

    /// Each way has the cases that it alone can finish: subdivision the multiple roots, and continuation the large and
    /// the unbounded.
    fn hard_roots(&mut self, Reduced { quadrics, bounds, .. }: &Reduced, is_bounded: bool) -> Vec<DVector<f64>> {
        let allowed = if self.steps > 0 { self.boxes.min(FIRST_BOXES) } else { self.boxes };
        let mut trial = Self::new(allowed, &self.watch);
        let mut found = subdivide::roots(quadrics, bounds, &mut trial);
        self.boxes -= allowed - trial.boxes;
        self.met_continuum |= trial.met_continuum;
        // A search that only lacks a bound on the roots has very likely found them, and gets little for the proof.
        let wanted = match trial.boxes {
            _ if trial.met_continuum || trial.complete && is_bounded || bounds.len() > MOST_CONTINUED => 0,
            0 => self.steps,
            _ if self.complete => self.steps.min(STEPS_FOR_A_PROOF),
            _ => 0,
        };
        if wanted > 0 {
            let mut left = wanted;
            let followed = homotopy::roots(quadrics, &mut left, &self.watch);
            self.steps -= wanted - left;
            // Paths lead only to isolated roots, so any other that is known shows the list to be short.
            let is_followed =
                |root: &DVector<f64>| followed.roots.iter().any(|other| (root - other).amax() < SAME_ROOT);
            if followed.are_all && found.iter().all(is_followed) {
                return followed.roots;
            }
            found.extend(followed.roots);
        }
        if trial.boxes == 0 && self.boxes > 0 {
            found.extend(subdivide::roots(quadrics, bounds, self));
        } else {
            self.complete &= trial.complete;
        }
        self.complete &= is_bounded;
        found
    }

    /// The isolated roots, and a sample of any that are not isolated.
    pub fn roots(&mut self, problem: &Problem) -> Vec<Vec<f64>> {
        let size = problem.bounds.len() + 1;
        let quadrics = problem.equations.iter().map(|equation| equation.matrix(size));
        let quadrics = quadrics.filter(|quadric| quadric.amax() > TINY).collect();
        let mut waiting =
            vec![Reduced { quadrics, back: DMatrix::identity(size, size), bounds: problem.bounds.clone() }];
        let mut roots = Vec::new();
        while let Some(mut reduced) = waiting.pop() {
            let unknowns = reduced.bounds.len();
            if unknowns == 0 {
                roots.extend(reduced.quadrics.is_empty().then(|| reduced.back.as_slice()[1..].to_vec()));
            } else if let Some(linear) = linear_consequence(&reduced.quadrics) {
                waiting.extend(reduced.eliminate(&linear));
            } else if let Some((index, unknown, values)) = reduced.univariate() {
                reduced.quadrics.swap_remove(index);
                waiting.extend(values.into_iter().filter_map(|value| reduced.fix(unknown, value)));
            } else if reduced.quadrics.len() < unknowns {
                // There is a continuum of roots, if any, so a few slices through it must do.
                self.complete = false;
                let Interval { low, high } = reduced.bounds[unknowns - 1];
                let shares = if waiting.len() < 6 && self.boxes > 0 { &[0.37, 0.52][..] } else { &[0.52] };
                self.boxes = self.boxes.saturating_sub(1);
                waiting.extend(shares.iter().filter_map(|share| reduced.fix(unknowns, low + (high - low) * share)));
            } else {
                let found = self.hard_roots(&reduced, problem.is_bounded);
                roots.extend(
                    found.into_iter().map(|root| (&reduced.back * root.insert_row(0, 1.0)).as_slice()[1..].to_vec()),
                );
            }
        }
        roots
    }
}
