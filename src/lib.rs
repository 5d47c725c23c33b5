//! Exact rigidity analysis of 2D and 3D constraint sketches.
//!
//! Read a [`Sketch`] with [`open`] or [`Sketch::from_ron`], then [`analyze`] or [`solve`] it, and [`save`] it.
//!
//! ```
//! let triangle = gusset::Sketch::from_ron(
//!     r#"Sketch(version: 1, dimension: 2,
//!         objects: [Point(name: "A", at: [0, 0]), Point(name: "B", at: [4, 0]), Point(name: "C", at: [1, 3])],
//!         constraints: [Distance(between: ("A", "B")), Distance(between: ("B", "C")), Distance(between: ("C", "A"))])"#,
//! )?;
//! let report = gusset::analyze(&triangle);
//! assert_eq!(report.witness.verdict, gusset::Verdict::Well);
//! assert_eq!(report.witness.clusters[0].objects, ["A", "B", "C"]);
//! # Ok::<(), gusset::Error>(())
//! ```

#![forbid(unsafe_code)]
#![warn(missing_docs)]
// Much of the engine exists to serve the window. The default build is the one that finds dead code.
#![cfg_attr(not(feature = "gui"), allow(dead_code, unused_imports))]

mod algebra;
mod analysis;
mod api;
#[cfg(feature = "gui")]
mod app;
mod cancel;
mod cli;
#[cfg(feature = "gui")]
mod editor;
mod equations;
mod formats;
mod geometry;
mod law;
mod plan;
mod pointed;
#[doc(hidden)]
pub mod probe;
mod scene;
mod sketch;
mod solve;
mod structural;
#[cfg(test)]
mod testing;
mod witness;

pub use analysis::{Cluster, Dimensions, Report, Status, Structural, Witnessed, analyze, solve};
pub use formats::{Error, Opened, open, save};
pub use geometry::Dimension;
pub use sketch::Sketch;
pub use structural::Verdict;

#[doc(hidden)]
pub use cli::run;
