//! W-decomposition: take a constraint away, and replace a rigid part that is left by its boundary.

use crate::analysis::{Rigidity, relations_inside};
use crate::equations::{Node, Relation, by_constraint, nodes_of};
use crate::sketch::{ObjectId, UnlistedIds};
use crate::witness::{Witness, patterns};
use rustc_hash::FxHashMap;

/// In a system with more objects than this, those that hang by just enough equations are split off without a survey.
const LARGE: usize = 24;

/// A W-indecomposable system.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Piece {
    /// In file order.
    pub objects: Vec<ObjectId>,
    /// How many must be solved together.
    pub equations: usize,
}

struct Decomposer<'a> {
    witness: &'a dyn Witness,
    ids: UnlistedIds,
}

impl Decomposer<'_> {
    /// Relations with fewer objects than `body` that hold it as rigid, as far as `outer` can tell.
    fn boundary(&mut self, body: &[Node], outer: &[Relation]) -> Option<Vec<Relation>> {
        let kept: Vec<Node> = nodes_of(outer).into_iter().filter(|id| body.binary_search(id).is_ok()).collect();
        (kept.len() < body.len())
            .then(|| patterns::boundary(self.witness, body, &kept, &mut self.ids))?
            .filter(|ties| nodes_of(ties).len() < body.len())
    }

    /// A rigid part, and the system with that part replaced.
    fn split(&mut self, relations: &[Relation]) -> Option<[Vec<Relation>; 2]> {
        let count = nodes_of(relations).len();
        for removed in by_constraint(relations).rev().take_while(|_| !crate::cancel::requested()) {
            let rest: Vec<Relation> =
                relations.iter().filter(|r| r.constraint != removed[0].constraint).copied().collect();
            let mut clusters = self.witness.survey(&rest).clusters;
            clusters.sort_by_key(|cluster| std::cmp::Reverse(cluster.len()));
            for cluster in clusters.iter().filter(|cluster| (3..count).contains(&cluster.len())) {
                let is_inside =
                    |relation: &&Relation| relation.operands().iter().all(|id| cluster.binary_search(id).is_ok());
                let (inner, outer): (Vec<Relation>, Vec<Relation>) = relations.iter().partition(is_inside);
                if let Some(boundary) = self.boundary(cluster, &outer).filter(|_| self.is_rigid(&inner, cluster)) {
                    return Some([inner, [outer, boundary].concat()]);
                }
            }
        }
        None
    }

    fn is_rigid(&self, relations: &[Relation], objects: &[Node]) -> bool {
        self.witness.study(relations).rank + self.witness.dor(objects) == self.witness.system().total_dof(objects)
    }

    /// Taking a constraint from an object that has none to spare leaves all the rest as one rigid part.
    fn peel(&mut self, relations: Vec<Relation>, systems: &mut Vec<Vec<Relation>>) -> Vec<Relation> {
        let system = self.witness.system();
        let mut on: FxHashMap<Node, Vec<usize>> = FxHashMap::default();
        relations
            .iter()
            .enumerate()
            .for_each(|(index, r)| nodes_of(&[*r]).iter().for_each(|&id| on.entry(id).or_default().push(index)));
        let (mut waiting, mut is_gone, mut left) =
            (nodes_of(&relations).into_vec(), vec![false; relations.len()], on.len());
        while let Some(id) = waiting.pop().filter(|_| left > LARGE) {
            let own: Vec<Relation> =
                on[&id].iter().filter(|&&index| !is_gone[index]).map(|&index| relations[index]).collect();
            if id == system.ground() || system.equations(&own) != system.dof(id) {
                continue;
            }
            let neighbours: Vec<Node> = nodes_of(&own).into_iter().filter(|&other| other != id).collect();
            let is_held = self.witness.gains_on(id, &own).iter().sum::<usize>() == system.dof(id);
            if let Some(boundary) =
                patterns::boundary(self.witness, &neighbours, &neighbours, &mut self.ids).filter(|_| is_held)
            {
                on[&id].iter().for_each(|&index| is_gone[index] = true);
                systems.push([own, boundary].concat());
                waiting.extend(neighbours);
                left -= 1;
            }
        }
        relations.into_iter().zip(is_gone).filter(|(_, is_gone)| !is_gone).map(|(relation, _)| relation).collect()
    }
}

/// The pieces of every cluster that is rigid by its own constraints. Redundant constraints are set aside first.
pub fn pieces(rigidity: &Rigidity) -> Vec<Piece> {
    let (witness, system) = (&*rigidity.witness, rigidity.system());
    let mut decomposer = Decomposer { witness, ids: UnlistedIds::default() };
    let mut systems = Vec::new();
    let clusters = rigidity.cluster_nodes();
    for (cluster, inside) in clusters.iter().zip(relations_inside(system, &clusters)) {
        if decomposer.is_rigid(&inside, cluster) {
            let kept = inside.iter().zip(witness.basis(&inside)).filter(|(_, kept)| *kept > 0);
            systems.push(kept.map(|(relation, _)| *relation).collect());
        }
    }
    let mut pieces = Vec::new();
    while let Some(relations) = systems.pop() {
        let relations = decomposer.peel(relations, &mut systems);
        match decomposer.split(&relations) {
            Some(halves) => systems.extend(halves.into_iter().rev()),
            None => pieces
                .push(Piece { objects: system.ids(&nodes_of(&relations)), equations: system.equations(&relations) }),
        }
    }
    pieces
}
