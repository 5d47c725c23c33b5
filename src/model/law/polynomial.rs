//! The reading as polynomials, over any ring. The witness must meet them modulo its prime, and the search for every
//! solution turns them into quadratics.
//!
//! Here a line or plane has no sense of direction. There may be more polynomials than the law has equations.

use super::reading::{Reading, Setting, Turn};
use super::{AngleMatch, Law};
use crate::model::geometry::{Dimension, ObjectKind, Pose};
use crate::numeric::{Ring, Vector};

pub enum Equation<R> {
    Zero(R),
    /// `measured` = `wanted` on the side drawn, and −`wanted` on the other.
    Sided {
        measured: R,
        wanted: R,
    },
    /// `measured` = `factor` · √`square`, with either root. The square is at most one.
    Root {
        measured: R,
        factor: R,
        square: R,
    },
}

impl<R: Ring> Equation<R> {
    /// One polynomial that vanishes where the equation holds, on the side drawn if it has one.
    pub fn form(self) -> R {
        match self {
            Self::Zero(value) => value,
            Self::Sided { measured, wanted } => measured - wanted,
            Self::Root { measured, factor, square } => measured * measured - factor * factor * square,
        }
    }
}

struct Polynomials<'a, R, Emit> {
    setting: Setting<'a, R>,
    emit: Emit,
}

impl<R: Ring, Emit: FnMut(Equation<R>)> Reading<R> for Polynomials<'_, R, Emit> {
    fn zero(&mut self, value: R) {
        (self.emit)(Equation::Zero(value));
    }

    fn zero_vector(&mut self, vector: Vector<R>) {
        for value in vector.array() {
            self.zero(value);
        }
    }

    fn along(&mut self, vector: Vector<R>, axis: Vector<R>) {
        self.zero_vector(vector.cross(axis));
    }

    fn signed_length(&mut self, measured: R, length: R) {
        (self.emit)(Equation::Sided { measured, wanted: length });
    }

    fn size(&mut self, measured: R, length: R) {
        self.zero(measured - length);
    }

    fn length(&mut self, vector: Vector<R>, length: R) {
        self.zero(vector.squared() - length * length);
    }

    fn same_length(&mut self, first: Vector<R>, second: Vector<R>) {
        self.zero(first.squared() - second.squared());
    }

    fn length_across(&mut self, vector: Vector<R>, axis: Vector<R>, length: R) {
        let along = vector.dot(axis);
        self.zero(vector.squared() - along * along - length * length);
    }

    fn length_along(&mut self, vector: Vector<R>, direction: Vector<R>, length: Option<R>) {
        let measured = vector.dot(direction);
        match length {
            Some(factor) => (self.emit)(Equation::Root { measured, factor, square: direction.squared() }),
            None => self.zero(measured),
        }
    }

    fn turn(&mut self, from: Vector<R>, to: Vector<R>, turn: Turn) {
        match (turn, self.setting.dimension) {
            (Turn::Parallel { .. }, _) => self.along(from, to),
            (Turn::Square { .. }, _) => self.zero(from.dot(to)),
            (Turn::Radians(angle), Dimension::Two) => {
                self.zero(from.turn(to) * R::given(angle.cos()) - from.dot(to) * R::given(angle.sin()));
            }
            (Turn::Radians(angle), Dimension::Three) => {
                (self.emit)(Equation::Sided { measured: from.dot(to), wanted: R::given(angle.cos()) });
            }
        }
    }

    fn same_turn(&mut self, first: [Vector<R>; 2], second: [Vector<R>; 2], angle_match: AngleMatch) {
        let [one, other] = [first, second].map(|[from, to]| from.dot(to));
        match (self.setting.dimension, angle_match.quarters % 4) {
            (Dimension::Two, _) => self.zero(angle_match.miss(first, second).y),
            (Dimension::Three, 0) => self.signed_length(one, other),
            (Dimension::Three, 2) => self.signed_length(one, -other),
            (Dimension::Three, _) => self.zero(one * one + other * other - R::ONE),
        }
    }

    fn ratio(&mut self, first: Vector<R>, second: Vector<R>, ratio: R) {
        self.same_length(first, second * ratio);
    }

    fn clearance(&mut self, vector: Vector<R>, span: R, gap: R) {
        self.length(vector, span + gap);
    }

    fn signed_clearance(&mut self, measured: R, span: R, gap: R) {
        self.signed_length(measured, span + gap);
    }

    fn at_home(&mut self, pose: Pose<R>) {
        let home = self.setting.home;
        let shift = pose.anchor - home.anchor;
        match self.setting.kind {
            ObjectKind::Line => self.along(shift, home.axis),
            ObjectKind::Plane => self.zero(shift.dot(home.axis)),
            ObjectKind::Point | ObjectKind::Circle | ObjectKind::FreeCircle | ObjectKind::Ground => {
                self.zero_vector(shift)
            }
        }
        self.zero_vector(pose.axis - home.axis);
        if self.setting.kind == ObjectKind::FreeCircle {
            self.zero(pose.radius - home.radius);
        }
    }
}

impl Law {
    #[inline]
    pub fn polynomials<R: Ring>(
        self,
        setting: Setting<R>,
        operand: impl Fn(usize) -> Pose<R>,
        emit: impl FnMut(Equation<R>),
    ) {
        self.state(setting.dimension, operand, &mut Polynomials { setting, emit });
    }
}
