//! The `gusset` program. It is built on the library's public API alone.

#![forbid(unsafe_code)]

mod cli;

fn main() -> std::process::ExitCode {
    cli::run()
}
