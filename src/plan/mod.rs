//! Takes a sketch apart into steps that can be solved one after another, and finds every way to solve them.

mod displacement;
#[cfg(any(test, feature = "gui"))]
mod flip;
mod growth;
mod merge;
mod pieces;
mod planner;
mod shapes;
mod solutions;
mod stage;
mod taut;
#[cfg(test)]
mod tests;

#[cfg(any(test, feature = "gui"))]
pub use flip::flip;
pub use pieces::{Piece, pieces};
pub use solutions::{Budget, Solutions, solutions};

use crate::analysis::{Analysis, relations_inside, words};
use crate::equations::{Node, Relation};
use crate::sketch::{Constraint, ConstraintId};
use rustc_hash::FxHashSet;
use std::sync::Arc;

/// The disjoint planner is slow on large sketches, so only up to this many objects is its plan tried as well.
const MOST_PLANNED_TWICE: usize = 100;

/// A step is described in one line.
const MOST_NAMED: usize = 8;

/// Whether the clusters of a plan may overlap.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Sharing {
    /// An object can be in several clusters, which lets extension go further.
    Shared,
    /// They may not, as in Hoffmann's planner.
    Disjoint,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ClusterId(usize);

/// A relation to solve. An interface constraint takes its value from an earlier cluster.
#[derive(Clone, Copy, Debug)]
pub struct Tie {
    pub relation: Relation,
    pub measured_in: Option<ClusterId>,
}

#[derive(Clone, Debug)]
pub enum Action {
    /// Solves the ties for the step's objects. `size` counts the equations, but for those that only keep the shape
    /// of an earlier cluster.
    Solve { ties: Vec<Tie>, size: usize },
    /// Moves an earlier cluster onto the objects that it shares with this one.
    Absorb(ClusterId),
}

#[derive(Clone, Debug)]
pub struct Step {
    /// What the step places.
    pub objects: Vec<Node>,
    pub action: Action,
    /// Whether what was placed before could still be displaced within itself, as a 3D bar can spin.
    pub has_symmetry: bool,
    /// Relations that are not needed to place anything, but must hold from here on.
    pub checks: Vec<Relation>,
}

/// A rigid cluster of the tree, and how it is built.
#[derive(Clone, Debug, Default)]
pub struct Cluster {
    /// Sorted.
    pub objects: Vec<Node>,
    pub steps: Vec<Step>,
}

#[derive(Clone, Debug, Default)]
pub struct Plan {
    /// Each after those that it uses.
    pub clusters: Vec<Cluster>,
    pub roots: Vec<ClusterId>,
    /// The search for a smaller block gave up somewhere.
    may_have_smaller_blocks: bool,
    comparison: Comparison,
}

/// What came of holding a plan with shared objects against the disjoint one.
#[derive(Clone, Copy, Debug, Default)]
enum Comparison {
    #[default]
    NothingToGain,
    TooLarge,
    TookDisjoint,
}

impl Tie {
    /// At the value that the sketch gives it.
    pub fn stated(relation: Relation) -> Self {
        Self { relation, measured_in: None }
    }

    pub fn interface(relation: Relation, cluster: ClusterId) -> Self {
        Self { relation, measured_in: Some(cluster) }
    }
}

impl ClusterId {
    pub fn index(self) -> usize {
        self.0
    }
}

impl Step {
    pub fn ties(&self) -> &[Tie] {
        match &self.action {
            Action::Solve { ties, .. } => ties,
            Action::Absorb(_) => &[],
        }
    }

    pub fn describe(&self, Analysis { sketch, solved, .. }: &Analysis) -> String {
        let names = words::list(sketch, &solved.system.ids(&self.objects), MOST_NAMED);
        match &self.action {
            Action::Absorb(child) => format!("take in cluster {}", child.index()),
            Action::Solve { ties, .. } if ties.is_empty() => format!("start at {names}"),
            Action::Solve { ties, size } => {
                let how =
                    if ties.iter().any(|tie| tie.measured_in.is_some()) { ", using earlier clusters" } else { "" };
                format!("place {names} by {}{how}", words::count(*size, "equation"))
            }
        }
    }

    pub fn size(&self) -> usize {
        if let Action::Solve { size, .. } = self.action { size } else { 0 }
    }
}

impl Cluster {
    pub fn children(&self) -> impl Iterator<Item = ClusterId> {
        self.steps.iter().filter_map(|step| if let Action::Absorb(child) = step.action { Some(child) } else { None })
    }

