//! Where the arc of an angle between two planes stands. It can be anywhere along their fold, and on either side of it.

use super::{Camera, Patches};
use crate::model::sketch::{Corner, ObjectId};
use crate::numeric::Vec3;

/// With no label to say, the arc stands this share of the way in from the fold's nearer end.
const FROM_THE_END: f64 = 0.14;
/// In pixels, from the fold to the label.
pub const REACH: f64 = 76.0;
/// A label that follows the pointer does so in this many steps along the fold.
#[cfg(feature = "gui")]
const SEATS: u32 = 48;
/// In pixels: how much of each plane an arc needs to end on.
const LEAST_ROOM: f64 = 30.0;

/// The way from the corner's vertex along the fold to a place that can be seen. It is zero unless both are planes.
pub fn along_fold(corner: &Corner, pair: [ObjectId; 2], patches: &Patches, camera: &Camera) -> Vec3 {
    let [Some(first), Some(second)] = pair.map(|id| patches.get(id)) else { return Vec3::ZERO };
    let Some(mut fold) = first.fold(second) else { return Vec3::ZERO };
    fold.sort_by(|a, b| camera.project(*b).z.total_cmp(&camera.project(*a).z));
    corner.normal * (fold[0] + (fold[1] - fold[0]) * FROM_THE_END - corner.vertex).dot(corner.normal)
}

/// Whether the same angle is better shown across the fold: where both planes are drawn, or else towards the viewer.
pub fn is_better_across(corner: &Corner, pair: [ObjectId; 2], patches: &Patches, camera: &Camera) -> bool {
    let [Some(first), Some(second)] = pair.map(|id| patches.get(id)) else { return false };
    let seat = corner.vertex + along_fold(corner, pair, patches, camera);
    let merit = |side: f64| {
        let room = first.span(seat, corner.start * side)[1].min(second.span(seat, corner.ray(1.0) * side)[1]);
        (room * camera.scale > LEAST_ROOM, corner.ray(0.5).dot(camera.axes[2]) * side)
    };
    merit(-1.0) > merit(1.0)
}

/// The label's offset that is shown nearest to the spot, among those beside the fold. A spot on one of the faces means
/// the sector in front of that face. `None` unless both are planes.
#[cfg(feature = "gui")]
pub fn label_near(
    spot: super::Spot,
    corner: &Corner,
    pair: [ObjectId; 2],
    patches: &Patches,
    camera: &Camera,
) -> Option<Vec3> {
    let faces = [patches.get(pair[0])?, patches.get(pair[1])?];
    let [from, to] = faces[0].fold(faces[1]).unwrap_or([corner.vertex; 2]);
    let normals = faces.map(|face| face.plane().axis());
    let hits = [0, 1].into_iter().filter_map(|index| {
        let hit = camera.on_plane(faces[index].center, normals[index], spot);
        faces[index].holds(hit).then(|| camera.project(hit))
    });
    let nearest = hits.max_by(|a, b| a.z.total_cmp(&b.z));
    let in_front = nearest.map(|hit| camera.unproject(hit + Vec3::Z) - corner.vertex);
    let is_meant = |ray: &Vec3| {
        in_front.is_none_or(|way| normals.iter().all(|&normal| (way.dot(normal) > 0.0) == (ray.dot(normal) > 0.0)))
    };
    let bisectors = [corner.ray(0.5), corner.normal.cross(corner.ray(0.5))].into_iter().flat_map(|ray| [ray, -ray]);
    let places = bisectors.filter(is_meant).flat_map(|ray| {
        let shares =
            (0..=SEATS).map(|seat| FROM_THE_END + (1.0 - 2.0 * FROM_THE_END) * f64::from(seat) / f64::from(SEATS));
        shares.map(move |share| (from + (to - from) * share + ray * (REACH / camera.scale), ray))
    });
    // A sector that is behind the planes must be clearly meant.
    let cost = |&(place, ray): &(Vec3, Vec3)| {
        (camera.project(place) - spot).flat().length() - REACH * ray.dot(camera.axes[2]).min(0.0)
    };
    places.min_by(|a, b| cost(a).total_cmp(&cost(b))).map(|(place, _)| place - corner.vertex)
}

/// How much of a label's offset moves the arc along the fold.
pub fn slide_of(label: Vec3, corner: &Corner, pair: [ObjectId; 2], patches: &Patches) -> Vec3 {
    if pair.iter().all(|&id| patches.get(id).is_some()) { corner.normal * label.dot(corner.normal) } else { Vec3::ZERO }
}
