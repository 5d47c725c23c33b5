//! What a FreeCAD sketch takes from the rest of its document, and what can be carried back to it.

use super::freecad::{arc, circle, document, line, opened, point, sketch, zipped};
use super::{counts, read};
use crate::engine::analysis::Analysis;
use crate::engine::analysis::repair::surplus;
use crate::formats::{Format, render};
use crate::model::sketch::{Constraint, Sketch};
use crate::numeric::Vec3;
use crate::testing::WATCH;
use std::f64::consts::{FRAC_PI_2, FRAC_PI_4};

fn axes_and(outside: &[String]) -> Vec<String> {
    [&[line([0.0; 2], [1.0, 0.0]), line([0.0; 2], [0.0, 1.0])], outside].concat()
}

#[test]
fn rebuilt_outside_geometry_counts_as_it_does_where_the_file_stores_it() {
    let outside =
        axes_and(&[line([10.0, 5.0], [30.0, 5.0]), circle([40.0, 20.0], 5.0), line([0.0, 10.0], [8.0, 16.0])]);
    let own = [
        line([10.0, 5.0], [10.0, 12.0]),
        line([14.0, 5.0], [20.0, 5.0]),
        circle([40.0, 20.0], 5.0),
        point([43.0, 24.0]),
        line([7.0, 9.0], [1.0, 17.0]),
        line([50.0, 0.0], [54.0, 3.0]),
        circle([16.0, 7.0], 2.0),
        line([0.0, 40.0], [20.0, 40.0]),
    ];
    let sets: [&[&str]; 13] = [
        &["1 0.1 -3.1", "2 1.1 -3.1", "7 -3.2 1.2 Value=-10"],
        &["8 -3.1 0.2 Value=7", "8 -3.1 0.1 Value=0", "8 0.0 Value=7"],
        &["13 1.1 -3.0", "13 1.2 -3.0", "6 1.0 Value=6"],
        &["14 -3.1 -3.2 1.2"],
        &["1 0.1 -3.1", "14 -3.1 -3.2 1.2", "13 1.1 -3.0"],
        &["1 2.3 -4.3", "12 2.0 -4.0", "13 3.1 -4.0"],
        &["12 2.0 -4.0", "11 2.0 Value=5"],
        &["12 7.0 -3.0"],
        &["14 4.1 4.2 -5.0", "4 5.0 -5.0"],
        &["10 0.0 -3.0", "6 0.2 -3.0 Value=7", "6 7.1 -3.0 Value=35"],
        &["4 1.0 -3.0", "13 0.1 -3.0", "5 6.0 -3.0"],
        &["9 -3.0 5.0 Value=0.643501108793"],
        &["13 -3.2 1.0", "2 1.0"],
    ];
    for constraints in sets {
        let [stored, rebuilt] = [&outside[..], &[]].map(|outside| opened(&own, outside, constraints));
        assert_eq!((counts(&rebuilt), rebuilt.is_whole), (counts(&stored), true), "{constraints:?}");
    }
    for unknown in ["13 3.1 -4.0", "6 0.2 -3.1 Value=7", "5 6.0 -3.0"] {
        assert!(!opened(&own, &[], &[unknown]).is_whole, "{unknown}");
    }
    let chord = opened(&own, &[], &["13 1.1 -3.0", "13 1.2 -3.0", "2 1.0"]);
    assert_eq!((counts(&chord).1, chord.is_whole), (0, false), "the edge could as well be a circle");
}

