//! The Jacobian in reduced echelon form. Each pivot column is then a function of the others, which are the parameters.

use crate::numeric::{Field, Ring, Wide, reduce_rows};

pub struct Tableau {
    rows: Vec<Vec<Wide>>,
    /// By column: the row that has its pivot there. A parameter has none.
    pivot_rows: Vec<Option<usize>>,
}

impl Tableau {
    /// `order` lists every column, with those that are most wanted as parameters first.
    pub fn reduced(jacobian: &[Vec<Wide>], order: &[usize]) -> Self {
        let mut sorted: Vec<Vec<Wide>> =
            jacobian.iter().map(|row| order.iter().map(|&column| row[column]).collect()).collect();
        let mut pivot_rows = vec![None; order.len()];
        for (row, place) in reduce_rows(&mut sorted).into_iter().enumerate() {
            pivot_rows[order[place]] = Some(row);
        }
        let mut rows = sorted.clone();
        for (row, sorted) in rows.iter_mut().zip(sorted) {
            for (&column, value) in order.iter().zip(sorted) {
                row[column] = value;
            }
        }
        Self { rows, pivot_rows }
    }

    pub fn rank(&self) -> usize {
        self.rows.len()
    }

    pub fn parameters(&self) -> impl Iterator<Item = usize> {
        (0..self.pivot_rows.len()).filter(|&column| self.pivot_rows[column].is_none())
    }

    /// How fast the column moves when this parameter alone does.
    pub fn slope(&self, column: usize, parameter: usize) -> Wide {
        match self.pivot_rows[column] {
            Some(row) if !self.rows[row][parameter].negligible() => -self.rows[row][parameter],
            None if column == parameter => Wide::ONE,
            Some(_) | None => Wide::ZERO,
        }
    }

    /// The parameters that the column depends on.
    pub fn support(&self, column: usize) -> impl Iterator<Item = usize> {
        self.parameters().filter(move |&parameter| self.slope(column, parameter) != Wide::ZERO)
    }

    /// Makes the columns parameters, in place of others. Gives the number of pivots that it took.
    pub fn switch_to(&mut self, reference: &[usize]) -> usize {
        let mut pivots = 0;
        for &column in reference {
            let Some(row) = self.pivot_rows[column] else { continue };
            let size = |parameter: &usize| self.rows[row][*parameter].magnitude();
            let others = self.support(column).filter(|parameter| !reference.contains(parameter));
            if let Some(leaving) = others.max_by(|a, b| size(a).total_cmp(&size(b))) {
                self.pivot(row, leaving);
                self.pivot_rows.swap(column, leaving);
                pivots += 1;
            }
        }
        pivots
    }

    fn pivot(&mut self, row: usize, column: usize) {
        let scale = self.rows[row][column].inverse();
        let unit: Vec<Wide> = self.rows[row].iter().map(|&value| value * scale).collect();
        for other in self.rows.iter_mut().filter(|other| other[column] != Wide::ZERO) {
            let factor = other[column];
            for (value, &take) in other.iter_mut().zip(&unit).filter(|(_, take)| **take != Wide::ZERO) {
                *value = *value - take * factor;
            }
        }
        self.rows[row] = unit;
    }
}
