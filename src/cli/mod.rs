//! The command line.

mod analyze;
mod arguments;
mod changes;
mod decompose;
mod destination;
mod freecad;
mod listing;
mod manual;
mod mark;
mod mechanics;
mod motion;
mod output;
mod pointed;
mod progress;
mod repair;
mod solve;

use arguments::{Arguments, Call, Command, Input, Layout};
use destination::Destination;
use gusset::{Format, OpenOptions, Opened, Sketch, Watch};
use output::{Failure, Output};
use serde_json::json;
use std::path::Path;
use std::process::ExitCode;

pub fn run() -> ExitCode {
    let arguments = Arguments::read();
    let result = match arguments.command {
        Some(Call::Completions { shell }) => manual::completions(shell),
        Some(Call::Man { output }) => manual::pages(output.as_deref()),
        Some(Call::InstallMacro { folder }) => freecad::install(folder).and_then(|output| output.print(arguments.json)),
        Some(Call::OnFile(command)) => {
            watched(*command, arguments.memory).and_then(|output| output.print(arguments.json))
        }
        None => window(arguments.file.as_deref(), arguments.choices.options()),
    };
    result.unwrap_or_else(|Failure(message)| {
        output::warn(&message);
        ExitCode::FAILURE
    })
}

#[cfg(feature = "gui")]
fn window(file: Option<&Path>, options: OpenOptions) -> Result<ExitCode, Failure> {
    gusset::window::run(file, options)?;
    Ok(ExitCode::SUCCESS)
}

#[cfg(not(feature = "gui"))]
fn window(_: Option<&Path>, _: OpenOptions) -> Result<ExitCode, Failure> {
    Err(Failure("this Gusset was built without its window; see `gusset --help` for the commands".into()))
}

fn watched(command: Command, megabytes: Option<u32>) -> Result<Output, Failure> {
    let watch = megabytes.map_or_else(Watch::default, |megabytes| Watch::with_memory(u64::from(megabytes) << 20));
    let file = command.input().file.clone();
    progress::shown(&watch, || watch.run(|| execute(command)))
        .map_err(|too_large| Failure(format!("{}: {too_large}", file.display())))?
}

fn execute(command: Command) -> Result<Output, Failure> {
    let destination = Destination::of(&command)?;
    let destination = destination.as_ref();
    let Input { file, choices } = command.input().clone();
    let mut options = choices.options();
    // A drawing has its constraints inferred as it is opened, and any other file afterwards.
    let tolerance = options
        .tolerance
        .take_if(|_| matches!(command, Command::Infer { .. }) && Format::of(&file) != Some(Format::Dxf));
    options.is_as_drawn |= matches!(command, Command::Changes { .. });
    if let (Command::Changes { edited, .. }, None) = (&command, &options.sketch) {
        options.sketch = changes::sketch_of(&file, edited);
    }
    let Opened { mut sketch, mut notices, has_comments, inference, .. } = gusset::open_with(&file, options)?;
    if let Some(Destination { path, .. }) = destination.filter(|to| has_comments && to.format == Format::Native) {
        notices.push(format!("The comments of {} are not kept in {}.", file.display(), path.display()));
    }
    let in_file = |Failure(cause)| Failure(format!("{}: {cause}", file.display()));
    let output = match command {
        Command::Analyze { subset, dependencies, global, .. } => {
            analyze::run(sketch, analyze::Extras { subset, dependencies, global }).map_err(in_file)?
        }
        Command::Solve { other_shape, .. } => solve::run(sketch, other_shape, destination)?,
        Command::Complete { tidy, anchor, .. } => {
            if anchor {
                sketch.add_origin_and_axes();
            }
            repair::complete(sketch, tidy, destination)?
        }
        Command::Infer { .. } => {
            let inference = inference.map_or_else(|| sketch.infer(tolerance), Ok)?;
            let sentences = inference.sentences();
            notices.retain(|notice| !sentences.contains(notice));
            repair::inferred(sketch, &inference, destination)?
        }
        Command::Prune { .. } => repair::prune(sketch, destination)?,
        Command::Changes { edited, .. } => changes::run(&sketch, &edited)?,
        Command::Motion { steps: Some(algorithm), output: Some(path), omissions, .. } => {
            motion::steps(&sketch, algorithm, &path, omissions.options())?
        }
        Command::Motion { drive, trace, still, omissions, .. } => {
            motion::prepare(&mut sketch, drive.as_deref(), &trace).map_err(in_file)?;
            motion::run(sketch, destination, still, omissions.options())?
        }
        Command::Unfold { .. } => pointed::unfold(sketch, destination).map_err(in_file)?,
        Command::Mark { folder, .. } => mark::run(&sketch, &file, &folder, destination)?,
        Command::Forces { .. } => mechanics::forces(sketch, destination)?,
        Command::Tolerances { .. } => mechanics::tolerances(sketch),
        Command::Spiral { .. } => pointed::spiral(&sketch).map_err(in_file)?,
        Command::Plan { method, .. } => decompose::plan(sketch, method),
        Command::Solutions { limit, method, .. } => solve::all(sketch, method, limit),
        Command::Convert { output, layout, .. } => convert(&sketch, &output, layout)?,
    };
    Ok(Output { notices: [notices, output.notices].concat(), ..output })
}

fn convert(sketch: &Sketch, path: &Path, layout: Layout) -> Result<Output, Failure> {
    let notices = gusset::export_with(sketch, path, Format::for_writing(path)?, layout.options())?;
    let extension = Format::of(path).map(|format| format.extensions()[0]);
    let json = json!({ "output": path.to_string_lossy(), "format": extension });
    Ok(Output { notices, ..Output::new(json, vec![format!("Wrote {}", path.display())]) })
}
