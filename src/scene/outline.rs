//! The finite pieces by which infinite lines and planes are shown. `points` are those on the object.

use crate::model::sketch::{ObjectId, Sketch};
use crate::numeric::Vec3;

fn reach(sketch: &Sketch, points: &[ObjectId], from: Vec3, along: Vec3) -> [f64; 2] {
    let offsets = points.iter().map(|&point| (sketch.anchor(point) - from).dot(along));
    offsets.map(|offset| [offset; 2]).reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])]).unwrap_or_default()
}

/// A segment's ends, a line's outermost points, or a stretch to suit a sketch of this `size`.
pub fn line_ends(sketch: &Sketch, line: ObjectId, points: &[ObjectId], size: f64) -> [Vec3; 2] {
    if let Some(ends) = sketch.ends(line) {
        return ends.map(|end| sketch.anchor(end));
    }
    let anchor = sketch.anchor(line);
    let axis = sketch.shape(line).axis();
    let [low, high] = reach(sketch, points, anchor, axis);
    let more = if points.len() < 2 { 0.4 * size } else { 0.0 };
    [anchor + axis * (low - more), anchor + axis * (high + more)]
}

pub fn plane_corners(sketch: &Sketch, plane: ObjectId, points: &[ObjectId], size: f64) -> [Vec3; 4] {
    let anchor = sketch.anchor(plane);
    let normal = sketch.shape(plane).axis();
    // A patch squared up with two of its points fits them better than one at any angle.
    let side = points.first_chunk().map(|&[a, b]| normal.cross(sketch.anchor(b) - sketch.anchor(a)).unit());
    let [u, w] =
        side.filter(|&side| side != Vec3::ZERO).map_or_else(|| normal.across(), |side| [side.cross(normal), side]);
    let more = if points.len() < 3 { 0.3 } else { 0.07 } * size;
    let [[left, right], [near, far]] =
        [u, w].map(|along| reach(sketch, points, anchor, along)).map(|[low, high]| [low - more, high + more]);
    [(left, near), (right, near), (right, far), (left, far)].map(|(x, y)| anchor + u * x + w * y)
}
