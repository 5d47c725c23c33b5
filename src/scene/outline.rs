//! The finite piece that stands for an infinite line. `points` are those on it.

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
