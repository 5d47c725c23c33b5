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
pub struct Trembling {
    /// The largest firm piece of each, or the one with the ground.
    firm: Vec<Node>,
    pub loose: Vec<Node>,
}

impl Trembling {
    pub fn add(&mut self, system: &System, real: &Sets, first_order: &Sets) {
        for cluster in real.iter().filter(|cluster| !first_order.iter().any(|firm| is_within(cluster, firm))) {
            let pieces = first_order.iter().filter(|firm| is_within(firm, cluster));
            let firm = pieces
                .rev()
                .max_by_key(|firm| (firm.contains(&system.ground()), firm.len()))
                .map_or(&[][..], |firm| firm);
            self.firm.extend(firm);
            self.loose.extend(cluster.iter().filter(|node| firm.binary_search(node).is_err()));
        }
    }

    pub fn arrows(&self, system: &System, poses: &[Pose<f64>], watch: &Watch) -> Vec<(ObjectId, Vec3)> {
        if self.loose.is_empty() {
            return Vec::new();
        }
        let mut flexes = Flexes::new(system, poses, Still(&self.firm), watch);
        flexes.push_at_random(&self.loose, 1);
        let velocities = if flexes.count() > 0 { flexes.velocities(0) } else { return Vec::new() };
        let places = self.loose.iter().filter(|&&node| !system.kind(node).has_axis());
        places
            .map(|node| (system.id(*node), velocities[node]))
            .filter(|arrow| arrow.1.length() > SLOWEST_SHOWN)
            .collect()
    }
}
