//! Pulls some objects after the pointer while every constraint keeps holding.
//!
//! Each step moves along the constraints towards the pointer, as little as it can, and then returns to them. The
//! grabbed objects are heavy, so that the rest gives way to them.

use super::Part;
use super::newton::{AXIS_WEIGHT, squares};
use super::part::extent;
use super::step::dot;
use super::step::{MOST_STRAIN, Step, stepped};
use crate::engine::equations::{Node, Relation, System};
use crate::model::geometry::Pose;
use crate::model::sketch::ObjectId;
use crate::numeric::Watch;
use crate::numeric::{Ldl, SparseRows, Vec3};

/// Small enough that a step stays on the constraints to first order.
const DAMPING: f64 = 1e-12;
/// A factorisation serves until the drawing has strained this much since it was made.
const STALE_STRAIN: f64 = 0.03;
/// In the part's unit; less than this is too little to see.
const LEAST_PROGRESS: f64 = 2e-5;
/// With more objects than this, a pull does only about a frame's worth of work.
const LARGE: usize = 200;
/// That work, as objects times steps.
const FRAME_WORK: usize = 10_000;
/// The steps of one pull on a smaller part: enough for several turns of a crank.
const MOST_STEPS: usize = 200;
/// A grabbed object weighs this many times all the others together.
const GRAB_WEIGHT: f64 = 200.0;
/// Asking for this share of a step's promised progress keeps a chain from being pulled through straight.
const KEPT_PROMISE: f64 = 0.6;
/// When a step with this little strain fails, the sketch is at the end of its travel.
const LEAST_REACH: f64 = 1e-6;
/// A smaller lack is left by the last step, and towing by it would make the whole creep.
const LEAST_TOW: f64 = 1e-3;
/// A tenth of the tolerance within which a relation is met.
const CORRECTED: f64 = 2e-9;
/// Each correction must halve the error, so one that needs more started too far away.
const MOST_CORRECTIONS: usize = 16;
/// One drag shrinks a circle or a directed segment to no less than this share of its size.
const LEAST_SHARE: f64 = 1e-3;

pub struct Drag {
    part: Part,
    poses: Vec<Pose<f64>>,
    grabbed: Vec<Node>,
    /// Grabbed objects that nothing constrains, with where they started.
    loose: Vec<(ObjectId, Pose<f64>)>,
    /// A line and its ends, for each segment that may not reverse.
    directed: Vec<[Node; 3]>,
    /// If so, a pull in this direction makes the grabbed circle larger, and does not move it.
    outward: Option<Vec3>,
    /// What moving each object costs.
    weights: Vec<f64>,
    rows: SparseRows<f64>,
    ldl: Ldl<f64>,
    strained: f64,
    /// The most strain that the next step may cause.
    reach: f64,
    /// Nothing is fixed, so the whole may slide.
    is_afloat: bool,
    is_behind: bool,
}

impl Drag {
    /// `relations` must be met by `poses`.
    pub fn new(
        system: &System,
        relations: &[Relation],
        poses: &[Pose<f64>],
        objects: &[ObjectId],
        watch: &Watch,
    ) -> Self {
        let objects = system.nodes_for(objects);
        let mut is_grabbed = vec![false; poses.len()];
        for id in &objects {
            is_grabbed[id] = true;
        }
        let mut parts = system.connected_parts(relations, false);
        parts.retain(|part| part.iter().flat_map(Relation::operands).any(|id| is_grabbed[id]));
        let part = Part::new(system, &parts.concat(), poses, extent(poses), watch);
        let weight = |id: &Node| match (is_grabbed[id], system.kind(*id).has_axis()) {
            (true, _) => GRAB_WEIGHT * part.ids.len() as f64,
            (false, true) => AXIS_WEIGHT,
            (false, false) => 1.0,
        };
        let rows = part.system.jacobian(&part.drawn);
        Self {
            poses: part.drawn.clone(),
            grabbed: objects.iter().filter_map(|&id| part.local(id)).collect(),
            loose: objects
                .iter()
                .filter(|&&id| part.local(id).is_none())
                .map(|&id| (system.id(id), poses[id]))
                .collect(),
            directed: Vec::new(),
            outward: None,
            weights: part.ids.iter().map(weight).collect(),
            ldl: part.ldl(&rows),
            rows,
            strained: f64::INFINITY,
            reach: MOST_STRAIN,
            is_afloat: !part.system.is_pinned(),
            is_behind: false,
            part,
        }
    }

    /// Keeps the ends of these segments from passing each other, which would change an angle by half a turn.
    pub fn keeping_directions(mut self, segments: &[(ObjectId, [ObjectId; 2])]) -> Self {
        self.directed = self.part.directed(segments);
        self
    }

    /// For a free circle that is grabbed by its rim.
    pub fn resizing(self, outward: Vec3) -> Self {
        Self { outward: Some(outward), is_afloat: false, ..self }
    }

    /// Where a pull would have a grabbed object that started at `start`.
    fn pulled(&self, start: Pose<f64>, by: Vec3) -> Pose<f64> {
        match self.outward {
            Some(outward) => {
                Pose { radius: (start.radius + by.dot(outward)).max(2.0 * LEAST_SHARE * start.radius), ..start }
            }
            None => Pose { anchor: start.anchor + by, ..start },
        }
    }

