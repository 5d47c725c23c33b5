//! Shapes with known verdicts: which family the witness is in, when it is exact, and how far a cluster reaches.

use crate::{Draft, written};
use gusset::{Analysis, Sketch, Status, Witnessed, analyze};
use std::f64::consts::TAU;

/// Flexes, redundancy, and whether that is exact.
fn verdict(sketch: &Sketch) -> (usize, usize, bool) {
    let report = analyze(sketch);
    assert_eq!(report.dimensions.status, Status::Satisfied);
    (report.witness.flexes, report.witness.redundancy, report.witness.exact)
}

fn around(center: [f64; 2], radius: f64, turns: f64) -> [f64; 2] {
    [center[0] + radius * (turns * TAU).cos(), center[1] + radius * (turns * TAU).sin()]
}

/// Arcs joined by segments, each end by a point of its own, as other sketchers write them.
fn rounded(corners: &[([f64; 2], f64, [f64; 2])]) -> Draft {
    let mut draft = Draft::default();
    for (i, &(center, radius, turns)) in corners.iter().enumerate() {
        draft.circle(&format!("c{i}"), center, radius);
        for (end, turns) in ["s", "e"].into_iter().zip(turns) {
            let at = around(center, radius, turns);
            draft.point(&format!("{end}{i}"), at).point(&format!("arc-{end}{i}"), at);
            draft.state(&format!("On('arc-{end}{i}', 'c{i}')")).state(&format!("On('arc-{end}{i}', '{end}{i}')"));
        }
    }
    for i in 0..corners.len() {
        let next = (i + 1) % corners.len();
        draft.segment(&format!("e{i}"), &format!("s{next}"));
        for circle in [i, next] {
            draft.state(&format!("Tangent('c{circle}', 'e{i}s{next}')"));
        }
    }
    draft
}

#[test]
fn a_slot_and_a_rounded_rectangle_are_exact() {
    let mut slot = rounded(&[([8.0, 0.0], 2.0, [-0.25, 0.25]), ([0.0, 0.0], 2.0, [0.25, 0.75])]);
    assert_eq!(verdict(&slot.sketch()), (1, 0, true));
    assert_eq!(verdict(&slot.bar("c0", "c1").sketch()), (0, 0, true));

    let centers = [[8.0, 5.0], [0.0, 5.0], [0.0, 0.0], [8.0, 0.0]];
    let mut plate = rounded(&[0, 1, 2, 3].map(|i| (centers[i], 1.0, [i as f64 / 4.0, (i + 1) as f64 / 4.0])));
    plate.state("Horizontal('e0s1')").state("Vertical('e1s2')").state("Horizontal('e2s3')").state("Vertical('e3s0')");
    assert_eq!(verdict(&plate.state("Fixed('c2')").sketch()), (2, 0, true));
    assert_eq!(verdict(&plate.bar("e0s1", "e2s3").bar("e1s2", "e3s0").sketch()), (0, 0, true));
}

#[test]
fn a_chain_of_arcs_is_exact() {
    for arcs in [2, 9, 120] {
        let mut draft = Draft::default();
        let mut center = [0.0, 0.0];
        draft.circle("c0", center, 2.0);
        for i in 1..arcs {
            let radii = [i - 1, i].map(|i| if i % 2 == 0 { 2.0 } else { 5.0 });
            let turns = 0.1 * f64::from(i % 4);
            draft.point(&format!("P{i}"), around(center, radii[0], turns));
            // Every third arc goes on bending the same way, so it touches from inside.
            center = around(center, if i % 3 == 0 { radii[0] - radii[1] } else { radii[0] + radii[1] }, turns);
            draft.circle(&format!("c{i}"), center, radii[1]).state(&format!("Tangent('c{}', 'c{i}')", i - 1));
            draft.state(&format!("On('P{i}', 'c{}')", i - 1)).state(&format!("On('P{i}', 'c{i}')"));
        }
        assert_eq!(verdict(&draft.sketch()), (arcs as usize - 2, 0, true), "{arcs} arcs");
    }
}

