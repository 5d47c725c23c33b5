//! The small marks of constraints that have no value. Each takes the nearest free place.

use super::{Artist, Color, Layer, Look, Pen, Rank, Scene, Spot, Tint};
use crate::model::geometry::ObjectKind;
use crate::model::sketch::{Constraint, ConstraintKind, Item, ObjectId, Seat, shared_point};
use crate::numeric::Vec3;
use rustc_hash::FxHashSet;
use smallvec::{SmallVec, smallvec};

const HALF: f64 = 7.0;
/// With more badges than this on the screen, those of what is determined already are left out.
const MOST_BADGES: usize = 12;
/// With more than this, so are those that are plain to see.
const CROWD: usize = 36;
/// In pixels. A shorter segment is smaller than its badge would make it look.
const SHORTEST_MARKED: f64 = 22.0;
/// A badge has so many places in each ring around its home. Only one that matters goes beyond the first.
const PLACES_IN_A_RING: i32 = 8;
const RINGS: i32 = 3;

impl Scene {
    pub(super) fn strokes(&mut self, layer: Layer, at: Spot, strokes: &[[i8; 4]], color: Color) {
        for stroke in strokes {
            let end = |x: usize| at + Vec3::new(f64::from(stroke[x]), f64::from(stroke[x + 1]), 0.0) * self.magnify;
            self.line(layer, [end(0), end(2)], Pen::solid(color, 1.2));
        }
    }

    pub fn badge(&mut self, at: Spot, kind: ConstraintKind, color: Color) {
        let corners = Self::rectangle(at, Vec3::new(HALF, HALF, 0.0) * self.magnify);
        self.fill(Layer::Labels, corners.clone(), self.palette.paper.faded(0.9));
        let is_dependent = color == self.palette.over || color == self.palette.spare;
        self.ring(
            Layer::Labels,
            &corners,
            if is_dependent {
                Pen::solid(color, if color == self.palette.over { 2.0 } else { 1.3 })
            } else {
                Pen::solid(color.faded(0.45), 1.0)
            },
        );
        self.strokes(Layer::Labels, at, kind.signature().badge.strokes, color);
    }
}

