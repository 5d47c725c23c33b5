//! Tables of the forces in frames that are pinned at both ends, with a load on every tenth joint.

use crate::{sketch, time};
use gusset::{Analysis, Constraint, PointId, Sketch};

const FAMILIES: [&str; 5] = ["truss", "truss+5", "girder", "tower", "roof"];

fn loaded(family: &str, objects: usize) -> (Sketch, Vec<PointId>) {
    let mut sketch = sketch(family, objects);
    let points = Vec::from_iter(sketch.objects().filter_map(|object| sketch.point(object.name()).ok()));
    let coordinates = sketch.dimension().coordinates();
    for &support in points[..coordinates - 1].iter().chain(points.last()) {
        sketch.add_constraint(Constraint::fixed(support)).unwrap();
    }
    for &joint in points.iter().step_by(10) {
        sketch.set_load(joint, &[0.0, 0.0, -1.0][3 - coordinates..]).unwrap();
    }
    (sketch, points)
}

pub fn forces() {
    println!("| Family | Points | Analysis, ms | Forces: first, ms | Again | Carried | Accurate |");
    for (family, objects) in FAMILIES.into_iter().flat_map(|family| [1_000, 10_000].map(|objects| (family, objects))) {
        let (sketch, points) = loaded(family, objects);
        let (analysing, analysis) = time(|| Analysis::new(sketch.clone()));
        let start = std::time::Instant::now();
        analysis.forces();
        let first = start.elapsed().as_secs_f64() * 1e3;
        let (milliseconds, forces) = time(|| analysis.forces());
        let flags = format!("{} | {}", forces.is_carried, forces.is_accurate);
        println!("| {family} | {} | {analysing:.1} | {first:.1} | {milliseconds:.1} | {flags} |", points.len());
    }
}

/// The middle joint is dragged and stretches its bars, so every frame has new forces, which it waits for.
#[cfg(feature = "gui")]
pub fn drag() {
    println!("| Family, 1,000 points | Frame: median, ms | Longest | Frames that moved the joint |");
    let folder = tempfile::tempdir().unwrap();
    for family in &FAMILIES[..3] {
        let (sketch, points) = loaded(family, 1_000);
        let middle = points[points.len() / 2];
        let mut window = gusset::window::Offscreen::new(sketch, 60.0, folder.path()).unwrap();
        let [x, y] = window.grab(middle).unwrap();
        let mut moved = 0;
        let mut frame = |step: i32| {
            let place = |window: &gusset::window::Offscreen| window.sketch().get_object(middle).unwrap().position();
            let (before, start) = (place(&window), std::time::Instant::now());
            window.frame([x, y + 8.0 + step as f32 / 10.0]);
            moved += usize::from(place(&window) != before && step >= 5);
            start.elapsed().as_secs_f64() * 1e3
        };
        // The first frames lay out the fonts, and begin the drag.
        let mut times = Vec::from_iter((0..105).map(&mut frame)).split_off(5);
        times.sort_by(f64::total_cmp);
        println!("| {family} | {:.1} | {:.1} | {moved} of 100 |", times[50], times[99]);
    }
}
