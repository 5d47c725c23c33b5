mod unfolding;

use super::{Framework, completion, expansive_motion};
use crate::engine::analysis::Analysis;
use crate::model::geometry::Dimension;
use crate::model::sketch::Sketch;
use crate::numeric::{Vec3, convex_hull, seeded};
use crate::testing::WATCH;
use crate::testing::{framework, lesson, nth, random_place};

/// Some random bars come first, so that the result is not always the one with the shortest.
fn pseudo_triangulation(seed: u64, points: usize) -> Sketch {
    let mut rng = seeded(seed);
    let places: Vec<Vec3> = (0..points).map(|_| random_place(Dimension::Two, &mut rng)).collect();
    let mut sketch = framework(Dimension::Two, &places, &[]);
    for [a, b] in (0..3 * points).map(|_| [(); 2].map(|()| rng.usize(..points))).filter(|[a, b]| a != b) {
        let bar = sketch.add_bar(nth(&sketch, a), nth(&sketch, b));
        if Framework::new(&sketch).is_err() {
            sketch.remove(&[], &[bar]);
        }
    }
    for [a, b] in completion(&Framework::new(&sketch).unwrap(), &WATCH).unwrap() {
        sketch.add_bar(a, b);
    }
    sketch
}

fn without_hull_bar(mut sketch: Sketch) -> Sketch {
    let hull = convex_hull(sketch.object_ids().collect(), |id| sketch.anchor(id));
    let (bar, _) = sketch.bars().find(|(_, ends)| ends.contains(&hull[0]) && ends.contains(&hull[1])).unwrap();
    sketch.remove(&[], &[bar]);
    sketch
}

#[test]
fn completion_gives_a_pointed_framework_that_is_rigid_with_nothing_to_spare() {
    for seed in 0..30 {
        let sketch = pseudo_triangulation(seed, 3 + 2 * seed as usize);
        assert!(Framework::new(&sketch).unwrap().is_pseudo_triangulation(), "seed {seed}");
        assert_eq!(crate::analyze(&sketch).witness.verdict, crate::Verdict::Well, "seed {seed}");
    }
}

#[test]
fn the_walk_finds_the_clusters_of_the_witness() {
    for seed in 0..400 {
        let mut sketch = pseudo_triangulation(seed, 4 + seed as usize % 40);
        let mut rng = seeded(seed);
        if seed % 4 == 0 {
            sketch = without_hull_bar(sketch);
        }
        for _ in 0..[0, 1, 3, sketch.objects.len() / 2][seed as usize % 4] {
            sketch.remove(&[], &[sketch.constraints.ids()[rng.usize(..sketch.constraints.len())]]);
        }
        let mut found = Framework::new(&sketch).unwrap().rigid_components(&mut |_| {});
        found.sort_unstable();
        let clusters: Vec<_> =
            Analysis::new(sketch, &WATCH).rigidity.bodies.clusters.into_iter().map(|set| set.objects).collect();
        assert_eq!(found, clusters, "seed {seed}");
    }
}

#[test]
fn no_distance_shrinks_in_the_expansive_motion() {
    let random = (0..12).map(|seed| without_hull_bar(pseudo_triangulation(seed, 5 + seed as usize)));
    for (index, sketch) in random.chain([lesson("pseudo-triangulation")]).enumerate() {
        let Analysis { sketch, solved, .. } = Analysis::new(sketch, &WATCH);
        let path = expansive_motion(&Framework::new(&sketch).unwrap(), &solved.system, &sketch.poses(), &WATCH);
        let frames = path.unwrap_or_else(|| panic!("sketch {index} does not move")).frames;
        let pairs = || (0..sketch.objects.len()).flat_map(|b| (0..b).map(move |a| (a, b)));
        for step in frames.windows(2) {
            let length =
                |frame: usize, (a, b): (usize, usize)| (step[frame][a].anchor - step[frame][b].anchor).length();
            assert!(pairs().all(|pair| length(1, pair) - length(0, pair) > -1e-6), "sketch {index}");
            assert!(pairs().any(|pair| length(1, pair) - length(0, pair) > 1e-6), "sketch {index}");
        }
    }
}

#[test]
fn what_prevents_it_is_named() {
    let why = |points: &[[f64; 2]], bars: &[[usize; 2]]| {
        let points: Vec<Vec3> = points.iter().map(|&[x, y]| Vec3::new(x, y, 0.0)).collect();
        let sketch = framework(Dimension::Two, &points, bars);
        Framework::new(&sketch).err().map(|obstacle| obstacle.explain(&sketch))
    };
    let square = [[0.0, 0.0], [2.0, 0.0], [2.0, 2.0], [0.0, 2.0], [1.0, 0.5]];
    assert_eq!(why(&square, &[[0, 2], [1, 3]]).unwrap(), "bars A–C and B–D cross");
    assert!(why(&square, &[[4, 0], [4, 1], [4, 2]]).unwrap().starts_with("E is not pointed"));
    let bent = |rise: f64| why(&[[0.0, 0.0], [0.5, 0.5 + rise], [12.0, 12.0]], &[[0, 1], [1, 2]]);
    assert!(bent(0.0).unwrap().starts_with("B is not pointed"));
    assert_eq!(bent(f64::EPSILON / 2.0), None, "one unit in the last place is a bend");
}
