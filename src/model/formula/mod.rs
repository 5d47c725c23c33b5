//! Values that are typed as arithmetic, and the named parameters that they can use.

mod commas;
mod evaluate;
mod parameters;
mod spelling;
mod syntax;
#[cfg(test)]
mod tests;
mod unit;

pub use evaluate::Sort;
pub use parameters::{Definition, Parameter, Parameters};
pub use spelling::suggestion;
pub use unit::Unit;

use std::sync::Arc;

/// This also bounds how deep the parser and the evaluator recurse.
const MOST_CHARACTERS: usize = 400;

/// Arithmetic that has been read, with its text. Cloning it is cheap.
#[derive(Clone, Debug, PartialEq)]
pub struct Formula {
    text: Arc<str>,
    expression: Arc<syntax::Expression>,
}

/// Why a formula has no value. It prints as a clause, in lower case.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum Fault {
    #[error("{0}")]
    Other(String),
    #[error("{number} could be {whole} or {fraction}; write one of those")]
    Ambiguous { number: String, whole: String, fraction: String },
    #[error("the sketch has no unit to turn {0} into; give it one, such as unit: \"{0}\"")]
    NoUnit(Unit),
}

impl Formula {
    pub fn parse(text: &str) -> Result<Self, Fault> {
        if text.chars().count() > MOST_CHARACTERS {
            return Err(Fault::Other(format!("a formula has at most {MOST_CHARACTERS} characters")));
        }
        let text = commas::with_decimal_points(text.trim())?;
        let expression = syntax::parse(&text)?;
        Ok(Self { text: text.into(), expression: expression.into() })
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// The parameters that it uses, some perhaps twice.
    pub fn names(&self) -> Vec<&str> {
        let mut names = Vec::new();
        self.expression.collect_names(&mut names);
        names
    }
}
