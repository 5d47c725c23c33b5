//! A plan's steps, and then the merges that it refused.

use super::Caption;
use crate::api::{Plan, PlannedCluster, RefusedMerge};
use crate::model::sketch::{ObjectId, Sketch};
use crate::scene::{Overlay, with_inner_constraints};

pub struct Replay {
    pub clusters: Vec<PlannedCluster>,
    refused: Vec<RefusedMerge>,
    /// Each as a cluster and a step of that.
    steps: Vec<(usize, usize)>,
}

impl Replay {
    pub fn of(plan: &Plan) -> Self {
        let clusters = plan.clusters();
        let steps =
            clusters.iter().enumerate().flat_map(|(index, node)| (0..node.steps.len()).map(move |step| (index, step)));
        Self { steps: steps.collect(), refused: plan.refused_merges(), clusters }
    }

    pub fn count(&self) -> usize {
        self.steps.len() + self.refused.len()
    }

    pub fn show(&self, sketch: &Sketch, position: usize, overlay: &mut Overlay) -> Caption {
        let Some(&(index, step)) = self.steps.get(position) else {
            let refused = &self.refused[position - self.steps.len()];
            overlay.bands = refused.clusters.iter().map(|&index| self.clusters[index].objects.clone()).collect();
            let involved = [overlay.bands.concat(), refused.objects.clone()].concat();
            overlay.only = Some(with_inner_constraints(sketch, &involved));
            return Caption { heading: "A merge is refused".into(), text: refused.description.clone() };
        };
        let taken = &self.clusters[index].steps[..=step];
        if position + 1 < self.count() {
            let placed: Vec<ObjectId> = taken.iter().flat_map(|step| step.objects.iter().copied()).collect();
            overlay.only = Some(with_inner_constraints(sketch, &placed));
            overlay.light_objects(sketch, &taken[step].objects);
        }
        let (first, rest) = taken[step].description.split_at(1);
        Caption { heading: format!("Cluster {index}"), text: format!("{}{rest}.", first.to_uppercase()) }
    }
}
