//! Moves the drawing to meet the values, drags it, and follows its motions.
//!
//! All of it rests on one corrector, in `newton`, and one control of the step, in `continuation.rs`.

mod attempt;
mod blocks;
mod budget;
mod conflict;
mod continuation;
mod corrector;
mod descent;
mod double_root;
mod drag;
mod evidence;
mod form;
mod held_sweeps;
mod metric;
mod motion;
mod narrowing;
mod nearest;
mod newton;
mod obstruction;
mod outcome;
mod part;
mod path;
mod proportions;
mod random;
mod schedule;
mod spectrum;
mod stage;
mod step;
mod stress;
mod sweep;
#[cfg(test)]
mod tests;
mod tracker;

pub use conflict::ConflictSet;
pub use corrector::Corrector;
pub use drag::Drag;
pub use form::Size;
pub use motion::{Flexes, Path, Still};
pub use newton::Coordinate;
pub use outcome::{Outcome, solve};
pub use part::{Part, apart, extent};
pub use path::Moved;
pub use spectrum::singular_values;
pub use step::{Step, add_scaled, dot, largest, scaled, step_between, stepped};
pub use stress::bar_forces;
pub use sweep::{End, Motor, MotorSweep, sweep};
