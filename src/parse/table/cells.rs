//! Which cells of a table hold numbers.

use crate::parse::syntax::{is_blank, lenient_number};

pub(super) fn trim_cell(cell: &str) -> &str {
    cell.trim_matches(is_blank)
}

/// The number that a cell holds. A code such as `007`, `+49` or `1e3` is not one.
pub(super) fn parse_number(cell: &str) -> Option<String> {
    let digits = cell.strip_prefix(['-', '−']).unwrap_or(cell);
    let is_code = digits.starts_with('+')
        || digits.starts_with('0') && digits[1..].starts_with(|second: char| second.is_ascii_digit())
        || digits.contains(['e', 'E']) && !digits.contains(['.', '-', '+']);
    if is_code { None } else { lenient_number(cell) }
}

/// The number that a cell holds with a decimal comma, as in `1,5`.
pub(super) fn parse_decimal_comma(cell: &str) -> Option<String> {
    if cell.contains(',') && !cell.starts_with(',') {
        parse_number(&cell.replacen(',', ".", 1))
    } else {
        None
    }
}
