//! Files in and out, chosen by extension.

pub mod atomic;
mod brackets;
mod dxf;
mod error;
pub mod figure;
mod forces;
mod freecad;
mod graph;
mod import;
pub mod marks;
mod native;
mod options;
mod orientation;
mod outline;
mod overwrite;
pub mod picture;
mod solvespace;
mod template;
#[cfg(test)]
pub(crate) mod tests;
mod text;
mod traces;

pub use dxf::Layer;
pub use error::{Error, ErrorKind, printable, unknown_name};
pub use graph::ReadAs;
#[cfg(feature = "gui")]
pub use graph::{Preview, preview};
pub use native::{read as read_ron, write as write_ron};
pub use options::{ExportOptions, Paper};
pub use overwrite::check_overwrite;

use crate::engine::analysis::Analysis;
use crate::engine::analysis::repair::Inference;
use crate::model::formula::Definition;
use crate::model::geometry::Dimension;
use crate::model::sketch::Sketch;
use crate::numeric::Watch;
use crate::scene::{Page, Scene};
use std::io::Read;
use std::path::Path;
use text::Decoded;

const MOST_BYTES: u64 = 128 << 20;
pub const MOST_OBJECTS: usize = 1_000_000;
pub const MOST_CONSTRAINTS: usize = 4_000_000;

/// A kind of file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Gusset's own `.ron` sketch.
    Native,
    /// A SolveSpace file, which is only read.
    SolveSpace,
    /// The points and bars as a graph.
    Graph6,
    /// Likewise, and only read.
    Sparse6,
    /// The points and bars, as two names a line. A table is read as this too, and a path that ends in `.csv` or `.tsv`
    /// is written as one.
    EdgeList,
    /// The coloured figure.
    Svg,
    /// The coloured figure.
    Png,
    /// The coloured figure, for LaTeX.
    Tikz,
    /// A drawing, whose constraints are inferred when it is read. The solved outline is written.
    Dxf,
    /// A FreeCAD document, which is only read.
    FreeCad,
    /// The motion as a CSV table. Its extension alone names an edge list, so it is written by [`export_as`].
    Traces,
    /// The bars as a table, with their lengths and the places of their ends. Its extension alone names an edge list.
    Csv,
    /// Likewise, with tabs.
    Tsv,
    /// A Wavefront mesh as points and bars, which is only read.
    Obj,
    /// Likewise, in the Object File Format.
    Off,
    /// The coloured figure, cropped.
    Pdf,
    /// What the bars and supports carry, as a CSV table. Like the motion, it is written by [`export_as`].
    Forces,
    /// A looping picture, which only [`export_animation`](crate::export_animation) writes.
    Gif,
}

impl Format {
    pub(crate) const READ: [Self; 9] = [
        Self::Native,
        Self::Dxf,
        Self::SolveSpace,
        Self::FreeCad,
        Self::Graph6,
        Self::Sparse6,
        Self::EdgeList,
        Self::Obj,
        Self::Off,
    ];
    pub(crate) const WRITTEN: [Self; 9] =
        [Self::Native, Self::Svg, Self::Pdf, Self::Png, Self::Tikz, Self::Dxf, Self::Graph6, Self::EdgeList, Self::Csv];

