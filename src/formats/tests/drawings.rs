use super::read;
use crate::formats::{Format, OpenOptions, Opened, parse, render};
use crate::model::sketch::Sketch;
use crate::model::sketch::profile::Side;
use crate::numeric::Vec3;
use crate::testing::{WATCH, lesson};
use crate::{InferenceKind, Unit};

/// Each record is its kind, and then its groups as code=value.
fn section(name: &str, records: &[&str]) -> String {
    let group =
        |word: &str| word.split_once('=').map_or(format!("0\n{word}\n"), |(code, value)| format!("{code}\n{value}\n"));
    format!(
        "0\nSECTION\n2\n{name}\n{}0\nENDSEC\n",
        records.iter().flat_map(|record| record.split(' ')).map(group).collect::<String>()
    )
}

fn drawing(tables: &[&str], blocks: &[&str], entities: &[&str]) -> String {
    section("HEADER", &["9=$INSUNITS 70=4"])
        + &section("TABLES", tables)
        + &section("BLOCKS", blocks)
        + &section("ENTITIES", entities)
        + "0\nEOF\n"
}

fn as_drawn(file: impl AsRef<[u8]>) -> Opened {
    parse(Format::Dxf, file.as_ref(), &OpenOptions { is_as_drawn: true, ..Default::default() }, &WATCH).unwrap()
}

/// Of each curve that is drawn.
fn paths(sketch: &Sketch) -> Vec<Vec<Vec3>> {
    Side::all(sketch, &sketch.points_on()).map(|side| side.places(sketch, 64)).collect()
}

/// Each curve's start, middle and end.
#[track_caller]
fn assert_curves(blocks: &[&str], entities: &[&str], expected: &[[[f64; 2]; 3]]) {
    let sketch = as_drawn(drawing(&[], blocks, entities)).sketch;
    let marks =
        |path: Vec<Vec3>| [path[0], (path[path.len() / 2] + path[(path.len() - 1) / 2]) / 2.0, path[path.len() - 1]];
    let rounded = |place: Vec3| [place.x, place.y].map(|value| (value * 1e6).round() / 1e6 + 0.0);
    assert_eq!(Vec::from_iter(paths(&sketch).into_iter().map(|path| marks(path).map(rounded))), expected);
}

const PEG: [&str; 4] =
    ["BLOCK 2=Peg 10=1 20=0", "LINE 8=0 10=1 20=0 11=3 21=0", "ARC 10=1 20=0 40=2 50=0 51=180", "ENDBLK"];

pub fn of_every_kind() -> String {
    let entities = [
        "LINE 5=2F 10=0 20=0 11=10 21=0",
        "LWPOLYLINE 70=1 10=20 20=0 42=1 10=30 20=0 10=25 20=9",
        "POLYLINE 70=0 VERTEX 10=40 20=0 42=-0.5 VERTEX 10=50 20=0 SEQEND",
        "CIRCLE 10=5 20=20 40=2 230=-1",
        "ELLIPSE 10=20 20=20 11=4 21=3 40=0.5 41=0 42=2",
        "SPLINE 71=2 40=0 40=1 40=2 40=3 40=4 40=5 10=0 20=30 10=4 20=36 10=9 20=31",
        "SPLINE 11=20 21=30 11=24 21=36 11=29 21=31",
        "INSERT 2=Peg 10=60 20=0 41=2 50=30 70=2 44=9",
        "POINT 10=7 20=7",
        "HATCH",
    ];
    drawing(&["LAYER 2=0 62=7"], &PEG, &entities)
}

#[test]
fn the_bracket_comes_back_needing_only_its_dimensions() {
    let file = render(Format::Dxf, &lesson("bracket"), Default::default(), &WATCH).unwrap().0;
    let Opened { mut sketch, inference, .. } = read(Format::Dxf, file).unwrap();
    let inference = inference.unwrap();
    assert_eq!(
        (inference.counts[&InferenceKind::Tangent], inference.flaws(), sketch.unit()),
        (10, vec![], Some(Unit::Millimetre))
    );
    let added = sketch.tidy();
    assert!(added.iter().all(|&id| sketch.constraint(id).measure().is_some()), "{}", sketch.to_ron());
    let witness = crate::analyze(&sketch).witness;
    assert_eq!((witness.freedoms, witness.redundancy), (0, 0));
}

