//! Named values, each a number or a formula of the others, and the unit that they are in.

use super::evaluate::Value;
use super::spelling::suggestion;
use super::{Fault, Formula, Unit, syntax};
use rustc_hash::{FxHashMap, FxHashSet};

/// A long circle of parameters is shown by so many at its start.
const MOST_NAMED: usize = 8;
/// A smooth formula takes fewer than ten.
const MOST_SECANTS: usize = 30;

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

    /// Adds one that uses only those that are there.
    pub fn push(&mut self, name: &str, definition: Definition) -> Option<f64> {
        (syntax::is_name(name) && !self.indices.contains_key(name)).then_some(())?;
        let value = self.evaluate(&definition).ok()?;
        self.indices.insert(name.into(), self.list.len());
        self.list.push(Parameter { name: name.into(), definition, value });
        Some(value.number)
    }

    /// Only those that these formulas rest on.
    pub fn needed_by<'a>(&'a self, formulas: impl Iterator<Item = &'a Formula>) -> Self {
        let mut waiting = Vec::from_iter(formulas.flat_map(Formula::names));
        let mut needed = FxHashSet::default();
        while let Some(name) = waiting.pop() {
            let parameter = self.indices.get(name).filter(|_| needed.insert(name)).map(|&index| &self.list[index]);
            waiting.extend(
                parameter.and_then(|parameter| parameter.definition.formula()).into_iter().flat_map(Formula::names),
            );
        }
        let list = Vec::from_iter(self.list.iter().filter(|parameter| needed.contains(&*parameter.name)).cloned());
        let indices = list.iter().enumerate().map(|(index, parameter)| (parameter.name.clone(), index)).collect();
        Self { unit: self.unit, list, indices }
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

    pub fn number(&self, name: &str) -> Option<f64> {
        Some(self.list[*self.indices.get(name)?].value.number)
    }

    pub fn index_of(&self, name: &str) -> Result<usize, Fault> {
        self.indices.get(name).copied().ok_or_else(|| {
            let hint = suggestion(name, self.list.iter().map(|parameter| &*parameter.name));
            Fault::Other(format!("no parameter is named \"{name}\"{hint}"))
        })
    }

    /// The parameters that a formula rests on in the end, which follow no other.
    pub fn sources<'a>(&'a self, formula: &'a Formula) -> Vec<&'a str> {
        let mut waiting = formula.names();
        let mut seen = FxHashSet::default();
        let mut sources = Vec::new();
        while let Some(name) = waiting.pop() {
            let Some(&index) = self.indices.get(name).filter(|_| seen.insert(name)) else { continue };
            let used = self.list[index].definition.formula().map(Formula::names).unwrap_or_default();
            sources.extend(used.is_empty().then_some(name));
            waiting.extend(used);
        }
        sources
    }

    /// The same, but that one of them is this number.
    pub fn with_number(&self, name: &str, number: f64) -> Option<Self> {
        let mut definitions = self.definitions();
        definitions[*self.indices.get(name)?].1 = Definition::Number(number);
        Self::new(self.unit, definitions).ok()
    }

    pub fn number_of(&self, formula: &Formula) -> Option<f64> {
        Some(self.value_of(formula).ok()?.number)
    }

    /// The number that a parameter must be for a formula to have a value. It is found by the secant method, from the
    /// number that it is.
    pub fn solved_for(&self, name: &str, formula: &Formula, value: f64) -> Option<f64> {
        let miss = |number: f64| Some(self.with_number(name, number)?.number_of(formula)? - value);
        let now = self.number(name)?;
        let [mut before, mut last] = [now + 1e-3 * now.abs().max(1e-3), now].map(|number| (number, miss(number)));
        for _ in 0..MOST_SECANTS {
            if last.1?.abs() <= 1e-13 * value.abs() {
                return Some(last.0);
            }
            let next = last.0 - last.1? * (last.0 - before.0) / (last.1? - before.1?);
            (before, last) = (last, (next, miss(next)));
        }
        None
    }

    fn value_of(&self, formula: &Formula) -> Result<Value, Fault> {
        formula.value(self.unit, &|name| Ok(self.list[self.index_of(name)?].value))
    }

    pub fn evaluate(&self, definition: &Definition) -> Result<Value, Fault> {
        match definition {
            Definition::Number(number) if number.is_finite() => Ok(Value::plain(*number)),
            Definition::Number(number) => {
                Err(Fault::Other(format!("the value is {number}; it must be a finite number")))
            }
            Definition::Formula(formula) => self.value_of(formula),
        }
    }
}
