//! The commands lose nothing that a file holds, and refuse what they cannot do.

use std::path::Path;
use std::process::Command;

const SKETCH: &str = r#"Sketch(version: 2, dimension: 2, objects: [Point(name: "A", at: [0, 0])])"#;

/// The exit status, and what it says on standard error.
fn gusset(folder: &Path, call: &str) -> (i32, String) {
    let output = Command::new(env!("CARGO_BIN_EXE_gusset")).args(call.split(' ')).current_dir(folder).output().unwrap();
    (output.status.code().unwrap(), String::from_utf8(output.stderr).unwrap())
}

#[test]
fn the_input_is_written_over_only_if_nothing_is_lost() {
    let commented = format!("// mine\n{SKETCH}");
    for (name, text, call, is_refused) in [
        ("many.g6", "Bw\nC~\n", "convert many.g6 many.g6", true),
        ("many.g6", "Bw\nC~\n", "solve many.g6 --graph 2 -o ./many.g6", true),
        ("one.g6", "C~\n", "convert one.g6 one.g6", false),
        ("t.edges", "A B\nB C\n", "convert t.edges t.edges", false),
        ("t.edges", "# mine\nA B\nB C\n", "convert t.edges t.edges", true),
        ("t.csv", "from,to,steel\nA,B,S235\n", "convert t.csv t.csv", true),
        ("t.csv", "A,B\nB,C\n", "motion t.csv -o t.csv", true),
        ("t.ron", &commented, "solve t.ron -o t.ron", true),
        ("t.ron", &commented, "complete t.ron -o t.ron", true),
        ("t.ron", SKETCH, "solve t.ron -o t.ron", false),
        ("t.sketch", SKETCH, "solve t.sketch -o t.sketch", false),
    ] {
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join(name), text).unwrap();
        let (status, said) = gusset(folder.path(), call);
        assert_eq!((status, said.contains("this is the input")), (i32::from(is_refused), is_refused), "{call}: {said}");
        assert!(!is_refused || std::fs::read_to_string(folder.path().join(name)).unwrap() == text);
    }
}

#[test]
fn the_input_is_known_under_another_name() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("t.ron"), SKETCH).unwrap();
    std::fs::hard_link(folder.path().join("t.ron"), folder.path().join("t.svg")).unwrap();
    assert!(gusset(folder.path(), "convert t.ron t.svg").1.contains("would lose all that it holds"));
}

#[test]
fn wrong_calls_and_losses_are_put_in_plain_words() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("t.ron"), format!("// mine\n{SKETCH}")).unwrap();
    for (call, status, words) in [
        ("solve t.ron -o x.dwg", 1, "x.dwg: Gusset cannot write this kind of file"),
        ("solve t.ron -o x.ron", 0, "The comments of t.ron are not kept in x.ron"),
        ("analyse t.ron", 2, "did you mean \"analyze\"?"),
        ("check t.ron", 2, "the commands are analyze, solve"),
        ("analyze t.ron --dimension 3", 0, "--dimension has no effect"),
    ] {
        let found = gusset(folder.path(), call);
        assert!(found.0 == status && found.1.contains(words), "{call}: {found:?}");
    }
    assert!(!folder.path().join("x.dwg").exists());
}

#[test]
fn a_factorisation_over_the_limit_is_refused_with_its_size() {
    let folder = tempfile::tempdir().unwrap();
    let mut rng = fastrand::Rng::with_seed(1);
    let edges: String = (0..1200).map(|edge| format!("P{} P{}\n", edge % 400, rng.usize(..400))).collect();
    std::fs::write(folder.path().join("tangle.edges"), edges).unwrap();
    let (status, said) = gusset(folder.path(), "analyze tangle.edges --dimension 3 --memory 1");
    assert!(status == 1 && said.contains("MB, and the limit is 1 MB") && !said.contains("panicked"), "{said}");
    assert_eq!(gusset(folder.path(), "analyze tangle.edges --dimension 3 --memory 50").0, 0);
}
