//! The groups that are sketches, and what belongs to each.

use super::records::{File, Handle, Record};
use crate::formats::Error;
use crate::formats::import::Entry;
use std::collections::BTreeMap;

const REFERENCES: Handle = Handle(1);
const SKETCH_TYPES: [u32; 2] = [5000, 5001];
/// The first three requests are the reference planes.
const DRAWN_REQUESTS: std::ops::Range<u32> = 4..0x8000;

pub struct Group<'a> {
    handle: Handle,
    pub record: &'a Record<'a>,
    /// If not, it is an extrusion or the like, in which something may still have been drawn.
    pub is_sketch: bool,
    /// What was drawn in it, sorted.
    pub entities: Vec<Handle>,
    pub constraints: Vec<&'a Record<'a>>,
}

impl Group<'_> {
    pub fn entry(&self) -> Entry {
        Entry {
            name: format!("g{:03x}", self.handle.0),
            label: self.record.words("name").into(),
            is_empty: self.entities.is_empty(),
        }
    }

    pub fn has_drawn(&self, entity: Handle) -> bool {
        self.entities.binary_search(&entity).is_ok()
    }
}

/// In the order of the file. Whatever names no group goes to the first.
pub fn sketches<'a>(file: &'a File<'a>) -> Result<Vec<Group<'a>>, Error> {
    let mut groups = Vec::new();
    let mut indices = BTreeMap::new();
    for record in &file.groups {
        let handle = record.handle("h")?;
        if handle != REFERENCES && !indices.contains_key(&handle) {
            indices.insert(handle, groups.len());
            groups.push(Group {
                handle,
                record,
                is_sketch: SKETCH_TYPES.contains(&record.whole("type")?),
                entities: Vec::new(),
                constraints: Vec::new(),
            });
        }
    }
    if groups.is_empty() {
        return Ok(groups);
    }
    let index_of = |record: &Record| match record.handle("group")? {
        Handle::NONE | REFERENCES => Ok(0),
        handle => indices
            .get(&handle)
            .copied()
            .ok_or_else(|| record.error(format!("its group {:08x} is not in the file", handle.0))),
    };
    for &entity in file.entities.keys().filter(|entity| DRAWN_REQUESTS.contains(&entity.request().0)) {
        groups[file.requests.get(&entity.request()).map_or(Ok(0), index_of)?].entities.push(entity);
    }
    for record in &file.constraints {
        groups[index_of(record)?].constraints.push(record);
    }
    groups.retain(|group| group.is_sketch || !group.entities.is_empty());
    Ok(groups)
}
