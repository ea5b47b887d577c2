//! A file for each command. Each calls one service, and then lays out the words that `render` has for its report.

mod analyze;
mod blame;
mod check;
mod classify;
mod count;
mod explain;
mod export;
mod link;
mod paths;
mod provenance;
mod query;
mod relevant;
mod repairs;
mod rewrite;
mod why_not;

use std::io::Write;

use super::args::{self, Command};
use super::failure::CommandResult;
use super::input::Input;
use crate::base::Completeness;

pub(super) fn run(command: Command, out: &mut dyn Write) -> CommandResult {
    match command {
        Command::Explain { common, args } => explain::run(Input::read(common)?, &args, out),
        Command::Count(common) => count::run(Input::read(common)?, out),
        Command::Relevant(common) => relevant::run(Input::read(common)?, out),
        Command::Repairs { common, count: false } => repairs::list(Input::read(common)?, out),
        Command::Repairs { common, count: true } => repairs::count(Input::read(common)?, out),
        Command::Blame(common) => blame::run(Input::read(common)?, out),
        Command::Provenance { common, args } => provenance::run(Input::read(common)?, &args, out),
        Command::WhyNot { common, args } => why_not::run(Input::read(common)?, &args, out),
        Command::Analyze(common) => analyze::run(Input::read(common)?, out),
        Command::Query { common, args } => query::run(Input::read(common)?, args, out),
        Command::Classify(common) => classify::run(Input::read(common)?, out),
        Command::Rewrite(common) => rewrite::run(Input::read(common)?, out),
        Command::Paths { common, args } => paths::run(Input::read(common)?, &args, out),
        Command::Export { common, args } => export::run(Input::read(common)?, &args, out),
        Command::Link { common, args } => link::run(Input::read(common)?, &args, out),
        Command::Check(common) => check::run(Input::read(common)?, out),
        Command::Completions { shell } => {
            // The generator panics if it cannot write, so it writes to memory.
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut args::command(), "wherefore", &mut script);
            out.write_all(&script)?;
            Ok(Completeness::COMPLETE)
        }
    }
}
