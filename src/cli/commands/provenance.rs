//! The `provenance` command.

use std::io::{self, Write};

use crate::backend::GoalState;
use crate::cli::args::ProvenanceArgs;
use crate::cli::failure::CommandResult;
use crate::cli::input::{EdgesNeeded, Input};
use crate::cli::messages;
use crate::cli::terminal::{
    FAINT, ID, PLAIN, Paint, STRONG, paint, print_paragraph, print_statements, print_verdict,
};
use crate::kb::KnowledgeBase;
use crate::render::probability::{condition, sum_over_answers};
use crate::render::provenance::{self as words, write_json, write_membership_json};
use crate::render::switches::{BACKGROUND_IN_PROBABILITY, BACKGROUND_IN_PROVENANCE};
use crate::service::{
    MembershipRequest, Polynomial, ProvenanceReport, ProvenanceRequest, Refusal, RuleUse, SemiringKind,
    SemiringValue, check_meaning, membership, provenance, read_monomial, sums_over_answers, verdict,
};

pub(super) fn run(mut input: Input, args: &ProvenanceArgs, out: &mut dyn Write) -> CommandResult {
    let semiring = args.semiring;
    let monomial = args.monomial.as_ref().map(|text| read_monomial(&input.program.kb, text)).transpose()?;
    if monomial.is_some() && !semiring.has_terms() {
        return Err(Refusal::NoMonomials(semiring.name()).into());
    }
    let state = input.ask(EdgesNeeded::Traced)?;
    check_meaning(&state, semiring)?;
    if let Some(monomial) = &monomial {
        return test_monomial(
            input,
            &state,
            &MembershipRequest { semiring, monomial, wants_tree: false },
            out,
        );
    }
    if semiring == SemiringKind::Probability && sums_over_answers(&state) {
        messages::warning(&sum_over_answers(&state.goal().to_string()));
    }
    let report = provenance(
        &state,
        ProvenanceRequest { semiring, max_terms: input.options.limit },
        &mut input.budget,
    )?;
    input.spinner.end();
    if input.wants_json {
        write_json(state.kb(), &verdict(&state), &report, out)?;
    } else {
        print_verdict(&verdict(&state), out)?;
        print_report(state.kb(), &report, out)?;
        if state.switches.has_background() {
            let is_probability = semiring == SemiringKind::Probability;
            let meaning = if is_probability { BACKGROUND_IN_PROBABILITY } else { BACKGROUND_IN_PROVENANCE };
            writeln!(out, "{}", Paint(FAINT, meaning))?;
        }
    }
    Ok(report.completeness)
}

fn test_monomial(
    mut input: Input,
    state: &GoalState,
    request: &MembershipRequest,
    out: &mut dyn Write,
) -> CommandResult {
    let report = membership(state, request, &mut input.budget);
    input.spinner.end();
    if input.wants_json {
        write_membership_json(state.kb(), &verdict(state), &report, out)?;
    } else {
        print_verdict(&verdict(state), out)?;
        writeln!(out, "{}", paint(&words::membership(state.kb(), &report)))?;
    }
    Ok(report.completeness)
}

fn print_report(kb: &KnowledgeBase, report: &ProvenanceReport, out: &mut dyn Write) -> io::Result<()> {
    let name = Paint(STRONG, report.semiring.name());
    match &report.value {
        Some(SemiringValue::Polynomial(polynomial)) if !polynomial.terms.is_empty() => {
            writeln!(out, "\n{name} =")?;
            print_polynomial(kb, polynomial, out)?;
        }
        Some(value) => writeln!(out, "\n{name} = {}", Paint(STRONG, words::value_text(kb, value)))?,
        None => {}
    }
    if let Some(condition) = condition(&report.evidence) {
        writeln!(out, "{}", paint(&condition))?;
    }
    print_cycle(kb, &report.cycle, out)?;
    if let Some(smallest_trees) = &report.smallest_trees {
        writeln!(out, "\n{}", words::SMALLEST_TREES_HEADING)?;
        print_polynomial(kb, smallest_trees, out)?;
    }
    let statements = report.listed_terms().map(Polynomial::statements).unwrap_or_default();
    if !statements.is_empty() {
        writeln!(out)?;
        print_statements(kb, statements.iter().copied(), out)?;
    }
    match words::summary(report) {
        Some(summary) if words::is_cut(report) => {
            print_paragraph(&summary.plain(" --limit N lists more."), out)
        }
        Some(summary) => print_paragraph(&summary, out),
        None => Ok(()),
    }
}

fn print_polynomial(kb: &KnowledgeBase, polynomial: &Polynomial, out: &mut dyn Write) -> io::Result<()> {
    for (index, term) in polynomial.terms.iter().enumerate() {
        writeln!(out, "  {} {}", if index == 0 { " " } else { "+" }, Paint(ID, words::term_text(kb, term)))?;
    }
    if polynomial.has_more {
        writeln!(out, "  + …")?;
    }
    Ok(())
}

fn print_cycle(kb: &KnowledgeBase, cycle: &[RuleUse], out: &mut dyn Write) -> io::Result<()> {
    let Some(first) = cycle.first() else { return Ok(()) };
    writeln!(out, "\n{}", words::CYCLE_HEADING)?;
    for step in cycle {
        writeln!(out, "  {}  {}", Paint(PLAIN, &step.fact), paint(&words::cycle_step(kb, step)))?;
    }
    writeln!(out, "  {}  {}", Paint(PLAIN, &first.fact), Paint(FAINT, words::CYCLE_END))
}
