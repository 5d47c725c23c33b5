//! Marking, animations and unfolding, through the commands.

use serde_json::Value;
use std::fs;
use std::path::Path;
use std::process::{Command, Output};

const EXERCISE: &str = r#"Sketch(
    version: 3,
    dimension: 2,
    goal: (text: "Brace it.", checks: [Rigid], keep_objects: ["D"], keep_constraints: [0, 1, 2, 3], tools: [Bars]),
    objects: [
        Point(name: "A", at: [0, 0]), Point(name: "B", at: [4, 0]), Point(name: "C", at: [4, 3]), Point(name: "D", at: [0, 3]),
        Segment(name: "l", from: "A", to: "B"),
    ],
    constraints: [
        Fixed("A"), Distance(between: ("B", "C")), Distance(between: ("C", "D")), Distance(between: ("D", "A")),
        Distance(between: ("A", "B")), Horizontal("l"), /* more */
    ],
)"#;

fn gusset(arguments: &[&str]) -> Output {
    Command::new(env!("CARGO_BIN_EXE_gusset")).args(arguments).current_dir(env!("CARGO_MANIFEST_DIR")).output().unwrap()
}

fn json(arguments: &[&str]) -> Value {
    let output = gusset(&[arguments, &["--json"]].concat());
    serde_json::from_slice(&output.stdout).unwrap_or_else(|_| panic!("{output:?}"))
}

fn text(path: &Path) -> &str {
    path.to_str().unwrap()
}

#[track_caller]
fn assert_refused(arguments: &[&str], cause: &str) {
    let output = gusset(arguments);
    assert!(output.status.code() == Some(1) && String::from_utf8_lossy(&output.stderr).contains(cause), "{output:?}");
}

