//! Cuts lines and polygons to a convex window. Zoomed far in, a dashed line would otherwise have endless dashes.

use super::Spot;

/// The sides of a convex polygon, as functions that are positive inside it.
fn sides(window: &[Spot]) -> impl Iterator<Item = impl Fn(Spot) -> f64> {
    window.iter().zip(window.iter().cycle().skip(1)).map(|(&from, &to)| move |spot: Spot| (to - from).turn(spot - from))
}

pub fn segment(mut ends: [Spot; 2], window: &[Spot]) -> Option<[Spot; 2]> {
    for side in sides(window) {
        let [a, b] = ends.map(&side);
        match (a >= 0.0, b >= 0.0) {
            (true, true) => {}
            (false, false) => return None,
            (keeps_first, _) => ends[usize::from(keeps_first)] = ends[0] + (ends[1] - ends[0]) * (a / (a - b)),
        }
    }
    ends.iter().all(|end| end.is_finite()).then_some(ends)
}

pub fn polygon(mut corners: Vec<Spot>, window: &[Spot]) -> Vec<Spot> {
    for side in sides(window) {
        let edges = corners.iter().zip(corners.iter().cycle().skip(1));
        let kept = edges.flat_map(|(&from, &to)| {
            let a = side(from);
            let b = side(to);
            [(a >= 0.0).then_some(from), ((a >= 0.0) != (b >= 0.0)).then(|| from + (to - from) * (a / (a - b)))]
        });
        corners = kept.flatten().filter(|corner| corner.is_finite()).collect();
    }
    corners
}
