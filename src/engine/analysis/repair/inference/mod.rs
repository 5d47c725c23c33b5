//! Infers the constraints with no value that a drawing shows. Only independent ones are added, the result meets them all,
//! and nothing moves further than a stated tolerance.

mod candidate;
mod doubles;
mod drawing;
mod independence;
mod joints;
mod places;
mod progress;
mod smooth_ends;
mod symmetry;
#[cfg(test)]
mod tests;

pub use candidate::{Candidate, InferenceKind};
pub use drawing::Drawing;
pub use progress::Progress;

use super::Tolerance;
use crate::engine::analysis::Solved;
use crate::engine::analysis::words::{count, list_names};
use crate::model::formula::Unit;
use crate::model::sketch::{ConstraintId, Sketch, short, to_figures};
use crate::numeric::{Vec3, Watch};
use doubles::Doubles;
use std::collections::BTreeMap;

/// For people, lists of places stop here.
const MOST_LISTED: usize = 5;

/// What [`Sketch::infer`] has done, and the flaws that it found.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Inference {
    /// The constraints that were added. Ends that meet mostly become one point, and need none.
    pub added: Vec<(InferenceKind, ConstraintId)>,
    /// How many of each kind there are, with the joins and the doubled curves that were removed.
    pub counts: BTreeMap<InferenceKind, usize>,
    /// How far anything was allowed to move.
    pub tolerance: f64,
    /// How far a point, the middle of an arc or the rim of a circle has moved at most.
    pub moved: f64,
    /// The ends of curves that meet nothing.
    pub open_ends: Vec<[f64; 3]>,
    /// The pairs of those that are near each other, but were not joined.
    pub gaps: Vec<[[f64; 3]; 2]>,
    /// The curves that were drawn twice from end to end, as polylines.
    pub doubled: Vec<Vec<[f64; 3]>>,
    /// The stretches in which two segments overlap otherwise. They are left as they are.
    pub overlaps: Vec<[[f64; 3]; 2]>,
    /// How many likely constraints were not tried by themselves, since too many others had failed.
    pub untried: usize,
    unit: Option<Unit>,
}

fn removal(doubles: usize) -> String {
    format!("Removed {}.", count(doubles, "doubled curve"))
}

/// Changes the sketch. Nothing of the `declined` kinds is done.
pub fn infer(sketch: &mut Sketch, reach: f64, declined: &[InferenceKind], watch: &Watch) -> Inference {
    let Solved { outcome, .. } = Solved::new(sketch, watch);
    watch.stage("Inferring constraints");
    let tolerance = Tolerance::within(sketch, reach);
    let doubles = Doubles::find(sketch, tolerance.length);
    let removed = if declined.contains(&InferenceKind::Doubled) { 0 } else { doubles.remove_copies(sketch) };
    let is_wanted = |candidate: &Candidate| !declined.contains(&candidate.kind);
    let mut progress = Progress::new(sketch, &outcome, tolerance, true, &is_wanted, watch);
    progress.join_ends();
    progress.merge_joined_ends();
    progress.add_the_rest(!declined.contains(&InferenceKind::Symmetric));
    let moved = progress.moved();
    let Progress { sketch: mut later, mut helpers, added, merged, untried, .. } = progress;
    let constraints = Vec::from_iter(added.iter().map(|&(_, id)| *later.constraint(id)));
    helpers.withdraw_unused(&mut later, &constraints);
    later.update_references();
    if removed > 0 && !later.object_sources.is_empty() {
        later.notes = format!("{} {}", later.notes, removal(removed)).trim_start().into();
    }
    *sketch = later;

    let mut counts = BTreeMap::from([(InferenceKind::Doubled, removed), (InferenceKind::Joined, merged)]);
    added.iter().for_each(|&(kind, _)| *counts.entry(kind).or_default() += 1);
    counts.retain(|_, count| *count > 0);
    let (open, place) = (joints::open_ends(sketch), |id| sketch.anchor(id).array());
    Inference {
        added,
        counts,
        tolerance: reach,
        moved,
        open_ends: open.iter().map(|&[end, _]| place(end)).collect(),
        gaps: joints::gaps(sketch, &open).into_iter().map(|pair| pair.map(place)).collect(),
        doubled: doubles.copied_paths.iter().map(|path| path.iter().map(|place| place.array()).collect()).collect(),
        overlaps: doubles.overlaps.iter().map(|ends| ends.map(Vec3::array)).collect(),
        untried,
        unit: sketch.unit(),
    }
}

impl Inference {
    fn length(&self, length: f64) -> String {
        short(to_figures(length, 2)) + &self.unit.map(|unit| format!(" {unit}")).unwrap_or_default()
    }

    /// How far the drawing has moved, for people.
    pub fn movement(&self) -> String {
        let unit = self.unit.map(|unit| format!(" {unit}")).unwrap_or_default();
        let tolerance = short(self.tolerance) + &unit;
        match self.moved {
            ..=0.0 => format!("Nothing moves, with a tolerance of {tolerance}."),
            moved => format!("Nothing moves further than {}, within the tolerance of {tolerance}.", self.length(moved)),
        }
    }

    /// A sentence for each kind of flaw that is left.
    pub fn flaws(&self) -> Vec<String> {
        let at = |[x, y, _]: [f64; 3]| format!("at ({}, {})", short(x), short(y));
        let listed = |noun: &str, places: Vec<String>| {
            let list = list_names(places.iter().map(String::as_str), MOST_LISTED);
            (!places.is_empty()).then(|| format!("{}: {list}.", count(places.len(), noun)))
        };
        let width = |&[from, to]: &[[f64; 3]; 2]| {
            format!("{} {}", self.length((Vec3::from(to) - Vec3::from(from)).length()), at(from))
        };
        let in_gaps: std::collections::BTreeSet<_> =
            self.gaps.iter().flatten().map(|end| end.map(f64::to_bits)).collect();
        let others = self.open_ends.iter().filter(|end| !in_gaps.contains(&end.map(f64::to_bits)));
        let untried =
            format!("{} not tried, since too many others had failed.", count(self.untried, "likely constraint"));
        let all = [
            listed("gap", self.gaps.iter().map(width).collect()),
            listed("open end", others.copied().map(at).collect()),
            listed("overlap", self.overlaps.iter().map(width).collect()),
            (self.untried > 0).then_some(untried),
        ];
        all.into_iter().flatten().collect()
    }

    /// All of it, for people.
    pub fn sentences(&self) -> Vec<String> {
        let inferred = self.counts.iter().filter(|(kind, _)| **kind != InferenceKind::Doubled);
        let counts = Vec::from_iter(inferred.map(|(kind, count)| format!("{count} {}", kind.word())));
        let first = if counts.is_empty() {
            "Nothing could be inferred.".into()
        } else {
            format!("Inferred: {}. {}", counts.join(", "), self.movement())
        };
        let removed = self.counts.get(&InferenceKind::Doubled).map(|&removed| removal(removed));
        [first].into_iter().chain(removed).chain(self.flaws()).collect()
    }
}
