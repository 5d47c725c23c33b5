//! What the tools for real parts add to a sketch, or change in it. None of them makes any redundancy.

mod curve;
mod fillet;
mod mirror;
mod rounds;
#[cfg(test)]
mod tests;
mod trim;

pub use curve::{Curve, crossings};
pub use fillet::{Fillet, refit_fillet};
pub use mirror::mirror;
pub use rounds::{Bow, Slot, polygon, polygon_corners};
pub use trim::Trim;
