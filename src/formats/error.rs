//! What went wrong, and where.

use crate::model::formula::suggestion;
use crate::model::sketch::Sketch;
use std::fmt;
use std::path::{Path, PathBuf};

/// A file, a text or an edit that cannot be used. It prints as `file:line:column: cause`, as far as those are known.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    path: Option<PathBuf>,
    place: Option<(usize, usize)>,
    cause: String,
}

/// The text with control characters spelt out, so that a name cannot drive a terminal.
pub fn printable(text: &str) -> String {
    let reorders = |c: char| matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{2028}' | '\u{2029}' | '\u{fffe}' | '\u{ffff}');
    let mut shown = String::with_capacity(text.len());
    for c in text.chars() {
        if c.is_control() || reorders(c) { shown.extend(c.escape_default()) } else { shown.push(c) }
    }
    shown
}

pub fn unknown_name(sketch: &Sketch, name: &str) -> String {
    format!("no object is named \"{name}\"{}", suggestion(name, sketch.names()))
}

impl Error {
    pub(crate) fn new(cause: impl Into<String>) -> Self {
        let mut cause: String = cause.into();
        // A cause may quote the input, which can be as long as the file.
        if let Some((end, _)) = cause.char_indices().nth(500) {
            cause.replace_range(end.., "…");
        }
        Self { path: None, place: None, cause }
    }

    pub(crate) fn at(self, line: usize, column: usize) -> Self {
        Self { place: Some((line, column)), ..self }
    }

    /// Places the error where `piece`, a slice of `text`, starts.
    pub(crate) fn at_piece(self, text: &str, piece: &str) -> Self {
        let before = text.get(..piece.as_ptr().addr().wrapping_sub(text.as_ptr().addr())).unwrap_or_default();
        self.at(before.matches('\n').count() + 1, before.chars().rev().take_while(|&c| c != '\n').count() + 1)
    }

    pub(crate) fn in_file(self, path: &Path) -> Self {
        Self { path: Some(path.to_owned()), ..self }
    }

    #[cfg(feature = "gui")]
    pub(crate) fn cause(&self) -> &str {
        &self.cause
    }

    /// The line and column, from 1, if the fault has a place.
    pub fn place(&self) -> Option<(usize, usize)> {
        self.place
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let path = self.path.iter().map(|path| path.display().to_string());
        let place: Vec<String> = path.chain(self.place.map(|(line, column)| format!("{line}:{column}"))).collect();
        let gap = if place.is_empty() { "" } else { ": " };
        f.write_str(&printable(&format!("{}{gap}{}", place.join(":"), self.cause)))
    }
}

impl std::error::Error for Error {}
