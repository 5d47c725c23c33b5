//! Motors, their ranges, and the paths of points.

use crate::frame::{Drawn, Frame, case, open, seeds};
use crate::linkages::{CRANK_ROCKER, four_bar};
use gusset::{Analysis, Driver, Format, Motion, Sketch};

/// With the angle from its base to its first bar as the motor.
fn cranked(mut frame: Frame, drawn: Drawn) -> Sketch {
    let [base, crank] = [3, 1].map(|end| frame.line(&[0, end], frame.points[end] - frame.points[0]));
    frame.state(format!("Angle(between: ({base}, {crank}))"));
    let mut sketch = frame.sketch(drawn);
    let angle =
        sketch.constraints().find(|constraint| constraint.kind() == gusset::ConstraintKind::Angle).unwrap().id();
    sketch.set_driver(Some(Driver::Dimension(angle))).unwrap();
    sketch
}

fn motion(sketch: &Sketch) -> Motion {
    Analysis::new(sketch.clone()).motion()
}

fn path(sketch: &Sketch, motion: &Motion, name: &str) -> Vec<[f64; 3]> {
    motion.path(sketch.point(name).unwrap()).unwrap()
}

/// A drawing that meets its constraints is left as it is by solving.
fn assert_every_frame_is_met(motion: &Motion, what: &str) {
    assert!(motion.sketches().len() > 20, "{what}");
    for (index, frame) in motion.sketches().enumerate() {
        for (value, measured) in
            frame.constraints().filter_map(|constraint| constraint.value().zip(constraint.measured()))
        {
            let miss = (value - measured).abs();
            assert!(
                miss.min((miss - 360.0).abs()) < 1e-7 * frame.extent().max(value.abs()),
                "{what}, frame {index}: {value}, {measured}"
            );
        }
        let mut solved = frame.clone();
        assert!(solved.solve().conflicts.is_empty(), "{what}, frame {index}");
        assert!(frame.names().all(|name| frame.position(name) == solved.position(name)), "{what}, frame {index}");
    }
}

#[test]
fn every_frame_of_a_motion_meets_the_constraints() {
    for name in ["slider-crank", "peaucellier", "jansen", "coupled-wheels", "dixon", "bricard", "sarrus", "four-bar"] {
        assert_every_frame_is_met(&motion(&open(&format!("assets/lessons/{name}"))), name);
    }
    assert_every_frame_is_met(&motion(&case("change-point")), "change point");
    assert_every_frame_is_met(&motion(&cranked(four_bar(0, CRANK_ROCKER), Drawn::Elsewhere)), "crank");
    assert_eq!(motion(&case("jessen")).sketches().len(), 0);
}

#[test]
fn peaucelliers_path_is_straight_until_a_bar_changes() {
    let mut sketch = open("assets/lessons/peaucellier");
    let spread = |sketch: &Sketch, axis: usize| {
        let places = path(sketch, &motion(sketch), "D");
        places.iter().map(|place| (place[axis] - places[0][axis]).abs()).fold(0.0, f64::max)
    };
    assert!(spread(&sketch, 0) < 1e-9 * spread(&sketch, 1) && spread(&sketch, 1) > 140.0);
    sketch.set_value(sketch.constraint_at(2).unwrap().id(), 22.0).unwrap();
    assert!(spread(&sketch, 0) > 1.0);
}

