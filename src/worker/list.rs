//! The list of explanations as the page sees it. Numbers of any size travel as decimal text.

use num_bigint::BigUint;

use super::protocol::{Bar, Look, Packed, ROWS_IN_WINDOW, ROWS_ON_PAGE, Row, Rows, Tally, WHOLE_LIST};
use crate::backend::GoalState;
use crate::base::IdVec;
use crate::mus::GroupId;

/// The spread of sizes has at most this many bars. With more sizes, each bar stands for several.
const MOST_BARS: usize = 24;

/// For each group, how many of the explanations found hold it.
pub(super) type Uses = IdVec<GroupId, BigUint>;

pub(super) fn share(part: &BigUint, whole: &BigUint) -> f32 {
    crate::service::share(part, whole) as f32
}

pub(super) fn tally(state: &GoalState) -> Tally {
    // Until the search ends, the list is not in order of size.
    let sizes = if state.end.is_some() { state.found.sizes() } else { Vec::new() };
    let runs = || sizes.chunks(sizes.len().div_ceil(MOST_BARS).max(1));
    let total = |run: &[(usize, BigUint)]| run.iter().fold(BigUint::ZERO, |sum, (_, count)| sum + count);
    let (tallest, mut before) = (runs().map(total).max().unwrap_or_default(), BigUint::ZERO);
    let bar = |run: &[(usize, BigUint)]| {
        let (count, first) = (total(run), (&before + 1u32).to_string());
        before += &count;
        Bar {
            sizes: (run[0].0, run[run.len() - 1].0),
            height: share(&count, &tallest),
            count: count.to_string(),
            first,
        }
    };
    Tally {
        count: state.found.count().to_string(),
        outcome: state.end.map(Into::into),
        method: state.method,
        spread: runs().map(bar).collect(),
    }
}

/// How many explanations come before the page that is open, and how many are on it.
pub(super) fn page(state: &GoalState, look: &Look) -> (BigUint, usize) {
    let digits = look.start.chars().filter_map(|digit| digit.to_digit(10));
    let (count, number) =
        (state.found.count(), digits.fold(BigUint::ZERO, |number, digit| number * 10u32 + digit));
    let before = number.min(count.clone()).max(1u32.into()) - 1u32;
    let len = usize::try_from(count - &before).unwrap_or(usize::MAX).min(ROWS_ON_PAGE);
    (before, len)
}

pub(super) fn window(state: &GoalState, before: BigUint, most: usize) -> Vec<Row> {
    let row = |(at, groups): (u32, Vec<GroupId>)| Row {
        number: (&before + at).to_string(),
        statements: state.statements(&groups).collect(),
    };
    (1..).zip(state.found.window(&before, most)).map(row).collect()
}

pub(super) fn rows(state: &GoalState, uses: &Uses, look: &Look) -> Rows {
    let ((before, len), count) = (page(state, look), state.found.count());
    let (first, most) =
        if len <= WHOLE_LIST { (0, len) } else { (look.first_row.min(len - ROWS_IN_WINDOW), ROWS_IN_WINDOW) };
    let shared: Packed = uses
        .iter()
        .filter(|&(_, uses)| len > 0 && *uses == count)
        .map(|(group, _)| state.cnf.groups[group])
        .collect();
    let number = |before: BigUint| (before + 1u32).to_string();
    let earlier = (before.bits() > 0).then(|| number(before.clone().max(ROWS_ON_PAGE.into()) - ROWS_ON_PAGE));
    let later = Some(&before + len).filter(|end| *end < count).map(number);
    Rows { first, len, rows: window(state, before + first, most), shared, earlier, later }
}
