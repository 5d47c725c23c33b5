//! Redundant and global rigidity, against theorems that use no stress.

use crate::engine::analysis::GlobalRigidity;
use crate::model::geometry::Dimension;
use crate::model::sketch::{Constraint, Sketch};
use crate::numeric::{Vec3, seeded};
use crate::testing::WATCH;
use crate::testing::{framework, lesson, nth, random_place};

type Bars = Vec<[usize; 2]>;

fn pairs(points: usize) -> Bars {
    (0..points).flat_map(|b| (0..b).map(move |a| [a, b])).collect()
}

fn bipartite(left: usize, right: usize) -> Bars {
    (0..left).flat_map(|a| (left..left + right).map(move |b| [a, b])).collect()
}

fn sketch_of(dimension: Dimension, points: usize, bars: &[[usize; 2]]) -> Sketch {
    let mut rng = seeded(7);
    framework(dimension, &(0..points).map(|_| random_place(dimension, &mut rng)).collect::<Vec<Vec3>>(), bars)
}

fn global(dimension: Dimension, points: usize, bars: &[[usize; 2]]) -> GlobalRigidity {
    GlobalRigidity::new(&sketch_of(dimension, points, bars), &WATCH).unwrap()
}

/// The most bars that meet Laman's count on every set of points.
fn laman_rank(points: usize, bars: &[[usize; 2]]) -> usize {
    let mut counts = vec![0; 1 << points];
    let mut rank = 0;
    for &[a, b] in bars {
        let sets = || (0..1_usize << points).filter(|set| set >> a & set >> b & 1 == 1);
        if sets().all(|set| counts[set] + 3 < 2 * set.count_ones()) {
            rank += 1;
            for set in sets() {
                counts[set] += 1;
            }
        }
    }
    rank
}

fn is_three_connected(points: usize, bars: &[[usize; 2]]) -> bool {
    pairs(points).iter().all(|cut| {
        let mut reached = Vec::from_iter((0..points).find(|point| !cut.contains(point)));
        for _ in 0..points {
            for [from, to] in bars.iter().flat_map(|&[a, b]| [[a, b], [b, a]]) {
                if reached.contains(&from) && !reached.contains(&to) && !cut.contains(&to) {
                    reached.push(to);
                }
            }
        }
        reached.len() == points - 2
    })
}

/// The theorem of Jackson and Jordán.
#[test]
fn in_the_plane_globally_rigid_is_three_connected_and_redundantly_rigid() {
    let mut kinds = std::collections::BTreeSet::new();
    for seed in 0..600 {
        let mut rng = seeded(seed);
        let points = rng.usize(4..=8);
        let mut bars = pairs(points);
        // Some get a waist of two points, which chance seldom gives.
        bars.retain(|&[a, b]| seed % 4 > 0 || a >= 2 || b < 4);
        rng.shuffle(&mut bars);
        bars.truncate(2 * points - 4 + rng.usize(..6));
        let rank = laman_rank(points, &bars);
        let without = |bar: usize| [&bars[..bar], &bars[bar + 1..]].concat();
        let essential: Vec<usize> = (0..bars.len()).filter(|&bar| laman_rank(points, &without(bar)) < rank).collect();
        let is_rigid = rank == 2 * points - 3;
        let is_redundant = is_rigid && essential.is_empty();
        let expected = [is_rigid, is_redundant, is_redundant && is_three_connected(points, &bars)];

        let sketch = sketch_of(Dimension::Two, points, &bars);
        let found = GlobalRigidity::new(&sketch, &WATCH).unwrap();
        assert_eq!([found.is_rigid, found.is_redundantly_rigid, found.is_globally_rigid], expected, "{bars:?}");
        assert!(found.essential.iter().map(|&id| sketch.constraints.position(id)).eq(essential), "{bars:?}");
        kinds.insert(expected);
    }
    assert_eq!(kinds.len(), 4);
}

#[test]
fn k55_in_space_is_redundantly_rigid_but_not_globally_rigid() {
    let k55 = global(Dimension::Three, 10, &bipartite(5, 5));
    assert!(k55.is_redundantly_rigid && !k55.is_globally_rigid);
    assert_eq!((k55.stress_rank, k55.stress_rank_needed), (2, 6));
    assert!(global(Dimension::Three, 11, &bipartite(5, 6)).is_globally_rigid);
    assert!(global(Dimension::Two, 10, &bipartite(5, 5)).is_globally_rigid);
}

/// A theorem of Connelly and Whiteley.
#[test]
fn a_cone_in_space_is_globally_rigid_exactly_when_its_base_is_in_the_plane() {
    for seed in 0..100 {
        let mut bars = pairs(8);
        seeded(seed).shuffle(&mut bars);
        bars.truncate(13 + seed as usize % 7);
        let cone: Bars = bars.iter().copied().chain((0..8).map(|point| [point, 8])).collect();
        let [base, cone] = [global(Dimension::Two, 8, &bars), global(Dimension::Three, 9, &cone)];
        assert_eq!(base.is_globally_rigid, cone.is_globally_rigid, "seed {seed}");
    }
}

#[test]
fn a_few_points_are_globally_rigid_exactly_when_every_pair_has_a_bar() {
    for dimension in [Dimension::Two, Dimension::Three] {
        for points in 0..=dimension.coordinates() + 2 {
            let bars = pairs(points);
            let whole = global(dimension, points, &bars);
            assert!(whole.is_globally_rigid);
            assert_eq!(whole.is_redundantly_rigid, points < 2 || points == dimension.coordinates() + 2);
            assert!(bars.is_empty() || !global(dimension, points, &bars[1..]).is_globally_rigid);
        }
    }
}

#[test]
fn a_doubled_bar_can_be_lost_but_does_not_stop_a_flip() {
    let twice = pairs(4)[1..].repeat(2);
    let found = global(Dimension::Two, 4, &twice);
    assert!(found.is_redundantly_rigid && !found.is_globally_rigid);
}

#[test]
fn more_than_points_and_bars_gets_no_answer() {
    let mut pinned = lesson("kite");
    pinned.constrain(Constraint::Fixed(nth(&pinned, 0)));
    assert_eq!(GlobalRigidity::new(&pinned, &WATCH), Err("constraint 6, Fixed, is not a bar".into()));
    assert_eq!(GlobalRigidity::new(&lesson("parallel-lines"), &WATCH), Err("line l is not a point".into()));
    let joined = crate::testing::written(
        2,
        r#"Point(name: "A", at: [0, 0]), Point(name: "B", at: [0, 0])"#,
        r#"Distance(between: ("A", "B"), value: 0)"#,
    );
    assert!(GlobalRigidity::new(&joined, &WATCH).is_err());
}
