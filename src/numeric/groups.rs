//! Disjoint sets, and short lists.

use smallvec::{Array, SmallVec};

/// Several times as fast as `vec!`, which clones each.
pub fn empty_lists<A: Array>(count: usize) -> Vec<SmallVec<A>> {
    (0..count).map(|_| SmallVec::new()).collect()
}

pub struct UnionFind(Vec<u32>);

impl UnionFind {
    pub fn new(count: usize) -> Self {
        Self((0..count as u32).collect())
    }

    /// The lowest member of `item`'s set.
    pub fn find(&mut self, mut item: usize) -> usize {
        while self.0[item] as usize != item {
            self.0[item] = self.0[self.0[item] as usize];
            item = self.0[item] as usize;
        }
        item
    }

    /// Whether the two were apart.
    pub fn join(&mut self, a: usize, b: usize) -> bool {
        let a = self.find(a);
        let b = self.find(b);
        self.0[a.max(b)] = a.min(b) as u32;
        a != b
    }

    /// Sorts `items` into groups by the set of each one's key, in order of first appearance.
    pub fn group<T>(&mut self, items: impl IntoIterator<Item = (usize, T)>) -> Vec<Vec<T>> {
        let mut slots = vec![usize::MAX; self.0.len()];
        let mut groups: Vec<Vec<T>> = Vec::new();
        for (key, item) in items {
            let slot = &mut slots[self.find(key)];
            if *slot == usize::MAX {
                *slot = groups.len();
                groups.push(Vec::new());
            }
            groups[*slot].push(item);
        }
        groups
    }
}
