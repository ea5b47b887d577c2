//! Each format, as people really save it: every variant must give what the clean files give.

use std::fs::{self, File};
use std::io::Write;
use std::path::Path;
use std::process::Command;

use flate2::Compression;
use flate2::write::GzEncoder;
use serde_json::json;
use unicode_normalization::UnicodeNormalization;

use crate::command::{Run, empty_folder, run, run_on};

const RULES: &str = "route(X, Y) :- road(X, Y).\nroute(X, Z) :- route(X, Y), road(Y, Z).\n";
const FACTS: &str = "road(\"zoë\", \"b\").\nroad(\"b\", \"c d\").\n";
const SOUFFLE: &str = ".decl road, route(a: symbol, b: symbol)\n.input road\nroute(x, y) :- road(x, y).\nroute(x, z) :- route(x, y), road(y, z).\n";
const NEMO: &str = "@import road :- csv { resource = \"road.csv\" } .\nroute(?x, ?y) :- road(?x, ?y) .\nroute(?x, ?z) :- route(?x, ?y), road(?y, ?z) .\n";

/// Files that together hold the same program and data.
struct Input {
    /// Each file's name and text.
    files: Vec<(&'static str, String)>,
    /// How many of them, from the first, are named on the command line. The others are imported.
    named: usize,
}

fn inputs() -> Vec<Input> {
    let single = |name| Input { files: vec![(name, [RULES, FACTS].concat())], named: 1 };
    let csv = || ("road.csv", "zoë,\"b\"\nb,c d\n".into());
    vec![
        single("a.dl"),
        single("a.pl"),
        single("a.lp"),
        single("a.dlgp"),
        Input { files: vec![("a.dl", SOUFFLE.into()), ("road.facts", "zoë\tb\nb\tc d\n".into())], named: 1 },
        Input { files: vec![("a.rls", NEMO.into()), csv()], named: 1 },
        Input { files: vec![("a.rls", NEMO.into()), csv()], named: 2 },
        Input { files: vec![("a.dl", RULES.into()), csv()], named: 2 },
        Input { files: vec![("a.dl", RULES.into()), ("road.tsv", "zoë\tb\nb\t\"c d\"\n".into())], named: 2 },
    ]
}

fn gzipped(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

/// The ways in which a file may be saved, each with a description.
fn variants(name: &str, text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let utf16 = |text: &str, unit: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(unit).collect();
    let curly = text
        .split('"')
        .enumerate()
        .map(|(index, part)| if index % 2 == 1 { format!("“{part}”") } else { part.into() });
    let is_table = !name.starts_with("a.");
    vec![
        ("clean", text.into()),
        ("byte-order mark and CRLF", format!("\u{feff}{}", text.replace('\n', "\r\n")).into()),
        ("CR", text.replace('\n', "\r").into()),
        ("no last line break", text.trim_end().into()),
        ("empty lines", format!("\n\n{}", text.replace('\n', "\n \n")).into()),
        ("UTF-16", utf16(&format!("\u{feff}{text}"), u16::to_le_bytes)),
        ("UTF-16, big-endian and unmarked", utf16(text, u16::to_be_bytes)),
        ("Windows-1252", text.chars().map(|character| character as u8).collect()),
        ("decomposed", text.nfd().collect::<String>().into()),
        ("curly quotes", curly.collect::<String>().into()),
        ("non-breaking spaces", text.replace(", ", ",\u{a0}").replace(" :- ", "\u{a0}:-\u{202f}").into()),
        ("gzipped", gzipped(text.as_bytes())),
        (
            "semicolons and empty rows",
            if is_table { text.replace([',', '\t'], ";").replace('\n', "\r\n;\r\n") } else { text.into() }
                .into(),
        ),
    ]
}

#[test]
fn every_variant_of_every_format_gives_the_clean_result() {
    let folder = empty_folder("variants");
    for Input { files, named } in inputs() {
        let names = files.iter().map(|&(name, _)| name).take(named);
        let arguments: Vec<_> =
            ["query"].into_iter().chain(names).chain(["--goal", "route(\"zoë\", X)"]).collect();
        for (name, text) in &files {
            for (variant, bytes) in variants(name, text) {
                for (name, text) in &files {
                    fs::write(folder.join(name), text).unwrap();
                }
                fs::write(folder.join(name), bytes).unwrap();
                let Run { status, answer, errors } = run(&folder, &arguments);
                assert_eq!(
                    (status, &answer["answers"]),
                    (0, &json!([["b"], ["c d"]])),
                    "{name} of {arguments:?}, {variant}: {errors}"
                );
            }
        }
    }
}

#[test]
fn a_cell_meets_the_goal_with_quotes_and_without() {
    let folder = empty_folder("cells");
    let cells =
        ["b", "New York", "007", "12", "1.50", "2024-01-31", "ann@example.org", "a-b", "zoë", "1e3", "-4"];
    let row = cells.join("\t");
    let columns: Vec<_> = (0..cells.len()).map(|index| format!("c{index}: symbol")).collect();
    fs::write(folder.join("t.facts"), &row).unwrap();
    fs::write(folder.join("a.dl"), format!(".decl t({})\n.input t", columns.join(", "))).unwrap();
    fs::write(folder.join("a.rls"), "@import t :- tsv { resource = \"t.facts\" } .").unwrap();
    for file in ["t.facts", "a.dl", "a.rls"] {
        for (index, cell) in cells.iter().enumerate() {
            for typed in [cell.to_string(), format!("\"{cell}\""), format!("“{}”", cell.nfd())] {
                let terms: Vec<_> =
                    (0..cells.len()).map(|column| if column == index { &typed } else { "_" }).collect();
                let Run { answer, errors, .. } =
                    run(&folder, &["explain", file, "--goal", &format!("t({})", terms.join(", "))]);
                assert_eq!(answer["entailed"], true, "{typed} in {file}: {errors}");
            }
        }
    }
}

#[test]
fn a_header_is_dropped_in_silence_only_where_that_is_certain() {
    let folder = empty_folder("headers");
    for (text, rows, is_guess) in [
        ("who,age\nann,41\nbob,7\n", 2, false),
        ("ann,41\nbob,7\n", 2, false),
        ("a,b\nb,c\n", 2, false),
        ("a,007\nb,12\n", 2, true),
        ("a,n/a\nb,12\n", 2, true),
        ("from,to\na,b\n", 1, true),
        ("tom,cat\nrex,dog\n", 2, true),
        ("who,2023,2024\nrome,1,2\n", 2, true),
        ("who,score\nann,41\nbob,n/a\ncy,7\n", 3, true),
    ] {
        fs::write(folder.join("t.csv"), text).unwrap();
        let Run { answer, errors, .. } = run(&folder, &["query", "t.csv", "--predicate", "t"]);
        assert_eq!(
            (answer["answers"].as_array().unwrap().len(), errors.contains("--header")),
            (rows, is_guess),
            "{text}"
        );
    }
}

#[test]
fn doubtful_cells_are_kept_and_pointed_out() {
    let folder = empty_folder("doubts");
    for (text, words) in [
        ("ann,41\nbob,7\nTotal:,48\n", "looks like a total"),
        ("ann,41\nbob,7\ncy,\"1,200\"\n", "`1,200` is read as text"),
        ("ann;4,5\nbob;7\ncy;1.200\n", "the point in `1.200`"),
    ] {
        fs::write(folder.join("t.csv"), text).unwrap();
        let Run { answer, errors, .. } = run(&folder, &["query", "t.csv", "--predicate", "t"]);
        assert_eq!(answer["answers"].as_array().unwrap().len(), 3);
        assert!(errors.contains(words) && errors.contains("t.csv:3:"), "{errors}");
    }
}

#[test]
fn a_program_means_what_it_means_to_its_own_reasoner_or_gets_a_warning() {
    let folder = empty_folder("meanings");
    let cases: [(&[_], _, _); 9] = [
        (
            &[("a.dl", ".decl e, q(a: symbol) .output q .printsize q e(\"a\")."), ("b.dl", "q(x) :- e(x).")],
            json!([["a"]]),
            "",
        ),
        (
            &[("a.dl", ".decl q(x: float) .output q q(7 / 2). q(x) :- x = 1 / 2.")],
            json!([["0.5"], ["3.5"]]),
            "",
        ),
        (
            &[("a.lp", "p(3). q(1) :– p(n). #show q/1."), ("b.lp", "%* %* a *% b *% #const n = 3.")],
            json!([["1"]]),
            "",
        ),
        (&[("a.lp", "p(a). q(1, 2). q(0). q(1) :- p(_b). #show q/1.")], json!([["0"]]), ""),
        (&[("a.pl", "'my p'(a). query('my p'(X)).")], json!([["a"]]), ""),
        (&[("a.dl", "?- t(_, X)."), ("t.csv", "a,“x, y”\na,“z”\n")], json!([["x, y"], ["z"]]), ""),
        (&[("a.pl", "p(1). r(2). q(1) :- \\+ r(X), p(X). ?- q(Y).")], json!([]), "`X` has no value yet"),
        (
            &[("a.rls", "p(a). r(?x, !y) :- p(?x). q(?x) :- r(?x, ?y), ?y != b. @output q.")],
            json!([]),
            "differ from Nemo",
        ),
        (&[("a.dlgp", "@top t p(a). q(X, Y) :- t(X). ?(X) :- q(X, Y).")], json!([["a"]]), ""),
    ];
    for (files, answers, warning) in cases {
        for (name, text) in files {
            fs::write(folder.join(name), text).unwrap();
        }
        let arguments: Vec<_> = ["query"].into_iter().chain(files.iter().map(|&(name, _)| name)).collect();
        let Run { answer, errors, .. } = run(&folder, &arguments);
        assert_eq!(answer["answers"], answers, "{files:?}: {errors}");
        assert!(errors.contains(warning) && errors.is_empty() == warning.is_empty(), "{files:?}: {errors}");
    }
}

#[test]
fn input_past_a_limit_is_refused_by_name() {
    let folder = empty_folder("limits");
    fs::write(folder.join("bomb.dl.gz"), gzipped(&vec![b' '; 1 << 20]).repeat(1001)).unwrap();
    File::create(folder.join("sparse.csv")).unwrap().set_len(1001 << 20).unwrap();
    fs::write(folder.join("deep.pl"), format!("a :- {}b{}.", "(".repeat(100_000), ")".repeat(100_000)))
        .unwrap();
    fs::write(folder.join("deep.lp"), format!("a :- b(X), X = {}X.", "-".repeat(100_000))).unwrap();
    fs::write(folder.join("wide.pl"), format!("a :- {}b.", "(b; c), ".repeat(50))).unwrap();
    fs::write(folder.join("long.dl"), format!("a :- {}b.", "b, ".repeat(100_000))).unwrap();
    fs::write(folder.join("wide.csv"), "a,".repeat(100_001)).unwrap();
    fs::write(folder.join("book.csv"), b"PK\x03\x04....").unwrap();
    for (file, words) in [
        ("bomb.dl.gz", "unpacks to over 1000 MB"),
        ("sparse.csv", "is over 1000 MB"),
        ("deep.pl", "nested more than 200 deep"),
        ("deep.lp", "nested more than 200 deep"),
        ("wide.pl", "more than 10,000 cases"),
        ("long.dl", "more than 100,000 premises"),
        ("book.csv", "a spreadsheet"),
        ("wide.csv", "more than 100,000 cells"),
    ] {
        let Run { status, errors, .. } = run(&folder, &["check", file]);
        assert!(
            status == 1 && errors.contains(words) && errors.contains(&format!("{file}:1:")),
            "{file}: {errors}"
        );
    }
    fs::remove_dir_all(folder).unwrap();
}

#[test]
fn one_file_holds_a_program_with_its_data_and_its_goal() {
    let folder = empty_folder("one-file");
    let cases = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases");
    let arguments = ["link", "nemo.rls", "--goal", "reach(Oslo, New York)", "--file"];
    let saved =
        Command::new(env!("CARGO_BIN_EXE_wherefore")).current_dir(&cases).args(arguments).output().unwrap();
    fs::write(folder.join("all.wherefore"), saved.stdout).unwrap();
    let explanations = |folder, arguments| run(folder, arguments).answer["explanations"].clone();
    let expected = explanations(&cases, &["explain", "nemo.rls", "--goal", "reach(Oslo, New York)"]);
    assert_eq!(
        (explanations(&folder, &["explain", "all.wherefore"]), expected.as_array().unwrap().len()),
        (expected, 1)
    );
}

#[test]
fn an_export_of_a_saved_file_has_its_scope_and_its_dragged_nodes() {
    let heights = |pins| {
        let document = json!({"program": "p. q :- p. other. ?- q.", "scope": "proof", "pins": pins});
        let saved = json!({"version": 1, "saved": 0, "document": document});
        let export = run_on(&[("a.wherefore", &saved.to_string())], "export a.wherefore --as svg");
        let svg = export.answer["text"].as_str().unwrap();
        assert!(!svg.contains("other"));
        ["p", "q"].map(|atom| {
            let node = svg.split(&format!("<title>{atom}</title>")).nth(1).unwrap();
            node.split('"').nth(3).unwrap().parse::<f32>().unwrap()
        })
    };
    let [premise, goal] = heights(json!([]));
    assert!(premise < goal);
    let [premise, goal] = heights(json!([{"node": "q", "x": 200, "y": 100}]));
    assert!(goal < premise);
}

#[test]
fn every_shell_gets_completions_and_every_command_has_an_example() {
    let printed = |arguments: &[&str]| {
        String::from_utf8(
            Command::new(env!("CARGO_BIN_EXE_wherefore")).args(arguments).output().unwrap().stdout,
        )
        .unwrap()
    };
    for shell in ["bash", "zsh", "fish", "powershell"] {
        assert!(printed(&["completions", shell]).contains("semiring"), "{shell}");
    }
    let help = printed(&["--help"]);
    let listed = help.split("Commands:\n").nth(1).unwrap().lines().take_while(|line| !line.is_empty());
    for command in listed
        .filter(|line| !line.starts_with("   "))
        .filter_map(|line| line.split_whitespace().next())
        .filter(|&command| command != "help")
    {
        assert!(
            printed(&[command, "--help"])
                .split("Examples:")
                .nth(1)
                .is_some_and(|examples| examples.contains(&format!("wherefore {command} "))),
            "{command}"
        );
    }
}
