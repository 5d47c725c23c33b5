//! The constraints with no value that a drawing shows, or nearly does.
//!
//! They come in groups, the surest first. The drawing is solved after each, so that the next sees what has become exact.

use super::Tolerance;
use super::candidates::corner_pairs;
use crate::model::geometry::{Axis, Dimension, ObjectKind};
use crate::model::sketch::profile::{Side, joints};
use crate::model::sketch::{Constraint, Datum, Isometry, ObjectId, Sketch};
use crate::numeric::Vec3;
use rstar::RTree;
use rstar::primitives::{GeomWithData, Rectangle};
use rustc_hash::{FxHashMap, FxHashSet};

/// For the box round an arc.
const STEPS_IN_AN_ARC: u32 = 32;

/// A wheel is symmetric about every spoke. Tying each tooth to all the others would make its equations dense.
const NEAREST_MIRRORS: usize = 2;

/// A constraint, and for a tangency the point where its curves meet.
pub type Inferred = (Constraint, Option<ObjectId>);

/// What the groups are found from.
pub struct Drawing<'a> {
    pub sketch: &'a Sketch,
    pub tolerance: Tolerance,
    /// Something binds it to the ground already. Otherwise nothing is proposed that would.
    pub is_anchored: bool,
    /// Those of splines and elliptical arcs, which needed helpers.
    pub smooth_ends: &'a [Inferred],
}

pub const GROUPS: [fn(&Drawing) -> Vec<Inferred>; 8] = [
    |drawing| bare(drawing.joined_ends()),
    |drawing| bare(drawing.ends_on_curves()),
    |drawing| bare(drawing.shared_centres()),
    |drawing| drawing.tangencies(),
    |drawing| bare(drawing.directions()),
    |drawing| bare(drawing.symmetries()),
    |drawing| bare(drawing.equal_sizes()),
    |drawing| bare(drawing.alignments()),
];

fn bare(constraints: Vec<Constraint>) -> Vec<Inferred> {
    constraints.into_iter().map(|constraint| (constraint, None)).collect()
}

type Places = RTree<GeomWithData<[f64; 3], ObjectId>>;

/// Each object with the first of those before it, by their values, that it `agrees` with.
fn runs(mut valued: Vec<(ObjectId, f64)>, agrees: impl Fn([f64; 2]) -> bool) -> Vec<[ObjectId; 2]> {
    valued.sort_by(|a, b| a.1.total_cmp(&b.1));
    let mut pairs = Vec::new();
    let mut rest = &valued[..];
    while let Some(&(_, least)) = rest.first() {
        let (run, later) = rest.split_at(rest.iter().take_while(|(_, value)| agrees([least, *value])).count().max(1));
        let mut ids = Vec::from_iter(run.iter().map(|&(id, _)| id));
        ids.sort_unstable();
        pairs.extend(ids[1..].iter().map(|&other| [ids[0], other]));
        rest = later;
    }
    pairs.sort_unstable();
    pairs
}

