//! The reading as residuals, one for each equation, with gradients by automatic differentiation.
//!
//! In floats they are lengths and angles, so that the solver can compare them. In an exact field only their gradients
//! mean anything, and those only up to a factor, which is all that a rank needs.

use super::reading::{Reading, Setting, Turn};
use super::{AngleMatch, Law};
use crate::model::geometry::{Chart, Dimension, Freedom, ObjectKind, Pose};
use crate::numeric::{Dual, Field, Ring, Slopes, Vector};
use std::f64::consts::{FRAC_PI_2, PI};

/// Axes whose cosine is this near to -1 are opposed but for rounding.
const REVERSED: f64 = 1e-14;

struct Residuals<'a, F, S> {
    setting: Setting<'a, F>,
    emit: &'a mut dyn FnMut(Dual<F, S>),
}

/// Two fixed directions that are square to an axis.
fn across<F: Field, S: Slopes<F>>(axis: Vector<Dual<F, S>>) -> [Vector<Dual<F, S>>; 2] {
    axis.map(|dual| dual.value).across().map(|side| side.map(Dual::constant))
}

impl<F: Field, S: Slopes<F>> Residuals<'_, F, S> {
    #[inline(always)]
    fn squared(&self, vector: Vector<Dual<F, S>>) -> Dual<F, S> {
        match self.setting.dimension {
            Dimension::Two => vector.x * vector.x + vector.y * vector.y,
            Dimension::Three => vector.squared(),
        }
    }

    fn angle_past(&mut self, from: Vector<Dual<F, S>>, to: Vector<Dual<F, S>>, target: f64) {
        let sine = match self.setting.dimension {
            Dimension::Two => from.turn(to),
            Dimension::Three => from.cross(to).squared().root(),
        };
        self.zero(Dual::angle(sine, from.dot(to), target));
    }

    /// By the tangent of half the angle, which still has a slope at a right angle, where the sine has none.
    fn parallel_in_space(&mut self, from: Vector<Dual<F, S>>, to: Vector<Dual<F, S>>, opposed: bool) {
        let cosine = if opposed { -from.dot(to) } else { from.dot(to) };
        // Exactly the wrong way round, the tangent is infinite and the sine is zero.
        if F::MEASURES && (F::ONE + cosine.value).magnitude() < REVERSED {
            self.zero(Dual::given(PI));
            return self.zero(Dual::ZERO);
        }
        let scale = if F::MEASURES { (Dual::ONE + cosine).inverse() } else { Dual::ONE };
        let sine = from.cross(to);
        for side in across(to) {
            self.zero(sine.dot(side) * (scale + scale));
        }
    }
}

