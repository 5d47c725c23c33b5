//! The gallery, a teacher's own lessons, exercises, and what is said of bars.

use super::User;
use crate::app::lessons;
use crate::model::sketch::{Check, Sketch};
use eframe::egui::{Event, Key, Modifiers};
use egui_kittest::kittest::Queryable;

impl User {
    fn join(&mut self, names: &str) {
        self.keys(&[Key::Escape, Key::Escape, Key::B]);
        self.click(names);
        self.keys(&[Key::Escape; 3]);
    }
}

#[test]
fn the_gallery_has_chapters_and_describes_a_lesson_below_the_tiles() {
    let mut user = User::new();
    user.chord(Modifiers::COMMAND, Key::L);
    assert!(lessons::CHAPTERS.iter().all(|(title, _)| user.sees(title)));
    let tile = user.window.get_by_label("Open Triangle").rect();
    user.hover(tile.center());
    user.window.run_steps(30);
    let about = user.window.get_by_label_contains("Three points have six freedoms").rect();
    assert!(about.top() > 500.0 && tile.bottom() < 300.0, "{about}");
}

#[test]
fn a_folder_is_paged_through_in_order_and_past_a_broken_file() {
    let mut user = User::new();
    let folder = user.folder.path().join("term");
    std::fs::create_dir_all(folder.join("week 2")).unwrap();
    for (name, index) in [("10 last.ron", 2), ("2 first.RON", 0), ("week 2/a.ron", 3), (".hidden.ron", 4)] {
        std::fs::write(folder.join(name), lessons::ALL[index].to_ron()).unwrap();
    }
    std::fs::write(folder.join("3 broken.ron"), "Sketch(").unwrap();
    std::fs::write(folder.join("plan.txt"), "Bring chalk").unwrap();
    user.chord(Modifiers::COMMAND, Key::L);
    user.press("Open a folder of your own…");
    user.enter(folder.to_str().unwrap());
    assert!(user.sketch().title == lessons::ALL[0].title && user.sees("Lesson 1 of 4"));
    user.keys(&[Key::PageDown]);
    assert!(user.sees("3 broken.ron"));
    user.keys(&[Key::Enter]);
    for index in [2, 3, 0] {
        user.keys(&[Key::PageDown]);
        assert_eq!(user.sketch().title, lessons::ALL[index].title);
    }
    user.chord(Modifiers::COMMAND, Key::L);
    assert!(user.sees("week 2") && user.sees("Open 3 broken.ron"));
}

#[test]
fn a_folder_without_sketches_is_refused_by_name() {
    let mut user = User::with_lesson("Double banana");
    let folder = user.folder.path().join("empty");
    std::fs::create_dir(&folder).unwrap();
    user.open(&folder);
    assert!(user.sees("empty: the folder holds no .ron sketch") && user.sketch().title == "Double banana");
}

#[test]
fn a_goal_is_checked_at_every_edit() {
    let mut user = User::with_lesson("Chain of triangles");
    assert!(user.sees("Goal: Make it rigid with two more bars.") && user.sees("11 bars (now 9)"));
    user.join("B D");
    assert!(user.sees("11 bars (now 10)"));
    user.join("D F");
    assert!(user.sees("Goal met"));
    user.chord(Modifiers::COMMAND, Key::Z);
    assert!(!user.sees("Goal met"));
}

#[test]
fn a_teacher_writes_a_goal_and_it_is_saved() {
    let mut user = User::with_lesson("Triangle");
    user.chord(Modifiers::COMMAND, Key::K);
    user.enter("Title, notes and goal");
    user.window.get_by_label("Goal").focus();
    user.wait();
    user.window.event(Event::Text("Let it move".into()));
    user.press("Keep");
    assert!(user.sees("Tick what must hold") && user.sketch().goal.is_none());
    user.press("Motions");
    user.press("Keep");
    assert!(user.sees("Goal: Let it move") && user.sees("1 motion (now 0)"));
    let path = user.folder.path().join("own.ron");
    user.save_as(&path);
    let saved = Sketch::from_ron(&std::fs::read_to_string(path).unwrap()).unwrap();
    assert_eq!(saved.goal.unwrap().checks, [Check::Motions(1)]);
}

#[test]
fn bars_are_counted_for_the_sketch_and_for_a_selection() {
    let mut user = User::with_lesson("Right count, wrong place");
    assert!(user.sees("9 bars on 6 points; 2n − 3 = 9: just enough."));
    user.select("A B E F");
    assert!(user.sees("6 bars on 4 points; 2n − 3 = 5: 1 too many."));
    user.keys(&[Key::F5]);
    assert!(user.sees("Selected: 6 bars on 4 points"));
    assert!(User::with_lesson("Double banana").sees("18 bars on 8 points; 3n − 6 = 18: just enough."));
}

#[test]
fn the_panel_says_which_bars_are_essential_and_whether_the_shape_is_unique() {
    let mut user = User::with_lesson("Redundant rigidity");
    user.hover(user.window.get_by_label_contains("it cannot lose 2 bars (F–B, F–C)").rect().center());
    assert_eq!(user.window.state().overlay.lit.len(), 2);
    assert!(user.sees("Not globally rigid: another shape has the same lengths"));
    user.join("F A");
    assert!(user.sees("Redundantly rigid: it can lose any one bar") && user.sees("Globally rigid: typical lengths"));
}
