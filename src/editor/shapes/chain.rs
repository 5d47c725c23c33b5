//! Curves that follow each other end to end.

use super::curve::Curve;
use crate::editor::Refusal;
use crate::model::sketch::profile::joints;
use crate::model::sketch::{Item, ObjectId, PointsOn, Sketch};
use crate::numeric::Vec3;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

/// The item, and the curves that go on from its ends for as long as there is no branch. Construction geometry and
/// outlines keep apart.
pub fn chain_through(sketch: &Sketch, points_on: &PointsOn, item: Item) -> Vec<Item> {
    let joints = joints(sketch);
    let objects = sketch
        .object_ids()
        .filter_map(|id| Some((Item::Object(id), sketch.drawn_ends(points_on, id)?, sketch.is_construction(id))));
    let derived = sketch
        .curves
        .with_ids()
        .filter_map(|(id, curve)| Some((Item::Curve(id), curve.ends()?, curve.is_construction)));
    let mut places: FxHashMap<Item, [(usize, bool); 2]> = FxHashMap::default();
    let mut ending_at: FxHashMap<(usize, bool), SmallVec<[Item; 2]>> = FxHashMap::default();
    for (curve, ends, is_construction) in objects.chain(derived) {
        for &place in places.entry(curve).or_insert(ends.map(|end| (joints[end], is_construction))).iter() {
            ending_at.entry(place).or_default().push(curve);
        }
    }
    let (mut chain, mut seen) = (vec![item], FxHashSet::from_iter([item]));
    let mut next = 0;
    while let Some(curve) = chain.get(next) {
        let pairs =
            places.get(curve).into_iter().flatten().map(|place| &ending_at[place]).filter(|curves| curves.len() == 2);
        chain.extend(pairs.flatten().filter(|&&other| seen.insert(other)));
        next += 1;
    }
    chain
}

/// A segment, an arc or a circle, taken in the direction of its chain.
#[derive(Clone, Copy)]
pub(super) struct Link {
    pub id: ObjectId,
    pub curve: Curve,
    /// In the chain's order.
    pub ends: Option<[ObjectId; 2]>,
    pub is_backwards: bool,
}

impl Link {
    /// 1 if the chain runs as the curve does, and else -1.
    pub fn sense(self) -> f64 {
        if self.is_backwards { -1.0 } else { 1.0 }
    }

    /// The curve's number at the link's first or second end.
    fn number(self, end: usize) -> f64 {
        self.curve.range[end ^ usize::from(self.is_backwards)]
    }

    pub fn place(self, end: usize) -> Vec3 {
        self.curve.at(self.number(end))
    }

    pub fn heading(self, end: usize) -> Vec3 {
        self.curve.heading(self.number(end)) * self.sense()
    }
}

pub(super) struct Chain {
    pub links: Vec<Link>,
    pub is_closed: bool,
}

impl Chain {
    /// Puts the curves among the objects in order.
    pub fn of(sketch: &Sketch, points_on: &PointsOn, objects: &[ObjectId]) -> Result<Self, Refusal> {
        let not_one = || "That takes one chain or outline of segments and arcs, or one circle.".to_owned();
        let link = |&id: &ObjectId| {
            let curve =
                Curve::of(sketch, points_on, id).filter(|curve| curve.length().is_finite() && curve.length() > 0.0)?;
            Some(Link { id, curve, ends: sketch.drawn_ends(points_on, id), is_backwards: false })
        };
        let all = Vec::from_iter(objects.iter().filter_map(link));
        if let [Link { ends: None, .. }] = all[..] {
            return Ok(Self { links: all, is_closed: true });
        }
        let joints = joints(sketch);
        let mut leaving: FxHashMap<usize, SmallVec<[Link; 2]>> = FxHashMap::default();
        for &link in &all {
            let [from, to] = link.ends.ok_or_else(not_one)?;
            leaving.entry(joints[from]).or_default().push(link);
            leaving.entry(joints[to]).or_default().push(Link { ends: Some([to, from]), is_backwards: true, ..link });
        }
        let loose_end = leaving
            .values()
            .filter(|links| links.len() == 1)
            .map(|links| links[0])
            .min_by_key(|link| (link.id, link.is_backwards));
        let mut links = vec![loose_end.or(all.first().copied()).ok_or_else(not_one)?];
        while let Some(&Link { id, ends: Some([_, end]), .. }) = links.last().filter(|_| links.len() < all.len()) {
            links.push(
                *leaving[&joints[end]]
                    .iter()
                    .find(|next| next.id != id && next.id != links[0].id)
                    .ok_or_else(not_one)?,
            );
        }
        if leaving.values().any(|links| links.len() > 2) {
            return Err(not_one());
        }
        Ok(Self { links, is_closed: loose_end.is_none() })
    }

    /// Whether a closed chain has its inside to the left.
    pub fn is_counter_clockwise(&self) -> bool {
        let origin = self.links[0].place(0);
        let swept = |link: &Link| {
            link.sense()
                * link
                    .curve
                    .polyline()
                    .array_windows()
                    .map(|&[from, to]| (from - origin).turn(to - origin))
                    .sum::<f64>()
        };
        self.links.iter().map(swept).sum::<f64>() > 0.0
    }
}
