//! Deductive paths, and the certain answers to negative queries.

use serde::{Deserialize, Serialize};

use crate::backend::{Answers, Role, Roles};
use crate::base::{Budget, Completeness, Id, StopReason};
use crate::kb::{ASIDE, ConstantId, Goal, Term};
use crate::paths::{Path, Request, Tree, query_text};
use crate::program::Program;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "lowercase")]
pub(crate) enum PathOrder {
    /// The fewest steps
    #[default]
    Length,
    /// The fewest facts disclosed
    Facts,
}

/// One way in which a query is rewritten until it matches the data.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct DeductivePath {
    /// The ids of the axioms that its steps use, in order. A unification uses none.
    pub steps: Vec<String>,
    /// The query that it starts from, and the one after each step.
    pub queries: Vec<String>,
    /// The atoms that the last query matches: facts, or atoms that are equivalent to them.
    pub seed: Vec<String>,
    /// The ids of those facts.
    pub facts: Vec<String>,
}

impl DeductivePath {
    pub(crate) fn new(program: &Program, tree: &Tree, path: &Path) -> Self {
        let branch = tree.branch(path.node);
        let stated = path.seed.iter().filter(|own| own.1.is_some());
        Self {
            steps: branch
                .iter()
                .filter_map(|node| node.step.statement())
                .map(|id| program.kb.id(id).into())
                .collect(),
            queries: branch.iter().map(|node| node.text(program)).collect(),
            seed: stated.map(|(atom, _)| query_text(program, std::slice::from_ref(atom))).collect(),
            facts: path.facts().into_iter().map(|id| program.kb.id(id).into()).collect(),
        }
    }
}

impl PathOrder {
    pub fn sort(self, tree: &mut Tree) {
        let Tree { nodes, paths, .. } = tree;
        paths.sort_by_cached_key(|path| {
            let (length, facts) = (nodes[path.node].length, path.facts().len());
            if self == Self::Length { (length, facts) } else { (facts, length) }
        });
    }
}

/// The error is a goal that is no conjunctive query, as a message and a hint.
pub(crate) fn rewriting_tree(
    program: &mut Program,
    goal: &Goal,
    (is_negative, selected): (bool, Option<&[usize]>),
    roles: &Roles,
    budget: &mut Budget,
) -> Result<Tree, (String, String)> {
    if goal.axiom.is_some() || !goal.body.has_only_atoms() {
        return Err((
            "this goal is no conjunctive query".into(),
            "ask about atoms, as in `Student(X), attends(X, Y)`".into(),
        ));
    }
    let atoms = goal.as_rule(program).body.atoms;
    // A negative query says that no values will do, so each variable becomes an individual of which nothing else is known.
    let mut frozen = |term: Term| match term.variable().map(Id::index) {
        Some(at) if is_negative && !selected.is_some_and(|own| own.contains(&at)) => {
            Term::Constant(program.constants.intern(&format!("{}{ASIDE}{at}", goal.variables[at])))
        }
        _ => term,
    };
    let atoms = atoms.iter().map(|atom| atom.mapped(&mut frozen)).collect();
    Ok(Tree::new(
        program,
        &Request { atoms, is_negative, selected, is_off: &|id| roles[id] == Role::Off },
        budget,
    ))
}

/// The rows for which a query cannot hold.
pub(crate) fn refuted(program: &Program, tree: &Tree, limit: Option<usize>, budget: &mut Budget) -> Answers {
    let mut answers = Answers::new(limit);
    let listed =
        each_refuted(program, tree, budget, |row, budget| answers.add_row(row, &program.constants, budget));
    answers.completeness = Completeness::from(listed.err()).and(tree.completeness);
    answers.sort(&program.constants);
    answers
}

/// Calls `found` with each row of individuals that fits one of a negative query's answers.
pub(crate) fn each_refuted(
    program: &Program,
    tree: &Tree,
    budget: &mut Budget,
    mut found: impl FnMut(&[ConstantId], &Budget) -> Result<(), StopReason>,
) -> Result<(), StopReason> {
    let all: Vec<_> = (0..program.constants.stated().count()).map(ConstantId::new).collect();
    let mut waiting = tree.answers.clone();
    waiting.sort_unstable();
    waiting.dedup();
    waiting.retain(|row| {
        row.iter().filter_map(|term| term.constant()).all(|own| program.constants.is_stated(own))
    });
    while let Some(row) = waiting.pop() {
        budget.spend(10)?;
        match row.iter().copied().find(|term| term.variable().is_some()) {
            Some(open) => waiting.extend(all.iter().map(|&value| {
                row.iter().map(|&term| if term == open { Term::Constant(value) } else { term }).collect()
            })),
            None => found(&row.iter().filter_map(|term| term.constant()).collect::<Vec<_>>(), budget)?,
        }
    }
    Ok(())
}
