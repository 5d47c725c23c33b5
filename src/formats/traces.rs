//! A motion as a table: a row for each frame, with the driver's value, the traced points and the reference dimensions.
//! With a motor, their rates follow. Angles read as their labels do.

use super::Error;
use crate::engine::analysis::Analysis;
use crate::engine::analysis::drive::Dial;
use crate::engine::analysis::motion::Motion;
use crate::engine::mechanics::{Curve, Kinematics, Measured, Order, Speeds};
use crate::engine::solve::MotorSweep;
use crate::model::sketch::{ConstraintId, Sketch};
use crate::numeric::Watch;

/// A cell of these is empty where the motor does not determine it, or where it is infinite.
fn curves(sketch: &Sketch) -> Vec<Curve> {
    let measured =
        sketch.traces.iter().copied().map(Measured::Point).chain(sketch.references().map(Measured::Dimension));
    let rates = measured.flat_map(|measured| Order::ALL.map(|order| Curve::Rate(measured, order)));
    rates.chain((!sketch.loads.is_empty()).then_some(Curve::Effort)).collect()
}

/// No heading begins with an object's name, which a spreadsheet might take for a formula.
pub fn write(sketch: &Sketch, watch: &Watch) -> Result<(Vec<u8>, Vec<String>), Error> {
    let analysis = Analysis::new(sketch.clone(), watch);
    let sketch = &analysis.sketch;
    let motion = Motion::of_traces(&analysis, watch);
    if motion.frames().len() < 2 {
        return Err(Error::new("there is no motion to write; trace a point that moves, or drive a dimension"));
    }
    let axes = &["x", "y", "z"][..sketch.dimension.coordinates()];
    let references: Vec<ConstraintId> = sketch.references().collect();
    let mut headings = vec![sketch.driver.as_ref().map_or("frame".into(), |driver| sketch.describe_driver(driver))];
    headings.extend(
        sketch.traces.iter().flat_map(|&id| axes.iter().map(move |axis| format!("{axis}({})", sketch.name(id)))),
    );
    headings.extend(references.iter().map(|&id| sketch.phrase(sketch.constraint(id))));

    let dial = motion.sweep.as_ref().map(|MotorSweep { values, .. }| {
        let is_closed = motion.path.as_ref().is_ok_and(|path| path.is_closed);
        (Dial::new(sketch, [values[0], values[values.len() - 1]], is_closed), values)
    });
    let curves = if dial.is_some() { curves(sketch) } else { Vec::new() };
    headings.extend(curves.iter().map(|curve| curve.heading(sketch)));

    let failed = |cause: csv::Error| Error::new(cause.to_string());
    let mut table = csv::Writer::from_writer(Vec::new());
    table.write_record(headings).map_err(failed)?;
    let sense = dial.as_ref().map_or(1.0, |(dial, _)| dial.relabelling.sense);
    let read = |speeds: Speeds, posed: &Sketch| {
        let speeds = speeds.labelled(posed, sense);
        Vec::from_iter(curves.iter().map(|&curve| speeds.read(curve)))
    };
    let mut rates = Kinematics::along(&analysis, &motion, read, watch).into_iter();
    let readings = motion.readings(sketch, &references, Sketch::label_value);
    let mut rows = Vec::new();
    for (index, (frame, readings)) in motion.frames().iter().zip(readings).enumerate() {
        let mut row = vec![dial.as_ref().map_or(index as f64, |(dial, values)| dial.shown(values[index]))];
        for &id in &sketch.traces {
            row.extend(&frame[sketch.objects.position(id)].anchor.array()[..axes.len()]);
        }
        row.extend(readings);
        rows.push((row, rates.next().unwrap_or_default()));
    }
    // A label may count from another side than the stored value does, or the other way.
    rows.sort_by(|a, b| a.0[0].total_cmp(&b.0[0]));
    rows.dedup_by_key(|row| row.0[0]);
    rows.into_iter().try_for_each(|row| table.serialize(row)).map_err(failed)?;
    let notices =
        motion.path.iter().filter(|path| path.is_cut_short).map(|_| "The table has only part of the motion.".into());
    Ok((table.into_inner().map_err(|cause| Error::new(cause.to_string()))?, notices.collect()))
}
