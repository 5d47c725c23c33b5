//! Exact rigidity analysis of 2D and 3D constraint sketches.
//!
//! ```
//! use gusset::{Analysis, Constraint, Dimension, Effect, Sketch, Verdict};
//!
//! let mut sketch = Sketch::new(Dimension::Two);
//! let a = sketch.add_point("A", [0.0, 0.0])?;
//! let b = sketch.add_point("B", [4.0, 0.0])?;
//! let c = sketch.add_point("C", [1.0, 3.0])?;
//! let base = sketch.add_constraint(Constraint::distance(a, b))?;
//! sketch.add_constraint(Constraint::distance(b, c))?;
//!
//! let analysis = Analysis::new(sketch.clone());
//! assert_eq!(analysis.summary(), "It moves in 1 way.");
//! assert_eq!(analysis.effect(&Constraint::distance(c, a))?, Effect::Removes(1));
//!
//! sketch.add_constraint(Constraint::distance(c, a).with_value(3.0))?;
//! sketch.set_value(base, 5.0)?;
//! assert!(sketch.solve().conflicts.is_empty());
//! assert_eq!(gusset::analyze(&sketch).witness.verdict, Verdict::Well);
//! # Ok::<(), gusset::Error>(())
//! ```
//!
//! | To | Use |
//! |---|---|
//! | Build and edit | [`Sketch`] and [`Constraint`]. Ids such as [`PointId`] and [`ConstraintId`] outlast edits |
//! | Name values, and use formulas | [`Sketch::set_parameter`] and [`Sketch::set_formula`] |
//! | Read and write files | [`open`], [`save`] and [`export`] |
//! | Meet the values, or drag | [`Sketch::solve`] and [`Sketch::drag`] |
//! | Get verdicts, clusters and dependencies | [`Analysis`], or [`analyze`] for only the [`Report`] |
//! | Keep them up to date through edits | [`LiveSketch`] |
//! | Ask whether a constraint would be redundant | [`Analysis::effect`] |
//! | Ask whether bars are redundantly or globally rigid | [`Analysis::global_rigidity`] |
//! | Make it rigid as it is drawn, or as it was roughly meant | [`Sketch::complete`] and [`Sketch::tidy`] |
//! | Give a drawing the constraints that it shows | [`Sketch::infer`] |
//! | List what has changed since an import | [`Sketch::changes_since`] |
//! | Drive it, and trace its points | [`Sketch::set_driver`] and [`Analysis::motion`] |
//! | Load it, and get its forces | [`Sketch::set_load`] and [`Analysis::forces`] |
//! | Get the speeds of a driven motion | [`Motion::speeds`] |
//! | Ask what drives a measure, and how far off it can be | [`Sketch::set_tolerance`] and [`Analysis::tolerances`] |
//! | Decompose, and list every solution | [`Analysis::plan`] and [`Analysis::solutions`] |
//! | Limit the memory of long work, see its progress, and cancel it | [`Watch`] |
//!
//! Input that cannot be used gives an [`Error`] of some [`ErrorKind`], and leaves the sketch as it was.

#![forbid(unsafe_code)]
#![warn(missing_docs)]
// Some of the engine serves only the window. The full build is the one that finds dead code.
#![cfg_attr(not(feature = "gui"), allow(dead_code, unused_imports))]

mod api;
#[cfg(feature = "gui")]
mod app;
#[cfg(feature = "gui")]
mod editor;
#[deny(clippy::wildcard_enum_match_arm)]
mod engine;
mod formats;
mod model;
mod numeric;
mod scene;
#[cfg(test)]
mod testing;

pub use api::{
    Analysis, Animated, Answer, CircleId, Constraint, ConstraintRef, Drag, Interface, LineId, LineOrPlane, LiveSketch,
    Marking, Motion, ObjectRef, Outcome, ParameterRef, Plan, PlanStep, PlaneId, PlannedCluster, PointId,
    PointedFramework, RefusedMerge, Solutions, Unfolding, UnfoldingPhase, analyze, check_overwrite, export,
    export_animation, export_as, export_with, mark, open, open_with, solve,
};
#[cfg(feature = "gui")]
pub use app::window;
pub use engine::analysis::advice::Effect;
pub use engine::analysis::repair::{Inference, InferenceKind};
pub use engine::analysis::{
    CheckReport, Cluster, Conflict, ConflictReport, Dimensions, GlobalRigidity, GoalReport, Miss, MissReport,
    NearlySpecial, PositionReport, Report, RigidSet, Status, Structural, Subset, Witnessed,
};
pub use engine::mechanics::{
    BarForce, Forces, Indeterminate, InstantCentre, Rates, Reaction, Soaring, Source, Speeds, Spread, Variation, Zone,
};
pub use engine::plan::{Piece, Sharing};
pub use engine::structural::Verdict;
pub use formats::{Error, ErrorKind, ExportOptions, Format, Layer, OpenOptions, Opened, Paper, ReadAs, save};
pub use model::formula::Unit;
pub use model::geometry::{Axis, Dimension};
pub use model::sketch::{Change, ChangeKind, ConstraintId, ConstraintKind, Driver, ObjectId, Sketch};
pub use numeric::{Progress, Watch};

/// Numbers and names as Gusset writes them for people.
pub mod words {
    pub use crate::engine::analysis::repair::movement;
    pub use crate::engine::analysis::words::{count, list_names, tangle};
    pub use crate::engine::mechanics::figures;
    pub use crate::formats::printable;
    pub use crate::model::sketch::short;
}

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct ReadmeExample;
