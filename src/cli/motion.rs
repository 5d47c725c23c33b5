//! `gusset motion`.

use super::arguments::Algorithm;
use super::destination::Destination;
use super::output::{Failure, Output};
use gusset::{Analysis, Animated, Driver, ExportOptions, Format, ObjectId, Rates, Sketch, Speeds, words};
use serde_json::{Map, json};
use std::path::Path;

/// A dead point is found to about this share of the drawing's size, so less is shown as 0.
const NOISE: f64 = 1e-5;

fn find_driver(sketch: &Sketch, text: &str) -> Result<Driver, Failure> {
    let Ok(index) = text.parse() else { return Ok(Driver::Parameter(text.into())) };
    let count = words::count(sketch.constraints().len(), "constraint");
    let missing = || Failure(format!("--drive: there is no constraint {index}; the sketch has {count}, from 0"));
    Ok(Driver::Dimension(sketch.constraint_at(index).ok_or_else(missing)?.id()))
}

/// Those that are named take the place of the file's own. With neither, every point is traced.
fn choose_traces(sketch: &mut Sketch, names: &[String]) -> Result<(), gusset::Error> {
    let saved: Vec<ObjectId> = sketch.traces().collect();
    let chosen: Vec<ObjectId> = match (names, &saved[..]) {
        ([], []) => {
            sketch.objects().filter(|object| sketch.point(object.name()).is_ok()).map(|object| object.id()).collect()
        }
        ([], _) => return Ok(()),
        _ => names.iter().map(|name| sketch.object_named(name).map(|object| object.id())).collect::<Result<_, _>>()?,
    };
    saved.into_iter().try_for_each(|id| sketch.set_traced(id, false))?;
    chosen.into_iter().try_for_each(|id| sketch.set_traced(id, true))
}

pub fn prepare(sketch: &mut Sketch, drive: Option<&str>, traces: &[String]) -> Result<(), Failure> {
    if let Some(text) = drive {
        let driver = find_driver(sketch, text)?;
        sketch.set_driver(Some(driver)).map_err(|error| Failure(format!("--drive: {error}")))?;
    }
    choose_traces(sketch, traces).map_err(|error| Failure(format!("--trace: {error}")))
}

pub fn run(
    sketch: Sketch,
    destination: Option<&Destination>,
    is_still: bool,
    options: ExportOptions,
) -> Result<Output, Failure> {
    let analysis = Analysis::new(sketch);
    let (sketch, motion) = (analysis.sketch(), analysis.motion());
    let coordinates = sketch.dimension().coordinates();
    let mut lines = vec![motion.summary(), words::count(motion.sketches().len(), "frame")];
    let noise = NOISE * sketch.extent().min(1.0);
    let span = |values: &mut dyn Iterator<Item = f64>| {
        let (low, high) =
            values.fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), value| (low.min(value), high.max(value)));
        let [low, high] = [low, high].map(|value| words::short(if value.abs() < noise { 0.0 } else { value }));
        if low == high { low } else { format!("{low} to {high}") }
    };

    let mut paths = Map::new();
    for object in sketch.traces().filter_map(|id| sketch.get_object(id)) {
        let mut places = motion.path(object.id())?;
        if places.is_empty() {
            places.push(object.position());
        }
        let along =
            |axis: usize| format!("{} {}", ["x", "y", "z"][axis], span(&mut places.iter().map(|place| place[axis])));
        lines.push(format!("  {}: {}", object.name(), (0..coordinates).map(along).collect::<Vec<_>>().join(", ")));
        paths.insert(object.name().into(), places.iter().map(|place| json!(place[..coordinates])).collect());
    }
    let mut measures = Map::new();
    for reference in
        sketch.constraints().filter(|constraint| constraint.measured().is_some() && constraint.value().is_none())
    {
        let readings = motion.readings(reference.id())?;
        if !readings.is_empty() && sketch.driver() != Some(&Driver::Dimension(reference.id())) {
            lines.push(format!("  #{} {reference}: {}", reference.index(), span(&mut readings.iter().copied())));
        }
        measures.insert(reference.index().to_string(), json!(readings));
    }

    let speeds = motion.speeds();
    let of_points = |read: fn(&Rates<[f64; 3]>) -> [f64; 3]| -> Map<_, _> {
        let traced = sketch.traces().filter_map(|id| sketch.get_object(id)).filter(|_| !speeds.is_empty());
        let at = |id, frame: &Speeds| json!(frame.points.get(&id).map(|rates| read(rates)[..coordinates].to_vec()));
        traced
            .map(|object| (object.name().into(), speeds.iter().map(|frame| at(object.id(), frame)).collect()))
            .collect()
    };
    let efforts = Vec::from_iter(speeds.iter().map(|frame| frame.effort));
    if efforts.iter().any(Option::is_some) {
        lines.push(format!("  To hold the loads, the motor gives {}", span(&mut efforts.iter().flatten().copied())));
    }
    let mut notices = analysis.notices().to_vec();
    if !analysis.conflicts().is_empty() {
        notices.push("Some values cannot be met, and the motion does not keep to them.".into());
    }
    if let Some(&Destination { ref path, format }) = destination {
        let moves = format == Format::Gif || format == Format::Svg && !is_still && motion.sketches().len() > 1;
        notices.extend(match moves {
            true => gusset::export_animation(sketch, path, Animated::Motion, options)?,
            false => gusset::export_with(sketch, path, format, options)?,
        });
    }
    let json = json!({
        "range": motion.range(),
        "closed": motion.is_closed(),
        "dead_points": motion.dead_points(),
        "cut_short": motion.is_cut_short(),
        "values": motion.values(),
        "paths": paths,
        "measures": measures,
        "velocities": of_points(|rates| rates.velocity),
        "accelerations": of_points(|rates| rates.acceleration),
        "efforts": efforts,
    });
    Ok(Output { notices, ..Output::new(json, lines) })
}

pub fn steps(sketch: &Sketch, algorithm: Algorithm, path: &Path, options: ExportOptions) -> Result<Output, Failure> {
    let animated = match algorithm {
        Algorithm::Pebbles => Animated::Pebbles,
        Algorithm::Rows => Animated::Rows,
        Algorithm::Anchors => Animated::Anchors,
        Algorithm::Spiral => Animated::Spiral,
        Algorithm::Unfold => Animated::Unfolding,
        Algorithm::Assembly => Animated::Assembly,
    };
    let notices = gusset::export_animation(sketch, path, animated, options)?;
    Ok(Output {
        notices,
        ..Output::new(json!({ "output": path.to_string_lossy() }), vec![format!("Wrote {}", path.display())])
    })
}
