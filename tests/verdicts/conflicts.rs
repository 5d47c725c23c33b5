//! What is said when values cannot be met.

use crate::{Draft, solved, written};
use gusset::{Analysis, Status, analyze};

fn square(diagonals: [f64; 2]) -> Draft {
    let mut draft = Draft::default();
    draft.point("A", [0.0, 0.0]).point("B", [10.0, 0.0]).point("C", [10.0, 10.0]).point("D", [0.0, 10.0]);
    draft.bar("A", "B").bar("B", "C").bar("C", "D").bar("D", "A");
    draft.length("A", "C", diagonals[0]).length("B", "D", diagonals[1]);
    draft
}

#[test]
fn a_conflict_says_by_how_much_it_misses_and_its_values_fit() {
    let mut triangle = Draft::default();
    triangle.point("A", [0.0, 0.0]).point("B", [4.0, 0.0]).point("C", [4.0, 3.0]).bar("A", "B").bar("B", "C");
    let mut corner = triangle.clone();
    corner
        .segment("A", "B")
        .segment("B", "C")
        .state("Perpendicular('AB', 'BC'), Angle(between: ('AB', 'BC'), degrees: 80)");
    let mut rectangle = Draft::default();
    rectangle.point("A", [0.0, 0.0]).point("B", [10.0, 0.0]).point("C", [10.0, 6.0]).point("D", [0.0, 6.0]);
    rectangle.segment("A", "B").segment("B", "C").segment("C", "D").segment("D", "A").bar("A", "B");
    rectangle.state("Horizontal('AB'), Vertical('BC'), Horizontal('CD'), Vertical('DA')").length("C", "D", 12.0);
    for (mut sketch, sentence) in [
        (rectangle.sketch(), "12 is 2 more than 10"),
        (square([14.142; 2]).sketch(), "14.142 is 0.0001 short of 14.1421"),
        (triangle.length("A", "C", 10.0).sketch(), "10 is 3 more than 7"),
        (corner.sketch(), "80° is 10° short of 90°"),
    ] {
        let conflict = sketch.solve().conflicts.remove(0);
        assert_eq!(conflict.misses[0].sentence(&sketch), sentence);
        assert!(conflict.is_certain && conflict.summary().contains("cannot hold together"), "{sentence}");
        for miss in conflict.misses {
            sketch.set_value(miss.constraint, miss.fits.unwrap()).unwrap();
        }
        solved(sketch);
    }
}

