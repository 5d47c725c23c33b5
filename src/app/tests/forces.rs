//! Loads, forces and speeds.

use super::User;
use crate::engine::mechanics::{Forces, Speeds};
use crate::model::sketch::Item;
use crate::numeric::Vec3;
use crate::scene::Tint;
use eframe::egui::{Key, Modifiers, vec2};
use egui_kittest::kittest::Queryable;

impl User {
    /// A triangle of 3, 4 and 5 on each side of its post, on a pin at A and a roller at C.
    fn with_king_post() -> Self {
        let mut user = Self::with_empty_sketch(2);
        user.draw(Key::B, &[[-40.0, -10.0], [0.0, -10.0], [40.0, -10.0], [0.0, 20.0]]);
        user.click("A B D");
        user.select("A");
        user.keys(&[Key::G]);
        user.select("C");
        user.chord(Modifiers::SHIFT, Key::G);
        user.keys(&[Key::Escape; 2]);
        user
    }

    fn load(&self, name: &str) -> Option<[f64; 3]> {
        self.sketch().loads.get(&self.sketch().find(name).unwrap()).map(|force| force.array())
    }

    fn forces(&self) -> Forces {
        self.window.state().mechanics.forces().unwrap().unwrap().clone()
    }

    fn speeds(&self) -> Option<Speeds> {
        self.window.state().results().speeds.map(|(speeds, _)| speeds.clone())
    }

    #[track_caller]
    pub(super) fn expect_texts(&self, wanted: &[&str]) {
        let all = Vec::from_iter(self.scene().texts());
        assert!(wanted.iter().all(|text| all.contains(text)), "{wanted:?} in {all:?}");
    }
}

#[test]
fn a_truss_is_loaded_by_a_drag_and_by_typing_and_shows_what_it_carries() {
    let mut user = User::with_king_post();
    user.keys(&[Key::Z]);
    user.drag(user.object("D"), user.object("D") + vec2(3.0, 72.0));
    assert_eq!(user.load("D"), Some([0.0, -12.0, 0.0]));
    assert!(user.sees("statically determinate") && user.reads("Carries nothing") && user.areas().is_empty());
    user.expect_texts(&["+8", "−10", "0", "6", "12"]);

    user.click("B");
    user.enter("6 down");
    user.expect_texts(&["+12", "−15", "+6", "9"]);
    user.keys(&[Key::Escape; 2]);
    user.click("D");
    assert!(user.sees("Force polygon") && user.reads("Load 12") && user.reads("B–D 6"));
    let table = user.export("Export forces", "forces.csv");
    assert!(table.starts_with("item,index,value,x,y\n") && table.contains("\nreaction(A),,9"), "{table}");
    assert!(user.export("Export SVG", "forces.svg").contains("Compression"));

    user.press("Clusters");
    assert_eq!(user.areas(), [Tint::Well]);
    user.chord(Modifiers::SHIFT, Key::Z);
    user.chord(Modifiers::COMMAND, Key::Z);
    assert!(user.load("B").is_none() && user.areas().is_empty());
    let load = user.spot_of(Item::Load(user.sketch().find("D").unwrap()));
    user.click_with(Modifiers::NONE, load);
    assert_eq!(user.selected(), ["load of 12 on D"]);
    user.keys(&[Key::Delete]);
    assert!(user.sketch().loads.is_empty() && user.sketch().find("D").is_some() && user.areas() == [Tint::Well]);
}

#[test]
fn a_load_that_is_mistyped_or_given_up_leaves_nothing_behind() {
    let mut user = User::with_king_post();
    user.select("B D");
    user.keys(&[Key::Z]);
    user.enter("1, 2, 3");
    assert!(user.sees("a load is typed as"));
    user.keys(&[Key::Escape]);
    assert!(user.sketch().loads.is_empty());
    user.select("B D");
    user.keys(&[Key::Z]);
    user.enter("3, -4");
    assert_eq!([user.load("B"), user.load("D")], [Some([3.0, -4.0, 0.0]); 2]);
    user.chord(Modifiers::COMMAND, Key::Z);
    assert!(user.sketch().loads.is_empty());
}

#[test]
fn the_forces_follow_a_drag_and_soar_as_the_roof_flattens() {
    let mut user = User::with_king_post();
    user.select("D");
    user.keys(&[Key::Z]);
    user.enter("10 down");
    user.keys(&[Key::Escape; 2]);
    let from = user.object("D");
    user.grab_with_shift(from);
    for height in [15.0, 5.0, -9.0] {
        user.window.hover_at(user.place([0.0, height]));
        user.window.run_steps(4);
        let rise = user.at("D").y + 10.0;
        assert!(
            (rise - height - 10.0).abs() < 0.1 && (user.forces().bars[0].tension - 200.0 / rise).abs() < 1e-3,
            "{rise}"
        );
        assert_eq!(user.sees("The forces reach 20 times all the loads"), height < 0.0);
    }
}

