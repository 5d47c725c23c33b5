mod merges;

use super::{Budget, Plan, Sharing, Solutions, flip, pieces, solutions};
use crate::engine::analysis::repair::{Tolerance, complete};
use crate::engine::analysis::{Analysis, Status};
use crate::model::geometry::Dimension;
use crate::model::sketch::{Constraint, Shape, Sketch};
use crate::numeric::{Vec3, seeded};
use crate::testing::WATCH;
use crate::testing::rigidity_of;
use crate::testing::{
    case, dimension_for, framework, lesson, named, nth, random_framework, random_place, random_sketch, worst_error,
    written,
};

fn rigid(mut sketch: Sketch) -> Sketch {
    sketch
        .constraints
        .extend(complete(&Analysis::new(sketch.clone(), &WATCH), Tolerance::exact(&sketch), &[], &WATCH).added);
    sketch
}

fn search(sketch: &Sketch, limit: Option<usize>) -> (Vec<Sketch>, bool) {
    search_by(|analysis| Plan::new(analysis, Sharing::Shared, &WATCH), sketch, limit)
}

fn search_by(planner: fn(&Analysis) -> Plan, sketch: &Sketch, limit: Option<usize>) -> (Vec<Sketch>, bool) {
    let analysis = super::pinned(&Analysis::new(sketch.clone(), &WATCH).into(), &WATCH);
    let budget = Budget::for_sketch(sketch, limit);
    let Solutions { found, shortfall } = solutions(&analysis, &planner(&analysis), budget, &Default::default(), &WATCH);
    let drawing = |poses: &Vec<_>| {
        let mut drawing = analysis.sketch.clone();
        drawing.set_poses(poses);
        drawing
    };
    (found.iter().map(drawing).collect(), shortfall.is_none())
}

/// Of points alone: the same distances, and the same handedness.
fn are_congruent(a: &Sketch, b: &Sketch) -> bool {
    let handedness = |sketch: &Sketch| {
        let span = |index: usize| sketch.anchor(nth(sketch, index)) - sketch.anchor(nth(sketch, 0));
        0.0 < if sketch.dimension == Dimension::Two {
            span(1).turn(span(2))
        } else {
            span(1).cross(span(2)).dot(span(3))
        }
    };
    let mut pairs = a.object_ids().flat_map(|first| a.object_ids().map(move |second| [first, second]));
    pairs.all(|pair| (a.distance(pair) - b.distance(pair)).abs() < 1e-5 * a.size()) && handedness(a) == handedness(b)
}

#[test]
fn every_cluster_of_a_plan_is_rigid_and_a_rigid_sketch_gets_one_root() {
    for seed in 0..160 {
        let sketch =
            if seed < 60 { random_framework(seed, 9, 12 + seed as usize % 12) } else { random_sketch(seed, 7) };
        let analysis = Analysis::new(if seed % 4 < 2 { rigid(sketch) } else { sketch }, &WATCH);
        let rigidity = &analysis.rigidity;
        let nodes = analysis.rigidity.system().nodes();
        for sharing in [Sharing::Shared, Sharing::Disjoint] {
            let plan = Plan::new(&analysis, sharing, &WATCH);
            let mut placed = Vec::new();
            for objects in plan.clusters.iter().map(|node| &node.objects).filter(|objects| objects.len() > 1) {
                // A cluster that shares objects may owe its rigidity to the clusters before it.
                if sharing == Sharing::Disjoint {
                    let rank = rigidity.witness(&WATCH).rank_info(&rigidity.system().among(objects), &WATCH).rank;
                    assert_eq!(
                        rank + rigidity.witness(&WATCH).dor(objects),
                        rigidity.system().total_dof(objects),
                        "seed {seed}"
                    );
                }
                placed.extend(objects);
                let clusters = rigidity.witness(&WATCH).decompose(&rigidity.system().among(&placed), &WATCH).clusters;
                assert!(clusters.iter().any(|rigid| objects.iter().all(|id| rigid.contains(id))), "seed {seed}");
            }
            let is_whole = plan.clusters.iter().any(|node| node.objects == nodes);
            assert_eq!(is_whole, rigidity.flexes == 0, "seed {seed}, {sharing:?}");
        }
    }
}

