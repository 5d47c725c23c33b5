//! The fewest natural constraints that make a sketch rigid: first what its drawing shows within a tolerance, and then
//! dimensions at the values that are drawn, or at round ones near those.
//!
//! Constraints are added one at a time. Each is the most natural one that removes a flex of the drawing and is well
//! conditioned, so a bar along a straight chord is never taken. What floats cannot decide is left to the witness.

use super::candidates::{first_pin, from_datum, is_special, neighbourly, of_profile};
use super::inference::{self, Drawing};
use super::{Helpers, Tolerance};
use crate::engine::analysis::{Analysis, Rigidity};
use crate::engine::equations::{Relation, by_constraint, lower_constraint};
use crate::engine::position::null_space::{BATCH, NullSpaceSamples, PivotCandidate, SPARE_SAMPLES, choose};
use crate::model::sketch::{Constraint, ConstraintId, Gauge, ObjectId, Quantity, Shape, Sketch, UnlistedIds};
use crate::numeric::Watch;
use std::collections::HashSet;

/// Each object is offered dimensions to this many neighbours, then to more if that was not enough.
const NEIGHBOURS: [usize; 2] = [12, 48];
/// Against the strongest candidate: what a drawing's own dimension must reach, and what a brace must.
const FEATURE_SHARE: f64 = 0.02;
const BRACE_SHARE: f64 = 0.3;
/// While more than a batch is left to stop, it is chosen among so many of the first candidates that would stop any.
const MOST_CANDIDATES: usize = 6_000;
/// Each retry costs two analyses, so a larger sketch gets fewer.
const RETRIES_TIMES_OBJECTS: usize = 4_000;
const FEWEST_RETRIES: usize = 2;
/// Each batch of pins costs an analysis, so batches grow once there have been this many pins.
const PINS_BEFORE_A_LARGER_BATCH: usize = 8;

struct Candidate {
    constraint: Constraint,
    least_share: f64,
}

fn at_share(constraints: Vec<Constraint>, least_share: f64) -> impl Iterator<Item = Candidate> {
    constraints.into_iter().map(move |constraint| Candidate { constraint, least_share })
}

/// The candidates that stop flexes of the drawing, and of which none is nearly implied by the others.
fn well_conditioned(
    analysis: &Analysis,
    candidates: impl Iterator<Item = Candidate>,
    watch: &Watch,
) -> Vec<Constraint> {
    let Analysis { sketch, rigidity, solved, .. } = analysis;
    let witness = rigidity.witness(watch);
    let lower = |Candidate { constraint, .. }: &Candidate| {
        lower_constraint(sketch, constraint, ConstraintId::UNLISTED, &|pair| witness.are_parallel(pair))
    };
    let system = solved.system.with_relations(solved.outcome.met(&solved.system.relations));
    let mut left = analysis.flexes();
    let mut null_space = NullSpaceSamples::new(&system, &sketch.poses(), left.min(BATCH) + SPARE_SAMPLES, watch);
    let mut probed = Vec::from_iter(candidates.map(|candidate| (null_space.linearised(&lower(&candidate)), candidate)));
    let mut chosen = Vec::new();
    loop {
        let mut pivots = Vec::new();
        probed.retain(|(probe, Candidate { constraint, least_share })| {
            if left > BATCH && pivots.len() == MOST_CANDIDATES {
                return true;
            }
            let mut responses = null_space.responses_to(probe);
            // A long bar sees more of a flex, and is no stiffer for it.
            let length = sketch.as_bar(constraint).map_or(0.0, |ends| sketch.distance(ends));
            let lever = (length / null_space.unit()).max(1.0).recip();
            for response in responses.iter_mut().flatten() {
                *response *= lever;
            }
            let pivot = PivotCandidate { responses, least_share: *least_share };
            let responds = pivot.responds();
            pivots.extend(responds.then_some(pivot));
            responds
        });
        let batch = Vec::from_iter(choose(pivots, left.min(BATCH), watch).into_iter().map(|index| &probed[index].1));
        let relations: Vec<Relation> = batch.iter().copied().flat_map(lower).collect();
        left -= system.equations(&relations);
        chosen.extend(batch.iter().map(|candidate| candidate.constraint));
        if left == 0 || relations.is_empty() {
            return chosen;
        }
        null_space.tighten(&relations, left.min(BATCH) + SPARE_SAMPLES);
    }
}

/// The candidates that a basis preferring early ones keeps whole.
fn independent(sketch: &Sketch, rigidity: &Rigidity, candidates: &[Constraint], watch: &Watch) -> Vec<Constraint> {
    let witness = rigidity.witness(watch);
    let mut ids = UnlistedIds::default();
    let mut restricting = Vec::new();
    let mut relations: Vec<Relation> = rigidity.system().relations.clone();
    let own = relations.len();
    for candidate in candidates {
        let lowered = lower_constraint(sketch, candidate, ids.fresh(), &|pair| witness.are_parallel(pair));
        if witness.restricts(&lowered, watch) {
            restricting.push(*candidate);
            relations.extend(lowered);
        }
    }
    let mut kept = witness.basis(&relations, watch).into_iter().skip(own);
    let mut is_whole =
        |group: &[Relation]| kept.by_ref().take(group.len()).sum::<usize>() == witness.system().equations(group);
    by_constraint(&relations[own..])
        .zip(restricting)
        .filter_map(|(group, candidate)| is_whole(group).then_some(candidate))
        .collect()
}

