//! The grid, which in 3D is the work plane.

use crate::editor::{Editor, WorkPlane};
use crate::model::geometry::Dimension;
use crate::numeric::Vec3;
use crate::scene::{Camera, Layer, Pen, Scene};

/// In 3D it reaches this share of the view's shorter side each way from its middle.
const REACH: f64 = 0.42;
/// Its middle is within this share of that side from the view's middle, wherever the plane is.
const STRAY: f64 = 0.3;
const MOST_LINES: f64 = 300.0;

/// Under the view's centre, or as near to that as keeps it in sight.
fn middle(plane: &WorkPlane, camera: &Camera) -> Vec3 {
    let foot = plane.grid_point(camera, camera.center);
    let (center, most) = (camera.project(camera.center), STRAY * camera.size[0].min(camera.size[1]));
    let stray = camera.to_screen(foot - camera.center).flat();
    if stray.length() <= most {
        foot
    } else {
        plane.grid_point(camera, plane.hit(camera, center + stray.unit() * most))
    }
}

pub fn draw(scene: &mut Scene, editor: &Editor) {
    let camera = &editor.view.camera;
    let plane = editor.active_plane();
    let is_flat = editor.sketch().dimension == Dimension::Two;
    let [u, w] = plane.axes(camera);
    let step = camera.grid_step();
    let (faint, accent) = (scene.palette.faint, scene.palette.accent);
    let middle = middle(&plane, camera);
    let [shorter, longer] = [f64::min, f64::max].map(|pick| pick(camera.size[0], camera.size[1]));
    let pixels = if is_flat { longer / 2.0 + 60.0 } else { REACH * shorter };
    let lines = (pixels / camera.scale / step).ceil().min(MOST_LINES) as i32;
    let reach = f64::from(lines) * step;
    let is_in_use = !is_flat && editor.tool().draws();
    let strength = if is_in_use { 0.22 } else { 0.1 };
    for (along, across) in [(u, w), (w, u)] {
        for index in -lines..=lines {
            let through = middle + across * (f64::from(index) * step);
            let color = match index.abs() == lines {
                true if is_in_use => accent.faded(0.6),
                is_edge if is_edge || through.dot(across).abs() < step / 2.0 => faint.faded(strength + 0.14),
                _ => faint.faded(strength),
            };
            if let Some(ends) = camera.project_line([-reach, reach].map(|side| through + along * side)) {
                scene.line(Layer::Regions, ends, Pen::solid(color, 1.0));
            }
        }
    }
    if is_flat {
        let edge = Some(Pen::solid(faint.faded(0.6), 1.2));
        scene.disc(Layer::Regions, camera.project(Vec3::ZERO), 4.0, scene.palette.paper, edge);
    }
    if is_in_use {
        let corners = [-u - w, u - w, u + w, w - u].map(|corner| camera.project(middle + corner * reach));
        scene.fill(Layer::Regions, corners.into(), accent.faded(0.05));
    }
}