#[test]
fn answers_are_judged_by_the_teachers_file_and_each_fails_alone() {
    let folder = tempfile::tempdir().unwrap();
    let [teacher, answers, table] = ["exercise.ron", "answers", "marks.csv"].map(|name| folder.path().join(name));
    let with = |more: &str| EXERCISE.replace("/* more */", more);
    let right = with(r#"Distance(between: ("C", "A"))"#);
    let many =
        Vec::from_iter((0..10_001).map(|index| format!(r#"Point(name: "{index}", at: [{index}, 0])"#))).join(",");
    let files = [
        ("2 right.ron", right.clone(), None),
        ("10 untouched.ron", EXERCISE.into(), Some("rigid as drawn")),
        ("=1+1.ron", EXERCISE.replace("[Rigid]", "[Motions(1)]"), Some("rigid as drawn")),
        ("broken.ron", right[..200].into(), Some("it cannot be read: broken.ron:")),
        ("deleted.ron", right.replace(r#"("C", "D")"#, r#"("B", "D")"#), Some(r#""distance C–D" must stay"#)),
        ("long.ron", " ".repeat(4_000_001), Some("too large")),
        ("many.ron", format!("Sketch(version: 1, dimension: 2, objects: [{many}])"), Some("too large")),
        ("moved.ron", right.replace("at: [0, 0]", "at: [0, -1]"), Some("must not be changed")),
        ("pinned.ron", with(r#"Fixed("C")"#), Some("adding pins or rollers is not allowed")),
        ("renamed.ron", right.replace(r#""D""#, r#""E""#), Some("point D must stay")),
        ("space.ron", "Sketch(version: 1, dimension: 3)".into(), Some("must be 2D")),
        ("stretched.ron", right.replace(r#"("B", "C"))"#, r#"("B", "C"), value: 3.5)"#), Some("must not be changed")),
        ("student/turned.ron", right.replace(r#"("B", "C")"#, r#"("C", "B")"#), None),
    ];
    fs::create_dir_all(answers.join("student")).unwrap();
    fs::write(&teacher, EXERCISE).unwrap();
    fs::write(answers.join("essay.txt"), "").unwrap();
    files.iter().for_each(|(name, text, _)| fs::write(answers.join(name), text).unwrap());

    let marks = json(&["mark", text(&teacher), text(&answers), "-o", text(&table)]);
    assert_eq!(marks["answers"].as_array().unwrap().len(), files.len());
    for (answer, (name, _, failure)) in marks["answers"].as_array().unwrap().iter().zip(&files) {
        assert!(answer["file"] == *name && answer["met"] == failure.is_none(), "{answer}");
        assert!(answer["failed"].as_str().unwrap_or_default().contains(failure.unwrap_or_default()), "{answer}");
    }
    assert!(marks["notices"][0].as_str().unwrap().contains("essay.txt"));
    let written = fs::read_to_string(&table).unwrap();
    assert!(
        written.contains("\n2 right.ron,met,\n") && written.contains("\n'=1+1.ron,not met,rigid as drawn\n"),
        "{written}"
    );
    let printed = String::from_utf8(gusset(&["mark", text(&teacher), text(&answers)]).stdout).unwrap();
    assert!(printed.ends_with("The goal is met by 2 of 13 answers.\n"), "{printed}");

    assert_refused(&["mark", "assets/lessons/triangle.ron", text(&answers)], "no goal");
    assert_refused(&["mark", text(&teacher), "nowhere"], "nowhere");
    assert_refused(&["mark", text(&teacher), text(&answers), "-o", text(&teacher)], ".csv");
}

#[test]
fn the_rules_are_saved_and_follow_what_is_deleted_and_a_wrong_one_is_placed() {
    let mut sketch = gusset::Sketch::from_ron(&EXERCISE.replace("tools:", "hide_verdict: true, tools:")).unwrap();
    assert_eq!(gusset::Sketch::from_ron(&sketch.to_ron()).unwrap(), sketch);
    assert!(sketch.to_ron().contains("version: 3") && sketch != gusset::Sketch::from_ron(EXERCISE).unwrap());
    sketch.remove_object(sketch.point("D").unwrap()).unwrap();
    assert!(sketch.to_ron().contains("checks: [Rigid], keep_constraints: [0, 1], tools: [Bars], hide_verdict: true)"));
    for (old, new, cause) in
        [(r#"["D"]"#, r#"["Z"]"#, "\"Z\""), ("2, 3]", "2, 9]", "no constraint 9"), ("[Bars]", "[Bras]", "Bras")]
    {
        let error = gusset::Sketch::from_ron(&EXERCISE.replacen(old, new, 1)).unwrap_err().to_string();
        assert!(error.contains("4:") && error.contains(cause), "{error}");
    }
}

/// Each frame's time in hundredths of a second, and whether any pixel changes in it.
fn frames_of_gif(path: &Path) -> Vec<(u16, bool)> {
    let mut decoder = gif::DecodeOptions::new().read_info(fs::File::open(path).unwrap()).unwrap();
    let mut frames = Vec::new();
    while let Some(frame) = decoder.read_next_frame().unwrap() {
        frames.push((frame.delay, frame.buffer.iter().any(|&index| Some(index) != frame.transparent)));
    }
    assert_eq!(decoder.repeat(), gif::Repeat::Infinite);
    frames
}

/// When each frame begins and ends, as shares of the whole.
fn frames_of_svg(path: &Path) -> Vec<[f64; 2]> {
    let svg = fs::read_to_string(path).unwrap();
    let document = roxmltree::Document::parse(&svg).unwrap();
    let times = document.descendants().filter_map(|node| node.attribute("keyTimes"));
    times.map(|times| [1, 2].map(|index| times.split(';').nth(index).unwrap().parse().unwrap())).collect()
}

#[test]
fn a_motion_and_every_algorithm_are_written_as_pictures_that_loop() {
    let folder = tempfile::tempdir().unwrap();
    let [svg, gif] = ["out.svg", "out.gif"].map(|name| folder.path().join(name));
    for (lesson, steps, words) in [
        ("slider-crank", None, "Slider-crank"),
        ("double-banana", None, "Double banana"),
        ("kite", Some("pebbles"), "Reject the bar"),
        ("kite", Some("rows"), "The row vanishes"),
        ("chain", Some("anchors"), "Rigid set 3"),
        ("pseudo-triangulation", Some("spiral"), "The walk meets itself"),
        ("carpenter", Some("unfold"), "The chain is straight"),
        ("double-banana", Some("assembly"), "A merge is refused"),
    ] {
        let file = format!("assets/lessons/{lesson}.ron");
        let steps = Vec::from_iter(steps.into_iter().flat_map(|steps| ["--steps", steps]));
        json(&[&["motion", &file, "-o", text(&svg)], &steps[..]].concat());
        let frames = frames_of_svg(&svg);
        assert!(frames.len() > 4 && fs::read_to_string(&svg).unwrap().contains(words), "{lesson}");
        assert!(
            frames[0][0] == 0.0
                && frames[frames.len() - 1][1] == 1.0
                && frames.array_windows().all(|[a, b]| a[1] == b[0])
        );
    }
    json(&["motion", "assets/lessons/slider-crank.ron", "-o", text(&svg), "--still"]);
    assert!(frames_of_svg(&svg).is_empty());
    json(&["motion", "assets/lessons/triangle.ron", "-o", text(&svg)]);
    assert!(frames_of_svg(&svg).is_empty());

    json(&["motion", "assets/lessons/kite.ron", "--steps", "rows", "-o", text(&gif)]);
    assert_eq!(frames_of_gif(&gif), [[(160, true); 5].as_slice(), &[(250, true)]].concat());
    let before = fs::read(&gif).unwrap();
    assert_refused(&["motion", "assets/lessons/triangle.ron", "-o", text(&gif)], "Nothing can move");
    assert_refused(&["motion", "assets/lessons/kite.ron", "--steps", "spiral", "-o", text(&gif)], "cross");
    assert_refused(
        &["motion", "assets/lessons/kite.ron", "--steps", "rows", "-o", text(&svg.with_extension("png"))],
        ".gif or .svg",
    );
    assert_eq!(fs::read(&gif).unwrap(), before);
}

#[test]
fn no_joint_of_an_animation_moves_out_of_a_saved_view() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("out.svg");
    assert!(fs::read_to_string("assets/lessons/bricard.ron").unwrap().contains("view:"));
    json(&["motion", "assets/lessons/bricard.ron", "-o", text(&path)]);
    let svg = fs::read_to_string(&path).unwrap();
    let number = |rest: &str| rest.split('"').next().unwrap().parse::<f64>().unwrap();
    let width = number(svg.split_once(" width=\"").unwrap().1);
    let [across, down] = [" cx=\"", " cy=\""].map(|name| Vec::from_iter(svg.split(name).skip(1).map(number)));
    assert!(across.len() > 100 && across.iter().all(|x| (0.0..width).contains(x)) && down.iter().all(|&y| y > 0.0));
}

#[test]
fn unfold_gives_paths_from_the_drawing_to_a_straight_chain() {
    let found = json(&["unfold", "assets/lessons/carpenter.ron"]);
    let path = |name: char| serde_json::from_value::<Vec<[f64; 2]>>(found["paths"][name.to_string()].clone()).unwrap();
    let paths = Vec::from_iter(('A'..='I').map(path));
    let last = paths[0].len() - 1;
    let distance = |a: &[[f64; 2]], b: &[[f64; 2]], at: usize| (a[at][0] - b[at][0]).hypot(a[at][1] - b[at][1]);
    let length: f64 = paths.array_windows().map(|[a, b]| distance(a, b, 0)).sum();
    assert!(paths[1][0] == [14.0, 2.0] && (distance(&paths[0], &paths[8], last) - length).abs() < 1e-6);
    assert_eq!(found["phases"].as_array().unwrap().last().unwrap()["last_frame"], last);
    assert_refused(&["unfold", "assets/lessons/kite.ron"], "cross at (");
}
