//! Edits of a linkage that hangs on a point which only a double root holds.

use crate::{Draft, apart, place, seeds};
use gusset::Sketch;

/// How M is kept half way between A and B.
#[derive(Clone, Copy, Debug)]
enum Hold {
    Midpoint,
    TautBars,
    TouchingCircle,
}

/// A triangle ABC, with X on bars to M and C. The last three constraints are bars that can be changed.
fn linkage(rng: &mut fastrand::Rng, hold: Hold, pins: &[&str]) -> Sketch {
    let mut draft = Draft::default();
    draft.point("M", [0.0, 0.0]).point("A", [-1.0, 0.0]).point("B", [1.0, 0.0]).bar("A", "B");
    draft.point("X", [2.0 * rng.f64() - 1.0, 1.0 + rng.f64()]).point("C", [2.0 + rng.f64(), 0.5 + rng.f64()]);
    match hold {
        Hold::Midpoint => draft.state("Midpoint('M', ('A', 'B'))"),
        Hold::TautBars => draft.bar("A", "M").bar("M", "B"),
        Hold::TouchingCircle => {
            draft.segment("A", "B").circle("k", [0.0, -2.0], 2.0).bar("A", "k").bar("B", "k");
            draft.state("On('M', 'AB')").state("On('M', 'k')")
        }
    };
    for pin in pins {
        draft.state(&format!("Fixed('{pin}')"));
    }
    draft.bar("B", "C").bar("A", "C").bar("M", "X").bar("X", "C").sketch()
}

/// After each of some edits, how far X is from A, or the limit if the edit is refused.
fn edited(seed: u64, hold: Hold, pins: &[&str]) -> Vec<Result<f64, f64>> {
    let mut rng = fastrand::Rng::with_seed(seed);
    let mut sketch = linkage(&mut rng, hold, pins);
    let edit = |_| {
        let bar = sketch.constraints().nth_back(rng.usize(..3)).unwrap();
        let (bar, old) = (bar.id(), bar.value().unwrap());
        sketch.set_value(bar, old * 1.5_f64.powf(2.0 * rng.f64() - 1.0)).unwrap();
        let Some(conflict) = sketch.solve().conflicts.pop() else {
            return Ok(apart(place(&sketch, "A"), place(&sketch, "X")));
        };
        sketch.set_value(bar, old).unwrap();
        Err(conflict.misses[0].fits.unwrap())
    };
    (0..4).map(edit).collect()
}

/// For each seed and each double root, whether the edits end as they do with a midpoint.
fn agreements(pins: &'static [&'static str]) -> impl Iterator<Item = (u64, bool)> {
    seeds(&[(2, 3)]).flat_map(move |(seed, _)| {
        let expected = edited(seed, Hold::Midpoint, pins);
        // Within the solver's tolerance, a double root gives by a thousandth of these bars.
        let agree = |(expected, found): (&Result<f64, f64>, Result<f64, f64>)| match (*expected, found) {
            (Ok(expected), Ok(found)) | (Err(expected), Err(found)) => (expected - found).abs() < 3e-3,
            _ => false,
        };
        [Hold::TautBars, Hold::TouchingCircle]
            .map(|hold| (seed, expected.iter().zip(edited(seed, hold, pins)).all(agree)))
    })
}

#[test]
fn a_double_root_holds_a_rigid_linkage_as_a_midpoint_does() {
    for (seed, agrees) in agreements(&["A", "B"]).chain(agreements(&[])) {
        assert!(agrees, "seed {seed}");
    }
}

/// Within a loose block, the test for a double root is random and can miss one.
#[test]
fn a_double_root_nearly_always_does_so_in_a_linkage_that_can_swing() {
    let all = Vec::from_iter(agreements(&["A"]).chain(agreements(&["C"])));
    let differing = Vec::from_iter(all.iter().filter(|(_, agrees)| !agrees));
    assert!(100 * differing.len() < all.len(), "of {}: {differing:?}", all.len());
}
