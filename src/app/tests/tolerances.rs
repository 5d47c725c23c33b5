//! Tolerances, and what drives a reference.

use super::User;
use crate::model::sketch::{ConstraintId, Item};
use eframe::egui::{Key, Modifiers};

impl User {
    fn nth_dimension(&self, index: usize) -> ConstraintId {
        self.sketch().constraints.with_ids().filter(|(_, one)| one.measure().is_some()).nth(index).unwrap().0
    }

    fn click_dimension(&mut self, index: usize) {
        self.keys(&[Key::Escape; 2]);
        self.click_with(Modifiers::NONE, self.spot_of(Item::Constraint(self.nth_dimension(index))));
    }

    /// Gives its value and its tolerance afterwards.
    fn type_over(&mut self, index: usize, text: &str) -> [f64; 2] {
        self.click_dimension(index);
        self.keys(&[Key::Enter]);
        self.enter(text);
        let measure = self.sketch().constraint(self.nth_dimension(index)).measure().unwrap();
        [measure.value, measure.tolerance]
    }

    /// Of 40 by 30, with a reference along its diagonal.
    fn with_measured_rectangle(width: &str) -> Self {
        let mut user = Self::with_empty_sketch(2);
        user.draw(Key::R, &[[0.0, 0.0]]);
        user.hover(user.place([20.0, 20.0]));
        user.type_keys(width);
        user.keys(&[Key::Tab]);
        user.enter("30");
        user.measure(&[[0.0, 0.0], [40.0, 30.0], [18.0, 18.0]], "50");
        user.click_dimension(2);
        user.chord(Modifiers::SHIFT, Key::R);
        user
    }
}

#[test]
fn a_reference_is_ranked_without_tolerances_and_has_a_spread_with_them() {
    let mut user = User::with_measured_rectangle("40");
    assert!(user.sees("What controls it") && user.sees("= 40: slope 0.8") && user.sees("= 30: slope 0.6"));
    assert!(
        [0, 1].iter().all(|&index| user
            .window
            .state()
            .overlay
            .lit
            .contains(&Item::Constraint(user.nth_dimension(index))))
    );
    user.expect_texts(&["(50)"]);

    assert_eq!(user.type_over(0, "40 +- 0.1"), [40.0, 0.1]);
    assert_eq!(user.type_over(1, "± 0.2mm"), [30.0, 0.2]);
    user.expect_texts(&["40 ± 0.1", "30 ± 0.2", "(50, worst ±0.2, RSS ±0.144)"]);
    user.click_dimension(2);
    assert!(user.sees("= 30: slope 0.6, 60%"));
    assert_eq!(user.type_over(2, "+-0.15")[1], 0.15);
    assert!(user.sees("beyond its own ±0.15"));
    user.click_places(&[[40.0, 30.0]]);
    assert!(user.sees(" can be off by ±0.1 in x, ±0.2 in y") && user.reads("Zone ×"));

    user.click_dimension(1);
    user.keys(&[Key::Delete]);
    user.expect_texts(&["(50 ± 0.15, not determined)"]);
}

#[test]
fn a_tolerance_is_typed_while_drawing_outlasts_a_new_value_and_is_never_a_sum() {
    let mut user = User::with_measured_rectangle("40+-0.5");
    user.expect_texts(&["40 ± 0.5"]);
    assert_eq!(user.type_over(0, "45"), [45.0, 0.5]);
    assert_eq!(user.type_over(0, "45"), [45.0, 0.0]);
    assert_eq!(user.type_over(0, "w = 42 +/- 0.3"), [42.0, 0.3]);
    for (text, cause) in
        [("40 +- -1", "cannot be negative"), ("40 +- w", "cannot follow a parameter"), ("4 +- 1 +- 1", "just one")]
    {
        assert_eq!(user.type_over(0, text), [42.0, 0.3]);
        assert!(user.sees(cause), "{text}");
    }
    assert!(user.window.state_mut().editor.define_parameter("w", "40 +- 1").is_err());
}

#[test]
fn the_lessons_do_what_they_ask_to_be_tried() {
    let mut user = User::with_lesson("Stack with a gap");
    assert!(user.sees("overlaps by 0.1"));
    user.type_over(0, "60 +- 0.05");
    assert!(user.sees("Worst case ±0.35") && !user.sees("overlaps"));

    let mut user = User::with_lesson("One-way clutch");
    assert!(user.sees("Worst case ±0.674") && !user.sees("estimate is poor"));
    user.type_over(2, "50.55");
    assert!(user.sees("estimate is poor") && user.reads("a poor estimate"));
}
