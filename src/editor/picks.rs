//! From picked items to constraints, by the kind's signature. A bar or a segment can stand for its two ends, and a
//! bar or two points for a line. A centre acts as a point, or else as its circle.

use super::{Refusal, tangency};
use crate::api::watched;
use crate::engine::analysis::advice::are_needed;
use crate::model::geometry::{Dimension, ObjectKind};
use crate::model::sketch::{Constraint, ConstraintKind, Item, Measure, ObjectId, Quantity, Shape, Sketch, Takes};
use crate::numeric::Vec3;
use rustc_hash::FxHashSet;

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
    /// An ellipse or a spline runs on smoothly into another curve.
    Smooth,
    /// The first has a constraint with each of the others.
    WithTheFirst,
}

/// What a tool makes of some picks.
struct Reading {
    kind: ConstraintKind,
    items: Vec<Item>,
    how: Use,
}

/// What an item is to a constraint. A bar is a line.
fn kind_of(sketch: &Sketch, item: Item) -> Option<ObjectKind> {
    match item {
        Item::Object(id) => Some(sketch.kind(id)),
        Item::Centre(_) => Some(ObjectKind::Point),
        Item::Curve(_) | Item::Load(_) => None,
        Item::Constraint(id) => sketch.as_bar(sketch.constraint(id)).map(|_| ObjectKind::Line),
    }
}

/// Of a line or a bar.
pub fn direction_of(sketch: &Sketch, item: Item) -> Option<Vec3> {
    match item {
        Item::Object(id) => (sketch.kind(id) == ObjectKind::Line).then(|| sketch.shape(id).axis()),
        Item::Centre(_) | Item::Curve(_) | Item::Load(_) => None,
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
        Item::Centre(circle) => Some(Shape::Point { at: sketch.anchor(circle) }),
        Item::Curve(_) | Item::Load(_) => None,
        Item::Constraint(id) => {
            let [from, _] = sketch.as_bar(sketch.constraint(id))?;
            Some(Shape::Line { through: sketch.anchor(from), direction: direction_of(sketch, item)? })
        }
    }
}

fn use_of(kind: ConstraintKind, sketch: &Sketch, items: &[Item]) -> Option<Use> {
    if kind == ConstraintKind::Tangent && tangency::suits(sketch, items) {
        return Some(Use::Smooth);
    }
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
        Item::Centre(_) | Item::Curve(_) | Item::Load(_) => Vec::new(),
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
        [Item::Object(a) | Item::Centre(a), Item::Object(b) | Item::Centre(b)] => {
            Some(vec![a, b]).filter(|pair| !pair.iter().any(|&id| sketch.kind(id).has_axis()))
        }
        _ => None,
    };
    let places = places.filter(|_| meant(kind, sketch, items) == kind);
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
        (ConstraintKind::Distance, &[Item::Object(a), Item::Object(b)]) if sketch.are_concentric([a, b]) => {
            ConstraintKind::RimDistance
        }
        (ConstraintKind::On, [Item::Centre(_), _] | [_, Item::Centre(_)]) if kinds == [ObjectKind::Point; 2] => {
            ConstraintKind::Concentric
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

/// Of the items as they are, or with each centre for its circle.
fn read_exactly(kind: ConstraintKind, sketch: &Sketch, items: &[Item]) -> Option<Reading> {
    let as_circle = |&item: &Item| if let Item::Centre(circle) = item { Item::Object(circle) } else { item };
    let first_meant = meant(kind, sketch, items);
    [items.to_vec(), items.iter().map(as_circle).collect()].into_iter().find_map(|items| {
        let kind = meant(first_meant, sketch, &items);
        Some(Reading { kind, how: use_of(kind, sketch, &items)?, items })
    })
}

/// For the kinds that take any number of things. One that differs from all the others, as a line among points does,
/// is the one that they are tied to.
fn read_as_many(kind: ConstraintKind, sketch: &Sketch, items: &[Item]) -> Option<Reading> {
    use ConstraintKind::*;
    let takes_many = matches!(
        kind,
        EqualLength
            | EqualRadius
            | Parallel
            | Perpendicular
            | Tangent
            | Concentric
            | On
            | Horizontal
            | Vertical
            | SameX
            | SameY
            | SameZ
    );
    (takes_many && items.len() > 2).then_some(())?;
    let class = |item| kind_of(sketch, item).map(|kind| if kind.is_circle() { ObjectKind::Circle } else { kind });
    let usual = class(items[if class(items[0]) == class(items[1]) { 0 } else { 2 }]);
    let mut items = items.to_vec();
    let odd = items.iter().position(|&item| class(item) != usual).unwrap_or(0);
    items[..=odd].rotate_right(1);
    let are_alike = items[1..].iter().all(|&item| class(item) == usual);
    let all_fit = items[1..].iter().all(|&other| read_exactly(kind, sketch, &[items[0], other]).is_some());
    (are_alike && all_fit).then_some(Reading { kind, items, how: Use::WithTheFirst })
}

/// A box takes the ends and centres of curves along with them, and those are passed over if they do not fit.
fn read(kind: ConstraintKind, sketch: &Sketch, items: &[Item]) -> Option<Reading> {
    read_exactly(kind, sketch, items).or_else(|| {
        let picked: FxHashSet<Item> = items.iter().copied().collect();
        let ends = sketch.curves_with_ends().flat_map(|(curve, ends)| ends.map(|end| (end, curve)));
        let of_picked = ends.chain(sketch.centre_points()).filter(|&(_, curve)| picked.contains(&Item::Object(curve)));
        let incidental: FxHashSet<Item> = of_picked.map(|(point, _)| Item::Object(point)).collect();
        let rest = Vec::from_iter(items.iter().copied().filter(|item| items.len() <= 2 || !incidental.contains(item)));
        read_exactly(kind, sketch, &rest).or_else(|| read_as_many(kind, sketch, &rest))
    })
}

/// Whether the items make a constraint of this kind.
pub fn suit(kind: ConstraintKind, sketch: &Sketch, items: &[Item]) -> bool {
    read(kind, sketch, items).is_some()
}

/// Whether the tool should give up on picks that do not suit it yet.
pub fn are_hopeless(kind: ConstraintKind, sketch: &Sketch, picked: &[Item]) -> bool {
    let most_waiting = match kind.signature().takes {
        Takes::One(_) | Takes::Two(..) => 1,
        Takes::PairAndMirror | Takes::PairAndCentre => 2,
        Takes::PointAndSpan | Takes::TwoSpans | Takes::TwoCorners | Takes::PairAndStep | Takes::TwoGaps => 3,
    };
    let is_useless = |&item: &Item| match item {
        Item::Curve(id) => kind != ConstraintKind::Tangent || sketch.curves[id].ends().is_none(),
        _ => kind_of(sketch, item).is_none(),
    };
    picked.len() > most_waiting || picked.iter().any(is_useless)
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
            Item::Curve(id) => points.extend(sketch.curves[id].ends().into_iter().flatten()),
            Item::Centre(place) | Item::Load(place) => points.push(place),
            Item::Object(id) if sketch.kind(id) == ObjectKind::Point => points.push(id),
            Item::Object(id) => match sketch.drawn_ends(&points_on, id) {
                Some(ends) => points.extend(ends),
                None => return Err(format!("{} has no two points on it, so it has no length.", sketch.name(id))),
            },
        }
    }
    Ok(points)
}

