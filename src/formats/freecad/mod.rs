//! Imports one sketch of a FreeCAD document, old or current.

mod blocks;
mod constraints;
mod document;
mod elements;
mod expressions;
mod geometry;
mod groups;
mod outside;
mod rebuild;
mod records;

pub use document::unpack;

use super::import::{self, Draft, Entry};
use super::{Error, Opened};
use crate::model::sketch::Datum;
use crate::numeric::Watch;
use document::listed;
use elements::Import;
use geometry::Geometry;
use rebuild::{Outside, Rebuilt};
use records::Kind;
use roxmltree::Node;

fn draft(sketch: Node, watch: &Watch) -> Result<Draft, Error> {
    let records = records::read(sketch)?;
    let own: Vec<Geometry> = listed(sketch, "Geometry", "Geometry").map(Geometry::read).collect::<Result<_, _>>()?;
    let are_construction = Vec::from_iter(listed(sketch, "Geometry", "Geometry").map(geometry::is_construction));
    // FreeCAD stores an outside edge that it could not project with no numbers, and goes on.
    let pieces = || listed(sketch, "ExternalGeo", "Geometry");
    let stored = Vec::from_iter(pieces().map(|piece| Geometry::read(piece).unwrap_or(Geometry::Unknown)));
    let outside = if stored.len() > Datum::AXES.len() {
        Outside::Stored(&stored)
    } else {
        Outside::Rebuilt(Rebuilt::new(&own, &records))
    };
    let mut import = Import::new(&own, &are_construction, outside, &records);
    let grouped = groups::members(&records);
    for record in &records {
        if record.kind != Kind::Group && record.elements.iter().any(|element| grouped.contains(&element.geometry)) {
            import.draft.losses.pass_over("a constraint inside a group");
        } else {
            import.constraint(record);
        }
    }
    for (index, _) in pieces().enumerate().skip(Datum::AXES.len()).filter(|&(_, piece)| geometry::is_defining(piece)) {
        if import.add_defining(index).is_none() {
            import.draft.losses.pass_over(&format!("an outside edge of the outline that is {}", stored[index].noun()));
        }
    }
    import.expose_weights(|piece| grouped.contains(&piece));
    let mut draft = import.finish(&records, watch);
    expressions::bind(sketch, &mut draft);
    Ok(draft)
}

pub fn read(text: &str, wanted: Option<&str>, watch: &Watch) -> Result<Opened, Error> {
    let tree = document::parse(text)?;
    let sketches = document::sketches(&tree);
    let entries: Vec<Entry> = sketches.iter().map(|&sketch| document::entry(sketch)).collect();
    import::choose(&entries, wanted, |index| draft(sketches[index], watch))
}
