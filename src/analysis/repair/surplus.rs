//! The constraints that a basis of the Jacobian does without.

use super::rigidity_of;
use crate::analysis::Rigidity;
use crate::equations::{Relation, by_constraint};
use crate::sketch::{ConstraintId, Sketch};

/// Constraints that the others imply wholly, and that can all go together: dimensions first, the newest first.
pub fn surplus(sketch: &Sketch, rigidity: &Rigidity) -> Vec<ConstraintId> {
    let mut groups: Vec<&[Relation]> = by_constraint(&rigidity.system().relations).collect();
    // Wide constraints are kept first, so that what is redundant falls on constraints that can go whole.
    groups.sort_by_key(|group| {
        // The ends of curves cannot go, and sort first.
        let stated = sketch.constraints.get(group[0].constraint)?;
        Some((std::cmp::Reverse(rigidity.system().equations(group)), stated.measure().is_some()))
    });
    let mut kept = rigidity.witness.basis(&groups.concat()).into_iter();
    groups.retain(|group| kept.by_ref().take(group.len()).sum::<usize>() == 0);
    let candidates: Vec<ConstraintId> =
        groups.iter().map(|group| group[0].constraint).filter(|id| id.is_listed()).collect();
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
        .partition(|&&id| rigidity.system().relations_of(id).iter().all(|relation| !relation.law.is_incidence()));
    for id in doubtful.into_iter().take_while(|_| !crate::cancel::requested()) {
        gone.push(id);
        if !keeps_rigidity(&gone) {
            gone.pop();
        }
    }
    gone
}
