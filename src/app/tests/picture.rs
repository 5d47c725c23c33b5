//! What the colours, names and badges say.

use super::User;
use super::whole_jobs::L_SHAPE;

use crate::model::sketch::Item;
use crate::scene::{Color, Layer, Mark, Palette, Rank, Tint};
use eframe::egui::{Key, Modifiers};

impl User {
    fn color_of(&self, name: &str) -> Color {
        let item = Item::Object(self.sketch().find(name).unwrap());
        let target = self.scene().targets.iter().rfind(|target| target.item == item && target.rank == Rank::Curve);
        let ends_so = |mark: &Mark| match mark {
            Mark::Stroke { path, pen } if path.ends_with(&target.unwrap().ends) => Some(pen.color),
            _ => None,
        };
        self.scene().layers[Layer::Lines as usize].iter().find_map(ends_so).unwrap()
    }

    fn count_of(&self, tint: Tint) -> usize {
        self.window.state().editor.live.styling().constraints.values().filter(|&&other| other == tint).count()
    }

    fn badges(&self) -> usize {
        self.scene().targets.iter().filter(|target| target.rank == Rank::Badge).count()
    }

    fn is_named(&self, name: &str) -> bool {
        self.scene().marks().any(|mark| matches!(mark, Mark::Text { text, .. } if text == name))
    }
}

#[test]
fn no_area_covers_what_is_not_its_own() {
    let mut user = User::with_empty_sketch(2);
    user.draw(Key::B, &[[-50.0, -40.0], [50.0, -40.0], [-5.0, 45.0], [-50.0, -40.0], [-10.0, -15.0]]);
    user.draw(Key::P, &[[12.0, -22.0]]);
    assert_eq!(user.areas_at([0.0, 10.0]), [Tint::Well]);
    let outside = [[-10.0, -15.0], [-20.0, -21.3], [12.0, -22.0], [3.0, -40.5]];
    assert!(outside.iter().all(|&place| user.areas_at(place).is_empty()), "nor does it reach past an edge");
}

#[test]
fn edges_and_circles_show_whether_they_are_determined_and_a_rigid_corner_is_marked_but_not_filled() {
    let Palette { ink, under, .. } = Palette::LIGHT;
    let mut user = User::with_empty_sketch(2);
    user.draw(Key::S, &L_SHAPE);
    user.select("A");
    user.keys(&[Key::G]);
    user.measure(&[[20.0, -40.0], [10.0, -49.0]], "100");
    user.measure(&[[50.0, -20.0], [59.0, -25.0]], "30");
    assert_eq!(["l1", "l2", "l3", "l6"].map(|edge| user.color_of(edge)), [ink, ink, under, under]);
    assert!(user.areas_at([20.0, -39.7]) == [Tint::Well] && user.areas_at([40.0, -32.0]).is_empty());
    assert!(user.sees("Rigid: A, B, C, the line of CD"));

    user.draw(Key::C, &[[0.0, 0.0], [4.0, 3.0]]);
    assert_eq!(user.color_of("c1"), under);
    user.measure(&[[-3.5, 3.5], [12.0, 20.0]], "8");
    assert_eq!(user.color_of("c1"), ink);

    let mut user = User::with_empty_sketch(2);
    user.draw(Key::C, &[[20.0, 20.0], [30.0, 20.0]]);
    assert_eq!(user.color_of("c1"), under, "with no ground, too");
    user.draw(Key::S, &L_SHAPE[..4]);
    user.measure(&[[20.0, -40.0], [10.0, -49.0]], "100");
    user.measure(&[[50.0, -20.0], [59.0, -25.0]], "30");
    assert_eq!(user.areas_at([20.0, -39.7]), [Tint::Moving(0)], "so is that of a profile that is still open");
    assert!(user.areas_at([40.0, -32.0]).is_empty());
}

#[test]
fn one_spare_dimension_marks_the_three_that_fight_and_folds_the_rest_away() {
    let mut user = User::with_dimensioned_l();
    user.measure(&[[10.0, -10.0], [15.0, 8.0]], "70");
    assert!(user.sees("These 3 dimensions agree") && user.count_of(Tint::Over) == 3);
    assert_eq!(user.areas(), [Tint::Moving(0)]);

    user.click_places(&[[15.0, 8.0]]);
    user.enter("60");
    assert!(user.sees("These 3 dimensions cannot hold together") && user.count_of(Tint::Over) == 3);
    assert!(user.sees("3 dimensions conflict") && user.areas() == [Tint::Over]);
    assert!(user.sees("Delete distance C–D = 60") && !user.sees("vertical"));
    user.press_starting_with("geometric constraints");
    assert!(user.sees("Delete BC vertical") && !user.sees(" l2") && !user.sees(" l6"));
}

