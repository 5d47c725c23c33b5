//! From picked items to constraints, by the kind's signature. A bar or a segment can stand for its two ends, and a
//! bar or two points for a line.

use super::Refusal;
use crate::model::geometry::{Dimension, ObjectKind};
use crate::model::sketch::{Constraint, ConstraintKind, Item, Measure, ObjectId, Quantity, Shape, Sketch, Takes};
use crate::numeric::Vec3;

/// The sine within which two lines are drawn parallel: about a degree.
const ROUGHLY_PARALLEL: f64 = 0.02;
/// In pixels. Two places that are nearer than this in x or y have only the one length between them.
const SQUARE: f64 = 1.0;

/// How picked items make a constraint's operands.
enum Use {
    /// Each is one operand.
    Operands,
    /// Each gets a constraint of its own.
    OneByOne,
    /// Points stand for themselves, and lines for their ends.
    Ends,
    /// Two points stand for the line through them.
    LineThrough,
}

/// What an item is to a constraint. A bar is a line.
fn kind_of(sketch: &Sketch, item: Item) -> Option<ObjectKind> {
    match item {
        Item::Object(id) => Some(sketch.kind(id)),
        Item::Constraint(id) => sketch.as_bar(sketch.constraint(id)).map(|_| ObjectKind::Line),
    }
}

/// Of a line or a bar.
pub fn direction_of(sketch: &Sketch, item: Item) -> Option<Vec3> {
    match item {
        Item::Object(id) => (sketch.kind(id) == ObjectKind::Line).then(|| sketch.shape(id).axis()),
        Item::Constraint(id) => {
            sketch.as_bar(sketch.constraint(id)).map(|[a, b]| (sketch.anchor(b) - sketch.anchor(a)).unit())
        }
    }
    .filter(|&direction| direction != Vec3::ZERO)
}

/// A bar is taken as the line through its ends.
pub fn shape_of(sketch: &Sketch, item: Item) -> Option<Shape> {
    match item {
        Item::Object(id) => Some(sketch.shape(id)),
        Item::Constraint(id) => {
            let [from, _] = sketch.as_bar(sketch.constraint(id))?;
            Some(Shape::Line { through: sketch.anchor(from), direction: direction_of(sketch, item)? })
        }
    }
}

fn use_of(kind: ConstraintKind, sketch: &Sketch, items: &[Item]) -> Option<Use> {
    let mut kinds: Vec<ObjectKind> = items.iter().map(|&item| kind_of(sketch, item)).collect::<Option<_>>()?;
    let ends = |&kind: &ObjectKind| if kind == ObjectKind::Line { vec![ObjectKind::Point; 2] } else { vec![kind] };
    let fits_by_ends = |takes: Takes| takes.fits(&kinds.iter().flat_map(ends).collect::<Vec<_>>());
    let signature = kind.signature();
    let takes = signature.takes;
    match takes {
        Takes::One(_) if !kinds.is_empty() && kinds.iter().all(|&kind| takes.fits(&[kind])) => Some(Use::OneByOne),
        Takes::One(_) => {
            (kinds == [ObjectKind::Point; 2] && takes.fits(&[ObjectKind::Line])).then_some(Use::LineThrough)
        }
        Takes::Two(..) if takes.fits(&kinds) => Some(Use::Operands),
        Takes::Two(..) => (signature.quantity == Some(Quantity::Length) && fits_by_ends(takes)).then_some(Use::Ends),
        Takes::PointAndSpan | Takes::TwoSpans => fits_by_ends(takes).then_some(Use::Ends),
        Takes::PairAndMirror => {
            kinds.sort();
            takes.fits(&kinds).then_some(Use::Operands)
        }
        Takes::TwoCorners | Takes::PairAndStep | Takes::PairAndCentre | Takes::TwoGaps => {
            takes.fits(&kinds).then_some(Use::Operands)
        }
    }
}

