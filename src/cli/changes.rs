//! `gusset changes`.

use super::output::{Failure, Output};
use gusset::Sketch;
use serde_json::json;
use std::path::Path;

/// Which of a file's sketches an edited one was imported from, by the title that the import gave it.
pub fn sketch_of(original: &Path, edited: &Path) -> Option<String> {
    let edited = gusset::open(edited).ok()?.sketch;
    let name = edited.title().split(' ').next()?;
    gusset::open(original).ok()?.sketches.into_iter().find(|known| known == name)
}

pub fn run(original: &Sketch, edited: &Path) -> Result<Output, Failure> {
    let [mut before, mut after] = [original.clone(), gusset::open(edited)?.sketch];
    // Solving moves a drawing that was saved unsolved, and that is no edit.
    before.solve();
    after.solve();
    let changes = after.changes_since(&before);
    let mut lines = Vec::from_iter(changes.iter().map(|change| change.text.clone()));
    lines.extend(changes.is_empty().then(|| "Nothing has changed.".into()));
    Ok(Output::new(json!({ "changes": changes }), lines))
}
