//! Natural CAD parts, each fully defined but for the loose wave. A function takes about how many objects are wanted.

use crate::families::Family;
use std::f64::consts::{PI, TAU};

pub const ALL: [(&str, Family); 7] = [
    ("plate", plate),
    ("sprocket", sprocket),
    ("gear", gear),
    ("wave", |objects| wave(objects, true)),
    ("loose_wave", |objects| wave(objects, false)),
    ("tower", tower),
    ("frame", frame),
];

const PITCH: f64 = 12.0;

/// The lines of a file's two lists. Values are formulas of one parameter.
#[derive(Default)]
struct Part {
    objects: Vec<String>,
    constraints: Vec<String>,
}

impl Part {
    fn point(&mut self, name: &str, at: &[f64]) {
        self.objects.push(format!("Point(name: {name:?}, at: {at:?})"));
    }

    fn segment(&mut self, name: &str, from: &str, to: &str) {
        self.objects.push(format!("Segment(name: {name:?}, from: {from:?}, to: {to:?})"));
    }

    fn arc(&mut self, name: &str, center: [f64; 2], from: &str, to: &str) {
        self.objects.push(format!("Arc(name: {name:?}, center: {center:?}, from: {from:?}, to: {to:?})"));
    }

    fn circle(&mut self, name: &str, center: [f64; 2], radius: f64) {
        self.objects.push(format!("Circle(name: {name:?}, center: {center:?}, radius: {radius:?}, free: true)"));
    }

    fn relate(&mut self, kind: &str, names: &[&str]) {
        let quoted: Vec<String> = names.iter().map(|name| format!("{name:?}")).collect();
        self.constraints.push(format!("{kind}({})", quoted.join(", ")));
    }

    fn distance(&mut self, a: &str, b: &str, value: &str) {
        self.constraints.push(format!("Distance(between: ({a:?}, {b:?}), value: {value:?})"));
    }

    fn equal_length(&mut self, [a, b]: [&str; 2], [c, d]: [&str; 2]) {
        self.constraints.push(format!("EqualLength(({a:?}, {b:?}), ({c:?}, {d:?}))"));
    }

    /// The first has a dimension, and each of the others equals the one before it.
    fn equal_radii(&mut self, curves: &[String], radius: &str) {
        self.constraints.push(format!("Radius(of: {:?}, value: {radius:?})", curves[0]));
        for pair in curves.windows(2) {
            self.relate("EqualRadius", &[&pair[0], &pair[1]]);
        }
    }

    fn text(self, dimension: usize, parameter: &str, value: f64) -> String {
        let [objects, constraints] = [self.objects, self.constraints].map(|lines| lines.join(",\n"));
        let head = format!("version: 2, dimension: {dimension}, parameters: {{{parameter:?}: {value:?}}}");
        format!("Sketch({head}, objects: [\n{objects}], constraints: [\n{constraints}])\n")
    }
}

fn numbered(prefix: &str, count: usize) -> Vec<String> {
    (0..count).map(|index| format!("{prefix}{index}")).collect()
}

/// Halves go to the even number.
fn rounded(value: f64) -> usize {
    value.round_ties_even() as usize
}

fn polar(radius: f64, angle: f64) -> [f64; 2] {
    [radius * angle.cos(), radius * angle.sin()]
}

/// A square grid of equal holes. The first row and column are equally spaced, and the rest line up with them.
fn plate(objects: usize) -> String {
    let holes_a_side = rounded((objects.saturating_sub(8) as f64 / 2.0).sqrt()).max(2);
    let side = 6.0 + 10.0 * holes_a_side as f64;
    let mut part = Part::default();
    for (name, at) in [("A", [0.0, 0.0]), ("B", [side, 0.0]), ("C", [side, side]), ("D", [0.0, side])] {
        part.point(name, &at);
    }
    for (edge, kind) in [("AB", "Horizontal"), ("BC", "Vertical"), ("CD", "Horizontal"), ("DA", "Vertical")] {
        part.segment(edge, &edge[..1], &edge[1..]);
        part.relate(kind, &[edge]);
    }
    part.relate("Fixed", &["A"]);
    for corner in ["B", "D"] {
        part.distance("A", corner, &format!("16 + {} * pitch", holes_a_side - 1));
    }
    let [centres, holes] = ["c", "h"].map(|prefix| numbered(prefix, holes_a_side.pow(2)));
    for (index, centre) in centres.iter().enumerate() {
        let (row, column) = (index / holes_a_side, index % holes_a_side);
        let at = [column, row].map(|step| 8.0 + 10.0 * step as f64);
        part.point(centre, &at);
        part.circle(&holes[index], at, 3.0);
        part.relate("Concentric", &[&holes[index], centre]);
        let left = (column > 0).then(|| &centres[index - 1]);
        let below = (row > 0).then(|| &centres[index - holes_a_side]);
        for (kind, other) in [("SameY", left), ("SameX", below)] {
            other.inspect(|other| part.relate(kind, &[other, centre]));
        }
        match (left, below) {
            (None, None) => part.constraints.extend(
                ["X", "Y"].map(|axis| format!("Distance(between: (\"A\", {centre:?}), along: {axis}, value: 8.0)")),
            ),
            (Some(left), None) if column == 1 => part.distance(left, centre, "pitch"),
            (Some(other), None) | (None, Some(other)) => part.equal_length([&centres[0], &centres[1]], [other, centre]),
            (Some(_), Some(_)) => {}
        }
    }
    part.equal_radii(&holes, "3");
    part.text(2, "pitch", 10.0)
}

