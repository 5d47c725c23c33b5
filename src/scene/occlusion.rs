//! What lies behind what in space. Planes and the faces of rigid bodies are convex polygons on the screen, with depths.

use super::plane::has_area;
use super::{Spot, clip};
use crate::numeric::Vec3;
use smallvec::{SmallVec, smallvec};

/// In pixels. What is nearer than this to a face's plane lies in it.
const IN_PLANE: f64 = 0.5;
/// A face that the screen shows at less than this share of its area is seen edge on, and hides nothing.
const EDGE_ON: f64 = 1e-3;
/// In pixels, of a side.
const SHORTEST: f64 = 1e-6;

pub struct Occluder {
    /// What is shown of it, in the order that [`clip`] wants.
    corners: Vec<Spot>,
    bounds: (Spot, Spot),
    /// Of length one, towards the viewer.
    pub normal: Spot,
}

/// Where two lie in one plane, the later is in front.
#[derive(Default)]
pub struct Occluders(pub Vec<Occluder>);

impl Occluder {
    /// `None` unless the corners are those of a flat, convex polygon that covers some of the window.
    pub fn new(corners: &[Spot], window: &[Spot]) -> Option<Self> {
        let normal = (corners[1] - corners[0]).cross(corners[2] - corners[1]).unit();
        let corner = |index: usize| corners[index % corners.len()];
        let is_sound = |index: usize| {
            (corner(index + 1) - corner(index)).cross(corner(index + 2) - corner(index + 1)).dot(normal) > 0.0
                && (corner(index) - corners[0]).dot(normal).abs() < IN_PLANE
        };
        (normal.z.abs() > EDGE_ON && (0..corners.len()).all(is_sound)).then_some(())?;
        let mut corners = clip::polygon(corners.to_vec(), window);
        // A side with next to no length would have no direction.
        corners.dedup_by(|a, b| (*a - *b).flat().largest() < SHORTEST);
        if corners.len() > 1 && (corners[0] - corners[corners.len() - 1]).flat().largest() < SHORTEST {
            corners.pop();
        }
        if normal.z < 0.0 {
            corners.reverse();
        }
        let bounds = Vec3::bounds(corners.iter().copied()).filter(|_| corners.len() > 2)?;
        Some(Self { corners, bounds, normal: normal * normal.z.signum() })
    }

    /// Positive in front of its plane.
    fn height(&self, spot: Spot) -> f64 {
        (spot - self.corners[0]).dot(self.normal)
    }

    /// Whether some of this box may be behind it.
    fn may_hide(&self, (low, high): (Spot, Spot)) -> bool {
        let (from, to) = self.bounds;
        low.x <= to.x && from.x <= high.x && low.y <= to.y && from.y <= high.y && low.z <= to.z + IN_PLANE
    }

    fn covers(&self, spot: Spot) -> bool {
        clip::sides(&self.corners).all(|side| side(spot) >= 0.0)
    }

    fn hidden_part(&self, ends: [Spot; 2]) -> Option<[Spot; 2]> {
        clip::segment(clip::segment_by(ends, |spot| -self.height(spot) - IN_PLANE)?, &self.corners)
    }

    /// What it leaves of a convex polygon, in convex pieces. Unless it goes `by_depth`, it is in front all over.
    /// A general difference of polygons takes seconds where many edges nearly coincide, as those of stacked planes do.
    fn uncovered(&self, polygon: Vec<Spot>, by_depth: bool) -> SmallVec<[Vec<Spot>; 2]> {
        let is_apart = clip::sides(&self.corners).any(|side| polygon.iter().all(|&corner| side(corner) <= 0.0));
        if is_apart || by_depth && polygon.iter().all(|&corner| self.height(corner) >= 0.0) {
            return smallvec![polygon];
        }
        let (mut left, mut covered) = (SmallVec::new(), polygon.clone());
        let mut cut = |side: &dyn Fn(Spot) -> f64| {
            if covered.iter().any(|&corner| side(corner) < 0.0) {
                left.extend(
                    Some(clip::polygon_by(covered.clone(), |spot| -side(spot))).filter(|piece| has_area(piece)),
                );
                covered = clip::polygon_by(std::mem::take(&mut covered), side);
            }
        };
        clip::sides(&self.corners).for_each(|side| cut(&side));
        if by_depth {
            cut(&|spot| -self.height(spot));
        }
        if has_area(&covered) { left } else { smallvec![polygon] }
    }

    /// Where a line passes through it from one side to the other.
    pub fn crossing(&self, [from, to]: [Spot; 2]) -> Option<Spot> {
        let [first, second] = [from, to].map(|end| self.height(end));
        let crosses = first.min(second) < -IN_PLANE && first.max(second) > IN_PLANE;
        crosses.then(|| from + (to - from) * (first / (first - second))).filter(|&spot| self.covers(spot))
    }
}

impl Occluders {
    pub fn hide(&self, spot: Spot) -> bool {
        self.0.iter().any(|one| one.may_hide((spot, spot)) && one.height(spot) < -IN_PLANE && one.covers(spot))
    }

