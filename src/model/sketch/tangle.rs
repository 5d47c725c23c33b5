//! The edges of outlines that cross themselves, or that solving has turned back to front.

use super::profile::{Profile, Side};
use super::{ObjectId, Sketch, turn_between};
use crate::numeric::Vec3;
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{RTree, RTreeObject};
use smallvec::{SmallVec, smallvec};
use std::f64::consts::TAU;

/// Within this share of its length, a place is at an edge's end. Tangent edges that meet only to the solver's tolerance
/// cross that near to their joint.
const AT_END: f64 = 1e-3;
/// A line or a circle that cuts a circle less deeply than this share of the radius only touches it.
const TOUCHING: f64 = 1e-7;
/// An ellipse or a spline is taken as straight pieces, as fine as so many would be on an arc.
const STEPS: u32 = 64;

#[derive(Clone, Copy)]
struct Edge {
    /// For a piece of an ellipse or a spline, the point that its side is listed under.
    id: ObjectId,
    ends: [Vec3; 2],
    /// An arc's centre and radius.
    circle: Option<(Vec3, f64)>,
}

impl Edge {
    fn all_of(sketch: &Sketch, side: Side) -> SmallVec<[Self; 1]> {
        let shape = sketch.shape(side.curve);
        let circle = sketch.kind(side.curve).is_circle().then(|| (shape.anchor(), shape.radius()));
        let mut spans: SmallVec<[[Vec3; 2]; 1]> = match side.derived {
            Some(_) => side.places(sketch, STEPS).array_windows().copied().collect(),
            None => side.ends.map(|ends| ends.map(|end| sketch.anchor(end))).into_iter().collect(),
        };
        spans.retain(|ends| ends[0] != ends[1]);
        spans.into_iter().map(|ends| Self { id: side.curve, ends, circle }).collect()
    }

    /// How far along it a place on its line or circle is, from 0 to 1 if it is on the edge.
    fn share(&self, place: Vec3) -> f64 {
        let [from, to] = self.ends;
        let Some((center, _)) = self.circle else { return (place - from).dot(to - from) / (to - from).squared() };
        let [turn, sweep] = [place, to].map(|at| turn_between(from - center, at - center));
        if turn > sweep.midpoint(TAU) { (turn - TAU) / sweep } else { turn / sweep }
    }

    fn bounds(&self) -> Rectangle<[f64; 2]> {
        let extremes = self
            .circle
            .iter()
            .flat_map(|&(center, radius)| [Vec3::X, Vec3::Y, -Vec3::X, -Vec3::Y].map(|way| center + way * radius));
        let extremes = extremes.filter(|&place| (0.0..1.0).contains(&self.share(place)));
        let (low, high) = Vec3::bounds(extremes.chain(self.ends)).unwrap_or_default();
        Rectangle::from_corners([low.x, low.y], [high.x, high.y])
    }

    /// Where the two lines or circles cut each other.
    fn cuts(&self, other: &Self) -> SmallVec<[Vec3; 2]> {
        let chord = |(center, radius): (Vec3, f64), through: Vec3, along: Vec3| {
            let foot = through + along * (center - through).dot(along);
            let height = (foot - center).length();
            let half = along * ((radius - height) * (radius + height)).sqrt();
            if height < (1.0 - TOUCHING) * radius { smallvec![foot + half, foot - half] } else { smallvec![] }
        };
        let [own, others] = [self, other].map(|edge| (edge.ends[1] - edge.ends[0]).unit());
        match (self.circle, other.circle) {
            (None, None) if own.turn(others).abs() < TOUCHING => smallvec![],
            (None, None) => {
                smallvec![self.ends[0] + own * ((other.ends[0] - self.ends[0]).turn(others) / own.turn(others))]
            }
            (Some(circle), None) => chord(circle, other.ends[0], others),
            (None, Some(_)) => other.cuts(self),
            (Some((center, radius)), Some((far, far_radius))) => {
                let apart = (far - center).length();
                let toward = (far - center) / apart;
                let height = (apart + (radius - far_radius) * (radius + far_radius) / apart) / 2.0;
                if apart > TOUCHING * radius {
                    chord((center, radius), center + toward * height, toward.left())
                } else {
                    smallvec![]
                }
            }
        }
    }

    fn crosses(&self, other: &Self) -> bool {
        self.cuts(other).into_iter().any(|place| {
            let from_middle = [self, other].map(|edge| (edge.share(place) - 0.5).abs());
            from_middle.iter().all(|&off| off <= 0.5 + TOUCHING) && from_middle.iter().any(|&off| off < 0.5 - AT_END)
        })
    }
}

impl Sketch {
    /// Sorted. `reversed` are the segments that solving has reversed, also sorted.
    pub(crate) fn tangled_edges(&self, reversed: &[ObjectId]) -> Vec<ObjectId> {
        if self.curves.is_empty() && !self.object_ids().any(|id| self.ends(id).is_some() || self.kind(id).has_axis()) {
            return Vec::new();
        }
        let mut tangled = Vec::new();
        for ring in Profile::open(self).rings(self, &self.points_on()) {
            let edges: Vec<Edge> = ring.iter().flat_map(|&side| Edge::all_of(self, side)).collect();
            let tree = RTree::bulk_load(edges.iter().map(|edge| GeomWithData::new(edge.bounds(), edge)).collect());
            for own in &tree {
                let near = tree.locate_in_envelope_intersecting(own.envelope()).map(|other| other.data);
                let crossing = near.filter(|other| {
                    own.data.id <= other.id && !std::ptr::eq(own.data, *other) && own.data.crosses(other)
                });
                tangled.extend(crossing.flat_map(|other| [own.data.id, other.id]));
            }
            tangled.extend(edges.iter().map(|edge| edge.id).filter(|id| reversed.binary_search(id).is_ok()));
        }
        tangled.sort_unstable();
        tangled.dedup();
        tangled
    }
}
