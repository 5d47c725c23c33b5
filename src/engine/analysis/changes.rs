//! What an edit has changed, between two systems of one sketch.

use crate::engine::equations::{Node, Relation, System, by_constraint};
use crate::model::geometry::Pose;
use crate::model::law::Role;

/// Whole connected parts of the new system.
pub struct Scope {
    /// By node.
    pub holds: Vec<bool>,
    pub relations: Vec<Relation>,
}

pub struct Changes {
    /// By old node.
    pub successors: Vec<Option<Node>>,
    /// By new node: its place or its relations differ, other than in their values.
    is_reshaped: Vec<bool>,
    /// Likewise, or only a value does.
    is_touched: Vec<bool>,
    /// Some object or incidence came or went, so the whole may have other displacements.
    pub may_change_dor: bool,
}

impl Scope {
    /// The parts of the `marked` nodes. The ground joins parts only if `through_ground`.
    fn around(system: &System, marked: &[bool], through_ground: bool) -> Self {
        let mut sets = system.connected_nodes(&system.relations, through_ground);
        let mut is_marked_set = vec![false; system.size()];
        for node in (0..system.size()).filter(|&node| marked[node]) {
            is_marked_set[sets.find(node)] = true;
        }
        let holds: Vec<bool> = (0..system.size()).map(|node| is_marked_set[sets.find(node)]).collect();
        let relations = system.relations.iter().filter(|relation| holds[relation.operands()[0]]).copied().collect();
        Self { holds, relations }
    }
}

impl Changes {
    pub fn between((old, old_poses): (&System, &[Pose<f64>]), (new, poses): (&System, &[Pose<f64>])) -> Self {
        let mut successors = vec![None; old.size()];
        let mut is_reshaped = vec![true; new.size()];
        let mut earlier = (0..old.size()).map(Node::at).peekable();
        for node in (0..new.size()).map(Node::at) {
            while earlier.next_if(|&was| old.id(was) < new.id(node)).is_some() {}
            if let Some(was) = earlier.next_if(|&was| old.id(was) == new.id(node)) {
                successors[was] = Some(node);
                is_reshaped[node] = old.kind(was) != new.kind(node) || old_poses[was] != poses[node];
            }
        }
        let may_change_dor = successors.contains(&None) || is_reshaped.contains(&true);
        let mut changes = Self { successors, is_touched: is_reshaped.clone(), is_reshaped, may_change_dor };
        let mut before = by_constraint(&old.relations).peekable();
        for now in by_constraint(&new.relations) {
            while let Some(gone) = before.next_if(|was| was[0].constraint < now[0].constraint) {
                changes.compare(gone, &[]);
            }
            changes.compare(before.next_if(|was| was[0].constraint == now[0].constraint).unwrap_or_default(), now);
        }
        for gone in before {
            changes.compare(gone, &[]);
        }
        changes
    }

    /// The relations of one constraint.
    fn compare(&mut self, was: &[Relation], now: &[Relation]) {
        let successors = |relation: &Relation| {
            relation.operands().iter().map(|node| self.successors[node]).collect::<smallvec::SmallVec<[_; 4]>>()
        };
        let has_same_operands = was.len() == now.len()
            && was
                .iter()
                .zip(now)
                .all(|(was, now)| successors(was).into_iter().eq(now.operands().iter().copied().map(Some)));
        if has_same_operands && was.iter().zip(now).all(|(was, now)| was.law == now.law) {
            return;
        }
        let is_dimension = |relation: &Relation| relation.law.role() == Role::Dimension;
        let is_of_values = has_same_operands
            && was
                .iter()
                .zip(now)
                .all(|(was, now)| is_dimension(now) && was.law.with_value(1.0) == now.law.with_value(1.0));
        self.may_change_dor |= !was.iter().chain(now).all(is_dimension);
        let nodes: Vec<Node> =
            was.iter().flat_map(successors).flatten().chain(now.iter().flat_map(Relation::operands).copied()).collect();
        for node in nodes {
            self.is_touched[node] = true;
            self.is_reshaped[node] |= !is_of_values;
        }
    }

    /// What must be solved and screened again.
    pub fn touched(&self, system: &System) -> Scope {
        Scope::around(system, &self.is_touched, false)
    }

    /// What must be surveyed again. A cluster can reach from one part to another through the ground.
    ///
    /// New values change no verdict, unless the solver has left the drawing's family for another. A part with
    /// incidences may have several, so one that `has_jumped` counts too.
    pub fn reshaped(&self, system: &System, has_jumped: impl Fn(Node) -> bool) -> Scope {
        let mut marked = self.is_reshaped.clone();
        for relation in system.relations.iter().filter(|relation| relation.law.is_incidence()) {
            marked[relation.operands()[0]] |= relation.operands().iter().any(|&node| has_jumped(node));
        }
        Scope::around(system, &marked, true)
    }
}
