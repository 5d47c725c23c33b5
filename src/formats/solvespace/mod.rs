//! Imports one group of a SolveSpace file, as SolveSpace solves it: whatever the group did not draw is fixed.
//!
//! A group that is drawn in one workplane becomes a 2D sketch in that plane's axes, and any other a 3D one.

mod constraints;
mod entities;
mod groups;
mod kinds;
mod operands;
mod records;

use super::import::{self, Entry};
use super::{Error, Opened};
use crate::numeric::Watch;

/// A file starts with these bytes, which are no part of its UTF-8 text.
pub const SIGNATURE: &[u8] = b"\xb1\xb2\xb3";

pub fn read(text: &str, wanted: Option<&str>, watch: &Watch) -> Result<Opened, Error> {
    let file = records::File::parse(text)?;
    let groups = groups::sketches(&file)?;
    let entries: Vec<Entry> = groups.iter().map(groups::Group::entry).collect();
    import::choose(&entries, wanted, |index| {
        let mut import = entities::Import::new(&file, &groups[index])?;
        for record in &groups[index].constraints {
            import.constraint(record)?;
        }
        Ok(import.finish(watch))
    })
}
