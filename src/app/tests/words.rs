//! The start page, the toolbar, and the panel's words.

use super::User;
use crate::editor::Tool;
use crate::model::geometry::Dimension;
use crate::model::sketch::Item;
use eframe::egui::{Key, Modifiers};
use egui_kittest::kittest::Queryable;

const TRIPOD: &str = r#"Sketch(version: 2, dimension: 3,
    objects: [
        Point(name: "A", at: [0, 0, 0]), Point(name: "B", at: [40, 0, 0]), Point(name: "C", at: [-5, 35, 0]),
        Point(name: "D", at: [18, 12, 35]),
    ],
    constraints: [
        Fixed("A"), Fixed("B"), Fixed("C"),
        Distance(between: ("A", "D")), Distance(between: ("B", "D")), Distance(between: ("C", "D")),
    ])"#;

impl User {
    fn has(&self, label: &str) -> bool {
        self.window.query_all_by_label(label).next().is_some()
    }
}

#[test]
fn the_start_page_begins_each_kind_of_sketch_with_its_own_tools() {
    for (choice, dimension, tool, offered, left_out) in [
        ("A part", Dimension::Two, Tool::Segment, "Fillet", "Bar"),
        ("A linkage or truss", Dimension::Two, Tool::Bar, "Roller", "Segment"),
        ("A frame in space", Dimension::Three, Tool::Bar, "Plane", "Arc"),
    ] {
        let mut user = User::new();
        user.press(choice);
        assert_eq!((user.sketch().dimension, user.window.state().editor.tool()), (dimension, tool));
        assert!(user.reads(offered) && !user.has(left_out), "{choice}");
        user.keys(&[Key::I]);
        assert!(user.has("Infinite line"), "a tool that is taken by its key comes into sight");
    }
    let mut user = User::new();
    user.press("Lessons");
    assert!(user.sees("Open Kite"));
}

#[test]
fn the_start_page_lists_recent_files_and_loses_no_work() {
    let User { window, folder } = User::with_file(TRIPOD);
    drop(window);
    let mut user = User::starting_in(folder);
    user.press("given.ron");
    user.draw(Key::P, &[[-10.0, -10.0]]);
    user.chord(Modifiers::COMMAND, Key::K);
    user.enter("start page");
    user.press("A part");
    user.press("Cancel");
    user.press_starting_with("Back to given");
    assert!(user.sketch().objects.len() == 5 && user.has("Sketch"));
}

#[test]
fn the_toolbar_fits_in_the_smallest_window() {
    for size in [[760.0, 520.0], [1024.0, 700.0], [1600.0, 900.0]] {
        let mut user = User::with_empty_sketch(2);
        user.window.set_size(size.into());
        user.wait();
        for (toolset, last) in
            [("Part", "Remove redundancy…"), ("Framework", "Lesson gallery…"), ("Geometry", "Lesson gallery…")]
        {
            user.press(toolset);
            assert!(user.window.get_by_label(last).rect().right() <= size[0], "{size:?}, {toolset}");
        }
    }
}

#[test]
fn a_part_is_given_its_freedoms_and_the_theory_is_one_click_away() {
    let mut user = User::with_empty_sketch(2);
    user.draw(Key::R, &[[0.0, 0.0], [50.0, 40.0]]);
    assert!(!user.sees("dor") && !user.sees("-rigid"));
    user.press("Rigidity theory");
    user.window.run_steps(10);
    let mut heights = Vec::new();
    for (term, meaning) in [
        ("2 freedoms left", "independent ways"),
        ("Make rigid", "fewest constraints"),
        ("Clusters", "largest sets"),
        ("Witness", "exact rank"),
        ("Witness: under-rigid", "it can still move"),
        ("flexes 2, redundancy 0", "equations that the others imply"),
        ("Counting", "It only counts"),
        ("s_rig2: dof 5, dor 3", "degree of rigidity"),
    ] {
        user.hover(user.place([-30.0, -30.0]));
        let place = user.window.get_by_label(term).rect().center();
        heights.push(place.y);
        assert!(!user.sees(meaning), "{term}");
        user.hover(place);
        user.window.run_steps(25);
        assert!(user.sees(meaning), "{term}");
    }
    assert!(heights.is_sorted(), "{heights:?}");
}

#[test]
fn a_framework_is_given_its_motions_and_self_stresses() {
    let user = User::with_lesson("Triangle");
    assert!(user.has("Rigid") && user.has("Witness: well-rigid") && !user.sees("freedoms left"));
    let user = User::with_lesson("Double banana");
    assert!(user.has("1 motion and 1 self-stress") && !user.sees("freedoms left") && !user.reads("nder-rigid"));
}

#[test]
fn the_pinned_feet_of_a_tripod_are_not_called_loose() {
    let mut user = User::with_file(TRIPOD);
    assert!(user.has("Rigid and statically determinate") && user.sees("b + r = 12 and 3j = 12: just enough"));
    user.select("A B C");
    user.window.run_steps(5);
    assert!(user.sees("It cannot move") && user.sees("b + r = 9 and 3j = 9: just enough"));
    assert!(!user.sees("under") && !user.sees("too few"));
}

#[test]
fn both_repairs_stay_in_reach_during_a_conflict() {
    let mut user = User::with_dimensioned_l();
    user.measure(&[[10.0, -10.0], [15.0, 8.0]], "60");
    user.keys(&[Key::Escape; 2]);
    user.press("Make rigid");
    user.keys(&[Key::Enter]);
    assert!(user.sees("3 dimensions conflict"));
    user.press("Remove redundancy");
    user.keys(&[Key::Enter]);
    assert!(user.sees("Fully defined"));
}

#[test]
fn a_selection_shows_its_measures() {
    let mut user = User::with_empty_sketch(2);
    user.draw(Key::S, &[[10.0, 10.0], [50.0, 40.0], [50.0, -20.0]]);
    user.draw(Key::C, &[[-30.0, 20.0], [-20.0, 20.0]]);
    for (names, readings) in [
        ("A", &["At (10, 10)"][..]),
        ("l1", &["Length 50 mm", "Angle to x 36.87°"]),
        ("c1", &["Diameter 20 mm", "Radius 10 mm", "Centre (-30, 20)"]),
        ("A B", &["Distance 50 mm", "Along x 40 mm", "Along y 30 mm"]),
        ("l1 l2", &["Angle 53.13°"]),
        ("l2 A", &["Distance 40 mm"]),
        ("c1 l2", &["From the centre 80 mm"]),
        ("B A C", &["Angle at the second 73.74°"]),
    ] {
        let items = Vec::from_iter(names.split(' ').map(|name| Item::Object(user.sketch().find(name).unwrap())));
        user.window.state_mut().editor.selection.replace(items);
        user.wait();
        assert!(readings.iter().all(|reading| user.has(reading)), "{names}");
    }
}
