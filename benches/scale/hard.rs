//! Natural sketches that peeling does not take apart.

use crate::families::Draft;

/// Nine steps in ten split an edge, and the tenth adds a point on two bars.
pub fn laman(points: usize) -> String {
    let mut draft = Draft::new(2);
    let mut bars = vec![[0, 1], [1, 2], [0, 2]];
    for new in 3..points {
        let mut ends = Vec::new();
        if draft.rng.u8(..10) > 0 {
            ends.extend(bars.swap_remove(draft.rng.usize(..bars.len())));
        }
        let wanted = if ends.is_empty() { 2 } else { 3 };
        while ends.len() < wanted {
            let other = draft.rng.usize(..new);
            ends.extend((!ends.contains(&other)).then_some(other));
        }
        bars.extend(ends.into_iter().map(|end| [end, new]));
    }
    for _ in 0..points {
        let at = [(); 2].map(|()| draft.rng.f64() * 100.0);
        draft.point(&at);
    }
    for [a, b] in bars {
        draft.bar(a, b);
    }
    draft.text()
}

/// Two square grids, one over the middles of the other, with four struts in every cell.
pub fn roof(points: usize) -> String {
    let side = (points as f64 / 2.0).sqrt().round() as usize;
    let mut draft = Draft::new(3);
    for layer in 0..2 {
        let width = side + 1 - layer;
        for (y, x) in (0..width * width).map(|index| (index / width, index % width)) {
            let shift = layer as f64 / 2.0;
            let point = draft.rough_point(&[x as f64 + shift, y as f64 + shift, -2.0 * shift]);
            for (is_there, back) in [(x > 0, 1), (y > 0, width)] {
                if is_there {
                    draft.bar(point - back, point);
                }
            }
            for corner in [0, 1, side + 1, side + 2].into_iter().filter(|_| layer == 1) {
                draft.bar(y * (side + 1) + x + corner, point);
            }
        }
    }
    draft.text()
}

/// Rings of 6, 12, 18 and more points on a half sphere, joined by triangles. Its rim is open.
pub fn dome(points: usize) -> String {
    let rings = (points as f64 / 3.0).sqrt().round() as usize;
    let radius = 0.7 * rings as f64;
    let mut draft = Draft::new(3);
    let mut inner = vec![draft.rough_point(&[0.0, 0.0, radius])];
    for ring in 1..=rings {
        let (out, up) = (std::f64::consts::FRAC_PI_2 * ring as f64 / rings as f64).sin_cos();
        let place = |step: usize| {
            let (y, x) = (std::f64::consts::TAU * step as f64 / (6 * ring) as f64).sin_cos();
            [x * out, y * out, up].map(|value| value * radius)
        };
        let outer: Vec<usize> = (0..6 * ring).map(|step| draft.rough_point(&place(step))).collect();
        for (step, &point) in outer.iter().enumerate() {
            let below = step - step / ring;
            draft.bar(point, outer[(step + 1) % outer.len()]);
            draft.bar(point, inner[below % inner.len()]);
            if step % ring > 0 {
                draft.bar(point, inner[below - 1]);
            }
        }
        inner = outer;
    }
    draft.text()
}

/// A random Laman graph with one bar in fifty taken out.
pub fn flexible(points: usize) -> String {
    let text = laman(points);
    let is_kept = |(index, line): &(usize, &str)| !(line.starts_with("Distance") && index % 50 == 0);
    text.lines().enumerate().filter(is_kept).map(|(_, line)| format!("{line}\n")).collect()
}

pub fn complete_graph(points: usize) -> String {
    let mut draft = Draft::new(2);
    for _ in 0..points {
        let at = [(); 2].map(|()| draft.rng.f64() * 100.0);
        draft.point(&at);
    }
    for (a, b) in (0..points).flat_map(|a| (a + 1..points).map(move |b| (a, b))) {
        draft.bar(a, b);
    }
    draft.text()
}

/// Each is parallel to the one before, at a given distance.
pub fn parallel_lines(lines: usize) -> String {
    let mut draft = Draft::new(2);
    for index in 0..lines {
        let y = 2.0 * index as f64 + draft.rng.f64();
        let line = draft.line([0.0, y], [1.0, 0.0], &[]);
        if line > 0 {
            draft.relate("Parallel", line - 1, line);
            draft.bar(line - 1, line);
        }
    }
    draft.text()
}

pub fn regular_octahedron(_: usize) -> String {
    let mut draft = Draft::new(3);
    for index in 0..6 {
        let mut at = [0.0; 3];
        at[index / 2] = if index % 2 == 0 { 1.0 } else { -1.0 };
        draft.point(&at);
        for other in 0..index / 2 * 2 {
            draft.bar(other, index);
        }
    }
    draft.text()
}

/// Level bars, each shorter than the last, so that all are open at once in a sweep from left to right.
pub fn nested_bars(bars: usize) -> String {
    let mut draft = Draft::new(2);
    for index in 0..bars {
        let [a, b] = [-1.0, 1.0].map(|side| draft.point(&[side * (bars - index) as f64, -(index as f64)]));
        draft.bar(a, b);
    }
    draft.text()
}
