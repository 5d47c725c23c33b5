//! The lines and circles that a click can keep to: curves, directions from the last click, the axes, and what is in
//! line with an earlier point. Each takes one of a new point's freedoms, so it can keep to two that cross.

use super::{Inferred, MAGNET, Snap, Snapper};
use crate::editor::shapes::{Bow, crossings};
use crate::editor::{Modification, Tool};
use crate::model::geometry::{Dimension, ObjectKind};
use crate::model::sketch::{ConstraintId, ConstraintKind, Datum, Item, ObjectId, Shape};
use crate::numeric::Vec3;
use crate::scene::Spot;

/// In pixels: how near a crossing must be, and how nearly in line an earlier point.
const CROSSING: f64 = 1.3 * MAGNET;
const IN_LINE: f64 = 5.0;
/// With more points than this on the screen, every place would be in line with one.
const MOST_ALIGNED_WITH: usize = 120;
/// As a sine, or in pixels: what is only rounding.
const ROUNDING: f64 = 1e-6;
/// In pixels: how far a guide runs on past the pointer.
const OVERSHOOT: f64 = 40.0;

enum Hold {
    Curve(ObjectId),
    Bar(ConstraintId),
    /// From the last click, with what that says of the segment.
    Ray(Option<Inferred>),
    /// That of the arc which is being drawn.
    OwnCircle,
    Axis(Datum),
    /// From an earlier point, with what that says of the new one.
    InLine(Option<Inferred>),
}

struct Track {
    shape: Shape,
    hold: Hold,
}

fn line(through: Vec3, direction: Vec3, hold: Hold) -> Track {
    Track { shape: Shape::Line { through, direction }, hold }
}

