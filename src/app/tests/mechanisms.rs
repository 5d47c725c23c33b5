//! Linkages: drawn, supported, driven, traced and exported.

use super::User;
use crate::model::sketch::{Constraint, ConstraintId, Item};
use crate::numeric::Vec3;
use crate::scene::Tint;
use eframe::egui::{Key, Modifiers};

impl User {
    /// A four-bar from A to D, pinned at both.
    pub(super) fn with_crank_rocker() -> Self {
        let mut user = Self::with_empty_sketch(2);
        user.keys(&[Key::B]);
        user.click_places(&[[-30.0, -20.0], [-20.0, -5.0], [20.0, 25.0], [30.0, -20.0]]);
        user.select("A D");
        user.keys(&[Key::G, Key::Escape, Key::Escape]);
        user
    }

    pub(super) fn constraint(&self, index: usize) -> ConstraintId {
        self.sketch().constraints.ids()[index]
    }

    pub(super) fn newest(&self) -> ConstraintId {
        *self.sketch().constraints.ids().last().unwrap()
    }

    pub(super) fn click_constraint(&mut self, id: ConstraintId) {
        self.click_with(Modifiers::NONE, self.spot_of(Item::Constraint(id)));
    }

    pub(super) fn retype(&mut self, id: ConstraintId, text: &str) {
        self.keys(&[Key::Escape; 2]);
        self.window.state_mut().editor.selection.replace([Item::Constraint(id)]);
        self.keys(&[Key::Enter]);
        self.enter(text);
    }

    fn traces(&self) -> Vec<Vec<Vec3>> {
        self.window.state().player.traces().to_vec()
    }

    fn open_case(&mut self, name: &str) {
        self.open(format!("{}/tests/cases/mechanisms/{name}.ron", env!("CARGO_MANIFEST_DIR")).as_ref());
    }
}

#[test]
fn a_crank_rocker_is_drawn_driven_traced_and_exported() {
    let mut user = User::with_crank_rocker();
    user.click_constraint(user.constraint(0));
    user.press("Drive the selection");
    assert!(user.sees("It goes round, through 360°."));
    user.select("B C");
    user.chord(Modifiers::SHIFT, Key::L);
    let before = user.traces();
    assert_eq!(before.len(), 2);

    user.retype(user.constraint(0), "10");
    assert!(user.traces()[0].iter().all(|&place| ((place - user.at("A")).length() - 10.0).abs() < 1e-8));
    user.keys(&[Key::Escape, Key::Space]);
    let drawn = user.at("B");
    user.window.run_steps(20);
    assert!(user.window.state().player.shown().is_some() && user.at("B") == drawn);
    user.press("Keep this position");
    assert!((user.at("B") - drawn).length() > 5.0 && user.sees("Flexible, with 1 motion"));

    user.select("A C");
    user.press("Chart the selection");
    assert!(user.sees("Chart of the motion") && user.sees("It runs from about 40 to 60."));

    let table = user.folder.path().join("paths");
    user.chord(Modifiers::COMMAND, Key::K);
    user.enter("Export traces");
    user.enter(table.to_str().unwrap());
    let written = std::fs::read_to_string(table.with_extension("csv")).unwrap();
    assert!(written.starts_with("angle level–crank,x(B),y(B),x(C),y(C),distance A–C,speed(B),"), "{written}");
    assert!(written.contains(",advantage(distance A–C)\n0.0,"), "{written}");
    let file = user.folder.path().join("linkage.ron");
    user.save_as(&file);
    user.open(&file);
    assert!(user.traces().len() == 2 && user.sees("It goes round"));
}

#[test]
fn a_rocker_shows_its_dead_points() {
    let mut user = User::with_crank_rocker();
    user.click_constraint(user.constraint(2));
    user.chord(Modifiers::SHIFT, Key::Space);
    assert!(user.sees("(a dead point) to"));
}

#[test]
fn a_trace_follows_a_bar_while_it_is_stretched() {
    let mut user = User::with_crank_rocker();
    user.select("B");
    user.press("Trace the selection");
    let radius = |user: &User| (user.traces()[0][7] - user.at("A")).length();
    let before = radius(&user);
    let from = user.object("B");
    user.grab_with_shift(from);
    for step in 1..=4 {
        user.window.hover_at(from.lerp(user.place([-18.0, 0.0]), step as f32 / 4.0));
        user.window.step();
    }
    user.window.run_steps(2);
    assert!(user.window.state().editor.is_dragging() && radius(&user) > before + 3.0);
}

