//! The program as its users call it.

use serde_json::Value;
use std::path::Path;
use std::process::{Command, Output};

fn gusset(arguments: &[&str]) -> Output {
    let mut command = Command::new(env!("CARGO_BIN_EXE_gusset"));
    command.args(arguments).current_dir(env!("CARGO_MANIFEST_DIR")).output().unwrap()
}

fn json(arguments: &[&str]) -> Value {
    serde_json::from_slice(&gusset(&[arguments, &["--json"]].concat()).stdout).unwrap()
}

fn text(bytes: &[u8]) -> &str {
    str::from_utf8(bytes).unwrap()
}

fn unordered(value: &Value) -> String {
    let mut items: Vec<String> = match value {
        Value::Array(items) => items.iter().map(unordered).collect(),
        Value::Object(fields) => fields.iter().map(|(key, value)| format!("{key}: {}", unordered(value))).collect(),
        other => return other.to_string(),
    };
    items.sort();
    format!("[{}]", items.join(", "))
}

/// Only the expected keys are compared, and numbers only to this share of their size.
fn assert_near(expected: &Value, found: &Value, within: f64, place: &str) {
    match expected {
        Value::Object(fields) => {
            fields.iter().for_each(|(key, value)| assert_near(value, &found[key], within, &format!("{place}.{key}")))
        }
        Value::Array(items) => {
            items.iter().enumerate().for_each(|(index, item)| assert_near(item, &found[index], within, place))
        }
        Value::Number(number) => {
            let [expected, found] = [number.as_f64(), found.as_f64()].map(|number| number.expect(place));
            assert!((expected - found).abs() <= within * expected.abs(), "{place}: {found}");
        }
        _ => assert_eq!(expected, found, "{place}"),
    }
}

/// Only the expected keys are compared. Lists may be in any order, except coordinates.
fn assert_holds(expected: &Value, found: &Value, place: &str) {
    if let Some(fields) = expected.as_object() {
        for (key, value) in fields {
            assert_holds(value, &found[key], &format!("{place}.{key}"));
        }
    } else if place.ends_with(".at") {
        let [expected, found] = [expected, found].map(|at| serde_json::from_value::<Vec<f64>>(at.clone()).unwrap());
        let size = expected.iter().fold(1e-3, |most, value| value.abs().max(most));
        assert!(expected.iter().zip(&found).all(|(a, b)| (a - b).abs() <= 1e-6 * size), "{place}: {found:?}");
    } else if place.ends_with(".radius") {
        assert!((found.as_f64().unwrap() / expected.as_f64().unwrap() - 1.0).abs() < 1e-6, "{place}: {found}");
    } else {
        assert_eq!(unordered(expected), unordered(found), "{place}");
    }
}

#[test]
fn the_text_lists_a_cluster_of_planes_and_counts_every_cluster_of_the_json() {
    let output = gusset(&["analyze", "tests/cases/space/three-planes-and-a-point.ron"]);
    assert!(text(&output.stdout).contains("1 cluster, and 1 trivial\n  well-rigid  h1, h2, h3"));
    for entry in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/cases/mixed")).unwrap() {
        let path = entry.unwrap().path();
        let Some(file) = path.to_str().filter(|file| file.ends_with(".ron")) else { continue };
        let report: Value = serde_json::from_slice(&gusset(&["analyze", file, "--json"]).stdout).unwrap();
        let printed = gusset(&["analyze", file]).stdout;
        let counts = text(&printed).lines().find(|line| line.ends_with(" trivial")).unwrap();
        let total: usize = counts.split(' ').filter_map(|word| word.parse::<usize>().ok()).sum();
        let clusters = report["position"]["clusters"].as_array().unwrap();
        assert_eq!(total, clusters.len(), "{file}");
        for names in clusters.iter().map(|names| serde_json::from_value::<Vec<String>>(names.clone()).unwrap()) {
            let is_listed = text(&printed).contains(&format!("-rigid  {}", names[..names.len().min(3)].join(", ")));
            assert!(is_listed || names.len() < 3, "{file}: {names:?}");
        }
    }
}

