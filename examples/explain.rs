//! Explains a goal over some files, in any of the formats, and prints each explanation with its proof.
//!
//! `cargo run --example explain -- 'manager(alice)' www/examples/figure-1.dl`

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
    println!(
        "{}",
        if search.outcome() == Some(Outcome::Complete) { "That is all." } else { "There may be more." }
    );
    Ok(())
}

fn main() -> std::process::ExitCode {
    match &std::env::args().collect::<Vec<_>>()[..] {
        [_, goal, paths @ ..] if !paths.is_empty() => match explain(goal, paths) {
            Ok(()) => return std::process::ExitCode::SUCCESS,
            Err(error) => eprintln!("{error}"),
        },
        _ => eprintln!("usage: explain GOAL FILE..."),
    }
    std::process::ExitCode::FAILURE
}
