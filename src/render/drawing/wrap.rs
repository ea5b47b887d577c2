//! Breaks a label into lines, after brackets and spaces.

use crate::base::columns;

/// A label no longer than this is never broken.
const SHORT_LABEL: usize = 11;
const MAX_LINES: usize = 4;
/// A line that is still longer than this is cut.
const MAX_LINE_LENGTH: usize = 36;

/// All labels of a drawing are wrapped alike.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Wrap {
    /// One line, unless that would be long.
    Wide,
    /// The predicate, and below it the arguments.
    AfterBracket,
    /// About one argument to a line.
    Narrow,
}

pub(super) fn wrap(text: &str, style: Wrap) -> Vec<String> {
    let length = columns(text);
    let atoms: Vec<_> = text.split_inclusive("), ").collect();
    let is_short_conjunction =
        (2..=MAX_LINES).contains(&atoms.len()) && atoms.iter().all(|atom| columns(atom) <= 24);
    let lines = match (style, text.split_once('(')) {
        _ if length <= SHORT_LABEL => vec![text],
        (Wrap::Wide, _) if length <= 30 => vec![text],
        (Wrap::Wide | Wrap::AfterBracket, _) if is_short_conjunction => atoms,
        (Wrap::Wide, _) => break_evenly(text, length.div_ceil(30)),
        (Wrap::AfterBracket, Some((predicate, arguments)))
            if !predicate.is_empty() && columns(predicate).max(columns(arguments)) <= 21 =>
        {
            vec![&text[..=predicate.len()], arguments]
        }
        (Wrap::AfterBracket, _) => break_evenly(text, length.div_ceil(20)),
        (Wrap::Narrow, _) => break_evenly(text, length.div_ceil(12).max(3)),
    };
    lines.into_iter().map(|line| elide_middle(line.trim(), MAX_LINE_LENGTH)).collect()
}

/// The text that was wrapped into these lines, less what was cut.
pub(super) fn unwrap(lines: &[String]) -> String {
    let with_space = |line: &String| if line.ends_with('(') { line.clone() } else { format!("{line} ") };
    lines.iter().map(with_space).collect::<String>().trim_end().to_owned()
}

/// At most this many lines, the longest as short as it can be.
fn break_evenly(text: &str, max_lines: usize) -> Vec<&str> {
    let max_lines = max_lines.min(MAX_LINES);
    let pieces: Vec<_> =
        text.split_inclusive(['(', ' ']).map(|piece| (piece, columns(piece.trim_end()))).collect();
    let break_at = |width: usize| {
        let mut lines = Vec::new();
        let (mut start, mut end, mut used) = (0, 0, 0);
        for &(piece, piece_width) in &pieces {
            if end > start && used + piece_width > width {
                lines.push(&text[start..end]);
                (start, used) = (end, 0);
            }
            end += piece.len();
            used += piece_width + usize::from(piece.ends_with(' '));
        }
        lines.push(&text[start..]);
        lines
    };
    let longest_piece = pieces.iter().map(|&(_, width)| width).max().unwrap_or(0);
    let widths = longest_piece.max(columns(text) / max_lines)..columns(text);
    widths.map(break_at).find(|lines| lines.len() <= max_lines).unwrap_or_else(|| vec![text])
}

/// Cuts the middle out of a text that is too long, since facts that look alike often differ at the end.
pub(super) fn elide_middle(text: &str, max_length: usize) -> String {
    let characters: Vec<_> = text.chars().collect();
    if characters.len() <= max_length {
        return text.to_owned();
    }
    let start = &characters[..max_length / 2];
    let end = &characters[characters.len() + 1 - max_length / 2..];
    start.iter().chain(&['…']).chain(end).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn labels_break_after_brackets_and_spaces() {
        for (text, style, lines) in [
            ("edge(a, b)", Wrap::Narrow, "edge(a, b)"),
            ("train(lille, paris)", Wrap::Wide, "train(lille, paris)"),
            ("train(lille, paris)", Wrap::AfterBracket, "train(|lille, paris)"),
            ("train(lille, paris)", Wrap::Narrow, "train(|lille,|paris)"),
            ("Mother SubClassOf hasChild some Person", Wrap::Wide, "Mother SubClassOf|hasChild some Person"),
            ("γονέας(νίκος, ελένη)", Wrap::AfterBracket, "γονέας(|νίκος, ελένη)"),
            ("avoids(zoë, Dish), dish(Dish)", Wrap::AfterBracket, "avoids(zoë, Dish),|dish(Dish)"),
            ("a_name_with_no_break", Wrap::Narrow, "a_name_with_no_break"),
        ] {
            assert_eq!(wrap(text, style).join("|"), lines);
            assert_eq!(unwrap(&wrap(text, style)), text);
        }
    }
}
