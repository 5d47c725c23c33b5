//! Typing at the rubber band, inference, joining, picking, and the menu of a right click.

use super::User;
use crate::model::sketch::{Constraint, Item};
use crate::numeric::Vec3;
use crate::scene::Rank;
use crate::testing::worst_error;
use eframe::egui::{Key, Modifiers, vec2};

impl User {
    fn guides_at(&mut self, place: [f64; 2]) -> usize {
        self.hover(self.place(place));
        let app = self.window.state();
        app.editor.snap(self.scene(), app.canvas.last_pointer, false).guides.len()
    }

    pub(super) fn type_fields(&mut self, texts: [&str; 2]) {
        self.type_keys(texts[0]);
        self.keys(&[Key::Tab]);
        self.type_keys(texts[1]);
        self.keys(&[Key::Enter]);
    }

    #[track_caller]
    pub(super) fn expect_no_redundancy(&mut self) {
        self.open_theory();
        assert!(self.sees("redundancy 0") && worst_error(self.sketch()) < 1e-7, "{:?}", self.constraints());
    }
}

#[test]
fn length_and_angle_show_beside_the_rubber_band_and_can_be_typed() {
    let mut user = User::with_empty_sketch(2);
    user.draw(Key::S, &[[10.0, 10.0]]);
    user.hover(user.place([40.0, 50.0]));
    assert!(user.reads("Length 50") && user.reads("Angle 53.1°"));
    user.type_fields(["20", "30"]);
    assert!((user.at("B") - Vec3::new(10.0 + 300_f64.sqrt(), 20.0, 0.0)).length() < 1e-9);
    user.type_fields(["=h=300", "90"]);
    user.expect_constraints(&[
        "distance A–B = 20",
        "angle from level to AB = 30°",
        "distance B–C = 300 (h)",
        "BC vertical",
    ]);
    assert!(user.window.state().canvas.rect.unwrap().contains(user.object("C")), "the view follows");
    user.expect("under", 2, 0);
    user.chord(Modifiers::COMMAND, Key::Z);
    assert!(user.sketch().find("C").is_none());
}

#[test]
fn rectangles_circles_and_slots_are_typed_too() {
    let mut user = User::with_empty_sketch(2);
    user.draw(Key::R, &[[0.0, 0.0]]);
    user.hover(user.place([-20.0, 20.0]));
    user.type_fields(["0.4cm", "3"]);
    assert!(user.sees("Fully defined") && (user.at("B") - Vec3::new(-4.0, 3.0, 0.0)).length() < 1e-9);
    user.draw(Key::C, &[[30.0, 30.0]]);
    user.type_keys("0");
    user.keys(&[Key::Enter]);
    assert!(user.sees("must be above zero") && user.reads("Diameter 0"));
    user.keys(&[Key::Backspace]);
    user.enter("12");
    user.chord(Modifiers::SHIFT, Key::S);
    user.click_places(&[[-40.0, -30.0]]);
    user.type_fields(["25", "0"]);
    user.enter("8");
    assert!(["Ø12", "25", "Ø8"].iter().all(|label| user.reads(label)));
    user.expect("under", 4, 0);
}

#[test]
fn alignments_midpoints_and_crossings_are_inferred_with_guides() {
    let mut user = User::with_empty_sketch(2);
    user.draw(Key::S, &[[12.0, 12.0], [52.0, 42.0]]);
    user.draw(Key::S, &[[22.0, 47.0], [27.0, 7.0]]);
    user.keys(&[Key::Escape]);
    assert_eq!(user.guides_at([-27.0, -27.0]), 0);
    assert_eq!(user.guides_at([52.4, -27.0]), 1);
    user.click_places(&[[52.4, -27.0]]);
    assert_eq!(user.guides_at([12.4, -27.0]), 2);
    user.click_places(&[[12.4, -27.0]]);
    user.expect_constraints(&["E at the same x as B", "F at the same x as A", "EF horizontal"]);

    user.keys(&[Key::Escape, Key::P]);
    for place in [[32.3, 27.0], [25.3, 22.0]] {
        assert!(user.guides_at(place) > 0);
        user.click_places(&[place]);
    }
    user.expect_constraints(&["G midway along A–B", "H on AB", "H on CD"]);
    user.expect_no_redundancy();
}

