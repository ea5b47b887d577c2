//! Scans names, strings and numbers, and gives each the spelling that the rule language has for it.

use std::borrow::Cow;
use std::net::Ipv4Addr;

use super::iris::split_unicode_escape;
use super::scanner::Scanner;
use crate::base::{nfc, shortened, to_json};
use crate::kb::owl::Literal;
use crate::kb::{Iris, Language, XSD, local_len, unquoted};
use crate::parse::error::Parsed;
use crate::parse::fixes::fix_unclosed_string;
use crate::parse::syntax::{
    LINE_BREAKS, canonical_string, continues_name, lenient_number, name_or_string, starts_name,
};

const SINGLE_QUOTES: [char; 3] = ['\'', '‘', '’'];

/// The constant for an RDF literal with a datatype. A number is spelt as its value.
pub(super) fn typed_literal(value: &str, datatype: &str, iris: &Iris) -> String {
    let Some(xsd_type) = datatype.strip_prefix(XSD) else {
        return format!("{}^^{}", to_json(&nfc(value)), iris.delimited(datatype));
    };
    if matches!(xsd_type, "double" | "float")
        && let Some(number) = lenient_number(value.trim())
    {
        return number;
    }
    Literal::with_datatype(value, format!("xsd:{xsd_type}").into()).constant_text()
}

/// Replaces each of Turtle's `\U0001F600` by the escapes that JSON has for it.
fn with_short_escapes(mut text: &str) -> String {
    let mut replaced = String::new();
    while let Some((before, escaped)) = text.split_once('\\') {
        replaced += before;
        if let Some((character, rest)) = split_unicode_escape(escaped) {
            replaced.extend(character.encode_utf16(&mut [0; 2]).iter().map(|unit| format!("\\u{unit:04x}")));
            text = rest;
        } else {
            let mut characters = escaped.chars();
            replaced.push('\\');
            replaced.extend(characters.next());
            text = characters.as_str();
        }
    }
    replaced + text
}

impl<'a> Scanner<'a> {
    fn sees_quoted_name(&self) -> bool {
        self.language == Language::Problog && self.rest().starts_with(SINGLE_QUOTES)
    }

    pub fn sees_name(&self) -> bool {
        self.rest().starts_with(starts_name)
            || self.language == Language::Souffle && self.sees("?")
            || self.language.has_iris()
                && (self.peek_bracketed_iri().is_some() || self.peek_prefix().is_some())
            || self.sees_quoted_name()
    }

