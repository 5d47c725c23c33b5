//! A part whose Jacobian has lost rank at the drawing: by how much, and which constraints that rests on.

use super::branches::{Branches, explore};
use super::core::Core;
use super::{scaled_rows, soft_count};
use crate::engine::solve::{Corrector, Part, largest, stepped};
use crate::model::geometry::Pose;
use crate::model::sketch::ConstraintId;
use crate::numeric::{MARGIN, Stream};

/// A position this near to a special one, against the local size, is special.
const SPECIAL: f64 = 2e-9;
/// Where the values had to be solved for, the position at a double root is known only to this.
const DOUBLE_ROOT: f64 = 4e-7;
/// A zero that is exact but for rounding shows even in a part too slender for the others.
const ROUNDED_ZERO: f64 = 1e-13;
/// With its rows scaled by this over a threshold, peeling takes the joints that are thirty times clear of it.
const PEELED_AT_ONE: f64 = 3e-9;
/// As shares of the largest force in a self-stress: what is only rounding, and what is left of a typical stress after
/// the part that a perturbed drawing has too is taken away.
const UNSTRESSED: f64 = 1e-6;
const PERTURBATION_NOISE: f64 = 0.05;

/// In radians, the step by which second derivatives are taken. Their error is of its square, so this share is no error.
const PROBE: f64 = 1e-3;

#[derive(Clone)]
pub struct Special {
    pub part: Part,
    /// The drawing, or the double root that it stands for.
    pub poses: Vec<Pose<f64>>,
    /// The rank that is lost. It is none at a double root that the witness has too.
    pub extra: usize,
    /// At the witness: the objects' freedoms less the rank.
    pub typical_freedoms: usize,
    typical_redundancy: usize,
    /// Even a perturbed drawing has singular values that floats cannot follow a motion past.
    pub is_slender: bool,
}

struct Loss {
    rank: usize,
    is_slender: bool,
}

/// The singular values below the first of the falling `thresholds`, less those that any drawing nearby has too. If that
/// has some, the next is tried.
fn loss(part: &Part, poses: &[Pose<f64>], typical: usize, thresholds: &[f64]) -> Loss {
    let core = Core::peeled(&scaled_rows(part, poses), (PEELED_AT_ONE / thresholds[0]).min(1.0)).without_stiff_groups();
    let typical = typical as f64;
    let mut loss = Loss { rank: 0, is_slender: false };
    let nearby = std::cell::LazyCell::new(|| core.perturbed(part, poses, &mut Stream::Perturbation.rng()));
    for &least in thresholds {
        let here = soft_count(part, &core.rows, least);
        if here < typical + 0.5 {
            break;
        }
        let usual = nearby.as_ref().map_or(typical, |rows| soft_count(part, rows, least).max(typical));
        loss.rank = loss.rank.max((here - usual).round() as usize);
        if usual < typical + 0.5 {
            break;
        }
        loss.is_slender = true;
    }
    loss
}

impl Special {
    /// `None` if the part has its `typical` redundancy and no more. A drawing that `is_exact` meets its values to the
    /// last bit, as when they were read from it.
    pub(super) fn examine(part: Part, typical: usize, is_exact: bool) -> Option<Self> {
        let mut poses = part.drawn.clone();
        let double_root = |error: f64| DOUBLE_ROOT.max(3.0 * (error + part.rounding).sqrt());
        let error = part.drawn_error();
        let thresholds = [double_root(error), SPECIAL + part.rounding, ROUNDED_ZERO];
        let needs_polish = !is_exact && error > part.rounding;
        let mut found = loss(&part, &poses, typical, &thresholds[usize::from(is_exact || needs_polish)..]);
        if needs_polish {
            let polished = Corrector::new(&part).polish(&poses);
            // A special position that meets the values as well as any other does is the one that they describe.
            let there = loss(&part, &polished.poses, typical, &[double_root(polished.error), ROUNDED_ZERO]);
            if there.rank >= found.rank {
                found = there;
                poses = polished.poses;
            }
        }
        let system = &part.system;
        let columns: usize = system.objects().map(|node| system.dof(node)).sum();
        let rank = system.equations(&system.relations) - typical;
        (found.rank > 0).then(|| Self {
            poses,
            extra: found.rank,
            typical_freedoms: columns.saturating_sub(rank),
            typical_redundancy: typical,
            is_slender: found.is_slender,
            part,
        })
    }

    /// A part with the witness's rank, if a self-stress stops some of its flexes at the second order. Then its incidences
    /// have a double root at any values, which the witness takes for a motion.
    pub fn at_double_root(part: Part, typical: usize) -> Option<Self> {
        let system = &part.system;
        let mut corrector = Corrector::new(&part);
        let poses = corrector.polish(&part.drawn).poses;
        let flex = corrector.flex(&poses, &mut Stream::Push.rng())?;
        let share = PROBE / part.stride(&poses, &flex);
        let [behind, here, ahead] =
            [-share, 0.0, share].map(|share| part.residuals(&system.relations, &stepped(system, &poses, &flex, share)));
        let mut bends: Vec<f64> = (0..here.len()).map(|row| behind[row] + ahead[row] - 2.0 * here[row]).collect();
        let rows = system.jacobian(&poses);
        let before = largest(&bends).max(PROBE.powi(4));
        part.damped(&rows).keep_stress(&rows, &mut bends);
        let columns: usize = system.objects().map(|node| system.dof(node)).sum();
        let typical_freedoms = columns.saturating_sub(rows.count() - typical);
        let is_stopped = largest(&bends) > PROBE * before;
        is_stopped.then_some(Self {
            part,
            poses,
            extra: 0,
            typical_freedoms,
            typical_redundancy: typical,
            is_slender: false,
        })
    }

    /// The real motions through this position.
    pub fn branches(&self) -> Branches {
        explore(&self.part, &self.poses, self.typical_freedoms, self.extra)
    }

    /// The constraints in a self-stress that typical values do not have. `is_dependent` tells those that are in one
    /// anyway.
    pub fn conspiring(&self, is_dependent: impl Fn(ConstraintId) -> bool) -> Vec<ConstraintId> {
        let system = &self.part.system;
        let core = Core::peeled(&scaled_rows(&self.part, &self.poses), MARGIN);
        let rows = &core.rows;
        let mut rng = Stream::Load.rng();
        let ldl = self.part.damped(rows);
        let mut stress = ldl.random_stress(rows, &mut rng);
        if self.typical_redundancy > 0
            && let Some(nearby) = core.perturbed(&self.part, &self.poses, &mut rng)
        {
            let mut usual = stress.clone();
            self.part.damped(&nearby).keep_stress(&nearby, &mut usual);
            for (force, usual) in stress.iter_mut().zip(usual) {
                *force -= usual;
            }
            ldl.keep_stress(rows, &mut stress);
        }
        let strongest = largest(&stress);
        let owners = system.row_owners(&system.relations);
        let owners = core.unpeeled.iter().map(|&row| system.relations[owners[row]].constraint);
        let bears = |&(id, force): &(ConstraintId, f64)| {
            id.is_listed() && force.abs() > strongest * if is_dependent(id) { PERTURBATION_NOISE } else { UNSTRESSED }
        };
        let mut ids: Vec<ConstraintId> = owners.zip(stress).filter(bears).map(|(id, _)| id).collect();
        ids.dedup();
        ids
    }
}
