//! A hypothesis as people read it.

use super::state::{Shape, State};
use crate::base::Id;
use crate::graph::Values;
use crate::kb::{Atom, Comparison, Term, comparison_text};
use crate::program::Program;

#[derive(Default)]
pub(crate) struct Hypothesis {
    pub atoms: Vec<String>,
    /// Comparisons, and negated atoms, that its variables must meet.
    pub constraints: Vec<String>,
    /// The atoms with values that meet the constraints and break none of the rules'.
    pub example: Vec<String>,
}

pub(super) fn describe(state: &State, example: &Values, program: &Program) -> Hypothesis {
    let mut names: Vec<String> = Vec::new();
    for (at, &word) in state.names.iter().enumerate() {
        let stem = Some(&program.words[word])
            .filter(|name| name.starts_with(char::is_uppercase) && !name.contains(' '))
            .unwrap_or("X");
        let name = (1..)
            .map(|at| if at == 1 { stem.to_owned() } else { format!("{stem}{at}") })
            .find(|name| !names.contains(name));
        names.push(name.filter(|_| example[at].is_some()).unwrap_or("_".into()));
    }
    let term = |term: Term, values: &[Option<_>]| match term {
        Term::Variable(own) if values.get(own.index()).is_none_or(Option::is_none) => {
            names[own.index()].as_str()
        }
        _ => term.under(values).map_or("", |own| &program.constants[own]),
    };
    let atom = |atom: &Atom, values: &[_]| {
        crate::kb::atom_text(
            &program.predicates[atom.predicate],
            atom.terms.iter().map(|&own| term(own, values)),
        )
    };
    let test = |test: &Comparison| {
        let mirrored = Comparison {
            left: test.right.clone(),
            relation: test.relation.mirrored(),
            right: test.left.clone(),
        };
        comparison_text(
            if test.left.terms().all(|own| own.variable().is_none()) { &mirrored } else { test },
            &|&own| term(own, &[]).to_owned(),
        )
    };
    let Shape { assumed, tests, denied, .. } = &state.shape;
    let conditions =
        denied.iter().filter(|own| own.variables().any(|variable| example[variable.index()].is_some()));
    Hypothesis {
        atoms: assumed.iter().map(|own| atom(own, &[])).collect(),
        constraints: tests
            .iter()
            .map(test)
            .chain(conditions.map(|own| format!("not {}", atom(own, &[]))))
            .collect(),
        example: assumed.iter().map(|own| atom(own, example)).collect(),
    }
}
