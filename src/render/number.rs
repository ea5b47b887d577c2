//! Real numbers, counts and shares as people read them.

use num_bigint::BigUint;

use crate::base::grouped;

/// To twelve digits, which hides the errors of floating point.
pub(crate) fn rounded(number: f64) -> f64 {
    format!("{number:.11e}").parse().unwrap_or(number)
}

pub(crate) fn number_text(number: f64) -> String {
    match rounded(number) {
        f64::INFINITY => "∞".into(),
        number if number == 0.0 || (1e-6..1e15).contains(&number) => number.to_string(),
        number => format!("{number:e}"),
    }
}

/// `None` is infinity.
pub(crate) fn count_text(count: Option<&BigUint>) -> String {
    count.map_or("∞".into(), grouped)
}

/// Only none is 0%, and only all is 100%.
pub(crate) fn percent(share: f64) -> String {
    match (share * 100.0).round() as u32 {
        0 if share > 0.0 => "<1%".into(),
        100 if share < 1.0 => ">99%".into(),
        whole => format!("{whole}%"),
    }
}