impl Artist<'_> {
    fn homes(&self, constraint: &Constraint) -> SmallVec<[Spot; 2]> {
        let objects = constraint.objects();
        match constraint.signature().badge.seat {
            Seat::FirstOperand => smallvec![self.home(objects[0])],
            Seat::Copy => smallvec![self.home(objects[1])],
            Seat::SimplestOperand => {
                objects.iter().min_by_key(|&&id| self.sketch.kind(id)).map(|&id| self.home(id)).into_iter().collect()
            }
            Seat::Meeting => match shared_point(&self.styling.points_on, [objects[0], objects[1]]) {
                Some(corner) => smallvec![self.spots[corner]],
                None => objects.iter().map(|&id| self.home(id)).collect(),
            },
            Seat::Contact => smallvec![self.camera.project(self.sketch.rim_gap([objects[0], objects[1]])[0])],
            Seat::EachOperand => objects.iter().map(|&id| self.home(id)).collect(),
            Seat::EachSpan => {
                objects.chunks_exact(2).map(|ends| (self.spots[ends[0]] + self.spots[ends[1]]) / 2.0).collect()
            }
        }
    }

    /// Marks a dependent incidence on the line itself, beside the point. Says whether it could.
    fn tick(&mut self, item: Item, point: ObjectId, host: ObjectId, color: Color) -> bool {
        let at = self.spots[point];
        let others = self.styling.points_on[host].iter().take(2);
        let span = others.map(|other| (self.spots[other] - at).flat()).find(|span| span.length() > 1.0);
        let Some(span) = span.filter(|_| self.sketch.kind(host) == ObjectKind::Line) else { return false };
        let along = span.unit() * (17.0 * self.scene.magnify).min(span.length() / 3.0);
        self.scene.ticks(Layer::Points, [at, at + along * 2.0], color);
        self.scene.aim(item, Rank::Badge, [at + along; 2], 2.0);
        true
    }

    /// That the ends of two curves are joined, or what holds the axes and other construction points in place.
    fn goes_without_saying(&self, constraint: &Constraint) -> bool {
        let objects = constraint.objects();
        match constraint {
            Constraint::On(pair) if pair.iter().all(|id| self.styling.is_end[id]) => true,
            Constraint::Fixed(track) if self.styling.is_track[track] => true,
            Constraint::Horizontal(line) if self.styling.baselines.binary_search(line).is_ok() => true,
            Constraint::Same(..) => objects.iter().all(|&id| self.sketch.is_construction(id)),
            _ => objects.iter().all(|id| self.styling.datums.contains(id)),
        }
    }

    fn badge_extent(&self) -> Spot {
        Vec3::new(HALF + 1.0, HALF + 1.0, 0.0) * self.scene.magnify
    }

    fn place_badge(&mut self, item: Item, kind: ConstraintKind, home: Spot, color: Color, matters: bool) {
        let extent = self.badge_extent();
        let around = |step: i32| {
            let side = Vec3::new(0.7, 0.7, 0.0).rotated(Vec3::Z, f64::from(step) * 1.57 + f64::from(step / 4) * 0.78);
            home + side * (extent.x * (2.3 + f64::from(step / PLACES_IN_A_RING) * 2.2))
        };
        let places: Vec<Spot> = (0..PLACES_IN_A_RING * if matters { RINGS } else { 1 }).map(around).collect();
        if let Some(place) = self.scene.find_room(extent, places) {
            self.scene.badge(place, kind, color);
            self.scene.aim(item, Rank::Badge, [place; 2], HALF * self.scene.magnify - 1.0);
        }
    }

    /// Whether it can go, where `shown` badges would be on the screen.
    fn can_be_spared(&self, constraint: &Constraint, shown: usize) -> bool {
        let objects = constraint.objects();
        let is_settled = |&id: &ObjectId| self.styling.is_anchored && self.tint(id) == Tint::Plain;
        let is_short = |&id: &ObjectId| {
            let ends = self.sketch.ends(id).filter(|_| self.sketch.kind(id) == ObjectKind::Line);
            ends.is_some_and(|[a, b]| (self.spots[a] - self.spots[b]).flat().length() < SHORTEST_MARKED)
        };
        let is_plain =
            matches!(constraint, Constraint::Horizontal(_) | Constraint::Vertical(_) | Constraint::Tangent(_));
        objects.iter().all(is_short)
            || shown > MOST_BADGES && objects.iter().all(is_settled)
            || shown > CROWD && is_plain
    }

    pub(super) fn badges(&mut self, look: &Look) {
        let (sketch, styling) = (self.sketch, self.styling);
        let revealed = look.revealed;
        let is_point = |id: ObjectId| sketch.kind(id) == ObjectKind::Point;
        let all = || sketch.constraints.with_ids().filter(|(_, constraint)| constraint.measure().is_none());
        let is_usually_shown = |constraint: &Constraint| {
            !matches!(constraint, Constraint::On(_) | Constraint::Shifted(..) | Constraint::Turned(..))
                && !self.goes_without_saying(constraint)
                && self.scene.shows(self.spots[constraint.objects()[0]])
        };
        let shown = all().filter(|(_, constraint)| is_usually_shown(constraint)).count();
        let mut marked = FxHashSet::default();
        for (id, constraint) in all() {
            let item = Item::Constraint(id);
            let tint = styling.constraints[id];
            let is_dependent = matches!(tint, Tint::Over | Tint::Spare);
            let color = if is_dependent { self.scene.palette.of(tint) } else { self.scene.palette.faint };
            let is_asked_for = revealed(item) || constraint.objects().iter().any(|&id| revealed(Item::Object(id)));
            let matters = is_asked_for || tint == Tint::Over;
            let is_a_tie = styling.ties.iter().any(|ties| ties.binary_search(&id).is_ok());
            let is_of_a_trammel = constraint.objects().iter().any(|id| styling.is_hidden[id])
                && !matches!(constraint, Constraint::Parallel(_) | Constraint::Perpendicular(_));
            match *constraint {
                // A pattern's count stands for its ties.
                _ if (is_a_tie || is_of_a_trammel) && tint != Tint::Over => continue,
                _ if !matters && self.goes_without_saying(constraint) => continue,
                // It has the symbol of a support.
                Constraint::Fixed(point) if is_point(point) => continue,
                _ if !matters && !look.lettering.badges => continue,
                // A point on a line is plain to see, and marking each would bury the drawing.
                Constraint::On([a, b]) if is_point(a) != is_point(b) => {
                    let (point, host) = if is_point(a) { (a, b) } else { (b, a) };
                    let wants_badge = revealed(Item::Object(point)) || !is_dependent && revealed(item);
                    if !wants_badge && (!is_dependent || self.tick(item, point, host, color)) {
                        continue;
                    }
                }
                _ if !matters && !is_dependent && self.can_be_spared(constraint, shown) => continue,
                _ => {}
            }
            let is_equality = matches!(constraint, Constraint::EqualLength(_) | Constraint::EqualRadius(_));
            for home in self.homes(constraint) {
                // The side that all the others equal needs one mark, not one for each.
                let is_repeat = is_equality && !marked.insert((constraint.kind(), home.x.to_bits(), home.y.to_bits()));
                if self.scene.shows(home) && (!is_repeat || is_dependent || revealed(item)) {
                    self.place_badge(item, constraint.kind(), home, color, matters || is_dependent);
                }
            }
        }
    }
}