#[test]
fn a_defining_outside_edge_is_part_of_the_outline() {
    let defining = |edge: String| format!(r#"<GeoExtensions><GeoExtension Flags="1"/></GeoExtensions>{edge}"#);
    let outside = axes_and(&[
        defining(line([1.0, 0.0], [9.0, 0.0])),
        defining(arc([5.0, 0.0], 4.0, [0.0, FRAC_PI_2])),
        circle([3.0; 2], 1.0),
    ]);
    let opened = opened(&[line([1.0, 0.0], [5.0, 4.0])], &outside, &["1 0.1 -3.1", "1 0.2 -4.2"]);
    assert_eq!(counts(&opened), (0, 0));
    let dxf = String::from_utf8(render(Format::Dxf, &opened.sketch, Default::default(), &WATCH).unwrap().0).unwrap();
    assert_eq!(["LINE", "ARC", "CIRCLE"].map(|kind| dxf.matches(&format!("\n{kind}\n")).count()), [2, 1, 0]);
}

#[test]
fn a_distance_goes_by_its_sign_and_not_by_the_drawing() {
    let own = [line([0.0; 2], [5.0, 1.0])];
    let mut reversed = opened(&own, &[], &["1 0.1 -1.1", "7 0.0 Value=-5"]).sketch;
    assert!(reversed.solve().conflicts.is_empty() && (reversed.position("P2").unwrap()[0] + 5.0).abs() < 1e-9);
    assert!(!opened(&own, &[], &["7 0.0 Value=5", "7 0.0 Value=-5"]).sketch.solve().conflicts.is_empty());
}

#[test]
fn a_group_moves_turns_and_grows_with_its_line() {
    let own = [
        line([0.0; 2], [10.0, 0.0]),
        arc([4.0, 2.0], 1.0, [0.0, FRAC_PI_2]),
        circle([5.0, 0.0], 2.0),
        line([0.0; 2], [-3.0, 4.0]),
    ];
    let constraints = ["20 ElementIds=0 ElementPositions=0", "1 0.1 -1.1", "7 0.0 Value=10", "8 0.0 Value=0", "2 3.0"];
    let file = document(&[sketch("A", &own, &[], &constraints)])
        .replace("Ids=\"0", "Ids=\"0 1 2 3")
        .replace("Positions=\"0", "Positions=\"0 0 0 0");
    assert_eq!(counts(&read(Format::FreeCad, zipped(file.as_bytes())).unwrap()), (0, 0));
    let mut turned =
        read(Format::FreeCad, zipped(file.replace("Value=\"0\"", "Value=\"10\"").as_bytes())).unwrap().sketch;
    assert!(turned.solve().conflicts.is_empty());
    let arc = turned.shape(turned.find("Edge2").unwrap());
    assert!((arc.anchor() - Vec3::new(4.0, 2.0, 0.0).rotated(Vec3::Z, FRAC_PI_4) * 2_f64.sqrt()).length() < 1e-6);
    assert!((arc.radius() - 2_f64.sqrt()).abs() < 1e-6);
}

#[test]
fn a_knot_follows_the_poles_and_a_point_on_a_spline_slides() {
    let poles = [[0, 0], [4, 8], [8, 4], [12, 0], [16, 9]].map(|[x, y]| format!(r#"<Pole X="{x}" Y="{y}"/>"#)).concat();
    let own = [format!("<BSplineCurve>{poles}</BSplineCurve>"), point([8.0, 4.0])];
    assert_eq!(counts(&opened(&own, &[], &["13 1.1 0.0"])), (16, 0));
    let knot = "15 1.1 0.0 InternalAlignmentType=10";
    assert_eq!(counts(&opened(&own, &[], &[knot, "8 1.1 Value=4"])), (14, 0));
    let mut moved = opened(&own, &[], &[knot, "8 1.1 Value=5"]).sketch;
    assert!(moved.solve().conflicts.is_empty());
    let path = moved.curves.items()[0].polyline(&moved, 1e-6);
    assert!(path.iter().any(|&place| (place - Vec3::from(moved.position("P6").unwrap())).length() < 1e-6));
}

#[test]
fn a_notice_names_the_real_kind() {
    let notices = opened(&[arc([0.0; 2], 1.0, [0.0, 2.0])], &[], &["6 0.0 Value=2"]).notices;
    assert_eq!(notices[0], "Left out: length of an arc (1 time).");
}

pub fn with_expressions() -> String {
    let own = [line([0.0; 2], [40.0, 0.0]), line([0.0; 2], [-20.0, 20.0]), circle([9.0, 5.0], 3.0)];
    let constraints = [
        "6 0.0 Value=40 Name=Width",
        "7 1.0 Value=-20",
        "9 0.2 1.1 Value=-0.785398163397",
        "11 2.0 Value=3",
        "7 2.3 Value=9",
        "8 2.3 Value=5",
        "1 0.1 1.1",
    ];
    let expressions = [
        ("Constraints.Width", "&lt;&lt;My sheet&gt;&gt;.width"),
        ("Constraints[1]", "-.Constraints.Width / 2"),
        ("Constraints[2]", "-atan(1)"),
        ("Constraints[3]", "Pad.Length / 2 + 0,05 cm"),
        ("Constraints[4]", "Sheet.width &gt; 1 ? 9 : 8"),
        ("Constraints[5]", "Sheet.B1"),
    ];
    let expressions =
        expressions.map(|(path, text)| format!(r#"<Expression path="{path}" expression="{text}"/>"#)).concat();
    let engine = format!(r#"<Property name="ExpressionEngine">{expressions}</Property></Properties>"#);
    let others = r#"<Object name="Sheet"><Properties><Property name="Label"><String value="My sheet"/></Property><Property name="cells">
        <Cell address="B1" content="=10 mm" alias="unit"/><Cell address="B2" content="=4 * unit" alias="width"/>
        <Cell address="B3" content="7" alias="idle"/></Property></Properties></Object>
        <Object name="Pad"><Properties><Property name="Length"><Float value="5.0"/></Property></Properties></Object>"#;
    document(&[sketch("A", &own, &[], &constraints).replace("</Properties>", &engine), others.into()])
}

fn imported() -> Sketch {
    read(Format::FreeCad, zipped(with_expressions().as_bytes())).unwrap().sketch
}

#[test]
fn expressions_become_formulas_where_they_come_to_the_stored_value() {
    let mut sketch = imported();
    let formulas = Vec::from_iter(
        sketch.constraints().filter(|one| one.source().is_some()).map(|one| one.formula().unwrap_or("-")),
    );
    assert_eq!(formulas, ["Width", "-(-Width / 2)", "-atan(1) + 180", "Pad_Length / 2 + 0.05 cm", "-", "-", "-"]);
    assert_eq!(
        Vec::from_iter(sketch.parameters.list().iter().map(|one| &*one.name)),
        ["unit", "width", "Width", "Pad_Length"]
    );
    assert!(sketch.notes.contains("comes in as its value (2 times)"), "{}", sketch.notes);
    sketch.set_parameter("unit", "12").unwrap();
    assert!(sketch.solve().conflicts.is_empty());
    assert!((sketch.distance([0, 1].map(|index| sketch.objects.ids()[index])) - 48.0).abs() < 1e-9);
}

#[test]
fn changes_go_by_freecads_names_in_an_order_that_keeps_them_right() {
    let original = imported();
    let mut sketch = Sketch::from_ron(&original.to_ron()).unwrap();
    assert_eq!(sketch.changes_since(&original), []);
    let by_source = |name: &str| sketch.constraints().find(|one| one.source() == Some(name)).unwrap().id();
    let [angle, x, joint] = ["Constraint3", "Constraint5", "Constraint7"].map(by_source);
    let [base, slope, end] = ["Edge1", "Edge2", "P2"].map(|name| sketch.find(name).unwrap());
    sketch.set_value(x, 11.0).unwrap();
    sketch.set_parameter("unit", "12").unwrap();
    sketch.remove(&[slope], &[angle, joint]);
    sketch.rename(base, "base").unwrap();
    sketch.constrain(Constraint::Horizontal(base));
    sketch.set_position(end, [48.0, 0.0]).unwrap();
    assert_eq!(
        Vec::from_iter(sketch.changes_since(&original).into_iter().map(|change| change.text)),
        [
            "Change unit from 10 mm to 12",
            "Change Constraint5 from 9 to 11",
            "Delete Constraint7: Vertex1 on Vertex3",
            "Delete Constraint3: angle Edge1–Edge2 = -atan(1) + 180",
            "Add Edge1 horizontal",
            "Move Vertex2 to (48, 0)",
            "Delete Edge2",
        ]
    );
}

#[test]
fn changes_have_freecads_signs_and_a_block_is_deleted_in_its_turn() {
    let own = [line([0.0; 2], [-5.0, 1.0]), line([9.0, 0.0], [9.0, 4.0])];
    let original = opened(&own, &[], &["17 1.0", "7 0.0 Value=-5", "8 0.0 Value=1"]).sketch;
    let by_source = |name: &str| {
        Vec::from_iter(original.constraints().filter(|one| one.source() == Some(name)).map(|one| one.id()))
    };
    let mut sketch = original.clone();
    sketch.set_value(by_source("Constraint2")[0], 7.0).unwrap();
    sketch.remove(&[], &[by_source("Constraint1"), by_source("Constraint3")].concat());
    let changes = sketch.changes_since(&original);
    assert_eq!(
        Vec::from_iter(changes.iter().map(|change| change.text.split(':').next().unwrap())),
        ["Change Constraint2 from -5 to -7", "Delete Constraint3", "Delete Constraint1"]
    );
}

#[test]
fn of_two_dimensions_that_say_the_same_the_one_with_a_name_stays() {
    let own = [line([0.0; 2], [3.0, 4.0])];
    let analysis = Analysis::new(opened(&own, &[], &["6 0.0 Value=5", "6 0.0 Value=5 Name=Width"]).sketch, &WATCH);
    let gone = surplus(&analysis, &WATCH);
    assert_eq!(Vec::from_iter(gone.iter().map(|id| &analysis.sketch.sources[id])), ["Constraint1"]);
}

#[test]
fn what_holds_a_slot_only_at_a_double_root_is_not_surplus() {
    let own = [
        line([0.0, -5.0], [10.0, -5.0]),
        arc([10.0, 0.0], 5.0, [-FRAC_PI_2, FRAC_PI_2]),
        line([10.0, 5.0], [0.0, 5.0]),
        arc([0.0; 2], 5.0, [FRAC_PI_2, 3.0 * FRAC_PI_2]),
    ];
    let joints = ["5 0.2 1.1", "5 1.2 2.1", "1 2.2 3.1", "1 3.2 0.1", "2 0.0", "2 2.0", "3 0.1 2.2"];
    let sizes = ["11 1.0 Value=5", "6 0.0 Value=10", "7 1.3 Value=10", "8 1.3 Value=0", "12 1.0 3.0"];
    let analysis = Analysis::new(opened(&own, &[], &[&joints[..], &sizes].concat()).sketch, &WATCH);
    assert_eq!((analysis.rigidity.rank_info.redundancy(), analysis.motions()), (1, 0));
    assert_eq!(surplus(&analysis, &WATCH), []);
}
