//! What is typed, drawn, charted and exported is one number.

use super::User;
use crate::model::sketch::{Item, Sketch};
use crate::scene::{Layer, Mark};
use eframe::egui::{Event, Key, Modifiers};
use egui_kittest::kittest::Queryable;

impl User {
    pub(super) fn export(&mut self, command: &str, file: &str) -> String {
        let path = self.folder.path().join(file);
        self.chord(Modifiers::COMMAND, Key::K);
        self.enter(command);
        self.enter(path.to_str().unwrap());
        std::fs::read_to_string(path).unwrap()
    }

    fn with_driven_crank() -> Self {
        let mut user = Self::with_crank_rocker();
        user.click_constraint(user.constraint(0));
        user.press("Drive the selection");
        user
    }

    fn pause_at(&mut self, degrees: &str) {
        self.window.get_by_label("Motor's value").focus();
        self.wait();
        self.chord(Modifiers::COMMAND, Key::A);
        self.window.event(Event::Text(degrees.into()));
        self.keys(&[Key::Enter]);
    }
}

#[test]
fn an_angle_keeps_its_number_when_the_points_on_its_sides_go() {
    for (side, shown) in [(1, "80°"), (-1, "100°")] {
        let text = format!(
            r#"Sketch(version: 2, dimension: 3, objects: [
                Plane(name: "floor", through: [0, 0, 0], normal: [0, 0, 1]),
                Plane(name: "roof", through: [0, 0, 0], normal: [0, -0.984807753012208, 0.17364817766693041]),
                Point(name: "A", at: [5, {}, 0]), Point(name: "B", at: [0, 3.4729635533386083, 19.69615506024416]),
            ], constraints: [On("A", "floor"), On("B", "roof"), Angle(between: ("floor", "roof"), label: [0, 9, 9])])"#,
            20 * side
        );
        let mut user = User::with_file(&text);
        assert!(user.reads(shown));
        let planes = ["floor", "roof"].map(|name| Item::Object(user.sketch().find(name).unwrap()));
        user.window.state_mut().editor.selection.replace(planes);
        user.wait();
        assert!(user.sees(&format!("Angle {shown}")));
        user.select("A B");
        user.keys(&[Key::Delete]);
        assert!(user.sketch().objects.len() == 2 && user.reads(shown), "{:?}", user.constraints());
        let saved = user.sketch().to_ron();
        assert_eq!(Sketch::from_ron(&saved).as_ref(), Ok(user.sketch()));
        assert!(User::with_file(&saved).constraints()[0].ends_with(shown));
    }
}

#[test]
fn a_table_has_the_angles_of_the_labels() {
    for bars in [[1, 2], [2, 1]] {
        let mut user = User::with_driven_crank();
        for bar in bars {
            user.click_with(Modifiers::SHIFT, user.spot_of(Item::Constraint(user.constraint(bar))));
        }
        user.press("Chart the selection");
        let table = user.export("Export traces", "angles.csv");
        // By the law of cosines, between the coupler and the rocker.
        let [crank, coupler, rocker] =
            [["A", "B"], ["B", "C"], ["C", "D"]].map(|[from, to]| (user.at(from) - user.at(to)).length());
        assert!(table.lines().count() > 100);
        for row in table.lines().skip(1) {
            let cells: Vec<f64> = row.split(',').take(2).map(|cell| cell.parse().unwrap()).collect();
            let squared = crank * crank + 3600.0 - 120.0 * crank * cells[0].to_radians().cos();
            let corner = ((coupler * coupler + rocker * rocker - squared) / (2.0 * coupler * rocker)).acos();
            assert!((cells[1] - corner.to_degrees()).abs() < 1e-5, "{row}");
        }
        assert!(user.sees("It runs from about 51.6° to 109°"));
    }
}

#[test]
fn an_export_shows_the_moment_that_is_paused() {
    let mut user = User::with_driven_crank();
    let drawn = user.sketch().clone();
    user.pause_at("213");
    assert!(user.reads("(213°)") && user.export("Export SVG", "paused.svg").contains(">(213°)<"));
    assert_eq!(user.sketch(), &drawn);
    user.press("Keep this position");
    let crank = user.at("B") - user.at("A");
    assert!((crank.y.atan2(crank.x).to_degrees() + 147.0).abs() < 1e-6);
}

#[test]
fn a_refused_angle_is_spoken_of_as_its_label_has_it() {
    let mut user = User::with_empty_sketch(2);
    user.draw(Key::S, &[[-30.0, -20.0], [30.0, -20.0], [10.0, 25.0], [-30.0, -20.0]]);
    user.measure(&[[15.0, -20.0], [24.0, -6.5], [15.0, -10.0]], "60");
    user.select("A B C");
    user.keys(&[Key::G]);
    user.retype(user.constraint(1), "70");
    assert!(user.sees("70° is 10° more than 60°"), "{:?}", user.constraints());
}

#[test]
fn a_typed_direction_is_shown_as_it_was_typed() {
    let mut user = User::with_empty_sketch(2);
    user.draw(Key::S, &[[10.0, 10.0]]);
    user.hover(user.place([40.0, 50.0]));
    user.type_fields(["20", "300"]);
    user.expect_constraints(&["angle from level to AB = 300°"]);
}

#[test]
fn a_double_click_on_a_selected_point_is_meant_for_that_point() {
    let mut user = User::with_crank_rocker();
    user.click("B");
    user.window.run_steps(30);
    let at = user.object("B");
    for pressed in [true, false, true, false] {
        user.button(at, pressed, Modifiers::NONE);
    }
    user.wait();
    assert!(user.sees("Type a name") && user.selected() == ["point B"]);
}

#[test]
fn the_preview_of_a_motion_keeps_arcs_round() {
    let mut user = User::with_empty_sketch(2);
    user.chord(Modifiers::SHIFT, Key::A);
    user.click_places(&[[-30.0, 10.0], [30.0, 20.0], [0.0, 35.0]]);
    let editor = &user.window.state().editor;
    let overlay = crate::scene::Overlay { ghost: Some(user.sketch().poses()), ..Default::default() };
    let mut over = crate::scene::Scene::new(user.scene().size, user.scene().palette, 1.0);
    let camera = &editor.view.camera;
    overlay.draw(&mut over, user.scene(), user.sketch(), editor.document.points_on(), camera);
    let [Mark::Stroke { path, .. }] = &over.layers[Layer::Halos as usize][..] else { panic!("one stroke") };
    let arc = user.sketch().shape(user.sketch().find("c1").unwrap());
    let miss = |&spot| ((camera.unproject(spot) - arc.anchor()).flat().length() - arc.radius()).abs();
    assert!(path.len() > 10 && path.iter().all(|spot| miss(spot) < 1e-9));
}
