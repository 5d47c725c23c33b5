//! The closed outlines that curves make, and which of them are holes in others.

use super::{Constraint, CurveId, ObjectId, PointsOn, Sketch, Table, extent};
use crate::model::geometry::{Dimension, ObjectKind};
use crate::numeric::{UnionFind, Vec3};
use rstar::RTree;
use rstar::primitives::{GeomWithData, Rectangle};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

/// Enough to tell which ring lies in which.
const STEPS_IN_AN_ARC: u32 = 24;

/// A curve, as one side of a ring.
#[derive(Clone, Copy)]
pub struct Side {
    /// The line or the circle. An ellipse or a spline is listed under its second point.
    pub curve: ObjectId,
    pub derived: Option<CurveId>,
    pub ends: Option<[ObjectId; 2]>,
    pub is_backwards: bool,
}

pub type Ring = Vec<Side>;

#[derive(Clone)]
pub struct Outline {
    pub rim: Ring,
    pub holes: Vec<Ring>,
}

/// What a curve or its end is a part of.
#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    /// Nothing that closes.
    Open,
    /// Curves that close, but branch as well, or lie in space.
    Network,
    Rim,
    Hole,
}

#[derive(Default)]
pub struct Profile {
    pub outlines: Vec<Outline>,
    pub roles: Table<ObjectId, Role>,
    joints: Table<ObjectId, usize>,
}

impl Side {
    /// `None` for construction geometry, and for what is endless.
    pub fn of(sketch: &Sketch, points_on: &PointsOn, curve: ObjectId) -> Option<Self> {
        let ends = sketch.drawn_ends(points_on, curve);
        let is_bounded = ends.is_some() || sketch.kind(curve).is_circle();
        (is_bounded && !sketch.is_construction(curve)).then_some(Self {
            curve,
            derived: None,
            ends,
            is_backwards: false,
        })
    }

    /// The ellipses and splines that are no construction geometry.
    pub fn all_derived(sketch: &Sketch) -> impl Iterator<Item = Self> {
        let drawn = sketch.curves.with_ids().filter(|(_, curve)| !curve.is_construction);
        drawn.map(|(id, curve)| Self {
            curve: curve.points[1],
            derived: Some(id),
            ends: curve.ends(),
            is_backwards: false,
        })
    }

    pub fn all(sketch: &Sketch, points_on: &PointsOn) -> impl Iterator<Item = Self> {
        sketch.object_ids().filter_map(|id| Self::of(sketch, points_on, id)).chain(Self::all_derived(sketch))
    }

    pub fn is_straight(self, sketch: &Sketch) -> bool {
        sketch.kind(self.curve) == ObjectKind::Line
    }

    /// From its start to its end, with an arc in so many steps, and any other curve about as finely.
    pub fn places(self, sketch: &Sketch, steps: u32) -> Vec<Vec3> {
        if let Some(curve) = self.derived.map(|id| &sketch.curves[id]) {
            let places = curve.places(sketch);
            return curve.form.polyline(&places, extent(&places) / f64::from(steps * steps));
        }
        match self.ends {
            Some(ends) if self.is_straight(sketch) => ends.map(|end| sketch.anchor(end)).into(),
            _ => {
                let sweep = sketch.sweep(self.curve);
                (0..=steps)
                    .map(|step| sketch.anchor(self.curve) + sweep.at(f64::from(step) / f64::from(steps)))
                    .collect()
            }
        }
    }

    /// All that its shape depends on, its ends first.
    pub fn objects(self, sketch: &Sketch) -> impl Iterator<Item = ObjectId> {
        let points = self.derived.and_then(|id| sketch.curves.get(id)).map_or(&[][..], |curve| &curve.points);
        self.ends.into_iter().flatten().chain([self.curve]).chain(points.iter().copied())
    }
}

/// The corners of a ring, from those of each side.
pub fn corners_of(ring: &Ring, mut along: impl FnMut(Side) -> Vec<Vec3>) -> Vec<Vec3> {
    let mut corners = Vec::new();
    for &side in ring {
        let mut own = along(side);
        if side.is_backwards {
            own.reverse();
        }
        corners.extend(&own[..own.len() - 1]);
    }
    corners
}

pub fn encloses(ring: &[Vec3], place: Vec3) -> bool {
    let crosses = |(from, to): &(&Vec3, &Vec3)| {
        (from.y > place.y) != (to.y > place.y)
            && place.x < from.x + (to.x - from.x) * (place.y - from.y) / (to.y - from.y)
    };
    ring.iter().zip(ring.iter().cycle().skip(1)).filter(crosses).count() % 2 == 1
}

/// For each point, the index in the file of the first that is joined to it.
pub fn joints(sketch: &Sketch) -> Table<ObjectId, usize> {
    let mut sets = UnionFind::new(sketch.objects.len());
    for constraint in sketch.constraints.iter() {
        if let Constraint::On(pair) = *constraint
            && pair.iter().all(|&id| sketch.kind(id) == ObjectKind::Point)
        {
            sets.join(sketch.objects.position(pair[0]), sketch.objects.position(pair[1]));
        }
    }
    let mut joints = sketch.objects.table(0);
    for (index, id) in sketch.object_ids().enumerate() {
        joints[id] = sets.find(index);
    }
    joints
}

