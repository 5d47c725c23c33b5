//! Every solution of a plan, in order of how many steps depart from the drawing.

use super::displacement::{Displacement, Placed, toward};
use super::stage::{Frame, Placing, Stage};
use super::{Action, ClusterId, Plan, Step};
use crate::algebra::quadratic::Search;
use crate::analysis::Analysis;
use crate::equations::Node;
use crate::geometry::Pose;
use crate::sketch::Sketch;
use crate::solve::Part;
use crate::witness::model;
use rustc_hash::FxHashMap;
use std::collections::{BTreeMap, VecDeque};
use std::rc::Rc;
use std::sync::atomic::{AtomicUsize, Ordering};

/// A block with more objects than this is not searched.
const LARGEST_BLOCK: usize = 12;

/// Counts of work rather than seconds, so that the same input gives the same output.
#[derive(Clone, Copy)]
pub struct Budget {
    pub solutions: usize,
    /// Boxes of subdivision.
    pub boxes: usize,
    /// Objects placed, over all attempts.
    pub placings: usize,
}

impl Budget {
    pub fn for_sketch(sketch: &Sketch, solutions: Option<usize>) -> Self {
        let objects = sketch.objects.len().max(1);
        let solutions = solutions.unwrap_or((60_000 / objects).clamp(8, 4096));
        Self { solutions, boxes: 600_000, placings: solutions.saturating_mul(4 * objects).max(400_000) }
    }
}

#[derive(Default)]
pub struct Solutions {
    /// No two are congruent by a displacement. Each is laid over the drawing as well as it fits.
    pub found: Vec<Vec<Pose<f64>>>,
    /// Why there may be more. `None` if the search covered everything.
    pub shortfall: Option<&'static str>,
}

struct Enumeration<'a> {
    analysis: &'a Analysis,
    plan: &'a Plan,
    part: Part,
    steps: Vec<(ClusterId, &'a Step)>,
    search: Search,
    placings_left: usize,
    known: FxHashMap<(usize, Vec<u64>), Rc<Vec<Placing>>>,
    /// Solutions by a number that congruent ones share.
    by_shape: BTreeMap<i64, Vec<Vec<Placed>>>,
}

/// The steps at which an attempt takes other than the nearest placing, and which it takes.
type Departures = Vec<(usize, usize)>;

impl Enumeration<'_> {
    /// Follows the plan, and adds to `others` each other way on from the last departure, the farthest first.
    fn attempt(&mut self, departures: &Departures, queued: usize, others: &mut Vec<Departures>) -> Option<Frame> {
        let mut frames = vec![Frame::default(); self.plan.clusters.len()];
        let first_free = departures.last().map_or(0, |last| last.0 + 1);
        for (index, &(node, step)) in self.steps.iter().enumerate() {
            let stage = Stage { plan: self.plan, part: &self.part, frames: &frames, node, step };
            let mut compute = || Rc::new(stage.placings(&mut self.search));
            let placings = match step.action {
                Action::Solve { .. } => self.known.entry((index, stage.inputs())).or_insert_with(compute).clone(),
                Action::Absorb(_) => compute(),
            };
            if index >= first_free && queued + others.len() < self.placings_left {
                others.extend((1..placings.len()).rev().map(|choice| [&departures[..], &[(index, choice)]].concat()));
            } else if index >= first_free && placings.len() > 1 {
                self.search.complete = false;
            }
            let choice = departures.iter().find(|departure| departure.0 == index).map_or(0, |departure| departure.1);
            self.placings_left = self.placings_left.saturating_sub(step.objects.len());
            frames[node.0].extend(step.objects.iter().copied().zip(placings.get(choice)?.iter().copied()));
        }
        frames.pop()
    }

    fn drawn(&self) -> Vec<Placed> {
        self.part.system.objects().map(|id| (self.part.system.kind(id), self.part.drawn[id])).collect()
    }

    fn is_new(&mut self, objects: Vec<Placed>) -> bool {
        let Some(&center) = objects.iter().find(|object| !object.0.has_axis()).or(objects.first()) else { return true };
        let weighed = |(index, object): (usize, &Placed)| {
            let apart = if center.0.has_axis() {
                center.1.axis.dot(object.1.axis).abs()
            } else {
                toward(*object, center.1.anchor).length()
            };
            apart * (index as f64 + 2.0).sqrt().fract()
        };
        let key = (objects.iter().enumerate().map(weighed).sum::<f64>() * 1e3 / objects.len() as f64) as i64;
        let is_same = |other: &Vec<Placed>| match self.part.system.is_anchored() {
            true => super::displacement::coincide(objects.iter().zip(other).map(|(&a, b)| (a, b.1))),
            false => !Displacement::all(&objects, other, self.part.system.dimension).0.is_empty(),
        };
        let is_new = !self.by_shape.range(key - 1..=key + 1).flat_map(|entry| entry.1).any(is_same);
        if is_new {
            self.by_shape.entry(key).or_default().push(objects);
        }
        is_new
    }

    /// The assembled cluster as a drawing, if the sketch's own solver accepts it.
    fn finish(&mut self, frame: &Frame) -> Option<Vec<Pose<f64>>> {
        let system = &self.part.system;

        let mut objects: Vec<Placed> = system.objects().map(|id| (system.kind(id), frame[&id])).collect();
        let fit = if system.is_anchored() {
            Displacement::NONE
        } else {
            Displacement::fit(&objects, &self.drawn(), system.dimension)
        };
        objects.iter_mut().for_each(|object| object.1 = fit.of(object.1));
        let mut local: Vec<Pose<f64>> =
            objects.iter().map(|object| object.1).chain([Pose::ground(system.dimension)]).collect();
        system.orient(&system.relations, &mut local);
        let (mut sketch, mut poses) = (self.analysis.sketch.clone(), self.analysis.sketch.poses());
        self.part.write_back(&local, &mut poses);
        sketch.set_poses(&poses);
        // Sides are read from a drawing, so the relations are made anew for this one.
        let system = model(&mut sketch).0;
        let whole = Part::whole(&system, &poses);
        if whole.system.relations.iter().any(|relation| whole.system.error(relation, &whole.drawn, &whole.drawn) > 1e-3)
        {
            return None;
        }
        (crate::solve::solve(&system, &system.relations, &mut poses).is_satisfied() && self.is_new(objects))
            .then_some(poses)
    }
}

