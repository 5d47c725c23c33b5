//! Takes a sketch apart into steps that can be solved one after another, and finds every way to solve them.

mod blends;
mod block;
mod by_pieces;
mod counting;
mod flip;
mod growth;
mod merge;
mod pieces;
mod planner;
mod refusal;
mod shapes;
mod solutions;
mod stage;
mod taut;
#[cfg(test)]
mod tests;
mod unseen;

pub use flip::flip;
pub use pieces::{Piece, pieces};
pub use solutions::{Budget, Solutions, solutions};

use crate::engine::analysis::{Analysis, words};
use crate::engine::equations::{Node, Relation};
use crate::model::sketch::{Constraint, ConstraintId};
use crate::numeric::Watch;
use planner::Planner;
use refusal::{Parts, Refusal};
use rustc_hash::FxHashSet;
use std::collections::BTreeMap;
use std::sync::Arc;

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

/// How a step's objects were chosen.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Origin {
    /// One object, which starts a cluster or which the cluster determines.
    Extension,
    /// A merge that counting proposed and the witness confirmed.
    Counting,
    /// A part of what counting proposed, which the witness found rigid by itself.
    Trimmed,
    /// A merge that only the witness could see.
    Witness,
    /// A piece of the W-decomposition.
    Piece,
}

#[derive(Clone, Debug)]
pub enum Action {
    /// Solves the ties for the step's objects. `at_once` counts all the equations, and `size` leaves out those that
    /// only keep the shape of an earlier cluster.
    Solve { ties: Vec<Tie>, size: usize, at_once: usize, origin: Origin },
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
    pub refusals: BTreeMap<Parts, Refusal>,
    /// The search for a smaller block gave up somewhere.
    may_have_smaller_blocks: bool,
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

impl Action {
    fn extension(ties: Vec<Tie>, equations: usize) -> Self {
        Self::Solve { ties, size: equations, at_once: equations, origin: Origin::Extension }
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
            Action::Solve { ties, size, at_once, origin } => {
                let how = match at_once - size {
                    0 if ties.iter().all(|tie| tie.measured_in.is_none()) => String::new(),
                    0 => ", using earlier clusters".into(),
                    kept => format!(", {kept} of them only to keep an earlier cluster's shape"),
                };
                let why = match origin {
                    Origin::Extension | Origin::Piece => "",
                    Origin::Counting => " (a merge that counting proposes and the witness confirms)",
                    Origin::Trimmed => " (counting proposes a larger merge, and the witness trims it)",
                    Origin::Witness => " (a merge that only the witness sees)",
                };
                format!("place {names} by {}{how}{why}", words::count(*at_once, "equation"))
            }
        }
    }

    pub fn size(&self) -> usize {
        if let Action::Solve { size, .. } = self.action { size } else { 0 }
    }

    pub fn at_once(&self) -> usize {
        if let Action::Solve { at_once, .. } = self.action { at_once } else { 0 }
    }

    pub fn origin(&self) -> Option<Origin> {
        if let Action::Solve { origin, .. } = self.action { Some(origin) } else { None }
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
pub fn pinned(analysis: &Arc<Analysis>, watch: &Watch) -> Arc<Analysis> {
    let system = &analysis.solved.system;
    let sketch = &analysis.sketch;
    let is_loose = system.is_anchored() && !system.is_pinned();
    match sketch.object_ids().find(|&id| is_loose && !sketch.kind(id).has_axis()) {
        Some(point) => {
            let mut sketch = sketch.clone();
            sketch.constrain(Constraint::Fixed(point));
            Arc::new(analysis.revised(sketch, watch))
        }
        None => analysis.clone(),
    }
}

impl Plan {
    /// Plans each connected part by itself.
    pub fn new(analysis: &Analysis, sharing: Sharing, watch: &Watch) -> Self {
        let witness = &analysis.rigidity.witness(watch);
        let system = witness.system();
        let mut plan = Self::default();
        for relations in system.connected_parts(&system.relations, true) {
            Planner::new(witness, &relations, sharing, &mut plan, watch).run();
        }
        plan
    }

    /// Solves the pieces of the W-decomposition in turn.
    pub fn by_pieces(analysis: &Analysis, watch: &Watch) -> Self {
        let witness = &analysis.rigidity.witness(watch);
        let system = witness.system();
        let pieces: Vec<_> =
            pieces(&analysis.rigidity, watch).iter().map(|piece| system.nodes_for(&piece.objects)).collect();
        let mut plan = Self::default();
        Planner::new(witness, &system.relations, Sharing::Shared, &mut plan, watch).follow(&pieces);
        plan
    }

    /// The limits that shaped this plan, for people.
    pub fn remarks(&self) -> Vec<String> {
        let cut_short = "The search for a smaller block was cut short, so a block may be larger than it need be.";
        self.may_have_smaller_blocks.then(|| cut_short.into()).into_iter().collect()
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

    pub fn most_at_once(&self) -> usize {
        self.steps().map(|(_, step)| step.at_once()).max().unwrap_or(0)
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
