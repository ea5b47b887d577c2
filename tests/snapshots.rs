//! Runs the command lines in each file of `tests/cases/`, and compares all that they print with a snapshot.
//!
//! A line `%$ explain --goal p` (in Soufflé, `//$ …`) runs that command on the file. After an intended change,
//! `INSTA_UPDATE=always cargo test --test snapshots` rewrites the snapshots.

use std::fs;
use std::path::Path;
use std::process::Command;

fn transcript(file: &Path) -> String {
    let text = String::from_utf8_lossy(&fs::read(file).unwrap()).into_owned();
    let run = |line: &str| {
        let words = shlex::split(line).unwrap();
        let mut command = Command::new(env!("CARGO_BIN_EXE_wherefore"));
        command.current_dir(file.parent().unwrap()).env("NO_COLOR", "1").env_remove("CLICOLOR_FORCE");
        let output =
            command.arg(&words[0]).arg(file.file_name().unwrap()).args(&words[1..]).output().unwrap();
        let [errors, answer] = [output.stderr, output.stdout].map(|bytes| String::from_utf8(bytes).unwrap());
        assert!(!errors.contains("panicked at"), "{errors}");
        format!("$ {line}\n{errors}{answer}[exit {}]\n", output.status.code().unwrap())
    };
    let runs: Vec<_> = text
        .lines()
        .filter_map(|line| line.trim_start_matches(['\u{feff}', '%', '/']).strip_prefix("$ "))
        .map(run)
        .collect();
    assert!(!runs.is_empty(), "{} has no command line", file.display());
    runs.join("\n")
}

#[test]
fn cases() {
    insta::glob!("cases/*.*", |file| {
        insta::with_settings!({prepend_module_to_snapshot => false, omit_expression => true}, {
            insta::assert_snapshot!(transcript(file));
        });
    });
}
