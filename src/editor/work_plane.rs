//! The plane on which clicks land in 3D.

use crate::model::geometry::Axis;
use crate::model::sketch::{ObjectId, Sketch};
use crate::numeric::Vec3;
use crate::scene::{Camera, Spot};

/// A plane that is tilted by a smaller sine has no level direction of its own.
const LEVEL: f64 = 1e-6;
/// A plane that the screen shows at less than this share of its area is seen edge on, and could not be clicked.
const EDGE_ON: f64 = 0.1;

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

    /// The coordinate that is the same all over it.
    pub fn axis(self) -> Option<Axis> {
        match self {
            Self::Floor => Some(Axis::Z),
            Self::Front => Some(Axis::Y),
            Self::Side => Some(Axis::X),
            Self::Screen | Self::Tilted(_) => None,
        }
    }

    pub fn normal(self, camera: &Camera) -> Vec3 {
        if let Self::Tilted(normal) = self { normal } else { self.axis().map_or(camera.axes[2], Axis::direction) }
    }
}

impl WorkPlane {
    pub fn of_host(sketch: &Sketch, host: ObjectId) -> Self {
        Self { facing: Facing::Tilted(sketch.shape(host).axis()), through: sketch.anchor(host), host: Some(host) }
    }

    /// Where its host is now, since solving may have moved that, or an edit deleted it.
    pub fn in_sketch(self, sketch: &Sketch) -> Self {
        match self.host {
            Some(host) if sketch.objects.contains(host) => Self::of_host(sketch, host),
            Some(_) => Self::default(),
            None => self,
        }
    }

    pub fn turned_to(self, facing: Facing) -> Self {
        Self { facing, host: None, ..self }
    }

    /// The share of its area that the screen shows, near the middle of the view.
    fn openness(self, camera: &Camera) -> f64 {
        let normal = self.facing.normal(camera);
        let middle = camera.center - normal * (camera.center - self.through).dot(normal);
        normal.dot(camera.ray(camera.project(middle)).axis()).abs()
    }

    pub fn is_edge_on(self, camera: &Camera) -> bool {
        self.facing != Facing::Screen && self.openness(camera) < EDGE_ON
    }

    /// The next way to face in which it can be clicked.
    pub fn next_facing(self, camera: &Camera) -> Facing {
        let after = Facing::CHOICES.iter().position(|&choice| choice == self.facing).map_or(0, |index| index + 1);
        let mut choices = Facing::CHOICES.into_iter().cycle().skip(after);
        choices.find(|&next| !self.turned_to(next).is_edge_on(camera)).unwrap_or(Facing::Screen)
    }

    /// One that is seen edge on gives way to the coordinate plane that faces the viewer most.
    pub fn seen_from(self, camera: &Camera) -> Self {
        if !self.is_edge_on(camera) {
            return self;
        }
        let choices = Facing::CHOICES.into_iter().filter(|facing| facing.axis().is_some());
        let planes = choices.map(|facing| self.turned_to(facing));
        planes.max_by(|a, b| a.openness(camera).total_cmp(&b.openness(camera))).unwrap_or(self)
    }

    /// Its distance from the origin, along its normal.
    pub fn height(&self, camera: &Camera) -> f64 {
        self.through.dot(self.facing.normal(camera)) + 0.0
    }

    /// Two directions in the plane.
    pub fn axes(&self, camera: &Camera) -> [Vec3; 2] {
        match self.facing {
            Facing::Floor => [Vec3::X, Vec3::Y],
            Facing::Front => [Vec3::X, Vec3::Z],
            Facing::Side => [Vec3::Y, Vec3::Z],
            Facing::Screen => [camera.axes[0], camera.axes[1]],
            Facing::Tilted(normal) => {
                let level = Vec3::Z.cross(normal);
                let level =
                    if level.length() > LEVEL { level.unit() } else { normal.cross(Vec3::X.cross(normal)).unit() };
                [level, normal.cross(level)]
            }
        }
    }

    pub fn hit(&self, camera: &Camera, spot: Spot) -> Vec3 {
        camera.on_plane(self.through, self.facing.normal(camera), spot)
    }

    /// The grid's crossing nearest to a point of the plane.
    pub fn grid_point(&self, camera: &Camera, point: Vec3) -> Vec3 {
        let [u, w] = self.axes(camera);
        let step = camera.grid_step();
        let rounded = |axis: Vec3| axis * ((point.dot(axis) / step).round() * step);
        u.cross(w) * self.through.dot(u.cross(w)) + rounded(u) + rounded(w)
    }
}
