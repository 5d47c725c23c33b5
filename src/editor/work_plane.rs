//! The plane on which clicks land in 3D.

use crate::model::sketch::{ObjectId, Sketch};
use crate::numeric::Vec3;
use crate::scene::{Camera, Spot};

/// A plane that is tilted by a smaller sine has no level direction of its own.
const LEVEL: f64 = 1e-6;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Facing {
    #[default]
    Floor,
    Front,
    Side,
    Screen,
    /// That of a plane in the sketch, by its unit normal.
    Tilted(Vec3),
}

#[derive(Clone, Copy, Debug, Default)]
pub struct WorkPlane {
    pub facing: Facing,
    pub through: Vec3,
    /// The sketch's plane that it lies in. What is drawn stays on that.
    pub host: Option<ObjectId>,
}

impl Facing {
    pub const CHOICES: [Self; 4] = [Self::Floor, Self::Front, Self::Side, Self::Screen];

    pub fn label(self) -> &'static str {
        match self {
            Self::Floor => "XY",
            Self::Front => "XZ",
            Self::Side => "YZ",
            Self::Screen => "Screen",
            Self::Tilted(_) => "Tilted",
        }
    }

    pub fn next(self) -> Self {
        Self::CHOICES[Self::CHOICES.iter().position(|&choice| choice == self).map_or(0, |index| (index + 1) % 4)]
    }
}

impl WorkPlane {
    pub fn of_host(sketch: &Sketch, host: ObjectId) -> Self {
        Self { facing: Facing::Tilted(sketch.shape(host).axis()), through: sketch.anchor(host), host: Some(host) }
    }

    /// Where its host is now, since solving may have moved that, or an edit deleted it.
    pub fn in_sketch(self, sketch: &Sketch) -> Self {
        let host = self.host.filter(|&host| sketch.objects.contains(host));
        host.map_or(Self { host: None, ..self }, |host| Self::of_host(sketch, host))
    }

    pub fn turn_to(&mut self, facing: Facing) {
        *self = Self { facing, host: None, ..*self };
    }

    /// Two directions in the plane. Seen edge on it could not be clicked, so then it faces the screen.
    pub fn axes(&self, camera: &Camera) -> [Vec3; 2] {
        let screen = [camera.axes[0], camera.axes[1]];
        let [u, w] = match self.facing {
            Facing::Floor => [Vec3::X, Vec3::Y],
            Facing::Front => [Vec3::X, Vec3::Z],
            Facing::Side => [Vec3::Y, Vec3::Z],
            Facing::Screen => screen,
            Facing::Tilted(normal) => {
                let level = Vec3::Z.cross(normal);
                let level =
                    if level.length() > LEVEL { level.unit() } else { normal.cross(Vec3::X.cross(normal)).unit() };
                [level, normal.cross(level)]
            }
        };
        if u.cross(w).dot(camera.axes[2]).abs() < 0.1 { screen } else { [u, w] }
    }

    pub fn hit(&self, camera: &Camera, spot: Spot) -> Vec3 {
        let [u, w] = self.axes(camera);
        camera.on_plane(self.through, u.cross(w), spot)
    }

    /// The grid's crossing nearest to a point of the plane.
    pub fn grid_point(&self, camera: &Camera, point: Vec3) -> Vec3 {
        let [u, w] = self.axes(camera);
        let step = camera.grid_step();
        let rounded = |axis: Vec3| axis * ((point.dot(axis) / step).round() * step);
        u.cross(w) * self.through.dot(u.cross(w)) + rounded(u) + rounded(w)
    }
}
