//! Opening a DXF drawing, with its constraints inferred. Every entity stands alone, and is rounded to four decimals.

use crate::time;
use std::f64::consts::TAU;

fn line([x, y]: [f64; 2], [to_x, to_y]: [f64; 2]) -> String {
    format!("0\nLINE\n10\n{x:.4}\n20\n{y:.4}\n11\n{to_x:.4}\n21\n{to_y:.4}\n")
}

fn circle([x, y]: [f64; 2], radius: f64) -> String {
    format!("0\nCIRCLE\n10\n{x:.4}\n20\n{y:.4}\n40\n{radius:.4}\n")
}

fn arc(center: [f64; 2], radius: f64, [from, to]: [f64; 2]) -> String {
    circle(center, radius).replace("CIRCLE", "ARC") + &format!("50\n{from:.4}\n51\n{to:.4}\n")
}

fn polygon(corners: &[[f64; 2]]) -> Vec<String> {
    (0..corners.len()).map(|index| line(corners[index], corners[(index + 1) % corners.len()])).collect()
}

/// Plates of seven sizes with round corners and two holes, laid out for cutting. Each is turned a step further.
fn plates(entities: usize, degrees: f64) -> Vec<String> {
    let plate = |index: usize| {
        let (width, turn) = (30.0 + (index % 7) as f64 * 3.3, degrees * (index % 5) as f64);
        let (sine, cosine) = turn.to_radians().sin_cos();
        let at = |x: f64, y: f64| {
            [(index % 25) as f64 * 90.1 + x * cosine - y * sine, (index / 25) as f64 * 90.1 + x * sine + y * cosine]
        };
        let corners = [at(width, 20.0), at(0.0, 20.0), at(0.0, 0.0), at(width, 0.0)];
        let mut all = Vec::from_iter(
            (0..4)
                .map(|quarter| arc(corners[quarter], 4.0, [quarter, quarter + 1].map(|end| turn + end as f64 * 90.0))),
        );
        all.extend([-4.0, 24.0].map(|y| line(at(0.0, y), at(width, y))));
        all.extend([-4.0, width + 4.0].map(|x| line(at(x, 0.0), at(x, 20.0))));
        all.extend([7.0, width - 7.0].map(|x| circle(at(x, 10.0), 2.5)));
        all
    };
    (0..entities / 10).flat_map(plate).collect()
}

/// One outline with fingers along a side, as a box's wall has.
fn fingers(entities: usize) -> Vec<String> {
    let count = entities / 4 - 1;
    let finger =
        |index: usize| [[0.0, 0.0], [0.0, 3.0], [6.1, 3.0], [6.1, 0.0]].map(|[x, y]| [index as f64 * 12.2 + x, y]);
    let end = count as f64 * 12.2;
    polygon(&Vec::from_iter((0..count).flat_map(finger).chain([[end, 0.0], [end, -50.0], [-6.1, -50.0], [-6.1, 0.0]])))
}

fn gear(entities: usize) -> Vec<String> {
    let corner = |index: usize| {
        let (radius, turn) =
            (entities as f64 / 2.0 + if index % 4 < 2 { 0.0 } else { 6.0 }, index as f64 * TAU / entities as f64);
        [radius * turn.cos(), radius * turn.sin()]
    };
    polygon(&Vec::from_iter((0..entities).map(corner)))
}

/// One plate with a grid of holes.
fn grille(entities: usize) -> Vec<String> {
    let (side, count) = (entities.isqrt(), entities - 4);
    let [right, top] = [side, count.div_ceil(side)].map(|cells| cells as f64 * 7.0);
    let holes = (0..count).map(|index| circle([index % side, index / side].map(|cell| cell as f64 * 7.0), 2.0));
    holes.chain(polygon(&[[-7.0, -7.0], [right, -7.0], [right, top], [-7.0, top]])).collect()
}

/// A wavy outline of cubics that run smoothly into each other.
fn splines(entities: usize) -> Vec<String> {
    let step = TAU / entities as f64;
    let pole = |joint: usize, handle: f64| {
        let (radius, (sine, cosine)) = (entities as f64 + (joint % 2) as f64 * 3.0, (joint as f64 * step).sin_cos());
        format!("10\n{:.4}\n20\n{:.4}\n", radius * cosine - handle * sine, radius * sine + handle * cosine)
    };
    let cubic = |joint: usize| {
        "0\nSPLINE\n71\n3\n".to_owned()
            + &[pole(joint, 0.0), pole(joint, 2.0), pole(joint + 1, -2.0), pole(joint + 1, 0.0)].concat()
    };
    (0..entities).map(cubic).collect()
}

type Drawing = fn(usize) -> Vec<String>;

pub fn drawings() {
    println!("| Drawing | Entities | Opening, ms | Inferred | Untried | Analysing it, ms | Freedoms | Redundancy |");
    let file = tempfile::NamedTempFile::with_suffix(".dxf").unwrap();
    let all: [(&str, Drawing); 6] = [
        ("plates", |entities| plates(entities, 0.0)),
        ("turned plates", |entities| plates(entities, 17.0)),
        ("fingers", fingers),
        ("gear", gear),
        ("grille", grille),
        ("splines", splines),
    ];
    for (name, draw) in all {
        let entities = draw(5_000);
        std::fs::write(&file, format!("0\nSECTION\n2\nENTITIES\n{}0\nENDSEC\n0\nEOF\n", entities.concat())).unwrap();
        let (opening, opened) = time(|| gusset::open(&file).unwrap());
        let (analysing, witness) = time(|| gusset::analyze(&opened.sketch).witness);
        let (inferred, untried) =
            opened.inference.map(|inference| (inference.counts.values().sum::<usize>(), inference.untried)).unwrap();
        println!(
            "| {name} | {} | {opening:.0} | {inferred} | {untried} | {analysing:.0} | {} | {} |",
            entities.len(),
            witness.freedoms,
            witness.redundancy
        );
    }
}