#[test]
fn every_piece_has_the_equations_of_a_rigid_system() {
    for seed in 0..60 {
        let sketch = rigid(random_framework(seed, 6 + seed as usize / 2, 8 + seed as usize));
        let rigidity = rigidity_of(&sketch);
        let pieces = pieces(&rigidity, &WATCH);
        for piece in &pieces {
            let freedoms = rigidity.system().total_dof(&rigidity.system().nodes_for(&piece.objects))
                - rigidity.witness(&WATCH).dor(&rigidity.system().nodes_for(&piece.objects));
            assert_eq!(piece.equations, freedoms, "seed {seed}");
        }
        assert!(sketch.object_ids().all(|id| pieces.iter().any(|piece| piece.objects.contains(&id))), "seed {seed}");
    }
}

#[test]
fn the_double_banana_is_planned_as_two_clusters() {
    let plan = Plan::new(&Analysis::new(lesson("double-banana"), &WATCH), Sharing::Shared, &WATCH);
    assert_eq!(plan.roots.iter().map(|root| plan.clusters[root.0].objects.len()).collect::<Vec<_>>(), [5, 5]);
}

#[test]
fn solutions_meet_every_constraint_and_no_two_are_congruent() {
    for seed in 0..24 {
        let sketch = rigid(random_framework(seed, if seed % 2 == 0 { 6 } else { 5 }, 4 + seed as usize % 6));
        let (found, is_complete) = search(&sketch, None);
        assert!(is_complete && are_congruent(&found[0], &sketch), "seed {seed}");
        for (index, solution) in found.iter().enumerate() {
            assert!(worst_error(solution) < 1e-6, "seed {seed}");
            assert!(!found[..index].iter().any(|other| are_congruent(solution, other)), "seed {seed}");
        }
    }
}

#[test]
fn solutions_with_lines_planes_and_circles_meet_every_constraint() {
    for (seed, objects) in (0..60).flat_map(|seed| [(seed, 5), (seed, if seed % 2 == 0 { 6 } else { 4 })]) {
        let sketch = rigid(random_sketch(seed, objects));
        let (found, _) = search(&sketch, Some(12));
        let are_met = found.iter().all(|solution| worst_error(solution) < 1e-6);
        assert!(!found.is_empty() && are_met, "seed {seed}: {}", sketch.to_ron());
    }
}

#[test]
fn subdivision_finds_all_that_newton_does_from_many_starts() {
    for sketch in [case("plans/k33"), case("classic/prism"), lesson("k33"), lesson("prism"), case("classic/octahedron")]
    {
        let (found, is_complete) = search(&sketch, None);
        let mut rng = seeded(1);
        let mut hits = 0;
        assert!(is_complete, "{}", sketch.title);
        for _ in 0..60 {
            let mut start = sketch.clone();
            for object in start.objects.items_mut() {
                object.shape = Shape::Point { at: random_place(sketch.dimension, &mut rng) * (sketch.size() / 10.0) };
            }
            if crate::solve(&mut start).status == Status::Satisfied {
                assert!(found.iter().any(|solution| are_congruent(solution, &start)), "{}", sketch.title);
                hits += 1;
            }
        }
        assert!(hits > 5, "{}", sketch.title);
    }
}

