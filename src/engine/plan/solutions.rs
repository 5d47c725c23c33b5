//! Every solution of a plan, in order of how many steps depart from the drawing.
//!
//! An attempt follows the plan, and takes each step's nearest placing except where it is told to depart. It then
//! queues one further departure for every other placing of each later step, so each combination is tried once.

use super::shapes::Shapes;
use super::stage::{Frame, Placing, Stage};
use super::taut::straightened;
use super::{Action, ClusterId, Plan, Sharing, Step};
use crate::engine::analysis::Analysis;
use crate::engine::solve::Part;
use crate::engine::witness::whole_model;
use crate::model::geometry::Pose;
use crate::model::geometry::displacement::{Displacement, Placed};
use crate::model::sketch::Sketch;
use crate::numeric::quadratic::Search;
use crate::numeric::{UnionFind, Watch};
use rustc_hash::FxHashMap;
use std::collections::VecDeque;
use std::rc::Rc;
use std::sync::atomic::{AtomicUsize, Ordering};

/// The number of roots is exponential, so a block with more objects than this is not searched.
const LARGEST_BLOCK: usize = 12;
/// Unless a limit is given, the solutions hold about this many objects in all, within these counts.
const OBJECTS_LISTED: usize = 60_000;
const FEWEST_LISTED: usize = 8;
const MOST_LISTED: usize = 4096;
/// Some seconds of subdivision.
const BOXES: usize = 600_000;
/// Some tens of seconds of continuation.
const STEPS: usize = 1_000_000;
/// Many attempts end in a step with no placing, so each solution is allowed this many, and all together at least so
/// many placed objects.
const ATTEMPTS_A_SOLUTION: usize = 4;
const LEAST_PLACINGS: usize = 400_000;
/// An assembly that misses a relation by more than this, at a scale of one, is no solution with rounding in it.
const NEARLY_MET: f64 = 1e-3;

/// Counts of work rather than seconds, so that the same input gives the same output.
#[derive(Clone, Copy)]
pub struct Budget {
    pub solutions: usize,
    /// Boxes of subdivision.
    pub boxes: usize,
    /// Steps of continuation.
    pub steps: usize,
    /// Objects placed, over all attempts.
    pub placings: usize,
}

impl Budget {
    pub fn for_sketch(sketch: &Sketch, limit: Option<usize>) -> Self {
        let objects = sketch.objects.len().max(1);
        let solutions = limit.unwrap_or((OBJECTS_LISTED / objects).clamp(FEWEST_LISTED, MOST_LISTED));
        let placings = solutions.saturating_mul(ATTEMPTS_A_SOLUTION * objects).max(LEAST_PLACINGS);
        Self { solutions, boxes: BOXES, steps: STEPS, placings }
    }
}

pub struct Solutions {
    /// No two are congruent by a displacement. Each is laid over the drawing as well as it fits.
    pub found: Vec<Vec<Pose<f64>>>,
    /// Why there may be more. `None` if the search covered everything.
    pub shortfall: Option<&'static str>,
}

/// At this step, an attempt takes this placing and not the nearest.
#[derive(Clone, Copy)]
struct Departure {
    step: usize,
    placing: usize,
}

struct Enumeration<'a> {
    analysis: &'a Analysis,
    plan: &'a Plan,
    part: Part,
    steps: Vec<(ClusterId, &'a Step)>,
    search: Search,
    placings_left: usize,
    /// The attempts to come.
    queue: VecDeque<Vec<Departure>>,
    /// The placings of each solved step, by its index and its inputs.
    known: FxHashMap<(usize, Vec<u64>), Rc<Vec<Placing>>>,
    shapes: Shapes,
}

