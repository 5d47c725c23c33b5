//! A graph as a sketch: at its own coordinates, by its lengths, or laid out to be readable.

use super::model::{Edge, Graph};
use super::{layout, lengths};
use crate::engine::analysis::Solved;
use crate::engine::analysis::words::count;
use crate::model::formula::Parameters;
use crate::model::geometry::Dimension;
use crate::model::sketch::{Constraint, Measure, ObjectId, Shape, Sketch};
use crate::numeric::Vec3;
use crate::numeric::Watch;

/// `dimension` gives way to coordinates in space.
pub fn sketch(mut graph: Graph, dimension: Dimension, notices: &mut Vec<String>, watch: &Watch) -> Sketch {
    let dimension = if graph.is_in_space { Dimension::Three } else { dimension };
    let unstated = graph.edges.iter().filter(|edge| edge.length.is_none()).count();
    let has_lengths = unstated < graph.edges.len();
    if has_lengths && unstated > 0 {
        notices.push(format!("Measured {} with no length from the drawing.", count(unstated, "bar")));
    }
    let places = match graph.places.take() {
        Some(places) => places,
        None if has_lengths => by_lengths(&graph, dimension, notices),
        None => layout::positions(&graph, dimension.coordinates()),
    };
    let mut sketch = Sketch::new(dimension);
    sketch.parameters = Parameters::new(graph.unit, Vec::new()).unwrap_or_default();
    let vertices = graph.names.into_iter().zip(places);
    let points: Vec<ObjectId> = vertices.map(|(name, at)| sketch.add_named(name, Shape::Point { at })).collect();
    if has_lengths && unstated > 0 {
        meet_stated_lengths(&mut sketch, &points, &graph.edges, watch);
    }
    for edge in graph.edges {
        let ends = edge.ends.map(|end| points[end]);
        let length = edge.length.unwrap_or_else(|| sketch.distance(ends));
        sketch.constrain(Constraint::Distance(ends, Measure::driving(length)));
    }
    sketch
}

/// Moves the points, so that a bar which is measured from them agrees with the rest.
fn meet_stated_lengths(sketch: &mut Sketch, points: &[ObjectId], edges: &[Edge], watch: &Watch) {
    let mut stated = sketch.clone();
    for (ends, length) in edges.iter().filter_map(|edge| Some((edge.ends, edge.length?))) {
        stated.constrain(Constraint::Distance(ends.map(|end| points[end]), Measure::driving(length)));
    }
    Solved::new(&mut stated, watch);
    sketch.set_poses(&stated.poses());
}

fn by_lengths(graph: &Graph, dimension: Dimension, notices: &mut Vec<String>) -> Vec<Vec3> {
    let fit = lengths::fit(graph, dimension.coordinates());
    if !fit.is_met {
        notices.push(format!(
            "The search for a {}D drawing with these lengths found none. It is not exhaustive, so a conflict \
             may lie with the drawing, unless it is certain.",
            dimension.coordinates()
        ));
    }
    fit.places
}
