//! Planes, lines and points that are made from others.

use super::User;
use crate::numeric::Vec3;
use crate::testing::worst_error;
use eframe::egui::{Key, Modifiers};

const FLOOR_AND_LINES: &str = r#"Sketch(version: 3, dimension: 3, parameters: {"h": 12},
    view: (center: [0, 0, 10], span: 150, yaw: 28, pitch: 22),
    objects: [
        Plane(name: "floor", through: [0, 0, 0], normal: [0, 0, 1], size: 80),
        Line(name: "hinge", through: [0, 30, 0], direction: [1, 0, 0]),
        Line(name: "rod", through: [-20, -20, 0], direction: [0, 1, 1]),
        Point(name: "P", at: [30, -30, 35]),
    ],
    constraints: [Fixed("floor"), Fixed("hinge"), Fixed("rod"), Fixed("P")])"#;

impl User {
    /// It is one undo step, moves nothing, and leaves so many freedoms.
    #[track_caller]
    fn expect_made(&mut self, constraints: &[&str], freedoms: usize) {
        let witness = crate::analyze(self.sketch()).witness;
        assert_eq!((witness.freedoms, witness.redundancy, self.sketch().objects.len()), (freedoms, 0, 5));
        assert!(
            self.constraints()[4..] == *constraints && worst_error(self.sketch()) < 1e-9,
            "{:?}",
            self.constraints()
        );
        self.chord(Modifiers::COMMAND, Key::Z);
        assert!(!self.window.state().editor.document.can_undo());
        self.keys(&[Key::Escape; 3]);
    }

    fn take_tool(&mut self, name: &str) {
        self.chord(Modifiers::COMMAND, Key::K);
        self.enter(name);
    }
}

#[test]
fn an_offset_plane_goes_by_the_pointer_a_formula_or_a_point() {
    let mut user = User::with_file(FLOOR_AND_LINES);
    user.chord(Modifiers::SHIFT, Key::E);
    user.click_faces("floor");
    user.click_in_space(&[[0.0, 0.0, -20.0]]);
    assert_eq!(user.at("h1"), Vec3::Z * -20.0);
    user.expect_made(&["floor parallel to h1", "distance floor–h1 = 20"], 0);

    user.click_faces("floor");
    user.chord(Modifiers::SHIFT, Key::E);
    user.hover(user.in_space([0.0, 0.0, 15.0]));
    user.type_all(&["2*h"]);
    assert!(user.at("h1") == Vec3::Z * 24.0 && user.sketch().formulas.len() == 1);
    user.chord(Modifiers::COMMAND, Key::Z);

    user.click_faces("floor");
    user.click("P");
    assert_eq!(user.at("h1").z, 35.0);
    user.expect_made(&["P on h1", "floor parallel to h1"], 0);
}

#[test]
fn a_plane_at_an_angle_holds_its_line_and_refuses_an_angle_that_it_cannot_have() {
    let mut user = User::with_file(FLOOR_AND_LINES);
    user.take_tool("Plane at an angle");
    user.click_faces("floor");
    user.click_in_space(&[[20.0, 30.0, 0.0], [0.0, 10.0, 20.0]]);
    let plane = user.shape("h1");
    assert!((plane.foot(Vec3::new(5.0, 10.0, 20.0)) - Vec3::new(5.0, 10.0, 20.0)).length() < 1e-9);
    user.expect_made(&["hinge on h1", "angle floor–h1 = 45°"], 0);

    user.take_tool("Plane at an angle");
    user.click_in_space(&[[-20.0, 0.0, 20.0]]);
    user.click_faces("floor");
    user.type_all(&["30"]);
    assert!(user.sees("over 45° and under 135°") && user.sketch().objects.len() == 4);
    user.keys(&[Key::Backspace; 2]);
    user.type_all(&["120"]);
    user.expect_made(&["rod on h1", "angle floor–h1 = 120°"], 0);
}

#[test]
fn a_square_plane_slides_along_its_line_unless_it_passes_through_a_point() {
    let mut user = User::with_file(FLOOR_AND_LINES);
    user.take_tool("Plane square to a line");
    user.click_in_space(&[[-20.0, 0.0, 20.0], [-20.0, -5.0, 15.0]]);
    assert!((user.at("h1") - Vec3::new(-20.0, -5.0, 15.0)).length() < 0.01);
    user.expect_made(&["rod perpendicular to h1"], 1);

    user.take_tool("Plane square to a line");
    user.click_in_space(&[[-20.0, 0.0, 20.0]]);
    user.click("P");
    user.expect_made(&["P on h1", "rod perpendicular to h1"], 0);
}

#[test]
fn a_line_meets_a_plane_in_a_point_unless_they_are_parallel() {
    let mut user = User::with_file(FLOOR_AND_LINES);
    user.chord(Modifiers::SHIFT, Key::I);
    user.click_in_space(&[[20.0, 30.0, 0.0]]);
    user.click_faces("floor");
    assert!(user.sees("They are parallel") && user.sketch().objects.len() == 4);
    user.click_in_space(&[[-20.0, 0.0, 20.0]]);
    user.click_faces("floor");
    assert_eq!(user.at("A"), Vec3::new(-20.0, -20.0, 0.0));
    user.expect_made(&["A on rod", "A on floor"], 0);
}

#[test]
fn a_new_offset_moves_the_plane_and_scales_nothing() {
    let mut user = User::with_file(
        r#"Sketch(version: 3, dimension: 3, objects: [Point(name: "A", at: [50, -30, 0]),
        Plane(name: "a", through: [0, 0, 0], normal: [0, 0, 1], size: 70), Plane(name: "b", through: [0, 0, 20], normal: [0, 0, 1], size: 70)],
        constraints: [Fixed("a"), Parallel("a", "b"), Distance(between: ("a", "b"), value: 20)])"#,
    );
    let editor = &mut user.window.state_mut().editor;
    let offset = editor.sketch().constraints.ids()[2];
    editor.selection.replace([crate::model::sketch::Item::Constraint(offset)]);
    user.type_all(&["40"]);
    assert!((user.at("b").z - 40.0).abs() < 1e-6 && user.at("A") == Vec3::new(50.0, -30.0, 0.0));
}
