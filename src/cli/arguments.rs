//! Commands and flags.

use clap::error::ErrorKind;
use clap::{CommandFactory, Parser};
use gusset::{Dimension, ExportOptions, OpenOptions, Paper, ReadAs};
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

const EXAMPLES: &str = "\
Examples:
  gusset                                  open the window
  gusset frame.ron                        open a sketch in it
  gusset analyze frame.ron                verdicts, clusters and conflicts
  gusset analyze frame.ron --subset A,C,D --json
  gusset analyze graphs.g6 --graph 12 --dimension 3
  gusset analyze truss.edges --global
  gusset analyze members.csv --columns Start,End,Span
  gusset solve frame.ron -o solved.ron
  gusset solve bracket.ron --set width=4in -o wide.dxf
  gusset complete truss.ron -o braced.ron
  gusset motion linkage.ron --drive 7 --trace E -o curve.svg
  gusset motion frame.ron --steps pebbles -o game.gif
  gusset mark exercise.ron answers -o marks.csv
  gusset forces truss.ron -o forces.pdf
  gusset tolerances clutch.ron
  gusset solutions frame.ron
  gusset analyze part.FCStd --sketch Sketch002
  gusset convert part.slvs --sketch g004 part.svg
  gusset infer plate.dxf --tolerance 0.05 -o plate.ron
  gusset convert plate.ron plate.pdf --to-scale --paper a4
  gusset changes part.FCStd mended.ron

Exit status: 0 whatever the verdict, 1 for input that cannot be used, 2 for a wrong call,
3 when solve cannot meet the values.";

/// A 2D and 3D constraint sketcher that shows rigidity exactly, as you draw
#[derive(clap::Parser)]
#[command(name = "gusset", version, after_help = EXAMPLES, args_conflicts_with_subcommands = true)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Option<Call>,
    /// A file, or a folder of lessons, to open in the window
    pub file: Option<PathBuf>,
    #[command(flatten)]
    pub choices: Choices,
    /// Print one JSON object (after a command)
    #[arg(long, global = true)]
    pub json: bool,
    /// The most that one factorisation may take (after a command) [default: 1024]
    #[arg(long, global = true, value_name = "MB")]
    pub memory: Option<u32>,
}

impl Arguments {
    /// Ends the program on a wrong call.
    pub fn read() -> Self {
        if let Some(message) = std::env::args_os().nth(1).and_then(|word| misspelt_command(word.to_str()?)) {
            Self::command().error(ErrorKind::InvalidSubcommand, message).exit();
        }
        Self::parse()
    }
}

/// A first word that is no command would be taken for a file, and the real file would get the blame.
fn misspelt_command(word: &str) -> Option<String> {
    let is_plain = !word.is_empty() && word.chars().all(char::is_alphabetic);
    if !is_plain || Path::new(word).exists() {
        return None;
    }
    let program = Arguments::command();
    let names = || program.get_subcommands().map(clap::Command::get_name).chain(["help"]);
    if names().any(|name| name == word) {
        return None;
    }
    let likeness = |name: &str| strsim::jaro_winkler(&word.to_lowercase(), name);
    let advice = match names().max_by(|a, b| likeness(a).total_cmp(&likeness(b))) {
        Some(name) if likeness(name) > 0.8 => format!("did you mean \"{name}\"?"),
        _ => format!("the commands are {}", names().collect::<Vec<_>>().join(", ")),
    };
    Some(format!("\"{word}\" is neither a command nor a file; {advice}"))
}

