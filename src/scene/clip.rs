//! Cuts lines and polygons to a convex window. Zoomed far in, a dashed line would otherwise have endless dashes.

use super::Spot;

/// The sides of a convex polygon, as functions that are positive inside it.
pub fn sides(window: &[Spot]) -> impl Iterator<Item = impl Fn(Spot) -> f64> {
    window.iter().zip(window.iter().cycle().skip(1)).map(|(&from, &to)| move |spot: Spot| (to - from).turn(spot - from))
}

/// The part on which a linear function is not negative.
pub fn segment_by(mut ends: [Spot; 2], side: impl Fn(Spot) -> f64) -> Option<[Spot; 2]> {
    let [a, b] = ends.map(side);
    match (a >= 0.0, b >= 0.0) {
        (true, true) => {}
        (false, false) => return None,
        (keeps_first, _) => ends[usize::from(keeps_first)] = ends[0] + (ends[1] - ends[0]) * (a / (a - b)),
    }
    Some(ends)
}

pub fn segment(ends: [Spot; 2], window: &[Spot]) -> Option<[Spot; 2]> {
    sides(window).try_fold(ends, segment_by).filter(|ends| ends.iter().all(|end| end.is_finite()))
}

/// The part on which a linear function is not negative.
pub fn polygon_by(corners: Vec<Spot>, side: impl Fn(Spot) -> f64) -> Vec<Spot> {
    let edges = corners.iter().zip(corners.iter().cycle().skip(1));
    let kept = edges.flat_map(|(&from, &to)| {
        let a = side(from);
        let b = side(to);
        [(a >= 0.0).then_some(from), ((a >= 0.0) != (b >= 0.0)).then(|| from + (to - from) * (a / (a - b)))]
    });
    kept.flatten().filter(|corner| corner.is_finite()).collect()
}

pub fn polygon(corners: Vec<Spot>, window: &[Spot]) -> Vec<Spot> {
    sides(window).fold(corners, polygon_by)
}