#[test]
fn the_ends_of_a_chain_of_parallelograms_keep_equal_distances() {
    for links in [2, 12, 45] {
        let mut draft = Draft::default();
        for i in 0..=links {
            let at = [2.0 * f64::from(i), f64::from(i * i % 3)];
            draft.point(&format!("A{i}"), at).point(&format!("B{i}"), [at[0] + 0.5, at[1] + 3.0]);
        }
        for (i, next) in (0..links).zip(1..) {
            draft.state(&format!("EqualLength(('A{i}', 'A{next}'), ('B{i}', 'B{next}'))"));
            draft.state(&format!("EqualLength(('A{i}', 'B{i}'), ('A{next}', 'B{next}'))"));
        }
        // The question is asked of a witness that has not seen the answer.
        let analysis = Analysis::new(draft.bar("A0", &format!("A{links}")).sketch());
        let [first, last] = [0, links].map(|i| analysis.sketch().object_named(&format!("B{i}")).unwrap().id());
        assert_eq!(analysis.effect(&gusset::Constraint::distance(first, last)).unwrap(), gusset::Effect::Redundant);
        let (flexes, redundancy, _) = verdict(&draft.bar("B0", &format!("B{links}")).sketch());
        assert_eq!((flexes, redundancy), (2 * links as usize, 1), "{links} links");
    }
}

/// Regular by equal sides and equal short diagonals, which is two equations more than it takes.
fn add_heptagon(draft: &mut Draft, center: [f64; 2], radius: f64) {
    let name = |i: u32| format!("H{}", i % 7);
    for i in 0..7 {
        draft.point(&name(i), around(center, radius, f64::from(i) / 7.0));
    }
    for (i, stride) in (0..6).flat_map(|i| [(i, 1), (i, 2)]) {
        let [a, b, c, d] = [i, i + stride, i + 1, i + 1 + stride].map(name);
        draft.state(&format!("EqualLength(('{a}', '{b}'), ('{c}', '{d}'))"));
    }
}

#[test]
fn a_small_polygon_keeps_its_verdict_at_any_distance_from_its_datum() {
    for far in [1e1, 1e5, 1e9] {
        let mut draft = Draft::default();
        add_heptagon(&mut draft, [0.0, 0.0], 1.0);
        draft.point("Z", [far, 0.0]).segment("H0", "Z").bar("H0", "Z").bar("H0", "H1");
        let (flexes, redundancy, _) = verdict(&draft.sketch());
        assert_eq!((flexes, redundancy), (1, 2), "at {far}");
    }
}

#[test]
fn a_numeric_part_leaves_a_long_truss_right_whether_joined_to_it_or_not() {
    let mut draft = Draft::default();
    for i in 0..1500_u32 {
        draft.point(&format!("T{i}"), [f64::from(i), f64::from(i % 2)]);
        for earlier in i.saturating_sub(2)..i {
            draft.bar(&format!("T{earlier}"), &format!("T{i}"));
        }
    }
    add_heptagon(&mut draft, [0.0, 9.0], 2.0);
    draft.bar("H0", "H1");
    let sizes = |Witnessed { flexes, redundancy, clusters, .. }| {
        (flexes, redundancy, clusters.iter().map(|cluster| cluster.objects.len()).max().unwrap())
    };
    assert_eq!(sizes(analyze(&draft.sketch()).witness), (3, 2, 1500));
    assert_eq!(sizes(analyze(&draft.clone().bar("H0", "T0").sketch()).witness), (2, 2, 1500));
    assert_eq!(sizes(analyze(&draft.state("Fixed('T0')").state("Fixed('H0')").sketch()).witness), (2, 2, 1500));
}

