//! Hypotheses as people read them.

use super::state::{Resolvent, State};
use crate::base::Id;
use crate::graph::Values;
use crate::kb::{Atom, Comparison, ConstantId, Rule, Term, atom_text, comparison_text};
use crate::parse::is_name;
use crate::program::Program;

/// Facts that would make the goal hold.
#[derive(Default)]
pub(crate) struct Hypothesis {
    pub atoms: Vec<String>,
    /// Comparisons, and negated atoms, that its variables must meet.
    pub constraints: Vec<String>,
    /// The atoms, with values that meet these constraints and break no constraint of the program.
    pub example: Vec<GroundFact>,
}

/// A fact that no statement need have. Its names may be new too.
pub(crate) struct GroundFact {
    pub predicate: String,
    /// The spellings of constants.
    pub arguments: Vec<String>,
}

impl GroundFact {
    pub fn text(&self) -> String {
        atom_text(&self.predicate, self.arguments.iter().map(String::as_str))
    }
}

/// An atom of a rule as a goal that means the same. A variable without a value is renamed if a goal would take it for
/// something else, as it would Soufflé's `x`, or one that stands for arithmetic.
pub(super) fn pattern_as_goal(program: &Program, rule: &Rule, atom: &Atom, values: &Values) -> String {
    let convention = program.kb.convention;
    let is_taken = |name: &str| rule.variables.iter().any(|&word| &program.words[word] == name);
    let term_text = |&term: &Term| {
        let text = program.term_text(rule, term, values);
        let stem = text.trim_start_matches('?').trim_end_matches('\'');
        let reads_back = is_name(stem) && (convention.is_variable(text) || text.starts_with('?'));
        if term.try_ground(values).is_some() || reads_back {
            return text.to_owned();
        }
        if !is_name(text) {
            return "_".into();
        }
        let recased = convention.variable(&text.to_uppercase());
        if convention.is_variable(&recased) && !is_taken(&recased) { recased } else { format!("_{text}") }
    };
    let terms: Vec<_> = atom.terms.iter().map(term_text).collect();
    atom_text(&program.shown(atom.predicate), terms.iter().map(String::as_str))
}

/// A distinct name for each variable, taken from its rule if possible. One without a value in `example` is `_`,
/// and one that stands for a null is called as that is.
fn variable_names(state: &State, example: &Values, program: &Program) -> Vec<String> {
    let mut names: Vec<String> = Vec::new();
    for (variable, &word) in state.names.iter().enumerate() {
        let Some(value) = example[variable] else {
            names.push("_".into());
            continue;
        };
        if program.constants.is_null(value) {
            names.push(program.constants[value].into());
            continue;
        }
        let written = &program.words[word];
        let convention = program.kb.convention;
        let is_usable =
            convention.is_variable(written) && !written.starts_with('_') && !written.contains([' ', '(']);
        let stem = if is_usable { written.to_owned() } else { convention.variable("X") };
        let unused =
            (1..)
                .map(|number| {
                    if number == 1 {
                        stem.clone()
                    } else {
                        format!("{}{number}", stem.trim_end_matches('\''))
                    }
                })
                .find(|name| !names.contains(name));
        names.extend(unused);
    }
    names
}

/// Prints a state that has no subgoals left, with `example` for the values of its variables.
pub(super) fn describe_hypothesis(state: &State, example: &Values, program: &Program) -> Hypothesis {
    let names = variable_names(state, example, program);
    let print_term = |term: Term, values: &[Option<ConstantId>]| match term {
        Term::Variable(variable) if values.get(variable.index()).is_none_or(Option::is_none) => {
            names[variable.index()].as_str()
        }
        _ => term.try_ground(values).map_or("", |constant| &program.constants[constant]),
    };
    let print_atom = |atom: &Atom, values: &[_]| {
        atom_text(
            &program.predicates[atom.predicate],
            atom.terms.iter().map(|&term| print_term(term, values)),
        )
    };
    // `X > 3` reads better than `3 < X`.
    let print_comparison = |comparison: &Comparison| {
        let mirrored = Comparison {
            left: comparison.right.clone(),
            relation: comparison.relation.mirrored(),
            right: comparison.left.clone(),
        };
        let is_left_ground = comparison.left.terms().all(|term| term.variable().is_none());
        let oriented = if is_left_ground { &mirrored } else { comparison };
        comparison_text(oriented, &|&term| print_term(term, &[]).to_owned())
    };
    let Resolvent { assumed, comparisons, negated, .. } = &state.resolvent;
    // A null can differ from one instance of the hypothesis to another only if that has variables.
    let has_variables = example.iter().flatten().any(|&value| !program.constants.is_null(value));
    let negative_conditions = negated
        .iter()
        .filter(|atom| has_variables && atom.variables().any(|variable| example[variable.index()].is_some()))
        .map(|atom| format!("not {}", print_atom(atom, &[])));
    let ground_fact = |atom: &Atom| GroundFact {
        predicate: program.predicates[atom.predicate].into(),
        arguments: atom.terms.iter().map(|&term| print_term(term, example).to_owned()).collect(),
    };
    Hypothesis {
        atoms: assumed.iter().map(|atom| print_atom(atom, &[])).collect(),
        constraints: comparisons.iter().map(print_comparison).chain(negative_conditions).collect(),
        example: assumed.iter().map(ground_fact).collect(),
    }
}
