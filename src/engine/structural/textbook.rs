//! The published algorithms as they stand, which try every small subset and so suit only small selections.

use super::{Verdict, dof};
use crate::engine::equations::{Network, Nodes};
use crate::engine::equations::{Node, System, by_constraint, nodes_of};
use crate::engine::witness::Witness;
use crate::numeric::Watch;

/// The largest selection that these algorithms are given.
pub const MOST_COMPARED: usize = 40;

fn subsets(objects: &[Node], size: usize) -> Vec<Nodes> {
    if size == 0 {
        return vec![Nodes::new()];
    }
    let ending_at = |(index, &last): (usize, &Node)| {
        subsets(&objects[..index], size - 1).into_iter().map(move |subset| subset.into_iter().chain([last]).collect())
    };
    objects.iter().enumerate().flat_map(ending_at).collect()
}

/// The network of the constraints among `objects`, and how many equations found no pebble.
fn network_among(witness: &Witness, objects: &[Node]) -> (Network, usize) {
    let system = witness.system();
    let mut unpaid = 0;
    let mut network = Network::new(system);
    for relation in system.among(objects) {
        unpaid += (0..relation.equations(system)).filter(|_| !network.add(&relation.nodes())).count();
    }
    (network, unpaid)
}

/// s_rig1 over subsets of at least `least` objects: 2 for s_rig1 itself, d + 1 for its heuristic.
pub fn s_rig1(witness: &Witness, objects: &[Node], least: usize) -> Verdict {
    let system = witness.system();
    let (mut network, unpaid) = network_among(witness, objects);
    let body = system.dimension.displacements();
    let is_over = subsets(objects, least).iter().any(|subset| !network.distribute(subset, body + unpaid));
    Verdict::new(is_over, dof(system, objects, &system.among(objects)) == body as i64)
}

/// What Hoffmann's Dense takes for over-rigid: the first set that an equation leaves less dof than a whole body has.
pub fn dense(system: &System, watch: &Watch) -> Option<Vec<Node>> {
    let mut ranks = vec![0; system.size()];
    for (rank, node) in system.breadth_first(system.objects()).iter().enumerate() {
        ranks[node] = rank;
    }
    // Object by object, so that free pebbles stay near.
    let mut relations = system.relations.clone();
    relations.sort_by_cached_key(|relation| relation.operands().iter().map(|node| ranks[node]).max());
    let mut network = Network::new(system);
    let is_dense = system.row_owners(&relations).into_iter().take_while(|_| !watch.has_stopped()).any(|owner| {
        let nodes = nodes_of(&relations[owner..=owner]);
        network.add(&nodes);
        !network.distribute(&nodes, system.dimension.displacements())
    });
    is_dense.then(|| network.reached())
}

/// The sets of two or three objects that have a higher dor than any of their subsets. None has more than three.
fn dor_minimal_subsets(witness: &Witness, objects: &[Node]) -> Vec<Nodes> {
    let is_minimal = |set: &Nodes| subsets(set, set.len() - 1).iter().all(|part| witness.dor(part) < witness.dor(set));
    (2..=3).flat_map(|size| subsets(objects, size)).filter(is_minimal).collect()
}

/// A set of two objects or more whose dof is at most its dor: Over-S_Rigid with one more unit of overload.
fn rigid_or_over(witness: &Witness, objects: &[Node]) -> Option<Vec<Node>> {
    let (mut network, unpaid) = network_among(witness, objects);
    // Two coincident points have the dor of one, so the constraints' own objects are tried as well.
    let constrained =
        by_constraint(&witness.system().among(objects)).map(nodes_of).filter(|set| set.len() > 1).collect::<Vec<_>>();
    let mut sets = constrained.into_iter().chain(dor_minimal_subsets(witness, objects));
    let is_found = sets.any(|set| !network.distribute(&set, witness.dor(&set) + 1 + unpaid));
    is_found.then(|| if unpaid > 0 { objects.to_vec() } else { network.reached() })
}

/// A rigid or over-rigid subsystem that holds no smaller one.
pub fn minimal_rigid(witness: &Witness, objects: &[Node]) -> Option<Vec<Node>> {
    let mut found = rigid_or_over(witness, objects)?;
    for spare in found.clone() {
        let rest: Vec<Node> = found.iter().copied().filter(|&id| id != spare).collect();
        if rest.len() < found.len() {
            found = rigid_or_over(witness, &rest).unwrap_or(found);
        }
    }
    Some(found)
}
