//! Whole jobs in space, from an empty sketch.

use super::User;
use crate::numeric::Vec3;
use crate::scene::Tint;
use crate::testing::{is_in_convex, worst_error};
use eframe::egui::{Key, Modifiers};

#[test]
fn three_planes_a_line_and_a_point_take_at_most_25_actions() {
    let mut user = User::with_empty_sketch(3);
    // A key, a click and a typed value are one action each.
    let mut actions = 0;
    let mut act = |user: &mut User, action: &dyn Fn(&mut User)| {
        action(user);
        actions += 1;
    };
    for (key, place) in [(Key::E, [5.0, -5.0, 0.0]), (Key::W, [5.0, 0.0, 10.0]), (Key::W, [0.0, -5.0, 10.0])] {
        act(&mut user, &|user| user.keys(&[key]));
        act(&mut user, &|user| user.click_in_space(&[place]));
    }
    assert_eq!((user.sketch().objects.len(), crate::analyze(user.sketch()).witness.freedoms), (3, 9));
    act(&mut user, &|user| user.type_keys("d"));
    for (pair, degrees) in [(["h1", "h2"], "78"), (["h2", "h3"], "72"), (["h1", "h3"], "84")] {
        pair.into_iter().for_each(|name| act(&mut user, &|user| user.click_faces(name)));
        act(&mut user, &|user| user.type_keys(degrees));
        act(&mut user, &|user| user.keys(&[Key::Enter]));
    }
    act(&mut user, &|user| user.chord(Modifiers::SHIFT, Key::I));
    ["h2", "h3"].into_iter().for_each(|name| act(&mut user, &|user| user.click_faces(name)));
    act(&mut user, &|user| user.keys(&[Key::P]));
    act(&mut user, &|user| user.click_in_space(&[[0.0, -45.0, 30.0]]));
    assert!(actions <= 25, "{actions}");
    assert!(["78°", "72°", "84°"].iter().all(|label| user.reads(label)) && worst_error(user.sketch()) < 1e-6);
    assert!(user.sees("Rigid: h1, h2, h3, l1") && user.sees("Can move: A"));
    user.expect("under", 3, 0);
}

#[test]
fn the_double_banana_has_its_tips_where_they_were_typed() {
    let mut user = User::with_empty_sketch(3);
    user.keys(&[Key::P]);
    user.type_all(&["0,0,40", "0,0,-40"]);
    for (corners, [a, b, c]) in [
        ([[20.0, -15.0], [45.0, -10.0], [30.0, 15.0]], ["C", "D", "E"]),
        ([[-20.0, 15.0], [-45.0, 10.0], [-30.0, -15.0]], ["F", "G", "H"]),
    ] {
        user.draw(Key::B, &corners);
        user.click(&format!("{a} A {b} B {c} A"));
        user.keys(&[Key::Escape]);
        user.click(&format!("{a} B"));
    }
    assert_eq!([user.at("A"), user.at("B")], [Vec3::Z * 40.0, Vec3::Z * -40.0]);
    assert_eq!((user.sketch().objects.len(), user.sketch().bars().count()), (8, 18));
    user.expect("over", 1, 1);
    assert_eq!(user.areas(), [Tint::Moving(0), Tint::Moving(1)]);
}

#[test]
fn a_stewart_platform_stands_on_six_pins() {
    let mut user = User::with_empty_sketch(3);
    user.keys(&[Key::P]);
    user.type_all(&["45,-10,0", "45,10,0", "-14,44,0", "-31,34,0", "-31,-34,0", "-14,-44,0"]);
    user.select("A B C D E F");
    user.keys(&[Key::G, Key::Escape, Key::B]);
    user.type_all(&["12,21,45", "x-24,0,45", "x12,-21,45"]);
    assert!(user.sees("z = 45, through the last click"));
    user.click("G B");
    for leg in ["G C", "D H E", "F I A"] {
        user.keys(&[Key::Escape]);
        user.click(leg);
    }
    assert_eq!((user.at("H"), user.sketch().bars().count()), (Vec3::new(-24.0, 0.0, 45.0), 9));
    user.expect("well", 0, 0);
    let is_filled = |names: &[&str]| {
        let middle = names.iter().fold(Vec3::ZERO, |sum, name| sum + user.at(name)) / names.len() as f64;
        let spot = user.camera().project(middle);
        !user.areas_where(|pieces| pieces.iter().any(|piece| is_in_convex(piece, spot))).is_empty()
    };
    assert!(is_filled(&["G", "H", "I"]) && !is_filled(&["D", "H", "I"]), "legs that cross in the view enclose nothing");
}

#[test]
fn a_tower_of_three_storeys_is_rigid() {
    let mut user = User::with_empty_sketch(3);
    let corners = [[-20.0, -20.0], [20.0, -20.0], [20.0, 20.0], [-20.0, 20.0]];
    user.keys(&[Key::P]);
    user.type_all(&corners.map(|[x, y]| format!("{x},{y},0")).each_ref().map(String::as_str));
    user.select("A B C D");
    user.keys(&[Key::G, Key::Escape, Key::B]);
    for storey in 0..3 {
        let at = |corner: usize, floor: usize| {
            let [x, y] = corners[corner % 4];
            format!("x{x},{y},{}", 30 * floor)
        };
        // Up each post and down the next brace, and then round the top.
        let zigzag = (0..4).flat_map(|corner| [at(corner + 1, storey), at(corner + 1, storey + 1)]);
        let chain = [at(0, storey + 1)].into_iter().chain(zigzag).chain((1..=4).map(|corner| at(corner, storey + 1)));
        user.type_all(&Vec::from_iter(Vec::from_iter(chain).iter().map(String::as_str)));
        user.keys(&[Key::Escape]);
    }
    assert_eq!((user.sketch().objects.len(), user.sketch().bars().count()), (16, 36));
    assert!(user.camera().shows(Vec3::new(20.0, 20.0, 90.0)));
    user.expect("well", 0, 0);
}
