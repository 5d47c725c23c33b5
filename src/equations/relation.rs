//! The primitive relations that constraints are made of.

use super::{Node, System};
use crate::sketch::{ConstraintId, Dimension};

/// What a relation says of its operands, which are listed in brackets. A "point" is any object's anchor, and a
/// "flat" is a 2D line or a plane.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Law {
    /// (point, point)
    Coincide,
    /// (middle, end, end)
    Midpoint,
    /// (point, 3D line)
    OnLine,
    /// (point, flat)
    OnFlat,
    /// Two axes, pointing the same way or opposed.
    Parallel { opposed: bool },
    /// Two axes; in 2D the second is to the first's left or right.
    Perpendicular { clockwise: bool },
    /// Two 3D lines that cross.
    Meet,
    /// (point, point, point, point)
    EqualLength,
    /// (point, circle) at the circle's radius.
    Rim(f64),
    /// (circle, 2D line) at the signed radius.
    Graze(f64),
    /// Two circles at the sum or difference of their radii.
    Kiss { span: f64, inside: bool },
    /// (point, circle, 2D line): tangency at a point that is on both. `Graze` would be a double root there.
    GrazeAt,
    /// (point, circle, circle), likewise.
    KissAt,
    /// The distance between two points.
    Span(f64),
    /// (point, flat): the signed distance.
    Height(f64),
    /// (point, 3D line): the distance.
    Offset(f64),
    /// The signed distance between skew lines.
    Gap(f64),
    /// Between two axes, in radians.
    Angle(f64),
    /// (object, ground): the object stays where it is.
    Hold,
}

impl Law {
    /// Whether the witness must meet it. The others take whatever values the witness has.
    pub fn is_incidence(self) -> bool {
        !matches!(self, Self::Span(_) | Self::Height(_) | Self::Offset(_) | Self::Gap(_) | Self::Angle(_) | Self::Hold)
    }

    /// Whether it concerns only directions.
    pub fn is_angular(self) -> bool {
        matches!(self, Self::Parallel { .. } | Self::Perpendicular { .. } | Self::Angle(_))
    }

    /// Its length, without the side.
    pub fn length(mut self) -> Option<f64> {
        self.length_mut().map(|length| length.abs())
    }

    pub fn length_mut(&mut self) -> Option<&mut f64> {
        match self {
            Self::Span(length) | Self::Height(length) | Self::Offset(length) | Self::Gap(length) => Some(length),
            Self::Rim(length) | Self::Graze(length) | Self::Kiss { span: length, .. } => Some(length),
            _ => None,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Relation {
    pub law: Law,
    /// The constraint it comes from. The relations of one constraint are always listed together.
    pub constraint: ConstraintId,
    slots: [Node; 4],
    arity: u8,
}

impl Relation {
    pub fn new(law: Law, operands: &[Node], constraint: ConstraintId) -> Self {
        let mut slots = [operands[0]; 4];
        slots[..operands.len()].copy_from_slice(operands);
        Self { law, constraint, slots, arity: operands.len() as u8 }
    }

    #[inline(always)]
    pub fn operands(&self) -> &[Node] {
        &self.slots[..self.arity as usize]
    }

    pub fn renumbered(mut self, mut renumber: impl FnMut(Node) -> Node) -> Self {
        self.slots[..self.arity as usize].iter_mut().for_each(|id| *id = renumber(*id));
        self
    }

    pub fn equations(&self, system: &System) -> usize {
        let dimension: Dimension = system.dimension;
        match self.law {
            Law::Coincide | Law::Midpoint => dimension.coordinates(),
            Law::Parallel { .. } => dimension.coordinates() - 1,
            Law::OnLine => 2,
            Law::Hold => system.dof(self.slots[0]),
            _ => 1,
        }
    }
}