impl Drawing<'_> {
    fn drawn(&self, is_wanted: impl Fn(ObjectKind) -> bool) -> Vec<ObjectId> {
        self.sketch
            .object_ids()
            .filter(|&id| is_wanted(self.sketch.kind(id)) && !self.sketch.is_construction(id))
            .collect()
    }

    fn segments(&self) -> Vec<(ObjectId, [ObjectId; 2])> {
        self.drawn(|kind| kind == ObjectKind::Line)
            .into_iter()
            .filter_map(|id| Some((id, self.sketch.ends(id)?)))
            .collect()
    }

    fn places(&self, ids: &[ObjectId]) -> Places {
        RTree::bulk_load(ids.iter().map(|&id| GeomWithData::new(self.sketch.anchor(id).array(), id)).collect())
    }

    /// The first of the places that is near enough.
    fn first_near(&self, places: &Places, at: Vec3, is_eligible: impl Fn(ObjectId) -> bool) -> Option<ObjectId> {
        places
            .locate_within_distance(at.array(), self.tolerance.length.powi(2))
            .map(|near| near.data)
            .filter(|&id| is_eligible(id))
            .min()
    }

    fn is_flat(&self) -> bool {
        self.sketch.dimension == Dimension::Two
    }

    /// The ends of curves at which no other ends, each with its curve's other end.
    fn loose_ends(&self) -> Vec<[ObjectId; 2]> {
        let joints = joints(self.sketch);
        let ends = Vec::from_iter(
            Side::all(self.sketch, &self.sketch.points_on())
                .filter_map(|side| side.ends)
                .flat_map(|[a, b]| [[a, b], [b, a]]),
        );
        let mut counts: FxHashMap<usize, usize> = FxHashMap::default();
        ends.iter().for_each(|[end, _]| *counts.entry(joints[end]).or_default() += 1);
        ends.into_iter().filter(|[end, _]| counts[&joints[end]] == 1).collect()
    }

    fn joined_ends(&self) -> Vec<Constraint> {
        let (sketch, loose) = (self.sketch, self.loose_ends());
        let ends = Side::all(sketch, &sketch.points_on()).filter_map(|side| side.ends).flatten().collect::<Vec<_>>();
        let places = self.places(&ends);
        let is_loose: FxHashSet<ObjectId> = loose.iter().map(|&[end, _]| end).collect();
        let joint = |&[end, far]: &[ObjectId; 2]| {
            let is_eligible = |other| other != far && (other < end || !is_loose.contains(&other));
            self.first_near(&places, sketch.anchor(end), is_eligible).map(|other| Constraint::On([other, end]))
        };
        loose.iter().filter_map(joint).collect()
    }

    fn ends_on_curves(&self) -> Vec<Constraint> {
        let (sketch, points_on, slack) = (self.sketch, self.sketch.points_on(), self.tolerance.length);
        let boxed = |side: Side| {
            let (low, high) = Vec3::bounds(side.places(sketch, STEPS_IN_AN_ARC))?;
            let margin =
                Vec3::new(1.0, 1.0, 1.0) * (slack + sketch.shape(side.curve).radius() / f64::from(STEPS_IN_AN_ARC));
            Some(GeomWithData::new(
                Rectangle::from_corners((low - margin).array(), (high + margin).array()),
                side.curve,
            ))
        };
        let curves =
            RTree::bulk_load(sketch.object_ids().filter_map(|id| boxed(Side::of(sketch, &points_on, id)?)).collect());
        let touches = |end: ObjectId, curve: ObjectId| {
            let is_drawn_there = !sketch.kind(curve).is_circle()
                || sketch.sweep(curve).takes_in(sketch.anchor(end) - sketch.anchor(curve));
            is_drawn_there && (sketch.distance([end, curve]) - sketch.shape(curve).radius()).abs() <= slack
        };
        let hold = |[end, far]: [ObjectId; 2]| {
            let near = curves.locate_all_at_point(sketch.anchor(end).array()).map(|curve| curve.data);
            let curve = near
                .filter(|&curve| {
                    !points_on[curve].contains(&end) && !points_on[curve].contains(&far) && touches(end, curve)
                })
                .min()?;
            Some(Constraint::On([end, curve]))
        };
        self.loose_ends().into_iter().filter_map(hold).collect()
    }

    /// Of circles with each other, and of a circle or a corner with the origin.
    fn shared_centres(&self) -> Vec<Constraint> {
        let sketch = self.sketch;
        let circles = Vec::from_iter(sketch.object_ids().filter(|&id| sketch.kind(id).is_circle()));
        let places = self.places(&circles);
        let shared = |&circle: &ObjectId| {
            self.first_near(&places, sketch.anchor(circle), |other| other < circle).map(|other| [other, circle])
        };
        let mut all = Vec::from_iter(circles.iter().filter_map(shared).map(Constraint::Concentric));
        if let Some(origin) = sketch.find_datum(Datum::Origin) {
            all.extend(
                self.first_near(&places, Vec3::ZERO, |_| true).map(|circle| Constraint::Concentric([origin, circle])),
            );
            let points = self.places(&self.drawn(|kind| kind == ObjectKind::Point));
            all.extend(self.first_near(&points, Vec3::ZERO, |_| true).map(|point| Constraint::On([point, origin])));
        }
        all
    }

    /// Where a circle or an arc has a point in common with another curve.
    fn tangencies(&self) -> Vec<Inferred> {
        let (sketch, points_on, joints) = (self.sketch, self.sketch.points_on(), joints(self.sketch));
        let curves = self.drawn(|kind| kind.is_circle() || kind == ObjectKind::Line);
        let mut through: FxHashMap<usize, Vec<ObjectId>> = FxHashMap::default();
        for &curve in &curves {
            points_on[curve].iter().for_each(|point| through.entry(joints[point]).or_default().push(curve));
        }
        let mut all = self.smooth_ends.to_vec();
        for &circle in curves.iter().filter(|&&curve| sketch.kind(curve).is_circle()) {
            for &point in &points_on[circle] {
                let normal = |curve| sketch.normal_at(curve, sketch.anchor(point));
                let is_tangent = |&&other: &&ObjectId| {
                    (other > circle || !sketch.kind(other).is_circle())
                        && normal(circle).turn(normal(other)).abs() <= self.tolerance.kink
                };
                all.extend(
                    through[&joints[point]]
                        .iter()
                        .filter(is_tangent)
                        .map(|&other| (Constraint::Tangent([circle, other]), Some(point))),
                );
            }
        }
        all
    }

    /// Level and upright lines.
    pub fn levels(&self) -> impl Iterator<Item = Constraint> {
        let (sketch, hidden) = (self.sketch, Vec::from_iter(self.sketch.hidden()));
        let up = if self.is_flat() { Vec3::Y } else { Vec3::Z };
        let lines = sketch.object_ids().filter(move |&id| sketch.kind(id) == ObjectKind::Line && !hidden.contains(&id));
        lines.filter_map(move |id| match sketch.shape(id).axis() {
            axis if axis.dot(up).abs() <= self.tolerance.sine => Some(Constraint::Horizontal(id)),
            axis => (axis.cross(up).length() <= self.tolerance.sine).then_some(Constraint::Vertical(id)),
        })
    }

    /// Those, square corners, and parallel edges.
    fn directions(&self) -> Vec<Constraint> {
        let (sketch, sine) = (self.sketch, self.tolerance.sine);
        let mut all = Vec::from_iter(self.levels().filter(|_| self.is_anchored));
        for pair in corner_pairs(sketch, &sketch.points_on()) {
            let (across, along) = sketch.angle(pair).to_radians().sin_cos();
            all.extend((across.abs() <= sine).then_some(Constraint::Parallel(pair)));
            all.extend((along.abs() <= sine).then_some(Constraint::Perpendicular(pair)));
        }
        let slope = |(id, _)| {
            let axis = sketch.shape(id).axis();
            (id, (axis.y.atan2(axis.x) + 2.0 * sine).rem_euclid(std::f64::consts::PI))
        };
        let slopes = self.segments().into_iter().filter(|_| self.is_flat()).map(slope).collect();
        all.extend(runs(slopes, |[a, b]| b - a <= sine).into_iter().map(Constraint::Parallel));
        all
    }

    /// Of the centres, and of the corners, about a construction line or else the origin.
    fn symmetries(&self) -> Vec<Constraint> {
        let (sketch, is_corner) = (self.sketch, self.sketch.corners());
        let hidden = Vec::from_iter(sketch.hidden());
        let is_a_mirror = |&id: &ObjectId| {
            self.is_flat() && sketch.kind(id) == ObjectKind::Line && sketch.is_construction(id) && !hidden.contains(&id)
        };
        let mirrors = Vec::from_iter(sketch.object_ids().filter(is_a_mirror));
        let mut corners = self.drawn(|kind| kind == ObjectKind::Point);
        corners.retain(|point| is_corner[point]);
        let (mut whole, mut halves) = (Vec::new(), Vec::new());
        for kin in [self.drawn(ObjectKind::is_circle), corners] {
            let places = self.places(&kin);
            let image = |id: ObjectId, about: ObjectId| {
                let at = Isometry::Mirror(about).apply(sketch, sketch.anchor(id));
                let is_alike =
                    |other| other != id && self.tolerance.are_equal([id, other].map(|one| sketch.shape(one).radius()));
                self.first_near(&places, at, is_alike).filter(|_| sketch.distance([id, about]) > self.tolerance.length)
            };
            let mirrored = |&id: &ObjectId| {
                let images = mirrors.iter().filter_map(|&mirror| Some([mirror, id, image(id, mirror)?]));
                let mut images = Vec::from_iter(images);
                images.sort_by_key(|&[mirror, ..]| sketch.distance([id, mirror]).to_bits());
                images.into_iter().take(NEAREST_MIRRORS)
            };
            let mut pairs = Vec::from_iter(kin.iter().flat_map(mirrored).filter(|[_, id, other]| id < other));
            pairs.sort_unstable();
            for [mirror, id, other] in pairs {
                whole.push(Constraint::Symmetric([id, other, mirror]));
                // Where a level edge joins the two, half of that is said already.
                halves.extend(
                    (sketch.kind(id) == ObjectKind::Point)
                        .then_some(Constraint::EqualOffset([id, mirror, other, mirror])),
                );
            }
            let origin = sketch
                .find_datum(Datum::Origin)
                .filter(|_| kin.first().is_some_and(|&id| sketch.kind(id) == ObjectKind::Point));
            whole.extend(origin.into_iter().flat_map(|origin| {
                let opposite = move |id| image(id, origin).filter(|&other| other > id);
                kin.iter().filter_map(move |&id| Some(Constraint::Midpoint([origin, id, opposite(id)?])))
            }));
        }
        [whole, halves].concat()
    }

    /// Radii, and the lengths of edges with sharp ends.
    fn equal_sizes(&self) -> Vec<Constraint> {
        let (sketch, is_corner) = (self.sketch, self.sketch.corners());
        let are_equal = |pair| self.tolerance.are_equal(pair);
        let mut all = Vec::new();
        // A hole and a fillet are alike only by chance.
        for is_whole in [true, false] {
            let circles = self
                .drawn(|kind| kind == ObjectKind::FreeCircle)
                .into_iter()
                .filter(|&id| sketch.ends(id).is_none() == is_whole);
            all.extend(
                runs(circles.map(|id| (id, sketch.shape(id).radius())).collect(), are_equal)
                    .into_iter()
                    .map(Constraint::EqualRadius),
            );
        }
        let edges = self.segments().into_iter().filter(|(_, ends)| ends.iter().all(|end| is_corner[end]));
        for pair in runs(edges.map(|(id, ends)| (id, sketch.distance(ends))).collect(), are_equal) {
            if let [Some([a, b]), Some([c, d])] = pair.map(|edge| sketch.ends(edge)) {
                all.push(Constraint::EqualLength([a, b, c, d]));
            }
        }
        all
    }

    /// Centres that are in line with each other or with the origin.
    fn alignments(&self) -> Vec<Constraint> {
        let sketch = self.sketch;
        let mut centres = self.drawn(ObjectKind::is_circle);
        centres.retain(|&id| self.is_anchored && sketch.is_a_feature(id));
        centres.extend(sketch.find_datum(Datum::Origin));
        let along = |axis: Axis| {
            let coordinates = centres.iter().map(|&id| (id, sketch.anchor(id)[axis.index()])).collect();
            runs(coordinates, |[a, b]| b - a <= self.tolerance.length)
                .into_iter()
                .map(move |pair| Constraint::Same(axis, pair))
        };
        [Axis::X, Axis::Y].into_iter().flat_map(along).collect()
    }
}
