//! Sketches of any size. Each function takes about how many objects are wanted, and gives the text of a file.

use crate::hard;
use std::fmt::Write;

pub type Family = fn(usize) -> String;

pub const ALL: [(&str, Family); 12] = [
    ("truss", |objects| truss(objects, 0)),
    ("truss+5", |objects| truss(objects, 5)),
    ("lattice", lattice),
    ("solid", solid),
    ("bananas", bananas),
    ("floor-plan", floor_plan),
    ("rectangles", rectangles),
    ("braced-3d", braced_grid),
    ("comb", crate::profile::comb),
    ("laman", hard::laman),
    ("roof", hard::roof),
    ("dome", hard::dome),
];

/// These are for one task each, and not for the table of growth.
pub const SPECIAL: [(&str, Family); 8] = [
    ("girder", girder),
    ("flexible", hard::flexible),
    ("complete", hard::complete_graph),
    ("parallel-lines", hard::parallel_lines),
    ("octahedron", hard::regular_octahedron),
    ("nested-bars", hard::nested_bars),
    ("G160", |_| include_str!("../../tests/cases/published/G160.ron").into()),
    ("platform", |_| include_str!("../../tests/cases/published/platform.ron").into()),
];

/// Objects are named by their number.
pub struct Draft {
    dimension: usize,
    objects: Vec<String>,
    constraints: String,
    pub rng: fastrand::Rng,
}

impl Draft {
    pub fn new(dimension: usize) -> Self {
        Self { dimension, objects: Vec::new(), constraints: String::new(), rng: fastrand::Rng::with_seed(1) }
    }

    pub fn point(&mut self, at: &[f64]) -> usize {
        self.objects.push(format!("Point(name: \"{}\", at: {at:?})", self.objects.len()));
        self.objects.len() - 1
    }

    /// Off the grid, where a truss would be in a special position.
    pub fn rough_point(&mut self, at: &[f64]) -> usize {
        let rough: Vec<f64> =
            at.iter().map(|value| (value * 1e4 + f64::from(self.rng.i32(-2000..2000))).round() / 1e4).collect();
        self.point(&rough)
    }

    pub fn line(&mut self, through: [f64; 2], direction: [f64; 2], points: &[usize]) -> usize {
        let line = self.objects.len();
        self.objects.push(format!("Line(name: \"{line}\", through: {through:?}, direction: {direction:?})"));
        for &point in points {
            self.relate("On", point, line);
        }
        line
    }

    pub fn relate(&mut self, kind: &str, a: usize, b: usize) {
        writeln!(self.constraints, "{kind}(\"{a}\", \"{b}\"),").unwrap();
    }

    pub fn bar(&mut self, a: usize, b: usize) {
        writeln!(self.constraints, "Distance(between: (\"{a}\", \"{b}\")),").unwrap();
    }

    pub fn text(self) -> String {
        let Self { dimension, objects, constraints, .. } = self;
        let objects = objects.join(",\n");
        format!(
            "Sketch(version: 1, dimension: {dimension}, objects: [\n{objects}\n], constraints: [\n{constraints}])\n"
        )
    }
}

/// A grid in the proportion 40 by 25, whose first row and column of cells are braced, and `extra` more cells.
fn truss(objects: usize, extra: usize) -> String {
    let side = (1.6 * objects as f64).sqrt().round() as usize;
    let mut draft = Draft::new(2);
    let rows = objects / side;
    let braced: Vec<_> = (0..extra).map(|_| (draft.rng.usize(2..side), draft.rng.usize(2..rows))).collect();
    for (y, x) in (0..side * rows).map(|index| (index / side, index % side)) {
        let point = draft.rough_point(&[x as f64, y as f64]);
        let has_brace = x.min(y) == 1 || braced.contains(&(x, y));
        for (is_there, back) in [(x > 0, 1), (y > 0, side), (has_brace, side + 1)] {
            if is_there {
                draft.bar(point - back, point);
            }
        }
    }
    draft.text()
}

/// A Warren truss of one row of triangles.
fn girder(objects: usize) -> String {
    let mut draft = Draft::new(2);
    for index in 0..objects {
        let point = draft.point(&[index as f64 / 2.0, (index % 2) as f64]);
        (1..=index.min(2)).for_each(|back| draft.bar(point - back, point));
    }
    draft.text()
}

/// A triangular lattice with 66% of its bars, which is where it turns rigid.
fn lattice(objects: usize) -> String {
    let side = (objects as f64).sqrt().round() as usize;
    let mut draft = Draft::new(2);
    for (y, x) in (0..side * side).map(|index| (index / side, index % side)) {
        let point = draft.rough_point(&[x as f64 - y as f64 / 2.0, y as f64 * 0.87]);
        for (is_there, back) in [(x > 0, 1), (y > 0, side), (x.min(y) > 0, side + 1)] {
            if is_there && draft.rng.f64() < 0.66 {
                draft.bar(point - back, point);
            }
        }
    }
    draft.text()
}

