//! The search against trying every object with every constraint and every cluster.

use super::flex::Flex;
use crate::engine::equations::{by_constraint, is_within, nodes_of};
use crate::engine::witness::tests::{patchy, sample_of};
use crate::testing::{WATCH, random_sketch, seeds};

#[test]
fn no_object_that_is_ruled_out_belongs() {
    let frameworks = (0..12 * seeds()).map(|seed| patchy(seed, 60));
    for (index, sketch) in frameworks.chain((0..30 * seeds()).map(|seed| random_sketch(seed, 30))).enumerate() {
        let whole = sample_of(&sketch);
        for relations in whole.system.connected_parts(&whole.system.relations, true) {
            let sample = whole.restricted(&relations).0;
            let speeds = sample.eliminate(usize::MAX, &WATCH).1;
            let found = super::find(&sample, &speeds, &WATCH);
            assert!(found.is_complete);
            let flex = Flex::new(&sample.system, &sample.poses, &speeds);
            let seeds = by_constraint(&sample.system.relations).map(|relations| nodes_of(relations).into_vec());
            for seed in seeds.chain(found.members.iter().cloned()) {
                for larger in sample.system.nodes().into_iter().map(|node| [&seed[..], &[node]].concat()) {
                    let is_found = found.members.iter().any(|members| is_within(&larger, members));
                    assert_eq!(is_found, flex.motion_of(&larger).is_some(), "sketch {index}: {larger:?}");
                }
            }
        }
    }
}