#[test]
fn a_line_of_the_first_format_goes_by_its_ends_too() {
    let mut user = User::with_lesson("Three angles of a triangle");
    user.press("Items");
    assert!(user.sees("as an end of") && !user.sees(" on l"));
}

#[test]
fn redundancy_with_no_dimension_in_it_is_calm() {
    let mut user = User::with_empty_sketch(2);
    user.draw(Key::R, &[[10.0, 10.0], [50.0, 40.0]]);
    user.draw(Key::L, &[[20.0, 10.0], [20.0, 40.0]]);
    assert!(user.sees("That does no harm") && user.sees("4 freedoms left"));
    assert_eq!([Tint::Over, Tint::Spare].map(|tint| user.count_of(tint)), [0, 3]);
}

#[test]
fn the_old_colours_are_dimmed_while_the_sketch_is_analysed() {
    let mut user = User::with_pratt_truss();
    let opacity = |user: &User| {
        user.scene().marks().find_map(|mark| if let Mark::Area { color, .. } = mark { Some(color.0[3]) } else { None })
    };
    let before = opacity(&user).unwrap();
    let sketch = user.sketch().clone();
    user.window.state_mut().editor.live.restart(&sketch, |live, watch| {
        while !watch.has_stopped() {
            std::thread::sleep(std::time::Duration::from_millis(1));
        }
        live.update(watch)
    });
    user.window.run_steps(2);
    assert!(user.sees("Analysing") && user.areas() == [Tint::Well] && opacity(&user).unwrap() < before);
}

#[test]
fn names_and_badges_thin_out_on_a_part_and_can_be_hidden() {
    let mut user = User::with_empty_sketch(2);
    user.draw(Key::S, &L_SHAPE);
    for centre in [[0.0, -30.0], [0.0, -18.0]] {
        user.chord(Modifiers::SHIFT, Key::S);
        user.click_places(&[centre, [30.0, centre[1]], [30.0, centre[1] + 3.0]]);
    }
    user.keys(&[Key::Escape; 2]);
    assert!(user.is_named("A") && !user.is_named("G"));
    user.hover(user.object("G"));
    assert!(user.is_named("G"));

    let loose = user.badges();
    user.press("Make rigid");
    user.keys(&[Key::Enter]);
    assert!(user.sees("Fully defined") && loose > 12 && user.badges() <= 1, "{loose}, then {}", user.badges());
    user.click_places(&[[-35.0, -40.0]]);
    assert!(user.badges() > 0);

    user.keys(&[Key::Escape]);
    user.chord(Modifiers::COMMAND, Key::Z);
    for key in [Key::N, Key::K] {
        user.chord(Modifiers::SHIFT, key);
    }
    assert!(user.badges() == 0 && !user.is_named("A"));
}

#[test]
fn a_dimensioned_construction_line_is_no_bar() {
    let mut user = User::with_empty_sketch(2);
    user.draw(Key::S, &[[-30.0, 10.0], [30.0, 35.0]]);
    user.select("l1");
    user.chord(Modifiers::SHIFT, Key::C);
    user.select("A B");
    user.keys(&[Key::D]);
    user.enter("70");
    let lines = &user.scene().layers[Layer::Lines as usize];
    let is_heavy = |mark: &Mark| matches!(mark, Mark::Stroke { pen, .. } if pen.width > 1.2);
    assert!(user.reads("70") && user.areas().is_empty() && !lines.iter().any(is_heavy));
}

#[test]
fn the_legend_forgets_what_has_been_deleted() {
    let mut user = User::with_empty_sketch(2);
    user.draw(Key::P, &[[10.0, 10.0], [30.0, 20.0]]);
    user.select("A");
    user.keys(&[Key::G]);
    user.select("B");
    assert!(user.reads("Can move"));
    user.keys(&[Key::Delete]);
    assert!(user.reads("Cannot move") && !user.reads("Can move"));
}
