//! Where a solve ends.

use crate::{Draft, apart, in_version, place, seeds, solved, written};
use gusset::Sketch;

const CORNERS: [&str; 4] = ["A", "B", "C", "D"];

#[test]
fn what_a_rough_rectangle_implies_does_not_change_its_solve() {
    let implied = [
        "EqualLength(('A', 'C'), ('B', 'D'))",
        "EqualLength(('A', 'B'), ('C', 'D'))",
        "Parallel('BC', 'DA')",
        "Perpendicular('CD', 'DA')",
    ];
    // In the last two, a side has to turn by over ten degrees.
    for seed in seeds(&[(0, 40)]).map(|(seed, _)| seed).chain([170, 654]) {
        let mut rng = fastrand::Rng::with_seed(seed);
        let mut draft = Draft::default();
        for (name, at) in CORNERS.into_iter().zip([[0.0, 0.0], [10.0, 0.0], [10.0, 6.0], [0.0, 6.0]]) {
            draft.point(name, at.map(|value| value + 1.6 * rng.f64() - 0.8));
        }
        draft.segment("A", "B").segment("B", "C").segment("C", "D").segment("D", "A");
        draft.state("Perpendicular('AB', 'BC')").state("Parallel('AB', 'CD')").state("Perpendicular('AB', 'DA')");
        for extra in ["Horizontal('AB')", "Fixed('A')", "Distance(between: ('B', 'C'), value: 6)"] {
            if rng.bool() {
                draft.state(extra);
            }
        }
        let plain = solved(draft.sketch());
        for constraint in implied {
            let wordy = solved(draft.state(constraint).sketch());
            for name in CORNERS {
                assert!(apart(place(&plain, name), place(&wordy, name)) < 1e-5, "seed {seed}, {constraint}");
                assert!(apart(place(&plain, name), draft.places[name]) < 3.0, "seed {seed}");
            }
        }
    }
}

#[test]
fn a_rough_rhombus_is_solved_alike_with_and_without_its_parallels() {
    let mut draft = Draft::default();
    draft.point("A", [0.0, 0.0]).point("B", [4.0, 0.2]).point("C", [6.1, 3.3]).point("D", [2.0, 3.6]);
    draft.segment("A", "B").segment("B", "C").segment("C", "D").segment("D", "A");
    for side in ["('B', 'C')", "('C', 'D')", "('D', 'A')"] {
        draft.state(&format!("EqualLength(('A', 'B'), {side})"));
    }
    let plain = solved(draft.sketch());
    let wordy = solved(draft.state("Parallel('AB', 'CD'), Parallel('BC', 'DA')").sketch());
    assert!(CORNERS.iter().all(|name| apart(place(&plain, name), place(&wordy, name)) < 1e-5));
}

fn corner() -> Draft {
    let mut draft = Draft::default();
    draft.point("O", [0.0, 0.0]).point("A", [10.0, 0.0]).point("B", [0.0, 7.0]).segment("O", "A").segment("O", "B");
    draft.state("Fixed('O')").state("Fixed('A')");
    draft
}

#[test]
fn an_angle_is_met_as_stated_and_turning_keeps_a_free_length() {
    for degrees in [0.0_f64, 10.0, 150.0, 180.0, 250.0, 270.0, 300.0, -90.0] {
        let sketch = solved(corner().state(&format!("Angle(between: ('OA', 'OB'), degrees: {degrees:?})")).sketch());
        let wanted = [7.0 * degrees.to_radians().cos(), 7.0 * degrees.to_radians().sin()];
        assert!(apart(place(&sketch, "B"), wanted) < 0.07, "{degrees}: {:?}", place(&sketch, "B"));
    }
}

#[test]
fn a_right_angle_that_agrees_follows_the_stated_angle_round() {
    for agreeing in ["Perpendicular('OB', 'OA')", "Horizontal('OA'), Vertical('OB')"] {
        let sketch = solved(corner().state(agreeing).state("Angle(between: ('OA', 'OB'), degrees: 270)").sketch());
        assert!(apart(place(&sketch, "B"), [0.0, -7.0]) < 0.07, "{agreeing}");
    }
}

