//! The shortcuts for large sketches, against plain elimination of the whole Jacobian.

use super::construct::Construction;
use super::sample::Sample;
use super::{Family, RigidDecomposition, clusters, construct, laman};
use crate::engine::analysis::Analysis;
use crate::engine::equations::{Node, Relation};
use crate::model::geometry::Dimension;
use crate::model::law::Law;
use crate::model::sketch::{Constraint, ConstraintId, Sketch};
use crate::numeric::{Elimination, Fp, Ring, Vec3, Watch, reduce_rows, seeded};
use crate::testing::WATCH;
use crate::testing::{dimension_for, framework, nth, random_framework, random_place, random_sketch, seeds, written};
use std::sync::Arc;

pub fn sample_of(sketch: &Sketch) -> Sample<Fp> {
    let system = Arc::new(super::whole_model(&mut sketch.clone(), &WATCH));
    let family = Family::of_solved(&system, sketch.poses(), 0);
    let poses = Construction::new(&system, &family, &WATCH).poses(&WATCH);
    // The shortcuts must hold at any configuration, so a random one serves where none can be built.
    let poses = poses.unwrap_or_else(|| construct::random_poses(&system, &mut seeded(0)).into());
    Sample::new(system, poses)
}

/// Each point has a few bars to those just before it, which makes bodies with gaps between them.
pub fn patchy(seed: u64, points: usize) -> Sketch {
    let mut rng = seeded(seed);
    let dimension = dimension_for(seed);
    let reach = dimension.coordinates() + 2;
    let places: Vec<Vec3> = (0..points).map(|_| random_place(dimension, &mut rng)).collect();
    let mut bars: Vec<[usize; 2]> =
        (0..points).flat_map(|b| (b.saturating_sub(reach)..b).map(move |a| [a, b])).collect();
    bars.retain(|&[a, b]| rng.u8(..20) > if a / 15 == b / 15 { 1 } else { 14 });
    bars.extend((0..seed % 7).map(|_| [rng.usize(..points / 2), rng.usize(points / 2..points)]));
    let mut sketch = framework(dimension, &places, &bars);
    for _ in 0..seed % 3 * 2 {
        sketch.constrain(Constraint::Fixed(nth(&sketch, rng.usize(..points))));
    }
    sketch
}

/// The rank, and for each row whether some self-stress uses it.
fn eliminated(local: &Sample<Fp>, chosen: &[usize]) -> (usize, Vec<bool>) {
    let rows = local.system.jacobian(&local.poses);
    let column =
        |(block, offset): (usize, usize)| chosen.iter().map(|&row| rows.on_block(row, block)[offset]).collect();
    let columns =
        (0..rows.widths.len()).flat_map(|block| (0..rows.widths[block] as usize).map(move |offset| (block, offset)));
    let mut transposed: Vec<Vec<Fp>> = columns.map(column).collect();
    let pivots = reduce_rows(&mut transposed);
    let mut is_stressed = vec![true; chosen.len()];
    for (&pivot, row) in pivots.iter().zip(&transposed) {
        is_stressed[pivot] = row.iter().filter(|&&value| value != Fp::ZERO).count() > 1;
    }
    (pivots.len(), is_stressed)
}

