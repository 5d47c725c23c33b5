//! A block: the ties among some objects, with each body standing in by its interface constraints, solved at once.

use super::planner::{Growth, Planner, sorted};
use super::{Action, ClusterId, Origin, Sharing, Tie};
use crate::engine::equations::{Node, Relation, nodes_of};
use crate::engine::witness::patterns;
use crate::model::geometry::ObjectKind;

pub fn relations(ties: &[Tie]) -> Vec<Relation> {
    ties.iter().map(|tie| tie.relation).collect()
}

pub fn among(ties: &[Tie], keeps: impl Fn(&Node) -> bool) -> Vec<Tie> {
    ties.iter().filter(|tie| tie.relation.operands().iter().all(&keeps)).copied().collect()
}

impl Planner<'_> {
    /// Those of the objects that the body holds.
    pub fn shared_with(&self, body: ClusterId, objects: &[Node]) -> Vec<Node> {
        objects.iter().copied().filter(|&node| self.bodies_of(node).contains(&body)).collect()
    }

    /// Interface constraints among the body's `kept` objects, or its own relations if no pattern makes those rigid.
    pub fn boundary(&mut self, body: ClusterId, kept: &[Node]) -> Vec<Tie> {
        let cluster = self.plan.cluster(body);
        if let Some(pattern) = patterns::boundary(self.witness, &cluster.objects, kept, &mut self.ids, self.watch) {
            return pattern.into_iter().map(|relation| Tie::interface(relation, body)).collect();
        }
        let is_own = |relation: &&Relation| relation.operands().iter().all(|&node| cluster.holds(node));
        let renamed = |relation: &Relation| Relation::new(relation.law, relation.operands(), self.ids.fresh());
        self.relations.iter().filter(is_own).map(renamed).map(Tie::stated).collect()
    }

    /// All that holds the sorted objects to each other.
    pub fn ties_among(&mut self, objects: &[Node]) -> Vec<Tie> {
        let is_inside = |node: &Node| objects.binary_search(node).is_ok();
        let is_loose =
            |relation: &&Relation| relation.operands().iter().all(is_inside) && !self.is_in_body(relation.operands());
        let at_first = |&node: &Node| self.relations_of(node).filter(move |relation| relation.operands()[0] == node);
        let mut ties: Vec<Tie> = objects.iter().flat_map(at_first).filter(is_loose).copied().map(Tie::stated).collect();
        ties.sort_by_key(|tie| tie.relation.constraint);
        let mut bodies: Vec<ClusterId> = objects.iter().flat_map(|&node| self.bodies_of(node)).copied().collect();
        bodies.sort_unstable();
        bodies.dedup();
        for body in bodies {
            let kept = self.shared_with(body, objects);
            let boundary = self.boundary(body, &kept);
            // The inner objects of a body on a hinge would turn with it.
            ties.extend(if self.is_full(&kept) { boundary } else { among(&boundary, is_inside) });
        }
        ties
    }

    /// The motions that the ties leave to the objects and to whatever else they hold.
    pub fn flexes_under(&self, ties: &[Tie], objects: &[Node]) -> usize {
        let relations = relations(ties);
        let all = sorted(objects.iter().copied().chain(nodes_of(&relations)));
        self.system
            .total_dof(&all)
            .saturating_sub(self.witness.rank_info(&relations, self.watch).rank + self.witness.dor(&all))
    }

    /// What the rest is placed against: the ground's body, or the body with most of the objects, or else a pair.
    fn base(&self, ties: &[Tie], objects: &[Node]) -> Growth {
        let merit = |&body: &ClusterId| {
            let shared = self.shared_with(body, objects);
            // Nothing can absorb the ground's body, so placed against another it would be left overlapping that.
            let is_unshareable = self.sharing == Sharing::Disjoint && self.is_grounded(body);
            (is_unshareable || shared.contains(&self.system.ground()), shared.len(), body)
        };
        let bodies = objects.iter().flat_map(|&node| self.bodies_of(node)).copied();
        if let Some(body) = bodies.filter(|&body| self.is_full(&self.shared_with(body, objects))).max_by_key(merit) {
            let mut growth = Growth::default();
            self.absorb(&mut growth, body);
            return growth;
        }
        if let Some(pair) =
            ties.iter().find_map(|tie| self.started_on(tie.relation.operands()[0], tie.relation.operands()[1]))
        {
            return pair;
        }
        let whole = objects.iter().find(|&&node| self.system.kind(node) != ObjectKind::FreeCircle);
        self.started_at(*whole.unwrap_or(&objects[0]))
    }

    /// Starts a cluster with the objects of ties that make them rigid.
    pub fn solved_at_once(&self, mut ties: Vec<Tie>, origin: Origin) -> Growth {
        let objects = nodes_of(&relations(&ties));
        let mut growth = self.base(&ties, &objects);

        // The basis prefers what the base meets already, and then the bodies' shapes, so that a stated constraint is
        // what is left over to be checked.
        let is_unknown = |node: &Node| !growth.inside.contains(node);
        ties.sort_by_key(|tie| (tie.relation.operands().iter().any(is_unknown), tie.measured_in.is_none()));
        let mut solved = Vec::new();
        let mut size = 0;
        let mut at_once = 0;
        for (tie, kept) in ties.iter().zip(self.witness.basis(&relations(&ties), self.watch)) {
            if kept > 0 && tie.relation.operands().iter().any(is_unknown) {
                let only_keeps_shape = tie.measured_in.is_some() && tie.relation.operands().iter().all(is_unknown);
                size += if only_keeps_shape { 0 } else { kept };
                at_once += kept;
                solved.push(*tie);
            }
        }
        let unknown: Vec<Node> = objects.iter().copied().filter(is_unknown).collect();
        if !unknown.is_empty() {
            self.place(&mut growth, unknown, Action::Solve { ties: solved, size, at_once, origin });
        }
        growth
    }
}
