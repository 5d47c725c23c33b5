//! Splits a framework of bars at its cut points, by Hopcroft and Tarjan's depth-first search.
//!
//! What hangs on one point can spin about it, so no cluster reaches across.

use crate::engine::equations::{Node, Relation, System};
use crate::numeric::UnionFind;

const UNSEEN: usize = usize::MAX;

/// A node on the search's path.
struct Visit {
    node: Node,
    /// How many of its relations have been followed.
    followed: usize,
    /// The relation that led here.
    entry: usize,
}

/// `system` is connected, and each relation has two operands. Nothing spins about the ground, so that is no cut.
pub fn blocks(system: &System) -> Vec<Vec<Relation>> {
    let relations_on = system.relations_on();
    let start = system.relations[0].operands()[0];
    let mut depths = vec![UNSEEN; system.size()];
    // The least depth that a node's descendants have a bar back to.
    let mut lows = vec![UNSEEN; system.size()];
    let mut sets = UnionFind::new(system.relations.len());
    let mut path = vec![Visit { node: start, followed: 0, entry: UNSEEN }];
    depths[start] = 0;
    while let Some(visit) = path.last_mut() {
        let Visit { node, followed, entry } = *visit;
        visit.followed += 1;
        let Some(index) = relations_on[node].get(followed).map(|&index| index as usize) else {
            path.pop();
            if let Some(parent) = path.last().filter(|parent| lows[node] < depths[parent.node]) {
                lows[parent.node] = lows[parent.node].min(lows[node]);
                sets.join(entry, parent.entry);
            }
            continue;
        };
        let ends = system.relations[index].operands();
        let other = if ends[0] == node { ends[1] } else { ends[0] };
        if depths[other] == UNSEEN {
            depths[other] = path.len();
            path.push(Visit { node: other, followed: 0, entry: index });
        } else if depths[other] < depths[node] {
            lows[node] = lows[node].min(depths[other]);
            sets.join(entry, index);
        }
    }
    for pair in relations_on[system.ground()].windows(2) {
        sets.join(pair[0] as usize, pair[1] as usize);
    }
    sets.group(system.relations.iter().copied().enumerate())
}
