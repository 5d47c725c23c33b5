//! Narrows an unsolvable part down to a set of constraints that cannot hold together.
//!
//! At the least squares the residuals are a self-stress, so the constraints that have any are the first suspects.
//! They are put in order of nearness to what the drawing breaks most, and the shortest unsolvable run from the start
//! is found by bisection. Each member of that is then tested by solving without it.

use super::Part;
use crate::engine::equations::{Node, Relation, by_constraint};
use crate::model::geometry::Pose;
use crate::model::law::Role;
use crate::model::sketch::ConstraintId;
use rustc_hash::FxHashSet;

/// Each test is a whole solve. With more suspects than this, the self-stress alone names the members.
const TESTED_ONE_BY_ONE: usize = 48;
/// Up to this many are tested in both orders. A long bar fails against its triangle and against any longer loop, and
/// which of those is left depends on the order.
const TESTED_BOTH_WAYS: usize = 16;
/// A residual below this share of the largest is the solver's rounding, and no stress.
const UNSTRESSED: f64 = 1e-6;
/// Most conflicts are small, so the search starts with a run of this many constraints, and lengthens it by this factor.
const FIRST_RUN: usize = 4;
const RUN_GROWTH: usize = 3;

/// A sweep looks for conflicts among this many objects around each constraint.
const NEIGHBOURHOOD: usize = 12;

/// The relations of one constraint. The ends of a segment or an arc are never suspects: they come with their curve.
type Suspect<'a> = &'a [Relation];

/// Constraints that the solver could not meet together.
#[derive(Clone, Debug)]
pub struct ConflictSet {
    pub members: Vec<ConstraintId>,
    /// The members' relations, in the part's nodes and units.
    pub(super) relations: Vec<Relation>,
    /// Each member was shown to be needed.
    pub is_minimal: bool,
    /// There is evidence that no drawing meets them, and not only none near this one.
    pub is_certain: bool,
    /// If one length was relaxed: the nearest value to its own at which it can be met.
    pub nearest_length: Option<f64>,
    /// The members that are given up, so that the rest can be met.
    pub relaxed: FxHashSet<ConstraintId>,
}

impl ConflictSet {
    /// Of a constraint that was relaxed without a search for what it conflicts with.
    pub(super) fn unexplained(id: ConstraintId) -> Self {
        Self {
            relaxed: FxHashSet::from_iter([id]),
            members: vec![id],
            relations: Vec::new(),
            is_minimal: true,
            is_certain: false,
            nearest_length: None,
        }
    }
}

fn id_of(suspect: &Suspect) -> ConstraintId {
    suspect[0].constraint
}

fn error(part: &Part, suspect: Suspect, poses: &[Pose<f64>]) -> f64 {
    suspect.iter().map(|relation| part.system.error(relation, poses, &part.drawn)).fold(0.0, f64::max)
}

fn suspects(relations: &[Relation]) -> impl Iterator<Item = Suspect<'_>> {
    by_constraint(relations).filter(|suspect| !id_of(suspect).is_of_end())
}

fn alone(part: &Part, suspects: &[Suspect]) -> Part {
    part.narrowed(&part.system.with_ends(&suspects.concat()))
}

fn is_solvable(part: &Part, suspects: &[Suspect]) -> bool {
    let alone = alone(part, suspects);
    alone.attempt(&alone.system.relations).met
}

/// Those that are stressed at the least squares, and the others.
fn by_stress<'a>(
    part: &Part,
    suspects: &[Suspect<'a>],
    least_squares: &[Pose<f64>],
) -> (Vec<Suspect<'a>>, Vec<Suspect<'a>>) {
    let largest = suspects.iter().map(|suspect| error(part, suspect, least_squares)).fold(0.0, f64::max);
    suspects.iter().partition(|suspect| error(part, suspect, least_squares) > UNSTRESSED * largest)
}

/// The shortest run from the start that is unsolvable, as all of them together are.
fn failing_run<'a, 'b>(part: &Part, suspects: &'b [Suspect<'a>]) -> &'b [Suspect<'a>] {
    let mut solvable = 0;
    let mut failing = FIRST_RUN;
    while failing < suspects.len() && is_solvable(part, &suspects[..failing]) {
        solvable = failing;
        failing *= RUN_GROWTH;
    }
    failing = failing.min(suspects.len());
    while failing - solvable > 1 {
        let middle = solvable.midpoint(failing);
        if is_solvable(part, &suspects[..middle]) {
            solvable = middle;
        } else {
            failing = middle;
        }
    }
    &suspects[..failing]
}

/// Drops each suspect that the others fail without, the last first.
fn without_bystanders<'a>(part: &Part, mut suspects: Vec<Suspect<'a>>) -> Vec<Suspect<'a>> {
    for index in (0..suspects.len()).rev() {
        let tested = suspects.remove(index);
        if is_solvable(part, &suspects) {
            suspects.insert(index, tested);
        }
    }
    suspects
}

/// An unsolvable subset, drawn from as early in `ordered` as possible.
fn narrow<'a>(part: &Part, ordered: &[Suspect<'a>]) -> Vec<Suspect<'a>> {
    let mut suspects = failing_run(part, ordered).to_vec();
    let alone = alone(part, &suspects);
    let own: Vec<Suspect> = self::suspects(&alone.system.relations).collect();
    let (stressed, _) = by_stress(&alone, &own, &alone.attempt(&alone.system.relations).poses);
    let ids: FxHashSet<ConstraintId> = stressed.iter().map(id_of).collect();
    let stressed: Vec<Suspect> = suspects.iter().copied().filter(|suspect| ids.contains(&id_of(suspect))).collect();
    if stressed.len() < suspects.len() && !is_solvable(part, &stressed) {
        suspects = stressed;
    }
    if suspects.len() > TESTED_ONE_BY_ONE {
        return suspects;
    }
    if suspects.len() > TESTED_BOTH_WAYS {
        return without_bystanders(part, suspects);
    }
    let backwards = without_bystanders(part, suspects.iter().rev().copied().collect());
    std::cmp::min_by_key(without_bystanders(part, suspects), backwards, Vec::len)
}