#[test]
fn contracting_bodies_changes_no_rank_flex_or_stress() {
    let frameworks = (0..18).map(|seed| patchy(seed, 40 + 4 * seed as usize));
    let mut contracted = 0;
    for sketch in frameworks.chain((0..8).map(|seed| random_sketch(seed, 90))) {
        let sample = sample_of(&sketch);
        let local = sample.restricted(&sample.system.relations).0;
        let rows = local.system.jacobian(&local.poses);
        let (rank_info, flex) = local.eliminate(usize::MAX, &WATCH);
        let (rank, is_stressed) = eliminated(&local, &Vec::from_iter(0..rows.count()));
        let owners = local.system.row_owners(&local.system.relations).into_iter().zip(is_stressed);
        let mut stressed: Vec<_> =
            owners.filter(|row| row.1).map(|row| local.system.relations[row.0].constraint).collect();
        stressed.dedup();
        assert_eq!((rank_info.rank, rank_info.dependent.iter().map(|entry| entry.0).collect()), (rank, stressed));
        assert!((0..rows.count()).all(|row| rows.row_times(row, &flex) == Fp::ZERO));
        let plain = Elimination::new(&WATCH).kernels(&rows).flex;
        let [mut quick, mut plain] = [flex, plain].map(|flex| clusters::find(&local, &flex, &WATCH).members);
        quick.sort();
        plain.sort();
        assert_eq!(quick, plain);

        let Some(bodies) = local.bodies(&rows) else { continue };
        contracted += usize::from(rows.count() > 250);
        for &row in bodies.surplus.iter().step_by(10) {
            let circuit = bodies.circuit(&rows, row);
            assert_eq!(eliminated(&local, &circuit), (circuit.len() - 1, vec![true; circuit.len()]));
        }
    }
    assert!(contracted > 5, "{contracted}");
}

#[test]
fn the_pebble_game_agrees_with_algebra() {
    // In the last, a cluster is first met at a bar that is redundant.
    for seed in (0..600 * seeds()).step_by(2).chain([1830]) {
        let mut rng = seeded(seed);
        let points = rng.usize(4..60);
        let mut sketch = match seed % 6 {
            0 => patchy(seed, 2 * points),
            _ => random_framework(seed, points, rng.usize(points..3 * points)),
        };
        for _ in 0..seed % 5 {
            sketch.constrain(Constraint::Fixed(nth(&sketch, rng.usize(..points))));
        }
        if seed % 7 == 0 {
            sketch.constrain(sketch.constraints.items()[0]);
        }
        let sample = sample_of(&sketch);
        for relations in sample.system.connected_parts(&sample.system.relations, true) {
            let part = sample.restricted(&relations).0;
            let (rank_info, flex) = part.eliminate(usize::MAX, &WATCH);
            let clusters = clusters::find(&part, &flex, &WATCH).members;
            let by_algebra = RigidDecomposition { rank_info, clusters, may_lack_members: false };
            assert_eq!(laman::decompose(&part.system, true, &WATCH).sorted(), by_algebra.sorted(), "seed {seed}");
        }
    }
}

#[test]
fn a_framework_peels_if_taking_away_points_of_two_bars_leaves_nothing() {
    let mut rng = seeded(5);
    let mut counts = [0; 2];
    for _ in 0..200 {
        let points = rng.usize(3..9);
        let places: Vec<Vec3> = (0..points).map(|_| random_place(Dimension::Two, &mut rng)).collect();
        let pairs = (0..points).flat_map(|a| (0..a).map(move |b| [a, b]));
        let mut bars: Vec<[usize; 2]> = pairs.filter(|_| rng.f64() < 0.6).collect();
        let peels = laman::peels(&sample_of(&framework(Dimension::Two, &places, &bars)).system);
        for point in (0..points).cycle().take(points * points) {
            if bars.iter().filter(|bar| bar.contains(&point)).count() <= 2 {
                bars.retain(|bar| !bar.contains(&point));
            }
        }
        assert_eq!(peels, bars.is_empty());
        counts[usize::from(peels)] += 1;
    }
    assert!(counts.iter().all(|&count| count > 20), "{counts:?}");
}

fn tangle(points: usize) -> Sketch {
    let mut rng = seeded(3);
    let places: Vec<Vec3> = (0..points).map(|_| random_place(Dimension::Two, &mut rng)).collect();
    let bars = (0..2 * points).map(|index| [index % points, (index + rng.usize(1..points)) % points]);
    framework(Dimension::Two, &places, &bars.collect::<Vec<_>>())
}

#[test]
fn a_tangle_is_counted_only_if_its_points_are_in_general_position() {
    let mut sketch = tangle(400);
    let is_counted = |sketch: &Sketch| {
        let sample = sample_of(sketch);
        let bars: Vec<_> = sample.system.relations.iter().filter(|bar| !bar.law.is_incidence()).copied().collect();
        let local = sample.restricted(&bars).0;
        assert_eq!(local.rank_info(&WATCH), local.eliminate(usize::MAX, &WATCH).0);
        local.suits_pebble_game()
    };
    assert!(is_counted(&sketch));
    sketch.constrain(Constraint::On([nth(&sketch, 0), nth(&sketch, 1)]));
    assert!(!is_counted(&sketch));
}

