//! A parallel projection, or a perspective. On the screen x runs right, y down, and z towards the viewer, all in pixels.
//!
//! Perspective divides z like x and y, so lines and planes stay straight, and depths can be compared on the screen.

use super::outline::line_ends;
use super::{Patches, Spot, clip};
use crate::model::geometry::{Dimension, ObjectKind};
use crate::model::sketch::profile::Side;
use crate::model::sketch::{Gauge, Quantity, Shape, Sketch};
use crate::numeric::Vec3;

/// In pixels: the arrow of the largest load, in a new view.
pub const LOAD_ARROW: f64 = 60.0;
/// In pixels: what an arrow and its number take beside a frame.
const ROOM_FOR_FORCES: f64 = 120.0;
/// The size of a first load, until another is typed.
pub const USUAL_LOAD: f64 = 10.0;
/// How far the eye is from the centre, in spans of the view.
const EYE: f64 = 2.0;
/// It backs away to this many times the depth of what is nearest to it, so that no zoom puts anything behind it.
const CLEAR_OF_THE_EYE: f64 = 1.5;
/// What has no end, such as a line or the work plane, is cut off at this share of the way to the eye.
pub(super) const NEAREST: f64 = 0.85;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Camera {
    pub center: Vec3,
    /// Pixels for one unit.
    pub scale: f64,
    /// Pixels for a force of one.
    pub force_scale: f64,
    pub size: [f64; 2],
    pub(super) yaw: f64,
    pub(super) pitch: f64,
    /// Right, up, and towards the viewer.
    pub axes: [Vec3; 3],
    /// In perspective, how far the sketch reaches from the centre towards the viewer.
    reach: Option<f64>,
}

/// The corners of the planes, and what is to be seen of the lines that have no two points.
fn endless_extents(sketch: &Sketch) -> Vec<Vec3> {
    let points_on = sketch.points_on();
    let size = sketch.size();
    let has_points = sketch.objects.iter().filter(|object| !object.shape.kind().has_axis()).count() > 1;
    let patches = Patches::of(sketch, &points_on);
    let mut places = Vec::new();
    for id in sketch.object_ids().filter(|&id| !(has_points && sketch.is_construction(id))) {
        let on = &points_on[id];
        match sketch.kind(id) {
            ObjectKind::Plane => places.extend(patches.get(id).into_iter().flat_map(|patch| patch.corners())),
            // In the plane it crosses the whole view anyway.
            ObjectKind::Line if has_points && sketch.dimension == Dimension::Two => {
                places.extend(on.is_empty().then(|| sketch.anchor(id)));
            }
            ObjectKind::Line => places.extend(line_ends(sketch, id, on, size)),
            _ => {}
        }
    }
    places
}

impl Camera {
    pub const OBLIQUE: [f64; 2] = [28.0, 22.0];

    /// The view saved in the sketch, or one that fits it.
    pub fn opening(sketch: &Sketch, size: [f64; 2]) -> Self {
        let mut camera = Self {
            center: Vec3::ZERO,
            scale: size[0].min(size[1]) / 120.0,
            force_scale: LOAD_ARROW / Some(sketch.largest_load()).filter(|&load| load > 0.0).unwrap_or(USUAL_LOAD),
            size,
            yaw: 0.0,
            pitch: 90.0,
            axes: Vec3::AXES,
            reach: None,
        };
        if sketch.dimension == Dimension::Three {
            camera.turn_to(sketch.view.map_or(Self::OBLIQUE, |view| [view.yaw, view.pitch]));
        }
        match sketch.view {
            Some(view) => camera.show(view.center, size[0].min(size[1]) / view.span),
            None => camera.fit(sketch),
        }
        camera.set_perspective(sketch.view.is_some_and(|view| view.has_perspective), sketch);
        camera
    }

    /// It must be set again when the sketch or the view has moved.
    pub fn set_perspective(&mut self, is_on: bool, sketch: &Sketch) {
        let depth = |id| {
            let half_diagonal = sketch.patch_sizes.get(&id).map_or(0.0, |size| size * std::f64::consts::FRAC_1_SQRT_2);
            (sketch.anchor(id) - self.center).dot(self.axes[2]) + half_diagonal
        };
        let reach = || sketch.object_ids().map(depth).fold(0.0, f64::max);
        self.reach = (is_on && sketch.dimension == Dimension::Three).then(reach);
    }

    /// In pixels from the centre. `None` for a parallel projection.
    #[inline]
    pub fn eye(&self) -> Option<f64> {
        self.reach.map(|reach| (EYE * self.size[0].min(self.size[1])).max(CLEAR_OF_THE_EYE * reach * self.scale))
    }

    fn middle(&self) -> Spot {
        Vec3::new(self.size[0], self.size[1], 0.0) / 2.0
    }

    pub(super) fn show(&mut self, center: Vec3, scale: f64) {
        let limit = crate::model::sketch::LARGEST_NUMBER / 10.0;
        self.center = center.map(|value| value.clamp(-limit, limit));
        // Past this, neighbouring pixels would be the same number.
        self.scale = scale.clamp(1e-44, (1e13 / self.center.largest()).clamp(1e-43, 1e44));
    }

