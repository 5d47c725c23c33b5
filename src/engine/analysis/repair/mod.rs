//! What to add to make a sketch rigid, and what can go with no loss.

mod candidates;
mod completion;
mod surplus;

pub use completion::complete;
pub use surplus::surplus;
