//! The first start, and the panel's words.

use super::User;
use crate::editor::Tool;
use eframe::egui::Key;
use egui_kittest::kittest::Queryable;

#[test]
fn only_the_first_start_offers_three_ways_in_over_the_double_banana() {
    for (choice, tool) in [("Draw a part", Tool::Segment), ("Draw a linkage", Tool::Bar), ("Lessons", Tool::Select)] {
        let mut user = User::new();
        assert!(user.sees("Welcome") && user.sketch().title == "Double banana");
        user.press(choice);
        assert_eq!(user.window.state().editor.tool(), tool);
        assert!(if tool == Tool::Select { user.sees("Open Kite") } else { user.sketch().objects.is_empty() });
        let User { window, folder } = user;
        drop(window);
        assert!(!User::starting_in(folder).sees("Welcome"));
    }
}

#[test]
fn the_panel_opens_with_the_freedoms_and_every_term_has_a_tooltip() {
    let mut user = User::with_empty_sketch(2);
    user.draw(Key::R, &[[0.0, 0.0], [50.0, 40.0]]);
    let mut heights = Vec::new();
    for (term, meaning) in [
        ("2 freedoms left", "independent ways"),
        ("Make rigid", "fewest constraints"),
        ("Witness", "exact rank"),
        ("Witness: under-rigid", "it can still move"),
        ("flexes 2, redundancy 0", "equations that the others imply"),
        ("Counting", "s_rig2"),
        ("dof 5, dor 3", "degree of rigidity"),
        ("Clusters", "largest sets"),
    ] {
        user.hover(user.place([-30.0, -30.0]));
        let place = user.window.get_by_label(term).rect().center();
        heights.push(place.y);
        assert!(!user.sees(meaning), "{term}");
        user.hover(place);
        user.window.run_steps(25);
        assert!(user.sees(meaning), "{term}");
    }
    assert!(heights[..5].is_sorted() && heights[6] - heights[0] < 200.0, "{heights:?}");
}
