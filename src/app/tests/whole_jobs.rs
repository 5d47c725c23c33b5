//! A part and a truss, from an empty window to fully defined.

use super::User;
use crate::scene::Tint;
use crate::testing::worst_error;
use eframe::egui::{Key, Modifiers};
use std::f64::consts::PI;

pub const L_SHAPE: [[f64; 2]; 7] =
    [[-50.0, -40.0], [50.0, -40.0], [50.0, -10.0], [-20.0, -10.0], [-20.0, 45.0], [-50.0, 45.0], [-50.0, -40.0]];

impl User {
    /// An L from A round to F, with its four sides dimensioned as drawn.
    pub(super) fn with_dimensioned_l() -> Self {
        let mut user = Self::with_empty_sketch(2);
        user.draw(Key::S, &L_SHAPE);
        user.measure(&[[20.0, -40.0], [10.0, -49.0]], "100");
        user.measure(&[[50.0, -20.0], [59.0, -25.0]], "30");
        user.measure(&[[-50.0, 25.0], [-60.0, 10.0]], "85");
        user.measure(&[[-42.0, 45.0], [-35.0, 53.0]], "30");
        user
    }

    /// Of four panels. A to E are the lower chord, and F, G, H the upper, from the right.
    pub(super) fn with_pratt_truss() -> Self {
        let mut user = Self::new();
        user.press("A linkage or truss");
        user.click_places(&[[-50.0, -15.0]]);
        user.hover(user.place([-30.0, -15.0]));
        for _ in 0..4 {
            user.type_keys("25");
            user.keys(&[Key::Tab]);
            user.enter("0");
        }
        user.click_places(&[[25.0, 15.0], [0.0, 15.0], [-25.0, 15.0]]);
        user.click("A B H C G F C D F");
        user
    }
}

#[test]
fn a_bracket_with_two_holes_a_slot_and_a_fillet_is_fully_defined() {
    let mut user = User::with_dimensioned_l();
    assert!(user.sees("2 freedoms left") && user.sees("Its shape is fixed, but not its place"));
    user.select("A");
    user.keys(&[Key::G]);
    assert!(user.sees("Fully defined"));

    user.draw(Key::U, &[[-20.0, -10.0]]);
    user.enter("8");
    user.draw(Key::C, &[[-35.0, 30.0], [-31.0, 33.0], [-35.0, 10.0], [-31.0, 13.0]]);
    user.chord(Modifiers::SHIFT, Key::S);
    user.click_places(&[[5.0, -25.0], [35.0, -25.0], [35.0, -20.0]]);
    user.expect_constraints(&["c3 at the same x as c2"]);
    assert!(user.sees("9 freedoms left") && user.sees("Dimension what is blue"));
    assert_eq!(user.areas_at([-30.0, -22.0]), [Tint::Well], "only the holes are loose");

    user.measure(&[[-40.0, 30.0], [-10.0, 38.0]], "10");
    user.draw(Key::Q, &[[-40.0, 30.0], [-40.0, 10.0]]);
    user.measure(&[[-35.0, 10.0], [-50.0, -5.0], [-42.0, -8.0]], "15");
    user.measure(&[[-35.0, 30.0], [-28.0, 45.0], [-12.0, 47.0]], "12");
    user.measure(&[[-35.0, 33.0], [-35.0, 10.0], [-12.0, 20.0]], "24");
    user.measure(&[[40.0, -25.0], [44.0, -16.0]], "5");
    user.measure(&[[5.0, -25.0], [35.0, -25.0], [20.0, -4.0]], "30");
    user.measure(&[[35.0, -25.0], [50.0, -33.0], [42.0, -35.0]], "15");
    assert!(user.sees("1 freedom left"));
    user.measure(&[[5.0, -25.0], [-30.0, -40.0], [-10.0, -32.0]], "14");

    assert!(user.sees("Fully defined") && worst_error(user.sketch()) < 1e-6, "{:?}", user.constraints());
    user.expect("well", 0, 0);
    let labels = ["100", "85", "R8", "Ø10", "15", "12", "24", "R5", "14"];
    assert!(labels.iter().all(|label| user.reads(label)));
    let expected = 100.0 * 30.0 + 30.0 * 55.0 + 64.0 * (1.0 - PI / 4.0) - 3.0 * 25.0 * PI - 300.0;
    assert!((user.filled_area() / expected - 1.0).abs() < 2e-3, "{}", user.filled_area());
    assert!(user.areas_at([10.0, 10.0]).is_empty() && user.areas_at([20.0, -26.0]).is_empty());
}

#[test]
fn a_pratt_truss_stands_on_a_pin_and_a_roller() {
    let mut user = User::with_pratt_truss();
    assert_eq!((user.sketch().objects.len(), user.sketch().constraints.len()), (8, 13));
    assert!(user.sees("It keeps its shape, and every bar is needed") && !user.sees("freedom"));
    user.select("A");
    user.keys(&[Key::G]);
    assert!(user.sees("Not held, with 1 motion") && user.areas() == [Tint::Moving(0)]);
    user.keys(&[Key::Escape]);
    user.right_click(user.object("E"));
    user.press_starting_with("Roller");
    assert!(user.sees("Rigid and statically determinate") && user.sees("b + r = 16 and 2j = 16: just enough"));
    user.expect("well", 0, 0);

    user.measure(&[[0.0, 5.0], [9.0, 3.0]], "32");
    user.expect_constraints(&["distance C–G = 32"]);
    assert_eq!(user.window.state().editor.live.styling().bars.len(), 13, "it is still a bar");

    user.keys(&[Key::Escape, Key::B]);
    user.click("B G");
    user.expect("over", 0, 1);
    assert!(user.sees("Statically indeterminate, degree 1"));
    let places = [[-12.0, 9.0], [-31.0, -7.0], [10.0, 9.0]];
    assert_eq!(places.map(|place| user.areas_at(place)), [[Tint::Over], [Tint::Well], [Tint::Well]]);
}
