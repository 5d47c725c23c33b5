//! What to add to make a sketch rigid, and what can go with no loss.

mod candidates;
mod completion;
mod helpers;
mod inference;
mod surplus;
mod tolerance;

pub use completion::{Completion, complete};
pub use helpers::Helpers;
pub use inference::{Inference, InferenceKind, infer};
pub use surplus::surplus;
pub use tolerance::{Tolerance, check_reach, movement};