impl Enumeration<'_> {
    fn placings(&mut self, index: usize, frames: &[Frame]) -> Rc<Vec<Placing>> {
        let (cluster, step) = self.steps[index];
        let stage = Stage { plan: self.plan, part: &self.part, frames, cluster, step };
        let mut compute = || Rc::new(stage.placings(&mut self.search));
        match step.action {
            Action::Solve { .. } => self.known.entry((index, stage.inputs())).or_insert_with(compute).clone(),
            Action::Absorb(_) => compute(),
        }
    }

    /// Follows the plan, and adds to `further` each other way on from the last departure, the farthest first.
    fn assemble(&mut self, departures: &[Departure], further: &mut Vec<Departure>) -> Option<Frame> {
        let mut frames = vec![Frame::default(); self.plan.clusters.len()];
        let first_free = departures.last().map_or(0, |last| last.step + 1);
        for index in 0..self.steps.len() {
            let placings = self.placings(index, &frames);
            if index >= first_free && placings.len() > 1 {
                if self.queue.len() + further.len() < self.placings_left {
                    further.extend((1..placings.len()).rev().map(|placing| Departure { step: index, placing }));
                } else {
                    self.search.complete = false;
                }
            }
            let (cluster, step) = self.steps[index];
            let chosen =
                departures.iter().find(|departure| departure.step == index).map_or(0, |departure| departure.placing);
            self.placings_left = self.placings_left.saturating_sub(step.objects.len());
            frames[cluster.index()].extend(step.objects.iter().copied().zip(placings.get(chosen)?.iter().copied()));
        }
        frames.pop()
    }

    /// Gives the attempt's drawing, if that is a new solution.
    fn attempt(&mut self, departures: &[Departure]) -> Option<Vec<Pose<f64>>> {
        let mut further = Vec::new();
        let frame = self.assemble(departures, &mut further);
        // A late departure moves the fewest objects.
        for departure in further.into_iter().rev() {
            self.queue.push_back([departures, &[departure]].concat());
        }
        let objects = self.laid_over_drawing(&frame?);
        let drawing = self.polished(&objects)?;
        self.shapes.insert(&self.part.system, objects).then_some(drawing)
    }

    fn drawn(&self) -> Vec<Placed> {
        let system = &self.part.system;
        system.objects().map(|node| Placed { kind: system.kind(node), pose: self.part.drawn[node] }).collect()
    }

    fn laid_over_drawing(&self, frame: &Frame) -> Vec<Placed> {
        let system = &self.part.system;
        let mut objects: Vec<Placed> =
            system.objects().map(|node| Placed { kind: system.kind(node), pose: frame[&node] }).collect();
        if !system.is_anchored() {
            let fit = Displacement::fit(&objects, &self.drawn(), system.dimension);
            for object in &mut objects {
                object.pose = fit.of(object.pose);
            }
        }
        objects
    }

    /// The assembled objects as a drawing, if the sketch's own solver accepts it.
    fn polished(&self, objects: &[Placed]) -> Option<Vec<Pose<f64>>> {
        let ground = Pose::ground(self.part.system.dimension);
        let mut local: Vec<Pose<f64>> = objects.iter().map(|object| object.pose).chain([ground]).collect();
        self.part.system.orient(&self.part.system.relations, &mut local);
        let mut sketch = self.analysis.sketch.clone();
        let mut poses = sketch.poses();
        self.part.write_back(&local, &mut poses);
        sketch.set_poses(&poses);
        follow_reversed_segments(&mut sketch, &mut poses);
        // Sides are read from a drawing, so the relations are made anew for this one.
        let system = whole_model(&mut sketch, &self.part.watch);
        let is_met = Part::whole(&system, &poses, &self.part.watch).drawn_error() <= NEARLY_MET
            && crate::engine::solve::solve(&system, &system.relations, &mut poses, &self.part.watch).is_satisfied();
        is_met.then_some(poses)
    }

    fn shortfall(&self, is_at_limit: bool) -> Option<&'static str> {
        match (self.queue.is_empty(), self.search.complete) {
            (true, true) => None,
            (false, _) if is_at_limit => Some("the search stopped at the limit on solutions"),
            (true, false) if self.search.met_continuum => {
                Some("at these values it can also be put together so that it flexes, which makes infinitely many")
            }
            (true, false) if self.search.boxes > 0 => {
                Some("a block has no bound on its size, or has a continuum of solutions")
            }
            _ => Some("the search ran out of its budget"),
        }
    }
}

