//! The work plane says where clicks land.

use super::User;
use crate::numeric::Vec3;
use eframe::egui::{Key, Modifiers};

#[test]
fn an_empty_sketch_in_space_says_how_to_orbit_and_leave_the_floor_and_offers_no_arcs() {
    let mut user = User::with_empty_sketch(3);
    assert!(user.sees("To orbit") && user.sees("To leave the floor") && user.sees("Work plane"));
    user.press("Draw");
    assert!(user.sees("Offset plane") && !user.sees("Arc") && !user.sees("arc"));
}

#[test]
fn the_indicator_follows_a_chain_upwards_and_comes_back() {
    let mut user = User::with_empty_sketch(3);
    user.keys(&[Key::B]);
    user.click_in_space(&[[0.0; 3], [0.0, 0.0, 40.0]]);
    assert!(user.sees("z = 40, through the last click"));
    user.click_in_space(&[[20.0, 40.0, 40.0]]);
    assert_eq!(user.at("C"), Vec3::new(20.0, 40.0, 40.0));
    user.keys(&[Key::Escape]);
    assert!(user.reads("z = ") && !user.reads("through the last click"));
    assert_eq!(user.window.state().editor.active_plane().through.z, 0.0);
}

#[test]
fn a_plane_that_is_seen_edge_on_gives_way_and_says_so() {
    let mut user = User::with_empty_sketch(3);
    user.press("Front view");
    user.keys(&[Key::P]);
    assert!(user.sees("while XY is edge on") && user.reads("y = "));
    user.click_in_space(&[[20.0, 0.0, 30.0]]);
    assert_eq!(user.at("A"), Vec3::new(20.0, 0.0, 30.0));
    user.press("Top view");
    assert!(!user.sees("edge on") && user.reads("z = "));
}

#[test]
fn the_grid_stays_in_sight_wherever_the_view_is() {
    let mut user = User::with_empty_sketch(3);
    user.window.state_mut().editor.view.camera.center = Vec3::Z * 5000.0;
    let editor = &user.window.state().editor;
    let mut scene = crate::scene::Scene::new(editor.view.camera.size, &crate::scene::Palette::LIGHT, 1.0);
    crate::app::grid::draw(&mut scene, editor);
    assert!(scene.marks().count() > 20);
}

#[test]
fn a_work_plane_that_the_eye_lies_in_gives_way() {
    let mut user = User::with_file(
        r#"Sketch(version: 3, dimension: 3, view: (center: [0, 0, 0], span: 140, yaw: 28, pitch: 8, perspective: true),
        objects: [Point(name: "A", at: [0, 0, 39])])"#,
    );
    user.keys(&[Key::P]);
    assert!(!user.sees("edge on"));
    user.keys(&[Key::Escape]);
    user.select("A");
    user.chord(Modifiers::SHIFT, Key::W);
    assert!(user.sees("while XY is edge on"));
}

#[test]
fn the_work_plane_leaves_its_host_from_where_that_is_now() {
    let mut user = User::with_empty_sketch(3);
    user.keys(&[Key::E]);
    user.type_all(&["0,0,-30"]);
    user.select("h1");
    user.chord(Modifiers::SHIFT, Key::W);
    user.keys(&[Key::Escape]);
    user.select("h1");
    user.type_all(&["0,0,-7"]);
    user.press("XY");
    assert!((user.window.state().editor.active_plane().through.z + 7.0).abs() < 1e-9);
}
