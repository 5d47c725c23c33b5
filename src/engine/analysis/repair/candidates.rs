//! The constraints that could be added to a sketch at the values it is drawn with, in the order that a designer
//! would think of them.

use super::tolerance::is_round;
use crate::engine::witness::Witness;
use crate::model::geometry::{Axis, Dimension, ObjectKind};
use crate::model::sketch::{Across, Constraint, Measure, ObjectId, PointsOn, Sketch, to_figures};
use crate::numeric::UnionFind;
use rstar::RTree;
use rstar::primitives::GeomWithData;

/// The sine of the angle within which directions count as drawn alike: rounding, and no more.
const LEVEL: f64 = 1e-10;

/// A place is offered its distance from this many of the nearest edges, and an edge its gap to as many.
const NEAREST_EDGES: usize = 6;
/// Finding those takes the edges times the places, so a larger sketch does without.
const MOST_EDGES: usize = 1000;
/// A centre is offered its distance from those among this many of the nearest.
const NEAREST_CENTRES: usize = 8;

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

/// The lines or planes that meet at each point.
pub fn corner_pairs(sketch: &Sketch, points_on: &PointsOn) -> Vec<[ObjectId; 2]> {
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
    pairs.map(|hosts| [hosts[0], hosts[1]]).collect()
}

/// For a sketch that is bound to the ground but has no pin: a corner, or else the simplest object.
pub fn first_pin(sketch: &Sketch) -> Option<Constraint> {
    let is_corner = sketch.corners();
    let object = sketch.object_ids().min_by_key(|&id| (sketch.kind(id), !is_corner[id]));
    object.filter(|_| sketch.pins().next().is_none()).map(Constraint::Fixed)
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

/// The distances that tie the centres of holes and bosses together by the shortest ways, in two lists. The first has those
/// that a drawing would surely carry: between the ends of a lever or a slot, or along a row.
fn between_centres(sketch: &Sketch, circles: &[ObjectId]) -> (Vec<Constraint>, Vec<Constraint>) {
    let features =
        Vec::from_iter(circles.iter().copied().filter(|&id| sketch.is_a_feature(id) && !sketch.is_construction(id)));
    let tree = RTree::bulk_load(
        features.iter().enumerate().map(|(index, &id)| GeomWithData::new(sketch.anchor(id).array(), index)).collect(),
    );
    let near = |(index, &id): (usize, &ObjectId)| {
        tree.nearest_neighbor_iter(sketch.anchor(id).array())
            .take(NEAREST_CENTRES)
            .map(move |other| [index.min(other.data), index.max(other.data)])
    };
    let mut pairs = Vec::from_iter(features.iter().enumerate().flat_map(near));
    let apart = |pair: [usize; 2]| sketch.distance(pair.map(|index| features[index]));
    pairs.sort_by_cached_key(|&pair| (to_figures(apart(pair), 9).to_bits(), pair));
    let (mut tied, least) = (UnionFind::new(features.len()), LEVEL * sketch.size());
    pairs.retain(|&[a, b]| tied.join(a, b) && apart([a, b]) > least);
    let has_an_arc = |id: ObjectId| {
        tree.locate_within_distance(sketch.anchor(id).array(), least * least)
            .any(|own| sketch.ends(features[own.data]).is_some())
    };
    let is_sure = |constraint: &Constraint| {
        let [a, b] = [0, 1].map(|slot| constraint.objects()[slot]);
        let span = (sketch.anchor(a) - sketch.anchor(b)).unit();
        span.x.abs().min(span.y.abs()) < LEVEL || has_an_arc(a) && has_an_arc(b)
    };
    pairs.into_iter().map(|pair| distance(sketch, pair.map(|index| features[index]))).partition(is_sure)
}

/// The dimensions of a part's drawing: radii, the distances between pivots, the lengths of edges with sharp ends, widths,
/// angles, and where the holes are. Of the last four, those that are drawn at round values come first. The length of an
/// edge that runs into a fillet comes last, since nobody can measure it.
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
    let (pivots, other_centres) = between_centres(sketch, &circles);
    all.extend(pivots);
    let surest = all.len();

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
    let angles = corner_pairs(sketch, &points_on).into_iter().map(|pair| angle(sketch, pair));
    all.extend(angles.filter(|corner| corner.measure().is_some()));

    let (holes, arcs): (Vec<ObjectId>, Vec<ObjectId>) = circles.iter().partition(|&&id| sketch.ends(id).is_none());
    let corners = edges.iter().filter(|edge| !is_rounded[*edge]).flat_map(|edge| &points_on[edge]).copied();
    let places: Vec<ObjectId> = holes.into_iter().chain(arcs).chain(corners).collect();
    all.extend(from_datum(sketch, places.iter().copied()));
    all.extend(other_centres);
    // A distance to where an edge would run on is measured to empty air.
    let is_beside = |[place, edge]: [ObjectId; 2]| {
        let along = |id| sketch.anchor(id).dot(sketch.shape(edge).axis());
        sketch
            .drawn_ends(&points_on, edge)
            .is_some_and(|[from, to]| (along(place) - along(from)) * (along(to) - along(place)) >= 0.0)
    };
    if sketch.dimension == Dimension::Two {
        all.extend(from_edges(sketch, &edges, &places, is_beside));
    }
    all[surest..].sort_by_cached_key(|found| found.measure().is_some_and(|measure| !is_round(measure.value)));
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
