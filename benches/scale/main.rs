//! `cargo bench` prints every table of docs/performance.md but the peers'. Name tables to print only those.
//!
//! `write FAMILY OBJECTS`, `time-analysis FILE` and `time-drag FILE` serve the comparison with the peers.

mod drawings;
mod families;
mod forces;
mod hard;
mod parts;
mod pointed;
mod profile;
mod tasks;
mod teaching;
mod values;

use gusset::{Analysis, Plan, PointedFramework, Sharing, Sketch};
use std::hint::black_box;
use std::process::Command;
use std::time::Instant;

const SIZES: [usize; 3] = [1_000, 10_000, 100_000];
/// A twentieth of a bar.
const DRAG_STEP: f64 = 0.05;

/// The median in milliseconds, of up to 21 runs within about two seconds, and the last result.
fn time<T>(mut work: impl FnMut() -> T) -> (f64, T) {
    let mut times = Vec::new();
    loop {
        let start = Instant::now();
        let result = black_box(work());
        times.push(start.elapsed().as_secs_f64() * 1e3);
        if times.len() == 21 || times.iter().sum::<f64>() > 2000.0 {
            times.sort_by(f64::total_cmp);
            return (times[times.len() / 2], result);
        }
    }
}

fn text(family: &str, objects: usize) -> String {
    families::ALL
        .iter()
        .chain(&families::SPECIAL)
        .chain(&parts::ALL)
        .find(|known| known.0 == family)
        .expect("a known family")
        .1(objects)
}

fn sketch(family: &str, objects: usize) -> Sketch {
    Sketch::from_ron(&text(family, objects)).unwrap()
}

fn peak_megabytes() -> Option<f64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?;
    Some(line.trim().trim_end_matches(" kB").parse::<f64>().ok()? / 1024.0)
}

fn time_analysis(file: &str) {
    let sketch = gusset::open(file).unwrap().sketch;
    let (milliseconds, witness) = time(|| gusset::analyze(&sketch).witness);
    let result = serde_json::json!({
        "ms": milliseconds, "mb": peak_megabytes(), "objects": sketch.names().count(),
        "flexes": witness.flexes, "redundancy": witness.redundancy, "exact": witness.exact,
    });
    println!("{result}");
}

/// Each size runs in a process of its own, so that its peak memory can be read.
fn analysis() {
    println!("| Family | Objects | Flexes | Redundancy | ms | MB | Time × | Memory × |");
    let file = tempfile::NamedTempFile::with_suffix(".ron").unwrap();
    for (family, _) in families::ALL {
        let mut previous = None;
        for objects in if ["comb", "laman", "roof", "dome"].contains(&family) { &SIZES[..2] } else { &SIZES } {
            std::fs::write(&file, text(family, *objects)).unwrap();
            let run = Command::new(std::env::current_exe().unwrap()).arg("time-analysis").arg(file.path()).output();
            let result: serde_json::Value = serde_json::from_slice(&run.unwrap().stdout).unwrap();
            assert_eq!(result["exact"], true);
            let [ms, mb] = ["ms", "mb"].map(|key| result[key].as_f64().unwrap_or(f64::NAN));
            let growth =
                previous.replace((ms, mb)).map_or(" | ".into(), |old| format!("{:.0} | {:.1}", ms / old.0, mb / old.1));
            let [objects, flexes, redundancy] = ["objects", "flexes", "redundancy"].map(|key| &result[key]);
            println!("| {family} | {objects} | {flexes} | {redundancy} | {ms:.1} | {mb:.0} | {growth} |");
        }
    }
}

