//! The sizes and times at which one method gives way to another.
//!
//! They bear on speed, and never on what is true. Tests lower them, so that an input small enough for brute force
//! reaches the methods that are meant for large ones.

use std::time::Duration;

#[derive(Clone, Copy)]
pub(crate) struct Thresholds {
    /// A join may try this many rows in vain before any count as wasted.
    pub free_rows_per_join: u64,
    /// Once a join plan has wasted more rows, it gets alternatives and Bloom filters.
    pub max_wasted_rows: u64,

    /// Loading a formula with more clauses into splr would hold up the first explanation, so that is found first.
    pub max_clauses_to_load_at_once: usize,
    /// A formula with more clauses starts with the hitting-set tree, and not with splr.
    pub max_clauses_without_tree: usize,
    /// After this many nodes in a row without a new explanation, the tree gives way to splr.
    pub max_tree_failures: usize,
    /// After this much work, in steps times clauses, the compiler joins the search for explanations.
    pub max_work_before_compiling: usize,
    /// A diagram with at most this many sets is turned into a sorted list.
    pub max_sets_in_list: usize,
    /// The time that the search for all explanations has alone, before branch and bound looks for just the best.
    /// Wherever it is enough, ties come in the same order from run to run.
    pub enumeration_head_start: Duration,
    /// The time that the compiler has alone, before repairs are also searched for by size.
    pub repair_compiler_head_start: Duration,

    /// In reasoning by cases, the explanations get this long to be found before repairs are sought without them.
    pub time_for_explanations_by_cases: Duration,
    /// There, loading more clauses than this into the map formula would cost more than it is likely to save.
    pub max_clauses_in_map_formula: usize,
    /// There, with more candidate repairs of one size, it is worth asking splr whether any repair is left.
    pub max_repair_candidates_unchecked: usize,
}

impl Thresholds {
    pub const SHIPPED: Self = Self {
        free_rows_per_join: 6,
        max_wasted_rows: 50_000,
        max_clauses_to_load_at_once: 5000,
        max_clauses_without_tree: 200_000,
        max_tree_failures: 2000,
        // Some fifty seeds on a teaching example, and one on a large trace.
        max_work_before_compiling: 3000,
        max_sets_in_list: 150_000,
        enumeration_head_start: Duration::from_millis(100),
        repair_compiler_head_start: Duration::from_millis(150),
        time_for_explanations_by_cases: Duration::from_millis(700),
        max_clauses_in_map_formula: 60_000,
        max_repair_candidates_unchecked: 64,
    };
}
