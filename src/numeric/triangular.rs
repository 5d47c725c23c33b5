//! The block triangular form of a sparse matrix (Dulmage and Mendelsohn).
//!
//! Each row is matched to a column that it can be solved for. A block of columns then depends on the other blocks in
//! its rows, and blocks that depend on each other in a circle must be solved together.

use super::{Field, SparseRows};
use nalgebra::DMatrix;
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use smallvec::SmallVec;

/// A row is not solved for a column whose entry is below this share of its largest.
const WEAK: f64 = 1e-9;
/// A group is tested as a dense matrix, at a cubic cost. One with more blocks is left to the sparse factorisation.
const MOST_IN_GROUP: usize = 8;

/// The columns that a row can be solved for, the strongest first. Column j of block b is 4b + j.
fn columns_of(rows: &SparseRows<f64>, row: usize) -> SmallVec<[usize; 8]> {
    let sizes = rows.row(row).iter().flat_map(|entry| (4 * entry.block..).zip(entry.values.map(f64::abs)));
    let mut sizes: SmallVec<[(usize, f64); 16]> = sizes.filter(|&(_, size)| size > 0.0).collect();
    sizes.sort_by(|a, b| b.1.total_cmp(&a.1));
    sizes.iter().take_while(|(_, size)| *size > WEAK * sizes[0].1).map(|&(column, _)| column).collect()
}

/// For each column, its row in a maximum matching.
fn matching(rows: &SparseRows<f64>) -> Vec<Option<usize>> {
    let columns: Vec<_> = (0..rows.count()).map(|row| columns_of(rows, row)).collect();
    let mut row_of = vec![None; 4 * rows.widths.len()];
    // A search that fails leaves its marks, since no later one can succeed through those columns.
    let mut is_seen = vec![false; row_of.len()];
    // Breadth first. Each column comes with the row that wants it, and the place where that row is now.
    let mut queue: Vec<(usize, usize, Option<usize>)> = Vec::new();
    for start in 0..rows.count() {
        queue.clear();
        let (mut row, mut held_at) = (start, None);
        let end = loop {
            for &column in &columns[row] {
                if !std::mem::replace(&mut is_seen[column], true) {
                    queue.push((column, row, held_at));
                }
            }
            let next = held_at.map_or(0, |place| place + 1);
            match queue.get(next).map(|&(column, ..)| row_of[column]) {
                Some(Some(holder)) => (row, held_at) = (holder, Some(next)),
                Some(None) => break Some(next),
                None => break None,
            }
        };
        for place in std::iter::successors(end, |&place| queue[place].2) {
            row_of[queue[place].0] = Some(queue[place].1);
        }
        for &(column, ..) in queue.iter().filter(|_| end.is_some()) {
            is_seen[column] = false;
        }
    }
    row_of
}

/// The blocks of columns in groups, each after all that it depends on.
pub fn triangular_order(rows: &SparseRows<f64>) -> Vec<Vec<usize>> {
    let mut graph = DiGraph::<(), ()>::new();
    for _ in &rows.widths {
        graph.add_node(());
    }
    for (column, row) in matching(rows).into_iter().enumerate() {
        for entry in row.iter().flat_map(|&row| rows.row(row)).filter(|entry| entry.block != column / 4) {
            graph.add_edge(NodeIndex::new(column / 4), NodeIndex::new(entry.block), ());
        }
    }
    kosaraju_scc(&graph).into_iter().map(|group| group.into_iter().map(NodeIndex::index).collect()).collect()
}

/// Whether these rows, on these blocks alone, have every singular value above `least`.
fn are_independent(rows: &SparseRows<f64>, own: &[u32], group: &[usize], least: f64) -> bool {
    let product = |a: usize, b: usize| -> f64 {
        let shared = rows.row(own[a] as usize).iter().filter(|entry| group.contains(&entry.block));
        shared.map(|entry| f64::dot(&entry.values, &rows.on_block(own[b] as usize, entry.block))).sum()
    };
    let shifted = |a, b| if a < b { 0.0 } else { product(a, b) - if a == b { least * least } else { 0.0 } };
    DMatrix::from_fn(own.len(), own.len(), shifted).cholesky().is_some()
}