#[test]
fn cases_with_known_answers() {
    for folder in [
        "classic",
        "mixed",
        "hazards",
        "pointed",
        "plans",
        "released",
        "profiles",
        "mechanisms",
        "inputs",
        "edits",
        "space",
        "imports",
        "loads",
    ] {
        let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases").join(folder);
        let checks: Vec<Value> = serde_json::from_slice(&std::fs::read(path.join("expected.json")).unwrap()).unwrap();
        for check in checks {
            let file = format!("tests/cases/{folder}/{}", check["file"].as_str().unwrap());
            let words = check["run"].as_array().unwrap().iter().map(|word| word.as_str().unwrap());
            let output = gusset(&words.chain([file.as_str(), "--json"]).collect::<Vec<_>>());
            if check["or_refused"] == true && output.status.code() == Some(1) {
                assert!(text(&output.stderr).contains("--read-as"), "{file}");
                continue;
            }
            let found: Value = serde_json::from_slice(&output.stdout).unwrap();
            match check["within"].as_f64().filter(|_| folder == "loads") {
                Some(within) => assert_near(&check["expect"], &found, within, &file),
                None => assert_holds(&check["expect"], &found, &file),
            }
            assert!(found["witness"]["exact"] != false, "{file}");
        }
    }
}

#[test]
fn set_gives_parameters_new_values_for_one_run() {
    let solve = |values: &[&str]| {
        let options = values.iter().flat_map(|value| ["--set", value]);
        gusset(&["solve", "assets/lessons/bracket.ron", "--json"].into_iter().chain(options).collect::<Vec<_>>())
    };
    let solved: Value = serde_json::from_slice(&solve(&["width=6in", "bolt=leg / 5"]).stdout).unwrap();
    let expected = serde_json::json!({"B": {"at": [152.4, 0.0]}, "slot end": {"radius": 3.0}});
    assert_holds(&expected, &solved["objects"], "bracket");
    for (values, cause) in [
        (&["widht=3"][..], "widht"),
        (&["width=height", "height=2 * width"], "width → height → width"),
        (&["width=1,200"], "1200"),
        (&["bolt=-1"], "bolt"),
    ] {
        let output = solve(values);
        assert!(output.status.code() == Some(1) && text(&output.stderr).contains(cause), "{output:?}");
    }
}

#[test]
fn a_sketch_that_the_file_lacks_is_answered_with_those_that_it_has() {
    assert!(gusset(&["analyze", "tests/files/set-square.slvs", "--sketch", "g002"]).status.success());
    let output = gusset(&["analyze", "tests/files/set-square.slvs", "--sketch", "g009"]);
    assert!(output.status.code() == Some(1) && text(&output.stderr).contains("g002"), "{output:?}");
}

#[test]
fn exit_statuses() {
    let status = |arguments: &[&str]| gusset(arguments).status.code().unwrap();
    assert_eq!(status(&["analyze", "tests/cases/hazards/angles-clash.ron"]), 0);
    assert_eq!(status(&["analyze", "no such file.ron"]), 1);
    assert_eq!(status(&["analyze", "assets/lessons/kite.ron", "--subset", "A,Q"]), 1);
    assert_eq!(status(&["spiral", "assets/lessons/kite.ron"]), 1);
    assert_eq!(status(&["analyze"]), 2);
    assert_eq!(status(&["solve", "tests/cases/hazards/angles-clash.ron"]), 3);
}

#[test]
fn a_fault_is_placed_on_standard_error_and_cannot_drive_the_terminal() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("图 纸.RON");
    std::fs::write(&path, "Sketch(version: 1, dimension: 2,\n constraints: [Fixed(\"\\u{1b}[2J\")])").unwrap();
    let output = gusset(&["analyze", path.to_str().unwrap(), "--json"]);
    assert_eq!(text(&output.stdout), "");
    assert!(text(&output.stderr).ends_with("图 纸.RON:2:22: no object is named \"\\u{1b}[2J\"\n"), "{output:?}");
}

#[test]
fn convert_writes_what_analyze_reads() {
    let folder = tempfile::tempdir().unwrap();
    for name in ["out.G6", "out.edges", "out.ron"] {
        let path = folder.path().join(name);
        assert!(gusset(&["convert", "assets/lessons/double-banana.ron", path.to_str().unwrap()]).status.success());
        let output = gusset(&["analyze", path.to_str().unwrap(), "--dimension", "3"]);
        assert!(text(&output.stdout).starts_with("It moves in 1 way, with 1 redundant equation."), "{name}");
    }
}

#[test]
fn the_same_input_gives_the_same_output() {
    for command in ["analyze", "solve", "plan", "solutions"] {
        let run = || gusset(&[command, "assets/lessons/laman.ron", "--json"]);
        assert!(run().status.success());
        assert_eq!(run(), run());
    }
}

#[cfg(all(target_os = "linux", feature = "gui"))]
#[test]
fn with_no_display_the_window_points_to_the_commands() {
    let output = Command::new(env!("CARGO_BIN_EXE_gusset")).env_clear().output().unwrap();
    assert_eq!(output.status.code(), Some(1));
    assert!(text(&output.stderr).contains("gusset analyze FILE"));
}