/// Each object's place in a breadth-first walk from the suspect that the drawing breaks most.
fn nearness_to_worst(part: &Part, suspects: &[Suspect]) -> Vec<usize> {
    let drawn_error = |suspect: &Suspect| error(part, suspect, &part.drawn);
    let worst = suspects.iter().min_by(|a, b| drawn_error(b).total_cmp(&drawn_error(a)));
    let mut nearness = vec![0; part.drawn.len()];
    for (rank, node) in part.system.breadth_first(worst.map(|suspect| suspect[0].operands()[0])).iter().enumerate() {
        nearness[node] = rank;
    }
    nearness
}

pub fn find(part: &Part, relations: &[Relation], least_squares: &[Pose<f64>]) -> ConflictSet {
    let suspects: Vec<Suspect> = suspects(relations).collect();
    let (mut stressed, mut others) = by_stress(part, &suspects, least_squares);
    let nearness = nearness_to_worst(part, if stressed.is_empty() { &others } else { &stressed });
    let farthest_operand = |suspect: &Suspect| suspect[0].operands().iter().map(|node| nearness[node]).max();
    stressed.sort_by_key(farthest_operand);
    others.sort_by_key(farthest_operand);
    let mut members = narrow(part, &[&stressed[..], &others].concat());

    // The most stressed may hold a smaller conflict than the nearest do.
    if stressed.len() > members.len() && stressed.len() <= TESTED_ONE_BY_ONE {
        stressed.sort_by(|a, b| error(part, b, least_squares).total_cmp(&error(part, a, least_squares)));
        members = std::cmp::min_by_key(members, narrow(part, &[stressed, others].concat()), Vec::len);
    }
    resolve(part, members)
}

/// The first objects that a breadth-first walk from `start` comes to, and the ground.
fn around(part: &Part, start: Suspect, suspects_on: &[Vec<Suspect>]) -> Vec<Node> {
    let mut near = vec![part.system.ground()];
    near.extend(start[0].operands().iter().filter(|&&node| node != part.system.ground()));
    let mut next = 1;
    while let Some(&from) = near.get(next) {
        for &node in suspects_on[from].iter().flat_map(|suspect| suspect[0].operands()) {
            if near.len() > NEIGHBOURHOOD {
                return near;
            }
            if !near.contains(&node) {
                near.push(node);
            }
        }
        next += 1;
    }
    near
}

/// The small conflicts around each constraint that the drawing breaks. [`find`] would solve the whole part for each.
pub fn find_local(part: &Part, relations: &[Relation]) -> Vec<ConflictSet> {
    let mut suspects_on: Vec<Vec<Suspect>> = vec![Vec::new(); part.drawn.len()];
    for suspect in by_constraint(relations) {
        for &node in suspect[0].operands().iter().filter(|&&node| node != part.system.ground()) {
            suspects_on[node].push(suspect);
        }
    }
    let mut conflict_sets = Vec::new();
    let mut gone = FxHashSet::default();
    for start in suspects(relations).filter(|suspect| !part.meets(suspect, &part.drawn)) {
        if gone.contains(&id_of(&start)) || part.watch.has_stopped() {
            continue;
        }
        let near = around(part, start, &suspects_on);
        let farthest = |suspect: &Suspect| {
            let ranks = suspect[0].operands().iter().map(|node| near.iter().position(|other| other == node));
            ranks.map(|rank| rank.unwrap_or(usize::MAX)).max()
        };
        let mut inside: Vec<Suspect> = near.iter().flat_map(|node| &suspects_on[node]).copied().collect();
        inside.retain(|suspect| !id_of(suspect).is_of_end());
        inside.retain(|suspect| farthest(suspect) < Some(usize::MAX) && !gone.contains(&id_of(suspect)));
        inside.sort_by_key(|suspect| (farthest(suspect), id_of(suspect)));
        inside.dedup_by_key(|suspect| id_of(suspect));
        if !inside.is_empty() && !is_solvable(part, &inside) {
            let conflict = resolve(part, narrow(part, &inside));
            gone.extend(conflict.relaxed.iter().copied());
            conflict_sets.push(conflict);
        }
    }
    conflict_sets
}

/// Relaxes the values that the drawing does not meet, so that the last good drawing stays. With none of those, the
/// newest constraint goes.
fn resolve(part: &Part, mut members: Vec<Suspect>) -> ConflictSet {
    members.sort_by_key(id_of);
    let violated: Vec<Suspect> = members.iter().copied().filter(|suspect| !part.meets(suspect, &part.drawn)).collect();
    let has_value = |suspect: &&Suspect| suspect.iter().any(|relation| relation.law.role() == Role::Dimension);
    let mut relaxed: FxHashSet<ConstraintId> = violated.iter().filter(has_value).map(id_of).collect();
    if relaxed.is_empty() {
        relaxed.extend(violated.last().or(members.last()).map(id_of));
    }
    ConflictSet {
        members: members.iter().map(id_of).collect(),
        is_minimal: members.len() <= TESTED_ONE_BY_ONE,
        is_certain: false,
        relations: part.system.with_ends(&members.concat()),
        nearest_length: None,
        relaxed,
    }
}
