//! Graphs as bar frameworks: graph6, sparse6, lists, tables and meshes.

mod drawing;
mod layout;
mod lengths;
mod list;
mod mesh;
mod model;
mod six;

pub use list::{ReadAs, guarded};

use super::{Error, Format, MOST_CONSTRAINTS, MOST_OBJECTS, OpenOptions, Opened};
use crate::engine::analysis::words::count;
use crate::model::geometry::Dimension;
use crate::model::sketch::Sketch;
use crate::numeric::Watch;
use model::{Edge, Graph, Names};

/// The first notice says what was read.
fn parse(format: Format, text: &str, options: &OpenOptions) -> Result<(Graph, Vec<String>), Error> {
    let mut notices = Vec::new();
    let mut graph = match format {
        Format::Obj => mesh::read_obj(text, &mut notices)?,
        Format::Off => mesh::read_off(text, &mut notices)?,
        Format::Graph6 | Format::Sparse6 => six::read(text, options.graph, &mut notices)?,
        _ => list::read(text, options, &mut notices)?,
    };
    if graph.names.len() > MOST_OBJECTS || graph.edges.len() > MOST_CONSTRAINTS {
        return Err(Error::new(format!("the limits are {MOST_OBJECTS} vertices and {MOST_CONSTRAINTS} edges")));
    }
    let loops = graph.edges.extract_if(.., |edge| edge.ends[0] == edge.ends[1]).count();
    notices.extend((loops > 0).then(|| format!("Left out {}: a bar needs two points.", count(loops, "loop"))));
    notices.extend(graph.oddities());
    if matches!(format, Format::Obj | Format::Off)
        && !graph.is_in_space
        && options.dimension == Dimension::Two
        && !options.is_dimension_stated
    {
        notices.push("Every z is 0, so the sketch is 2D. --dimension 3 puts it in space.".into());
    }
    let [points, bars] = [count(graph.names.len(), "point"), count(graph.edges.len(), "bar")];
    notices.insert(0, format!("Read {points}, {bars}, {}.", graph.origin));
    Ok((graph, notices))
}

pub fn read(format: Format, text: &str, options: &OpenOptions, watch: &Watch) -> Result<Opened, Error> {
    let (graph, mut notices) = parse(format, text, options)?;
    let sketch = drawing::sketch(graph, options.dimension, &mut notices, watch);
    Ok(Opened::new(sketch, notices))
}

/// What a graph's file would be read as, without the work of drawing it.
#[cfg(feature = "gui")]
#[derive(Clone)]
pub struct Preview {
    pub notices: Vec<String>,
    /// Its coordinates leave no choice of the dimension.
    pub is_in_space: bool,
    /// It is graph6 or sparse6, whatever its extension.
    pub is_encoded: bool,
}

#[cfg(feature = "gui")]
pub fn preview(format: Format, bytes: &[u8], options: &OpenOptions) -> Result<Preview, Error> {
    let decoded = super::text::decode(bytes);
    let (graph, mut notices) = parse(format, &decoded.text, options)?;
    notices.extend(decoded.notice);
    Ok(Preview { notices, is_in_space: graph.is_in_space, is_encoded: six::is_encoded(&decoded.text) })
}

pub fn write(format: Format, sketch: &Sketch) -> Result<(Vec<u8>, Vec<String>), Error> {
    let graph = Graph::of(sketch);
    let objects = sketch.objects.len() + sketch.curves.len() - graph.names.len();
    let constraints = sketch.constraints.len() - graph.edges.len();
    let mut notices = Vec::new();
    if objects + constraints > 0 {
        let objects = count(objects, "object");
        let constraints = count(constraints, "constraint");
        notices.push(format!("Left out {objects} and {constraints}: a graph holds only points and bars."));
    }
    notices.extend((!sketch.loads.is_empty()).then(|| format!("Left out {}.", count(sketch.loads.len(), "load"))));
    let text = match format {
        Format::Graph6 => six::write(&graph, &mut notices)?,
        Format::Csv => list::write_table(&graph, b',', &mut notices)?,
        Format::Tsv => list::write_table(&graph, b'\t', &mut notices)?,
        _ => list::write(&graph),
    };
    Ok((text.into_bytes(), notices))
}
