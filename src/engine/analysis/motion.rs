//! How a sketch moves: the flexes that move some chosen objects, and the finite motion that follows one.

use super::shaky::SLOWEST_SHOWN;
use super::{Analysis, drive};
use crate::engine::equations::System;
use crate::engine::pointed::{Framework, expansive_motion};
use crate::engine::solve::{Flexes, MotorSweep, Path, Still};
use crate::model::geometry::Pose;
use crate::model::sketch::{ConstraintId, Gauge, ObjectId, Sketch};
use crate::numeric::Vec3;
use crate::numeric::Watch;

/// Each flex is made square to all before it, and nobody steps through more.
const MOST_FLEXES: usize = 12;
/// Every frame takes a factorisation, so a larger sketch gets velocities only.
pub const MOST_ANIMATED: usize = 2000;
/// Below this many objects, a path is long enough for a crank to come round.
const SMALL: usize = 100;
const STEPS_WHEN_SMALL: usize = 900;
const STEPS_WHEN_LARGE: usize = 20;

/// A point that strays by less than this share of the sketch's size is at rest.
const AT_REST: f64 = 1e-6;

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
    /// If the sketch has a motor.
    pub sweep: Option<MotorSweep>,
}

#[derive(Clone, Copy)]
pub enum NoPath {
    FirstOrderOnly,
    TooLarge,
}

/// With nothing pinned, motion is seen against the largest cluster that leaves out something chosen.
pub(super) fn backdrop<'a>(analysis: &'a Analysis, system: &System, chosen: &[ObjectId]) -> &'a [ObjectId] {
    if system.is_anchored() {
        return &[];
    }
    let leaves_something_out = |objects: &&[ObjectId]| {
        objects.len() < analysis.sketch.objects.len()
            && (chosen.is_empty() || chosen.iter().any(|id| objects.binary_search(id).is_err()))
    };
    let clusters = analysis.bodies().clusters.iter().map(|cluster| &cluster.objects[..]);
    clusters.filter(leaves_something_out).rev().max_by_key(|objects| objects.len()).unwrap_or_default()
}

/// The velocities of the points in one real motion that moves all it can, with the fastest first and of length one.
pub fn sample_velocities(analysis: &Analysis, watch: &Watch) -> Vec<(ObjectId, Vec3)> {
    let Analysis { sketch, solved, .. } = analysis;
    if analysis.motions() == 0 || !solved.conflicts.is_empty() {
        return Vec::new();
    }
    let system = &solved.system;
    let mut flexes =
        Flexes::new(system, &sketch.poses(), Still(&system.nodes_for(backdrop(analysis, system, &[]))), watch);
    // That a point with no constraint can move needs no arrow.
    let mut pushed: Vec<_> = system.relations.iter().flat_map(|relation| relation.operands()).copied().collect();
    pushed.retain(|&node| node != system.ground());
    flexes.push_at_random(&pushed, 1);
    if flexes.count() == 0 || analysis.flexes() > analysis.motions() && !flexes.make_real(0) {
        return Vec::new();
    }
    let mut velocities: Vec<(ObjectId, Vec3)> = sketch.object_ids().zip(flexes.velocities(0)).collect();
    velocities.retain(|&(id, velocity)| velocity.length() > SLOWEST_SHOWN && !sketch.kind(id).has_axis());
    velocities.sort_by(|a, b| b.1.length().total_cmp(&a.1.length()));
    velocities
}

