//! The one spelling of each name, number and string, so that equal constants are equal text.

use std::borrow::Cow;

use crate::base::{from_json, nfc, to_json};

/// A message and its hint.
pub(crate) type Complaint = (String, &'static str);

#[inline]
pub(crate) fn is_variable(name: &str) -> bool {
    name.starts_with(|first: char| first == '_' || first.is_uppercase())
}

/// A number as an exact decimal, with no exponent and no needless zero or sign.
pub(crate) fn number(text: &str) -> Result<Cow<'_, str>, Complaint> {
    const LARGEST_EXPONENT: i32 = 400;
    let is_digits = |digits: &str| !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit());
    if is_digits(text) && (text.len() == 1 || !text.starts_with('0')) {
        return Ok(Cow::Borrowed(text));
    }
    let unsigned = text.trim_start_matches(['-', '−']);
    let (mantissa, exponent) = unsigned.split_once(['e', 'E']).unwrap_or((unsigned, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, "0"));
    if !(is_digits(whole) && is_digits(fraction) && is_digits(exponent.trim_start_matches(['+', '-']))) {
        let message = format!("`{}` is not a number", crate::base::shortened(text, 40));
        return Err((message, "a name cannot start with a digit: put it in double quotes"));
    }
    let Some(exponent) = exponent.parse().ok().filter(|e| (-LARGEST_EXPONENT..=LARGEST_EXPONENT).contains(e))
    else {
        return Err(("this number's exponent is too large".into(), "an exponent lies between -400 and 400"));
    };
    let padding = "0".repeat(exponent.unsigned_abs() as usize);
    let digits = format!("{padding}{whole}{fraction}{padding}");
    let (whole, fraction) =
        digits.split_at((padding.len() + whole.len()).saturating_add_signed(exponent as isize));
    let (whole, fraction) = (whole.trim_start_matches('0'), fraction.trim_end_matches('0'));
    let negative = unsigned.len() < text.len() && !(whole.is_empty() && fraction.is_empty());
    Ok(Cow::Owned(format!(
        "{}{}{}{fraction}",
        if negative { "-" } else { "" },
        if whole.is_empty() { "0" } else { whole },
        if fraction.is_empty() { "" } else { "." },
    )))
}

/// A string in straight quotes, with JSON's escapes where it needs them.
pub(crate) fn string(quoted: &str) -> Result<Cow<'_, str>, Complaint> {
    if quoted.bytes().all(|byte| matches!(byte, b' '..=b'~') && byte != b'\\') {
        return Ok(Cow::Borrowed(quoted));
    }
    let mut inner = quoted.chars();
    inner.next();
    inner.next_back();
    // JSON reads the escapes, once the characters that it forbids bare are escaped too.
    let mut json = String::from('"');
    while let Some(character) = inner.next() {
        match character {
            '\\' => match inner.next() {
                Some(quote @ ('\'' | '“' | '”')) => json.push(quote),
                escaped => json.extend(['\\'].into_iter().chain(escaped)),
            },
            '"' | '\0'..' ' => json += &format!("\\u{:04x}", character as u32),
            _ => json.push(character),
        }
    }
    json.push('"');
    let value: String = from_json(&json).ok_or_else(|| {
        let hint = r#"write `\\` for a backslash; the other escapes are `\"`, `\n`, `\t` and `\u00e9`"#;
        ("this string has an unknown escape".to_owned(), hint)
    })?;
    Ok(Cow::Owned(to_json(&nfc(&value))))
}

/// A number as other formats write it, in which a plus may lead, and the point may come first.
pub(crate) fn numeral(text: &str) -> Option<String> {
    let (sign, digits) = text
        .strip_prefix(['-', '−'])
        .map_or(("", text.strip_prefix('+').unwrap_or(text)), |digits| ("-", digits));
    let has_digits =
        digits.strip_prefix('.').unwrap_or(digits).starts_with(|first: char| first.is_ascii_digit());
    has_digits.then(|| number(&format!("{sign}0{digits}")).ok().map(Cow::into_owned))?
}

pub(crate) fn is_name(text: &str) -> bool {
    text.starts_with(crate::parse::rules::lexer::starts_name)
        && text.chars().all(crate::parse::rules::lexer::continues_name)
}

/// The constant that has this text: in quotes, unless it can do without.
pub(crate) fn name_or_string(text: &str) -> String {
    let text = nfc(text);
    if is_name(&text) && !is_variable(&text) { text.into_owned() } else { to_json(&text) }
}
