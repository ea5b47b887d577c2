//! Reads a goal against a knowledge base. An unknown name is no error; a wrong arity is.

use foldhash::HashMap;

use super::parser::{Argument, Clause, Parser};
use crate::base::{Id, counted};
use crate::kb::{Diagnostic, Goal, GoalAtom, GoalTerm, KnowledgeBase, Source, Span, VariableId};

pub(crate) fn read_goal(kb: &KnowledgeBase, source: &Source) -> Result<Goal, Vec<Diagnostic>> {
    let mut parser = Parser::new(source, 0..source.text().len());
    parser.goal().map_err(|error| vec![error])?;
    let clause = &parser.clause;
    let errors: Vec<_> = (clause.body.iter())
        .filter_map(|atom| arity_error(kb, &atom.predicate, clause.arguments(atom).len(), source, atom.span))
        .collect();
    if errors.is_empty() { Ok(goal_of(clause)) } else { Err(errors) }
}

pub(super) fn goal_of(clause: &Clause) -> Goal {
    let mut variables = Vec::new();
    let mut numbers = HashMap::default();
    let mut term = |argument: &Argument| {
        let text = argument.text.to_string();
        if !argument.is_variable {
            return GoalTerm::Constant(text);
        }
        let fresh = VariableId::new(variables.len());
        let variable = if text == "_" { fresh } else { *numbers.entry(text.clone()).or_insert(fresh) };
        if variable == fresh {
            variables.push(text);
        }
        GoalTerm::Variable(variable)
    };
    let atoms = (clause.body.iter())
        .map(|atom| GoalAtom {
            predicate: atom.predicate.to_string(),
            terms: clause.arguments(atom).iter().map(&mut term).collect(),
        })
        .collect();
    Goal { atoms, variables }
}

pub(super) fn arity_error(
    kb: &KnowledgeBase,
    predicate: &str,
    arity: usize,
    source: &Source,
    span: Span,
) -> Option<Diagnostic> {
    let known = kb.arities[kb.predicates.find(predicate)?];
    (known != arity).then(|| {
        let message = format!("`{predicate}` takes {}, not {arity}", counted(known, "argument"));
        let open = crate::kb::atom_text(predicate, std::iter::repeat_n("_", known));
        Diagnostic::error(source, span, message, format!("fill in `{open}`, where `_` stands for anything"))
    })
}
