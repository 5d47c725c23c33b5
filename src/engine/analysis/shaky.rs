//! The objects that give a little within their cluster, and which way.

use super::moving::Sets;
use crate::engine::equations::{Node, System, is_within};
use crate::engine::solve::{Flexes, Still};
use crate::model::geometry::Pose;
use crate::model::sketch::ObjectId;
use crate::numeric::Vec3;
use crate::numeric::Watch;

/// As a share of the fastest. A slower object's arrow would be all head.
pub(super) const SLOWEST_SHOWN: f64 = 0.03;

/// The clusters that hold only beyond the first order, taken apart.
#[derive(Default)]
pub struct InfinitesimalFlex {
    /// The largest infinitesimally rigid piece of each, or the one with the ground.
    rigid: Vec<Node>,
    pub loose: Vec<Node>,
}

impl InfinitesimalFlex {
    pub fn new(system: &System, poses: &[Pose<f64>], real: &Sets, first_order: &Sets) -> Self {
        // Among equals the widest is taken, which the order of the file has no say in.
        let rank = |piece: &&Vec<Node>| {
            let (low, high) = Vec3::bounds(piece.iter().map(|node| poses[node].anchor)).unwrap_or_default();
            let middle = Vec3::mean(piece.iter().map(|node| poses[node].anchor)).unwrap_or_default();
            (piece.contains(&system.ground()), piece.len(), (high - low).length(), (-middle).array())
        };
        let mut found = Self::default();
        for cluster in real.iter().filter(|cluster| !first_order.iter().any(|rigid| is_within(cluster, rigid))) {
            let pieces = first_order.iter().filter(|rigid| is_within(rigid, cluster));
            let rigid = pieces.reduce(|a, b| if rank(&b) > rank(&a) { b } else { a }).map_or(&[][..], |rigid| rigid);
            found.rigid.extend(rigid);
            found
                .loose
                .extend(cluster.iter().filter(|&&node| node != system.ground() && rigid.binary_search(&node).is_err()));
        }
        found.loose.sort_unstable();
        found.loose.dedup();
        found
    }

    pub fn arrows(&self, system: &System, poses: &[Pose<f64>], watch: &Watch) -> Vec<(ObjectId, Vec3)> {
        if self.loose.is_empty() {
            return Vec::new();
        }
        let mut flexes = Flexes::new(system, poses, Still(&self.rigid), watch);
        flexes.push_at_random(&self.loose, 1);
        let velocities = if flexes.count() > 0 { flexes.velocities(0) } else { return Vec::new() };
        let places = self.loose.iter().filter(|&&node| !system.kind(node).has_axis());
        places
            .map(|node| (system.id(*node), velocities[node]))
            .filter(|arrow| arrow.1.length() > SLOWEST_SHOWN)
            .collect()
    }
}
