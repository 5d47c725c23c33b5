//! Row echelon form for the many tiny systems: at most six unknowns, and no allocation.

use super::{Field, Vector};

/// Six coefficients, then the right-hand side.
pub type SmallRow<F> = [F; 7];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Insertion {
    Independent,
    Implied,
    Contradictory,
}

#[derive(Clone, Copy)]
pub struct Echelon<F> {
    unknowns: usize,
    rank: usize,
    rows: [SmallRow<F>; 6],
    pivots: [u8; 6],
}

impl<F: Field> Echelon<F> {
    pub fn new(unknowns: usize) -> Self {
        Self { unknowns, rank: 0, rows: [[F::ZERO; 7]; 6], pivots: [0; 6] }
    }

    #[inline(always)]
    pub fn row(coefficients: &[F], right: F) -> SmallRow<F> {
        let at = |column: usize| coefficients.get(column).copied().unwrap_or(F::ZERO);
        [at(0), at(1), at(2), at(3), at(4), at(5), right]
    }

    pub fn rank(&self) -> usize {
        self.rank
    }

    /// Takes back the latest rows.
    pub fn truncate(&mut self, rank: usize) {
        self.rank = rank;
    }

    pub fn freedom(&self) -> usize {
        self.unknowns - self.rank
    }

    /// The unknowns that a solution may give any value.
    pub fn free_unknowns(&self) -> impl Iterator<Item = usize> {
        (0..self.unknowns).filter(|&column| !self.pivots[..self.rank].contains(&(column as u8)))
    }

    /// Adds the row if it is independent, and otherwise changes nothing.
    #[inline]
    pub fn insert(&mut self, mut row: SmallRow<F>) -> Insertion {
        // Cross-multiplying spares the exact field its costly inverse; float rows have a pivot of one.
        for (other, &pivot) in self.rows[..self.rank].iter().zip(&self.pivots) {
            let keep = other[pivot as usize];
            let take = row[pivot as usize];
            if take != F::ZERO {
                for column in 0..self.unknowns {
                    row[column] = row[column] * keep - other[column] * take;
                }
                row[6] = row[6] * keep - other[6] * take;
            }
        }
        let mut live = (0..self.unknowns).filter(|&column| !row[column].negligible());
        let pivot = if F::EXACT {
            live.next()
        } else {
            live.max_by(|&a, &b| row[a].magnitude().total_cmp(&row[b].magnitude()))
        };
        let Some(pivot) = pivot else {
            return if row[6].negligible() { Insertion::Implied } else { Insertion::Contradictory };
        };
        if !F::EXACT {
            let scale = row[pivot].inverse();
            row.iter_mut().for_each(|value| *value = *value * scale);
        }
        self.rows[self.rank] = row;
        self.pivots[self.rank] = pivot as u8;
        self.rank += 1;
        Insertion::Independent
    }

    /// A random solution, of a system in at most three unknowns.
    pub fn random_vector(&self, rng: &mut fastrand::Rng) -> Vector<F> {
        let [x, y, z, ..] = self.solution(|| F::random(rng));
        Vector::new(x, y, z)
    }

    /// The solution whose free unknowns come from `free`.
    pub fn solution(&self, mut free: impl FnMut() -> F) -> [F; 6] {
        let pivots = &self.pivots[..self.rank];
        let mut x = [F::ZERO; 6];
        for column in self.free_unknowns() {
            x[column] = free();
        }
        // One inverse of the product of the pivots yields the inverse of each.
        let mut products = [F::ONE; 7];
        for (index, &pivot) in pivots.iter().enumerate() {
            products[index + 1] = products[index] * self.rows[index][pivot as usize];
        }
        let mut inverse = products[self.rank].inverse();
        for (index, &pivot) in pivots.iter().enumerate().rev() {
            let row = &self.rows[index];
            x[pivot as usize] =
                (row[6] - F::dot(&row[..self.unknowns], &x[..self.unknowns])) * inverse * products[index];
            inverse = inverse * row[pivot as usize];
        }
        x
    }
}