    /// Without the dot, the usual one first.
    pub fn extensions(self) -> &'static [&'static str] {
        match self {
            Self::Native => &["ron"],
            Self::SolveSpace => &["slvs"],
            Self::FreeCad => &["fcstd"],
            Self::Graph6 => &["g6", "graph6"],
            Self::Sparse6 => &["s6", "sparse6"],
            Self::EdgeList => &["edges", "edgelist", "txt", "csv", "tsv", "adjlist"],
            Self::Svg => &["svg"],
            Self::Gif => &["gif"],
            Self::Pdf => &["pdf"],
            Self::Png => &["png"],
            Self::Tikz => &["tex", "tikz"],
            Self::Dxf => &["dxf"],
            Self::Traces | Self::Forces | Self::Csv => &["csv"],
            Self::Tsv => &["tsv"],
            Self::Obj => &["obj"],
            Self::Off => &["off"],
        }
    }

    /// The format that a path's extension names.
    pub fn of(path: impl AsRef<Path>) -> Option<Self> {
        let extension = path.as_ref().extension()?.to_str()?.to_ascii_lowercase();
        Self::READ.into_iter().chain(Self::WRITTEN).find(|format| format.extensions().contains(&extension.as_str()))
    }

    /// Like [`of`](Self::of), but it is an error if Gusset cannot write that.
    pub fn for_writing(path: impl AsRef<Path>) -> Result<Self, Error> {
        let written = Self::of(&path).filter(|format| Self::WRITTEN.contains(format));
        written.ok_or_else(|| Self::refusal("write", &Self::WRITTEN).in_file(path.as_ref()))
    }

    /// Whether its files hold only points and bars.
    pub(crate) fn is_graph(self) -> bool {
        matches!(self, Self::Graph6 | Self::Sparse6 | Self::EdgeList | Self::Csv | Self::Tsv | Self::Obj | Self::Off)
    }

    /// Whether the path has its usual extension.
    pub(crate) fn is_named_by(self, path: &Path) -> bool {
        path.extension().is_some_and(|end| end.eq_ignore_ascii_case(self.extensions()[0]))
    }

    /// An edge list is written as the table that the path's extension names.
    fn for_path(self, path: &Path) -> Self {
        [Self::Csv, Self::Tsv]
            .into_iter()
            .find(|table| table.is_named_by(path))
            .filter(|_| self == Self::EdgeList)
            .unwrap_or(self)
    }

    fn refusal(verb: &str, formats: &[Self]) -> Error {
        let known: Vec<String> = formats.iter().map(|format| format!(".{}", format.extensions()[0])).collect();
        Error::new(format!("Gusset cannot {verb} this kind of file; it can {verb} {}", known.join(", ")))
    }
}

/// Choices that a file leaves open. Start from the default, and set what differs.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct OpenOptions {
    /// Where a graph is laid out, since it has no coordinates.
    pub dimension: Dimension,
    /// Which graph of a file that holds several, from 0.
    pub graph: usize,
    /// Which sketch of a file that holds several: "g003" for SolveSpace's third group, or a name or label in FreeCAD.
    /// Without it, the first that is not empty is read and a notice lists the others.
    pub sketch: Option<String>,
    /// New values or formulas for parameters that the sketch has, by name.
    pub parameters: Vec<(String, String)>,
    /// How an edge list's text lists its graph. Without it, that is worked out, and a doubt is an error.
    pub read_as: Option<ReadAs>,
    /// The columns of a bar's two ends, and perhaps of its length, each by its heading or its number from 1.
    pub columns: Vec<String>,
    /// Asks for a notice if the file has a dimension of its own, other than [`dimension`](Self::dimension).
    pub is_dimension_stated: bool,
    /// The layers of a DXF file that are read. Without any, those that it shows.
    pub layers: Vec<String>,
    /// How far inferring a DXF file's constraints may move anything, in its unit. Without it, that goes by its size.
    pub tolerance: Option<f64>,
    /// Nothing is inferred from a DXF file.
    pub is_as_drawn: bool,
}

/// A sketch read from a file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Opened {
    /// The sketch, as drawn in the file.
    pub sketch: Sketch,
    /// Whatever an importer left out or changed, for people.
    pub notices: Vec<String>,
    /// The names of the sketches in a SolveSpace or FreeCAD file, this one among them.
    pub sketches: Vec<String>,
    /// False if an importer left out something that counts, so that the verdict may differ from the other tool's.
    pub is_whole: bool,
    /// Whether a `.ron` file has comments, which a sketch does not keep.
    pub has_comments: bool,
    /// Those of a DXF file that have curves.
    pub layers: Vec<Layer>,
    /// What was inferred from a DXF file. The notices say that too.
    pub inference: Option<Inference>,
}