#[test]
fn motion_and_complete_write_what_they_report() {
    let folder = tempfile::tempdir().unwrap();
    let [table, braced] = ["path.csv", "braced.ron"].map(|name| folder.path().join(name).to_str().unwrap().to_owned());
    let lesson = "assets/lessons/slider-crank.ron";
    let round = json(&["motion", lesson, "--trace", "C", "--trace", "B", "-o", &table]);
    assert_holds(&serde_json::json!({"range": [0.0, 360.0], "closed": true, "dead_points": []}), &round, "crank");
    let frames = round["paths"]["C"].as_array().unwrap().len();
    assert_eq!(std::fs::read_to_string(&table).unwrap().lines().count(), frames + 1);
    assert_eq!(json(&["motion", lesson, "--drive", "9"])["closed"], false);
    for (flag, value, cause) in
        [("--drive", "99", "no constraint 99"), ("--drive", "0", "no value"), ("--trace", "Z", "\"Z\"")]
    {
        let output = gusset(&["motion", lesson, flag, value]);
        assert!(output.status.code() == Some(1) && text(&output.stderr).contains(cause), "{output:?}");
    }

    let added = json(&["complete", "tests/cases/mechanisms/open-truss.ron", "-o", &braced]);
    assert_holds(&serde_json::json!({"kind": "Distance", "objects": ["C", "H"]}), &added["added"][0], "truss");
    assert_eq!(json(&["analyze", &braced])["position"], added["position"]);
}

/// A slot that lacks one tangency, with a kink there of the size that another program's solver leaves, or of a degree.
#[test]
fn a_missing_tangency_is_added_as_drawn_or_by_tidying() {
    let folder = tempfile::tempdir().unwrap();
    let [rough, done] = ["rough.ron", "done.ron"].map(|name| folder.path().join(name).to_str().unwrap().to_owned());
    for (kink, flags, kind) in
        [(4e-6_f64, &[][..], "Tangent"), (0.017, &["--tidy"], "Tangent"), (0.017, &[], "Distance")]
    {
        let radius = 10.0;
        let height = radius * (1.0 + kink.cos());
        let text = format!(
            r#"Sketch(version: 2, dimension: 2, objects: [
                Point(name: "A", at: [0, 0]), Point(name: "B", at: [40, 0]), Point(name: "C", at: [{}, {height}]),
                Point(name: "D", at: [0, {height}]), Segment(name: "low", from: "A", to: "B"),
                Segment(name: "high", from: "D", to: "C"), Arc(name: "end", center: [40, {radius}], from: "B", to: "C"),
            ], constraints: [
                Fixed("A"), Fixed("B"), Fixed("D"), Horizontal("high"), Tangent("low", "end"),
            ])"#,
            40.0 + radius * kink.sin()
        );
        std::fs::write(&rough, text).unwrap();
        let result = json(&[&["complete", &rough, "-o", &done], flags].concat());
        assert_eq!(result["added"].as_array().unwrap().len(), 1, "{result}");
        assert!(result["added"][0]["kind"] == kind && result["witness"]["flexes"] == 0, "{kink} {flags:?}: {result}");
    }
}

fn of_lesson(name: &str, arguments: &[&str]) -> Value {
    let file = format!("assets/lessons/{name}.ron");
    serde_json::from_slice(&gusset(&[arguments, &[&file, "--json"]].concat()).stdout).unwrap()
}

#[test]
fn global_rigidity_is_given_for_bars_and_withheld_from_anything_else() {
    for (name, redundantly, globally, essential) in
        [("kite", true, true, 0), ("k55", true, false, 0), ("redundant", false, false, 2), ("k33", false, false, 9)]
    {
        let witness = &of_lesson(name, &["analyze", "--global"])["witness"];
        assert_eq!([&witness["redundantly_rigid"], &witness["globally_rigid"]], [redundantly, globally], "{name}");
        assert_eq!(witness["essential"].as_array().unwrap().len(), essential, "{name}");
    }
    let pinned = of_lesson("four-bar", &["analyze", "--global"]);
    assert!(pinned["witness"]["globally_rigid"].is_null());
    assert!(pinned["notices"][0].as_str().unwrap().contains("Fixed, is not a bar"));
    assert_eq!(pinned["goal"]["checks"][2]["text"], "6 bars (now 5)");
}

