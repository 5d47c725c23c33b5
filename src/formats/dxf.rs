//! The solved geometry as DXF R12, which every CAD program reads. Each kind of thing has a layer.

use super::printable;
use crate::algebra::Vec3;
use crate::analysis::Solved;
use crate::scene::outline::{line_ends, plane_corners};
use crate::sketch::{Shape, Sketch};

/// R12 is ASCII: other characters are written by number, and those that start a control code are too.
fn escaped(text: &str) -> String {
    let unit = |unit: u16| match u8::try_from(unit) {
        Ok(byte) if byte.is_ascii() && !b"\\%^".contains(&byte) => char::from(byte).to_string(),
        _ => format!("\\U+{unit:04X}"),
    };
    printable(text).encode_utf16().map(unit).collect()
}

fn entity(kind: &str, layer: &str, points: &[Vec3], rest: &str) -> String {
    let point =
        |(i, at): (usize, &Vec3)| format!("{}\n{:?}\n{}\n{:?}\n{}\n{:?}\n", 10 + i, at.x, 20 + i, at.y, 30 + i, at.z);
    format!("0\n{kind}\n8\n{layer}\n{}{rest}", points.iter().enumerate().map(point).collect::<String>())
}

pub fn write(drawn: &Sketch) -> (Vec<u8>, Vec<String>) {
    let mut sketch = drawn.clone();
    let Solved { outcome, mut notices, .. } = Solved::new(&mut sketch);
    notices.extend(
        (!outcome.is_satisfied()).then(|| "Some values cannot be met, and the geometry does not meet them.".to_owned()),
    );
    let points_on = sketch.points_on();
    let size = sketch.size();
    let text =
        |layer, at, text: &str| entity("TEXT", layer, &[at], &format!("40\n{:?}\n1\n{}\n", size / 50.0, escaped(text)));
    let mut file = "0\nSECTION\n2\nHEADER\n9\n$ACADVER\n1\nAC1009\n0\nENDSEC\n0\nSECTION\n2\nENTITIES\n".to_owned();
    for id in sketch.object_ids() {
        file += &match sketch.shape(id) {
            Shape::Point { at } => entity("POINT", "POINTS", &[at], ""),
            Shape::Circle { center, radius, .. } => {
                entity("CIRCLE", "CIRCLES", &[center], &format!("40\n{radius:?}\n"))
            }
            Shape::Line { .. } => entity("LINE", "LINES", &line_ends(&sketch, id, &points_on[id], size), ""),
            Shape::Plane { .. } => entity("3DFACE", "PLANES", &plane_corners(&sketch, id, &points_on[id], size), ""),
        };
        file += &text("NAMES", sketch.anchor(id), sketch.name(id));
    }
    for (id, ends) in sketch.bars() {
        let is_dimension = sketch.constraint(id).measure().is_some_and(|measure| measure.label.is_some());
        file +=
            &entity("LINE", if is_dimension { "DIMENSIONS" } else { "BARS" }, &ends.map(|end| sketch.anchor(end)), "");
    }
    let corner = Vec3::bounds(sketch.object_ids().map(|id| sketch.anchor(id))).unwrap_or_default().0;
    for (row, line) in sketch.title.lines().chain(sketch.notes.lines()).enumerate() {
        file += &text("NOTES", corner - Vec3::Y * (size * (row + 3) as f64 / 30.0), line);
    }
    ((file + "0\nENDSEC\n0\nEOF\n").into_bytes(), notices)
}
