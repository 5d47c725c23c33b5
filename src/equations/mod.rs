//! Each constraint as a few primitive relations, and each relation's equations.

mod lower;
mod node;
pub mod polynomial;
mod pose;
mod relation;
mod residual;
mod system;

pub use lower::{lower, lower_constraint};
pub use node::Node;
pub use pose::{Chart, Pose};
pub use relation::{Law, Relation};
pub use system::{System, by_constraint, nodes_of};
