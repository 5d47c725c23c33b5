//! A sketch's constraints as the document states them.

use super::document::{fault, listed, number};
use crate::formats::Error;
use roxmltree::Node;

/// In place of the geometry of an element that is not used.
const UNUSED: i64 = -2000;
/// FreeCAD's usual offset for a label, in millimetres.
const LABEL_DISTANCE: f64 = 10.0;

/// Which of the sketch's geometry, or of that outside it. The first two outside are the axes.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum GeometryId {
    Own(usize),
    Outside(usize),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Part {
    Whole,
    Start,
    End,
    Center,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Element {
    pub geometry: GeometryId,
    pub part: Part,
}

impl Element {
    /// The horizontal axis starts there.
    pub const ORIGIN: Self = Self { geometry: GeometryId::Outside(0), part: Part::Start };

    pub fn is_whole(self) -> bool {
        self.part == Part::Whole
    }

    pub fn at(self, part: Part) -> Self {
        Self { part, ..self }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Coincident,
    Horizontal,
    Vertical,
    Parallel,
    Tangent,
    Distance,
    DistanceX,
    DistanceY,
    Angle,
    Perpendicular,
    Radius,
    Equal,
    PointOnObject,
    Symmetric,
    /// Ties a helper to the conic or spline that it belongs to.
    Alignment(Helper),
    Block,
    Diameter,
    Weight,
    /// A group or a text. The others move, turn and grow with its first element, which is a line.
    Group,
    Unsupported,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Helper {
    MajorAxis,
    MinorAxis,
    Focus,
    /// With its index, which very old files lack.
    Pole(Option<usize>),
    Knot,
    Other,
}

impl Helper {
    fn noun(self) -> &'static str {
        match self {
            Self::MajorAxis | Self::MinorAxis => "axis",
            Self::Focus => "focus",
            Self::Pole(_) => "pole",
            Self::Knot => "knot",
            Self::Other => "axis or focus",
        }
    }
}

pub struct Record {
    /// In the sketch's list, from 0.
    pub index: usize,
    /// Empty unless its author gave it one.
    pub name: String,
    /// As FreeCAD's list shows it: its number from 1, and any name.
    pub source: String,
    pub kind: Kind,
    pub words: &'static str,
    pub elements: Vec<Element>,
    /// In millimetres or radians.
    pub value: f64,
    pub is_driving: bool,
    pub is_active: bool,
    /// How far the label is to the side, and along.
    pub label: [f64; 2],
}

fn kind(node: Node) -> Result<(Kind, &'static str), Error> {
    let helper = match number(node, "InternalAlignmentType", Some(0.0))? as i64 {
        1 => Helper::MajorAxis,
        2 => Helper::MinorAxis,
        3 | 4 => Helper::Focus,
        9 => Helper::Pole(node.attribute("InternalAlignmentIndex").and_then(|index| index.parse().ok())),
        10 => Helper::Knot,
        _ => Helper::Other,
    };
    Ok(match number(node, "Type", None)? as i64 {
        1 => (Kind::Coincident, "coincidence"),
        2 => (Kind::Horizontal, "horizontal"),
        3 => (Kind::Vertical, "vertical"),
        4 => (Kind::Parallel, "parallel"),
        5 => (Kind::Tangent, "tangency"),
        6 => (Kind::Distance, "distance"),
        7 => (Kind::DistanceX, "horizontal distance"),
        8 => (Kind::DistanceY, "vertical distance"),
        9 => (Kind::Angle, "angle"),
        10 => (Kind::Perpendicular, "perpendicular"),
        11 => (Kind::Radius, "radius"),
        12 => (Kind::Equal, "equality"),
        13 => (Kind::PointOnObject, "point on an object"),
        14 => (Kind::Symmetric, "symmetry"),
        15 => (Kind::Alignment(helper), helper.noun()),
        16 => (Kind::Unsupported, "refraction"),
        17 => (Kind::Block, "block"),
        18 => (Kind::Diameter, "diameter"),
        19 => (Kind::Weight, "weight"),
        20 => (Kind::Group, "group"),
        21 => (Kind::Group, "text"),
        _ => (Kind::Unsupported, "constraint of an unknown type"),
    })
}

/// The geometry and the position of each. The first three have attributes of their own, and current files list all too.
fn numbered_elements(node: Node) -> Result<Vec<(i64, i64)>, Error> {
    let [ids, positions] = ["ElementIds", "ElementPositions"].map(|key| node.attribute(key).unwrap_or_default());
    let pairs = ids.split_whitespace().zip(positions.split_whitespace());
    let listed: Option<Vec<_>> = pairs.map(|(id, position)| id.parse().ok().zip(position.parse().ok())).collect();
    let mut all = listed.ok_or_else(|| fault(node, "ElementIds and ElementPositions must be whole numbers"))?;
    all.resize(all.len().max(3), (UNUSED, 0));
    for (element, key) in all.iter_mut().zip(["First", "Second", "Third"]).filter(|(_, key)| node.has_attribute(*key)) {
        *element = (number(node, key, None)? as i64, number(node, &format!("{key}Pos"), Some(0.0))? as i64);
    }
    Ok(all)
}

fn elements(node: Node) -> Result<Vec<Element>, Error> {
    let element = |(id, position): (i64, i64)| {
        let part = usize::try_from(position)
            .ok()
            .and_then(|position| [Part::Whole, Part::Start, Part::End, Part::Center].get(position).copied());
        let geometry = if id < 0 { GeometryId::Outside(!id as usize) } else { GeometryId::Own(id as usize) };
        Ok(Element {
            geometry,
            part: part.ok_or_else(|| fault(node, &format!("a position is {position}; it must be 0 to 3")))?,
        })
    };
    numbered_elements(node)?.into_iter().filter(|&(id, _)| id != UNUSED).map(element).collect()
}

pub fn read(sketch: Node) -> Result<Vec<Record>, Error> {
    let count = listed(sketch, "Geometry", "Geometry").count();
    let record = |(index, node): (usize, Node)| {
        let (kind, words) = kind(node)?;
        let name = node.attribute("Name").unwrap_or_default().to_owned();
        let source =
            format!("Constraint{}", index + 1) + &if name.is_empty() { String::new() } else { format!(" ({name})") };
        let elements = elements(node)?;
        if elements.iter().any(|element| matches!(element.geometry, GeometryId::Own(index) if index >= count)) {
            return Err(fault(node, &format!("{source} names geometry that the sketch does not have")));
        }
        Ok(Record {
            index,
            name,
            source,
            kind,
            words,
            elements,
            value: number(node, "Value", Some(0.0))?,
            is_driving: number(node, "IsDriving", Some(1.0))? != 0.0,
            is_active: number(node, "IsActive", Some(1.0))? != 0.0,
            // A label that is out of range is no reason to refuse the sketch.
            label: [
                number(node, "LabelDistance", None).unwrap_or(LABEL_DISTANCE),
                number(node, "LabelPosition", None).unwrap_or(0.0),
            ],
        })
    };
    listed(sketch, "Constraints", "Constrain").enumerate().map(record).collect()
}