/// A crank stops where the coupler and the rocker are in line, which the law of cosines places.
#[test]
fn the_range_of_any_four_bar_is_that_of_the_law_of_cosines_on_one_branch() {
    let mut cranks = 0;
    for seed in seeds(60) {
        let mut rng = fastrand::Rng::with_seed(seed);
        let mut place = |size: f64| [size * (2.0 * rng.f64() - 1.0), size * (0.1 + rng.f64())];
        let frame = four_bar(seed, [[0.0, 0.0], place(2.5), place(6.0), [5.0, 0.0]]);
        let [crank, coupler, rocker] = [0, 1, 2].map(|bar| (frame.points[bar] - frame.points[bar + 1]).norm());
        let stop = |span: f64| ((crank * crank + 25.0 - span * span) / (10.0 * crank)).acos().to_degrees();
        let expected = match [stop(coupler - rocker), stop(coupler + rocker)]
            .map(|angle| Some(angle).filter(|angle| angle.is_finite()))
        {
            [None, None] => [0.0, 360.0],
            [Some(near), None] => [near, 360.0 - near],
            [None, Some(far)] => [-far, far],
            [Some(near), Some(far)] => [near, far],
        };
        let sketch = cranked(frame, if seed % 2 == 0 { Drawn::AsBuilt } else { Drawn::Elsewhere });
        let motion = motion(&sketch);
        let range = motion.range().unwrap();
        assert!((0..2).all(|end| (range[end] - expected[end]).abs() < 1e-5), "seed {seed}: {range:?}, {expected:?}");
        let goes_round = expected == [0.0, 360.0];
        assert_eq!((motion.is_closed(), motion.dead_points().len()), (goes_round, if goes_round { 0 } else { 2 }));
        let [tips, knees, feet] = ["1", "2", "3"].map(|name| path(&sketch, &motion, name));
        let sine = |frame: usize| {
            let [a, b] = [tips[frame], feet[frame]].map(|end| [end[0] - knees[frame][0], end[1] - knees[frame][1]]);
            (a[0] * b[1] - a[1] * b[0]) / (a[0].hypot(a[1]) * b[0].hypot(b[1]))
        };
        assert!((0..tips.len()).all(|frame| sine(frame) * sine(tips.len() / 2).signum() > -1e-4), "seed {seed}");
        cranks += usize::from(goes_round);
    }
    assert!(cranks > 10, "{cranks}");
}

#[test]
fn a_parallelogram_stays_one_through_its_change_points_and_a_flawed_one_stops_short() {
    let sketch = cranked(four_bar(0, [[0.0, 0.0], [1.0, 2.0], [6.0, 2.0], [5.0, 0.0]]), Drawn::AsBuilt);
    let round = motion(&sketch);
    assert_eq!((round.range(), round.is_closed()), (Some([0.0, 360.0]), true));
    let [tips, knees] = ["1", "2"].map(|name| path(&sketch, &round, name));
    assert!(tips.iter().zip(knees).all(|(tip, knee)| (knee[0] - tip[0] - 5.0).hypot(knee[1] - tip[1]) < 1e-5));

    let flawed = cranked(four_bar(0, [[0.0, 0.0], [1.0, 2.0], [6.0, 1.99999], [5.0, 0.0]]), Drawn::AsBuilt);
    assert_eq!(motion(&flawed).dead_points().len(), 2);
}

#[test]
fn a_linkage_with_no_pins_turns_on_its_base() {
    let mut frame = four_bar(0, CRANK_ROCKER);
    frame.unpin();
    frame.chain(&[3, 0]);
    let sketch = cranked(frame, Drawn::AsBuilt);
    let motion = motion(&sketch);
    assert!(
        motion.is_closed() && path(&sketch, &motion, "3").iter().all(|place| (place[0] - 5.8).hypot(place[1]) < 1e-8)
    );
}

#[test]
fn a_piston_drives_between_its_dead_points_and_sets_out_from_either() {
    let mut sketch = open("assets/lessons/slider-crank");
    let stroke = sketch.constraints().last().unwrap().id();
    let by_crank = motion(&sketch);
    for (degrees, read) in by_crank.values().iter().zip(by_crank.readings(stroke).unwrap()) {
        let (sine, cosine) = degrees.to_radians().sin_cos();
        assert!((20.0 * cosine + (3600.0 - 400.0 * sine * sine).sqrt() - read).abs() < 1e-8, "{degrees}");
    }
    sketch.set_driver(Some(Driver::Dimension(stroke))).unwrap();
    let frames: Vec<Sketch> = motion(&sketch).sketches().collect();
    let mut in_line = by_crank.sketches().next().unwrap();
    in_line.set_driver(Some(Driver::Dimension(stroke))).unwrap();
    for start in [&sketch, &frames[0], &frames[frames.len() - 1], &in_line] {
        let ends = motion(start).dead_points();
        assert!((ends[0] - 40.0).abs() < 1e-6 && (ends[1] - 80.0).abs() < 1e-6, "{ends:?}");
    }
}