#[test]
fn a_line_in_space_is_turned_right_round_to_meet_180_degrees() {
    let objects = r#"Line(name: "l", through: [0, 0, 0], direction: [1, 0, 0]), Point(name: "P", at: [0, 1, 0]),
                     Point(name: "Q", at: [4, 1, 0]), Line(name: "m", through: [0, 1, 0], direction: [1, 0, 0])"#;
    let constraints = r#"Fixed("l"), Fixed("P"), On("P", "m"), On("Q", "m"), Angle(between: ("l", "m"), degrees: 180)"#;
    assert!(apart(place(&solved(written(3, objects, constraints)), "Q"), [-4.0, 1.0]) < 0.05);
}

#[test]
fn a_version_1_angle_that_is_drawn_the_other_way_round_keeps_its_drawing() {
    let mut draft = corner();
    draft.state("Angle(between: ('OA', 'OB'), degrees: 270)");
    let sketch = solved(in_version(1, 2, &draft.objects, &draft.constraints.join(",")));
    assert_eq!(place(&sketch, "B"), [0.0, 7.0]);
    assert!(sketch.to_ron().contains("version: 2") && sketch.to_ron().contains("degrees: 90.0"));
    assert_eq!(solved(Sketch::from_ron(&sketch.to_ron()).unwrap()), sketch);
}

