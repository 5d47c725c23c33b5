//! The command line.

mod analyze;
mod arguments;
mod complete;
mod decompose;
mod listing;
mod motion;
mod output;
mod solve;

use arguments::{Arguments, Command, Input};
use clap::Parser;
use gusset::{Format, OpenOptions, Opened, PointedFramework, Sketch, words};
use output::{Failure, Output};
use serde_json::json;
use std::path::Path;
use std::process::ExitCode;

pub fn run() -> ExitCode {
    let arguments = Arguments::parse();
    let result = match arguments.command {
        Some(command) => execute(command).and_then(|output| output.print(arguments.json)),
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

fn execute(command: Command) -> Result<Output, Failure> {
    let Input { file, choices } = command.input().clone();
    let Opened { mut sketch, notices, .. } = gusset::open_with(&file, choices.options())?;
    let in_file = |Failure(cause)| Failure(format!("{}: {cause}", file.display()));
    let output = match command {
        Command::Analyze { subset, dependencies, global, .. } => {
            analyze::run(sketch, analyze::Extras { subset, dependencies, global }).map_err(in_file)?
        }
        Command::Solve { output, .. } => solve::run(sketch, output.as_deref())?,
        Command::Complete { output, .. } => complete::run(sketch, output.as_deref())?,
        Command::Motion { drive, trace, output, .. } => {
            motion::prepare(&mut sketch, drive.as_deref(), &trace).map_err(in_file)?;
            motion::run(sketch, output.as_deref())?
        }
        Command::Spiral { .. } => spiral(&sketch).map_err(in_file)?,
        Command::Plan { method, .. } => decompose::plan(sketch, method),
        Command::Solutions { limit, method, .. } => solve::all(sketch, method, limit),
        Command::Convert { output, .. } => convert(&sketch, &output)?,
    };
    Ok(Output { notices: [notices, output.notices].concat(), ..output })
}

fn spiral(sketch: &Sketch) -> Result<Output, Failure> {
    let framework = PointedFramework::new(sketch)?;
    let components = framework.rigid_components();
    let clusters: Vec<Vec<&str>> = components.iter().map(|objects| listing::names(sketch, objects)).collect();
    let mut lines = vec![words::count(clusters.len(), "rigid component")];
    lines.extend(clusters.iter().map(|names| format!("  {}", names.join(", "))));
    Ok(Output::new(json!({ "clusters": clusters, "pseudo_triangulation": framework.is_pseudo_triangulation() }), lines))
}

fn convert(sketch: &Sketch, path: &Path) -> Result<Output, Failure> {
    let notices = gusset::export(sketch, path)?;
    let extension = Format::of(path).map(|format| format.extensions()[0]);
    let json = json!({ "output": path.to_string_lossy(), "format": extension });
    Ok(Output { notices, ..Output::new(json, vec![format!("Wrote {}", path.display())]) })
}
