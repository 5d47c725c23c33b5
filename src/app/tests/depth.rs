//! The picture in space: steady patches, hidden lines, perspective, and figures that match the canvas.

use super::User;
use crate::engine::analysis::Analysis;
use crate::model::sketch::{Item, Sketch};
use crate::numeric::Vec3;
use crate::scene::{Camera, Layer, Mark, Patch, Patches, Pen, Scene, Spot};
use crate::testing::WATCH;
use eframe::egui::{Key, Modifiers, vec2};

const THREE_PLANES: &str = include_str!("../../../tests/cases/space/three-planes-and-a-point.ron");
const PIERCED: &str = r#"Sketch(version: 3, dimension: 3, view: (center: [0, 0, 0], span: 150, yaw: 28, pitch: 22),
    objects: [
        Plane(name: "floor", through: [0, 0, 0], normal: [0, 0, 1], size: 80),
        Line(name: "post", through: [10, 0, 0], direction: [0, 0, 1]),
        Point(name: "P", at: [-60, 0, 30]),
    ])"#;

impl User {
    fn patch(&self, name: &str) -> Patch {
        *Patches::of(self.sketch(), &self.sketch().points_on()).get(self.sketch().find(name).unwrap()).unwrap()
    }

    /// Of the strokes that pass through a place.
    fn pens_at(&self, layer: Layer, place: Vec3) -> Vec<Pen> {
        let spot = self.camera().project(place);
        let passes = |&[from, to]: &[Spot; 2]| {
            let [back, on] = [from, to].map(|end| (end - spot).flat());
            back.dot(on) <= 1e-6 && back.turn(on).abs() < 0.01 * (on - back).length()
        };
        let pen = |mark: &Mark| match mark {
            Mark::Stroke { path, pen } if path.array_windows().any(passes) => Some(*pen),
            _ => None,
        };
        self.scene().layers[layer as usize].iter().filter_map(pen).collect()
    }
}

#[test]
fn a_patch_keeps_its_size_and_its_sides_through_new_points_and_angles() {
    let mut user = User::with_file(THREE_PLANES);
    let before = ["h1", "h2", "h3"].map(|name| user.patch(name));
    user.keys(&[Key::P]);
    user.type_all(&["200,150,90"]);
    assert_eq!(["h1", "h2", "h3"].map(|name| user.patch(name)), before);

    let angle = Item::Constraint(user.sketch().constraints.ids()[0]);
    user.window.state_mut().editor.type_value(angle, "73").unwrap();
    user.wait();
    for (was, is) in before.iter().zip(["h1", "h2", "h3"].map(|name| user.patch(name))) {
        let nearest = is.sides.iter().map(|side| side.dot(was.sides[0]).abs()).fold(0.0, f64::max);
        assert!(is.halves == was.halves && nearest > 0.98 && (is.center - was.center).length() < 2.0, "{was:?} {is:?}");
    }
    assert_eq!(&Sketch::from_ron(&user.sketch().to_ron()).unwrap(), user.sketch());
}

#[test]
fn a_line_is_dim_behind_a_plane_and_has_a_cross_where_it_pierces_it_and_a_loose_point_has_a_drop_line() {
    let mut user = User::with_file(PIERCED);
    for _ in 0..2 {
        let [above, behind, below] = [8.0, -8.0, -45.0].map(|z| user.pens_at(Layer::Lines, Vec3::new(10.0, 0.0, z))[0]);
        assert!(above == below && 2 * behind.color.0[3] < above.color.0[3] && !behind.dashed);
        assert!(user.pens_at(Layer::Lines, Vec3::new(10.5, 0.5, 0.0)).len() == 1);
        assert!(user.pens_at(Layer::Halos, Vec3::new(-60.0, 0.0, 12.0)).len() == 1);
        user.chord(Modifiers::SHIFT, Key::O);
    }
}

#[test]
fn each_arc_stands_on_its_own_fold_and_a_distance_has_its_foot_on_the_plane() {
    let user = User::with_file(THREE_PLANES);
    let wedges = user.scene().layers[Layer::Halos as usize].iter().filter_map(|mark| match mark {
        Mark::Fill { corners, .. } if corners.len() > 30 => Some(user.camera().unproject(corners[corners.len() - 1])),
        _ => None,
    });
    let vertices = Vec::from_iter(wedges);
    assert_eq!(vertices.len(), 3);
    for (vertex, [first, second]) in vertices.into_iter().zip([["h1", "h2"], ["h2", "h3"], ["h1", "h3"]]) {
        let [from, to] = user.patch(first).fold(&user.patch(second)).unwrap();
        assert!((vertex - from).cross(to - from).length() < 1e-6 && (vertex - from).dot(to - vertex) > 0.0);
        assert!(vertex.length() * user.camera().scale > 40.0, "clear of the corner that all three share");
        assert!(!user.pens_at(Layer::Lines, (from + vertex) / 2.0).is_empty(), "the fold is drawn");
    }
    assert!(user.pens_at(Layer::Lines, user.shape("h1").foot(user.at("A"))).len() >= 3);
}