/// `progress` counts the solutions found so far.
pub fn solutions(analysis: &Analysis, plan: &Plan, budget: Budget, progress: &AtomicUsize) -> Solutions {
    let system = &analysis.solved.system;
    let only_drawing = |shortfall| Solutions {
        found: analysis.solved.outcome.is_satisfied().then(|| analysis.sketch.poses()).into_iter().collect(),
        shortfall,
    };
    let steps: Vec<(ClusterId, &Step)> = plan
        .clusters
        .iter()
        .enumerate()
        .flat_map(|(index, node)| node.steps.iter().map(move |step| (ClusterId(index), step)))
        .collect();
    let is_too_large = |step: &Step| matches!(step.action, Action::Solve { .. }) && step.objects.len() > LARGEST_BLOCK;
    let everything: Vec<Node> = system.nodes();
    if analysis.rigidity.flexes > 0 {
        return only_drawing(Some("the sketch is not rigid, so it has infinitely many shapes"));
    } else if everything.len() <= 1 {
        return only_drawing(None);
    } else if plan.clusters.last().is_none_or(|root| root.objects != everything)
        || steps.iter().any(|(_, step)| is_too_large(step))
    {
        return only_drawing(Some("the sketch does not come apart into blocks small enough to search"));
    }
    let mut enumeration = Enumeration {
        analysis,
        plan,
        part: Part::whole(system, &analysis.sketch.poses()),
        steps,
        search: Search::new(budget.boxes),
        placings_left: budget.placings,
        known: FxHashMap::default(),
        by_shape: BTreeMap::new(),
    };
    let (mut found, mut queue) = (Vec::new(), VecDeque::from([Departures::new()]));
    while found.len() < budget.solutions && enumeration.placings_left > 0 && !crate::cancel::requested() {
        let Some(departures) = queue.pop_front() else { break };
        let mut others = Vec::new();
        found.extend(
            enumeration.attempt(&departures, queue.len(), &mut others).and_then(|frame| enumeration.finish(&frame)),
        );
        // A late departure moves the fewest objects.
        queue.extend(others.into_iter().rev());
        progress.store(found.len(), Ordering::Relaxed);
    }
    let shortfall = match (queue.is_empty(), enumeration.search.complete) {
        (true, true) => None,
        (false, _) if found.len() >= budget.solutions => Some("the search stopped at the limit on solutions"),
        (true, false) if enumeration.search.boxes > 0 => {
            Some("a block has no bound on its size, or has a continuum of solutions")
        }
        _ => Some("the search ran out of its budget"),
    };
    if shortfall.is_some() && analysis.solved.outcome.is_satisfied() && enumeration.is_new(enumeration.drawn()) {
        found.insert(0, analysis.sketch.poses());
        found.truncate(budget.solutions);
    }
    Solutions { found, shortfall }
}
