//! What the user has asked of a file, kept while a question is answered.

use super::course::Page;
use crate::formats::{ExportOptions, Format};
use crate::model::geometry::Dimension;
use crate::model::sketch::SketchKind;
use std::path::PathBuf;

#[derive(Clone, Copy, PartialEq)]
pub enum Target {
    File,
    Lessons,
    Picture,
}

/// Something that replaces the open sketch.
#[derive(Clone)]
pub enum Intent {
    New(Dimension),
    /// A new sketch, with the first tool for its kind in hand.
    Begin(Dimension, SketchKind),
    /// For a file or a folder to open.
    Browse(Target),
    Open(PathBuf),
    Lesson(Page),
    Quit,
}

/// What a path is wanted for.
#[derive(Clone)]
pub enum Purpose {
    Open(Target),
    /// And then go on with this.
    Save(Option<Intent>),
    Export(Format, ExportOptions),
}

impl Purpose {
    pub fn format(&self) -> Format {
        if let Self::Export(format, _) = self { *format } else { Format::Native }
    }
}
