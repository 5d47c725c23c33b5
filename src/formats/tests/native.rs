use super::{VERSION_1, VERSION_1_IN_SPACE, VERSION_2, VERSION_2_ANGLES, VERSION_3, VERSION_3_CURVES, read};
use crate::formats::Format;
use crate::model::sketch::{ConstraintKind, Sketch};
use crate::testing::{nth, random_sketch};
use strum::IntoEnumIterator;

#[test]
fn the_frozen_files_open_whole() {
    for (text, flexes, redundancy) in [
        (VERSION_1, 0, 1),
        (VERSION_1_IN_SPACE, 1, 0),
        (VERSION_2_ANGLES, 0, 0),
        (VERSION_2, 0, 0),
        (VERSION_3, 3, 0),
        (VERSION_3_CURVES, 2, 0),
    ] {
        let sketch = Sketch::from_ron(text).unwrap();
        assert_eq!(sketch.to_ron(), text.replace("version: 1", "version: 2"));
        let witness = crate::analyze(&sketch).witness;
        assert_eq!((witness.flexes, witness.redundancy), (flexes, redundancy));
    }
}

#[test]
fn saving_then_loading_is_exact() {
    for seed in 0..100 {
        let mut sketch = random_sketch(seed, 9);
        sketch.scale(crate::numeric::Vec3::ZERO, 10_f64.powi(seed as i32 % 60 - 30));
        sketch.set_name(nth(&sketch, 0), "a \"b\" \\ \n\r\t\0\u{1b}\u{301} 点 ' // /*");
        sketch.notes.clone_from(&sketch.objects.items()[0].name);
        let text = sketch.to_ron();
        let back = read(Format::Native, &text).unwrap().sketch;
        assert_eq!(back.to_ron(), text, "seed {seed}");
        assert!(back == sketch, "seed {seed}");
        assert_eq!(text.lines().count(), 9 + sketch.objects.len() + sketch.constraints.len());
    }
}

#[test]
fn the_random_sketches_hold_every_kind_of_constraint() {
    let sketches: Vec<Sketch> = (0..100).map(|seed| random_sketch(seed, 9)).collect();
    for kind in ConstraintKind::iter() {
        assert!(sketches.iter().any(|sketch| sketch.constraints.iter().any(|one| one.kind() == kind)), "{kind:?}");
    }
}

#[test]
fn files_read_the_same_however_they_were_saved() {
    let clean = VERSION_1.replace(['Ω', '点'], "é");
    let utf16 =
        |mark: &str, bytes: fn(u16) -> [u8; 2]| format!("{mark}{clean}").encode_utf16().flat_map(bytes).collect();
    let variants: [Vec<u8>; 10] = [
        format!("\u{feff}{clean}").into(),
        utf16("\u{feff}", u16::to_le_bytes),
        utf16("\u{feff}", u16::to_be_bytes),
        utf16("", u16::to_le_bytes),
        encoding_rs::WINDOWS_1252.encode(&clean).0.into(),
        clean.replace('\n', "\r\n").into(),
        format!("/* top */ {} // end", clean.replace("],\n", "], // list\n")).into(),
        clean.replace('[', "(").replace(']', ")").into(),
        clean.replace("(\"A\", \"B\")", "[\"A\", \"B\"]").into(),
        clean.replace(".0", "").into(),
    ];
    for (index, bytes) in variants.iter().enumerate() {
        assert_eq!(
            read(Format::Native, bytes).map(|opened| opened.sketch),
            Sketch::from_ron(&clean),
            "variant {index}"
        );
    }
}