impl Snapper<'_> {
    /// The place on it that is shown nearest to `spot`. There is none on a line seen end on.
    fn foot(&self, shape: Shape, spot: Spot) -> Option<Vec3> {
        let anchor = shape.anchor();
        if shape.kind().is_circle() {
            return Some(anchor + (self.camera.unproject(spot) - anchor).flat().unit() * shape.radius());
        }
        self.camera.on_line(shape, spot)
    }

    fn passes(&self, track: &Track, spot: Spot, reach: f64) -> bool {
        self.foot(track.shape, spot).is_some_and(|foot| self.pixels_from(foot, spot) < reach)
    }

    fn curves(&self, under: &[Item]) -> Vec<Track> {
        let track = |&item: &Item| match item {
            Item::Object(id) if matches!(self.sketch.kind(id), ObjectKind::Point | ObjectKind::Plane) => None,
            Item::Object(id) => Some(Track { shape: self.sketch.shape(id), hold: Hold::Curve(id) }),
            Item::Centre(_) | Item::Curve(_) | Item::Load(_) => None,
            // A bar that merely ends over another would else be tied to it unasked.
            Item::Constraint(_) if self.hand.tool != Tool::Point => None,
            Item::Constraint(bar) => {
                let [from, to] = self.ends(item)?.map(|end| self.sketch.anchor(end));
                Some(line(from, to - from, Hold::Bar(bar)))
            }
        };
        under.iter().filter(|&&item| !self.would_be_retraced(item)).filter_map(track).collect()
    }

    /// The directions that a chain can go on in, the most usual first.
    fn rays(&self, spot: Spot) -> Vec<Track> {
        let start = match (self.hand.tool, &self.hand.clicks[..]) {
            (Tool::Line | Tool::Rectangle | Tool::CentredRectangle | Tool::Circle, _) => None,
            (_, [start]) | (Tool::Modify(Modification::Rotate), [start, _]) => Some(start.at),
            (Tool::CentredArc, [center, start]) => {
                let shape = Shape::arc_about(center.at).with_radius((start.at - center.at).length());
                return Vec::from_iter(
                    Some(Track { shape, hold: Hold::OwnCircle }).filter(|own| self.passes(own, spot, MAGNET)),
                );
            }
            _ => None,
        };
        let Some(start) = start.filter(|&start| !self.is_near(start, spot)) else { return Vec::new() };
        let sketch = self.sketch;
        let [u, w] = self.plane.axes(self.camera);
        let says = |kind, others: &[ObjectId]| Some(Inferred::new(kind, others));
        let host = |is_wanted: fn(ObjectKind) -> bool| {
            sketch.object_ids().rfind(|&id| is_wanted(sketch.kind(id)) && self.starts_on(id))
        };
        let square = host(|kind| kind == ObjectKind::Line).map(|before| {
            (u.cross(w).cross(sketch.shape(before).axis()).unit(), says(ConstraintKind::Perpendicular, &[before]))
        });
        // Where an arc has been left already, another tangent would repeat the first.
        let lead = self.hand.last_point().and_then(|end| Bow::lead_in(sketch, self.points_on, end));
        let tangent = host(ObjectKind::is_circle).filter(|&circle| lead.is_none_or(|(before, _)| before == circle));
        let tangent = tangent
            .map(|circle| ((start - sketch.anchor(circle)).unit().left(), says(ConstraintKind::Tangent, &[circle])));
        let onward = lead
            .filter(|_| self.hand.tool == Tool::Spline)
            .map(|(before, heading)| (heading, says(ConstraintKind::Tangent, &[before])));
        let level = says(ConstraintKind::Horizontal, &[]);
        let upright = says(ConstraintKind::Vertical, &[]);
        let rays = match (sketch.dimension, self.plane.host) {
            (Dimension::Two, _) => [onward.or(tangent), Some((Vec3::X, level)), Some((Vec3::Y, upright)), square],
            (Dimension::Three, None) => {
                [Some((Vec3::Z, upright)), square, Some((Vec3::X, None)), Some((Vec3::Y, None))]
            }
            (Dimension::Three, Some(_)) => [square, Some((u, None)), Some((w, None)), None],
        };
        let applies = |inferred: &Inferred| match self.hand.tool {
            Tool::Segment => true,
            Tool::Spline => inferred.kind == ConstraintKind::Tangent,
            Tool::Slot | Tool::Ellipse | Tool::EllipticalArc | Tool::Modify(Modification::LinearPattern) => {
                inferred.others.is_empty()
            }
            _ => false,
        };
        let rays =
            rays.into_iter().flatten().map(|(direction, says)| line(start, direction, Hold::Ray(says.filter(applies))));
        rays.filter(|ray| self.passes(ray, spot, MAGNET)).collect()
    }

    /// What a segment from the last click to this place would be.
    pub(super) fn direction_to(&self, place: Vec3) -> Option<Inferred> {
        match self.rays(self.camera.project(place)).into_iter().next()?.hold {
            Hold::Ray(inferred) => inferred,
            _ => None,
        }
    }

    /// Along each axis of the work plane, the nearest point or centre that is in line. Only a corner is tied to a
    /// corner, and a centre to a centre: anything else is in line by chance, and would fight its dimension later.
    fn alignments(&self, spot: Spot) -> Vec<Track> {
        let sketch = self.sketch;
        let [u, w] = self.plane.axes(self.camera);
        let is_eligible = |&id: &ObjectId| {
            let at = sketch.anchor(id);
            !sketch.kind(id).has_axis()
                && self.camera.shows(at)
                && (at - self.plane.through).dot(u.cross(w)).abs() * self.camera.scale < ROUNDING
                && self.hand.start().is_none_or(|start| start.at != at)
        };
        let mut places: Vec<ObjectId> = sketch.object_ids().filter(is_eligible).take(MOST_ALIGNED_WITH + 1).collect();
        if places.len() > MOST_ALIGNED_WITH {
            return Vec::new();
        }
        let is_corner = sketch.corners();
        let is_of_its_kind = |id: ObjectId| match self.hand.tool {
            _ if sketch.dimension == Dimension::Three => false,
            Tool::Segment | Tool::Rectangle | Tool::Arc | Tool::TangentArc => is_corner[id],
            Tool::Circle | Tool::Slot => sketch.kind(id).is_circle(),
            Tool::Polygon | Tool::CentredArc => sketch.kind(id).is_circle() && self.hand.clicks.is_empty(),
            _ => false,
        };
        places.sort_by_key(|&id| (!is_of_its_kind(id), self.pixels_from(sketch.anchor(id), spot) as u32));
        let nearest = |(direction, kind)| {
            let track = |&id: &ObjectId| {
                line(sketch.anchor(id), direction, Hold::InLine(is_of_its_kind(id).then(|| Inferred::new(kind, &[id]))))
            };
            places.iter().map(track).find(|track| self.passes(track, spot, IN_LINE))
        };
        [(w, ConstraintKind::SameX), (u, ConstraintKind::SameY)].into_iter().filter_map(nearest).collect()
    }

    fn crossing(&self, first: &Track, second: &Track, spot: Spot) -> Option<Vec3> {
        let [a, b] = [first.shape, second.shape];
        let places = match (&first.hold, &second.hold) {
            (Hold::Ray(_), Hold::Ray(_)) | (Hold::Bar(_), Hold::Bar(_)) => return None,
            _ if self.sketch.dimension == Dimension::Two => crossings(a, b),
            // In space a curve takes two freedoms.
            (Hold::Curve(_) | Hold::Bar(_), _) => return None,
            _ => {
                let at = (a.axis().cross(b.axis()).length() > ROUNDING).then(|| a.nearest_to(b))?;
                Vec::from_iter(((b.foot(at) - at).length() * self.camera.scale < ROUNDING).then_some(at))
            }
        };
        places.into_iter().find(|&place| self.pixels_from(place, spot) < CROSSING)
    }

    /// On one track alone, a whole step of the grid along it if that is near.
    fn along(&self, track: &Track, spot: Spot) -> Option<Vec3> {
        let at = self.foot(track.shape, spot)?;
        let whole = match track.hold {
            Hold::Curve(_) | Hold::Bar(_) | Hold::OwnCircle => at,
            Hold::Axis(_) | Hold::InLine(_) => track.shape.foot(self.plane.grid_point(self.camera, at)),
            Hold::Ray(_) => {
                let (start, direction, step) = (track.shape.anchor(), track.shape.axis(), self.camera.grid_step());
                start + direction * (((at - start).dot(direction) / step).round() * step)
            }
        };
        Some(if self.is_near(whole, self.camera.project(at)) { whole } else { at })
    }

    fn keep_to(&self, track: &Track, snap: &mut Snap) {
        let from = track.shape.anchor();
        let beyond = snap.at + (snap.at - from).unit() * (OVERSHOOT / self.camera.scale);
        match &track.hold {
            Hold::Curve(id) => snap.on_point.push(Inferred::new(ConstraintKind::On, &[*id])),
            Hold::Bar(id) => snap.on_bar = Some(*id),
            Hold::OwnCircle => {}
            Hold::Axis(axis) => snap.datum = Some(*axis),
            Hold::Ray(inferred) => {
                snap.on_curve.clone_from(inferred);
                snap.guides.push([snap.at, beyond]);
            }
            Hold::InLine(inferred) => {
                snap.on_point.extend(inferred.clone());
                snap.guides.push([from, beyond]);
            }
        }
    }

    /// The first track, and where the first other one crosses it within reach.
    fn best_of(&self, tracks: &[Track], spot: Spot) -> Option<Snap> {
        let (first, others) = tracks.split_first()?;
        let crossed = others.iter().find_map(|other| Some((other, self.crossing(first, other, spot)?)));
        let mut snap = Snap { at: crossed.map(|(_, at)| at).or_else(|| self.along(first, spot))?, ..Snap::default() };
        self.keep_to(first, &mut snap);
        if let Some((second, _)) = crossed {
            self.keep_to(second, &mut snap);
            if matches!(second.hold, Hold::Curve(_)) {
                let lines = [first, second].into_iter().filter(|track| !track.shape.kind().is_circle());
                let arms = lines.map(|track| track.shape.axis() * (OVERSHOOT / self.camera.scale));
                snap.guides.extend(arms.map(|arm| [snap.at - arm, snap.at + arm]));
            }
        }
        Some(snap)
    }

    pub(super) fn on_curves(&self, under: &[Item], spot: Spot) -> Option<Snap> {
        self.best_of(&self.curves(under), spot)
    }

    pub(super) fn on_tracks(&self, under: &[Item], spot: Spot) -> Option<Snap> {
        self.holds_to_curves().then_some(())?;
        let mut tracks = self.curves(under);
        tracks.extend(self.rays(spot));
        tracks.extend(self.datum_at(spot).map(|axis| Track { shape: axis.shape(), hold: Hold::Axis(axis) }));
        tracks.extend(self.alignments(spot));
        self.best_of(&tracks, spot)
    }
}
