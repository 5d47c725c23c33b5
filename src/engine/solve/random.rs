//! Random moves of a drawing, which depend neither on the order of its file nor on which way up it is drawn.

use super::Part;
use super::proportions::NEGLIGIBLE;
use crate::engine::equations::Node;
use crate::model::geometry::displacement::{Displacement, Placed};
use crate::model::geometry::{Freedom, ObjectKind, Pose};
use crate::model::law::Link;
use crate::numeric::{Field, Vec3, seeded};

impl Part {
    /// For each freedom, the amount that moves its object by about the distance to its nearest neighbour.
    pub fn local_sizes(&self, poses: &[Pose<f64>]) -> Vec<[f64; 4]> {
        let mut nearest = vec![f64::INFINITY; poses.len()];
        let mut farthest = vec![1.0; poses.len()];
        let pairs = self
            .system
            .relations
            .iter()
            .filter(|relation| !relation.law.is_angular() && relation.law.link() != Link::Ground);
        for pair in pairs.map(|relation| &relation.operands()[..2]).chain(self.segments.iter().map(|pair| &pair[..])) {
            let length = (poses[pair[0]].anchor - poses[pair[1]].anchor).length();
            for id in pair {
                farthest[id] = length.max(farthest[id]);
                if length > NEGLIGIBLE && !self.system.kind(pair[1]).has_axis() {
                    nearest[id] = length.min(nearest[id]);
                }
            }
        }
        let sizes = |(index, pose): (usize, &Pose<f64>)| {
            let chart = self.system.chart(Node::at(index), poses);
            std::array::from_fn(|freedom| match chart.freedom(freedom) {
                Freedom::Shift if nearest[index].is_finite() => nearest[index],
                Freedom::Shift => 1.0,
                Freedom::Turn => farthest[index].recip(),
                Freedom::Radius => pose.radius,
            })
        };
        poses.iter().enumerate().map(sizes).collect()
    }

    fn random_pose(&self, node: Node, draw: u64) -> Pose<f64> {
        Pose::random(self.system.kind(node), self.system.dimension, &mut seeded(self.system.seed(node) ^ draw))
    }

    /// A random displacement that follows the drawing's: the one that lays random places of its objects over theirs.
    fn random_frame(&self, draw: u64) -> Displacement {
        let placed = |anchor: Vec3| Placed { kind: ObjectKind::Point, pose: Pose { anchor, ..Pose::ZERO } };
        let from = Vec::from_iter(self.system.objects().map(|node| placed(self.random_pose(node, draw).anchor)));
        let to = Vec::from_iter(self.system.objects().map(|node| placed(self.drawn[node].anchor)));
        Displacement::fit(&from, &to, self.system.dimension)
    }

    /// Every object moved at random by about `amplitude` times its local size.
    pub fn perturbed(&self, poses: &[Pose<f64>], amplitude: f64, rng: &mut fastrand::Rng) -> Vec<Pose<f64>> {
        let (frame, draw) = (self.random_frame(rng.u64(..)), rng.u64(..));
        let perturbation = |(index, sizes): (usize, [f64; 4])| {
            let node = Node::at(index);
            let chart = self.system.chart(node, poses);
            let mut rng = seeded(self.system.seed(node) ^ draw);
            let mut change = chart.velocity(&sizes.map(|size| amplitude * size * f64::random(&mut rng)));
            // The chart of a line or a plane turns with it already.
            if !self.system.kind(node).has_axis() {
                change.anchor = frame.of_vector(change.anchor);
            }
            poses[node].advanced(&change, 1.0)
        };
        self.local_sizes(poses).into_iter().enumerate().map(perturbation).collect()
    }

    /// Every object that is not pinned, at random within `reach`.
    pub(super) fn scattered(&self, reach: f64, rng: &mut fastrand::Rng) -> Vec<Pose<f64>> {
        let (frame, draw) = (self.random_frame(rng.u64(..)), rng.u64(..));
        let mut poses = self.drawn.clone();
        for node in self.system.objects() {
            let Pose { anchor, axis, radius } = self.random_pose(node, draw);
            let is_free = self.system.kind(node) == ObjectKind::FreeCircle;
            let radius = if is_free { radius.abs() * reach } else { poses[node].radius };
            poses[node] = Pose { anchor: frame.of_vector(anchor) * reach, axis: frame.of_vector(axis).unit(), radius };
        }
        self.restore_pinned(&mut poses);
        poses
    }
}