#[test]
fn tangents_are_inferred_for_segments_circles_and_arcs_and_marked_at_the_contact() {
    let mut user = User::with_empty_sketch(2);
    user.draw(Key::C, &[[-30.0, 30.0], [-15.0, 30.0]]);
    user.draw(Key::S, &[[-5.0, 30.0]]);
    assert_eq!(user.guides_at([-22.0, 42.6]), 1);
    user.click_places(&[[-22.0, 42.6]]);
    assert!((user.at("B") - Vec3::new(-21.0, 42.0, 0.0)).length() < 1e-9);

    user.draw(Key::S, &[[10.0, -20.0], [50.0, -20.0]]);
    user.draw(Key::C, &[[20.0, -10.0], [21.0, -20.0]]);
    user.chord(Modifiers::SHIFT, Key::A);
    user.click_places(&[[50.0, -20.0], [50.0, -40.0], [60.4, -30.0]]);
    user.expect_constraints(&["AB tangent to c1", "c2 tangent to CD", "arc ED tangent to CD"]);
    user.expect_no_redundancy();

    let tangents = user.sketch().constraints.with_ids().filter(|(_, one)| matches!(one, Constraint::Tangent(_)));
    for ((id, _), contact) in tangents.zip([[-21.0, 42.0], [20.0, -20.0], [50.0, -20.0]]) {
        assert!(user.spot_of(Item::Constraint(id)).distance(user.place(contact)) < 20.0, "{contact:?}");
    }
}

#[test]
fn a_dropped_point_joins_a_point_or_a_curve_in_one_step() {
    let mut user = User::with_empty_sketch(2);
    user.draw(Key::S, &[[12.0, 12.0], [52.0, 22.0]]);
    user.draw(Key::S, &[[22.0, 47.0], [47.0, 37.0]]);
    user.draw(Key::C, &[[-30.0, 30.0], [-15.0, 30.0]]);
    user.keys(&[Key::Escape; 2]);
    let before = user.sketch().clone();
    user.drag(user.object("D"), user.object("B") + vec2(3.0, 2.0));
    user.drag(user.object("C"), user.place([-21.0, 42.4]));
    assert_eq!(user.constraints(), ["D on B", "C on c1"]);
    user.expect_no_redundancy();
    user.drag(user.object("A"), user.object("A") + vec2(8.0, 0.0));
    assert_eq!(user.constraints().len(), 2, "not its own segment");
    for _ in 0..3 {
        user.chord(Modifiers::COMMAND, Key::Z);
    }
    assert_eq!(user.sketch(), &before);
}

#[test]
fn a_drop_that_the_constraints_forbid_joins_nothing() {
    let mut user = User::with_empty_sketch(2);
    user.draw(Key::B, &[[10.0, 10.0], [40.0, 10.0]]);
    user.draw(Key::P, &[[10.0, 40.0]]);
    user.keys(&[Key::Escape; 2]);
    user.drag(user.object("C"), user.place([10.0, 42.0]));
    user.drag(user.object("C"), user.place([10.0, 40.8]));
    user.select("A C");
    user.keys(&[Key::G, Key::Escape]);
    user.drag(user.object("B"), user.place([10.0, 40.0]));
    assert!(user.sees("It was not joined") && user.constraints().len() == 3);
}

#[test]
fn clicking_again_cycles_through_what_is_under_the_pointer() {
    let mut user = User::with_empty_sketch(2);
    user.draw(Key::S, &[[12.0, 12.0], [52.0, 22.0], [32.0, 47.0]]);
    user.keys(&[Key::Escape; 2]);
    let mut picked = Vec::new();
    for _ in 0..4 {
        user.window.run_steps(20);
        user.click("B");
        picked.extend(user.selected());
    }
    picked[1..3].sort();
    assert_eq!(picked, ["point B", "segment AB (l1)", "segment BC (l2)", "point B"]);
}

