use super::{MAST, SET_SQUARE, counts, read, read_named};
use crate::formats::Format;
use crate::model::geometry::Dimension;

/// A file, written record by record. Fields are `key=value`, and `key:handle` for a handle.
struct Writer {
    text: String,
    requests: u32,
    constraints: u32,
    group: u32,
    workplane: u32,
    height: f64,
}

impl Writer {
    /// With the xy plane and the yz plane, and a second group in the first.
    fn new() -> Self {
        let mut writer =
            Self { text: "SolveSpaceREVa\n".into(), requests: 3, constraints: 0, group: 0, workplane: 0, height: 0.0 };
        writer.record("Group", "h:1 type=5000");
        writer.plane(0x10000, "actNormal.w=1", 0.0);
        writer.plane(0x20000, "actNormal.w=0.5 actNormal.vx=0.5 actNormal.vy=0.5 actNormal.vz=0.5", 0.0);
        writer.group(2, "", 0.0);
        writer
    }

    fn record(&mut self, kind: &str, fields: &str) {
        for field in fields.split_whitespace() {
            self.text += &format!("{kind}.{}\n", field.replace(':', ".v="));
        }
        self.text += &format!("Add{kind}\n");
    }

    fn plane(&mut self, handle: u32, normal: &str, z: f64) {
        self.record("Entity", &format!("h:{handle:x} type=10000 point[0]:{:x} normal:{:x}", handle + 1, handle + 32));
        self.record("Entity", &format!("h:{:x} type=2000 actPoint.z={z}", handle + 1));
        self.record("Entity", &format!("h:{:x} type=3000 {normal}", handle + 32));
    }

    /// A sketch in a workplane at this height.
    fn group(&mut self, handle: u32, flags: &str, height: f64) {
        self.record("Group", &format!("h:{handle:x} type=5001 name=sketch{handle} {flags}"));
        (self.group, self.workplane, self.height) = (handle, 0x8000_0000 + (handle << 16), height);
        self.plane(self.workplane, "actNormal.w=1", height);
    }

    fn entity(&mut self, kind: u32, points: &[[f64; 2]]) {
        self.requests += 1;
        let Self { requests, group, workplane, height, .. } = *self;
        let handle = requests << 16;
        self.record("Request", &format!("h:{requests:x} group:{group:x}"));
        let parts: Vec<String> =
            (0..points.len() as u32).map(|index| format!("point[{index}]:{:x}", handle + index + 1)).collect();
        self.record("Entity", &format!("h:{handle:x} type={kind} normal:10020 {}", parts.join(" ")));
        for ([x, y], point) in points.iter().zip(handle + 1..) {
            self.record(
                "Entity",
                &format!(
                    "h:{point:x} type=2001 workplane:{workplane:x} actPoint.x={x} actPoint.y={y} actPoint.z={height}"
                ),
            );
        }
    }

    fn constrain(&mut self, all: &[&str]) {
        for fields in all {
            self.constraints += 1;
            self.record(
                "Constraint",
                &format!(
                    "h:{:x} group:{:x} type={fields} workplane:{:x}",
                    self.constraints, self.group, self.workplane
                ),
            );
        }
    }
}

/// A half disc, and above it a group that draws on it.
pub fn two_groups(flags: &str) -> String {
    let mut file = Writer::new();
    file.entity(11000, &[[-10.0, 5.0], [10.0, 5.0]]);
    file.entity(14000, &[[0.0, 5.0], [10.0, 5.0], [-10.0, 5.0]]);
    file.constrain(&[
        "20 ptA:40002 ptB:50002",
        "20 ptA:40001 ptB:50003",
        "61 ptA:40001 ptB:40002",
        "42 ptA:50001 entityA:40000",
        "90 valA=20 entityA:50000",
        "1000",
    ]);
    file.record("Group", "h:3 type=5100 name=extrude");
    file.group(10, flags, 7.0);
    file.entity(11000, &[[10.0, 5.0], [4.0, 5.0]]);
    file.entity(14000, &[[4.0, 8.0], [1.0, 8.0], [4.0, 5.0]]);
    file.constrain(&[
        "20 ptA:60001 ptB:40002",
        "42 ptA:60002 entityA:40000",
        "30 valA=6 ptA:60001 ptB:60002",
        "20 ptA:60002 ptB:70003",
        "123 entityA:70000 entityB:60000 other=1",
        "31 valA=1 ptA:70002 entityA:20000",
        "90 valA=6 entityA:70000",
    ]);
    file.text
}

#[test]
fn each_group_is_a_plane_sketch_with_earlier_geometry_fixed() {
    let first = read(Format::SolveSpace, two_groups("")).unwrap();
    assert_eq!(
        (counts(&first), &first.sketches[..], first.is_whole),
        ((1, 0), &["g002", "g00a"].map(String::from)[..], true)
    );
    assert_eq!(
        first.notices,
        ["This is g002 (sketch2). --sketch chooses another: g00a (sketch10).", "Left out: comment (1 time)."]
    );
    let second = read_named(Format::SolveSpace, two_groups(""), "g00a").unwrap();
    assert_eq!((counts(&second), second.sketch.dimension, second.notices.len()), ((0, 0), Dimension::Two, 0));
    assert!(
        read_named(Format::SolveSpace, two_groups(""), "g003")
            .unwrap_err()
            .to_string()
            .contains("among g002 (sketch2), g00a")
    );
}

#[test]
fn a_groups_flags_are_honoured() {
    for (flags, freedoms, references) in [("allDimsReference=1", 3, 3), ("relaxConstraints=1", 5, 3)] {
        let opened = read_named(Format::SolveSpace, two_groups(flags), "g00a").unwrap();
        assert_eq!((counts(&opened), opened.sketch.measures().len()), ((freedoms, 0), references), "{flags}");
    }
}

