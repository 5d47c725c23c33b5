//! Loads, stiffnesses and tolerances, through the library and in files.

use gusset::{Analysis, Constraint, ExportOptions, Format, Sketch};

const ARCH: &str = r#"Sketch(
    version: 3,
    dimension: 2,
    objects: [
        Point(name: "A", at: [-4, 0]), Point(name: "B", at: [0, 3]), Point(name: "C", at: [4, 0]),
        Line(name: "l", through: [0, 9], direction: [1, 0]),
    ],
    constraints: [
        Distance(between: ("A", "B"), stiffness: 200, tolerance: 0.25),
        Distance(between: ("B", "C")),
        Fixed("A"), Fixed("C"),
        Distance(between: ("B", "l")),
    ],
    loads: [Load(at: "B", force: [0, -6])],
)"#;

fn arch() -> Sketch {
    Sketch::from_ron(ARCH).unwrap()
}

#[test]
fn a_fault_is_named_with_its_line() {
    for (old, new, line, cause) in [
        (r#"Load(at: "B""#, r#"Load(at: "Z""#, 14, r#""Z""#),
        (r#"Load(at: "B""#, r#"Load(at: "l""#, 14, "only a point or a centre"),
        ("[0, -6]", "[0, -6, 1]", 14, "force"),
        ("[0, -6]", "[0, NaN]", 14, "force"),
        ("stiffness: 200", "stiffness: 0", 9, "must be above zero"),
        ("stiffness: 200", "stiffness: inf", 9, "stiffness"),
        ("tolerance: 0.25", "tolerance: -0.25", 9, "cannot be negative"),
        (r#"("B", "l")"#, r#"("B", "l"), stiffness: 1"#, 12, "unyielding"),
    ] {
        let error = Sketch::from_ron(&ARCH.replace(old, new)).unwrap_err().to_string();
        assert!(error.contains(&format!("{line}:")) && error.contains(cause), "{new}: {error}");
    }
}

#[test]
fn they_are_saved_and_go_with_their_point_and_change_no_verdict() {
    let mut sketch = arch();
    let (top, bar) = (sketch.point("B").unwrap(), sketch.constraint_at(0).unwrap().id());
    let saved = Sketch::from_ron(&sketch.to_ron()).unwrap();
    let kept = saved.constraint_at(0).unwrap();
    assert_eq!((kept.stiffness(), kept.tolerance(), saved.loads().len()), (Some(200.0), Some(0.25), 1));
    assert!(sketch.set_stiffness(bar, Some(-1.0)).is_err() && sketch.set_tolerance(bar, f64::NAN).is_err());
    assert!(sketch.set_load(top, [1.0]).is_err() && sketch.to_ron() == saved.to_ron());

    sketch.set_load(top, [0.0, 0.0]).unwrap();
    sketch.set_stiffness(bar, None).unwrap();
    sketch.set_tolerance(bar, 0.0).unwrap();
    assert!(["loads", "stiffness", "tolerance"].iter().all(|word| !sketch.to_ron().contains(word)));
    let [bare, loaded] = [&sketch, &saved].map(|one| serde_json::to_value(gusset::analyze(one)).unwrap());
    assert_eq!(bare, loaded);
    let mut sketch = arch();
    sketch.remove_object(sketch.point("B").unwrap()).unwrap();
    assert_eq!(sketch.loads().len(), 0);
}

#[test]
fn one_analysis_serves_other_loads_but_not_other_constraints() {
    let analysis = Analysis::new(arch());
    let mut sketch = analysis.sketch().clone();
    let [left, top] = ["A", "B"].map(|name| sketch.point(name).unwrap());
    sketch.set_load(top, [8.0, 0.0]).unwrap();
    let tensions = Vec::from_iter(analysis.forces_at(&sketch).unwrap().bars.iter().map(|bar| bar.tension));
    assert!((tensions[0] - 5.0).abs() < 1e-9 && (tensions[1] + 5.0).abs() < 1e-9);
    sketch.add_constraint(Constraint::distance(left, top)).unwrap();
    assert!(analysis.forces_at(&sketch).is_err());
}

#[test]
fn a_figure_has_the_forces_only_if_asked_and_a_table_needs_loads_that_are_carried() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("out");
    let mut sketch = arch();
    for shows_forces in [true, false] {
        let mut options = ExportOptions::default();
        options.shows_forces = shows_forces;
        gusset::export_with(&sketch, &path, Format::Svg, options).unwrap();
        assert_eq!(std::fs::read_to_string(&path).unwrap().contains("−5"), shows_forces);
    }
    sketch.remove_constraint(sketch.constraint_at(1).unwrap().id()).unwrap();
    assert!(gusset::export_as(&sketch, &path, Format::Forces).unwrap_err().to_string().contains("cannot carry"));
}