    /// Parses the name of a predicate or a constant.
    pub fn name(&mut self, expected: &str) -> Parsed<Cow<'a, str>> {
        if self.language.has_iris()
            && let Some(iri) = self.iri()?
        {
            return Ok(self.shared_iris.printed(&iri).into());
        }
        if self.sees_quoted_name() {
            return Ok(name_or_string(&unquoted(&self.string()?)).into());
        }
        let word = nfc(self.expect_word(expected, "a name starts with a letter")?);
        Ok(if self.language.has_iris() { self.bare_iri(word) } else { word })
    }

    pub fn sees_string(&self) -> bool {
        self.rest().starts_with(['"', '“', '”', '„'])
            || self.language == Language::Dlgp && self.rest().starts_with(SINGLE_QUOTES)
    }

    /// Parses the string that comes next, in any kind of quotes.
    pub fn string(&mut self) -> Parsed<Cow<'a, str>> {
        let start = self.position;
        let mut requoted = self.take_requoted()?;
        if self.language == Language::Dlgp && requoted.contains("\\U") {
            requoted = with_short_escapes(&requoted);
        }
        let text = canonical_string(&requoted)
            .map_err(|error| self.error(self.span_from(start), error.message, error.hint))?;
        Ok(text.into_owned().into())
    }

    /// Consumes a string, and returns it in straight double quotes, with its escapes as JSON has them.
    fn take_requoted(&mut self) -> Parsed<String> {
        let rest = self.rest();
        let opening = rest.chars().next().unwrap_or('"');
        let is_triple = self.language.has_iris() && (self.sees("\"\"\"") || self.sees("'''"));
        // Nemo's strings have no escapes, and may have line breaks. What follows the next quote shows if one was left out.
        let is_raw = self.language == Language::Nemo && !self.is_in_goal;
        let ends_term = |after: &str| after.trim_start().starts_with([',', ')', '}', '^', '@', '.']);
        let may_span_lines = is_triple || is_raw && rest.split('"').nth(2).is_some_and(ends_term);
        let doubles_quotes = self.language == Language::Problog && opening == '\'';
        let closes = |character: char| match opening {
            '"' | '\'' => character == opening,
            '‘' | '’' => character == '’',
            _ => matches!(character, '“' | '”'),
        };
        let mut characters = rest.char_indices().skip(if is_triple { 3 } else { 1 });
        let mut requoted = String::from('"');
        let len = loop {
            let next =
                characters.next().filter(|(_, character)| may_span_lines || !LINE_BREAKS.contains(character));
            let Some((offset, character)) = next else {
                let hint = "end it with a quote on the same line";
                let error = self.error(self.next_span(), "this string is never closed", hint);
                return Err(if is_triple { error } else { fix_unclosed_string(error) });
            };
            match character {
                '\\' if is_raw => requoted += r"\\",
                '\\' if self.language == Language::Souffle => {
                    match characters.next().map(|(_, escaped)| escaped) {
                        Some('a') => requoted.push('\x07'),
                        Some('v') => requoted.push('\x0b'),
                        Some(known) if "\"'\\bfnrt".contains(known) => requoted.extend(['\\', known]),
                        // Only newer versions of Soufflé refuse an escape that they do not know. The others keep it.
                        unknown => requoted.extend(['\\', '\\'].into_iter().chain(unknown)),
                    }
                }
                '\\' => {
                    requoted.push('\\');
                    requoted.extend(characters.next().map(|(_, escaped)| escaped));
                }
                _ if is_triple && rest[offset..].starts_with(&rest[..3]) => break offset + 3,
                '\'' if doubles_quotes && rest[offset..].starts_with("''") => {
                    characters.next();
                    requoted.push('\'');
                }
                _ if !is_triple && closes(character) => break offset + character.len_utf8(),
                '"' => requoted += "\\\"",
                _ => requoted.push(character),
            }
        };
        requoted.push('"');
        self.take(len);
        Ok(requoted)
    }

    /// Parses a string, with its datatype or language tag in the dialects that have those.
    pub(super) fn tagged_string(&mut self) -> Parsed<Cow<'a, str>> {
        let text = self.string()?;
        if !self.language.has_iris() || !self.is_adjacent() {
            Ok(text)
        } else if self.eat("^^") {
            let hint = "write it as in `\"1\"^^xsd:integer`";
            let datatype = self.iri()?.ok_or_else(|| self.unexpected("a datatype", hint))?;
            Ok(typed_literal(&unquoted(&text), &datatype, self.shared_iris).into())
        } else if let Some(rest) = self.rest().strip_prefix('@') {
            let tag_len = local_len(rest).min(rest.find('.').unwrap_or(usize::MAX));
            Ok(format!("{text}{}", self.take(1 + tag_len).to_ascii_lowercase()).into())
        } else {
            Ok(text)
        }
    }

    pub fn sees_number(&self) -> bool {
        let mut digits = self.rest().strip_prefix(['+', '-', '−']).unwrap_or(self.rest());
        // In clingo, a point before a digit belongs to an interval.
        if self.language != Language::Clingo {
            digits = digits.strip_prefix('.').unwrap_or(digits);
        }
        digits.starts_with(|first: char| first.is_ascii_digit())
    }

    /// Consumes the number that comes next, with any letters after its digits.
    pub(super) fn take_numeral(&mut self) -> &'a str {
        self.take(number_len(self.rest()))
    }

    /// Parses a decimal, hexadecimal, binary or octal number.
    pub(super) fn number(&mut self) -> Parsed<Cow<'a, str>> {
        let start = self.position;
        let mut text = self.take_numeral();
        if self.language == Language::Souffle {
            if let Ok(address) = text.parse::<Ipv4Addr>() {
                return Ok(address.to_bits().cast_signed().to_string().into());
            }
            // The suffix of an unsigned number.
            text = text.trim_end_matches('u');
        }
        let (sign, digits) = text.strip_prefix(['-', '−']).map_or(("", text), |digits| ("-", digits));
        let in_other_radix = [("0x", 16), ("0b", 2), ("0o", 8)]
            .into_iter()
            .find_map(|(prefix, radix)| u64::from_str_radix(digits.strip_prefix(prefix)?, radix).ok());
        let number = match in_other_radix {
            Some(value) => lenient_number(&format!("{sign}{value}")),
            None => lenient_number(text),
        };
        number.map(Cow::Owned).ok_or_else(|| {
            let message = format!("`{}` is not a number", shortened(text, 40));
            self.error(self.span_from(start), message, "a name cannot start with a digit: put it in quotes")
                .fixed_by_quoting()
        })
    }
}

/// The length of the number that a text starts with, including any letters after its digits.
fn number_len(text: &str) -> usize {
    let continues = |offset: usize, character: char| {
        let is_exponent_sign =
            matches!(character, '+' | '-') && text[..offset].ends_with(['e', 'E']) && !text.starts_with("0x");
        continues_name(character)
            || (character == '.' || is_exponent_sign)
                && text[offset + 1..].starts_with(|next: char| next.is_ascii_digit())
    };
    let mut after_first = text.char_indices().skip(1);
    after_first.find(|&(offset, character)| !continues(offset, character)).map_or(text.len(), |(end, _)| end)
}
