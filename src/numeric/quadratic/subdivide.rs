//! Subdivision: shrink a box, drop it if it is empty or lies where a known root is the only one, else split it.

use super::contract::{Squares, bernstein, newton};
use super::{Interval, Quadric, Search, TINY};
use nalgebra::{DMatrix, DVector};

/// Roots closer than this are one multiple root.
const RESOLUTION: f64 = 1e-4;
/// A linear program costs about this many boxes, so one is solved only at every so many levels, and after one that
/// leaves its box alive, not for ten times its cost.
const PROGRAM_COST: usize = 40;
const PROGRAM_LEVELS: usize = 6;
/// More multiple roots than this are taken for a continuum, of which only well-spaced samples are kept.
const MOST_MULTIPLE: usize = 16;
const SAMPLE_SPACING: f64 = 0.7;
/// Roots are polished in boxes this small, which seldom hold two.
const POLISHED_SIZE: f64 = 100.0 * RESOLUTION;
/// A box this small that is neither empty nor explained is given up, and the search is incomplete.
const SMALLEST_BOX: f64 = RESOLUTION * 1e-3;
/// At a multiple root each step only halves the distance, and this many reach rounding.
const POLISHING_STEPS: usize = 40;
/// Keeps the matrix regular at a multiple root.
const POLISHING_DAMPING: f64 = 1e-14;
const LAST_STEP: f64 = 1e-11;

struct Subdivision<'a> {
    quadrics: &'a [Quadric],
    squares: Vec<Squares>,
    /// The terms of degree two are at most this times the squared distance from a root.
    bend: f64,
    /// Each root, and the radius within which it is the only one.
    roots: Vec<(DVector<f64>, f64)>,
    multiple: usize,
}

fn middle(cell: &[Interval]) -> DVector<f64> {
    DVector::from_iterator(cell.len(), cell.iter().map(|bound| bound.middle()))
}

fn size(cell: &[Interval]) -> f64 {
    cell.iter().map(|bound| bound.radius()).sum()
}

impl Subdivision<'_> {
    fn linearise(&self, at: &DVector<f64>) -> (DVector<f64>, DMatrix<f64>) {
        let x = at.clone().insert_row(0, 1.0);
        let mut values = DVector::zeros(self.quadrics.len());
        let mut slopes = DMatrix::zeros(self.quadrics.len(), at.len());
        let mut half_slope = x.clone();
        for (row, quadric) in self.quadrics.iter().enumerate() {
            quadric.mul_to(&x, &mut half_slope);
            values[row] = half_slope.dot(&x);
            for column in 0..at.len() {
                slopes[(row, column)] = 2.0 * half_slope[column + 1];
            }
        }
        (values, slopes)
    }

    /// Gives the unknown on which the equations vary most, or `None` if the box holds no root.
    fn shrink(&self, cell: &mut [Interval]) -> Option<usize> {
        loop {
            let before = size(cell);
            self.squares.iter().chain(self.squares.iter().rev()).try_for_each(|equation| equation.propagate(cell))?;
            if size(cell) < 0.9 * before && before > RESOLUTION {
                continue;
            }
            let (values, slopes) = self.linearise(&middle(cell));
            newton(&self.squares, &values, &slopes, cell)?;
            if size(cell) >= 0.8 * before || before <= RESOLUTION {
                let smear = |i: usize| cell[i].radius() * (slopes.column(i).norm() + cell[i].radius() + 0.3);
                return (0..cell.len()).max_by(|&a, &b| smear(a).total_cmp(&smear(b)));
            }
        }
    }

    fn is_explained(&self, cell: &[Interval]) -> bool {
        self.roots.iter().any(|(root, radius)| {
            let farthest =
                cell.iter().zip(root).map(|(bound, at)| ((bound.middle() - at).abs() + bound.radius()).powi(2));
            farthest.sum::<f64>() < radius * radius
        })
    }

    fn polish(&mut self, mut at: DVector<f64>) {
        for _ in 0..POLISHING_STEPS {
            let (values, slopes) = self.linearise(&at);
            let damped = slopes.tr_mul(&slopes) + DMatrix::identity(at.len(), at.len()) * POLISHING_DAMPING;
            let Some(step) = damped.lu().solve(&slopes.tr_mul(&values)).filter(|step| step.norm() < 1.0) else {
                return;
            };
            at -= &step;
            if step.norm() < LAST_STEP {
                break;
            }
        }
        let (values, slopes) = self.linearise(&at);
        if values.amax() < TINY && self.roots.iter().all(|(root, radius)| (root - &at).norm() > *radius) {
            let radius = 0.9 * slopes.singular_values().min() / self.bend;
            self.multiple += usize::from(radius < RESOLUTION / 10.0);
            let is_sample = self.multiple > MOST_MULTIPLE && radius < 10.0 * RESOLUTION;
            self.roots.push((at, if is_sample { SAMPLE_SPACING } else { radius.max(10.0 * RESOLUTION) }));
        }
    }
}

pub fn roots(quadrics: &[Quadric], bounds: &[Interval], search: &mut Search) -> Vec<DVector<f64>> {
    let count = bounds.len();
    let bend = quadrics.iter().map(|quadric| quadric.view((1, 1), (count, count)).norm_squared()).sum::<f64>().sqrt();
    let mut solver = Subdivision {
        quadrics,
        squares: quadrics.iter().map(Squares::new).collect(),
        bend,
        roots: Vec::new(),
        multiple: 0,
    };
    let mut waiting = vec![(bounds.to_vec(), 0)];
    let cost = (count * count).div_ceil(24);
    let mut credit = 0;
    while let Some((mut cell, level)) = waiting.pop() {
        if search.boxes == 0 || search.watch.has_stopped() {
            search.complete = false;
            break;
        }
        search.boxes = search.boxes.saturating_sub(cost);
        let Some(widest) = solver.shrink(&mut cell) else { continue };
        if size(&cell) < POLISHED_SIZE && !solver.is_explained(&cell) {
            solver.polish(middle(&cell));
        }
        if solver.is_explained(&cell) {
            continue;
        }
        if size(&cell) < SMALLEST_BOX {
            search.complete = false;
            continue;
        }
        credit += 1;
        if level % PROGRAM_LEVELS == PROGRAM_LEVELS - 1 && size(&cell) > 0.05 && credit > 0 {
            search.boxes = search.boxes.saturating_sub(PROGRAM_COST * cost);
            if bernstein(&solver.squares, &mut cell, widest).is_none() {
                continue;
            }
            credit -= 10 * PROGRAM_COST as i64;
        }
        let mut other = cell.clone();
        let split = cell[widest].middle();
        cell[widest].high = split;
        other[widest].low = split;
        waiting.extend([(other, level + 1), (cell, level + 1)]);
    }
    // Multiple roots side by side may be all that was seen of a short continuum.
    let crowds = |(index, (root, _)): (usize, &(DVector<f64>, f64))| {
        solver.roots[..index].iter().any(|(other, _)| (root - other).norm() < 40.0 * RESOLUTION)
    };
    search.met_continuum |= solver.multiple > MOST_MULTIPLE;
    search.complete &= solver.multiple <= MOST_MULTIPLE && !solver.roots.iter().enumerate().any(crowds);
    solver.roots.into_iter().map(|(root, _)| root).collect()
}
