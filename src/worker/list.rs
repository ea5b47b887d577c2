//! The list of explanations, cut to what is on screen.

use num_bigint::BigUint;

use super::protocol::{
    ROWS_IN_WINDOW, ROWS_ON_PAGE, Row, Rows, SearchStatus, SizeBar, ViewOptions, WHOLE_LIST,
};
use crate::backend::GoalState;
use crate::service::{Occurrences, SizeClass, share, size_histogram};

/// With more sizes than this, each bar of the histogram stands for several.
const MAX_BARS: usize = 24;

pub(super) fn search_status(state: &GoalState) -> SearchStatus {
    SearchStatus {
        count: state.found.count().to_string(),
        end: state.end,
        method: state.method,
        histogram: bars(&size_histogram(state, MAX_BARS)),
    }
}

fn bars(classes: &[SizeClass]) -> Vec<SizeBar> {
    let Some(tallest) = classes.iter().map(|class| &class.count).max() else { return Vec::new() };
    let mut bars = Vec::new();
    let mut first = BigUint::from(1u32);
    for class in classes {
        bars.push(SizeBar {
            min_size: class.min_size,
            max_size: class.max_size,
            count: class.count.to_string(),
            height: share(&class.count, tallest) as f32,
            first: first.to_string(),
        });
        first += &class.count;
    }
    bars
}

/// The part of the list through which the user can scroll.
pub(super) struct ListPage {
    /// How many explanations come before it.
    offset: BigUint,
    pub len: usize,
}

impl ListPage {
    /// `start` is the number of its first explanation, as the user typed it. All but its digits are ignored.
    pub fn new(state: &GoalState, start: &str) -> Self {
        let digits = start.chars().filter_map(|character| character.to_digit(10));
        let number = digits.fold(BigUint::ZERO, |number, digit| number * 10u32 + digit);
        let count = state.found.count();
        let offset = number.min(count.clone()).max(1u32.into()) - 1u32;
        let len = usize::try_from(count - &offset).unwrap_or(usize::MAX).min(ROWS_ON_PAGE);
        Self { offset, len }
    }

    /// Up to `max_count` explanations, from the one with this index on the page.
    pub fn rows(&self, state: &GoalState, first: usize, max_count: usize) -> Vec<Row> {
        let offset = &self.offset + first;
        let explanations = state.found.window(&offset, max_count);
        let row = |(index, groups): (usize, &Vec<_>)| Row {
            number: number_at(&offset + index),
            statements: state.statements(groups).collect(),
        };
        explanations.iter().enumerate().map(row).collect()
    }
}

/// The user sees explanations numbered from 1.
fn number_at(offset: BigUint) -> String {
    (offset + 1u32).to_string()
}

pub(super) fn visible_rows(state: &GoalState, occurrences: &Occurrences, options: &ViewOptions) -> Rows {
    let page = ListPage::new(state, &options.list_start);
    let is_whole = page.len <= WHOLE_LIST;
    let first = if is_whole { 0 } else { options.first_row.min(page.len - ROWS_IN_WINDOW) };
    let previous_page = page.offset.clone().max(ROWS_ON_PAGE.into()) - ROWS_ON_PAGE;
    let next_page = &page.offset + page.len;
    Rows {
        first,
        len: page.len,
        rows: page.rows(state, first, if is_whole { page.len } else { ROWS_IN_WINDOW }),
        shared: occurrences.shared().collect(),
        earlier: (page.offset != BigUint::ZERO).then(|| number_at(previous_page)),
        later: (next_page < state.found.count()).then(|| number_at(next_page)),
    }
}
