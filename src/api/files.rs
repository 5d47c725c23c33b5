//! Reading and writing files, where that may take solving.

use super::watch::watched;
use crate::formats::{self, Error, ExportOptions, Format, OpenOptions, Opened, write_as};
use crate::model::sketch::Sketch;
use std::path::Path;

/// Reads a `.ron` sketch, a DXF drawing, the first sketch of a SolveSpace or FreeCAD file, or the first graph of a graph file
/// (in 2D, unless its coordinates are in space), by its extension.
pub fn open(path: impl AsRef<Path>) -> Result<Opened, Error> {
    open_with(path, OpenOptions::default())
}

/// Like [`open`], with choices.
pub fn open_with(path: impl AsRef<Path>, options: OpenOptions) -> Result<Opened, Error> {
    watched(|watch| formats::read(path.as_ref(), &options, watch))
}

/// Writes the [`Format`] that the extension names, and gives a notice for whatever that cannot hold.
pub fn export(sketch: &Sketch, path: impl AsRef<Path>) -> Result<Vec<String>, Error> {
    export_as(sketch, &path, Format::for_writing(&path)?)
}

/// Like [`export`], whatever the extension.
pub fn export_as(sketch: &Sketch, path: impl AsRef<Path>, format: Format) -> Result<Vec<String>, Error> {
    export_with(sketch, path, format, ExportOptions::default())
}

/// Like [`export_as`], with choices.
///
/// ```
/// # let folder = tempfile::tempdir().unwrap();
/// # let path = folder.path().join("washer.svg");
/// let washer = r#"Sketch(version: 2, dimension: 2, unit: "in", objects: [Circle(name: "rim", center: [0, 0], radius: 1)])"#;
/// let mut options = gusset::ExportOptions::default();
/// options.is_to_scale = true;
/// gusset::export_with(&gusset::Sketch::from_ron(washer)?, &path, gusset::Format::Svg, options)?;
/// assert!(std::fs::read_to_string(&path).unwrap().contains("A 25.4 25.4"));
/// # Ok::<(), gusset::Error>(())
/// ```
pub fn export_with(
    sketch: &Sketch,
    path: impl AsRef<Path>,
    format: Format,
    options: ExportOptions,
) -> Result<Vec<String>, Error> {
    watched(|watch| write_as(sketch, path.as_ref(), format, options, watch))
}

/// An error if `output` is the file `input` under any name, and writing `format` there would lose something that it
/// holds, such as comments, further graphs or columns. `options` are those that it was opened with.
pub fn check_overwrite(
    input: impl AsRef<Path>,
    options: &OpenOptions,
    output: impl AsRef<Path>,
    format: Format,
) -> Result<(), Error> {
    watched(|watch| formats::check_overwrite(input.as_ref(), options, output.as_ref(), format, watch))
}
