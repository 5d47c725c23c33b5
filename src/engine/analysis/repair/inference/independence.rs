//! Which candidates say something new, judged by the Jacobian at the drawing.
//!
//! Rows that are independent at a drawing which meets them are so at the witness too, and can be met near by.

use super::candidate::Candidate;
use crate::engine::equations::{Node, Relation, System, by_constraint, lower_constraint};
use crate::engine::solve::Part;
use crate::model::geometry::Freedom;
use crate::model::sketch::{ConstraintId, Sketch, UnlistedIds};
use crate::numeric::{Entry, RowBasis, SparseRows, Watch};

/// What must survive of a row for it to be independent. Of one that the sketch came with, only rounding can be left. Of an
/// inferred one, the root of that is left at a double root. Of a candidate, what the drawing misses it by is left.
const SHARE_OF_WHAT_IS_STATED: f64 = 1e-4;
const SHARE_OF_WHAT_IS_INFERRED: f64 = 3e-3;
const SHARE_OF_A_CANDIDATE: f64 = 1e-2;

pub struct Selection {
    /// The stated constraints that those before them imply, wholly or in part.
    pub dependent: Vec<ConstraintId>,
    /// The candidates that can be added, each with about how far that would move the drawing.
    pub chosen: Vec<(Candidate, f64)>,
}

/// With the turn of a line measured at its ends, so that a long one does not seem to respond less than a short one.
fn jacobian(sketch: &Sketch, part: &Part) -> SparseRows<f64> {
    let (rows, mut levered) = (part.system.jacobian(&part.drawn), part.system.empty_rows());
    let lever = |entry: &Entry<f64>| {
        let node = Node::at(entry.block);
        let length = sketch
            .ends(part.system.id(node))
            .map_or(part.size, |ends| sketch.distance(ends) / part.unit)
            .max(f64::EPSILON);
        let chart = part.system.chart(node, &part.drawn);
        let values = std::array::from_fn(|slot| {
            entry.values[slot] / if chart.freedom(slot) == Freedom::Turn { length } else { 1.0 }
        });
        Entry { values, ..*entry }
    };
    (0..rows.count()).for_each(|row| levered.push(rows.row(row).iter().map(lever)));
    levered
}

/// `system` is the whole sketch's. No candidate is chosen that would move the drawing further than `reach`.
pub fn select(
    sketch: &Sketch,
    mut system: System,
    is_inferred: impl Fn(ConstraintId) -> bool,
    candidates: &[Candidate],
    reach: f64,
    watch: &Watch,
) -> Selection {
    let (stated, mut ids) = (by_constraint(&system.relations).count(), UnlistedIds::default());
    for Candidate { constraint, contact, .. } in candidates {
        let relations = lower_constraint(sketch, constraint, ids.fresh(), &|_| false);
        let at_contact = contact.and_then(|point| relations[0].at_contact(Node::at(sketch.objects.position(point))));
        system.relations.extend(at_contact.map_or(relations, |relation| vec![relation]));
    }
    let part = Part::whole(&system, &sketch.poses(), watch);
    let (rows, residuals) = (jacobian(sketch, &part), part.residuals(&part.system.relations, &part.drawn));
    let (mut basis, mut next_row) = (RowBasis::for_rows(&rows), 0..);
    let mut insert = |basis: &mut RowBasis, relations: &[Relation], least_share| {
        // An end settles its curve's own freedoms, so that steps are measured at the points.
        let home = relations[0].constraint.is_of_end().then(|| relations[0].operands()[1].index());
        let own = next_row.by_ref().take(part.system.equations(relations));
        let steps = Vec::from_iter(own.map(|row| basis.insert(rows.row(row), residuals[row], least_share, home)));
        steps.into_iter().try_fold(0.0, |sum: f64, step| Some(sum.hypot(step? * part.unit)))
    };
    let mut groups = by_constraint(&part.system.relations).take_while(|_| !watch.has_stopped());
    let is_dependent = |relations: &&[Relation]| {
        let least_share =
            if is_inferred(relations[0].constraint) { SHARE_OF_WHAT_IS_INFERRED } else { SHARE_OF_WHAT_IS_STATED };
        insert(&mut basis, relations, least_share).is_none()
    };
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
