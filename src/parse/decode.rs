//! Bytes to text, gzipped or not: UTF-8, UTF-16, or else Windows-1252.

use std::io::Read;

use super::limits::MOST_MEGABYTES;
use crate::kb::{Diagnostic, Handling, Source, Span};

const MOST_BYTES: u64 = MOST_MEGABYTES << 20;
/// What Windows-1252 has in place of the second block of control characters. Elsewhere it is Latin-1.
const WINDOWS: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";
/// How some files that are no text start, with what they are and what to do.
const SIGNATURES: [(&[u8], &str, &str); 9] = [
    (
        b"PK\x03\x04",
        "a zip archive, a spreadsheet or a Word document",
        "unpack it, or save it as CSV or as plain text",
    ),
    (b"\xd0\xcf\x11\xe0", "an Excel or Word file", "save it as CSV or as plain text"),
    (b"%PDF-", "a PDF", "copy its text into a plain file"),
    (b"{\\rtf", "rich text", "save it as plain text"),
    (b"\xfd7zXZ", "packed with xz", "unpack it; only gzip is read as it is"),
    (b"\x28\xb5\x2f\xfd", "packed with zstd", "unpack it; only gzip is read as it is"),
    (b"BZh91AY", "packed with bzip2", "unpack it; only gzip is read as it is"),
    (b"\xff\xfe\0\0", "UTF-32 text", "save it again as UTF-8"),
    (b"\0\0\xfe\xff", "UTF-32 text", "save it again as UTF-8"),
];

/// An error about a file as a whole.
pub(crate) fn refusal(name: &str, message: impl Into<String>, hint: &str) -> Diagnostic {
    Diagnostic::error(&Source::new(name, ""), Span::default(), message, hint)
}

pub(crate) fn too_large(name: &str, verb: &str) -> Diagnostic {
    refusal(name, format!("the file {verb} over {MOST_MEGABYTES} MB"), "split it into files")
}

fn unpacked(name: &str, bytes: &[u8]) -> Result<Vec<u8>, Diagnostic> {
    /// Beyond this much, the rest is measured before any of it is kept.
    const ON_TRUST: u64 = 32 << 20;
    let broken = |error| {
        refusal(name, format!("the file cannot be unpacked: {error}"), "it may be cut off; fetch it again")
    };
    let (mut text, mut reader) = (Vec::new(), flate2::read::MultiGzDecoder::new(bytes));
    (&mut reader).take(ON_TRUST).read_to_end(&mut text).map_err(broken)?;
    let rest =
        std::io::copy(&mut reader.take(MOST_BYTES - ON_TRUST + 1), &mut std::io::sink()).map_err(broken)?;
    if ON_TRUST + rest > MOST_BYTES {
        return Err(too_large(name, "unpacks to"));
    } else if rest > 0 {
        text = Vec::new();
        text.try_reserve_exact((ON_TRUST + rest) as usize).map_err(|error| broken(error.into()))?;
        flate2::read::MultiGzDecoder::new(bytes).read_to_end(&mut text).map_err(broken)?;
    }
    Ok(text)
}

pub(crate) fn decode(name: &str, bytes: Vec<u8>, mut handling: Handling) -> Result<Source, Diagnostic> {
    let bytes = if bytes.starts_with(&[0x1f, 0x8b]) { unpacked(name, &bytes)? } else { bytes };
    if let Some((_, what, hint)) = SIGNATURES.iter().find(|own| bytes.starts_with(own.0)) {
        return Err(refusal(name, format!("the file is {what}"), hint));
    }
    let text = match bytes[..] {
        [0xff, 0xfe, ..] | [1..=0xff, 0, _, 0, ..] => utf16(name, &bytes, u16::from_le_bytes)?,
        [0xfe, 0xff, ..] | [0, 1..=0xff, 0, _, ..] => utf16(name, &bytes, u16::from_be_bytes)?,
        _ if declares_latin(&bytes) => windows(&bytes),
        _ => match String::from_utf8(bytes) {
            Ok(text) => text,
            Err(error) => {
                let (before, after) = error.as_bytes().split_at(error.utf8_error().valid_up_to());
                // UTF-8 with a flaw in it would be garbled throughout.
                let balance = |own: std::str::Utf8Chunk| {
                    own.valid().chars().filter(|own| !own.is_ascii()).count() as i64
                        - own.invalid().len() as i64
                };
                if error.as_bytes().contains(&0)
                    || error.as_bytes().utf8_chunks().map(balance).sum::<i64>() >= 0
                {
                    let after = String::from_utf8_lossy(&after[1..after.len().min(200)]);
                    return Err(undecodable(
                        name,
                        String::from_utf8_lossy(before).into_owned(),
                        &after,
                        "UTF-8",
                    ));
                }
                handling.is_guessed = true;
                windows(error.as_bytes())
            }
        },
    };
    Ok(Source::handled(name.into(), text, handling))
}

fn declares_latin(bytes: &[u8]) -> bool {
    bytes.starts_with(b"<?xml")
        && bytes[..bytes.len().min(100)].windows(10).any(|own| own.eq_ignore_ascii_case(b"iso-8859-1"))
}

fn windows(bytes: &[u8]) -> String {
    let character = |&byte: &u8| {
        byte.checked_sub(0x80).and_then(|at| WINDOWS.chars().nth(at.into())).unwrap_or(byte.into())
    };
    bytes.iter().map(character).collect()
}

fn utf16(name: &str, bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, Diagnostic> {
    let ((pairs, rest), mut text) = (bytes.as_chunks(), String::new());
    for character in char::decode_utf16(pairs.iter().copied().map(unit)) {
        match character {
            Ok(character) => text.push(character),
            Err(_) => return Err(undecodable(name, text, "", "UTF-16")),
        }
    }
    if rest.is_empty() { Ok(text) } else { Err(undecodable(name, text, "", "UTF-16")) }
}

/// An error at the byte between `before` and `after`.
fn undecodable(name: &str, before: String, after: &str, encoding: &str) -> Diagnostic {
    let source = Source::new(name, before + "\u{fffd}" + after);
    let end = source.text().len() - after.len();
    let span = Span::new(end - '\u{fffd}'.len_utf8(), end);
    Diagnostic::error(&source, span, format!("the file is not {encoding} text"), "save it again as UTF-8")
}

/// Points at the first character that rests on a guess about the encoding, if one was made.
pub(crate) fn guess(source: &Source) -> Option<Diagnostic> {
    let text = Some(source.text()).filter(|_| source.handling().is_guessed)?;
    let (at, first) = text.char_indices().find(|own| !own.1.is_ascii())?;
    let (span, hint) = (
        Span::new(at, at + first.len_utf8()),
        format!("if `{first}` is not what you wrote, save the file again as UTF-8"),
    );
    Some(Diagnostic::warning(source, span, "the file is not UTF-8, so it is read as Windows-1252", hint))
}
