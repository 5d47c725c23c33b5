//! A sketch that is being given the constraints that its drawing shows.
//!
//! They come in groups, the surest first. The drawing is solved after each, so that the next sees what has become exact.

use super::candidate::{Candidate, InferenceKind};
use super::drawing::Drawing;
use super::independence::{Selection, select};
use super::joints::joined_ends;
use super::smooth_ends::smooth_ends;
use super::symmetry::{in_centre_lines, in_construction_lines};
use crate::engine::analysis::repair::tolerance::largest_move;
use crate::engine::analysis::repair::{Helpers, Tolerance};
use crate::engine::equations::{Scope, System};
use crate::engine::solve::{Outcome, Part};
use crate::engine::witness::model;
use crate::model::geometry::Dimension;
use crate::model::sketch::{Constraint, ConstraintId, Datum, ObjectId, Sketch};
use crate::numeric::{Vec3, Watch};
use rustc_hash::{FxHashMap, FxHashSet};

/// Each retry solves the sketch twice, so a larger one gets fewer. The fewest can single one candidate out of thousands.
const RETRIES_TIMES_OBJECTS: usize = 40_000;
const FEWEST_RETRIES: usize = 16;
/// As a share of the tolerance: the direction of a shorter curve means nothing.
const SPECK: f64 = 0.1;

pub struct Progress<'a> {
    pub sketch: Sketch,
    pub helpers: Helpers,
    /// In the order of the sketch's list.
    pub added: Vec<(InferenceKind, ConstraintId)>,
    /// The joins that became one point.
    pub merged: usize,
    /// The candidates that were given up together with one that failed, once the retries were spent.
    pub untried: usize,
    original: &'a Sketch,
    /// The points that were merged away: what stands for each, and where it was drawn.
    merged_places: Vec<(ObjectId, Vec3)>,
    /// Which constraints the sketch could not meet to begin with.
    outcome: &'a Outcome,
    tolerance: Tolerance,
    may_anchor: bool,
    is_wanted: &'a dyn Fn(&Candidate) -> bool,
    retries: usize,
    watch: &'a Watch,
}

/// A part that is drawn about the origin is best placed from there, unless it has another pin.
fn suits_the_datums(sketch: &Sketch, tolerance: Tolerance) -> bool {
    let rims = sketch.shapes().flat_map(|shape| {
        [-1.0, 1.0].map(|side| shape.anchor() + Vec3::new(side, side, 0.0) * (shape.radius() + tolerance.length))
    });
    let is_about_the_origin =
        Vec3::bounds(rims).is_some_and(|(low, high)| low.x.max(low.y) <= 0.0 && high.x.min(high.y) >= 0.0);
    let goes_by_the_origin =
        is_about_the_origin && sketch.pins().next().is_none() || sketch.find_datum(Datum::Origin).is_some();
    tolerance.tidies && sketch.dimension == Dimension::Two && goes_by_the_origin
}

/// Without the constraints that were unmet in the `outcome`.
fn lowered(sketch: &mut Sketch, scope: &mut Scope, outcome: &Outcome, watch: &Watch) -> System {
    let system = model(sketch, scope, watch).system;
    system.with_relations(outcome.met(&system.relations))
}

impl<'a> Progress<'a> {
    /// `original` has been solved, with this `outcome`.
    pub fn new(
        original: &'a Sketch,
        outcome: &'a Outcome,
        tolerance: Tolerance,
        may_anchor: bool,
        is_wanted: &'a dyn Fn(&Candidate) -> bool,
        watch: &'a Watch,
    ) -> Self {
        let (mut sketch, mut helpers) = (original.clone(), Helpers::default());
        if may_anchor && suits_the_datums(&sketch, tolerance) {
            Datum::ALL.into_iter().for_each(|datum| _ = helpers.add(&mut sketch, |sketch| sketch.datum(datum)));
        }
        let retries = FEWEST_RETRIES.max(RETRIES_TIMES_OBJECTS / sketch.objects.len().max(1));
        let (added, merged_places) = Default::default();
        Self {
            sketch,
            helpers,
            added,
            merged: 0,
            untried: 0,
            original,
            merged_places,
            outcome,
            tolerance,
            may_anchor,
            is_wanted,
            retries,
            watch,
        }
    }

