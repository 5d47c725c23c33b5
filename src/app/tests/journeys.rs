use super::{BOTH, User};
use crate::editor::Derived;
use crate::model::sketch::{Constraint, Item};
use crate::scene::Tint;
use crate::testing::{named, worst_error};
use eframe::egui::{Key, Modifiers, vec2};
use egui_kittest::kittest::Queryable;

fn length(user: &User, ends: &str) -> f64 {
    user.sketch().distance(named(user.sketch(), ends).try_into().unwrap())
}

#[test]
fn colours_follow_each_bar_and_each_undo() {
    let mut user = User::with_empty_sketch(2);
    user.keys(&[Key::B]);
    user.click_places(&[[-30.0, -20.0], [30.0, -20.0], [20.0, 30.0]]);
    assert_eq!((user.areas(), user.sees("Can move: A, B, C")), (vec![], true));
    user.click("A");
    assert_eq!(user.areas(), [Tint::Well]);
    user.click_places(&[[-35.0, 25.0]]);
    assert_eq!((user.areas(), user.sees("Can move: D")), (vec![Tint::Well], true));
    user.hover(user.object("C"));
    assert!(user.reads("Removes 1 freedom"));
    user.click("C D");
    user.hover(user.object("B"));
    assert!(user.reads("Would be redundant"));
    user.click("B");
    user.expect("over", 0, 1);
    assert_eq!(user.areas(), [Tint::Over]);
    user.chord(Modifiers::COMMAND, Key::Z);
    user.expect("well", 0, 0);
    user.chord(BOTH, Key::Z);
    user.press("Remove redundancy");
    user.press("Apply");
    assert_eq!((user.areas(), user.sketch().constraints.len()), (vec![Tint::Well], 5));
}

#[test]
fn a_dimensioned_bracket() {
    let mut user = User::with_empty_sketch(2);
    user.keys(&[Key::S]);
    user.click_places(&[[-40.0, -30.0], [40.0, -30.0], [40.0, -10.0], [-20.0, -10.0], [-20.0, 30.0], [-40.0, 30.0]]);
    user.click("A");
    user.expect("under", 6, 0);
    user.select("l1");
    user.keys(&[Key::D]);
    user.enter("2*80");
    assert!((length(&user, "AF") - 120.0).abs() < 1e-6, "the first dimension scales the sketch");
    for (side, value) in [("l2", "30,5"), ("l6", "100")] {
        user.select(side);
        user.keys(&[Key::D]);
        user.enter(value);
    }
    user.keys(&[Key::Q]);
    user.click("l2 l5");
    user.select("A");
    user.keys(&[Key::G]);
    user.expect("well", 0, 0);
    assert!((length(&user, "CD") - 129.5).abs() < 1e-6);
    user.keys(&[Key::F]);
    let filled = user.filled_area();
    assert!((filled - 30.5 * (160.0 + 100.0 - 30.5)).abs() < 1e-3, "only the inside of the L is filled");

    user.select("l3");
    user.keys(&[Key::D]);
    user.enter("120");
    assert!(user.sees("cannot hold together") && (length(&user, "CD") - 129.5).abs() < 1e-6);
    user.press("Make a reference: distance C–D = 120");
    user.expect("well", 0, 0);
    assert!(user.reads("(129.5)"));

    let id = *user.sketch().constraints.ids().last().unwrap();
    let label = user.spot_of(Item::Constraint(id));
    let offset = user.sketch().constraint(id).measure().unwrap().label;
    user.drag(label, label + vec2(20.0, -30.0));
    assert_ne!(user.sketch().constraint(id).measure().unwrap().label, offset);
}

#[test]
fn a_linkage() {
    let mut user = User::with_empty_sketch(2);
    user.keys(&[Key::B]);
    user.click_places(&[[-30.0, -20.0], [-25.0, 0.0], [20.0, 25.0], [30.0, -20.0]]);
    user.select("A D");
    user.keys(&[Key::G]);
    user.expect("under", 1, 0);
    user.click("B");
    assert!(user.sees("It can still move") && user.window.state().overlay.arrows.len() == 2);

    let before = user.sketch().clone();
    user.drag(user.object("B"), user.place([-45.0, -10.0]));
    assert!(user.sketch().position("B").unwrap()[0] < -40.0 && worst_error(user.sketch()) < 1e-6);
    user.chord(Modifiers::COMMAND, Key::Z);
    assert_eq!(user.sketch(), &before, "a whole drag is one step");

    user.keys(&[Key::Space]);
    assert!(user.window.state().player.shown().is_some_and(|shown| shown.poses() != before.poses()));
    user.keys(&[Key::Escape]);
    user.press("Make rigid");
    assert_eq!((user.window.state().overlay.proposed.as_ref().unwrap().added.len(), user.sketch()), (1, &before));
    user.press("Apply");
    user.expect("well", 0, 0);
}

