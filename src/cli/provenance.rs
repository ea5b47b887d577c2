//! The `provenance` command.

use std::io::{self, Write};

use serde_json::{Value, json};

use super::explain::{statements, tally, verdict};
use super::input::{Run, Traced};
use super::style::{FAINT, ID, PLAIN, Paint, STRONG};
use super::{Answered, Failure};
use crate::backend::GoalState;
use crate::base::{Outcome, counted, grouped, to_json};
use crate::kb::StatementId;
use crate::program::Program;
use crate::render::export::{Members, statements_json};
use crate::service::{Provenance, SemiringValue, Term, Valuation, evidence, monomial, rounded};

/// How many of its terms come with a count that is infinite.
const FIRST_TERMS: usize = 5;

pub(super) fn provenance(
    run: Run,
    valuation: Valuation,
    asked: Option<String>,
    out: &mut dyn Write,
) -> Answered {
    let limit = run.options.limit;
    let asked =
        asked.filter(|_| run.unread.is_none()).map(|text| monomial(&run.program, &text)).transpose()?;
    if asked.is_some() && !valuation.has_terms() {
        return Err(Failure::Usage(
            format!("`{}` has no monomials", valuation.name()),
            "--monomial goes with how, trio, why and lineage".into(),
        ));
    }
    let mut traced = run.trace()?;
    traced.state.check_meaning(valuation).map_err(|error| Failure::Input(vec![error]))?;
    let goal = &traced.state.goal();
    if valuation == Valuation::Probability
        && traced.state.kb().languages.values().contains(&crate::kb::Language::Problog)
        && (0..goal.variables.len()).any(|at| goal.is_named(at))
    {
        super::style::warning(
            &format!("this is the probability that `{goal}` holds for some values, where ProbLog lists each"),
            "`query` lists the values, and --goal takes one",
        );
    }
    if let Some(asked) = asked {
        return membership(traced, valuation, asked, out);
    }
    let Traced { state, budget, spinner, json } = &mut traced;
    let mut ask = |valuation, limit| {
        state.provenance(valuation, (&[], limit), budget).map_err(|error| Failure::Input(vec![error]))
    };
    let found = ask(valuation, limit)?;
    let series = (found.amounts.first() == Some(&SemiringValue::Count(None)))
        .then(|| ask(Valuation::How, Some(FIRST_TERMS)))
        .transpose()?;
    let series = series.and_then(|mut series| series.amounts.pop());
    let outcome = found.shortfall.unwrap_or(Outcome::Complete);
    spinner.end();
    if *json {
        let mut json = Members::new(out);
        json.verdict(state)?;
        as_json(&mut json, state, valuation, &found, series.as_ref())?;
        json.put("hints", state.hints())?;
        json.outcome(outcome)?;
        json.end()?;
    } else {
        verdict(state, out)?;
        for_people(state, valuation, &found, series.as_ref(), out)?;
    }
    Ok(outcome)
}

fn terms(amount: Option<&SemiringValue>) -> &[Term] {
    if let Some(SemiringValue::Terms(terms, _)) = amount { terms } else { &[] }
}

fn used(terms: &[Term]) -> Vec<StatementId> {
    let all: std::collections::BTreeSet<_> =
        terms.iter().flat_map(|term| &term.statements).copied().collect();
    all.into_iter().collect()
}

fn coefficient_json(term: &Term) -> String {
    term.coefficient.as_ref().map_or("\"infinite\"".into(), ToString::to_string)
}

fn term_json(program: &Program, term: &Term) -> String {
    let ids: Vec<_> = term.statements.iter().map(|&id| program.kb.id(id)).collect();
    format!("{{\"statements\":{},\"coefficient\":{}}}", to_json(&ids), coefficient_json(term))
}

fn as_json(
    json: &mut Members,
    state: &GoalState,
    valuation: Valuation,
    found: &Provenance,
    series: Option<&SemiringValue>,
) -> io::Result<()> {
    let (program, graph, amount) = (state.program(), state.graph(), found.amounts.first());
    json.put("semiring", valuation)?;
    let listed = terms(series.or(amount));
    if !valuation.has_terms() {
        let value = match amount {
            Some(SemiringValue::Count(Some(count))) => json!(count.to_string()),
            Some(SemiringValue::Count(None) | SemiringValue::Number(f64::INFINITY)) => json!("infinite"),
            Some(&SemiringValue::Number(number)) => json!(rounded(number)),
            _ => Value::Null,
        };
        json.put("value", value)?;
    }
    if valuation == Valuation::Probability && !evidence(program).is_empty() {
        json.put("evidence", evidence(program))?;
    }
    if valuation.has_terms() || series.is_some() {
        json.raw_list(
            if series.is_some() { "first_terms" } else { "monomials" },
            listed.iter().map(|term| term_json(program, term)),
        )?;
    }
    if !found.cycle.is_empty() {
        let step = |&id| json!({"fact": state.materialization.text(graph.edge(id).head), "statement": graph.edge(id).statement.map(|own| program.kb.id(own))});
        json.list("cycle", found.cycle.iter().map(step))?;
    }
    let mut named = used(listed);
    named.extend(found.cycle.iter().filter_map(|&id| graph.edge(id).statement));
    named.sort_unstable();
    named.dedup();
    statements_json(json, program, named.into_iter())
}

