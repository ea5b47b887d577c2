//! Messages and numbers as the page shows them.

use leptos::prelude::*;

use crate::base::grouped;

/// A number with more digits is shown in scientific notation.
const MAX_DIGITS: usize = 33;

/// Text in which backticks mark code, and double asterisks bold type.
///
/// Nothing else is markup, since messages and lessons quote rules, where `_`, `*`, `<` and `[` are common.
pub(crate) fn inline_markup(text: &str) -> Vec<AnyView> {
    let alternating = || [false, true].into_iter().cycle();
    let mut spans = Vec::new();
    for (span, is_code) in text.split('`').zip(alternating()) {
        if is_code {
            spans.push(view! { <code>{span.to_owned()}</code> }.into_any());
            continue;
        }
        for (words, is_bold) in span.split("**").map(str::to_owned).zip(alternating()) {
            spans.push(if is_bold {
                view! { <strong>{words}</strong> }.into_any()
            } else {
                words.into_any()
            });
        }
    }
    spans
}

/// A decimal number with its thousands marked, or rounded down if it would fill a line.
pub(crate) fn large_number(digits: &str) -> String {
    if digits.len() <= MAX_DIGITS {
        grouped(digits)
    } else {
        format!("{}.{}… × 10^{}", &digits[..1], &digits[1..4], digits.len() - 1)
    }
}

/// What stands in place of content that is not there.
pub(crate) fn empty_state(message: &'static str) -> AnyView {
    view! { <p class="empty">{message}</p> }.into_any()
}
