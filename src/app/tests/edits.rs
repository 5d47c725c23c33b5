//! Typing a value that the drawing can only partly follow.

use super::User;
use crate::model::sketch::Item;
use eframe::egui::{Key, Modifiers};

impl User {
    fn with_case(name: &str) -> Self {
        let mut user = Self::new();
        user.open(format!("{}/tests/cases/edits/{name}.ron", env!("CARGO_MANIFEST_DIR")).as_ref());
        user
    }

    fn retype_at(&mut self, index: usize, value: &str) {
        let id = self.sketch().constraints.ids()[index];
        self.window.state_mut().editor.selection.replace([Item::Constraint(id)]);
        self.keys(&[Key::Enter]);
        self.enter(value);
    }

    fn places(&self) -> Vec<[f64; 3]> {
        self.sketch().object_ids().map(|id| self.sketch().anchor(id).array()).collect()
    }
}

#[test]
fn a_refused_radius_of_a_fixed_arc_moves_nothing() {
    let mut user = User::with_case("lever");
    let drawn = user.places();
    user.retype_at(11, "10");
    assert!(user.sees("A value cannot be met") && user.constraints()[11].ends_with("10"));
    assert_eq!(user.places(), drawn);
}

#[test]
fn a_refused_parameter_offers_the_end_of_its_path_and_keeps_its_formulas() {
    let mut user = User::with_case("insideout-sheet-bend");
    let drawn = user.places();
    user.retype_at(13, "t = 6");
    assert!(user.sees("t can go up to 5") && user.places() == drawn);
    assert!(user.sees("At that value, arc GF shrinks to a point."));
    user.press("Use the value that fits");
    assert!(user.sees("Fully defined") && (user.at("H").y - 5.0).abs() < 1e-3);
    assert_eq!(user.sketch().formulas.len(), 2);
}

#[test]
fn a_value_that_needs_a_point_on_the_other_side_offers_that_shape() {
    let mut user = User::with_case("blame-slope");
    user.retype_at(3, "u = 60");
    assert!(user.sees("another shape") && user.sees("u can go up to 50"));
    user.press("Use the other shape");
    assert!((user.at("C").x + 60.0).abs() < 1e-9 && user.sees("Fully defined"));
}

#[test]
fn a_tangle_is_shown_and_is_not_exported_without_a_word() {
    let mut user = User::with_case("tangle-rounded-rectangle");
    assert!(user.sees("An outline is tangled"));
    user.chord(Modifiers::COMMAND, Key::K);
    user.enter("Export DXF");
    assert!(user.sees("Export a tangled outline?"));
    user.press("Cancel");
    user.retype_at(19, "w = 25");
    assert!(!user.sees("An outline is tangled") && (user.at("C").x - 25.0).abs() < 1e-9);
}

#[test]
fn a_double_root_is_held_and_its_tangency_can_be_added() {
    let mut user = User::with_case("rounded-top");
    assert!(user.sees("Held, but not firmly"));
    user.press("Add the tangency");
    assert_eq!(user.constraints().last().unwrap(), "d tangent to top");
    assert!(user.sees("Fully defined"));
}
