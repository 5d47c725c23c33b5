//! `gusset completions` and `gusset man`, both made from the table of arguments.

use super::arguments::Arguments;
use super::output::{Failure, print};
use clap::CommandFactory;
use std::path::Path;
use std::process::ExitCode;

pub fn completions(shell: clap_complete::Shell) -> Result<ExitCode, Failure> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "gusset", &mut script);
    print(&script)
}

pub fn pages(folder: Option<&Path>) -> Result<ExitCode, Failure> {
    let mut page = Vec::new();
    let program = Arguments::command();
    match folder {
        Some(folder) => std::fs::create_dir_all(folder)
            .and_then(|()| clap_mangen::generate_to(program, folder))
            .map_err(|cause| Failure(format!("{}: cannot be written: {cause}", folder.display())))?,
        None => clap_mangen::Man::new(program).render(&mut page).map_err(|cause| Failure(cause.to_string()))?,
    }
    print(&page)
}
