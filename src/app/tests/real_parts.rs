//! Two everyday parts, in no more actions than a CAD user expects.

use super::User;
use crate::model::sketch::Sketch;
use crate::numeric::Vec3;
use crate::testing::worst_error;
use eframe::egui::{Key, Modifiers};
use std::f64::consts::PI;

/// A key, a click, and a value with the Tab or Enter that ends it are one action each.
struct Counted {
    user: User,
    actions: usize,
}

impl Counted {
    fn new() -> Self {
        Self { user: User::with_empty_sketch(2), actions: 0 }
    }

    fn act(&mut self, action: impl FnOnce(&mut User)) -> &mut Self {
        action(&mut self.user);
        self.actions += 1;
        self
    }

    fn letter(&mut self, letter: &str) -> &mut Self {
        self.act(|user| user.type_keys(letter))
    }

    fn chord(&mut self, modifiers: Modifiers, key: Key) -> &mut Self {
        self.act(|user| user.chord(modifiers, key))
    }

    fn escape(&mut self) -> &mut Self {
        self.chord(Modifiers::NONE, Key::Escape)
    }

    fn press(&mut self, label: &str) -> &mut Self {
        self.act(|user| user.press(label))
    }

    fn click(&mut self, places: &[[f64; 2]]) -> &mut Self {
        places.iter().fold(self, |job, &place| job.act(|user| user.click_places(&[place])))
    }

    fn point_to(&mut self, place: [f64; 2]) -> &mut Self {
        self.user.hover(self.user.place(place));
        self
    }

    fn values(&mut self, texts: &[&str]) -> &mut Self {
        for (index, text) in texts.iter().enumerate() {
            self.act(|user| {
                user.type_keys(text);
                user.keys(&[if index + 1 < texts.len() { Key::Tab } else { Key::Enter }]);
            });
        }
        self
    }

    #[track_caller]
    fn expect_defined_within(&mut self, most_actions: usize) {
        let user = &mut self.user;
        assert!(user.sees("Fully defined") && worst_error(user.sketch()) < 1e-7, "{:#?}", user.constraints());
        user.expect("well", 0, 0);
        println!("{} actions", self.actions);
        assert!(self.actions <= most_actions);
    }
}

#[track_caller]
fn expect_hole(sketch: &Sketch, [x, y]: [f64; 2], diameter: f64) {
    let is_it = |id| {
        (sketch.anchor(id) - Vec3::new(x, y, 0.0)).length() < 1e-6
            && (2.0 * sketch.shape(id).radius() - diameter).abs() < 1e-6
    };
    assert!(sketch.object_ids().any(is_it), "none of {diameter} at {x}, {y} in {}", sketch.to_ron());
}

#[track_caller]
fn expect_plate(sketch: &Sketch, [side, pitch, hole]: [f64; 3]) {
    expect_hole(sketch, [0.0, 0.0], 22.0);
    for [x, y] in [[1.0, 1.0], [-1.0, 1.0], [-1.0, -1.0], [1.0, -1.0]] {
        expect_hole(sketch, [x * pitch / 2.0, y * pitch / 2.0], hole);
        expect_hole(sketch, [x * 5.0, y * 18.0], 3.0);
        for [along, across] in [[side / 2.0, side / 2.0 - 3.0], [side / 2.0 - 3.0, side / 2.0]] {
            expect_hole(sketch, [x * along, y * across], 0.0);
        }
    }
}

