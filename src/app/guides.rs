//! What helps to draw but is no part of the sketch: the grid, the work plane, and the tool's preview.

use crate::algebra::Vec3;
use crate::editor::{Curve, Editor, Snap, Tool};
use crate::geometry::Dimension;
use crate::scene::{Layer, Pen, Scene, Spot};
use crate::sketch::{Datum, short};

/// In 3D the work plane is a patch of about this many pixels each way from the view's middle.
const PATCH: f64 = 280.0;

pub fn grid(scene: &mut Scene, editor: &Editor) {
    let camera = &editor.view.camera;
    let plane = editor.active_plane();
    let is_flat = editor.sketch().dimension == Dimension::Two;
    let [u, w] = plane.axes(camera);
    let step = camera.grid_step();
    let faint = scene.palette.faint;
    let middle = plane.grid_point(camera, camera.center);
    let reach = (if is_flat { camera.size[0].max(camera.size[1]) / 2.0 + 60.0 } else { PATCH } / camera.scale / step)
        .ceil()
        .min(300.0);
    let strength = if is_flat || !editor.tool().draws() { 0.1 } else { 0.22 };
    for (along, across) in [(u, w), (w, u)] {
        for index in -reach as i32..=reach as i32 {
            let through = middle + across * (f64::from(index) * step);
            let is_axis = through.dot(across).abs() < step / 2.0;
            let ends = [-reach, reach].map(|side| camera.project(through + along * (side * step)));
            scene.line(
                Layer::Regions,
                ends,
                Pen::solid(faint.faded(if is_axis { strength + 0.14 } else { strength }), 1.0),
            );
        }
    }
    if is_flat {
        scene.disc(
            Layer::Regions,
            camera.project(Vec3::ZERO),
            4.0,
            scene.palette.paper,
            Some(Pen::solid(faint.faded(0.6), 1.2)),
        );
    }
    if !is_flat && editor.tool().draws() {
        let corners = [(-1.0, -1.0), (1.0, -1.0), (1.0, 1.0), (-1.0, 1.0)]
            .map(|(x, y)| camera.project(middle + (u * x + w * y) * (reach * step)));
        scene.fill(Layer::Regions, corners.into(), scene.palette.accent.faded(0.05));
    }
}

pub fn curve(scene: &mut Scene, editor: &Editor, curve: Curve, pen: Pen) {
    let spots: Vec<Spot> = curve.polyline().into_iter().map(|place| editor.view.camera.project(place)).collect();
    scene.path(Layer::Lines, &spots, pen);
}

/// Lights the origin or an axis, and names it by the pointer.
pub fn datum(scene: &mut Scene, editor: &Editor, datum: Datum, pointer: Spot) {
    let camera = &editor.view.camera;
    let accent = scene.palette.accent;
    let nearest = camera.project(datum.shape().foot(camera.unproject(pointer).flat()));
    let reach = camera.to_screen(datum.shape().axis()).unit() * (scene.size[0] + scene.size[1]);
    match datum {
        Datum::Origin => scene.disc(Layer::Halos, nearest, 9.0, accent.faded(0.3), None),
        Datum::XAxis | Datum::YAxis => {
            _ = scene.line(Layer::Halos, [nearest - reach, nearest + reach], Pen::solid(accent.faded(0.35), 3.0))
        }
    }
    let aside = Vec3::new(-scene.extent(datum.name(), 12.0).x - 12.0, -18.0, 0.0);
    scene.plate(nearest + aside, datum.name(), 12.0, accent);
}

/// The rubber band, the snap, and the constraints that the click would add.
pub fn preview(scene: &mut Scene, editor: &Editor, snap: &Snap) {
    let camera = &editor.view.camera;
    let accent = scene.palette.accent;
    let to = camera.project(snap.at);
    let pen = Pen::dashed(accent, 1.6);
    if let Some(on) = snap.datum {
        datum(scene, editor, on, to);
    }
    if let Some(curves) = editor.draft(snap) {
        for one in curves {
            curve(scene, editor, one, pen);
        }
    } else if let Some(start) = editor.hand().start.as_ref() {
        let from = camera.project(start.at);
        let length = (snap.at - start.at).length();
        match editor.tool() {
            Tool::Rectangle => scene.ring(
                Layer::Lines,
                &editor.rectangle_corners(start.at, snap.at).map(|corner| camera.project(corner)),
                pen,
            ),
            Tool::Circle => {
                let rim = (0..72).map(|step| from + (to - from).rotated(Vec3::Z, f64::from(step) * 5_f64.to_radians()));
                scene.ring(Layer::Lines, &rim.collect::<Vec<_>>(), pen);
            }
            Tool::Line => {
                _ = scene.line(Layer::Lines, [-4e3, 4e3].map(|reach| to + (to - from).flat().unit() * reach), pen)
            }
            _ => _ = scene.line(Layer::Lines, [from, to], pen),
        }
        if editor.tool() != Tool::Rectangle && (to - from).flat().length() > 60.0 {
            scene.plate((from + to) / 2.0, &short(length), 12.0, accent);
        }
    }
    scene.disc(
        Layer::Labels,
        to,
        if snap.point.is_some() { 9.0 } else { 4.5 },
        accent.faded(0.2),
        Some(Pen::solid(accent, 1.5)),
    );
    for (index, inferred) in snap.on_point.iter().chain(&snap.on_curve).enumerate() {
        scene.badge(to + Vec3::new(22.0 + 18.0 * index as f64, -18.0, 0.0) * scene.magnify, inferred.kind, accent);
    }
}
