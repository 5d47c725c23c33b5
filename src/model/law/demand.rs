//! The reading that only notes what a law asks for: how many equations, and what length.

use super::reading::{Reading, Turn};
use super::{AngleMatch, Law};
use crate::model::geometry::{Dimension, ObjectKind, Pose};
use crate::numeric::Vec3;

struct Demand {
    coordinates: usize,
    /// Of the first operand.
    dof: usize,
    equations: usize,
    length: Option<f64>,
    needs_roots: bool,
}

impl Demand {
    #[inline(always)]
    fn of(law: Law, dimension: Dimension, dof: usize, operand: impl Fn(usize) -> Pose<f64>) -> Self {
        let mut demand =
            Self { coordinates: dimension.coordinates(), dof, equations: 0, length: None, needs_roots: false };
        law.state(dimension, operand, &mut demand);
        demand
    }

    fn one_length(&mut self, length: Option<f64>) {
        self.equations += 1;
        self.length = length.map(f64::abs);
    }
}

impl Reading<f64> for Demand {
    fn zero(&mut self, _: f64) {
        self.equations += 1;
    }

    fn zero_vector(&mut self, _: Vec3) {
        self.equations += self.coordinates;
    }

    fn along(&mut self, _: Vec3, _: Vec3) {
        self.equations += 2;
    }

    fn signed_length(&mut self, _: f64, length: f64) {
        self.one_length(Some(length));
    }

    fn size(&mut self, _: f64, length: f64) {
        self.one_length(Some(length));
    }

    fn length(&mut self, _: Vec3, length: f64) {
        self.one_length(Some(length));
    }

    fn same_length(&mut self, _: Vec3, _: Vec3) {
        self.equations += 1;
    }

    fn length_across(&mut self, _: Vec3, _: Vec3, length: f64) {
        self.one_length(Some(length));
    }

    fn length_along(&mut self, _: Vec3, _: Vec3, length: Option<f64>) {
        self.one_length(length);
    }

    fn turn(&mut self, _: Vec3, _: Vec3, turn: Turn) {
        self.equations += match turn {
            Turn::Parallel { .. } => self.coordinates - 1,
            Turn::Square { .. } | Turn::Radians(_) => 1,
        };
    }

    fn same_turn(&mut self, _: [Vec3; 2], _: [Vec3; 2], _: AngleMatch) {
        self.equations += 1;
        self.needs_roots = self.coordinates == 3;
    }

    fn ratio(&mut self, _: Vec3, _: Vec3, _: f64) {
        self.equations += 1;
    }

    fn clearance(&mut self, _: Vec3, span: f64, gap: f64) {
        self.signed_clearance(0.0, span, gap);
    }

    fn signed_clearance(&mut self, _: f64, _: f64, gap: f64) {
        self.one_length(Some(gap));
        self.needs_roots = true;
    }

    fn at_home(&mut self, _: Pose<f64>) {
        self.equations += self.dof;
    }
}

impl Law {
    /// The number of its equations, when its first operand is of this kind.
    #[inline]
    pub fn equations(self, dimension: Dimension, first: ObjectKind) -> usize {
        Demand::of(self, dimension, first.dof(dimension), |_| Pose::ZERO).equations
    }

    /// Whether its gradient rests on square roots and their signs, so that one in an exact field is only a guess.
    #[inline]
    pub fn needs_roots(self, dimension: Dimension) -> bool {
        Demand::of(self, dimension, 0, |_| Pose::ZERO).needs_roots
    }

    /// The length that it asks for, without the side: its own value, or one that the operands' radii set.
    #[inline]
    pub fn length(self, dimension: Dimension, radius: impl Fn(usize) -> f64) -> Option<f64> {
        Demand::of(self, dimension, 0, |slot| Pose { radius: radius(slot), ..Pose::ZERO }).length
    }
}
