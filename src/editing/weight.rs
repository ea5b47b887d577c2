//! Writes a statement's weight, as in `0.9 :: link(a, b).`, into the text of its file.

use super::splice::{TextEdit, slice, utf16_len};

/// The edit that gives the statement at `span` this weight, or none if that is empty.
pub(super) fn weight_edit(text: &str, span @ [_, end]: [u32; 2], weight: &str) -> Option<TextEdit> {
    let weighted = strip_label(slice(text, span));
    let bare = strip_weight(weighted);
    // What is merely inserted before a statement is no part of it, so its first character is written anew.
    let first = bare.chars().next()?;
    Some(TextEdit {
        from: end.checked_sub(utf16_len(weighted))?,
        to: end - utf16_len(bare) + first.len_utf16() as u32,
        text: if weight.is_empty() { first.into() } else { format!("{weight} :: {first}") },
    })
}

/// The weight of the statement at `span`, or an empty one.
pub(super) fn weight_at(text: &str, span: [u32; 2]) -> &str {
    let weighted = strip_label(slice(text, span));
    weighted[..weighted.len() - strip_weight(weighted).len()].trim_end().trim_end_matches("::").trim_end()
}

pub(super) fn strip_label(statement: &str) -> &str {
    match statement.split_once(']') {
        Some((_, rest)) if statement.starts_with('[') => rest.trim_start(),
        _ => statement,
    }
}

fn strip_weight(statement: &str) -> &str {
    let starts_with_number =
        statement.starts_with(|first: char| first.is_ascii_digit() || "-−.(".contains(first));
    match statement.split_once("::") {
        Some((_, rest)) if starts_with_number => rest.trim_start(),
        _ => statement,
    }
}
