//! Tight sets: those whose dof has come down to their dor, so that they take no further equation.

use crate::engine::equations::Network;
use crate::engine::equations::{Node, is_within};
use crate::engine::witness::Witness;

/// `objects`, and they with others that each raise the dor, wherever a tight set of that dor holds them.
pub fn seeds(witness: &Witness, network: &mut Network, objects: &[Node]) -> Vec<Vec<Node>> {
    let system = witness.system();
    if network.distribute(objects, system.dimension.displacements() + 1) {
        return Vec::new();
    }
    let dor = witness.dor(objects);
    let mut found = Vec::from_iter((!network.distribute(objects, dor + 1)).then(|| objects.to_vec()));
    if dor < system.dimension.displacements() {
        for other in system.nodes() {
            let larger = [objects, &[other]].concat();
            if witness.dor(&larger) > dor {
                found.extend(seeds(witness, network, &larger));
            }
        }
    }
    found
}

/// The maximal tight sets that hold `objects`, each sorted.
pub fn components(witness: &Witness, network: &mut Network, objects: &[Node]) -> Vec<Vec<Node>> {
    let mut found: Vec<Vec<Node>> = Vec::new();
    for seed in seeds(witness, network, objects) {
        let dor = witness.dor(&seed);
        if found.iter().any(|set| is_within(&seed, set) && witness.dor(set) == dor) {
            continue;
        }
        let belongs =
            |node: &Node| seed.contains(node) || !network.distribute(&[&seed[..], &[*node]].concat(), dor + 1);
        unite(&mut found, witness.system().nodes().into_iter().filter(belongs).collect());
    }
    found
}

/// Puts the set in place of those inside it, where the largest of them stood, unless one holds it already.
pub fn unite(components: &mut Vec<Vec<Node>>, set: Vec<Node>) {
    if components.iter().any(|known| is_within(&set, known)) {
        return;
    }
    let inner = components.iter_mut().rev().filter(|known| is_within(known, &set));
    match inner.max_by_key(|known| known.len()) {
        Some(largest) => largest.clone_from(&set),
        None => components.push(set.clone()),
    }
    components.retain(|known| *known == set || !is_within(known, &set));
}
