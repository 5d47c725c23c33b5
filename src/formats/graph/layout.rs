//! A readable drawing of a graph: distances on the page follow distances in the graph, by stochastic descent.

use super::Graph;
use crate::algebra::{Stream, Vec3};

/// Each vertex is placed against about this many others in all: every one in a small graph, a sample in a large one.
const TERMS: usize = 300_000;
const ROUNDS: i32 = 40;

fn hops_from(start: usize, neighbours: &[Vec<usize>]) -> Vec<u32> {
    let mut hops = vec![u32::MAX; neighbours.len()];
    let mut queue = std::collections::VecDeque::from([start]);
    hops[start] = 0;
    while let Some(vertex) = queue.pop_front() {
        for &other in &neighbours[vertex] {
            if hops[other] == u32::MAX {
                hops[other] = hops[vertex] + 1;
                queue.push_back(other);
            }
        }
    }
    hops
}

pub fn positions(graph: &Graph, coordinates: usize) -> Vec<Vec3> {
    let count = graph.names.len();
    let mut rng = Stream::Layout.rng();
    let mut neighbours = vec![Vec::new(); count];
    for &[a, b] in &graph.edges {
        neighbours[a].push(b);
        neighbours[b].push(a);
    }
    let pivots = (TERMS / count.max(1)).clamp(1, count.max(1)).min(count);
    let mut terms: Vec<([usize; 2], f64)> = graph.edges.iter().take(TERMS).map(|&edge| (edge, 1.0)).collect();
    let apart = (count as f64).sqrt() + 1.0;
    for pivot in (0..pivots).map(|index| index * count / pivots) {
        let hops = hops_from(pivot, &neighbours).into_iter().enumerate().filter(|&(_, hops)| hops > 1);
        terms
            .extend(hops.map(|(other, hops)| ([pivot, other], if hops == u32::MAX { apart } else { f64::from(hops) })));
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
    at.into_iter()
        .map(|point| ((point + Vec3::random(coordinates, &mut rng) * 0.07) * 1e5).map(f64::round) / 1e4)
        .collect()
}