impl Opened {
    fn new(sketch: Sketch, notices: Vec<String>) -> Self {
        Self {
            sketch,
            notices,
            sketches: Vec::new(),
            is_whole: true,
            has_comments: false,
            layers: Vec::new(),
            inference: None,
        }
    }
}

pub fn read_bytes(path: &Path) -> Result<Vec<u8>, Error> {
    let read = || {
        let file = std::fs::File::open(path)?;
        let mut bytes = Vec::new();
        let is_small = file.metadata()?.len() <= MOST_BYTES
            && file.take(MOST_BYTES + 1).read_to_end(&mut bytes)? as u64 <= MOST_BYTES;
        Ok::<_, std::io::Error>(is_small.then_some(bytes))
    };
    let bytes = read().map_err(|cause| Error::io(format!("cannot be read: {cause}")).in_file(path))?;
    bytes.ok_or_else(|| too_large(path).in_file(path))
}

/// A newer Gusset may have higher limits, so its version comes first.
fn too_large(path: &Path) -> Error {
    let mut head = Vec::new();
    if path.is_file() && Format::of(path).is_none_or(|format| format == Format::Native) {
        _ = std::fs::File::open(path).and_then(|file| file.take(1 << 20).read_to_end(&mut head));
    }
    native::refuse_newer(&text::decode(&head).text)
        .unwrap_or_else(|| Error::new(format!("is larger than the limit of {} MB", MOST_BYTES >> 20)))
}

pub fn parse(format: Format, bytes: &[u8], options: &OpenOptions, watch: &Watch) -> Result<Opened, Error> {
    let mut opened = parse_as_saved(format, bytes, options, watch)?;
    change_parameters(&mut opened.sketch, &options.parameters)?;
    Ok(opened)
}

fn change_parameters(sketch: &mut Sketch, changes: &[(String, String)]) -> Result<(), Error> {
    let mut definitions = Vec::new();
    for (name, text) in changes {
        let definition = sketch.parameters.index_of(name).and_then(|_| Definition::parse(text));
        definitions.push((
            name.clone(),
            definition.map_err(|fault| Error::new(format!("cannot set {name}={text}: {fault}")))?,
        ));
    }
    if definitions.is_empty() {
        return Ok(());
    }
    sketch.define_parameters(definitions).map_err(|fault| Error::new(format!("cannot set that: {fault}")))
}

fn parse_as_saved(format: Format, bytes: &[u8], options: &OpenOptions, watch: &Watch) -> Result<Opened, Error> {
    let mut opened = match format {
        _ if picture::is_a_picture(bytes) => {
            Err(Error::new("this is a picture; open it in the window, where it lies under the sketch for tracing"))
        }
        Format::Dxf if options.sketch.is_none() => dxf::read(bytes, options, watch),
        _ => parse_text(format, bytes, options, watch),
    }?;
    opened.notices.extend(idle_options(format, &opened.sketch, options));
    Ok(opened)
}

fn parse_text(format: Format, bytes: &[u8], options: &OpenOptions, watch: &Watch) -> Result<Opened, Error> {
    let unpacked = (format == Format::FreeCad).then(|| freecad::unpack(bytes)).transpose()?;
    let bytes = bytes.strip_prefix(solvespace::SIGNATURE).filter(|_| format == Format::SolveSpace).unwrap_or(bytes);
    let Decoded { text, notice } = text::decode(unpacked.as_deref().unwrap_or(bytes));
    let mut opened = match format {
        Format::SolveSpace => solvespace::read(&text, options.sketch.as_deref(), watch),
        Format::FreeCad => freecad::read(&text, options.sketch.as_deref(), watch),
        _ if options.sketch.is_some() => Err(Error::new("this kind of file has no named sketches to choose from")),
        Format::Native => {
            Ok(Opened { has_comments: native::has_comments(&text), ..Opened::new(native::read(&text)?, Vec::new()) })
        }
        _ if format.is_graph() => graph::read(format, &text, options, watch),
        _ => Err(Format::refusal("read", &Format::READ)),
    }?;
    opened.notices.extend(notice);
    Ok(opened)
}

