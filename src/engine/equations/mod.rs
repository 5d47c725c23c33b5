//! A sketch as a system of relations over densely numbered nodes, and that system's equations.

mod block;
mod contact;
mod evaluate;
mod lower;
mod network;
mod node;
mod order;
mod orientation;
mod relation;
mod scope;
mod system;
#[cfg(test)]
mod tests;

pub use block::{Blend, Block, Symmetry};
pub use lower::{lower_constraint, lower_constraints};
pub use network::{Equation, Network, Nodes};
pub use node::Node;
pub use order::most_bound_first;
pub use relation::Relation;
pub use scope::Scope;
pub use system::{System, by_constraint, is_within, nodes_of};
