//! The command line. It reads files, passes options to a service, and prints the report for people or as JSON.
//!
//! `args` has the commands and their flags, and `commands` a file for each. `files` and `input` turn the flags into a
//! knowledge base and a goal. `terminal` paints what goes to standard output, and `messages` and `progress` what goes
//! to standard error. `failure` has the errors and the exit status.

mod args;
mod commands;
mod failure;
mod files;
mod input;
mod messages;
mod progress;
mod terminal;

use std::io::{self, BufWriter, Write};
use std::process::ExitCode;

use args::{Cli, Command};
use clap::FromArgMatches;

const OUTPUT_BUFFER_BYTES: usize = 1 << 16;

/// Runs the command that the process's arguments name.
pub fn main() -> ExitCode {
    let cli = Cli::from_arg_matches(&args::command().get_matches()).unwrap_or_else(|error| error.exit());
    let stdout: Box<dyn Write> = if is_bulk_output(&cli.command) {
        Box::new(io::stdout().lock())
    } else {
        Box::new(anstream::stdout().lock())
    };
    let mut out = BufWriter::with_capacity(OUTPUT_BUFFER_BYTES, stdout);
    let result = commands::run(cli.command, &mut out).and_then(|completeness| {
        out.flush()?;
        Ok(completeness)
    });
    ExitCode::from(failure::conclude(result))
}

/// Files and JSON never hold colours, so those that may be long skip the filter that takes colours out.
fn is_bulk_output(command: &Command) -> bool {
    match command {
        Command::Export { .. } | Command::Rewrite(_) => true,
        Command::Explain { common, .. }
        | Command::Query { common, .. }
        | Command::Repairs { common, .. }
        | Command::Provenance { common, .. } => common.json,
        _ => false,
    }
}