/// Peels groups of blocks as [`SparseRows::peel`] does single ones, and gives the rows that are left. A group goes if
/// its rows are independent on it alone, with no singular value below `least`.
pub fn peel_groups(rows: &SparseRows<f64>, least: f64) -> Vec<usize> {
    let rows_of = rows.rows_of_blocks();
    let mut is_taken = vec![false; rows.count()];
    let mut own = Vec::new();
    for group in triangular_order(rows).iter().rev().filter(|group| group.len() <= MOST_IN_GROUP) {
        own.clear();
        own.extend(group.iter().flat_map(|&block| &rows_of[block]).filter(|&&row| !is_taken[row as usize]));
        own.sort_unstable();
        own.dedup();
        let columns = group.iter().map(|&block| usize::from(rows.widths[block])).sum();
        if (1..=columns).contains(&own.len()) && are_independent(rows, &own, group, least) {
            own.iter().for_each(|&row| is_taken[row as usize] = true);
        }
    }
    (0..rows.count()).filter(|&row| !is_taken[row]).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numeric::{Entry, seeded};
    use crate::testing::seeds;

    /// Groups of `size` blocks. Each has about as many rows as columns, which may also touch the blocks before it.
    fn layered(size: usize, rng: &mut fastrand::Rng) -> SparseRows<f64> {
        let mut rows = SparseRows::new(vec![2; 4 * size]);
        for first in (0..4).map(|group| group * size) {
            for _ in 0..2 * size + [0, 0, 0, 1][rng.usize(..4)] - [0, 0, 0, 1][rng.usize(..4)] {
                let blocks = (first..first + size).chain((first > 0).then(|| rng.usize(..first)));
                let mut value = || f64::from(rng.i8(-2..=2));
                rows.push(blocks.map(|block| Entry { block, values: [value(), value(), 0.0, 0.0] }));
            }
        }
        rows
    }

    fn redundancy(rows: &SparseRows<f64>) -> usize {
        let value =
            |row, column: usize| if row < rows.count() { rows.on_block(row, column / 2)[column % 2] } else { 0.0 };
        rows.count() - DMatrix::from_fn(rows.count() + 1, rows.columns(), value).rank(1e-10)
    }

    #[test]
    fn peeled_groups_take_no_dependency_with_them() {
        for size in [1, 2, 3, MOST_IN_GROUP, MOST_IN_GROUP + 1] {
            let (mut shrunk, mut dependent) = (0, 0);
            for seed in 0..40 * seeds() {
                let rows = layered(size, &mut seeded(seed));
                let left = rows.select(&peel_groups(&rows, 0.1));
                assert_eq!(redundancy(&left), redundancy(&rows), "size {size}, seed {seed}");
                shrunk += usize::from(left.count() < rows.count());
                dependent += usize::from(redundancy(&rows) > 0);
            }
            assert!(dependent > 5 && (shrunk > 5) == (size <= MOST_IN_GROUP), "size {size}: {shrunk}, {dependent}");
        }
    }

    #[test]
    fn a_group_stays_if_it_is_nearly_singular() {
        for (gap, left) in [(0.5, 0), (0.05, 2)] {
            let mut rows = SparseRows::new(vec![1, 1]);
            let entry = |block, value| Entry { block, values: [value, 0.0, 0.0, 0.0] };
            rows.push([entry(0, 1.0), entry(1, 1.0)]);
            rows.push([entry(0, 1.0), entry(1, 1.0 + gap)]);
            assert_eq!(peel_groups(&rows, 0.1).len(), left);
        }
    }
}
