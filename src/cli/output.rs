//! What a command has to say, in both forms.

use gusset::words::printable;
use std::io::{self, Write};
use std::process::ExitCode;

pub struct Output {
    pub json: serde_json::Value,
    pub lines: Vec<String>,
    pub notices: Vec<String>,
    pub exit: ExitCode,
}

/// Why the input cannot be used.
pub struct Failure(pub String);

impl From<gusset::Error> for Failure {
    fn from(error: gusset::Error) -> Self {
        Self(error.to_string())
    }
}

pub fn warn(message: &str) {
    // With standard error closed there is nobody left to tell.
    _ = writeln!(io::stderr(), "gusset: {}", printable(message));
}

/// A reader that has stopped listening is no fault.
pub fn print(bytes: &[u8]) -> Result<ExitCode, Failure> {
    match io::stdout().write_all(bytes) {
        Err(cause) if cause.kind() != io::ErrorKind::BrokenPipe => Err(Failure(format!("cannot print: {cause}"))),
        _ => Ok(ExitCode::SUCCESS),
    }
}

/// JSON leaves some control characters bare, and a terminal would obey them.
fn json_text(json: &serde_json::Value) -> String {
    let text = json.to_string();
    let is_bare = |c: char| !c.is_ascii_graphic() && printable(c.encode_utf8(&mut [0; 4])).len() != c.len_utf8();
    if !text.contains(is_bare) {
        return text;
    }
    text.chars().map(|c| if is_bare(c) { format!("\\u{:04x}", u32::from(c)) } else { c.into() }).collect()
}

impl Output {
    pub fn new(json: serde_json::Value, lines: Vec<String>) -> Self {
        Self { json, lines, notices: Vec::new(), exit: ExitCode::SUCCESS }
    }

    pub fn print(mut self, as_json: bool) -> Result<ExitCode, Failure> {
        for notice in &self.notices {
            warn(notice);
        }
        self.json["notices"] = self.notices.into();
        let text = if as_json {
            json_text(&self.json)
        } else {
            self.lines.iter().map(|line| printable(line)).collect::<Vec<_>>().join("\n")
        };
        print((text + "\n").as_bytes()).map(|_| self.exit)
    }
}
