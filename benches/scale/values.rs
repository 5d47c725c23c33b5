//! Tables of changed values, each timed from the edit until a live sketch has its new analysis.

use crate::{parts, sketch, time};
use gusset::{ConstraintId, LiveSketch, Sketch, Watch};
use std::time::Instant;

const SIZES: [usize; 2] = [1_000, 10_000];

fn analysed(family: &str, objects: usize) -> LiveSketch {
    let mut live = LiveSketch::new(sketch(family, objects));
    live.analysis(&Watch::default()).unwrap();
    live
}

/// Milliseconds, and whether the values were met.
fn edit(live: &LiveSketch, change: impl Fn(&mut Sketch)) -> (f64, bool) {
    let mut live = live.clone();
    let start = Instant::now();
    live.edit(change);
    let is_met = live.analysis(&Watch::default()).unwrap().conflicts().is_empty();
    (start.elapsed().as_secs_f64() * 1e3, is_met)
}

/// The median and the longest time, and how many of the edits were refused.
fn summary(mut results: Vec<(f64, bool)>) -> String {
    results.sort_by(|a, b| a.0.total_cmp(&b.0));
    let refused = results.iter().filter(|result| !result.1).count();
    format!("{:.0}, {:.0}, {refused}", results[results.len() / 2].0, results[results.len() - 1].0)
}

/// Five dimensions at random from the middle third of the sketch's, each changed by up to 2%, and made ten times as large.
pub fn values() {
    println!("| Family | Objects | By 2%: median ms, longest, refused | Ten times: likewise |");
    for family in ["rectangles", "floor-plan", "truss", "truss+5", "lattice", "solid", "tower", "frame"] {
        for objects in SIZES {
            let live = analysed(family, objects);
            let dimensions: Vec<(ConstraintId, f64)> =
                live.sketch().constraints().filter_map(|one| Some((one.id(), one.value()?))).collect();
            let mut rng = fastrand::Rng::with_seed(1);
            let [mut slight, mut large] = [Vec::new(), Vec::new()];
            for _ in 0..5 {
                let (id, value) = dimensions[rng.usize(dimensions.len() / 3..2 * dimensions.len() / 3)];
                let times = |factor: f64| edit(&live, |sketch| sketch.set_value(id, value * factor).unwrap());
                slight.push(times(0.98 + 0.04 * rng.f64()));
                large.push(times(10.0));
            }
            println!("| {family} | {objects} | {} | {} |", summary(slight), summary(large));
        }
    }
}

/// Each part's parameter, made larger by 10% and by 100%.
pub fn parameters() {
    println!("| Family | 1,000 objects: 10%, ms | 100% | 10,000 objects: 10% | 100% |");
    for (family, _) in parts::ALL {
        let cells = SIZES.map(|objects| {
            let live = analysed(family, objects);
            let parameter = live.sketch().parameters().next().unwrap();
            [1.1, 2.0].map(|factor| {
                let value = (parameter.value() * factor).to_string();
                let change = || edit(&live, |sketch| sketch.set_parameter(parameter.name(), &value).unwrap());
                let (milliseconds, (_, is_met)) = time(change);
                format!("{milliseconds:.0}{}", if is_met { "" } else { ", refused" })
            })
        });
        println!("| {family} | {} |", cells.as_flattened().join(" | "));
    }
}

/// Holes on a bolt circle or in a row, each edit of which moves all of them.
pub fn patterns() {
    println!(
        "| Pattern | Holes | First analysis, ms | New spacing | New diameter | One more hole | Drag step | Exact |"
    );
    let layouts = [("Circular", "about: \"O\""), ("Linear", "step: (\"O\", \"hole\")")];
    for ((kind, layout), holes) in layouts.into_iter().flat_map(|layout| [100, 900].map(|holes| (layout, holes))) {
        let text = format!(
            r#"Sketch(version: 3, dimension: 2, parameters: {{"n": {holes}, "r": 1000, "d": 3}},
            objects: [Point(name: "O", at: [0, 0]), Circle(name: "hole", center: [600, 800], radius: 1.5, free: true)],
            constraints: [Fixed("O"), Distance(between: ("O", "hole"), value: "r"), Diameter(of: "hole", value: "d")],
            patterns: [{kind}(of: ["hole"], {layout}, count: "n")])"#
        );
        let mut sketch = Sketch::from_ron(&text).unwrap();
        let (first, report) = time(|| gusset::analyze(&sketch));
        let mut live = LiveSketch::new(sketch.clone());
        live.analysis(&Watch::default()).unwrap();
        let edits = [("r", 1100), ("d", 4), ("n", holes + 1)].map(|(name, value)| {
            let change = || edit(&live, |sketch| sketch.set_parameter(name, &value.to_string()).unwrap());
            let (milliseconds, (_, is_met)) = time(change);
            format!("{milliseconds:.1}{}", if is_met { "" } else { ", refused" })
        });
        let middle = sketch.objects().nth(holes / 2).unwrap().id();
        let (mut drag, mut offset) = (sketch.drag([middle]).unwrap(), 0.0);
        let (step, ()) = time(|| {
            offset += 1.0;
            drag.pull([offset, offset]).unwrap();
        });
        println!("| {kind} | {holes} | {first:.1} | {} | {step:.2} | {} |", edits.join(" | "), report.witness.exact);
    }
}
