//! The dimension tool: pick, place, type.

use super::User;
use crate::model::sketch::Sketch;
use crate::scene::Rank;
use eframe::egui::{Key, Modifiers, Pos2};

const CORNER: [[f64; 2]; 3] = [[50.0, 15.0], [15.0, 15.0], [45.0, 45.0]];

impl User {
    /// AB is level, and BC leaves it at 45 degrees.
    fn with_a_corner() -> Self {
        let mut user = Self::with_empty_sketch(2);
        user.draw(Key::S, &CORNER);
        user
    }

    fn newest_constraint(&self) -> String {
        self.constraints().pop().unwrap()
    }

    fn labels(&self) -> Vec<Pos2> {
        let labels = self.scene().targets.iter().filter(|target| target.rank == Rank::Label);
        labels.map(|label| self.on_screen((label.ends[0] + label.ends[1]) / 2.0)).collect()
    }
}

#[test]
fn what_is_typed_is_kept_in_every_order_of_clicks() {
    let orders: [fn(&mut User); 6] = [
        |user| user.measure(&[CORNER[0], CORNER[1], [30.0, 7.0]], "w = 42"),
        // With no click to place it.
        |user| user.measure(&[CORNER[0], CORNER[1]], "w = 42"),
        |user| {
            user.select("A B");
            user.type_keys("d");
            user.click_places(&[[30.0, 7.0]]);
            user.enter("42");
        },
        |user| {
            user.select("A B");
            user.type_keys("d42");
            user.keys(&[Key::Enter]);
        },
        // A click too many before typing, and a click away in place of Enter.
        |user| user.measure(&[[40.0, 15.0], [30.0, 7.0], [-30.0, -30.0]], "42"),
        |user| {
            user.draw(Key::D, &[[40.0, 15.0], [30.0, 7.0]]);
            user.type_keys("42");
            user.click_places(&[[-30.0, -30.0]]);
        },
    ];
    for (index, order) in orders.into_iter().enumerate() {
        let mut user = User::with_a_corner();
        let before = user.sketch().clone();
        order(&mut user);
        assert!(user.newest_constraint().starts_with("distance A–B = 42"), "{index}: {:?}", user.constraints());
        user.chord(Modifiers::COMMAND, Key::Z);
        assert_eq!(user.sketch(), &before, "{index}: it is one step");
    }
}

#[test]
fn a_value_that_cannot_be_read_stays_in_its_field() {
    let mut user = User::with_a_corner();
    user.draw(Key::D, &[[40.0, 15.0], [30.0, 7.0]]);
    user.type_keys("6*(");
    user.click_places(&[[-30.0, -30.0]]);
    assert!(user.sees("Sorry"));
    user.enter("3+4)");
    assert_eq!(user.newest_constraint(), "distance A–B = 42");
}

#[test]
fn a_length_is_aligned_level_or_upright_by_where_its_label_goes() {
    for picks in [&[CORNER[1], CORNER[2]][..], &[[24.0, 24.0]]] {
        for (label, made) in [([24.0, 38.0], "B–C"), ([30.0, 54.0], "B–C along x"), ([58.0, 30.0], "B–C along y")]
        {
            let mut user = User::with_a_corner();
            user.measure(&[picks, &[label]].concat(), "33");
            assert_eq!(user.newest_constraint(), format!("distance {made} = 33"));
        }
    }
}

#[test]
fn two_sides_of_a_corner_get_the_angle_of_the_sector_pointed_at() {
    for picks in [[[40.0, 15.0], [24.0, 24.0]], [[24.0, 24.0], [40.0, 15.0]]] {
        for (label, drawn, typed, corner) in [
            ([40.0, 25.0], "45°", "50", 50.0),
            ([10.0, 30.0], "135°", "120", 60.0),
            ([25.0, 5.0], "135°", "120", 60.0),
            ([3.0, 9.0], "315°", "290", 70.0),
        ] {
            let mut user = User::with_a_corner();
            user.draw(Key::D, &picks);
            user.hover(user.place(label));
            assert!(user.reads(drawn), "{label:?}");
            user.click_places(&[label]);
            assert!(user.labels()[0].distance(user.place(label)) < 1.0);
            user.enter(typed);
            let [a, b, c] = ["A", "B", "C"].map(|name| user.at(name));
            assert!(((a - b).unit().dot((c - b).unit()).acos().to_degrees() - corner).abs() < 1e-6, "{label:?}");
            assert!(user.reads(&format!("{typed}°")));
            assert_eq!(Sketch::from_ron(&user.sketch().to_ron()).as_ref(), Ok(user.sketch()));
        }
    }
}

