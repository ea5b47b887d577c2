//! The canonical spelling of numbers and strings, under which equal constants have equal text.

use std::borrow::Cow;

use super::characters::{is_name, is_variable};
use crate::base::{from_json, nfc, shortened, to_json};
use crate::kb::Value;

/// Why a text is not a number or a string. The parser adds the span.
pub(crate) struct LiteralError {
    pub message: String,
    pub hint: &'static str,
}

/// Whether a constant, in its canonical spelling, is a number.
pub(crate) fn is_number(constant: &str) -> bool {
    Value::parse(constant).is_number()
}

/// Spells a number as an exact decimal, with no exponent and no needless zero or sign.
pub(crate) fn canonical_number(text: &str) -> Result<Cow<'_, str>, LiteralError> {
    const MAX_EXPONENT: i32 = 400;
    let is_digits = |digits: &str| !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit());
    if is_digits(text) && (text.len() == 1 || !text.starts_with('0')) {
        return Ok(Cow::Borrowed(text));
    }
    let unsigned = text.trim_start_matches(['-', '−']);
    let (mantissa, exponent) = unsigned.split_once(['e', 'E']).unwrap_or((unsigned, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, "0"));
    if !(is_digits(whole) && is_digits(fraction) && is_digits(exponent.trim_start_matches(['+', '-']))) {
        return Err(LiteralError {
            message: format!("`{}` is not a number", shortened(text, 40)),
            hint: "a name cannot start with a digit: put it in double quotes",
        });
    }
    let exponent = match exponent.parse() {
        Ok(exponent) if (-MAX_EXPONENT..=MAX_EXPONENT).contains(&exponent) => exponent,
        _ => {
            return Err(LiteralError {
                message: "this number's exponent is too large".into(),
                hint: "an exponent lies between -400 and 400",
            });
        }
    };
    // Pad both ends with zeros, so that the point can move by the exponent in either direction.
    let padding = "0".repeat(exponent.unsigned_abs() as usize);
    let digits = format!("{padding}{whole}{fraction}{padding}");
    let (whole, fraction) =
        digits.split_at((padding.len() + whole.len()).saturating_add_signed(exponent as isize));
    let whole = whole.trim_start_matches('0');
    let fraction = fraction.trim_end_matches('0');
    let is_negative = unsigned.len() < text.len() && !(whole.is_empty() && fraction.is_empty());
    Ok(Cow::Owned(format!(
        "{}{}{}{fraction}",
        if is_negative { "-" } else { "" },
        if whole.is_empty() { "0" } else { whole },
        if fraction.is_empty() { "" } else { "." },
    )))
}

/// Like [`canonical_number`], but also takes `+1` and `.5`, as other formats do.
pub(crate) fn lenient_number(text: &str) -> Option<String> {
    let (sign, digits) = match text.strip_prefix(['-', '−']) {
        Some(digits) => ("-", digits),
        None => ("", text.strip_prefix('+').unwrap_or(text)),
    };
    if !digits.strip_prefix('.').unwrap_or(digits).starts_with(|first: char| first.is_ascii_digit()) {
        return None;
    }
    canonical_number(&format!("{sign}0{digits}")).ok().map(Cow::into_owned)
}

/// Spells a quoted string in straight quotes, with JSON's escapes where it needs them.
pub(crate) fn canonical_string(quoted: &str) -> Result<Cow<'_, str>, LiteralError> {
    if quoted.bytes().all(|byte| matches!(byte, b' '..=b'~') && byte != b'\\') {
        return Ok(Cow::Borrowed(quoted));
    }
    let mut inner = quoted.chars();
    inner.next();
    inner.next_back();
    // The JSON parser reads the escapes, once the characters that JSON forbids bare are escaped too.
    let mut json = String::from('"');
    while let Some(character) = inner.next() {
        match character {
            '\\' => match inner.next() {
                Some(quote @ ('\'' | '“' | '”')) => json.push(quote),
                escaped => {
                    json.push('\\');
                    json.extend(escaped);
                }
            },
            '"' | '\0'..' ' => json += &format!("\\u{:04x}", character as u32),
            _ => json.push(character),
        }
    }
    json.push('"');
    let value: String = from_json(&json).ok_or_else(|| LiteralError {
        message: "this string has an unknown escape".into(),
        hint: r#"write `\\` for a backslash; the other escapes are `\"`, `\n`, `\t` and `\u00e9`"#,
    })?;
    Ok(Cow::Owned(to_json(&nfc(&value))))
}

/// Spells a text as a bare name if the rule language would read that as a constant, and otherwise as a string.
pub(crate) fn name_or_string(text: &str) -> String {
    let text = nfc(text);
    if is_name(&text) && !is_variable(&text) { text.into_owned() } else { to_json(&text) }
}