#[test]
fn typed_angles_take_a_crank_round_whichever_bar_was_picked_first() {
    for order in [[0, 1], [1, 0]] {
        let mut user = User::with_crank_rocker();
        user.keys(&[Key::S]);
        user.click("D A");
        user.keys(&[Key::Escape, Key::Escape, Key::N]);
        let base = Item::Object(user.sketch().object_ids().last().unwrap());
        for item in order.map(|index| [base, Item::Constraint(user.constraint(0))][index]) {
            user.click_with(Modifiers::NONE, user.spot_of(item));
        }
        user.keys(&[Key::Enter, Key::Enter]);
        let angle = user.newest();
        for degrees in [150.0_f64, 210.0, 240.0, 270.0, 300.0, 180.0, 0.0, 90.0, 180.0, 360.0, 45.0] {
            user.retype(angle, &degrees.to_string());
            let crank = (user.at("B") - user.at("A")).unit();
            assert!(
                (crank - Vec3::X.rotated(Vec3::Z, degrees.to_radians())).length() < 1e-6,
                "{order:?}, {degrees}: {crank:?}"
            );
            assert!((user.at("B") - user.at("C")).turn(user.at("D") - user.at("C")) > 0.0, "{order:?}, {degrees}");
        }
    }
}

#[test]
fn the_colours_and_the_headline_are_those_of_the_drawing() {
    let mut user = User::new();
    user.open_case("coupled-wheels");
    assert!(
        user.sees("It moves only because some lengths or directions happen to agree.")
            && user.sees("Witness: well-rigid")
    );
    assert!(matches!(user.areas()[..], [Tint::Well, Tint::Moving(_)]));
    user.press("Light those constraints");
    assert_eq!(user.window.state().overlay.lit.len(), 9);

    user.open_case("unequal-cranks");
    assert!(user.sees("Shaky") && user.sees("It gives a little, but cannot move."));
    assert_eq!(
        (user.areas(), user.window.state().editor.live.styling().shaky_velocities.len()),
        (vec![Tint::Shaky], 3)
    );
    user.open_lesson("Coupled wheels and unequal cranks");
    assert!(user.sees("Rigid: A, B, C, D, E, F, ground") && user.sees("Shaky: D, d, E, e, F, f"));
    user.open_case("taut-chain");
    assert!(user.sees("Held taut") && user.sees("Witness: under-rigid") && user.areas() == [Tint::Shaky]);
}

#[test]
fn a_bar_along_a_chord_is_warned_of_before_the_click() {
    let mut user = User::new();
    user.open_case("open-truss");
    user.keys(&[Key::B]);
    user.click("A");
    user.hover(user.object("C"));
    assert!(user.reads("Would not hold at these values"));
}

#[test]
fn a_triangle_stands_on_a_pin_and_a_roller_which_turns_and_goes_with_its_point() {
    let mut user = User::with_empty_sketch(2);
    user.keys(&[Key::B]);
    user.click_places(&[[-30.0, -20.0], [30.0, -20.0], [0.0, 20.0], [-30.0, -20.0]]);
    user.select("A");
    user.keys(&[Key::G]);
    user.select("B");
    user.chord(Modifiers::SHIFT, Key::G);
    assert!(
        user.sees("Rigid and statically determinate") && user.window.state().editor.live.styling().rollers.len() == 1
    );
    assert!(!user.reads("60"));
    user.chord(Modifiers::SHIFT, Key::B);
    assert!(user.reads("60"));
    // An upright track does not resist a turn about the pin, to first order.
    user.chord(Modifiers::SHIFT, Key::G);
    assert!(user.sees("Shaky"));
    user.keys(&[Key::Delete]);
    assert_eq!(user.sketch().objects.len(), 2);
}

#[test]
fn a_point_drawn_on_a_bar_slides_along_it() {
    let mut user = User::with_crank_rocker();
    user.keys(&[Key::P]);
    user.click_with(Modifiers::NONE, user.spot_of(Item::Constraint(user.constraint(2))));
    user.keys(&[Key::B]);
    user.click("E A");
    assert!(user.sketch().constraints.iter().any(|constraint| matches!(constraint, Constraint::On(_))));
    assert!(user.sees("Flexible, with 1 motion") && user.window.state().editor.live.styling().sliders.len() == 1);
}

#[test]
fn a_dimension_between_two_pins_moves_the_one_that_is_chosen() {
    let mut user = User::with_crank_rocker();
    user.select("A D");
    user.keys(&[Key::D]);
    user.enter("50");
    user.press("Move A");
    assert_eq!([user.at("A").x, user.at("D").x], [-20.0, 30.0]);
    user.retype(user.newest(), "55");
    user.keys(&[Key::Enter]);
    assert_eq!([user.at("A").x, user.at("D").x], [-20.0, 35.0]);
    user.expect("under", 1, 0);
}
