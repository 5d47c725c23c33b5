//! Dimensions that follow formulas, and what a change of the parameters does to them.

use super::{ConstraintId, Driver, Invalid, Pattern, Quantity, Sketch};
use crate::model::formula::{Definition, Fault, Parameters, Sort, Unit};

impl From<Invalid> for Fault {
    fn from(invalid: Invalid) -> Self {
        Self::Other(invalid.0)
    }
}

impl Quantity {
    pub fn sort(self) -> Sort {
        match self {
            Self::Length => Sort::Length,
            Self::Angle => Sort::Angle,
            Self::Ratio => Sort::Plain,
        }
    }
}

/// Each of these changes nothing if it fails.
impl Sketch {
    /// Gives a dimension a plain value, in place of any formula.
    pub(crate) fn set_number(&mut self, id: ConstraintId, value: f64) {
        if let Some(measure) = self.constraints[id].measure_mut() {
            measure.value = value;
        }
        self.formulas.remove(&id);
    }

    /// What a definition comes to, if the dimension may have that value.
    fn value_for(&self, id: ConstraintId, definition: &Definition, parameters: &Parameters) -> Result<f64, Fault> {
        let mut constraint = self.constraints[id];
        let refuse = |why: &str| Err(Fault::Other(format!("\"{}\" {why}", self.describe(self.constraint(id)))));
        let (Some(quantity), Some(measure)) = (constraint.signature().quantity, constraint.measure_mut()) else {
            return refuse("has no value");
        };
        if measure.reference {
            return refuse("is a reference, and only measures");
        }
        let value = parameters.evaluate(definition)?.as_sort(quantity.sort())?;
        measure.value = value;
        self.check_constraint(&constraint)?;
        Ok(value)
    }

    pub(crate) fn define_value(&mut self, id: ConstraintId, definition: Definition) -> Result<(), Fault> {
        self.set_number(id, self.value_for(id, &definition, &self.parameters)?);
        if let Definition::Formula(formula) = definition {
            self.formulas.insert(id, formula);
        }
        Ok(())
    }

    fn replace_parameters(&mut self, unit: Option<Unit>, definitions: Vec<(String, Definition)>) -> Result<(), Fault> {
        let parameters = Parameters::new(unit, definitions).map_err(|faulty| faulty.fault)?;
        let mut values = Vec::new();
        for (&id, formula) in &self.formulas {
            let placed = |fault| {
                Fault::Other(format!("in {} = \"{}\", {fault}", self.phrase(self.constraint(id)), formula.text()))
            };
            values.push((id, self.value_for(id, &Definition::Formula(formula.clone()), &parameters).map_err(placed)?));
        }
        let layouts = Self::check_patterns(&self.patterns, &parameters)?;
        for (id, value) in values {
            if let Some(measure) = self.constraints[id].measure_mut() {
                measure.value = value;
            }
        }
        self.parameters = parameters;
        self.lay_out_patterns(&layouts);
        Ok(())
    }

    /// Adds or changes each of them, and only then works out what follows.
    pub(crate) fn define_parameters(
        &mut self,
        changes: impl IntoIterator<Item = (String, Definition)>,
    ) -> Result<(), Fault> {
        let mut definitions = self.parameters.definitions();
        for change in changes {
            match self.parameters.index_of(&change.0) {
                Ok(index) => definitions[index] = change,
                Err(_) => definitions.push(change),
            }
        }
        self.replace_parameters(self.parameters.unit(), definitions)
    }

    /// How many dimensions, parameters and patterns name it.
    pub(crate) fn uses_of(&self, name: &str) -> usize {
        let of_parameters = self.parameters.list().iter().filter_map(|parameter| parameter.definition.formula());
        let of_patterns = self.patterns.iter().flat_map(Pattern::formulas);
        self.formulas
            .values()
            .chain(of_parameters)
            .chain(of_patterns)
            .filter(|formula| formula.names().contains(&name))
            .count()
    }

    pub(crate) fn drop_parameter(&mut self, name: &str) -> Result<(), Fault> {
        let mut definitions = self.parameters.definitions();
        definitions.remove(self.parameters.index_of(name)?);
        if self.uses_of(name) > 0 {
            return Err(Fault::Other(format!("the parameter \"{name}\" is still used by a formula")));
        }
        self.driver.take_if(|driver| *driver == Driver::Parameter(name.into()));
        self.replace_parameters(self.parameters.unit(), definitions)
    }

    /// Plain numbers stay as they are. Formulas that name a unit are worked out anew.
    pub(crate) fn change_unit(&mut self, unit: Option<Unit>) -> Result<(), Fault> {
        self.replace_parameters(unit, self.parameters.definitions())
    }
}
