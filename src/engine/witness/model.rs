//! Lowers a sketch where that takes a witness: distances between lines and planes depend on what is parallel, and
//! tangencies on what is a point of contact.
//!
//! Two objects can be parallel by the incidences, which the witness shows. They can also be so by values, as when both
//! are fixed. A `Parallel` would then be redundant, so it is only assumed of the witness. Otherwise one is appended.

use super::patterns::are_parallel;
use super::{contacts, find};
use crate::engine::equations::{Relation, Scope, System, lower_constraint};
use crate::engine::solve::{Part, extent, solve};
use crate::model::law::Law;
use crate::model::sketch::{Constraint, ObjectId, Sketch, UnlistedIds};
use crate::numeric::{UnionFind, Watch};
use rustc_hash::FxHashSet;

type Pair = [ObjectId; 2];

pub struct Model {
    pub system: System,
    /// One for each `Parallel` that had to be appended to the sketch.
    pub notices: Vec<String>,
}

/// A `Parallel` that the sketch does not state.
#[derive(Clone, Copy)]
struct Wanted {
    pair: Pair,
    relation: Relation,
}

fn sorted([a, b]: Pair) -> Pair {
    [a.min(b), a.max(b)]
}

/// The two lines or planes, if the constraint is a distance that depends on their being parallel.
fn gap(sketch: &Sketch, constraint: &Constraint) -> Option<Pair> {
    let Constraint::Distance(pair, measure) = *constraint else { return None };
    let have_axes = pair.iter().all(|&id| sketch.kind(id).has_axis());
    let is_apart = measure.value != 0.0 || sketch.may_be_skew(pair);
    (have_axes && is_apart && !measure.reference).then_some(pair)
}

/// The sketch but for its gaps, which mean nothing until it is known what is parallel.
fn without_gaps(sketch: &Sketch, scope: &Scope, watch: &Watch) -> System {
    let mut system = scope.lower(sketch, &|_| false);
    system.relations.retain(|relation| {
        sketch.constraints.get(relation.constraint).and_then(|stated| gap(sketch, stated)).is_none()
    });
    contacts::restate(&mut system, &scope.poses(sketch), watch);
    system
}

/// Those of the pairs that the incidences make parallel, each sorted.
fn parallel_by_incidences(
    sketch: &Sketch,
    scope: &Scope,
    rest: &System,
    pairs: &[Pair],
    watch: &Watch,
) -> FxHashSet<Pair> {
    let mut classes = UnionFind::new(rest.size());
    for relation in rest.relations.iter().filter(|relation| matches!(relation.law, Law::Parallel { .. })) {
        classes.join(relation.operands()[0].index(), relation.operands()[1].index());
    }
    let witness = std::cell::LazyCell::new(|| find(rest.with_relations(rest.incidences()), scope.poses(sketch), watch));
    let mut is_parallel = |pair: &Pair| {
        let [a, b] = pair.map(|id| rest.node(id));
        let is_stated = rest.kind(a) == rest.kind(b) && classes.find(a.index()) == classes.find(b.index());
        is_stated || are_parallel(&witness, [a, b])
    };
    pairs.iter().filter(|pair| is_parallel(pair)).map(|&pair| sorted(pair)).collect()
}

fn with_all(rest: &System, wanted: &[Wanted]) -> System {
    let added = wanted.iter().map(|wanted| wanted.relation);
    rest.with_relations(rest.relations.iter().copied().chain(added).collect())
}

/// Those that add something to `rest` and to the ones before them, and those that are redundant.
fn by_need(
    sketch: &Sketch,
    scope: &Scope,
    rest: &System,
    wanted: &[Wanted],
    watch: &Watch,
) -> (Vec<Wanted>, Vec<Wanted>) {
    if wanted.is_empty() {
        return Default::default();
    }
    let witness = find(with_all(rest, wanted), scope.poses(sketch), watch);
    let mut kept = witness.basis(&witness.system().relations, watch).into_iter().skip(rest.relations.len());
    wanted.iter().partition(|_| kept.next() != Some(0))
}

