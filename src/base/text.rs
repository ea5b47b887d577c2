//! Numbers in words, and the measuring and normalising of text.

use std::borrow::Cow;

/// `1 fact`, `12,000 facts`.
pub(crate) fn counted(count: impl ToString, noun: &str) -> String {
    let digits = count.to_string();
    format!("{} {noun}{}", grouped(&digits), if digits == "1" { "" } else { "s" })
}

/// A whole number with commas between its thousands.
pub(crate) fn grouped(number: impl ToString) -> String {
    let digits = number.to_string();
    let mut text = String::new();
    for (at, digit) in digits.chars().enumerate() {
        if at > 0 && (digits.len() - at).is_multiple_of(3) {
            text.push(',');
        }
        text.push(digit);
    }
    text
}

/// The text, cut to `most` characters with an ellipsis if it is longer.
pub(crate) fn shortened(text: &str, most: usize) -> String {
    match text.chars().nth(most) {
        Some(_) => text.chars().take(most - 1).chain(['…']).collect(),
        None => text.to_owned(),
    }
}

/// About how many monospaced letters wide a text is: East Asian scripts and emoji take two.
/// That is enough to size a box, and spares the page the full Unicode table.
pub(crate) fn columns(text: &str) -> usize {
    let is_wide = |c| matches!(c, '\u{1100}'..'\u{1160}' | '\u{2e80}'..'\u{d7a4}' | '\u{f900}'..'\u{fb00}' | '\u{ff01}'..'\u{ff61}' | '\u{1f300}'..);
    text.chars().map(|character| 1 + usize::from(is_wide(character))).sum()
}

/// The text with its accents composed, as names are compared.
#[inline]
pub(crate) fn nfc(text: &str) -> Cow<'_, str> {
    if text.is_ascii() { Cow::Borrowed(text) } else { Cow::Owned(tables::composed(text)) }
}

#[inline]
pub(crate) fn lowercase(text: &str) -> String {
    if text.is_ascii() { text.to_ascii_lowercase() } else { tables::lowercase(text) }
}

/// The browser has these tables, which would be a tenth of the page's download.
#[cfg(all(target_arch = "wasm32", feature = "web"))]
mod tables {
    use js_sys::JsString;

    pub fn composed(text: &str) -> String {
        JsString::from(text).normalize("NFC").into()
    }

    pub fn lowercase(text: &str) -> String {
        JsString::from(text).to_lower_case().into()
    }
}

#[cfg(not(all(target_arch = "wasm32", feature = "web")))]
mod tables {
    pub fn composed(text: &str) -> String {
        unicode_normalization::UnicodeNormalization::nfc(text).collect()
    }

    pub fn lowercase(text: &str) -> String {
        text.to_lowercase()
    }
}