/// Whether two lines or planes are drawn at an angle, so that no distance between them is meant.
fn make_a_corner(sketch: &Sketch, pair: [Item; 2]) -> bool {
    let shape = |item| shape_of(sketch, item).filter(|shape| shape.kind().has_axis());
    let [Some(a), Some(b)] = pair.map(shape) else { return false };
    let common = a.axis().cross(b.axis());
    if a.kind() != b.kind() {
        return a.axis().dot(b.axis()).abs() > ROUGHLY_PARALLEL;
    }
    let ends = |item| match item {
        Item::Object(id) => Vec::from_iter(sketch.ends(id).into_iter().flatten()),
        Item::Constraint(id) => sketch.constraint(id).objects().into_vec(),
    };
    let apart = b.anchor() - a.anchor();
    let are_skew = a.kind() == ObjectKind::Line && apart.dot(common.unit()).abs() > ROUGHLY_PARALLEL * apart.length();
    ends(pair[0]).iter().any(|end| ends(pair[1]).contains(end)) || common.length() > ROUGHLY_PARALLEL && !are_skew
}

/// A length between two places goes along x if its label is above or below them, and along y if it is beside them.
/// `scale` is in pixels for one unit.
pub fn aimed(kind: ConstraintKind, sketch: &Sketch, items: &[Item], label: Vec3, scale: f64) -> ConstraintKind {
    let places = match *items {
        _ if kind != ConstraintKind::Distance || sketch.dimension == Dimension::Three => None,
        [Item::Object(line)] if sketch.kind(line) == ObjectKind::Line => ends_of(sketch, items).ok(),
        [Item::Object(a), Item::Object(b)] => {
            Some(vec![a, b]).filter(|pair| !pair.iter().any(|&id| sketch.kind(id).has_axis()))
        }
        _ => None,
    };
    let Some((low, high)) = Vec3::bounds(places.into_iter().flatten().map(|id| sketch.anchor(id))) else { return kind };
    let is_square = (high.x - low.x).min(high.y - low.y) * scale < SQUARE;
    match [0, 1].map(|axis| (low[axis]..=high[axis]).contains(&label[axis])) {
        [true, false] if !is_square => ConstraintKind::DistanceX,
        [false, true] if !is_square => ConstraintKind::DistanceY,
        _ => kind,
    }
}

/// What a tool means on these items: a length of one circle is its diameter, and so on.
fn meant(kind: ConstraintKind, sketch: &Sketch, items: &[Item]) -> ConstraintKind {
    let kinds: Vec<ObjectKind> = items.iter().filter_map(|&item| kind_of(sketch, item)).collect();
    let are_places =
        sketch.dimension == Dimension::Two && kinds.len() == 2 && kinds.iter().all(|kind| !kind.has_axis());
    match (kind, items) {
        (ConstraintKind::Distance, &[Item::Object(circle)]) if kinds == [ObjectKind::FreeCircle] => {
            if sketch.ends(circle).is_some() { ConstraintKind::Radius } else { ConstraintKind::Diameter }
        }
        (ConstraintKind::Distance, &[first, second]) if make_a_corner(sketch, [first, second]) => ConstraintKind::Angle,
        (ConstraintKind::EqualLength, _) if are_places && kinds.iter().all(|kind| kind.is_circle()) => {
            ConstraintKind::EqualRadius
        }
        (ConstraintKind::Horizontal, _) if are_places => ConstraintKind::SameY,
        (ConstraintKind::Vertical, _) if are_places => ConstraintKind::SameX,
        _ => kind,
    }
}

/// Whether the items make a constraint of this kind.
pub fn suit(kind: ConstraintKind, sketch: &Sketch, items: &[Item]) -> bool {
    use_of(meant(kind, sketch, items), sketch, items).is_some()
}

/// Whether the tool should give up on picks that do not suit it yet.
pub fn are_hopeless(kind: ConstraintKind, sketch: &Sketch, picked: &[Item]) -> bool {
    let most_waiting = match kind.signature().takes {
        Takes::One(_) | Takes::Two(..) => 1,
        Takes::PairAndMirror | Takes::PairAndCentre => 2,
        Takes::PointAndSpan | Takes::TwoSpans | Takes::TwoCorners | Takes::PairAndStep | Takes::TwoGaps => 3,
    };
    picked.len() > most_waiting || picked.iter().any(|&item| kind_of(sketch, item).is_none())
}