#[derive(Clone, clap::Args)]
pub struct Choices {
    /// Lay a graph file out in 2 or 3 dimensions [default: 2]
    #[arg(long, value_parser = clap::value_parser!(u8).range(2..=3), value_name = "2|3")]
    dimension: Option<u8>,
    /// Which graph of a graph6 or sparse6 file, from 1
    #[arg(long, default_value = "1", value_name = "N")]
    graph: NonZeroUsize,
    /// How an edge list or a table lists its graph [default: worked out]
    #[arg(long, value_enum, value_name = "KIND")]
    read_as: Option<Listing>,
    /// The columns of a bar's ends and perhaps its length, by heading or by number from 1
    #[arg(long, value_name = "A,B[,LENGTH]", value_delimiter = ',')]
    columns: Vec<String>,
    /// Which sketch of a SolveSpace or FreeCAD file, such as g003 or Sketch001 [default: the first]
    #[arg(long, value_name = "NAME")]
    sketch: Option<String>,
    /// The layers of a DXF file to read [default: those that it shows]
    #[arg(long, value_name = "A,B", value_delimiter = ',')]
    layers: Vec<String>,
    /// How far inferring constraints may move anything, in the sketch's unit [default: by its size]
    #[arg(long, value_name = "LENGTH", value_parser = length)]
    tolerance: Option<f64>,
    /// Infer no constraints from a DXF file
    #[arg(long, conflicts_with = "tolerance")]
    as_drawn: bool,
    /// Change a parameter first, to a number or a formula; may be repeated
    #[arg(long, value_name = "NAME=VALUE", value_parser = assignment)]
    set: Vec<(String, String)>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Listing {
    /// Every row is a bar
    Edges,
    /// Likewise, below a header
    Headed,
    /// Likewise, below the numbers of points and bars
    Counted,
    /// An adjacency matrix
    Matrix,
    /// A matrix of lengths
    Distances,
    /// Every row has a point and its neighbours
    #[value(alias = "neighbors")]
    Neighbours,
    /// graph6 or sparse6
    Graph6,
}

impl From<Listing> for ReadAs {
    fn from(listing: Listing) -> Self {
        match listing {
            Listing::Edges => Self::Edges,
            Listing::Headed => Self::Headed,
            Listing::Counted => Self::Counted,
            Listing::Matrix => Self::Matrix,
            Listing::Distances => Self::Distances,
            Listing::Neighbours => Self::Neighbours,
            Listing::Graph6 => Self::Graph6,
        }
    }
}

fn assignment(text: &str) -> Result<(String, String), String> {
    let (name, value) = text.split_once('=').ok_or("it must be NAME=VALUE, such as width=40")?;
    Ok((name.trim().into(), value.into()))
}

fn length(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|length: &f64| length.is_finite() && *length > 0.0).ok_or("it must be a number above zero")
}

impl Choices {
    pub fn options(&self) -> OpenOptions {
        let mut options = OpenOptions::default();
        options.dimension = if self.dimension == Some(3) { Dimension::Three } else { Dimension::Two };
        options.is_dimension_stated = self.dimension.is_some();
        options.read_as = self.read_as.map(ReadAs::from);
        options.columns.clone_from(&self.columns);
        options.graph = self.graph.get() - 1;
        options.sketch.clone_from(&self.sketch);
        options.parameters.clone_from(&self.set);
        options.layers.clone_from(&self.layers);
        (options.tolerance, options.is_as_drawn) = (self.tolerance, self.as_drawn);
        options
    }
}

#[derive(Clone, clap::Args)]
pub struct Input {
    /// A sketch (.ron), a drawing (.dxf), a SolveSpace or FreeCAD file (.slvs, .FCStd), a graph (.g6, .s6, .edges, .csv) or a mesh (.obj, .off)
    pub file: PathBuf,
    #[command(flatten)]
    pub choices: Choices,
}

/// What is left off a figure.
#[derive(Clone, Copy, clap::Args)]
pub struct Omissions {
    /// Leave the legend off a figure
    #[arg(long)]
    no_legend: bool,
    /// Leave the verdict off a figure
    #[arg(long)]
    no_verdict: bool,
    /// Leave the title and the notes off a figure
    #[arg(long)]
    no_notes: bool,
}

