//! An ALCHIQ ontology as a program of disjunctive existential rules.

use super::refusal::Refusal;
use crate::backend::{StatementStatus, Statuses};
use crate::base::{Completeness, Incompleteness};
use crate::ontology::alchiq::Rewriting;
use crate::program::Program;

pub(crate) struct RewriteReport {
    /// The rules, by the axiom that they come from.
    pub rewriting: Rewriting,
    /// All of them as a program that runs.
    pub text: String,
    pub completeness: Completeness,
}

pub(crate) fn rewrite(program: &Program, statuses: &Statuses) -> Result<RewriteReport, Refusal> {
    if program.kb.ontology().is_none() {
        return Err(Refusal::NoAxiomsToRewrite);
    }
    let mut program = program.clone();
    let rewriting = Rewriting::new(&mut program, &|statement| statuses[statement] == StatementStatus::Off);
    let is_partial = !rewriting.skipped.is_empty() || !program.kb.missing_imports.is_empty();
    Ok(RewriteReport {
        text: rewriting.program(&program),
        rewriting,
        completeness: is_partial.then_some(Incompleteness::Skipped).into(),
    })
}
