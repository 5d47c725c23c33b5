//! Graphs as bar frameworks: graph6, sparse6 and edge lists.

mod edge_list;
mod layout;
mod six;

use super::{Error, Format, OpenOptions, Opened};
use crate::analysis::words::count;
use crate::geometry::ObjectKind;
use crate::sketch::{ObjectId, Shape, Sketch};

#[derive(Default)]
struct Graph {
    names: Vec<String>,
    edges: Vec<[usize; 2]>,
}

pub fn read(format: Format, text: &str, options: &OpenOptions) -> Result<Opened, Error> {
    let mut notices = Vec::new();
    let mut graph = match format {
        Format::EdgeList if options.graph > 0 => return Err(Error::new("an edge list holds only one graph")),
        Format::EdgeList => edge_list::read(text, &mut notices)?,
        _ => six::read(text, options.graph, &mut notices)?,
    };
    let loops = graph.edges.extract_if(.., |[a, b]| a == b).count();
    notices.extend((loops > 0).then(|| format!("Left out {}: a bar needs two points.", count(loops, "loop"))));
    let mut sketch = Sketch::new(options.dimension);
    let positions = layout::positions(&graph, options.dimension.coordinates());
    let vertices = graph.names.into_iter().zip(positions);
    let points: Vec<ObjectId> = vertices.map(|(name, at)| sketch.add_named(name, Shape::Point { at })).collect();
    for [a, b] in graph.edges {
        sketch.add_bar(points[a], points[b]);
    }
    Ok(Opened::new(sketch, notices))
}

pub fn write(format: Format, sketch: &Sketch) -> Result<(Vec<u8>, Vec<String>), Error> {
    let points: Vec<ObjectId> = sketch.object_ids().filter(|&id| sketch.kind(id) == ObjectKind::Point).collect();
    let edges = sketch.bars().map(|(_, ends)| ends.map(|id| points.partition_point(|&point| point < id))).collect();
    let graph = Graph { names: sketch.names_of(&points), edges };
    let objects = sketch.objects.len() - points.len();
    let constraints = sketch.constraints.len() - graph.edges.len();
    let mut notices = Vec::new();
    if objects + constraints > 0 {
        let objects = count(objects, "object");
        let constraints = count(constraints, "constraint");
        notices.push(format!("Left out {objects} and {constraints}: a graph holds only points and bars."));
    }
    let text = if format == Format::Graph6 { six::write(&graph, &mut notices)? } else { edge_list::write(&graph) };
    Ok((text.into_bytes(), notices))
}
