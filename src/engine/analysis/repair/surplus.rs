//! The constraints that a basis of the Jacobian does without, at typical values and at the drawing's.

use crate::engine::analysis::Analysis;
use crate::engine::equations::{Relation, by_constraint};
use crate::engine::position::null_space::{BATCH, PivotCandidate, SPARE_SAMPLES, choose, forces};
use crate::model::sketch::{Constraint, ConstraintId, ObjectId, Sketch};
use crate::numeric::Watch;
use rustc_hash::{FxHashMap, FxHashSet};

/// A constraint that carries less than this share of the largest force would leave the others nearly slack.
const LEAST_SHARE: f64 = 0.1;

/// Whether the user can be asked to do without a constraint. The ends of curves cannot go, and neither can what holds the
/// origin, the axes, hidden helpers, or what an import has added.
fn may_go(sketch: &Sketch) -> impl Fn(ConstraintId) -> bool {
    let (datums, hidden): (_, FxHashSet<ObjectId>) = (sketch.datums(), sketch.hidden().collect());
    move |id| {
        sketch.constraints.get(id).is_some_and(|constraint| {
            let objects = constraint.objects();
            let is_a_tangency = matches!(constraint, Constraint::Parallel(_) | Constraint::Perpendicular(_));
            let holds_a_helper =
                !sketch.sources.contains_key(&id) && objects.iter().any(|&id| sketch.is_import_helper(id));
            !holds_a_helper
                && !objects.iter().all(|id| datums.contains(id))
                && (is_a_tangency || !objects.iter().any(|id| hidden.contains(id)))
        })
    }
}

/// The relations of each constraint, those to be kept first. Wide ones come early, so that what is redundant falls on
/// constraints that can go whole. One that was imported is as wide as all that it came to. Then dimensions go before the
/// rest, and those with no name or formula before the others, the newest first.
fn by_worth(Analysis { sketch, solved, .. }: &Analysis) -> Vec<&[Relation]> {
    let mut groups: Vec<&[Relation]> = by_constraint(&solved.system.relations).collect();
    let may_go = may_go(sketch);
    let source = |group: &[Relation]| sketch.sources.get(&group[0].constraint);
    let mut widths: FxHashMap<&String, usize> = FxHashMap::default();
    for (source, group) in groups.iter().filter_map(|group| Some((source(group)?, group))) {
        *widths.entry(source).or_default() += solved.system.equations(group);
    }
    groups.sort_by_key(|group| {
        let width = source(group).map_or_else(|| solved.system.equations(group), |source| widths[source]);
        let stated = sketch.constraints.get(group[0].constraint).filter(|_| may_go(group[0].constraint))?;
        let has_a_name = source(group).is_some_and(|source| source.ends_with(')'));
        let is_plain = !has_a_name && !sketch.formulas.contains_key(&group[0].constraint);
        Some((std::cmp::Reverse(width), stated.measure().is_some(), is_plain))
    });
    groups
}

fn by_witness(analysis: &Analysis, watch: &Watch) -> Vec<ConstraintId> {
    let mut groups = by_worth(analysis);
    let mut kept = analysis.rigidity.witness(watch).basis(&groups.concat(), watch).into_iter();
    groups.retain(|group| kept.by_ref().take(group.len()).sum::<usize>() == 0);
    let may_go = may_go(&analysis.sketch);
    groups.iter().map(|group| group[0].constraint).filter(|&id| may_go(id)).collect()
}

/// Dependent constraints that bear a good share of a self-stress in the drawing, so that the rest can stand in for them.
fn by_stress(analysis: &Analysis, watch: &Watch) -> Vec<ConstraintId> {
    let Analysis { sketch, solved, rigidity, .. } = analysis;
    let mut groups = by_worth(analysis);
    groups.reverse();
    let may_go = may_go(sketch);
    let mut gone = Vec::new();
    let mut left = rigidity.rank_info.redundancy();
    while left > 0 {
        let batch = left.min(BATCH);
        let system = solved.system.with_relations(groups.concat());
        let mut rows = forces(&system, &sketch.poses(), batch + SPARE_SAMPLES, watch).into_iter();
        let candidate = |group: &&[Relation]| {
            let responses = rows.by_ref().take(system.equations(group)).collect();
            let is_spare = may_go(group[0].constraint) && rigidity.redundant_equations(group[0].constraint) > 0;
            PivotCandidate { responses: if is_spare { responses } else { Vec::new() }, least_share: LEAST_SHARE }
        };
        let mut chosen = choose(groups.iter().map(candidate).collect(), batch, watch);
        if chosen.is_empty() {
            break;
        }
        chosen.sort_unstable();
        for group in chosen.into_iter().rev().map(|index| groups.remove(index)) {
            left -= system.equations(group);
            gone.push(group[0].constraint);
        }
    }
    gone
}

/// Constraints that the others imply wholly, and that can all go together without leaving the drawing any looser.
pub fn surplus(analysis: &Analysis, watch: &Watch) -> Vec<ConstraintId> {
    let without = |gone: &[ConstraintId]| {
        let mut rest = analysis.sketch.clone();
        rest.remove(&[], gone);
        analysis.revised(rest, watch)
    };
    // An incidence can be redundant to first order and still shape the witness, so every result is checked.
    let is_as_rigid = |after: &Analysis| {
        after.rigidity.flexes == analysis.rigidity.flexes
            && after.rigidity.rank_info.rank == analysis.rigidity.rank_info.rank
            && (analysis.position.is_none()
                || after.flexes() <= analysis.flexes() && after.motions() <= analysis.motions())
    };
    let is_near_special =
        |analysis: &Analysis| analysis.position.as_ref().is_some_and(|position| position.nearness.is_some());
    let candidates = by_witness(analysis, watch);
    let after = without(&candidates);
    if is_as_rigid(&after) && (!is_near_special(&after) || is_near_special(analysis)) {
        return candidates;
    }
    let stressed = by_stress(analysis, watch);
    if !stressed.is_empty() && is_as_rigid(&without(&stressed)) {
        return stressed;
    }
    let is_dimension = |id: &ConstraintId| {
        analysis.solved.system.relations_of(*id).iter().all(|relation| !relation.law.is_incidence())
    };
    let (mut gone, mut doubtful): (Vec<_>, Vec<_>) = candidates.into_iter().partition(is_dimension);
    if !is_as_rigid(&without(&gone)) {
        doubtful.append(&mut gone);
    }
    for id in doubtful.into_iter().take_while(|_| !watch.has_stopped()) {
        gone.push(id);
        if !is_as_rigid(&without(&gone)) {
            gone.pop();
        }
    }
    gone
}
