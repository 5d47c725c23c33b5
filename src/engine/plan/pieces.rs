//! W-decomposition, after Michelucci, Schreck, Thierry, Fünfzig and Génevaux.
//!
//! Take a constraint away from a rigid system. If a smaller rigid part is left, it is one system, and the whole with
//! that part replaced by its boundary is another. A system in which no constraint leaves such a part is a piece.

use crate::engine::analysis::{Rigidity, relations_inside};
use crate::engine::equations::{Node, Relation, by_constraint, nodes_of};
use crate::engine::witness::{Witness, patterns};
use crate::model::sketch::{ObjectId, UnlistedIds};
use crate::numeric::Watch;
use rustc_hash::FxHashMap;

/// In a system with more objects than this, those that hang by just enough equations are split off without a decomposition.
const LARGE: usize = 24;
/// The boundary of a pair is that pair again.
const SMALLEST_PART: usize = 3;

/// A W-indecomposable system.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Piece {
    /// In file order.
    pub objects: Vec<ObjectId>,
    /// How many must be solved together.
    pub equations: usize,
}

struct Split {
    part: Vec<Relation>,
    remainder: Vec<Relation>,
}

struct Decomposer<'a> {
    witness: &'a Witness,
    ids: UnlistedIds,
    watch: &'a Watch,
}

impl Decomposer<'_> {
    /// Relations with fewer objects than `body` that hold it as rigid, as far as `outer` can tell.
    fn boundary(&mut self, body: &[Node], outer: &[Relation]) -> Option<Vec<Relation>> {
        let kept: Vec<Node> = nodes_of(outer).into_iter().filter(|node| body.binary_search(node).is_ok()).collect();
        if kept.len() == body.len() {
            return None;
        }
        patterns::boundary(self.witness, body, &kept, &mut self.ids, self.watch)
            .filter(|ties| nodes_of(ties).len() < body.len())
    }

    /// A rigid part, and the system with that part replaced.
    fn split(&mut self, relations: &[Relation]) -> Option<Split> {
        let proper_sizes = SMALLEST_PART..nodes_of(relations).len();
        for removed in by_constraint(relations).rev().take_while(|_| !self.watch.has_stopped()) {
            let is_kept = |relation: &&Relation| relation.constraint != removed[0].constraint;
            let rest: Vec<Relation> = relations.iter().filter(is_kept).copied().collect();
            let mut clusters = self.witness.decompose(&rest, self.watch).clusters;
            clusters.sort_by_key(|cluster| std::cmp::Reverse(cluster.len()));
            for cluster in clusters.iter().filter(|cluster| proper_sizes.contains(&cluster.len())) {
                let is_inside =
                    |relation: &&Relation| relation.operands().iter().all(|node| cluster.binary_search(node).is_ok());
                let (part, outer): (Vec<Relation>, Vec<Relation>) = relations.iter().partition(is_inside);
                if let Some(boundary) = self.boundary(cluster, &outer).filter(|_| self.is_rigid(&part, cluster)) {
                    return Some(Split { part, remainder: [outer, boundary].concat() });
                }
            }
        }
        None
    }

    fn is_rigid(&self, relations: &[Relation], objects: &[Node]) -> bool {
        self.witness.rank_info(relations, self.watch).rank + self.witness.dor(objects)
            == self.witness.system().total_dof(objects)
    }

    /// The system of an object that `own` holds with nothing to spare, on its neighbours made rigid.
    fn hanging(&mut self, node: Node, own: &[Relation], neighbours: &[Node]) -> Option<Vec<Relation>> {
        let system = self.witness.system();
        let dof = system.dof(node);
        if node == system.ground() || system.equations(own) != dof {
            return None;
        }
        if self.witness.gains_on(node, own).iter().sum::<usize>() < dof {
            return None;
        }
        Some([own, &patterns::boundary(self.witness, neighbours, neighbours, &mut self.ids, self.watch)?].concat())
    }

    /// Taking a constraint from an object that has none to spare leaves all the rest as one rigid part. Adds such
    /// objects' systems to `systems`, and gives the relations that are left.
    fn peel(&mut self, relations: Vec<Relation>, systems: &mut Vec<Vec<Relation>>) -> Vec<Relation> {
        let mut relations_on: FxHashMap<Node, Vec<usize>> = FxHashMap::default();
        for (index, relation) in relations.iter().enumerate() {
            for node in relation.nodes() {
                relations_on.entry(node).or_default().push(index);
            }
        }
        let mut waiting = nodes_of(&relations).into_vec();
        let mut objects_left = waiting.len();
        let mut left: Vec<Option<Relation>> = relations.into_iter().map(Some).collect();
        while let Some(node) = waiting.pop().filter(|_| objects_left > LARGE) {
            let own: Vec<Relation> = relations_on[&node].iter().filter_map(|&index| left[index]).collect();
            let neighbours: Vec<Node> = nodes_of(&own).into_iter().filter(|&other| other != node).collect();
            let Some(system) = self.hanging(node, &own, &neighbours) else { continue };
            for &index in &relations_on[&node] {
                left[index] = None;
            }
            systems.push(system);
            waiting.extend(neighbours);
            objects_left -= 1;
        }
        left.into_iter().flatten().collect()
    }
}

/// The pieces of every cluster that is rigid by its own constraints. Redundant constraints are set aside first.
pub fn pieces(rigidity: &Rigidity, watch: &Watch) -> Vec<Piece> {
    let system = rigidity.system();
    let mut decomposer = Decomposer { witness: &rigidity.witness(watch), watch, ids: UnlistedIds::default() };
    let clusters = rigidity.cluster_nodes();
    let mut systems = Vec::new();
    for (cluster, inside) in clusters.iter().zip(relations_inside(system, &clusters)) {
        if decomposer.is_rigid(&inside, cluster) {
            let kept = inside.iter().zip(decomposer.witness.basis(&inside, watch)).filter(|(_, kept)| *kept > 0);
            systems.push(kept.map(|(relation, _)| *relation).collect());
        }
    }
    let mut pieces = Vec::new();
    while let Some(relations) = systems.pop() {
        let relations = decomposer.peel(relations, &mut systems);
        if let Some(Split { part, remainder }) = decomposer.split(&relations) {
            systems.extend([remainder, part]);
        } else {
            pieces.push(Piece { objects: system.ids(&nodes_of(&relations)), equations: system.equations(&relations) });
        }
    }
    pieces
}
