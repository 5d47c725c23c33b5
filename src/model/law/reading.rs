//! The forms in which a law can be stated.

use crate::model::geometry::{Dimension, ObjectKind, Pose};
use crate::numeric::{Ring, Vector};

/// What a reading needs to know besides the operands' poses.
#[derive(Clone, Copy)]
pub struct Setting<'a, T> {
    pub dimension: Dimension,
    /// The kind of the first operand.
    pub kind: ObjectKind,
    /// Where the first operand is kept, if it is fixed.
    pub home: &'a Pose<T>,
}

/// How one axis stands to another.
#[derive(Clone, Copy)]
pub enum Turn {
    Parallel { opposed: bool },
    Square { clockwise: bool },
    Radians(f64),
}

/// How one angle follows another, since a line can point either way.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct AngleMatch {
    /// It turns the other way.
    pub is_mirrored: bool,
    /// It is larger by so many right angles.
    pub quarters: u8,
}

/// One way to understand the laws: as residuals, as polynomials, or as a count.
///
/// Axes have length one, but for the witness's. A form that needs it of those as well says so.
pub trait Reading<R: Ring> {
    fn zero(&mut self, value: R);
    fn zero_vector(&mut self, vector: Vector<R>);
    /// A vector in space lies along the axis.
    fn along(&mut self, vector: Vector<R>, axis: Vector<R>);
    /// A length whose sign is the side that it was drawn on. It is measured with axes of length one.
    fn signed_length(&mut self, measured: R, length: R);
    /// A length that has no side.
    fn size(&mut self, measured: R, length: R);
    fn length(&mut self, vector: Vector<R>, length: R);
    fn same_length(&mut self, first: Vector<R>, second: Vector<R>);
    /// The length of the part of a vector in space that is square to an axis of length one.
    fn length_across(&mut self, vector: Vector<R>, axis: Vector<R>, length: R);
    /// The signed length of the part of `vector` along `direction`, which may have any length. `None` is zero.
    fn length_along(&mut self, vector: Vector<R>, direction: Vector<R>, length: Option<R>);
    fn turn(&mut self, from: Vector<R>, to: Vector<R>, turn: Turn);
    fn same_turn(&mut self, first: [Vector<R>; 2], second: [Vector<R>; 2], angle_match: AngleMatch);
    fn ratio(&mut self, first: Vector<R>, second: Vector<R>, ratio: R);
    /// The vector is longer than `span` by `gap`.
    fn clearance(&mut self, vector: Vector<R>, span: R, gap: R);
    /// The same of a [`Self::signed_length`].
    fn signed_clearance(&mut self, measured: R, span: R, gap: R);
    /// The first operand is the same object as its [`Setting::home`].
    fn at_home(&mut self, pose: Pose<R>);
}

impl AngleMatch {
    /// By how far the first of two turns in the plane is past the second, as a direction from the x axis.
    pub fn miss<R: Ring>(self, [a, b]: [Vector<R>; 2], [c, d]: [Vector<R>; 2]) -> Vector<R> {
        let first = Vector::new(a.dot(b), a.turn(b), R::ZERO);
        let second = Vector::new(c.dot(d), if self.is_mirrored { d.turn(c) } else { c.turn(d) }, R::ZERO);
        let wanted = (0..self.quarters).fold(second, |turned, _| turned.left());
        Vector::new(wanted.dot(first), wanted.turn(first), R::ZERO)
    }
}
