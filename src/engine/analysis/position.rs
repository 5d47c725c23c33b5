//! What the whole sketch does at its own values, summed from its components.

use super::bodies::Bodies;
use super::drawn::{Drawn, DrawnClusters, at_double_roots};
use super::moving::Explored;
use super::rigidity::Rigidity;
use crate::engine::equations::System;
use crate::engine::position::Nearness;
use crate::engine::position::null_space::NullSpaceSamples;
use crate::engine::solve::extent;
use crate::model::geometry::Pose;
use crate::model::sketch::{ConstraintId, ObjectId};
use crate::numeric::Vec3;
use std::sync::{Arc, OnceLock};

/// A rank in floats takes 1e-7 for zero, so at this size it sees a point that is 1e-9 of it out of line.
const LEVERAGE: f64 = 100.0;
/// The same for a special position, which may be a double root and known only to 1e-6.
const SPECIAL_LEVERAGE: f64 = 0.1;
/// So many objects are seldom all in line.
const USUALLY_ENOUGH: usize = 64;

#[derive(Clone, Default)]
pub struct Position {
    /// The rank that these values lose against typical ones.
    pub lost_rank: usize,
    pub flexes: usize,
    pub motions: usize,
    /// Some flex of the witness is stopped at any values.
    pub has_double_root: bool,
    /// False if there may be more motions than were found.
    pub is_certain: bool,
    /// `None` where they are the witness's.
    pub bodies: Option<Bodies>,
    /// False if clusters that only these values unite were not looked for.
    pub was_searched: bool,
    /// The constraints whose values make it special. Sorted.
    pub conspiring: Vec<ConstraintId>,
    /// The objects that give a little within their cluster. Sorted.
    pub shaky: Vec<ObjectId>,
    /// How they give, the fastest at speed one.
    pub shaky_velocities: Vec<(ObjectId, Vec3)>,
    pub nearness: Option<Nearness>,
    /// Some part was too large for the thorough check.
    pub is_partial: bool,
    /// Some part was not looked at, and is taken to be typical.
    pub is_skipped: bool,
    /// Found when advice is first asked for.
    pub(super) null_space: OnceLock<Arc<NullSpaceSamples>>,
}

/// The dor of a drawing is below the witness's if, say, its points in space are all in line.
fn dor_at(system: &System, poses: &[Pose<f64>], typical: usize, leverage: f64) -> usize {
    if system.is_anchored() {
        return typical;
    }
    let size = extent(poses);
    let dor_of_first = |count: usize| {
        let first = poses.iter().take(count);
        let scaled: Vec<Pose<f64>> = first.map(|pose| pose.in_frame(poses[0].anchor, size / leverage)).collect();
        system.dor(&Vec::from_iter(system.objects().take(count)), &scaled)
    };
    if dor_of_first(USUALLY_ENOUGH) >= typical { typical } else { dor_of_first(poses.len()).min(typical) }
}

impl Position {
    /// Each component comes with its clusters at the witness, as does the joint search if there was one.
    pub(super) fn new(
        rigidity: &Rigidity,
        poses: &[Pose<f64>],
        components: &[(&Drawn, &Bodies)],
        joint: Option<(&DrawnClusters, &Bodies)>,
    ) -> Self {
        let system = rigidity.system();
        let mut position = Self { was_searched: joint.is_none_or(|joint| joint.0.was_searched), ..Self::default() };
        for (drawn, _) in components {
            position.conspiring.extend(&drawn.conspiring);
            position.shaky.extend(&drawn.clusters.shaky);
            position.shaky_velocities.extend(&drawn.clusters.shaky_velocities);
            position.was_searched &= drawn.clusters.was_searched;
            position.is_partial |= drawn.is_partial;
            position.is_skipped |= drawn.is_skipped;
        }
        position.conspiring.sort_unstable();
        position.shaky.sort_unstable();
        let nearnesses = components.iter().filter_map(|(drawn, _)| drawn.nearness);
        position.nearness = nearnesses.min_by(|a, b| a.share.total_cmp(&b.share));

        let explored: Vec<&Explored> = components.iter().filter_map(|(drawn, _)| drawn.explored.as_ref()).collect();
        let is_clear =
            |one: &&Explored| one.are_all_flexes_real() || one.branches.is_complete && !one.special.is_slender;
        position.is_certain = !position.is_skipped && explored.iter().all(is_clear);
        position.lost_rank = explored.iter().map(|one| one.special.extra).sum();
        position.has_double_root = explored.iter().any(|one| one.special.extra == 0 && !one.are_all_flexes_real());
        let gain = |one: &&Explored| one.branches.freedoms as i64 - one.special.typical_freedoms as i64;
        let freedoms = (rigidity.flexes + rigidity.dor) as i64 + explored.iter().map(gain).sum::<i64>();
        let leverage = if explored.is_empty() { LEVERAGE } else { SPECIAL_LEVERAGE };
        let dor = dor_at(system, &at_double_roots(system, poses, &explored), rigidity.dor, leverage);
        position.flexes = rigidity.flexes + position.lost_rank + rigidity.dor - dor;
        // Only a lone component that has no motion at all stays as degenerate as it is drawn.
        let stays = matches!(explored[..], [one] if one.branches.places.is_empty() && one.special.part.ids.len() == system.size());
        let moving_dor = if stays && freedoms == dor as i64 { dor } else { rigidity.dor };
        position.motions = (freedoms - moving_dor as i64).max(0) as usize;

        let own = components.iter().map(|&(drawn, typical)| (&drawn.clusters, typical));
        if own.clone().chain(joint).any(|(drawn, _)| drawn.bodies.is_some()) {
            position.bodies = Some(Bodies::united(system, own.map(as_drawn), joint.map(as_drawn)));
        }
        position
    }
}

fn as_drawn<'a>((drawn, typical): (&'a DrawnClusters, &'a Bodies)) -> &'a Bodies {
    drawn.bodies.as_ref().unwrap_or(typical)
}
