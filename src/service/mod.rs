//! A file or a folder for each question that can be asked about a knowledge base.
//!
//! A service is a function from a `GoalState`, a `Session` or a `Program`, a request and a budget to a report. A report
//! is data: `render` puts it into words and JSON. It carries a `Completeness`, which says whether anything is missing. A
//! list that may be long comes as a stream, with a summary at its end. A request that makes no sense gets a [`Refusal`].
//!
//! | Question | Where |
//! |---|---|
//! | Does the goal hold, and if not, what was meant? | `verdict`, `hints`, `warnings`, `bounds` |
//! | Why does it hold? | `explain`, `count`, `statistics`, `proof`, `relevant`, `relevant_subgraph`, `blame`, `paths` |
//! | What would end it, or make it hold? | `repairs`, `why_not`, `addition` |
//! | What else goes if statements are removed? | `consequences`, `what_if`, `conclusions` |
//! | Is this set of statements an explanation? | `subset`, `blockers` |
//! | How was it found? | `replay` |
//! | What is it worth? | `provenance`, `probability`, `semiring_kind` |
//! | For which values does it hold? | `query` |
//! | What else could be asked? | `facts`, `suggested_goal` |
//! | What kind of knowledge base is this? | `check`, `analyze`, `classify`, `rewrite` |
//!
//! `library` offers these services as the crate's public interface.

mod addition;
mod analyze;
mod blame;
mod blockers;
mod bounds;
mod check;
mod classify;
mod conclusions;
mod consequences;
mod count;
mod explain;
mod facts;
mod hints;
pub(crate) mod library;
mod list_summary;
mod paths;
mod probability;
mod proof;
mod provenance;
mod query;
mod refusal;
mod relevant;
mod relevant_subgraph;
mod repairs;
pub(crate) mod replay;
mod rewrite;
mod semiring_kind;
mod statistics;
mod subset;
mod suggested_goal;
mod verdict;
mod warnings;
mod what_if;
mod why_not;

pub(crate) use addition::{Addition, NoAddition, addition};
pub(crate) use analyze::{AnalysisReport, Termination, analyze};
pub(crate) use blame::{BlameEntry, BlameReport, BlameRequest, Standing, blame, share};
pub(crate) use blockers::Blocker;
pub(crate) use bounds::{ReachedBound, reached_bound};
pub(crate) use check::{CheckReport, check};
pub(crate) use classify::{Taxonomy, classify};
pub(crate) use consequences::{ConsequenceFinder, Consequences, FactSample};
pub(crate) use count::{CountReport, count};
pub(crate) use explain::{
    ExplainRequest, ExplanationStream, ListedExplanation, best_explanations, explain, found_explanations,
    nth_explanation,
};
pub(crate) use facts::{Fact, Facts, latest_facts, search_atoms};
pub(crate) use hints::{Hint, HintKind, Mismatch, UnknownName, hints};
pub(crate) use list_summary::ListSummary;
pub(crate) use paths::{
    PathOrder, PathsReport, PathsRequest, Polarity, RewritingPath, RewritingStep, SeedSource, paths,
};
pub(crate) use probability::{Sensitivity, has_instance_choices, sums_over_answers};
pub(crate) use proof::{Branch, Proof, ProofStep, TreeLimits};
pub(crate) use provenance::{
    Membership, MembershipReport, MembershipRequest, Polynomial, ProvenanceReport, ProvenanceRequest,
    RuleUse, SemiringValue, Term, atom_values, explanations_polynomial, membership, provenance,
    read_monomial,
};
pub(crate) use query::{NoAnswers, QueryReport, QueryRequest, QuerySubject, output_predicate, query};
pub(crate) use refusal::Refusal;
pub(crate) use relevant::{RelevanceReport, relevant};
pub(crate) use relevant_subgraph::{RelevanceDoubt, RelevantSubgraph, relevant_subgraph};
pub(crate) use repairs::{RepairStream, count_repairs, repairs};
pub(crate) use rewrite::{RewriteReport, rewrite};
pub(crate) use semiring_kind::{SemiringKind, check_meaning};
pub(crate) use statistics::{Occurrence, Occurrences, SizeClass, size_histogram};
pub(crate) use subset::{
    BlockedStep, Judgement, Shortfall, Surplus, derive_from, find_named_explanation, judge_subset,
    keep_listed, proof_or_failing_case, proofs_share_graph,
};
pub(crate) use suggested_goal::suggest_goal;
pub(crate) use verdict::{Truth, Verdict, verdict};
pub(crate) use warnings::{Contradiction, Warnings, skipped_statements, warnings};
pub(crate) use what_if::{FactCounts, WhatIfReport, ask_what_if};
pub(crate) use why_not::{
    Diagnosis, HypothesesRequest, HypothesesSummary, HypothesisStream, ObstacleReport, ObstacleRequest,
    diagnosis, hypotheses, obstacles,
};
