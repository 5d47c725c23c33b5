//! Reading and typing where things are.

use super::User;
use crate::numeric::Vec3;
use crate::testing::worst_error;
use eframe::egui::{Key, Modifiers};
use egui_kittest::kittest::Queryable;

#[test]
fn a_click_shows_its_coordinates_and_takes_those_that_are_typed() {
    let mut user = User::with_empty_sketch(2);
    user.keys(&[Key::P]);
    user.hover(user.place([20.0, -15.0]));
    assert!(user.reads("x 20") && user.reads("y -15"));
    user.type_all(&["-7.5, 2*max(3, 4)", "31"]);
    assert_eq!([user.at("A"), user.at("B")], [Vec3::new(-7.5, 8.0, 0.0), Vec3::new(31.0, -15.0, 0.0)]);
    assert!(user.sketch().constraints.is_empty());

    user.keys(&[Key::S]);
    user.type_all(&["-7.5,8", "x900,8"]);
    assert_eq!(
        user.sketch().ends(user.sketch().find("l1").unwrap()),
        Some(["A", "C"].map(|end| user.sketch().find(end).unwrap()))
    );
    assert!(user.camera().shows(user.at("C")));
    user.type_keys("40");
    user.keys(&[Key::Tab, Key::Tab]);
    user.type_all(&["5"]);
    assert!(user.sees("not both") && user.sketch().objects.len() == 4);
}

#[test]
fn typed_coordinates_move_a_point_as_far_as_its_constraints_allow() {
    let mut user = User::with_empty_sketch(3);
    user.keys(&[Key::B]);
    user.type_all(&["0,0,0", "x30,0,0"]);
    user.select("A");
    user.keys(&[Key::G]);
    user.select("B");
    user.type_all(&["0,18,24"]);
    assert_eq!([user.at("A"), user.at("B")], [Vec3::ZERO, Vec3::new(0.0, 18.0, 24.0)]);

    user.type_all(&["0,0,50"]);
    assert!(
        user.sees("only as far as 0, 0, 30") && user.at("B").z == 24.0,
        "{:?}",
        user.window.query_by_label_contains("Sorry")
    );
    user.chord(Modifiers::SHIFT, Key::Enter);
    assert_eq!((user.at("B"), &user.constraints()[0][..]), (Vec3::Z * 50.0, "distance A–B = 50"));

    user.select("A");
    user.type_all(&[",,-5"]);
    assert!(user.at("A") == Vec3::Z * -5.0 && worst_error(user.sketch()) < 1e-6, "a pin comes along");
    user.type_all(&["1,2"]);
    assert!(user.sees("it takes 3 coordinates"));
    user.keys(&[Key::Escape]);
    user.chord(Modifiers::COMMAND, Key::Z);
    assert_eq!((user.at("A"), user.sketch().constraints.len()), (Vec3::ZERO, 2));
}

#[test]
fn a_point_in_the_plane_and_a_plane_in_space_can_be_given_coordinates() {
    let mut user = User::with_empty_sketch(2);
    user.draw(Key::R, &[[10.0, 10.0], [40.0, 30.0]]);
    user.select("C");
    user.press("Type coordinates");
    user.enter("55.25, 33");
    assert!(user.at("C") == Vec3::new(55.25, 33.0, 0.0) && (user.at("B").x - 55.25).abs() < 1e-6);

    let mut user = User::with_empty_sketch(3);
    user.draw(Key::E, &[[0.0, 0.0]]);
    user.keys(&[Key::Escape]);
    user.click_faces("h1");
    user.type_all(&["10,5,20"]);
    assert_eq!((user.at("h1"), user.shape("h1").axis()), (Vec3::new(10.0, 5.0, 20.0), Vec3::Z));
}

#[test]
fn a_comma_too_many_places_nothing() {
    let mut user = User::with_empty_sketch(2);
    user.keys(&[Key::P]);
    user.type_all(&["10,20,5"]);
    assert!(user.sees("a comma too many") && user.sketch().objects.is_empty());
}

#[test]
fn three_coordinates_go_on_with_a_chain_and_a_decimal_comma_is_still_a_length() {
    let mut user = User::with_empty_sketch(3);
    user.keys(&[Key::B]);
    user.type_all(&["0,0,0", "20, -10, max(4, 40)", "12,5"]);
    assert_eq!(user.at("B"), Vec3::new(20.0, -10.0, 40.0));
    assert_eq!(user.constraints()[1], "distance B–C = 12.5");
}
