//! Mirror images: in the construction lines that are there, and in the centre lines of symmetric outlines.

use super::candidate::{Candidate, InferenceKind as Kind};
use super::drawing::Drawing;
use super::places::Places;
use crate::engine::analysis::repair::{Helpers, Tolerance};
use crate::model::geometry::{Axis, ObjectKind};
use crate::model::sketch::profile::{Outline, Profile, Side};
use crate::model::sketch::{Constraint, Datum, ObjectId, Shape, Sketch};
use crate::numeric::Vec3;
use rustc_hash::FxHashSet;

/// A wheel is symmetric about every spoke. Tying each tooth to all the others would make its equations dense.
const NEAREST_MIRRORS: usize = 2;
/// For the box round an outline. Mirrored arcs are sampled alike, so its middle is exact.
const STEPS_IN_AN_ARC: u32 = 8;

/// Points, or circles, among which images are sought.
struct Kin<'a> {
    drawing: Drawing<'a>,
    ids: Vec<ObjectId>,
    places: Places,
}

impl<'a> Kin<'a> {
    fn new(drawing: Drawing<'a>, ids: Vec<ObjectId>) -> Self {
        Self { drawing, places: Places::of(drawing.sketch, &ids), ids }
    }

    fn is_on(&self, id: ObjectId, mirror: Shape) -> bool {
        let at = self.drawing.sketch.anchor(id);
        (mirror.foot(at) - at).length() <= self.drawing.tolerance.length
    }

    /// In a line, or through a point.
    fn image(&self, id: ObjectId, mirror: Shape) -> Option<ObjectId> {
        let Drawing { sketch, tolerance, .. } = self.drawing;
        let is_alike = |other| other != id && tolerance.are_equal([id, other].map(|one| sketch.shape(one).radius()));
        let at = mirror.foot(sketch.anchor(id)) * 2.0 - sketch.anchor(id);
        self.places.first_near(at, tolerance.length, is_alike).filter(|_| !self.is_on(id, mirror))
    }

    fn pairs(&self, mirror: Shape) -> impl Iterator<Item = [ObjectId; 2]> {
        self.ids.iter().filter_map(move |&id| Some([id, self.image(id, mirror).filter(|&other| other > id)?]))
    }
}

/// Each pair whole, and then half of it, since a level edge between two points says the other half already.
fn mirrored(sketch: &Sketch, pairs: &[[ObjectId; 3]]) -> Vec<Candidate> {
    let whole = pairs.iter().map(|&[mirror, id, other]| Constraint::Symmetric([id, other, mirror]));
    let of_points = pairs.iter().filter(|[_, id, _]| sketch.kind(*id) == ObjectKind::Point);
    let halves = of_points.map(|&[mirror, id, other]| Constraint::EqualOffset([id, mirror, other, mirror]));
    whole.chain(halves).map(|constraint| Kind::Symmetric.of(constraint)).collect()
}

/// Of the centres, and of the corners, about a construction line or else the origin.
pub fn in_construction_lines(drawing: Drawing) -> Vec<Candidate> {
    let (sketch, is_corner) = (drawing.sketch, drawing.corners());
    let hidden: FxHashSet<ObjectId> = sketch.hidden().chain(sketch.import_helpers()).collect();
    let poles: FxHashSet<&ObjectId> = sketch.curves.iter().flat_map(|curve| &curve.points).collect();
    let is_a_mirror = |&id: &ObjectId| {
        let is_a_leg = sketch.ends(id).is_some_and(|ends| ends.iter().all(|end| poles.contains(end)));
        drawing.is_flat()
            && sketch.kind(id) == ObjectKind::Line
            && sketch.is_construction(id)
            && !hidden.contains(&id)
            && !is_a_leg
    };
    let mirrors = Vec::from_iter(sketch.object_ids().filter(is_a_mirror).map(|id| (id, sketch.shape(id))));
    let mut corners = drawing.drawn(|kind| kind == ObjectKind::Point);
    corners.retain(|point| is_corner[point]);
    let [circles, corners] = [drawing.drawn(ObjectKind::is_circle), corners].map(|ids| Kin::new(drawing, ids));
    let mut pairs = Vec::new();
    for kin in [&circles, &corners] {
        let nearest = |&id: &ObjectId| {
            let mut images =
                Vec::from_iter(mirrors.iter().filter_map(|&(mirror, shape)| Some([mirror, id, kin.image(id, shape)?])));
            images.sort_by_key(|&[mirror, ..]| sketch.distance([id, mirror]).to_bits());
            images.into_iter().take(NEAREST_MIRRORS)
        };
        let known = pairs.len();
        pairs.extend(kin.ids.iter().flat_map(nearest).filter(|[_, id, other]| id < other));
        pairs[known..].sort_unstable();
    }
    let mut all = mirrored(sketch, &pairs);
    if let Some(origin) = sketch.find_datum(Datum::Origin) {
        let opposite =
            corners.pairs(sketch.shape(origin)).map(|[a, b]| Kind::Symmetric.of(Constraint::Midpoint([origin, a, b])));
        all.splice(pairs.len()..pairs.len(), opposite);
    }
    all
}

