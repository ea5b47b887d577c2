//! Bytes to text: UTF-8, or UTF-16 where a byte-order mark says so.

use crate::kb::{Diagnostic, Source, Span};

pub(crate) fn decode(name: &str, bytes: Vec<u8>) -> Result<Source, Diagnostic> {
    let utf16 = |unit: fn([u8; 2]) -> u16| {
        let (pairs, rest) = bytes[2..].as_chunks();
        let mut text = String::new();
        for character in char::decode_utf16(pairs.iter().copied().map(unit)) {
            match character {
                Ok(character) => text.push(character),
                Err(_) => return Err(undecodable(name, text, "", "UTF-16")),
            }
        }
        if rest.is_empty() { Ok(Source::new(name, text)) } else { Err(undecodable(name, text, "", "UTF-16")) }
    };
    match bytes[..] {
        [0xff, 0xfe, ..] => utf16(u16::from_le_bytes),
        [0xfe, 0xff, ..] => utf16(u16::from_be_bytes),
        _ => String::from_utf8(bytes).map(|text| Source::new(name, text)).map_err(|error| {
            let (before, after) = error.as_bytes().split_at(error.utf8_error().valid_up_to());
            let after = String::from_utf8_lossy(&after[1..after.len().min(200)]);
            undecodable(name, String::from_utf8_lossy(before).into_owned(), &after, "UTF-8")
        }),
    }
}

/// An error at the byte between `before` and `after`.
fn undecodable(name: &str, before: String, after: &str, encoding: &str) -> Diagnostic {
    let source = Source::new(name, before + "\u{fffd}" + after);
    let end = source.text().len() - after.len();
    let span = Span::new(end - '\u{fffd}'.len_utf8(), end);
    Diagnostic::error(&source, span, format!("the file is not {encoding} text"), "save it again as UTF-8")
}
