//! Narrows an unsolvable part down to a set of constraints that cannot hold together.

use super::Part;
use crate::equations::{Relation, by_constraint};
use crate::geometry::Pose;
use crate::law::Role;
use crate::sketch::ConstraintId;
use rustc_hash::FxHashSet;

/// Up to this many suspects, each is tested by solving without it.
const TESTED_ONE_BY_ONE: usize = 48;
const TESTED_BOTH_WAYS: usize = 16;

type Group<'a> = &'a [Relation];

pub struct Conflict {
    pub members: Vec<ConstraintId>,
    pub let_go: FxHashSet<ConstraintId>,
}

fn worst(part: &Part, group: Group, poses: &[Pose<f64>]) -> f64 {
    group.iter().map(|relation| part.system.error(relation, poses, &part.drawn)).fold(0.0, f64::max)
}

/// At the least squares the residuals are a self-stress, so only constraints that fight have any.
fn stressed<'a>(part: &Part, groups: &[Group<'a>], poses: &[Pose<f64>]) -> (Vec<Group<'a>>, Vec<Group<'a>>) {
    let most = groups.iter().map(|group| worst(part, group, poses)).fold(0.0, f64::max);
    groups.iter().partition(|group| worst(part, group, poses) > 1e-6 * most)
}

/// A minimal unsolvable subset, drawn from as early in `groups` as possible.
fn narrow<'a>(part: &Part, groups: &[Group<'a>]) -> Vec<Group<'a>> {
    let solvable = |groups: &[Group]| part.attempt(&groups.concat()).met;
    let (mut fine, mut failing) = (0, 4);
    while failing < groups.len() && solvable(&groups[..failing]) {
        (fine, failing) = (failing, failing * 3);
    }
    failing = failing.min(groups.len());
    while failing - fine > 1 {
        let middle = fine.midpoint(failing);
        *if solvable(&groups[..middle]) { &mut fine } else { &mut failing } = middle;
    }
    let mut suspects = groups[..failing].to_vec();
    let fighting = stressed(part, &suspects, &part.attempt(&suspects.concat()).poses).0;
    if fighting.len() < suspects.len() && !solvable(&fighting) {
        suspects = fighting;
    }
    let minimal = |mut suspects: Vec<Group<'a>>| {
        for index in (0..suspects.len()).rev() {
            let without = [&suspects[..index], &suspects[index + 1..]].concat();
            if !solvable(&without) {
                suspects = without;
            }
        }
        suspects
    };
    match suspects.len() {
        // A long bar fails against its triangle and against any longer loop; the other order may find the shorter.
        ..=TESTED_BOTH_WAYS => {
            let backwards = minimal(suspects.iter().rev().copied().collect());
            std::cmp::min_by_key(minimal(suspects), backwards, Vec::len)
        }
        count if count <= TESTED_ONE_BY_ONE => minimal(suspects),
        _ => suspects,
    }
}

pub fn find(part: &Part, relations: &[Relation], least_squares: &[Pose<f64>]) -> Conflict {
    let groups: Vec<Group> = by_constraint(relations).collect();
    let (mut fighting, mut others) = stressed(part, &groups, least_squares);
    let by_error = |poses| move |a: &Group, b: &Group| worst(part, b, poses).total_cmp(&worst(part, a, poses));

    // The smallest conflict is usually the nearest to what the drawing breaks most.
    let culprit = if fighting.is_empty() { &others } else { &fighting }.iter().copied().min_by(by_error(&part.drawn));
    let mut nearness = vec![0; part.drawn.len()];
    let order = part.system.breadth_first(culprit.map(|group| group[0].operands()[0]));
    order.iter().enumerate().for_each(|(rank, id)| nearness[id] = rank);
    for list in [&mut fighting, &mut others] {
        list.sort_by_key(|group| group[0].operands().iter().map(|id| nearness[id]).max());
    }
    let mut members = narrow(part, &[&fighting[..], &others].concat());
    if fighting.len() > members.len() && fighting.len() <= TESTED_ONE_BY_ONE {
        fighting.sort_by(by_error(least_squares));
        members = std::cmp::min_by_key(members, narrow(part, &[fighting, others].concat()), Vec::len);
    }
    resolve(part, members)
}

pub fn everything_violated(part: &Part, relations: &[Relation]) -> Conflict {
    let members: Vec<_> =
        by_constraint(relations).filter(|group| !part.meets(group, &part.drawn)).map(|g| g[0].constraint).collect();
    Conflict { let_go: members.iter().copied().collect(), members }
}

/// Lets go of the values that the drawing does not meet, so that the last good drawing stays.
fn resolve(part: &Part, mut members: Vec<Group>) -> Conflict {
    members.sort_by_key(|group| group[0].constraint);
    let violated: Vec<Group> = members.iter().copied().filter(|group| !part.meets(group, &part.drawn)).collect();
    let is_value = |group: &&Group| group.iter().any(|relation| relation.law.role() == Role::Dimension);
    let mut let_go: FxHashSet<_> = violated.iter().filter(is_value).map(|group| group[0].constraint).collect();
    if let_go.is_empty() {
        let_go.extend(violated.last().or(members.last()).map(|group| group[0].constraint));
    }
    Conflict { members: members.iter().map(|group| group[0].constraint).collect(), let_go }
}
