//! The constraints with no value that a drawing shows, or nearly does.

use super::candidate::{Candidate, InferenceKind as Kind};
use super::joints::loose_ends;
use super::places::Places;
use crate::engine::analysis::repair::Tolerance;
use crate::engine::analysis::repair::candidates::corner_pairs;
use crate::model::geometry::{Axis, Dimension, ObjectKind};
use crate::model::sketch::profile::{Side, joints};
use crate::model::sketch::{Constraint, Datum, ObjectId, Sketch, Table};
use crate::numeric::Vec3;
use rstar::RTree;
use rstar::primitives::{GeomWithData, Rectangle};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

/// For the box round an arc.
const STEPS_IN_AN_ARC: u32 = 32;
/// In degrees. Segments that turn less against each other are facets of one curve, and no features of their own.
const LEAST_CORNER: f64 = 20.0;
/// Among many different values, some agree by chance. They must agree so closely that about this many pairs do.
const PAIRS_BY_CHANCE: f64 = 8.0;
/// Values that differ by less than this share of the largest are one.
const ROUNDING: f64 = 1e-9;

#[derive(Clone, Copy)]
pub struct Drawing<'a> {
    pub sketch: &'a Sketch,
    pub tolerance: Tolerance,
    /// If not, nothing is proposed that would bind it to the ground.
    pub may_anchor: bool,
}

/// Each object with the first of the others whose values it `agrees` with.
fn runs(mut valued: Vec<(ObjectId, f64)>, agrees: impl Fn([f64; 2]) -> bool) -> Vec<[ObjectId; 2]> {
    valued.sort_by(|a, b| a.1.total_cmp(&b.1));
    let [(_, low), .., (_, high)] = valued[..] else { return Vec::new() };
    let within = |window: f64| {
        let (mut all, mut rest) = (Vec::new(), &valued[..]);
        while let Some(&(_, least)) = rest.first() {
            let length =
                rest.iter().take_while(|&&(_, value)| value - least <= window && agrees([least, value])).count();
            all.extend(rest.split_off(..length.max(1)));
        }
        all
    };
    let (mut count, mut all) = (0, within(f64::INFINITY));
    while all.len() > count {
        count = all.len();
        all = within((PAIRS_BY_CHANCE * (high - low) / (count as f64).powi(2)).max(ROUNDING * high.abs()));
    }
    let mut pairs = Vec::new();
    for run in all {
        let mut ids = Vec::from_iter(run.iter().map(|&(id, _)| id));
        ids.sort_unstable();
        pairs.extend(ids[1..].iter().map(|&other| [ids[0], other]));
    }
    pairs.sort_unstable();
    pairs
}

impl<'a> Drawing<'a> {
    pub fn drawn(&self, is_wanted: impl Fn(ObjectKind) -> bool) -> Vec<ObjectId> {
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

    /// Whether two segments meet at each point, and no more, and barely turn there.
    pub fn facet_joints(&self) -> Table<ObjectId, bool> {
        let (sketch, joints) = (self.sketch, joints(self.sketch));
        let mut leaving: FxHashMap<usize, SmallVec<[Vec3; 2]>> = FxHashMap::default();
        for [end, far] in self.segments().into_iter().flat_map(|(_, [from, to])| [[from, to], [to, from]]) {
            leaving.entry(joints[end]).or_default().push((sketch.anchor(far) - sketch.anchor(end)).unit());
        }
        let is_shallow =
            |ways: &SmallVec<_>| matches!(ways[..], [a, b] if Vec3::dot(a, b) < -LEAST_CORNER.to_radians().cos());
        let mut table = sketch.objects.table(false);
        sketch.object_ids().for_each(|id| table[id] = leaving.get(&joints[id]).is_some_and(is_shallow));
        table
    }

    /// Whether segments end at each point, with a turn that can be seen, and no arc runs out there.
    pub fn corners(&self) -> Table<ObjectId, bool> {
        let (mut is_corner, is_facet_joint) = (self.sketch.corners(), self.facet_joints());
        self.sketch.object_ids().for_each(|id| is_corner[id] &= !is_facet_joint[id]);
        is_corner
    }

    pub fn is_flat(&self) -> bool {
        self.sketch.dimension == Dimension::Two
    }

    pub fn ends_on_curves(&self) -> Vec<Candidate> {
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
            Some(Kind::Incident.of(Constraint::On([end, curve])))
        };
        loose_ends(sketch).into_iter().filter_map(hold).collect()
    }

    /// Of circles with each other, and of a circle or a corner with the origin.
    pub fn shared_centres(&self) -> Vec<Candidate> {
        let (sketch, reach) = (self.sketch, self.tolerance.length);
        let circles = Vec::from_iter(sketch.object_ids().filter(|&id| sketch.kind(id).is_circle()));
        let places = Places::of(sketch, &circles);
        let shared = |&circle: &ObjectId| {
            Some([places.first_near(sketch.anchor(circle), reach, |other| other < circle)?, circle])
        };
        let origin = sketch.find_datum(Datum::Origin);
        let at_origin = |places: &Places| Some([origin?, places.first_near(Vec3::ZERO, reach, |_| true)?]);
        let concentric = circles.iter().filter_map(shared).chain(at_origin(&places)).map(Constraint::Concentric);
        let corner = at_origin(&Places::of(sketch, &self.drawn(|kind| kind == ObjectKind::Point)));
        let corner = corner.map(|[origin, point]| Kind::Incident.of(Constraint::On([point, origin])));
        concentric.map(|constraint| Kind::Concentric.of(constraint)).chain(corner).collect()
    }

