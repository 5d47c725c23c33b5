use super::super::{Interval, Search, subdivide};
use super::*;
use crate::numeric::seeded;
use crate::testing::WATCH;

/// Ellipsoids through one point, so that every root is near the origin.
fn ellipsoids(count: usize, size: usize, seed: u64) -> Vec<Quadric> {
    let mut rng = seeded(seed);
    let common = DVector::from_fn(size + 1, |index, _| if index == 0 { 1.0 } else { 0.3 * f64::random(&mut rng) });
    let ellipsoid = |_| {
        let skew = Quadric::from_fn(size + 1, size + 1, |_, _| 0.15 * f64::random(&mut rng));
        let mut quadric = Quadric::identity(size + 1, size + 1) + &skew + skew.transpose();
        quadric[(0, 0)] -= (&quadric * &common).dot(&common);
        quadric
    };
    (0..count).map(ellipsoid).collect()
}

#[test]
fn continuation_and_subdivision_find_the_same_roots() {
    for seed in 0..12 {
        let size = 2 + seed as usize % 3;
        let quadrics = ellipsoids(size + usize::from(seed > 8), size, seed);
        let mut search = Search::new(1_000_000, &WATCH);
        let plain = subdivide::roots(&quadrics, &vec![Interval { low: -20.1, high: 20.4 }; size], &mut search);
        let found = roots(&quadrics, &mut 1_000_000, &WATCH);
        assert!(search.complete && found.are_all && !plain.is_empty(), "seed {seed}");
        assert_eq!(found.roots.len(), plain.len(), "seed {seed}");
        assert!(plain.iter().all(|root| found.roots.iter().any(|other| (root - other).norm() < 1e-7)), "seed {seed}");
    }
}

#[test]
fn a_double_root_and_a_spent_budget_are_not_called_complete() {
    let circle = |x: f64| Quadric::from_row_slice(3, 3, &[x * x - 1.0, -x, 0.0, -x, 1.0, 0.0, 0.0, 0.0, 1.0]);
    assert!(roots(&[circle(0.0), circle(1.5)], &mut 10_000, &WATCH).are_all);
    assert!(!roots(&[circle(0.0), circle(2.0)], &mut 10_000, &WATCH).are_all);
    assert!(!roots(&ellipsoids(4, 4, 0), &mut 50, &WATCH).are_all);
}
