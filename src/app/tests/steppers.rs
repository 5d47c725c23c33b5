//! The stepped algorithms, beside the canvas and projected.

use super::User;
use crate::engine::structural::game::{Board, Move};
use crate::model::sketch::{Item, ObjectId};
use crate::testing::named;
use eframe::egui::{Key, Modifiers};
use egui_kittest::kittest::Queryable;

impl User {
    fn explaining(lesson: &str, topic: &str) -> Self {
        let mut user = Self::with_lesson(lesson);
        user.press("Explain");
        user.press(topic);
        user
    }

    fn board(&self) -> &Board {
        self.window.state().overlay.board.as_ref().unwrap()
    }

    #[track_caller]
    fn step_until(&mut self, text: &str) {
        for _ in 0..100 {
            if self.sees(text) {
                return;
            }
            self.keys(&[Key::ArrowRight]);
        }
        panic!("no step says {text}");
    }

    fn click_bar(&mut self, ends: &str) {
        let ends = named(self.sketch(), ends);
        let (id, _) = self.sketch().bars().find(|(_, own)| own.iter().all(|end| ends.contains(end))).unwrap();
        self.click_with(Modifiers::NONE, self.spot_of(Item::Constraint(id)));
    }
}

#[test]
fn the_pebble_game_searches_reverses_rejects_and_goes_on_to_the_end() {
    let mut user = User::explaining("Right count, wrong place", "Pebbles");
    assert!(user.sees("The start") && user.board().pebbles.iter().all(|&(_, free)| free == 2));
    user.step_until("A search along the arrows finds a free pebble");
    let Move::Find { path, .. } = user.board().last_move.clone() else { panic!("no search is drawn") };
    let points = |user: &User, [tail, head]: [ObjectId; 2]| {
        user.board().arrows.iter().any(|arrow| arrow.tail == tail && arrow.heads == [head])
    };
    assert!(points(&user, [path[0], path[1]]));
    user.keys(&[Key::ArrowRight]);
    assert!(user.sees("The path is reversed") && points(&user, [path[1], path[0]]));
    user.press("Skip the searches");
    user.step_until("are now one component");
    assert_eq!(user.window.state().overlay.bands.len(), 1);
    user.step_until("Reject the bar");
    assert_eq!(user.board().rejected.len(), 1);
    user.keys(&[Key::End]);
    assert!(user.sees("8 accepted, 1 rejected") && user.sees("by the count it moves in 1 way"));
    user.keys(&[Key::Home]);
    assert!(user.sees("The start"));
}

#[test]
fn the_teacher_chooses_the_next_bar_and_so_the_one_that_is_rejected() {
    let mut user = User::explaining("Kite", "Pebbles");
    for (ends, name) in [("BD", "B–D"), ("AC", "A–C")] {
        user.click_bar(ends);
        assert!(user.sees(&format!("Try the bar {name}")));
        user.step_until(&format!("Accept the bar {name}"));
    }
    assert_eq!(user.board().arrows.len(), 2);
    user.step_until("Reject the bar D–A");
}

#[test]
fn the_game_says_where_dense_errs_and_where_the_count_does() {
    let mut user = User::explaining("Segment in space", "Pebbles");
    user.step_until("The Dense algorithm goes wrong here");
    let mut user = User::explaining("Double banana", "Pebbles");
    user.keys(&[Key::End]);
    assert!(user.sees("by the count it is rigid. But the witness finds 1 more redundant, and 1 motion"));
}

#[test]
fn an_anchor_is_followed_by_its_columns_and_its_set() {
    let mut user = User::explaining("Chain of triangles", "Anchors");
    assert!(user.sees("A.x, A.y, B.x become parameters") && user.window.state().overlay.tags.len() == 2);
    user.keys(&[Key::ArrowRight]);
    assert!(user.sees("6 columns depend on the anchor alone"));
    user.keys(&[Key::ArrowRight]);
    assert_eq!(user.window.state().overlay.bands, [named(user.sketch(), "ABC")]);
    user.keys(&[Key::End]);
    for (variant, pivots) in [("Afresh", 27), ("Switching", 13), ("Open chain", 9)] {
        user.press(variant);
        assert!(user.sees(&format!("3 sets, by {pivots} pivots")), "{variant}");
    }
}

#[test]
fn the_merge_of_the_two_bananas_is_proposed_and_refused() {
    let mut user = User::with_lesson("Double banana");
    user.press("Assemble");
    assert!(user.sees("12 freedoms − 6 equations = 6") && user.sees("The witness refuses"));
    assert_eq!(user.window.state().overlay.bands.len(), 2);
}

#[test]
fn each_method_shows_its_own_plan_with_every_equation_counted() {
    let mut user = User::with_lesson("K3,3");
    user.press("Assemble");
    let row = |method: &str| {
        let name = user.window.get_by_label(method).rect();
        let (height, cells) = (name.center().y, user.window.query_all_by_role(eframe::egui::accesskit::Role::Label));
        let cells = cells.filter(|cell| cell.rect().left() > name.left());
        cells.filter(|cell| cell.rect().y_range().contains(height)).filter_map(|cell| cell.value()).collect::<Vec<_>>()
    };
    assert_eq!(row("Shared objects"), ["8", "8"]);
    assert_eq!(row("Disjoint clusters"), ["8", "6"]);
    user.open_lesson("W-decomposition");
    for label in ["Assemble", "W-decomposition", "Find every solution"] {
        user.press(label);
    }
    assert!(user.sees("solutions, and there are no more"));
}

#[test]
fn a_presentation_shows_each_topic_large_and_keys_step_it() {
    let mut user = User::with_lesson("Pseudo-triangulation mechanism");
    user.press("Explain");
    let height = |user: &User| user.window.get_by_label_contains("Select objects to compare").rect().height();
    let usual = height(&user);
    user.keys(&[Key::F5]);
    assert!(user.sees("Verdicts compared") && height(&user) > 1.25 * usual);
    for (title, unit) in [
        ("The pebble game", Some("step")),
        ("Elimination", Some("row")),
        ("Rigid sets by anchors", Some("step")),
        ("Charts", None),
        ("The spiral walk", Some("step")),
        ("The carpenter's rule", None),
        ("Assembly", Some("step")),
    ] {
        user.keys(&[Key::F6]);
        assert!(user.sees(title), "{title}");
        let Some(unit) = unit else { continue };
        for (key, step) in [(Key::ArrowRight, 2), (Key::PageDown, 3), (Key::ArrowUp, 2), (Key::PageUp, 1)] {
            user.keys(&[key]);
            assert!(user.sees(&format!("{unit} {step}/")), "{title}, {key:?}");
        }
    }
}

#[test]
fn a_clicker_goes_on_to_the_next_lesson_after_the_last_step_and_keeps_the_topic() {
    let mut user = User::explaining("Triangle", "Rows");
    user.keys(&[Key::F5, Key::PageDown, Key::PageDown, Key::ArrowRight]);
    assert!(user.sketch().title == "Triangle" && user.sees("row 3/3"));
    user.keys(&[Key::PageDown]);
    assert!(user.sketch().title != "Triangle" && user.sees("row 1/"));
    user.keys(&[Key::PageUp]);
    assert_eq!(user.sketch().title, "Triangle");
}
