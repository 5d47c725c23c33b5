//! The forces λ that balance a load, Jᵀλ = f, and the motion u that gives the rows their rates, J u = r.
//!
//! Both are the saddle-point system Jᵀλ = f, J u − Cλ = r, with a compliance C for each row. Where λ is not unique that
//! makes it the one of least energy. It is solved by the proximal method of multipliers: JᵀC⁻¹J is
//! damped and factorised once, and each pass corrects the residuals. The damping leaves a load's part along the null
//! space unbalanced, so a mechanism needs no case of its own. A long truss has singular values of 1e-7 and less, which
//! that product squares, so the residuals are kept in floats of 31 digits, as is the factor unless plain ones will do.

use super::normal::{Factor, Normal, narrowed, widened};
use super::{Double, Field, Ring, SparseRows, Stream, SymbolicFactors, Watch};

/// The singular values at which the null space may be cut off. A drawing's errors decide how small its zeros are.
const CUTS: [f64; 5] = [1e-11, 1e-9, 1e-7, 1e-5, 1e-3];
/// The one for a matrix whose rank is not known.
const USUAL_CUT: f64 = 1e-7;
/// No drawing is more accurate than this, so a smaller share of a load is none.
const LEAST_NOISE: f64 = 1e-9;
/// A load is carried if its cosine with every flex is below this, which allows for a load that is given to six digits.
const SQUARE: f64 = 1e-6;
/// In the factor, a row that does not yield is this many times as stiff as the stiffest that does.
const PENALTY: f64 = 1e6;
/// Compliances that are further apart than this are not told from each other.
const WIDEST_RATIO: f64 = 1e14;
/// Against the largest weight, a smaller damping would be lost to rounding.
const LEAST_DAMPING: f64 = 1e-28;
const MOST_PASSES: usize = 24;
/// The change in one pass, as a share of the answer, that ends the passes, and the most at which they count as accurate.
const CONVERGED: f64 = 1e-13;
const ACCURATE: f64 = 1e-4;

/// An amount for each column, by block.
type Columns<F> = Vec<[F; 4]>;

/// The factor for one set of compliances.
struct Springs {
    factor: Factor,
    compliances: Vec<f64>,
    weights: Vec<f64>,
}

struct Solution {
    forces: Vec<Double>,
    motion: Columns<Double>,
    is_accurate: bool,
}

pub struct Equilibrium {
    normal: Normal,
    /// If that is known.
    rank: Option<usize>,
    /// False if no cut leaves it, so that a flex cannot be told from what is only very weak.
    is_resolved: bool,
    cut: f64,
    /// A smaller share of a load or of a rate may be an error of the drawing.
    noise: f64,
    /// Every row is a spring of stiffness one.
    even: Springs,
    /// If the compliances have a say, and whether they are near enough to each other to have it accurately.
    elastic: Option<(Springs, bool)>,
}

/// What becomes of a load.
pub struct Balance {
    pub is_carried: bool,
    /// For each row, of the part of the load that is carried.
    pub forces: Vec<f64>,
    /// The other part, which is a flex.
    pub unbalanced: Columns<f64>,
    /// If it is carried, how it would give if all rows were equally stiff.
    pub give: Columns<f64>,
    pub is_accurate: bool,
}

fn largest<F: Field>(values: &[F]) -> f64 {
    values.iter().map(|value| value.magnitude()).fold(0.0, f64::max)
}

/// Gives the largest change as a share of the largest sum.
fn add(sums: &mut [Double], changes: &[Double]) -> f64 {
    sums.iter_mut().zip(changes).for_each(|(sum, &change)| *sum = *sum + change);
    largest(changes) / largest(sums).max(f64::MIN_POSITIVE)
}