#[test]
fn bulges_and_mirrored_entities_run_the_right_way() {
    let half = [[0.0, 0.0], [5.0, -5.0], [10.0, 0.0]];
    assert_curves(&[], &["LWPOLYLINE 10=0 20=0 42=1 10=10 20=0"], &[half]);
    assert_curves(&[], &["POLYLINE VERTEX 10=10 20=0 42=-1 VERTEX 10=0 20=0 SEQEND"], &[half]);
    assert_curves(&[], &["LWPOLYLINE 10=0 20=0 42=-1 10=-10 20=0 210=0 220=0 230=-1"], &[half]);
    assert_curves(&[], &["ARC 10=-5 20=0 40=5 50=180 51=0 210=0 220=0 230=-1"], &[half]);
    assert_curves(&[], &["LINE 10=1 20=2 11=3 21=2 210=0 220=0 230=-1"], &[[[1.0, 2.0], [2.0, 2.0], [3.0, 2.0]]]);
    let ellipse = format!("ELLIPSE 10=1 20=0 11=4 21=0 40=0.5 41=0 42={} 210=0 220=0 230=-1", std::f64::consts::PI);
    assert_curves(&[], &[&ellipse], &[[[5.0, 0.0], [1.0, -2.0], [-3.0, 0.0]]]);
}

#[test]
fn blocks_are_placed_turned_mirrored_stretched_repeated_and_nested() {
    let line = [[10.0, 5.0], [10.0, 7.0], [10.0, 9.0]];
    assert_curves(&PEG, &["INSERT 2=PEG 10=10 20=5 41=2 42=2 50=90"], &[line, [[10.0, 9.0], [6.0, 5.0], [10.0, 1.0]]]);
    let nested = [&PEG[..], &["BLOCK 2=Pair", "INSERT 2=Peg 10=5 20=0 41=-1", "ENDBLK"]].concat();
    let mirrored = [[[5.0, 1.0], [4.0, 1.0], [3.0, 1.0]], [[7.0, 1.0], [5.0, 3.0], [3.0, 1.0]]];
    assert_curves(&nested, &["INSERT 2=Pair 10=0 20=1"], &mirrored);
    let stretched = [[[0.0, 0.0], [1.0, 0.0], [2.0, 0.0]], [[2.0, 0.0], [0.0, 6.0], [-2.0, 0.0]]];
    assert_curves(&PEG, &["INSERT 2=Peg 42=3"], &stretched);
    let grid = as_drawn(drawing(&[], &PEG, &["INSERT 2=Peg 41=2 42=2 50=90 70=3 71=2 44=20 45=30"])).sketch;
    assert!(paths(&grid).len() == 12 && (paths(&grid)[10][0] - Vec3::new(-30.0, 40.0, 0.0)).length() < 1e-9);
}

#[test]
fn a_periodic_spline_keeps_its_shape() {
    let corners = [[0.0, 0.0], [12.0, 0.0], [12.0, 6.0], [0.0, 18.0]].map(|[x, y]| Vec3::new(x, y, 0.0));
    let pole = |index: usize| corners[index % 4];
    let knots = (0..11).map(|knot| format!(" 40={knot}"));
    let spline = knots.chain((0..7).map(|index| format!(" 10={} 20={}", pole(index).x, pole(index).y)));
    let sketch = as_drawn(drawing(&[], &[], &[&format!("SPLINE 70=3 71=3{}", spline.collect::<String>())])).sketch;
    let uniform_cubic = |step: usize| {
        let (first, t) = (step / 2000, (step % 2000) as f64 / 2000.0);
        let shares =
            [(1.0 - t).powi(3), 3.0 * t.powi(3) - 6.0 * t * t + 4.0, 1.0 + 3.0 * t * (1.0 + t - t * t), t.powi(3)];
        (0..4).fold(Vec3::ZERO, |sum, index| sum + pole(first + index) * (shares[index] / 6.0))
    };
    let (exact, path) = (Vec::from_iter((0..8000).map(uniform_cubic)), paths(&sketch).remove(0));
    assert!(path.iter().all(|&place| exact.iter().any(|&other| (other - place).length() < 0.01)));
    assert!(path.len() > 30 && (path[0] - exact[0]).length() + (path[path.len() - 1] - exact[0]).length() < 1e-9);
}

