//! The values beside the pointer, which can be typed over.

use crate::editor::{Field, Readout};
use crate::formats::printable;
use crate::model::geometry::Axis;
use crate::numeric::Vec3;
use crate::scene::{Layer, Pen, Scene, Spot};

/// In pixels: from one row to the next, and between the coordinates, which share one.
const ROW: f64 = 22.0;
const GAP: f64 = 3.0;
const SIZE: f64 = 12.5;

pub fn letter(axis: Axis) -> &'static str {
    ["x", "y", "z"][axis.index()]
}

fn text_of(Readout { field, text, .. }: &Readout) -> String {
    printable(&match field {
        Field::Angle | Field::Sweep => format!("Angle {text}°"),
        Field::Coordinate(axis) => format!("{} {text}", letter(*axis)),
        Field::Along(axis) => format!("Along {} {text}", letter(*axis)),
        Field::OtherRadius => format!("Other radius {text}"),
        _ => format!("{field:?} {text}"),
    })
}

/// Below `end`, or as near as the canvas allows: a typed value can put that off the screen.
pub fn draw(scene: &mut Scene, readouts: &[Readout], end: Spot) {
    let palette = scene.palette;
    let is_coordinate = |readout: &Readout| readout.field.is_a_component();
    let rows = Vec::from_iter(readouts.chunk_by(|a, b| is_coordinate(a) && is_coordinate(b)));
    let row_height = ROW * scene.magnify;
    let top = end.y.min(scene.size[1] - (rows.len() as f64 + 3.5) * row_height).max(0.0) + 2.3 * row_height;
    for (index, row) in rows.into_iter().enumerate() {
        let extents =
            Vec::from_iter(row.iter().map(|one| scene.extent(&text_of(one), SIZE) + Vec3::new(2.0, 2.0, 0.0)));
        let width: f64 = extents.iter().map(|extent| 2.0 * extent.x + GAP).sum();
        let mut left = (end.x + 14.0).min(scene.size[0] - width).max(4.0);
        for (readout, extent) in row.iter().zip(extents) {
            let middle = Vec3::new(left + extent.x, top + row_height * index as f64, 0.0);
            let corners = Scene::rectangle(middle, extent);
            let (strength, width) = if readout.is_active { (1.0, 1.6) } else { (0.25, 1.0) };
            scene.fill(Layer::Labels, corners.clone(), palette.paper.faded(0.94));
            scene.ring(Layer::Labels, &corners, Pen::solid(palette.accent.faded(strength), width));
            scene.text(middle, &text_of(readout), SIZE, if readout.is_typed { palette.ink } else { palette.accent });
            left += 2.0 * extent.x + GAP;
        }
    }
}