/// A cube of points, each joined to up to `most` earlier ones at these offsets.
fn cube(objects: usize, offsets: &[[i64; 3]], most: usize) -> String {
    let side = (objects as f64).cbrt().round() as i64;
    let mut draft = Draft::new(3);
    for at in (0..side.pow(3)).map(|index| [index % side, index / side % side, index / side / side]) {
        let point = draft.rough_point(&at.map(|value| value as f64));
        let others = offsets.iter().map(|offset| [0, 1, 2].map(|axis| at[axis] + offset[axis]));
        let inside = others.filter(|other| other.iter().all(|value| (0..side).contains(value)));
        for [x, y, z] in inside.take(most) {
            draft.bar((x + side * (y + side * z)) as usize, point);
        }
    }
    draft.text()
}

fn solid(objects: usize) -> String {
    let offsets = [
        [-1, 0, 0],
        [0, -1, 0],
        [0, 0, -1],
        [1, -1, 0],
        [0, 1, -1],
        [1, 0, -1],
        [-1, -1, 0],
        [-2, 0, 0],
        [-3, 0, 0],
        [2, -1, 0],
    ];
    cube(objects, &offsets, 3)
}

/// Every cell is cut into six tetrahedra.
fn braced_grid(objects: usize) -> String {
    cube(objects, &[[-1, 0, 0], [0, -1, 0], [0, 0, -1], [-1, -1, 0], [0, -1, -1], [-1, 0, -1], [-1, -1, -1]], 7)
}

/// Double bananas, tip to tip.
fn bananas(objects: usize) -> String {
    let mut draft = Draft::new(3);
    let mut tip = draft.rough_point(&[0.0; 3]);
    for x in (0..objects / 7).map(|index| 4.0 * index as f64) {
        let next = draft.rough_point(&[x + 4.0, 0.0, 0.0]);
        for side in [-1.0, 1.0] {
            let waist = [[1.0, 0.0], [2.5, 1.0], [2.5, -1.0]].map(|[y, z]| draft.rough_point(&[x + 2.0, side * y, z]));
            for (index, &point) in waist.iter().enumerate() {
                for other in [tip, next, waist[(index + 1) % 3]] {
                    draft.bar(point, other);
                }
            }
        }
        tip = next;
    }
    draft.text()
}

/// Rows of rooms between long walls. Each room has a cross wall of its own, a right angle and a width.
fn floor_plan(objects: usize) -> String {
    let side = (objects as f64 / 3.0).sqrt().round() as usize;
    let mut draft = Draft::new(2);
    let mut below = draft.line([0.0; 2], [1.0, 0.0], &[]);
    let mut corner = None;
    for row in 0..side {
        let y = 3.0 * row as f64;
        let mut x = row as f64 / 4.0;
        let above = draft.line([0.0, y + 3.0], [1.0, 0.0], &[]);
        let mut previous = corner;
        for room in 0..side {
            let [foot, head] = [y, y + 3.0].map(|y| draft.point(&[x, y]));
            let wall = draft.line([x, y], [0.0, 1.0], &[foot, head]);
            draft.relate("On", foot, below);
            draft.relate("On", head, above);
            draft.relate("Perpendicular", wall, below);
            if let Some(previous) = previous.replace(foot) {
                draft.bar(previous, foot);
            }
            if room == 0 {
                draft.relate("Perpendicular", wall, above);
                draft.bar(foot, head);
                corner = Some(head);
            }
            x += 2.0 + f64::from(draft.rng.u8(..20)) / 10.0;
        }
        below = above;
    }
    draft.text()
}

fn rectangles(objects: usize) -> String {
    let side = (objects as f64 / 8.0).sqrt().round() as usize;
    let mut draft = Draft::new(2);
    for (x, y) in (0..side * side).map(|index| (5.0 * (index % side) as f64, 4.0 * (index / side) as f64)) {
        let places = [[x, y], [x + 3.0, y], [x + 3.0, y + 2.0], [x, y + 2.0]];
        let corners = places.map(|at| draft.point(&at));
        let direction = |edge: usize| [[1.0, 0.0], [0.0, 1.0]][edge % 2];
        let lines = [0, 1, 2, 3]
            .map(|edge| draft.line(places[edge], direction(edge), &[corners[edge], corners[(edge + 1) % 4]]));
        for pair in lines.windows(2) {
            draft.relate("Perpendicular", pair[0], pair[1]);
        }
        for pair in corners[..3].windows(2) {
            draft.bar(pair[0], pair[1]);
        }
    }
    draft.text()
}
