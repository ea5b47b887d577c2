//! The classes that a program's rules are in, and so whether reasoning with them is sure to end.

use super::refusal::Refusal;
use crate::backend::{StatementStatus, Statuses};
use crate::kb::Kind;
use crate::program::{Class, Program, classes};

pub(crate) struct AnalysisReport {
    /// Every class that is tested, whether the rules are in it or not.
    pub classes: Vec<Class>,
    pub termination: Termination,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Termination {
    /// The chase ends.
    Certain,
    /// The chase may not end, but goals can be decided by rewriting.
    ByRewriting,
    /// The chase may have to be stopped at a bound.
    Bounded,
}

/// Only the rules that are on count.
pub(crate) fn analyze(program: &Program, statuses: &Statuses) -> Result<AnalysisReport, Refusal> {
    if program.kb.ontology().is_some() {
        return Err(Refusal::AnalyzeOverAxioms);
    }
    if let Some(statement) =
        program.kb.unsupported.iter().find(|statement| statement.kind == Some(Kind::Rule))
    {
        return Err(statement.error_for("the class of the rules").into());
    }
    let is_off = |statement| statuses[statement] == StatementStatus::Off;
    let is_any_rule_off = program.kb.stated_rules().iter().any(|rule| rule.statement.is_some_and(is_off));
    let classes = if is_any_rule_off { classes(&program.without(&is_off)) } else { classes(program) };
    let is_in = |key| classes.iter().any(|class| class.key == key && class.breach.is_none());
    let termination = if !is_in("bounded_arithmetic") {
        Termination::Bounded
    } else if is_in("weakly_acyclic") {
        Termination::Certain
    } else if is_in("linear") && is_in("horn") {
        Termination::ByRewriting
    } else {
        Termination::Bounded
    };
    Ok(AnalysisReport { classes, termination })
}
