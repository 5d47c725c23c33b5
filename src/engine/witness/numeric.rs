//! A witness in wide floats: the drawing, perturbed out of whatever holds by chance, and brought back onto the incidences.
//!
//! It is in the drawing's family because it never leaves the drawing's neighbourhood. Objects that incidences tie
//! together are perturbed by a small share of their shortest length, so a tiny feature keeps its shape however large the
//! rest is. The many digits make so small a perturbation enough.

use super::refine::{Root, refine, unknowns};
use crate::engine::equations::{Node, Relation, System};
use crate::engine::solve::{Part, apart};
use crate::model::geometry::{ObjectKind, Pose};
use crate::model::law::Link;
use crate::numeric::{Field, Ring, Stream, Vector, Watch, Wide};

/// Shares of the shortest length. The second is for when the first loses the incidences.
const PERTURBATIONS: [f64; 2] = [1e-3, 1e-6];
/// An object with no incidence has no family to keep to. It moves by this share of a typical length, which leaves a
/// truss as well conditioned as it is drawn.
const FREE_PERTURBATION: f64 = 0.1;
/// In a part of size one, points nearer than this are at one place, and the gap between them is no feature.
const SAME_PLACE: f64 = 1e-13;

pub struct Configuration {
    pub poses: Vec<Pose<Wide>>,
    /// It is a simple root of every incidence, so no entry of its Jacobian is off by more than rounding.
    pub is_accurate: bool,
}

fn perturb(system: &System, node: Node, pose: &mut Pose<Wide>, amplitude: f64, rng: &mut fastrand::Rng) {
    for unknown in unknowns(system, node, pose) {
        *unknown = *unknown + Wide::given(amplitude * f64::random(rng));
    }
}

/// For each object, the shortest length that starts at it.
fn shortest_lengths(part: &Part, poses: &[Pose<f64>]) -> Vec<f64> {
    let mut shortest: Vec<f64> =
        poses.iter().map(|pose| if pose.radius > SAME_PLACE { pose.radius } else { f64::INFINITY }).collect();
    let mut spans = part.segments.clone();
    for relation in part.system.relations.iter().filter(|relation| relation.law.is_incidence()) {
        match relation.law.link() {
            Link::Lengths | Link::Between | Link::Strut => spans.extend(relation.operands().as_chunks().0),
            Link::Joint | Link::LiesIn | Link::StandsOff | Link::Touching => {}
            Link::Passing | Link::Gap | Link::Mirror | Link::Image | Link::Radii | Link::Axes | Link::Ground => {}
        }
    }
    for [from, to] in spans {
        let length = apart(poses, [from, to]);
        if length > SAME_PLACE {
            shortest[from] = length.min(shortest[from]);
        }
    }
    shortest
}

fn perturbed_and_refined(
    tied: &System,
    drawn: &[Pose<Wide>],
    feature: f64,
    rng: &mut fastrand::Rng,
    watch: &Watch,
) -> Configuration {
    let mut poses = Vec::new();
    for share in PERTURBATIONS {
        poses = drawn.to_vec();
        for node in tied.objects() {
            perturb(tied, node, &mut poses[node], share * feature, rng);
        }
        if let Some(root) = refine(tied, &mut poses, feature, watch) {
            return Configuration { poses, is_accurate: root == Root::Simple };
        }
    }
    Configuration { poses, is_accurate: false }
}

/// Typical poses for a connected part, at size one.
fn typical_part(part: &Part, rng: &mut fastrand::Rng) -> Configuration {
    let system = &part.system;
    let size = part.drawn.iter().map(|pose| pose.anchor.largest().max(pose.radius)).fold(1.0, f64::max);
    let drawn: Vec<Pose<f64>> = part.drawn.iter().map(|pose| pose.in_frame(Vector::ZERO, size)).collect();
    let shortest = shortest_lengths(part, &drawn);
    let mut poses: Vec<Pose<Wide>> = drawn.iter().map(|pose| pose.map(Wide::given)).collect();
    let mut is_accurate = true;
    let mut is_tied = vec![false; system.size()];
    for incidences in system.connected_parts(&system.incidences(), false) {
        let (tied, nodes) = system.restricted(&incidences);
        let feature = nodes.iter().map(|node| shortest[node]).fold(size.recip(), f64::min);
        let start: Vec<Pose<Wide>> = nodes.iter().map(|node| poses[node]).collect();
        let refined = perturbed_and_refined(&tied, &start, feature, rng, &part.watch);
        is_accurate &= refined.is_accurate;
        for (node, pose) in nodes.iter().zip(refined.poses) {
            poses[node] = pose;
            is_tied[node] = true;
        }
    }
    for node in system.objects().filter(|node| !is_tied[node]) {
        let amplitude = if system.kind(node).has_axis() { FREE_PERTURBATION } else { FREE_PERTURBATION / size };
        perturb(system, node, &mut poses[node], amplitude, rng);
        poses[node].normalise_axis();
    }
    Configuration { poses, is_accurate }
}

/// Poses for all of the system's objects that are typical of `relations`, whose incidences the drawing meets.
pub fn typical(
    system: &System,
    relations: &[Relation],
    drawing: &[Pose<f64>],
    seed: u64,
    watch: &Watch,
) -> Configuration {
    let mut is_accurate = true;
    let mut rng = Stream::Anchors.rng_for(seed);
    let coordinates = system.dimension.coordinates();
    let mut poses: Vec<Pose<Wide>> =
        system.kinds().map(|kind| Pose::random(kind, system.dimension, &mut rng)).collect();
    let size = crate::engine::solve::extent(drawing);
    for relations in system.connected_parts(relations, false) {
        let mut part = Part::new(system, &relations, drawing, size, watch);
        // Those that can be met are among the relations already.
        part.system.assumed.clear();
        // Parts stand to each other as generally as their objects do.
        let offset = Vector::random(coordinates, &mut rng);
        let scale = Wide::given(f64::random(&mut rng).abs());
        let own = typical_part(&part, &mut rng);
        is_accurate &= own.is_accurate;
        for (&node, pose) in part.ids.iter().zip(own.poses) {
            if system.kind(node) != ObjectKind::Ground {
                poses[node] =
                    Pose { anchor: pose.anchor * scale + offset, axis: pose.axis, radius: pose.radius * scale };
            }
        }
    }
    for (pose, kind) in poses.iter_mut().zip(system.kinds()) {
        pose.normalise_axis();
        pose.slide_anchor(kind, &mut rng);
    }
    Configuration { poses, is_accurate }
}