fn pitch_radius(teeth: usize) -> f64 {
    PITCH / 2.0 / (PI / teeth as f64).sin()
}

/// Points S equally spaced on a circle about O, and an outline of tips t from L to R, with a root r after each.
fn wheel(teeth: usize) -> Part {
    let step = TAU / teeth as f64;
    let (tip, root) = (0.25 * PITCH, 0.3 * PITCH);
    let tips_at = pitch_radius(teeth);
    let roots_at = tips_at * (step / 2.0).cos() - ((tip + root).powi(2) - (PITCH / 2.0).powi(2)).sqrt();
    let [stations, lefts, rights, tips, roots] = ["S", "L", "R", "t", "r"].map(|prefix| numbered(prefix, teeth));
    let mut part = Part::default();
    part.point("O", &[0.0; 2]);
    part.relate("Fixed", &["O"]);
    part.circle("pitch circle", [0.0; 2], tips_at);
    part.relate("Concentric", &["pitch circle", "O"]);
    for (index, station) in stations.iter().enumerate() {
        part.point(station, &polar(tips_at, index as f64 * step));
        part.relate("On", &[station, "pitch circle"]);
    }
    for index in 1..teeth {
        part.equal_length([&stations[index - 1], &stations[index]], [&stations[index], &stations[(index + 1) % teeth]]);
    }
    part.distance("S0", "S1", "pitch");
    part.relate("SameY", &["O", "S0"]);
    for index in 0..teeth {
        let centre = polar(tips_at, index as f64 * step);
        for (name, side) in [(&lefts[index], -0.5), (&rights[index], 0.5)] {
            let next = polar(roots_at, (index as f64 + side) * step);
            part.point(name, &[0, 1].map(|axis| centre[axis] + tip / (tip + root) * (next[axis] - centre[axis])));
        }
    }
    for (index, after) in (0..teeth).map(|index| (index, (index + 1) % teeth)) {
        part.arc(&tips[index], polar(tips_at, index as f64 * step), &lefts[index], &rights[index]);
        part.arc(&roots[index], polar(roots_at, (index as f64 + 0.5) * step), &lefts[after], &rights[index]);
        part.relate("Tangent", &[&tips[index], &roots[index]]);
        part.relate("Tangent", &[&roots[index], &tips[after]]);
    }
    part.equal_radii(&tips, "0.25 * pitch");
    part.equal_radii(&roots, "0.3 * pitch");
    part
}

/// Each tip is centred on the pitch circle.
fn sprocket(objects: usize) -> String {
    let teeth = rounded(objects as f64 / 5.0).max(7);
    let mut part = wheel(teeth);
    for index in 0..teeth {
        part.relate("Concentric", &[&format!("t{index}"), &format!("S{index}")]);
    }
    part.text(2, "pitch", PITCH)
}

/// Each of an odd number of teeth is symmetric about a spoke. Round the ring, that says one equation twice.
fn gear(objects: usize) -> String {
    let teeth = rounded(objects as f64 / 6.0).max(7) | 1;
    let mut part = wheel(teeth);
    for index in 0..teeth {
        part.segment(&format!("spoke{index}"), "O", &format!("S{index}"));
        part.constraints.push(format!("Symmetric(pair: (\"L{index}\", \"R{index}\"), about: \"spoke{index}\")"));
    }
    part.distance("O", "t0", &format!("pitch / 2 / sin(180 / {teeth})"));
    part.text(2, "pitch", PITCH)
}

