//! Classical mechanisms and shaky frameworks, with random proportions.

use crate::frame::{Frame, Place};
use gusset::Dimension::{self, Three, Two};

/// Parallel cranks under one plate, the second longer by this share. The hubs come first.
pub fn wheels(seed: u64, count: usize, longer: f64) -> Frame {
    let mut frame = Frame::new(Two, seed);
    let crank = Place::new(frame.between(-1.5, 1.5), frame.between(1.0, 2.0), 0.0);
    for index in 0..count {
        let hub = Place::new(4.0 * index as f64, 1.5 * (index % 2) as f64, 0.0) + frame.jitter(0.3);
        frame.point(hub);
    }
    for hub in 0..count {
        let tip = frame.point(frame.points[hub] + crank * if hub == 1 { 1.0 + longer } else { 1.0 });
        frame.pin(&[hub]);
        frame.chain(&[hub, tip]);
        frame.bars.extend((1..=hub.min(2)).map(|back| [tip - back, tip]));
    }
    frame
}

/// Adds bars in a straight line between two of its points.
pub fn with_chain(mut frame: Frame, [from, to]: [usize; 2], bars: usize) -> Frame {
    let mut points = vec![from];
    for index in 1..bars {
        let share = (index as f64 + frame.between(-0.3, 0.3)) / bars as f64;
        points.push(frame.point(frame.points[from].lerp(&frame.points[to], share)));
    }
    frame.chain(&[&points[..], &[to]].concat());
    frame
}

pub fn taut(seed: u64, dimension: Dimension, bars: usize) -> Frame {
    let mut frame = Frame::new(dimension, seed);
    let ends = [frame.flat(0.0, 0.0), frame.flat(2.0 * bars as f64, 0.0)];
    frame.pin(&ends);
    with_chain(frame, ends, bars)
}

/// Pinned at its first and last point.
pub fn four_bar(seed: u64, places: [[f64; 2]; 4]) -> Frame {
    let mut frame = Frame::new(Two, seed);
    let points = places.map(|[x, y]| frame.flat(x, y));
    frame.chain(&points);
    frame.pin(&[0, 3]);
    frame
}

pub const CRANK_ROCKER: [[f64; 2]; 4] = [[0.0, 0.0], [0.5, 1.8], [4.7, 3.9], [5.8, 0.0]];

fn bipartite(mut frame: Frame, [first, second]: [Vec<[f64; 2]>; 2]) -> Frame {
    let [first, second] = [first, second].map(|side| side.iter().map(|&[x, y]| frame.flat(x, y)).collect::<Vec<_>>());
    frame.bars.extend(first.iter().flat_map(|&a| second.iter().map(move |&b| [a, b])));
    frame
}

pub fn dixon(seed: u64, [across, up]: [usize; 2]) -> Frame {
    let mut frame = Frame::new(Two, seed);
    let first = (0..across).map(|index| [2.0 * index as f64 - frame.between(2.4, 3.0), 0.0]).collect();
    let second = (0..up).map(|index| [0.0, 2.0 * index as f64 - frame.between(2.4, 3.0)]).collect();
    bipartite(frame, [first, second])
}

/// K3,3 on an ellipse.
pub fn conic(seed: u64) -> Frame {
    let mut frame = Frame::new(Two, seed);
    let mut on_it = |index: i32| {
        let angle = f64::from(index) + frame.between(-0.3, 0.3);
        [3.0 * angle.cos(), 2.0 * angle.sin()]
    };
    let sides = [[0, 2, 4], [1, 3, 5]].map(|side| side.map(&mut on_it).to_vec());
    bipartite(frame, sides)
}

fn half_turned(place: Place) -> Place {
    Place::new(-place.x, -place.y, place.z)
}

pub fn bricard(seed: u64) -> Frame {
    let mut frame = Frame::new(Three, seed);
    for rough in [[2.0, 0.0, 0.0], [0.0, 2.0, 1.6], [1.0, 1.0, -2.4]] {
        let place = Place::from(rough) + frame.jitter(0.4);
        let earlier = frame.points.len();
        for point in [frame.point(place), frame.point(half_turned(place))] {
            frame.bars.extend((0..earlier).map(|other| [other, point]));
        }
    }
    frame
}

/// Four hinge lines, each square to the two sides of a skew isogram that meet on it.
pub fn bennett(seed: u64, flaw: f64) -> Frame {
    let mut frame = Frame::new(Three, seed);
    let first = Place::new(1.5, 0.0, 1.0) + frame.jitter(0.3);
    let second = Place::new(0.9, 1.6, -1.0) + frame.jitter(0.3);
    let corners = [first + Place::repeat(flaw), second, half_turned(first), half_turned(second)];
    let hinges = [0, 1, 2, 3].map(|index| {
        let point = frame.point(corners[index]);
        let [back, on] = [3, 1].map(|step| corners[(index + step) % 4] - corners[index]);
        frame.line(&[point], back.cross(&on))
    });
    for [from, to] in [[0, 1], [1, 2], [2, 3], [3, 0]] {
        let link = frame.line(&[from, to], corners[to] - corners[from]);
        frame.chain(&[from, to]);
        frame.state(format!("Angle(between: ({}, {}))", hinges[from], hinges[to]));
        frame.state(format!("Perpendicular({link}, {}), Perpendicular({link}, {})", hinges[from], hinges[to]));
    }
    frame
}

/// A strip of triangles.
pub fn truss(seed: u64, points: usize) -> Frame {
    let mut frame = Frame::new(Two, seed);
    for index in 0..points {
        let place = Place::new(index as f64, 1.5 * (index % 2) as f64, 0.0) + frame.jitter(0.1);
        frame.point(place);
        frame.bars.extend((1..=index.min(2)).map(|back| [index - back, index]));
    }
    frame
}

pub fn on_rollers(seed: u64, points: usize) -> Frame {
    let mut frame = truss(seed, points);
    for point in [0, points / 2, points - 1] {
        let track = frame.line(&[point], Place::x());
        frame.state(format!("Fixed({track})"));
    }
    frame
}

/// Watt's linkage with its middle on a straight guide, which its path follows to the fifth order.
pub fn guided_watt(seed: u64) -> Frame {
    let mut frame = four_bar(seed, [[-3.0, 1.0], [0.0, 1.0], [0.0, -1.0], [3.0, -1.0]]);
    let middle = frame.flat(0.0, 0.0);
    let guide = frame.line(&[middle], Place::y());
    frame.state(format!(r#"Fixed({guide}), Midpoint("4", ("1", "2"))"#));
    frame
}

/// Squares, with the ends of the lowest row pinned.
pub fn grid(seed: u64, side: usize) -> Frame {
    let mut frame = Frame::new(Two, seed);
    for (x, y) in (0..side * side).map(|index| (index % side, index / side)) {
        let point = frame.flat(x as f64, y as f64);
        frame.bars.extend([(x, 1), (y, side)].iter().filter(|step| step.0 > 0).map(|step| [point - step.1, point]));
    }
    frame.pin(&[0, side - 1]);
    frame
}
