//! Plans and their solutions, by ids.

use super::watch::in_stage;
use crate::engine::analysis::Analysis;
use crate::engine::plan::{self, Action, Budget, Origin, Sharing, Step};
use crate::model::geometry::Pose;
use crate::model::sketch::{ConstraintId, ObjectId, Sketch};
use crate::numeric::Watch;
use std::sync::Arc;
use std::sync::atomic::AtomicUsize;

/// A way to assemble a sketch from rigid clusters, from [`Analysis::plan`](super::Analysis::plan).
pub struct Plan {
    given: Arc<Analysis>,
    pinned: Arc<Analysis>,
    plan: plan::Plan,
}

/// A rigid cluster of a plan, and how it is built.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct PlannedCluster {
    /// In file order.
    pub objects: Vec<ObjectId>,
    /// In the order in which they are taken.
    pub steps: Vec<PlanStep>,
}

/// Either solves for some objects, or takes in an earlier cluster.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct PlanStep {
    /// What it places.
    pub objects: Vec<ObjectId>,
    /// The index of the cluster that it takes in, if it does.
    pub absorbs: Option<usize>,
    /// How many it solves together, but for those that only keep an earlier cluster's shape.
    pub equations: usize,
    /// How many it solves together, those included.
    pub at_once: usize,
    /// Whether it is a merge: a rigid set that no cluster could reach one object at a time.
    pub is_merge: bool,
    /// The constraints of [`Plan::sketch`] that it solves.
    pub constraints: Vec<ConstraintId>,
    /// What it solves besides, at values that earlier clusters set.
    pub interface: Vec<Interface>,
    /// A few words for people.
    pub description: String,
}

/// A constraint that stands in for an earlier cluster.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Interface {
    /// The objects that it holds.
    pub between: Vec<ObjectId>,
    /// The index of that cluster.
    pub cluster: usize,
}

/// A merge that counting proposed and the witness refused, as it does the two halves of the double banana.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct RefusedMerge {
    /// The indices of the clusters that were to be merged.
    pub clusters: Vec<usize>,
    /// The objects outside them that were to be merged too, in file order.
    pub objects: Vec<ObjectId>,
    /// In how many ways they move against each other.
    pub flexes: usize,
    /// Two sentences for people.
    pub description: String,
}

impl PlannedCluster {
    /// The indices of the clusters that it takes in.
    pub fn children(&self) -> impl Iterator<Item = usize> {
        self.steps.iter().filter_map(|step| step.absorbs)
    }

    /// The most [`PlanStep::equations`] of any of its steps.
    pub fn largest_block(&self) -> usize {
        self.steps.iter().map(|step| step.equations).max().unwrap_or(0)
    }

    /// The most equations that one of its steps solves together.
    pub fn most_at_once(&self) -> usize {
        self.steps.iter().map(|step| step.at_once).max().unwrap_or(0)
    }
}

impl Plan {
    pub(crate) fn new(analysis: &Arc<Analysis>, sharing: Sharing, watch: &Watch) -> Self {
        let pinned = plan::pinned(analysis, watch);
        Self { given: analysis.clone(), plan: plan::Plan::new(&pinned, sharing, watch), pinned }
    }

    /// A sketch that moves is not searched, so it is spared the planning.
    pub(crate) fn for_solutions(analysis: &Arc<Analysis>, watch: &Watch) -> Self {
        let pinned = plan::pinned(analysis, watch);

        let plan =
            if pinned.motions() > 0 { plan::Plan::default() } else { plan::Plan::new(&pinned, Sharing::Shared, watch) };
        Self { given: analysis.clone(), plan, pinned }
    }

    pub(crate) fn by_pieces(analysis: &Arc<Analysis>, watch: &Watch) -> Self {
        let pinned = plan::pinned(analysis, watch);
        Self { given: analysis.clone(), plan: plan::Plan::by_pieces(&pinned, watch), pinned }
    }

    /// The sketch that was planned. One that could slide against the ground has been given a `Fixed` point.
    pub fn sketch(&self) -> &Sketch {
        &self.pinned.sketch
    }

    /// The most equations that any step solves together, but for those that only keep an earlier cluster's shape.
    /// This is how the papers count.
    pub fn largest_block(&self) -> usize {
        self.plan.largest_block()
    }

    /// The most equations that any step solves together, all counted.
    pub fn most_at_once(&self) -> usize {
        self.plan.most_at_once()
    }

