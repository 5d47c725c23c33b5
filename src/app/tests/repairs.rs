//! The previews of Make rigid and Remove redundancy.

use super::User;
use crate::testing::worst_error;
use eframe::egui::{Key, Modifiers};

impl User {
    /// With Shift held, so that nothing is inferred.
    fn scribble(&mut self, tool: Key, places: &[[f64; 2]]) {
        self.keys(&[Key::Escape, Key::Escape, tool]);
        for &place in places {
            self.click_with(Modifiers::SHIFT, self.place(place));
        }
        self.keys(&[Key::Escape; 2]);
    }

    fn proposed(&self) -> Vec<String> {
        let change = self.window.state().overlay.proposed.as_ref().unwrap();
        let points_on = change.sketch.points_on();
        let captions = crate::model::sketch::Captions { sketch: &change.sketch, points_on: &points_on };
        (0..change.len()).map(|index| captions.constraint(change.item(index))).collect()
    }

    fn preview(&mut self, label: &str) -> Vec<String> {
        self.press(label);
        self.proposed()
    }
}

/// A plate with two holes, a little out of true everywhere.
fn rough_plate() -> User {
    let mut user = User::with_empty_sketch(2);
    user.scribble(Key::S, &[[10.1, 10.0], [60.2, 10.3], [60.0, 40.1], [9.9, 39.8], [10.2, 10.1]]);
    user.scribble(Key::C, &[[20.1, 25.0], [25.1, 25.0], [49.9, 25.1], [54.95, 25.1]]);
    user
}

#[test]
fn what_is_nearly_true_comes_first_and_the_dimensions_are_round() {
    let mut user = rough_plate();
    let before = user.sketch().clone();
    let proposed = user.preview("Make rigid");
    assert!(user.sees(&format!("Add {} constraints", proposed.len())) && user.sees(&proposed[0]));
    user.press("Apply");
    assert!(user.sees("Fully defined") && worst_error(user.sketch()) < 1e-7);
    user.expect("well", 0, 0);
    let values = Vec::from_iter(user.sketch().constraints.iter().filter_map(|one| Some(one.measure()?.value)));
    assert!(values.len() <= 8 && values.iter().all(|value| value % 5.0 == 0.0), "{proposed:#?}");
    let first_value = proposed.len() - values.len();
    assert!(proposed[..first_value].iter().all(|item| !item.contains('=') || item.contains("radius")));
    user.chord(Modifiers::COMMAND, Key::Z);
    assert_eq!(user.sketch(), &before);
}

#[test]
fn an_item_is_declined_and_others_are_found_in_its_place() {
    for finds_others in [false, true] {
        let mut user = rough_plate();
        let declined = user.preview("Make rigid").into_iter().find(|item| item.contains("horizontal")).unwrap();
        user.press(&declined);
        if finds_others {
            user.preview("Find others");
        }
        assert!(!user.proposed().contains(&declined));
        user.press("Apply");
        assert!(!user.constraints().contains(&declined));
        assert!(user.sees(if finds_others { "Fully defined" } else { "1 freedom left" }), "{:#?}", user.constraints());
    }
}

#[test]
fn a_lever_is_dimensioned_between_its_pivots_and_never_to_empty_air() {
    let mut user = User::with_empty_sketch(2);
    user.draw(Key::C, &[[0.0, 0.0], [0.0, 15.0], [50.0, 20.0], [58.0, 20.0]]);
    user.draw(Key::S, &[[-3.7, 14.5], [48.0, 27.8]]);
    user.draw(Key::S, &[[7.3, -13.1], [53.9, 13.0]]);
    user.draw(Key::J, &[[13.9, 5.6], [42.6, 17.0]]);
    user.draw(Key::C, &[[0.0, 0.0], [0.0, 5.0], [50.0, 20.0], [53.0, 20.0]]);
    user.keys(&[Key::Escape; 2]);
    let known = user.sketch().constraints.next_id();
    let proposed = user.preview("Make rigid");
    user.press("Apply");
    assert!(user.sees("Fully defined"));
    let sketch = user.sketch();
    let added = sketch.constraints.with_ids().filter(|&(id, _)| id >= known).map(|(_, one)| one);
    let is_a_pivot = |id| sketch.kind(id).is_circle() || sketch.datums().contains(&id);
    assert!(added.flat_map(|one| one.objects()).all(is_a_pivot), "{proposed:#?}");
}

#[test]
fn the_datum_is_never_offered_for_removal() {
    let mut user = User::with_empty_sketch(2);
    user.chord(Modifiers::SHIFT, Key::S);
    user.click_places(&[[10.0, 20.0], [40.0, 20.0], [40.0, 25.0]]);
    user.draw(Key::OpenBracket, &[[20.0, 25.0], [0.0, -20.0]]);
    let proposed = user.preview("Remove redundancy…");
    assert!(proposed.len() == 1 && !proposed[0].contains("axis vertical"), "{proposed:?}");
}
