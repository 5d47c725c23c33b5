//! What a line or a plane can still do.

use super::User;
use eframe::egui::Key;

#[test]
fn a_block_gains_a_freedom_with_each_contact_that_is_taken_away() {
    let mut user = User::with_lesson("Locating a block");
    user.hover(user.face("end"));
    assert!(user.reads("It cannot move"));
    for (contact, face, says) in [
        ("F", "end", "It slides along x"),
        ("E", "back", "It turns about the marked line"),
        ("D", "back", "It slides along y and turns one way"),
        ("C", "base", "It turns about the line through A and B"),
        ("B", "base", "It turns about A"),
        ("A", "base", "It moves only with its whole cluster"),
    ] {
        user.select(contact);
        user.keys(&[Key::Delete]);
        user.hover(user.face(face));
        assert!(user.reads(says), "without {contact}");
    }
}

#[test]
fn a_line_says_what_it_can_do_in_the_plane_and_in_space() {
    let in_space = r#"Line(name: "l", through: [9, 0, 0], direction: [1, 0, 0]), Point(name: "A", at: [-20, 0, 0]),
        Plane(name: "wall", through: [0, 30, 20], normal: [0, 1, 0], size: 20), Line(name: "m", through: [-20, 0, 0], direction: [0, 1, 0])"#;
    let in_plane = r#"Line(name: "l", through: [9, 0], direction: [1, 0]), Point(name: "A", at: [-20, 0]), Point(name: "B", at: [30, 25])"#;
    for (dimension, objects, constraints, says) in [
        (3, in_space, r#"Fixed("A"), On("A", "l")"#, "It turns about A"),
        (3, in_space, r#"Fixed("A"), On("A", "l"), Fixed("wall"), Parallel("l", "wall")"#, "It turns about m"),
        (
            3,
            in_space,
            r#"Fixed("m"), Distance(between: ("l", "m"), value: 0), Horizontal("l"), Perpendicular("l", "m")"#,
            "It slides along y",
        ),
        (3, in_space, r#"Fixed("m"), Horizontal("l"), Perpendicular("l", "m")"#, "It slides any way"),
        (2, in_plane, r#"Fixed("A"), On("A", "l")"#, "It turns about A"),
        (2, in_plane, r#"Fixed("B"), Distance(between: ("B", "l"))"#, "It turns about the marked point"),
        (3, in_space, "", "It can slide and turn any way"),
        (2, in_plane, r#"Horizontal("l")"#, "It slides along y"),
        (2, in_plane, r#"Distance(between: ("A", "B")), On("A", "l")"#, "It turns about A, against A, B"),
    ] {
        let mut user = User::with_file(&format!(
            "Sketch(version: 3, dimension: {dimension}, objects: [{objects}], constraints: [{constraints}])"
        ));
        user.hover(user.in_space([0.0; 3]));
        assert!(user.reads(says), "{constraints}");
    }
}