#[test]
fn a_parameter_drives_every_dimension_that_follows_it() {
    let mut sketch = Sketch::from_ron(
        r#"Sketch(version: 2, dimension: 2, parameters: {"t": 30, "back": "-2 * t"}, drive: "t", traces: ["C"],
            objects: [Point(name: "A", at: [0, 0]), Point(name: "B", at: [2.6, 1.5]), Point(name: "C", at: [3.5, 1]),
                Line(name: "x", through: [0, 0], direction: [1, 0]),
                Segment(name: "arm", from: "A", to: "B"), Segment(name: "hand", from: "B", to: "C")],
            constraints: [Fixed("A"), Fixed("x"), Distance(between: ("A", "B"), value: 3), Distance(between: ("B", "C"), value: 1),
                Angle(between: ("x", "arm"), degrees: "t"), Angle(between: ("arm", "hand"), degrees: "back")])"#,
    )
    .unwrap();
    let ellipse = motion(&sketch);
    assert!(ellipse.is_closed());
    assert!(
        path(&sketch, &ellipse, "C").iter().all(|place| ((place[0] / 4.0).hypot(place[1] / 2.0) - 1.0).abs() < 1e-9)
    );
    assert_eq!(Sketch::from_ron(&sketch.to_ron()).unwrap(), sketch);

    assert!(sketch.set_driver(Some(Driver::Parameter("tt".into()))).unwrap_err().to_string().contains("did you mean"));
    assert!(sketch.set_driver(Some(Driver::Dimension(sketch.constraint_at(0).unwrap().id()))).is_err());
    assert!(sketch.set_traced(sketch.line("x").unwrap(), true).is_err());
    sketch.set_driver(Some(Driver::Dimension(sketch.constraint_at(3).unwrap().id()))).unwrap();
    sketch.remove_object(sketch.point("C").unwrap()).unwrap();
    assert_eq!((sketch.driver(), sketch.traces().len()), (None, 0));
}

#[test]
fn a_file_that_drives_or_traces_what_it_cannot_is_refused_at_that_place() {
    for (field, cause) in [
        ("drive: 5", "2:8: there is no constraint 5"),
        ("drive: 0.5", "2:8: there is no constraint 0.5"),
        ("drive: -1", "2:8: there is no constraint -1"),
        ("drive: 0", "2:8: \"l fixed\" has no value"),
        ("drive: \"t\"", "2:8: no parameter is named \"t\""),
        ("traces: [\"Q\"]", "2:10: no object is named \"Q\""),
        ("traces: [\"l\"]", "2:10: only a point or a centre"),
    ] {
        let rest = r#"objects: [Line(name: "l", through: [0, 0], direction: [1, 0])], constraints: [Fixed("l")]"#;
        let error = Sketch::from_ron(&format!("Sketch(version: 2, dimension: 2,\n{field}, {rest})")).unwrap_err();
        assert!(error.to_string().starts_with(cause), "{error}");
    }
}

#[test]
fn traces_are_exported_as_a_table_a_figure_and_a_drawing() {
    let mut sketch = open("assets/lessons/slider-crank");
    sketch.rename(sketch.point("B").unwrap(), "=1,\"B\"").unwrap();
    let frames = motion(&sketch).values().len();
    let folder = tempfile::tempdir().unwrap();
    let written = |format: Format| {
        gusset::export_as(&sketch, folder.path().join("out"), format).unwrap();
        std::fs::read_to_string(folder.path().join("out")).unwrap()
    };
    let table = written(Format::Traces);
    let mut reader = csv::Reader::from_reader(table.as_bytes());
    let headings = Vec::from_iter(reader.headers().unwrap().iter().map(String::from));
    assert_eq!(headings[..5], ["angle level–crank", "x(=1,\"B\")", "y(=1,\"B\")", "distance A–C", "speed(=1,\"B\")"]);
    assert_eq!(headings[7..], ["speed", "acceleration", "advantage"].map(|noun| format!("{noun}(distance A–C)")));
    let rows: Vec<[Option<f64>; 10]> = reader.deserialize().map(Result::unwrap).collect();
    assert_eq!(rows.len(), frames);
    for row in rows {
        let [degrees, _, height, _, speed, acceleration, _, piston] =
            std::array::from_fn(|column| row[column].unwrap());
        let (sine, cosine) = degrees.to_radians().sin_cos();
        assert!(
            (20.0 * sine - height).abs() < 1e-7 && (speed - 20.0).abs() < 1e-6 && (acceleration - 20.0).abs() < 1e-4
        );
        assert!((piston + 20.0 * sine * (1.0 + cosine / (9.0 - sine * sine).sqrt())).abs() < 1e-6);
        assert_eq!(row[9].is_some(), piston != 0.0);
    }
    assert_eq!(written(Format::Dxf).matches("VERTEX\n8\nTRACES").count(), frames);
    assert_eq!(written(Format::Dxf).matches("LINE\n8\nBARS").count(), 2);
    assert!(
        written(Format::Svg).lines().any(|mark| mark.starts_with("<polyline") && mark.matches(',').count() == frames)
    );
}
