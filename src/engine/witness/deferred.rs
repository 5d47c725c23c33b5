//! A witness that is built only when a question is put to it.

use super::{Study, Survey, Witness, find};
use crate::engine::equations::{Node, Relation, System};
use crate::model::geometry::Pose;
use crate::model::sketch::ConstraintId;
use std::sync::{Arc, OnceLock};

pub struct Deferred {
    system: System,
    drawing: Vec<Pose<f64>>,
    built: OnceLock<Arc<dyn Witness>>,
}

impl Deferred {
    pub fn new(system: &System, drawing: &[Pose<f64>]) -> Self {
        Self { system: system.clone(), drawing: drawing.to_vec(), built: OnceLock::new() }
    }

    fn built(&self) -> &dyn Witness {
        &**self.built.get_or_init(|| crate::numeric::cancel::shielded(|| find(&self.system, &self.drawing)))
    }
}

impl Witness for Deferred {
    fn confirms(&self, survey: &Survey) -> bool {
        self.built().confirms(survey)
    }

    fn quickest(&self) -> &dyn Witness {
        self.built().quickest()
    }

    fn system(&self) -> &System {
        &self.system
    }

    fn dor(&self, objects: &[Node]) -> usize {
        self.built().dor(objects)
    }

    fn study(&self, relations: &[Relation]) -> Study {
        self.built().study(relations)
    }

    fn survey(&self, relations: &[Relation]) -> Survey {
        self.built().survey(relations)
    }

    fn dependencies(&self, relations: &[Relation], most: usize) -> Vec<Vec<ConstraintId>> {
        self.built().dependencies(relations, most)
    }

    fn basis(&self, relations: &[Relation]) -> Vec<usize> {
        self.built().basis(relations)
    }

    fn gains_on(&self, object: Node, relations: &[Relation]) -> Vec<usize> {
        self.built().gains_on(object, relations)
    }

    fn holds(&self, relation: &Relation) -> bool {
        self.built().holds(relation)
    }

    fn restricts(&self, relations: &[Relation]) -> bool {
        self.built().restricts(relations)
    }
}
