//! Finds whether a component may be in a special position, at the cost of about one factorisation of what peeling leaves.
//!
//! In a small or thin part the soft singular values are counted, to be held against the witness's redundancy. A large
//! part has soft ones of its own, which would be costly to tell apart. But a perturbation changes an ill-conditioned
//! determinant by little, and a singular one by orders of magnitude.

use super::core::Core;
use super::nearness::{Nearness, SmallestSingular};
use super::special::Special;
use super::{SOFT, scaled_rows};

use crate::engine::solve::{Part, largest};

use crate::numeric::{Ldl, MARGIN, Stream};

/// A part of up to this many equations is small.
const SMALL: usize = 2500;
/// With no more entries than this for each column of its factor, a part is a strip or a chain. It may be special only
/// over its whole length, which no perturbation shows, and it is cheap to look at closely.
const THIN: usize = 16;
/// Peeling a small part leaves every joint that is within three degrees of flat.
const WIDE_MARGIN: f64 = 2e-6;
/// A singular value below this may be a zero.
const SUSPICIOUS: f64 = 2.0 * SOFT;
/// A singular value whose square is within this factor of the residuals may be on its way to a double root.
const UNCONVERGED: f64 = 100.0;
/// Stands in for the pivots that vanish, so that the determinant has a logarithm.
const DAMPING: f64 = 1e-12;
/// The growth of that logarithm, under a perturbation, that marks a singular position, and the growth that is only noise.
const DECISIVE_GAIN: f64 = 7.0;
const IDLE_GAIN: f64 = 1.0;
const MOST_PERTURBATIONS: usize = 3;
/// Multiplications in one factorisation, which is a second or two.
const MOST_WORK: u64 = 4_000_000_000;

#[derive(Default)]
pub struct Screening {
    /// If it has lost rank.
    pub special: Option<Special>,
    /// How near it is to a special position, if that is near.
    pub nearness: Option<Nearness>,
    /// It is not small, so its nearness is unknown, and it may have had only the perturbation.
    pub is_partial: bool,
    /// It would have taken too long, and was not looked at.
    pub is_skipped: bool,
}

/// `ldl` has the pattern of the core's rows.
fn gains_rank(part: &Part, core: &Core, ldl: &mut Ldl<f64>) -> bool {
    ldl.factor(&core.rows, |_| 1.0, |_, _| DAMPING);
    let log_determinant = ldl.log_determinant();
    let mut rng = Stream::Perturbation.rng();
    for perturbed in (0..MOST_PERTURBATIONS).filter_map(|_| core.perturbed(part, &part.drawn, &mut rng)) {
        ldl.factor(&perturbed, |_| 1.0, |_, _| DAMPING);
        let gain = ldl.log_determinant() - log_determinant;
        // An unlucky perturbation runs nearly along the special positions, so one with some gain is followed by another.
        if !(IDLE_GAIN..DECISIVE_GAIN).contains(&gain) {
            return gain >= DECISIVE_GAIN;
        }
    }
    false
}

impl Screening {
    /// `typical` gives the part's redundancy at the witness, which most drawings do not need. `is_exact` says whether
    /// the drawing meets its values to the last bit.
    pub fn of(part: Part, typical: impl FnOnce() -> usize, is_exact: impl FnOnce() -> bool) -> Self {
        let mut screening = Self::default();
        let typical = std::cell::LazyCell::new(typical);
        if screening.is_suspect(&part, || *typical) {
            screening.special = Special::examine(part, *typical, is_exact());
            screening.nearness.take_if(|_| screening.special.is_some());
        }
        screening
    }

    fn is_suspect(&mut self, part: &Part, typical: impl Fn() -> usize) -> bool {
        let all = scaled_rows(part, &part.drawn);
        let is_small = all.count() <= SMALL;
        self.is_partial = !is_small;
        let core = Core::contracted(part, &all, if is_small { WIDE_MARGIN } else { MARGIN });
        if core.rows.count() == 0 {
            return false;
        }
        // Nearness is measured in moves of the objects, and not of the bodies.
        let core = if is_small { core.uncontracted(&all) } else { core }.without_stiff_groups();
        let rows = &core.rows;
        if rows.count() == 0 {
            return false;
        }
        let Some(symbolic) = part.symbolic.within(rows, MOST_WORK, &part.watch) else {
            self.is_skipped = true;
            return false;
        };
        let mut ldl = Ldl::new(symbolic, &part.watch);
        if !is_small && ldl.fill() > THIN {
            return gains_rank(part, &core, &mut ldl);
        }
        let redundancy = rows.count() - ldl.rank_above(rows, SUSPICIOUS.powi(2));
        let smallest = SmallestSingular::of(rows, &ldl);
        self.nearness = is_small.then(|| smallest.nearness(part, rows, &core.unpeeled)).flatten();
        let error = largest(&part.residuals(&part.system.relations, &part.drawn));
        smallest.value.powi(2) < UNCONVERGED * error || redundancy > 0 && redundancy + core.surplus() > typical()
    }
}
