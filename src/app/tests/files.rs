use super::User;
use crate::testing::lesson;
use eframe::egui::{Key, Modifiers};
use std::io::Write;
use std::time::{Duration, SystemTime};

fn with_a_point() -> User {
    let mut user = User::with_empty_sketch(2);
    user.keys(&[Key::P]);
    user.click_places(&[[10.0, 10.0]]);
    user
}

#[test]
fn unsaved_work_is_not_discarded_without_asking() {
    let mut user = with_a_point();
    assert_eq!(user.window.state().title, "*Untitled – Gusset");
    for key in [Key::N, Key::O, Key::Q] {
        user.chord(Modifiers::COMMAND, key);
        assert!(user.sees("Save the changes?"));
        user.press("Cancel");
        assert_eq!(user.sketch().objects.len(), 1);
    }
    let path = user.folder.path().join("kept");
    user.chord(Modifiers::COMMAND, Key::N);
    user.press("Save changes");
    user.enter(path.to_str().unwrap());
    assert!(user.sketch().objects.is_empty());
    assert_eq!(crate::open(path.with_extension("ron")).unwrap().sketch.objects.len(), 1);
}

#[test]
fn saving_over_a_file_that_changed_on_disk_asks_first() {
    let mut user = with_a_point();
    let path = user.folder.path().join("shared.ron");
    user.save_as(&path);
    assert_eq!(user.window.state().title, "shared.ron – Gusset");
    crate::save(&lesson("kite"), &path).unwrap();
    user.chord(Modifiers::COMMAND, Key::S);
    assert!(user.sees("changed on disk") && crate::open(&path).unwrap().sketch == lesson("kite"));
    user.press("Replace");
    assert_eq!(&crate::open(&path).unwrap().sketch, user.sketch());
}

#[test]
fn saving_over_comments_asks_first() {
    let mut user = User::new();
    let path = user.folder.path().join("by hand.ron");
    std::fs::write(&path, r#"Sketch(version: 1, dimension: 2, notes: "\"a // b\\") // mine"#).unwrap();
    user.open(&path);
    user.chord(Modifiers::COMMAND, Key::S);
    assert!(user.sees("has comments"));
    user.press("Replace");
    user.chord(Modifiers::COMMAND, Key::S);
    assert!(!user.sees("has comments"), "slashes in a string are no comment");
}

#[test]
fn a_file_that_cannot_be_used_leaves_the_open_sketch() {
    let mut user = User::new();
    let path = user.folder.path().join("bad.ron");
    let before = user.sketch().clone();
    std::fs::write(&path, "Sketch(version: 1,\n  dimension: 7)").unwrap();
    user.open(&path);
    assert!(user.sees("bad.ron:2:14: the dimension is 7") && user.sketch() == &before);
    user.press("OK");
    user.save_as(&path.join("below a file.ron"));
    assert!(user.sees("Nothing was written"));
}

#[test]
fn the_work_of_a_lost_window_is_offered_back() {
    let hour = Duration::from_secs(3600);
    for (damaged_at, answers) in
        [(SystemTime::now() + hour, ["OK", "Recover it"]), (SystemTime::now() - hour, ["Recover it", "OK"])]
    {
        let User { window, folder } = with_a_point();
        drop(window);
        let mut damaged = std::fs::File::create(folder.path().join("recovery/broken.ron")).unwrap();
        damaged.write_all(b"Sketch(vers").unwrap();
        damaged.set_modified(damaged_at).unwrap();
        drop(damaged);
        let mut user = User::starting_in(folder);
        for answer in answers {
            assert_eq!(user.sees("A recovery copy is damaged"), answer == "OK");
            user.press(answer);
        }
        assert_eq!((user.sketch().objects.len(), &user.window.state().title[..]), (1, "*Recovered – Gusset"));
        assert!(user.folder.path().join("recovery/broken.damaged").exists());
    }
}
