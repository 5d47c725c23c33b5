//! Where a command writes. It is checked before the work starts.

use super::arguments::{Command, Input};
use super::output::Failure;
use gusset::{Error, Format, Sketch};
use std::path::{Path, PathBuf};

pub struct Destination {
    pub path: PathBuf,
    pub format: Format,
}

/// A path with no extension, or with the unusual one that the input's sketch has, gets a sketch.
fn format_for(path: &Path, input: &Path) -> Result<Format, Error> {
    let is_like_input = Format::of(input).is_none() && path.extension() == input.extension();
    if path.extension().is_none() || is_like_input { Ok(Format::Native) } else { Format::for_writing(path) }
}

fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|end| end.eq_ignore_ascii_case(extension))
}

impl Destination {
    pub fn of(command: &Command) -> Result<Option<Self>, Failure> {
        let Input { file, choices } = command.input();
        let (path, format) = match command {
            Command::Motion { output: Some(path), .. } | Command::Unfold { output: Some(path), .. }
                if has_extension(path, "gif") =>
            {
                (path, Format::Gif)
            }
            Command::Unfold { output: Some(path), .. } => (path, Format::Svg),
            Command::Mark { output: Some(path), .. } if has_extension(path, "csv") => (path, Format::Csv),
            Command::Mark { output: Some(path), .. } => {
                return Err(Failure(format!("{}: the marks are written as .csv", path.display())));
            }
            Command::Motion { output: Some(path), .. } if has_extension(path, "csv") => (path, Format::Traces),
            Command::Forces { output: Some(path), .. } if has_extension(path, "csv") => (path, Format::Forces),
            Command::Forces { output: Some(path), .. } => (path, Format::for_writing(path)?),
            Command::Solve { output: Some(path), .. }
            | Command::Complete { output: Some(path), .. }
            | Command::Infer { output: Some(path), .. }
            | Command::Prune { output: Some(path), .. }
            | Command::Motion { output: Some(path), .. } => (path, format_for(path, file)?),
            Command::Convert { output, .. } => (output, Format::for_writing(output)?),
            _ => return Ok(None),
        };
        gusset::check_overwrite(file, &choices.options(), path, format)?;
        Ok(Some(Self { path: path.clone(), format }))
    }

    /// Gives the notices.
    pub fn write(&self, sketch: &Sketch) -> Result<Vec<String>, Error> {
        gusset::export_as(sketch, &self.path, self.format)
    }
}