#[test]
fn what_is_level_in_an_earlier_group_stays_level_in_the_witness() {
    let repeated = two_groups("")
        + "Constraint.h.v=20\nConstraint.type=80\nConstraint.group.v=a\nConstraint.workplane.v=800a0000\nConstraint.entityA.v=60000\nAddConstraint\n";
    let opened = read_named(Format::SolveSpace, repeated, "g00a").unwrap();
    let report = crate::analyze(&opened.sketch);
    assert_eq!(counts(&opened), (0, 1));
    assert!(
        report.witness.dependent.iter().any(|index| report.sources.get(index).is_some_and(|source| source == "c020"))
    );
}

#[test]
fn each_rarer_constraint_takes_one_freedom() {
    for constraint in [
        "34 valA=-3 ptA:40001 ptB:40002 entityA:50000",
        "34 valA=4 ptA:40001 ptB:40002 entityA:20020",
        "51 valA=2.5 entityA:40000 entityB:50000",
        "52 ptA:60001 entityA:40000 entityB:50000",
        "53 ptA:60001 ptB:60002 entityA:50000 entityB:50000",
        "54 entityA:40000 entityB:50000 entityC:40000 entityD:60000",
        "56 valA=3 entityA:40000 entityB:50000",
        "70 entityA:60000 entityB:20000",
        "122 entityA:50000 entityB:20020",
        "124 entityA:70000 entityB:50000 other=1",
    ] {
        let mut file = Writer::new();
        let leaning = if constraint.starts_with("54") { [5.0, 1.0] } else { [5.0, 4.0] };
        file.entity(11000, &[[1.0, 1.0], leaning]);
        file.entity(11000, &[[8.0, 0.0], [8.0, 2.0]]);
        file.entity(11000, &[[3.0, 9.0], if constraint.starts_with("70") { [-3.0, 7.0] } else { [3.0, 7.0] }]);
        file.entity(12000, &[[0.0, 20.0], [3.0, 22.0], [6.0, 21.0], [6.0, 25.0]]);
        file.constrain(&[constraint]);
        let opened = read(Format::SolveSpace, file.text).unwrap();
        assert_eq!((counts(&opened), opened.is_whole), ((19, 0), true), "{constraint}");
    }
}

#[test]
fn in_space_a_constraint_in_a_workplane_holds_for_projections() {
    let mut file = Writer::new();
    file.entity(11000, &[[0.0, 0.0], [3.0, 4.0]]);
    file.entity(11000, &[[3.0, 4.0], [9.0, 4.0]]);
    file.record("Request", "h:9 group:2");
    file.record("Entity", "h:90000 type=2000 actPoint.x=9 actPoint.y=6 actPoint.z=5");
    file.constrain(&[
        "20 ptA:40002 ptB:50001",
        "20 ptA:40001 ptB:10001",
        "80 entityA:50000",
        "30 valA=2 ptA:50002 ptB:90000",
    ]);
    let opened = read(Format::SolveSpace, file.text).unwrap();
    assert_eq!((counts(&opened), opened.sketch.dimension), ((5, 0), Dimension::Three));
}

#[test]
fn files_of_one_sketch_come_in_whole() {
    let set_square = read(Format::SolveSpace, SET_SQUARE).unwrap();
    let mut sketch = set_square.sketch;
    let report = crate::analyze(&sketch);
    assert_eq!((report.witness.freedoms, report.witness.redundancy, set_square.notices.len()), (0, 0, 0));
    sketch.solve();
    assert!((sketch.shape(sketch.find("c1").unwrap()).radius() - 6.0).abs() < 1e-9);
    let mast = read(Format::SolveSpace, MAST).unwrap().sketch;
    assert_eq!((mast.dimension, crate::analyze(&mast).witness.flexes), (Dimension::Three, 4));
}

#[test]
fn a_cubic_keeps_its_shape() {
    let mut file = Writer::new();
    // Evenly spaced along x, these control points give y = x³.
    file.entity(12000, &[[0.0, 0.0], [1.0, 0.0], [2.0, 0.0], [3.0, 27.0]]);
    let opened = read(Format::SolveSpace, file.text).unwrap();
    let path = opened.sketch.curves.iter().next().unwrap().polyline(&opened.sketch, 1e-3);
    assert!(opened.is_whole && path.len() > 20 && path.iter().all(|at| (at.y - at.x.powi(3)).abs() < 1e-9));
}

#[test]
fn a_signed_distance_conflicts_with_its_opposite() {
    // To a line, to a plane, and along a line.
    for (operands, drawn) in [
        ("32 ptA:50001 entityA:40000", -5),
        ("31 ptA:50001 entityA:20000", 5),
        ("34 ptA:40001 ptB:50001 entityA:40000", -5),
    ] {
        let with_values = |values: &[i32]| {
            let mut file = Writer::new();
            file.entity(11000, &[[0.0, 0.0], [10.0, 0.0]]);
            file.entity(11000, &[[5.0, 5.0], [7.0, 9.0]]);
            values.iter().for_each(|value| file.constrain(&[&format!("{operands} valA={value}")]));
            read(Format::SolveSpace, file.text).unwrap()
        };
        assert_eq!(counts(&with_values(&[drawn, drawn])), (7, 1), "{operands}");
        assert!(with_values(&[-drawn]).sketch.solve().conflicts.is_empty(), "{operands}");
        assert!(!with_values(&[5, -5]).sketch.solve().conflicts.is_empty(), "{operands}");
    }
}