    fn drawing(&self) -> Drawing<'_> {
        Drawing { sketch: &self.sketch, tolerance: self.tolerance, may_anchor: self.may_anchor }
    }

    fn largest_merged_move(&self, later: &Sketch) -> f64 {
        self.merged_places.iter().map(|&(point, at)| (later.anchor(point) - at).length()).fold(0.0, f64::max)
    }

    /// How far anything has moved so far.
    pub fn moved(&self) -> f64 {
        largest_move(self.original, &self.sketch).max(self.largest_merged_move(&self.sketch))
    }

    /// Moves a later state of the sketch to meet its constraints. Says whether it could, within the tolerance and with no
    /// new tangle.
    fn solve(&self, later: &mut Sketch) -> bool {
        let (unmoved, mut has_moved) = (later.clone(), false);
        for mut scope in Scope::components(later) {
            let mut poses = scope.poses(later);
            let part = Part::whole(&lowered(later, &mut scope, self.outcome, self.watch), &poses, self.watch);
            let (relations, mut local) = (&part.system.relations, part.drawn.clone());
            if part.meets(relations, &local) {
                continue;
            }
            if !part.project(relations, &mut local) {
                return false;
            }
            part.write_back(&local, &mut poses);
            scope.set_poses(later, &poses);
            has_moved = true;
        }
        let is_tangled = |sketch: &Sketch| !sketch.tangled_edges(&[]).is_empty();
        let is_near =
            || self.tolerance.allows(self.original, later) && self.largest_merged_move(later) <= self.tolerance.reach;
        !has_moved || is_near() && !later.has_reversed_segment() && (!is_tangled(later) || is_tangled(&unmoved))
    }

    /// Adds those that can be met. They are tried together, and else by halves, with those that move most in the second.
    fn adopt(&mut self, chosen: &mut [(usize, Candidate, f64)]) {
        if chosen.is_empty() || self.watch.has_stopped() {
            return;
        }
        chosen.sort_by_key(|&(order, ..)| order);
        let mut later = self.sketch.clone();
        let added = Vec::from_iter(
            chosen.iter().map(|(_, candidate, _)| (candidate.kind, later.constrain(candidate.constraint))),
        );
        if self.solve(&mut later) {
            self.sketch = later;
            self.added.extend(added);
        } else if chosen.len() > 1 && self.retries > 0 {
            self.retries -= 1;
            chosen.sort_by(|a, b| a.2.total_cmp(&b.2));
            chosen.chunks_mut(chosen.len().div_ceil(2)).for_each(|half| self.adopt(half));
        } else if chosen.len() > 1 {
            self.untried += chosen.len();
        }
    }

    fn is_inferred(&self, id: ConstraintId) -> bool {
        self.added.binary_search_by_key(&id, |&(_, own)| own).is_ok()
    }

    fn withdraw(&mut self, is_idle: impl Fn(ConstraintId) -> bool) {
        let idle = Vec::from_iter(self.added.extract_if(.., |&mut (_, id)| is_idle(id)).map(|(_, id)| id));
        self.sketch.remove(&[], &idle);
    }

    /// Also withdraws what seemed independent while the drawing missed it, and is not now.
    fn choose(&mut self, candidates: &[Candidate]) -> Vec<(Candidate, f64)> {
        let mut scope = Scope::whole(&self.sketch);
        let system = lowered(&mut self.sketch, &mut scope, self.outcome, self.watch);
        let is_inferred = |id| self.is_inferred(id);
        let Selection { dependent, chosen } =
            select(&self.sketch, system, is_inferred, candidates, self.tolerance.reach, self.watch);
        let dependent: FxHashSet<ConstraintId> = dependent.into_iter().collect();
        let known = self.added.len();
        self.withdraw(|id| dependent.contains(&id));
        if self.added.len() < known { self.choose(candidates) } else { chosen }
    }

    fn add(&mut self, mut candidates: Vec<Candidate>) {
        let sketch = &self.sketch;
        let is_a_speck =
            |&id: &ObjectId| sketch.ends(id).is_some_and(|ends| sketch.distance(ends) < SPECK * self.tolerance.length);
        let is_sound = |constraint: &Constraint| {
            sketch.check_constraint(constraint).is_ok() && !constraint.objects().iter().any(is_a_speck)
        };
        candidates.retain(|candidate| (self.is_wanted)(candidate) && is_sound(&candidate.constraint));
        if !candidates.is_empty() {
            let chosen = self.choose(&candidates).into_iter().enumerate();
            self.adopt(&mut Vec::from_iter(chosen.map(|(order, (candidate, step))| (order, candidate, step))));
        }
    }

    pub fn join_ends(&mut self) {
        self.add(joined_ends(&self.sketch, self.tolerance.gap));
    }

    pub fn merge_joined_ends(&mut self) {
        let merged = self.sketch.merge_points(&Vec::from_iter(self.added.iter().map(|&(_, id)| id)));
        self.merged_places.extend(merged.iter().map(|(&gone, &kept)| (kept, self.original.anchor(gone))));
        self.merged = self.added.extract_if(.., |&mut (_, id)| !self.sketch.constraints.contains(id)).count();
    }

    /// All but the joins. Only if it `draws_centre_lines` does it find a symmetry that no line of the sketch shows.
    pub fn add_the_rest(&mut self, draws_centre_lines: bool) {
        self.add(self.drawing().ends_on_curves());
        self.add(self.drawing().shared_centres());
        let tangencies = self.drawing().tangencies();
        let smooth_ends = smooth_ends(&mut self.sketch, self.tolerance, &mut self.helpers);
        self.add([smooth_ends, tangencies].concat());
        self.add(self.drawing().directions());
        let symmetries = in_construction_lines(self.drawing());
        let (more, centre_lines) = if draws_centre_lines {
            in_centre_lines(&mut self.sketch, self.tolerance, &mut self.helpers)
        } else {
            Default::default()
        };
        self.add([symmetries, more].concat());
        self.withdraw_idle(&centre_lines);
        self.add(self.drawing().equal_sizes());
        self.add(self.drawing().alignments());
        self.choose(&[]);
    }

    /// One equation only places a centre line, and says nothing of the part.
    fn withdraw_idle(&mut self, centre_lines: &[ObjectId]) {
        let mut uses: FxHashMap<ObjectId, Vec<ConstraintId>> =
            centre_lines.iter().map(|&line| (line, Vec::new())).collect();
        for &(_, id) in &self.added {
            let line = self.sketch.constraint(id).objects().into_iter().find(|object| uses.contains_key(object));
            line.and_then(|line| uses.get_mut(&line)).into_iter().for_each(|ids| ids.push(id));
        }
        let is_single = |ids: &&Vec<ConstraintId>| matches!(ids[..], [id] if !matches!(self.sketch.constraint(id), Constraint::Symmetric(_)));
        let idle: FxHashSet<ConstraintId> = uses.values().filter(is_single).flatten().copied().collect();
        self.withdraw(|id| idle.contains(&id));
    }
}
