//! Copies of objects under a reflection, a shift or a turn, each tied to its original with nothing said twice.
//!
//! A point or a circle is tied by its place, and a curve through its points. That leaves an arc one freedom, which its
//! radius takes, or near a half circle a third point.

use super::{Constraint, Datum, DerivedCurve, ObjectId, PointsOn, Shape, Sketch};
use crate::model::geometry::ObjectKind;
use crate::numeric::Vec3;
use rustc_hash::{FxHashMap, FxHashSet};
use std::f64::consts::PI;

/// A place that moves by less than this share of the sketch's size is its own image.
const UNMOVED: f64 = 1e-7;
/// In radians. Within this of a half circle, an arc's ends and radius hardly say where its centre is.
const NEARLY_HALF: f64 = 0.6;

#[derive(Clone, Copy, PartialEq)]
pub enum Isometry {
    Mirror(ObjectId),
    Shift { step: [ObjectId; 2], times: u32 },
    Turn { center: ObjectId, degrees: f64 },
}

impl Isometry {
    pub fn apply(self, sketch: &Sketch, place: Vec3) -> Vec3 {
        match self {
            Self::Mirror(mirror) => sketch.shape(mirror).foot(place) * 2.0 - place,
            Self::Shift { step: [from, to], times } => {
                place + (sketch.anchor(to) - sketch.anchor(from)) * f64::from(times)
            }
            Self::Turn { center, degrees } => {
                sketch.anchor(center) + (place - sketch.anchor(center)).rotated(Vec3::Z, degrees.to_radians())
            }
        }
    }

    /// Whether it takes the first object's place to the second's, in a sketch of this size.
    pub fn takes(self, sketch: &Sketch, [from, to]: [ObjectId; 2], size: f64) -> bool {
        (self.apply(sketch, sketch.anchor(from)) - sketch.anchor(to)).length() < UNMOVED * size
    }

    pub(super) fn tie(self, [original, image]: [ObjectId; 2]) -> Constraint {
        match self {
            Self::Mirror(mirror) => Constraint::Symmetric([original, image, mirror]),
            Self::Shift { step: [from, to], times } => Constraint::Shifted([original, image, from, to], times),
            Self::Turn { center, degrees } => Constraint::Turned([original, image, center], degrees),
        }
    }

    /// A segment's line is left to its ends.
    pub(super) fn image(self, sketch: &Sketch, original: ObjectId) -> Shape {
        let shape = sketch.shape(original);
        shape.placed(self.apply(sketch, shape.anchor()), shape.written_axis())
    }
}

impl Sketch {
    /// A point on an arc that is well away from its ends.
    fn crown(&self, points_on: &PointsOn, arc: ObjectId, is_eligible: impl Fn(ObjectId) -> bool) -> Option<ObjectId> {
        let sweep = self.sweep(arc);
        let is_central = |point| (self.anchor(point) - self.anchor(arc)).angle_to(sweep.at(0.5)) < sweep.radians / 4.0;
        points_on[arc].iter().copied().find(|&point| is_eligible(point) && is_central(point))
    }

    /// The sorted objects that copies of the chosen ones need. Infinite lines, planes and hidden helpers are left out, and
    /// so are the datums unless a curve needs the origin. A nearly half circle may be given its third point here.
    pub(crate) fn prepare_to_copy(&mut self, chosen: &[ObjectId]) -> Vec<ObjectId> {
        let points_on = self.points_on();
        let mut all = Vec::new();
        let left_out: FxHashSet<ObjectId> = self.hidden().chain(self.datums()).collect();
        for &id in chosen.iter().filter(|id| !left_out.contains(id)) {
            let ends = self.drawn_ends(&points_on, id);
            all.extend(ends.into_iter().flatten().chain((ends.is_some() || !self.kind(id).has_axis()).then_some(id)));
            let is_nearly_half = || self.kind(id).is_circle() && (self.sweep(id).radians - PI).abs() <= NEARLY_HALF;
            if let Some([from, to]) = ends.filter(|_| is_nearly_half()) {
                all.push(self.crown(&points_on, id, |_| true).unwrap_or_else(|| {
                    let crown = self.add_helper_point(self.anchor(id) + self.sweep(id).at(0.5));
                    let holds = [Constraint::On([crown, id]), Constraint::EqualLength([from, crown, crown, to])];
                    self.constraints.extend(holds);
                    crown
                }));
            }
        }
        let origin = self.find_datum(Datum::Origin);
        let is_chosen = |point: &ObjectId| all.contains(point) || Some(*point) == origin;
        let whole = self.curves.iter().filter(|curve| curve.points.iter().all(is_chosen));
        all.extend(Vec::from_iter(whole.flat_map(|curve| &curve.points).copied()));
        all.sort_unstable();
        all.dedup();
        all
    }

    /// Gives the images under each isometry, in the order of the originals. An end that is not among those must be its
    /// own image, and is shared.
    pub(crate) fn add_images(&mut self, originals: &[ObjectId], isometries: &[Isometry]) -> Vec<Vec<ObjectId>> {
        let (points_on, size) = (self.points_on(), self.size());
        let curves = self.curves.items().to_vec();
        let sketch = &*self;
        let shapes = isometries.iter().flat_map(|one| originals.iter().map(move |&id| one.image(sketch, id)));
        let added = self.add_all(Vec::from_iter(shapes));
        let all: Vec<Vec<ObjectId>> = added.chunks(originals.len().max(1)).map(Vec::from).collect();
        for (&isometry, images) in isometries.iter().zip(&all) {
            let image_of: FxHashMap<ObjectId, ObjectId> =
                originals.iter().copied().zip(images.iter().copied()).collect();
            for pair @ [original, image] in originals.iter().zip(images).map(|(&original, &image)| [original, image]) {
                self.objects[image].is_construction = self.is_construction(original);
                let mut crown = None;
                if let Some(ends) = self.drawn_ends(&points_on, original) {
                    let [from, to] = ends.map(|end| image_of.get(&end).copied().unwrap_or(end));
                    let is_round = self.kind(original).is_circle();
                    let is_reversed = is_round && matches!(isometry, Isometry::Mirror(_));
                    self.set_ends(image, if is_reversed { [to, from] } else { [from, to] });
                    crown =
                        is_round.then(|| self.crown(&points_on, original, |id| image_of.contains_key(&id))).flatten();
                } else {
                    self.constrain(isometry.tie(pair));
                }
                if self.kind(original) == ObjectKind::FreeCircle {
                    self.constrain(
                        crown.map_or(Constraint::EqualRadius(pair), |crown| Constraint::On([image_of[&crown], image])),
                    );
                }
            }
            for curve in curves.iter().filter(|curve| curve.points.iter().any(|point| image_of.contains_key(point))) {
                let image = |id| image_of.get(&id).copied().or(isometry.takes(self, [id; 2], size).then_some(id));
                let copy = curve.carried_over(image).map(|copy| DerivedCurve { hidden: Vec::new(), ..copy });
                self.curves.extend(copy);
            }
        }
        all
    }
}
