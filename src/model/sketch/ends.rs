//! Segments and arcs: a line or a free circle with two points for ends.
//!
//! A file holds no direction for a segment and no radius for an arc, so both are always read from the ends.

use super::{ObjectId, PointsOn, Shape, Sketch, Table};
use crate::model::geometry::ObjectKind;
use crate::numeric::Vec3;
use std::f64::consts::TAU;

/// The part of a circle that is drawn.
#[derive(Clone, Copy)]
pub struct ArcSpan {
    /// From the centre to where it starts.
    pub start: Vec3,
    /// Counter-clockwise.
    pub radians: f64,
}

/// The counter-clockwise turn from one direction to another, from 0 to a full turn.
pub fn turn_between(from: Vec3, to: Vec3) -> f64 {
    let signed = from.turn(to).atan2(from.dot(to));
    if signed < 0.0 { signed + TAU } else { signed }
}

/// The same for an arc's ends, which make a whole circle if they are in one place.
pub fn arc_between(from: Vec3, to: Vec3) -> f64 {
    Some(turn_between(from, to)).filter(|&radians| radians > 0.0).unwrap_or(TAU)
}

impl ArcSpan {
    /// From the centre to the place this share of the way along.
    pub fn at(self, share: f64) -> Vec3 {
        self.start.rotated(Vec3::Z, self.radians * share)
    }

    /// The radians by which this direction from its centre is outside it.
    pub fn misses(self, direction: Vec3) -> f64 {
        let turn = turn_between(self.start, direction);
        (turn - self.radians).min(TAU - turn).max(0.0)
    }

    /// Whether the arc is drawn in this direction from its centre.
    pub fn takes_in(self, direction: Vec3) -> bool {
        turn_between(self.start, direction) <= self.radians
    }
}

impl Shape {
    /// The same line or circle, laid through two ends. If they leave it open, it stays as it is.
    pub(super) fn fitted(self, [from, to]: [Vec3; 2]) -> Self {
        if let Self::Circle { center, .. } = self {
            let radius = (from - center).length().midpoint((to - center).length());
            return if radius > 0.0 { self.with_radius(radius) } else { self };
        }
        self.placed((from + to) / 2.0, if from == to { self.written_axis() } else { (to - from).unit() })
    }
}

impl Sketch {
    pub(crate) fn ends(&self, id: ObjectId) -> Option<[ObjectId; 2]> {
        self.objects.get(id)?.ends
    }

    /// A segment's or an arc's ends, or the outermost points of a line, between which that is drawn.
    pub(crate) fn drawn_ends(&self, points_on: &PointsOn, id: ObjectId) -> Option<[ObjectId; 2]> {
        match points_on[id][..] {
            [first, .., last] if self.ends(id).is_none() && self.kind(id) == ObjectKind::Line => Some([first, last]),
            _ => self.ends(id),
        }
    }

    /// Every segment and arc, with its ends.
    pub(crate) fn curves_with_ends(&self) -> impl Iterator<Item = (ObjectId, [ObjectId; 2])> {
        self.objects.with_ids().filter_map(|(id, object)| Some((id, object.ends?)))
    }

    /// Whether segments end at each point, and no arc runs out there.
    pub(crate) fn corners(&self) -> Table<ObjectId, bool> {
        let mut is_corner = self.objects.table(false);
        for end in self.curves_with_ends().flat_map(|(_, ends)| ends) {
            is_corner[end] = true;
        }
        for end in self.curves_with_ends().filter(|&(id, _)| self.kind(id).is_circle()).flat_map(|(_, ends)| ends) {
            is_corner[end] = false;
        }
        is_corner
    }

    /// Makes a line a segment, or a free circle an arc.
    pub(crate) fn set_ends(&mut self, id: ObjectId, ends: [ObjectId; 2]) {
        self.objects[id].ends = Some(ends);
        self.objects[id].shape = self.shape(id);
        self.may_have_arcs |= self.kind(id).is_circle();
    }

    pub(crate) fn sweep(&self, circle: ObjectId) -> ArcSpan {
        let shape = self.shape(circle);
        let [from, to] =
            self.ends(circle).map_or([Vec3::X; 2], |ends| ends.map(|end| self.anchor(end) - shape.anchor()));
        let radians = arc_between(from, to);
        ArcSpan { start: if from == Vec3::ZERO { Vec3::X } else { from.unit() } * shape.radius(), radians }
    }

    /// Whether a circle or an arc is one that people place by its centre, as they do a hole or a boss, but not a fillet.
    pub(crate) fn is_a_feature(&self, circle: ObjectId) -> bool {
        self.sweep(circle).radians > TAU / 3.0
    }

    /// Square to a line or a circle, at a place on it.
    pub(crate) fn normal_at(&self, curve: ObjectId, place: Vec3) -> Vec3 {
        if self.kind(curve).is_circle() { (place - self.anchor(curve)).unit() } else { self.shape(curve).axis().left() }
    }

    /// Whether a segment's ends have passed each other since its line was last put in place.
    pub(crate) fn is_reversed(&self, id: ObjectId) -> bool {
        self.ends(id).is_some() && self.shape(id).written_axis().dot(self.objects[id].shape.written_axis()) < 0.0
    }

    pub(crate) fn has_reversed_segment(&self) -> bool {
        self.curves_with_ends().any(|(id, _)| self.is_reversed(id))
    }

    pub(crate) fn noun(&self, id: ObjectId) -> &'static str {
        match self.ends(id) {
            Some(_) if self.kind(id) == ObjectKind::Line => "segment",
            Some(_) => "arc",
            None => self.kind(id).noun(),
        }
    }
}