/// The least of the cuts that come nearest to leaving this rank and the middle of them all, and whether they do leave it.
fn cuts_for_rank(normal: &Normal, rank: usize) -> ([f64; 2], bool) {
    if rank >= normal.rows.columns() {
        return ([CUTS[0]; 2], true);
    }
    let misses = CUTS.map(|cut| std::cell::LazyCell::new(move || normal.rank_above(cut).abs_diff(rank)));
    // The rank falls as the cut rises, so the cuts between two that leave it need not be tried.
    let least =
        if misses.iter().any(|miss| **miss == 0) { 0 } else { misses.iter().map(|miss| **miss).min().unwrap_or(0) };
    let mut best = CUTS.iter().zip(&misses).filter(|(_, miss)| ***miss == least).map(|(&cut, _)| cut);
    let first = best.next().unwrap_or(USUAL_CUT);
    ([first, (first * best.next_back().unwrap_or(first)).sqrt()], least == 0)
}

impl Equilibrium {
    /// The entries are of order one. `rank` is what the rows would have with no errors, if that is known.
    pub fn new(rows: &SparseRows<f64>, rank: Option<usize>, symbolic: &SymbolicFactors, watch: &Watch) -> Self {
        let normal = Normal::new(rows, symbolic, watch);
        let ([zero, cut], is_resolved) = rank.map_or(([USUAL_CUT; 2], true), |rank| cuts_for_rank(&normal, rank));
        let ones = vec![1.0; rows.count()];
        let factor = normal.factor(&ones, cut * cut, rank.is_none_or(|rank| rank >= rows.columns()));
        let even = Springs { factor, compliances: ones.clone(), weights: ones };
        Self { normal, rank, is_resolved, cut, noise: zero.max(LEAST_NOISE), even, elastic: None }
    }

    fn has_no_flex(&self) -> bool {
        self.rank.is_some_and(|rank| rank >= self.normal.rows.columns())
    }

    pub fn noise(&self) -> f64 {
        self.noise
    }

    /// From now on the rows share a load by these compliances, which are zero for those that do not yield. Says of each
    /// row whether it is in a self-stress. Only those have anything to share.
    pub fn share_by(&mut self, compliances: &[f64]) -> Vec<bool> {
        let is_stressed = self.self_stressed();
        let shared = || compliances.iter().zip(&is_stressed).filter(|&(&own, &is_stressed)| is_stressed && own > 0.0);
        let (least, most) =
            shared().fold((f64::INFINITY, 0.0_f64), |(low, high), (&own, _)| (low.min(own), high.max(own)));
        self.elastic = (most > 0.0).then(|| {
            let scaled = |(own, &is_stressed): (&f64, _)| if is_stressed { own / most } else { 1.0 };
            let compliances = Vec::from_iter(compliances.iter().zip(&is_stressed).map(scaled));
            let stiffest = (most / least).min(WIDEST_RATIO) * PENALTY;
            let weights = Vec::from_iter(compliances.iter().map(|own| own.recip().min(stiffest)));
            let damping = (self.cut * self.cut).max(LEAST_DAMPING * largest(&weights));
            let factor = self.normal.factor(&weights, damping, self.even.factor.is_plain());
            (Springs { factor, compliances, weights }, most / least <= WIDEST_RATIO)
        });
        is_stressed
    }

    /// For each row, whether it is in a self-stress.
    pub fn self_stressed(&self) -> Vec<bool> {
        if self.rank.is_some_and(|rank| rank >= self.normal.rows.count()) {
            return vec![false; self.normal.rows.count()];
        }
        let mut rng = Stream::Load.rng();
        let rates = Vec::from_iter((0..self.normal.rows.count()).map(|_| f64::random(&mut rng)));
        let stress = self.solve(&self.even, &self.normal.rows.zero_vector(), Some(&rates)).forces;
        stress.iter().map(|force| force.magnitude() > self.noise).collect()
    }

    /// A random flex, with entries of order one. What is left of the drawing's errors is zero.
    pub fn flex(&self) -> Columns<f64> {
        if self.has_no_flex() {
            return narrowed(&self.normal.rows.zero_vector());
        }
        let push = self.normal.rows.random_vector(&mut Stream::Push.rng());
        let flex = narrowed(&self.remainder(&push, self.solve(&self.even, &push, None).forces));
        flex.into_iter().map(|block| block.map(|speed| if speed.abs() > self.noise { speed } else { 0.0 })).collect()
    }

