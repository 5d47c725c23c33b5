//! The analysis of an edited sketch, which takes over from the last one whatever the edit has left alone.

use super::changes::{Changes, Scope};
use super::{Analysis, Position, Rigidity, Solved};
use crate::engine::equations::{Node, System};
use crate::engine::position::Screening;
use crate::engine::solve::Part;
use crate::engine::structural;
use crate::engine::witness::{Deferred, Study, Witness, model};
use crate::model::geometry::Pose;
use crate::model::sketch::{ObjectId, Sketch};
use std::sync::Arc;

/// A smaller sketch is analysed whole within a frame.
const WORTH_REVISING: usize = 400;
/// A solve that moves an object by more than this share of a typical length may have left the drawing's family.
const JUMP: f64 = 0.1;

impl Scope {
    fn has(&self, system: &System, id: ObjectId) -> bool {
        system.find_node(id).is_none_or(|node| self.holds[node])
    }
}

impl Rigidity {
    /// `None` if the old verdicts do not settle it.
    fn revised(&self, system: &System, poses: &[Pose<f64>], changes: &Changes, scope: &Scope) -> Option<Self> {
        let (part, nodes) = system.restricted(&scope.relations);
        let fresh = Self::new(&part, &nodes.iter().map(|node| poses[node]).collect::<Vec<_>>());
        let is_outdated = |node: &Node| changes.successors[node].is_none_or(|node| scope.holds[node]);
        let outdated = self.system().relations.iter().filter(|relation| is_outdated(&relation.operands()[0]));
        let outdated: Vec<_> = outdated.copied().collect();
        let kept_redundancy = self.study.redundancy() - self.redundancy_of(&outdated);
        let mut dependent = self.study.dependent.clone();
        dependent.retain(|(id, _)| outdated.binary_search_by_key(id, |relation| relation.constraint).is_err());
        dependent.extend(&fresh.study.dependent);
        dependent.sort_unstable();
        let equations = system.equations(&system.relations);
        let study = Study { equations, rank: equations - kept_redundancy - fresh.study.redundancy(), dependent };

        let over_rigid = match self.over_rigid.first() {
            Some(&member) if !scope.has(system, member) => self.over_rigid.clone(),
            Some(_) if fresh.over_rigid.is_empty() && kept_redundancy > 0 => return None,
            _ => fresh.over_rigid,
        };
        let witness: Arc<dyn Witness> = Arc::new(Deferred::new(system, poses));
        let nodes = system.nodes();
        let dor = match changes.may_change_dor {
            _ if fresh.dor == system.dimension.displacements() => fresh.dor,
            true => witness.dor(&nodes),
            false => self.dor,
        };
        Some(Self {
            witness,
            is_exact: fresh.is_exact,
            dof: structural::dof(system, &nodes, &system.relations),
            dor,
            over_rigid,
            was_counted_apart: self.was_counted_apart && fresh.was_counted_apart,
            flexes: system.total_dof(&nodes).saturating_sub(study.rank + dor),
            study,
            bodies: self.bodies.revised(system, |id| scope.has(system, id), fresh.bodies),
        })
    }
}

impl Analysis {
    /// As [`new`](Self::new) would have it, given the analysis of an earlier state of the same sketch.
    pub fn after(earlier: Option<&Self>, sketch: Sketch) -> Self {
        match earlier {
            Some(earlier) if sketch.objects.len() >= WORTH_REVISING => earlier.revised(sketch),
            _ => Self::new(sketch),
        }
    }

    /// Conflicts, special positions and numeric verdicts are not kept part by part, so they are found anew.
    pub(super) fn revised(&self, mut sketch: Sketch) -> Self {
        let is_plain = self.rigidity.is_exact && self.solved.system.assumed.is_empty();
        let Some(known) = self.position.as_ref().filter(|position| is_plain && position.lost_rank == 0) else {
            return Self::new(sketch);
        };
        let model = model(&mut sketch);
        let drawn = sketch.poses();
        let changes = Changes::between((&self.solved.system, &self.sketch.poses()), (&model.system, &drawn));
        let touched = changes.touched(&model.system);
        let count = model.system.relations.len();
        let solved = Solved::of_model(&mut sketch, model, Some(&touched.relations));
        let system = &solved.system;
        // If a segment was turned round, the relations were made anew with other sides and senses.
        let was_restated = || {
            system.relations.len() != count
                || !touched.relations.iter().all(|relation| system.relations_of(relation.constraint).contains(relation))
        };
        if !solved.outcome.is_satisfied() || !system.assumed.is_empty() || was_restated() {
            return Self::of_solved(sketch, solved);
        }
        let poses = sketch.poses();
        let unit = std::cell::LazyCell::new(|| Part::new(system, &touched.relations, &poses, sketch.size()).unit);
        let has_jumped = |node: Node| {
            let [from, to] = [&drawn, &poses].map(|poses| poses[node]);
            from != to && ((to.anchor - from.anchor).length() / *unit).max((to.axis - from.axis).length()) > JUMP
        };
        let reshaped = changes.reshaped(system, has_jumped);
        let is_worthwhile = 2 * reshaped.relations.len() < system.relations.len();
        let Some(rigidity) =
            is_worthwhile.then(|| self.rigidity.revised(system, &poses, &changes, &reshaped)).flatten()
        else {
            return Self::of_solved(sketch, solved);
        };

        // Only the nearest of the parts that are nearly special is known, and not which was too tangled.
        let is_known = !known.is_unmade && known.nearness.is_none_or(|near| !touched.has(system, near.object));
        let mut screening =
            Screening::of(system, if is_known { &touched.relations } else { &system.relations }, &poses);
        if is_known && touched.relations.len() < system.relations.len() {
            screening.note_nearness(known.nearness);
            screening.is_cursory |= known.is_cursory;
        }
        let position = Some(Position::new(&rigidity, system, &poses, screening));
        Self { sketch, solved, rigidity, position }
    }
}