    pub fn largest_block(&self) -> usize {
        self.steps.iter().map(Step::size).max().unwrap_or(0)
    }

    pub fn holds(&self, id: Node) -> bool {
        self.objects.binary_search(&id).is_ok()
    }
}

/// A sketch that is only levelled against the ground can slide, and its parts are rigid only by way of the ground.
/// Pinning one point changes no shape, and makes it something that can be assembled.
pub fn pinned(analysis: &Arc<Analysis>) -> Arc<Analysis> {
    let system = &analysis.solved.system;
    let sketch = &analysis.sketch;
    let is_loose = system.is_anchored() && !system.is_pinned();
    match sketch.object_ids().find(|&id| is_loose && !sketch.kind(id).has_axis()) {
        Some(point) => {
            let mut sketch = sketch.clone();
            sketch.constrain(Constraint::Fixed(point));
            Arc::new(Analysis::new(sketch))
        }
        None => analysis.clone(),
    }
}

impl Plan {
    /// Plans each cluster of the witness by itself.
    pub fn new(analysis: &Analysis, sharing: Sharing) -> Self {
        let plan = Self::grown(analysis, sharing);
        // Sharing is allowed, not required. K3,3 comes apart better as three separate bars.
        let may_lose = sharing == Sharing::Shared && plan.largest_block() > analysis.sketch.dimension.displacements();
        if !may_lose {
            return plan;
        }
        if analysis.sketch.objects.len() > MOST_PLANNED_TWICE {
            return Self { comparison: Comparison::TooLarge, ..plan };
        }
        let disjoint = Self::grown(analysis, Sharing::Disjoint);
        let is_better = disjoint.largest_block() < plan.largest_block() && disjoint.roots.len() <= plan.roots.len();
        if is_better { Self { comparison: Comparison::TookDisjoint, ..disjoint } } else { plan }
    }

    /// The limits that shaped this plan, for people.
    pub fn remarks(&self) -> Vec<String> {
        let mut remarks = Vec::new();
        if self.may_have_smaller_blocks {
            remarks
                .push("The search for a smaller block was cut short, so a block may be larger than it need be.".into());
        }
        match self.comparison {
            Comparison::NothingToGain => {}
            Comparison::TooLarge => remarks.push(format!(
                "Above {MOST_PLANNED_TWICE} objects the disjoint plan is not tried as well. Its blocks may be smaller."
            )),
            Comparison::TookDisjoint => {
                remarks.push("This is the disjoint plan, whose largest block is smaller.".into())
            }
        }
        remarks
    }

    fn grown(analysis: &Analysis, sharing: Sharing) -> Self {
        let rigidity = &analysis.rigidity;
        let witness = rigidity.witness_for_searches();
        let mut plan = Self::default();
        for relations in relations_inside(rigidity.system(), &rigidity.cluster_nodes()) {
            planner::Planner::new(witness, &relations, sharing, &mut plan).run();
        }
        plan
    }

    fn add(&mut self, cluster: Cluster) -> ClusterId {
        self.clusters.push(cluster);
        ClusterId(self.clusters.len() - 1)
    }

    /// Every step in the order of assembly, with the cluster that it builds.
    fn steps(&self) -> impl Iterator<Item = (ClusterId, &Step)> {
        let clusters = self.clusters.iter().enumerate();
        clusters.flat_map(|(index, cluster)| cluster.steps.iter().map(move |step| (ClusterId(index), step)))
    }

    pub fn cluster(&self, id: ClusterId) -> &Cluster {
        &self.clusters[id.index()]
    }

    pub fn largest_block(&self) -> usize {
        self.clusters.iter().map(Cluster::largest_block).max().unwrap_or(0)
    }

    /// The constraints that no step solves, and that are only checked.
    pub fn set_aside(&self) -> Vec<ConstraintId> {
        let ties = self.steps().flat_map(|(_, step)| step.ties());
        let solved: FxHashSet<ConstraintId> =
            ties.filter(|tie| tie.measured_in.is_none()).map(|tie| tie.relation.constraint).collect();
        let checked = self.steps().flat_map(|(_, step)| &step.checks).map(|relation| relation.constraint);
        let mut aside: Vec<ConstraintId> = checked.filter(|id| id.is_listed() && !solved.contains(id)).collect();
        aside.sort_unstable();
        aside.dedup();
        aside
    }
}