/// An open chain of tangent arcs with equal radii. Without equal chords, each but the first can sweep.
fn wave(objects: usize, has_equal_chords: bool) -> String {
    let count = (objects / 2).max(2);
    let (points, arcs) = (numbered("P", count + 1), numbered("a", count));
    let mut part = Part::default();
    for (index, point) in points.iter().enumerate() {
        part.point(point, &[16.0 * index as f64, 0.0]);
    }
    for (index, arc) in arcs.iter().enumerate() {
        let (start, end) = (&points[index], &points[index + 1]);
        let (height, from, to) = if index % 2 == 1 { (6.0, start, end) } else { (-6.0, end, start) };
        part.arc(arc, [16.0 * index as f64 + 8.0, height], from, to);
        if index > 0 {
            part.relate("Tangent", &[&arcs[index - 1], arc]);
        }
        if index > 0 && has_equal_chords {
            part.equal_length([&points[index - 1], start], [start, end]);
        }
    }
    part.equal_radii(&arcs, "radius");
    part.relate("Fixed", &["P0"]);
    part.relate("SameY", &["P0", "P1"]);
    part.distance("P0", "P1", "16");
    part.text(2, "radius", 10.0)
}

/// A square mast on four fixed feet. Each storey has four legs, four rails and a diagonal in each face.
fn tower(objects: usize) -> String {
    let joints = numbered("n", 4 * rounded(objects as f64 / 4.0).max(2));
    let mut part = Part::default();
    for (index, joint) in joints.iter().enumerate() {
        let [x, y] = [[0.0, 0.0], [400.0, 0.0], [400.0, 400.0], [0.0, 400.0]][index % 4];
        let beside = index / 4 * 4 + (index + 1) % 4;
        part.point(joint, &[x, y, 300.0 * (index / 4) as f64]);
        if index < 4 {
            part.relate("Fixed", &[joint]);
        } else {
            part.distance(&joints[index - 4], joint, "storey");
            part.distance(&joints[beside - 4], joint, "sqrt(storey^2 + 400^2)");
            part.distance(joint, &joints[beside], "400");
        }
    }
    part.text(3, "storey", 300.0)
}

/// A building's grid: three stacks of parallel planes, a line where two meet, and a point where three do.
fn frame(objects: usize) -> String {
    const STEPS: [f64; 3] = [600.0, 500.0, 300.0];
    let count = (2..=100_usize).min_by_key(|count| ((count + 1).pow(3) - 1).abs_diff(objects)).unwrap();
    let planes = ["X", "Y", "Z"].map(|prefix| numbered(prefix, count));
    let along = |axis: usize, length: f64| [0, 1, 2].map(|other| if other == axis { length } else { 0.0 });
    let mut part = Part::default();
    for (axis, stack) in planes.iter().enumerate() {
        for (index, plane) in stack.iter().enumerate() {
            let (through, normal) = (along(axis, index as f64 * STEPS[axis]), along(axis, 1.0));
            part.objects.push(format!("Plane(name: {plane:?}, through: {through:?}, normal: {normal:?})"));
            if index == 0 {
                part.relate("Fixed", &[plane]);
            } else {
                part.relate("Parallel", &[&stack[index - 1], plane]);
                part.distance(&stack[index - 1], plane, ["bay", "500", "300"][axis]);
            }
        }
    }
    let pairs = || (0..count).flat_map(|i| (0..count).map(move |j| (i, j)));
    for [u, v, w] in [[0, 1, 2], [1, 2, 0], [0, 2, 1]] {
        for (i, j) in pairs() {
            let (name, direction) = (format!("{}{}", planes[u][i], planes[v][j]), along(w, 1.0));
            let mut through = along(u, i as f64 * STEPS[u]);
            through[v] = j as f64 * STEPS[v];
            part.objects.push(format!("Line(name: {name:?}, through: {through:?}, direction: {direction:?})"));
            part.relate("On", &[&name, &planes[u][i]]);
            part.relate("On", &[&name, &planes[v][j]]);
        }
    }
    for ((i, j), k) in pairs().flat_map(|pair| (0..count).map(move |k| (pair, k))) {
        let name = format!("n{i}_{j}_{k}");
        part.point(&name, &[i as f64 * STEPS[0], j as f64 * STEPS[1], k as f64 * STEPS[2]]);
        part.relate("On", &[&name, &format!("X{i}Y{j}")]);
        part.relate("On", &[&name, &planes[2][k]]);
    }
    part.text(3, "bay", STEPS[0])
}
