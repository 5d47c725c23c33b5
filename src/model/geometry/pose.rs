//! Where an object is, and how large.

use super::{Chart, Dimension, ObjectKind};
use crate::numeric::{Field, Ring, Vec3, Vector};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pose<T> {
    /// The point itself, a circle's centre, or any point of a line or plane.
    pub anchor: Vector<T>,
    /// A line's direction or a plane's normal, and otherwise zero. In floats it has length one.
    pub axis: Vector<T>,
    /// A circle's radius, and otherwise zero.
    pub radius: T,
}

impl<T: Ring> Pose<T> {
    pub const ZERO: Self = Self { anchor: Vector::ZERO, axis: Vector::ZERO, radius: T::ZERO };

    /// The ground's axis is the one that `Horizontal` and `Vertical` refer to.
    pub fn ground(dimension: Dimension) -> Self {
        let axis = match dimension {
            Dimension::Two => Vector::X,
            Dimension::Three => Vector::Z,
        };
        Self { axis, ..Self::ZERO }
    }

    #[inline(always)]
    pub fn map<U>(&self, convert: impl Fn(T) -> U) -> Pose<U> {
        Pose { anchor: self.anchor.map(&convert), axis: self.axis.map(&convert), radius: convert(self.radius) }
    }
}

impl<F: Field> Pose<F> {
    pub fn random(kind: ObjectKind, dimension: Dimension, rng: &mut fastrand::Rng) -> Self {
        let mut pose = Self::ZERO;
        match kind {
            ObjectKind::Ground => return Self::ground(dimension),
            ObjectKind::Point => {}
            ObjectKind::Circle | ObjectKind::FreeCircle => pose.radius = F::random(rng),
            ObjectKind::Line | ObjectKind::Plane => pose.axis = Vector::random(dimension.coordinates(), rng),
        }
        pose.anchor = Vector::random(dimension.coordinates(), rng);
        pose
    }

    /// Not for an exact field, which has no roots.
    pub fn normalise_axis(&mut self) {
        self.axis = self.axis * self.axis.squared().root().0.inverse();
    }

    /// Picks another point of the same line or plane. One that is tied to its points would make distances from it
    /// special.
    pub fn slide_anchor(&mut self, kind: ObjectKind, rng: &mut fastrand::Rng) {
        match kind {
            ObjectKind::Line => self.anchor += self.axis * F::random(rng),
            ObjectKind::Plane => self.anchor += self.axis.cross(Vector::random(3, rng)),
            ObjectKind::Point | ObjectKind::Circle | ObjectKind::FreeCircle | ObjectKind::Ground => {}
        }
    }
}

impl Pose<f64> {
    #[inline(always)]
    pub fn moved(self, chart: &Chart<f64>, step: &[f64; 4]) -> Self {
        self.advanced(&chart.velocity(step), 1.0)
    }

    /// After so long at this velocity.
    pub fn advanced(self, velocity: &Self, time: f64) -> Self {
        let axis = if velocity.axis == Vec3::ZERO { self.axis } else { (self.axis + velocity.axis * time).unit() };
        Self { anchor: self.anchor + velocity.anchor * time, axis, radius: self.radius + velocity.radius * time }
    }

    /// The velocity that leads here from `other` in so long.
    pub fn rate_from(&self, other: &Self, time: f64) -> Self {
        let [anchor, axis] = [self.anchor - other.anchor, self.axis - other.axis].map(|change| change / time);
        Self { anchor, axis, radius: (self.radius - other.radius) / time }
    }

    /// Turned about the line that `about` stands for.
    pub fn turned(self, about: Self, radians: f64) -> Self {
        let anchor = about.anchor + (self.anchor - about.anchor).rotated(about.axis, radians);
        Self { anchor, axis: self.axis.rotated(about.axis, radians), ..self }
    }

    /// The largest change in any of its numbers.
    pub fn change_from(&self, other: &Self) -> f64 {
        let moved = (self.anchor - other.anchor).largest().max((self.axis - other.axis).largest());
        moved.max((self.radius - other.radius).abs())
    }

    /// The same, measured from `origin` in lengths of `unit`.
    pub fn in_frame(self, origin: Vec3, unit: f64) -> Self {
        Self { anchor: (self.anchor - origin) / unit, axis: self.axis, radius: self.radius / unit }
    }

    /// Undoes [`Self::in_frame`].
    #[inline]
    pub fn out_of_frame(self, origin: Vec3, unit: f64) -> Self {
        Self { anchor: self.anchor * unit + origin, axis: self.axis, radius: self.radius * unit }
    }
}