#[test]
fn a_position_that_is_past_its_budget_is_reported_as_not_checked() {
    for (points, is_checked) in [(300, true), (12_000, false)] {
        let report = Analysis::new(tangle(points), &WATCH).report(&WATCH);
        let position = report.position.unwrap();
        assert!(report.witness.exact && position.checked == is_checked && (is_checked || !position.certain));
    }
}

#[test]
fn a_special_joint_is_found_beside_a_large_braced_body() {
    let places: Vec<Vec3> =
        (0..1024).map(|index| Vec3::new(f64::from(index % 32), f64::from(index / 32), 0.0)).collect();
    let back = |point: usize| {
        [(!point.is_multiple_of(32), 1), (point > 31, 32), (point > 31 && !point.is_multiple_of(32), 33)]
    };
    let bars = (0..1024)
        .flat_map(|point| back(point).into_iter().filter(|step| step.0).map(move |step| [point - step.1, point]));
    let bars: Vec<_> = bars.chain([[0, 1024], [31, 1024]]).collect();
    for (height, lost) in [(0.0, 1), (-2.0, 0)] {
        let places = [&places[..], &[Vec3::new(10.5, height, 0.0)]].concat();
        assert_eq!(Analysis::new(framework(Dimension::Two, &places, &bars), &WATCH).lost_rank(), lost);
    }
}

#[test]
fn a_cancelled_job_leaves_no_false_flex_behind() {
    let sample = sample_of(&random_framework(0, 8, 28));
    let bar = &sample.system.relations[..1];
    assert!(Watch::cancelled_after(0).attempt(|watch| sample.restricts(bar, watch)).is_err());
    assert!(!sample.restricts(bar, &WATCH));
}

