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

/// Each `$ wherefore …` in a `console` block of the manual prints what follows it there.
#[test]
fn the_manual_tells_the_truth() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let pages = fs::read_dir(root.join("docs"))
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .chain([root.join("README.md")]);
    let mut checked = 0;
    for page in pages.filter(|page| page.extension().is_some_and(|extension| extension == "md")) {
        for block in fs::read_to_string(&page).unwrap().split("```console\n$ wherefore ").skip(1) {
            let (line, shown) = block.split("```").next().unwrap().split_once('\n').unwrap();
            let mut command = Command::new(env!("CARGO_BIN_EXE_wherefore"));
            let output = command
                .current_dir(root)
                .env("NO_COLOR", "1")
                .args(shlex::split(line).unwrap())
                .output()
                .unwrap();
            assert_eq!(String::from_utf8(output.stdout).unwrap(), shown, "{}", page.display());
            checked += 1;
        }
    }
    assert!(checked > 0);
}
