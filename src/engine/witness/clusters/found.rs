//! The clusters found so far, and which of them hold an object.

use super::flex::Motion;
use crate::engine::equations::Node;
use crate::numeric::empty_lists;
use smallvec::SmallVec;

pub struct Cluster<F> {
    /// Sorted.
    pub members: Vec<Node>,
    pub motion: Motion<F>,
}

pub struct Found<F> {
    pub clusters: Vec<Cluster<F>>,
    /// By node.
    pub clusters_of: Vec<SmallVec<[usize; 4]>>,
}

impl<F> Found<F> {
    pub fn new(nodes: usize) -> Self {
        Self { clusters: Vec::new(), clusters_of: empty_lists(nodes) }
    }

    pub fn holds(&self, cluster: usize, node: Node) -> bool {
        match &self.clusters_of[node] {
            many if many.spilled() => self.clusters[cluster].members.binary_search(&node).is_ok(),
            few => few.contains(&cluster),
        }
    }

    pub fn size(&self, cluster: usize) -> usize {
        self.clusters[cluster].members.len()
    }

    /// The clusters that hold all of the objects.
    pub fn holding(&self, objects: &[Node]) -> impl Iterator<Item = usize> {
        let fewest = objects.iter().map(|node| &self.clusters_of[node]).min_by_key(|clusters| clusters.len());
        fewest.into_iter().flatten().copied().filter(|&cluster| objects.iter().all(|&node| self.holds(cluster, node)))
    }

    pub fn covers(&self, objects: &[Node]) -> bool {
        self.holding(objects).next().is_some()
    }

    pub fn record(&mut self, cluster: Cluster<F>) {
        for node in &cluster.members {
            self.clusters_of[node].push(self.clusters.len());
        }
        self.clusters.push(cluster);
    }
}
