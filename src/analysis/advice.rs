//! What adding a constraint would do, and which constraints can go.

use super::{Rigidity, Solved};
use crate::equations::{Relation, by_constraint, lower_constraint};
use crate::sketch::{Constraint, ConstraintId, Sketch};
use crate::witness::{Model, model};

/// Up to this many objects, a new incidence is tried out on a witness of its own.
const MOST_FOR_TRIAL: usize = 300;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effect {
    /// So many freedoms go.
    Removes(usize),
    /// So many freedoms go, and its other equations are redundant.
    PartlyRedundant(usize),
    Redundant,
}

/// What adding all of `added` would do to `sketch`, which may have more objects than `rigidity` was found for.
pub fn effect(sketch: &Sketch, rigidity: &Rigidity, added: &[Constraint]) -> Effect {
    let witness = &*rigidity.witness;
    let is_same = sketch.objects.len() + 1 == rigidity.system().size();
    if let (true, [constraint]) = (is_same, added) {
        let relations =
            lower_constraint(sketch, constraint, ConstraintId::UNLISTED, &|pair| rigidity.are_parallel(pair));
        let equations = rigidity.system().equations(&relations);
        let needs_parallel =
            matches!(constraint, Constraint::Distance(pair, _) if pair.iter().all(|&id| sketch.kind(id).has_axis()));
        let is_plain = equations == 1 && !relations[0].law.is_incidence() && !needs_parallel;
        if is_plain || sketch.objects.len() > MOST_FOR_TRIAL {
            return if witness.restricts(&relations) { Effect::Removes(equations) } else { Effect::Redundant };
        }
    }
    let mut trial = sketch.clone();
    trial.constraints.extend(added.iter().copied());
    let Model(system, _) = model(&mut trial);
    let study = crate::witness::find(&system, &trial.poses()).study(&system.relations);
    let wasted = study.redundancy().saturating_sub(rigidity.study.redundancy());
    let is_new = |relation: &&Relation| !sketch.constraints.contains(relation.constraint);
    let equations: usize = system.relations.iter().filter(is_new).map(|relation| relation.equations(&system)).sum();
    match equations.saturating_sub(wasted) {
        0 => Effect::Redundant,
        gain if wasted > 0 => Effect::PartlyRedundant(gain),
        gain => Effect::Removes(gain),
    }
}

pub fn rigidity_of(sketch: &Sketch) -> Rigidity {
    let mut sketch = sketch.clone();
    Rigidity::new(&Solved::new(&mut sketch).system, &sketch.poses())
}

/// Constraints that the others imply wholly, and that can all go together: dimensions first, the newest first.
pub fn surplus(sketch: &Sketch, rigidity: &Rigidity) -> Vec<ConstraintId> {
    let mut groups: Vec<&[Relation]> = by_constraint(&rigidity.system().relations).collect();
    // Wide constraints are kept first, so that what is redundant falls on constraints that can go whole.
    groups.sort_by_key(|group| {
        (
            std::cmp::Reverse(rigidity.system().equations(group)),
            sketch.constraint(group[0].constraint).measure().is_some(),
        )
    });
    let mut kept = rigidity.witness.basis(&groups.concat()).into_iter();
    groups.retain(|group| kept.by_ref().take(group.len()).sum::<usize>() == 0);
    let candidates: Vec<ConstraintId> = groups.iter().map(|group| group[0].constraint).collect();
    // An incidence can be redundant to first order and still shape the witness, so the result is checked.
    let keeps_rigidity = |gone: &[ConstraintId]| {
        let mut rest = sketch.clone();
        rest.remove(&[], gone);
        let after = rigidity_of(&rest);
        after.flexes == rigidity.flexes && after.study.rank == rigidity.study.rank
    };
    if keeps_rigidity(&candidates) {
        return candidates;
    }
    let (mut gone, doubtful): (Vec<_>, Vec<_>) = candidates
        .iter()
        .partition(|&&id| rigidity.relations_of(id).iter().all(|relation| !relation.law.is_incidence()));
    for id in doubtful.into_iter().take_while(|_| !crate::cancel::requested()) {
        gone.push(id);
        if !keeps_rigidity(&gone) {
            gone.pop();
        }
    }
    gone
}
