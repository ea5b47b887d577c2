//! The certain answers to a query: the values of the goal's variables for which it holds, or certainly does not.

use super::hints::{Hint, capitalised_constant, hints};
use super::paths::{Polarity, refuted_answers};
use super::refusal::Refusal;
use super::warnings::{Contradiction, Warnings};
use crate::backend::{Answers, Consistency, GoalState, Materialization, Options, QUICK_CHECK, Session};
use crate::base::{Budget, Completeness, Incompleteness, nfc};
use crate::kb::{Goal, KnowledgeBase, PredicateId, nearest};
use crate::program::Program;

pub(crate) struct QueryRequest<'a> {
    pub subject: QuerySubject<'a>,
    /// The variables to list, in this order. With none, it lists those that the query's file selects, or else all.
    pub select: &'a [String],
    pub polarity: Polarity,
    pub options: &'a Options,
}

pub(crate) enum QuerySubject<'a> {
    /// Every fact of the predicate with this name.
    Predicate(String),
    /// `typed` is what the user gave for it, which may be the label of a query in a file. The default goal has none.
    Goal { goal: Goal, typed: Option<&'a str> },
}

pub(crate) struct QueryReport {
    pub goal: Goal,
    pub polarity: Polarity,
    /// The name of each column.
    pub variables: Vec<String>,
    /// Set if there are known to be no answers.
    pub no_answers: Option<NoAnswers>,
    pub hints: Vec<Hint>,
    pub completeness: Completeness,
    pub consistency: Consistency,
    answers: Answers,
    materialization: Materialization,
}

/// Why a query has no certain answers.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum NoAnswers {
    NotEntailed,
    /// None has a proof of its own, but the statements are inconsistent.
    OnlyByContradiction,
    /// The goal holds, but only for nulls.
    OnlyNulls,
    /// The goal holds in every case, but for different values.
    ValueVariesByCase,
}

/// The predicate to list when neither the user nor the files ask a goal: the one that the program declares as its output.
pub(crate) fn output_predicate(kb: &KnowledgeBase) -> Result<Option<String>, Refusal> {
    let outputs = match kb.foreign() {
        Some(foreign) if kb.default_goal.is_none() => &foreign.outputs[..],
        _ => &[],
    };
    if outputs.len() > 1 {
        return Err(Refusal::SeveralOutputs(outputs.to_vec()));
    }
    Ok(outputs.first().cloned())
}

pub(crate) fn query(
    session: &mut Session,
    request: QueryRequest,
    budget: &mut Budget,
) -> Result<QueryReport, Refusal> {
    let QueryRequest { subject, select, polarity, options } = request;
    let is_typed = matches!(subject, QuerySubject::Goal { typed: Some(_), .. });
    let (goal, declared) = match subject {
        QuerySubject::Predicate(name) => {
            let goal = predicate_goal(&session.program, &name);
            if let Some(error) = session.program.kb.unsupported_in_goal(&goal).into_iter().next() {
                return Err(error.into());
            }
            (goal, None)
        }
        QuerySubject::Goal { goal, typed } => (goal, declared_selection(&session.program.kb, typed)),
    };
    let selected = select_variables(&goal, if select.is_empty() { declared } else { Some(select) })?;

    let statuses = options.statuses(&session.program);
    let mut materialization = match polarity {
        Polarity::Positive => session.materialize(&goal, &selected, options, budget),
        // It is answered by rewriting, which reads the axioms itself. The chase only gives warnings.
        Polarity::Negative => session.without_axioms().materialize(&goal, &selected, options, budget),
    };
    let answers = if polarity == Polarity::Negative {
        refuted_answers(&mut materialization.program, &goal, &selected, options, budget)?
    } else {
        materialization.certain_answers(&selected, &statuses, options.limit, budget)
    };
    let completeness = answers.completeness;

    // An empty table says little, so the goal is traced for hints, unless a bound would leave that undecided.
    let is_decidable = materialization.chase.incomplete.is_empty() || answers.skipped.is_some();
    let has_no_answers =
        answers.len() == 0 && polarity == Polarity::Positive && completeness.is_complete() && is_decidable;
    let traced = has_no_answers.then(|| session.ask(&goal, options, budget));
    let hints = match &traced {
        Some(state) => hints(state),
        None if is_typed => Vec::from_iter(capitalised_constant(&materialization.program, &goal)),
        None => Vec::new(),
    };
    let consistency = match (&traced, polarity) {
        (Some(state), _) => state.consistency,
        (None, Polarity::Negative) => session.consistency(options, QUICK_CHECK, budget),
        (None, Polarity::Positive) => answers
            .consistency(&goal)
            .unwrap_or_else(|| materialization.consistency(&statuses, QUICK_CHECK, budget)),
    };
    Ok(QueryReport {
        variables: selected.iter().map(|&variable| goal.variables[variable].clone()).collect(),
        no_answers: traced.as_ref().map(why_no_answers),
        goal,
        polarity,
        hints,
        completeness,
        answers,
        materialization,
        consistency,
    })
}

