//! Planes in a 3D sketch.

use super::User;
use crate::model::sketch::Sketch;
use crate::numeric::Vec3;
use crate::scene::{Color, Layer, Mark, Palette};
use crate::testing::worst_error;
use eframe::egui::{Key, Modifiers, Pos2, vec2};

/// A fixed floor, and a free roof that meets it at 60 degrees along the y axis.
pub const FOLD: &str = r#"Sketch(version: 2, dimension: 3,
    objects: [
        Point(name: "A", at: [0, -30, 0]), Point(name: "B", at: [0, 30, 0]),
        Point(name: "C", at: [60, 0, 0]), Point(name: "D", at: [30, 0, 51.96152422706631]),
        Plane(name: "floor", through: [0, -30, 0], normal: [0, 0, 1]),
        Plane(name: "roof", through: [0, -30, 0], normal: [0.8660254037844386, 0, -0.5]),
    ],
    constraints: [
        Fixed("floor"), On("A", "floor"), On("B", "floor"), On("C", "floor"),
        On("A", "roof"), On("B", "roof"), On("D", "roof"),
    ])"#;

impl User {
    pub(super) fn with_file(text: &str) -> Self {
        let mut user = Self::new();
        let path = user.folder.path().join("given.ron");
        std::fs::write(&path, text).unwrap();
        user.open(&path);
        user
    }

    /// So far along the fold, and up the roof.
    fn on_roof(&self, along: f64, up: f64) -> Pos2 {
        self.in_space([up / 2.0, along, up * 0.75_f64.sqrt()])
    }
}

#[test]
fn a_plane_is_picked_by_its_face_and_what_is_drawn_on_it_stays_on_it() {
    let mut user = User::with_file(FOLD);
    user.click_with(Modifiers::NONE, user.on_roof(10.0, 50.0));
    assert_eq!(user.selected(), ["plane roof"]);
    for (tool, clicks) in [
        (Key::R, [[-22.0, 22.0], [-3.0, 47.0]]),
        (Key::S, [[8.0, 27.0], [23.0, 43.0]]),
        (Key::I, [[-12.0, 9.0], [17.0, 14.0]]),
    ] {
        user.keys(&[tool]);
        assert!(user.sees("On roof"));
        for [along, up] in clicks {
            user.click_with(Modifiers::NONE, user.on_roof(along, up));
        }
    }
    user.open_theory();
    assert!(user.sees("redundancy 0"), "{:?}", user.constraints());
    user.keys(&[Key::Escape; 3]);
    let before = user.at("E");
    user.drag(user.object("E"), user.object("E") + vec2(-25.0, -20.0));
    let sketch = user.sketch();
    let roof = sketch.find("roof").unwrap();
    let drawn: Vec<_> = sketch.object_ids().filter(|&id| id > roof).collect();
    assert!(drawn.len() == 12 && user.at("E") != before && worst_error(sketch) < 1e-6);
    let is_on_roof = |at: Vec3| (sketch.shape(roof).foot(at) - at).length() < 1e-5;
    assert!(
        drawn
            .iter()
            .all(|&id| is_on_roof(sketch.anchor(id)) && is_on_roof(sketch.anchor(id) + sketch.shape(id).axis()))
    );
}

#[test]
fn an_angle_between_planes_has_an_arc_from_one_to_the_other() {
    let mut user = User::with_file(FOLD);
    user.keys(&[Key::D]);
    for at in [user.on_roof(10.0, 50.0), user.in_space([52.0, -20.0, 0.0])] {
        user.click_with(Modifiers::NONE, at);
    }
    user.keys(&[Key::Enter]);
    user.keys(&[Key::Enter]);
    assert!(user.reads("60°"), "{:?}", user.constraints());
    let camera = user.window.state().editor.view.camera;
    let arc = user.scene().marks().find_map(|mark| match mark {
        Mark::Stroke { path, .. } if path.len() > 20 => {
            Some([path[0], path[path.len() - 1]].map(|end| camera.unproject(end)))
        }
        _ => None,
    });
    for (end, name) in arc.unwrap().into_iter().zip(["roof", "floor"]) {
        let plane = user.sketch().shape(user.sketch().find(name).unwrap());
        assert!((plane.foot(end) - end).length() < 1e-9 && end.x > 1.0, "{name}: {end:?}");
    }
}

#[test]
fn a_plane_shows_whether_it_is_determined() {
    let user = User::with_file(FOLD);
    let faces = user.scene().layers[Layer::Regions as usize].iter();
    let colors: Vec<_> = faces
        .filter_map(|mark| if let Mark::Fill { color: Color(rgba), .. } = mark { Some(&rgba[..3]) } else { None })
        .collect();
    assert_eq!(colors, [&Palette::LIGHT.well.0[..3], &Palette::LIGHT.under.0[..3]]);
}

#[test]
fn fit_takes_in_planes_and_lines() {
    let far = r#"Line(name: "far", through: [0, 0, 300], direction: [1, 0, 0]), Plane(name: "wall", through: [-400, 0, 0], normal: [1, 0, 0]), Plane(name: "floor""#;
    let text = FOLD.replace(r#"Plane(name: "floor""#, far);
    assert_eq!(Sketch::from_ron(&text).unwrap().objects.len(), 8);
    let mut user = User::with_file(&text);
    user.window.state_mut().editor.view.camera.zoom(Vec3::ZERO, 9.0);
    user.keys(&[Key::F]);
    let canvas = user.window.state().canvas.rect.unwrap();
    let corners = user.scene().faces.iter().flat_map(|face| face.corners).map(|corner| user.on_screen(corner));
    assert!(
        user.scene().faces.len() == 3
            && corners.chain([user.in_space([0.0, 0.0, 300.0])]).all(|at| canvas.contains(at))
    );
}
