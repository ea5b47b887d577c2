//! Turns source texts into a knowledge base. Reading goes on after an error, so that all errors are reported at once.
//!
//! Each layer imports only from those before it:
//!
//! 1. `syntax`: the clause that a statement is parsed into, and the canonical spelling of constants.
//! 2. `limits`, `error` and the `fixes` that formats share, then `decode` and `disk`, which turn bytes into a source text.
//! 3. `builder`: checks clauses, and adds them to the knowledge base.
//! 4. The formats: `owl`, `rules` (Wherefore's rule language), `table` (CSV and TSV), `dialects` (Soufflé,
//!    Nemo, DLGP, ProbLog and clingo) and `dimacs`. A format's warnings about legal input are in its `lints`.
//! 5. The entry points: `detect` tells a source's format, `read` reads all sources, and `goal` reads a goal.
//!    `write` goes the other way, from facts to the text of a format.
//!
//! To add a format, add a variant to [`Language`](crate::kb::Language) with its name and extensions. Write a
//! module with a `load` function that hands statements to the builder (`dimacs` is the smallest), and call it
//! from the `match` in `read`. A language that looks like Datalog needs less: see `dialects`.

mod builder;
mod decode;
mod detect;
mod dialects;
mod dimacs;
mod disk;
mod error;
mod fixes;
mod goal;
mod limits;
mod owl;
mod read;
mod rules;
mod syntax;
mod table;
mod write;

pub(crate) use decode::{decode, encoding_warning};
pub(crate) use detect::{detect_language, detect_languages};
pub(crate) use disk::{open, read_stream};
pub(crate) use error::ReadError;
pub(crate) use goal::read_goal;
pub(crate) use limits::MAX_MEGABYTES_IN_PAGE;
pub(crate) use owl::{document_text, header};
pub(crate) use read::read;
pub(crate) use syntax::is_name;
pub(crate) use write::{FactWriter, Unwritable};