pub fn unfit(kind: ConstraintKind) -> Refusal {
    format!("That does not fit. This needs {}.", kind.signature().needs)
}

pub fn prompt(kind: ConstraintKind, sketch: &Sketch, picked: &[Item]) -> String {
    let needs = kind.signature().needs;
    if picked.is_empty() {
        format!("Click {needs}.")
    } else if suit(kind, sketch, picked) {
        let more = if picked.len() == 1 && kind == ConstraintKind::Distance { " Or click a second thing." } else { "" };
        format!("Click where its label goes, or just type its value.{more}")
    } else {
        format!("{} picked. This needs {needs}.", picked.len())
    }
}

/// The points that the items stand for.
fn ends_of(sketch: &Sketch, items: &[Item]) -> Result<Vec<ObjectId>, Refusal> {
    let points_on = sketch.points_on();
    let mut points = Vec::new();
    for &item in items {
        match item {
            Item::Constraint(id) => points.extend(sketch.constraint(id).objects()),
            Item::Object(id) if sketch.kind(id) == ObjectKind::Point => points.push(id),
            Item::Object(id) => match sketch.drawn_ends(&points_on, id) {
                Some(ends) => points.extend(ends),
                None => return Err(format!("{} has no two points on it, so it has no length.", sketch.name(id))),
            },
        }
    }
    Ok(points)
}

/// The object that an item stands for. A bar gets a line through its ends, which adds no freedom.
pub fn object_for(sketch: &mut Sketch, item: Item) -> ObjectId {
    let ends = match item {
        Item::Object(id) => return id,
        Item::Constraint(id) => sketch.constraint(id).objects(),
    };
    let points_on = sketch.points_on();
    let holds_both = |&line: &ObjectId| {
        sketch.kind(line) == ObjectKind::Line && ends.iter().all(|end| points_on[line].contains(end))
    };
    let known = sketch.object_ids().find(holds_both);
    known.unwrap_or_else(|| sketch.join([ends[0], ends[1]]))
}

/// Of three points, the middle one is opposite the longest side.
fn put_middle_first(sketch: &Sketch, points: &mut [ObjectId]) {
    let opposite_side = |first: usize| sketch.distance([points[(first + 1) % 3], points[(first + 2) % 3]]);
    let middle = (0..3).max_by(|&a, &b| opposite_side(a).total_cmp(&opposite_side(b)));
    points.rotate_left(middle.unwrap_or(0));
}

/// The constraints for the items, at the values drawn. Any line that they need is added to the sketch.
pub fn build(kind: ConstraintKind, sketch: &mut Sketch, items: &[Item]) -> Result<Vec<Constraint>, Refusal> {
    let kind = meant(kind, sketch, items);
    let signature = kind.signature();
    let mut items = items.to_vec();
    // Which span or corner comes first matters, so those stay as they were picked.
    if signature.takes.count() < 4 {
        items.sort_by_key(|&item| kind_of(sketch, item));
    }
    let mut objects = match use_of(kind, sketch, &items).ok_or_else(|| unfit(kind))? {
        Use::Operands | Use::OneByOne => items.iter().map(|&item| object_for(sketch, item)).collect(),
        Use::Ends => ends_of(sketch, &items)?,
        Use::LineThrough => {
            let ends = ends_of(sketch, &items)?;
            vec![sketch.join([ends[0], ends[1]])]
        }
    };
    if matches!(signature.takes, Takes::PointAndSpan) && items.len() == 3 {
        put_middle_first(sketch, &mut objects);
    }
    let labelled = Measure { label: Some(Vec3::ZERO), ..Measure::driving(0.0) };
    let mut constraints = Vec::new();
    for operands in objects.chunks(signature.takes.count()) {
        let constraint = sketch.as_drawn(kind.on(operands, labelled).ok_or_else(|| unfit(kind))?);
        sketch.check_constraint(&constraint).map_err(|invalid| format!("{invalid}."))?;
        constraints.push(constraint);
    }
    Ok(constraints)
}
