//! Merges by counting, held against the witness and against trying every subset.

use super::rigid;
use crate::engine::analysis::Analysis;
use crate::engine::plan::{Origin, Plan, Sharing};
use crate::model::geometry::Dimension;
use crate::model::sketch::{ObjectId, Sketch};
use crate::numeric::seeded;
use crate::testing::WATCH;
use crate::testing::{case, framework, lesson, random_framework, random_place, random_sketch, written};

const BOTH: [Sharing; 2] = [Sharing::Shared, Sharing::Disjoint];

/// From a triangle or K3,3, every further point splits a bar. That leaves few rigid parts.
pub fn split_laman_graph(seed: u64, points: usize) -> Sketch {
    let mut rng = seeded(seed);
    let k33 = (0..3).flat_map(|a| (3..6).map(move |b| [a, b]));
    let (start, mut bars) = if seed.is_multiple_of(2) { (3, vec![[0, 1], [1, 2], [0, 2]]) } else { (6, k33.collect()) };
    for new in start..points {
        let [a, b] = bars.swap_remove(rng.usize(..bars.len()));
        let others: Vec<usize> = (0..new).filter(|&other| other != a && other != b).collect();
        bars.extend([a, b, others[rng.usize(..others.len())]].map(|old| [old, new]));
    }
    framework(Dimension::Two, &(0..points).map(|_| random_place(Dimension::Two, &mut rng)).collect::<Vec<_>>(), &bars)
}

fn count_of(plan: &Plan, origin: Origin) -> usize {
    plan.steps().filter(|(_, step)| step.origin() == Some(origin)).count()
}

#[test]
fn counting_alone_plans_bars_in_the_plane_and_is_never_refused() {
    let mut merges = 0;
    for seed in 0..160 {
        let points = 6 + seed as usize % 20;
        for sketch in [split_laman_graph(seed, points), random_framework(2 * seed, points, 2 * points - 4)] {
            let analysis = Analysis::new(sketch, &WATCH);
            // Without sharing, three bars from one body to one point of another count as a joint.
            for sharing in BOTH.into_iter().take(if analysis.rigidity.rank_info.redundancy() == 0 { 2 } else { 1 }) {
                let plan = Plan::new(&analysis, sharing, &WATCH);
                assert!(plan.refusals.is_empty() && count_of(&plan, Origin::Witness) == 0, "seed {seed}, {sharing:?}");
                merges += count_of(&plan, Origin::Counting);
            }
        }
    }
    assert!(merges > 300, "{merges}");
}

#[test]
fn the_roots_of_a_shared_plan_of_bars_in_the_plane_are_the_clusters() {
    for seed in 0..200 {
        let points = 7 + seed as usize % 9;
        let analysis = Analysis::new(random_framework(2 * seed, points, 2 * points - 6 + seed as usize % 4), &WATCH);
        let plan = Plan::new(&analysis, Sharing::Shared, &WATCH);
        let mut roots: Vec<_> = plan.roots.iter().map(|&root| plan.cluster(root).objects.clone()).collect();
        roots.sort_unstable();
        assert_eq!(roots, analysis.rigidity.cluster_nodes(), "seed {seed}");
    }
}

fn has_triangle(sketch: &Sketch) -> bool {
    let are_joined = |a, b| sketch.bars().any(|(_, ends)| ends == [a, b] || ends == [b, a]);
    sketch.bars().any(|(_, [a, b])| sketch.object_ids().any(|c| are_joined(a, c) && are_joined(b, c)))
}

#[test]
fn a_first_merge_holds_no_smaller_rigid_set() {
    let mut tried = 0;
    for seed in (0..4000).filter(|&seed| !has_triangle(&split_laman_graph(seed, 11))) {
        let analysis = Analysis::new(split_laman_graph(seed, 11), &WATCH);
        let plan = Plan::new(&analysis, Sharing::Shared, &WATCH);
        let steps = &plan.clusters[0].steps;
        assert_eq!(steps[2].origin(), Some(Origin::Counting), "seed {seed}");
        let merged: Vec<ObjectId> =
            steps[..3].iter().flat_map(|step| analysis.solved.system.ids(&step.objects)).collect();
        for chosen in 1_u32..1 << merged.len() {
            let holds =
                |id: &ObjectId| merged.iter().position(|other| other == id).is_some_and(|at| chosen >> at & 1 == 1);
            let bars = analysis.sketch.bars().filter(|(_, ends)| ends.iter().all(holds)).count();
            let points = chosen.count_ones() as usize;
            assert!(points < 3 || (bars == 2 * points - 3) == (points == merged.len()), "seed {seed}");
        }
        tried += 1;
    }
    assert!(tried > 5, "{tried}");
}

#[test]
fn the_witness_refuses_to_merge_the_bananas_until_a_bar_joins_them() {
    let mut sketch = lesson("double-banana");
    let analysis = Analysis::new(sketch.clone(), &WATCH);
    for sharing in BOTH {
        let plan = Plan::new(&analysis, sharing, &WATCH);
        let [(parts, refusal)] = Vec::from_iter(&plan.refusals)[..] else { panic!("{:?}", plan.refusals) };
        assert_eq!((parts.clusters.len(), parts.objects.len(), plan.roots.len()), (2, 0, 2));
        assert_eq!((refusal.freedoms, refusal.dor, refusal.flexes), (12, 6, 1));
    }
    sketch = rigid(sketch);
    for sharing in BOTH {
        let plan = Plan::new(&Analysis::new(sketch.clone(), &WATCH), sharing, &WATCH);
        assert!(plan.refusals.is_empty() && plan.roots.len() == 1);
    }
}

