//! The command line: reads files, asks the API, and prints for people or as JSON.

mod args;
mod commands;
mod explain;
mod files;
mod input;
mod ontology;
mod progress;
mod provenance;
mod query;
mod repairs;
mod rewrite;
mod style;
mod why_not;

use std::io::{self, BufWriter, Write};
use std::process::ExitCode;

use args::{Cli, Command};
use clap::FromArgMatches;
use input::Run;

use crate::base::Outcome;
use crate::kb::Diagnostic;

/// Why a command gave no answer.
enum Failure {
    Input(Vec<Diagnostic>),
    /// The flags make no sense: the message and a hint.
    Usage(String, String),
    /// The run was stopped before it had anything to print.
    Stopped(Outcome),
    Output(io::Error),
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}

impl From<Diagnostic> for Failure {
    fn from(error: Diagnostic) -> Self {
        Self::Input(vec![error])
    }
}

/// An argument that makes no sense, as a message and a hint.
impl From<(String, String)> for Failure {
    fn from((message, hint): (String, String)) -> Self {
        Self::Usage(message, hint)
    }
}

type Answered = Result<Outcome, Failure>;

/// Runs the command that the process's arguments name.
pub fn main() -> ExitCode {
    let command =
        Cli::from_arg_matches(&args::command().get_matches()).unwrap_or_else(|error| error.exit()).command;
    // Files and JSON never hold colours, so they skip the filter that takes colours out.
    let stdout: Box<dyn Write> = match &command {
        Command::Export { .. } | Command::Rewrite(_) => Box::new(io::stdout().lock()),
        Command::Explain { common, .. }
        | Command::Query { common, .. }
        | Command::Repairs { common, .. }
        | Command::Provenance { common, .. }
            if common.json =>
        {
            Box::new(io::stdout().lock())
        }
        _ => Box::new(anstream::stdout().lock()),
    };
    let mut out = BufWriter::with_capacity(1 << 16, stdout);
    let result = run(command, &mut out).and_then(|outcome| Ok(out.flush().map(|()| outcome)?));
    ExitCode::from(match result {
        Ok(
            Outcome::Complete | Outcome::Limit | Outcome::Infinite | Outcome::Skipped | Outcome::Inconsistent,
        ) => 0,
        Ok(_) => 3,
        Err(failure) => report(failure),
    })
}

fn run(command: Command, out: &mut dyn Write) -> Result<Outcome, Failure> {
    match command {
        Command::Explain { common, proofs, sentences, stream, order } => {
            explain::explain(Run::new(common)?, explain::Manner { proofs, sentences, stream, order }, out)
        }
        Command::Repairs { common, count } => repairs::repairs(Run::new(common)?, count, out),
        Command::Blame(common) => repairs::blame(Run::new(common)?, out),
        Command::Provenance { common, semiring, monomial } => {
            provenance::provenance(Run::new(common)?, semiring, monomial, out)
        }
        Command::WhyNot { common, abducible, levels } => {
            why_not::why_not(Run::new(common)?, &abducible, levels, out)
        }
        Command::Analyze(common) => why_not::analyze(Run::new(common)?, out),
        Command::Count(common) => commands::count(Run::new(common)?, out),
        Command::Relevant(common) => commands::relevant(Run::new(common)?, out),
        Command::Query { common, select, predicate, negative } => {
            query::query(Run::new(common)?, &select, predicate, negative, out)
        }
        Command::Classify(common) => ontology::classify(Run::new(common)?, out),
        Command::Rewrite(common) => rewrite::rewrite(Run::new(common)?, out),
        Command::Paths { common, order, negative } => {
            ontology::paths(Run::new(common)?, order, negative, out)
        }
        Command::Export { common, to, explanation, scope } => {
            commands::export(Run::new(common)?, to, explanation, scope, out)
        }
        Command::Link { common, link } => commands::link(Run::new(common)?, link, out),
        Command::Check(common) => commands::check(Run::new(common)?, out),
        Command::Completions { shell } => {
            // The library panics if it cannot write.
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut args::command(), "wherefore", &mut script);
            Ok(out.write_all(&script).map(|()| Outcome::Complete)?)
        }
    }
}

/// Says what went wrong, and gives the exit status.
fn report(failure: Failure) -> u8 {
    let (status, message, hint) = match failure {
        Failure::Input(errors) => {
            style::diagnostics(&errors);
            return 1;
        }
        // Whoever reads the output has seen enough, as `head` does.
        Failure::Output(error) if error.kind() == io::ErrorKind::BrokenPipe => return 0,
        Failure::Output(error) => {
            (1, format!("cannot write the output: {error}"), "what was written is not whole".into())
        }

        Failure::Usage(message, hint) => (2, message, hint),
        Failure::Stopped(outcome) => (
            3,
            format!("nothing to print: the run stopped because {}", outcome.reason()),
            "see --timeout and --memory".into(),
        ),
    };
    style::error(&message, &hint);
    status
}
