//! Reports as people and programs read them: in words, as JSON, as drawings, and as files.
//!
//! Each service has a file of the same name here, which puts its report into words, once for all front ends, and into
//! JSON. Words are the typed sentences of `prose`: the command line paints them, and the worker arranges them into
//! panels. Advice about a flag or a button belongs to the front end that has it.
//!
//! `summary` says how a list ended, `switches` what is off or background, `headers` what was guessed of tables,
//! `contrast` what sets each explanation of a list apart, `refusal` how to mend a request, and `json` has the writer. `drawing` lays out the
//! graph, and `export` writes files. `exercise` and `replay` have both words and drawings.

pub(crate) mod analyze;
pub(crate) mod blame;
pub(crate) mod bounds;
pub(crate) mod check;
pub(crate) mod classify;
pub(crate) mod contrast;
pub(crate) mod count;
pub(crate) mod drawing;
pub(crate) mod exercise;
pub(crate) mod explain;
pub(crate) mod export;
pub(crate) mod failing_case;
pub(crate) mod headers;
pub(crate) mod hints;
pub(crate) mod json;
pub(crate) mod number;
pub(crate) mod paths;
pub(crate) mod probability;
pub(crate) mod proof;
pub(crate) mod prose;
pub(crate) mod provenance;
pub(crate) mod query;
pub(crate) mod refusal;
pub(crate) mod relevant;
pub(crate) mod repairs;
pub(crate) mod replay;
pub(crate) mod rewrite;
pub(crate) mod summary;
pub(crate) mod switches;
pub(crate) mod verdict;
pub(crate) mod warnings;
pub(crate) mod why_not;