#[test]
fn layers_decide_what_is_read_and_all_else_is_listed_in_the_notes() {
    let layers = ["LAYER 2=Off 62=-7", "LAYER 2=Frozen 70=1", "LAYER 2=Axes 6=CENTER"];
    let line = |layer: &str| format!("LINE 8={layer} 11=5 21=5");
    let lines = ["Cut", "OFF", "Frozen", "Axes", "Cut 67=1"].map(line);
    let others = ["INSERT 2=Peg 8=Pegs", "MTEXT 1=hello", "HATCH", "REGION", "INSERT 2=Elsewhere"];
    let file = drawing(&layers, &PEG, &[&lines.each_ref().map(String::as_str)[..], &others].concat());
    let Opened { sketch, layers, .. } = as_drawn(&file);
    let listed = Vec::from_iter(layers.iter().map(|layer| (&*layer.name, layer.entities, layer.is_read)));
    assert_eq!(
        listed,
        [("Axes", 1, true), ("Cut", 1, true), ("Frozen", 1, false), ("OFF", 1, false), ("Pegs", 2, true)]
    );
    assert_eq!(paths(&sketch).len(), 3);
    for loss in
        ["layer OFF", "layer Frozen", "paper space", "a text", "a hatch", "REGION", "block Elsewhere", "construction"]
    {
        assert!(Sketch::from_ron(&sketch.to_ron()).unwrap().notes.contains(loss), "{loss}: {}", sketch.notes);
    }
    let only = |layer: &str| {
        parse(Format::Dxf, file.as_bytes(), &OpenOptions { layers: vec![layer.into()], ..Default::default() }, &WATCH)
    };
    assert_eq!(["off", "pegs"].map(|layer| paths(&only(layer).unwrap().sketch).len()), [1, 2]);
    assert!(only("Cutt").unwrap_err().to_string().contains("did you mean \"Cut\""));
}

#[test]
fn a_unit_that_gusset_lacks_is_converted() {
    for (code, unit, length) in
        [(1, Some(Unit::Inch), 2.0), (10, Some(Unit::Foot), 6.0), (13, Some(Unit::Millimetre), 0.002), (0, None, 2.0)]
    {
        let sketch = as_drawn(drawing(&[], &[], &["LINE 11=2"]).replacen("70\n4", &format!("70\n{code}"), 1)).sketch;
        assert_eq!((sketch.unit(), sketch.size()), (unit, length));
    }
}

#[test]
fn every_version_reads_alike_as_text_and_in_binary() {
    use dxf::enums::AcadVersion::{R12, R14, R2000, R2007, R2018};
    let file = section(
        "ENTITIES",
        &["LINE 11=4 21=3", "ARC 10=1 20=2 40=3 50=10 51=99", "POLYLINE 66=1 VERTEX 42=1 VERTEX 10=9 SEQEND"],
    ) + "0\nEOF\n";
    let mut written = dxf::Drawing::load(&mut file.as_bytes()).unwrap();
    for version in [R12, R14, R2000, R2007, R2018] {
        written.header.version = version;
        let (mut text, mut binary) = (Vec::new(), Vec::new());
        written.save(&mut text).and(written.save_binary(&mut binary)).unwrap();
        for bytes in [text, binary] {
            assert_eq!(paths(&as_drawn(bytes).sketch), paths(&as_drawn(&file).sketch), "{version:?}");
        }
    }
}

#[test]
fn a_damaged_or_endless_drawing_is_refused_with_its_place() {
    let good = drawing(&[], &[], &["LINE 11=2.5"]);
    let ring = ["BLOCK 2=A", "INSERT 2=A", "ENDBLK"];
    for (file, cause) in [
        (good.replace("2.5", "2,5").into_bytes(), "30:1: group 11 is \"2,5\""),
        (good.replace("2.5", "nan").into_bytes(), "finite"),
        (good.replace("\n11\n", "\n").into_bytes(), "29:1: a group's code"),
        (good[..good.find("2.5").unwrap() + 4].into(), "28:1: the file is cut short in this LINE"),
        (drawing(&[], &ring, &["INSERT 2=A"]).into_bytes(), "block A contains itself"),
        (drawing(&[], &PEG, &["INSERT 2=Peg 70=30000 71=30000"]).into_bytes(), "more than the limit"),
        (b"AC1032\0\0".into(), "DWG"),
        (b"AutoCAD Binary DXF\r\n\x1a\0\0\0SECT".into(), "at byte 22"),
        (b"\xff\xd8\xff\xe0".into(), "a picture"),
    ] {
        let error = read(Format::Dxf, file).unwrap_err().to_string();
        assert!(error.contains(cause), "{cause}: {error}");
    }
}

