//! Imports a SolveSpace file from the positions it was saved with.
//!
//! A file drawn in one workplane becomes a 2D sketch, and any other a 3D one.

mod constraints;
mod entities;
mod records;

use super::{Error, Opened};
use crate::analysis::words::count;
use std::collections::BTreeMap;

/// What could not be carried over as it was, counted by kind.
#[derive(Default)]
struct Losses {
    left_out: BTreeMap<String, usize>,
    changed: BTreeMap<&'static str, usize>,
}

impl Losses {
    fn leave_out(&mut self, what: impl Into<String>) {
        *self.left_out.entry(what.into()).or_default() += 1;
    }

    fn change(&mut self, how: &'static str) {
        *self.changed.entry(how).or_default() += 1;
    }

    fn notices(self) -> Vec<String> {
        let left_out =
            self.left_out.iter().map(|(what, &times)| format!("Left out: {what} ({}).", count(times, "time")));
        let changed = self.changed.iter().map(|(how, &times)| format!("Changed: {how} ({}).", count(times, "time")));
        let mut notices: Vec<String> = left_out.chain(changed).collect();
        if !notices.is_empty() {
            notices.push("The verdict is for what remains, and may differ from SolveSpace's.".into());
        }
        notices
    }
}

pub fn read(text: &str) -> Result<Opened, Error> {
    let file = records::File::parse(text)?;
    let mut import = entities::Import::new(&file)?;
    for record in &file.constraints {
        import.constraint(record)?;
    }
    super::senses::state_angles_as_drawn(&mut import.sketch);
    Ok(Opened { sketch: import.sketch, notices: import.losses.notices() })
}
