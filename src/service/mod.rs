//! A file for each question that can be asked about a knowledge base.

mod amount;
mod annotated;
mod blame;
mod bounds;
mod facts;
mod hints;
mod library;
mod paths;
mod probability;
mod proof;
mod provenance;
mod repairs;
pub(crate) mod replay;
mod statistics;
mod subset;
mod suggested_goal;
mod summary;
mod what_if;
mod why_not;

pub(crate) use amount::{SemiringValue, Term, Valuation, monomial, number_text, rounded};
pub(crate) use blame::{Blame, BlameEntry, Standing, percent, share};
pub(crate) use probability::evidence;
pub(crate) use provenance::Provenance;
pub(crate) use repairs::{Consequences, listed, repairs_summary};

pub(crate) use hints::{Hint, capitalised_constant};
pub use library::{Error, Explanation, Explanations, Reasoner, Step};
pub use paths::DeductivePath;
pub(crate) use paths::{PathOrder, refuted, rewriting_tree};
pub(crate) use proof::{Branch, Proof, ProofStep, substitution_text};
pub(crate) use summary::summary;

pub(crate) use bounds::{ReachedBound, chase_warnings, reached_bound};
pub(crate) use facts::{Fact, Facts, latest_facts, search_atoms};
pub(crate) use statistics::{Occurrence, Occurrences, SizeClass, size_histogram};
pub(crate) use subset::{
    BlockedStep, Judgement, Shortfall, derive_from, find_named_explanation, judge_subset, keep_listed,
    proof_or_failing_case, proofs_share_graph,
};
pub(crate) use suggested_goal::suggest_goal;
pub(crate) use what_if::{FactCounts, WhatIfReport, ask_what_if};