#[test]
fn a_stepper_motors_plate_takes_at_most_65_actions_and_follows_its_parameters() {
    let mut job = Counted::new();
    job.press("Centre rectangle").click(&[[0.0, 0.0]]).point_to([20.0, 20.0]).values(&["pitch=31", "pitch"]);
    job.chord(Modifiers::COMMAND, Key::A).chord(Modifiers::SHIFT, Key::C);
    job.press("Centre rectangle").click(&[[0.0, 0.0]]).point_to([30.0, 30.0]).values(&["side=42.3", "side"]);
    job.escape().letter("f");
    for side in [[8.0, 21.15], [8.0, -21.15], [21.15, 8.0], [-21.15, 8.0]] {
        job.act(|user| user.click_with(Modifiers::SHIFT, user.place(side)));
    }
    job.chord(Modifiers::SHIFT, Key::U).values(&["chamfer=3"]);
    job.letter("c").click(&[[0.0, 0.0]]).point_to([6.0, 5.0]).values(&["bore=22"]);
    job.click(&[[15.5, 15.5]]).point_to([17.0, 17.0]).values(&["hole=3.2"]);
    job.press("Circular pattern").click(&[[16.63, 16.63], [0.0, 0.0]]).values(&["4"]);
    job.chord(Modifiers::SHIFT, Key::S).click(&[[-6.3, 18.3]]).point_to([4.0, 18.3]).values(&["slot=10", "0"]);
    job.point_to([2.0, 19.5]).values(&["width=3"]);
    job.letter("d").click(&[[-6.3, 18.3], [0.0, 7.0]]).values(&["slot/2"]);
    job.click(&[[-5.0, 18.3], [-7.0, 0.0]]).values(&["rise=18"]);
    job.press("Circular pattern").click(&[[3.0, 19.5], [0.0, 0.0]]).values(&["2"]);
    job.expect_defined_within(65);

    let user = &mut job.user;
    expect_plate(user.sketch(), [42.3, 31.0, 3.2]);
    let solid = 42.3 * 42.3 - 18.0 - PI * (121.0 + 4.0 * 1.6 * 1.6) - 2.0 * (30.0 + PI * 2.25);
    assert!((user.filled_area() / solid - 1.0).abs() < 5e-3, "{} against {solid}", user.filled_area());
    let mut larger = Sketch::from_ron(&user.sketch().to_ron()).unwrap();
    for (name, value) in [("side", "57"), ("pitch", "47"), ("hole", "5")] {
        larger.set_parameter(name, value).unwrap();
    }
    assert_eq!(crate::solve(&mut larger).status, crate::Status::Satisfied);
    expect_plate(&larger, [57.0, 47.0, 5.0]);
}

#[test]
fn a_flange_gasket_takes_at_most_40_actions() {
    let mut job = Counted::new();
    job.letter("c").click(&[[0.0, 0.0]]).point_to([20.0, 20.0]).values(&["60"]);
    job.click(&[[50.0, 0.0]]).point_to([60.0, 10.0]).values(&["24"]);
    job.click(&[[0.0, 20.0]]).point_to([3.0, 23.0]).values(&["6"]);
    job.letter("s").click(&[[10.0, 28.3], [54.0, 11.3], [10.0, -28.3], [54.0, -11.3]]);
    job.press("Trim").click(&[[28.2, 10.3], [38.7, 4.1]]);
    job.letter("d").click(&[[0.0, 0.0], [50.0, 0.0]]).values(&["55"]);
    job.click(&[[0.0, 0.0], [0.0, 20.0]]).values(&["21"]);
    job.press("Circular pattern").click(&[[2.1, 23.1], [0.0, 0.0]]).values(&["6"]);
    job.chord(Modifiers::SHIFT, Key::Q).click(&[[-21.2, 21.2]]).values(&["3"]);
    job.expect_defined_within(40);

    let sketch = job.user.sketch();
    for (centre, diameter) in [([0.0, 0.0], 60.0), ([0.0, 0.0], 66.0), ([55.0, 0.0], 24.0), ([55.0, 0.0], 30.0)] {
        expect_hole(sketch, centre, diameter);
    }
    for step in 0..6 {
        let (sine, cosine) = (f64::from(step) * PI / 3.0).sin_cos();
        expect_hole(sketch, [21.0 * sine, 21.0 * cosine], 6.0);
    }
    assert_eq!(sketch.curves_with_ends().filter(|&(id, _)| !sketch.is_construction(id)).count(), 8);
    assert!(!job.user.window.state().editor.is_tangled());
}
