//! What the report says of the position.

use crate::frame::{Drawn, Frame, Place, case, seeds};
use crate::linkages::*;
use gusset::Dimension::{Three, Two};
use gusset::{Analysis, PositionReport, Sketch, analyze};

fn position(sketch: &Sketch) -> PositionReport {
    analyze(sketch).position.unwrap()
}

fn counts(sketch: &Sketch) -> (usize, usize) {
    let position = position(sketch);
    (position.flexes, position.motions)
}

const ANYHOW: &[Drawn] = &[Drawn::AsBuilt, Drawn::Elsewhere, Drawn::Roughly, Drawn::Rounded];
/// A rough drawing of these solves to some ordinary position nearby, or has values that are read from it.
const EXACTLY: &[Drawn] = &[Drawn::AsBuilt, Drawn::Elsewhere, Drawn::Rounded];

#[test]
fn theorems_hold_however_the_figure_is_drawn() {
    let check = |name: &str, ways: &[Drawn], expected: (usize, usize), build: fn(u64) -> Frame| {
        for (seed, &drawn) in seeds(8).zip(ways.iter().cycle()) {
            let sketch = build(seed).sketch(drawn);
            assert_eq!(counts(&sketch), expected, "{name}, seed {seed}, {drawn:?}: {}", sketch.to_ron());
        }
    };
    check("three wheels", ANYHOW, (1, 1), |seed| wheels(seed, 3, 0.0));
    check("six wheels", ANYHOW, (1, 1), |seed| wheels(seed, 6, 0.0));
    check("unequal cranks", ANYHOW, (1, 0), |seed| wheels(seed, 3, 0.3));
    check("all but equal cranks", &EXACTLY[..2], (1, 0), |seed| wheels(seed, 3, 1e-5));
    check("two taut bars", ANYHOW, (1, 0), |seed| taut(seed, Two, 2));
    check("twenty taut bars", ANYHOW, (19, 0), |seed| taut(seed, Two, 20));
    check("taut in space", ANYHOW, (6, 0), |seed| taut(seed, Three, 4));
    check("a shaky coupler", ANYHOW, (2, 1), |seed| with_chain(four_bar(seed, CRANK_ROCKER), [1, 2], 2));
    check("wheels that carry a chain", ANYHOW, (3, 1), |seed| with_chain(wheels(seed, 3, 0.0), [3, 4], 3));
    check("a change point", EXACTLY, (2, 1), |seed| four_bar(seed, [0.0, -1.5, 3.5, 5.0].map(|x| [x, 0.0])));
    check("the longest coupler", EXACTLY, (2, 0), |seed| four_bar(seed, [0.0, -1.5, 7.0, 5.0].map(|x| [x, 0.0])));
    check("Dixon", ANYHOW, (1, 1), |seed| dixon(seed, [3, 3]));
    check("a larger Dixon", ANYHOW, (1, 1), |seed| dixon(seed, [4, 5]));
    check("a conic", EXACTLY, (1, 0), conic);
    check("Bricard", ANYHOW, (1, 1), bricard);
    check("Bennett", EXACTLY, (1, 1), |seed| bennett(seed, 0.0));
    check("no Bennett", EXACTLY, (0, 0), |seed| bennett(seed, 0.2));
    check("rollers", EXACTLY, (1, 1), |seed| on_rollers(seed, 9));
    check("a long truss on rollers", EXACTLY, (1, 1), |seed| on_rollers(seed, 150));
    assert_eq!(counts(&on_rollers(0, 2000).sketch(Drawn::AsBuilt)), (1, 1));
    check("Watt", EXACTLY, (1, 0), guided_watt);
    check("a grid", ANYHOW, (7, 4), |seed| grid(seed, 5));
    // These have a joint in a nearly straight column, which magnifies the sag of the taut row.
    assert_eq!([330, 454, 1406].map(|seed| counts(&grid(seed, 5).sketch(Drawn::Roughly))), [(7, 4); 3]);
}

