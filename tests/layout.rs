//! Imports run one way: between the modules, in the order that docs/architecture.md gives, and among a folder's files.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// Tests may use anything, so they are left out.
fn sources(folder: &Path, found: &mut Vec<(PathBuf, String)>) {
    for entry in fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        if path.file_stem().is_some_and(|stem| stem == "tests" || stem == "testing") {
            continue;
        }
        if path.is_dir() {
            sources(&path, found);
        } else {
            let text = fs::read_to_string(&path).unwrap();
            let code = text.split("mod tests {").next().unwrap().lines().filter(|line| !line.trim().starts_with("//"));
            found.push((path, code.collect::<Vec<_>>().join("\n")));
        }
    }
}

fn library() -> Vec<(PathBuf, String)> {
    let mut found = Vec::new();
    sources(&root().join("src"), &mut found);
    found
}

/// The first name of each path that starts with `prefix`, those in braces included.
fn named_after<'a>(code: &'a str, prefix: &str) -> Vec<&'a str> {
    let first_name = |path: &'a str| path.trim().split(|c: char| !c.is_alphanumeric() && c != '_').next().unwrap();
    let mut names = Vec::new();
    for rest in code.split(prefix).skip(1) {
        match rest.strip_prefix('{') {
            Some(list) => names.extend(list.split('}').next().unwrap().split(',').map(first_name)),
            None => names.push(first_name(rest)),
        }
    }
    names
}

/// The first of the paths in the table of docs/architecture.md that holds this one.
fn place_in(order: &[&str], path: &str) -> usize {
    let place = order.iter().position(|listed| Path::new(path).starts_with(listed));
    place.unwrap_or_else(|| panic!("docs/architecture.md does not list {path}"))
}

#[test]
fn a_module_uses_only_those_listed_before_it() {
    let page = fs::read_to_string(root().join("docs/architecture.md")).unwrap();
    let table = page.split("| Module |").nth(1).unwrap().split("\n\n").next().unwrap();
    let order: Vec<&str> = table.lines().filter_map(|row| row.split('`').nth(1)).collect();
    for (path, code) in library() {
        let module = path.strip_prefix(root().join("src")).unwrap().with_extension("");
        let module = module.to_str().unwrap().replace('\\', "/");
        if ["lib", "main", "model/mod", "engine/mod"].contains(&module.as_str()) {
            continue;
        }
        for used in code.split("crate::").skip(1) {
            let used = used.split(|c: char| !c.is_alphanumeric() && !"_:".contains(c)).next().unwrap();
            assert!(place_in(&order, &used.replace("::", "/")) <= place_in(&order, &module), "{path:?} uses {used}");
        }
    }
}

#[test]
fn the_top_of_the_source_shows_the_architecture() {
    assert!(fs::read_dir(root().join("src")).unwrap().count() <= 12);
}

#[test]
fn the_files_of_a_folder_import_each_other_in_no_circle() {
    let mut imports: BTreeMap<PathBuf, Vec<PathBuf>> = BTreeMap::new();
    for (path, code) in library().into_iter().filter(|(path, _)| !path.ends_with("mod.rs")) {
        let siblings = named_after(&code, "super::").into_iter().map(|name| path.with_file_name(format!("{name}.rs")));
        imports.insert(path.clone(), siblings.collect());
    }
    // A file that imports none of those that are left is in no circle.
    while let Some(file) = imports.iter().find(|(_, used)| !used.iter().any(|file| imports.contains_key(file))) {
        imports.remove(&file.0.clone());
    }
    assert_eq!(imports.into_keys().collect::<Vec<_>>(), Vec::<PathBuf>::new());
}

#[test]
fn the_engine_needs_no_window_thread_or_unwinding() {
    for (path, code) in library() {
        let is_below_the_scene =
            ["numeric", "model", "engine"].iter().any(|layer| path.starts_with(root().join("src").join(layer)));
        for word in ["\"gui\"", "thread_local", "std::thread", "_unwind", "std::time"] {
            assert!(!is_below_the_scene || !code.contains(word), "{path:?} has {word}");
        }
    }
}