/// A segment runs from its first end to its second, whichever way its line was placed. Where those differ, the line is
/// reversed, and so is every infinite line that stated angles tie to it.
fn follow_reversed_segments(sketch: &mut Sketch, poses: &mut [Pose<f64>]) {
    let mut tied = UnionFind::new(poses.len());
    for angle in sketch.constraints.iter().filter(|constraint| constraint.is_stated_angle()) {
        let [a, b] = [0, 1].map(|slot| sketch.objects.position(angle.objects()[slot]));
        tied.join(a, b);
    }
    let mut is_reversed = vec![false; poses.len()];
    for (index, id) in sketch.object_ids().enumerate() {
        is_reversed[tied.find(index)] |= sketch.is_reversed(id);
    }
    for (index, id) in sketch.object_ids().enumerate() {
        if sketch.ends(id).map_or(is_reversed[tied.find(index)], |_| sketch.is_reversed(id)) {
            poses[index].axis = -poses[index].axis;
        }
    }
    sketch.set_poses(poses);
}

/// The answer for a sketch that is not to be searched, where the drawing is all there is to give.
fn without_search(analysis: &Analysis, plan: &Plan) -> Option<Solutions> {
    let everything = analysis.solved.system.nodes();
    let is_too_large = |step: &Step| matches!(step.action, Action::Solve { .. }) && step.objects.len() > LARGEST_BLOCK;
    let is_whole = plan.clusters.last().is_some_and(|root| root.objects == everything);
    let shortfall = if analysis.rigidity.flexes > 0 && analysis.motions() > 0 {
        Some("the sketch is not rigid, so it has infinitely many shapes")
    } else if analysis.motions() > 0 {
        Some("the sketch moves at these values, so it has infinitely many shapes")
    } else if analysis.rigidity.flexes > 0 {
        Some("only these values hold the sketch, and other shapes of that kind are not searched for")
    } else if everything.len() <= 1 {
        None
    } else if !is_whole || plan.steps().any(|(_, step)| is_too_large(step)) {
        Some("the sketch does not come apart into blocks small enough to search")
    } else {
        return None;
    };
    let drawing = analysis.solved.outcome.is_satisfied().then(|| analysis.sketch.poses());
    Some(Solutions { found: drawing.into_iter().collect(), shortfall })
}

/// `progress` counts the solutions found so far.
pub fn solutions(analysis: &Analysis, plan: &Plan, budget: Budget, progress: &AtomicUsize, watch: &Watch) -> Solutions {
    let is_taut = analysis.motions() == 0 && analysis.rigidity.flexes > 0;
    if is_taut && let Some(straight) = straightened(analysis) {
        let straight = Analysis::new(straight, watch);
        if straight.rigidity.flexes == 0 && straight.position.is_some() {
            let mut solutions =
                solutions(&straight, &Plan::new(&straight, Sharing::Shared, watch), budget, progress, watch);
            for poses in &mut solutions.found {
                poses.drain(analysis.sketch.objects.len()..straight.sketch.objects.len());
            }
            return solutions;
        }
    }
    if let Some(solutions) = without_search(analysis, plan) {
        return solutions;
    }
    let mut enumeration = Enumeration {
        analysis,
        plan,
        part: Part::whole(&analysis.solved.system, &analysis.sketch.poses(), watch),
        steps: plan.steps().collect(),
        search: Search { steps: budget.steps, ..Search::new(budget.boxes, watch) },
        placings_left: budget.placings,
        queue: VecDeque::from([Vec::new()]),
        known: FxHashMap::default(),
        shapes: Shapes::default(),
    };
    let mut found = Vec::new();
    while found.len() < budget.solutions && enumeration.placings_left > 0 && !watch.has_stopped() {
        let Some(departures) = enumeration.queue.pop_front() else { break };
        found.extend(enumeration.attempt(&departures));
        progress.store(found.len(), Ordering::Relaxed);
    }
    let shortfall = enumeration.shortfall(found.len() >= budget.solutions);
    // A search that fell short may have missed even the solution that is drawn.
    let drawn = enumeration.drawn();
    if shortfall.is_some()
        && analysis.solved.outcome.is_satisfied()
        && enumeration.shapes.insert(&enumeration.part.system, drawn)
    {
        found.insert(0, analysis.sketch.poses());
        found.truncate(budget.solutions);
    }
    Solutions { found, shortfall }
}
