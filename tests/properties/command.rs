//! Runs the command line on a program, and reads its JSON.

use std::collections::BTreeSet;
use std::io::Write;
use std::process::{Command, Output, Stdio};

use serde_json::Value;

use crate::oracle::sets::{Set, set_of};

/// `command` is split at its spaces.
pub fn run(command: &str, program: &str, goal: &str) -> Output {
    let mut process = Command::new(env!("CARGO_BIN_EXE_wherefore"));
    process.args(command.split(' ')).args(["-", "--goal", goal]);
    let mut child =
        process.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdin.take().unwrap().write_all(program.as_bytes()).unwrap();
    child.wait_with_output().unwrap()
}

/// The JSON of a run that answers, or that a limit stops.
pub fn ask(command: &str, program: &str, goal: &str) -> Value {
    let output = run(&format!("{command} --json"), program, goal);
    let case =
        || format!("{command} --goal '{goal}'\n{program}\n{}", String::from_utf8_lossy(&output.stderr));
    assert!(matches!(output.status.code(), Some(0 | 3)), "{}", case());
    serde_json::from_slice(&output.stdout).unwrap_or_else(|_| panic!("{}", case()))
}

pub fn strings(list: &Value) -> Vec<&str> {
    list.as_array().unwrap().iter().map(|string| string.as_str().unwrap()).collect()
}

/// The sets in a list of `{statements}`, in its order.
pub fn sets(list: &Value) -> Vec<Set> {
    list.as_array().unwrap().iter().map(|entry| set_of(strings(&entry["statements"]))).collect()
}

/// The same in no order. None may be listed twice.
pub fn family(list: &Value) -> BTreeSet<Set> {
    let family: BTreeSet<_> = sets(list).into_iter().collect();
    assert_eq!(family.len(), sets(list).len(), "a set is listed twice");
    family
}