fn for_people(
    state: &GoalState,
    valuation: Valuation,
    found: &Provenance,
    series: Option<&SemiringValue>,
    out: &mut dyn Write,
) -> io::Result<()> {
    let (program, graph, name) = (state.program(), state.graph(), Paint(STRONG, valuation.name()));
    let polynomial = |amount: &SemiringValue, out: &mut dyn Write| {
        for (at, term) in terms(Some(amount)).iter().enumerate() {
            writeln!(out, "  {} {}", if at == 0 { " " } else { "+" }, Paint(ID, term.text(program)))?;
        }
        if matches!(amount, SemiringValue::Terms(_, true)) { writeln!(out, "  + …") } else { Ok(()) }
    };
    match found.amounts.first() {
        Some(amount @ SemiringValue::Terms(terms, _)) if !terms.is_empty() => {
            writeln!(out, "\n{name} =")?;
            polynomial(amount, out)?;
        }
        Some(amount) => writeln!(out, "\n{name} = {}", Paint(STRONG, amount.text(program)))?,
        None => {}
    }
    if valuation == Valuation::Probability && !evidence(program).is_empty() {
        writeln!(out, "given the evidence {}", Paint(PLAIN, evidence(program).join(", ")))?;
    }
    if let Some(&first) = found.cycle.first() {
        writeln!(out, "\nThere are infinitely many proof trees, since a proof can go round this cycle:")?;
        for &id in &found.cycle {
            let by = graph
                .edge(id)
                .statement
                .map_or(graph.manner(program, id).into(), |own| format!("by {}", program.kb.id(own)));
            writeln!(
                out,
                "  {}  {}",
                Paint(PLAIN, state.materialization.text(graph.edge(id).head)),
                Paint(FAINT, by + ", from")
            )?;
        }
        writeln!(
            out,
            "  {}  {}",
            Paint(PLAIN, state.materialization.text(graph.edge(first).head)),
            Paint(FAINT, "again")
        )?;
    }
    if let Some(series) = series {
        writeln!(out, "\nThe smallest of them:")?;
        polynomial(series, out)?;
    }
    let listed = terms(series.or(found.amounts.first()));
    if !used(listed).is_empty() {
        writeln!(out)?;
        statements(program, used(listed).into_iter(), out)?;
    }
    let (total, count) = (
        found.terms.as_ref().map_or(String::new(), |all| format!(" of {}", grouped(all))),
        counted(listed.len(), "term"),
    );
    let summary = match found.shortfall {
        None if valuation.has_terms() => format!("{count}. The polynomial is complete."),
        None => return Ok(()),
        Some(Outcome::Infinite) => format!("The first {count} of infinitely many. --limit N lists more."),
        Some(Outcome::Limit | Outcome::TooMany) => format!("The first {count}{total}. --limit N lists more."),
        Some(Outcome::Bound) if !found.amounts.is_empty() => {
            "This counts only the proofs within a bound, and there may be more.".into()
        }
        Some(Outcome::Skipped) => {
            "This counts only the proofs from the supported axioms, and there may be more.".into()
        }
        Some(end) => format!("No value: the run stopped because {}.", end.reason()),
    };
    writeln!(out)?;
    tally(&summary, found.shortfall.or(Some(Outcome::Complete)), out)
}

fn membership(
    mut traced: Traced,
    valuation: Valuation,
    statements: Vec<StatementId>,
    out: &mut dyn Write,
) -> Answered {
    let Traced { state, budget, spinner, json } = &mut traced;
    let found = state.membership(valuation, &statements, false, budget);
    spinner.end();
    let outcome = found.as_ref().err().copied().unwrap_or(state.backend.completeness().outcome());
    let term = found.ok().map(|found| Term { statements, coefficient: found.coefficient });
    let is_member = term.as_ref().map(|term| term.coefficient.as_ref().is_none_or(|own| own.bits() > 0));
    if *json {
        let mut json = Members::new(out);
        json.verdict(state)?;
        json.put("semiring", valuation)?;
        json.put("member", is_member)?;
        json.raw_list(
            "monomials",
            term.iter().filter(|_| is_member == Some(true)).map(|term| term_json(state.program(), term)),
        )?;
        json.outcome(outcome)?;
        json.end()?;
        return Ok(outcome);
    }
    verdict(state, out)?;
    match (term, is_member) {
        (Some(term), Some(true)) => writeln!(
            out,
            "Its `{}` provenance has the term {}.",
            valuation.name(),
            Paint(ID, term.text(state.program()))
        )?,
        (Some(_), _) => writeln!(out, "That monomial is not in its `{}` provenance.", valuation.name())?,
        _ => tally(&format!("Whether it has that monomial is unknown: {}.", outcome.reason()), None, out)?,
    }
    Ok(outcome)
}