    /// Brings the grabbed objects as near as they can get to `offset` from where they started, and passes every
    /// object that may have moved to `place`.
    pub fn pull(&mut self, offset: Vec3, mut place: impl FnMut(ObjectId, Pose<f64>)) {
        let target = offset / self.part.unit;
        if !self.is_behind {
            self.reach = MOST_STRAIN;
        }
        let steps = if self.is_large() { (FRAME_WORK / self.poses.len()).max(2) } else { MOST_STEPS };
        let has_arrived = (0..steps).any(|_| !self.advance(target));
        self.is_behind = !has_arrived && self.is_large() && !self.is_afloat;
        if self.is_afloat {
            self.tow(target);
        }
        // Pins that crept a little with every drag would spoil the coincidence that a mechanism rests on.
        self.part.restore_pinned(&self.part.system.relations, &mut self.poses);
        for index in self.part.system.objects() {
            if self.poses[index].change_from(&self.part.drawn[index]) > 0.0 {
                place(self.part.system.id(index), self.poses[index].out_of_frame(self.part.center, self.part.unit));
            }
        }
        for &(id, start) in &self.loose {
            place(id, self.pulled(start, offset));
        }
    }

    /// The last pull ran out of time, and another would get nearer.
    pub fn is_behind(&self) -> bool {
        self.is_behind
    }

    fn is_large(&self) -> bool {
        self.poses.len() > LARGE
    }

    /// Tries one step along the constraints, and says whether another is worth trying.
    fn advance(&mut self, target: Vec3) -> bool {
        let mut step = self.wish(&self.poses, target);
        let distance = norm(&step);
        if distance < LEAST_PROGRESS {
            return false;
        }
        if self.strained > STALE_STRAIN {
            self.refactor();
        }
        for (wish, weight) in step.iter_mut().zip(&self.weights) {
            *wish = wish.map(|v| v * weight * DAMPING);
        }
        self.ldl.solve(&mut step, || 0.0);
        let strain = self.part.strain(&self.part.system.relations, &self.poses, &step);
        let share = (self.reach / strain).min(1.0);
        let mut trial = stepped(&self.part.system, &self.poses, &step, share);
        let promised = distance - norm(&self.wish(&trial, target));
        if promised.is_nan() || promised < LEAST_PROGRESS {
            return false;
        }
        if self.correct(&mut trial)
            && self.part.keeps_its_form(&trial, &self.directed, LEAST_SHARE)
            && distance - norm(&self.wish(&trial, target)) > KEPT_PROMISE * promised
        {
            self.poses = trial;
            self.strained += strain * share;
            self.reach = (self.reach * 1.5).min(MOST_STRAIN);
        } else if self.strained > 0.0 {
            self.refactor();
        } else {
            self.reach = strain * share / 3.0;
            // A large sketch that resists is taut, and towing it is far cheaper than inching it along.
            return strain * share > LEAST_REACH && !(self.is_large() && self.is_afloat);
        }
        true
    }

    /// Slides everything by what the grabbed objects still lack, which breaks no constraint.
    fn tow(&mut self, target: Vec3) {
        let wish = self.wish(&self.poses, target);
        let lacks = self.grabbed.iter().map(|&id| self.part.system.chart(id, &self.poses).velocity(&wish[id]));
        if let Some(lack) = Vec3::mean(lacks.map(|lack| lack.anchor)).filter(|lack| lack.length() > LEAST_TOW) {
            for pose in self.poses.iter_mut().rev().skip(1) {
                pose.anchor += lack;
            }
        }
    }

    fn refactor(&mut self) {
        self.rows = self.part.system.jacobian(&self.poses);
        self.ldl.factor(&self.rows, |_| 1.0, |block, _| DAMPING * self.weights[block]);
        self.strained = 0.0;
    }

    /// The step that would put the grabbed objects where they are wanted.
    fn wish(&self, poses: &[Pose<f64>], target: Vec3) -> Step {
        let mut step = self.rows.zero_vector();
        for id in &self.grabbed {
            let chart = self.part.system.chart(*id, poses);
            let pulled = self.pulled(self.part.drawn[id], target);
            let wanted = pulled.anchor - poses[id].anchor;
            if self.outward.is_some() {
                step[id][chart.shifts] = pulled.radius - poses[id].radius;
            }
            for (amount, &direction) in step[id].iter_mut().zip(&chart.vectors[..chart.shifts]) {
                *amount = wanted.dot(direction);
            }
        }
        step
    }

    /// Returns to the constraints with the kept factorisation, or failing that with fresh ones.
    fn correct(&self, poses: &mut Vec<Pose<f64>>) -> bool {
        let relations = &self.part.system.relations;
        let mut previous = f64::INFINITY;
        let start = poses.clone();
        for _ in 0..MOST_CORRECTIONS {
            let residuals = self.part.residuals(relations, poses);
            let error = squares(&residuals).sqrt();
            if error < CORRECTED || error > 0.5 * previous || error.is_nan() {
                break;
            }
            previous = error;
            let mut step = self.rows.combine(residuals);
            self.ldl.solve(&mut step, || 0.0);
            *poses = stepped(&self.part.system, poses, &step, -1.0);
        }
        self.part.meets(relations, poses) || {
            *poses = start;
            self.strained == 0.0 && !self.is_large() && self.part.project(relations, poses)
        }
    }
}

fn norm(step: &Step) -> f64 {
    dot(step, step).sqrt()
}
