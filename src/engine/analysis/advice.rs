//! What adding a constraint would do.

use super::{Analysis, Rigidity};
use crate::engine::equations::{Relation, Scope, lower_constraint};
use crate::engine::position::null_space::rank_of;
use crate::engine::witness::{Witness, find, model};
use crate::model::sketch::{Constraint, ConstraintId, Sketch};
use crate::numeric::Watch;
use std::cmp::Ordering;

/// What adding a constraint would do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Effect {
    /// So many freedoms go.
    Removes(usize),
    /// So many freedoms go, and its other equations are redundant.
    PartlyRedundant(usize),
    /// No freedom goes.
    Redundant,
    /// At typical values it would remove more than it does here, as a bar along a straight chord would. The drawing
    /// would be left shaky, or moving.
    Shaky,
    /// So many freedoms go that only these values leave. At typical values it would be redundant.
    Braces(usize),
}

impl Effect {
    fn freedoms_removed(self) -> usize {
        match self {
            Self::Removes(gain) | Self::PartlyRedundant(gain) | Self::Braces(gain) => gain,
            Self::Redundant | Self::Shaky => 0,
        }
    }
}

/// The relations of a single new constraint, if the witness in hand has all of the sketch's objects.
fn lowered(sketch: &Sketch, witness: &Witness, added: &[Constraint]) -> Option<Vec<Relation>> {
    let [constraint] = added else { return None };
    let has_all = sketch.objects.len() + 1 == witness.system().size();
    has_all.then(|| lower_constraint(sketch, constraint, ConstraintId::UNLISTED, &|pair| witness.are_parallel(pair)))
}

/// Of each component of `trial` that has a constraint which `sketch` lacks.
fn touched_witnesses(sketch: &Sketch, trial: &mut Sketch, watch: &Watch) -> Vec<Witness> {
    let mut scopes = Scope::components(trial);
    scopes.retain(|scope| scope.constraints.last().is_some_and(|&id| !sketch.constraints.contains(id)));
    scopes.iter_mut().map(|scope| find(model(trial, scope, watch).system, scope.poses(trial), watch)).collect()
}

/// What adding all of `added` would do to `sketch`, which may have more objects than `rigidity` was found for.
pub fn effect(sketch: &Sketch, rigidity: &Rigidity, added: &[Constraint], watch: &Watch) -> Effect {
    let witness = rigidity.witness(watch);
    // One equation with a value of its own leaves the witness as it is.
    if let Some(relations) = lowered(sketch, &witness, added) {
        let needs_parallel =
            matches!(added[0], Constraint::Distance(pair, _) if pair.iter().all(|&id| sketch.kind(id).has_axis()));
        if rigidity.system().equations(&relations) == 1
            && !relations[0].law.is_incidence()
            && !needs_parallel
            && !relations[0].law.needs_roots(sketch.dimension)
        {
            return if witness.restricts(&relations, watch) { Effect::Removes(1) } else { Effect::Redundant };
        }
    }
    let mut trial = sketch.clone();
    trial.constraints.extend(added.iter().copied());
    let (mut equations, mut wasted) = (0, 0);
    for witness in touched_witnesses(sketch, &mut trial, watch) {
        let system = witness.system();
        let before = rigidity.redundancy_among(&system.ids(&system.nodes()));
        wasted += witness.rank_info(&system.relations, watch).redundancy().saturating_sub(before);
        let is_new = |id: ConstraintId| id.is_listed() && !sketch.constraints.contains(id);
        let new = system.relations.iter().filter(|relation| is_new(relation.constraint));
        equations += new.map(|relation| relation.equations(system)).sum::<usize>();
    }
    match equations.saturating_sub(wasted) {
        0 => Effect::Redundant,
        gain if wasted > 0 => Effect::PartlyRedundant(gain),
        gain => Effect::Removes(gain),
    }
}

/// The same at the drawing's own values, where it meets what is added. Anything else would move it.
pub fn effect_as_drawn(sketch: &Sketch, analysis: &Analysis, added: &[Constraint], watch: &Watch) -> Effect {
    let typical = effect(sketch, &analysis.rigidity, added, watch);
    let Some(null_space) = analysis.null_space(watch) else { return typical };
    if let Some(relations) = lowered(sketch, &analysis.rigidity.witness(watch), added)
        && null_space.responses(&relations).is_none_or(|responses| rank_of(responses) == typical.freedoms_removed())
    {
        return typical;
    }
    let mut trial = sketch.clone();
    trial.constraints.extend(added.iter().copied());
    let after = analysis.revised(trial, watch);
    match after.lost_rank().cmp(&analysis.lost_rank()) {
        _ if after.position.is_none() => typical,
        Ordering::Equal => typical,
        Ordering::Greater => Effect::Shaky,
        Ordering::Less if typical.freedoms_removed() == 0 => Effect::Braces(analysis.lost_rank() - after.lost_rank()),
        Ordering::Less => typical,
    }
}

/// For each of these, which the drawing meets: whether it says nothing that the sketch and those before it say.
pub fn are_needed(sketch: &Sketch, added: &[Constraint], watch: &Watch) -> Vec<bool> {
    if added.is_empty() {
        return Vec::new();
    }
    let mut trial = sketch.clone();
    let ids: Vec<ConstraintId> = added.iter().map(|&constraint| trial.constrain(constraint)).collect();
    let mut redundant = Vec::new();
    for witness in touched_witnesses(sketch, &mut trial, watch) {
        let system = witness.system();
        let kept = system.relations.iter().zip(witness.basis(&system.relations, watch));
        redundant
            .extend(kept.filter(|(relation, kept)| *kept < relation.equations(system)).map(|(one, _)| one.constraint));
    }
    redundant.sort_unstable();
    ids.iter().map(|id| redundant.binary_search(id).is_err()).collect()
}