#[test]
fn a_mechanism_says_that_it_falls_and_plays_that() {
    let mut user = User::with_lesson("Pratt truss");
    let diagonal = user.sketch().bars().nth(17).unwrap().0;
    user.click_with(Modifiers::NONE, user.spot_of(Item::Constraint(diagonal)));
    assert!(user.sees("H–C carries a tension of 15"));
    user.keys(&[Key::Delete]);
    assert!(user.sees("It cannot carry its loads") && user.window.state().overlay.ghost.is_some());
    user.window.run_steps(60);
    assert!(user.window.state().overlay.ghost.is_none());
    user.press("Play the fall");
    assert!(user.window.state().overlay.ghost.is_some());
    user.press("Make rigid");
    user.keys(&[Key::Enter]);
    assert!(user.sees("statically determinate"));
}

#[test]
fn a_stiffer_bar_takes_more_and_a_bad_stiffness_is_refused() {
    let mut user = User::with_lesson("Ten-bar truss");
    assert!(user.sees("statically indeterminate") && user.reads("Deflection ×10"));
    let (before, diagonal) = (user.forces(), user.sketch().bars().nth(6).unwrap().0);
    user.click_with(Modifiers::NONE, user.spot_of(Item::Constraint(diagonal)));
    for (typed, stiffness) in [("-1", 1e5), ("1e6", 1e6)] {
        user.window.get_by_role_and_label(eframe::egui::accesskit::Role::TextInput, "Stiffness").focus();
        user.wait();
        user.chord(Modifiers::COMMAND, Key::A);
        user.enter(typed);
        assert_eq!(user.sketch().constraint(diagonal).measure().unwrap().stiffness, Some(stiffness));
        assert_eq!(user.sees("must be above zero"), typed == "-1");
    }
    let after = user.forces();
    assert!(
        after.bars[6].tension > before.bars[6].tension && after.bars[7].tension.abs() < before.bars[7].tension.abs()
    );
}

#[test]
fn a_tripod_is_loaded_along_the_axis_that_is_dragged() {
    let mut user = User::with_empty_sketch(3);
    user.keys(&[Key::P]);
    user.type_all(&["30,0,0", "-30,0,0", "0,30,0"]);
    user.select("A B C");
    user.keys(&[Key::G]);
    user.select("A B C");
    user.keys(&[Key::A, Key::Escape, Key::Z]);
    user.drag(user.object("D"), user.object("D") + vec2(-4.0, 60.0));
    let [x, y, z] = user.load("D").unwrap();
    let reactions = user.forces().reactions.iter().fold(Vec3::ZERO, |sum, one| sum + one.force.into());
    assert!([x, y] == [0.0; 2] && z < -9.0 && (reactions + Vec3::Z * z).length() < 1e-9);
}

#[test]
fn a_clamp_charts_its_torque_which_vanishes_at_the_toggle() {
    let mut user = User::with_lesson("Toggle clamp");
    assert!(user.sees("with a torque of 9903") && user.sees("Chart of the motion") && user.reads("motor's torque"));
    let player = &mut user.window.state_mut().player;
    (player.state, player.phase) = (crate::app::player::State::Paused, Some(0.25));
    user.wait();
    assert!(user.forces().effort.unwrap().abs() < 1e-3);
    user.expect_texts(&["−500"]);
}

#[test]
fn velocities_stay_through_a_whole_turn_of_a_linkage_with_a_bar_to_spare() {
    let mut user = User::with_lesson("Slider-crank");
    assert!(user.reads("Instant centre") && !user.reads("One way it moves"));
    // The rod turns about where the crank's line meets the upright through the piston.
    let (centres, piston) = (user.speeds().unwrap().centres, user.at("C"));
    assert!(
        centres.iter().any(|one| (Vec3::from(one.at) - piston - Vec3::Y * (piston.x * 3_f64.sqrt())).length() < 1e-5)
    );
    user.press("Acceleration");
    assert!(user.sees("from about -26.7 to "));
    user.press("Show velocities and instant centres");
    assert!(user.speeds().is_none());

    let mut user = User::with_lesson("Jansen's leg");
    user.window.state_mut().edit(|sketch| sketch.constrain(*sketch.constraint(sketch.bars().last().unwrap().0)));
    user.keys(&[Key::Space]);
    for _ in 0..20 {
        user.window.run_steps(5);
        assert!(
            user.window.state().player.shown().is_some()
                && user.speeds().is_some_and(|speeds| speeds.points.len() == 8)
        );
    }
}