    pub fn balance(&self, load: &[[f64; 4]]) -> Balance {
        let wide = widened(load);
        let Solution { mut forces, motion, mut is_accurate } = self.solve(&self.even, &wide, None);
        let unbalanced = narrowed(&self.remainder(&wide, forces.iter().copied()));
        let length = |block: &[f64; 4]| f64::dot(block, block).sqrt();
        let work = f64::dot(unbalanced.as_flattened(), unbalanced.as_flattened());
        let most_work: f64 = unbalanced.iter().zip(load).map(|(flex, own)| length(flex) * length(own)).sum();
        let is_balanced = work <= SQUARE * most_work || work.sqrt() <= self.noise * largest(load.as_flattened());
        let is_carried = is_balanced || self.has_no_flex();
        is_accurate = if is_carried { is_accurate && is_balanced } else { self.is_resolved };
        if let Some((springs, is_narrow)) = self.elastic.as_ref().filter(|_| is_carried) {
            let shared = self.solve(springs, &self.normal.rows.combine(forces), None);
            (forces, is_accurate) = (shared.forces, is_accurate && shared.is_accurate && *is_narrow);
        }
        let forces = forces.iter().map(|force| force.high).collect();
        Balance { is_carried, forces, unbalanced, give: narrowed(&motion), is_accurate }
    }

    /// The least motion that comes nearest to these rates, and the most by which it misses one, as a share of them.
    pub fn motion(&self, rates: &[f64]) -> (Columns<f64>, f64) {
        let Solution { forces, motion, .. } = self.solve(&self.even, &self.normal.rows.zero_vector(), Some(rates));
        (narrowed(&motion), largest(&forces) / largest(rates).max(f64::MIN_POSITIVE))
    }

    /// The load less what these forces carry.
    fn remainder(&self, load: &[[Double; 4]], forces: impl IntoIterator<Item = Double>) -> Columns<Double> {
        let mut rest = self.normal.rows.combine(forces);
        rest.as_flattened_mut().iter_mut().zip(load.as_flattened()).for_each(|(rest, &load)| *rest = load - *rest);
        rest
    }

    /// Passes are judged by the forces, or with `rates` by the motion.
    fn solve(&self, springs: &Springs, load: &[[Double; 4]], rates: Option<&[f64]>) -> Solution {
        let Springs { factor, compliances, weights } = springs;
        let rows = &self.normal.rows;
        let (mut forces, mut motion) = (vec![Double::ZERO; rows.count()], rows.zero_vector());
        let mut strains =
            Vec::from_iter((0..rows.count()).map(|row| Double::given(-rates.map_or(0.0, |all| all[row]))));
        let mut change = f64::INFINITY;
        for _ in 0..MOST_PASSES {
            let excess = |row: usize, strain: Double| {
                (strain - forces[row] * Double::given(compliances[row])) * Double::given(weights[row])
            };
            let mut step = self.remainder(load, (0..rows.count()).map(|row| forces[row] + excess(row, strains[row])));
            factor.solve(&mut step);
            strains.iter_mut().enumerate().for_each(|(row, strain)| *strain = *strain + rows.row_times(row, &step));
            let more = Vec::from_iter(strains.iter().enumerate().map(|(row, &strain)| excess(row, strain)));
            let changes = [add(&mut forces, &more), add(motion.as_flattened_mut(), step.as_flattened())];
            let before = std::mem::replace(&mut change, changes[usize::from(rates.is_some())]);
            // What no longer shrinks is the drawing's own error.
            if change < CONVERGED || change > before / 2.0 && before < ACCURATE {
                break;
            }
        }
        Solution { forces, motion, is_accurate: change < ACCURATE }
    }
}
