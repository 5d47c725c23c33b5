//! Finds the closed outlines of segments, arcs and circles in each cluster.

use super::facets::RegionsOf;
use super::{Styling, Tint};
use crate::algebra::UnionFind;
use crate::geometry::ObjectKind;
use crate::sketch::{Constraint, ObjectId, Sketch};
use rustc_hash::FxHashMap;

/// Which ring lies in which is found anew in every frame, by trying each against each.
const MOST_CURVES: usize = 600;

/// One curve of a ring.
#[derive(Clone, Copy)]
pub struct Side {
    pub curve: ObjectId,
    pub ends: Option<[ObjectId; 2]>,
    pub is_backwards: bool,
}

pub type Ring = Vec<Side>;
/// By the index of the region.
pub type Profiles = FxHashMap<usize, Vec<Ring>>;

/// For each object by its index in the file, the first of the points that are joined to it.
fn joints(sketch: &Sketch) -> Vec<usize> {
    let mut sets = UnionFind::new(sketch.objects.len());
    for constraint in sketch.constraints.iter() {
        if let Constraint::On(pair) = *constraint
            && pair.iter().all(|&id| sketch.kind(id) == ObjectKind::Point)
        {
            sets.join(sketch.objects.position(pair[0]), sketch.objects.position(pair[1]));
        }
    }
    (0..sketch.objects.len()).map(|index| sets.find(index)).collect()
}

/// `None` unless just two of the sides end at every joint.
fn rings(mut sides: Vec<Side>, joint: impl Fn(ObjectId) -> usize) -> Option<Vec<Ring>> {
    let mut rings = Vec::new();
    while let Some(first) = sides.pop() {
        let mut ring = vec![first];
        if let Some([start, mut reached]) = first.ends.map(|ends| ends.map(&joint)) {
            while reached != start {
                let slot_at = |side: &Side| side.ends?.iter().position(|&end| joint(end) == reached);
                let mut onward = sides.iter().enumerate().filter_map(|(index, side)| Some((index, slot_at(side)?)));
                let (index, slot) = onward.next().filter(|_| onward.next().is_none())?;
                let side = Side { is_backwards: slot == 1, ..sides.swap_remove(index) };
                reached = joint(side.ends?[1 - slot]);
                ring.push(side);
            }
        }
        rings.push(ring);
    }
    Some(rings)
}

/// Of the clusters whose curves all close up.
pub fn profiles(sketch: &Sketch, styling: &Styling, regions_of: &RegionsOf) -> Profiles {
    let joints = std::cell::LazyCell::new(|| joints(sketch));
    let profile = |(region, (tint, objects)): (usize, &(Tint, Vec<ObjectId>))| {
        let side = |&curve: &ObjectId| {
            let ends = sketch.drawn_ends(&styling.points_on, curve);
            (!sketch.is_construction(curve) && (ends.is_some() || sketch.kind(curve).is_circle())).then_some(Side {
                curve,
                ends,
                is_backwards: false,
            })
        };
        let sides: Vec<Side> = objects.iter().filter_map(side).take(MOST_CURVES + 1).collect();
        let is_whole =
            sides.iter().flat_map(|side| side.ends.into_iter().flatten()).all(|end| regions_of[end].contains(&region));
        // Bars that carry a circle are still a framework.
        let has_bars = || {
            objects.iter().any(|&id| sketch.kind(id) == ObjectKind::Point && !sketch.is_construction(id))
                && sides.iter().all(|side| side.ends.is_none())
        };
        (*tint != Tint::Under && is_whole && (1..=MOST_CURVES).contains(&sides.len()) && !has_bars()).then_some(())?;
        Some((region, rings(sides, |end| joints[sketch.objects.position(end)])?))
    };
    styling.regions.iter().enumerate().filter_map(profile).collect()
}