impl Motion {
    /// `chosen` is sorted, and stands for every object if it is empty.
    pub fn find(analysis: &Analysis, chosen: &[ObjectId], flex: usize, watch: &Watch) -> Self {
        let Analysis { sketch, solved, .. } = analysis;
        let poses = sketch.poses();
        let system = solved.system.with_relations(solved.outcome.met(&solved.system.relations));
        let mut motion = Self {
            flexes: 0,
            has_more_flexes: false,
            velocities: Vec::new(),
            path: Err(NoPath::FirstOrderOnly),
            is_expansive: false,
            sweep: None,
        };
        if let Some(driver) = &sketch.driver {
            if sketch.objects.len() > MOST_ANIMATED {
                return Self { path: Err(NoPath::TooLarge), ..motion };
            }
            let (path, sweep) = drive::run(analysis, &system, driver, watch);
            return Self { path: Ok(path), sweep: Some(sweep), ..motion };
        }
        let mut flexes =
            Flexes::new(&system, &poses, Still(&system.nodes_for(backdrop(analysis, &system, chosen))), watch);
        let moved = if chosen.is_empty() { system.objects().collect() } else { system.nodes_for(chosen) };
        flexes.search(&moved, MOST_FLEXES + 1);
        motion.flexes = flexes.count().min(MOST_FLEXES);
        motion.has_more_flexes = flexes.count() > MOST_FLEXES;
        let Some(mut flex) = motion.flexes.checked_sub(1).map(|last| flex.min(last)) else { return motion };
        if analysis.lost_rank() > 0 && analysis.motions() > 0 && sketch.objects.len() <= MOST_ANIMATED {
            flex = (flex..motion.flexes).chain(0..flex).find(|&other| flexes.make_real(other)).unwrap_or(flex);
        }

        let is_chosen = |id: &ObjectId| chosen.binary_search(id).is_ok();
        let is_shown = |(id, velocity): &(ObjectId, Vec3)| {
            velocity.length() > SLOWEST_SHOWN && (!sketch.kind(*id).has_axis() || is_chosen(id))
        };
        motion.velocities = sketch.object_ids().zip(flexes.velocities(flex)).filter(is_shown).collect();
        motion.velocities.sort_by_key(|(id, _)| !is_chosen(id));
        if sketch.objects.len() > MOST_ANIMATED {
            return Self { path: Err(NoPath::TooLarge), ..motion };
        }
        if analysis.motions() == 0 {
            return motion;
        }
        let framework = Framework::new(sketch).ok().filter(|_| !system.is_anchored());
        let expansive = framework.and_then(|framework| expansive_motion(&framework, &system, &poses, watch));
        let steps = if sketch.objects.len() < SMALL { STEPS_WHEN_SMALL } else { STEPS_WHEN_LARGE };
        motion.is_expansive = expansive.is_some();
        motion.path = expansive.or_else(|| flexes.path(flex, steps, 1.0, &poses)).ok_or(NoPath::FirstOrderOnly);
        motion
    }

    /// The motion that draws the sketch's traces.
    pub fn of_traces(analysis: &Analysis, watch: &Watch) -> Self {
        Self::find(analysis, &Vec::from_iter(analysis.sketch.traces.iter().copied()), 0, watch)
    }

    pub fn frames(&self) -> &[Vec<Pose<f64>>] {
        self.path.as_ref().map_or(&[], |path| &path.frames)
    }

    /// Where the object's anchor is in each frame.
    pub fn trace(&self, sketch: &Sketch, id: ObjectId) -> Vec<Vec3> {
        self.frames().iter().map(|frame| frame[sketch.objects.position(id)].anchor).collect()
    }

    /// Those of the sketch's traces that are more than a dot.
    pub fn traces(&self, sketch: &Sketch) -> Vec<Vec<Vec3>> {
        let least = AT_REST * sketch.size();
        let moves = |trace: &Vec<Vec3>| trace.iter().any(|&place| (place - trace[0]).length() > least);
        sketch.traces.iter().map(|&id| self.trace(sketch, id)).filter(moves).collect()
    }

    /// What `read` gives for each of the dimensions, frame by frame.
    pub fn readings(
        &self,
        sketch: &Sketch,
        dimensions: &[ConstraintId],
        read: fn(&Sketch, Gauge) -> f64,
    ) -> Vec<Vec<f64>> {
        let mut moved = sketch.clone();
        let read = |frame: &Vec<Pose<f64>>| {
            moved.set_poses(frame);
            dimensions.iter().filter_map(|&id| Some(read(&moved, sketch.constraint(id).gauge()?))).collect()
        };
        self.frames().iter().map(read).collect()
    }
}
