//! What helps to draw but is no part of the sketch: the tool's preview.

use super::readouts;
use crate::editor::{Draft, Editor, Snap};
use crate::model::geometry::Dimension;
use crate::model::sketch::Datum;
use crate::numeric::Vec3;
use crate::scene::{Layer, Patch, Patches, Pen, Scene, Spot};

/// A path of one place is a point.
pub fn paths(scene: &mut Scene, editor: &Editor, paths: &[Vec<Vec3>], pen: Pen) {
    let camera = &editor.view.camera;
    for path in paths {
        match path[..] {
            [place] => scene.disc(Layer::Lines, camera.project(place), 2.5, pen.color, None),
            [from, to] => _ = camera.project_line([from, to]).map(|ends| scene.line(Layer::Lines, ends, pen)),
            _ => scene.path(Layer::Lines, &Vec::from_iter(path.iter().map(|&place| camera.project(place))), pen),
        }
    }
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
    paths(scene, editor, &editor.draft(snap), pen);
    match editor.is_modifying().then(|| editor.draft_modification(snap)) {
        Some(Ok(draft)) => paths(scene, editor, &draft, Pen::solid(accent, 1.8)),
        // What is half typed need not make sense yet.
        Some(Err(why)) if !editor.hand().entry.has_begun => scene.tip(to, &why, scene.palette.over),
        _ => {}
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
