//! Moving the camera, and going from the screen back into the sketch.

use super::camera::{LOAD_ARROW, NEAREST};
use super::{Camera, Spot};
use crate::model::sketch::{Shape, Sketch, View, round_step};
use crate::numeric::{Field, Vec3};

/// A line that the screen shows at less than this share of its length is seen end on.
const END_ON: f64 = 0.1;
/// In distances of the eye: how far behind the centre a click can land.
const FARTHEST: f64 = 8.0;

impl Camera {
    pub fn view(&self) -> View {
        View {
            center: self.center,
            span: self.size[0].min(self.size[1]) / self.scale,
            yaw: self.yaw,
            pitch: self.pitch,
            has_perspective: self.eye().is_some(),
        }
    }

    pub fn orbit(&mut self, by: Spot) {
        self.turn_to([self.yaw - by.x * 0.4, self.pitch + by.y * 0.4]);
    }

    /// Keeps the longest of the loads' arrows at a handy length. It stays as it was dragged if it has one.
    pub fn fit_loads(&mut self, sketch: &Sketch) {
        let largest = sketch.largest_load();
        if largest > 0.0 && !(0.6 * LOAD_ARROW..2.5 * LOAD_ARROW).contains(&(largest * self.force_scale)) {
            self.force_scale = LOAD_ARROW / largest;
        }
    }

    pub fn pan(&mut self, by: Spot) {
        self.show(self.center - self.to_world(by), self.scale);
    }

    /// Keeps what is under `fixed` there.
    pub fn zoom(&mut self, fixed: Spot, factor: f64) {
        let before = self.unproject(fixed);
        self.show(self.center, self.scale * factor);
        self.show(self.center + before - self.unproject(fixed), self.scale);
    }

    /// The sketch keeps its share of the room, whether its width or its height is what fills that.
    pub fn resize(&mut self, size: [f64; 2], sketch: &Sketch) {
        let [before, after] = [self.size, size].map(|size| {
            let mut fitted = *self;
            fitted.size = size;
            fitted.fit(sketch);
            fitted.scale
        });
        self.size = size;
        self.show(self.center, self.scale * after / before);
    }

    /// The line of all the places that are shown at the spot, directed towards the viewer.
    pub fn ray(&self, spot: Spot) -> Shape {
        let through = self.unproject(spot.flat());
        let to_eye = |eye: f64| (self.axes[2] * (eye / self.scale) - (through - self.center)).unit();
        Shape::Line { through, direction: self.eye().map_or(self.axes[2], to_eye) }
    }

    /// The place on a line that is shown nearest to the spot. There is none on a line seen end on.
    pub fn on_line(&self, line: Shape, spot: Spot) -> Option<Vec3> {
        let ray = self.ray(spot);
        let place = (line.axis().cross(ray.axis()).length() > END_ON).then(|| line.nearest_to(ray))?;
        self.eye().is_none_or(|eye| self.to_screen(place - self.center).z < NEAREST * eye).then_some(place)
    }

    /// The place on a plane that is shown at the spot. Past the plane's horizon it is a place far away.
    pub fn on_plane(&self, through: Vec3, normal: Vec3, spot: Spot) -> Vec3 {
        let ray = self.ray(spot);
        let mut reach = (through - ray.anchor()).dot(normal) * ray.axis().dot(normal).inverse();
        if let Some(eye) = self.eye().map(|eye| eye / self.scale) {
            reach = if reach > eye { -FARTHEST * eye } else { reach.clamp(-FARTHEST * eye, NEAREST * eye) };
        }
        let near = ray.anchor() + ray.axis() * reach;
        // Projected once more, so that a point on the floor has a height of exactly zero.
        near - normal * (near - through).dot(normal)
    }

    pub fn grid_step(&self) -> f64 {
        round_step(24.0 / self.scale)
    }
}
