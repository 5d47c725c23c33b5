//! A witness that is exact where that is known to be in the drawing's family, and in wide floats elsewhere.
//!
//! Each question is put, part by part, to the sample that can be trusted with all of its objects. So one doubtful part
//! leaves every part that is not joined to it exact.

use super::likeness::Likeness;
use super::sample::Sample;
use super::{Study, Survey, Witness, numeric};
use crate::engine::equations::{Node, Relation, System, nodes_of};
use crate::model::geometry::Pose;
use crate::model::sketch::ConstraintId;
use crate::numeric::{Fp, Wide};
use rustc_hash::FxHashSet;
use std::sync::OnceLock;

/// With more doubtful objects, comparing all pairs would take longer than it is likely to save.
const MOST_COMPARED: usize = 1000;

pub struct Mixed {
    /// In the doubtful parts it may be in another family, or in none.
    exact: Sample<Fp>,
    /// Of the doubtful parts alone.
    doubtful: Sample<Wide>,
    /// Of everything, for questions that join a doubtful part to another.
    whole: OnceLock<Sample<Wide>>,
    /// By node.
    is_doubtful: Vec<bool>,
    /// The relations that shape the witness, and a drawing that meets the incidences among them.
    relations: Vec<Relation>,
    drawing: Vec<Pose<f64>>,
}

impl Mixed {
    /// `suspects` has an object of each group whose incidences `exact` may not meet as the drawing does.
    pub fn new(exact: Sample<Fp>, suspects: &[Node], relations: Vec<Relation>, drawing: Vec<Pose<f64>>) -> Self {
        let system = &exact.system;
        let mut is_doubtful = vec![false; system.size()];
        let suspects: FxHashSet<&Node> = suspects.iter().collect();
        let mut parts = system.connected_parts(&system.relations, false);
        parts.retain(|part| part.iter().flat_map(Relation::operands).any(|node| suspects.contains(node)));
        let inside = parts.concat();
        for &node in inside.iter().flat_map(Relation::operands) {
            is_doubtful[node] = node != system.ground();
        }
        let shaping: Vec<Relation> =
            relations.iter().filter(|relation| is_doubtful[relation.operands()[0]]).copied().collect();
        let doubtful = Sample::new(system.with_relations(inside), numeric::typical(system, &shaping, &drawing), false);
        Self { exact, doubtful, whole: OnceLock::new(), is_doubtful, relations, drawing }
    }

    fn is_sure(&self, relations: &[Relation]) -> bool {
        !relations.iter().flat_map(Relation::operands).any(|node| self.is_doubtful[node])
    }

    fn sample_for(&self, nodes: &[Node]) -> &dyn Witness {
        let system = self.system();
        if !nodes.iter().any(|node| self.is_doubtful[node]) {
            return &self.exact;
        }
        if nodes.iter().all(|&node| self.is_doubtful[node] || node == system.ground()) {
            return &self.doubtful;
        }
        let poses = || numeric::typical(system, &self.relations, &self.drawing);
        self.whole.get_or_init(|| Sample::new(system.clone(), crate::numeric::cancel::shielded(poses), false))
    }

    /// For each relation, whether the connected part that it is in is free of doubt.
    fn in_sure_part(&self, relations: &[Relation], through_ground: bool) -> Vec<bool> {
        let mut parts = self.system().connected_parts(relations, through_ground);
        parts.retain(|part| !self.is_sure(part));
        let in_doubt: FxHashSet<Node> = parts.iter().flatten().map(|relation| relation.operands()[0]).collect();
        relations.iter().map(|relation| !in_doubt.contains(&relation.operands()[0])).collect()
    }

    /// The relations of the sure parts and those of the others, each with the sample to ask.
    fn split(&self, relations: &[Relation], through_ground: bool) -> [(&dyn Witness, Vec<Relation>); 2] {
        let in_sure_part = self.in_sure_part(relations, through_ground);
        [true, false].map(|wanted| {
            let chosen = relations.iter().zip(&in_sure_part).filter(|(_, is_sure)| **is_sure == wanted);
            let chosen: Vec<Relation> = chosen.map(|(relation, _)| *relation).collect();
            (self.sample_for(&nodes_of(&chosen)), chosen)
        })
    }
}

impl Witness for Mixed {
    /// A construction that may be in another family still proves what it agrees with.
    fn confirms(&self, survey: &Survey) -> bool {
        self.exact.is_exact && self.exact.survey(&self.system().relations) == *survey
    }

    fn quickest(&self) -> &dyn Witness {
        let objects: Vec<Node> = self.system().objects().filter(|node| self.is_doubtful[node]).collect();
        let is_alike = || Likeness::of(&self.exact, &objects) == Likeness::of(&self.doubtful, &objects);
        if objects.len() <= MOST_COMPARED && is_alike() { &self.exact } else { self }
    }

    fn system(&self) -> &System {
        &self.exact.system
    }

    fn dor(&self, objects: &[Node]) -> usize {
        let most = self.system().dimension.displacements();
        let sure: Vec<Node> = objects.iter().copied().filter(|node| !self.is_doubtful[node]).collect();
        if self.exact.dor(&sure) == most { most } else { self.sample_for(objects).dor(objects) }
    }

    fn study(&self, relations: &[Relation]) -> Study {
        let mut study = Study::default();
        for (sample, relations) in self.split(relations, false) {
            study.absorb(sample.study(&relations));
        }
        study.dependent.sort_unstable();
        study
    }

    /// A cluster can reach from one part to another through the ground, though a dependency cannot.
    fn survey(&self, relations: &[Relation]) -> Survey {
        let [(exact, sure), (numeric, others)] = self.split(relations, true);
        let mut rest = numeric.survey(&others);
        if self.in_sure_part(&others, false).contains(&true) {
            rest.study = self.study(&others);
        }
        let mut survey = exact.survey(&sure);
        survey.absorb(rest);
        survey.sorted()
    }

    fn dependencies(&self, relations: &[Relation], most: usize) -> Vec<Vec<ConstraintId>> {
        let mut found = Vec::new();
        for (sample, relations) in self.split(relations, false) {
            found.extend(sample.dependencies(&relations, most - found.len()));
        }
        found
    }

    fn basis(&self, relations: &[Relation]) -> Vec<usize> {
        let [mut sure, mut others] =
            self.split(relations, false).map(|(sample, relations)| sample.basis(&relations).into_iter());
        let in_sure_part = self.in_sure_part(relations, false);
        in_sure_part.into_iter().filter_map(|is_sure| if is_sure { sure.next() } else { others.next() }).collect()
    }

    fn gains_on(&self, object: Node, relations: &[Relation]) -> Vec<usize> {
        self.sample_for(&nodes_of(relations)).gains_on(object, relations)
    }

    fn holds(&self, relation: &Relation) -> bool {
        self.sample_for(relation.operands()).holds(relation)
    }

    fn restricts(&self, relations: &[Relation]) -> bool {
        self.sample_for(&nodes_of(relations)).restricts(relations)
    }
}
