//! The clusters found so far, and which of them hold an object.

use super::flex::Motion;
use crate::engine::equations::Node;
use smallvec::SmallVec;

pub struct Cluster<F> {
    /// Sorted.
    pub members: Vec<Node>,
    pub motion: Motion<F>,
}

pub struct Found<F> {
    pub clusters: Vec<Cluster<F>>,
    clusters_of: Vec<SmallVec<[u32; 4]>>,
}

impl<F> Cluster<F> {
    pub fn holds(&self, node: Node) -> bool {
        self.members.binary_search(&node).is_ok()
    }
}

impl<F> Found<F> {
    pub fn new(nodes: usize) -> Self {
        Self { clusters: Vec::new(), clusters_of: vec![SmallVec::new(); nodes] }
    }

    /// The clusters that hold all of the objects.
    pub fn holding(&self, objects: &[Node]) -> impl Iterator<Item = &Cluster<F>> {
        let fewest = objects.iter().map(|node| &self.clusters_of[node]).min_by_key(|clusters| clusters.len());
        let candidates = fewest.into_iter().flatten().map(|&index| &self.clusters[index as usize]);
        candidates.filter(move |cluster| objects.iter().all(|&node| cluster.holds(node)))
    }

    pub fn covers(&self, objects: &[Node]) -> bool {
        self.holding(objects).next().is_some()
    }

    pub fn record(&mut self, cluster: Cluster<F>) {
        for node in &cluster.members {
            self.clusters_of[node].push(self.clusters.len() as u32);
        }
        self.clusters.push(cluster);
    }
}
