//! The `.ron` sketch file.

mod constraint;
mod read;
mod schema;
mod write;

pub use read::read;
pub use write::write;

/// The newest version that can be read, and the one that is written.
const VERSION: u64 = 2;

/// Whether a valid file holds comments, which saving would drop. Only those can put a slash outside a string.
#[cfg(feature = "gui")]
pub fn has_comments(bytes: &[u8]) -> bool {
    let mut in_string = false;
    let mut is_escaped = false;
    super::text::decode(bytes).text.chars().any(|c| {
        in_string ^= c == '"' && !is_escaped;
        is_escaped = c == '\\' && !is_escaped;
        c == '/' && !in_string
    })
}
