//! What to add to make a sketch rigid, and what can go with no loss.

mod candidates;
mod completion;
mod inference;
mod surplus;
mod tolerance;

pub use completion::{Completion, complete};
pub use surplus::surplus;
pub use tolerance::{Tolerance, movement};
