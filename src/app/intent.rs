//! What the user has asked of a file, kept while a question is answered.

use crate::formats::Format;
use crate::geometry::Dimension;
use std::path::PathBuf;

/// Something that replaces the open sketch.
#[derive(Clone)]
pub enum Intent {
    New(Dimension),
    Browse,
    Open(PathBuf),
    Lesson(usize),
    Quit,
}

/// What a path is wanted for.
#[derive(Clone)]
pub enum Purpose {
    Open,
    /// And then go on with this.
    Save(Option<Intent>),
    Export(Format),
}

impl Purpose {
    pub fn format(&self) -> Format {
        if let Self::Export(format) = self { *format } else { Format::Native }
    }
}
