//! A law applied to some nodes.

use super::{Node, Nodes, System};
use crate::model::law::Law;
use crate::model::sketch::ConstraintId;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Relation {
    pub law: Law,
    /// The constraint it comes from. The relations of one constraint are always listed together.
    pub constraint: ConstraintId,
    slots: [Node; 4],
    arity: u8,
}

impl Relation {
    #[inline]
    pub fn new(law: Law, operands: &[Node], constraint: ConstraintId) -> Self {
        let slots = [0, 1, 2, 3].map(|slot| operands.get(slot).copied().unwrap_or_default());
        Self { law, constraint, slots, arity: operands.len() as u8 }
    }

    #[inline(always)]
    pub fn operands(&self) -> &[Node] {
        &self.slots[..self.arity as usize]
    }

    /// Its operands, sorted, each once.
    #[inline]
    pub fn nodes(&self) -> Nodes {
        let mut nodes = Nodes::from_buf_and_len(self.slots, self.arity as usize);
        if !nodes.is_sorted_by(|a, b| a < b) {
            nodes.sort_unstable();
            nodes.dedup();
        }
        nodes
    }

    pub fn renumbered(mut self, mut renumber: impl FnMut(Node) -> Node) -> Self {
        for node in &mut self.slots[..self.arity as usize] {
            *node = renumber(*node);
        }
        self
    }

    #[inline(always)]
    pub fn equations(&self, system: &System) -> usize {
        self.law.equations(system.dimension, system.kind(self.slots[0]))
    }

    /// The length that it asks for, if any, given each node's radius.
    #[inline]
    pub fn length(&self, system: &System, radius: impl Fn(Node) -> f64) -> Option<f64> {
        self.law.length(system.dimension, |slot| radius(self.slots[slot]))
    }

    /// A gap along an axis, the other way along it. The side of a line or plane goes by its direction instead.
    pub fn on_other_side(mut self) -> Self {
        if let Law::AxisDistance(offset, _) | Law::Flush(offset) = &mut self.law {
            offset.is_backwards ^= true;
        }
        self
    }

    pub fn without_value(&self) -> Self {
        Self { law: self.law.with_value(0.0), ..*self }
    }

    pub fn in_units_of(self, unit: f64) -> Self {
        Self { law: self.law.in_units_of(unit), ..self }
    }
}