#[test]
fn the_faces_of_a_rigid_body_differ_in_shade_and_hide_its_far_bars() {
    let user = User::with_lesson("Octahedron");
    let mut shades = Vec::from_iter(user.scene().marks().filter_map(|mark| match mark {
        Mark::Area { color, pieces, .. } if pieces.len() == 1 => Some(color.0[3]),
        _ => None,
    }));
    shades.sort_unstable();
    shades.dedup();
    let opacity = |[a, b]: [&str; 2]| user.pens_at(Layer::Lines, user.at(a) * 0.6 + user.at(b) * 0.4)[0].color.0[3];
    assert!(shades.len() >= 3 && 2 * u32::from(opacity(["N", "B"])) < u32::from(opacity(["N", "D"])), "{shades:?}");
}

#[test]
fn in_perspective_clicks_and_drags_keep_to_the_pointer_at_any_zoom() {
    let mut user = User::with_empty_sketch(3);
    user.press("Perspective");
    user.draw(Key::P, &[[30.0, -40.0], [-30.0, 40.0]]);
    assert_eq!([user.at("A"), user.at("B")], [Vec3::new(30.0, -40.0, 0.0), Vec3::new(-30.0, 40.0, 0.0)]);
    let rise = |name| (user.camera().project(user.at(name) + Vec3::Z) - user.camera().project(user.at(name))).length();
    assert!(rise("A") > 1.3 * rise("B"));
    user.keys(&[Key::Escape]);
    let to = user.object("A") + vec2(-60.0, -90.0);
    user.drag(user.object("A"), to);
    assert!((user.object("A") - to).length() < 0.01);
    user.window.state_mut().editor.view.camera.zoom(Vec3::new(300.0, 300.0, 0.0), 50.0);
    user.wait();
    let camera = user.camera();
    assert!(
        ["A", "B"].iter().all(|name| (camera.unproject(camera.project(user.at(name))) - user.at(name)).length() < 1e-9)
    );
}

#[test]
fn a_figure_has_the_canvas_s_view_faces_and_hidden_lines() {
    let mut user = User::with_file(THREE_PLANES);
    user.press("Perspective");
    user.window.state_mut().editor.view.camera.orbit(Vec3::new(70.0, 15.0, 0.0));
    user.wait();
    // As an export does, but through a file, which must keep all that the picture needs.
    let mut sketch = user.sketch().clone();
    sketch.view = Some(user.camera().view());
    let analysis = Analysis::new(Sketch::from_ron(&sketch.to_ron()).unwrap(), &WATCH);
    let (figure, _) = Scene::figure(&analysis, Default::default(), &WATCH);
    let places = |scene: &Scene, camera: Camera| {
        let middle = camera.project(camera.center);
        let corners = scene.faces.iter().flat_map(|face| face.corners);
        Vec::from_iter(corners.map(|corner| (corner - middle) / camera.size[0].min(camera.size[1])))
    };
    let [shown, drawn] =
        [places(user.scene(), user.camera()), places(&figure, Camera::opening(&analysis.sketch, [720.0, 540.0]))];
    assert!(shown.len() == 12 && shown.iter().zip(&drawn).all(|(a, b)| (*a - *b).length() < 1e-9));
    let colours = |scene: &Scene| {
        let colour = |mark: &Mark| match mark {
            Mark::Area { color, .. } | Mark::Stroke { pen: Pen { color, .. }, .. } => Some(*color),
            _ => None,
        };
        Vec::from_iter(scene.layers[..Layer::Points as usize].iter().flatten().filter_map(colour))
    };
    assert_eq!(colours(user.scene()), colours(&figure));
}

#[test]
fn a_face_takes_the_click_from_a_rim_that_it_hides() {
    let mut user = User::with_file(
        r#"Sketch(version: 3, dimension: 3, view: (center: [0, 0, 0], span: 150, yaw: 0, pitch: 90),
        objects: [
            Plane(name: "lid", through: [0, 0, 20], normal: [0, 0, 1], size: 60),
            Plane(name: "base", through: [30, 0, 0], normal: [0, 0, 1], size: 40),
        ])"#,
    );
    for (x, name) in [(10.0, "plane lid"), (50.0, "plane base")] {
        user.click_in_space(&[[x, 8.0, 0.0]]);
        assert!(user.sees(&format!("Selected: {name}")), "{name}");
        user.keys(&[Key::Escape]);
    }
}

#[test]
fn in_perspective_a_point_far_away_stays_where_it_was_clicked() {
    let mut user = User::with_file(PIERCED);
    user.press("Perspective");
    let before = user.camera();
    let far = Vec3::new(-20.0, 200.0, 0.0);
    user.keys(&[Key::P]);
    user.click_with(Modifiers::SHIFT, user.in_space(far.array()));
    assert_eq!(user.camera(), before);
    assert!((user.at("A") - far).length() < 0.01, "{:?}", user.at("A"));
}
