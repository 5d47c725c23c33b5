//! Whether a candidate is in the drawing's family: whatever holds in a typical member holds in the drawing too.

use super::Site;
use crate::algebra::{Field, Fp, Ring, Vec3, Vector};
use crate::equations::Node;
use crate::geometry::{ObjectKind, Pose};
use rustc_hash::FxHashMap;

/// Pairs of objects are compared in parts up to this size.
const MOST_FOR_PAIRS: usize = 64;
/// The sine below which drawn directions are the same. A double root is only solved to about this.
const SINE: f64 = 1e-4;

pub fn tolerance(drawing: &[Pose<f64>]) -> f64 {
    let anchors = drawing[..drawing.len() - 1].iter().map(|pose| pose.anchor);
    let (low, high) = Vec3::bounds(anchors).unwrap_or_default();
    (high - low).length() * SINE / (drawing.len() as f64).sqrt() + 1e-12 * low.largest().max(high.largest()) + 1e-30
}

/// The same for all parallel vectors.
fn bearing(vector: Vector<Fp>) -> Vector<Fp> {
    vector * vector.array().into_iter().find(|&value| value != Fp::ZERO).unwrap_or(Fp::ONE).inverse()
}

impl Site<'_> {
    /// Coincident points have been ruled out already. `pairs` also rules out new alignments and equal lengths,
    /// which only a choice of order or of root can bring.
    pub(super) fn is_typical(&self, pairs: bool) -> bool {
        let (oriented, points): (Vec<Node>, Vec<Node>) =
            self.system.objects().partition(|&id| self.system.kind(id).has_axis());
        let has_radius = |id: &Node| self.system.kind(*id) != ObjectKind::Circle || self.poses[id].radius != Fp::ZERO;
        let ground = self.system.ground();
        let mut bearings = FxHashMap::from_iter([(self.poses[ground].axis, self.drawing[ground].axis)]);
        let mut parallel_as_drawn = |vector: Vector<Fp>, drawn: Vec3| {
            bearings.entry(bearing(vector)).or_insert(drawn).cross(drawn).length() < SINE
        };
        let mut flats = FxHashMap::default();
        let alone_as_drawn = |&id: &Node| {
            let Pose { anchor, axis, .. } = self.poses[id];
            let first = *flats
                .entry((self.system.kind(id), bearing(axis), self.offset(id, anchor, bearing(axis))))
                .or_insert(id);
            self.drawn_distance(first, id) <= self.tolerance
        };
        let basics = points.iter().all(has_radius)
            && oriented.iter().all(|id| parallel_as_drawn(self.poses[id].axis, self.drawing[id].axis))
            && oriented.iter().all(alone_as_drawn);
        if !basics || !pairs || self.poses.len() > MOST_FOR_PAIRS {
            return basics;
        }
        let mut lengths = FxHashMap::default();
        points.iter().enumerate().all(|(index, &a)| {
            let incident_as_drawn = |&host: &Node| {
                let Pose { anchor, axis, .. } = self.poses[host];
                self.offset(host, self.poses[a].anchor - anchor, axis) != Vector::ZERO
                    || self.drawn_distance(host, a) <= self.tolerance
            };
            let apart_as_drawn = |b: &Node| {
                let span = self.poses[a].anchor - self.poses[b].anchor;
                let drawn = self.drawing[a].anchor - self.drawing[b].anchor;
                (*lengths.entry(span.squared()).or_insert(drawn.length()) - drawn.length()).abs() <= self.tolerance
                    && (drawn.length() <= 100.0 * self.tolerance || parallel_as_drawn(span, drawn.unit()))
            };
            oriented.iter().all(incident_as_drawn) && points[..index].iter().all(apart_as_drawn)
        })
    }

    /// The part of `vector` that leaves a line or plane with this axis.
    fn offset<F: Field>(&self, host: Node, vector: Vector<F>, axis: Vector<F>) -> Vector<F> {
        let is_line = self.system.kind(host) == ObjectKind::Line;
        if is_line { vector.cross(axis) } else { Vector::X * vector.dot(axis) }
    }

    fn drawn_distance(&self, host: Node, other: Node) -> f64 {
        let Pose { anchor, axis, .. } = self.drawing[host];
        self.offset(host, self.drawing[other].anchor - anchor, axis).length()
    }
}
