use super::{counts, read, read_named};
use crate::formats::{Format, Opened};
use std::f64::consts::{FRAC_PI_2, PI};
use std::io::Write;

pub fn zipped(document: &[u8]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    zip.start_file("Document.xml", zip::write::SimpleFileOptions::default().compression_level(Some(1))).unwrap();
    zip.write_all(document).unwrap();
    zip.finish().unwrap().into_inner()
}

pub fn line([x, y]: [f64; 2], [to_x, to_y]: [f64; 2]) -> String {
    format!(r#"<LineSegment StartX="{x}" StartY="{y}" EndX="{to_x}" EndY="{to_y}"/>"#)
}

pub fn circle([x, y]: [f64; 2], radius: f64) -> String {
    format!(r#"<Circle CenterX="{x}" CenterY="{y}" Radius="{radius}"/>"#)
}

pub fn arc(center: [f64; 2], radius: f64, [from, to]: [f64; 2]) -> String {
    circle(center, radius).replace("<Circle", &format!(r#"<ArcOfCircle StartAngle="{from:.12}" EndAngle="{to:.12}""#))
}

pub fn point([x, y]: [f64; 2]) -> String {
    format!(r#"<GeomPoint X="{x}" Y="{y}"/>"#)
}

/// From its type, its elements as geometry.position, and any attributes as key=value.
fn constraint(short: &str) -> String {
    let mut slots = ["First", "Second", "Third"].into_iter();
    let attribute = |word: &str| match (word.split_once('='), word.split_once('.')) {
        (Some((key, value)), _) => format!("{key}=\"{value}\""),
        (None, Some((id, position))) => format!("{0}=\"{id}\" {0}Pos=\"{position}\"", slots.next().unwrap()),
        (None, None) => format!("Type=\"{word}\""),
    };
    format!("<Constrain {}/>\n", short.split(' ').map(attribute).collect::<Vec<_>>().join(" "))
}

pub fn sketch(name: &str, own: &[String], outside: &[String], constraints: &[&str]) -> String {
    let list = |all: &[String]| all.iter().map(|one| format!("<Geometry>{one}</Geometry>\n")).collect::<String>();
    let properties = [
        ("Label", format!("<String value=\"{name} label\"/>")),
        ("Geometry", format!("<GeometryList>\n{}</GeometryList>", list(own))),
        ("ExternalGeo", format!("<GeometryList>\n{}</GeometryList>", list(outside))),
        (
            "Constraints",
            format!(
                "<ConstraintList>\n{}</ConstraintList>",
                constraints.iter().copied().map(constraint).collect::<String>()
            ),
        ),
    ];
    let properties = properties.map(|(name, value)| format!("<Property name=\"{name}\">{value}</Property>\n"));
    format!("<Object name=\"{name}\"><Properties>\n{}</Properties></Object>\n", properties.concat())
}

pub fn document(sketches: &[String]) -> String {
    let kinds = ["A", "B"].map(|name| format!("<Object type=\"Sketcher::SketchObject\" name=\"{name}\"/>"));
    format!(
        "<?xml version='1.0'?>\n<Document><Objects>{}</Objects><ObjectData>\n{}</ObjectData></Document>",
        kinds.concat(),
        sketches.concat()
    )
}

pub fn opened(own: &[String], outside: &[String], constraints: &[&str]) -> Opened {
    read(Format::FreeCad, zipped(document(&[sketch("A", own, outside, constraints)]).as_bytes())).unwrap()
}

fn slot() -> Vec<String> {
    vec![
        line([0.0, -2.0], [10.0, -2.0]),
        arc([10.0, 0.0], 2.0, [-FRAC_PI_2, FRAC_PI_2]),
        line([10.0, 2.0], [0.0, 2.0]),
        arc([0.0, 0.0], 2.0, [FRAC_PI_2, 1.5 * PI]),
    ]
}

const OF_SLOT: [&str; 9] = [
    "5 0.2 1.1",
    "5 1.2 2.1",
    "5 2.2 3.1",
    "5 3.2 0.1",
    "12 1.0 3.0",
    "1 3.3 -1.1",
    "2 0.0 Name=Level",
    "7 3.3 1.3 Value=10",
    "11 1.0 Value=2",
];

/// Thirty-one freedoms in all.
fn assortment() -> Vec<String> {
    vec![
        line([0.0, 0.0], [4.0, 0.0]),
        line([4.0, 0.0], [4.0, 3.0]),
        line([6.0, 0.0], [9.0, 0.0]),
        circle([4.0, 8.0], 3.0),
        circle([8.0, 11.0], 4.0),
        arc([4.0, -2.0], 2.0, [0.0, FRAC_PI_2]),
        point([4.0, -8.0]),
        point([2.0, 0.0]),
        line([20.0, 0.0], [23.0, 3.0]),
    ]
}

/// Each with the freedoms that it takes from the assortment.
const ONE_OF_EACH: [(&str, usize); 31] = [
    ("1 0.2 1.1", 2),
    ("2 0.1 2.2", 1),
    ("3 1.0", 1),
    ("3 3.3 5.3", 1),
    ("4 0.0 2.0", 1),
    ("5 0.0 2.0", 2),
    ("5 5.0 2.0", 1),
    ("5 0.2 5.2", 3),
    ("5 5.2 2.0", 2),
    ("5 0.0 5.0 5.2", 1),
    ("6 0.0 Value=4", 1),
    ("6 3.3 0.0 Value=8", 1),
    ("6 3.0 0.0 Value=5", 1),
    ("6 1.2 3.0 Value=2", 1),
    ("6 3.0 5.0 Value=5", 1),
    ("6 0.0 Value=77 IsDriving=0", 0),
    ("7 2.2 2.1 Value=-3", 1),
    ("8 6.1 Value=-8", 1),
    ("9 0.2 1.1 Value=-1.570796326795", 1),
    ("9 8.0 Value=0.785398163397", 1),
    ("9 5.0 Value=1.570796326795", 1),
    ("10 1.0 3.0", 1),
    ("10 3.0 4.0", 1),
    ("10 1.1 5.2", 3),
    ("12 1.0 2.0", 1),
    ("13 3.3 1.0", 1),
    ("14 3.3 6.1 -1.0", 2),
    ("14 0.1 0.2 7.1", 2),
    ("17 5.0", 5),
    ("18 3.0 Value=6", 1),
    ("2 ElementIds=2 ElementPositions=0", 1),
];

pub fn of_every_kind() -> String {
    document(&[sketch("A", &assortment(), &[], &ONE_OF_EACH.map(|(short, _)| short))])
}

#[test]
fn each_kind_of_constraint_takes_its_freedoms_and_moves_nothing() {
    for (short, taken) in ONE_OF_EACH {
        let opened = opened(&assortment(), &[], &[short]);
        assert_eq!((counts(&opened), &opened.notices[..]), ((31 - taken, 0), &[][..]), "{short}");
    }
}

#[test]
fn a_redundant_constraint_is_reported_by_freecads_numbers_and_names() {
    assert_eq!(counts(&opened(&slot(), &[], &OF_SLOT)), (0, 0));
    let report = crate::analyze(&opened(&slot(), &[], &[&OF_SLOT[..], &["2 2.0"]].concat()).sketch);
    let mut blamed: Vec<&str> = report.witness.dependent.iter().map(|index| &*report.sources[index]).collect();
    blamed.dedup();
    assert_eq!(blamed.join(", ").replace("Constraint", ""), "1, 2, 3, 4, 5, 7 (Level), 10");
}

#[test]
fn the_axes_are_square_in_the_witness_and_a_block_is_never_redundant() {
    let level = [line([-3.0, 2.0], [3.0, 2.0])];
    assert_eq!(counts(&opened(&level, &[], &["14 0.1 0.2 -2.0", "2 0.0"])), (2, 1));
    assert_eq!(counts(&opened(&level, &[], &["17 0.0", "2 0.0"])), (0, 0));
}

#[test]
fn outside_geometry_is_fixed_if_the_file_stores_it_and_listed_if_nothing_shows_it() {
    let own = [line([5.0, 2.0], [1.0, 2.0])];
    let outside = [line([0.0; 2], [1.0, 0.0]), line([0.0; 2], [0.0, 1.0]), arc([5.0, 0.0], 2.0, [0.0, FRAC_PI_2])];
    let constraints = ["5 0.1 -3.2", "7 0.2 -3.3 Value=4", "3 0.0 IsActive=0", "16 0.1 0.2 -1.0"];
    let stored = opened(&own, &outside, &constraints[..3]);
    assert_eq!((counts(&stored), stored.is_whole), ((0, 0), true));
    let old = opened(&own, &[], &[constraints[2], constraints[3], "13 0.1 -3.0"]);
    assert_eq!((counts(&old), old.is_whole, old.notices.len()), ((4, 0), false, 5));
    assert!(
        old.notices.contains(
            &"Left out: point on an object on outside geometry that the file does not store (1 time).".into()
        )
    );
    assert!(
        old.notices[4].starts_with("Saving the file in FreeCAD 1.0")
            && old.sketch.notes.ends_with(&old.notices.join(" "))
    );
}

#[test]
fn flags_and_reversed_arcs_are_read_in_both_forms() {
    let flagged = [
        r#"<Construction value="1"/>"#,
        r#"<GeoExtensions><GeoExtension geometryModeFlags="00000010"/></GeoExtensions>"#,
        r#"<GeoExtensions><GeoExtension geometryModeFlags="00000001"/></GeoExtensions>"#,
    ];
    let sketch = opened(&flagged.map(|flag| flag.to_owned() + &circle([0.0; 2], 1.0)), &[], &[]).sketch;
    assert_eq!(sketch.objects().map(|circle| circle.is_construction()).collect::<Vec<_>>(), [true, true, false]);
    let from_behind = arc([0.0; 2], 1.0, [0.0, FRAC_PI_2]).replace("/>", " NormalZ=\"-1\"/>");
    assert_eq!(counts(&opened(&[from_behind], &[], &["13 0.1 -2.0", "7 0.2 Value=-1", "8 0.1 Value=1"])), (2, 0));
}

#[test]
fn an_ellipse_and_a_spline_keep_their_counts() {
    let ellipse = r#"<Ellipse CenterX="0" CenterY="0" MajorRadius="5" MinorRadius="3"/>"#.to_owned();
    let own =
        [ellipse, line([-5.0, 0.0], [5.0, 0.0]), line([0.0, 3.0], [0.0, -3.0]), point([4.0, 0.0]), point([-4.0, 0.0])];
    let helpers = [
        "15 1.0 0.0 InternalAlignmentType=1",
        "15 2.0 0.0 InternalAlignmentType=2",
        "15 3.1 0.0 InternalAlignmentType=3",
        "15 4.1 0.0 InternalAlignmentType=4",
    ];
    assert_eq!(counts(&opened(&own, &[], &helpers)), (5, 0));

    let spline = r#"<BSplineCurve><Pole X="0" Y="0"/><Pole X="2" Y="0"/><Pole X="5" Y="4"/></BSplineCurve>"#.to_owned();
    let own = [spline, circle([2.0, 0.0], 1.0), point([0.0; 2]), line([-3.0, 0.0], [0.0; 2])];
    let spline = opened(
        &own,
        &[],
        &["15 1.3 0.0 InternalAlignmentType=9", "19 1.0 Value=1", "15 2.1 0.0 InternalAlignmentType=10", "5 3.2 0.1"],
    );
    assert_eq!((counts(&spline), spline.is_whole), ((9, 0), true), "two of its weights are free");
}

#[test]
fn an_arc_of_an_ellipse_has_seven_freedoms_and_a_point_on_it_one() {
    let arc = |attributes: &str| {
        format!(r#"<ArcOfEllipse CenterX="1" CenterY="2" MajorRadius="5" MinorRadius="3" {attributes}/>"#)
    };
    for (attributes, start) in [
        (format!(r#"StartAngle="0" EndAngle="{FRAC_PI_2}""#), [6.0, 2.0]),
        (format!(r#"StartAngle="{}" EndAngle="4""#, 0.8_f64.asin()), [4.0, 4.4]),
        (format!(r#"StartAngle="0.2" EndAngle="{FRAC_PI_2}" NormalZ="-1""#), [1.0, 5.0]),
    ] {
        let own = [arc(&attributes), point([5.0, 0.2]), point(start)];
        let opened = opened(&own, &[], &["13 1.1 0.0", "1 2.1 0.1"]);
        assert_eq!((counts(&opened), opened.is_whole), ((8, 0), true), "{attributes}");
    }
}

#[test]
fn ellipses_and_splines_keep_their_shapes() {
    let path = |element: &str| {
        let sketch = opened(&[element.to_owned()], &[], &[]).sketch;
        sketch.curves.iter().next().unwrap().polyline(&sketch, 1e-3)
    };
    let ellipse = path(&format!(
        r#"<ArcOfEllipse CenterX="1" CenterY="2" MajorRadius="5" MinorRadius="3" AngleXU="{FRAC_PI_2}" StartAngle="0" EndAngle="3"/>"#
    ));
    assert!(ellipse.iter().all(|at| (((at.x - 1.0) / 3.0).hypot((at.y - 2.0) / 5.0) - 1.0).abs() < 1e-9));
    assert!(ellipse.len() > 20 && ellipse.iter().all(|at| at.x < 1.0 + 1e-9));

    let corner = format!(r#"Weight="{}""#, 0.5_f64.sqrt());
    let half_circle = path(&format!(
        r#"<BSplineCurve Degree="2"><Pole X="4" Y="0"/><Pole X="4" Y="4" {corner}/><Pole X="0" Y="4"/>
        <Pole X="-4" Y="4" {corner}/><Pole X="-4" Y="0"/>
        <Knot Value="0" Mult="3"/><Knot Value="0.3" Mult="2"/><Knot Value="1" Mult="3"/></BSplineCurve>"#
    ));
    assert!(half_circle.len() > 20 && half_circle.iter().all(|at| (at.length() - 4.0).abs() < 1e-9));
    assert_eq!([half_circle[0].x, half_circle[half_circle.len() - 1].x], [4.0, -4.0]);
}

#[test]
fn a_sketch_is_chosen_by_its_name_or_its_label() {
    let file =
        zipped(document(&[sketch("A", &slot(), &[], &[]), sketch("B", &[point([0.0; 2])], &[], &[])]).as_bytes());
    assert_eq!(
        read(Format::FreeCad, &file).unwrap().notices,
        ["This is A (A label). --sketch chooses another: B (B label)."]
    );
    for name in ["B", "B label"] {
        assert_eq!(counts(&read_named(Format::FreeCad, &file, name).unwrap()), (2, 0));
    }
    assert!(read_named(Format::FreeCad, &file, "C").unwrap_err().to_string().contains("no sketch is named"));
}

#[test]
fn a_damaged_or_oversized_file_is_refused_with_its_cause() {
    let good = document(&[sketch("A", &slot(), &[], &OF_SLOT)]);
    for (bytes, cause) in [
        (good.clone().into_bytes(), "not a FreeCAD file"),
        (zipped(b"<Document/>"), "holds no sketch"),
        (
            zipped(good.replacen("Radius=\"2\"", "Radius=\"nan\"", 1).as_bytes()),
            "7:11: in Document.xml, Radius is \"nan\"",
        ),
        (zipped(good.replacen("Second=\"1\"", "Second=\"9\"", 1).as_bytes()), "Constraint1 names geometry"),
        (zipped(&good.as_bytes()[..300]), "in Document.xml"),
        (zipped("<a b='/>'>".repeat(100_000).as_bytes()), "nested too deeply"),
        (zipped(&vec![b' '; 65 << 20]), "limit of 64 MB"),
    ] {
        let error = read(Format::FreeCad, bytes).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}
