//! Minimal dependent sets, and bases. Each row of the self-stresses' reduced echelon form has a minimal support.

use super::sample::Sample;
use crate::engine::equations::{Relation, by_constraint};
use crate::model::sketch::ConstraintId;
use crate::numeric::{Elimination, Factorable, SparseRows, Watch, reduce_rows};

/// The dense elimination takes on at most this many stresses at once.
const BATCH: usize = 96;

/// Passes `each` the row set aside and the support of one independent circuit after another, until it says stop.
fn circuits<F: Factorable>(rows: &SparseRows<F>, watch: &Watch, mut each: impl FnMut(usize, Vec<usize>) -> bool) {
    let mut alive: Vec<usize> = (0..rows.count()).collect();
    // The first `clean` rows are independent. Taking a prefix a little longer keeps circuits local and batches small.
    let mut clean = 0;
    let mut stride = 4 * BATCH;
    while clean < alive.len() && !watch.has_stopped() {
        let end = alive.len().min(clean + stride);
        let prefix = rows.select(&alive[..end]);
        let redundancy = end - Elimination::new(watch).kernels(&prefix).rank;
        if redundancy > BATCH && end - clean > 1 {
            stride = (end - clean) / 2;
            continue;
        }
        let request = Elimination { stresses: redundancy, ..Elimination::new(watch) };
        let mut stresses = if redundancy > 0 { request.kernels(&prefix).stresses } else { Vec::new() };
        let mut pivots = reduce_rows(&mut stresses);
        for (&pivot, stress) in pivots.iter().zip(&stresses).rev() {
            if !each(alive[pivot], (0..end).filter(|&row| !stress[row].negligible()).map(|row| alive[row]).collect()) {
                return;
            }
        }
        clean = end - pivots.len();
        let mut places = 0..;
        alive.retain(|_| places.next().is_none_or(|place| pivots.pop_if(|pivot| *pivot == place).is_none()));
        if redundancy < BATCH / 2 {
            stride *= 2;
        }
    }
}

/// Likewise, where it does not matter which rows are set aside. A surplus row of a body costs only its own circuit.
fn any_circuits<F: Factorable>(local: &Sample<F>, watch: &Watch, mut each: impl FnMut(Vec<usize>) -> bool) {
    let rows = local.jacobian();
    let bodies = (F::EXACT && rows.count() > 4 * BATCH).then(|| local.bodies(&rows)).flatten();
    let mut rest: Vec<usize> = (0..rows.count()).collect();
    if let Some(bodies) = bodies {
        if !bodies.surplus.iter().all(|&row| !watch.has_stopped() && each(bodies.circuit(&rows, row))) {
            return;
        }
        rest.retain(|row| bodies.surplus.binary_search(row).is_err());
    }
    circuits(&rows.select(&rest), watch, |_, support| each(support.into_iter().map(|row| rest[row]).collect()));
}

/// The dependent relations in connected groups, each in its given order.
fn dependent_groups<F: Factorable>(sample: &Sample<F>, relations: &[Relation], watch: &Watch) -> Vec<Vec<Relation>> {
    let dependent: rustc_hash::FxHashSet<_> =
        sample.restricted(relations).0.rank_info(watch).dependent.into_iter().map(|(id, _)| id).collect();
    let relations: Vec<Relation> =
        relations.iter().filter(|relation| dependent.contains(&relation.constraint)).copied().collect();
    sample.system.connected_parts(&relations, false)
}

pub fn basis<F: Factorable>(sample: &Sample<F>, relations: &[Relation], watch: &Watch) -> Vec<usize> {
    let mut kept: Vec<usize> = relations.iter().map(|relation| relation.equations(&sample.system)).collect();
    let mut first_of = rustc_hash::FxHashMap::default();
    for (index, relation) in relations.iter().enumerate().rev() {
        first_of.insert(relation.constraint, index);
    }
    for group in dependent_groups(sample, relations, watch) {
        let local = sample.restricted(&group).0;
        let owners = sample.system.row_owners(&group);
        circuits(&local.jacobian(), watch, |row, _| {
            let id = group[owners[row]].constraint;
            let within = group[..owners[row]].iter().rev().take_while(|relation| relation.constraint == id).count();
            kept[first_of[&id] + within] -= 1;
            true
        });
    }
    kept
}

pub fn list<F: Factorable>(
    sample: &Sample<F>,
    relations: &[Relation],
    most: usize,
    watch: &Watch,
) -> Vec<Vec<ConstraintId>> {
    let mut found: Vec<Vec<ConstraintId>> = Vec::new();
    let mut seen = rustc_hash::FxHashSet::default();
    for group in dependent_groups(sample, relations, watch) {
        if found.len() >= most {
            break;
        }
        let local = sample.restricted(&group).0;
        let owners = sample.system.row_owners(&group);
        let constraint_of: Vec<&[Relation]> =
            by_constraint(&group).flat_map(|own| std::iter::repeat_n(own, own.len())).collect();
        any_circuits(&local, watch, |support| {
            let mut members: Vec<&[Relation]> = support.iter().map(|&row| constraint_of[owners[row]]).collect();
            members.dedup_by_key(|own| own[0].constraint);
            // With rows outside the circuit, the same constraints may hold a smaller one.
            let whole = members.iter().map(|own| sample.system.equations(own)).sum::<usize>() == support.len();
            let members = if whole { members } else { minimise(sample, members, watch) };
            let mut constraints: Vec<ConstraintId> = members.iter().map(|own| own[0].constraint).collect();
            constraints.sort_unstable();
            if seen.insert(constraints.clone()) {
                found.push(constraints);
            }
            found.len() < most
        });
    }
    found
}

fn minimise<'a, F: Factorable>(
    sample: &Sample<F>,
    mut members: Vec<&'a [Relation]>,
    watch: &Watch,
) -> Vec<&'a [Relation]> {
    loop {
        let rank_info = sample.restricted(&members.concat()).0.rank_info(watch);
        members.retain(|own| rank_info.dependent.iter().any(|&(id, _)| id == own[0].constraint));
        // Leaving out a constraint costs as many dependencies as it has redundant equations.
        match rank_info.dependent.iter().find(|&&(_, redundant)| redundant < rank_info.redundancy()) {
            Some(&(spare, _)) => members.retain(|own| own[0].constraint != spare),
            None => return members,
        }
    }
}
