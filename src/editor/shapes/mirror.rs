//! Copies objects to the other side of a line or plane, and ties each copy to its original with nothing said twice.

use crate::editor::Refusal;
use crate::model::geometry::{Dimension, ObjectKind};
use crate::model::sketch::{Constraint, ObjectId, PointsOn, Shape, Sketch};
use crate::numeric::Vec3;
use std::collections::BTreeMap;
use std::f64::consts::PI;

/// A point within this share of the sketch's size of the mirror is on it.
const ON_THE_MIRROR: f64 = 1e-7;
/// In radians. Within this of a half circle, an arc's ends and radius hardly say where its centre is.
const NEARLY_HALF: f64 = 0.6;

struct Mirroring<'a> {
    sketch: &'a mut Sketch,
    mirror: ObjectId,
    slack: f64,
    /// By original. What is on the mirror is its own image.
    images: BTreeMap<ObjectId, ObjectId>,
}

impl Mirroring<'_> {
    fn reflected(&self, place: Vec3) -> Vec3 {
        self.sketch.shape(self.mirror).foot(place) * 2.0 - place
    }

    fn are_images(&self, a: ObjectId, b: ObjectId) -> bool {
        (self.reflected(self.sketch.anchor(a)) - self.sketch.anchor(b)).length() < self.slack
    }

    fn note(&mut self, original: ObjectId, image: ObjectId) -> ObjectId {
        self.sketch.objects[image].is_construction = self.sketch.is_construction(original);
        self.images.insert(original, image);
        image
    }

    /// Of a point or a whole circle.
    fn place(&mut self, original: ObjectId) -> ObjectId {
        if let Some(&known) = self.images.get(&original) {
            return known;
        }
        if self.are_images(original, original) {
            return self.note(original, original);
        }
        let shape = self.sketch.shape(original);
        let image = self.sketch.add(shape.placed(self.reflected(shape.anchor()), Vec3::ZERO));
        self.sketch.constrain(Constraint::Symmetric([original, image, self.mirror]));
        if shape.kind() == ObjectKind::FreeCircle {
            self.sketch.constrain(Constraint::EqualRadius([original, image]));
        }
        self.note(original, image)
    }

    fn curve(&mut self, original: ObjectId, [from, to]: [ObjectId; 2]) {
        let is_round = self.sketch.kind(original).is_circle();
        let lies_along = !is_round && self.are_images(from, from) && self.are_images(to, to);
        if lies_along || self.are_images(from, to) && !self.are_images(from, from) {
            return;
        }
        let [from_image, to_image] = [from, to].map(|end| self.place(end));
        let image = match is_round {
            true => self.sketch.add_arc_about(self.reflected(self.sketch.anchor(original)), [to_image, from_image]),
            false => self.sketch.join([from_image, to_image]),
        };
        self.note(original, image);
        if is_round {
            self.match_bulge([original, image], [from, to]);
        }
    }

    /// Mirrored ends leave an arc one freedom.
    fn match_bulge(&mut self, [original, image]: [ObjectId; 2], [from, to]: [ObjectId; 2]) {
        let sweep = self.sketch.sweep(original);
        if (sweep.radians - PI).abs() > NEARLY_HALF {
            self.sketch.constrain(Constraint::EqualRadius([original, image]));
            return;
        }
        let crown = self.sketch.add(Shape::Point { at: self.sketch.anchor(original) + sweep.at(0.5) });
        self.sketch.objects[crown].is_construction = true;
        self.sketch
            .constraints
            .extend([Constraint::On([crown, original]), Constraint::EqualLength([from, crown, crown, to])]);
        let crown_image = self.place(crown);
        self.sketch.constrain(Constraint::On([crown_image, image]));
    }
}

/// Gives the shared points that would have to be held on the mirror, unless they are already.
pub fn mirror(
    sketch: &mut Sketch,
    points_on: &PointsOn,
    chosen: &[ObjectId],
    mirror: ObjectId,
) -> Result<Vec<Constraint>, Refusal> {
    let wanted = if sketch.dimension == Dimension::Two { ObjectKind::Line } else { ObjectKind::Plane };
    if sketch.kind(mirror) != wanted {
        return Err(format!("The mirror must be a {}.", wanted.noun()));
    }
    let before = sketch.objects.len();
    let mut mirroring = Mirroring { slack: ON_THE_MIRROR * sketch.size(), sketch, mirror, images: BTreeMap::new() };
    let ends_of_curves: Vec<ObjectId> =
        chosen.iter().filter_map(|&id| mirroring.sketch.drawn_ends(points_on, id)).flatten().collect();
    for &id in chosen.iter().filter(|&&id| id != mirror) {
        match mirroring.sketch.drawn_ends(points_on, id) {
            Some(ends) => mirroring.curve(id, ends),
            None if mirroring.sketch.kind(id).has_axis() || ends_of_curves.contains(&id) => {}
            None => _ = mirroring.place(id),
        }
    }
    let Mirroring { sketch, images, .. } = mirroring;
    if sketch.objects.len() == before {
        return Err(
            "The mirror would copy nothing. It takes points, segments, arcs and circles that are not symmetric yet."
                .into(),
        );
    }
    if sketch.shapes().any(|shape| sketch.check_shape(shape).is_err()) {
        return Err("The mirror image would be out of range.".into());
    }
    let shared =
        images.into_iter().filter(|&(original, image)| original == image && sketch.kind(original) == ObjectKind::Point);
    Ok(shared
        .filter(|(point, _)| !points_on[mirror].contains(point))
        .map(|(point, _)| Constraint::On([point, mirror]))
        .collect())
}