#[test]
fn a_frame_in_space_becomes_the_double_banana() {
    let mut user = User::with_empty_sketch(3);
    user.keys(&[Key::B]);
    user.click_places(&[[-50.0, -20.0], [-15.0, -25.0], [-30.0, 15.0]]);
    user.click("A");
    user.select("A B C");
    user.keys(&[Key::A]);
    user.expect("well", 0, 0);
    assert!(user.sketch().position("D").unwrap()[2] > 10.0);
    user.keys(&[Key::A, Key::B]);
    user.click_places(&[[15.0, -5.0], [55.0, 10.0], [25.0, 40.0]]);
    user.click("F D G E H D F E");
    user.keys(&[Key::Escape]);
    user.click("H F");
    user.expect("over", 1, 1);
    assert!(user.sees("Counting: well-rigid") && user.sees("Counting and the witness disagree"));
    assert_eq!(user.areas(), [Tint::Moving(0), Tint::Moving(1)]);
    assert!(user.reads("Implied hinge"));

    let path = user.folder.path().join("banana.ron");
    let drawn = user.sketch().clone();
    user.save_as(&path);
    user.chord(Modifiers::COMMAND, Key::N);
    user.open(&path);
    assert_eq!(user.sketch(), &drawn);
    user.expect("over", 1, 1);

    user.select("A B C");
    user.keys(&[Key::E]);
    assert_eq!(user.sketch().constraints.iter().filter(|added| matches!(added, Constraint::On(_))).count(), 3);
    user.press("Top view");
    assert!(user.window.state().editor.view.camera.axes[2].z > 0.999);
}

#[test]
fn rectangles_box_selection_and_the_command_search() {
    for (dimension, flexes) in [(2, 4), (3, 2)] {
        let mut user = User::with_empty_sketch(dimension);
        user.chord(Modifiers::COMMAND, Key::K);
        user.enter("rect");
        user.click_places(&[[-20.0, -10.0], [20.0, 15.0]]);
        user.expect("under", flexes, 0);
        user.keys(&[Key::Escape]);
        let canvas = user.window.state().canvas.rect.unwrap().shrink(110.0);
        user.drag(canvas.min, canvas.max);
        user.keys(&[Key::Delete]);
        assert!(user.sees("Nothing is drawn yet"));
    }
}

#[test]
fn an_idle_window_asks_for_no_frames() {
    for mut user in [User::new(), User::with_lesson("Double banana")] {
        assert!(user.window.try_run().is_ok());
    }
}

#[test]
fn a_value_that_misses_is_replaced_by_the_one_that_fits() {
    let mut user = User::with_lesson("Triangle");
    let base = Item::Constraint(user.sketch().constraints.ids()[0]);
    user.window.state_mut().editor.type_value(base, "500").unwrap();
    user.wait();
    assert!(user.sees("3 bars conflict") && user.sees("500 is 363.02 more than 136.98"));
    user.press("Use the value that fits");
    assert!(!user.sees("bars conflict") && !user.sees("cannot hold together"));
}

#[test]
fn a_worker_that_panics_is_shown_as_failed_and_the_next_edit_recovers() {
    let mut user = User::with_lesson("Triangle");
    let sketch = user.sketch().clone();
    user.window.state_mut().editor.live.restart(&sketch, |_, _| panic!("a planted fault"));
    user.wait();
    assert!(user.sees("could not be worked out") && user.sees("a planted fault") && !user.sees("Analysing"));
    assert!(user.window.try_run().is_ok(), "nothing spins");
    user.keys(&[Key::P]);
    user.click_places(&[[70.0, 45.0]]);
    user.expect("under", 2, 0);
}

#[test]
fn a_panel_whose_worker_panics_stops_working() {
    let mut derived: Derived<(), u8> = Derived::default();
    let mut panel = egui_kittest::Harness::new_ui(move |ui| {
        crate::app::widgets::awaited(ui, derived.get((), || |_: &crate::Watch| panic!("a planted fault")), "Counting…");
    });
    assert!(panel.try_run().is_ok(), "nothing spins");
    assert!(panel.query_by_label("a planted fault").is_some() && panel.query_by_label("Counting…").is_none());
}
