//! Exact rank and kernels: peel, contract the rigid bodies, and reduce and factorise what is left.

use super::sparse::scattered;
use super::{Bodies, Displacements, Echelon, Elimination, Factorable, Field, Fp, Kernels, Ldl, Ring, SparseRows};

impl Elimination<'_, Fp> {
    fn random(&mut self) -> Fp {
        Fp::random(&mut self.rng)
    }

    /// `surplus` is the redundancy that has been taken out of the rows already.
    fn by_peeling(&mut self, rows: &SparseRows<Fp>, surplus: usize) -> Kernels<Fp> {
        // The smaller matrices below always give a flex.
        let flex_below_rank = std::mem::replace(&mut self.flex_below_rank, usize::MAX);
        let peeling = rows.peel(Fp::ONE);
        let core = rows.select(&peeling.core);
        let grown = self
            .displacements
            .take()
            .filter(|_| core.count() > 0)
            .and_then(|displacements| Some((Bodies::grow(&core, displacements, Fp::ONE)?, displacements)));
        let Kernels { rank, mut flex, stresses } = match grown {
            Some((bodies, displacements)) => self.by_bodies(&core, &bodies, displacements),
            None => self.by_reduction(&core, |own, rest| own.by_factorising(rest, surplus)),
        };
        let rank = rank + rows.count() - core.count();
        for (block, peeled) in peeling.steps.iter().rev().take_while(|_| rank < flex_below_rank) {
            flex[*block] = [Fp::ZERO; 4];
            let mut echelon = Echelon::new(rows.widths[*block] as usize);
            for row in peeled.iter().map(|&row| row as usize) {
                echelon.insert(Echelon::row(&rows.on_block(row, *block), -rows.row_times(row, &flex)));
            }
            flex[*block].copy_from_slice(&echelon.solution(|| self.random())[..4]);
        }
        let stresses = stresses.iter().map(|stress| scattered(stress, &peeling.core, rows.count())).collect();
        Kernels { rank, flex, stresses }
    }

    fn by_bodies(&mut self, rows: &SparseRows<Fp>, bodies: &Bodies, displacements: &Displacements<Fp>) -> Kernels<Fp> {
        let contracted = bodies.contract(rows, |_, block| (displacements.of_block)(block));
        let inner = self.by_peeling(&contracted, bodies.surplus.len());
        let in_whole = |stress: &Vec<Fp>| {
            let mut stress = scattered(stress, &bodies.open, rows.count());
            for &row in &bodies.surplus {
                stress[row] = self.random();
            }
            bodies.bear(rows, &mut stress);
            stress
        };
        Kernels {
            rank: inner.rank + rows.count() - bodies.open.len() - bodies.surplus.len(),
            stresses: inner.stresses.iter().map(in_whole).collect(),
            flex: bodies.spread(inner.flex, displacements),
        }
    }

    fn by_factorising(&mut self, rows: &SparseRows<Fp>, surplus: usize) -> Kernels<Fp> {
        if rows.count() == 0 {
            return Kernels {
                rank: 0,
                flex: rows.random_vector(&mut self.rng),
                stresses: vec![Vec::new(); self.stresses.min(surplus)],
            };
        }
        let mut ldl = Ldl::for_pattern(rows, self.watch);
        // Random weights give JᵀWJ the rank of J, which JᵀJ need not have modulo a prime.
        let weights: Vec<Fp> = (0..rows.count()).map(|_| self.random()).collect();
        ldl.factor(rows, |row| weights[row], |_, _| Fp::ZERO);
        let rank = ldl.pivots().iter().filter(|&&pivot| pivot != Fp::ZERO).count().min(rows.count());

        let mut flex = rows.random_vector(&mut self.rng);
        for entry in (0..rows.count()).flat_map(|row| rows.row(row)) {
            flex[entry.block] = [Fp::ZERO; 4];
        }
        ldl.solve(&mut flex, || self.random());

        let wanted = self.stresses.min(surplus + rows.count() - rank);
        let stress = |_| {
            let load: Vec<Fp> = (0..rows.count()).map(|_| self.random()).collect();
            let mut response = rows.combine(load.iter().copied());
            ldl.solve(&mut response, || Fp::ZERO);
            (0..rows.count()).map(|row| load[row] - weights[row] * rows.row_times(row, &response)).collect()
        };
        let stresses = (0..wanted).map(stress).collect();
        Kernels { rank, flex, stresses }
    }
}

impl Factorable for Fp {
    fn kernels(request: &mut Elimination<Self>, rows: &SparseRows<Self>) -> Kernels<Self> {
        request.by_peeling(rows, 0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numeric::{Entry, Watch, seeded};

    #[test]
    fn kernels_agree_with_dense_elimination() {
        for seed in 0..150 {
            let mut rng = seeded(seed);
            let widths: Vec<u8> = (0..rng.usize(2..30)).map(|_| rng.u8(0..=4)).collect();
            let mut rows = SparseRows::new(widths.clone());
            for _ in 0..rng.usize(0..70) {
                let entry = |_| {
                    let block = rng.usize(..widths.len());
                    let live = |i| i < widths[block] as usize && rng.bool();
                    Entry { block, values: [0, 1, 2, 3].map(live).map(|on| if on { Fp::ONE } else { Fp::ZERO }) }
                };
                rows.push([0, 1, 2].map(entry));
            }
            let mut dense: Vec<Vec<Fp>> = (0..rows.count())
                .map(|row| (0..widths.len()).flat_map(|block| rows.on_block(row, block)).collect())
                .collect();
            let kernels = Elimination { stresses: 1, ..Elimination::new(&Watch::default()) }.kernels(&rows);
            assert_eq!(kernels.rank, crate::numeric::reduce_rows(&mut dense).len(), "seed {seed}");
            assert!((0..rows.count()).all(|row| rows.row_times(row, &kernels.flex) == Fp::ZERO));
            assert_eq!(kernels.stresses.len(), usize::from(kernels.rank < rows.count()));
            for stress in kernels.stresses {
                assert!(stress.iter().any(|&value| value != Fp::ZERO));
                assert!(rows.combine(stress).iter().all(|sum| *sum == [Fp::ZERO; 4]));
            }
        }
    }
}
