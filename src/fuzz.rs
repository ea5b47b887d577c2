//! The fuzz target that `scripts/fuzz` runs, and a quick seeded run of it as a test.

use std::time::Duration;

use crate::backend::load;
use crate::base::Budget;
use crate::document::{Draft, Lesson, Link};
use crate::kb::{Diagnostic, KnowledgeBase, Language, ReadOptions, Source};
use crate::parse::{ReadError, decode, read_goal};
use crate::render::export::dlgp;

/// One target for each language, one for links, and one for drafts and lessons.
const TARGETS: usize = Language::ALL.len() + 2;
/// The names under which a program finds the data that it may import.
const DATA_FILES: [&str; 3] = ["road.facts", "flight.csv", "people.ttl"];

/// Feeds bytes to a reader, which must not panic. The first byte picks the target, counting from the digit `0`.
pub fn read(bytes: &[u8]) {
    let Some((&first, input)) = bytes.split_first() else { return };
    let target = usize::from(first.wrapping_sub(b'0')) % TARGETS;
    let text = String::from_utf8_lossy(input);
    match Language::ALL.get(target) {
        // With no language given, the content decides.
        Some((Language::Dl, ..)) => read_program(input, None),
        Some(&(language, ..)) => read_program(input, Some(language)),
        None if target == Language::ALL.len() => {
            let _ = Link::decode(&text);
        }
        None => {
            let _ = Draft::decode(&text);
            let _ = Lesson::read(&text);
        }
    }
}

/// The byte 1 separates the input into a file, a goal, and data to import.
fn read_program(input: &[u8], language: Option<Language>) {
    let mut parts = input.split(|&byte| byte == 1);
    let [file, goal, data] = [(); 3].map(|()| parts.next().unwrap_or_default());
    let decode_as = |name, bytes: &[u8], language| {
        decode(name, bytes.into(), ReadOptions { language, ..ReadOptions::default() })
    };
    let mut sources = vec![decode_as("file", file, language)];
    if !data.is_empty() {
        for name in DATA_FILES {
            sources.push(decode_as(
                name,
                data,
                Language::of_file(name).filter(|language| language.is_table()),
            ));
        }
    }
    let sources = match sources.into_iter().collect() {
        Ok(sources) => sources,
        Err(error) => return check_diagnostics(&[error]),
    };
    let (program, warnings) = match load(sources, &mut Budget::new(Some(Duration::from_secs(1)))) {
        Ok(loaded) => loaded,
        Err(ReadError::Invalid(errors)) => return check_diagnostics(&errors),
        Err(ReadError::Stopped(_)) => return,
    };
    let kb = &program.kb;
    check_diagnostics(&warnings);
    let statements: Vec<_> = kb.statements.ids().take(100).collect();
    for &statement in &statements {
        let _ = (kb.text(statement), kb.typed(statement), kb.place(statement));
    }
    if let Some(default_goal) = &kb.default_goal {
        check_goal(kb, default_goal);
    }
    check_goal(kb, &String::from_utf8_lossy(goal));
    let _ = dlgp(&program, &statements, None, &Default::default());
}

fn check_goal(kb: &KnowledgeBase, goal: &str) {
    if let Err(errors) = read_goal(kb, &Source::new("goal", goal)) {
        check_diagnostics(&errors);
    }
}

/// Each diagnostic must print, and its span must lie on character boundaries of its source.
fn check_diagnostics(diagnostics: &[Diagnostic]) {
    for diagnostic in diagnostics {
        let printed = diagnostic.to_string();
        assert!(diagnostic.source.text().get(diagnostic.span.range()).is_some(), "{printed} marks no text");
    }
}

#[test]
fn no_reader_panics_on_a_sample_with_a_piece_cut_out() {
    let mut random = fastrand::Rng::with_seed(0);
    let folders =
        ["tests/cases", "tests/ontologies", "tests/frozen"].map(|folder| std::fs::read_dir(folder).unwrap());
    let mut files: Vec<_> = folders.into_iter().flatten().map(|entry| entry.unwrap().path()).collect();
    files.sort();
    for sample in files.iter().filter_map(|file| std::fs::read(file).ok()) {
        for target in 0..TARGETS as u8 {
            let cut_start = random.usize(..=sample.len());
            let cut_end = random.usize(cut_start..=sample.len());
            let input = [&[b'0' + target], &sample[..cut_start], &sample[cut_end..]].concat();
            let run = std::panic::catch_unwind(|| read(&input));
            assert!(run.is_ok(), "{}", String::from_utf8_lossy(&input));
        }
    }
}
