//! How a sketch moves: the flexes that move some chosen objects, and the finite motion that follows one.

use super::Analysis;
use super::position::SLOWEST_SHOWN;
use crate::algebra::Vec3;
use crate::equations::System;
use crate::pointed::{Framework, expansive_motion};
use crate::sketch::ObjectId;
use crate::solve::{Flexes, Path, Still};

/// Each flex is made square to all before it, and nobody steps through more.
const MOST_FLEXES: usize = 12;
/// Every frame takes a factorisation, so a larger sketch gets velocities only.
const MOST_ANIMATED: usize = 2000;
/// Below this many objects, a path is long enough for a crank to come round.
const SMALL: usize = 100;
const STEPS_WHEN_SMALL: usize = 220;
const STEPS_WHEN_LARGE: usize = 20;

pub struct Motion {
    /// How many flexes move the chosen objects.
    pub flexes: usize,
    /// There are more than that, which were not looked for.
    pub has_more_flexes: bool,
    /// In the flex that was asked for: the chosen objects first, and the fastest of length one.
    pub velocities: Vec<(ObjectId, Vec3)>,
    pub path: Result<Path, NoPath>,
    /// No distance shrinks along the path.
    pub is_expansive: bool,
}

#[derive(Clone, Copy)]
pub enum NoPath {
    FirstOrderOnly,
    TooLarge,
}

/// With nothing pinned, motion is seen against the largest cluster that leaves out something chosen.
fn backdrop<'a>(analysis: &'a Analysis, system: &System, chosen: &[ObjectId]) -> &'a [ObjectId] {
    if system.is_anchored() {
        return &[];
    }
    let leaves_something_out = |objects: &&[ObjectId]| {
        objects.len() < analysis.sketch.objects.len()
            && (chosen.is_empty() || chosen.iter().any(|id| objects.binary_search(id).is_err()))
    };
    let clusters = analysis.rigidity.bodies.clusters.iter().map(|cluster| &cluster.objects[..]);
    clusters.filter(leaves_something_out).rev().max_by_key(|objects| objects.len()).unwrap_or_default()
}

impl Motion {
    /// `chosen` is sorted, and stands for every object if it is empty.
    pub fn find(analysis: &Analysis, chosen: &[ObjectId], flex: usize) -> Self {
        let Analysis { sketch, solved, .. } = analysis;
        let poses = sketch.poses();
        let system = solved.system.with_relations(solved.outcome.met(&solved.system.relations));
        let mut flexes = Flexes::new(&system, &poses, Still(&system.nodes_for(backdrop(analysis, &system, chosen))));
        let moved = if chosen.is_empty() { system.objects().collect() } else { system.nodes_for(chosen) };
        flexes.search(&moved, MOST_FLEXES + 1);
        let mut motion = Self {
            flexes: flexes.count().min(MOST_FLEXES),
            has_more_flexes: flexes.count() > MOST_FLEXES,
            velocities: Vec::new(),
            path: Err(NoPath::FirstOrderOnly),
            is_expansive: false,
        };
        let Some(flex) = motion.flexes.checked_sub(1).map(|last| flex.min(last)) else { return motion };

        let is_chosen = |id: &ObjectId| chosen.binary_search(id).is_ok();
        let is_shown = |(id, velocity): &(ObjectId, Vec3)| {
            velocity.length() > SLOWEST_SHOWN && (!sketch.kind(*id).has_axis() || is_chosen(id))
        };
        motion.velocities = sketch.object_ids().zip(flexes.velocities(flex)).filter(is_shown).collect();
        motion.velocities.sort_by_key(|(id, _)| !is_chosen(id));
        if sketch.objects.len() > MOST_ANIMATED {
            return Self { path: Err(NoPath::TooLarge), ..motion };
        }
        let framework = Framework::new(sketch).ok().filter(|_| !system.is_anchored());
        let expansive = framework.and_then(|framework| expansive_motion(&framework, &system, &poses));
        let steps = if sketch.objects.len() < SMALL { STEPS_WHEN_SMALL } else { STEPS_WHEN_LARGE };
        motion.is_expansive = expansive.is_some();
        motion.path = expansive.or_else(|| flexes.path(flex, steps, 1.0, &poses)).ok_or(NoPath::FirstOrderOnly);
        motion
    }
}