#[test]
fn a_mistake_gets_its_line_and_its_cause() {
    for (right, wrong, line, cause) in [
        ("version: 1", "version: 4, layers: []", 2, "version 4"),
        ("dimension: 2", "dimension: 4", 3, "must be 2 or 3"),
        ("dimension: 2", "dimension:\u{a0}2", 3, "a special space"),
        ("name: \"B\"", "name: “B”", 9, "a typographic quote"),
        ("at: [4.0, 0.0]", "at: [−4.0, 0.0]", 9, "a typographic dash"),
        ("title:", "titel:", 4, "did you mean \"title\""),
        ("name: \"B\"", "name: \"A\"", 9, "\"A\" is used twice"),
        ("name: \"M\"", "name: \"ground\"", 11, "reserved"),
        ("at: [4.0, 0.0]", "at: [4.0, 0.0, 1.0]", 9, "needs 2 coordinates"),
        ("at: [4.0, 0.0]", "at: [NaN, 0.0]", 9, "finite"),
        ("at: [4.0, 0.0]", &format!("at: {:?}", [0; 70]), 9, "longer than the limit of 64"),
        ("at: [4.0, 0.0]", "at: [4.0, 0.0], colour: 3", 9, "unknown field \"colour\""),
        ("direction: [0.0, 2.0]", "direction: [0, 0]", 13, "direction is zero"),
        ("radius: 1.0", "radius: -1", 15, "above zero"),
        ("On(\"B\", \"base\")", "On(\"B\", \"bsae\")", 20, "did you mean \"base\""),
        ("Parallel(", "Paralell(", 26, "did you mean \"Parallel\""),
        ("Parallel(\"base\"", "Parallel(\"A\"", 26, "\"A\" is a point"),
        ("Parallel(\"base\"", "Parallel(\"shelf\"", 26, "twice"),
        ("value: 4.0", "value: -4.0", 27, "cannot be negative"),
    ] {
        let error = Sketch::from_ron(&VERSION_1.replacen(right, wrong, 1)).unwrap_err();
        assert!(error.to_string().contains(cause) && error.place().unwrap().0 == line, "{wrong}: {error}");
    }
}

#[test]
fn a_mistake_in_what_version_2_adds_gets_its_line_and_its_cause() {
    for (right, wrong, line, cause) in [
        ("\"mm\"", "\"furlong\"", 5, "one of mm, cm, m, in, ft"),
        ("unit: \"mm\",", "", 9, "has no unit"),
        ("40.0,", "\"2 * rise\",", 7, "span → rise → span"),
        ("span / 2", "spam / 2", 8, "did you mean \"span\""),
        ("span / 2", "1,200", 8, "1200 or 1.2"),
        ("\"rise\":", "\"span\":", 8, "defined twice"),
        ("from: \"A\"", "from: \"axis\"", 14, "not a point"),
        ("from: \"A\"", "from: \"B\"", 14, "needs two points"),
        ("from: \"A\"", "from: \"Z\"", 14, "no object is named \"Z\""),
        ("value: \"rise\"", "value: \"rise - span\"", 37, "cannot be negative"),
        ("value: \"rise\"", "value: \"30°\"", 37, "an angle is given where a length is needed"),
        ("value: \"rise\"", "value: true", 37, "a number, or a formula"),
        ("along: Y", "along: Z", 37, "no z axis"),
        ("value: 0.5", "value: 0", 36, "above zero"),
        ("Radius(of: \"boss\"", "Radius(of: \"pin\"", 47, "free: true"),
        ("about: \"axis\"", "about: \"O\"", 31, "for its mirror"),
        ("(\"twin\", \"sill\")", "(\"A\", \"sill\")", 43, "a rim"),
        ("5: \"Con", "99: \"Con", 51, "no constraint 99"),
    ] {
        let error = Sketch::from_ron(&VERSION_2.replacen(right, wrong, 1)).unwrap_err();
        assert!(error.to_string().contains(cause) && error.place().unwrap().0 == line, "{wrong}: {error}");
    }
}

#[test]
fn deep_nesting_is_refused() {
    for opening in ["[", "(", "Some(", "/*"] {
        for lead in ["", "Sketch(version: 1, dimension: 2, objects: ", "Sketch(version: 4, other: "] {
            assert!(Sketch::from_ron(&format!("{lead}{}", opening.repeat(100_000))).is_err());
        }
    }
}

#[test]
fn a_goal_is_kept_and_a_wrong_one_is_placed() {
    let checks =
        "Rigid, Motions(1), Redundancy(2), RedundantlyRigid, GloballyRigid, Objects(3), Bars(4), Constraints(5)";
    let with = |checks: &str| {
        let goal = format!("    goal: (text: \"Be \\\"firm\\\"\", checks: [{checks}]),");
        let text = format!("Sketch(\n    version: 2,\n    dimension: 2,\n{goal}\n objects: [], constraints: [])");
        (Sketch::from_ron(&text), goal)
    };
    let (sketch, goal) = with(checks);
    assert_eq!(sketch.unwrap().to_ron().lines().nth(3), Some(&*goal));
    for (wrong, cause) in [("", "at least one check"), ("Rigd", "Rigid"), ("Bars(-1)", "negative"), ("Bars", "")] {
        let error = with(wrong).0.unwrap_err();
        assert!(error.place().unwrap().0 == 4 && error.to_string().contains(cause), "{error}");
    }
}

