//! The zip, the `Document.xml` in it, and the sketches in that.

use crate::formats::Error;
use crate::formats::import::Entry;
use crate::model::sketch::LARGEST_NUMBER;
use roxmltree::{Document, Node};
use rustc_hash::FxHashSet;
use std::io::{Cursor, Read};

const DOCUMENT: &str = "Document.xml";
/// The size that the zip states is not trusted, so unpacking stops here.
const MOST_UNPACKED: u64 = 64 << 20;
const MOST_ELEMENTS: u32 = 4_000_000;
/// The parser recurses, and FreeCAD's own files are a dozen deep.
const MOST_NESTING: usize = 100;

pub fn unpack(bytes: &[u8]) -> Result<Vec<u8>, Error> {
    let refuse = |cause: &dyn std::fmt::Display| {
        Error::new(format!("this is not a FreeCAD file, which is a zip that holds {DOCUMENT}: {cause}"))
    };
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(|cause| refuse(&cause))?;
    let packed = archive.by_name(DOCUMENT).map_err(|cause| refuse(&cause))?;
    let mut unpacked = Vec::new();
    packed
        .take(MOST_UNPACKED + 1)
        .read_to_end(&mut unpacked)
        .map_err(|cause| Error::new(format!("{DOCUMENT} cannot be unpacked: {cause}")))?;
    if unpacked.len() as u64 > MOST_UNPACKED {
        return Err(Error::new(format!("{DOCUMENT} unpacks to more than the limit of {} MB", MOST_UNPACKED >> 20)));
    }
    Ok(unpacked)
}

/// The length of the tag that `rest` starts with, after its `<`, and how much deeper it leaves the nesting.
fn tag(rest: &str) -> (usize, isize) {
    let asides = [("!--", "-->"), ("![CDATA[", "]]>"), ("?", "?>")];
    if let Some((open, close)) = asides.into_iter().find(|(open, _)| rest.starts_with(open)) {
        return (rest[open.len()..].find(close).map_or(rest.len(), |length| open.len() + length), 0);
    }
    let mut quote = None;
    let is_end = |c: char| {
        if matches!(c, '"' | '\'') && quote.is_none_or(|open| open == c) {
            quote = quote.xor(Some(c));
        }
        c == '>' && quote.is_none()
    };
    let length = rest.find(is_end).unwrap_or(rest.len());
    (length, if rest.starts_with('/') { -1 } else { isize::from(!rest[..length].ends_with('/')) })
}

fn check_nesting(text: &str) -> Result<(), Error> {
    let mut depth: usize = 0;
    let mut rest = text;
    while let Some((_, after)) = rest.split_once('<') {
        let (length, deeper) = tag(after);
        depth = depth.saturating_add_signed(deeper);
        if depth > MOST_NESTING {
            return Err(Error::new(format!("in {DOCUMENT}, elements are nested too deeply")).at_piece(text, after));
        }
        rest = &after[length..];
    }
    Ok(())
}

pub fn parse(text: &str) -> Result<Document<'_>, Error> {
    check_nesting(text)?;
    let options = roxmltree::ParsingOptions { nodes_limit: MOST_ELEMENTS, ..Default::default() };
    Document::parse_with_options(text, options).map_err(|cause| {
        Error::new(format!("in {DOCUMENT}, {cause}")).at(cause.pos().row as usize, cause.pos().col as usize)
    })
}

pub fn children<'a>(parent: Node<'a, 'a>, tag: &'static str) -> impl Iterator<Item = Node<'a, 'a>> {
    parent.children().filter(move |child| child.has_tag_name(tag))
}

/// The elements with this tag in one of an object's properties.
pub fn listed<'a>(
    object: Node<'a, 'a>,
    property: &str,
    tag: &'static str,
) -> impl Iterator<Item = Node<'a, 'a>> + use<'a> {
    let found = children(object, "Properties")
        .flat_map(|all| children(all, "Property"))
        .find(|one| one.attribute("name") == Some(property));
    found.into_iter().flat_map(|property| property.descendants()).filter(move |node| node.has_tag_name(tag))
}

pub fn sketches<'a>(tree: &'a Document<'a>) -> Vec<Node<'a, 'a>> {
    let objects = |section| children(tree.root_element(), section).flat_map(|all| children(all, "Object"));
    let is_sketch =
        |object: &Node| object.attribute("type").is_some_and(|kind| kind.starts_with("Sketcher::SketchObject"));
    let mut names: FxHashSet<&str> =
        objects("Objects").filter(is_sketch).filter_map(|object| object.attribute("name")).collect();
    objects("ObjectData").filter(|object| object.attribute("name").is_some_and(|name| names.remove(name))).collect()
}

pub fn entry(sketch: Node) -> Entry {
    let label = listed(sketch, "Label", "String").find_map(|label| label.attribute("value"));
    Entry {
        name: sketch.attribute("name").unwrap_or_default().into(),
        label: label.unwrap_or_default().into(),
        is_empty: listed(sketch, "Geometry", "Geometry").next().is_none(),
    }
}

pub fn fault(node: Node, cause: &str) -> Error {
    let place = node.document().text_pos_at(node.range().start);
    Error::new(format!("in {DOCUMENT}, {cause}")).at(place.row as usize, place.col as usize)
}

/// An attribute that may be left out for its `usual` value, if there is one.
pub fn number(node: Node, attribute: &str, usual: Option<f64>) -> Result<f64, Error> {
    let Some(text) = node.attribute(attribute) else {
        return usual.ok_or_else(|| fault(node, &format!("{} has no {attribute}", node.tag_name().name())));
    };
    // Sums of these must be in range too.
    let value = text.trim().parse().ok().filter(|value: &f64| value.abs() <= LARGEST_NUMBER / 1e3);
    value.ok_or_else(|| fault(node, &format!("{attribute} is \"{text}\"; it must be a finite number")))
}
