//! Finds the parts that may be in a special position, at the cost of about two factorisations of what peeling leaves.
//!
//! In a small or thin part the soft singular values are counted, to be held against the witness's redundancy. A large
//! part has soft ones of its own, which would be costly to tell apart. But a nudge changes an ill-conditioned
//! determinant by little, and a singular one by orders of magnitude.

use super::core::Core;
use super::nearness::{Nearness, Softest};
use super::nudge::nudged;
use super::special::Special;
use super::{SOFT, tamed_rows};
use crate::engine::equations::{Relation, System};
use crate::engine::solve::{Part, extent, largest};
use crate::model::geometry::Pose;
use crate::numeric::{Ldl, Stream, Watch, soft_redundancy};

/// A part of up to this many equations is small.
const SMALL: usize = 2500;
/// With no more entries than this for each column of its factor, a part is a strip or a chain. It may be special only
/// over its whole length, which no nudge shows, and it is cheap to look at closely.
const THIN: usize = 16;
/// Peeling a small part leaves every joint that is within three degrees of flat.
const WIDE_MARGIN: f64 = 2e-6;
/// A count that is this much over the witness's is no rounding.
const SUSPICIOUS: f64 = 0.25;
/// A singular value whose square is within this factor of the residuals may be on its way to a double root.
const UNSETTLED: f64 = 100.0;
/// Stands in for the pivots that vanish, so that the determinant has a logarithm.
const DAMPING: f64 = 1e-12;
/// The growth of that logarithm, under a nudge, that marks a singular position, and the growth that is only noise.
const DECISIVE_GAIN: f64 = 7.0;
const IDLE_GAIN: f64 = 1.0;
const NUDGES: usize = 3;
/// Multiplications in one factorisation, which is a second or two.
const MOST_WORK: u64 = 4_000_000_000;

struct Suspect {
    /// In the whole system's terms.
    relations: Vec<Relation>,
    part: Part,
    /// It is ordinary if the witness has this redundancy too.
    redundancy: Option<f64>,
}

/// All that can be found without the witness, so that it can be done beside it.
#[derive(Default)]
pub struct Screening {
    suspects: Vec<Suspect>,
    /// The nearest that any part comes to a special position, if that is near.
    pub nearness: Option<Nearness>,
    /// Some part is not small, so its nearness is unknown, and it may have had only the nudge.
    pub is_cursory: bool,
    /// Some part would have taken too long, and was not looked at.
    pub is_unmade: bool,
}

/// `ldl` has the pattern of the core's rows.
fn gains_rank(part: &Part, core: &Core, ldl: &mut Ldl<f64>) -> bool {
    ldl.factor(&core.rows, |_| 1.0, |_, _| DAMPING);
    let log_determinant = ldl.log_determinant();
    let mut rng = Stream::Nudge.rng();
    for nudged in (0..NUDGES).filter_map(|_| nudged(part, &part.drawn, core.rows.count(), &mut rng)) {
        ldl.factor(&core.rows_at(part, &nudged), |_| 1.0, |_, _| DAMPING);
        let gain = ldl.log_determinant() - log_determinant;
        // An unlucky nudge runs nearly along the special positions, so one with some gain is followed by another.
        if !(IDLE_GAIN..DECISIVE_GAIN).contains(&gain) {
            return gain >= DECISIVE_GAIN;
        }
    }
    false
}

impl Screening {
    /// `relations` make up whole parts of the system, and `poses` meet them.
    pub fn of(system: &System, relations: &[Relation], poses: &[Pose<f64>], watch: &Watch) -> Self {
        let size = extent(poses);
        let mut screening = Self::default();
        for relations in system.connected_parts(relations, false) {
            let part = Part::new(system, &relations, poses, size, watch);
            screening.screen(relations, part);
        }
        screening
    }

    pub fn note_nearness(&mut self, nearness: Option<Nearness>) {
        self.nearness = self.nearness.into_iter().chain(nearness).min_by(|a, b| a.share.total_cmp(&b.share));
    }

    fn screen(&mut self, relations: Vec<Relation>, part: Part) {
        let all = tamed_rows(&part, &part.drawn);
        let is_small = all.count() <= SMALL;
        self.is_cursory |= !is_small;
        let core = if is_small { Core::peeled(&all, WIDE_MARGIN) } else { Core::contracted(&part, &all) };
        let rows = &core.rows;
        if rows.count() == 0 {
            return;
        }
        let Some(mut ldl) =
            part.symbolic.within(rows, MOST_WORK, &part.watch).map(|symbolic| Ldl::new(symbolic, &part.watch))
        else {
            self.is_unmade = true;
            return;
        };
        if !is_small && ldl.fill() > THIN {
            if gains_rank(&part, &core, &mut ldl) {
                self.suspects.push(Suspect { relations, part, redundancy: None });
            }
            return;
        }
        let redundancy = soft_redundancy(&mut ldl, rows, SOFT);
        let softest = Softest::of(rows, &ldl);
        let error = largest(&part.residuals(&part.system.relations, &part.drawn));
        let is_unsettled = softest.value.powi(2) < UNSETTLED * error;
        let nearness = is_small.then(|| softest.nearness(&part, &core.unpeeled)).flatten();
        self.note_nearness(nearness);
        if is_unsettled || redundancy > SUSPICIOUS {
            let redundancy = (!is_unsettled).then_some(redundancy + core.surplus() as f64);
            self.suspects.push(Suspect { relations, part, redundancy });
        }
    }

    /// The parts that have lost rank. `typical` gives the redundancy of a connected part at the witness.
    pub fn special_parts(
        self,
        system: &System,
        poses: &[Pose<f64>],
        typical: impl Fn(&[Relation]) -> usize,
    ) -> impl Iterator<Item = Special> {
        self.suspects.into_iter().filter_map(move |Suspect { relations, part, redundancy }| {
            let typical = typical(&relations);
            if redundancy.is_some_and(|redundancy| redundancy < typical as f64 + SUSPICIOUS) {
                return None;
            }
            let is_exact = relations.iter().all(|relation| system.error(relation, poses, poses) == 0.0);
            Special::examine(part, typical, is_exact)
        })
    }
}
