//! The `.ron` sketch file.

mod constraint;
mod curves;
mod read;
mod schema;
mod syntax;
mod text;
mod tokens;
mod write;

pub use read::{read, refuse_newer};
pub use write::write;

/// The newest version that can be read.
const VERSION: u64 = 3;

/// Whether a valid file holds comments, which saving would drop. Only those can put a slash outside a string.
pub fn has_comments(text: &str) -> bool {
    text.contains('/') && tokens::outside_strings(text).any(|(_, c)| c == '/')
}
