//! The rectangle by which a plane is shown. It is a square about the plane's anchor, moved no further than it must be
//! to hold the plane's points and the feet of its distances, and stretched only if they do not fit.

use crate::model::geometry::ObjectKind;
use crate::model::sketch::{Constraint, ObjectId, PointsOn, Shape, Sketch};
use crate::numeric::Vec3;

/// What is left around the places that a patch holds, as a share of its size or of their spread.
const MARGIN: f64 = 0.12;
/// A plane with no size, and too few points to go by, is this many times as large as the sketch.
const UNSIZED: f64 = 1.5;
/// Of x, y and z in choosing a patch's sides. The last is odd, so that no plane that people type is where they cancel.
const AXIS_WEIGHTS: [f64; 3] = [1.0, 1.0, 1.37];
/// Planes at a smaller sine have no fold worth drawing.
const LEAST_SINE: f64 = 1e-6;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Patch {
    pub center: Vec3,
    /// Unit vectors along its sides.
    pub sides: [Vec3; 2],
    /// How far it reaches along each.
    pub halves: [f64; 2],
    /// The side of the square that it started as.
    pub size: f64,
}

/// Those of a sketch's planes, in file order.
#[derive(Default)]
pub struct Patches(pub Vec<(ObjectId, Patch)>);

/// The sides follow the coordinate axes as the plane sees them. A square is the same after a quarter turn, so the
/// axes' directions are averaged at four times their angles. That changes smoothly as the plane tilts.
fn sides_for(normal: Vec3) -> [Vec3; 2] {
    let [u, w] = normal.across().map(Vec3::unit);
    let squared = |side: Vec3| Vec3::new(side.x * side.x - side.y * side.y, 2.0 * side.x * side.y, 0.0);
    let fourfold = |axis: usize| squared(squared(Vec3::new(u[axis], w[axis], 0.0))) * AXIS_WEIGHTS[axis];
    let sum = fourfold(0) + fourfold(1) + fourfold(2);
    let (sine, cosine) = (sum.y.atan2(sum.x) / 4.0).sin_cos();
    let first = u * cosine + w * sine;
    [first, normal.cross(first)]
}

fn spread(places: &[Vec3]) -> f64 {
    Vec3::bounds(places.iter().copied()).map_or(0.0, |(low, high)| (high - low).length())
}

impl Patch {
    pub fn new(plane: Shape, size: f64, held: &[Vec3]) -> Self {
        let sides = sides_for(plane.axis());
        let mut patch = Self { center: plane.anchor(), sides, halves: [size / 2.0; 2], size };
        let in_plane =
            |&place: &Vec3| Vec3::from([sides[0], sides[1], Vec3::ZERO].map(|side| side.dot(place - plane.anchor())));
        let Some((low, high)) = Vec3::bounds(held.iter().map(in_plane)) else { return patch };
        let margin = MARGIN * size.max((high - low).largest() / 2.0);
        for side in 0..2 {
            let [low, high] = [low[side] - margin, high[side] + margin];
            let half = patch.halves[side].max((high - low) / 2.0);
            patch.center += sides[side] * (high - half).max(0.0).min(low + half);
            patch.halves[side] = half;
        }
        patch
    }

    pub fn corners(&self) -> [Vec3; 4] {
        let [u, w] = [0, 1].map(|side| self.sides[side] * self.halves[side]);
        [-u - w, u - w, u + w, w - u].map(|corner| self.center + corner)
    }

    pub fn plane(&self) -> Shape {
        Shape::Plane { through: self.center, normal: self.sides[0].cross(self.sides[1]) }
    }

    /// Of a place in its plane.
    #[cfg(feature = "gui")]
    pub fn holds(&self, place: Vec3) -> bool {
        (0..2).all(|side| (place - self.center).dot(self.sides[side]).abs() <= self.halves[side])
    }

    /// How far the patch reaches back and on from a place in its plane. The first is the larger if the line misses it.
    pub fn span(&self, from: Vec3, along: Vec3) -> [f64; 2] {
        let between_edges = |side: usize| {
            let [place, speed] = [from - self.center, along].map(|vector| vector.dot(self.sides[side]));
            let half = self.halves[side].copysign(speed);
            [(-half - place) / speed, (half - place) / speed]
        };
        let [first, second] = [0, 1].map(between_edges);
        [first[0].max(second[0]), first[1].min(second[1])]
    }

    /// The ends of the line along which the two cut each other.
    pub fn fold(&self, other: &Self) -> Option<[Vec3; 2]> {
        let from = self.plane().meeting(other.plane(), LEAST_SINE)?;
        let along = self.plane().axis().cross(other.plane().axis()).unit();
        let [own, others] = [self, other].map(|patch| patch.span(from, along));
        let ends = [own[0].max(others[0]), own[1].min(others[1])];
        (ends[0] < ends[1]).then(|| ends.map(|end| from + along * end))
    }
}

