//! Files in and out, chosen by extension.

pub mod atomic;
mod dxf;
mod error;
pub mod figure;
mod graph;
mod native;
mod solvespace;
#[cfg(test)]
mod tests;
mod text;

pub use error::{Error, printable, suggestion, unknown_name};
pub use native::{has_comments, read as read_ron, write as write_ron};

use crate::analysis::Analysis;
use crate::geometry::Dimension;
use crate::scene::Scene;
use crate::sketch::Sketch;
use std::io::Read;
use std::path::Path;

const MOST_BYTES: u64 = 128 << 20;
pub const MOST_OBJECTS: usize = 1_000_000;
pub const MOST_CONSTRAINTS: usize = 4_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Native,
    SolveSpace,
    Graph6,
    Sparse6,
    EdgeList,
    Svg,
    Png,
    Tikz,
    Dxf,
}

impl Format {
    pub const READ: [Self; 5] = [Self::Native, Self::SolveSpace, Self::Graph6, Self::Sparse6, Self::EdgeList];
    pub const WRITTEN: [Self; 7] =
        [Self::Native, Self::Svg, Self::Png, Self::Tikz, Self::Dxf, Self::Graph6, Self::EdgeList];

    pub fn extensions(self) -> &'static [&'static str] {
        match self {
            Self::Native => &["ron"],
            Self::SolveSpace => &["slvs"],
            Self::Graph6 => &["g6", "graph6"],
            Self::Sparse6 => &["s6", "sparse6"],
            Self::EdgeList => &["edges", "edgelist", "txt", "csv"],
            Self::Svg => &["svg"],
            Self::Png => &["png"],
            Self::Tikz => &["tex", "tikz"],
            Self::Dxf => &["dxf"],
        }
    }

    pub fn of(path: &Path) -> Option<Self> {
        let extension = path.extension()?.to_str()?.to_ascii_lowercase();
        Self::READ.into_iter().chain(Self::WRITTEN).find(|format| format.extensions().contains(&extension.as_str()))
    }

    fn refusal(verb: &str, formats: &[Self]) -> Error {
        let known: Vec<String> = formats.iter().map(|format| format!(".{}", format.extensions()[0])).collect();
        Error::new(format!("Gusset cannot {verb} this kind of file; it can {verb} {}", known.join(", ")))
    }
}

/// How to read a graph, which has no coordinates and may share its file with others.
#[derive(Clone, Copy, Debug, Default)]
pub struct GraphChoice {
    pub dimension: Dimension,
    /// From 0.
    pub index: usize,
}

/// A sketch read from a file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Opened {
    /// The sketch, as drawn in the file.
    pub sketch: Sketch,
    /// Whatever an importer left out or changed, for people.
    pub notices: Vec<String>,
}

pub fn read_bytes(path: &Path) -> Result<Vec<u8>, Error> {
    let read = || {
        let (file, mut bytes) = (std::fs::File::open(path)?, Vec::new());
        let is_small = file.metadata()?.len() <= MOST_BYTES
            && file.take(MOST_BYTES + 1).read_to_end(&mut bytes)? as u64 <= MOST_BYTES;
        Ok::<_, std::io::Error>(is_small.then_some(bytes))
    };
    let bytes = read().map_err(|cause| Error::new(format!("cannot be read: {cause}")).in_file(path))?;
    bytes.ok_or_else(|| Error::new(format!("is larger than the limit of {} MB", MOST_BYTES >> 20)).in_file(path))
}

pub fn parse(format: Format, bytes: &[u8], choice: GraphChoice) -> Result<Opened, Error> {
    match format {
        Format::Native => Ok(Opened { sketch: native::read(&text::decode(bytes))?, notices: Vec::new() }),
        Format::SolveSpace => solvespace::read(&text::decode(bytes)),
        Format::Graph6 | Format::Sparse6 | Format::EdgeList => graph::read(format, &text::decode(bytes), choice),
        _ => Err(Format::refusal("read", &Format::READ)),
    }
}

pub fn open_with(path: &Path, choice: GraphChoice) -> Result<Opened, Error> {
    parse(Format::of(path).unwrap_or(Format::Native), &read_bytes(path)?, choice).map_err(|error| error.in_file(path))
}

/// Reads a `.ron` sketch, a SolveSpace file, or the first graph of a graph file (in 2D), by its extension.
pub fn open(path: impl AsRef<Path>) -> Result<Opened, Error> {
    open_with(path.as_ref(), GraphChoice::default())
}

/// Writes a `.ron` file. If that fails, a file that was there is left whole.
///
/// ```
/// # let folder = tempfile::tempdir().unwrap();
/// # let path = folder.path().join("one point.ron");
/// let sketch = gusset::Sketch::from_ron(r#"Sketch(version: 1, dimension: 2, objects: [Point(name: "A", at: [1, 2])])"#)?;
/// gusset::save(&sketch, &path)?;
/// assert_eq!(gusset::open(&path)?.sketch, sketch);
/// # Ok::<(), gusset::Error>(())
/// ```
pub fn save(sketch: &Sketch, path: impl AsRef<Path>) -> Result<(), Error> {
    atomic::write(path.as_ref(), native::write(sketch).as_bytes())
}

/// The file's bytes, and a notice for whatever the format cannot hold.
pub fn render(format: Format, sketch: &Sketch) -> Result<(Vec<u8>, Vec<String>), Error> {
    let scene = || Scene::figure(&Analysis::new(sketch.clone()));
    let plain = |text: String| Ok((text.into_bytes(), Vec::new()));
    match format {
        Format::Native => plain(native::write(sketch)),
        Format::Svg => plain(figure::svg(&scene())),
        Format::Tikz => plain(figure::tikz(&scene())),
        Format::Png => figure::png(&scene()),
        Format::Dxf => Ok(dxf::write(sketch)),
        Format::Graph6 | Format::EdgeList => graph::write(format, sketch),
        Format::SolveSpace | Format::Sparse6 => Err(Format::refusal("write", &Format::WRITTEN)),
    }
}

/// Writes the format that the extension names, and gives its notices.
pub fn export(sketch: &Sketch, path: &Path) -> Result<Vec<String>, Error> {
    let format = Format::of(path).ok_or_else(|| Format::refusal("write", &Format::WRITTEN));
    let (mut bytes, notices) = format.and_then(|format| render(format, sketch)).map_err(|error| error.in_file(path))?;
    if path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("tex")) {
        bytes = figure::tex_document(&bytes);
    }
    atomic::write(path, &bytes).map(|()| notices)
}
