//! Why does this fact hold? Wherefore lists every minimal set of Datalog rules and facts that
//! entails a goal, each with its proof.
//!
//! ```
//! use wherefore::{Options, Outcome, Reasoner, Source};
//!
//! let rules = "
//!     [f1] boss(alice, alice).
//!     [r1] manager(X) :- boss(X, _).
//!     [r2] ceo(X) :- boss(X, X).
//!     [r3] manager(X) :- ceo(X).
//! ";
//! let mut reasoner = Reasoner::new([Source::new("company.dl", rules)])?;
//! let mut search = reasoner.explain("manager(alice)", &Options::default())?;
//!
//! // Explanations stream, in any order.
//! let mut found: Vec<_> = search.by_ref().collect();
//! found.sort_by_key(|explanation| explanation.statements.len());
//! assert_eq!(search.outcome(), Some(Outcome::Complete));
//! assert_eq!(found[0].statements, ["f1", "r1"]);
//! assert_eq!(found[1].statements, ["f1", "r2", "r3"]);
//!
//! let proof = search.proof(&found[1]);
//! assert_eq!(proof[1].fact, "ceo(alice)");
//! # Ok::<(), wherefore::Error>(())
//! ```
//!
//! A [`Reasoner`] reads [`Source`]s once, and then answers any number of questions, each under its own [`Options`].
//!
//! | Question | Method | Report |
//! |---|---|---|
//! | Why does the goal hold? | [`Reasoner::explain`], [`Reasoner::explain_by`] | [`Explanations`] |
//! | In how many ways? | [`Reasoner::count`] | [`Count`] |
//! | Which statements matter? | [`Reasoner::relevant`] | [`Relevance`] |
//! | How much does each? | [`Reasoner::blame`] | [`Blame`] |
//! | How do the axioms lead to the facts? | [`Reasoner::paths`] | [`DeductivePath`] |
//! | What would end it? | [`Reasoner::repairs`] | [`Repairs`] |
//! | What would make it hold? | [`Reasoner::why_not`] | [`Hypotheses`] |
//! | How likely is it? | [`Reasoner::probability`] | [`Probability`] |
//! | What is it worth in my own semiring? | [`Reasoner::provenance`] | a value of the [`Semiring`] |
//! | For which values does it hold? | [`Reasoner::query`] | [`Answers`] |
//! | Which class is below which? | [`Reasoner::classify`] | [`Classification`] |
//! | Does reasoning end? | [`Reasoner::analyze`] | [`Analysis`] |

// Each front end uses its own part of the crate, so only a build of all three can tell what is dead.
#![cfg_attr(
    not(all(feature = "cli", feature = "page", feature = "worker")),
    allow(dead_code, unused_imports)
)]

// A module imports only from those above it.
mod base;

mod kb;

mod program;

mod parse;

mod ontology;

mod graph;

mod chase;

mod mus;

mod disjunctive;

mod backend;

mod abduction;
mod paths;
mod semiring;

mod service;

mod render;

mod document;

#[cfg(test)]
#[path = "../tests/oracle/mod.rs"]
mod oracle;

/// Runs the example in the manual.
#[cfg(doctest)]
#[doc = include_str!("../docs/library.md")]
struct LibraryManual;

// Reading a knowledge base, and asking it.
pub use kb::{Diagnostic, Source};
pub use service::library::{Error, Reasoner};

// How to ask, and how a run ended.
pub use backend::{Only, Options};
pub use base::Outcome;
pub use mus::Engine;

// Why a goal holds.
pub use service::library::{
    Blame, BlameEntry, Count, DeductivePath, Explanation, Explanations, Relevance, Step,
};

// What would end it, or make it hold.
pub use service::library::{Hypotheses, Hypothesis, Repair, Repairs};

// What it is worth, and for which values it holds.
pub use semiring::{Annotation, Semiring};
pub use service::library::{Answers, Probability};

// What kind of knowledge base it is.
pub use service::library::{Analysis, Classification, NamedClass, RuleClass};

// The entry points of the three binaries. They are no part of the library's interface.
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
#[cfg(any(test, fuzzing))]
#[doc(hidden)]
pub mod fuzz;

#[doc(hidden)]
pub mod worker;

mod editing;

#[cfg(feature = "page")]
#[doc(hidden)]
pub mod ui;
