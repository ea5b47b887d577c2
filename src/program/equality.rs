//! What equality means, as rules that no statement owns. So a merge is an edge like any other.
//!
//! The chase writes each equality with its junior side first, and only a null is ever replaced, by its
//! senior. That order is fixed, so it serves every subset of the statements: each class of equals ends
//! up as its most senior member.

use super::Program;
use super::positions::Columns;
use crate::base::Id;
use crate::kb::{Atom, Body, Diagnostic, EQUALS, FALSE, Rule, Term, VariableId};

pub(super) fn add_rules(program: &mut Program) -> Result<(), Diagnostic> {
    let Some(equals) = program.predicates.find(EQUALS) else { return Ok(()) };
    let (inconsistent, name) = (program.predicate(FALSE, 0), program.blank());
    let columns = Columns::new(program);
    let affected = columns.affected(program);
    for rule in program.rules.values() {
        let mut negated = rule.body.negated.iter().flat_map(Atom::variables);
        let doubtful = negated.find(|&variable| columns.may_be_null(rule, variable, &affected));
        if let (Some(variable), Some(statement)) = (doubtful, rule.statement) {
            let name = &program.words[rule.variables[variable.index()]];
            let message =
                format!("`{name}` can be a null, and negating one is not supported beside equality rules");
            return Err(program.kb.error(
                statement,
                message,
                format!("bind `{name}` by an atom that holds only constants"),
            ));
        }
    }

    let variable = |at: usize| Term::Variable(VariableId::new(at));
    let equality = Atom { predicate: equals, terms: vec![variable(0), variable(1)] };
    let rule = |head: Atom, atoms: Vec<Atom>, is_null: bool| Rule {
        variables: vec![name; 2 + head.terms.len()],
        heads: vec![head],
        body: Body { atoms, ..Body::default() },
        sort: Some((VariableId::new(0), is_null)),
        ..Rule::default()
    };
    program.rules.push(rule(
        Atom { predicate: inconsistent, terms: Vec::new() },
        vec![equality.clone()],
        false,
    ));
    let may_merge = (0..2).any(|column| affected[columns.position(equals, column)]);
    for (predicate, &arity) in program.arities.iter().filter(|_| may_merge) {
        let is_open = |&column: &usize| {
            if predicate == equals { column == 0 } else { affected[columns.position(predicate, column)] }
        };
        for column in (0..arity).filter(is_open) {
            let atom = |own| Atom {
                predicate,
                terms: (0..arity).map(|at| variable(if at == column { own } else { 2 + at })).collect(),
            };
            program.rules.push(rule(atom(1), vec![atom(0), equality.clone()], true));
        }
    }
    Ok(())
}
