//! A readable drawing of a graph: distances on the page follow distances in the graph, by stochastic descent.

use super::model::Graph;
use crate::numeric::{Stream, Vec3};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// About this many pairs of vertices are placed against each other: all in a small graph, a sample in a large one.
const TERMS: usize = 300_000;
const ROUNDS: i32 = 40;
/// What a bar counts for in the layout is never less, as a share of the mean length.
const SHORTEST: f64 = 0.01;

fn distances_from(start: usize, neighbours: &[Vec<(usize, f64)>]) -> Vec<f64> {
    let mut distances = vec![f64::INFINITY; neighbours.len()];
    // The bits of numbers above zero sort as the numbers do.
    let mut queue = BinaryHeap::from([Reverse((0, start))]);
    distances[start] = 0.0;
    while let Some(Reverse((bits, vertex))) = queue.pop() {
        let reached = f64::from_bits(bits);
        if reached > distances[vertex] {
            continue;
        }
        for &(other, length) in &neighbours[vertex] {
            if reached + length < distances[other] {
                distances[other] = reached + length;
                queue.push(Reverse((distances[other].to_bits(), other)));
            }
        }
    }
    distances
}

/// With bars of about 10, and short coordinates.
pub fn positions(graph: &Graph, coordinates: usize) -> Vec<Vec3> {
    by_distances(graph, coordinates, 1.0).into_iter().map(|point| (point * 1e5).map(f64::round) / 1e4).collect()
}

/// In units of `scale`, which is also the length of a bar that has none.
pub fn by_distances(graph: &Graph, coordinates: usize, scale: f64) -> Vec<Vec3> {
    let count = graph.names.len();
    let mut rng = Stream::Layout.rng();
    let bars =
        graph.edges.iter().map(|edge| (edge.ends, edge.length.map_or(1.0, |length| (length / scale).max(SHORTEST))));
    let mut neighbours = vec![Vec::new(); count];
    for ([a, b], length) in bars.clone() {
        neighbours[a].push((b, length));
        neighbours[b].push((a, length));
    }
    let pivots = (TERMS / count.max(1)).max(1).min(count);
    let mut terms: Vec<([usize; 2], f64)> = bars.take(TERMS).collect();
    let apart = (count as f64).sqrt() + 1.0;
    for pivot in (0..pivots).map(|index| index * count / pivots) {
        let mut distances = distances_from(pivot, &neighbours);
        for &(neighbour, _) in &neighbours[pivot] {
            distances[neighbour] = 0.0;
        }
        let others = distances.into_iter().enumerate().filter(|&(_, distance)| distance > 0.0);
        terms.extend(
            others.map(|(other, distance)| ([pivot, other], if distance.is_finite() { distance } else { apart })),
        );
    }
    let longest = terms.iter().map(|term| term.1).fold(2.0, f64::max);
    let mut at: Vec<Vec3> = (0..count).map(|_| Vec3::random(coordinates, &mut rng) * longest).collect();
    let rounds = if terms.len() > 3 * TERMS { 4 } else { ROUNDS };
    for round in 0..rounds {
        let rate = longest.powi(2) * (0.02 / longest.powi(2)).powf(f64::from(round) / f64::from(rounds - 1));
        rng.shuffle(&mut terms);
        for &([a, b], wanted) in &terms {
            let span = at[a] - at[b];
            let pull = span.unit() * ((span.length() - wanted) / 2.0 * (rate / wanted.powi(2)).min(1.0));
            at[a] += -pull;
            at[b] += pull;
        }
    }
    // A symmetric layout is often a special position, such as six points on a circle, so it is roughened.
    at.into_iter().map(|point| point + Vec3::random(coordinates, &mut rng) * 0.07).collect()
}
