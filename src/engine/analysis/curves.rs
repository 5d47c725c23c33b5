//! The numbers behind the charts.

use super::Rigidity;
use crate::engine::equations::by_constraint;
use crate::numeric::Watch;

/// The freedoms left before any constraint and after each: by counting, and by the witness.
pub fn freedoms(rigidity: &Rigidity, watch: &Watch) -> Vec<[i64; 2]> {
    let system = rigidity.system();
    let mut kept = rigidity.witness(watch).basis(&system.relations, watch).into_iter();
    let mut counted = (system.total_dof(&system.nodes()) - rigidity.dor) as i64;
    let mut witnessed = counted;
    let mut curve = vec![[counted, witnessed]];
    for group in by_constraint(&system.relations) {
        counted -= system.equations(group) as i64;
        witnessed -= kept.by_ref().take(group.len()).sum::<usize>() as i64;
        curve.push([counted, witnessed]);
    }
    curve
}

/// The Jacobian's singular values at a drawing, smallest first. Those that are zero in every position say nothing
/// about this one, and are left out.
pub fn spectrum(rigidity: &Rigidity, drawing: &crate::model::sketch::Sketch, watch: &Watch) -> Vec<f64> {
    let mut values = crate::engine::solve::singular_values(rigidity.system(), &drawing.poses(), watch);
    values.split_off(values.len().saturating_sub(rigidity.rank_info.rank))
}