    /// A line in pieces from end to end, each with whether it is hidden.
    pub fn split(&self, ends @ [from, to]: [Spot; 2]) -> SmallVec<[([Spot; 2], bool); 3]> {
        let bounds = Vec3::bounds(ends).unwrap_or_default();
        let along = |spot: Spot| (spot - from).dot(to - from);
        let parts = self.0.iter().filter(|one| one.may_hide(bounds)).filter_map(|one| one.hidden_part(ends));
        let mut parts: SmallVec<[[Spot; 2]; 8]> = parts.collect();
        parts.sort_by(|a, b| along(a[0]).total_cmp(&along(b[0])));
        let mut pieces = SmallVec::<[([Spot; 2], bool); 3]>::new();
        let mut reached = from;
        // A line would show through the seam between two faces.
        let is_past = |spot: Spot, reached: Spot| along(spot) - along(reached) > IN_PLANE * (to - from).length();
        for [start, end] in parts {
            if is_past(start, reached) {
                pieces.push(([reached, start], false));
                reached = start;
            }
            if along(end) > along(reached) {
                match pieces.last_mut() {
                    Some(([_, last], true)) => *last = end,
                    _ => pieces.push(([reached, end], true)),
                }
                reached = end;
            }
        }
        if pieces.is_empty() || is_past(to, reached) {
            pieces.push(([reached, to], false));
        }
        pieces
    }

    /// What can be seen of one of them, with nothing in front, as convex pieces.
    pub fn visible(&self, index: usize) -> Vec<Vec<Spot>> {
        let face = &self.0[index];
        let mut pieces = vec![face.corners.clone()];
        for (place, other) in self.0.iter().enumerate() {
            if place == index || pieces.is_empty() || !other.may_hide(face.bounds) {
                continue;
            }
            let heights = || other.corners.iter().map(|&corner| face.height(corner));
            let rises = heights().any(|height| height >= IN_PLANE);
            if rises || place > index && heights().all(|height| height > -IN_PLANE) {
                pieces = pieces.into_iter().flat_map(|piece| other.uncovered(piece, rises)).collect();
            }
        }
        pieces
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numeric::seeded;
    use crate::testing::{is_in_convex, seeds};

    const WINDOW: [Spot; 4] =
        [Vec3::ZERO, Vec3::new(400.0, 0.0, 0.0), Vec3::new(400.0, 400.0, 0.0), Vec3::new(0.0, 400.0, 0.0)];

    fn random_spot(rng: &mut fastrand::Rng) -> Spot {
        Vec3::new(rng.f64(), rng.f64(), rng.f64()) * 400.0
    }

    /// By its barycentric weights. `None` outside it, and a NaN too near its edge to tell.
    fn depth_at([a, b, c]: [Spot; 3], spot: Spot) -> Option<f64> {
        let weights = [[b, c], [c, a], [a, b]].map(|[p, q]| (p - spot).turn(q - spot) / (b - a).turn(c - a));
        let least = weights.into_iter().fold(1.0, f64::min);
        let depth = weights[0] * a.z + weights[1] * b.z + weights[2] * c.z;
        (least > -0.02).then_some(if least < 0.02 { f64::NAN } else { depth })
    }

    #[test]
    fn lines_and_faces_are_hidden_where_a_ray_to_the_eye_meets_a_face() {
        let mut counts = [0; 4];
        for seed in 0..60 * seeds() {
            let rng = &mut seeded(seed);
            let mut triangles = Vec::from_iter((0..1 + seed % 7).map(|_| [(); 3].map(|()| random_spot(rng))));
            triangles.retain(|&[a, b, c]| (b - a).turn(c - a).abs() > 0.2 * (b - a).cross(c - a).length().max(3e4));
            let occluders =
                Occluders(triangles.iter().map(|corners| Occluder::new(corners, &WINDOW).unwrap()).collect());
            // `None` where it is too close to call.
            let is_hidden = |spot: Spot, skipped: usize| {
                let others = triangles.iter().enumerate().filter(|&(index, _)| index != skipped);
                let depths = Vec::from_iter(others.filter_map(|(_, &corners)| depth_at(corners, spot)));
                depths
                    .iter()
                    .all(|depth| (depth - spot.z).abs() > 4.0)
                    .then(|| depths.iter().any(|&depth| depth > spot.z))
            };
            let ends = [(); 2].map(|()| random_spot(rng));
            let pieces = occluders.split(ends);
            assert!(pieces[0].0[0] == ends[0] && pieces.windows(2).all(|pair| pair[0].0[1] == pair[1].0[0]));
            for ([from, to], says_hidden) in pieces {
                for spot in (1..10).map(|step| from + (to - from) * (f64::from(step) / 10.0)) {
                    let Some(hidden) = is_hidden(spot, usize::MAX) else { continue };
                    assert_eq!((says_hidden, occluders.hide(spot)), (hidden, hidden), "seed {seed}");
                    counts[usize::from(hidden)] += 1;
                }
            }
            for (index, &corners) in triangles.iter().enumerate() {
                let visible = occluders.visible(index);
                for spot in (0..60).map(|_| random_spot(rng)) {
                    let Some(depth) = depth_at(corners, spot).filter(|depth| !depth.is_nan()) else { continue };
                    let Some(hidden) = is_hidden(spot.flat() + Vec3::Z * depth, index) else { continue };
                    assert_eq!(visible.iter().any(|piece| is_in_convex(piece, spot)), !hidden, "seed {seed}");
                    counts[2 + usize::from(hidden)] += 1;
                }
            }
        }
        assert!(counts.iter().all(|&count| count > 40), "{counts:?}");
    }
}