#[test]
fn a_distance_keeps_the_side_of_the_segment_whatever_the_wording() {
    for wording in 0..32 {
        let bit = |index: u8| wording >> index & 1 == 1;
        let side = if bit(0) { 1.0 } else { -1.0 };
        let mut draft = Draft::default();
        draft
            .point("A", [0.0, 0.0])
            .point("B", [100.0, 0.0])
            .point("C", [90.0, 3.0 * side])
            .point("D", [100.0, 4.0 * side]);
        let along = if bit(1) { -30.0 } else { 2.0 };
        let sense = if bit(2) { -1.0 } else { 1.0 };
        let through = [90.0 + 10.0 * along, (3.0 + along) * side];
        let mut lines = [
            r#"Line(name: "long", through: [-500, 0], direction: [1, 0]),"#.to_owned(),
            format!(r#"Line(name: "short", through: {through:?}, direction: {:?}),"#, [10.0 * sense, side * sense]),
        ];
        lines.rotate_left(usize::from(bit(3)));
        draft.objects += &lines.concat();
        draft.state("On('A', 'long'), On('B', 'long'), On('C', 'short'), On('D', 'short'), Fixed('A'), Fixed('B')");
        let sketch = solved(
            if bit(4) { draft.length("long", "short", 5.0) } else { draft.length("short", "long", 5.0) }.sketch(),
        );
        assert!(apart(place(&sketch, "C"), [90.0, 5.0 * side]) < 0.2, "wording {wording}: {:?}", place(&sketch, "C"));
    }
}

#[test]
fn a_thin_taper_is_solved_and_one_too_thin_is_not_called_impossible() {
    let taper = |degrees: f64| {
        let mut draft = Draft::default();
        draft.point("A", [0.0, 0.0]).point("B", [10.0, 0.0]).point("C", [10.0, 1.0]);
        draft.segment("A", "B").segment("A", "C").segment("B", "C").length("B", "C", 1.0);
        draft.state("Fixed('A'), Horizontal('AB'), Vertical('BC')");
        draft.state(&format!("Angle(between: ('AB', 'AC'), degrees: {degrees:?})")).sketch()
    };
    for degrees in [1.0_f64, 0.01, 1e-3] {
        assert!((place(&solved(taper(degrees)), "B")[0] * degrees.to_radians().tan() - 1.0).abs() < 1e-4, "{degrees}");
    }
    for degrees in [1e-4, 1e-5] {
        assert!(taper(degrees).solve().conflicts.iter().all(|conflict| !conflict.is_certain), "{degrees}");
    }
}

#[test]
fn a_triangle_is_scaled_by_any_factor() {
    let shapes = [
        "Distance(between: ('B', 'C'), value: 3e#), Distance(between: ('C', 'A'), value: 5e#)",
        "Perpendicular('AB', 'BC'), Angle(between: ('AB', 'CA'))",
        "Horizontal('AB'), Vertical('BC'), Fixed('A'), Distance(between: ('B', 'C'), value: 3e#)",
        "Angle(between: ('AB', 'BC')), Distance(between: ('C', 'AB'), value: 3e#)",
    ];
    for (power, shape) in [-7, -5, -2, 2, 5, 7].into_iter().flat_map(|power| shapes.map(|shape| (power, shape))) {
        let factor = 10_f64.powi(power);
        let mut draft = Draft::default();
        draft.point("A", [0.0, 0.0]).point("B", [4.0, 0.0]).point("C", [4.0, 3.0]);
        draft.segment("A", "B").segment("B", "C").segment("C", "A").length("A", "B", 4.0 * factor);
        let sketch = solved(draft.state(&shape.replace('#', &power.to_string())).sketch());
        let [a, b, c] = ["A", "B", "C"].map(|name| place(&sketch, name));
        assert!((apart(a, c) / factor - 5.0).abs() < 1e-5, "{shape} at 1e{power}");
        assert!((b[0] - a[0]) * (c[1] - a[1]) > (b[1] - a[1]) * (c[0] - a[0]), "{shape} is mirrored at 1e{power}");
    }
}

#[test]
fn a_rough_drawing_is_laid_down_alike_whatever_lengths_are_stated() {
    let mut draft = Draft::default();
    draft.point("A", [0.0, 0.0]).point("B", [40.0, 1.0]).point("C", [39.0, 3.0]).circle("O", [20.0, 9.0], 8.0);
    draft.objects += "Line(name: 'L', through: [0, 20], direction: [1, 0.05]),".replace('\'', "\"").as_str();
    draft.length("A", "B", 40.0).length("B", "C", 3.0).length("C", "A", 39.0).bar("A", "O").bar("B", "O");
    draft.state("Distance(between: ('A', 'L'), value: 20)").state("Distance(between: ('B', 'L'), value: 20)");
    let plain = solved(draft.sketch());
    for _ in 0..9 {
        draft.length("B", "C", 3.0);
    }
    let wordy = solved(draft.sketch());
    assert!(["A", "B", "C"].iter().all(|name| apart(place(&plain, name), place(&wordy, name)) < 1e-7));
}

#[test]
fn a_mast_stays_straight_when_its_storeys_are_tripled() {
    let (mut objects, mut constraints) = (String::new(), String::new());
    for joint in 0..240 {
        let [x, y] = [[0, 0], [400, 0], [400, 400], [0, 400]][joint % 4];
        objects += &format!("Point(name: '{joint}', at: [{x}, {y}, {}]),", joint / 4 * 300);
        let beside = joint / 4 * 4 + (joint + 1) % 4;
        let bar = |other: usize, value: &str| format!("Distance(between: ('{other}', '{joint}'), value: '{value}'),");
        constraints += &match joint {
            0..4 => format!("Fixed('{joint}'),"),
            _ => bar(joint - 4, "h") + &bar(beside - 4, "sqrt(h^2 + 400^2)") + &bar(beside, "400"),
        };
    }
    let text = format!(
        "Sketch(version: 2, dimension: 3, parameters: {{'h': 900}}, objects: [{objects}], constraints: [{constraints}])"
    );
    let top = solved(Sketch::from_ron(&text.replace('\'', "\"")).unwrap()).position("239").unwrap();
    assert!(apart([top[0], top[1]], [0.0, 400.0]) < 1e-6 && (top[2] - 59.0 * 900.0).abs() < 1e-6, "{top:?}");
}

#[test]
fn a_reference_is_current_in_reports_and_in_the_file() {
    let mut draft = Draft::default();
    draft.point("A", [0.0, 0.0]).point("B", [4.0, 0.0]).point("M", [2.0, 0.0]).state("Midpoint('M', ('A', 'B'))");
    let mut sketch = draft.length("A", "B", 10.0).state("Distance(between: ('A', 'M'), reference: true)").sketch();
    assert!((gusset::analyze(&sketch).measures[&2] - 5.0).abs() < 1e-9);
    let measure = sketch.solve().measures[&2];
    assert!((measure - 5.0).abs() < 1e-9);
    assert!(sketch.to_ron().contains(&format!("value: {measure:?}, reference: true")));
}

/// They are one circle but for the rounding of a file.
#[test]
fn circles_that_coincide_are_tangent_whatever_their_rounding() {
    for (offset, excess) in [(6e-12, 1e-12), (0.0, 3e-12), (2e-10, 5e-11), (0.0, 0.0), (6e-12, 0.0)] {
        let mut draft = Draft::default();
        draft.circle("a", [0.0, 0.0], 54.0).circle("b", [0.0, offset], 54.0 + excess);
        let drawn = draft.state("Tangent('a', 'b'), EqualRadius('a', 'b')").sketch();
        assert_eq!(solved(drawn.clone()).to_ron(), drawn.to_ron());
    }
}

/// Equal chamfers on opposite corners of a frame, with a diagonal from one to the other that sets their size.
#[test]
fn equal_edges_shrink_through_nothing_and_come_out_reversed() {
    for width in [38.0, 35.0, 30.0, 21.0] {
        let mut draft = Draft::default();
        // As in a saved file, one corner is off by its rounding, which a very short edge magnifies.
        draft.point("A", [0.0, 0.0]).point("B", [45.0, 0.0]).point("C", [45.0, 45.0]).point("D", [0.0, 45.0 - 1e-12]);
        draft.point("E", [3.0, 45.0]).point("F", [0.0, 42.0]).point("G", [45.0, 3.0]).point("H", [42.0, 0.0]);
        draft.segment("A", "B").segment("B", "C").segment("C", "D").segment("D", "A");
        draft.segment("D", "E").segment("E", "F").segment("F", "D").segment("B", "G").segment("G", "H");
        draft.state("Fixed('A'), Horizontal('AB'), Vertical('BC'), Horizontal('CD'), Vertical('DA')");
        draft.state("On('E', 'CD'), On('F', 'DA'), On('G', 'BC'), On('H', 'AB')");
        for edge in ["('D', 'F')", "('B', 'G')", "('B', 'H')"] {
            draft.state(&format!("EqualLength(('D', 'E'), {edge})"));
        }
        let sketch = solved(draft.bar("A", "D").bar("E", "G").length("A", "B", width).sketch());
        // (width - size)² + (45 - size)² = 2 · 42².
        let size = (width + 45.0) / 2.0 - (42.0 * 42.0 - (45.0 - width).powi(2) / 4.0).sqrt();
        assert!(size < 0.0 && apart(place(&sketch, "E"), [size, 45.0]) < 1e-7, "{width}");
        assert!(apart(place(&sketch, "F"), [0.0, 45.0 - size]) < 1e-7, "{width}");
        assert!(apart(place(&sketch, "H"), [width - size, 0.0]) < 1e-7, "{width}");
    }
}

/// A crank of 3 and a frame of 10 put the crank's end 13 from the rocker's pivot, which the links just cannot span.
#[test]
fn a_crank_does_not_jump_a_narrow_gap_between_two_dead_points() {
    for (lack, start) in [1e-2, 1e-4, 1e-6, 1e-8].into_iter().flat_map(|lack| [100, 131, 170].map(|at| (lack, at))) {
        let (sine, cosine) = f64::from(start).to_radians().sin_cos();
        let (end, link) = ([3.0 * cosine, 3.0 * sine], (13.0 - lack) / 2.0_f64);
        let span = apart(end, [10.0, 0.0]);
        let rise = (link * link / (span * span) - 0.25).sqrt();
        let elbow = [(end[0] + 10.0) / 2.0 + rise * end[1], end[1] / 2.0 + rise * (10.0 - end[0])];
        let mut draft = Draft::default();
        draft.point("A", [0.0, 0.0]).point("B", end).point("C", elbow).point("D", [10.0, 0.0]);
        draft.state("Fixed('A'), Fixed('D')").bar("A", "B").bar("B", "C").bar("C", "D");
        // A length drives the crank past the gap, since an angle would take the long way round.
        draft.point("E", [0.0, 20.0]).state("Fixed('E')").length("E", "B", apart([0.0, 20.0], [-2.4, -1.8]));
        let conflicts = draft.sketch().solve().conflicts;
        let turn = ((109.0 - 4.0 * link * link) / 60.0).acos();
        let limit = apart([0.0, 20.0], [3.0 * turn.cos(), 3.0 * turn.sin()]);
        assert!((conflicts[0].misses[0].fits.unwrap() - limit).abs() < 2e-4, "{lack} from {start}");
    }
}

/// Pushing Q back along the row would close the arc, unless the bars buckle or Q steps aside.
#[test]
fn a_loose_row_that_is_drawn_in_line_gives_way_before_an_arc_closes() {
    let points = r#"Point(name: "A", at: [0, 0]), Point(name: "B", at: [10, 0]), Point(name: "C", at: [20, 0]),
                    Point(name: "Q", at: [28, 0]), Arc(name: "notch", center: [24, 0], from: "C", to: "Q")"#;
    let bars = r#"Fixed("A"), Distance(between: ("A", "B")), Distance(between: ("B", "C"))"#;
    for reach in [19.0, 15.0, 4.0] {
        let stated = format!(r#"{bars}, Distance(between: ("A", "Q"), along: X, value: {reach:?})"#);
        let sketch = solved(written(2, points, &stated));
        // In the nearest solution, only Q has moved.
        assert!(apart(place(&sketch, "Q"), [reach, 0.0]) < 1e-4 && apart(place(&sketch, "C"), [20.0, 0.0]) < 1e-4);
        assert!((place(&sketch, "Q")[0] - reach).abs() < 1e-7);
    }
}

/// A flat triangle must be disturbed before it can open, and other names disturb it in other ways.
#[test]
fn a_line_through_one_point_does_not_hold_up_a_loose_edit() {
    for round in 0..60 {
        let names = ["A", "B", "C"].map(|name| format!("{name}{round}"));
        let ([a, b, c], places) = (&names, [[0.0, 0.0], [15.0, 0.0], [65.0, 0.0]]);
        let mut draft = Draft::default();
        draft.point(a, places[0]).point(b, places[1]).point(c, places[2]);
        draft.objects += &format!("Line(name: \"l\", through: {:?}, direction: [1, 0]),", places[round % 3]);
        draft.state(&format!("On('{}', 'l')", names[round % 3])).bar(a, b).bar(b, c).length(a, c, 60.0);
        let sketch = solved(draft.sketch());
        assert!((apart(place(&sketch, a), place(&sketch, c)) - 60.0).abs() < 1e-6, "{round}");
    }
}

#[test]
fn a_flat_triangle_opens_to_the_same_side_in_any_order_and_turned_any_way() {
    let mut rng = fastrand::Rng::with_seed(1);
    let side = |_| {
        let turn = 6.0 * rng.f64();
        let mut points = [("A", 0.0), ("B", 15.0), ("C", 65.0)];
        rng.shuffle(&mut points);
        let mut draft = Draft::default();
        for (name, x) in points {
            draft.point(name, [x * turn.cos(), x * turn.sin()]);
        }
        draft.bar("A", "B").bar("B", "C").length("A", "C", 60.0);
        rng.shuffle(&mut draft.constraints);
        let sketch = solved(draft.sketch());
        let [a, b, c] = ["A", "B", "C"].map(|name| place(&sketch, name));
        (b[0] - a[0]) * (c[1] - a[1]) > (b[1] - a[1]) * (c[0] - a[0])
    };
    let sides: Vec<bool> = (0..30).map(side).collect();
    assert!(sides.iter().all(|&side| side == sides[0]), "{sides:?}");
}

/// A is as far from the origin as C is from its pin, which C passes on the way.
#[test]
fn short_equal_edges_reverse_together_in_steps_of_any_size() {
    for step in [3.0, 1.0, 0.3, 0.09, 0.007] {
        let mut draft = Draft::default();
        draft.point("O", [0.0, 0.0]).point("A", [2.5, 0.0]).point("pin", [0.0, 27.5]).point("C", [0.0, 30.0]);
        draft.point("far", [77.0, 0.0]).length("O", "far", 77.0).length("O", "C", 30.0);
        draft.state("Fixed('O'), Fixed('pin'), SameY('O', 'far'), SameY('O', 'A'), SameX('O', 'C')");
        let mut sketch = draft.state("EqualLength(('O', 'A'), ('pin', 'C'))").sketch();
        let (height, mut value) = (sketch.constraint_at(1).unwrap().id(), 30.0_f64);
        while value > 27.0 {
            value = (value - step).max(27.0);
            sketch.set_value(height, value).unwrap();
            sketch = solved(sketch);
        }
        assert!(apart(place(&sketch, "A"), [-0.5, 0.0]) < 1e-6, "{step}: {:?}", place(&sketch, "A"));
    }
}

/// A slider makes many small edits, and none knows which way the last one went.
#[test]
fn a_parallelogram_stays_one_when_small_edits_take_it_through_flat() {
    for (seed, _) in seeds(&[(1, 200)]) {
        let mut rng = fastrand::Rng::with_seed(seed);
        let (crank, tick) = (2.0 + 6.0 * rng.f64(), 10_f64.powf(1.0 - 2.0 * rng.f64()));
        let start = 180.0 - tick * (2.1 + 0.8 * rng.f64());
        let [x, y] = [crank * start.to_radians().cos(), crank * start.to_radians().sin()];
        let mut draft = Draft::default();
        draft.point("A", [0.0, 0.0]).point("B", [10.0, 0.0]).point("C", [x, y]).point("D", [x + 10.0, y]);
        draft.segment("A", "B").segment("A", "C").state("Angle(between: ('AB', 'AC'))");
        match seed % 4 {
            0 => draft.state("Fixed('A'), Fixed('B')"),
            1 => draft.state("Fixed('A')").bar("A", "B"),
            2 => draft.bar("A", "B"),
            _ => draft.point("E", [4.0, 9.0]).bar("A", "B").bar("D", "E"),
        };
        let mut sketch = draft.bar("A", "C").bar("C", "D").bar("B", "D").sketch();
        let angle = sketch.constraint_at(4).unwrap().id();
        for degrees in (1..6).map(|ticks| start + tick * f64::from(ticks)) {
            sketch.set_value(angle, degrees).unwrap();
            sketch = solved(sketch);
            let [a, b, c, d] = CORNERS.map(|name| place(&sketch, name));
            let skew = apart(d, [0, 1].map(|axis| b[axis] + c[axis] - a[axis]));
            assert!(skew < 1e-6, "seed {seed}, at {degrees}");
        }
    }
}

#[test]
fn any_angle_can_be_given_to_planes_and_lines_that_share_an_anchor() {
    let hinge = (r#"Line(name: "l", through: AT, direction: [1, 0, 0]),"#, r#"On("l", "a"), On("l", "b"),"#);
    let kinds = [("Plane", "normal", ("", "")), ("Plane", "normal", hinge), ("Line", "direction", ("", ""))];
    for (kind, axis, (line, on_line)) in kinds {
        for (at, from) in [("[0, 0, 0]", 90.0_f64), ("[0, 0, 0]", 45.0), ("[10, 20, 5]", 90.0)] {
            for to in [10.0, 30.0, 60.0, 120.0, 170.0] {
                let (y, z) = from.to_radians().sin_cos();
                let text = format!(
                    r#"Sketch(version: 2, dimension: 3,
                    objects: [{line} {kind}(name: "a", through: AT, {axis}: [0, 0, 1]), {kind}(name: "b", through: AT, {axis}: [0, {y}, {z}])],
                    constraints: [{on_line} Angle(between: ("a", "b"), degrees: {to})])"#
                );
                let report = gusset::analyze(&Sketch::from_ron(&text.replace("AT", at)).unwrap());
                assert!(report.dimensions.conflicting.is_empty(), "{kind} {on_line} at {at}, from {from} to {to}");
            }
        }
    }
}
