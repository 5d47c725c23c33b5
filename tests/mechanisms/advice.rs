//! Completion and forecasts at the drawing's own values.

use crate::frame::{Drawn, Frame, Place, case, seeds};
use crate::linkages::grid;
use gusset::{Analysis, Constraint, Dimension, Effect, Sketch, Verdict, analyze};

fn completed(sketch: &mut Sketch) -> Vec<String> {
    let added = sketch.complete();
    let report = analyze(sketch);
    let position = report.position.unwrap();
    assert_eq!((position.flexes, position.nearly_special), (0, None), "{}", sketch.to_ron());
    added.into_iter().map(|id| sketch.get_constraint(id).unwrap().to_string()).collect()
}

#[test]
fn a_truss_gets_its_diagonal_and_a_cube_one_in_each_face() {
    assert_eq!(completed(&mut case("open-truss")), ["distance C–H = 33.541"]);
    let added = completed(&mut case("open-cube"));
    assert!(added.len() == 6 && added.iter().all(|bar| bar.ends_with("56.569")), "{added:?}");
}

#[test]
fn a_rough_chord_is_not_braced_along_itself() {
    for seed in seeds(10) {
        let mut frame = Frame::new(Dimension::Two, seed);
        for x in 0..6 {
            let [low, high] =
                [0.0, 2.5].map(|y| Place::new(f64::from(x), y, 0.0) + frame.jitter(0.02)).map(|at| frame.point(at));
            frame.chain(&[low, high]);
            frame.bars.extend([low, high].into_iter().filter(|_| x > 0).map(|point| [point - 2, point]));
        }
        let mut sketch = frame.sketch(Drawn::AsBuilt);
        let added = sketch.complete();
        let lengths: Vec<f64> = added.iter().map(|&id| sketch.get_constraint(id).unwrap().value().unwrap()).collect();
        assert!(
            lengths.len() == 5 && lengths.iter().all(|length| (length - 2.69).abs() < 0.1),
            "seed {seed}: {lengths:?}"
        );
    }
}

#[test]
fn grids_of_few_and_of_many_flexes_get_only_diagonals() {
    for side in [4, 28] {
        let mut frame = grid(0, side);
        frame.unpin();
        let mut sketch = frame.sketch(Drawn::AsBuilt);
        let added = completed(&mut sketch);
        assert!(added.len() == 2 * side - 3 && added.iter().all(|bar| bar.ends_with("1.414")), "{added:?}");
        assert_eq!(analyze(&sketch).witness.verdict, Verdict::Well);
    }
}

#[test]
fn mechanisms_and_shaky_frames_are_stopped() {
    for name in ["coupled-wheels", "unequal-cranks", "dixon", "bricard", "jessen", "sarrus", "three-rollers", "taut"] {
        assert_eq!(completed(&mut case(name)).len(), 1, "{name}");
    }
}

#[test]
fn a_plate_gets_the_dimensions_of_its_drawing() {
    let plate = |constraints: &str| {
        let text = format!(
            r#"Sketch(version: 2, dimension: 2, objects: [
                Point(name: "A", at: [0, 0]), Point(name: "B", at: [80, 0]), Point(name: "C", at: [80, 50]), Point(name: "D", at: [0, 50]),
                Segment(name: "low", from: "A", to: "B"), Segment(name: "right", from: "B", to: "C"),
                Segment(name: "top", from: "C", to: "D"), Segment(name: "left", from: "D", to: "A"),
                Circle(name: "hole", center: [60, 15], radius: 4, free: true)], constraints: [{constraints}])"#
        );
        completed(&mut Sketch::from_ron(&text).unwrap()).join("; ")
    };
    let sizes = "diameter of hole = 8; distance A–B = 80; distance B–C = 50";
    let anchored = plate(r#"Fixed("A")"#);
    assert!(
        anchored.ends_with(&format!("{sizes}; distance A–hole along x = 60; distance A–hole along y = 15")),
        "{anchored}"
    );
    let floating = plate("");
    assert!(floating.ends_with(&format!("{sizes}; distance hole–low = 15; distance hole–right = 20")), "{floating}");
}

#[test]
fn a_forecast_heeds_the_position() {
    let effect = |name: &str, ends: [&str; 2]| {
        let sketch = case(name);
        let [a, b] = ends.map(|end| sketch.point(end).unwrap());
        Analysis::new(sketch).effect(&Constraint::distance(a, b)).unwrap()
    };
    assert_eq!(effect("open-truss", ["A", "C"]), Effect::Shaky);
    assert_eq!(effect("open-truss", ["C", "H"]), Effect::Removes(1));
    assert_eq!(effect("coupled-wheels", ["A", "b"]), Effect::Braces(1));
    assert_eq!(effect("coupled-wheels", ["A", "B"]), Effect::Redundant);
}
