//! Bytes to text, gzipped or not: UTF-8, or UTF-16 where a byte-order mark says so, or Latin-1 where XML declares it.

use crate::kb::{Diagnostic, Source, Span};

/// The most that a gzipped file may unpack to.
const MOST_MEGABYTES: u64 = if cfg!(target_pointer_width = "32") { 300 } else { 1000 };

fn unpacked(name: &str, bytes: &[u8]) -> Result<Vec<u8>, Diagnostic> {
    use std::io::Read;
    let mut text = Vec::new();
    let (message, hint) = match flate2::read::MultiGzDecoder::new(bytes)
        .take(MOST_MEGABYTES << 20)
        .read_to_end(&mut text)
    {
        Ok(len) if (len as u64) < MOST_MEGABYTES << 20 => return Ok(text),
        Ok(_) => (format!("the file unpacks to over {MOST_MEGABYTES} MB"), "split it into files"),
        Err(error) => (format!("the file cannot be unpacked: {error}"), "it may be cut off; fetch it again"),
    };
    Err(Diagnostic::error(&Source::new(name, ""), Span::default(), message, hint))
}

fn declares_latin(bytes: &[u8]) -> bool {
    bytes.starts_with(b"<?xml")
        && bytes[..bytes.len().min(100)].windows(10).any(|own| own.eq_ignore_ascii_case(b"iso-8859-1"))
}

pub(crate) fn decode(name: &str, bytes: Vec<u8>) -> Result<Source, Diagnostic> {
    let bytes = if bytes.starts_with(&[0x1f, 0x8b]) { unpacked(name, &bytes)? } else { bytes };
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
        _ if declares_latin(&bytes) => {
            Ok(Source::new(name, bytes.iter().copied().map(char::from).collect::<String>()))
        }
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
