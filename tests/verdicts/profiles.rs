//! Segments, arcs and free radii in solves, conflicts and plans.

use crate::{place, solved, written};
use gusset::{Analysis, Sharing, Sketch, Status, analyze};

const CORNER: &str = r#"Point(name: "A", at: [0, 0]), Point(name: "B", at: [4, 0]), Point(name: "C", at: [2, 2]),
    Segment(name: "base", from: "A", to: "B"), Segment(name: "arm", from: "A", to: "C")"#;

#[test]
fn an_angle_is_between_the_directions_of_segments_from_end_to_end() {
    for degrees in [30.0, 135.0, 180.0, 225.0, 330.0_f64] {
        let angle = format!(r#"Fixed("A"), Fixed("B"), Angle(between: ("base", "arm"), degrees: {degrees})"#);
        let [x, y] = place(&solved(written(2, CORNER, &angle)), "C");
        assert!((y.atan2(x).to_degrees().rem_euclid(360.0) - degrees).abs() < 1e-6, "{degrees}: {x}, {y}");
    }
}

#[test]
fn a_drag_does_not_turn_an_angled_segment_round() -> Result<(), gusset::Error> {
    let mut sketch = written(2, CORNER, r#"Fixed("A"), Fixed("B"), Angle(between: ("base", "arm"), degrees: 45)"#);
    let tip = sketch.point("C")?;
    let mut drag = sketch.drag([tip])?;
    for step in 1..=8 {
        drag.pull([-0.5 * f64::from(step); 2])?;
    }
    assert!(place(&sketch, "C")[0] > 0.0);
    assert_eq!(analyze(&sketch).dimensions.status, Status::Satisfied);
    Ok(())
}

#[test]
fn a_conflict_through_an_arcs_ends_names_only_what_is_stated() {
    let objects = r#"Point(name: "A", at: [3, 0]), Point(name: "B", at: [0, 3]),
        Arc(name: "bow", center: [0, 0], from: "A", to: "B")"#;
    let constraints = r#"Radius(of: "bow", value: 3), Distance(between: ("A", "bow"), value: 4)"#;
    let report = analyze(&written(2, objects, constraints));
    assert_eq!((report.witness.dependent, report.dimensions.conflicting), (vec![0, 1], vec![0, 1]));
}

fn bracket() -> Sketch {
    Sketch::from_ron(include_str!("../../assets/lessons/bracket.ron")).unwrap()
}

#[test]
fn a_part_with_arcs_is_planned_whole_and_each_merge_adds_something() {
    let analysis = Analysis::new(bracket());
    for sharing in [Sharing::Shared, Sharing::Disjoint] {
        let plan = analysis.plan(sharing);
        let clusters = plan.clusters();
        for cluster in &clusters {
            assert!(cluster.children().all(|child| clusters[child].objects != cluster.objects), "{cluster:?}");
        }
        assert!(plan.is_rigid());
    }
}

#[test]
fn two_points_of_a_line_that_are_roughly_in_one_place_may_meet() {
    let objects = r#"Point(name: "A", at: [0, 0]), Point(name: "B", at: [40, 0]), Point(name: "C", at: [40, 30]),
        Point(name: "foot", at: [39.9, 0.1]),
        Segment(name: "base", from: "A", to: "B"), Segment(name: "post", from: "foot", to: "C")"#;
    let constraints = r#"Fixed("A"), Fixed("B"), Fixed("C"), On("foot", "base"), Vertical("post")"#;
    assert!(crate::apart(place(&solved(written(2, objects, constraints)), "foot"), [40.0, 0.0]) < 1e-6);
}
