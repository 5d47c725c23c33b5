//! Lowers a sketch where that takes a witness: distances between lines and planes depend on what is parallel.

use super::patterns::are_parallel;
use crate::algebra::UnionFind;
use crate::equations::{System, lower};
use crate::law::Law;
use crate::sketch::{Constraint, ObjectId, Sketch};
use rustc_hash::FxHashSet;

/// One appended `Parallel` may imply the next, so a sketch with fewer objects than this is asked again after each.
const ASK_AFTER_EACH: usize = 200;

pub struct Model {
    pub system: System,
    /// One for each `Parallel` that had to be appended to the sketch.
    pub notices: Vec<String>,
}

/// The pairs among `pairs` that the other constraints make parallel.
fn implied_parallel(sketch: &Sketch, pairs: &[[ObjectId; 2]]) -> FxHashSet<[ObjectId; 2]> {
    let is_skew = |pair: [ObjectId; 2]| sketch.may_be_skew(pair);
    let system = lower(sketch, &|pair| !is_skew(pair));
    let system = system
        .with_relations(system.incidences().into_iter().filter(|relation| relation.law != Law::LinesMeet).collect());
    let mut classes = UnionFind::new(system.size());
    for relation in system.relations.iter().filter(|relation| matches!(relation.law, Law::Parallel { .. })) {
        classes.join(relation.operands()[0].index(), relation.operands()[1].index());
    }
    let witness = std::cell::LazyCell::new(|| super::find(&system, &sketch.poses()));
    let mut is_parallel = |pair: &[ObjectId; 2]| {
        let [a, b] = pair.map(|id| system.node(id));
        let stated = system.kind(a) == system.kind(b) && classes.find(a.index()) == classes.find(b.index());
        stated || are_parallel(&**witness, [a, b])
    };
    pairs.iter().filter(|pair| is_parallel(pair)).flat_map(|&[a, b]| [[a, b], [b, a]]).collect()
}

pub fn model(sketch: &mut Sketch) -> Model {
    let measured = |constraint: &Constraint| {
        let Constraint::Distance(pair, measure) = *constraint else { return None };
        let have_axes = pair.iter().all(|&id| sketch.kind(id).has_axis());
        let is_apart = measure.value != 0.0 || sketch.may_be_skew(pair);
        (have_axes && is_apart && !measure.reference).then_some(pair)
    };
    let pairs: Vec<[ObjectId; 2]> = sketch.constraints.iter().filter_map(measured).collect();
    let mut notices = Vec::new();
    loop {
        let parallel = if pairs.is_empty() { FxHashSet::default() } else { implied_parallel(sketch, &pairs) };
        let mut missing: Vec<_> =
            pairs.iter().copied().filter(|&pair| !parallel.contains(&pair) && !sketch.may_be_skew(pair)).collect();
        // A stated parallelism that contradicts the rest is a conflict, which stating it again would not mend.
        if !missing.is_empty() {
            let stated: FxHashSet<_> =
                (sketch.constraints.iter())
                    .filter_map(|constraint| {
                        if let Constraint::Parallel([a, b]) = *constraint { Some([[a, b], [b, a]]) } else { None }
                    })
                    .flatten()
                    .collect();
            missing.retain(|pair| !stated.contains(pair));
        }
        if missing.is_empty() {
            let mut system = lower(sketch, &|pair| parallel.contains(&pair));
            super::contacts::restate(&mut system, &sketch.poses());
            return Model { system, notices };
        }
        let at_once = if sketch.objects.len() < ASK_AFTER_EACH { 1 } else { missing.len() };
        let mut classes = UnionFind::new(sketch.objects.len());
        for &[a, b] in &missing[..at_once] {
            if sketch.kind(a) != sketch.kind(b) || classes.join(sketch.objects.position(a), sketch.objects.position(b))
            {
                sketch.constrain(Constraint::Parallel([a, b]));
                let a = sketch.name(a);
                let b = sketch.name(b);
                notices.push(format!("Added Parallel({a:?}, {b:?}): a distance between them needs it."));
            }
        }
    }
}
