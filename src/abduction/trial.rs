//! Tries a hypothesis out: gives its variables values, adds it to the statements, and runs the chase.

use super::background::BackgroundTheory;
use super::linear_expression::Assignment;
use super::proof_conditions::{ProofConditions, Replay};
use super::state::State;
use crate::base::{Budget, Id, StopReason};
use crate::chase::{Chase, Presence, Settings};
use crate::graph::Values;
use crate::kb::{Atom, Comparison, Number, PredicateSet, Sort, Term, VariableId};
use crate::program::Program;

/// The chase of the background theory together with one ground instance of a hypothesis.
pub(super) struct Trial {
    pub chase: Chase,
    /// Of the hypothesis's variables.
    values: Values,
}

/// A value for each variable of the assumed atoms and the comparisons: its number, or else a fresh value.
/// A variable that stands for a null gets that, so that a negated atom does not take it for any value.
pub(super) fn choose_values(state: &State, numbers: &Assignment, program: &mut Program) -> Values {
    let mut values = vec![None; state.names.len()];
    let compared = state.resolvent.comparisons.iter().flat_map(Comparison::variables);
    for variable in state.resolvent.assumed.iter().flat_map(Atom::variables).chain(compared) {
        if values[variable.index()].is_some() {
            continue;
        }
        let name = &program.words[state.names[variable.index()]];
        let text = match (numbers.get(&variable), column_sort(state, variable, program)) {
            (Some(number), _) => Number::from(number.clone()).to_string(),
            (None, Some(Sort::Signed | Sort::Unsigned | Sort::Float)) => {
                fresh_number(numbers, &values, program)
            }
            (None, Some(Sort::Symbol)) => fresh_name(name, "\"", &values, program),
            (None, Some(Sort::Opaque) | None) => fresh_name(name, "", &values, program),
        };
        values[variable.index()] = Some(program.constants.intern(&text));
    }
    state.resolvent.assign_nulls(&mut values, program);
    values
}

/// The declared sort of a column in which a variable stands, among the assumed atoms.
pub(super) fn column_sort(state: &State, variable: VariableId, program: &Program) -> Option<Sort> {
    let sorts = &program.kb.foreign()?.sorts;
    state.resolvent.assumed.iter().find_map(|atom| {
        let column = atom.terms.iter().position(|&term| term == Term::Variable(variable))?;
        sorts.get(&program.predicates[atom.predicate])?.get(column).copied()
    })
}

/// A whole number that no statement has and no rule has computed, and that is neither among `numbers` nor `taken`.
fn fresh_number(numbers: &Assignment, taken: &Values, program: &Program) -> String {
    let constants = &program.constants;
    let is_fresh = |number: &Number| {
        let is_free = |constant| {
            !constants.is_stated(constant)
                && constants.depth(constant) == 0
                && !taken.contains(&Some(constant))
        };
        constants.find(&number.to_string()).is_none_or(is_free)
            && numbers.values().all(|other| *other != number.fraction())
    };
    (1..).map(Number::Small).find(is_fresh).expect("only finitely many numbers are in use").to_string()
}

/// A name such as `some_city` for the variable `City`, between two of `quote`, which no statement has and which is not `taken`.
fn fresh_name(variable_name: &str, quote: &str, taken: &Values, program: &Program) -> String {
    let letters: String = variable_name.to_lowercase().chars().filter(char::is_ascii_lowercase).collect();
    let stem = if letters.is_empty() { "x" } else { &letters };
    let is_fresh = |name: &String| {
        let known = program.constants.find(name);
        known
            .is_none_or(|constant| !program.constants.is_stated(constant) && !taken.contains(&Some(constant)))
    };
    (1..)
        .map(|number| if number == 1 { format!("some_{stem}") } else { format!("some_{stem}{number}") })
        .map(|name| format!("{quote}{name}{quote}"))
        .find(is_fresh)
        .expect("only finitely many names are in use")
}

impl Trial {
    /// Assumes `atoms` under `values`, and derives the facts of the `relevant` predicates.
    pub fn new(
        background: &mut BackgroundTheory,
        relevant: &PredicateSet,
        atoms: &[Atom],
        values: Values,
        budget: &mut Budget,
    ) -> Result<Self, StopReason> {
        let ground = |atom: &Atom| {
            (atom.predicate, atom.terms.iter().filter_map(|term| term.try_ground(&values)).collect())
        };
        let assumed: Vec<_> = atoms.iter().map(ground).collect();
        let is_off = background.is_off;
        let presence = |statement| if is_off(statement) { Presence::Absent } else { Presence::Sure };
        let settings = Settings {
            depth: background.depth,
            presence: Some(&presence),
            wanted: Some(relevant),
            assumed: &assumed,
            ..Settings::DEFAULT
        };
        // The user is not told of this chase's progress.
        let progress = budget.progress;
        let chase = Chase::new(background.program, settings, budget);
        budget.progress = progress;
        budget.spend(100 + background.program.kb.statements.len())?;
        Ok(Self { chase: chase.finished()?, values })
    }

    /// If an instance of `pattern` holds: the conditions of its first proof. `assumed` is the hypothesis on trial.
    pub fn proof_conditions(
        &self,
        program: &Program,
        assumed: &[Atom],
        pattern: &Atom,
        budget: &mut Budget,
    ) -> Result<Option<ProofConditions>, StopReason> {
        let Some(&atom) = self.chase.lookup(program, pattern, &self.values, budget)?.first() else {
            return Ok(None);
        };
        Replay::new(program, &self.chase.graph, assumed, &self.values)
            .conditions(atom, pattern, budget)
            .map(Some)
    }
}
