//! Coordinates for the ways that an object can move from where it is.

use super::{Dimension, ObjectKind, Pose};
use crate::numeric::{Echelon, Field, SmallRow, Vector};

/// One vector for each degree of freedom: first those that shift the anchor, then those that turn the axis.
/// A free radius comes last, and has no vector.
///
/// They are square to each other, and turning leaves the axis's length alone to first order. So equations written
/// for unit axes have the right gradients, up to a factor, for axes of any length.
#[derive(Clone, Copy)]
pub struct Chart<F> {
    pub vectors: [Vector<F>; 4],
    pub shifts: usize,
    pub dof: usize,
    grows: bool,
}

/// What one coordinate of a chart changes.
#[derive(Clone, Copy, PartialEq)]
pub enum Freedom {
    Shift,
    Turn,
    Radius,
}

impl<F: Field> Chart<F> {
    #[inline(always)]
    pub fn at(kind: ObjectKind, dimension: Dimension, pose: &Pose<F>) -> Self {
        let zero = Vector::ZERO;
        let count = dimension.coordinates();
        let (vectors, shifts, dof) = match (kind, dimension) {
            (ObjectKind::Point | ObjectKind::Circle, _) => ([Vector::X, Vector::Y, Vector::Z, zero], count, count),
            (ObjectKind::FreeCircle, _) => ([Vector::X, Vector::Y, zero, zero], 2, 3),
            (ObjectKind::Line, Dimension::Two) => ([pose.axis.left(), pose.axis.left(), zero, zero], 1, 2),
            (ObjectKind::Line, Dimension::Three) => {
                let [u, w] = pose.axis.across();
                ([u, w, u, w], 2, 4)
            }
            (ObjectKind::Plane, _) => {
                let [u, w] = pose.axis.across();
                ([pose.axis, u, w, zero], 1, 3)
            }
            // Holding the ground still loses nothing: every equation is blind to displacements of the whole.
            (ObjectKind::Ground, _) => ([zero; 4], 0, 0),
        };
        Self { vectors, shifts, dof, grows: kind == ObjectKind::FreeCircle }
    }

    #[inline(always)]
    pub fn freedom(&self, index: usize) -> Freedom {
        match (index < self.shifts, self.grows) {
            (true, _) => Freedom::Shift,
            (false, false) => Freedom::Turn,
            (false, true) => Freedom::Radius,
        }
    }

    /// A gradient along the numbers of a pose, as one along its freedoms.
    #[inline(always)]
    pub fn slopes(kind: ObjectKind, dimension: Dimension, pose: &Pose<F>, gradient: Pose<F>) -> [F; 4] {
        let Pose { anchor, axis, radius } = gradient;
        if !kind.has_axis() {
            return [anchor.x, anchor.y, if kind == ObjectKind::FreeCircle { radius } else { anchor.z }, F::ZERO];
        }
        let chart = Self::at(kind, dimension, pose);
        let mut slopes = [F::ZERO; 4];
        for (index, slope) in slopes[..chart.dof].iter_mut().enumerate() {
            *slope = chart.vectors[index].dot(if index < chart.shifts { anchor } else { axis });
        }
        slopes
    }

    #[inline(always)]
    pub fn velocity(&self, step: &[F; 4]) -> Pose<F> {
        let radius = if self.grows { step[2] } else { F::ZERO };
        // The vectors of a point or a centre are the axes.
        if self.grows || self.shifts == self.dof {
            let [x, y, z] = [0, 1, 2].map(|index| if index < self.shifts { step[index] } else { F::ZERO });
            return Pose { anchor: Vector::new(x, y, z), axis: Vector::ZERO, radius };
        }
        let sum = |range: std::ops::Range<usize>| range.fold(Vector::ZERO, |sum, i| sum + self.vectors[i] * step[i]);
        Pose { anchor: sum(0..self.shifts), axis: sum(self.shifts..self.dof), radius }
    }

    /// The equation saying that a displacement (translation, then rotation) moves freedom `index` at `speed`.
    #[inline]
    pub fn displacement_row(&self, dimension: Dimension, pose: &Pose<F>, index: usize, speed: F) -> SmallRow<F> {
        let along = self.vectors[index];
        let (slide, lever) = match self.freedom(index) {
            Freedom::Shift => (along, pose.anchor),
            Freedom::Turn => (Vector::ZERO, pose.axis),
            // No displacement changes a radius.
            Freedom::Radius => return Echelon::row(&[], speed),
        };
        let right = speed * along.squared();
        if dimension == Dimension::Two {
            return [slide.x, slide.y, lever.turn(along), F::ZERO, F::ZERO, F::ZERO, right];
        }
        let spin = lever.cross(along);
        [slide.x, slide.y, slide.z, spin.x, spin.y, spin.z, right]
    }
}

impl Chart<f64> {
    /// The step that takes an object from one pose to another, to first order.
    pub fn step_between(&self, from: &Pose<f64>, to: &Pose<f64>) -> [f64; 4] {
        let mut step = [0.0; 4];
        for (freedom, amount) in step[..self.dof].iter_mut().enumerate() {
            *amount = match self.freedom(freedom) {
                Freedom::Shift => self.vectors[freedom].dot(to.anchor - from.anchor),
                Freedom::Turn => self.vectors[freedom].dot(to.axis - from.axis),
                Freedom::Radius => to.radius - from.radius,
            };
        }
        step
    }
}
