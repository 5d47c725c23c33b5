//! The figures of a drawing's model space, on the layers that are wanted, with its blocks expanded.

use super::entities::{Contents, Entity};
use super::figures::{Figure, Placement};
use super::records::Record;
use crate::formats::Error;
use crate::formats::import::Losses;
use dxf::entities::EntityType;
use std::collections::BTreeMap;

/// Blocks within blocks can ask for any number.
const MOST_ENTITIES: usize = 250_000;
const MOST_NESTING: usize = 64;
/// Where the name of a line type or a layer has one of these, its curves are no part of an outline.
const BROKEN_LINES: [&str; 6] = ["CENTER", "CENTRE", "DASH", "DOT", "HIDDEN", "PHANTOM"];
const CONSTRUCTION_LAYER: &str = "CONSTRUCTION";
/// AutoCAD keeps the points of its dimensions there, and never prints it.
const UNPRINTED_LAYER: &str = "DEFPOINTS";

/// A layer of a DXF file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Layer {
    /// As in the file.
    pub name: String,
    /// The number of entities on it that could be read.
    pub entities: usize,
    /// Whether they were.
    pub is_read: bool,
}

pub struct Selected {
    pub figure: Figure,
    /// What a CAD program calls it.
    pub source: String,
    pub is_construction: bool,
}

/// What an entity takes from the block reference that it is in.
#[derive(Clone, Copy)]
struct Context<'a> {
    placement: Placement,
    layer: &'a str,
    line_type: &'a str,
    /// The outermost reference.
    reference: Option<&'a Record>,
    depth: usize,
}

pub struct Selection<'a> {
    contents: &'a Contents<'a>,
    /// If there are none, those that the file shows.
    wanted: &'a [String],
    visits: usize,
    pub figures: Vec<Selected>,
    /// By their names in upper case.
    pub layers: BTreeMap<String, Layer>,
    pub losses: Losses,
}

fn noun(record: &Record) -> String {
    match record.kind() {
        "TEXT" | "MTEXT" | "ATTDEF" | "ATTRIB" => "a text".into(),
        "DIMENSION" | "LEADER" | "MULTILEADER" | "TOLERANCE" => "a dimension or a leader".into(),
        "HATCH" | "SOLID" | "TRACE" => "a hatch or a fill".into(),
        "XLINE" | "RAY" => "an infinite line".into(),
        other => format!("an entity of type {other}"),
    }
}

impl<'a> Selection<'a> {
    /// All lengths are multiplied by `factor`.
    pub fn new(contents: &'a Contents<'a>, wanted: &'a [String], factor: f64) -> Result<Self, Error> {
        let mut selection = Self {
            contents,
            wanted,
            visits: 0,
            figures: Vec::new(),
            layers: BTreeMap::new(),
            losses: Losses::default(),
        };
        let context =
            Context { placement: Placement::scaling(factor), layer: "0", line_type: "", reference: None, depth: 0 };
        contents.entities.iter().try_for_each(|entity| selection.visit(entity, context))?;
        Ok(selection)
    }

    fn spend(&mut self, visits: usize, record: &Record) -> Result<(), Error> {
        self.visits += visits;
        let excess = || {
            record.fault(format!(
                "with its blocks expanded, the drawing has more than the limit of {MOST_ENTITIES} entities and vertices"
            ))
        };
        (self.visits <= MOST_ENTITIES).then_some(()).ok_or_else(excess)
    }

    fn visit(&mut self, Entity { record, geometry }: &'a Entity<'a>, outer: Context<'a>) -> Result<(), Error> {
        self.spend(1, record)?;
        let layer = record.text(8).filter(|&name| name != "0").unwrap_or(outer.layer);
        let key = layer.to_uppercase();
        let settings = self.contents.layers.get(&key).copied().unwrap_or_default();
        let line_type = match record.text(6) {
            Some(own) if own.eq_ignore_ascii_case("BYBLOCK") => outer.line_type,
            Some(own) if !own.eq_ignore_ascii_case("BYLAYER") => own,
            _ => settings.line_type,
        };
        let is_shown = !settings.is_hidden && key != UNPRINTED_LAYER;
        let is_read =
            if self.wanted.is_empty() { is_shown } else { self.wanted.iter().any(|name| name.to_uppercase() == key) };
        let left_out = match geometry {
            _ if record.kind() == "VIEWPORT" => return Ok(()),
            _ if record.number(67)? != 0.0 => "an entity in paper space".into(),
            _ if record.number(60)? != 0.0 => "an invisible entity".into(),
            None => noun(record),
            Some(EntityType::Insert(_)) if self.wanted.is_empty() && settings.is_frozen => {
                format!("a block on layer {layer}, which is hidden")
            }
            Some(EntityType::Insert(insert)) => {
                let name = record.text(2).unwrap_or_default();
                let Some(block) =
                    self.contents.blocks.get(&name.to_uppercase()).filter(|block| !block.entities.is_empty())
                else {
                    self.losses.pass_over(&format!("block {name}, which is empty or in another file"));
                    return Ok(());
                };
                if outer.depth == MOST_NESTING {
                    return Err(record.fault(format!(
                        "block {name} contains itself, or blocks are nested more than {MOST_NESTING} deep"
                    )));
                }
                let inner = Context {
                    layer,
                    line_type,
                    reference: outer.reference.or(Some(record)),
                    depth: outer.depth + 1,
                    ..outer
                };
                for placement in outer.placement.of_copies(insert, block.base) {
                    block.entities.iter().try_for_each(|entity| self.visit(entity, Context { placement, ..inner }))?;
                }
                return Ok(());
            }
            Some(geometry) => {
                let is_construction = key.contains(CONSTRUCTION_LAYER)
                    || BROKEN_LINES.iter().any(|word| line_type.to_uppercase().contains(word));
                self.layers
                    .entry(key)
                    .or_insert_with(|| Layer { name: layer.into(), entities: 0, is_read })
                    .entities += 1;
                match outer.placement.figure(geometry) {
                    _ if !is_read => format!(
                        "an entity on layer {layer}, which is {}",
                        if is_shown { "not chosen" } else { "hidden" }
                    ),
                    Err(what) => what.into(),
                    Ok(figure) => {
                        self.spend(figure.places().len(), record)?;
                        let source = record.name()
                            + &outer.reference.map(|outer| format!(" in {}", outer.name())).unwrap_or_default();
                        self.figures.push(Selected { figure, source, is_construction });
                        return Ok(());
                    }
                }
            }
        };
        self.losses.pass_over(&left_out);
        Ok(())
    }
}
