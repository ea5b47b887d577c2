//! Axiomatises equality by rules that belong to no statement, so that a merge is an edge like any other.
//!
//! Invariant: only a null is ever replaced, and only by a value that comes before it in a fixed order (see
//! `Constants::replacement_rank`). The chase writes the side to be replaced first. Since the order does not depend on the
//! statements, it serves every subset of them: each class of equal values ends up as its least member.

use super::positions::{PositionId, Positions};
use super::tables::Program;
use crate::base::{Id, IdVec};
use crate::kb::{Atom, Body, Diagnostic, EQUALS, FALSE, NullTest, Rule, Term, VariableId};

/// In these rules the equality is `X0 = X1`, and the variables after those fill the other columns.
const REPLACED: usize = 0;
const REPLACEMENT: usize = 1;
const FIRST_OTHER: usize = 2;

pub(super) fn add_equality_rules(program: &mut Program) -> Result<(), Diagnostic> {
    let Some(equals) = program.predicates.find(EQUALS) else { return Ok(()) };
    let contradiction = Atom { predicate: program.predicate(FALSE, 0), terms: Vec::new() };
    let anonymous = program.anonymous_variable();
    let positions = Positions::new(program);
    let is_affected = positions.affected(program);
    refuse_negated_nulls(program, &positions, &is_affected)?;

    let variable = |index: usize| Term::Variable(VariableId::new(index));
    let equality = Atom { predicate: equals, terms: vec![variable(REPLACED), variable(REPLACEMENT)] };
    let rule = |head: Atom, body: Vec<Atom>, null_test| Rule {
        variables: vec![anonymous; FIRST_OTHER + head.terms.len()],
        heads: vec![head],
        body: Body::of_atoms(body),
        null_test: Some(null_test),
        ..Rule::default()
    };
    let replaced = VariableId::new(REPLACED);
    // Two different constants cannot be equal.
    program.rules.push(rule(contradiction, vec![equality.clone()], NullTest::IsNotNull(replaced)));
    if !(0..2).any(|column| is_affected[positions.id(equals, column)]) {
        return Ok(());
    }
    for (predicate, &arity) in program.arities.iter() {
        let needs_rule = |&column: &usize| {
            if predicate == equals { column == 0 } else { is_affected[positions.id(predicate, column)] }
        };
        for column in (0..arity).filter(needs_rule) {
            let atom_with = |index| {
                let term = |other| variable(if other == column { index } else { FIRST_OTHER + other });
                Atom { predicate, terms: (0..arity).map(term).collect() }
            };
            let body = vec![atom_with(REPLACED), equality.clone()];
            program.rules.push(rule(atom_with(REPLACEMENT), body, NullTest::IsNull(replaced)));
        }
    }
    Ok(())
}

/// An atom about a null may be absent only because the null has yet to be replaced.
fn refuse_negated_nulls(
    program: &Program,
    positions: &Positions,
    is_affected: &IdVec<PositionId, bool>,
) -> Result<(), Diagnostic> {
    for rule in program.rules.values() {
        let mut negated = rule.body.negated_atoms().flat_map(Atom::variables);
        if let Some(statement) = rule.statement
            && let Some(variable) =
                negated.find(|&variable| positions.may_be_null(rule, variable, is_affected))
        {
            let name = &program.words[rule.variables[variable.index()]];
            let message =
                format!("`{name}` can be a null, and negating one is not supported beside equality rules");
            let hint = format!("bind `{name}` by an atom that holds only constants");
            return Err(program.kb.error(statement, message, hint));
        }
    }
    Ok(())
}