fn with_added(analysis: &Analysis, constraints: impl IntoIterator<Item = Constraint>, watch: &Watch) -> Analysis {
    let mut sketch = analysis.sketch.clone();
    sketch.constraints.extend(constraints);
    analysis.revised(sketch, watch)
}

/// Whether a change has made for no more redundancy at the drawing, for no conflict, and for no tangle.
fn is_harmless(before: &Analysis, after: &Analysis) -> bool {
    let redundancy = |analysis: &Analysis| analysis.rigidity.rank_info.redundancy() + analysis.lost_rank();
    let is_tangled = |analysis: &Analysis| !analysis.solved.tangled_edges(&analysis.sketch).is_empty();
    after.solved.outcome.unmet.len() <= before.solved.outcome.unmet.len()
        && redundancy(after) <= redundancy(before)
        && (!is_tangled(after) || is_tangled(before))
}

/// A sketch on its way to being rigid.
struct Progress<'a> {
    original: &'a Sketch,
    analysis: Analysis,
    tolerance: Tolerance,
    /// How many more failed trials may be tried again by halves.
    retries: usize,
    watch: &'a Watch,
}

impl Progress<'_> {
    /// Makes those of the changes that are harmless and stay within the tolerance. They are tried together, and else by halves.
    fn adopt<T>(&mut self, changes: &[T], make: &impl Fn(&mut Sketch, &T)) {
        if changes.is_empty() || self.watch.has_stopped() {
            return;
        }
        let mut sketch = self.analysis.sketch.clone();
        changes.iter().for_each(|change| make(&mut sketch, change));
        let can_be_met = self.analysis.solved.can_go_on_to(sketch.clone(), self.watch);
        if let Some(after) = can_be_met.then(|| self.analysis.revised(sketch, self.watch))
            && is_harmless(&self.analysis, &after)
            && self.tolerance.allows(self.original, &after.sketch)
        {
            self.analysis = after;
        } else if changes.len() > 1 && self.retries > 0 {
            self.retries -= 1;
            changes.chunks(changes.len().div_ceil(2)).for_each(|half| self.adopt(half, make));
        }
    }

    fn is_loose(&self) -> bool {
        self.analysis.flexes() > 0 && !self.watch.has_stopped()
    }

    fn round_new_values(&mut self) {
        let new =
            self.analysis.sketch.constraints.with_ids().filter(|&(id, _)| !self.original.constraints.contains(id));
        let rounded = |(id, constraint): (ConstraintId, &Constraint)| {
            let Gauge { quantity, measure, .. } = constraint.gauge()?;
            let value = self.tolerance.rounded(measure.value, quantity);
            // A multiple of a right angle would be another kind of constraint.
            (value != measure.value && (quantity != Quantity::Angle || value % 90.0 != 0.0)).then_some((id, value))
        };
        let values = Vec::from_iter(new.filter_map(rounded));
        self.adopt(&values, &|sketch, &(id, value)| sketch.set_number(id, value));
    }
}

fn braces(Analysis { sketch, rigidity, .. }: &Analysis, neighbours: usize, watch: &Watch) -> Vec<Constraint> {
    neighbourly(sketch, &rigidity.witness(watch), neighbours).into_iter().filter(|found| !is_special(found)).collect()
}

/// Some candidates, each with the share that it must reach. With no shares, the witness chooses among them.
enum Offer {
    Conditioned(Vec<Candidate>),
    Independent(Vec<Constraint>),
}

fn conditioned(constraints: Vec<Constraint>, least_share: f64) -> Offer {
    Offer::Conditioned(at_share(constraints, least_share).collect())
}

/// Each round offers what the ones before it have left room for.
const ROUNDS: [fn(&Analysis, &Watch) -> Offer; 6] = [
    |analysis, _| {
        let pin = first_pin(&analysis.sketch).filter(|_| analysis.solved.system.is_anchored());
        conditioned(Vec::from_iter(pin), FEATURE_SHARE)
    },
    |analysis, watch| {
        let features = at_share(of_profile(&analysis.sketch, &analysis.rigidity.witness(watch)), FEATURE_SHARE);
        Offer::Conditioned(features.chain(at_share(braces(analysis, NEIGHBOURS[0], watch), BRACE_SHARE)).collect())
    },
    |analysis, watch| conditioned(braces(analysis, NEIGHBOURS[1], watch), BRACE_SHARE),
    |analysis, _| conditioned(from_datum(&analysis.sketch, analysis.sketch.object_ids()), BRACE_SHARE),
    |analysis, watch| Offer::Independent(braces(analysis, NEIGHBOURS[1], watch)),
    |analysis, watch| {
        Offer::Independent(neighbourly(&analysis.sketch, &analysis.rigidity.witness(watch), NEIGHBOURS[1]))
    },
];

