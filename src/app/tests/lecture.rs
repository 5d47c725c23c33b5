use super::User;
use crate::app::lessons;
use crate::testing::named;
use eframe::egui::{Key, Modifiers};
use egui_kittest::kittest::Queryable;

#[test]
fn every_lesson_can_be_shown_in_every_panel() {
    let mut user = User::with_lesson("Triangle");
    for lesson in lessons::ALL.iter() {
        assert_eq!(user.sketch().title, lesson.title);
        for tab in &["Items", "Explain", "Pebbles", "Rows", "Anchors", "Charts", "Spiral", "Table", "Assemble"] {
            user.press(tab);
        }
        user.keys(&[Key::F5]);
        assert!(user.sees(&lesson.title) && user.sees("Assembly") && !user.sees("Items"));
        user.keys(&[Key::Escape]);
        user.chord(Modifiers::SHIFT, Key::PageDown);
    }
}

#[test]
fn the_table_compares_the_subsets_in_the_notes() {
    let mut user = User::with_lesson("Line with five points");
    user.press("Explain");
    for (set, row) in
        [("CD", ["5", "5", "over", "trivial", "well", "well"]), ("ACDE", ["5", "5", "over", "over", "well", "well"])]
    {
        let start = user.window.get_by_label(set).rect().center();
        let cells = user.window.query_all_by_role(eframe::egui::accesskit::Role::Label);
        let in_row = cells.filter(|cell| cell.rect().y_range().contains(start.y) && cell.rect().right() > start.x);
        let cells: Vec<_> = in_row.filter_map(|cell| cell.value()).collect();
        assert_eq!(cells[1..], row);
    }
    assert!(user.sees("1 line × 4 − 11 equations = 5, which is less than their dor of 6"));
}

#[test]
fn the_elimination_steps_to_the_row_that_vanishes() {
    let mut user = User::with_lesson("Kite");
    user.press("Show the self-stress: + tension, − compression");
    assert_eq!(user.window.state().overlay.forces.len(), 6);
    user.press("Explain");
    user.press("Rows");
    for _ in 0..5 {
        assert!(!user.sees("The row vanishes"));
        user.press("Next row");
    }
    assert!(user.sees("The row vanishes") && user.sees("Add distance B–D"));
}

#[test]
fn a_pseudo_triangulation_is_walked_and_completed() {
    let mut user = User::with_lesson("Pseudo-triangulation mechanism");
    assert!(user.sees("It is expansive"));
    for label in &["Explain", "Spiral", "Next step", "Next step"] {
        user.press(label);
    }
    assert_eq!(user.window.state().overlay.walked.len(), 2);
    assert!(!user.sees("Complete it"), "that would solve the lesson's exercise");
    user.run("Title, notes and goal");
    for label in &["Repairs", "Keep", "Explain", "Spiral", "Complete it", "Apply"] {
        user.press(label);
    }
    assert!(user.sees("A pointed pseudo-triangulation."));
}

#[test]
fn a_solution_is_adopted_as_one_step_and_a_point_is_flipped() {
    let mut user = User::with_lesson("Many solutions");
    let before = user.sketch().clone();
    for label in &["Assemble", "Find every solution"] {
        user.press(label);
    }
    assert!(user.sees("8 solutions, and there are no more"));
    user.press("Solution 5");
    assert_ne!(user.sketch(), &before);
    user.chord(Modifiers::COMMAND, Key::Z);
    assert_eq!(user.sketch(), &before);
    user.click("E");
    user.chord(Modifiers::SHIFT, Key::F);
    let moved: Vec<_> = before.object_ids().filter(|&id| before.anchor(id) != user.sketch().anchor(id)).collect();
    assert_eq!(moved, named(&before, "E"));
}
