//! Unites convex regions that brace each other around an open face. This is a pebble game on their joints alone,
//! and the only part of the walk that is not linear in the worst case.

use crate::engine::equations::Network;
use crate::engine::equations::Node;

pub fn join(vertices: usize, regions: Vec<Vec<Node>>) -> Vec<Vec<Node>> {
    let mut regions_at = vec![Vec::new(); vertices];
    for (index, region) in regions.iter().enumerate() {
        for id in region {
            regions_at[id].push(index);
        }
    }
    let joints = |region: &Vec<Node>| region.iter().copied().filter(|id| regions_at[id].len() > 1).collect();
    let joints: Vec<Vec<Node>> = regions.iter().map(joints).collect();
    let mut network = Network::with_pebbles(vec![2; vertices]);
    for joints in &joints {
        for (index, &joint) in joints.iter().enumerate() {
            for &earlier in &joints[index.saturating_sub(2)..index] {
                network.add(&[earlier, joint]);
            }
        }
    }
    let mut components = Vec::new();
    let mut is_taken = vec![false; regions.len()];
    let mut owners = vec![usize::MAX; vertices];
    for first in 0..regions.len() {
        if std::mem::replace(&mut is_taken[first], true) {
            continue;
        }
        let mut waiting = vec![first];
        let mut component = Vec::new();
        let mut tried = rustc_hash::FxHashSet::default();
        while let Some(region) = waiting.pop() {
            component.extend(&regions[region]);
            let Some(&[a, b]) = joints[region].first_chunk() else { continue };
            for joint in &joints[region] {
                owners[joint] = first;
            }
            for &joint in joints[region].iter().filter(|&&joint| tried.insert(joint)) {
                for &other in &regions_at[joint] {
                    let Some(&far) = joints[other].iter().find(|&&far| far != joint && !is_taken[other]) else {
                        continue;
                    };
                    // A joint moves with a rigid pair exactly when no fourth pebble can be brought to the three.
                    if owners[far] != first && !network.distribute(&[a, b, far], 4) {
                        for id in &network.reached() {
                            owners[id] = first;
                        }
                    }
                    if owners[far] == first {
                        is_taken[other] = true;
                        waiting.push(other);
                    }
                }
            }
        }
        component.sort_unstable();
        component.dedup();
        components.push(component);
    }
    components
}
