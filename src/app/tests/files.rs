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

#[test]
fn closing_a_hidden_window_still_asks() {
    use eframe::egui::{RawInput, ViewportCommand, ViewportEvent, ViewportId};
    let mut user = with_a_point();
    let mut input = RawInput::default();
    input.viewports.entry(ViewportId::ROOT).or_default().events.push(ViewportEvent::Close);
    let context = eframe::egui::Context::default();
    let app = user.window.state_mut();
    let mut output = context.run_ui(input, |ui| eframe::App::logic(app, ui.ctx(), &mut eframe::Frame::_new_kittest()));
    output.textures_delta.clear();
    let commands = &output.viewport_output[&ViewportId::ROOT].commands;
    assert!(commands.contains(&ViewportCommand::CancelClose) && commands.contains(&ViewportCommand::Minimized(false)));
    user.wait();
    assert!(user.sees("Save the changes?"));
}

#[test]
fn what_the_first_release_left_behind_still_loads() {
    let folder = tempfile::tempdir().unwrap();
    let settings = r#"{"is_dark": true, "hides_names": true, "recent": ["/plans/roof.ron"]}"#;
    std::fs::write(folder.path().join("settings.json"), settings).unwrap();
    let sketch = include_str!("../../../tests/files/version-1-in-space.ron");
    std::fs::create_dir(folder.path().join("recovery")).unwrap();
    let copy = format!("// Unsaved changes to \"/plans/roof.ron\"\n{sketch}");
    std::fs::write(folder.path().join("recovery/77-0123456789abcdef.ron"), copy).unwrap();
    let mut user = User::starting_in(folder);
    let settings = &user.window.state().settings;
    assert!(settings.is_dark == Some(true) && settings.hides_names && settings.recent.len() == 1);
    user.press("Recover it");
    assert_eq!(user.window.state().title, "*roof.ron – Gusset");
    assert_eq!(user.sketch().constraints.len(), crate::Sketch::from_ron(sketch).unwrap().constraints.len());
}

#[test]
fn a_table_is_shown_as_it_will_be_read_and_is_not_exported_over() {
    let mut user = User::new();
    let path = user.folder.path().join("members.csv");
    let table = "Start,End,Steel\nA,B,S235\nB,C,S235\nC,A,S355\n";
    std::fs::write(&path, table).unwrap();
    user.open(&path);
    assert!(user.sees("3 points, 3 bars, from columns Start and End"));
    user.press("Open");
    assert_eq!(user.sketch().constraints.len(), 3);
    user.window.state_mut().write(&path, crate::app::intent::Purpose::Export(crate::Format::Csv, Default::default()));
    user.wait();
    assert!(user.sees("this is the input"));
    assert_eq!(std::fs::read_to_string(&path).unwrap(), table);
}

#[test]
fn a_new_part_is_in_millimetres_or_the_unit_that_was_chosen_last() {
    let mut user = User::with_empty_sketch(2);
    user.draw(Key::C, &[[20.0, 20.0], [30.0, 20.0]]);
    let exported = user.folder.path().join("disc.dxf");
    user.chord(Modifiers::COMMAND, Key::K);
    user.enter("Export DXF");
    user.enter(exported.to_str().unwrap());
    assert!(std::fs::read_to_string(exported).unwrap().contains("$INSUNITS\n70\n4\n"));
    user.press("Values");
    user.press("in");
    user.save_as(&user.folder.path().join("disc.ron"));
    let User { window, folder } = user;
    drop(window);
    let mut user = User::starting_in(folder);
    user.chord(Modifiers::COMMAND, Key::N);
    assert_eq!(user.sketch().unit().map(|unit| unit.symbol()), Some("in"));
}
