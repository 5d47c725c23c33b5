//! Clicks that make the new segment, circle or arc touch an old one.

use super::{Inferred, MAGNET, Snap, Snapper};
use crate::editor::Tool;
use crate::editor::shapes::{Bow, Curve, crossings};
use crate::model::geometry::{Dimension, ObjectKind};
use crate::model::sketch::{ConstraintKind, Item, ObjectId, Shape};
use crate::numeric::Vec3;
use crate::scene::Spot;

/// In pixels. A contact is hard to judge by eye, so it reaches further than a point.
const CONTACT: f64 = 2.5 * MAGNET;
/// As a share of its radius: how far from the contact of a common tangent a click on a large circle may be.
const SLIDE: f64 = 0.4;
/// In pixels each way.
const GUIDE: f64 = 60.0;

impl Snapper<'_> {
    /// `heading` is that of both curves at the `contact`.
    fn tangent_to(&self, old: ObjectId, at: Vec3, contact: Vec3, heading: Vec3) -> Snap {
        let arm = heading * (GUIDE / self.camera.scale);
        let on_curve = Some(Inferred::new(ConstraintKind::Tangent, &[old]));
        Snap { at, on_curve, guides: vec![[contact - arm, contact + arm]], ..Snap::default() }
    }

    fn is_contact(&self, old: ObjectId, place: Vec3, spot: Spot) -> bool {
        self.pixels_from(place, spot) < CONTACT
            && Curve::of(self.sketch, self.points_on, old).is_some_and(|curve| curve.reaches(place, 0.0))
    }

    /// The contacts lie on the circle over the way from `start` to the centre.
    fn segment_to(&self, circle: ObjectId, start: Vec3, spot: Spot) -> Option<Snap> {
        let shape = self.sketch.shape(circle);
        let thales =
            Shape::arc_about((start + shape.anchor()) / 2.0).with_radius((start - shape.anchor()).length() / 2.0);
        let contact = crossings(shape, thales).into_iter().find(|&place| self.is_contact(circle, place, spot))?;
        let mut snap = self.tangent_to(circle, contact, contact, (contact - start).unit());
        snap.on_point.push(Inferred::new(ConstraintKind::On, &[circle]));
        (!self.starts_on(circle)).then_some(snap)
    }

    /// A segment that starts at no particular place on one circle slides along that, to touch both.
    fn common_tangent(&self, start: &Snap, circle: ObjectId, spot: Spot) -> Option<Snap> {
        let mut hosts = start
            .on_point
            .iter()
            .filter(|inferred| inferred.kind == ConstraintKind::On)
            .map(|inferred| inferred.others[0]);
        let first = hosts.find(|&host| self.sketch.kind(host).is_circle() && host != circle)?;
        let [near, far] = [first, circle].map(|id| self.sketch.shape(id));
        let between = far.anchor() - near.anchor();
        // The far radius is negative for a tangent that crosses between them.
        let mut tangents = [far.radius(), -far.radius()].into_iter().flat_map(|radius| {
            let turn = ((near.radius() - radius) / between.length()).acos();
            [turn, -turn]
                .map(|turn| between.unit().rotated(Vec3::Z, turn))
                .map(|normal| [near.anchor() + normal * near.radius(), far.anchor() + normal * radius])
        });
        let is_near_start = |place: Vec3| {
            (place - start.at).length() < (CONTACT / self.camera.scale).max(SLIDE * near.radius())
                && Curve::of(self.sketch, self.points_on, first).is_some_and(|curve| curve.reaches(place, 0.0))
        };
        let is_near_end = |place: Vec3| {
            self.is_contact(circle, place, spot)
                || (place - self.free(spot).at).length() < SLIDE * far.radius()
                    && self.sketch.sweep(circle).takes_in(place - far.anchor())
        };
        let [from, to] = tangents.find(|&[from, to]| is_near_start(from) && is_near_end(to))?;
        let touching = |old, contact| {
            let mut snap = self.tangent_to(old, contact, contact, (to - from).unit());
            snap.on_point.push(Inferred::new(ConstraintKind::On, &[old]));
            snap
        };
        Some(Snap { start: Some(touching(first, from).into()), ..touching(circle, to) })
    }

    fn circle_to(&self, old: ObjectId, center: Vec3, spot: Spot) -> Option<Snap> {
        let shape = self.sketch.shape(old);
        let outward = (center - shape.anchor()).unit() * shape.radius();
        let contacts = match shape.kind().is_circle() {
            true => [shape.anchor() + outward, shape.anchor() - outward],
            false => [shape.foot(center); 2],
        };
        let is_usable =
            |&place: &Vec3| self.is_contact(old, place, spot) && !self.is_near(center, self.camera.project(place));
        let contact = contacts.into_iter().find(is_usable)?;
        Some(self.tangent_to(old, contact, contact, (contact - center).unit().left()))
    }

    /// The arc that goes on smoothly from what ends at `from`.
    fn arc_from(&self, from: &Snap, to: Vec3, spot: Spot) -> Option<Snap> {
        let (before, heading) = Bow::lead_in(self.sketch, self.points_on, from.point?)?;
        let curve = Bow::leaving(heading, [from.at, to])?.curve();
        let at = curve.at(curve.number_of(self.free(spot).at));
        (self.is_near(at, spot) && curve.reaches(at, 0.0)).then(|| self.tangent_to(before, at, from.at, heading))
    }

    pub(super) fn touching(&self, under: &[Item], spot: Spot) -> Option<Snap> {
        let start = self.hand.start().filter(|_| self.sketch.dimension == Dimension::Two)?;
        match (self.hand.tool, self.hand.clicks.get(1)) {
            (Tool::Segment, _) => {
                let circles = self.objects_among(under, ObjectKind::is_circle);
                circles.into_iter().find_map(|circle| {
                    self.common_tangent(start, circle, spot).or_else(|| self.segment_to(circle, start.at, spot))
                })
            }
            (Tool::Circle, _) => {
                let curves = self.objects_among(under, |kind| kind != ObjectKind::Point);
                curves.into_iter().find_map(|old| self.circle_to(old, start.at, spot))
            }
            (Tool::Arc, Some(end)) => self.arc_from(start, end.at, spot).or_else(|| self.arc_from(end, start.at, spot)),
            _ => None,
        }
    }
}