#[test]
fn known_counts() {
    let pins = r#"Point(name: "A", at: [0, 0]), Point(name: "B", at: [6, 0])"#;
    let apex = r#"Point(name: "C", at: [3, 2])"#;
    let wheel = r#"Circle(name: "c", center: [0, 0], radius: 2)"#;
    let tangent = r#"Line(name: "l", through: [6, 0], direction: [-3, 1])"#;
    let held = r#"Fixed("A"), Fixed("B")"#;
    let bars = |length| {
        format!(
            r#"{held}, Distance(between: ("A", "C"), value: {length}), Distance(between: ("B", "C"), value: {length})"#
        )
    };
    let touches = format!(r#"{held}, Concentric("A", "c"), On("B", "l"), Tangent("c", "l")"#);
    for (sketch, count) in [
        (lesson("triangle"), 2),
        (lesson("solutions"), 8),
        (lesson("kite"), 2),
        (lesson("parallel-lines"), 1),
        (written(2, &format!("{pins}, {apex}"), &bars(4)), 2),
        (written(2, &format!("{pins}, {apex}"), &bars(3)), 1),
        (written(2, &format!("{pins}, {apex}"), &bars(2)), 0),
        (written(2, &format!("{pins}, {wheel}, {tangent}"), &touches), 2),
    ] {
        let (found, is_complete) = search(&sketch, None);
        assert_eq!((found.len(), is_complete), (count, true), "{}", sketch.to_ron());
    }
}

/// A half turn carries one side onto the other, whichever way the lines point.
#[test]
fn two_parallel_lines_at_a_distance_have_one_shape() {
    for seed in 0..60 {
        let mut rng = seeded(seed);
        let mut sketch = Sketch::new(dimension_for(seed));
        let [direction, here, there] = [(); 3].map(|()| random_place(sketch.dimension, &mut rng));
        let [a, b] = [here, there].map(|through| sketch.add(Shape::Line { through, direction }));
        sketch.constrain(Constraint::Parallel([a, b]));
        sketch.add_bar(a, b);
        let (found, is_complete) = search(&sketch, None);
        assert_eq!((found.len(), is_complete), (1, true), "seed {seed}");
    }
}

#[test]
fn astronomically_many_solutions_give_the_nearest_first_and_are_not_complete() {
    let mut rng = seeded(2);
    let places: Vec<Vec3> = (0..80).map(|_| random_place(Dimension::Two, &mut rng)).collect();
    let strip: Vec<[usize; 2]> = (1..80).flat_map(|b: usize| (b.saturating_sub(2)..b).map(move |a| [a, b])).collect();
    let sketch = framework(Dimension::Two, &places, &strip);
    let (found, is_complete) = search(&sketch, Some(10));
    assert_eq!((found.len(), is_complete), (10, false));
    assert!(are_congruent(&found[0], &sketch));
    assert!(!search(&lesson("butterfly"), None).1);
}

#[test]
fn every_method_finds_the_same_shapes() {
    let frameworks =
        (0..16).map(|seed| rigid(random_framework(seed, 7 - seed as usize % 2 * 2, 5 + seed as usize % 6)));
    let laman = (0..6).map(|seed| merges::split_laman_graph(seed, 7));
    for sketch in frameworks.chain(laman).chain([case("plans/two-k33")]) {
        let (shared, is_complete) = search(&sketch, None);
        assert!(is_complete, "{}", sketch.to_ron());
        for planner in [
            |analysis: &Analysis| Plan::by_pieces(analysis, &WATCH),
            |analysis: &Analysis| Plan::new(analysis, Sharing::Disjoint, &WATCH),
        ] {
            let (found, is_complete) = search_by(planner, &sketch, None);
            assert_eq!((found.len(), is_complete), (shared.len(), true), "{}", sketch.to_ron());
            assert!(found.iter().all(|one| shared.iter().any(|other| are_congruent(one, other))));
        }
    }
}

#[test]
fn equal_bars_that_can_fold_flat_and_turn_are_not_called_complete() {
    let corners: Vec<Vec3> = [Vec3::AXES, Vec3::AXES.map(|axis| -axis)].concat();
    let edges: Vec<[usize; 2]> = (0..6).flat_map(|b| (0..b).map(move |a| [a, b])).filter(|[a, b]| b - a != 3).collect();
    let sketch = framework(Dimension::Three, &corners, &edges);
    let (found, is_complete) = search(&sketch, None);
    assert!(!is_complete && are_congruent(&found[0], &sketch));
}

#[test]
fn flipping_a_point_moves_only_that_point() {
    let Analysis { sketch, solved, .. } = Analysis::new(lesson("solutions"), &WATCH);
    let chosen = named(&sketch, "E");
    let flipped = flip(&sketch, &solved.system, &chosen, &WATCH).unwrap();
    assert!(worst_error(&flipped) < 1e-9);
    assert_eq!(sketch.object_ids().filter(|&id| sketch.anchor(id) != flipped.anchor(id)).collect::<Vec<_>>(), chosen);
}