/// Those that hold once the drawing meets `system`, and the others.
fn by_truth(
    sketch: &Sketch,
    scope: &Scope,
    system: &System,
    wanted: &[Wanted],
    watch: &Watch,
) -> (Vec<Wanted>, Vec<Wanted>) {
    if wanted.is_empty() {
        return Default::default();
    }
    let mut poses = scope.poses(sketch);
    solve(system, &system.relations, &mut poses, watch);
    let size = extent(&poses);
    wanted.iter().partition(|wanted| {
        let pair = Part::new(system, &[wanted.relation], &poses, size, watch);
        pair.meets(&pair.system.relations, &pair.drawn)
    })
}

/// Lines in space are never made parallel, but are measured so if their values leave them no choice.
fn held_parallel(sketch: &Sketch, scope: &Scope, system: &System, lines: &[Wanted], watch: &Watch) -> Vec<Wanted> {
    let mut held = by_truth(sketch, scope, system, lines, watch).0;
    loop {
        let (free, redundant) = by_need(sketch, scope, system, &held, watch);
        if free.is_empty() {
            return redundant;
        }
        held = redundant;
    }
}

fn unstated(sketch: &Sketch, scope: &Scope, pairs: &[Pair], parallel: &FxHashSet<Pair>) -> Vec<Wanted> {
    // A stated parallelism that contradicts the rest is a conflict, which stating it again would not mend.
    let mut seen = parallel.clone();
    for (_, constraint) in scope.stated(sketch) {
        if let Constraint::Parallel(pair) = *constraint {
            seen.insert(sorted(pair));
        }
    }
    let mut ids = UnlistedIds::default();
    let wanted = |&pair: &Pair| {
        let relations = lower_constraint(sketch, &Constraint::Parallel(pair), ids.fresh(), &|_| true);
        Wanted {
            pair,
            relation: Relation::new(relations[0].law, &pair.map(|id| scope.node(id)), relations[0].constraint),
        }
    };
    pairs.iter().filter(|&&pair| seen.insert(sorted(pair))).map(wanted).collect()
}

pub fn model(sketch: &mut Sketch, scope: &mut Scope, watch: &Watch) -> Model {
    let pairs: Vec<Pair> = scope.stated(sketch).filter_map(|(_, constraint)| gap(sketch, constraint)).collect();
    let mut parallel = FxHashSet::default();
    let mut assumed = Vec::new();
    let mut notices = Vec::new();
    if !pairs.is_empty() {
        let rest = without_gaps(sketch, scope, watch);
        parallel = parallel_by_incidences(sketch, scope, &rest, &pairs, watch);
        let (lines, flats): (Vec<Wanted>, Vec<Wanted>) =
            unstated(sketch, scope, &pairs, &parallel).iter().partition(|wanted| sketch.may_be_skew(wanted.pair));
        let (mut appended, redundant) = by_need(sketch, scope, &rest, &flats, watch);
        let rest = with_all(&rest, &appended);
        let (true_by_values, contradicted) = by_truth(sketch, scope, &rest, &redundant, watch);
        // Stating these shows the conflict that the distance is in.
        appended.extend(contradicted);
        assumed = [true_by_values, held_parallel(sketch, scope, &rest, &lines, watch)].concat();
        parallel.extend(assumed.iter().map(|wanted| sorted(wanted.pair)));
        for Wanted { pair, .. } in appended {
            scope.constraints.push(sketch.constrain(Constraint::Parallel(pair)));
            let [a, b] = pair.map(|id| sketch.name(id));
            notices.push(format!("Added Parallel({a:?}, {b:?}): a distance between them needs it."));
        }
    }
    let mut system = scope.lower(sketch, &|pair| parallel.contains(&sorted(pair)));
    system.assumed = assumed.iter().map(|wanted| wanted.relation).collect();
    contacts::restate(&mut system, &scope.poses(sketch), watch);
    Model { system, notices }
}

/// The system of the whole sketch.
pub fn whole_model(sketch: &mut Sketch, watch: &Watch) -> System {
    model(sketch, &mut Scope::whole(sketch), watch).system
}