/// For each ring, those that it lies in.
fn surroundings(sketch: &Sketch, rings: &[Ring]) -> Vec<Vec<usize>> {
    let along = |side: Side| side.places(sketch, STEPS_IN_AN_ARC);
    let polygons: Vec<Vec<Vec3>> = rings.iter().map(|ring| corners_of(ring, along)).collect();
    let boxed = |(index, polygon): (usize, &Vec<Vec3>)| {
        let (low, high) = Vec3::bounds(polygon.iter().copied()).unwrap_or_default();
        GeomWithData::new(Rectangle::from_corners([low.x, low.y], [high.x, high.y]), index)
    };
    let tree = RTree::bulk_load(polygons.iter().enumerate().map(boxed).collect());
    let around = |(index, polygon): (usize, &Vec<Vec3>)| {
        let near = tree.locate_all_at_point([polygon[0].x, polygon[0].y]).map(|entry| entry.data);
        let holds_it = |other: usize| polygon.iter().all(|&corner| encloses(&polygons[other], corner));
        near.filter(|&other| other != index && holds_it(other)).collect()
    };
    polygons.iter().enumerate().map(around).collect()
}

impl Profile {
    /// Has no outlines, and costs little.
    pub fn open(sketch: &Sketch) -> Self {
        Self { roles: sketch.objects.table(Role::Open), ..Self::default() }
    }

    pub fn new(sketch: &Sketch, points_on: &PointsOn) -> Self {
        let mut profile = Self::open(sketch);
        let rings = profile.rings(sketch, points_on);
        profile.nest(sketch, rings);
        profile
    }

    /// The closed ones. Curves that close but are no ring get their role on the way.
    pub(super) fn rings(&mut self, sketch: &Sketch, points_on: &PointsOn) -> Vec<Ring> {
        let sides: Vec<Side> = Side::all(sketch, points_on).collect();
        if sides.is_empty() {
            return Vec::new();
        }
        self.joints = joints(sketch);
        let mut sets = UnionFind::new(sketch.objects.len() + sides.len());
        let mut keyed = Vec::new();
        for (index, side) in sides.into_iter().enumerate() {
            // What is closed by itself joins nothing.
            let [from, to] =
                side.ends.map_or([sketch.objects.len() + index; 2], |ends| ends.map(|end| self.joints[end]));
            sets.join(from, to);
            keyed.push((from, side));
        }
        let mut rings = Vec::new();
        for connected in sets.group(keyed) {
            match self.ring(&connected).filter(|_| sketch.dimension == Dimension::Two) {
                Some(ring) => rings.push(ring),
                None if self.closes(&connected) => self.cast(sketch, &connected, Role::Network),
                None => {}
            }
        }
        rings
    }

    fn cast(&mut self, sketch: &Sketch, sides: &[Side], role: Role) {
        for id in sides.iter().flat_map(|side| side.objects(sketch)) {
            self.roles[id] = role;
        }
    }

    /// Whether some of the sides make a loop.
    pub fn closes(&self, sides: &[Side]) -> bool {
        let mut numbers = FxHashMap::default();
        let mut sets = UnionFind::new(2 * sides.len());
        sides.iter().filter_map(|side| side.ends).any(|ends| {
            let [from, to] = ends.map(|end| {
                let next = numbers.len();
                *numbers.entry(self.joints[end]).or_insert(next)
            });
            !sets.join(from, to)
        })
    }

    /// `None` unless just two of the connected sides end at every joint.
    fn ring(&self, sides: &[Side]) -> Option<Ring> {
        let mut ring = vec![sides[0]];
        let Some(first_ends) = sides[0].ends else { return Some(ring) };
        let mut ending_at: FxHashMap<usize, SmallVec<[Side; 2]>> = FxHashMap::default();
        for &side in sides {
            for (end, is_backwards) in side.ends?.into_iter().zip([false, true]) {
                ending_at.entry(self.joints[end]).or_default().push(Side { is_backwards, ..side });
            }
        }
        ending_at.values().all(|sides| sides.len() == 2).then_some(())?;
        let mut reached = first_ends[1];
        while ring.len() < sides.len() {
            let Side { curve, derived, .. } = ring[ring.len() - 1];
            let next =
                *ending_at[&self.joints[reached]].iter().find(|side| (side.curve, side.derived) != (curve, derived))?;
            reached = next.ends?[usize::from(!next.is_backwards)];
            ring.push(next);
        }
        Some(ring)
    }

    /// A ring that lies in an odd number of others is a hole in the innermost.
    fn nest(&mut self, sketch: &Sketch, rings: Vec<Ring>) {
        let around = surroundings(sketch, &rings);
        let mut outlines: Vec<Option<Outline>> = vec![None; rings.len()];
        let mut holes = Vec::new();
        for (index, ring) in rings.into_iter().enumerate() {
            let host = around[index].iter().find(|&&other| around[other].len() + 1 == around[index].len());
            match host.filter(|_| around[index].len() % 2 == 1) {
                Some(&host) => {
                    self.cast(sketch, &ring, Role::Hole);
                    holes.push((host, ring));
                }
                None => {
                    self.cast(sketch, &ring, Role::Rim);
                    outlines[index] = Some(Outline { rim: ring, holes: Vec::new() });
                }
            }
        }
        for (host, hole) in holes {
            if let Some(outline) = &mut outlines[host] {
                outline.holes.push(hole);
            }
        }
        self.outlines = outlines.into_iter().flatten().collect();
    }
}
