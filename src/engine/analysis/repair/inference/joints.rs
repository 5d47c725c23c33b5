//! The ends of curves: which of them meet, and where they leave a gap.

use super::candidate::{Candidate, InferenceKind as Kind};
use super::places::Places;
use crate::model::geometry::ObjectKind;
use crate::model::sketch::profile::{Side, joints};
use crate::model::sketch::{Constraint, ObjectId, Sketch};
use crate::numeric::UnionFind;
use rustc_hash::{FxHashMap, FxHashSet};

/// Two open ends are a gap if they are nearer to each other than this share of the longer of their curves.
const WIDEST_GAP: f64 = 0.25;

fn ends(sketch: &Sketch) -> Vec<(Side, [ObjectId; 2])> {
    Side::all(sketch, &sketch.points_on()).filter_map(|side| Some((side, side.ends?))).collect()
}

/// The ends of curves at which no other ends, each with its curve's other end.
pub fn loose_ends(sketch: &Sketch) -> Vec<[ObjectId; 2]> {
    let joints = joints(sketch);
    let ends = Vec::from_iter(ends(sketch).into_iter().flat_map(|(_, [a, b])| [[a, b], [b, a]]));
    let mut counts: FxHashMap<usize, usize> = FxHashMap::default();
    ends.iter().for_each(|[end, _]| *counts.entry(joints[end]).or_default() += 1);
    ends.into_iter().filter(|[end, _]| counts[&joints[end]] == 1).collect()
}

/// Joins each loose end to those within `reach`, the nearest first, but never so that a segment or an arc would collapse.
pub fn joined_ends(sketch: &Sketch, reach: f64) -> Vec<Candidate> {
    let (curves, joints) = (ends(sketch), joints(sketch));
    let places = Places::of(sketch, &Vec::from_iter(curves.iter().flat_map(|&(_, ends)| ends)));
    let mut pairs = Vec::new();
    for [end, _] in loose_ends(sketch) {
        let at = sketch.anchor(end);
        let nearest =
            places.from(at).find(|&other| other != end).filter(|&other| sketch.distance([end, other]) <= reach);
        let first = nearest.and_then(|_| places.first_near(at, reach, |other| other != end));
        pairs.extend(
            nearest
                .into_iter()
                .chain(first)
                .map(|other| (sketch.distance([end, other]), [other.min(end), other.max(end)])),
        );
    }
    pairs.sort_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
    let mut far_ends: FxHashMap<usize, Vec<usize>> = FxHashMap::default();
    for [from, to] in
        curves.iter().filter(|(side, _)| side.derived.is_none()).map(|(_, ends)| ends.map(|end| joints[end]))
    {
        far_ends.entry(from).or_default().push(to);
        far_ends.entry(to).or_default().push(from);
    }
    let mut sets = UnionFind::new(sketch.objects.len());
    let mut all = Vec::new();
    for (_, pair) in pairs {
        let [a, b] = pair.map(|end| sets.find(joints[end]));
        if a != b && !far_ends.get(&b).into_iter().flatten().any(|&far| sets.find(far) == a) {
            sets.join(a, b);
            let [mut both, others] = [a, b].map(|joint| far_ends.remove(&joint).unwrap_or_default());
            both.extend(others);
            far_ends.insert(sets.find(a), both);
            all.push(Kind::Joined.of(Constraint::On(pair)));
        }
    }
    all
}

/// The loose ends that lie on no other curve.
pub fn open_ends(sketch: &Sketch) -> Vec<[ObjectId; 2]> {
    let on_curves = sketch
        .constraints
        .iter()
        .filter_map(|constraint| if let Constraint::On(pair) = constraint { Some(pair) } else { None });
    let held: FxHashSet<&ObjectId> =
        on_curves.filter(|pair| pair.iter().any(|&id| sketch.kind(id) != ObjectKind::Point)).flatten().collect();
    loose_ends(sketch).into_iter().filter(|[end, _]| !held.contains(end)).collect()
}

/// The pairs of open ends that are each other's nearest, and near.
pub fn gaps(sketch: &Sketch, open: &[[ObjectId; 2]]) -> Vec<[ObjectId; 2]> {
    let places = Places::of(sketch, &Vec::from_iter(open.iter().map(|&[end, _]| end)));
    let lengths: FxHashMap<ObjectId, f64> = open.iter().map(|&ends| (ends[0], sketch.distance(ends))).collect();
    let nearest = |end: ObjectId| places.from(sketch.anchor(end)).find(|&other| other != end);
    let is_a_gap = |&[end, other]: &[ObjectId; 2]| {
        end < other
            && nearest(other) == Some(end)
            && sketch.distance([end, other]) < WIDEST_GAP * lengths[&end].max(lengths[&other])
    };
    open.iter().filter_map(|&[end, _]| Some([end, nearest(end)?])).filter(is_a_gap).collect()
}
