//! The fewest natural constraints that make a sketch rigid, at the values it is drawn with.

use super::rigidity_of;
use crate::algebra::Vec3;
use crate::analysis::Rigidity;
use crate::equations::{Relation, by_constraint, lower_constraint};
use crate::geometry::ObjectKind;
use crate::sketch::{Constraint, Measure, ObjectId, Sketch, UnlistedIds};
use rstar::{RTree, primitives::GeomWithData};
use std::collections::HashSet;

/// Each object is offered dimensions to this many neighbours, then to more if that was not enough.
const NEIGHBOURS: [usize; 3] = [5, 16, 48];

/// Each batch of pins costs an analysis, so batches grow once there have been this many pins.
const PINS_BEFORE_A_LARGER_BATCH: usize = 8;
/// The sine of the angle within which a line counts as drawn level or plumb: rounding, and no more.
const LEVEL: f64 = 1e-10;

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

/// What a designer would dimension first: radii, the lengths of segments and the angles at corners.
fn features(sketch: &Sketch) -> Vec<Constraint> {
    let points_on = sketch.points_on();
    let mut hosts_of = sketch.objects.table(Vec::new());
    let mut lengths = Vec::new();
    for id in sketch.object_ids().filter(|&id| sketch.kind(id).has_axis()) {
        for point in &points_on[id] {
            hosts_of[point].push(id);
        }
        if sketch.kind(id) == ObjectKind::Line {
            lengths.extend(points_on[id].windows(2).map(|ends| distance(sketch, [ends[0], ends[1]])));
        }
    }
    let corners = hosts_of.values().flat_map(|hosts| hosts.windows(2)).map(|hosts| angle(sketch, [hosts[0], hosts[1]]));
    let (square, oblique): (Vec<_>, Vec<_>) = corners.partition(|corner| corner.measure().is_none());
    let circles = sketch.object_ids().filter(|&id| sketch.kind(id) == ObjectKind::FreeCircle);
    let radii = circles.map(|circle| sketch.as_drawn(Constraint::Radius(circle, Measure::driving(0.0)))).collect();
    [square, radii, lengths, oblique].concat()
}

/// Dimensions between near objects, shortest first; points before lines and planes.
fn neighbourly(sketch: &Sketch, neighbours: usize) -> Vec<Constraint> {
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
    pairs.into_iter().flat_map(between).collect()
}

fn candidates(sketch: &Sketch, rigidity: &Rigidity, neighbours: usize, special: bool) -> Vec<Constraint> {
    let mut all = Vec::new();
    if rigidity.system().is_anchored() {
        if !sketch.constraints.iter().any(|constraint| matches!(constraint, Constraint::Fixed(_))) {
            all.extend(sketch.object_ids().min_by_key(|&id| sketch.kind(id)).map(Constraint::Fixed));
        }
        let up = if sketch.dimension.coordinates() == 2 { Vec3::Y } else { Vec3::Z };
        for id in sketch.object_ids().filter(|&id| special && sketch.kind(id) == ObjectKind::Line) {
            let axis = sketch.shape(id).axis();
            all.extend((axis.dot(up).abs() < LEVEL).then_some(Constraint::Horizontal(id)));
            all.extend((axis.cross(up).length() < LEVEL).then_some(Constraint::Vertical(id)));
        }
    }
    let dimensions = features(sketch).into_iter().chain(neighbourly(sketch, neighbours));
    all.extend(dimensions.filter(|found| is_measurable(sketch, rigidity, found) && (special || !is_special(found))));
    all
}

/// Lines and planes that cross have no distance, though skew lines have.
fn is_measurable(sketch: &Sketch, rigidity: &Rigidity, candidate: &Constraint) -> bool {
    let Constraint::Distance(pair, _) = *candidate else { return true };
    let have_axes = pair.iter().all(|&id| sketch.kind(id).has_axis());
    !have_axes || sketch.may_be_skew(pair) || rigidity.are_parallel(pair)
}

/// Whether it is an incidence, which changes the witness.
fn is_special(candidate: &Constraint) -> bool {
    candidate.measure().is_none_or(|measure| measure.value == 0.0)
}

/// The candidates that a basis preferring early ones keeps whole.
fn independent(sketch: &Sketch, rigidity: &Rigidity, candidates: &[Constraint]) -> Vec<Constraint> {
    let witness = &*rigidity.witness;
    let mut ids = UnlistedIds::default();
    let mut restricting = Vec::new();
    let mut relations: Vec<Relation> = rigidity.system().relations.clone();
    let own = relations.len();
    for candidate in candidates {
        let lowered = lower_constraint(sketch, candidate, ids.fresh(), &|pair| rigidity.are_parallel(pair));
        if witness.restricts(&lowered) {
            restricting.push(*candidate);
            relations.extend(lowered);
        }
    }
    let mut kept = witness.basis(&relations).into_iter().skip(own);
    let mut is_whole =
        |group: &[Relation]| kept.by_ref().take(group.len()).sum::<usize>() == witness.system().equations(group);
    by_constraint(&relations[own..])
        .zip(restricting)
        .filter_map(|(group, candidate)| is_whole(group).then_some(candidate))
        .collect()
}

pub fn complete(original: &Sketch, rigidity: &Rigidity) -> Vec<Constraint> {
    let mut sketch = original.clone();
    let mut rigidity = rigidity.clone();
    // A special value changes the witness, so each round is checked, and the later ones do without them.
    let rounds = [(NEIGHBOURS[0], true)]
        .into_iter()
        .chain(NEIGHBOURS.map(|count| (count, false)))
        .chain([(NEIGHBOURS[2], true)]);
    for (neighbours, special) in rounds {
        if rigidity.flexes == 0 || crate::cancel::requested() {
            break;
        }
        let mut trial = sketch.clone();
        trial.constraints.extend(independent(&sketch, &rigidity, &candidates(&sketch, &rigidity, neighbours, special)));
        let after = rigidity_of(&trial);
        if after.study.redundancy() <= rigidity.study.redundancy() {
            sketch = trial;
            rigidity = after;
        }
    }
    pin_what_is_loose(&mut sketch, rigidity);
    sketch.constraints.items()[original.constraints.len()..].to_vec()
}

/// The last resort, for what no single equation stops, such as a body turning about a pin. It is partly redundant.
fn pin_what_is_loose(sketch: &mut Sketch, mut rigidity: Rigidity) {
    let mut pinned = HashSet::new();
    while let Some(determined) = rigidity.bodies.determined() {
        let is_loose = |id: &ObjectId| determined.binary_search(id).is_err() && !pinned.contains(id);
        let batch = 1 + pinned.len() / PINS_BEFORE_A_LARGER_BATCH;
        let loose: Vec<ObjectId> = sketch.object_ids().filter(is_loose).take(batch).collect();
        if loose.is_empty() || crate::cancel::requested() {
            return;
        }
        for id in loose {
            sketch.constrain(Constraint::Fixed(id));
            pinned.insert(id);
        }
        rigidity = rigidity_of(sketch);
    }
}
