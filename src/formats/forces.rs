//! What a frame carries as a table: a row for each bar, load, reaction and displacement.

use super::Error;
use crate::engine::analysis::Analysis;
use crate::engine::mechanics::Statics;
use crate::model::sketch::Sketch;
use crate::numeric::{Vec3, Watch};

/// No cell begins with an object's name, which a spreadsheet might take for a formula.
pub fn write(sketch: &Sketch, watch: &Watch) -> Result<(Vec<u8>, Vec<String>), Error> {
    let analysis = Analysis::new(sketch.clone(), watch);
    let sketch = &analysis.sketch;
    let forces = Statics::new(&analysis, sketch, watch).forces();
    if sketch.loads.is_empty() || !forces.is_carried {
        let why = if forces.is_carried { "the sketch has no loads" } else { "the sketch cannot carry its loads" };
        return Err(Error::new(format!("there are no forces to write: {why}")));
    }
    let axes = &["x", "y", "z"][..sketch.dimension.coordinates()];
    let failed = |cause: csv::Error| Error::new(cause.to_string());
    let mut table = csv::Writer::from_writer(Vec::new());
    table.write_record(["item", "index", "value"].iter().chain(axes)).map_err(failed)?;
    let no_vector = vec![None::<f64>; axes.len()];
    for bar in &forces.bars {
        let Some([from, to]) = sketch.as_member(sketch.constraint(bar.bar)) else { continue };
        let item = format!("tension({}-{})", sketch.name(from), sketch.name(to));
        table.serialize((item, sketch.constraints.position(bar.bar), bar.tension, &no_vector)).map_err(failed)?;
    }
    let loads = sketch.loads.iter().map(|(&at, force)| ("load", at, force.array()));
    let reactions = forces.reactions.iter().map(|one| ("reaction", one.at, one.force));
    let displacements = forces.displacements.iter().map(|&(at, by)| ("displacement", at, by));
    for (noun, at, vector) in loads.chain(reactions).chain(displacements) {
        let item = format!("{noun}({})", sketch.name(at));
        table.serialize((item, "", Vec3::from(vector).length(), &vector[..axes.len()])).map_err(failed)?;
    }
    if let Some(effort) = forces.effort {
        table.serialize(("motor", "", effort, &no_vector)).map_err(failed)?;
    }
    let notices = [forces.remarks(sketch), forces.warnings(sketch)].concat();
    Ok((table.into_inner().map_err(|cause| Error::new(cause.to_string()))?, notices))
}
