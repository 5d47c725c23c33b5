//! A centre acts as a point, and a drop joins only what is plainly meant.

use super::User;
use crate::model::sketch::{Item, Sketch, short};
use crate::testing::worst_error;
use eframe::egui::{Key, Modifiers};

impl User {
    fn draw_circle(&mut self, centre: [f64; 2], diameter: &str) {
        self.draw(Key::C, &[centre]);
        self.hover(self.place([centre[0] + 7.0, centre[1] + 6.0]));
        self.enter(diameter);
        self.keys(&[Key::Escape; 2]);
    }
}

#[test]
fn pinning_a_centre_leaves_the_radius_alone() {
    let mut user = User::with_empty_sketch(2);
    user.draw_circle([20.0, 20.0], "30");
    user.click_places(&[[20.0, 20.0]]);
    user.keys(&[Key::G]);
    assert!(user.sees("Fully defined"));
    user.expect("well", 0, 0);
}

#[test]
fn the_centre_of_a_bore_at_the_origin_is_taken_where_a_point_is_needed() {
    let mut user = User::with_empty_sketch(2);
    user.draw_circle([0.0, 0.0], "22");
    user.draw(Key::S, &[[-30.0, -20.0], [40.0, 35.0]]);
    user.draw(Key::M, &[[0.0, 0.0], [26.0, 24.0]]);
    assert!((user.at("A") + user.at("B")).length() < 1e-7, "{:?}", user.constraints());
    user.expect_no_redundancy();
}

#[test]
fn an_arcs_centre_joins_the_origin_that_it_is_dropped_on() {
    let mut user = User::with_empty_sketch(2);
    user.press("More of Draw");
    user.press_starting_with("Centre arc");
    user.click_places(&[[20.0, 20.0], [45.0, 25.0], [25.0, 45.0]]);
    user.keys(&[Key::Escape; 2]);
    let before = user.sketch().clone();
    user.drag(user.place([20.0, 20.0]), user.place([0.3, 0.3]));
    assert!(user.shape("c1").anchor().length() < 1e-7 && user.sees("3 freedoms left"), "{:?}", user.constraints());
    assert_eq!(user.sketch().datums().len(), 1);
    user.chord(Modifiers::COMMAND, Key::Z);
    assert_eq!(user.sketch(), &before);
}

#[test]
fn the_gap_between_concentric_arcs_is_measured_where_they_are() {
    for modifiers in [Modifiers::NONE, Modifiers::SHIFT] {
        let mut user = User::with_empty_sketch(2);
        for radius in [20.0, 30.0] {
            user.press("More of Draw");
            user.press_starting_with("Centre arc");
            user.click_places(&[[0.0, 0.0], [-radius * 0.6, -radius * 0.8]]);
            user.enter("-80");
        }
        user.keys(&[Key::Escape; 2]);
        user.chord(modifiers, Key::D);
        user.click_places(&[[-19.3, -5.2], [-29.0, -7.8]]);
        user.hover(user.place([-25.0, -4.0]));
        let gap = |user: &User| user.shape("c2").radius() - user.shape("c1").radius();
        assert!(gap(&user) > 9.0 && user.reads(&short(gap(&user))), "{modifiers:?}");
        assert!(user.sees("Between the rims"));
        user.enter("7");
        assert!((gap(&user) - 7.0).abs() < 1e-7, "{:?}", user.constraints());
        let id = *user.sketch().constraints.ids().last().unwrap();
        let label = user.spot_of(Item::Constraint(id));
        assert!(user.reads("7") && label.distance(user.place([-25.0, -4.0])) < 60.0, "{modifiers:?}: {label}");
        user.expect_no_redundancy();
    }
}

/// Tangent arcs of one radius, from a pin at P0.
fn wave(arcs: usize) -> Sketch {
    let points = (0..=arcs).map(|index| format!("Point(name: \"P{index}\", at: [{}, 0]),", 16 * index));
    let arc = |index: usize| {
        let (height, from, to) = if index % 2 == 1 { (6, index, index + 1) } else { (-6, index + 1, index) };
        format!("Arc(name: \"a{index}\", center: [{}, {height}], from: \"P{from}\", to: \"P{to}\"),", 16 * index + 8)
    };
    let joint = |index: usize| {
        ["Tangent", "EqualRadius"].map(|kind| format!("{kind}(\"a{}\", \"a{index}\"),", index - 1)).concat()
    };
    let [objects, joints]: [String; 2] = [points.chain((0..arcs).map(arc)).collect(), (1..arcs).map(joint).collect()];
    let start = "Fixed(\"P0\"), Radius(of: \"a0\", value: 10)";
    Sketch::from_ron(&format!("Sketch(version: 2, dimension: 2, objects: [{objects}], constraints: [{joints}{start}])"))
        .unwrap()
}

#[test]
fn the_free_end_of_a_long_chain_is_not_joined_to_its_neighbours_when_zoomed_out() {
    let mut user = User::with_empty_sketch(2);
    let chain = wave(500);
    let end = "P500";
    let path = user.folder.path().join("wave.ron");
    std::fs::write(&path, chain.to_ron()).unwrap();
    user.open(&path);
    for way in [[-3.0, 30.0], [-12.0, 2.0], [-40.0, -25.0]] {
        let from = user.object(end);
        user.drag(from, from + way.into());
        assert_eq!(user.sketch().constraints.len(), chain.constraints.len());
        assert_eq!(user.sketch().objects.len(), chain.objects.len());
        assert!(worst_error(user.sketch()) < 1e-4);
    }
    assert!(user.sketch() != &chain);
}
