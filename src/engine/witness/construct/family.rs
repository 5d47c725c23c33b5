//! Whether a candidate is in the drawing's family: whatever holds in a typical member holds in the drawing too.
//!
//! So a coincidence in the candidate that the drawing lacks, such as two parallel lines or two equal lengths, shows
//! that a choice went into a degenerate family. Finding none proves nothing: it only picks a candidate that the
//! numeric witness is likely to agree with. The proofs are at the end.

use super::Placement;
use crate::engine::equations::Node;
use crate::engine::solve::{Part, extent};
use crate::model::geometry::{ObjectKind, Pose};
use crate::numeric::{Field, Fp, MARGIN, Ring, Vec3, Vector};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

/// Comparing all pairs of objects is quadratic, so it is done in parts up to this size.
const MOST_FOR_PAIRS: usize = 64;
/// The sine below which drawn directions are the same. A double root is only solved to about this.
const SINE: f64 = 1e-4;
/// What solving can leave of a coordinate's last digits, as a share of it.
const ROUNDING: f64 = 1e-12;
/// Keeps the tolerance above zero for a drawing that is all at the origin.
const LEAST_TOLERANCE: f64 = 1e-30;
/// A span shorter than this many tolerances has no direction to speak of.
const SHORTEST_BEARING: f64 = 100.0;

/// Below this, two drawn points are the same: [`SINE`] of a typical gap between neighbours.
pub fn tolerance(drawing: &[Pose<f64>]) -> f64 {
    let anchors = drawing[..drawing.len() - 1].iter().map(|pose| pose.anchor);
    let (low, high) = Vec3::bounds(anchors).unwrap_or_default();
    let of_a_gap = (high - low).length() * SINE / (drawing.len() as f64).sqrt();
    of_a_gap + ROUNDING * low.largest().max(high.largest()) + LEAST_TOLERANCE
}

/// The same for all parallel vectors.
fn bearing(vector: Vector<Fp>) -> Vector<Fp> {
    vector * vector.array().into_iter().find(|&value| value != Fp::ZERO).unwrap_or(Fp::ONE).inverse()
}

/// For each bearing in the candidate so far, how it is drawn.
#[derive(Default)]
struct Bearings(FxHashMap<Vector<Fp>, Vec3>);

impl Bearings {
    /// Notes a direction, and says whether all that is parallel to it is drawn so.
    fn admit(&mut self, vector: Vector<Fp>, drawn: Vec3) -> bool {
        self.0.entry(bearing(vector)).or_insert(drawn).cross(drawn).length() < SINE
    }
}

impl Placement<'_> {
    /// Coincident points have been ruled out already.
    pub(super) fn looks_typical(&self) -> bool {
        let (hosts, points): (Vec<Node>, Vec<Node>) =
            self.system.objects().partition(|&node| self.system.kind(node).has_axis());
        let has_no_radius = |&node: &Node| self.system.kind(node).is_circle() && self.poses[node].radius == Fp::ZERO;
        if points.iter().any(has_no_radius) {
            return false;
        }
        let mut bearings = Bearings::default();
        for node in [self.system.ground()].iter().chain(&hosts) {
            if !bearings.admit(self.poses[node].axis, self.drawing[node].axis) {
                return false;
            }
        }
        if self.has_new_twins(&hosts) {
            return false;
        }
        if self.poses.len() > MOST_FOR_PAIRS {
            return true;
        }
        !self.has_new_incidence(&points, &hosts) && !self.has_new_likeness(&points, &mut bearings)
    }

    /// Two lines or planes are one in the candidate, and are drawn apart.
    fn has_new_twins(&self, hosts: &[Node]) -> bool {
        let mut firsts = FxHashMap::default();
        hosts.iter().any(|&host| {
            let bearing = bearing(self.poses[host].axis);
            let place = (self.system.kind(host), bearing, self.offset(host, self.poses[host].anchor, bearing));
            self.drawn_distance(*firsts.entry(place).or_insert(host), host) > self.tolerance
        })
    }

    /// A point is on a line or plane in the candidate, and is drawn off it.
    fn has_new_incidence(&self, points: &[Node], hosts: &[Node]) -> bool {
        let is_new = |point: Node, host: Node| {
            let Pose { anchor, axis, .. } = self.poses[host];
            self.offset(host, self.poses[point].anchor - anchor, axis) == Vector::ZERO
                && self.drawn_distance(host, point) > self.tolerance
        };
        points.iter().any(|&point| hosts.iter().any(|&host| is_new(point, host)))
    }

    /// Two spans between points are equal or parallel in the candidate, and are not drawn so.
    fn has_new_likeness(&self, points: &[Node], bearings: &mut Bearings) -> bool {
        let mut drawn_lengths = FxHashMap::default();
        for (index, a) in points.iter().enumerate() {
            for b in &points[..index] {
                let span = self.poses[a].anchor - self.poses[b].anchor;
                let drawn = self.drawing[a].anchor - self.drawing[b].anchor;
                let first_length = *drawn_lengths.entry(span.squared()).or_insert(drawn.length());
                if (first_length - drawn.length()).abs() > self.tolerance {
                    return true;
                }
                if drawn.length() > SHORTEST_BEARING * self.tolerance && !bearings.admit(span, drawn.unit()) {
                    return true;
                }
            }
        }
        false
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

impl Placement<'_> {
    /// In space, right angles can force directions to be parallel in more than one way. The drawing must have those
    /// that the candidate has, to the last digits.
    pub(super) fn has_drawn_directions(&self) -> bool {
        if !self.classes.has_right_angles() {
            return true;
        }
        let mut firsts = FxHashMap::default();
        let hosts = self.system.objects().filter(|&node| self.system.kind(node).has_axis());
        hosts.chain([self.system.ground()]).all(|node| {
            let first = *firsts.entry(bearing(self.poses[node].axis)).or_insert(node);
            self.classes.class(first) == self.classes.class(node)
                || self.drawing[first].axis.cross(self.drawing[node].axis).length() < ROUNDING
        })
    }

    /// Whether, in the drawing, the object is held by independent equations to those that are `present`.
    pub(super) fn is_regular_as_drawn(&self, node: Node, is_present: impl Fn(Node) -> bool) -> bool {
        let relations = &self.system.relations;
        let (jacobian, firsts) = self.drawn_rows.get_or_init(|| {
            let part = Part::new(self.system, relations, self.drawing, extent(self.drawing), self.watch);
            let mut firsts = vec![0];
            for relation in relations {
                firsts.push(firsts[firsts.len() - 1] + relation.equations(self.system) as u32);
            }
            (part.system.jacobian(&part.drawn), firsts)
        });
        let own = self.relations_on[node].iter().map(|&index| index as usize);
        let holding = own.filter(|&index| relations[index].operands().iter().all(|&other| is_present(other)));
        let rows: SmallVec<[u32; 4]> = holding.flat_map(|index| firsts[index]..firsts[index + 1]).collect();
        jacobian.independent_on(node.index(), &rows, MARGIN)
    }
}