#[test]
fn a_parallel_is_appended_only_where_it_adds_something() {
    let lines = r#"Line(name: "a", through: [0, 0], direction: [1, 0]), Line(name: "b", through: [0, 5], direction: [1, 0]),
                   Line(name: "c", through: [0, 9], direction: [1, 0]), Line(name: "s", through: [0, 0], direction: [1, 1])"#;
    let gap = r#"Distance(between: ("a", "b"), value: 5)"#;
    let slanted = r#"Angle(between: ("a", "s"), degrees: 45), Angle(between: ("b", "s"), degrees: 45)"#;
    for (others, appended, redundancy) in [
        (r#"Fixed("a"), Horizontal("b")"#, 0, 0),
        (slanted, 0, 0),
        (r#"Fixed("a"), Fixed("b")"#, 0, 1),
        (r#"Fixed("a")"#, 1, 0),
        (r#"Distance(between: ("b", "c")), Distance(between: ("a", "c"))"#, 2, 1),
    ] {
        let report = analyze(&written(2, lines, &format!("{others}, {gap}")));
        assert_eq!((report.notices.len(), report.witness.redundancy), (appended, redundancy), "{others}");
        assert_eq!((report.dimensions.status, report.dimensions.singular), (Status::Satisfied, false), "{others}");
    }
    let crossing = analyze(&written(2, lines, r#"Fixed("a"), Fixed("s"), Distance(between: ("a", "s"), value: 1)"#));
    assert_eq!(crossing.dimensions.status, Status::Unsatisfied);
}

#[test]
fn a_cluster_has_its_distant_members_at_every_size() {
    for copies in [3, 60] {
        let mut draft = Draft::default();
        for i in 0..copies {
            let name = |letter: &str| format!("{letter}{i}");
            // X is mirrored in A, B and C in turn. The middle of the first and last is A - B + C, wherever X is.
            let places = [("A", 0, 0), ("B", 2, 1), ("C", 1, 3), ("X", -1, 1), ("P", 1, -1), ("Q", 3, 3), ("R", -1, 3)];
            let copied = [("X_", -1, 1), ("X__", -1, 1), ("R_", -1, 3), ("R__", -1, 3), ("Y", -1, 2)];
            for (letter, x, y) in places.into_iter().chain(copied) {
                draft.point(&name(letter), [f64::from(x + 9 * i), f64::from(y)]);
            }
            for [middle, a, b] in [["A", "X", "P"], ["B", "P", "Q"], ["C", "Q", "R"], ["Y", "X__", "R__"]] {
                draft.state(&format!("Midpoint('{middle}{i}', ('{a}{i}', '{b}{i}'))"));
            }
            for [a, b] in [["X", "X_"], ["X_", "X__"], ["R", "R_"], ["R_", "R__"]] {
                draft.state(&format!("On('{a}{i}', '{b}{i}')"));
            }
            draft.bar(&name("A"), &name("B")).bar(&name("B"), &name("C")).bar(&name("C"), &name("A"));
            if i > 0 {
                draft.bar(&name("A"), &format!("B{}", i - 1));
            }
        }
        let witness = analyze(&draft.sketch()).witness;
        assert!(witness.clusters_complete);
        for i in 0..copies {
            let body = ["A", "B", "C", "Y"].map(|letter| format!("{letter}{i}"));
            assert!(witness.clusters.iter().any(|cluster| cluster.objects == body), "{body:?}");
        }
    }
}

#[test]
fn millions_of_clusters_are_cut_short_and_the_report_says_so() {
    let mut objects = String::new();
    let mut constraints = String::new();
    for i in 0..6000 {
        let (level, direction) = if i % 4 < 2 { ("Horizontal", [1, 0]) } else { ("Vertical", [0, 1]) };
        objects += &format!("Line(name: \"l{i}\", through: [{i}, {i}], direction: {direction:?}),");
        constraints += &format!("{level}(\"l{i}\"),");
        if i % 2 == 1 {
            constraints += &format!("Distance(between: (\"l{}\", \"l{i}\")),", i - 1);
        }
    }
    let analysis = Analysis::new(written(2, &objects, &constraints));
    assert!(!analysis.report().witness.clusters_complete);
    assert!(analysis.remarks().iter().any(|remark| remark.contains("may lack")));
}
