//! What a sketch is: its geometry, formulas, laws and constraints. Nothing here knows of solving.

pub mod formula;
pub mod geometry;
#[deny(clippy::wildcard_enum_match_arm)]
pub mod law;
#[deny(clippy::wildcard_enum_match_arm)]
pub mod sketch;
