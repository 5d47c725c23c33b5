//! Named parameters, formulas and the unit.

use super::existing_constraint;
use crate::formats::Error;
use crate::model::formula::{Definition, Fault, Parameter, Unit};
use crate::model::sketch::{ConstraintId, Sketch};

/// One parameter of a sketch.
#[derive(Clone, Copy, Debug)]
pub struct ParameterRef<'a>(&'a Parameter);

impl<'a> ParameterRef<'a> {
    /// Its name.
    pub fn name(self) -> &'a str {
        &self.0.name
    }

    /// What it comes to, in the sketch's unit or in degrees.
    pub fn value(self) -> f64 {
        self.0.value.number
    }

    /// Its formula, unless it is a plain number.
    pub fn formula(self) -> Option<&'a str> {
        self.0.definition.formula().map(|formula| formula.text())
    }
}

pub(super) fn unusable(fault: Fault) -> Error {
    Error::new(fault.to_string())
}

/// Parameters. A change is refused if it leaves any formula without a value that its dimension can have.
impl Sketch {
    /// What a length of 1 is, if that has been said.
    pub fn unit(&self) -> Option<Unit> {
        self.parameters.unit()
    }

    /// Says what a length of 1 is. Plain numbers are not converted.
    pub fn set_unit(&mut self, unit: Option<Unit>) -> Result<(), Error> {
        self.change_unit(unit).map_err(unusable)
    }

    /// In file order.
    pub fn parameters(&self) -> impl ExactSizeIterator<Item = ParameterRef<'_>> {
        self.parameters.list().iter().map(ParameterRef)
    }

    /// The parameter with this name. The error suggests a name that is close.
    pub fn parameter(&self, name: &str) -> Result<ParameterRef<'_>, Error> {
        Ok(ParameterRef(&self.parameters.list()[self.parameters.index_of(name).map_err(unusable)?]))
    }

    /// Adds a parameter or changes one, and with it every dimension that uses it. [`Sketch::solve`] then moves the
    /// drawing.
    ///
    /// ```
    /// use gusset::{Constraint, Dimension, Sketch, Unit};
    ///
    /// let mut sketch = Sketch::new(Dimension::Two);
    /// sketch.set_unit(Some(Unit::Millimetre))?;
    /// sketch.set_parameter("bore", "1/2in")?;
    /// let hole = sketch.add_free_circle("hole", [0.0, 0.0], 5.0)?;
    /// let size = sketch.add_constraint(Constraint::diameter(hole))?;
    /// sketch.set_formula(size, "bore + 0.3")?;
    /// assert_eq!(sketch.get_constraint(size).unwrap().value(), Some(13.0));
    /// # Ok::<(), gusset::Error>(())
    /// ```
    pub fn set_parameter(&mut self, name: &str, formula: &str) -> Result<(), Error> {
        self.define_parameters([(name.into(), Definition::parse(formula).map_err(unusable)?)]).map_err(unusable)
    }

    /// Removes a parameter that no formula uses.
    pub fn remove_parameter(&mut self, name: &str) -> Result<(), Error> {
        self.drop_parameter(name).map_err(unusable)
    }

    /// Makes a dimension follow a formula, until [`Sketch::set_value`] gives it a number again.
    pub fn set_formula(&mut self, dimension: ConstraintId, formula: &str) -> Result<(), Error> {
        let id = existing_constraint(self, dimension)?;
        Definition::parse(formula).and_then(|definition| self.define_value(id, definition)).map_err(unusable)
    }
}