/// A building's frame: three stacks of parallel planes, the lines where two meet, and the points where three do.
fn frame(count: usize) -> Sketch {
    let (mut objects, mut constraints) = (String::new(), String::new());
    let along = |axis: usize, length: usize| [0, 1, 2].map(|other| if other == axis { length } else { 0 });
    let pairs = |firsts: usize| (0..firsts).flat_map(move |i| (0..count).map(move |j| (i, j)));
    for (axis, i) in pairs(3) {
        let (through, normal) = (along(axis, i), along(axis, 1));
        objects += &format!(r#"Plane(name: "{axis}:{i}", through: {through:?}, normal: {normal:?}),"#);
        if i > 0 {
            constraints += &format!(r#"Parallel("{axis}:{}", "{axis}:{i}"),"#, i - 1);
        }
    }
    for (i, j) in pairs(count) {
        objects += &format!(r#"Line(name: "post {i} {j}", through: [{i}, {j}, 0], direction: [0, 0, 1]),"#);
        constraints += &format!(r#"On("post {i} {j}", "0:{i}"), On("post {i} {j}", "1:{j}"),"#);
        for k in 0..count {
            objects += &format!(r#"Point(name: "{i} {j} {k}", at: [{i}, {j}, {k}]),"#);
            constraints += &format!(r#"On("{i} {j} {k}", "post {i} {j}"), On("{i} {j} {k}", "2:{k}"),"#);
        }
    }
    Sketch::from_ron(&format!("Sketch(version: 2, dimension: 3, objects: [{objects}], constraints: [{constraints}])"))
        .unwrap()
}

/// Some orders would place a floor through three points in a row, which do not fix it.
#[test]
fn a_frame_has_a_proof_whatever_the_random_order_of_placing() {
    let mut sketch = frame(3);
    let system = Arc::new(super::whole_model(&mut sketch, &WATCH));
    for seed in 0..200 {
        let family = Family::of_solved(&system, sketch.poses(), seed);
        assert!(Construction::new(&system, &family, &WATCH).is_proved(), "seed {seed}");
    }
}

fn has_proof(sketch: &Sketch) -> bool {
    let system = Arc::new(super::whole_model(&mut sketch.clone(), &WATCH));
    Construction::new(&system, &Family::of_solved(&system, sketch.poses(), 0), &WATCH).is_proved()
}

/// Each link has equal opposite sides, so its last corner is a root: that of a parallelogram, or of its crossed twin.
#[test]
fn a_chain_of_parallelograms_and_crossed_twins_is_built_as_it_is_drawn() {
    for seed in 0..40 {
        let mut rng = seeded(seed);
        let is_crossed = [(); 6].map(|()| rng.bool());
        let mut places = Vec::from([(); 2].map(|()| random_place(Dimension::Two, &mut rng)));
        for (link, is_crossed) in is_crossed.into_iter().enumerate() {
            let (a, b, c) = (places[2 * link], places[2 * link + 1], random_place(Dimension::Two, &mut rng));
            let across = (c - b).left().unit();
            places.extend([c, b + c - a + across * if is_crossed { 2.0 * (a - b).dot(across) } else { 0.0 }]);
        }
        let mut sketch = framework(Dimension::Two, &places, &[]);
        for (link, sides) in (0..6).flat_map(|link| [(link, [0, 1, 2, 3]), (link, [0, 2, 1, 3])]) {
            sketch.constrain(Constraint::EqualLength(sides.map(|corner| nth(&sketch, 2 * link + corner))));
        }
        assert!(has_proof(&sketch), "seed {seed}");
        let built: Vec<_> = sample_of(&sketch).poses.iter().map(|pose| pose.anchor).collect();
        let twists = built.windows(4).step_by(2).map(|corners| corners[0] + corners[3] != corners[1] + corners[2]);
        assert_eq!(Vec::from_iter(twists), is_crossed, "seed {seed}");
    }
}

#[test]
fn a_long_wave_of_equal_arcs_has_a_proof() {
    for has_equal_chords in [false, true] {
        let mut objects = r#"Point(name: "0", at: [0, 0]),"#.to_string();
        let mut constraints = r#"SameY("0", "1"),"#.to_string();
        for (end, start) in (1..600).zip(0_i32..) {
            let (center, before) = ([16 * start + 8, start % 2 * 12 - 6], start - 1);
            objects += &format!(r#"Point(name: "{end}", at: [{}, 0]),"#, 16 * end);
            objects += &format!(r#"Arc(name: "a{start}", center: {center:?}, from: "{start}", to: "{end}"),"#);
            if start > 0 {
                constraints += &format!(r#"Tangent("a{before}", "a{start}"), EqualRadius("a{before}", "a{start}"),"#);
            }
            if start > 0 && has_equal_chords {
                constraints += &format!(r#"EqualLength(("{before}", "{start}"), ("{start}", "{end}")),"#);
            }
        }
        assert!(has_proof(&written(2, &objects, &constraints)));
    }
}

/// A point on a circle and on its tangent is a double root, unless the tangency is stated at that point.
#[test]
fn a_numeric_witness_is_accurate_only_at_a_simple_root() {
    let objects = r#"Point(name: "P", at: [0, 0]), Circle(name: "c", center: [0, 2], radius: 2),
                     Line(name: "l", through: [1, 0], direction: [1, 0])"#;
    let mut sketch = written(2, objects, r#"On("P", "c"), On("P", "l")"#);
    let loose = super::whole_model(&mut sketch, &WATCH);
    let bare = Relation::new(Law::TangentToLine { on_left: true }, &[1, 2].map(Node::at), ConstraintId::UNLISTED);
    for (tangency, is_simple) in [(bare, false), (bare.at_contact(Node::at(0)).unwrap(), true)] {
        let system = Arc::new(loose.with_relations([&loose.relations[..], &[tangency]].concat()));
        for seed in 0..30 {
            let found = Family::of_solved(&system, sketch.poses(), seed).numeric(&system, &WATCH);
            assert_eq!(found.is_accurate, is_simple, "seed {seed}");
            let sample = Sample::new(system.clone(), found.poses.into());
            assert!(system.relations.iter().all(|relation| sample.holds(relation)), "seed {seed}");
        }
    }
}
