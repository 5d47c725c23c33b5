//! The symbolic factor: the order of the columns, and where the factor has entries. It depends only on which blocks
//! each row touches, so it serves again when the values change.

use super::order::{UNUSED, block_supernodes, ordered_graph};
use crate::numeric::sparse::Structure;
use crate::numeric::{Field, SparseRows, Watch};
use std::ops::Range;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// Solving and checking one component take about so many kinds of matrix.
const MOST_KEPT: usize = 24;

/// Consecutive columns with one pattern below them, stored as a dense panel, row by row.
pub(super) struct Supernode {
    pub columns: Range<usize>,
    /// In [`Symbolic::indices`]: the panel's rows, its own columns first.
    pub rows: Range<usize>,
    pub panel: usize,
}

impl Supernode {
    pub fn multiplications(&self) -> u64 {
        let [width, below] = [self.columns.len(), self.rows.len() - self.columns.len()].map(|count| count as u64);
        width.pow(3) / 6 + width * below * (width + below) / 2
    }

    pub fn size(&self) -> usize {
        self.columns.len() * self.rows.len()
    }
}

/// A block, and where its columns are in the order of elimination.
#[derive(Clone, Copy)]
pub(super) struct Placed {
    pub block: u32,
    pub first_column: u32,
    pub width: u8,
}

/// The default has no columns, and stands in for a factor that was refused.
#[derive(Default)]
pub struct Symbolic {
    /// Each block's first column in elimination order; `UNUSED` for a block that no row touches.
    pub(super) first_column: Vec<u32>,
    pub(super) widths: Vec<u8>,
    /// The blocks that a row touches.
    pub(super) order: Vec<Placed>,
    pub(super) supernodes: Vec<Supernode>,
    pub(super) supernode_of: Vec<u32>,
    pub(super) indices: Vec<u32>,
    /// That one factorisation takes.
    pub(super) multiplications: u64,
}

impl Placed {
    pub fn columns(self) -> Range<usize> {
        self.first_column as usize..self.first_column as usize + usize::from(self.width)
    }
}

impl Symbolic {
    /// `None` if a factorisation would take over `most_work` multiplications.
    pub fn within<F: Field>(rows: &SparseRows<F>, most_work: u64, watch: &Watch) -> Option<Arc<Self>> {
        let (order, later) = ordered_graph(rows, most_work, watch)?;
        let mut all =
            Self { first_column: vec![UNUSED; rows.widths.len()], widths: rows.widths.clone(), ..Self::default() };
        let mut offsets = vec![0];
        for &block in &order {
            let start = offsets[offsets.len() - 1];
            all.first_column[block] = start;
            all.order.push(Placed { block: block as u32, first_column: start, width: rows.widths[block] });
            offsets.push(start + u32::from(rows.widths[block]));
        }
        for (run, below) in block_supernodes(&later) {
            let columns = offsets[run.start] as usize..offsets[run.end] as usize;
            let start = all.indices.len();
            all.indices.extend(offsets[run.start]..offsets[run.end]);
            all.indices.extend(below.iter().flat_map(|&row| offsets[row as usize]..offsets[row as usize + 1]));
            all.supernode_of.resize(columns.end, all.supernodes.len() as u32);
            all.supernodes.push(Supernode { columns, rows: start..all.indices.len(), panel: all.size() });
        }
        all.multiplications = all.supernodes.iter().map(Supernode::multiplications).sum();
        (all.multiplications <= most_work).then(|| Arc::new(all))
    }

    /// The entries of the factor.
    pub(super) fn size(&self) -> usize {
        self.supernodes.last().map_or(0, |last| last.panel + last.size())
    }

    /// Where (row, column) is stored, and the distance to the row below it.
    #[inline(always)]
    pub(super) fn slot(&self, row: usize, column: usize) -> (usize, usize) {
        let node = &self.supernodes[self.supernode_of[column] as usize];
        let place = if row < node.columns.end {
            row - node.columns.start
        } else {
            self.indices[node.rows.clone()].partition_point(|&index| (index as usize) < row)
        };
        (node.panel + place * node.columns.len() + column - node.columns.start, node.columns.len())
    }
}

/// The symbolic factors of one set of equations, each found the first time that its matrix is factorised.
#[derive(Clone, Default)]
pub struct SymbolicFactors(Arc<Mutex<Kept>>);

#[derive(Default)]
struct Kept {
    /// The one used last comes last.
    factors: Vec<(Structure, Arc<Symbolic>)>,
    made: usize,
}

impl SymbolicFactors {
    fn kept(&self) -> MutexGuard<'_, Kept> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// As [`Symbolic::within`].
    pub fn within<F: Field>(&self, rows: &SparseRows<F>, most_work: u64, watch: &Watch) -> Option<Arc<Symbolic>> {
        let structure = rows.structure();
        let known = self.kept().factors.extract_if(.., |(known, _)| *known == structure).next();
        let is_new = known.is_none();
        let symbolic = known.map(|known| known.1).or_else(|| Symbolic::within(rows, most_work, watch))?;
        let mut kept = self.kept();
        kept.made += usize::from(is_new);
        kept.factors.push((structure, symbolic.clone()));
        if kept.factors.len() > MOST_KEPT {
            kept.factors.remove(0);
        }
        (symbolic.multiplications <= most_work).then_some(symbolic)
    }

    /// How many have had to be worked out.
    pub fn made(&self) -> usize {
        self.kept().made
    }
}
