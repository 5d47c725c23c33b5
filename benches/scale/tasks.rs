//! Tables of the work that follows an analysis: edits, repairs and searches.

use crate::{sketch, time};
use gusset::{Analysis, PointedFramework, Sharing, Sketch};

/// From the edit until the new colours are there. Every edit is undone by the next, so that all runs are alike.
#[cfg(feature = "gui")]
pub fn edits() {
    use gusset::{Constraint, PointId};
    println!(
        "| Family, 10,000 objects | Whole analysis, ms | A bar added | Deleted | A constraint deleted | Restored | A bar apart |"
    );
    let folder = tempfile::tempdir().unwrap();
    let families = ["rectangles", "floor-plan", "truss", "truss+5", "lattice", "solid"];
    for family in families.into_iter().chain(crate::parts::ALL.map(|part| part.0)) {
        let mut sketch = sketch(family, 10_000);
        let points: Vec<_> = sketch.objects().filter_map(|object| sketch.point(object.name()).ok()).collect();
        let middle = points.len() / 2 + points.len().isqrt() / 2;
        let coordinates = sketch.dimension().coordinates();
        let apart = [-5.0, -7.0].map(|at| sketch.add_point(&format!("at {at}"), vec![at; coordinates]).unwrap());
        let (whole, _) = time(|| Analysis::new(sketch.clone()));
        let own = sketch.constraint_at(sketch.constraints().len() / 2).unwrap();
        let (mut stated, copy) = (own.id(), Constraint::new(own.kind(), &own.objects()));
        let mut window = gusset::window::Offscreen::new(sketch, 1.0, folder.path()).unwrap();

        let mut there_and_back = |change: &mut dyn FnMut(&mut Sketch, bool)| {
            let mut times = [Vec::new(), Vec::new()];
            for step in 0..10 {
                let start = std::time::Instant::now();
                window.edit(|sketch| change(sketch, step % 2 == 0));
                times[step % 2].push(start.elapsed());
            }
            times.map(|mut times| times.select_nth_unstable(2).1.as_secs_f64() * 1e3)
        };
        let bar = |[a, b]: [PointId; 2]| {
            move |sketch: &mut Sketch, is_added| match is_added {
                true => _ = sketch.add_constraint(Constraint::distance(a, b)).unwrap(),
                false => {
                    let last = sketch.constraints().next_back().unwrap().id();
                    sketch.remove_constraint(last).unwrap();
                }
            }
        };
        let [added, deleted] = there_and_back(&mut bar([points[middle], points[middle + 2]]));
        let [removed, restored] = there_and_back(&mut |sketch, is_removed| match is_removed {
            true => sketch.remove_constraint(stated).unwrap(),
            false => stated = sketch.add_constraint(copy.clone()).unwrap(),
        });
        let [aside, _] = there_and_back(&mut bar(apart));
        let cells = [whole, added, deleted, removed, restored, aside].map(|milliseconds| format!("{milliseconds:.0}"));
        println!("| {family} | {} |", cells.join(" | "));
    }
}

fn solutions(sketch: &Sketch) -> String {
    let found = Analysis::new(sketch.clone()).solutions(None);
    format!("{} solutions; {}", found.count(), found.shortfall().unwrap_or("complete"))
}

fn plan(sketch: &Sketch, sharing: Sharing) -> String {
    format!("a largest block of {}", Analysis::new(sketch.clone()).plan(sharing).largest_block())
}

fn dependencies(sketch: &Sketch) -> String {
    let sets = Analysis::new(sketch.clone()).dependencies(usize::MAX);
    format!("{} sets of {} bars in all", sets.len(), sets.iter().map(Vec::len).sum::<usize>())
}

fn recognise(sketch: &Sketch) -> String {
    format!("pointed: {}", PointedFramework::new(sketch).is_ok())
}

fn make_rigid(sketch: &Sketch) -> String {
    format!("{} added", sketch.clone().complete().len())
}

type Task = fn(&Sketch) -> String;

/// Each time includes the analysis.
pub fn tasks() {
    println!("| Task | Family | Size | ms | Result |");
    let rows: [(&str, Task, &str, usize); 12] = [
        ("Make rigid", make_rigid, "lattice", 10_000),
        ("Shared plan", |sketch| plan(sketch, Sharing::Shared), "laman", 1_000),
        ("Disjoint plan", |sketch| plan(sketch, Sharing::Disjoint), "laman", 1_000),
        ("Solutions", solutions, "G160", 8),
        ("Solutions", solutions, "platform", 12),
        ("Solutions", solutions, "octahedron", 6),
        ("Solutions", solutions, "parallel-lines", 50),
        ("Solutions", solutions, "flexible", 300),
        ("Dependencies", dependencies, "complete", 100),
        ("Dependencies", dependencies, "complete", 300),
        ("Recognition", recognise, "nested-bars", 20_000),
        ("Recognition", recognise, "nested-bars", 200_000),
    ];
    for (name, task, family, size) in rows {
        let sketch = sketch(family, size);
        let (milliseconds, result) = time(|| task(&sketch));
        println!("| {name} | {family} | {size} | {milliseconds:.0} | {result} |");
    }
}