#[test]
fn helper_lines_and_badges_never_take_a_click_from_geometry() {
    let user = User::with_lesson("Bracket");
    let scene = user.scene();
    let mut contested = 0;
    for target in scene.targets.iter().filter(|target| target.rank == Rank::Curve) {
        let span = target.ends[1] - target.ends[0];
        for (share, aside) in (0..=20).flat_map(|step| [-5.0, 0.0, 5.0].map(|aside| (f64::from(step) / 20.0, aside))) {
            let hits = scene.hits(target.ends[0] + span * share + span.flat().unit().left() * aside);
            assert!(hits[0].rank <= Rank::Curve);
            contested += usize::from(hits.iter().any(|hit| hit.rank > Rank::Curve));
        }
    }
    assert!(contested > 0);

    let mut user = User::with_empty_sketch(2);
    user.draw(Key::S, &[[0.0, 0.0], [40.0, 0.0]]);
    user.draw(Key::P, &[[-30.0, 0.0]]);
    user.keys(&[Key::Escape; 2]);
    user.click_places(&[[12.0, 0.0]]);
    assert!(user.sketch().find("x axis").is_some() && user.selected()[0].starts_with("segment"));
}

#[test]
fn a_right_click_offers_what_fits_and_enter_applies_a_preview() {
    let mut user = User::with_empty_sketch(2);
    user.right_click(user.place([-40.0, 40.0]));
    assert!(user.reads("Select all") && !user.reads("Delete"));
    user.press_starting_with("Segment");
    user.click_places(&[[12.0, 12.0], [52.0, 22.0]]);
    user.right_click(user.place([-40.0, 40.0]));
    assert!(!user.reads("Select all"), "it only ends the chain");
    user.right_click(user.place([22.0, 14.5]));
    // An entry of the menu goes on with its key, which the toolbar's buttons do not.
    assert!(user.sees("Horizontal H") && user.reads("Delete") && !user.sees("Tangent T") && !user.reads("Select all"));
    user.press_starting_with("Horizontal");
    assert_eq!(user.constraints(), ["AB horizontal"]);

    user.press("Make rigid");
    assert_eq!(user.constraints().len(), 1);
    user.keys(&[Key::Enter]);
    user.expect("well", 0, 0);
}

#[test]
fn a_name_is_typed_for_a_size_and_a_lone_letter_is_still_a_shortcut() {
    let mut user = User::with_empty_sketch(2);
    user.draw(Key::R, &[[0.0, 0.0]]);
    user.hover(user.place([20.0, 20.0]));
    user.type_fields(["p=31", "p/2"]);
    assert!(user.sees("Fully defined") && (user.at("B") - Vec3::new(31.0, 15.5, 0.0)).length() < 1e-9);
    user.click_places(&[[-40.0, -20.0]]);
    user.type_keys("q");
    user.hover(user.place([-39.0, -20.5]));
    user.keys(&[Key::Backspace]);
    user.type_keys("5");
    user.hover(user.place([-20.0, -40.0]));
    assert!(user.reads("Width 5"), "neither a tremor nor a letter that was taken back is a shortcut");
    user.keys(&[Key::Escape]);
    user.type_keys("c");
    user.hover(user.place([-30.0, -30.0]));
    assert_eq!(user.window.state().editor.tool(), crate::editor::Tool::Circle);
}

#[test]
fn a_value_that_is_typed_as_it_is_shown_is_taken_as_typed() {
    let mut user = User::with_empty_sketch(2);
    user.keys(&[Key::S]);
    user.type_all(&["10,10", "x28.0001,34"]);
    user.select("l1");
    user.keys(&[Key::D]);
    user.enter("30");
    assert!(((user.at("B") - user.at("A")).length() - 30.0).abs() < 1e-9);
}
