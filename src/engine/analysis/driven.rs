//! A dimension whose value varies, as one relation.

use super::Analysis;
use crate::engine::equations::{Relation, lower_constraints};
use crate::model::sketch::{ConstraintId, Measure, Sketch};
use crate::numeric::Watch;

/// Two values that are special for no kind of dimension.
const ORDINARY: [f64; 2] = [30.0, 60.0];

/// Its relation is kept in the form that it has at an ordinary value, so that nothing happens to it at 90 degrees, and no
/// side is read anew on the way.
#[derive(Clone, Copy)]
pub struct Driven {
    pub id: ConstraintId,
    relation: Relation,
    /// Of the law's value against the dimension's.
    offset: f64,
    pub slope: f64,
}

impl Driven {
    /// Of these dimensions, driving or reference. `sketch` is the analysed one, or another drawing of it.
    pub fn all(analysis: &Analysis, sketch: &Sketch, ids: &[ConstraintId], watch: &Watch) -> Vec<Self> {
        let [low, high] = ORDINARY.map(|value| {
            let at_value = |&id: &ConstraintId| {
                let mut constraint = *sketch.constraint(id);
                *constraint.measure_mut()? = Measure::driving(value);
                Some((id, constraint))
            };
            let parallel = |pair| analysis.rigidity.witness(watch).are_parallel(pair);
            lower_constraints(sketch, ids.iter().filter_map(at_value), &parallel)
        });
        let new = |(relation, high): (Relation, Relation)| {
            let slope = (high.law.value()? - relation.law.value()?) / (ORDINARY[1] - ORDINARY[0]);
            Some(Self { id: relation.constraint, relation, offset: relation.law.value()? - slope * ORDINARY[0], slope })
        };
        low.into_iter().zip(high).filter_map(new).collect()
    }

    pub fn at(&self, value: f64) -> Relation {
        let mut relation = self.relation;
        relation.law = relation.law.with_value(self.offset + self.slope * value);
        relation
    }

    /// At the value that it asks for, or reads if it is a reference.
    pub fn now(&self, sketch: &Sketch) -> Relation {
        self.at(value_of(sketch, self.id))
    }
}

pub fn value_of(sketch: &Sketch, id: ConstraintId) -> f64 {
    sketch.constraint(id).gauge().map_or(0.0, |gauge| sketch.current_value(gauge))
}
