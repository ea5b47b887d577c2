//! The list of explanations. It is divided into pages, and only a window on one page is sent.

use serde::{Deserialize, Serialize};

use crate::base::Completeness;
use crate::kb::StatementId;
use crate::mus::Method;

/// A page of up to this many explanations is sent whole.
pub(crate) const WHOLE_LIST: usize = 70;
pub(crate) const ROWS_IN_WINDOW: usize = 44;
pub(crate) const ROWS_ON_PAGE: usize = 100_000;

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct SearchStatus {
    /// How many explanations have been found.
    pub count: String,
    /// `None` while the search goes on.
    pub end: Option<Completeness>,
    pub method: Method,
    /// Empty while the search goes on.
    pub histogram: Vec<SizeBar>,
}

impl SearchStatus {
    /// The count, or the largest `usize` if it is more.
    pub fn capped(&self) -> usize {
        self.count.parse().unwrap_or(if self.count.is_empty() { 0 } else { usize::MAX })
    }
}

/// The explanations of one size, or of a range of sizes.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct SizeBar {
    pub min_size: usize,
    pub max_size: usize,
    pub count: String,
    /// As a share of the tallest bar's.
    pub height: f32,
    /// The number of the first of them.
    pub first: String,
}

/// A window on one page of the list.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Rows {
    /// Where the window starts on the page.
    pub first: usize,
    /// The length of the page.
    pub len: usize,
    pub rows: Vec<Row>,
    /// The statements that are in every explanation found so far, sorted.
    pub shared: Vec<StatementId>,
    /// The numbers with which the neighbouring pages start.
    pub earlier: Option<String>,
    pub later: Option<String>,
}

/// One explanation.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct Row {
    /// Counted from 1.
    pub number: String,
    /// Sorted.
    pub statements: Vec<StatementId>,
}
