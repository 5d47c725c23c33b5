//! The rows that a motor drives, and how fast.

use super::linearised::Linearised;
use crate::engine::analysis::Analysis;
use crate::engine::analysis::drive::{driven_by, driver_value, drives_angles, set_driver_value};
use crate::engine::analysis::driven::{Driven, value_of};
use crate::model::sketch::{Driver, Sketch};
use crate::numeric::Watch;

/// A formula is differentiated over this share of its parameter's value.
const PROBE: f64 = 1e-4;

pub struct Motor {
    pub driven: Vec<Driven>,
    /// Of each one's value: its first and second derivative by the motor's, which for an angle is counted in radians.
    derivatives: Vec<[f64; 2]>,
}

/// Of the dimensions' values by a parameter. `None` at the end of the values that it can have.
fn differences(sketch: &Sketch, driver: &Driver, driven: &[Driven]) -> Option<Vec<[f64; 2]>> {
    let value = driver_value(sketch, driver);
    let step = PROBE * if drives_angles(sketch, driver) { 90.0 } else { value.abs().max(PROBE * sketch.size()) };
    let mut trial = sketch.clone();
    let [before, now, after] = [-step, 0.0, step].map(|change| {
        let is_possible = set_driver_value(&mut trial, driver, value + change);
        is_possible.then(|| Vec::from_iter(driven.iter().map(|one| value_of(&trial, one.id))))
    });
    let values = before?.into_iter().zip(now?).zip(after?);
    Some(values.map(|((a, b), c)| [(c - a) / (2.0 * step), (a + c - 2.0 * b) / step / step]).collect())
}

impl Motor {
    /// `sketch` is the analysed one, or another drawing of it.
    pub fn of(analysis: &Analysis, sketch: &Sketch, watch: &Watch) -> Option<Self> {
        let driver = sketch.driver.as_ref()?;
        let driven = Driven::all(analysis, sketch, &driven_by(sketch, driver), watch);
        let derivatives = match driver {
            Driver::Dimension(_) => vec![[1.0, 0.0]],
            Driver::Parameter(_) => differences(sketch, driver, &driven)?,
        };
        let unit = if drives_angles(sketch, driver) { 1_f64.to_degrees() } else { 1.0 };
        let derivatives = derivatives.into_iter().map(|[first, second]| [first * unit, second * unit * unit]).collect();
        (!driven.is_empty()).then_some(Self { driven, derivatives })
    }

    /// For each row, its rate and how fast that changes. `relations` stand for the driven dimensions. `None` if one of
    /// those has a special value, from which it could leave in any direction.
    pub fn rates(&self, linearised: &Linearised, relations: &[usize]) -> Option<[Vec<f64>; 2]> {
        let mut rates = [(); 2].map(|()| vec![0.0; linearised.rows.count()]);
        for ((driven, derivatives), &relation) in self.driven.iter().zip(&self.derivatives).zip(relations) {
            let rows = Some(linearised.rows_of(relation)).filter(|rows| rows.len() == 1)?;
            for (rates, derivative) in rates.iter_mut().zip(derivatives) {
                rates[rows.start] = linearised.rate(driven) * derivative;
            }
        }
        Some(rates)
    }
}