/// What is to be added to a sketch.
pub struct Completion {
    /// The sketch as it was drawn, with the helpers that the constraints need.
    pub sketch: Sketch,
    pub helpers: Helpers,
    pub added: Vec<Constraint>,
    /// The drawing that meets them. It was reached in small steps, and solving for all at once might find another.
    pub shapes: Vec<(ObjectId, Shape)>,
}

/// Nothing is proposed that has the kind and the objects of one that was `declined`.
pub fn complete(original: &Analysis, tolerance: Tolerance, declined: &[Constraint], watch: &Watch) -> Completion {
    let is_declined = |new: &Constraint| {
        // What is added to an imported sketch is to be carried back, and no other tool has equal offsets.
        matches!(new, Constraint::EqualOffset(_)) && !original.sketch.object_sources.is_empty()
            || declined.iter().any(|old| (old.kind(), old.objects()) == (new.kind(), new.objects()))
    };
    let is_unrefused = |candidate: &inference::Candidate| !is_declined(&candidate.constraint);
    // An edge that was drawn nearly level is meant to be so, and binds a floating part to the ground.
    let drawing = Drawing { sketch: &original.sketch, tolerance, may_anchor: true };
    let may_anchor =
        original.solved.system.is_anchored() || tolerance.tidies && drawing.levels().any(|level| is_unrefused(&level));
    let mut shown = inference::Progress::new(
        &original.sketch,
        &original.solved.outcome,
        tolerance,
        may_anchor,
        &is_unrefused,
        watch,
    );
    if original.flexes() > 0 || may_anchor && !original.solved.system.is_anchored() {
        shown.join_ends();
        shown.add_the_rest(false);
    }
    let inference::Progress { mut sketch, mut helpers, added: inferred, .. } = shown;
    let start = original.revised(sketch.clone(), watch);
    sketch.remove(&[], &Vec::from_iter(inferred.into_iter().map(|(_, id)| id)));
    original.sketch.objects.with_ids().for_each(|(id, object)| sketch.objects[id].shape = object.shape);
    let retries = FEWEST_RETRIES.max(RETRIES_TIMES_OBJECTS / sketch.objects.len().max(1));
    let mut progress = Progress { original: &sketch, analysis: start, tolerance, retries, watch };
    let hidden: HashSet<ObjectId> = sketch.hidden().chain(sketch.import_helpers()).collect();
    let is_wanted = |constraint: &Constraint| {
        !is_declined(constraint) && !constraint.objects().iter().any(|id| hidden.contains(id))
    };
    for round in ROUNDS {
        let analysis = &progress.analysis;
        let added = match progress.is_loose().then(|| round(analysis, watch)) {
            Some(Offer::Conditioned(candidates)) if !candidates.is_empty() => {
                well_conditioned(analysis, candidates.into_iter().filter(|one| is_wanted(&one.constraint)), watch)
            }
            Some(Offer::Independent(mut candidates)) => {
                candidates.retain(is_wanted);
                independent(&analysis.sketch, &analysis.rigidity, &candidates, watch)
            }
            Some(Offer::Conditioned(_)) | None => Vec::new(),
        };
        // They were chosen together, so they stand or fall together.
        let together = Vec::from_iter((!added.is_empty()).then_some(added));
        progress.adopt(&together, &|sketch, added| sketch.constraints.extend(added.iter().copied()));
    }
    if tolerance.tidies {
        progress.round_new_values();
    }
    let mut analysis = progress.analysis;
    pin_what_is_loose(&mut analysis, is_wanted, watch);
    let new = analysis.sketch.constraints.with_ids().filter(|&(id, _)| !sketch.constraints.contains(id));
    let added = Vec::from_iter(new.map(|(_, &constraint)| constraint));
    helpers.withdraw_unused(&mut sketch, &added);
    let shapes = sketch.object_ids().map(|id| (id, analysis.sketch.objects[id].shape)).collect();
    Completion { sketch, helpers, added, shapes }
}

/// The last resort, for what no single equation stops, such as a body sliding on its rollers. It is partly redundant.
fn pin_what_is_loose(analysis: &mut Analysis, is_wanted: impl Fn(&Constraint) -> bool, watch: &Watch) {
    let mut pinned = HashSet::new();
    while let (Some(determined), 1..) = (analysis.bodies().determined(), analysis.flexes()) {
        let is_loose =
            |id: &ObjectId| determined.binary_search(id).is_err() || analysis.shaky().binary_search(id).is_ok();
        let batch = 1 + pinned.len() / PINS_BEFORE_A_LARGER_BATCH;
        let loose: Vec<ObjectId> = analysis
            .sketch
            .object_ids()
            .filter(|id| is_loose(id) && !pinned.contains(id) && is_wanted(&Constraint::Fixed(*id)))
            .take(batch)
            .collect();
        if loose.is_empty() || watch.has_stopped() {
            return;
        }
        pinned.extend(loose.iter().copied());
        *analysis = with_added(analysis, loose.into_iter().map(Constraint::Fixed), watch);
    }
}
