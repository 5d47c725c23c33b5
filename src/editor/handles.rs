//! The handles of a selection in space: an arrow to move it along each axis, and an arc to turn it about each.

use super::{Editor, Tool};
use crate::model::geometry::{Axis, Dimension, ObjectKind, Pose};
use crate::model::sketch::{Item, ObjectId, Shape, round_step, to_figures};
use crate::numeric::Vec3;
use crate::scene::labels::is_plain_bar;
use crate::scene::{Camera, Patches, Spot, nearest_on};
use std::f64::consts::{FRAC_PI_2, PI, TAU};

/// In pixels: where an arrow starts and ends, the radius of an arc, and how near the pointer must be.
const ARROW: [f64; 2] = [18.0, 96.0];
pub const RADIUS: f64 = 62.0;
const REACH: f64 = 8.0;
/// In radians: what an arc leaves clear of the arrows on either side.
const CLEAR: f64 = 0.3;
const ARC_STEPS: u32 = 12;
/// An arrow that is shown at less than this share of its length is left out, and so is an arc whose plane is.
const FORESHORTENED: f64 = 0.25;
/// In pixels: a move goes in round steps of about this. A turn goes in whole degrees.
const STEP: f64 = 3.0;
/// An axis at a smaller sine to a line or a normal does not turn it.
const ALONG: f64 = 1e-6;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Movement {
    Slide,
    Turn,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Handle {
    pub movement: Movement,
    pub axis: Axis,
    pub center: Vec3,
}

/// The angle in degrees, with as many whole turns as bring it nearest to `near`.
fn degrees_near(near: f64, radians: f64) -> f64 {
    near + ((radians - near.to_radians() + PI).rem_euclid(TAU) - PI).to_degrees()
}

impl Handle {
    pub fn line(self) -> Shape {
        Shape::Line { through: self.center, direction: self.axis.direction() }
    }

    /// An arc lies in the quarter that faces the viewer.
    pub fn path(self, camera: &Camera) -> Vec<Spot> {
        let shown = |offset: Vec3| camera.project(self.center + offset / camera.scale);
        if self.movement == Movement::Slide {
            return ARROW.map(|reach| shown(self.axis.direction() * reach)).into();
        }
        let [u, w] = [1, 2].map(|next| Vec3::AXES[(self.axis.index() + next) % 3]);
        let [u, w] = [u, w].map(|side| side * side.dot(camera.axes[2]).signum());
        let angle = |step: u32| CLEAR + (FRAC_PI_2 - 2.0 * CLEAR) * f64::from(step) / f64::from(ARC_STEPS);
        (0..=ARC_STEPS).map(angle).map(|angle| shown((u * angle.cos() + w * angle.sin()) * RADIUS)).collect()
    }

    fn distance(self, camera: &Camera, spot: Spot) -> f64 {
        let to_piece = |&ends: &[Spot; 2]| (nearest_on(ends, spot) - spot).flat().length();
        self.path(camera).array_windows().map(to_piece).fold(f64::INFINITY, f64::min)
    }

    /// The length, or the degrees, that a pointer asks for. A turn goes on from `last`, so that it can pass half a turn.
    pub fn amount(self, camera: &Camera, spots: [Spot; 2], last: f64) -> f64 {
        let direction = self.axis.direction();
        if self.movement == Movement::Slide {
            let [Some(from), Some(to)] = spots.map(|spot| camera.on_line(self.line(), spot)) else { return last };
            let step = round_step(STEP / camera.scale);
            return to_figures(((to - from).dot(direction) / step).round() * step, 12);
        }
        let [from, to] = spots.map(|spot| camera.on_plane(self.center, direction, spot) - self.center);
        degrees_near(last, from.cross(to).dot(direction).atan2(from.dot(to))).round()
    }

    pub fn moved(self, pose: Pose<f64>, amount: f64) -> Pose<f64> {
        match self.movement {
            Movement::Slide => Pose { anchor: pose.anchor + self.axis.direction() * amount, ..pose },
            Movement::Turn => pose.turned(self.line().pose(), amount.to_radians()),
        }
    }

    /// How far the objects have really gone, from the first of each pair of poses to the second.
    pub fn reading(self, poses: &[[Pose<f64>; 2]], asked: f64) -> f64 {
        let direction = self.axis.direction();
        if self.movement == Movement::Slide {
            return Vec3::mean(poses.iter().map(|[was, is]| is.anchor - was.anchor)).unwrap_or_default().dot(direction);
        }
        let (mut sine, mut cosine) = (0.0, 0.0);
        let middles = [0, 1].map(|time| Vec3::mean(poses.iter().map(|pair| pair[time].anchor)).unwrap_or_default());
        for pair in poses {
            let arm = |time: usize| {
                if pair[0].axis == Vec3::ZERO { (pair[time].anchor - middles[time]).unit() } else { pair[time].axis }
            };
            let [was, is] = [0, 1].map(|time| direction.cross(arm(time)));
            sine += was.cross(is).dot(direction);
            cosine += was.dot(is);
        }
        degrees_near(asked, sine.atan2(cosine))
    }
}

impl Editor {
    /// A plane is held at the middle of its patch, and a line between its points.
    fn middle_of(&self, objects: &[ObjectId]) -> Option<Vec3> {
        let (sketch, points_on) = (self.sketch(), self.document.points_on());
        let patches = std::cell::LazyCell::new(|| Patches::of(sketch, points_on));
        let middle = |&id: &ObjectId| match sketch.kind(id) {
            ObjectKind::Plane => patches.get(id).map(|patch| patch.center),
            _ => Vec3::mean(points_on[id].iter().map(|&point| sketch.anchor(point))).or(Some(sketch.anchor(id))),
        };
        Vec3::mean(objects.iter().filter_map(middle))
    }

    pub fn handles(&self) -> Vec<Handle> {
        let (sketch, camera) = (self.sketch(), &self.view.camera);
        let is_a_thing =
            |item: &Item| !matches!(*item, Item::Constraint(id) if !is_plain_bar(sketch, sketch.constraint(id)));
        if sketch.dimension == Dimension::Two
            || self.tool() != Tool::Select
            || !self.selection.items().iter().all(is_a_thing)
        {
            return Vec::new();
        }
        let objects = self.selection.involved(sketch);
        let Some(center) = self.middle_of(&objects) else { return Vec::new() };
        let is_of_use = |&Handle { movement, axis, .. }: &Handle| {
            let depth = axis.direction().dot(camera.axes[2]).abs();
            let is_turned = |&id: &ObjectId| {
                let arm = if sketch.kind(id).has_axis() {
                    sketch.shape(id).axis()
                } else {
                    (sketch.anchor(id) - center).unit()
                };
                arm.cross(axis.direction()).length() > ALONG
            };
            match movement {
                Movement::Slide => 1.0 - depth * depth > FORESHORTENED * FORESHORTENED,
                Movement::Turn => depth > FORESHORTENED && objects.iter().any(is_turned),
            }
        };
        let all =
            [Movement::Slide, Movement::Turn].map(|movement| Axis::ALL.map(|axis| Handle { movement, axis, center }));
        all.into_iter().flatten().filter(is_of_use).collect()
    }

    pub fn handle_at(&self, spot: Spot) -> Option<Handle> {
        let near = self.handles().into_iter().map(|handle| (handle.distance(&self.view.camera, spot), handle));
        near.filter(|&(distance, _)| distance < REACH).min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, handle)| handle)
    }
}
