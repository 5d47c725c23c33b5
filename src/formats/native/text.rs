//! Names, values and flags as the file spells them.

use crate::model::formula::Definition;
use crate::model::sketch::{ObjectId, Sketch};

pub fn quoted(text: &str) -> String {
    // Rust's escapes are RON's.
    format!("{text:?}")
}

/// With commas between them.
pub fn names<'a>(sketch: &Sketch, ids: impl IntoIterator<Item = &'a ObjectId>) -> String {
    Vec::from_iter(ids.into_iter().map(|&id| quoted(sketch.name(id)))).join(", ")
}

pub fn definition_text(definition: &Definition) -> String {
    match definition {
        Definition::Number(number) => format!("{number:?}"),
        Definition::Formula(formula) => quoted(formula.text()),
    }
}

pub fn flag(field: &str, is_set: bool) -> String {
    if is_set { format!(", {field}: true") } else { String::new() }
}
