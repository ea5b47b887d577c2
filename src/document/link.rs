//! The fragment of a link: `name=value` pairs joined by `&`.
//!
//! `v1=` or `v2=` holds a whole [`Document`]: JSON, in zlib, in URL-safe base 64. zlib's checksum tells a damaged
//! link from a whole one. Plain pairs such as `program=` and `goal=` set single fields.

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use miniz_oxide::deflate::compress_to_vec_zlib;
use miniz_oxide::inflate::{TINFLStatus, decompress_to_vec_zlib_with_limit};
use percent_encoding::percent_decode_str;
use serde::{Deserialize, Serialize};

use super::gallery::example;
use super::model::{Document, SettingError};
use crate::base::{from_json, to_json};

/// A few kilobytes can unpack to gigabytes, so unpacking stops here.
const MAX_UNPACKED_BYTES: usize = 64 << 20;
/// The best compression is slow on more than this, which no one pastes into a chat anyway.
const MAX_BYTES_FOR_BEST_COMPRESSION: usize = 200_000;

/// Browsers refuse a longer link.
pub(crate) const LONGEST_LINK: usize = 2_000_000;
const LONGEST_LINK_IN_FIREFOX: usize = 1 << 20;
const CUT_OFF: &str = "This link is cut off or damaged. Mail and chat programs sometimes shorten or split long links: \
                       copy the whole of it, or ask for it again.";

/// What a link asks the page to open.
#[derive(Debug, Default, PartialEq)]
pub(crate) struct Link {
    pub document: Option<Document>,
    pub lesson: Option<LessonAddress>,
}

/// One step of a lesson.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct LessonAddress {
    pub name: String,
    /// Counted from 0 here, and from 1 in a link.
    pub step: usize,
}

impl LessonAddress {
    /// The fragment that opens this step, without its `#`.
    pub fn fragment(&self) -> String {
        format!("lesson={}&step={}", self.name, self.step + 1)
    }
}

/// The fragment that holds a whole document, without its `#`.
pub(crate) fn encode(document: &Document) -> String {
    let json = to_json(document).into_bytes();
    let level = if json.len() < MAX_BYTES_FOR_BEST_COMPRESSION { 9 } else { 1 };
    format!("v{}={}", document.version(), URL_SAFE_NO_PAD.encode(compress_to_vec_zlib(&json, level)))
}

/// Where a link opens, as far as its size decides.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum LinkSize {
    Fits,
    TooLongForFirefox,
    TooLongForBrowsers,
    /// It may be short, but it unpacks to more than the page takes.
    UnpacksToTooMuch,
}

impl LinkSize {
    /// `link` is the whole address, which holds `document`.
    pub fn of(link: &str, document: &Document) -> Self {
        if link.len() > LONGEST_LINK {
            Self::TooLongForBrowsers
        } else if to_json(document).len() >= MAX_UNPACKED_BYTES {
            Self::UnpacksToTooMuch
        } else if link.len() > LONGEST_LINK_IN_FIREFOX {
            Self::TooLongForFirefox
        } else {
            Self::Fits
        }
    }
}

impl Link {
    /// Reads a fragment. The error is a message for the user.
    pub fn decode(fragment: &str) -> Result<Self, String> {
        let fragment = fragment.strip_prefix('#').unwrap_or(fragment);
        // Form encoders write a space as `+`. Any other writer leaves spaces or `%20`.
        let plus_is_space = !fragment.contains(' ') && !fragment.contains("%20");
        let mut link = Self::default();
        let mut settings = Vec::new();
        let mut lesson_name = None;
        let mut step_number: usize = 1;
        for (name, value) in fragment.split('&').map(|pair| pair.split_once('=').unwrap_or((pair, ""))) {
            let decoded = || {
                let value = if plus_is_space { value.replace('+', " ") } else { value.to_owned() };
                percent_decode_str(&value).decode_utf8().map(String::from).map_err(|_| CUT_OFF.to_owned())
            };
            match name {
                "v1" | "v2" => link.document = Some(unpack(value)?),
                "example" => {
                    let name = decoded()?;
                    link.document =
                        Some(example(&name).ok_or_else(|| format!("There is no example called “{name}”."))?);
                }
                "lesson" => lesson_name = Some(decoded()?),
                "step" => step_number = value.parse().unwrap_or(1),
                "v" => return Err(CUT_OFF.into()),
                _ if name.strip_prefix('v').is_some_and(|version| version.parse::<u32>().is_ok()) => {
                    return Err("This link was made by a newer Wherefore. Reload the page, or open it in a newer copy.".into());
                }
                "program" => link.document.get_or_insert_default().program = decoded()?.into(),
                _ => settings.push((name, decoded()?)),
            }
        }
        link.lesson = lesson_name.map(|name| LessonAddress { name, step: step_number.saturating_sub(1) });
        if let Some(document) = &mut link.document {
            for (field, value) in settings {
                match document.set_field(field, &value) {
                    Ok(()) | Err(SettingError::UnknownField) => {}
                    Err(SettingError::BadValue(message)) => return Err(format!("In this link, {message}.")),
                }
            }
        }
        Ok(link)
    }
}

/// Reads the value of `v1=` or `v2=`.
fn unpack(value: &str) -> Result<Document, String> {
    // A link at the end of a sentence picks up its punctuation.
    let packed = URL_SAFE_NO_PAD
        .decode(value.trim_end_matches(['.', ',', ')', '=', '!', '?', ';']))
        .map_err(|_| CUT_OFF)?;
    let json = decompress_to_vec_zlib_with_limit(&packed, MAX_UNPACKED_BYTES).map_err(|error| match error
        .status
    {
        TINFLStatus::HasMoreOutput if error.output.len() >= MAX_UNPACKED_BYTES => {
            "This link unpacks to over 64 MB, which is more than the page opens."
        }
        _ => CUT_OFF,
    })?;
    str::from_utf8(&json)
        .ok()
        .and_then(from_json)
        .ok_or_else(|| "This link holds something that this version of Wherefore cannot read.".into())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn sample() -> Document {
        Document {
            program: "größe(\"<b> & 100% + 雪\").\n".repeat(3).into(),
            goal: "größe(X)".into(),
            ..Document::default()
        }
    }

    #[test]
    fn a_link_gives_back_its_document() {
        assert_eq!(Link::decode(&encode(&sample())).unwrap().document, Some(sample()));
    }

    #[test]
    fn a_link_cut_anywhere_is_refused() {
        let link = encode(&sample());
        for end in 1..link.len() {
            assert_eq!(Link::decode(&link[..end]), Err(CUT_OFF.into()), "cut at {end}");
        }
    }

    #[test]
    fn a_link_that_unpacks_to_too_much_is_refused() {
        let document = Document { program: " ".repeat(MAX_UNPACKED_BYTES).into(), ..Document::default() };
        let link = encode(&document);
        assert_eq!(LinkSize::of(&link, &document), LinkSize::UnpacksToTooMuch);
        assert!(Link::decode(&link).unwrap_err().contains("64 MB"));
    }

    #[test]
    fn plain_links_may_be_form_encoded_or_written_by_hand() {
        let program = |fragment| Link::decode(fragment).unwrap().document.unwrap().program.to_string();
        assert_eq!(program("#goal=p&program=p+%3A-+q."), "p :- q.");
        assert_eq!(program("#program=p(\"a+b\").%20%%20note"), "p(\"a+b\"). % note");
        assert!(Link::decode("#program=p.&view=nope").unwrap_err().contains("`nope`"));
        assert!(Link::decode("#v3=abc").unwrap_err().contains("newer"));
    }
}
