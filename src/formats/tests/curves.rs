//! Ellipses, splines and patterns in files.

use super::{VERSION_3_CURVES, read};
use crate::formats::{Format, dxf};
use crate::model::sketch::Sketch;
use crate::numeric::Vec3;
use crate::testing::WATCH;

#[test]
fn a_count_that_is_changed_in_the_text_adds_and_removes_copies() {
    let frozen = Sketch::from_ron(VERSION_3_CURVES).unwrap();
    for (count, more) in [(2, -1), (7, 4)] {
        let sketch = Sketch::from_ron(&VERSION_3_CURVES.replace("\"n\": 3.0", &format!("\"n\": {count}"))).unwrap();
        assert_eq!(sketch.objects.len() as isize - frozen.objects.len() as isize, more);
        let analysis = crate::Analysis::new(sketch);
        let last = *analysis.sketch().patterns[0].copies.last().unwrap()[0].as_ref().unwrap();
        assert!((analysis.sketch().anchor(last) - Vec3::new(30.0, 0.0, 0.0)).length() < 1e-9);
        assert_eq!((analysis.report().witness.freedoms, analysis.report().witness.redundancy), (2, 0));
    }
}

#[test]
fn a_fault_in_a_curve_or_a_pattern_is_named_with_its_line() {
    for (good, bad, cause) in [
        ("axes: (\"A\", \"B\")", "axes: (\"A\", \"hole\")", "\"hole\" is not a point"),
        ("axes: (\"A\", \"B\")", "axes: (\"A\", \"O\")", "three different points"),
        ("degree: 2", "degree: 3", "at least 4 poles"),
        ("0.7071067811865476", "-1.0", "weight"),
        ("degree: 2", "degree: 2, knots: [0, 0, 0, 1, 0.5, 1]", "knots"),
        ("\"R\", \"S\"]", "\"R\"]", "at least 4 points, not 3"),
        ("count: 2.0", "count: 1e9", "2 to 1000"),
        ("count: 2.0", "count: \"m\"", "m"),
        ("about: \"O\"", "about: \"nowhere\"", "nowhere"),
        ("step: (\"T\", \"U\"), count", "step: (\"T\", \"T\"), count", "its step two of those"),
    ] {
        let line = 1 + VERSION_3_CURVES.lines().position(|line| line.contains(good)).expect(good);
        let error = read(Format::Native, VERSION_3_CURVES.replace(good, bad)).expect_err(bad).to_string();
        assert!(error.contains(cause) && error.starts_with(&format!("{line}:")), "{bad}: {error}");
    }
}

#[test]
fn a_pattern_of_a_segment_needs_its_ends() {
    let text = r#"Sketch(version: 3, dimension: 2, constraints: [], objects: [
        Point(name: "O", at: [0, 0]), Point(name: "A", at: [5, 0]), Segment(name: "spoke", from: "O", to: "A"),
    ], patterns: [Circular(of: ["A", "spoke"], about: "O", count: 3)])"#;
    assert_eq!(Sketch::from_ron(text).unwrap().curves_with_ends().count(), 3);
    let error = Sketch::from_ron(&text.replace("[\"A\", ", "[")).unwrap_err().to_string();
    assert!(error.contains("must repeat its end \"A\" too"), "{error}");
}

#[test]
fn the_dxf_follows_each_curve_within_the_tolerance_that_it_states() {
    let (text, notices) = dxf::write(&Sketch::from_ron(VERSION_3_CURVES).unwrap(), &WATCH);
    let text = String::from_utf8(text).unwrap();
    assert!(notices.iter().any(|notice| notice.contains("within 5e-4 mm of it (2 times)")), "{notices:?}");
    let vertices = |polyline: &str| -> Vec<Vec3> {
        let number = |vertex: &str, code| vertex.split(code).nth(1).unwrap().lines().next().unwrap().parse().unwrap();
        let place = |vertex| Vec3::new(number(vertex, "\n10\n"), number(vertex, "\n20\n"), 0.0);
        polyline.split("SEQEND").next().unwrap().split("VERTEX").skip(1).map(place).collect()
    };
    // The spline is a quarter of a circle.
    let half_axes = [[10.0, 5.0], [20.0, 20.0]];
    let polylines = Vec::from_iter(text.split("POLYLINE").skip(1).map(vertices));
    assert_eq!(polylines.len(), half_axes.len());
    for (polyline, [a, b]) in polylines.into_iter().zip(half_axes) {
        let miss = |at: Vec3| ((at.x / a).hypot(at.y / b) - 1.0).abs() * b;
        assert!(polyline.len() > 50 && polyline.iter().all(|&vertex| miss(vertex) < 1e-9));
        assert!(polyline.array_windows().all(|&[from, to]| miss((from + to) / 2.0) < 5e-4));
    }
}
