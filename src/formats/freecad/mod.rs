//! Imports one sketch of a FreeCAD document, old or current.

mod constraints;
mod document;
mod elements;
mod geometry;
mod records;

pub use document::unpack;

use super::import::{self, Entry};
use super::{Error, Opened};
use crate::numeric::Watch;

pub fn read(text: &str, wanted: Option<&str>, watch: &Watch) -> Result<Opened, Error> {
    let tree = document::parse(text)?;
    let sketches = document::sketches(&tree);
    let entries: Vec<Entry> = sketches.iter().map(|&sketch| document::entry(sketch)).collect();
    import::choose(&entries, wanted, |index| {
        let records = records::read(sketches[index])?;
        let mut import = elements::Import::new(sketches[index], &records)?;
        for record in &records {
            import.constraint(record);
        }
        Ok(import.finish(&records, watch))
    })
}
