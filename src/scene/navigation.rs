//! Moving the camera, and going from the screen back into the sketch.

use super::{Camera, Spot};
use crate::model::sketch::{View, round_step};
use crate::numeric::Vec3;

impl Camera {
    pub fn view(&self) -> View {
        View {
            center: self.center,
            span: self.size[0].min(self.size[1]) / self.scale,
            yaw: self.yaw,
            pitch: self.pitch,
        }
    }

    pub fn orbit(&mut self, by: Spot) {
        self.turn_to([self.yaw - by.x * 0.4, self.pitch + by.y * 0.4]);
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

    pub fn unproject(&self, spot: Spot) -> Vec3 {
        self.center + self.to_world(spot - Vec3::new(self.size[0], self.size[1], 0.0) / 2.0)
    }

    pub fn grid_step(&self) -> f64 {
        round_step(24.0 / self.scale)
    }
}
