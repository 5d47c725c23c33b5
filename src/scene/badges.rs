//! The small marks of constraints that have no value. Each takes the nearest free place.

use super::{Artist, Color, Layer, Pen, Scene, Spot, Tint};
use crate::algebra::Vec3;
use crate::geometry::ObjectKind;
use crate::sketch::{Constraint, ConstraintKind, Item, ObjectId, Seat, shared_point};
use rustc_hash::FxHashSet;
use smallvec::{SmallVec, smallvec};

const HALF: f64 = 7.0;

impl Scene {
    fn strokes(&mut self, layer: Layer, at: Spot, strokes: &[[i8; 4]], color: Color) {
        for stroke in strokes {
            let end = |x: usize| at + Vec3::new(f64::from(stroke[x]), f64::from(stroke[x + 1]), 0.0) * self.magnify;
            self.line(layer, [end(0), end(2)], Pen::solid(color, 1.2));
        }
    }

    pub fn badge(&mut self, at: Spot, kind: ConstraintKind, color: Color) {
        let corners = Self::rectangle(at, Vec3::new(HALF, HALF, 0.0) * self.magnify);
        self.fill(Layer::Labels, corners.clone(), self.palette.paper.faded(0.9));
        let is_dependent = color == self.palette.over;
        self.ring(
            Layer::Labels,
            &corners,
            if is_dependent { Pen::solid(color, 2.0) } else { Pen::solid(color.faded(0.45), 1.0) },
        );
        self.strokes(Layer::Labels, at, kind.signature().badge.strokes, color);
    }
}

impl Artist<'_> {
    fn homes(&self, constraint: &Constraint) -> SmallVec<[Spot; 2]> {
        let objects = constraint.objects();
        match constraint.signature().badge.seat {
            Seat::FirstOperand => smallvec![self.home(objects[0])],
            Seat::SimplestOperand => {
                objects.iter().min_by_key(|&&id| self.sketch.kind(id)).map(|&id| self.home(id)).into_iter().collect()
            }
            Seat::Meeting => match shared_point(&self.styling.points_on, [objects[0], objects[1]]) {
                Some(corner) => smallvec![self.spots[corner]],
                None => objects.iter().map(|&id| self.home(id)).collect(),
            },
            Seat::EachOperand => objects.iter().map(|&id| self.home(id)).collect(),
            Seat::EachSpan => {
                objects.chunks_exact(2).map(|ends| (self.spots[ends[0]] + self.spots[ends[1]]) / 2.0).collect()
            }
        }
    }

    /// Marks a dependent incidence on the line itself, beside the point. Says whether it could.
    fn tick(&mut self, item: Item, point: ObjectId, host: ObjectId) -> bool {
        let at = self.spots[point];
        let others = self.styling.points_on[host].iter().take(2);
        let span = others.map(|other| (self.spots[other] - at).flat()).find(|span| span.length() > 1.0);
        let Some(span) = span.filter(|_| self.sketch.kind(host) == ObjectKind::Line) else { return false };
        let along = span.unit() * (17.0 * self.scene.magnify).min(span.length() / 3.0);
        self.scene.ticks(Layer::Points, [at, at + along * 2.0]);
        self.scene.aim(item, Layer::Labels, [at + along; 2], 2.0);
        true
    }

    /// That the ends of two curves are joined, or what holds the axes and other construction points in place.
    fn goes_without_saying(&self, constraint: &Constraint) -> bool {
        let objects = constraint.objects();
        match constraint {
            Constraint::On(pair) if pair.iter().all(|id| self.styling.is_end[id]) => true,
            Constraint::Fixed(track) if self.styling.is_track[track] => true,
            Constraint::Same(..) => objects.iter().all(|&id| self.sketch.is_construction(id)),
            _ => objects.iter().all(|id| self.styling.datums.contains(id)),
        }
    }

    pub(super) fn badges(&mut self, revealed: &dyn Fn(Item) -> bool) {
        let sketch = self.sketch;
        let mut marked = FxHashSet::default();
        let extent = Vec3::new(HALF + 1.0, HALF + 1.0, 0.0) * self.scene.magnify;
        for (id, constraint) in sketch.constraints.with_ids().filter(|(_, constraint)| constraint.measure().is_none()) {
            let item = Item::Constraint(id);
            let is_over = self.styling.constraints[id] == Tint::Over;
            let color = if is_over { self.scene.palette.over } else { self.scene.palette.faint };
            let is_point = |id: &ObjectId| sketch.kind(*id) == ObjectKind::Point;
            let is_asked_for = || revealed(item) || constraint.objects().iter().any(|&id| revealed(Item::Object(id)));
            if !is_over && self.goes_without_saying(constraint) && !is_asked_for() {
                continue;
            }
            match *constraint {
                // A point on a line is plain to see, and marking each would bury the drawing.
                Constraint::On([a, b]) if is_point(&a) != is_point(&b) => {
                    let (point, host) = if is_point(&a) { (a, b) } else { (b, a) };
                    let is_asked_for = revealed(Item::Object(point)) || !is_over && revealed(item);
                    if !is_asked_for && (!is_over || self.tick(item, point, host)) {
                        continue;
                    }
                }
                Constraint::Fixed(point) if is_point(&point) => {
                    let at = self.spots[point];
                    let below = at + Vec3::Y * (12.0 * self.scene.magnify);
                    let pin = [
                        [0, 0, -7, 13],
                        [0, 0, 7, 13],
                        [-10, 13, 10, 13],
                        [-5, 13, -8, 17],
                        [1, 13, -2, 17],
                        [7, 13, 4, 17],
                    ];
                    self.scene.strokes(Layer::Lines, at, &pin, color);
                    self.scene.take(below, extent);
                    self.scene.aim(item, Layer::Labels, [below + Vec3::Y * 3.0; 2], 4.0);
                    continue;
                }
                _ => {}
            }
            let is_equality = matches!(constraint, Constraint::EqualLength(_) | Constraint::EqualRadius(_));
            for home in self.homes(constraint) {
                if !self.scene.shows(home) {
                    continue;
                }
                // The side that all the others equal needs one mark, not one for each.
                let is_repeat = is_equality && !marked.insert((constraint.kind(), home.x.to_bits(), home.y.to_bits()));
                if is_repeat && !is_over && !revealed(item) {
                    continue;
                }
                let around = |step: i32| {
                    Vec3::new(0.7, 0.7, 0.0).rotated(Vec3::Z, f64::from(step) * 1.57 + f64::from(step / 4) * 0.78)
                };
                let places = (0..24).map(|step| home + around(step) * (extent.x * (2.3 + f64::from(step / 8) * 2.2)));
                if let Some(place) = self.scene.find_room(extent, places) {
                    self.scene.badge(place, constraint.kind(), color);
                    self.scene.aim(item, Layer::Labels, [place; 2], HALF * self.scene.magnify - 1.0);
                }
            }
        }
    }
}