/// A level or an upright line in which an outline is symmetric.
struct CentreLine {
    shape: Shape,
    pairs: Vec<[ObjectId; 2]>,
    on_it: Vec<ObjectId>,
}

fn centre_lines(
    drawing: Drawing,
    Outline { rim, holes }: &Outline,
    is_corner: &impl Fn(ObjectId) -> bool,
) -> Vec<CentreLine> {
    let sketch = drawing.sketch;
    let kin = |sides: &mut dyn Iterator<Item = &Side>| {
        let mut ids =
            Vec::from_iter(sides.flat_map(|side| side.objects(sketch)).filter(|&id| !sketch.kind(id).has_axis()));
        ids.sort_unstable();
        ids.dedup();
        let (circles, points) = ids.into_iter().partition(|&id| sketch.kind(id).is_circle());
        [circles, points].map(|ids| Kin::new(drawing, ids))
    };
    let (of_rim, of_all) = (kin(&mut rim.iter()), kin(&mut rim.iter().chain(holes.iter().flatten())));
    let (low, high) =
        Vec3::bounds(rim.iter().flat_map(|side| side.places(sketch, STEPS_IN_AN_ARC))).unwrap_or_default();
    // A fillet or the end of an arc goes where its neighbours put it.
    let is_a_feature = |id: ObjectId| if sketch.kind(id).is_circle() { sketch.is_a_feature(id) } else { is_corner(id) };
    let line = |axis: Axis| {
        let shape = Shape::Line { through: (low + high) / 2.0, direction: axis.direction() };
        let is_mirrored = |kin: &Kin| kin.ids.iter().all(|&id| kin.is_on(id, shape) || kin.image(id, shape).is_some());
        of_rim.iter().all(is_mirrored).then_some(())?;
        let mut pairs = Vec::from_iter(of_all.iter().flat_map(|kin| kin.pairs(shape)));
        pairs.sort_by_key(|&[id, _]| !is_a_feature(id));
        let on_it = of_all
            .iter()
            .flat_map(|kin| kin.ids.iter().copied().filter(|&id| is_a_feature(id) && kin.is_on(id, shape)));
        let on_it = Vec::from_iter(on_it);
        // A slot or a circle says all that by itself.
        let has_more = !holes.is_empty() || pairs.iter().any(|&[id, _]| is_corner(id));
        let has_features = !on_it.is_empty() || pairs.iter().any(|&[id, _]| is_a_feature(id));
        (has_more && has_features && !pairs.is_empty()).then_some(CentreLine { shape, pairs, on_it })
    };
    [Axis::Y, Axis::X].into_iter().filter_map(line).collect()
}

/// Gives the sketch those centre lines as helpers, and a point for each centre that lies on one.
pub fn in_centre_lines(
    sketch: &mut Sketch,
    tolerance: Tolerance,
    helpers: &mut Helpers,
) -> (Vec<Candidate>, Vec<ObjectId>) {
    let drawing = Drawing { sketch, tolerance, may_anchor: true };
    let (is_corner, is_facet_joint) = (drawing.corners(), drawing.facet_joints());
    let outlines = Profile::new(sketch, &sketch.points_on()).outlines;
    let found = Vec::from_iter(outlines.iter().flat_map(|outline| centre_lines(drawing, outline, &|id| is_corner[id])));
    let mut lines = Vec::from_iter(Datum::AXES.into_iter().filter_map(|axis| sketch.find_datum(axis)));
    let known = lines.len();
    let (mut pairs, mut on_lines) = (Vec::new(), Vec::new());
    for CentreLine { shape, pairs: own, on_it } in found {
        let is_it = |&line: &ObjectId| {
            let other = sketch.shape(line);
            other.axis().dot(shape.axis()).abs() > 0.5
                && (other.foot(shape.anchor()) - shape.anchor()).length() <= tolerance.length / 2.0
        };
        let line = lines.iter().copied().find(is_it).unwrap_or_else(|| {
            let line = helpers.add(sketch, |sketch| {
                let line = sketch.add_construction(&format!("centre line {}", lines.len() + 1 - known), shape);
                sketch.constrain(if shape.axis() == Vec3::X {
                    Constraint::Horizontal(line)
                } else {
                    Constraint::Vertical(line)
                });
                line
            });
            lines.push(line);
            line
        });
        pairs.extend(own.into_iter().filter(|[id, _]| !is_facet_joint[id]).map(|[id, other]| [line, id, other]));
        for place in on_it {
            on_lines
                .push(Kind::Symmetric.of(Constraint::On([helpers.add(sketch, |sketch| sketch.as_point(place)), line])));
        }
    }
    ([mirrored(sketch, &pairs), on_lines].concat(), lines.split_off(known))
}