/// What goes on a figure or a template.
#[derive(Clone, Copy, clap::Args)]
pub struct Layout {
    /// Write the outline alone at 1:1, as .svg or .pdf
    #[arg(long, conflicts_with_all = ["no_legend", "no_verdict", "no_notes"])]
    to_scale: bool,
    /// Tile that .pdf over pages of this size
    #[arg(long, value_enum, ignore_case = true, requires = "to_scale")]
    paper: Option<PaperSize>,
    /// Add the dimensions to that outline
    #[arg(long, requires = "to_scale")]
    with_dimensions: bool,
    #[command(flatten)]
    omissions: Omissions,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum PaperSize {
    A4,
    A3,
    Letter,
    Tabloid,
}

impl Omissions {
    pub fn options(self) -> ExportOptions {
        let mut options = ExportOptions::default();
        (options.omits_legend, options.omits_verdict, options.omits_notes) =
            (self.no_legend, self.no_verdict, self.no_notes);
        options
    }
}

impl Layout {
    pub fn options(self) -> ExportOptions {
        let mut options = self.omissions.options();
        (options.is_to_scale, options.has_dimensions) = (self.to_scale, self.with_dimensions);
        options.paper = self.paper.map(|size| match size {
            PaperSize::A4 => Paper::A4,
            PaperSize::A3 => Paper::A3,
            PaperSize::Letter => Paper::Letter,
            PaperSize::Tabloid => Paper::Tabloid,
        });
        options
    }
}

#[derive(Clone, Copy, clap::ValueEnum)]
pub enum Method {
    /// Recursive rigidification with clusters that share objects
    Shared,
    /// Hoffmann's planner, without sharing
    Disjoint,
    /// W-decomposition
    Witness,
}

#[derive(Clone, Copy, clap::ValueEnum)]
pub enum Algorithm {
    /// The pebble game
    Pebbles,
    /// The elimination of the Jacobian's rows
    Rows,
    /// The search for rigid sets by anchors
    Anchors,
    /// The spiral walk
    Spiral,
    /// The carpenter's rule
    Unfold,
    /// The steps of a plan
    Assembly,
}

#[derive(clap::Subcommand)]
pub enum Call {
    #[command(flatten)]
    OnFile(Box<Command>),
    /// Install the macro that runs Gusset from FreeCAD
    InstallMacro {
        /// FreeCAD's macro folder [default: where FreeCAD keeps it for this user]
        folder: Option<PathBuf>,
    },
    /// Print a script that completes commands and options in a shell
    Completions {
        #[arg(value_enum)]
        shell: clap_complete::Shell,
    },
    /// Print the manual page, or write one for each command too
    Man {
        /// The folder to write them in
        #[arg(short, long, value_name = "FOLDER")]
        output: Option<PathBuf>,
    },
}

#[derive(clap::Subcommand)]
pub enum Command {
    /// Give both rigidity verdicts, the clusters, and any conflict
    Analyze {
        #[command(flatten)]
        input: Input,
        /// Also compare the verdicts on these objects
        #[arg(long, value_name = "A,B,C")]
        subset: Option<String>,
        /// Also list every independent dependency as a minimal set of constraints
        #[arg(long)]
        dependencies: bool,
        /// Also say whether a framework of bars is redundantly rigid, and globally rigid
        #[arg(long)]
        global: bool,
    },
    /// Move the drawing to meet its values
    Solve {
        #[command(flatten)]
        input: Input,
        /// Where no path leads to the values but another shape meets them, take that shape
        #[arg(long)]
        other_shape: bool,
        /// Write the solved sketch here, in the format its extension names
        #[arg(short, long, value_name = "OUT")]
        output: Option<PathBuf>,
    },
    /// Add the fewest natural constraints that make it rigid as it is drawn
    Complete {
        #[command(flatten)]
        input: Input,
        /// For a part that was drawn roughly: make exact what is nearly true, and round the new values
        #[arg(long)]
        tidy: bool,
        /// Also place it against the origin and the axes, so that no freedom is left
        #[arg(long)]
        anchor: bool,
        /// Write the completed sketch here, in the format its extension names
        #[arg(short, long, value_name = "OUT")]
        output: Option<PathBuf>,
    },
    /// Join the ends that meet, and add the constraints with no value that the drawing shows
    Infer {
        #[command(flatten)]
        input: Input,
        /// Write the result here, in the format its extension names
        #[arg(short, long, value_name = "OUT")]
        output: Option<PathBuf>,
    },
    /// Remove the constraints that the others imply
    Prune {
        #[command(flatten)]
        input: Input,
        /// Write the result here, in the format its extension names
        #[arg(short, long, value_name = "OUT")]
        output: Option<PathBuf>,
    },
    /// List what has changed since FILE was imported, by the other tool's names
    Changes {
        #[command(flatten)]
        input: Input,
        /// The sketch that was saved from it
        edited: PathBuf,
    },
    /// Drive it or follow its own motion, and give the paths of its points
    Motion {
        #[command(flatten)]
        input: Input,
        /// The dimension to sweep, by its index from 0, or a parameter's name [default: the file's own, or none]
        #[arg(long, value_name = "INDEX")]
        drive: Option<String>,
        /// A point whose path is wanted; may be repeated [default: the file's own, or every point]
        #[arg(long, value_name = "NAME")]
        trace: Vec<String>,
        /// Write it here: an animation (.gif, .svg), a table (.csv), a figure (.pdf, .png, .tex), a drawing (.dxf) or the sketch (.ron)
        #[arg(short, long, value_name = "OUT")]
        output: Option<PathBuf>,
        /// Write an .svg that does not move
        #[arg(long, requires = "output")]
        still: bool,
        /// Animate the steps of an algorithm, in place of the motion
        #[arg(long, value_enum, value_name = "ALGORITHM", requires = "output", conflicts_with_all = ["still", "drive", "trace"])]
        steps: Option<Algorithm>,
        #[command(flatten)]
        omissions: Omissions,
    },
    /// Straighten a simple chain, or make a polygon convex, with no two points coming closer
    Unfold {
        #[command(flatten)]
        input: Input,
        /// Write an animation here (.gif, .svg)
        #[arg(short, long, value_name = "OUT")]
        output: Option<PathBuf>,
    },
    /// Judge each answer in a folder by the goal of FILE, the teacher's exercise
    Mark {
        #[command(flatten)]
        input: Input,
        /// It holds the answers as .ron files
        folder: PathBuf,
        /// Write the marks here as a table (.csv)
        #[arg(short, long, value_name = "OUT")]
        output: Option<PathBuf>,
    },
    /// Give the force in each bar and at each support, under the sketch's loads
    Forces {
        #[command(flatten)]
        input: Input,
        /// Write the forces here: a table (.csv) or a figure (.svg, .pdf, .png, .tex)
        #[arg(short, long, value_name = "OUT")]
        output: Option<PathBuf>,
    },
    /// Say which dimensions drive each reference dimension, and how far their tolerances take it
    Tolerances {
        #[command(flatten)]
        input: Input,
    },
    /// Find the rigid components of a pointed planar framework by the spiral walk
    Spiral {
        #[command(flatten)]
        input: Input,
    },
    /// Take a sketch apart into blocks that can be solved in turn
    Plan {
        #[command(flatten)]
        input: Input,
        #[arg(long, value_enum, default_value = "shared")]
        method: Method,
    },
    /// List every shape that meets the values, nearest first
    Solutions {
        #[command(flatten)]
        input: Input,
        /// Stop after so many [default: 4096, and fewer for large sketches]
        #[arg(long, value_name = "N")]
        limit: Option<NonZeroUsize>,
        /// The plan to follow
        #[arg(long, value_enum, default_value = "shared")]
        method: Method,
    },
    /// Write a file as .ron, .svg, .pdf, .png, .tex, .tikz, .dxf, .g6, .edges, .csv or .tsv
    Convert {
        #[command(flatten)]
        input: Input,
        /// Its extension names the format
        #[arg(value_name = "OUT")]
        output: PathBuf,
        #[command(flatten)]
        layout: Layout,
    },
}

impl Command {
    pub fn input(&self) -> &Input {
        match self {
            Self::Analyze { input, .. } | Self::Solve { input, .. } | Self::Spiral { input } => input,
            Self::Complete { input, .. } | Self::Motion { input, .. } => input,
            Self::Infer { input, .. } | Self::Prune { input, .. } | Self::Changes { input, .. } => input,
            Self::Forces { input, .. } | Self::Tolerances { input } => input,
            Self::Unfold { input, .. } | Self::Mark { input, .. } => input,
            Self::Plan { input, .. } | Self::Solutions { input, .. } | Self::Convert { input, .. } => input,
        }
    }
}