#[test]
fn only_the_witness_sees_the_triangle_that_a_ring_of_bananas_holds() {
    let analysis = Analysis::new(lesson("banana-ring"), &WATCH);
    let plan = Plan::new(&analysis, Sharing::Shared, &WATCH);
    assert_eq!((plan.roots.len(), count_of(&plan, Origin::Counting)), (4, 0));
    assert_eq!(count_of(&plan, Origin::Witness), 1);
}

/// Its triangles are hinged on each other, which misleads the count into a merge of 21 equations.
#[test]
fn the_witness_trims_a_merge_after_a_refusal_and_refusals_that_were_overcome_go() {
    let earlier: [&[usize]; 8] =
        [&[0, 1], &[0, 2], &[2, 1, 0], &[1, 0, 3, 4], &[0, 2, 5], &[1, 5, 3], &[6, 1, 7], &[3, 1, 2, 6]];
    let bars: Vec<[usize; 2]> = (2..).zip(earlier).flat_map(|(new, old)| old.iter().map(move |&a| [a, new])).collect();
    let mut rng = seeded(9);
    let places: Vec<_> = (0..10).map(|_| random_place(Dimension::Three, &mut rng)).collect();
    let plan = Plan::new(&Analysis::new(framework(Dimension::Three, &places, &bars), &WATCH), Sharing::Shared, &WATCH);
    assert_eq!((plan.most_at_once(), plan.roots.len(), plan.refusals.len()), (15, 1, 0));
    assert!(count_of(&plan, Origin::Trimmed) > 0);
}

#[test]
fn each_method_reports_its_own_plan() {
    let sizes = |sketch: Sketch| {
        let analysis = Analysis::new(sketch, &WATCH);
        BOTH.map(|sharing| Plan::new(&analysis, sharing, &WATCH))
            .map(|plan| [plan.largest_block(), plan.most_at_once()])
    };
    // Three separate bars leave two equations that only keep a length, and the papers do not count those.
    assert_eq!(sizes(case("plans/k33")), [[8, 8], [6, 8]]);
    assert_eq!(sizes(case("plans/fifteen-points")).map(|sizes| sizes[0]), [2, 6]);
}

/// It is a heuristic, so it can lose.
#[test]
fn sharing_gives_smaller_blocks_far_more_often_than_larger_ones() {
    let mut outcomes = Vec::new();
    for seed in 0..200 {
        let analysis = Analysis::new(rigid(random_framework(2 * seed, 14, 20)), &WATCH);
        let [shared, disjoint] = BOTH.map(|sharing| Plan::new(&analysis, sharing, &WATCH).most_at_once());
        outcomes.push(shared.cmp(&disjoint));
    }
    let [smaller, larger] = [true, false]
        .map(|is_less| outcomes.iter().filter(|outcome| outcome.is_ne() && outcome.is_lt() == is_less).count());
    assert!(smaller > 50 && smaller > 5 * larger, "{smaller} against {larger}");
}

#[test]
fn the_pieces_of_a_rigid_sketch_are_assembled_into_one_cluster() {
    let frameworks = (0..60).map(|seed| rigid(random_framework(seed, 6 + seed as usize / 2, 8 + seed as usize)));
    let others = (0..600).map(|seed| rigid(random_sketch(seed, 4 + seed as usize / 2 % 4)));
    for sketch in frameworks.chain(others).chain((0..20).map(|seed| split_laman_graph(seed, 18))) {
        let analysis = Analysis::new(sketch, &WATCH);
        let plan = Plan::by_pieces(&analysis, &WATCH);
        let is_whole = plan.clusters.last().is_some_and(|root| root.objects == analysis.solved.system.nodes());
        assert_eq!(is_whole, analysis.rigidity.flexes == 0, "{}", analysis.sketch.to_ron());
    }
}

/// The two points on the side are solved together, and in space nothing that holds only them is a body.
#[test]
fn a_side_in_three_equal_parts_is_assembled_with_its_triangle() {
    let point = |(name, x, y)| format!("Point(name: \"{name}\", at: [{x}, {y}, 0])");
    let points = [("A", 0, 0), ("B", 6, 0), ("C", 2, 0), ("D", 4, 0), ("E", 1, 5)].map(point).join(", ");
    let objects = format!(r#"{points}, Line(name: "l", through: [0, 0, 0], direction: [1, 0, 0])"#);
    let constraints = r#"On("A", "l"), On("B", "l"), On("C", "l"), On("D", "l"),
        EqualLength(("A", "C"), ("C", "D")), EqualLength(("C", "D"), ("D", "B")),
        Distance(between: ("A", "B")), Distance(between: ("A", "E")), Distance(between: ("B", "E"))"#;
    let plan = Plan::by_pieces(&Analysis::new(written(3, &objects, constraints), &WATCH), &WATCH);
    assert_eq!(plan.roots.iter().map(|&root| plan.cluster(root).objects.len()).collect::<Vec<_>>(), [6]);
}
