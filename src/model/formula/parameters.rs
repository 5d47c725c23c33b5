//! Named values, each a number or a formula of the others, and the unit that they are in.

use super::evaluate::Value;
use super::spelling::suggestion;
use super::{Fault, Formula, Unit, syntax};
use rustc_hash::FxHashMap;

/// A long circle of parameters is shown by so many at its start.
const MOST_NAMED: usize = 8;

#[derive(Clone, Debug, PartialEq)]
pub enum Definition {
    Number(f64),
    Formula(Formula),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Parameter {
    pub name: String,
    pub definition: Definition,
    pub value: Value,
}

/// Every one has a value.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Parameters {
    unit: Option<Unit>,
    list: Vec<Parameter>,
    indices: FxHashMap<String, usize>,
}

/// The parameter at this index has no value.
#[derive(Debug)]
pub struct Faulty {
    pub index: usize,
    pub fault: Fault,
}

#[derive(Clone, Copy, PartialEq)]
enum Progress {
    Waiting,
    Started,
    Done,
}

impl Definition {
    /// A text that is only a number is kept as one.
    pub fn parse(text: &str) -> Result<Self, Fault> {
        let formula = Formula::parse(text)?;
        Ok(formula
            .text()
            .parse()
            .ok()
            .filter(|number: &f64| number.is_finite())
            .map_or(Self::Formula(formula), Self::Number))
    }

    pub fn formula(&self) -> Option<&Formula> {
        if let Self::Formula(formula) = self { Some(formula) } else { None }
    }
}

impl Parameters {
    pub fn none_in(unit: Unit) -> Self {
        Self { unit: Some(unit), ..Self::default() }
    }

    /// They may use each other in any order.
    pub fn new(unit: Option<Unit>, definitions: Vec<(String, Definition)>) -> Result<Self, Faulty> {
        let mut all = Self { unit, ..Self::default() };
        for (index, (name, definition)) in definitions.into_iter().enumerate() {
            let refuse = |cause| Err(Faulty { index, fault: Fault::Other(cause) });
            if !syntax::is_name(&name) {
                return refuse(format!(
                    "\"{name}\" cannot name a parameter; start with a letter, go on with letters, digits or _, and leave pi alone"
                ));
            }
            if all.indices.insert(name.clone(), index).is_some() {
                return refuse(format!("the parameter \"{name}\" is defined twice"));
            }
            all.list.push(Parameter { name, definition, value: Value::default() });
        }
        let mut progress = vec![Progress::Waiting; all.list.len()];
        for index in 0..all.list.len() {
            all.work_out(index, &mut progress)?;
        }
        Ok(all)
    }

    /// Depth first, with a stack of its own, since a chain can be as long as the file.
    fn work_out(&mut self, first: usize, progress: &mut [Progress]) -> Result<(), Faulty> {
        let mut path = vec![first];
        while let Some(&index) = path.last() {
            progress[index] = Progress::Started;
            let Parameter { name, definition, .. } = &self.list[index];
            let names = definition.formula().map(Formula::names).unwrap_or_default();
            let mut used = names.into_iter().filter_map(|name| self.indices.get(name).copied());
            match used.find(|&other| progress[other] != Progress::Done) {
                Some(other) if progress[other] == Progress::Started => {
                    return Err(Faulty { index: other, fault: self.cycle(&path, other) });
                }
                Some(other) => path.push(other),
                None => {
                    let named = |fault| Faulty {
                        index,
                        fault: if let Fault::Other(cause) = fault {
                            Fault::Other(format!("parameter \"{name}\": {cause}"))
                        } else {
                            fault
                        },
                    };
                    self.list[index].value = self.evaluate(definition).map_err(named)?;
                    progress[index] = Progress::Done;
                    path.pop();
                }
            }
        }
        Ok(())
    }

    fn cycle(&self, path: &[usize], start: usize) -> Fault {
        let mut names: Vec<&str> =
            path.iter().skip_while(|&&index| index != start).map(|&index| &*self.list[index].name).collect();
        if names.len() > MOST_NAMED {
            names.splice(MOST_NAMED.., ["…"]);
        }
        let name = &self.list[start].name;
        Fault::Other(format!("the parameter \"{name}\" depends on itself, in a cycle: {} → {name}", names.join(" → ")))
    }

    pub fn unit(&self) -> Option<Unit> {
        self.unit
    }

    pub fn list(&self) -> &[Parameter] {
        &self.list
    }

    pub fn definitions(&self) -> Vec<(String, Definition)> {
        self.list.iter().map(|parameter| (parameter.name.clone(), parameter.definition.clone())).collect()
    }

    pub fn index_of(&self, name: &str) -> Result<usize, Fault> {
        self.indices.get(name).copied().ok_or_else(|| {
            let hint = suggestion(name, self.list.iter().map(|parameter| &*parameter.name));
            Fault::Other(format!("no parameter is named \"{name}\"{hint}"))
        })
    }

    pub fn evaluate(&self, definition: &Definition) -> Result<Value, Fault> {
        match definition {
            Definition::Number(number) if number.is_finite() => Ok(Value::plain(*number)),
            Definition::Number(number) => {
                Err(Fault::Other(format!("the value is {number}; it must be a finite number")))
            }
            Definition::Formula(formula) => formula.value(self.unit, &|name| Ok(self.list[self.index_of(name)?].value)),
        }
    }
}
