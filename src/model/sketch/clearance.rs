//! Gaps to a rim and along an axis, each on the side that is drawn.

use super::{Across, ObjectId, Sketch};
use crate::model::geometry::ObjectKind;
use crate::model::law::{Contact, Law, Offset};
use crate::numeric::Vec3;

/// Centres that are nearer than this share of the gap between their rims are one.
const CONCENTRIC: f64 = 1e-5;

impl Sketch {
    /// How two circles, or a circle and a point, would touch if their centres are this far apart. It is from inside if
    /// the smaller one's centre is inside the larger.
    pub(crate) fn contact(&self, pair: [ObjectId; 2], apart: f64) -> Contact {
        let [first, second] = pair.map(|id| self.shape(id).radius());
        if first == second || apart >= first.max(second) {
            Contact::Outside
        } else if first < second {
            Contact::FirstInside
        } else {
            Contact::SecondInside
        }
    }

    /// What the law measures between the two. If that is nothing, its sign is that of the side where they would part.
    fn signed_gap(&self, law: Law, pair: [ObjectId; 2], contact: Contact) -> f64 {
        let gap = law.measure(self.dimension, &pair.map(|id| self.pose(id)));
        match (self.is_rounding(gap.abs(), pair), contact) {
            (false, _) => gap,
            (true, Contact::Outside) => 0.0,
            (true, Contact::FirstInside | Contact::SecondInside) => -0.0,
        }
    }

    /// How the two stand along the axis, and their signed gap.
    pub(crate) fn offset(&self, Across { pair, axis, to_rim }: Across) -> (Offset, f64) {
        let apart = (self.anchor(pair[0]) - self.anchor(pair[1]))[axis.index()];
        let rims = to_rim.then(|| self.contact(pair, apart.abs()));
        let offset = Offset { axis, is_backwards: apart < 0.0, rims };
        (offset, self.signed_gap(Law::AxisDistance(offset, 0.0), pair, rims.unwrap_or_default()))
    }

    /// The law of a gap to a rim, and that gap with its sign. The simpler object comes first.
    pub(crate) fn clearance(&self, pair: [ObjectId; 2]) -> (Law, f64) {
        if self.kind(pair[1]) == ObjectKind::Line {
            let height = Law::FlatDistance(0.0).measure(self.dimension, &pair.map(|id| self.pose(id)));
            let law = Law::RimToLine { on_left: height >= 0.0, gap: 0.0 };
            return (law, self.signed_gap(law, pair, Contact::Outside));
        }
        let contact = self.contact(pair, self.distance(pair));
        let law = Law::RimDistance(contact, 0.0);
        // A point that is on a rim leaves it outwards.
        let parting = if self.kind(pair[0]) == ObjectKind::Point { Contact::Outside } else { contact };
        (law, self.signed_gap(law, pair, parting))
    }

    /// Where a gap between rims is drawn, given where it is between the centres and the direction from the first.
    fn on_rims(&self, pair: [ObjectId; 2], [from, to]: [Vec3; 2], onward: Vec3) -> [Vec3; 2] {
        let [first, second] = pair.map(|id| onward * self.shape(id).radius());
        let has_line = pair.iter().any(|&id| self.kind(id) == ObjectKind::Line);
        match if has_line { Contact::Outside } else { self.contact(pair, (to - from).dot(onward)) } {
            Contact::Outside => [from + first, to - second],
            Contact::FirstInside => [from - first, to - second],
            Contact::SecondInside => [from + first, to + second],
        }
    }

    /// Whether they are drawn about one centre, at different radii.
    pub(crate) fn are_concentric(&self, pair: [ObjectId; 2]) -> bool {
        let [first, second] = pair.map(|id| self.shape(id));
        !pair.iter().any(|&id| self.kind(id).has_axis())
            && (first.anchor() - second.anchor()).length() < CONCENTRIC * (first.radius() - second.radius()).abs()
    }

    /// The gap between concentric rims on the ray towards a place, if both are drawn there.
    pub(crate) fn radial_gap(&self, pair: [ObjectId; 2], towards: Vec3) -> Option<[Vec3; 2]> {
        let ray = (towards - self.anchor(pair[0])).flat().unit();
        (self.are_concentric(pair) && ray != Vec3::ZERO && pair.iter().all(|&id| self.sweep(id).takes_in(ray)))
            .then(|| pair.map(|id| self.anchor(id) + ray * self.shape(id).radius()))
    }

    /// Concentric rims are equally far apart all round, so their gap is put where most of both is drawn.
    pub(crate) fn rim_gap(&self, pair: [ObjectId; 2]) -> [Vec3; 2] {
        let [from, to] = self.gap(pair);
        if !self.are_concentric(pair) {
            return self.on_rims(
                pair,
                [from, to],
                if self.distance(pair) == 0.0 { Vec3::X } else { (to - from).unit() },
            );
        }
        let mut sweeps = pair.map(|id| self.sweep(id));
        sweeps.sort_by(|a, b| a.radians.total_cmp(&b.radians));
        let rays = [0.5, 0.25, 0.75, 0.0, 1.0].map(|share| sweeps[0].at(share).unit());
        let shared = rays.into_iter().find(|&ray| ray != Vec3::ZERO && sweeps[1].takes_in(ray));
        let ray = shared.unwrap_or(sweeps[1].at(0.5).unit());
        pair.map(|id| self.anchor(id) + ray * self.shape(id).radius())
    }

    pub(super) fn axis_gap(&self, across: Across) -> [Vec3; 2] {
        let centers = across.pair.map(|id| self.anchor(id));
        let onward = across.axis.direction() * if self.offset(across).0.is_backwards { 1.0 } else { -1.0 };
        if across.to_rim { self.on_rims(across.pair, centers, onward) } else { centers }
    }
}