    /// Where a circle or an arc has a point in common with another curve.
    pub fn tangencies(&self) -> Vec<Candidate> {
        let (sketch, points_on, joints) = (self.sketch, self.sketch.points_on(), joints(self.sketch));
        let curves = self.drawn(|kind| kind.is_circle() || kind == ObjectKind::Line);
        let mut through: FxHashMap<usize, Vec<ObjectId>> = FxHashMap::default();
        for &curve in &curves {
            points_on[curve].iter().for_each(|point| through.entry(joints[point]).or_default().push(curve));
        }
        let mut all = Vec::new();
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
                        .map(|&other| Candidate::tangency(Constraint::Tangent([circle, other]), point)),
                );
            }
        }
        all
    }

    /// How far each line may be from a direction. Among the facets of a curve, some are near any direction by chance.
    fn sines(&self) -> impl Fn(ObjectId) -> f64 + use<'a> {
        let (sketch, is_facet_joint, sine) = (self.sketch, self.facet_joints(), self.tolerance.sine);
        let is_a_facet = move |line| sketch.ends(line).is_some_and(|ends| ends.iter().all(|end| is_facet_joint[end]));
        move |line| if is_a_facet(line) { sine.min(ROUNDING) } else { sine }
    }

    /// Level and upright lines.
    pub fn levels(&self) -> impl Iterator<Item = Candidate> {
        let (sketch, sine) = (self.sketch, self.sines());
        let hidden: FxHashSet<ObjectId> = sketch.hidden().chain(sketch.import_helpers()).collect();
        let up = if self.is_flat() { Vec3::Y } else { Vec3::Z };
        let lines = sketch.object_ids().filter(move |&id| sketch.kind(id) == ObjectKind::Line && !hidden.contains(&id));
        lines.filter_map(move |id| match sketch.shape(id).axis() {
            axis if axis.dot(up).abs() <= sine(id) => Some(Kind::Level.of(Constraint::Horizontal(id))),
            axis => (axis.cross(up).length() <= sine(id)).then_some(Kind::Upright.of(Constraint::Vertical(id))),
        })
    }

    /// Those, square corners, and parallel edges.
    pub fn directions(&self) -> Vec<Candidate> {
        let (sketch, sine) = (self.sketch, self.tolerance.sine);
        let parallel = |pair| Kind::Parallel.of(Constraint::Parallel(pair));
        let square = |pair| Kind::Square.of(Constraint::Perpendicular(pair));
        let mut all = Vec::from_iter(self.levels().filter(|_| self.may_anchor));
        let sines = self.sines();
        for pair in corner_pairs(sketch, &sketch.points_on()) {
            let sine = sines(pair[0]).min(sines(pair[1]));
            let (across, along) = sketch.angle(pair).to_radians().sin_cos();
            all.extend((across.abs() <= sine).then_some(parallel(pair)));
            all.extend((along.abs() <= sine).then_some(square(pair)));
        }
        let slope = |(id, _)| {
            let axis = sketch.shape(id).axis();
            (id, (axis.y.atan2(axis.x) + 2.0 * sine).rem_euclid(std::f64::consts::FRAC_PI_2))
        };
        let is_facet_joint = self.facet_joints();
        let is_an_edge = |(_, ends): &(_, [ObjectId; 2])| self.is_flat() && !ends.iter().any(|end| is_facet_joint[end]);
        let slopes = self.segments().into_iter().filter(is_an_edge).map(slope).collect();
        // Edges with a fillet between them are square too, so slopes go by quarter turns. Each edge is tied to the first that
        // runs its own way, and only that one is made square.
        let mut first_across = FxHashMap::default();
        for pair @ [first, other] in runs(slopes, |[a, b]| b - a <= sine) {
            let is_across = sketch.shape(first).axis().dot(sketch.shape(other).axis()).abs() < 0.5;
            all.push(match is_across.then(|| *first_across.entry(first).or_insert(other)) {
                None => parallel(pair),
                Some(across) if across == other => square(pair),
                Some(across) => parallel([across, other]),
            });
        }
        all
    }

    /// Radii, and the lengths of edges with sharp ends.
    pub fn equal_sizes(&self) -> Vec<Candidate> {
        let (sketch, is_corner) = (self.sketch, self.corners());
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
        all.into_iter().map(|constraint| Kind::Equal.of(constraint)).collect()
    }

    /// Centres that are in line with each other or with the origin.
    pub fn alignments(&self) -> Vec<Candidate> {
        let sketch = self.sketch;
        let mut centres = self.drawn(ObjectKind::is_circle);
        centres.retain(|&id| self.may_anchor && sketch.is_a_feature(id));
        centres.extend(sketch.find_datum(Datum::Origin));
        let along = |axis: Axis| {
            let coordinates = centres.iter().map(|&id| (id, sketch.anchor(id)[axis.index()])).collect();
            runs(coordinates, |[a, b]| b - a <= self.tolerance.length)
                .into_iter()
                .map(move |pair| Kind::Aligned.of(Constraint::Same(axis, pair)))
        };
        [Axis::X, Axis::Y].into_iter().flat_map(along).collect()
    }
}