#[test]
fn every_kind_of_entity_comes_in_met_and_with_its_handle() {
    let opened = read(Format::Dxf, of_every_kind()).unwrap();
    assert_eq!((super::counts(&opened).1, paths(&opened.sketch).len()), (0, 13));
    assert_eq!(crate::analyze(&opened.sketch).object_sources["l1"], "LINE 2F");
    assert_eq!(Sketch::from_ron(&opened.sketch.to_ron()), Ok(opened.sketch));
}

#[test]
fn only_the_same_curve_is_a_double_and_the_notes_say_that_it_went() {
    let poles = "10=0 20=0 10=4 20=9 10=9 20=8 10=12 20=0";
    let [cubic, quadratic] =
        ["71=3 40=0 40=0 40=0 40=0 40=2 40=2 40=2 40=2", "71=2 40=0 40=0 40=0 40=1 40=2 40=2 40=2"]
            .map(|basis| format!("SPLINE {basis} {poles}"));
    let sketch = read(Format::Dxf, drawing(&[], &[], &[&cubic, &quadratic, &cubic])).unwrap().sketch;
    assert_eq!((paths(&sketch).len(), sketch.notes.contains("Removed 1 doubled curve.")), (2, true));
}

#[test]
fn an_arc_that_all_but_closes_is_a_circle_and_one_that_barely_opens_is_none() {
    for (end, curves) in [("359.9999", 2), ("0.0001", 1)] {
        let arc = format!("ARC 40=1 50=0 51={end}");
        assert_eq!(paths(&as_drawn(drawing(&[], &[], &[&arc, "LINE 11=400 21=300"])).sketch).len(), curves);
    }
}

#[test]
fn a_frozen_layer_hides_a_whole_block_and_one_that_is_off_only_its_own_entities() {
    let block = ["BLOCK 2=Pair", "LINE 8=0 11=1", "LINE 8=Cut 21=1", "ENDBLK"];
    for (layer, curves) in [("LAYER 2=Parts 62=-7", 1), ("LAYER 2=Parts 70=1", 0)] {
        let entities = ["INSERT 2=Pair 8=Parts 66=1", "ATTRIB 1=seven", "SEQEND"];
        let sketch = as_drawn(drawing(&[layer], &block, &entities)).sketch;
        assert_eq!((paths(&sketch).len(), sketch.notes.contains("a text")), (curves, true));
    }
}

#[test]
fn a_speck_across_a_centre_line_is_not_flattened_onto_it() {
    let mut entities = vec!["LINE 10=49.996 20=60 11=50.004 21=60".to_owned()];
    let halves = [
        [[0.004, 60.0], [5.0, 60.0], [20.0, 47.0], [20.0, 40.0]],
        [[20.0, 40.0], [20.0, 31.0], [9.0, 22.0], [0.0, 10.0]],
    ];
    for (side, poles) in [1.0, -1.0].into_iter().flat_map(|side| halves.map(|poles| (side, poles))) {
        entities
            .push("SPLINE 71=3".to_owned() + &poles.map(|[x, y]| format!(" 10={} 20={y}", 50.0 + side * x)).concat());
    }
    let file = drawing(&[], &[], &Vec::from_iter(entities.iter().map(String::as_str)));
    let options = OpenOptions { tolerance: Some(0.02), ..Default::default() };
    let sketch = parse(Format::Dxf, file.as_bytes(), &options, &WATCH).unwrap().sketch;
    assert!(sketch.distance(["P1", "P2"].map(|name| sketch.find(name).unwrap())) > 0.004);
    assert_eq!(crate::analyze(&sketch).witness.redundancy, 0);
}
