//! What the tools for real parts add to a sketch, or change in it. None of them makes any redundancy.

mod chain;
mod corner;
mod curve;
mod cuts;
mod extend;
mod mirror;
mod offset;
mod pattern;
mod refit;
mod rounds;
mod smooth;
mod split;
#[cfg(test)]
mod tests;
mod transform;
mod trim;

pub use chain::chain_through;
pub use corner::{CornerCut, Style, corners_among, cut_corners};
pub use curve::{Curve, crossings};
pub use cuts::is_endless_helper;
pub use extend::Extension;
pub use mirror::mirror;
pub use offset::Offset;
pub use pattern::{circular_pattern, linear_pattern, pattern_origin};
pub use refit::{refit_chamfers, refit_fillets};
pub use rounds::{Bow, Slot, centred_arc, polygon, polygon_corners};
pub use smooth::{ellipse, ellipse_frame, spline};
pub use split::Split;
pub use transform::Similarity;
pub use trim::Trim;
