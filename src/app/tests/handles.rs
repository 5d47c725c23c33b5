//! Moving and turning by the handles.

use super::User;
use crate::editor::handles::{Handle, Movement};
use crate::model::geometry::{Axis, Pose};
use crate::numeric::Vec3;
use crate::testing::worst_error;
use eframe::egui::{Key, Modifiers};

impl User {
    fn handle(&self, movement: Movement, axis: Axis) -> Option<Handle> {
        self.window.state().editor.handles().into_iter().find(|one| (one.movement, one.axis) == (movement, axis))
    }

    /// Drags it by a length or by degrees, and says whether this was to be read before letting go.
    fn pull_handle(&mut self, movement: Movement, axis: Axis, amount: f64, reads: &str) -> bool {
        let handle = self.handle(movement, axis).unwrap();
        let path = handle.path(&self.camera());
        let anchor = self.camera().unproject(path[path.len() / 2]);
        let grabbed = Pose { anchor, ..Pose::ZERO };
        let places = [0.0, 0.25, 0.5, 0.75, 1.0]
            .map(|share| self.in_space(handle.moved(grabbed, amount * share).anchor.array()));
        self.hover(places[0]);
        self.button(places[0], true, Modifiers::NONE);
        places.into_iter().for_each(|place| self.hover(place));
        let was_read = self.reads(reads);
        self.button(places[4], false, Modifiers::NONE);
        self.wait();
        was_read
    }
}

#[test]
fn a_point_moves_along_one_axis_by_a_round_amount_in_either_projection() {
    for has_perspective in [false, true] {
        let mut user = User::with_empty_sketch(3);
        user.draw(Key::P, &[[20.0, -20.0]]);
        if has_perspective {
            user.press("Perspective");
        }
        user.select("A");
        assert_eq!(user.window.state().editor.handles().len(), 3);
        assert!(user.pull_handle(Movement::Slide, Axis::Z, 25.0, "25 along z"));
        assert!(user.pull_handle(Movement::Slide, Axis::X, -12.0, "-12 along x"));
        assert_eq!(user.at("A"), Vec3::new(8.0, -20.0, 25.0));
        user.chord(Modifiers::COMMAND, Key::Z);
        assert_eq!(user.at("A"), Vec3::new(20.0, -20.0, 25.0));
    }
}

#[test]
fn a_plane_turns_about_its_middle_and_past_half_a_turn() {
    let mut user = User::with_empty_sketch(3);
    user.draw(Key::E, &[[10.0, 0.0]]);
    user.keys(&[Key::Escape]);
    user.click_faces("h1");
    assert!(user.handle(Movement::Turn, Axis::Z).is_none(), "that would change nothing");
    assert!(user.pull_handle(Movement::Turn, Axis::Y, 210.0, "210° about y"));
    assert!((user.shape("h1").axis() - Vec3::new(-0.5, 0.0, -0.75_f64.sqrt())).length() < 1e-12);
    assert!(user.pull_handle(Movement::Slide, Axis::Y, 15.0, "15 along y"));
    assert!((user.at("h1") - Vec3::new(10.0, 15.0, 0.0)).length() < 1e-12);
}

#[test]
fn what_is_attached_turns_along_and_the_value_is_what_the_constraints_allow() {
    let mut user = User::with_file(super::space::FOLD);
    user.click_faces("roof");
    assert!(user.pull_handle(Movement::Turn, Axis::Y, -20.0, "-20° about y"));
    let tilt = user.shape("roof").axis().angle_to(-Vec3::Z).to_degrees();
    assert!((tilt - 80.0).abs() < 0.1 && worst_error(user.sketch()) < 1e-6, "{tilt}");

    user.select("C");
    assert!(user.pull_handle(Movement::Slide, Axis::X, 10.0, "10 along x"));
    assert!(user.pull_handle(Movement::Slide, Axis::Z, 20.0, "0 along z: the constraints resist"));
    assert!(user.at("C").z.abs() < 1e-6);
}
