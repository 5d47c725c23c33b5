//! What to add to make a sketch rigid, and what can go with no loss.

mod candidates;
mod completion;
#[cfg(any(test, feature = "gui"))]
mod surplus;

pub use completion::complete;
#[cfg(any(test, feature = "gui"))]
pub use surplus::surplus;