#[test]
fn slips_of_punctuation_are_named_where_they_were_made() {
    let valid = "Sketch(version: 2, dimension: 2,\nobjects: [\nPoint(name: \"A\", at: [0, 0]),\n\
                 Point(name: \"B\", at: [4, 1]),\n],\nconstraints: [\nDistance(between: (\"A\", \"B\"), value: 4.5),\n],\n)";
    for (right, wrong, line, cause) in [
        ("4.5", "4,5", 7, "4,5 has a comma in it; write 4.5"),
        ("4.5", "1,200.5", 7, "1,200 has a comma"),
        ("[0, 0])", "[0, 0)", 3, "this [ is not closed by a ]"),
        ("[0, 0])", "[0, 0]", 3, "this ( is not closed by a )"),
        ("[4, 1]),\n]", "[4, 1])", 2, "this [ is not closed by a ]"),
        ("4.5),", "4.5,", 7, "this ( is not closed by a )"),
        ("],\n)", "],\n", 1, "this ( is not closed by a )"),
        ("],\n)", "]", 1, "this ( is not closed by a )"),
        ("],\n)", "],\n))", 9, "this ) closes nothing"),
        ("name: \"A\"", "name: \"A", 3, "this quote is not closed"),
        ("name: \"B\", ", "", 4, "the field \"name\" is missing"),
        ("[0, 0]),", "[0, 0])", 4, "expected a comma"),
    ] {
        let error = Sketch::from_ron(&valid.replace(right, wrong)).unwrap_err();
        assert!(error.place().unwrap().0 == line && error.to_string().contains(cause), "{wrong}: {error}");
    }
}

#[test]
fn version_3_is_written_only_for_what_it_adds() {
    let file = |version: u8, view: &str, size: &str| {
        let view = format!("    view: (center: [0.0, 0.0, 0.0], span: 9.0, yaw: 1.0, pitch: 2.0{view}),");
        let plane = format!("        Plane(name: \"h\", through: [0.0, 0.0, 0.0], normal: [0.0, 0.0, 1.0]{size}),");
        format!(
            "Sketch(\n    version: {version},\n    dimension: 3,\n{view}\n    objects: [\n{plane}\n    ],\n    constraints: [\n    ],\n)\n"
        )
    };
    for text in [file(2, "", ""), file(3, ", perspective: true", ""), file(3, "", ", size: 4.5")] {
        assert_eq!(Sketch::from_ron(&text).unwrap().to_ron(), text);
    }
    for size in ["0", "-1", "NaN", "inf"] {
        let error = Sketch::from_ron(&file(3, "", &format!(", size: {size}"))).unwrap_err().to_string();
        assert!(error.contains("size must be above zero") && error.contains('6'), "{error}");
    }
}

#[test]
fn a_newer_version_is_named_before_any_limit() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("vast.ron");
    for (version, cause) in [(4, "a newer Gusset"), (2, "larger than the limit")] {
        std::fs::write(&path, format!("Sketch(title: \"version: 9\", version: {version}, objects: [")).unwrap();
        std::fs::File::options().write(true).open(&path).unwrap().set_len(crate::formats::MOST_BYTES + 1).unwrap();
        assert!(crate::open(&path).unwrap_err().to_string().contains(cause));
    }
    let deep = format!("Sketch(version: 4, dimension: 2, solids: {})", "[".repeat(500));
    assert!(Sketch::from_ron(&deep).unwrap_err().to_string().contains("a newer Gusset"));
}

#[test]
fn a_file_that_is_out_of_reach_is_told_from_one_that_is_wrong() {
    use crate::ErrorKind::{Invalid, Io};
    let folder = tempfile::tempdir().unwrap();
    let [missing, wrong] = ["no folder/part.ron", "wrong.ron"].map(|name| folder.path().join(name));
    std::fs::write(&wrong, "Sketch(").unwrap();
    let unsaved = crate::save(&Sketch::from_ron(VERSION_2).unwrap(), &missing).unwrap_err();
    let [unread, refused] = [missing, wrong].map(|path| crate::open(path).unwrap_err());
    assert_eq!([unsaved, unread, refused].map(|error| error.kind()), [Io, Io, Invalid]);
}
