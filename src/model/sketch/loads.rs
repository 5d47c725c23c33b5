//! Loads, stiffnesses and tolerances. They change no verdict.

use super::validate::{check_number, check_vector, require};
use super::{Constraint, ConstraintId, Invalid, LARGEST_NUMBER, Measure, ObjectId, Sketch};
use crate::numeric::Vec3;

/// Each of the changes does nothing if it fails.
impl Sketch {
    /// A force of zero takes the load off.
    pub(crate) fn apply_load(&mut self, at: ObjectId, force: Vec3) -> Result<(), Invalid> {
        require(!self.kind(at).has_axis(), || {
            format!("only a point or a centre can take a load, and \"{}\" is a {}", self.name(at), self.noun(at))
        })?;
        check_vector("the force", force)?;
        _ = if force == Vec3::ZERO { self.loads.remove(&at) } else { self.loads.insert(at, force) };
        Ok(())
    }

    /// The size of the largest, or zero.
    pub(crate) fn largest_load(&self) -> f64 {
        self.loads.values().map(|force| force.dot(force.unit())).fold(0.0, f64::max)
    }

    /// The ends of a distance between points or centres, which is all that can stretch under a load.
    pub(crate) fn as_member(&self, constraint: &Constraint) -> Option<[ObjectId; 2]> {
        let Constraint::Distance(ends, _) = *constraint else { return None };
        ends.iter().all(|&end| !self.kind(end).has_axis()).then_some(ends)
    }

    /// Those that are no references, and are no joint by being of no length.
    pub(crate) fn members(&self) -> impl Iterator<Item = (ConstraintId, [ObjectId; 2], Measure)> {
        self.constraints.with_ids().filter_map(|(id, constraint)| {
            let measure = constraint.measure().filter(|measure| !measure.reference && measure.value > 0.0)?;
            Some((id, self.as_member(constraint)?, measure))
        })
    }

    pub(crate) fn give_stiffness(&mut self, bar: ConstraintId, stiffness: Option<f64>) -> Result<(), Invalid> {
        require(self.as_member(self.constraint(bar)).is_some(), || {
            let phrase = self.phrase(self.constraint(bar));
            format!("only a bar between points or centres has a stiffness, and \"{phrase}\" is unyielding")
        })?;
        if let Some(value) = stiffness {
            check_number("the stiffness", value)?;
            require(value > 0.0, || format!("the stiffness is {value}; it must be above zero"))?;
            let least = LARGEST_NUMBER.recip();
            require(value >= least, || format!("the stiffness is {value:e}; the least is {least:.0e}"))?;
        }
        self.constraints[bar].measure_mut().into_iter().for_each(|measure| measure.stiffness = stiffness);
        Ok(())
    }

    pub(crate) fn give_tolerance(&mut self, dimension: ConstraintId, tolerance: f64) -> Result<(), Invalid> {
        require(self.constraint(dimension).measure().is_some(), || {
            format!("\"{}\" has no value, so it can have no tolerance", self.phrase(self.constraint(dimension)))
        })?;
        check_number("the tolerance", tolerance)?;
        require(tolerance >= 0.0, || format!("the tolerance is {tolerance}; it cannot be negative"))?;
        self.constraints[dimension].measure_mut().into_iter().for_each(|measure| measure.tolerance = tolerance.abs());
        Ok(())
    }

    /// Whether any dimension but a reference has one.
    pub(crate) fn has_tolerances(&self) -> bool {
        self.constraints.iter().filter_map(Constraint::measure).any(|one| one.tolerance > 0.0 && !one.reference)
    }
}
