//! Objects, constraints and numbers in a few words for people.

use super::{Constraint, ConstraintId, Gauge, Sketch};
use smallvec::SmallVec;

/// A number to about five figures, for people.
pub fn short(value: f64) -> String {
    if value != 0.0 && !(1e-3..1e7).contains(&value.abs()) {
        let text = format!("{value:.4e}");
        let (digits, exponent) = text.split_once('e').unwrap_or((&text, "0"));
        return format!("{}e{exponent}", digits.trim_end_matches('0').trim_end_matches('.'));
    }
    to_decimals(value, if value.abs() < 1.0 { 5 } else { 3 })
}

/// Rounded to so many significant figures.
pub fn to_figures(value: f64, figures: usize) -> f64 {
    format!("{value:.*e}", figures - 1).parse().unwrap_or(value)
}

/// With up to this many decimals, which is at least one.
pub fn to_decimals(value: f64, decimals: usize) -> String {
    format!("{value:.decimals$}").trim_end_matches('0').trim_end_matches('.').to_owned()
}

impl Sketch {
    /// Such as "distance A–B".
    pub(crate) fn phrase(&self, constraint: &Constraint) -> String {
        let names: SmallVec<[&str; 4]> = constraint.objects().iter().map(|&id| self.name(id)).collect();
        (constraint.signature().phrase)(&names)
    }

    /// Adds a constraint's formula, and its name in the tool that it came from.
    pub(super) fn with_origins(&self, id: ConstraintId, description: &str) -> String {
        let source = self.sources.get(&id).map(|source| format!("{source}: ")).unwrap_or_default();
        let formula = self.formulas.get(&id).map(|formula| format!(" ({})", formula.text())).unwrap_or_default();
        format!("{source}{description}{formula}")
    }

    pub(crate) fn describe_listed(&self, id: ConstraintId) -> String {
        self.with_origins(id, &self.describe(self.constraint(id)))
    }

    /// Such as " = 3", or nothing.
    fn stated_value(&self, constraint: &Constraint) -> String {
        let stated = |gauge: Gauge| format!(" = {}{}", short(self.current_value(gauge)), gauge.quantity.suffix());
        constraint.gauge().map(stated).unwrap_or_default()
    }

    /// Such as "distance A–B = 3".
    pub(crate) fn describe(&self, constraint: &Constraint) -> String {
        self.phrase(constraint) + &self.stated_value(constraint)
    }
}

/// The first of 1, 2 or 5 times a power of ten that reaches `least`.
pub fn round_step(least: f64) -> f64 {
    let power = 10_f64.powi(least.log10().floor() as i32);
    [1.0, 2.0, 5.0].map(|step| step * power).into_iter().find(|&step| step >= least).unwrap_or(10.0 * power)
}
