//! Redundant and global rigidity of a graph of bars, at random points modulo the prime.
//!
//! By Connelly, and Gortler, Healy and Thurston, a generic framework of n points, with n at least d + 2, is globally
//! rigid exactly when it has a self-stress whose matrix has rank n − d − 1. A random one has the highest rank of any.

use crate::model::geometry::Dimension;
use crate::numeric::{Elimination, Entry, Field, Fp, Ring, SparseRows, Stream, Watch};

/// Points by their indices.
pub struct Graph {
    pub dimension: Dimension,
    pub points: usize,
    pub bars: Vec<[usize; 2]>,
}

pub struct Stressed {
    pub is_rigid: bool,
    /// The indices of the bars that no self-stress loads.
    pub essential: Vec<usize>,
    pub stress_rank: usize,
}

fn scalar(block: usize, value: Fp) -> Entry<Fp> {
    Entry { block, values: [value, Fp::ZERO, Fp::ZERO, Fp::ZERO] }
}

/// How many bars the points need to be rigid: 2n − 3 or 3n − 6, and for a few points one for every pair.
pub fn bars_needed(dimension: Dimension, points: usize) -> usize {
    let count = dimension.coordinates();
    if points <= count { points * points.saturating_sub(1) / 2 } else { count * points - dimension.displacements() }
}

impl Graph {
    /// The rank of the stress matrix of a globally rigid framework.
    pub fn highest_stress_rank(&self) -> usize {
        self.points.saturating_sub(self.dimension.coordinates() + 1)
    }

    fn rigidity_matrix(&self) -> SparseRows<Fp> {
        let count = self.dimension.coordinates();
        let mut rng = Stream::Witness.rng();
        let mut place = |_| std::array::from_fn(|axis| if axis < count { Fp::random(&mut rng) } else { Fp::ZERO });
        let places: Vec<[Fp; 4]> = (0..self.points).map(&mut place).collect();
        let away = |block: usize, other: usize| Entry {
            block,
            values: std::array::from_fn(|axis| places[block][axis] - places[other][axis]),
        };
        let mut rows = SparseRows::new(vec![count as u8; self.points]);
        for &[a, b] in &self.bars {
            rows.push([away(a, b), away(b, a)]);
        }
        rows
    }

    /// The rows and columns of any d + 1 points follow from the others, so the fullest are left out.
    fn stress_rank(&self, stress: &[Fp], watch: &Watch) -> usize {
        let mut loads: Vec<Vec<(usize, Fp)>> = vec![Vec::new(); self.points];
        for (&[a, b], &force) in self.bars.iter().zip(stress).filter(|(_, force)| **force != Fp::ZERO) {
            loads[a].push((b, force));
            loads[b].push((a, force));
        }
        let mut kept: Vec<usize> = (0..self.points).collect();
        kept.sort_by_key(|&point| loads[point].len());
        kept.truncate(self.highest_stress_rank());
        let mut widths = vec![0; self.points];
        for &point in &kept {
            widths[point] = 1;
        }
        let mut rows = SparseRows::new(widths);
        for &point in &kept {
            let total = loads[point].iter().fold(Fp::ZERO, |sum, &(_, force)| sum + force);
            rows.push(loads[point].iter().map(|&(other, force)| scalar(other, -force)).chain([scalar(point, total)]));
        }
        // The stress was drawn from the usual stream, so this takes another.
        Elimination { rng: Stream::Load.rng(), ..Elimination::new(watch) }.kernels(&rows).rank
    }

    pub fn stressed(&self, watch: &Watch) -> Stressed {
        let mut kernels = Elimination { stresses: 1, ..Elimination::new(watch) }.kernels(&self.rigidity_matrix());
        let stress = kernels.stresses.pop().unwrap_or_else(|| vec![Fp::ZERO; self.bars.len()]);
        Stressed {
            is_rigid: kernels.rank == bars_needed(self.dimension, self.points),
            essential: (0..self.bars.len()).filter(|&bar| stress[bar] == Fp::ZERO).collect(),
            stress_rank: self.stress_rank(&stress, watch),
        }
    }
}
