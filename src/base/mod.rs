//! What every other module builds on: typed ids, flat storage, and the budget that stops long work.

mod budget;
mod ids;
mod lists;

pub use budget::Outcome;
pub(crate) use budget::{Budget, Phase, Progress};
pub(crate) use ids::{Id, IdVec, id_type};
pub(crate) use lists::{Interner, Lists, Names, hash_of};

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