#[test]
fn values_that_fit_another_shape_are_not_said_to_be_impossible() {
    let lines = r#"Line(name: "a", through: [0, 0], direction: [1, 0]), Line(name: "b", through: [0, 3], direction: [1, 0]),
                   Line(name: "c", through: [0, 7], direction: [1, 0])"#;
    let gaps =
        r#"Parallel("a", "b"), Parallel("b", "c"), Distance(between: ("a", "b")), Distance(between: ("b", "c"))"#;
    // With c on the other side of b, it is 1 from a.
    for (value, is_certain) in [(1, false), (2, true)] {
        let analysis =
            Analysis::new(written(2, lines, &format!(r#"{gaps}, Distance(between: ("a", "c"), value: {value})"#)));
        let conflict = &analysis.conflicts()[0];
        assert_eq!(conflict.is_certain, is_certain, "{value}");
        assert_eq!(conflict.summary().contains("cannot hold together: their values do not add up"), is_certain);
        assert_eq!(conflict.summary().contains("another shape does"), !is_certain);
        let mut other = analysis.sketch().clone();
        assert_eq!(other.take_other_shape(conflict).is_ok(), !is_certain);
        assert_eq!(other.solve().conflicts.is_empty(), !is_certain);
    }
}

#[test]
fn a_refused_value_stays_refused_while_another_is_changed() {
    let text = include_str!("../cases/edits/insideout-sheet-bend.ron");
    let mut sketch =
        gusset::Sketch::from_ron(&text.replace("value: \"t\"", "value: 6").replace("value: 35", "value: 40")).unwrap();
    let conflicts = sketch.solve().conflicts;
    assert_eq!((conflicts.len(), conflicts[0].limit(&sketch).unwrap().as_str()), (1, "It can go up to 5"));
    assert!(crate::apart(crate::place(&sketch, "D"), [40.0, 30.0]) < 1e-9);
    assert!(crate::place(&sketch, "G")[0] < crate::place(&sketch, "F")[0], "the inner bend is not inside out");
}

#[test]
fn three_lengths_along_an_edge_do_not_add_up_or_take_the_other_side() {
    for (whole, summary) in [(60.0, "their values do not add up"), (35.0, "another shape does")] {
        let mut draft = Draft::default();
        draft.point("A", [0.0, 0.0]).point("B", [15.0, 0.0]).point("C", [65.0, 0.0]).segment("A", "C");
        let mut sketch = draft.state("On('B', 'AC')").bar("A", "B").bar("B", "C").length("A", "C", whole).sketch();
        assert!(sketch.solve().conflicts[0].summary().contains(summary), "{whole}");
    }
}

#[test]
fn every_one_of_many_conflicts_is_isolated() {
    for triangles in [2, 5, 80] {
        let mut draft = Draft::default();
        draft.point("P0", [0.0, 0.0]);
        for (i, next) in (0..triangles).zip(1..) {
            let [from, apex, to] = [format!("P{i}"), format!("Q{i}"), format!("P{next}")];
            draft.point(&apex, [4.0 * f64::from(i) + 2.0, 1.5]).point(&to, [4.0 * f64::from(next), 0.0]);
            draft.bar(&from, &apex).bar(&apex, &to).length(&from, &to, 6.0);
        }
        let conflicts = analyze(&draft.sketch()).dimensions.conflicts;
        let mut sets: Vec<Vec<usize>> = conflicts.iter().map(|conflict| conflict.constraints.clone()).collect();
        sets.sort();
        assert_eq!(sets, (0..triangles as usize).map(|i| vec![3 * i, 3 * i + 1, 3 * i + 2]).collect::<Vec<_>>());
        assert!(conflicts.iter().all(|conflict| conflict.certain && conflict.minimal));
    }
}

#[test]
fn no_slight_tilt_brings_parallel_lines_nearer() {
    let lines = r#"Line(name: "a", through: [0, 0, 0], direction: [0, 0, 1]), Point(name: "P", at: [10, 0, 0]),
                   Line(name: "b", through: [10, 0, 0], direction: [0, 0, 1])"#;
    let status = |held: &str, value: u8| {
        let constraints = format!(r#"Fixed("a"), {held}, Distance(between: ("a", "b"), value: {value})"#);
        analyze(&written(3, lines, &constraints)).dimensions.status
    };
    for held in [r#"Fixed("b")"#, r#"Fixed("P"), On("P", "b"), Vertical("b")"#] {
        assert_eq!(
            [0, 7, 10].map(|value| status(held, value)),
            [Status::Unsatisfied, Status::Unsatisfied, Status::Satisfied]
        );
    }
}

/// A row of level steps and a half-round notch, with a length over all. Each step carries a braced tab.
fn notched_row(steps: usize, whole: f64) -> (gusset::Sketch, Vec<usize>) {
    let (mut draft, mut members) = (Draft::default(), Vec::new());
    draft.point("P0", [0.0, 0.0]).state("Fixed('P0')");
    for step in 0..steps {
        let [from, to, tip] = [format!("P{step}"), format!("P{}", step + 1), format!("T{step}")];
        let x = 10.0 * step as f64;
        draft.point(&to, [x + 10.0, 0.0]).point(&tip, [x + 4.0, 6.0]).bar(&from, &tip).bar(&tip, &to);
        members.extend([draft.constraints.len(), draft.constraints.len() + 1]);
        draft.state(&format!("SameY('{from}', '{to}')")).bar(&from, &to);
    }
    let (last, x) = (format!("P{steps}"), 10.0 * steps as f64);
    draft.point("Q", [x + 8.0, 0.0]).state(&format!("SameY('{last}', 'Q')"));
    draft.objects += &format!("Arc(name: \"notch\", center: [{}, 0], from: {last:?}, to: \"Q\"),\n", x + 4.0);
    members.extend([draft.constraints.len() - 1, draft.constraints.len()]);
    (draft.state(&format!("Distance(between: ('P0', 'Q'), along: X, value: {whole:?})")).sketch(), members)
}

#[test]
fn a_curve_that_vanishes_far_from_the_edit_is_named_and_only_what_leads_to_it_is_blamed() {
    for steps in [2, 12, 14, 40] {
        let length = 10.0 * steps as f64;
        let (mut sketch, expected) = notched_row(steps, length - 5.0);
        let conflict = sketch.solve().conflicts.remove(0);
        let members = conflict.members.iter().map(|&id| sketch.get_constraint(id).unwrap().index());
        assert_eq!(Vec::from_iter(members), expected, "{steps}");
        assert!((conflict.misses[0].fits.unwrap() - length).abs() < 2e-3, "{steps}");
        assert_eq!(conflict.reason_for_limit(&sketch).unwrap(), "At that value, notch shrinks to a point");
    }
}

#[test]
fn a_limit_is_met_when_it_is_typed_as_it_is_shown() {
    for (seed, _) in crate::seeds(&[(3, 20)]) {
        let mut rng = fastrand::Rng::with_seed(seed);
        let mut draft = Draft::default();
        draft.point("a", [0.0, 0.0]).point("b", [3.0 + rng.f64(), 4.0]).point("c", [11.0 + rng.f64(), 0.0]);
        draft.bar("a", "b").bar("b", "c");
        for (formula, refused) in [("w", 30.0), ("w", 1.0), ("w * 3", 10.0), ("40 - w", 39.0)] {
            let constraints = draft
                .clone()
                .state(&format!("Distance(between: ('a', 'c'), value: '{formula}')"))
                .constraints
                .join(",");
            let solved_at = |w: &str| {
                let lists = format!("objects: [{}], constraints: [{constraints}]", draft.objects);
                let text = format!("Sketch(version: 2, dimension: 2, parameters: {{\"w\": {w}}}, {lists})");
                let mut sketch = gusset::Sketch::from_ron(&text).unwrap();
                sketch.solve().conflicts.first().map(|conflict| conflict.limit(&sketch).unwrap())
            };
            let limit = solved_at(&refused.to_string()).unwrap();
            assert_eq!(solved_at(limit.rsplit(' ').next().unwrap()), None, "seed {seed}: {limit} in {formula}");
        }
    }
}
