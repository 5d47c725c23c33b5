//! Large pointed frameworks.

use crate::families::Draft;

#[derive(Clone, Copy, Debug)]
pub enum Removed {
    HullBar,
    InnerBar,
    OneInTwenty,
}

/// Points from left to right, each joined along its two tangents to the hull so far, make a pseudo-triangulation.
pub fn mechanism(points: usize, removed: Removed) -> String {
    let mut draft = Draft::new(2);
    let places: Vec<[f64; 2]> = (0..points).map(|x| [x as f64, draft.rng.f64() * points as f64]).collect();
    let mut chains = [vec![0], vec![0]];
    let mut bars = Vec::new();
    for at in &places {
        draft.point(at);
    }
    for (new, [x, y]) in places.iter().enumerate().skip(1) {
        for (chain, side) in chains.iter_mut().zip([1.0, -1.0]) {
            let turn = |[a, b]: [[f64; 2]; 2]| side * ((b[0] - a[0]) * (y - a[1]) - (b[1] - a[1]) * (x - a[0]));
            while chain.last_chunk().is_some_and(|ends| turn(ends.map(|end| places[end])) < 0.0) {
                chain.pop();
            }
            bars.push([chain[chain.len() - 1], new]);
            chain.push(new);
        }
    }
    bars.dedup();
    match removed {
        Removed::HullBar => bars.retain(|bar| bar[..] != chains[0][1..3]),
        Removed::InnerBar => _ = bars.remove(points),
        Removed::OneInTwenty => bars.retain(|_| draft.rng.u8(..20) > 0),
    }
    for [a, b] in bars {
        draft.bar(a, b);
    }
    draft.text()
}
