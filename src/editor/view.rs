//! How the sketch is looked at, and where clicks land in it.

use super::{Facing, WorkPlane};
use crate::model::geometry::ObjectKind;
use crate::model::sketch::{ObjectId, Sketch};
use crate::numeric::Vec3;
use crate::scene::Camera;

pub struct View {
    pub camera: Camera,
    pub work_plane: WorkPlane,
}

impl View {
    pub fn opening(sketch: &Sketch, size: [f64; 2]) -> Self {
        Self { camera: Camera::opening(sketch, size), work_plane: WorkPlane::default() }
    }

    /// Follows a sketch that was scaled, so that nothing seems to move.
    pub fn follow_scaling(&mut self, center: Vec3, factor: f64) {
        self.camera.center = center + (self.camera.center - center) * factor;
        self.camera.zoom(self.camera.project(self.camera.center), factor.recip());
        self.work_plane.through = center + (self.work_plane.through - center) * factor;
    }

    /// Through one point, in a plane, or through three points.
    pub fn lay_work_plane_on(&mut self, sketch: &Sketch, objects: &[ObjectId]) {
        let Some(&first) = objects.first() else { return };
        if objects.len() == 1 && sketch.kind(first) == ObjectKind::Plane {
            self.work_plane = WorkPlane::of_host(sketch, first);
            return;
        }
        let span = |id: ObjectId| sketch.anchor(id) - sketch.anchor(first);
        let normal = match *objects {
            [_, second, third] => span(second).cross(span(third)).unit(),
            _ => Vec3::ZERO,
        };
        let facing = if normal == Vec3::ZERO { self.work_plane.facing } else { Facing::Tilted(normal) };
        self.work_plane = WorkPlane { facing, through: sketch.anchor(first), host: None };
    }
}
