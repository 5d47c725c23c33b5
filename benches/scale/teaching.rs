//! Tables of the carpenter's rule, of marking, and of animations.

use crate::families::Draft;
use crate::time;
use gusset::{Analysis, Animated, Constraint, ExportOptions, Sketch};

fn lesson(name: &str) -> Sketch {
    gusset::open(format!("{}/assets/lessons/{name}.ron", env!("CARGO_MANIFEST_DIR"))).unwrap().sketch
}

/// Each time includes the analysis.
pub fn unfold() {
    println!("| Spiral | Bars | Phases | Frames | ms |");
    type Place = fn(f64) -> [f64; 2];
    let round: Place = |joint| [f64::cos, f64::sin].map(|part| part(0.7 * joint) * (2.0 + 0.7 * joint));
    let square: Place = |joint| {
        let reach = (joint / 4.0).floor() + 1.0;
        [[1.0 - reach, 1.0 - reach], [reach, 1.0 - reach], [reach, reach], [-reach, reach]][joint as usize % 4]
    };
    for ((name, place), bars) in
        [("round", round), ("square", square)].into_iter().flat_map(|one| [30, 100, 300].map(|bars| (one, bars)))
    {
        let mut draft = Draft::new(2);
        (0..=bars).for_each(|joint| _ = draft.point(&place(joint as f64)));
        (0..bars).for_each(|joint| draft.bar(joint, joint + 1));
        let sketch = Sketch::from_ron(&draft.text()).unwrap();
        let (milliseconds, unfolding) = time(|| Analysis::new(sketch.clone()).unfold().unwrap());
        let frames = unfolding.paths.values().next().unwrap().len();
        println!("| {name} | {bars} | {} | {frames} | {milliseconds:.0} |", unfolding.phases.len());
    }
}

/// Each answer adds a bar at random.
pub fn mark() {
    println!("| Exercise | 300 answers, ms | Result |");
    for name in ["four-bar", "double-banana", "k55"] {
        let (exercise, folder, mut rng) = (lesson(name), tempfile::tempdir().unwrap(), fastrand::Rng::with_seed(1));
        let mut points = Vec::from_iter(exercise.objects().filter_map(|object| exercise.point(object.name()).ok()));
        for student in 0..300 {
            let mut answer = exercise.clone();
            rng.shuffle(&mut points);
            answer.add_constraint(Constraint::distance(points[0], points[1])).unwrap();
            gusset::save(&answer, folder.path().join(format!("{student}.ron"))).unwrap();
        }
        let (milliseconds, marking) = time(|| gusset::mark(&exercise, folder.path()).unwrap());
        println!("| {name} | {milliseconds:.0} | {} |", marking.summary());
    }
}

pub fn animation() {
    println!("| Lesson | Of | GIF: ms, kB | SVG: ms, kB |");
    let folder = tempfile::tempdir().unwrap();
    for (name, what) in [("jansen", Animated::Motion), ("laman", Animated::Pebbles), ("carpenter", Animated::Unfolding)]
    {
        let [gif, svg] = ["out.gif", "out.svg"].map(|file| {
            let (sketch, path) = (lesson(name), folder.path().join(file));
            let (milliseconds, _) =
                time(|| gusset::export_animation(&sketch, &path, what, ExportOptions::default()).unwrap());
            format!("{milliseconds:.0}, {}", path.metadata().unwrap().len() / 1000)
        });
        println!("| {name} | {what:?} | {gif} | {svg} |");
    }
}
