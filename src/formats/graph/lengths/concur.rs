//! Divide and concur (Gravel and Elser, 2008), for any graph.
//!
//! Each bar has its own copy of its two ends. One projection gives every bar its length, and the other makes the
//! copies of a point agree. Reflecting between the two leaves the folded drawings in which a descent would stay.

use super::{Bar, Fit};
use crate::numeric::{Stream, Vec3};

/// The search ends after this many moves of a bar in all, or else this many rounds for each bar.
const MOST_MOVES: usize = 30_000_000;
const ROUNDS_FOR_A_BAR: usize = 4_000;
/// A start that has not come near by then is given up. Each later one gets half as many again.
const FIRST_PATIENCE: usize = 2_000;
/// As a share of the mean length. From here the solver's own steps converge.
const NEAR: f64 = 1e-4;
/// Closer than the solver asks for, so that it has nothing left to do.
const EXACT: f64 = 1e-11;
const RELAXATION: f64 = 0.7;

struct Search<'a> {
    bars: &'a [Bar],
    degrees: Vec<usize>,
    /// Each bar's own copy of its ends.
    copies: Vec<[Vec3; 2]>,
    places: Vec<Vec3>,
    /// The places before the last round.
    before: Vec<Vec3>,
}

impl Search<'_> {
    fn start_from(&mut self, places: Vec<Vec3>) {
        self.copies = self.bars.iter().map(|bar| bar.ends.map(|end| places[end])).collect();
        self.places = places;
    }

    /// Gives the worst miss before it moved.
    fn round(&mut self) -> f64 {
        self.before.clone_from(&self.places);
        self.places.fill(Vec3::ZERO);
        let mut worst: f64 = 0.0;
        for (bar, copies) in self.bars.iter().zip(&mut self.copies) {
            let agreed = bar.ends.map(|end| self.before[end]);
            worst = worst.max(((agreed[0] - agreed[1]).length() - bar.length).abs());
            let reflected = [0, 1].map(|end| agreed[end] * 2.0 - copies[end]);
            let middle = (reflected[0] + reflected[1]) * 0.5;
            let half = (reflected[1] - reflected[0]).unit() * (bar.length / 2.0);
            for (end, fitted) in [middle - half, middle + half].into_iter().enumerate() {
                copies[end] += (fitted - agreed[end]) * RELAXATION;
                self.places[bar.ends[end]] += copies[end];
            }
        }
        for ((place, &degree), &before) in self.places.iter_mut().zip(&self.degrees).zip(&self.before) {
            *place = if degree > 0 { *place / degree as f64 } else { before };
        }
        worst
    }
}

pub fn search(bars: &[Bar], readable: &[Vec3], coordinates: usize) -> Fit {
    let mut degrees = vec![0; readable.len()];
    for end in bars.iter().flat_map(|bar| bar.ends) {
        degrees[end] += 1;
    }
    let mut rounds_left = (MOST_MOVES / bars.len()).min(ROUNDS_FOR_A_BAR * bars.len());
    let mut search = Search { bars, degrees, copies: Vec::new(), places: Vec::new(), before: Vec::new() };
    let mut best = (f64::INFINITY, readable.to_vec());
    let mut start = readable.to_vec();
    let mut patience = FIRST_PATIENCE;
    let mut rng = Stream::Layout.rng();
    while rounds_left > 0 && best.0 > NEAR {
        search.start_from(start);
        let mut rounds = 0;
        let mut deadline = patience;
        while rounds < deadline.min(rounds_left) && best.0 > EXACT {
            let miss = search.round();
            rounds += 1;
            if miss < best.0 / 2.0 && miss < 100.0 * NEAR {
                deadline = deadline.max(rounds + patience);
            }
            if miss < best.0 {
                best = (miss, search.before.clone());
            }
        }
        rounds_left -= rounds;
        patience += patience / 2;
        start = readable.iter().map(|&place| place + Vec3::random(coordinates, &mut rng)).collect();
    }
    let (miss, places) = best;
    Fit { places, is_met: miss <= NEAR }
}
