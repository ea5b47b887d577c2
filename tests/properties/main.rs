//! The library and the command line against brute force, on seeded random programs.

mod abduction;
mod cases;
mod existential;
mod explanations;
mod formats;
mod ontologies;
#[path = "../oracle/mod.rs"]
mod oracle;
#[path = "../oracle/rich.rs"]
mod rich;
mod semirings;
mod worlds;

use std::collections::BTreeSet;
use std::io::Write;
use std::process::{Command, Stdio};

use oracle::Set;
use serde_json::Value;

fn set_of<'a>(ids: impl IntoIterator<Item = &'a str>) -> Set {
    ids.into_iter().fold(0, |set, id| set | 1 << id[1..].parse::<u32>().unwrap())
}

fn strings(list: &Value) -> Vec<&str> {
    list.as_array().unwrap().iter().map(|item| item.as_str().unwrap()).collect()
}

/// The sets in a list of `{statements}`, in its order.
fn sets(list: &Value) -> Vec<Set> {
    list.as_array().unwrap().iter().map(|item| set_of(strings(&item["statements"]))).collect()
}

fn family(list: &Value) -> BTreeSet<Set> {
    let family: BTreeSet<_> = sets(list).into_iter().collect();
    assert_eq!(family.len(), sets(list).len(), "a set is listed twice");
    family
}

/// Runs a command on a program, and gives its JSON.
fn ask(command: &str, program: &str, goal: &str) -> Value {
    let mut process = Command::new(env!("CARGO_BIN_EXE_wherefore"));
    process.args(command.split(' ')).args(["-", "--json", "--goal", goal]);
    let mut child =
        process.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdin.take().unwrap().write_all(program.as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    let case =
        || format!("{command} --goal '{goal}'\n{program}\n{}", String::from_utf8_lossy(&output.stderr));
    assert!(matches!(output.status.code(), Some(0 | 3)), "{}", case());
    serde_json::from_slice(&output.stdout).unwrap_or_else(|_| panic!("{}", case()))
}
