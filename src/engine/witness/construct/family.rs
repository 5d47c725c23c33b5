//! Whether a candidate is in the drawing's family: whatever holds in a typical member holds in the drawing too.
//!
//! So a coincidence in the candidate that the drawing lacks, such as two parallel lines or two planes in one, shows
//! that a choice went into a degenerate family. Finding none proves nothing: it only picks a candidate that the
//! numeric witness is likely to agree with. The proofs are at the end.

use super::Placement;
use crate::engine::equations::Node;
use crate::engine::solve::{Part, extent};
use crate::model::geometry::{ObjectKind, Pose};
use crate::numeric::{Field, Fp, MARGIN, Ring, Vec3, Vector};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

/// The sine below which drawn directions are the same. A double root is only solved to about this.
const SINE: f64 = 1e-4;
/// What solving can leave of a coordinate's last digits, as a share of it.
const ROUNDING: f64 = 1e-12;
/// Keeps the tolerance above zero for a drawing that is all at the origin.
const LEAST_TOLERANCE: f64 = 1e-30;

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

impl Placement<'_> {
    /// Coincident points have been ruled out already.
    pub(super) fn looks_typical(&self) -> bool {
        let (hosts, points): (Vec<Node>, Vec<Node>) =
            self.system.objects().partition(|&node| self.system.kind(node).has_axis());
        let has_no_radius = |&node: &Node| self.system.kind(node).is_circle() && self.poses[node].radius == Fp::ZERO;
        if points.iter().any(has_no_radius) {
            return false;
        }
        let mut drawn_as = FxHashMap::default();
        let is_drawn_alike = |node: &Node| {
            let drawn = self.drawing[node].axis;
            drawn_as.entry(bearing(self.poses[node].axis)).or_insert(drawn).cross(drawn).length() < SINE
        };
        [self.system.ground()].iter().chain(&hosts).all(is_drawn_alike) && !self.has_new_twins(&hosts)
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
