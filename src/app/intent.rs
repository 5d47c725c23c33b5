//! What the user has asked of a file, kept while a question is answered.

use super::course::Page;
use crate::api::Marking;
use crate::formats::{ExportOptions, Format};
use crate::model::geometry::Dimension;
use crate::model::sketch::SketchKind;
use std::path::PathBuf;

#[derive(Clone, Copy, PartialEq)]
pub enum Target {
    File,
    Lessons,
    /// To be marked by the open sketch.
    Answers,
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
    Animate(Format, ExportOptions),
    Marks(Marking),
}

impl Purpose {
    pub fn format(&self) -> Format {
        match self {
            Self::Export(format, _) | Self::Animate(format, _) => *format,
            Self::Marks(_) => Format::Csv,
            Self::Open(_) | Self::Save(_) => Format::Native,
        }
    }
}