/// Of the rigidity matrix, by elimination modulo a prime. The points have whole coordinates.
fn plain_rank(points: &[Place], bars: &[[usize; 2]]) -> usize {
    const PRIME: i64 = 2_147_483_647;
    let mut rows: Vec<Vec<i64>> = Vec::new();
    for &[a, b] in bars {
        let mut row = vec![0; 3 * points.len()];
        for axis in 0..3 {
            row[3 * a + axis] = (points[a][axis] - points[b][axis]) as i64;
            row[3 * b + axis] = -row[3 * a + axis];
        }
        for known in &rows {
            let pivot = known.iter().position(|&value| value != 0).unwrap();
            let factor = row[pivot];
            for (value, other) in row.iter_mut().zip(known) {
                *value = (*value * known[pivot] % PRIME - other * factor % PRIME) % PRIME;
            }
        }
        if row.iter().any(|&value| value != 0) {
            rows.push(row);
        }
    }
    rows.len()
}

#[test]
fn flexes_on_a_small_grid_are_those_of_a_plain_rank() {
    let mut special = 0;
    for seed in seeds(120) {
        let (dimension, side, displacements) = if seed % 2 == 0 { (Two, 4, 3) } else { (Three, 3, 6) };
        let mut frame = Frame::new(dimension, seed);
        let count = dimension.coordinates();
        let mut cells: Vec<usize> = (0..usize::pow(side, count as u32)).collect();
        frame.rng.shuffle(&mut cells);
        for cell in &cells[..9] {
            frame.point(Place::new((cell % side) as f64, (cell / side % side) as f64, (cell / side / side) as f64));
        }
        frame.bars = (0..9).flat_map(|b| (0..b).map(move |a| [a, b])).collect();
        frame.rng.shuffle(&mut frame.bars);
        frame.bars.truncate(9 * count - displacements + frame.rng.usize(..5) - 2);
        let report = analyze(&frame.sketch(if seed % 4 < 2 { Drawn::AsBuilt } else { Drawn::Elsewhere }));
        let rank = plain_rank(&frame.points, &frame.bars);
        let position = report.position.unwrap();
        assert_eq!(position.flexes, 9 * count - displacements - rank, "seed {seed}");
        assert_eq!(report.dimensions.singular, rank < report.witness.rank, "seed {seed}");
        assert!(position.motions <= position.flexes, "seed {seed}");
        special += usize::from(report.dimensions.singular);
    }
    assert!(special > 20, "{special}");
}

#[test]
fn a_flat_joint_is_found_in_a_truss_of_any_size_and_only_it_gives() {
    for points in [10, 190, 210, 1200, 1300] {
        let ordinary = Analysis::new(truss(1, points).sketch(Drawn::Elsewhere));
        assert_eq!(ordinary.report().position.unwrap().thorough, points < 1250, "{points}");
        assert_eq!(ordinary.remarks().iter().any(|remark| remark.contains("only screened")), points > 1250);
        assert_eq!(counts(&truss(1, points).sketch(Drawn::Elsewhere)), (0, 0), "{points}");
        let position = position(&with_chain(truss(1, points), [4, 6], 2).sketch(Drawn::Elsewhere));
        assert_eq!((position.flexes, position.motions, position.conspiring.len()), (1, 0, 3), "{points}");
        assert_eq!(position.shaky, [points.to_string()]);
    }
}

#[test]
fn a_sagging_joint_is_ordinary_then_nearly_special_then_special() {
    for (sag, flexes, share) in [(0.3, 0, None), (3e-3, 0, Some(7e-4)), (3e-7, 0, Some(7e-8)), (3e-11, 1, None)] {
        let mut frame = taut(0, Two, 2);
        frame.points = vec![Place::zeros(), Place::x() * 6.0, Place::new(3.0, sag, 0.0)];
        let position = position(&frame.sketch(Drawn::AsBuilt));
        assert_eq!(position.flexes, flexes, "{sag}");
        let near =
            position.nearly_special.map(|near| (near.object, (near.share / share.unwrap_or(1.0) - 1.0).abs() < 0.1));
        assert_eq!(near, share.map(|_| ("2".into(), true)), "{sag}");
    }
}

#[test]
fn points_in_line_in_space_have_a_spin_less() {
    let mut frame = Frame::new(Three, 0);
    let ends = [frame.flat(0.0, 0.0), frame.flat(5.0, 0.0)];
    let mut frame = with_chain(frame, ends, 2);
    assert_eq!(counts(&frame.sketch(Drawn::Elsewhere)), (2, 1));
    frame.chain(&ends);
    for &drawn in ANYHOW {
        assert_eq!(counts(&frame.sketch(drawn)), (2, 0), "{drawn:?}");
    }
}

