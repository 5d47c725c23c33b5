//! `gusset mark`.

use super::destination::Destination;
use super::output::{Failure, Output};
use gusset::words::printable;
use gusset::{Answer, Sketch};
use serde_json::json;
use std::path::Path;
use unicode_width::UnicodeWidthStr;

/// A longer name pushes only its own row along.
const WIDEST_NAME: usize = 48;

pub fn run(
    exercise: &Sketch,
    file: &Path,
    folder: &Path,
    destination: Option<&Destination>,
) -> Result<Output, Failure> {
    let mut marking = gusset::mark(exercise, folder)?;
    let known = marking.answers.len();
    marking
        .answers
        .retain(|answer| !(answer.is_judged && same_file::is_same_file(&answer.path, file).unwrap_or(false)));
    marking.notices.extend(
        (marking.answers.len() < known).then(|| "The exercise is in the folder too, and is not marked.".into()),
    );
    if let Some(Destination { path, .. }) = destination {
        marking.save(path)?;
    }
    let widths = marking.answers.iter().map(|answer| printable(&answer.file).width());
    let width = widths.max().unwrap_or(0).clamp("File".len(), WIDEST_NAME);
    let row = |file: &str, result: &str, check: &str| {
        format!("{file}{}  {result:7}  {check}", " ".repeat(width.saturating_sub(printable(file).width())))
            .trim_end()
            .to_owned()
    };
    let line = |Answer { file, failure, .. }: &Answer| {
        row(file, if failure.is_some() { "not met" } else { "met" }, failure.as_deref().unwrap_or_default())
    };
    let lines = [row("File", "Result", "First failed check")]
        .into_iter()
        .chain(marking.answers.iter().map(line))
        .chain([marking.summary()]);
    let answer = |Answer { file, failure, is_judged, .. }: &Answer| json!({ "file": file, "met": failure.is_none(), "failed": failure, "judged": is_judged });
    let output = Output::new(json!({ "answers": Vec::from_iter(marking.answers.iter().map(answer)) }), lines.collect());
    Ok(Output { notices: marking.notices, ..output })
}