#[test]
fn parallel_sides_get_a_distance_a_circle_a_diameter_and_an_arc_a_radius() {
    let mut user = User::with_empty_sketch(2);
    user.draw(Key::R, &[[10.0, 10.0], [50.0, 40.0]]);
    user.measure(&[[20.0, 10.0], [20.0, 40.0], [57.0, 25.0]], "30");
    assert_eq!(user.newest_constraint(), "distance from AB to CD = 30");
    user.draw(Key::C, &[[-30.0, 25.0], [-20.0, 25.0]]);
    user.measure(&[[-40.0, 25.0], [-50.0, 45.0]], "22");
    user.chord(Modifiers::SHIFT, Key::A);
    user.click_places(&[[-40.0, -30.0], [-20.0, -30.0], [-30.0, -20.0]]);
    user.measure(&[[-30.0, -20.0], [-15.0, -12.0]], "12");
    assert!(user.reads("Ø22") && user.reads("R12"));
}

#[test]
fn escape_takes_back_whatever_is_half_made() {
    let mut user = User::with_a_corner();
    let before = user.sketch().clone();
    let starts: [(Key, &[[f64; 2]]); 8] = [
        (Key::S, &[[-30.0, 30.0]]),
        (Key::B, &[[-30.0, 30.0]]),
        (Key::R, &[[0.0, 0.0]]),
        (Key::C, &[[-30.0, 30.0]]),
        (Key::D, &[[40.0, 15.0]]),
        (Key::D, &[[0.0, 0.0], CORNER[0]]),
        (Key::D, &[[40.0, 15.0], [30.0, 7.0]]),
        (Key::U, &[CORNER[1]]),
    ];
    for (tool, places) in starts {
        user.draw(tool, places);
        user.keys(&[Key::Escape]);
        assert_eq!(user.sketch(), &before, "{tool:?} at {places:?}");
    }
    let mut user = User::with_empty_sketch(3);
    user.draw(Key::P, &[[-30.0, 30.0], [20.0, 10.0]]);
    let before = user.sketch().clone();
    user.draw(Key::E, &[[-30.0, 30.0], [20.0, 10.0], [0.0, -30.0]]);
    user.keys(&[Key::Escape]);
    assert_eq!(user.sketch(), &before);
}

#[test]
fn labels_find_free_room_and_stay_where_they_were_put() {
    let mut user = User::with_empty_sketch(2);
    user.draw(Key::P, &[[-40.0, 20.0], [-30.0, 20.0], [30.0, 20.0], [40.0, 20.0]]);
    for pair in ["B C", "A D", "A C"] {
        user.select(pair);
        user.keys(&[Key::D, Key::Enter, Key::Enter]);
    }
    let labels = user.labels();
    assert!([[0, 1], [0, 2], [1, 2]].iter().all(|&[a, b]| (labels[a].y - labels[b].y).abs() > 20.0), "{labels:?}");

    user.measure(&[[30.0, 20.0], [40.0, 20.0], [52.0, -20.0]], "");
    user.draw(Key::S, &[[-50.0, -40.0], [-20.0, -30.0]]);
    let path = user.folder.path().join("labels.ron");
    user.save_as(&path);
    assert_eq!(user.labels()[..3], labels);
    user.open(&path);
    assert!(user.labels()[3].distance(user.place([52.0, -20.0])) < 1.0);

    user.keys(&[Key::D]);
    user.drag(user.labels()[3], user.place([45.0, -30.0]));
    user.click_places(&[[-30.0, -10.0]]);
    assert!(user.labels()[3].distance(user.place([45.0, -30.0])) < 1.0, "a label that was dragged is not placed again");
}