/// Small sizes are close together, so that a cliff at one of them shows.
fn parts() {
    println!("| Family | ms at 100 | 1,000 | 10,000 | The most times the plate | At | Exact at |");
    let sizes = [30, 100, 125, 250, 500, 1_000, 2_000, 3_000, 5_000, 8_000, 10_000];
    for (family, _) in parts::ALL {
        let rows = sizes.map(|objects| {
            let [own, plate] = [family, "plate"].map(|family| sketch(family, objects));
            let (milliseconds, report) = time(|| gusset::analyze(&own));
            (objects, milliseconds, milliseconds / time(|| gusset::analyze(&plate)).0, report.witness.exact)
        });
        let shown = rows.iter().filter(|row| [100, 1_000, 10_000].contains(&row.0));
        let times: Vec<String> = shown.map(|row| format!("{:.1}", row.1)).collect();
        let (at, _, worst, _) = rows.iter().max_by(|a, b| a.2.total_cmp(&b.2)).unwrap();
        let exact = rows.iter().filter(|row| row.3).count();
        println!("| {family} | {} | {worst:.1} | {at} | {exact} of {} sizes |", times.join(" | "), sizes.len());
    }
}

/// Each run pulls the last point a step further along x. Also gives how far it ends behind the pointer.
fn time_drag(mut sketch: Sketch) -> (f64, f64) {
    sketch.solve();
    let last = sketch.objects().rev().find_map(|object| sketch.point(object.name()).ok()).expect("a point");
    let start = sketch.get_object(last).unwrap().position();
    let mut offset = vec![0.0; sketch.dimension().coordinates()];
    let mut drag = sketch.drag([last]).unwrap();
    time(|| {
        offset[0] += DRAG_STEP;
        drag.pull(&offset).unwrap();
        let reached = drag.sketch().get_object(last).unwrap().position();
        (0..offset.len()).map(|axis| (reached[axis] - start[axis] - offset[axis]).powi(2)).sum::<f64>().sqrt()
    })
}

fn drag() {
    println!("| Family | Objects | Drag step, ms | Behind the pointer, bars |");
    for family in ["truss", "truss+5", "lattice", "floor-plan", "solid", "loose_wave"] {
        for objects in [1_000, 5_000] {
            let (milliseconds, lag) = time_drag(sketch(family, objects));
            println!("| {family} | {objects} | {milliseconds:.2} | {lag:.4} |");
        }
    }
}

#[cfg(feature = "gui")]
fn frame() {
    println!("| Family | Objects | Whole, ms | Zoomed 3× | Zoomed 6× | Zoomed 20× |");
    let folder = tempfile::tempdir().unwrap();
    let large = families::ALL[..7].iter().map(|family| (family.0, 10_000));
    for (family, objects) in large.chain(["comb", "sprocket", "wave"].map(|family| (family, 1_000))) {
        let at = |zoom| {
            let mut window = gusset::window::Offscreen::new(sketch(family, objects), zoom, folder.path()).unwrap();
            let mut x = 300.0;
            let (milliseconds, _) = time(|| {
                x += 1.0;
                window.frame([x, 400.0])
            });
            format!("{milliseconds:.1}")
        };
        println!("| {family} | {objects} | {} |", [1.0, 3.0, 6.0, 20.0].map(at).join(" | "));
    }
}

/// Every frame has a new view, so nothing that is drawn is kept. The smaller sketches are those that are still shaded.
#[cfg(feature = "gui")]
fn orbit() {
    println!("| Family | Objects | Whole: median, ms | Longest | Zoomed 3×: median | Longest |");
    let folder = tempfile::tempdir().unwrap();
    let families = ["frame", "tower", "solid", "bananas", "braced-3d", "roof", "dome"];
    for (family, objects) in families.into_iter().flat_map(|family| [100, 1_000].map(|objects| (family, objects))) {
        let at = |zoom| {
            let mut window = gusset::window::Offscreen::new(sketch(family, objects), zoom, folder.path()).unwrap();
            let mut frame = |_| {
                let start = std::time::Instant::now();
                window.orbit([5.0, 0.2]);
                window.frame([400.0, 400.0]);
                start.elapsed().as_secs_f64() * 1e3
            };
            // The first frames lay out the fonts.
            let mut times = Vec::from_iter((0..185).map(&mut frame)).split_off(5);
            times.sort_by(f64::total_cmp);
            format!("{:.1} | {:.1}", times[times.len() / 2], times[times.len() - 1])
        };
        println!("| {family} | {objects} | {} |", [1.0, 3.0].map(at).join(" | "));
    }
}

