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
        ("A", "base", "It moves only with the whole sketch"),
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
        (2, in_plane, r#"Fixed("B"), Distance(between: ("B", "l"))"#, "It turns about B"),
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

#[test]
fn the_axis_is_that_of_the_whole_motion_or_is_said_to_hold_only_at_first() {
    let post = r#"Line(name: "m", through: [20, 30, 0], direction: [0, 0, 1]), Point(name: "A", at: [20, 30, -30]),
        Point(name: "B", at: [20, 30, 25]), Point(name: "C", at: [0, 0, 0])"#;
    let pair =
        r#"Point(name: "A", at: [30, 0, -20]), Point(name: "B", at: [30, 0, 30]), Point(name: "C", at: [0, 28, 28])"#;
    let four_bar = r#"Point(name: "A", at: [-30, -25, 0]), Point(name: "B", at: [40, -40, 0]), Point(name: "C", at: [-20, 0, 0]),
        Point(name: "D", at: [25, 0, 0]), Plane(name: "h", through: [0, -90, 0], normal: [0, 0, 1], size: 10)"#;
    let hung = r#"Fixed("A"), Fixed("B"), On("C", "it"), Distance(between: ("A", "C"))"#;
    let held_off = r#"Distance(between: ("A", "it")), Distance(between: ("B", "it"))"#;
    for (others, object, constraints, says) in [
        (
            post,
            "Plane(normal: [0, 1, 1]",
            r#"Fixed("m"), Fixed("A"), On("A", "it"), Angle(between: ("m", "it"))"#.into(),
            "It turns about m",
        ),
        (post, "Plane(normal: [0, 1, 0]", r#"Fixed("m"), Distance(between: ("m", "it"))"#.into(), "It turns about m"),
        (
            post,
            "Line(direction: [0, 0, 1]",
            r#"Fixed("m"), Parallel("m", "it"), Distance(between: ("m", "it"))"#.into(),
            "It turns about m",
        ),
        (post, "Line(direction: [1, 0, 0]", r#"Fixed("A"), Distance(between: ("A", "it"))"#.into(), "It turns about A"),
        (
            pair,
            "Line(direction: [0, 1, 1]",
            format!(r#"{hung}, Distance(between: ("B", "C")), {held_off}"#),
            "It turns about the line through A and B",
        ),
        (
            four_bar,
            "Line(direction: [1, 0, 0]",
            format!(
                r#"{hung}, Fixed("h"), On("it", "h"), On("D", "it"), Distance(between: ("C", "D")), Distance(between: ("B", "D"))"#
            ),
            "At first it turns about the marked line",
        ),
    ] {
        let mut user = User::with_file(&format!(
            r#"Sketch(version: 3, dimension: 3, objects: [{others}, {object}, name: "it", through: [0, 0, 0])], constraints: [{constraints}])"#
        ));
        let is_plane = object.starts_with("Plane");
        let on_it = user.shape("it").axis() * -8.0;
        user.hover(if is_plane { user.face("it") } else { user.in_space(on_it.array()) });
        assert!(user.reads(says), "{object}: {constraints}");
    }
}
