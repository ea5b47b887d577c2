//! What `scripts/fuzz` runs, and a quick seeded run of it as a test.

use std::time::Duration;

use crate::base::Budget;
use crate::document::{Draft, Lesson, Link};
use crate::kb::{Diagnostic, Handling, Language, Source};
use crate::parse::{Unread, decode, read_goal, slips};

fn show(diagnostics: &[Diagnostic]) {
    for own in diagnostics {
        assert!(own.source.text().get(own.span.range()).is_some(), "{own} marks no text");
        own.to_string();
    }
}

/// The first byte picks the reader: from `0`, the languages in their order, then links, and then drafts and lessons.
/// Bytes 1 part the rest into the file, a goal, and the data that the file may import.
pub fn read(bytes: &[u8]) {
    let Some((&kind, rest)) = bytes.split_first() else { return };
    let (kind, text) =
        (usize::from(kind.wrapping_sub(b'0')) % (Language::ALL.len() + 2), String::from_utf8_lossy(rest));
    let Some(&(language, ..)) = Language::ALL.get(kind) else {
        return if kind == Language::ALL.len() {
            drop(Link::decode(&text))
        } else {
            drop((Draft::decode(&text), Lesson::read(&text)))
        };
    };
    let mut parts = rest.split(|&own| own == 1);
    let [file, goal, data] = [(); 3].map(|()| parts.next().unwrap_or_default());
    let handled = |name, bytes: &[u8], language| {
        decode(name, bytes.into(), Handling { language, ..Handling::default() })
    };
    let names = ["road.facts", "flight.csv", "people.ttl"].into_iter().filter(|_| !data.is_empty());
    let sources = [handled("file", file, Some(language).filter(|_| kind > 0))]
        .into_iter()
        .chain(names.map(|name| handled(name, data, Language::of_file(name).filter(|own| own.is_table()))));
    match sources
        .collect::<Result<_, _>>()
        .map_err(Unread::from)
        .and_then(|all| crate::backend::load(all, &mut Budget::new(Some(Duration::from_secs(1)))))
    {
        Ok((program, warnings)) => {
            let kb = &program.kb;
            show(&[warnings, slips(kb)].concat());
            kb.statements.ids().take(100).for_each(|id| drop((kb.text(id), kb.typed(id), kb.place(id))));
            if let Some(own) = &kb.default_goal {
                read_goal(kb, &Source::new("goal", own)).map_err(|errors| show(&errors)).ok();
            }
            read_goal(kb, &Source::new("goal", String::from_utf8_lossy(goal)))
                .map_err(|errors| show(&errors))
                .ok();
            crate::render::export::dlgp(&program, &kb.statements.ids().take(100).collect::<Vec<_>>(), None)
                .ok();
        }
        Err(Unread::Invalid(errors)) => show(&errors),
        Err(Unread::Stopped(_)) => {}
    }
}

#[test]
fn no_reader_panics_on_a_sample_with_a_piece_cut_out() {
    let mut random = fastrand::Rng::with_seed(0);
    let folders =
        ["tests/cases", "tests/ontologies", "tests/frozen"].map(|own| std::fs::read_dir(own).unwrap());
    let mut files: Vec<_> = folders.into_iter().flatten().map(|own| own.unwrap().path()).collect();
    files.sort();
    for sample in files.iter().filter_map(|file| std::fs::read(file).ok()) {
        for kind in 0..Language::ALL.len() as u8 + 2 {
            let cut = random.usize(..=sample.len());
            let input =
                [&[b'0' + kind], &sample[..cut], &sample[random.usize(cut..=sample.len())..]].concat();
            let run = std::panic::catch_unwind(|| read(&input));
            assert!(run.is_ok(), "{}", String::from_utf8_lossy(&input));
        }
    }
}
