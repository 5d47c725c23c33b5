//! Setting, doing and marking an exercise.

use super::User;
use eframe::egui::{Key, Modifiers};
use egui_kittest::kittest::Queryable;
use std::path::Path;

impl User {
    /// A square that is to be braced with bars alone, and whose verdict is hidden.
    fn with_exercise() -> Self {
        let mut user = Self::with_empty_sketch(2);
        user.draw(Key::B, &[[-30.0, -20.0], [30.0, -20.0], [30.0, 20.0], [-30.0, 20.0]]);
        user.click("A");
        user.keys(&[Key::Escape; 2]);
        user.run("Title, notes and goal");
        user.window.get_by_label("Goal").focus();
        user.wait();
        user.type_keys("Brace it");
        for label in [
            "Rigid as drawn",
            "Everything",
            "Points",
            "Supports",
            "Values",
            "Hide the verdict until a check is asked for",
            "Keep",
        ] {
            user.press(label);
        }
        user
    }

    fn mark(&mut self, folder: &Path) {
        self.run("Mark a folder");
        self.enter(folder.to_str().unwrap());
        self.wait();
    }
}

#[test]
fn a_student_is_kept_to_the_rules_and_sees_no_verdict_before_asking() {
    let mut user = User::with_exercise();
    let exercise = user.sketch().clone();
    let is_hidden =
        |user: &User| user.sees("The verdict is hidden") && user.areas().is_empty() && !user.reads("Can move");
    assert!(is_hidden(&user) && user.sees("4 objects and 4 constraints must stay"));
    user.keys(&[Key::Space]);
    assert!(user.window.state().player.shown().is_none() && user.sees("That would show the verdict"));
    user.run("Make rigid");
    assert!(user.window.state().panel.proposal.is_none());
    user.select("A");
    user.keys(&[Key::G]);
    assert!(user.sees("does not allow adding pins"));
    user.keys(&[Key::Delete]);
    assert!(user.sees("point A must stay"));
    user.click_places(&[[10.0, -20.0]]);
    user.enter("50");
    assert!(user.sees("must not be changed"));
    user.draw(Key::B, &[[30.0, 20.0], [45.0, 5.0]]);
    assert!(user.sees("adding points is not allowed (E)") && *user.sketch() == exercise);

    user.keys(&[Key::Escape; 2]);
    user.press("Check my answer");
    assert!(user.sees("Flexible") && user.sees("Goal: Brace it"));
    user.keys(&[Key::B]);
    user.click("A C");
    assert!(is_hidden(&user) && user.sketch().bars().count() == 5);
    user.keys(&[Key::Escape, Key::Escape, Key::F8]);
    assert!(user.sees("Goal met"));
    user.click_places(&[[15.0, 10.0]]);
    user.keys(&[Key::Delete]);
    assert_eq!(*user.sketch(), exercise, "a bar of one's own may go");
}

#[test]
fn a_folder_of_answers_is_shown_with_its_names_and_marks() {
    let mut user = User::with_exercise();
    let (answers, exercise) = (user.folder.path().join("answers"), user.folder.path().join("exercise.ron"));
    std::fs::create_dir(&answers).unwrap();
    user.save_as(&exercise);
    let text = user.sketch().to_ron().replace("dimension: 2,", "dimension: 2, title: \"Same\",");
    let braced = text.replace("constraints: [\n", "constraints: [\nDistance(between: (\"A\", \"C\")),");
    for (name, text) in [("ada", braced), ("bo", text.replace("[Rigid]", "[Motions(1)]")), ("cy", "Sketch(".into())] {
        std::fs::write(answers.join(name).with_extension("ron"), text).unwrap();
    }
    user.mark(&answers);
    assert!(user.sees("The goal is met by 1 of 3 answers") && user.sees("Not met") && user.sees("Open cy.ron"));
    user.press("Export as CSV…");
    user.enter(answers.join("marks").to_str().unwrap());
    assert!(std::fs::read_to_string(answers.join("marks.csv")).unwrap().contains("bo.ron,not met,rigid as drawn"));
    user.open_lesson("bo.ron");
    assert!(user.sees("By the teacher's file") && user.sees("rigid as drawn") && !user.sees("Goal met"));

    // As plain lessons, they would all have one title.
    user.open(&answers);
    user.chord(Modifiers::COMMAND, Key::L);
    assert!(user.sees("Open ada.ron") && user.sees("Open bo.ron") && !user.sees("Open Same"));
}

#[test]
fn a_lesson_that_needs_spare_bars_does_not_ask_for_one_to_go() {
    for title in ["Redundant rigidity", "Global rigidity", "K5,5 in space"] {
        let user = User::with_lesson(title);
        assert!(user.sees("The goal needs bars to spare") && !user.sees("Delet"), "{title}");
    }
}
