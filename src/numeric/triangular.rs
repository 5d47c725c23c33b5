//! The block triangular form of a sparse matrix (Dulmage and Mendelsohn).
//!
//! Each row is matched to a column that it can be solved for. A block of columns then depends on the other blocks in
//! its rows, and blocks that depend on each other in a circle must be solved together.

use super::SparseRows;
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use smallvec::SmallVec;

/// A row is not solved for a column whose entry is below this share of its largest.
const WEAK: f64 = 1e-9;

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
