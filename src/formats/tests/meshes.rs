use super::read;
use crate::formats::{Format, OpenOptions, parse};
use crate::model::geometry::Dimension;
use crate::testing::WATCH;

pub const PYRAMID_OBJ: &str = "# a pyramid\nmtllib stone.mtl\no roof\nv 0 0 0\nv 2 0 0\nv 2 2 0\nv 0 2 0 1\nvn 0 0 1\n\
    v 1 1 1.5 0.2 0.2 0.2\nf 1/1/1 2/1/1 5/1/1\nf 2//1 3//1 -1//1\nf 3 4 \\\n 5\nf 4 1 5\nf 4 3 2 1\n";
pub const PYRAMID_OFF: &str = "OFF\n# a pyramid\n5 5 8\n0 0 0\n2 0 0\n2 2 0\n0 2 0\n1 1 1.5\n\
    3 0 1 4 255 0 0\n3 1 2 4\n3 2 3 4\n3 3 0 4\n4 3 2 1 0\n";

#[test]
fn a_mesh_keeps_its_places_and_has_each_side_once() {
    for (format, text) in [
        (Format::Obj, PYRAMID_OBJ.to_owned()),
        (Format::Obj, PYRAMID_OBJ.replace("1.5", "1,5")),
        (Format::Off, PYRAMID_OFF.to_owned()),
        (Format::Off, PYRAMID_OFF.replace("OFF\n# a pyramid\n", "OFF")),
        (Format::Off, PYRAMID_OFF.replace("OFF\n", "")),
        (Format::Off, PYRAMID_OFF.replace("OFF\n", "nOFF\n3\n")),
    ] {
        let opened = read(format, &text).unwrap();
        assert!(
            opened.notices[0].starts_with("Read 5 points, 8 bars, from an O") && opened.notices[1].contains("1 face")
        );
        assert_eq!(opened.sketch.objects().last().unwrap().position(), [1.0, 1.0, 1.5]);
        let witness = crate::analyze(&opened.sketch).witness;
        assert_eq!((witness.flexes, witness.redundancy), (1, 0), "{text}");
    }
}

#[test]
fn a_truss_of_lines_is_flat_unless_it_is_asked_for_in_space() {
    let truss = b"v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nl 1 2 3 4 1\nl 1 3\n";
    let flat = read(Format::Obj, truss).unwrap();
    assert!(flat.sketch.dimension == Dimension::Two && flat.notices[1].contains("--dimension 3"));
    let in_space =
        parse(Format::Obj, truss, &OpenOptions { dimension: Dimension::Three, ..Default::default() }, &WATCH).unwrap();
    assert_eq!([&flat, &in_space].map(|opened| crate::analyze(&opened.sketch).witness.flexes), [0, 1]);
}

#[test]
fn faces_that_repeat_their_vertices_still_hang_together() {
    let corners = ["0 0 0", "1 0 0", "0 1 0", "-0 0 1"];
    let face = |left_out: usize| {
        let others = corners.iter().enumerate().filter(|&(index, _)| index != left_out);
        others.map(|(_, place)| format!("v {place}\n")).collect::<String>() + "f -3 -2 -1\n"
    };
    let opened = read(Format::Obj, (0..4).map(face).collect::<String>()).unwrap();
    assert_eq!(
        opened.notices,
        ["Read 4 points, 6 bars, from an OBJ mesh.", "Joined 8 points to others at the same place."]
    );
}

#[test]
fn a_damaged_mesh_gets_its_line_and_its_cause() {
    for (format, right, wrong, line, cause) in [
        (Format::Obj, "f 4 1 5", "f 4 0 5", 14, "no vertex 0; there are 5, counted from 1"),
        (Format::Obj, "f 4 1 5", "f 4 1 -6", 14, "no vertex -6"),
        (Format::Obj, "v 2 0 0", "v 2 nan 0", 5, "not a number"),
        (Format::Obj, "v 2 0 0", "v 2", 5, "coordinates"),
        (Format::Off, "3 1 2 4", "3 1 2 5", 10, "no vertex 5; there are 5, counted from 0"),
        (Format::Off, "3 1 2 4", "3 1 2", 10, "fewer than its 3"),
        (Format::Off, "5 5 8", "5 6 8", 14, "ends before face 6 of 6"),
        (Format::Off, "5 5 8", "5 4 8", 13, "more here"),
        (Format::Off, "OFF", "OFF BINARY", 1, "binary"),
    ] {
        let text = if format == Format::Obj { PYRAMID_OBJ } else { PYRAMID_OFF };
        let error = read(format, text.replace(right, wrong)).unwrap_err();
        assert!(error.to_string().contains(cause) && error.place().unwrap().0 == line, "{wrong}: {error}");
    }
}
