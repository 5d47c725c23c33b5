use super::{Anchoring, Variant, Work, anchors};
use crate::engine::analysis::Analysis;
use crate::model::geometry::Dimension;
use crate::model::sketch::Sketch;
use crate::numeric::Vec3;
use crate::testing::WATCH;
use crate::testing::{framework, lesson, named, random_framework, random_sketch};

const VARIANTS: [Variant; 3] = [Variant::Afresh, Variant::Switching, Variant::OpenChain];

fn steps(analysis: &Analysis, variant: Variant) -> Vec<Anchoring> {
    anchors(&analysis.solved.system, &analysis.sketch.poses(), variant, &WATCH).steps
}

/// Gives how many sets were read off an open chain.
fn check_against_the_clusters(sketch: Sketch) -> usize {
    let analysis = Analysis::new(sketch, &WATCH);
    let mut clusters: Vec<_> = analysis.rigidity.bodies.clusters.iter().map(|set| &set.objects).collect();
    clusters.sort_unstable();
    let mut read_off = 0;
    for variant in VARIANTS {
        let steps = steps(&analysis, variant);
        let mut found: Vec<_> = steps.iter().map(|step| &step.objects).collect();
        found.sort_unstable();
        assert_eq!(found, clusters, "{variant:?}\n{}", analysis.sketch.to_ron());
        read_off += steps.iter().filter(|step| matches!(step.work, Work::ReadOff { .. })).count();
    }
    read_off
}

#[test]
fn every_variant_finds_the_clusters_of_a_framework() {
    let sketches = (0..80).map(|seed| random_framework(seed, 8, 5 + seed as usize % 15));
    assert!(sketches.map(check_against_the_clusters).sum::<usize>() > 20);
}

#[test]
fn every_variant_finds_the_clusters_among_lines_planes_and_circles() {
    for seed in 0..120 {
        check_against_the_clusters(random_sketch(seed, 4 + seed as usize % 4));
    }
}

#[test]
fn every_variant_finds_the_clusters_that_no_count_sees() {
    for name in ["double-banana", "banana-ring", "harmonic", "pappus", "three-angles", "four-bar", "slider-crank"] {
        check_against_the_clusters(lesson(name));
    }
}

#[test]
fn the_papers_chain_takes_fewer_pivots_by_each_variant() {
    let analysis = Analysis::new(lesson("chain"), &WATCH);
    let [afresh, switching, chain] =
        VARIANTS.map(|variant| steps(&analysis, variant).iter().map(|step| step.work).collect::<Vec<_>>());
    let whole = Work::Eliminated { pivots: 9 };
    assert_eq!(afresh, [whole; 3]);
    assert_eq!(switching, [whole, Work::Switched { pivots: 2 }, Work::Switched { pivots: 2 }]);
    let joints = named(&analysis.sketch, "CE").into_iter().map(|joint| Work::ReadOff { joint });
    assert_eq!(chain, [whole].into_iter().chain(joints).collect::<Vec<_>>());
}

#[test]
fn a_bar_is_anchored_across_its_length() {
    for (end, reference) in [(Vec3::X, [0, 1, 3]), (Vec3::Y, [0, 1, 2])] {
        let analysis = Analysis::new(framework(Dimension::Two, &[Vec3::ZERO, end], &[[0, 1]]), &WATCH);
        assert_eq!(steps(&analysis, Variant::Afresh)[0].reference, reference);
    }
}