/// A notice for each choice that this kind of file does not leave open.
fn idle_options(format: Format, sketch: &Sketch, options: &OpenOptions) -> Vec<String> {
    let is_list = matches!(format, Format::EdgeList | Format::Csv | Format::Tsv);
    let has_many = is_list || matches!(format, Format::Graph6 | Format::Sparse6);
    let own = format!("the file is {}D by its own coordinates", sketch.dimension.coordinates());
    let idle = [
        ("--dimension", options.is_dimension_stated && options.dimension != sketch.dimension, &*own),
        ("--graph", options.graph > 0 && !has_many, "only graph6 and sparse6 hold several graphs"),
        ("--read-as", options.read_as.is_some() && !is_list, "it is for edge lists and tables"),
        ("--columns", !options.columns.is_empty() && !is_list, "it is for edge lists and tables"),
        ("--layers", !options.layers.is_empty() && format != Format::Dxf, "it is for DXF files"),
        ("--tolerance", options.tolerance.is_some() && format != Format::Dxf, "it is for DXF files, and for infer"),
        ("--as-drawn", options.is_as_drawn && format != Format::Dxf, "it is for DXF files"),
    ];
    idle.iter()
        .filter(|(_, is_idle, _)| *is_idle)
        .map(|(flag, _, why)| format!("{flag} has no effect: {why}."))
        .collect()
}

pub fn read(path: &Path, options: &OpenOptions, watch: &Watch) -> Result<Opened, Error> {
    parse(Format::of(path).unwrap_or(Format::Native), &read_bytes(path)?, options, watch)
        .map_err(|error| error.in_file(path))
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
pub fn render(
    format: Format,
    sketch: &Sketch,
    options: ExportOptions,
    watch: &Watch,
) -> Result<(Vec<u8>, Vec<String>), Error> {
    match format {
        _ if options.is_to_scale => template::write(format, sketch, options, watch),
        Format::Native => Ok((native::write(sketch).into_bytes(), Vec::new())),
        Format::Svg | Format::Tikz | Format::Png | Format::Pdf => {
            let page = Page { is_cropped: format == Format::Pdf, ..options.page() };
            let analysis = Analysis::new(sketch.clone(), watch);
            let (scene, mut notices) = Scene::figure(&analysis, page, watch);
            notices.extend(analysis.solved.tangle(&analysis.sketch));
            let bytes = match format {
                Format::Svg => figure::svg(&scene).into_bytes(),
                Format::Tikz => figure::tikz(&scene, &mut notices).into_bytes(),
                Format::Pdf => figure::pdf(&scene, &mut notices)?,
                _ => figure::png(&scene, &mut notices)?,
            };
            Ok((bytes, notices))
        }
        Format::Dxf => Ok(dxf::write(sketch, watch)),
        Format::Forces => forces::write(sketch, watch),
        Format::Traces => traces::write(sketch, watch),
        Format::Graph6 | Format::EdgeList | Format::Csv | Format::Tsv => graph::write(format, sketch),
        Format::SolveSpace | Format::FreeCad | Format::Sparse6 | Format::Obj | Format::Off | Format::Gif => {
            Err(Format::refusal("write", &Format::WRITTEN))
        }
    }
}

/// Gives a notice for whatever the format cannot hold. If the watch stops the work, nothing is written.
pub fn write_as(
    sketch: &Sketch,
    path: &Path,
    format: Format,
    options: ExportOptions,
    watch: &Watch,
) -> Result<Vec<String>, Error> {
    watch.stage("Writing");
    let (mut bytes, notices) =
        render(format.for_path(path), sketch, options, watch).map_err(|error| error.in_file(path))?;
    if watch.has_stopped() {
        return Ok(notices);
    }
    if format == Format::Tikz && path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("tex")) {
        bytes = figure::tex_document(&bytes);
    }
    atomic::write(path, &bytes).map(|()| notices)
}
