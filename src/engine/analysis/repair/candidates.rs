//! The constraints that could be added to a sketch at the values it is drawn with, in the order that a designer
//! would think of them.

use crate::engine::witness::Witness;
use crate::model::geometry::{Axis, Dimension, ObjectKind};
use crate::model::sketch::{Across, Constraint, Measure, ObjectId, PointsOn, Sketch};
use crate::numeric::Vec3;
use rstar::RTree;
use rstar::primitives::GeomWithData;

/// The sine of the angle within which a line counts as drawn level or plumb: rounding, and no more.
const LEVEL: f64 = 1e-10;

/// A place is offered its distance from this many of the nearest edges, and an edge its gap to as many.
const NEAREST_EDGES: usize = 6;
/// Finding those takes the edges times the places, so a larger sketch does without.
const MOST_EDGES: usize = 1000;

fn distance(sketch: &Sketch, pair: [ObjectId; 2]) -> Constraint {
    sketch.as_drawn(Constraint::Distance(pair, Measure::driving(0.0)))
}

fn angle(sketch: &Sketch, pair: [ObjectId; 2]) -> Constraint {
    match sketch.angle(pair) {
        0.0 | 180.0 => Constraint::Parallel(pair),
        90.0 | 270.0 => Constraint::Perpendicular(pair),
        degrees => Constraint::Angle(pair, Measure::driving(degrees)),
    }
}

/// The angles between the lines or planes that meet at each point.
fn corners(sketch: &Sketch, points_on: &PointsOn) -> Vec<Constraint> {
    let mut hosts_of = sketch.objects.table(Vec::new());
    for id in sketch.object_ids().filter(|&id| sketch.kind(id).has_axis()) {
        for point in &points_on[id] {
            hosts_of[point].push(id);
        }
    }
    for constraint in sketch.constraints.iter() {
        if let Constraint::On([a, b]) = *constraint
            && [a, b].iter().all(|&id| sketch.kind(id) == ObjectKind::Point)
        {
            let joined = std::mem::take(&mut hosts_of[b]);
            hosts_of[a].extend(joined);
        }
    }
    let pairs = hosts_of.values().flat_map(|hosts| hosts.windows(2)).filter(|hosts| hosts[0] != hosts[1]);
    pairs.map(|hosts| angle(sketch, [hosts[0], hosts[1]])).collect()
}

/// What a drawing shows without a number: a first pin, level and upright lines, and square corners.
pub fn geometric(sketch: &Sketch, is_anchored: bool) -> Vec<Constraint> {
    let mut all = Vec::new();
    if is_anchored {
        if sketch.pins().next().is_none() {
            all.extend(sketch.object_ids().min_by_key(|&id| sketch.kind(id)).map(Constraint::Fixed));
        }
        let up = if sketch.dimension == Dimension::Two { Vec3::Y } else { Vec3::Z };
        for id in sketch.object_ids().filter(|&id| sketch.kind(id) == ObjectKind::Line) {
            let axis = sketch.shape(id).axis();
            all.extend((axis.dot(up).abs() < LEVEL).then_some(Constraint::Horizontal(id)));
            all.extend((axis.cross(up).length() < LEVEL).then_some(Constraint::Vertical(id)));
        }
    }
    all.extend(corners(sketch, &sketch.points_on()).into_iter().filter(|corner| corner.measure().is_none()));
    all
}

/// The gaps along the axes from a pinned point to each of the places.
pub fn from_datum(sketch: &Sketch, places: impl Iterator<Item = ObjectId>) -> Vec<Constraint> {
    let Some(datum) = sketch.pins().find(|&id| !sketch.kind(id).has_axis()) else { return Vec::new() };
    let gap = |pair, axis| {
        let gap =
            sketch.as_drawn(Constraint::AxisDistance(Across { pair, axis, to_rim: false }, Measure::driving(0.0)));
        if is_special(&gap) { Constraint::Same(axis, pair) } else { gap }
    };
    let axes = &Axis::ALL[..sketch.dimension.coordinates()];
    let places = places.filter(|&id| id != datum && !sketch.kind(id).has_axis());
    places.flat_map(|id| axes.iter().map(move |&axis| gap([datum, id], axis))).collect()
}

/// The distances from each object to the edges nearest to it, but for those that it lies on.
fn from_edges(
    sketch: &Sketch,
    edges: &[ObjectId],
    objects: &[ObjectId],
    may_pair: impl Fn([ObjectId; 2]) -> bool,
) -> Vec<Constraint> {
    let mut all = Vec::new();
    for &id in objects.iter().filter(|_| edges.len() <= MOST_EDGES) {
        let mut near: Vec<ObjectId> =
            edges.iter().copied().filter(|&edge| edge != id && may_pair([id, edge])).collect();
        near.sort_by_cached_key(|&edge| sketch.distance([id, edge]).to_bits());
        let gaps = near.into_iter().map(|edge| distance(sketch, [id, edge]));
        all.extend(gaps.filter(|gap| !is_special(gap)).take(NEAREST_EDGES));
    }
    all
}

