//! The order in which equations join the flow: a maximum cardinality search, after Tarjan and Yannakakis.
//!
//! The next object is the one that those before it leave the least freedom. Most equations then fall on an object
//! that has freedom to spare, and a small over-rigid set is met before a large one.

use super::{Node, System};
use std::collections::VecDeque;

/// The indices of the system's relations.
pub fn most_bound_first(system: &System) -> Vec<u32> {
    let relations_on = system.relations_on();
    let mut freedoms: Vec<usize> = system.kinds().map(|kind| kind.dof(system.dimension)).collect();
    let mut is_visited = vec![false; system.size()];
    // By freedom. An object is listed again whenever its own falls.
    let mut waiting: [VecDeque<Node>; 7] = Default::default();
    let mut starts = [system.ground()].into_iter().chain(system.objects());
    let mut order = Vec::with_capacity(system.relations.len());
    while let Some(node) = waiting.iter_mut().find_map(VecDeque::pop_front).or_else(|| starts.next()) {
        if std::mem::replace(&mut is_visited[node], true) {
            continue;
        }
        for &index in &relations_on[node] {
            let relation = &system.relations[index as usize];
            let mut unvisited = relation.operands().iter().filter(|&other| !is_visited[other]);
            match unvisited.next() {
                None => order.push(index),
                Some(&other) => {
                    if unvisited.all(|&further| further == other) {
                        freedoms[other] = freedoms[other].saturating_sub(relation.equations(system));
                    }
                    waiting[freedoms[other]].push_back(other);
                }
            }
        }
    }
    order
}
