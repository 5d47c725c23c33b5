//! Rigidification patterns: the relations that hold a few objects in their relative positions.

use super::Witness;
use crate::engine::equations::{Node, Relation, System};
use crate::model::geometry::{Dimension, ObjectKind};
use crate::model::law::Law;
use crate::model::sketch::{ConstraintId, UnlistedIds};
use crate::numeric::Watch;

/// A boundary may need inner objects besides, such as the line that its points lie on. Up to this many are added one
/// at a time, and then their number is doubled.
const FEW_HELPERS: usize = 4;
/// Four points in general position hold anything in space, so that many objects are always in the base.
const LEAST_BASE: usize = 4;

fn holds(witness: &Witness, law: Law, pair: [Node; 2]) -> bool {
    witness.holds(&Relation::new(law, &pair, ConstraintId::UNLISTED))
}

/// Whether two lines or planes are parallel as objects: a line and a plane are when their axes are square.
pub fn are_parallel(witness: &Witness, pair: [Node; 2]) -> bool {
    let alike = witness.system().kind(pair[0]) == witness.system().kind(pair[1]);
    holds(witness, if alike { Law::Parallel { opposed: false } } else { Law::Perpendicular { clockwise: false } }, pair)
}

/// The relations that rigidify a pair, with values that are yet to be measured.
pub fn pair(witness: &Witness, mut pair: [Node; 2], id: ConstraintId) -> Vec<Relation> {
    let system = witness.system();
    pair.sort_by_key(|&id| system.kind(id));
    let [first, second] = pair.map(|id| system.kind(id));
    let either = |incidence, measure| if holds(witness, incidence, pair) { incidence } else { measure };
    let reach = || either(Law::point_in(second, system.dimension), Law::point_off(second, system.dimension));
    let turn =
        || either(Law::Parallel { opposed: false }, either(Law::Perpendicular { clockwise: false }, Law::Angle(0.0)));
    let laws = match second {
        ObjectKind::Ground => vec![Law::Fixed],
        _ if !first.has_axis() => vec![reach()],
        _ if are_parallel(witness, pair) => vec![turn(), reach()],
        ObjectKind::Line if system.dimension == Dimension::Three => {
            vec![turn(), either(Law::LinesMeet, Law::SkewDistance(0.0))]
        }
        ObjectKind::Point | ObjectKind::Circle | ObjectKind::FreeCircle | ObjectKind::Line | ObjectKind::Plane => {
            vec![turn()]
        }
    };
    laws.into_iter().map(|law| Relation::new(law, &pair, id)).collect()
}

/// What holds an object's own shape: the radius of a free circle.
pub fn size(system: &System, node: Node, id: ConstraintId) -> Option<Relation> {
    (system.kind(node) == ObjectKind::FreeCircle).then(|| Relation::new(Law::Radius(0.0), &[node; 2], id))
}

/// Relations that make `kept` as rigid as it is within the rigid `body`. Those that elimination finds redundant are
/// left out. Each pair's relations take a fresh id.
pub fn boundary(
    witness: &Witness,
    body: &[Node],
    kept: &[Node],
    ids: &mut UnlistedIds,
    watch: &Watch,
) -> Option<Vec<Relation>> {
    let system = witness.system();
    let mut helpers: Vec<Node> = body.iter().copied().filter(|id| kept.binary_search(id).is_err()).collect();
    helpers.sort_by_key(|&id| std::cmp::Reverse(system.kind(id)));
    let more = |&count: &usize| {
        (count < helpers.len()).then(|| if count < FEW_HELPERS { count + 1 } else { (2 * count).min(helpers.len()) })
    };
    std::iter::successors(Some(0), more).find_map(|count| {
        let objects = [&helpers[..count], kept].concat();
        // Everything is tied to a few base objects: the first, and those that raise the dor.
        let mut base: Vec<Node> = Vec::new();
        for (index, &id) in objects.iter().enumerate() {
            if index < LEAST_BASE + count.min(FEW_HELPERS)
                || witness.dor(&[&base[..], &[id]].concat()) > witness.dor(&base)
            {
                base.push(id);
            }
        }
        let rest = objects.iter().copied().filter(|id| !base.contains(id));
        let order: Vec<Node> = base.iter().copied().chain(rest).collect();
        let mut relations = Vec::new();
        let mut rank = 0;
        for (index, &id) in order.iter().enumerate() {
            let mut ties = Vec::from_iter(size(system, id, ids.fresh()));
            ties.extend(base.iter().take(index).flat_map(|&other| pair(witness, [id, other], ids.fresh())));
            // The ground has no columns, and is held by holding one of the others.
            let gains = if id == system.ground() { vec![1; ties.len()] } else { witness.gains_on(id, &ties) };
            relations.extend(ties.iter().zip(&gains).filter(|(_, gain)| **gain > 0).map(|(tie, _)| *tie));
            rank += gains.iter().sum::<usize>();
        }
        let has_ground = objects.contains(&system.ground());
        let rank = if has_ground { witness.rank_info(&relations, watch).rank } else { rank };
        (rank + witness.dor(&objects) == system.total_dof(&objects)).then_some(relations)
    })
}
