//! Which candidates say something new, judged by the Jacobian at the drawing.
//!
//! Rows that are independent at a drawing which meets them are so at the witness too, and can be met near by.

use super::candidate::Candidate;
use crate::engine::equations::{Node, Relation, System, by_constraint, lower_constraint};
use crate::engine::solve::Part;
use crate::model::sketch::{ConstraintId, Sketch, UnlistedIds};
use crate::numeric::{RowBasis, Watch};

/// Of a row that is stated, only rounding can be left. Of a candidate, what the drawing misses it by is left too.
const SHARE_OF_WHAT_IS_STATED: f64 = 1e-6;
const SHARE_OF_A_CANDIDATE: f64 = 0.01;

pub struct Selection {
    /// The stated constraints that those before them imply, wholly or in part.
    pub dependent: Vec<ConstraintId>,
    /// The candidates that can be added, each with about how far that would move the drawing.
    pub chosen: Vec<(Candidate, f64)>,
}

/// `system` is the whole sketch's. No candidate is chosen that would move the drawing further than `reach`.
pub fn select(sketch: &Sketch, mut system: System, candidates: &[Candidate], reach: f64, watch: &Watch) -> Selection {
    let (stated, mut ids) = (by_constraint(&system.relations).count(), UnlistedIds::default());
    for Candidate { constraint, contact, .. } in candidates {
        let relations = lower_constraint(sketch, constraint, ids.fresh(), &|_| false);
        let at_contact = contact.and_then(|point| relations[0].at_contact(Node::at(sketch.objects.position(point))));
        system.relations.extend(at_contact.map_or(relations, |relation| vec![relation]));
    }
    let part = Part::whole(&system, &sketch.poses(), watch);
    let (rows, residuals) = (part.system.jacobian(&part.drawn), part.residuals(&part.system.relations, &part.drawn));
    let (mut basis, mut next_row) = (RowBasis::for_rows(&rows), 0..);
    let mut insert = |basis: &mut RowBasis, relations: &[Relation], least_share| {
        // An end settles its curve's own freedoms, so that steps are measured at the points.
        let home = relations[0].constraint.is_of_end().then(|| relations[0].operands()[1].index());
        let own = next_row.by_ref().take(part.system.equations(relations));
        let steps = Vec::from_iter(own.map(|row| basis.insert(rows.row(row), residuals[row], least_share, home)));
        steps.into_iter().try_fold(0.0, |sum: f64, step| Some(sum.hypot(step? * part.unit)))
    };
    let mut groups = by_constraint(&part.system.relations).take_while(|_| !watch.has_stopped());
    let is_dependent = |relations: &&[Relation]| insert(&mut basis, relations, SHARE_OF_WHAT_IS_STATED).is_none();
    let dependent =
        groups.by_ref().take(stated).filter(is_dependent).map(|relations| relations[0].constraint).collect();
    let mut chosen = Vec::new();
    for (relations, &candidate) in groups.zip(candidates) {
        let rank = basis.rank();
        match insert(&mut basis, relations, SHARE_OF_A_CANDIDATE).filter(|&step| step <= reach) {
            Some(step) => chosen.push((candidate, step)),
            None => basis.truncate(rank),
        }
    }
    Selection { dependent, chosen }
}
