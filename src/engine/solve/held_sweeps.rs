//! Makes an equation of each sweep that an edit can leave as it is.
//!
//! A spring would give way to the lever of a long chain, whose far end moves much for a slight turn.

use super::Part;
use super::form::Form;
use super::newton::{LOOSE_DAMPING, Newton};
use super::part::apart;
use super::proportions::{MOST_TURN, VANISHED};
use crate::engine::equations::Relation;
use crate::model::geometry::Pose;
use crate::numeric::{MARGIN, Stream};

impl Part {
    /// The relations that hold the drawn sweeps, but for those that depend on each other and on the part's own.
    pub(super) fn independent_sweeps(&self, form: &Form, newton: &mut Newton) -> Vec<Relation> {
        let stated = newton.relations.len();
        newton.relations.extend(form.holding_sweeps(self));
        newton.rows_of(self, &newton.whole(), &self.drawn);
        let sweeps = newton.relations.split_off(stated);
        let first_row = newton.rows.count() - sweeps.len();
        let core = newton.rows.peel(MARGIN).core;
        let mut is_dependent = vec![false; newton.rows.count()];
        if core.last().is_some_and(|&row| row >= first_row) {
            let rows = newton.rows.select(&core);
            let mut ldl = self.ldl(&rows);
            ldl.factor(&rows, |_| 1.0, |_, _| LOOSE_DAMPING);
            for (&row, force) in core.iter().zip(ldl.random_stress(&rows, &mut Stream::Load.rng())) {
                is_dependent[row] = force.abs() > VANISHED;
            }
        }
        sweeps.into_iter().zip(first_row..).filter(|&(_, row)| !is_dependent[row]).map(|(sweep, _)| sweep).collect()
    }

    /// Whether some segment has changed its length by several times what any value did. To keep a sweep of nearly 180°
    /// between two edges, an arc would have to slide a long way along them.
    pub(super) fn is_out_of_proportion(&self, poses: &[Pose<f64>]) -> bool {
        let miss = |relation: &Relation| {
            let lever = if relation.law.is_length() { 1.0 } else { self.size };
            lever * self.system.error(relation, &self.drawn, &self.drawn)
        };
        let most = self.unmet().map(miss).fold(0.0, f64::max) / MOST_TURN;
        self.segments.iter().any(|&ends| (apart(poses, ends) - apart(&self.drawn, ends)).abs() > most)
    }
}