/// The dimensions of a part's drawing: radii, the lengths of edges with sharp ends, widths, angles, and where the
/// holes are. The length of an edge that runs into a fillet comes last, since nobody can measure it.
pub fn of_profile(sketch: &Sketch, witness: &Witness) -> Vec<Constraint> {
    let points_on = sketch.points_on();
    let of_kind =
        |wanted: fn(ObjectKind) -> bool| sketch.object_ids().filter(|&id| wanted(sketch.kind(id))).collect::<Vec<_>>();
    let circles = of_kind(ObjectKind::is_circle);
    let mut edges = of_kind(|kind| kind == ObjectKind::Line);
    edges.retain(|edge| points_on[edge].len() > 1);
    let size = |&circle: &ObjectId| match sketch.ends(circle) {
        Some(_) => sketch.as_drawn(Constraint::Radius(circle, Measure::driving(0.0))),
        None => sketch.as_drawn(Constraint::Diameter(circle, Measure::driving(0.0))),
    };
    let mut all: Vec<Constraint> =
        circles.iter().filter(|&&id| sketch.kind(id) == ObjectKind::FreeCircle).map(size).collect();

    let mut is_rounded = sketch.objects.table(false);
    for constraint in sketch.constraints.iter() {
        if let Constraint::Tangent(pair) = constraint {
            for id in pair {
                is_rounded[id] = true;
            }
        }
    }
    let lengths = |rounded: bool| {
        let edges = edges.iter().filter(|edge| is_rounded[*edge] == rounded);
        edges
            .flat_map(|edge| points_on[edge].windows(2))
            .map(|ends| distance(sketch, [ends[0], ends[1]]))
            .collect::<Vec<_>>()
    };
    all.extend(lengths(false));
    let are_drawn_parallel =
        |[a, b]: [ObjectId; 2]| sketch.shape(a).axis().cross(sketch.shape(b).axis()).length() < LEVEL;
    all.extend(from_edges(sketch, &edges, &edges, |pair| are_drawn_parallel(pair) && witness.are_parallel(pair)));
    all.extend(corners(sketch, &points_on).into_iter().filter(|corner| corner.measure().is_some()));

    let (holes, arcs): (Vec<ObjectId>, Vec<ObjectId>) = circles.iter().partition(|&&id| sketch.ends(id).is_none());
    let corners = edges.iter().filter(|edge| !is_rounded[*edge]).flat_map(|edge| &points_on[edge]).copied();
    let places: Vec<ObjectId> = holes.into_iter().chain(arcs).chain(corners).collect();
    all.extend(from_datum(sketch, places.iter().copied()));
    if sketch.dimension == Dimension::Two {
        all.extend(from_edges(sketch, &edges, &places, |_| true));
    }
    all.extend(lengths(true));
    all.retain(|found| !is_special(found) || found.axis().is_some());
    all
}

/// Dimensions between near objects, shortest first; points before lines and planes.
pub fn neighbourly(sketch: &Sketch, witness: &Witness, neighbours: usize) -> Vec<Constraint> {
    let entry = |id: ObjectId| GeomWithData::new(sketch.anchor(id).array(), id);
    let tree = RTree::bulk_load(sketch.object_ids().map(entry).collect());
    let near = |id: ObjectId| {
        let others = tree.nearest_neighbor_iter(sketch.anchor(id).array()).take(neighbours + 1);
        others.filter(move |other| other.data != id).map(move |other| [id.min(other.data), id.max(other.data)])
    };
    let mut pairs: Vec<[ObjectId; 2]> = sketch.object_ids().flat_map(near).collect();
    // Far groups have no near neighbours in each other, so every object is also offered the first few.
    let hubs = sketch.object_ids().take(neighbours / 4);
    pairs.extend(hubs.flat_map(|hub| sketch.object_ids().filter(move |&id| id > hub).map(move |id| [hub, id])));
    let axes = |pair: &[ObjectId; 2]| pair.iter().filter(|&&id| sketch.kind(id).has_axis()).count();
    pairs.sort_by_cached_key(|pair| (axes(pair), sketch.distance(*pair).to_bits(), *pair));
    pairs.dedup();
    let between = |pair: [ObjectId; 2]| match axes(&pair) {
        2 => vec![angle(sketch, pair), distance(sketch, pair)],
        _ => vec![distance(sketch, pair)],
    };
    pairs.into_iter().flat_map(between).filter(|found| is_measurable(sketch, witness, found)).collect()
}

/// Lines and planes that cross have no distance, though skew lines have.
fn is_measurable(sketch: &Sketch, witness: &Witness, candidate: &Constraint) -> bool {
    let Constraint::Distance(pair, _) = *candidate else { return true };
    let have_axes = pair.iter().all(|&id| sketch.kind(id).has_axis());
    !have_axes || sketch.may_be_skew(pair) || witness.are_parallel(pair)
}

/// Whether it is an incidence, which changes the witness.
pub fn is_special(candidate: &Constraint) -> bool {
    candidate.measure().is_none_or(|measure| measure.value == 0.0)
}