    /// The merges that counting proposed and the witness refused, of parts that stay apart.
    pub fn refused_merges(&self) -> Vec<RefusedMerge> {
        let refused = self.plan.refusals.iter().map(|(parts, refusal)| RefusedMerge {
            clusters: parts.clusters.iter().map(|cluster| cluster.index()).collect(),
            objects: self.pinned.solved.system.ids(&parts.objects),
            flexes: refusal.flexes,
            description: refusal.describe(parts, &self.pinned),
        });
        refused.collect()
    }

    /// The limits that shaped it, a sentence each. Most plans have none.
    pub fn remarks(&self) -> Vec<String> {
        self.plan.remarks()
    }

    /// Whether it ends in one cluster that holds everything.
    pub fn is_rigid(&self) -> bool {
        matches!(self.plan.roots[..], [root] if self.plan.cluster(root).objects == self.pinned.solved.system.nodes())
    }

    /// Each comes after those that it uses.
    pub fn clusters(&self) -> Vec<PlannedCluster> {
        let spelt_out = |cluster: &plan::Cluster| PlannedCluster {
            objects: self.pinned.solved.system.ids(&cluster.objects),
            steps: cluster.steps.iter().map(|step| self.step(step)).collect(),
        };
        self.plan.clusters.iter().map(spelt_out).collect()
    }

    /// The indices of the clusters that no other takes in.
    pub fn roots(&self) -> Vec<usize> {
        self.plan.roots.iter().map(|root| root.index()).collect()
    }

    /// The redundant constraints, which no step solves. Each solution is checked against them.
    pub fn set_aside(&self) -> Vec<ConstraintId> {
        self.plan.set_aside()
    }

    /// Every shape that meets the values, nearest to the drawing first. With no `limit` it stops at 4,096, and sooner
    /// in a large sketch.
    pub fn solutions(&self, limit: Option<usize>) -> Solutions {
        in_stage("Finding solutions", |watch| self.solutions_counted(limit, &AtomicUsize::new(0), watch))
    }

    /// `progress` counts the solutions found so far.
    pub(crate) fn solutions_counted(&self, limit: Option<usize>, progress: &AtomicUsize, watch: &Watch) -> Solutions {
        let budget = Budget::for_sketch(self.sketch(), limit);
        Solutions {
            analysis: self.given.clone(),
            search: plan::solutions(&self.pinned, &self.plan, budget, progress, watch),
        }
    }

    fn step(&self, step: &Step) -> PlanStep {
        let system = &self.pinned.solved.system;
        let mut spelt_out = PlanStep {
            objects: system.ids(&step.objects),
            absorbs: None,
            equations: step.size(),
            at_once: step.at_once(),
            is_merge: matches!(step.origin(), Some(Origin::Counting | Origin::Trimmed | Origin::Witness)),
            constraints: Vec::new(),
            interface: Vec::new(),
            description: step.describe(&self.pinned),
        };
        match &step.action {
            Action::Absorb(child) => spelt_out.absorbs = Some(child.index()),
            Action::Solve { ties, .. } => {
                for tie in ties {
                    if let Some(cluster) = tie.measured_in {
                        let between = system.ids(tie.relation.operands());
                        spelt_out.interface.push(Interface { between, cluster: cluster.index() });
                    } else if tie.relation.constraint.is_listed() {
                        spelt_out.constraints.push(tie.relation.constraint);
                    }
                }
                spelt_out.constraints.dedup();
            }
        }
        spelt_out
    }
}

/// Shapes that meet a sketch's values. No two differ by only a displacement; a mirror image counts.
pub struct Solutions {
    analysis: Arc<Analysis>,
    search: plan::Solutions,
}

impl Solutions {
    /// Each as a copy of the sketch, laid over the drawing as well as it fits.
    pub fn sketches(&self) -> impl ExactSizeIterator<Item = Sketch> {
        self.drawings().iter().map(|poses| {
            let mut sketch = self.analysis.sketch.clone();
            sketch.set_poses(poses);
            sketch
        })
    }

    /// How many were found.
    pub fn count(&self) -> usize {
        self.drawings().len()
    }

    /// Why there may be more, for people. `None` if these are all.
    pub fn shortfall(&self) -> Option<&str> {
        self.search.shortfall
    }

    pub(crate) fn drawings(&self) -> &[Vec<Pose<f64>>] {
        &self.search.found
    }
}