impl QueryReport {
    pub fn answer_count(&self) -> usize {
        self.answers.len()
    }

    /// The answers in order, with constants as a program writes them.
    pub fn rows(&self) -> impl Iterator<Item = Vec<&str>> {
        self.answers.rows(&self.materialization.program)
    }

    /// The answers in order, with strings out of their quotes.
    pub fn values(&self) -> impl Iterator<Item = Vec<String>> {
        self.answers.values(&self.materialization.program)
    }

    pub fn warnings(&self) -> Warnings<'_> {
        Warnings {
            materialization: &self.materialization,
            is_bounded: self.completeness.main_cause() == Some(Incompleteness::Bound),
            skipped: self.answers.skipped.as_deref().unwrap_or(self.materialization.skipped()),
            contradiction: Contradiction::beside(&self.goal, self.consistency, self.completeness),
        }
    }
}

fn why_no_answers(state: &GoalState) -> NoAnswers {
    match state.entailed {
        Some(true) if state.backend.has_exact_trace() => NoAnswers::OnlyNulls,
        Some(true) => NoAnswers::ValueVariesByCase,
        _ if state.consistency == Consistency::Inconsistent => NoAnswers::OnlyByContradiction,
        _ => NoAnswers::NotEntailed,
    }
}

/// The answer variables of a query that a file declares, as in DLGP's `?(X) :- p(X, Y).`
fn declared_selection<'a>(kb: &'a KnowledgeBase, typed: Option<&str>) -> Option<&'a [String]> {
    let query = kb.foreign()?.queries.iter().find(|query| match typed {
        Some(label) => query.label.as_deref() == Some(label),
        None => kb.default_goal.as_ref() == Some(&query.text),
    })?;
    query.selected.as_deref()
}

/// The indices of the goal's variables that have these names, or of all that have a name.
fn select_variables(goal: &Goal, names: Option<&[String]>) -> Result<Vec<usize>, Refusal> {
    let named = || (0..goal.variables.len()).filter(|&variable| goal.is_named(variable));
    let Some(names) = names else { return Ok(named().collect()) };
    let find = |name: &String| {
        named()
            .find(|&variable| goal.variables[variable] == name.trim())
            .ok_or_else(|| Refusal::UnknownVariable { name: name.clone(), goal: goal.to_string() })
    };
    names.iter().map(find).collect()
}

/// The goal `predicate(X1, X2, …)`. An unknown name takes the arity of the nearest, so that the hint can suggest that.
fn predicate_goal(program: &Program, typed: &str) -> Goal {
    let name = match program.kb.ontology() {
        Some(ontology) => ontology.vocabulary.resolve(typed).to_string(),
        None => nfc(typed).into_owned(),
    };
    let (name, predicate) = match find_predicate(program, &name) {
        Some(predicate) => (program.predicates[predicate].to_owned(), Some(predicate)),
        None => {
            let meant =
                nearest(&name, program.predicates.all()).and_then(|near| program.predicates.find(near));
            (name, meant)
        }
    };
    let arity = predicate.map_or(0, |predicate| program.arities[predicate]);
    let variables = (1..=arity).map(|column| program.kb.convention.variable(&format!("X{column}")));
    Goal::of_predicate(name, variables.collect())
}

/// By its name; as `p/2`, where a name has several arities; or by its IRI.
fn find_predicate(program: &Program, name: &str) -> Option<PredicateId> {
    let by_arity = || {
        let (stem, arity) = name.rsplit_once('/')?;
        program.kb.overload(stem, arity.parse().ok()?)
    };
    let by_iri = || {
        let iris = &program.kb.foreign()?.iris;
        program.predicates.find(&iris.printed(&iris.of_bare_name(name.trim_matches(['<', '>']))))
    };
    program.predicates.find(name).or_else(by_arity).or_else(by_iri)
}
