//! The fewest natural constraints that make a sketch rigid, at the values it is drawn with.
//!
//! Constraints are added one at a time. Each is the most natural one that removes a flex of the drawing and is well
//! conditioned, so a bar along a straight chord is never taken. What floats cannot decide is left to the witness.

use super::candidates::{from_datum, geometric, is_special, neighbourly, of_profile};
use crate::engine::analysis::{Analysis, Rigidity};
use crate::engine::equations::{Relation, by_constraint, lower_constraint};
use crate::engine::position::null_space::{BATCH, NullSpaceSamples, PivotCandidate, Probe, SPARE_SAMPLES, choose};
use crate::model::sketch::{Constraint, ConstraintId, ObjectId, Sketch, UnlistedIds};
use crate::numeric::Watch;
use std::collections::HashSet;

/// Each object is offered dimensions to this many neighbours, then to more if that was not enough.
const NEIGHBOURS: [usize; 2] = [12, 48];
/// Against the strongest candidate: what a drawing's own dimension must reach, and what a brace must.
const FEATURE_SHARE: f64 = 0.02;
const BRACE_SHARE: f64 = 0.3;
/// While more than a batch is left to stop, it is chosen among so many of the first candidates that would stop any.
const MOST_CANDIDATES: usize = 6_000;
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
    let lower = |constraint: &Constraint| {
        lower_constraint(sketch, constraint, ConstraintId::UNLISTED, &|pair| witness.are_parallel(pair))
    };
    let system = solved.system.with_relations(solved.outcome.met(&solved.system.relations));
    let mut left = analysis.flexes();
    let mut null_space = NullSpaceSamples::new(&system, &sketch.poses(), left.min(BATCH) + SPARE_SAMPLES, watch);
    let mut probed: Vec<(Probe, Candidate)> = candidates
        .filter_map(|candidate| Some((null_space.probe(&lower(&candidate.constraint))?, candidate)))
        .collect();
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
        let batch: Vec<Constraint> =
            choose(pivots, left.min(BATCH), watch).into_iter().map(|index| probed[index].1.constraint).collect();
        let relations: Vec<Relation> = batch.iter().flat_map(lower).collect();
        left -= system.equations(&relations);
        chosen.extend(batch);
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

/// Adds the constraints, unless that would make for more redundancy at the drawing, or for a conflict.
fn add_if_harmless(analysis: &mut Analysis, constraints: Vec<Constraint>, watch: &Watch) {
    if constraints.is_empty() || watch.has_stopped() {
        return;
    }
    let after = with_added(analysis, constraints, watch);
    let redundancy = |analysis: &Analysis| analysis.rigidity.rank_info.redundancy() + analysis.lost_rank();
    let is_met_alike = after.solved.outcome.unmet.len() <= analysis.solved.outcome.unmet.len();
    if is_met_alike && redundancy(&after) <= redundancy(analysis) {
        *analysis = after;
    }
}

fn braces(Analysis { sketch, rigidity, .. }: &Analysis, neighbours: usize, watch: &Watch) -> Vec<Constraint> {
    neighbourly(sketch, &rigidity.witness(watch), neighbours).into_iter().filter(|found| !is_special(found)).collect()
}

/// Each round offers what the ones before it have left room for.
const ROUNDS: [fn(&Analysis, &Watch) -> Vec<Constraint>; 6] = [
    // These change the witness, and with it which edges have a gap between them.
    |analysis, watch| {
        let candidates = geometric(&analysis.sketch, analysis.solved.system.is_anchored());
        if candidates.is_empty() {
            candidates
        } else {
            well_conditioned(analysis, at_share(candidates, FEATURE_SHARE), watch)
        }
    },
    |analysis, watch| {
        let features = at_share(of_profile(&analysis.sketch, &analysis.rigidity.witness(watch)), FEATURE_SHARE);
        well_conditioned(analysis, features.chain(at_share(braces(analysis, NEIGHBOURS[0], watch), BRACE_SHARE)), watch)
    },
    |analysis, watch| well_conditioned(analysis, at_share(braces(analysis, NEIGHBOURS[1], watch), BRACE_SHARE), watch),
    |analysis, watch| {
        well_conditioned(
            analysis,
            at_share(from_datum(&analysis.sketch, analysis.sketch.object_ids()), BRACE_SHARE),
            watch,
        )
    },
    |analysis, watch| independent(&analysis.sketch, &analysis.rigidity, &braces(analysis, NEIGHBOURS[1], watch), watch),
    |Analysis { sketch, rigidity, .. }, watch| {
        independent(sketch, rigidity, &neighbourly(sketch, &rigidity.witness(watch), NEIGHBOURS[1]), watch)
    },
];

pub fn complete(original: &Analysis, watch: &Watch) -> Vec<Constraint> {
    let mut analysis = original.clone();
    for round in ROUNDS {
        if analysis.flexes() > 0 && !watch.has_stopped() {
            let added = round(&analysis, watch);
            add_if_harmless(&mut analysis, added, watch);
        }
    }
    pin_what_is_loose(&mut analysis, watch);
    analysis.sketch.constraints.items()[original.sketch.constraints.len()..].to_vec()
}

/// The last resort, for what no single equation stops, such as a body sliding on its rollers. It is partly redundant.
fn pin_what_is_loose(analysis: &mut Analysis, watch: &Watch) {
    let mut pinned = HashSet::new();
    while let (Some(determined), 1..) = (analysis.bodies().determined(), analysis.flexes()) {
        let is_loose =
            |id: &ObjectId| determined.binary_search(id).is_err() || analysis.shaky().binary_search(id).is_ok();
        let batch = 1 + pinned.len() / PINS_BEFORE_A_LARGER_BATCH;
        let loose: Vec<ObjectId> =
            analysis.sketch.object_ids().filter(|id| is_loose(id) && !pinned.contains(id)).take(batch).collect();
        if loose.is_empty() || watch.has_stopped() {
            return;
        }
        pinned.extend(loose.iter().copied());
        *analysis = with_added(analysis, loose.into_iter().map(Constraint::Fixed), watch);
    }
}