/// The object that an item stands for. A bar gets a line through its ends and a centre a point, which add no freedom.
pub fn object_for(sketch: &mut Sketch, item: Item) -> ObjectId {
    let ends = match item {
        Item::Object(id) | Item::Load(id) => return id,
        Item::Centre(circle) => return sketch.as_point(circle),
        Item::Curve(id) => return sketch.curves[id].points[0],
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

/// Of several that were asked for at once. One that only dimensions imply is kept, since their values may disagree. So
/// is one of several equations, which may be implied only in part.
fn without_what_is_implied(sketch: &Sketch, constraints: Vec<Constraint>) -> Vec<Constraint> {
    let mut geometric = sketch.clone();
    let has_value =
        |constraint: &Constraint| constraint.measure().is_some() || matches!(constraint, Constraint::Fixed(_));
    geometric.remove(
        &[],
        &Vec::from_iter(sketch.constraints.with_ids().filter(|(_, one)| has_value(one)).map(|(id, _)| id)),
    );
    let needed = watched(|watch| are_needed(&geometric, &constraints, watch));
    let is_wide = |constraint: &Constraint| {
        sketch.dimension == Dimension::Three || matches!(constraint, Constraint::On(_) | Constraint::Concentric(_))
    };
    constraints
        .into_iter()
        .zip(needed)
        .filter(|(one, is_needed)| *is_needed || is_wide(one))
        .map(|(one, _)| one)
        .collect()
}

/// The constraints for the items, at the values drawn. Any line that they need is added to the sketch.
pub fn build(kind: ConstraintKind, sketch: &mut Sketch, items: &[Item]) -> Result<Vec<Constraint>, Refusal> {
    let Reading { kind, mut items, how } = read(kind, sketch, items).ok_or_else(|| unfit(kind))?;
    let signature = kind.signature();
    // Which span or corner comes first matters, so those stay as they were picked.
    if signature.takes.count() < 4 && !matches!(how, Use::WithTheFirst) {
        items.sort_by_key(|&item| kind_of(sketch, item));
    }
    // In these a circle is itself, and elsewhere it stands for its centre, which then needs no point.
    let needs_points = matches!(kind, ConstraintKind::Fixed | ConstraintKind::On | ConstraintKind::RimDistance)
        || !signature.takes.kinds(0).allowed.contains(&ObjectKind::FreeCircle);
    let operand = |sketch: &mut Sketch, item| match item {
        Item::Centre(circle) if !needs_points => circle,
        _ => object_for(sketch, item),
    };
    let mut objects: Vec<ObjectId> = match how {
        Use::Smooth => return tangency::build(sketch, &items),
        Use::WithTheFirst => {
            let pairs = items[1..].iter().map(|&other| build(kind, sketch, &[items[0], other]));
            let all = pairs.collect::<Result<Vec<_>, _>>()?.concat();
            return Ok(without_what_is_implied(sketch, all));
        }
        Use::Operands | Use::OneByOne => items.iter().map(|&item| operand(sketch, item)).collect(),
        Use::Ends => ends_of(sketch, &items)?
            .into_iter()
            .map(|end| if needs_points { sketch.as_point(end) } else { end })
            .collect(),
        Use::LineThrough => {
            let ends = [0, 1].map(|slot| object_for(sketch, items[slot]));
            vec![sketch.join(ends)]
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
