//! Drawing, varying and opening real parts.

use super::User;
use crate::formats::tests::solvespace::two_groups;
use crate::testing::worst_error;
use eframe::egui::{Key, Modifiers, vec2};
use egui_kittest::kittest::Queryable;
use std::f64::consts::PI;

impl User {
    fn use_shifted(&mut self, key: Key, places: &[[f64; 2]]) {
        self.chord(Modifiers::SHIFT, key);
        self.click_places(places);
    }

    /// Selects what is drawn at these places, and gives it a dimension.
    fn dimension(&mut self, places: &[[f64; 2]], value: &str) {
        self.keys(&[Key::Escape; 3]);
        for &place in places {
            self.click_with(Modifiers::SHIFT, self.place(place));
        }
        self.keys(&[Key::D]);
        self.enter(value);
    }

    fn radius(&self, name: &str) -> f64 {
        self.sketch().shape(self.sketch().find(name).unwrap()).radius()
    }

    fn wait_for_previews(&mut self) {
        while self.sees("Analysing them") {
            std::thread::yield_now();
            self.wait();
        }
    }

    fn width(&self) -> f64 {
        self.sketch().parameter("width").unwrap().value()
    }
}

#[test]
fn a_plate_with_a_hole_on_the_origin_and_a_fillet() {
    let mut user = User::with_empty_sketch(2);
    user.keys(&[Key::C]);
    user.click_places(&[[0.0, 0.0], [7.0, 7.0]]);
    user.dimension(&[[-7.0, 7.0]], "20mm");
    user.expect("well", 0, 0);
    user.keys(&[Key::Escape, Key::R]);
    user.click_places(&[[-40.0, -30.0], [40.0, 30.0]]);
    user.keys(&[Key::U]);
    user.click_places(&[[40.0, 30.0]]);
    user.enter("1cm");
    user.expect("under", 4, 0);
    user.dimension(&[[0.0, 0.0], [-40.0, 12.0]], "half = 40");
    user.dimension(&[[0.0, 0.0], [40.0, -12.0]], "half");
    user.dimension(&[[0.0, 0.0], [-25.0, 30.0]], "half - 10");
    user.dimension(&[[0.0, 0.0], [25.0, -30.0]], "30");
    user.expect("well", 0, 0);
    let expected = 80.0 * 60.0 - 100.0 * (1.0 - PI / 4.0) - 100.0 * PI;
    assert!((user.filled_area() / expected - 1.0).abs() < 1e-3, "{}", user.filled_area());
}

#[test]
fn a_slot_and_a_polygon_are_mirrored_in_an_axis() {
    let mut user = User::with_empty_sketch(2);
    user.use_shifted(Key::S, &[[15.0, 20.0], [40.0, 30.0], [40.0, 36.0]]);
    user.use_shifted(Key::P, &[[30.0, -20.0], [40.0, -16.0]]);
    assert!(user.sees("9 freedoms left"));
    user.keys(&[Key::Escape]);
    user.chord(Modifiers::COMMAND, Key::A);
    user.use_shifted(Key::M, &[[0.0, 40.0]]);
    user.expect("under", 9, 0);
    assert_eq!(user.sketch().curves_with_ends().count(), 20);
}

#[test]
fn dragging_a_rim_resizes_a_circle_until_it_has_a_diameter() {
    let mut user = User::with_empty_sketch(2);
    user.keys(&[Key::C]);
    user.click_places(&[[20.0, 20.0], [30.0, 20.0]]);
    user.keys(&[Key::Escape; 2]);
    user.drag(user.place([20.0, 30.0]), user.place([20.0, 35.0]));
    assert!((user.radius("c1") - 15.0).abs() < 0.2, "{}", user.radius("c1"));
    user.dimension(&[[5.0, 20.0]], "30");
    user.keys(&[Key::Escape]);
    user.drag(user.object("c1"), user.object("c1") + vec2(30.0, 30.0));
    assert!((user.radius("c1") - 15.0).abs() < 1e-9);
}

#[test]
fn a_slider_varies_the_part_live_and_is_one_undo_step() {
    let mut user = User::with_lesson("Bracket");
    let before = user.sketch().clone();
    user.press("Values");
    let handle = user.window.get_by_label("Vary width").rect().center();
    user.drag(handle, handle + vec2(40.0, 0.0));
    assert!(user.width() > 140.0 && worst_error(user.sketch()) < 1e-6);
    assert!((user.sketch().position("B").unwrap()[0] - user.width()).abs() < 1e-6);
    user.chord(Modifiers::COMMAND, Key::Z);
    assert_eq!(user.sketch(), &before);
}

#[test]
fn a_comma_before_three_digits_is_asked_about() {
    let mut user = User::with_empty_sketch(2);
    user.keys(&[Key::S]);
    user.click_places(&[[10.0, 10.0], [40.0, 30.0]]);
    user.dimension(&[[25.0, 20.0]], "1,200");
    assert!(user.sees("Which is meant by 1,200?"));
    user.press("1200");
    let ends = crate::testing::named(user.sketch(), "AB").try_into().unwrap();
    assert!((user.sketch().distance(ends) - 1200.0).abs() < 1e-6);
}

#[test]
fn a_file_of_several_sketches_offers_each_with_its_verdict() {
    let mut user = User::new();
    let path = user.folder.path().join("two.slvs");
    std::fs::write(&path, two_groups("")).unwrap();
    user.open(&path);
    user.wait_for_previews();
    assert!(user.sees("Which sketch of two.slvs?") && user.sees("1 freedom left"));
    // The second is fully constrained, but its arc ends at the circle's leftmost point, by a distance along x.
    assert!(user.sees("Shaky"));
    user.press("Open g00a");
    user.expect("well", 0, 0);
}
