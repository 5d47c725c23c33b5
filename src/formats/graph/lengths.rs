//! A drawing whose bars have given lengths, by divide and concur (Gravel and Elser, 2008).
//!
//! Each bar has its own copy of its two ends. One projection gives every bar its length, and the other makes the
//! copies of a point agree. Reflecting between the two leaves the folded drawings in which a descent would stay.

use super::layout;
use super::model::Graph;
use crate::algebra::{Stream, Vec3};

/// The search ends after this many moves of a bar in all, or else this many rounds.
const MOST_MOVES: usize = 30_000_000;
const MOST_ROUNDS: usize = 200_000;
/// A start that has not come near by then is given up. Each later one gets half as many again.
const FIRST_PATIENCE: usize = 2_000;
/// As a share of the mean length. From here the solver's own steps converge.
const NEAR: f64 = 1e-4;
/// Closer than the solver asks for, so that a bar which is measured from the drawing agrees with the rest.
const EXACT: f64 = 1e-11;
const RELAXATION: f64 = 0.7;

pub struct Fit {
    pub places: Vec<Vec3>,
    /// Whether the lengths are met, or all but.
    pub is_met: bool,
}

struct Bar {
    ends: [usize; 2],
    length: f64,
}

struct Search {
    bars: Vec<Bar>,
    degrees: Vec<usize>,
    /// Each bar's own copy of its ends.
    copies: Vec<[Vec3; 2]>,
    places: Vec<Vec3>,
}

impl Search {
    fn start_from(&mut self, places: Vec<Vec3>) {
        self.copies = self.bars.iter().map(|bar| bar.ends.map(|end| places[end])).collect();
        self.places = places;
    }

    /// Gives the worst miss before it moved.
    fn round(&mut self) -> f64 {
        let mut sums = vec![Vec3::ZERO; self.places.len()];
        let mut worst: f64 = 0.0;
        for (bar, copies) in self.bars.iter().zip(&mut self.copies) {
            let agreed = bar.ends.map(|end| self.places[end]);
            worst = worst.max(((agreed[0] - agreed[1]).length() - bar.length).abs());
            let reflected = [0, 1].map(|end| agreed[end] * 2.0 - copies[end]);
            let middle = (reflected[0] + reflected[1]) * 0.5;
            let half = (reflected[1] - reflected[0]).unit() * (bar.length / 2.0);
            for (end, fitted) in [middle - half, middle + half].into_iter().enumerate() {
                copies[end] += (fitted - agreed[end]) * RELAXATION;
                sums[bar.ends[end]] += copies[end];
            }
        }
        for (point, sum) in sums.into_iter().enumerate().filter(|&(point, _)| self.degrees[point] > 0) {
            self.places[point] = sum / self.degrees[point] as f64;
        }
        worst
    }
}

pub fn fit(graph: &Graph, coordinates: usize) -> Fit {
    let stated = || graph.edges.iter().filter_map(|edge| Some((edge.ends, edge.length?)));
    let mean = stated().map(|(_, length)| length).sum::<f64>() / stated().count() as f64;
    let scale = if mean > 0.0 { mean } else { 1.0 };
    let bars: Vec<Bar> = stated().map(|(ends, length)| Bar { ends, length: length / scale }).collect();
    let mut degrees = vec![0; graph.names.len()];
    for end in bars.iter().flat_map(|bar| bar.ends) {
        degrees[end] += 1;
    }
    let mut rounds_left = (MOST_MOVES / bars.len()).min(MOST_ROUNDS);
    let mut search = Search { bars, degrees, copies: Vec::new(), places: Vec::new() };
    let readable = layout::by_distances(graph, coordinates, scale);
    let mut best = (f64::INFINITY, readable.clone());
    let mut start = readable.clone();
    let mut patience = FIRST_PATIENCE;
    let mut rng = Stream::Layout.rng();
    while rounds_left > 0 && best.0 > NEAR {
        search.start_from(start);
        let mut rounds = 0;
        let mut deadline = patience;
        while rounds < deadline.min(rounds_left) && best.0 > EXACT {
            let before = search.places.clone();
            let miss = search.round();
            rounds += 1;
            if miss < best.0 / 2.0 && miss < 100.0 * NEAR {
                deadline = deadline.max(rounds + patience);
            }
            if miss < best.0 {
                best = (miss, before);
            }
        }
        rounds_left -= rounds;
        patience += patience / 2;
        start = readable.iter().map(|&place| place + Vec3::random(coordinates, &mut rng)).collect();
    }
    let (miss, places) = best;
    Fit { places: places.into_iter().map(|place| place * scale).collect(), is_met: miss <= NEAR }
}
