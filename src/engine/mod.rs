//! Equations, solving, rigidity and plans. Nothing here knows of files, cameras, windows or threads.

pub mod analysis;
pub mod equations;
pub mod mechanics;
pub mod plan;
pub mod pointed;
pub mod position;
pub mod solve;
pub mod structural;
pub mod witness;
