//! Both verdicts and the clusters. They depend on which constraints exist, not on where the drawing is.

use super::bodies::Bodies;
use crate::engine::equations::{Node, Relation, System, by_constraint};
use crate::engine::structural::{self, Verdict};
use crate::engine::witness::{self, Study, Witness};
use crate::model::geometry::Pose;
use crate::model::sketch::{ConstraintId, ObjectId};
use crate::numeric::Watch;
use std::sync::Arc;

#[derive(Clone)]
pub struct Rigidity {
    witness: Arc<Witness>,
    /// The study and the clusters were found or borne out in exact arithmetic.
    pub is_exact: bool,
    pub dof: i64,
    pub dor: usize,
    /// A minimal over-rigid subsystem, or nothing.
    pub over_rigid: Vec<ObjectId>,
    pub over_rigid_dor: usize,
    /// The flow was run. If not, `over_rigid` is empty because the witness found no redundancy.
    pub was_counted_apart: bool,
    pub study: Study,
    pub flexes: usize,
    pub bodies: Bodies,
}

impl Rigidity {
    pub fn new(system: &System, drawing: &[Pose<f64>], watch: &Watch) -> Self {
        let family = witness::Family::nearest(system, drawing.to_vec(), 0, watch);
        let witness = Arc::new(family.witness(&Arc::new(system.clone()), watch));
        let survey = witness.survey(&system.relations, watch);
        let nodes = system.nodes();
        let dor = witness.dor(&nodes);
        let mut rigidity = Self {
            dof: structural::dof(system, &nodes, &system.relations),
            dor,
            is_exact: family.confirms(&witness, &survey, watch),
            over_rigid: Vec::new(),
            over_rigid_dor: 0,
            was_counted_apart: true,
            flexes: system.total_dof(&nodes).saturating_sub(survey.study.rank + dor),
            study: survey.study,
            bodies: Bodies::default(),
            witness,
        };
        let may_be_over_rigid = rigidity.study.redundancy() > 0 || {
            let opinion = structural::second_opinion(&rigidity.witness, &rigidity.system().relations, watch);
            rigidity.was_counted_apart = opinion.is_some();
            opinion == Some(true)
        };
        if may_be_over_rigid {
            let is_dependent = |id| rigidity.redundant_equations(id) > 0;
            let leaned_on = system
                .touches()
                .into_iter()
                .filter(|touch| !is_dependent(touch.tangency) && touch.is_leaned_on(is_dependent));
            let tangencies: Vec<_> = leaned_on.map(|touch| (touch.tangency, 1)).collect();
            rigidity.study.dependent.extend(tangencies);
            rigidity.study.dependent.sort_unstable();
            let suspects = rigidity.dependent_among(&system.relations);
            let over_rigid = structural::minimal_over_rigid(&rigidity.witness, &suspects, watch);
            rigidity.over_rigid_dor = rigidity.witness.dor(over_rigid.as_deref().unwrap_or_default());
            rigidity.over_rigid = system.ids(&over_rigid.unwrap_or_default());
        }
        rigidity.bodies = rigidity.bodies_of(survey.clusters, !survey.may_lack_members, watch);
        rigidity
    }

    /// Gives sorted clusters their verdicts.
    pub(super) fn bodies_of(&self, clusters: Vec<Vec<Node>>, is_complete: bool, watch: &Watch) -> Bodies {
        let is_over = |objects: &[Node], inside: &[Relation]| self.holds_dependency(objects, inside, watch);
        Bodies::new(self.system(), clusters, is_complete, is_over)
    }

    fn dependent_among(&self, relations: &[Relation]) -> Vec<Relation> {
        relations.iter().filter(|relation| self.redundant_equations(relation.constraint) > 0).copied().collect()
    }

    fn holds_dependency(&self, objects: &[Node], inside: &[Relation], watch: &Watch) -> bool {
        let suspects = self.dependent_among(inside);
        !suspects.is_empty()
            && (by_constraint(&suspects).count() == self.study.dependent.len()
                || structural::dof(self.system(), objects, inside) < self.witness.dor(objects) as i64
                || self.witness.study(&suspects, watch).redundancy() > 0)
    }

    pub fn system(&self) -> &System {
        self.witness.system()
    }

    pub fn witness(&self, _: &Watch) -> Arc<Witness> {
        self.witness.clone()
    }

    /// The clusters in the terms of the system.
    pub fn cluster_nodes(&self) -> Vec<Vec<Node>> {
        self.bodies.clusters.iter().map(|cluster| self.system().nodes_for(&cluster.objects)).collect()
    }

    /// The flexes, and the displacements of the whole unless it is bound to the ground.
    pub fn freedoms(&self) -> usize {
        let system = self.system();
        system.objects().map(|node| system.dof(node)).sum::<usize>() - self.study.rank
    }

    pub fn structural(&self) -> Verdict {
        Verdict::new(!self.over_rigid.is_empty(), self.dof == self.dor as i64)
    }

    pub fn verdict(&self) -> Verdict {
        Verdict::new(self.study.redundancy() > 0, self.flexes == 0)
    }

    /// The redundancy of a connected part.
    pub fn redundancy_of(&self, part: &[Relation], watch: &Watch) -> usize {
        let dependent = self.dependent_among(part);
        match by_constraint(&dependent).count() {
            0 => 0,
            count if count == self.study.dependent.len() => self.study.redundancy(),
            _ => self.witness.study(&dependent, watch).redundancy(),
        }
    }

    /// How many of the constraint's equations the other constraints imply.
    pub fn redundant_equations(&self, id: ConstraintId) -> usize {
        let dependent = &self.study.dependent;
        dependent.binary_search_by_key(&id, |entry| entry.0).map_or(0, |index| dependent[index].1)
    }

    pub fn is_partly_redundant(&self, id: ConstraintId) -> bool {
        (1..self.system().equations(self.system().relations_of(id))).contains(&self.redundant_equations(id))
    }

    /// Up to `most` independent dependencies, each a minimal set of constraints.
    pub fn dependencies(&self, most: usize, watch: &Watch) -> Vec<Vec<ConstraintId>> {
        let mut sets = self.witness.dependencies(&self.dependent_among(&self.system().relations), most, watch);
        let touches = self.system().touches();
        for set in &mut sets {
            let leaned_on = touches.iter().filter(|touch| touch.is_leaned_on(|id| set.binary_search(&id).is_ok()));
            let tangencies: Vec<ConstraintId> = leaned_on.map(|touch| touch.tangency).collect();
            set.extend(tangencies);
            set.retain(|id| id.is_listed());
            set.sort_unstable();
            set.dedup();
        }
        sets.dedup();
        sets
    }
}