#[test]
fn each_method_gives_its_own_plan_and_the_same_solutions() {
    let refused = &of_lesson("double-banana", &["plan"])["refused"];
    assert_eq!(refused, &serde_json::json!([{ "clusters": [0, 1], "objects": [], "flexes": 1 }]));
    for (method, block) in [("shared", 8), ("disjoint", 6), ("witness", 9)] {
        assert_eq!(of_lesson("k33", &["plan", "--method", method])["largest_block"], block);
        let found = of_lesson("k33", &["solutions", "--method", method]);
        assert!(found["count"] == 4 && found["complete"] == true, "{method}");
    }
}

#[test]
fn the_published_records_are_found_whole() {
    for (name, count) in [("prism", 24), ("G48", 48), ("G160", 132), ("platform", 54)] {
        let output = gusset(&["solutions", &format!("tests/cases/published/{name}.ron"), "--json"]);
        let found: Value = serde_json::from_slice(&output.stdout).unwrap();
        assert!(found["count"] == count && found["complete"] == true, "{name}: {}", found["shortfall"]);
        if name == "platform" {
            // Dietmaier's 40 have the top as drawn, and the others its mirror image.
            let is_as_drawn = |solution: &&Value| {
                let at =
                    |name: &str| serde_json::from_value::<[f64; 3]>(solution["objects"][name]["at"].clone()).unwrap();
                let edges = ["t1", "t2", "t3"].map(|name| [0, 1, 2].map(|axis| at(name)[axis] - at("t0")[axis]));
                nalgebra::Matrix3::from(edges).determinant().is_sign_positive()
            };
            let all = found["solutions"].as_array().unwrap();
            let alike = all.iter().filter(|solution| is_as_drawn(solution) == is_as_drawn(&&all[0]));
            assert_eq!(alike.count(), 40);
        }
    }
}

#[test]
fn completions_and_the_manual_know_every_command() {
    for call in [&["completions", "bash"][..], &["completions", "zsh"], &["completions", "fish"], &["man"]] {
        let output = gusset(call);
        assert!(["analyze", "solutions", "memory"].iter().all(|word| text(&output.stdout).contains(word)), "{call:?}");
    }
    let folder = tempfile::tempdir().unwrap();
    assert!(gusset(&["man", "-o", folder.path().to_str().unwrap()]).status.success());
    assert!(std::fs::read_to_string(folder.path().join("gusset-analyze.1")).unwrap().contains("subset"));
}

#[test]
fn a_drawing_goes_out_and_in_and_its_changes_are_listed() {
    let folder = tempfile::tempdir().unwrap();
    let [drawing, inferred, completed, template] =
        ["b.dxf", "i.ron", "c.ron", "t.pdf"].map(|name| folder.path().join(name).to_str().unwrap().to_owned());
    gusset(&["convert", "assets/lessons/bracket.ron", &drawing]);
    assert_eq!(json(&["analyze", &drawing, "--as-drawn"])["witness"]["redundancy"], 0);
    let found = json(&["infer", &drawing, "--tolerance", "0.002", "-o", &inferred]);
    assert_holds(
        &serde_json::json!({"counts": {"tangent": 10}, "tolerance": 0.002, "gaps": [], "notices": []}),
        &found,
        "infer",
    );
    let added = json(&["complete", &inferred, "--anchor", "-o", &completed]);
    assert_eq!(added["witness"]["freedoms"], 0);
    let changes = json(&["changes", &drawing, &completed])["changes"].as_array().unwrap().clone();
    // The drawing itself has no constraint, so what was inferred is listed too.
    let additions = changes.iter().filter(|change| change["text"].as_str().unwrap().starts_with("Add ")).count();
    assert!(additions >= added["added"].as_array().unwrap().len() + 10, "{changes:?}");
    assert!(changes.iter().all(|change| change["kind"] != "changed" && change["kind"] != "deleted"), "{changes:?}");
    assert!(gusset(&["convert", &completed, &template, "--to-scale", "--paper", "A4"]).status.success());
    assert!(std::fs::read(&template).unwrap().starts_with(b"%PDF"));
    assert_eq!(gusset(&["convert", &completed, &template, "--paper", "a4"]).status.code(), Some(2));
}

#[test]
fn prune_removes_what_is_implied_and_loosens_nothing() {
    let [before, after] = ["analyze", "prune"].map(|command| json(&[command, "assets/lessons/redundant.ron"]));
    assert_eq!(after["removed"].as_array().unwrap().len() as u64, before["witness"]["redundancy"].as_u64().unwrap());
    assert_eq!([&after["witness"]["redundancy"], &after["witness"]["rank"]], [&0.into(), &before["witness"]["rank"]]);
}
