//! A drawing whose bars have given lengths. The problem is NP-hard, so both searches have a budget.

mod branching;
mod concur;

use super::layout;
use super::model::Graph;
use crate::numeric::Vec3;

pub struct Fit {
    pub places: Vec<Vec3>,
    /// Whether the lengths are met, or all but.
    pub is_met: bool,
}

/// Its length is a share of the mean.
struct Bar {
    ends: [usize; 2],
    length: f64,
}

pub fn fit(graph: &Graph, coordinates: usize) -> Fit {
    let stated = || graph.edges.iter().filter_map(|edge| Some((edge.ends, edge.length?)));
    let mean = stated().map(|(_, length)| length).sum::<f64>() / stated().count() as f64;
    let scale = if mean > 0.0 { mean } else { 1.0 };
    let bars: Vec<Bar> = stated().map(|(ends, length)| Bar { ends, length: length / scale }).collect();
    let readable = layout::by_distances(graph, coordinates, scale);
    let fit = match branching::search(&bars, &readable, coordinates) {
        Some(places) => Fit { places, is_met: true },
        None => concur::search(&bars, &readable, coordinates),
    };
    Fit { places: fit.places.into_iter().map(|place| place * scale).collect(), ..fit }
}
