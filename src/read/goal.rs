//! Reads a goal against a knowledge base. An unknown name is no error; a wrong arity is.

use foldhash::HashMap;

use super::clause::{Argument, Atom, Clause, Naming};
use super::parser::Parser;
use super::safety::unsafe_variables;
use crate::base::{Id, counted};
use crate::kb::{Diagnostic, Goal, GoalTerm, KnowledgeBase, Source, Span, VariableId};

pub(crate) fn read_goal(kb: &KnowledgeBase, source: &Source) -> Result<Goal, Vec<Diagnostic>> {
    let mut parser = Parser::new(source, 0..source.text().len());
    parser.goal().map_err(|error| vec![error])?;
    let clause = &parser.clause;
    let mut errors = unsafe_variables(clause, source);
    let atoms = clause.body.atoms.iter().chain(&clause.body.negated);
    errors.extend(
        atoms.filter_map(|atom| arity_error(kb, &atom.predicate, atom.arguments.len(), source, atom.span)),
    );
    if errors.is_empty() { Ok(goal_of(clause)) } else { Err(errors) }
}

#[derive(Default)]
struct Variables {
    names: Vec<String>,
    numbers: HashMap<String, VariableId>,
}

impl Naming for Variables {
    type Predicate = String;
    type Term = GoalTerm;

    fn predicate(&mut self, atom: &Atom) -> String {
        atom.predicate.to_string()
    }

    fn term(&mut self, argument: &Argument) -> GoalTerm {
        let text = argument.text.to_string();
        if !argument.is_variable {
            return GoalTerm::Constant(text);
        }
        let fresh = VariableId::new(self.names.len());
        let variable = if text == "_" { fresh } else { *self.numbers.entry(text.clone()).or_insert(fresh) };
        if variable == fresh {
            self.names.push(text);
        }
        GoalTerm::Variable(variable)
    }
}

pub(super) fn goal_of(clause: &Clause) -> Goal {
    let mut variables = Variables::default();
    Goal { body: clause.lowered(&mut variables), variables: variables.names }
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