#[test]
fn equal_values_unite_clusters_even_where_no_rank_is_lost() {
    // Two parallelograms share a crank, so their couplers move as one.
    let mut frame = four_bar(0, [[0.0, 0.0], [1.0, 2.0], [5.0, 3.0], [4.0, 1.0]]);
    let [tip, hub] = [frame.flat(-2.0, 2.5), frame.flat(-3.0, 0.5)];
    frame.chain(&[1, tip, hub]);
    frame.pin(&[hub]);
    let report = analyze(&frame.sketch(Drawn::Elsewhere));
    assert!(
        !report.dimensions.singular && report.witness.clusters.iter().all(|cluster| cluster.objects != ["1", "2", "4"])
    );
    assert!(report.position.unwrap().clusters.iter().any(|cluster| *cluster == ["1", "2", "4"]));
}

#[test]
fn a_rocker_that_is_at_rest_for_a_moment_is_no_part_of_the_ground() {
    let report = analyze(&four_bar(0, [[0.0, 0.0], [1.0, 1.0], [4.0, 4.0], [6.0, 0.0]]).sketch(Drawn::AsBuilt));
    let typical: Vec<_> = report.witness.clusters.into_iter().map(|cluster| cluster.objects).collect();
    assert_eq!(report.position.unwrap().clusters, typical);
}

#[test]
fn the_headline_is_true_of_the_drawing_and_holds_through_drags() {
    for (name, point, headline) in [
        ("coupled-wheels", "a", "It moves in 1 way, because of these values."),
        ("sarrus", "t", "It moves in 1 way, because of these values."),
        ("bricard", "A", "It moves in 1 way, because of these values."),
        ("three-rollers", "B", "It moves in 1 way, because of these values."),
        ("change-point", "P", "It moves in 1 way."),
        ("unequal-cranks", "a", "Shaky: it gives a little, but cannot move."),
        ("jessen", "p0", "Shaky: it gives a little, but cannot move."),
        ("taut", "P", "Shaky: it gives a little, but cannot move."),
        ("taut-chain", "P", "Held taut: it gives a little, but cannot move."),
    ] {
        let mut sketch = case(name);
        let point = sketch.point(point).unwrap();
        for pull in 0..8 {
            assert_eq!(Analysis::new(sketch.clone()).summary(), headline, "{name}, pull {pull}");
            let angle = f64::from(pull) * 0.9 + 1.0;
            let offset = [angle.cos(), angle.sin(), 0.4 * angle.cos()];
            let offset = &offset[..sketch.dimension().coordinates()];
            sketch.drag([point]).unwrap().pull(offset).unwrap();
        }
    }
}

/// Each link's two right angles are stated as distances, so it has five flexes that are stopped only faintly.
#[test]
fn a_very_soft_flex_is_not_taken_for_a_second_motion() {
    assert_eq!(counts(&Sketch::from_ron(include_str!("bennett-by-distances.ron")).unwrap()), (6, 1));
}

#[test]
fn values_that_are_not_met_have_no_position() {
    let mut sketch = case("taut");
    sketch.set_value(sketch.constraint_at(0).unwrap().id(), 1.0).unwrap();
    assert_eq!(analyze(&sketch).position, None);
}

#[test]
fn a_taut_chain_has_one_shape_and_what_hangs_on_it_doubles_that() {
    let shapes = |frame: &mut Frame| {
        let solutions = Analysis::new(frame.sketch(Drawn::Roughly)).solutions(None);
        (solutions.count(), solutions.shortfall().is_none())
    };
    assert_eq!(shapes(&mut taut(0, Three, 4)), (1, true));
    let mut frame = taut(0, Two, 6);
    assert_eq!(shapes(&mut frame), (1, true));
    let apex = frame.flat(3.0, 2.0);
    frame.chain(&[2, apex, 3]);
    assert_eq!(shapes(&mut frame), (2, true));
    assert!(!shapes(&mut wheels(0, 3, 0.0)).1);
}