impl<F: Field, S: Slopes<F>> Reading<Dual<F, S>> for Residuals<'_, F, S> {
    #[inline(always)]
    fn zero(&mut self, value: Dual<F, S>) {
        (self.emit)(value);
    }

    fn zero_vector(&mut self, vector: Vector<Dual<F, S>>) {
        for coordinate in 0..self.setting.dimension.coordinates() {
            self.zero(vector[coordinate]);
        }
    }

    fn along(&mut self, vector: Vector<Dual<F, S>>, axis: Vector<Dual<F, S>>) {
        let moment = vector.cross(axis);
        for side in across(axis) {
            self.zero(moment.dot(side));
        }
    }

    #[inline(always)]
    fn signed_length(&mut self, measured: Dual<F, S>, length: Dual<F, S>) {
        self.zero(measured - length);
    }

    fn size(&mut self, measured: Dual<F, S>, length: Dual<F, S>) {
        self.zero(measured - length);
    }

    #[inline(always)]
    fn length(&mut self, vector: Vector<Dual<F, S>>, length: Dual<F, S>) {
        // An exact field's root is off by a factor, which a radius in `length` would not share.
        let squared = self.squared(vector);
        self.zero(if F::EXACT { squared - length * length } else { squared.root() - length });
    }

    fn same_length(&mut self, first: Vector<Dual<F, S>>, second: Vector<Dual<F, S>>) {
        self.zero(self.squared(first).root() - self.squared(second).root());
    }

    fn length_across(&mut self, vector: Vector<Dual<F, S>>, axis: Vector<Dual<F, S>>, length: Dual<F, S>) {
        self.length(vector.cross(axis), length);
    }

    fn length_along(&mut self, vector: Vector<Dual<F, S>>, direction: Vector<Dual<F, S>>, length: Option<Dual<F, S>>) {
        let measured = vector.dot(direction) * self.squared(direction).root().inverse();
        self.signed_length(measured, length.unwrap_or(Dual::ZERO));
    }

    fn turn(&mut self, from: Vector<Dual<F, S>>, to: Vector<Dual<F, S>>, turn: Turn) {
        match (turn, self.setting.dimension) {
            (Turn::Parallel { opposed }, Dimension::Two) => self.angle_past(from, to, if opposed { PI } else { 0.0 }),
            (Turn::Parallel { opposed }, Dimension::Three) => self.parallel_in_space(from, to, opposed),
            (Turn::Square { clockwise: true }, Dimension::Two) => self.angle_past(from, to, -FRAC_PI_2),
            (Turn::Square { .. }, _) => self.angle_past(from, to, FRAC_PI_2),
            (Turn::Radians(target), _) => self.angle_past(from, to, target),
        }
    }

    fn same_turn(&mut self, first: [Vector<Dual<F, S>>; 2], second: [Vector<Dual<F, S>>; 2], angle_match: AngleMatch) {
        // In space, each pair is laid in the plane at its own angle.
        let [first, second] = [first, second].map(|[from, to]| match self.setting.dimension {
            Dimension::Two => [from, to],
            Dimension::Three => [Vector::X, Vector::new(from.dot(to), from.cross(to).squared().root(), Dual::ZERO)],
        });
        let miss = angle_match.miss(first, second);
        self.zero(Dual::angle(miss.y, miss.x, 0.0));
    }

    /// As a quotient, whose gradient does not depend on the value.
    fn ratio(&mut self, first: Vector<Dual<F, S>>, second: Vector<Dual<F, S>>, ratio: Dual<F, S>) {
        let divisor = self.squared(second).root();
        // A rank needs rows of order one, however short the spans are.
        let scale = if F::MEASURES { Dual::ONE } else { Dual::constant(divisor.value) };
        self.zero((self.squared(first).root() * divisor.inverse() - ratio) * scale);
    }

    fn clearance(&mut self, vector: Vector<Dual<F, S>>, span: Dual<F, S>, gap: Dual<F, S>) {
        self.length(vector, span + gap);
    }

    fn signed_clearance(&mut self, measured: Dual<F, S>, span: Dual<F, S>, gap: Dual<F, S>) {
        self.zero(measured - span - gap);
    }

    fn at_home(&mut self, pose: Pose<Dual<F, S>>) {
        let chart = Chart::at(self.setting.kind, self.setting.dimension, &pose.map(|dual| dual.value));
        let home = self.setting.home.map(Dual::constant);
        for freedom in 0..chart.dof {
            let along = chart.vectors[freedom].map(Dual::constant);
            self.zero(match chart.freedom(freedom) {
                Freedom::Shift => (pose.anchor - home.anchor).dot(along),
                Freedom::Turn => (pose.axis - home.axis).dot(along),
                Freedom::Radius => pose.radius - home.radius,
            });
        }
    }
}

impl Law {
    #[inline(always)]
    pub fn residuals<F: Field, S: Slopes<F>>(
        self,
        setting: Setting<F>,
        operand: impl Fn(usize) -> Pose<Dual<F, S>>,
        emit: &mut dyn FnMut(Dual<F, S>),
    ) {
        self.state(setting.dimension, operand, &mut Residuals { setting, emit });
    }

    /// The value at which a dimension holds between these poses: its residual at a value of zero.
    pub fn measure(self, dimension: Dimension, poses: &[Pose<f64>]) -> f64 {
        // Only a pin asks for the kind or the home.
        let setting = Setting { dimension, kind: ObjectKind::Point, home: &poses[0] };
        let mut measured = 0.0;
        let operand = |slot: usize| poses[slot].map(Dual::<f64, ()>::constant);
        self.with_value(0.0).residuals(setting, operand, &mut |residual| measured = residual.value);
        measured
    }
}
