//! How values that follow one parameter keep pace with each other while it is turned.
//!
//! A diagonal of `sqrt(h^2 + w^2)` does not grow evenly with h. If it did, a mast would twist on the way, and a
//! redundant dimension would disagree.

use super::Part;
use super::proportions::THIN;
use crate::engine::equations::Relation;
use crate::model::formula::Formula;
use crate::model::sketch::{ConstraintId, Quantity, Sketch};
use rustc_hash::FxHashMap;

/// A formula, with the value that is drawn and the one that it has now.
struct Follower<'a> {
    formula: &'a Formula,
    drawn: f64,
    wanted: f64,
}

pub struct Schedule<'a> {
    sketch: &'a Sketch,
    pub parameter: &'a str,
    /// The parameter in the drawing, and now.
    range: [f64; 2],
    followers: Vec<Follower<'a>>,
    /// Each dimension's among those.
    indices: FxHashMap<ConstraintId, usize>,
}

impl<'a> Schedule<'a> {
    /// `None` unless the lengths that the drawing misses have several formulas, and one parameter explains them all.
    pub fn new(part: &Part, sketch: &'a Sketch) -> Option<Self> {
        let mut followers = Vec::new();
        let mut by_text = FxHashMap::default();
        let mut indices = FxHashMap::default();
        for &Relation { constraint: id, .. } in part.changed() {
            let (formula, gauge) = (sketch.formulas.get(&id)?, sketch.constraint(id).gauge()?);
            // An angle's reading does not tell how many turns its parameter has made.
            if gauge.quantity != Quantity::Angle {
                let index = *by_text.entry(formula.text()).or_insert_with(|| {
                    followers.push(Follower { formula, drawn: sketch.reading(gauge), wanted: gauge.measure.value });
                    followers.len() - 1
                });
                indices.insert(id, index);
            }
        }
        let parameters = &sketch.parameters;
        let first = followers.first().filter(|_| followers.len() > 1)?;
        let (parameter, drawn) = parameters.sources(first.formula).into_iter().find_map(|name| {
            let drawn = parameters.solved_for(name, first.formula, first.drawn)?;
            let then = parameters.with_number(name, drawn)?;
            let agrees = |one: &Follower| {
                then.number_of(one.formula)
                    .is_some_and(|value| (value - one.drawn).abs() < THIN * (one.wanted - one.drawn).abs())
            };
            followers.iter().all(agrees).then_some((name, drawn))
        })?;
        Some(Self { sketch, parameter, range: [drawn, parameters.number(parameter)?], followers, indices })
    }

    /// The share of its own way that each constraint has left, where the parameter has this share left.
    pub fn shares(&self, share: f64) -> impl Fn(ConstraintId) -> f64 {
        let then =
            self.sketch.parameters.with_number(self.parameter, self.range[1] + share * (self.range[0] - self.range[1]));
        let start = self.sketch.parameters.with_number(self.parameter, self.range[0]);
        let own = |one: &Follower| {
            let [then, start] = [&then, &start].map(|at| Some(at.as_ref()?.number_of(one.formula)? - one.wanted));
            Some(then? / start?)
        };
        let shares: Vec<f64> = self.followers.iter().map(|one| own(one).unwrap_or(share)).collect();
        move |id| self.indices.get(&id).map_or(share, |&index| shares[index])
    }
}