fn spiral() {
    use pointed::Removed;
    println!("| Removed | Points | Components | Recognition, ms | Walk, ms | Walk, ns a point |");
    for removed in [Removed::HullBar, Removed::InnerBar, Removed::OneInTwenty] {
        for points in SIZES {
            let sketch = Sketch::from_ron(&pointed::mechanism(points, removed)).unwrap();
            let (recognition, framework) = time(|| PointedFramework::new(&sketch).unwrap());
            let (walk, components) = time(|| framework.rigid_components().len());
            let each = walk * 1e6 / points as f64;
            println!("| {removed:?} | {points} | {components} | {recognition:.1} | {walk:.2} | {each:.0} |");
        }
    }
}

type Planner = fn(&Analysis) -> Plan;

const PLANNERS: [(&str, Planner); 3] = [
    ("shared", |analysis| analysis.plan(Sharing::Shared)),
    ("disjoint", |analysis| analysis.plan(Sharing::Disjoint)),
    ("W-decomposition", Analysis::plan_by_pieces),
];

fn plans() {
    println!("| Sketch | Planner | At once | Largest block | Plan, ms | Solutions | Complete | Solutions, ms |");
    let lesson =
        |name| gusset::open(format!("{}/assets/lessons/{name}.ron", env!("CARGO_MANIFEST_DIR"))).unwrap().sketch;
    let names = ["laman", "prism", "k33", "octahedron", "shared-objects", "w-decomposition"];
    let lessons = names.map(|name| (name, lesson(name), 100_000));
    for (name, sketch, limit) in lessons.into_iter().chain([("truss of 1,000", sketch("truss", 1_000), 8)]) {
        let analysis = Analysis::new(sketch);
        for (planner, plan) in PLANNERS {
            let (planning, planned) = time(|| plan(&analysis));
            let sizes = format!("{} | {}", planned.most_at_once(), planned.largest_block());
            let (solving, (count, is_complete)) = time(|| {
                let solutions = plan(&analysis).solutions(Some(limit));
                (solutions.count(), solutions.shortfall().is_none())
            });
            println!("| {name} | {planner} | {sizes} | {planning:.2} | {count} | {is_complete} | {solving:.0} |");
        }
    }
}

const TABLES: &[(&str, fn())] = &[
    ("analysis", analysis),
    ("parts", parts),
    ("drag", drag),
    #[cfg(feature = "gui")]
    ("frame", frame),
    #[cfg(feature = "gui")]
    ("orbit", orbit),
    #[cfg(feature = "gui")]
    ("edits", tasks::edits),
    ("values", values::values),
    ("parameters", values::parameters),
    ("patterns", values::patterns),
    ("tasks", tasks::tasks),
    ("drawings", drawings::drawings),
    ("forces", forces::forces),
    #[cfg(feature = "gui")]
    ("forces-drag", forces::drag),
    ("spiral", spiral),
    ("unfold", teaching::unfold),
    ("mark", teaching::mark),
    ("animation", teaching::animation),
    ("plans", plans),
];

fn main() {
    let arguments: Vec<String> = std::env::args().skip(1).filter(|argument| argument != "--bench").collect();
    match arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["write", family, objects] => print!("{}", text(family, objects.parse().unwrap())),
        ["time-analysis", file] => time_analysis(file),
        ["time-drag", file] => {
            let (milliseconds, lag) = time_drag(gusset::open(file).unwrap().sketch);
            println!("{}", serde_json::json!({ "ms": milliseconds, "lag": lag }));
        }
        ref wanted => {
            for (name, table) in TABLES.iter().filter(|table| wanted.is_empty() || wanted.contains(&table.0)) {
                println!("\n{name}");
                table();
            }
        }
    }
}
