//! A part as it is drawn for a laser cutter.

use std::fmt::Write;

const RADIUS: f64 = 0.5;

/// A comb with a fillet at every corner. Its edges are level or upright, its heights are given, and its teeth can slide.
pub fn comb(objects: usize) -> String {
    let teeth = (objects / 16).max(2);
    let mut corners = vec![[0.0, 0.0], [7.0 * teeth as f64 - 3.0, 0.0]];
    for tooth in (0..teeth).rev() {
        let (left, top) = (7.0 * tooth as f64, 9.0 + (tooth % 3) as f64);
        corners.extend([[left + 4.0, top], [left, top], [left, 3.0], [left - 3.0, 3.0]]);
    }
    corners.truncate(4 * teeth);
    let count = corners.len();
    let [mut points, mut curves, mut constraints] = [const { String::new() }; 3];
    for (index, &[x, y]) in corners.iter().enumerate() {
        let toward = |[u, v]: [f64; 2]| [u - x, v - y].map(|part| RADIUS * part / (u - x).hypot(v - y));
        let [back, on] = [index + count - 1, index + 1].map(|other| toward(corners[other % count]));
        let [entry, exit, next] = [2 * index, 2 * index + 1, 2 * (index + 1) % (2 * count)];
        for (name, [u, v]) in [(entry, back), (exit, on)] {
            writeln!(points, "Point(name: \"{name}\", at: {:?}),", [x + u, y + v]).unwrap();
        }
        let [arc, edge, before] = [2 * count + index, 3 * count + index, 3 * count + (index + count - 1) % count];
        let [from, to] = if on[0] * back[1] > on[1] * back[0] { [entry, exit] } else { [exit, entry] };
        let center = [x + back[0] + on[0], y + back[1] + on[1]];
        writeln!(curves, "Arc(name: \"{arc}\", center: {center:?}, from: \"{from}\", to: \"{to}\"),").unwrap();
        writeln!(curves, "Segment(name: \"{edge}\", from: \"{exit}\", to: \"{next}\"),").unwrap();
        let is_level = on[1] == 0.0;
        writeln!(constraints, "{}(\"{edge}\"),", if is_level { "Horizontal" } else { "Vertical" }).unwrap();
        writeln!(constraints, "Tangent(\"{arc}\", \"{before}\"), Tangent(\"{arc}\", \"{edge}\"),").unwrap();
        writeln!(constraints, "Radius(of: \"{arc}\", value: {RADIUS}),").unwrap();
        if !is_level && index > 1 {
            writeln!(constraints, "Distance(between: (\"{exit}\", \"{next}\")),").unwrap();
        }
    }
    format!("Sketch(version: 2, dimension: 2, objects: [\n{points}{curves}], constraints: [\n{constraints}])\n")
}
