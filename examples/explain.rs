//! Explains a goal over some files, in any of the formats, and prints each explanation with its proof.
//!
//! `cargo run --example explain -- 'manager(alice)' www/examples/figure-1.dl`

use std::process::ExitCode;

use wherefore::{Error, Options, Outcome, Reasoner, Source};

fn explain(goal: &str, paths: &[String]) -> Result<(), Error> {
    let mut reasoner = Reasoner::new(paths.iter().map(Source::open).collect::<Result<Vec<_>, _>>()?)?;
    let mut search = reasoner.explain(goal, &Options::default())?;
    while let Some(explanation) = search.next() {
        println!("{}", explanation.statements.join(", "));
        for step in search.proof(&explanation) {
            println!("  {}  by {}", step.fact, step.statement);
        }
    }
    let is_complete = search.outcome() == Some(Outcome::Complete);
    println!("{}", if is_complete { "That is all." } else { "There may be more." });
    Ok(())
}

fn main() -> ExitCode {
    match &std::env::args().collect::<Vec<_>>()[..] {
        [_, goal, paths @ ..] if !paths.is_empty() => match explain(goal, paths) {
            Ok(()) => return ExitCode::SUCCESS,
            Err(error) => eprintln!("{error}"),
        },
        _ => eprintln!("usage: explain GOAL FILE..."),
    }
    ExitCode::FAILURE
}
