//! What a file holds: its unit, its layers, its blocks, and the entities of each.

use super::records::Record;
use crate::formats::Error;
use crate::numeric::Vec3;
use dxf::entities::EntityType;
use rustc_hash::FxHashMap;
use std::fmt::Write;

const CURVES: [&str; 8] = ["POINT", "LINE", "ARC", "CIRCLE", "ELLIPSE", "SPLINE", "LWPOLYLINE", "POLYLINE"];
/// These belong to the entity before them.
const PARTS: [&str; 2] = ["VERTEX", "SEQEND"];
const FROZEN: i64 = 1;

pub struct Entity<'a> {
    pub record: &'a Record,
    /// `None` for what is no curve and no block reference.
    pub geometry: Option<EntityType>,
}

#[derive(Default)]
pub struct Block<'a> {
    pub base: Vec3,
    pub entities: Vec<Entity<'a>>,
}

#[derive(Clone, Copy, Default)]
pub struct Layer<'a> {
    /// It is switched off, or frozen.
    pub is_hidden: bool,
    /// Then a block reference on it hides all its entities, whichever layers those are on.
    pub is_frozen: bool,
    pub line_type: &'a str,
}

/// Names are in upper case, since DXF ignores case.
#[derive(Default)]
pub struct Contents<'a> {
    /// As `$INSUNITS` has it.
    pub unit_code: i64,
    pub layers: FxHashMap<String, Layer<'a>>,
    pub blocks: FxHashMap<String, Block<'a>>,
    pub entities: Vec<Entity<'a>>,
}

/// The record with only its numbers, and its index for a handle.
fn write_geometry(text: &mut String, index: usize, record: &Record) -> Result<(), Error> {
    _ = write!(text, "0\n{}\n5\n{:X}\n", record.kind(), index + 1);
    let mut groups = record.groups().filter(|group| matches!(group.code, 10..=59 | 70..=75 | 210..=239)).peekable();
    let mut has_vertex = false;
    while let Some(group) = groups.next() {
        has_vertex |= group.code == 10;
        if record.kind() == "LWPOLYLINE" && !has_vertex && matches!(group.code, 20 | 40..=42) {
            return Err(group.fault(format!("group {} comes before the polyline's first vertex", group.code)));
        }
        _ = write!(text, "{}\n{:?}\n", group.code, group.number()?);
        // Some programs give a spline's points no z.
        if matches!(group.code, 20 | 21)
            && record.kind() == "SPLINE"
            && groups.peek().is_none_or(|next| next.code != group.code + 10)
        {
            _ = write!(text, "{}\n0\n", group.code + 10);
        }
    }
    Ok(())
}

/// Of the curves and the block references among these records, by index.
fn geometries<'a>(records: impl Iterator<Item = (usize, &'a Record)>) -> Result<FxHashMap<usize, EntityType>, Error> {
    let mut text = "0\nSECTION\n2\nENTITIES\n".to_owned();
    for (index, record) in records
        .filter(|(_, record)| CURVES.iter().chain(&["INSERT", "VERTEX", "SEQEND"]).any(|&kind| kind == record.kind()))
    {
        write_geometry(&mut text, index, record)?;
    }
    text += "0\nENDSEC\n0\nEOF\n";
    let drawing = dxf::Drawing::load(&mut text.as_bytes())
        .map_err(|cause| Error::new(format!("an entity cannot be read: {cause}")))?;
    Ok(drawing.entities().map(|entity| (entity.common.handle.0 as usize - 1, entity.specific.clone())).collect())
}

impl<'a> Contents<'a> {
    pub fn of(records: &'a [Record]) -> Result<Self, Error> {
        let mut section = "";
        let in_sections = Vec::from_iter(records.iter().enumerate().map(|(index, record)| {
            section = if record.kind() == "SECTION" { record.text(2).unwrap_or_default() } else { section };
            (section, index, record)
        }));
        let drawn = in_sections.iter().filter(|(section, ..)| ["BLOCKS", "ENTITIES"].contains(section));
        let mut geometries = geometries(drawn.map(|&(_, index, record)| (index, record)))?;
        let (mut contents, mut block) = (Self::default(), String::new());
        for (section, index, record) in in_sections {
            let name = || record.text(2).unwrap_or_default().to_uppercase();
            let mut entity = || Entity { record, geometry: geometries.remove(&index) };
            match (section, record.kind()) {
                ("HEADER", "SECTION") => {
                    let code = record.groups().skip_while(|group| group.value != "$INSUNITS").nth(1);
                    contents.unit_code = code.map_or(Ok(0.0), |group| group.number())? as i64;
                }
                ("TABLES", "LAYER") => {
                    let is_frozen = record.number(70)? as i64 & FROZEN != 0;
                    let is_hidden = is_frozen || record.number(62)? < 0.0;
                    contents
                        .layers
                        .insert(name(), Layer { is_hidden, is_frozen, line_type: record.text(6).unwrap_or_default() });
                }
                ("BLOCKS", "BLOCK") => {
                    let base = Vec3::new(record.number(10)?, record.number(20)?, record.number(30)?);
                    block = name();
                    contents.blocks.insert(name(), Block { base, entities: Vec::new() });
                }
                (_, "SECTION" | "ENDSEC" | "ENDBLK" | "EOF") => {}
                (_, kind) if PARTS.contains(&kind) => {}
                ("BLOCKS", _) => contents.blocks.entry(block.clone()).or_default().entities.push(entity()),
                ("ENTITIES", _) => contents.entities.push(entity()),
                _ => {}
            }
        }
        Ok(contents)
    }
}
