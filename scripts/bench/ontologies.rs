//! Times all explanations of many goals over one ontology: `cargo bench --bench ontologies -- FILE GOALS`.
//!
//! GOALS has one goal to a line. It prints the seconds to load, and then for each goal the seconds to its first
//! explanation and to its last, how many there are, and why the search ended. `ontologies.py` drives it.

use std::error::Error;
use std::fs::{self, File};
use std::time::{Duration, Instant};
use std::{env, io};

use flate2::read::MultiGzDecoder;
use wherefore::{Options, Reasoner, Source};

fn read_ontology(path: &str) -> io::Result<String> {
    if path.ends_with(".gz") {
        io::read_to_string(MultiGzDecoder::new(File::open(path)?))
    } else {
        fs::read_to_string(path)
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = env::args().skip(1).collect();
    let [ontology_path, goals_path, ..] = arguments.as_slice() else {
        return Err("name a file and its goals".into());
    };
    let start = Instant::now();
    let mut reasoner = Reasoner::new([Source::new(ontology_path, read_ontology(ontology_path)?)])?;
    println!("{}", start.elapsed().as_secs_f64());

    let mut options = Options::default();
    options.timeout = Some(Duration::from_secs(10));
    for goal in fs::read_to_string(goals_path)?.lines() {
        let start = Instant::now();
        let mut search = reasoner.explain(goal, &options)?;
        let first = search.next();
        let seconds_to_first = start.elapsed().as_secs_f64();
        let count = first.into_iter().chain(search.by_ref()).count();
        let seconds_to_last = start.elapsed().as_secs_f64();
        let outcome = search.outcome().ok_or("the search did not end")?;
        println!("{seconds_to_first} {seconds_to_last} {count} {outcome:?}");
    }
    Ok(())
}
