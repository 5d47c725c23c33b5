//! What went wrong, and where.

use crate::model::formula::suggestion;
use crate::model::sketch::Sketch;
use crate::numeric::Stop;
use std::fmt;
use std::path::{Path, PathBuf};

/// What kind of [`Error`] it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A file's content, a text, an edit or a question cannot be used.
    Invalid,
    /// The system could not read or write a file.
    Io,
    /// A factorisation needs more memory than the [`Watch`](crate::Watch) or the system allows.
    TooLarge,
    /// [`Watch::cancel`](crate::Watch::cancel) was called.
    Cancelled,
}

/// Why something could not be done. It prints as `file:line:column: cause`, as far as those are known.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    kind: ErrorKind,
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
        Self { kind: ErrorKind::Invalid, path: None, place: None, cause }
    }

    pub(crate) fn io(cause: impl Into<String>) -> Self {
        Self { kind: ErrorKind::Io, ..Self::new(cause) }
    }

    pub(crate) fn stopped(stop: Stop) -> Self {
        let kind = if stop == Stop::Cancelled { ErrorKind::Cancelled } else { ErrorKind::TooLarge };
        Self { kind, ..Self::new(stop.to_string()) }
    }

    /// For a program to match on.
    pub fn kind(&self) -> ErrorKind {
        self.kind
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
