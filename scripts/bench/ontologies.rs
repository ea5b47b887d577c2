//! Times all explanations of many goals over one ontology: `cargo bench --bench ontologies -- FILE GOALS`.
//!
//! GOALS has one goal to a line. It prints the seconds to load, and then for each goal the seconds to its first
//! explanation and to its last, how many there are, and why the search ended. `ontologies.py` drives it.

use std::io::Read;
use std::time::{Duration, Instant};

use wherefore::{Options, Reasoner, Source};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let [file, goals, ..] = &std::env::args().skip(1).collect::<Vec<_>>()[..] else {
        return Err("name a file and its goals".into());
    };
    let (start, mut text, mut input) = (Instant::now(), String::new(), std::fs::File::open(file)?);
    if file.ends_with(".gz") {
        flate2::read::MultiGzDecoder::new(input).read_to_string(&mut text)
    } else {
        input.read_to_string(&mut text)
    }?;
    let mut reasoner = Reasoner::new([Source::new(file, text)])?;
    println!("{}", start.elapsed().as_secs_f64());
    let mut options = Options::default();
    options.timeout = Some(Duration::from_secs(10));
    for goal in std::fs::read_to_string(goals)?.lines() {
        let start = Instant::now();
        let mut search = reasoner.explain(goal, &options)?;
        let (first, to_first) = (search.next(), start.elapsed());
        let count = first.into_iter().chain(search.by_ref()).count();
        println!(
            "{} {} {count} {:?}",
            to_first.as_secs_f64(),
            start.elapsed().as_secs_f64(),
            search.outcome().ok_or("unfinished")?
        );
    }
    Ok(())
}
