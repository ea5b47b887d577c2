//! Hints in words and in JSON.

use std::io;

use serde::Serialize;

use super::json::JsonObject;
use super::prose::Sentence;
use crate::service::{Hint, HintKind, Mismatch, UnknownName};

/// What is wrong. A front end offers the suggestions after it.
pub(crate) fn message(hint: &Hint) -> Sentence {
    let start = Sentence::default();
    match &hint.kind {
        HintKind::UnknownNames { names, mismatch, may_be_variable } => {
            let mut sentence = unknown_names(names);
            if let Some(Mismatch { typed, known }) = *mismatch {
                sentence = describe(sentence.plain(" Where the goal has "), typed);
                sentence = describe(sentence.plain(", the statements have "), known).plain(".");
            }
            if *may_be_variable {
                sentence = sentence.plain(" In a goal, a variable starts with a capital.");
            }
            sentence
        }
        HintKind::UnknownEntity(name) => start.plain("No statement has the name ").code(name).plain("."),
        HintKind::NoFacts(predicate) => start.plain("No ").code(predicate).plain(" fact holds."),
        HintKind::OtherOrder => start.plain("The same arguments hold in another order."),
        HintKind::CapitalisedConstant(variable) => {
            start.code(variable).plain(" starts with a capital, so it is a variable and stands for anything.")
        }
        HintKind::LetterConstant(variable) => start
            .code(variable)
            .plain(" is one small letter, so in a goal it is a variable and stands for anything."),
        HintKind::OnlyContradictions => start.words(
            "It follows only from statements that are inconsistent, and those explain `false` instead.",
        ),
        HintKind::Satisfiable => start.plain("The formula is satisfiable."),
    }
}

fn unknown_names(names: &[UnknownName]) -> Sentence {
    let mut sentence = Sentence::default();
    for (index, name) in names.iter().enumerate() {
        sentence = sentence.plain(if index == 0 { "No statement has " } else { ", or " });
        sentence = match name {
            UnknownName::Predicate(name) => sentence.plain("the predicate ").code(name),
            UnknownName::Constant(name) => sentence.plain("the constant ").code(name),
        };
    }
    sentence.plain(".")
}

/// Adds a character so that it can be told from those that look like it.
fn describe(sentence: Sentence, character: Option<char>) -> Sentence {
    let Some(character) = character else { return sentence.plain("nothing") };
    let code_point = format!("(U+{:04X})", character as u32);
    match character {
        ' ' => sentence.plain("a space"),
        '!'..='~' => sentence.code(character),
        _ if character.is_whitespace() => sentence.plain(format!("a special space {code_point}")),
        _ => sentence.code(character).plain(format!(" {code_point}")),
    }
}

/// The member `hints`.
pub(super) fn write_hints(json: &mut JsonObject, hints: &[Hint]) -> io::Result<()> {
    #[derive(Serialize)]
    struct Entry<'a> {
        message: String,
        suggestions: &'a [String],
    }
    let entries =
        hints.iter().map(|hint| Entry { message: message(hint).to_string(), suggestions: &hint.suggestions });
    json.member("hints", entries.collect::<Vec<_>>())
}
