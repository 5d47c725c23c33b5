//! Whether a file can be written over itself with nothing lost.

use super::text::decode;
use super::{Error, ExportOptions, Format, OpenOptions, parse, read_bytes, render};
use crate::numeric::Watch;
use std::path::Path;

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| c.is_whitespace() || matches!(c, ',' | ';' | '"')).filter(|word| !word.is_empty())
}

/// The first word of `old` that `new` does not have in its turn.
fn first_lost<'a>(old: &'a str, new: &str) -> Option<&'a str> {
    let mut kept = words(new);
    words(old).find(|word| !kept.any(|other| other == *word))
}

fn loss(input: &Path, options: &OpenOptions, written: Format, watch: &Watch) -> Result<Option<String>, Error> {
    let format = Format::of(input).unwrap_or(Format::Native);
    if written != format.for_path(input) {
        return Ok(Some("all that it holds".into()));
    }
    let bytes = read_bytes(input)?;
    let opened = parse(format, &bytes, options, watch)?;
    let old = decode(&bytes);
    Ok(if old.notice.is_some() {
        Some("its letters, if their encoding was guessed wrongly".into())
    } else if format == Format::Native {
        opened.has_comments.then(|| "its comments".into())
    } else {
        let (new, _) = render(written, &opened.sketch, ExportOptions::default(), watch)?;
        let shown = |word: &str| format!("\"{}\", and perhaps more", word.chars().take(40).collect::<String>());
        first_lost(&old.text, &String::from_utf8_lossy(&new)).map(shown)
    })
}

/// As [`check_overwrite`](crate::check_overwrite).
pub fn check_overwrite(
    input: &Path,
    options: &OpenOptions,
    output: &Path,
    format: Format,
    watch: &Watch,
) -> Result<(), Error> {
    // Comparing opens both, and opening a pipe would wait.
    if !(input.is_file() && output.is_file() && same_file::is_same_file(input, output).unwrap_or(false)) {
        return Ok(());
    }
    match loss(input, options, format.for_path(output), watch).map_err(|error| error.in_file(input))? {
        Some(lost) => {
            let cause = format!("this is the input, and writing over it would lose {lost}; choose another name");
            Err(Error::new(cause).in_file(output))
        }
        None => Ok(()),
    }
}
