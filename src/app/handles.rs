//! Draws the selection's handles, and the guide and the value of the one in use.

use super::readouts::letter;
use crate::editor::Editor;
use crate::editor::handles::{Handle, Movement, RADIUS};
use crate::model::sketch::{short, to_figures};
use crate::scene::{Camera, Layer, Pen, Scene, Spot};

/// Of a handle, and of the one that is pointed at.
const WIDTHS: [f64; 2] = [2.2, 3.6];
/// The constraints are said to resist if the selection falls short by more than this share.
const SHORT: f64 = 0.01;

/// In the look of the axis gizmo. Arrows in the accent's colour are velocities.
fn draw_one(scene: &mut Scene, camera: &Camera, handle: Handle, is_lit: bool) {
    let (palette, path) = (scene.palette, handle.path(camera));
    let pen = Pen::solid(if is_lit { palette.accent } else { palette.faint }, WIDTHS[usize::from(is_lit)]);
    scene.path(Layer::Labels, &path, Pen::solid(palette.paper.faded(0.8), pen.width + 3.0));
    scene.path(Layer::Labels, &path, pen);
    let last = path.len() - 1;
    if handle.movement == Movement::Slide {
        scene.disc(Layer::Labels, path[last], 8.0, pen.color, None);
        return scene.text(path[last], &format!("{:?}", handle.axis), 11.0, palette.paper);
    }
    for [tip, before] in [[path[0], path[1]], [path[last], path[last - 1]]] {
        scene.arrowhead(Layer::Labels, tip + (tip - before).flat().unit() * 4.0, tip - before, 9.0, pen.color);
    }
}

fn guide(scene: &mut Scene, camera: &Camera, handle: Handle, reached: f64) {
    let accent = scene.palette.accent;
    if let Some(ends) = camera.endless(handle.line()) {
        scene.centre_line(Layer::Lines, ends, Pen::solid(accent, 1.1));
    }
    let from = camera.project(handle.center);
    if handle.movement == Movement::Slide {
        scene.disc(Layer::Labels, from, 3.0, accent, None);
        return scene
            .arrow([from, camera.project(handle.center + handle.axis.direction() * reached)], Pen::solid(accent, 2.4));
    }
    let path = handle.path(camera);
    let start = (camera.unproject(path[path.len() / 2]) - handle.center).unit() * (RADIUS / camera.scale);
    let at =
        |degrees: f64| camera.project(handle.center + start.rotated(handle.axis.direction(), degrees.to_radians()));
    scene.ring(
        Layer::Lines,
        &Vec::from_iter((0..72).map(|step| at(f64::from(step) * 5.0))),
        Pen::solid(accent.faded(0.5), 1.1),
    );
    let swept = (0..=48).map(|step| at(reached.clamp(-360.0, 360.0) * f64::from(step) / 48.0));
    scene.ring(Layer::Labels, &Vec::from_iter(swept.chain([from])), Pen::solid(accent, 2.2));
}

/// `pointed` is the handle under the pointer.
pub fn draw(scene: &mut Scene, editor: &Editor, pointed: Option<Handle>, pointer: Spot) {
    let (camera, accent) = (&editor.view.camera, scene.palette.accent);
    if let Some((handle, [asked, reached])) = editor.handle_in_use() {
        guide(scene, camera, handle, reached);
        let is_resisted = (reached - asked).abs() > SHORT * asked.abs();
        let value = short(if is_resisted {
            to_figures(if reached.abs() < SHORT * asked.abs() { 0.0 } else { reached }, 3)
        } else {
            asked
        });
        let value = match handle.movement {
            Movement::Slide => format!("{value} along {}", letter(handle.axis)),
            Movement::Turn => format!("{value}° about {}", letter(handle.axis)),
        };
        return scene.tip(
            pointer,
            &if is_resisted { format!("{value}: the constraints resist") } else { value },
            accent,
        );
    }
    // The arcs go under the arrows.
    for handle in editor.handles().into_iter().rev().filter(|_| !editor.is_dragging()) {
        draw_one(scene, camera, handle, pointed == Some(handle));
    }
    if let Some(handle) = pointed {
        let verb = if handle.movement == Movement::Slide { "move along" } else { "turn about" };
        scene.tip(pointer, &format!("Drag to {verb} {}", letter(handle.axis)), accent);
    }
}
