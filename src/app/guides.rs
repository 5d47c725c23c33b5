//! What helps to draw but is no part of the sketch: the tool's preview.

use super::readouts;
use crate::editor::{Curve, Draft, Editor, Snap, Tool};
use crate::model::geometry::Dimension;
use crate::model::sketch::Datum;
use crate::numeric::Vec3;
use crate::scene::{Layer, Patch, Patches, Pen, Scene, Spot};

pub fn curve(scene: &mut Scene, editor: &Editor, curve: Curve, pen: Pen) {
    let spots: Vec<Spot> = curve.polyline().into_iter().map(|place| editor.view.camera.project(place)).collect();
    scene.path(Layer::Lines, &spots, pen);
}

/// A plane that the next click would make, and where it would cut the others.
pub fn plane(scene: &mut Scene, editor: &Editor, draft: &Draft) {
    let (camera, accent) = (&editor.view.camera, scene.palette.accent);
    let held = draft.point.map(|point| editor.sketch().anchor(point));
    let patch = Patch::new(draft.shape, draft.size, held.as_slice());
    let corners = patch.corners().map(|corner| camera.project(corner));
    scene.fill(Layer::Halos, corners.into(), accent.faded(0.12));
    scene.ring(Layer::Lines, &corners, Pen::dashed(accent, 1.6));
    let Patches(others) = Patches::of(editor.sketch(), editor.document.points_on());
    for fold in others.iter().filter_map(|(_, other)| patch.fold(other)) {
        scene.line(Layer::Lines, fold.map(|end| camera.project(end)), Pen::dashed(accent, 1.0));
    }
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
    }
    if editor.sketch().dimension == Dimension::Three && snap.point.is_none() {
        scene.drop_line(camera, snap.at);
    }
    readouts::draw(scene, &editor.readouts(snap), to);
    marks(scene, editor, snap);
}

/// Where a dragged point would be joined.
pub fn landing(scene: &mut Scene, editor: &Editor, snap: &Snap) {
    marks(scene, editor, snap);
    scene.tip(editor.view.camera.project(snap.at), "Drop to join. Hold Shift not to", scene.palette.accent);
}

/// The place itself, the guides that lead to it, and a badge for each constraint that it would bring.
fn marks(scene: &mut Scene, editor: &Editor, snap: &Snap) {
    let camera = &editor.view.camera;
    let accent = scene.palette.accent;
    let to = camera.project(snap.at);
    for guide in &snap.guides {
        scene.line(Layer::Lines, guide.map(|end| camera.project(end)), Pen::dashed(scene.palette.shaky, 1.2));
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
