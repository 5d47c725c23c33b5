//! The order of elimination, and the pattern that it leaves.

use crate::numeric::{Field, SparseRows, Watch, empty_lists};
use std::ops::Range;

pub const UNUSED: u32 = u32::MAX;
/// In blocks. Finding the exact size of a larger factor takes hundreds of megabytes.
const LARGE_PATTERN: usize = 50_000_000;

/// A block with more neighbours than this times the root of their number comes last, and is not weighed at every step.
const HUB: f64 = 2.0;

type Later = Vec<smallvec::SmallVec<[u32; 6]>>;

/// The blocks that rows touch, in minimum-degree order, and for each its later neighbours by position.
pub fn ordered_graph<F: Field>(rows: &SparseRows<F>, most_work: u64, watch: &Watch) -> Option<(Vec<usize>, Later)> {
    let mut compact = vec![UNUSED; rows.widths.len()];
    let mut blocks = Vec::new();
    let mut pairs = Vec::new();
    for row in (0..rows.count()).map(|row| rows.row(row)) {
        for (index, entry) in row.iter().enumerate() {
            if compact[entry.block] == UNUSED {
                compact[entry.block] = blocks.len() as u32;
                blocks.push(entry.block);
            }
            for other in &row[..index] {
                let (a, b) = (compact[entry.block], compact[other.block]);
                pairs.push(u64::from(a.max(b)) << 32 | u64::from(a.min(b)));
            }
        }
    }
    pairs.extend((0..blocks.len() as u64).map(|block| block << 32 | block));
    pairs.sort_unstable();
    pairs.dedup();
    let pairs = pairs.iter().map(|&pair| ((pair >> 32) as usize, pair as u32 as usize));
    let mut starts = vec![0; blocks.len() + 1];
    for (index, (column, _)) in pairs.clone().enumerate() {
        starts[column + 1] = index + 1;
    }
    let indices: Vec<usize> = pairs.clone().map(|(_, row)| row).collect();
    let natural = || ((0..blocks.len()).collect(), (0..blocks.len()).collect());
    let (order, position): (Vec<usize>, Vec<usize>) = match blocks.len() {
        0..=8 => natural(),
        count => match amd::order(count, &starts, &indices, &amd::Control { dense: HUB, ..Default::default() }) {
            // The pattern alone can be too large, so that is checked before the exact size is known.
            Ok((_, _, estimate)) if estimate.lnz > LARGE_PATTERN && estimate.n_mult_subs_ldl as u64 > most_work => {
                return None;
            }
            Ok((order, position, estimate)) => {
                if estimate.lnz > LARGE_PATTERN {
                    let narrowest = blocks.iter().map(|&block| u64::from(rows.widths[block])).min().unwrap_or(0);
                    watch.permits(estimate.lnz as u64 * narrowest.pow(2) * size_of::<F>() as u64).then_some(())?;
                }
                (order, position)
            }
            Err(_) => natural(),
        },
    };
    let mut later = empty_lists(blocks.len());
    for (a, b) in pairs.filter(|(a, b)| a != b).map(|(a, b)| (position[a], position[b])) {
        later[a.min(b)].push(a.max(b) as u32);
    }
    Some((order.into_iter().map(|index| blocks[index]).collect(), later))
}

/// Runs of positions that share a pattern, each with the positions below it.
pub fn block_supernodes(later: &[smallvec::SmallVec<[u32; 6]>]) -> Vec<(Range<usize>, Vec<u32>)> {
    let mut runs: Vec<(Range<usize>, Vec<u32>)> = Vec::new();
    let mut children: Vec<smallvec::SmallVec<[u32; 4]>> = empty_lists(later.len());
    let mut seen = vec![UNUSED; later.len()];
    let mut below = Vec::new();
    for position in 0..later.len() {
        below.clear();
        let inherited = children[position].iter().flat_map(|&child| &runs[child as usize].1[1..]);
        for &row in later[position].iter().chain(inherited) {
            if std::mem::replace(&mut seen[row as usize], position as u32) != position as u32 {
                below.push(row);
            }
        }
        match runs.last_mut() {
            Some((run, rows)) if rows.first() == Some(&(position as u32)) && rows.len() == below.len() + 1 => {
                run.end += 1;
                rows.remove(0);
            }
            _ => {
                below.sort_unstable();
                runs.push((position..position + 1, below.clone()));
            }
        }
        if let Some(&parent) = runs[runs.len() - 1].1.first() {
            children[parent as usize].push(runs.len() as u32 - 1);
        }
    }
    runs
}