    /// Yaw and pitch in degrees.
    pub fn turn_to(&mut self, [yaw, pitch]: [f64; 2]) {
        self.yaw = yaw % 360.0;
        self.pitch = pitch.clamp(-90.0, 90.0);
        let (sin, cos) = self.yaw.to_radians().sin_cos();
        let (rise, run) = self.pitch.to_radians().sin_cos();
        let right = Vec3::new(cos, sin, 0.0);
        let toward = Vec3::new(sin * run, -cos * run, rise);
        self.axes = [right, toward.cross(right), toward];
    }

    pub fn fit(&mut self, sketch: &Sketch) {
        self.fit_with(sketch, &[]);
    }

    pub fn fit_with(&mut self, sketch: &Sketch, traces: &[Vec<Vec3>]) {
        let wholes = sketch.object_ids().filter(|&id| sketch.ends(id).is_none()).map(|id| sketch.shape(id));
        let shapes = wholes.filter(|shape| !shape.kind().has_axis());
        // A shallow arc's centre is far outside the drawing.
        let arcs = sketch.curves_with_ends().filter(|&(id, _)| sketch.kind(id).is_circle());
        let rims = arcs.flat_map(|(arc, _)| {
            [0.25, 0.5, 0.75].map(|share| (sketch.anchor(arc) + sketch.sweep(arc).at(share), 0.0))
        });
        let labels = sketch.constraints.iter().filter_map(|constraint| {
            let Gauge { subject, measure, .. } =
                constraint.gauge().filter(|gauge| gauge.quantity == Quantity::Length)?;
            measure.label.map(|label| (sketch.label_origin(subject) + label, 0.0))
        });
        let balls = shapes
            .map(|shape| (shape.anchor(), shape.radius()))
            .chain(endless_extents(sketch).into_iter().map(|place| (place, 0.0)))
            .chain(rims)
            .chain(Side::all_derived(sketch).flat_map(|side| side.places(sketch, 8)).map(|place| (place, 0.0)))
            .chain(labels)
            .chain(traces.iter().flatten().map(|&place| (place, 0.0)));
        let corners = balls.flat_map(|(at, radius)| {
            [-radius, radius].map(|side| Vec3::from(self.axes.map(|axis| axis.dot(at) + side)))
        });
        if let Some((low, high)) = Vec3::bounds(corners) {
            let middle = (low + high) / 2.0;
            let extent = high - low;
            let room = |axis: usize, share: f64| match self.size[axis] {
                side if sketch.loads.is_empty() => share * side,
                side => (side - 2.0 * ROOM_FOR_FORCES).clamp(0.5 * side, share * side),
            };
            let scale = (room(0, 0.74) / extent.x).min(room(1, 0.7) / extent.y);
            let center = (0..3).fold(Vec3::ZERO, |sum, axis| sum + self.axes[axis] * middle[axis]);
            self.show(center, if scale.is_finite() { scale } else { self.scale });
        }
    }

    #[inline]
    pub fn project(&self, point: Vec3) -> Spot {
        let offset = self.to_screen(point - self.center);
        self.middle() + self.eye().map_or(offset, |eye| offset / (1.0 - (offset.z / eye).min(NEAREST)))
    }

    pub fn shows(&self, place: Vec3) -> bool {
        let spot = self.project(place);
        (0..2).all(|axis| (0.0..self.size[axis]).contains(&spot[axis]))
    }

    /// The place that is shown at the spot, at the spot's own depth.
    pub fn unproject(&self, spot: Spot) -> Vec3 {
        let offset = spot - self.middle();
        self.center + self.to_world(self.eye().map_or(offset, |eye| offset / (1.0 + offset.z / eye).max(f64::EPSILON)))
    }

    /// A straight line between two places, without any part that is too near the eye.
    pub fn project_line(&self, ends: [Vec3; 2]) -> Option<[Spot; 2]> {
        let nearest = self.eye().map(|eye| NEAREST * eye);
        let room = |place: Vec3| nearest.map_or(0.0, |nearest| nearest - self.to_screen(place - self.center).z);
        clip::segment_by(ends, room).map(|ends| ends.map(|end| self.project(end)))
    }

    /// Enough of an infinite line to cross the screen.
    pub fn endless(&self, line: Shape) -> Option<[Spot; 2]> {
        let middle = line.foot(self.center);
        let reach = 3.0 * ((middle - self.center).length() + (self.size[0] + self.size[1]) / self.scale);
        self.project_line([-reach, reach].map(|side| middle + line.axis() * side))
    }

    /// This and its inverse take no account of perspective, so they are right at the depth of the centre.
    pub fn to_world(self, vector: Spot) -> Vec3 {
        (self.axes[0] * vector.x - self.axes[1] * vector.y + self.axes[2] * vector.z) / self.scale
    }

    #[inline]
    pub fn to_screen(self, vector: Vec3) -> Spot {
        Vec3::new(vector.dot(self.axes[0]), -vector.dot(self.axes[1]), vector.dot(self.axes[2])) * self.scale
    }
}
