//! Open chains: a rigid set that hangs by one object is read off the matrix as it stands.
//!
//! What hangs there can turn about that joint whatever the rest does. So if a constraint's objects depend on just
//! enough of that branch's parameters for the turn, whatever else depends on those alone turns with them.

use super::matrix::Matrix;
use super::tableau::Tableau;
use crate::engine::equations::{Node, nodes_of};

pub struct Link {
    /// The parameters that turn it about its joint.
    pub turns: Vec<usize>,
    pub objects: Vec<Node>,
}

/// What is still connected to `start` when the joint is taken away.
fn branch(matrix: &Matrix, joint: Node, start: Node) -> Vec<Node> {
    let cut = matrix.system.relations.iter().flat_map(|relation| {
        let kept: Vec<Node> = relation.operands().iter().copied().filter(|&node| node != joint).collect();
        kept.first().map(|&first| relation.renumbered(|node| if node == joint { first } else { node }))
    });
    let parts = matrix.system.connected_parts(&cut.collect::<Vec<_>>(), true);
    parts.iter().map(|part| nodes_of(part).into_vec()).find(|nodes| nodes.contains(&start)).unwrap_or_default()
}

/// The rigid set that holds `seed`, whose first object is the joint. `None` where the chain is closed.
pub fn read_off(matrix: &Matrix, tableau: &Tableau, seed: &[Node]) -> Option<Link> {
    let &[joint, start, ..] = seed else { return None };
    // An object that the turn leaves in place could belong to the set from outside the branch.
    let is_left_in_place = |&other: &Node| other != joint && matrix.dor(&[joint, other]) == matrix.dor(&[joint]);
    if !matrix.is_full(seed) || matrix.nodes.iter().any(is_left_in_place) {
        return None;
    }
    let branch = branch(matrix, joint, start);
    let own: Vec<usize> = matrix.columns_of(&branch).collect();
    let parameters_of = |objects: &[Node]| {
        let supports = matrix.columns_of(objects).flat_map(|column| tableau.support(column));
        let mut parameters: Vec<usize> = supports.filter(|parameter| own.contains(parameter)).collect();
        parameters.sort_unstable();
        parameters.dedup();
        parameters
    };
    let turns = parameters_of(seed);
    let is_one_body = matrix.system.dof(joint) + turns.len() == matrix.system.dimension.displacements();
    if !is_one_body || !seed[1..].iter().all(|node| branch.contains(node)) {
        return None;
    }
    let turns_along = |&node: &Node| parameters_of(&[node]).iter().all(|parameter| turns.contains(parameter));
    let mut objects: Vec<Node> = branch.iter().copied().filter(turns_along).chain([joint]).collect();
    objects.sort_unstable();
    Some(Link { turns, objects })
}
