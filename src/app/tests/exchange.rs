//! Drawings and pictures in, and templates and changes out.

use super::User;
use crate::formats::tests::solvespace::two_groups;
use crate::numeric::Vec3;
use crate::testing::lesson;
use eframe::egui::accesskit::Role;
use eframe::egui::{Key, Modifiers};
use egui_kittest::kittest::{NodeT, Queryable};
use std::path::PathBuf;

impl User {
    pub(super) fn run(&mut self, command: &str) {
        self.chord(Modifiers::COMMAND, Key::K);
        self.enter(command);
    }

    fn file(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    /// The bracket as a drawing, after a change to its text.
    fn with_drawing(change: impl FnOnce(String) -> String) -> Self {
        let mut user = Self::new();
        let path = user.file("bracket.dxf");
        crate::export(&lesson("bracket"), &path).unwrap();
        std::fs::write(&path, change(std::fs::read_to_string(&path).unwrap())).unwrap();
        user.open(&path);
        user
    }
}

#[test]
fn a_drawing_is_previewed_by_kind_and_make_rigid_finishes_it() {
    let mut user = User::with_drawing(|text| text);
    assert!(user.sees("Tangent (10)") && user.sees("Ends joined (13)") && user.sketch().constraints.is_empty());
    user.press("Equal (2)");
    user.press("Apply");
    assert!(!user.constraints().iter().any(|constraint| constraint.contains("same radius")));
    user.chord(Modifiers::COMMAND, Key::Z);
    assert!(user.sketch().constraints.is_empty());
    for command in ["Infer constraints", "Make rigid"] {
        user.run(command);
        user.keys(&[Key::Enter]);
    }
    assert_eq!(crate::analyze(user.sketch()).witness.freedoms, 0);
}

#[test]
fn layers_are_offered_and_a_gap_is_shown() {
    let stray = "0\nLINE\n8\nNotes\n10\n500\n11\n600\n0\nENDSEC\n0\nEOF";
    let mut user =
        User::with_drawing(|text| text.replacen("11\n120.0", "11\n119.7", 1).replace("0\nENDSEC\n0\nEOF", stray));
    user.press("Notes (1)");
    user.press("Open");
    user.press("OK");
    assert!(user.sees("1 gap: 0.3 mm at (119.7, 0).") && user.sketch().size() < 200.0);
    assert_eq!(user.window.state().overlay.inferred.as_ref().unwrap().0.inference.open_ends.len(), 2);
}

#[test]
fn an_outline_is_exported_at_its_size_with_its_dimensions() {
    let mut user = User::with_lesson("Bracket");
    user.run("Export at 1:1");
    for label in ["SVG, to cut", "With the dimensions", "Export…"] {
        user.press(label);
    }
    user.enter(user.file("cut").to_str().unwrap());
    let svg = std::fs::read_to_string(user.file("cut.svg")).unwrap();
    assert!(svg.contains("mm\" viewBox") && svg.contains("R12"));
    user.run("Export PDF");
    for label in ["SVG", "With the title and notes", "Export…"] {
        user.press(label);
    }
    user.enter(user.file("figure").to_str().unwrap());
    assert!(!std::fs::read_to_string(user.file("figure.svg")).unwrap().contains("Bracket"));
}

#[test]
fn a_picture_is_scaled_by_two_points_and_is_found_again_beside_its_sketch() {
    let mut user = User::with_empty_sketch(2);
    image::RgbImage::new(40, 20).save(user.file("photo.jpg")).unwrap();
    user.open(&user.file("photo.jpg"));
    let corners = |user: &User| user.sketch().picture.as_ref().unwrap().corners;
    let [low, high] = corners(&user);
    user.click_places(&[0.25, 0.75].map(|share| [low.x + share * (high.x - low.x), 0.0]));
    user.enter("-1");
    assert!(user.sees("above zero"));
    user.chord(Modifiers::COMMAND, Key::A);
    user.enter("2in");
    let expected = [Vec3::new(-25.4, -25.4, 0.0), Vec3::new(76.2, 25.4, 0.0)];
    assert!(
        corners(&user).iter().zip(expected).all(|(&found, wanted)| (found - wanted).length() < 0.01)
            && user.sketch().objects.is_empty()
    );

    user.save_as(&user.file("traced.ron"));
    std::fs::create_dir(user.file("moved")).unwrap();
    ["traced.ron", "photo.jpg"]
        .into_iter()
        .for_each(|name| std::fs::rename(user.file(name), user.file("moved").join(name)).unwrap());
    user.open(&user.file("moved/traced.ron"));
    assert!(!user.sees("cannot be shown") && (corners(&user)[1] - expected[1]).length() < 0.01);
    std::fs::write(user.file("moved/photo.jpg"), b"\xff\xd8\xff and no more").unwrap();
    user.open(&user.file("moved/traced.ron"));
    assert!(user.sees("The picture cannot be shown") && user.sketch().picture.is_some());
}

#[test]
fn a_deletion_is_previewed_and_listed_by_the_other_tools_name() {
    let mut user = User::new();
    let first_group = two_groups("")
        .split("Group.h.v=3")
        .next()
        .unwrap()
        .replace("type=1000\n", "type=90\nConstraint.valA=20\nConstraint.entityA.v=50000\n");
    std::fs::write(user.file("part.slvs"), first_group).unwrap();
    user.open(&user.file("part.slvs"));
    user.run("Remove redundancy");
    assert!(user.window.get_by_role(Role::CheckBox).accesskit_node().label().unwrap().starts_with("c006: diameter"));
    user.press("Apply");
    user.run("Changes since");
    assert!(user.sees("Delete c006: diameter of r005 = 20"));
    user.press("Copy");
    assert!(user.sees("Copied 1 change."));
}