impl Patches {
    pub fn of(sketch: &Sketch, points_on: &PointsOn) -> Self {
        let is_plane = |&id: &ObjectId| sketch.kind(id) == ObjectKind::Plane;
        let planes = Vec::from_iter(sketch.object_ids().filter(is_plane));
        if planes.is_empty() {
            return Self::default();
        }
        let places_on = |id: ObjectId| points_on[id].iter().map(|&point| sketch.anchor(point));
        let mut held = Vec::from_iter(planes.iter().map(|&plane| Vec::from_iter(places_on(plane))));
        let mut feet = vec![Vec::new(); planes.len()];
        for constraint in sketch.constraints.iter() {
            let (Constraint::On(pair) | Constraint::Distance(pair, _)) = *constraint else { continue };
            for slot in 0..2 {
                let Ok(index) = planes.binary_search(&pair[slot]) else { continue };
                match constraint {
                    Constraint::Distance(..) => feet[index].push(sketch.gap(pair)[slot]),
                    _ if sketch.kind(pair[1 - slot]) == ObjectKind::Line => {
                        held[index].extend(places_on(pair[1 - slot]))
                    }
                    _ => {}
                }
            }
        }
        let whole = std::cell::LazyCell::new(|| UNSIZED * sketch.size());
        let patch = |((plane, held), feet): ((ObjectId, Vec<Vec3>), Vec<Vec3>)| {
            let natural = || Some(spread(&held) / 2.0).filter(|&size| held.len() > 2 && size > 0.0).unwrap_or(*whole);
            let size = sketch.patch_sizes.get(&plane).copied().unwrap_or_else(natural);
            (plane, Patch::new(sketch.shape(plane), size, &[held, feet].concat()))
        };
        Self(planes.into_iter().zip(held).zip(feet).map(patch).collect())
    }

    pub fn has_either(&self, pair: [ObjectId; 2]) -> bool {
        pair.iter().any(|&id| self.get(id).is_some())
    }

    pub fn get(&self, id: ObjectId) -> Option<&Patch> {
        self.0.binary_search_by_key(&id, |entry| entry.0).ok().map(|index| &self.0[index].1)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::geometry::Dimension;
    use crate::numeric::seeded;
    use crate::testing::{random_place, seeds};

    fn random_patch(rng: &mut fastrand::Rng) -> (Shape, Patch) {
        let [through, normal] = [(); 2].map(|()| random_place(Dimension::Three, rng));
        let plane = Shape::Plane { through, normal };
        (plane, Patch::new(plane, 4.0 + 8.0 * rng.f64(), &[]))
    }

    fn holds(patch: &Patch, place: Vec3) -> bool {
        let corners = patch.corners();
        let normal = (corners[1] - corners[0]).cross(corners[3] - corners[0]).unit();
        let is_inside =
            |side: usize| (corners[(side + 1) % 4] - corners[side]).cross(place - corners[side]).dot(normal) > -1e-9;
        (place - corners[0]).dot(normal).abs() < 1e-9 && (0..4).all(is_inside)
    }

    #[test]
    fn a_patch_does_not_spin_as_its_plane_tilts() {
        let starts =
            [Vec3::X, Vec3::Y, Vec3::Z, Vec3::new(1.0, 1.0, 0.0), Vec3::new(0.0, 1.0, 1.0), Vec3::new(0.2, 0.1, 1.0)];
        for normal in starts.map(Vec3::unit) {
            for about in (0..24).map(|step| normal.across()[0].unit().rotated(normal, f64::from(step) * 0.26)) {
                let [before, after] = [-0.05, 0.05].map(|tilt| sides_for(normal.rotated(about, tilt)));
                let nearest = before.iter().map(|side| side.dot(after[0]).abs()).fold(0.0, f64::max);
                assert!(nearest > 0.15_f64.cos(), "{normal:?} about {about:?}");
            }
        }
    }

    #[test]
    fn a_patch_holds_its_places_and_moves_only_if_it_must() {
        let mut moved = 0;
        for seed in 0..200 * seeds() {
            let rng = &mut seeded(seed);
            let (plane, square) = random_patch(rng);
            let places = Vec::from_iter((0..=seed % 3).map(|_| plane.foot(random_place(Dimension::Three, rng))));
            let patch = Patch::new(plane, square.size, &places);
            assert!(places.iter().all(|&place| holds(&patch, place)), "seed {seed}");
            assert!(places.len() > 1 || patch.halves == square.halves, "seed {seed}");
            let are_well_inside = places.iter().all(|&place| (place - square.center).length() < 0.3 * square.size);
            assert!(!are_well_inside || patch == square, "seed {seed}");
            moved += usize::from(patch != square);
        }
        assert!(moved > 50, "{moved}");
    }

    #[test]
    fn a_fold_is_all_that_two_patches_have_in_common() {
        let mut counts = [0; 2];
        for seed in 0..200 * seeds() {
            let rng = &mut seeded(seed);
            let [(a, first), (b, second)] = [(); 2].map(|()| random_patch(rng));
            let (from, along) = (a.meeting(b, 0.0).unwrap(), a.axis().cross(b.axis()).unit());
            let fold = first.fold(&second);
            for place in (-100..100).map(|step| from + along * (f64::from(step) * 0.13)) {
                let is_on_fold = fold.is_some_and(|[start, end]| (place - start).dot(end - place) > 0.0);
                assert_eq!(is_on_fold, holds(&first, place) && holds(&second, place), "seed {seed}");
            }
            counts[usize::from(fold.is_some())] += 1;
        }
        assert!(counts.iter().all(|&count| count > 30), "{counts:?}");
    }
}
